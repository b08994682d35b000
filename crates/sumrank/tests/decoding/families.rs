//! Both decoders on random words, within the radius and beyond, for components of every family.

use proptest::prelude::*;
use sumrank::f4::BitVec;
use sumrank::hamming_codes::{AdditiveCode, Component, WrongLength};
use sumrank::{Error, SumRankCode, SumRankDecoder, Word};

use crate::support::{
    ADDITIVE, MIXED_CODES, backends, both_decoders, code, damaged, decode_all, seeded,
};

/// Clean, damaged and hopeless words, mixed. Every decoder on every back end must give what the
/// portable two-step decoder does, where that is within its own radius, and fail elsewhere.
fn assert_contract(code: &SumRankCode, count: usize) {
    let t = code.radius();
    let weights = [t, t + 1, 0, t, t + 2, t / 2, t, 2 * t, 2 * t / 3, code.length()];
    let draw = |number: usize| damaged(code, weights[number % weights.len()], number);
    let (sent, received): (Vec<Word>, Vec<Word>) = (0..count).map(draw).unzip();
    let mut portable = code.with_backend(backends()[0]).decoder().unwrap();
    assert_eq!(portable.radius(), t);
    let answers = decode_all(&mut portable, &received);
    for ((sent, received), answer) in sent.iter().zip(&received).zip(&answers) {
        match answer {
            _ if (sent + received).weight() <= t => {
                assert_eq!(answer.as_ref(), Some(sent), "{code:?}");
            }
            Some(other) => assert!(code.contains(other) && (other + received).weight() <= t),
            None => {}
        }
    }
    for backend in backends() {
        for mut decoder in both_decoders(&code.with_backend(backend)) {
            let within = |(answer, received): (&Option<Word>, &Word)| {
                answer.clone().filter(|answer| (answer + received).weight() <= decoder.radius())
            };
            let expected: Vec<_> = answers.iter().zip(&received).map(within).collect();
            assert!(decode_all(&mut *decoder, &received) == expected, "{code:?} on {backend}");
        }
    }
}

#[test]
fn families_mix_freely() {
    for (length, c1, c2) in MIXED_CODES {
        assert_contract(&code(length, c1, c2), 300);
    }
    assert_contract(&code(1025, "bch:30", "bch:20"), 10);
}

#[test]
fn the_reduction_reaches_the_radius_with_a_c2_that_is_not_linear() {
    let code = code(13, "bch:7", ADDITIVE);
    assert_eq!((code.c2().bits(), code.radius()), (15, 3));
    assert_eq!(code.reduction_decoder().unwrap().radius(), 3);
    assert_contract(&code, 2000);
}

#[test]
fn the_radius_of_the_reduction_is_the_same_in_both_orientations() {
    for (c1, c2, radius) in
        [("bch:24", "bch:16", 11), ("bch:24", "bch:12", 8), ("bch:7", "bch:7", 3)]
    {
        for code in [code(63, c1, c2), code(63, c2, c1)] {
            assert_eq!(code.reduction_decoder().unwrap().radius(), radius);
        }
    }
}

#[test]
fn impossible_codes_are_errors() {
    let component = |spec: &str, length: usize| Component::new(spec, length).unwrap();
    let unequal = SumRankCode::new(component("full", 15), component("full", 16));
    assert_eq!(unequal.unwrap_err(), WrongLength::check(15, 16).unwrap_err().into());
    let empty = SumRankCode::new(component("zero", 15), component("bch:16", 15));
    assert_eq!(empty.unwrap_err(), Error::ZeroDimension);
    for (length, distance, cause) in [
        (0, 1, "the length must be at least 1"),
        (65_536, 3, "the limit is 65535"),
        (15, 0, "the distance must be between 1 and 30 at length 15, and is 0"),
        (15, 31, "and is 31"),
        (15, usize::MAX, "between 1 and 30"),
    ] {
        assert!(SumRankCode::bch(length, distance).unwrap_err().to_string().contains(cause));
    }
}

#[test]
fn a_wrong_length_is_an_error_and_spoils_no_other_word() {
    let code = code(15, "bch:7", "bch:5");
    let (sent, received) = damaged(&code, 3, 0);
    for found in [0, 14, 16] {
        let (wrong, mut word) = (WrongLength::check(15, found).unwrap_err(), Word::zeros(found));
        assert!(!code.contains(&word));
        assert_eq!(code.message(&word), Err(wrong));
        assert_eq!(code.encode_into(&BitVec::repeat(true, code.bits()), &mut word), Err(wrong));
        assert!(code.encode(&BitVec::repeat(true, found)).is_err());
        for mut decoder in both_decoders(&code) {
            assert_eq!(decoder.correct(&mut word), Err(wrong.into()));
            let answers = decode_all(&mut *decoder, &[word.clone(), received.clone()]);
            assert_eq!(answers, [None, Some(sent.clone())]);
        }
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn decoders_and_back_ends_agree(
        (length, delta) in (1_usize..300).prop_flat_map(|l| (Just(l), 1..=(l / 2 + 1).min(40))),
        offsets: [u8; 2],
        thirds in 1_usize..=3,
        exchanged: bool,
    ) {
        let spec = |delta: usize, offset: u8| format!("bch:{delta},offset={offset}");
        let mut specs = [spec(delta, offsets[0]), spec((delta * thirds).div_ceil(3), offsets[1])];
        specs.rotate_left(exchanged.into());
        let [c1, c2] = specs.map(|spec| Component::new(&spec, length).unwrap());
        if let Ok(code) = SumRankCode::new(c1, c2) {
            assert_contract(&code, 30);
        }
    }

    #[test]
    fn a_default_code_has_the_distance_asked_for(
        (length, distance) in (1_usize..140).prop_flat_map(|l| (Just(l), 1..=2 * l)),
    ) {
        let code = SumRankCode::bch(length, distance).unwrap();
        prop_assert!(code.distance() >= distance);
        assert_contract(&code, 10);
    }
}
