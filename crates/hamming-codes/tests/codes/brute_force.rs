//! Small codes of every family, against the lists of their words.

use std::collections::HashSet;

use hamming_codes::f4::{F4, Support, Vector};
use hamming_codes::{AdditiveCode, Component, Conformance, ErasureDecoder, HammingDecoder};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::support::{all_words, backends, bits_of, code, erasures, pivots, seeded, span, vector};

fn codewords(code: &Component) -> Vec<Vector> {
    span(code.length(), &code.basis())
}

fn least_weight(words: &[Vector]) -> Option<usize> {
    words.iter().map(Vector::weight).filter(|&weight| weight > 0).min()
}

/// Every code of this length that a short SPEC names.
fn every_code(length: usize) -> impl Iterator<Item = Component> {
    let mut specs = ["qr", "zero", "repetition", "full"].map(str::to_owned).to_vec();
    for n in 1..=length + 1 {
        for family in ["bch", "binary-bch"] {
            specs.extend(["", ",offset=0", ",offset=1"].map(|rest| format!("{family}:{n}{rest}")));
        }
        specs.extend([format!("cyclic:{n}"), format!("cyclic:1+{n}"), format!("cyclic:0+1+{n}")]);
        specs.push(format!("constacyclic:1+{}", 3 * n - 2));
    }
    for family in ["goppa", "binary-goppa", "wild-goppa"] {
        specs.extend((1..=4).map(|degree| format!("{family}:{degree}")));
    }
    let mut seen = HashSet::new();
    let codes = specs.into_iter().filter_map(move |spec| Component::new(&spec, length).ok());
    codes.filter(move |code| seen.insert(code.to_string()))
}

#[test]
fn every_word_with_every_set_of_erasures() {
    for (spec, length) in [
        ("bch:3", 3),
        ("bch:3", 4),
        ("bch:3", 5),
        ("bch:3,offset=0", 5),
        ("bch:3,length=15", 5),
        ("bch:4,length=4,puncture=1", 5),
        ("binary-bch:4,length=8", 5),
        ("constacyclic:1", 5),
        ("goppa:2", 4),
        ("binary-goppa:1", 5),
        ("qr,length=6,puncture=1", 5),
        ("additive:rows=11111+02312+20133", 5),
        ("repetition", 4),
        ("full", 2),
    ] {
        let code = code(spec, length);
        let (codewords, distance) = (codewords(&code), code.distance().unwrap());
        let words: Vec<Vector> = all_words(length).collect();
        assert!(words.iter().all(|word| code.contains(word) == codewords.contains(word)));
        for mask in 0..1 << length {
            let erased = erasures(length, (0..length).filter(|at| mask >> at & 1 == 1));
            let is_near = |word: &Vector, codeword: &Vector| {
                let differs =
                    |at: &usize| !erased.contains(*at) && word.get(*at) != codeword.get(*at);
                2 * (0..length).filter(differs).count() + erased.count() < distance
            };
            let nearest = |word: &Vector| codewords.iter().find(|codeword| is_near(word, codeword));
            let expected: Vec<_> = words.iter().map(nearest).collect();
            for backend in backends() {
                assert_answers(&code.with_backend(backend), &words, &erased, &expected);
            }
        }
    }
}

fn assert_answers(
    code: &Component,
    words: &[Vector],
    erased: &Support,
    expected: &[Option<&Vector>],
) {
    let mut decoder = code.decoder().unwrap();
    let (mut batch, mut outcomes) = (words.to_vec(), Vec::new());
    let all_erased = vec![erased.clone(); words.len()];
    decoder.correct_batch_with_erasures(&mut batch, &all_erased, &mut outcomes);
    for (index, (word, expected)) in words.iter().zip(expected).enumerate() {
        let mut single = word.clone();
        let outcome = match erased.count() {
            0 => decoder.correct(&mut single),
            _ => decoder.correct_with_erasures(&mut single, erased),
        };
        let wanted = (expected.is_some(), expected.unwrap_or(word));
        assert_eq!((outcome.is_ok(), &single), wanted, "{code}: {word} with {erased:?}");
        assert_eq!((outcomes[index].is_ok(), &batch[index]), wanted, "{code}: {word} in a batch");
    }
}

#[test]
fn every_short_code_keeps_its_claims() {
    let mut count = 0;
    for code in (1..=21).flat_map(every_code) {
        let (length, basis) = (code.length(), code.basis());
        let context = format!("{code} at length {length}");
        let pivots = pivots(basis.iter().map(bits_of).collect());
        assert_eq!(pivots.len(), code.bits(), "{context}");
        for row in &basis {
            let message = code.message(row).unwrap();
            assert!(
                message.iter().by_vals().eq(pivots.iter().map(|&at| bits_of(row)[at])),
                "{context}"
            );
        }
        let again = self::code(&code.to_string(), length);
        assert_eq!((again.to_string(), again.distance()), (code.to_string(), code.distance()));
        assert_eq!(again.basis(), basis, "{context}");
        if code.bits() <= 12 {
            let exact = least_weight(&codewords(&code));
            let is_exact = ["qr", "cyclic", "constacyclic"].iter().any(|f| context.starts_with(f));
            assert!(code.distance() == exact || !is_exact && code.distance() < exact, "{context}");
        }
        let mut decoder = code.decoder().unwrap();
        let verdict = Conformance::new().with_words(21).check_with_erasures(&code, &mut decoder);
        assert_eq!(verdict, Ok(()), "{context}");
        count += 1;
    }
    assert!(count > 1000, "{count}");
}

#[test]
fn fitting_punctures_and_then_shortens_or_pads() {
    for (family, built) in [
        ("bch:7,offset=0", 15),
        ("bch:8", 16),
        ("binary-bch:6", 16),
        ("constacyclic:1+7+19", 17),
        ("goppa:5", 16),
        ("qr", 12),
        ("additive:tests/data/additive-12-3.5-8.txt", 12),
        ("repetition", 6),
    ] {
        let parent = codewords(&code(&format!("{family},length={built}"), built));
        for (puncture, length) in (0..4).flat_map(|p| (1..=built + 2).map(move |l| (p, l))) {
            let fitted = code(&format!("{family},length={built},puncture={puncture}"), length);
            let punctured = parent.iter().map(|word| word.resized(built - puncture));
            let kept = punctured.filter(|word| word.iter().skip(length).all(|c| c == F4::ZERO));
            let expected: HashSet<Vector> = kept.map(|word| word.resized(length)).collect();
            let words = codewords(&fitted);
            assert!(fitted.distance() <= least_weight(&words), "{fitted} at {length}");
            assert!(expected == words.into_iter().collect(), "{fitted} at {length}");
        }
    }
}

#[test]
fn quadratic_residue_codes_have_their_known_distances() {
    // The extended codes of lengths 6, 12, 14, 20 and 30 are quaternary, and the others binary.
    for (prime, distance) in [(5, 3), (7, 3), (11, 5), (13, 5), (17, 5), (19, 7), (23, 7), (29, 11)]
    {
        let (plain, extended) = (code("qr", prime), code("qr", prime + 1));
        assert_eq!((plain.bits(), plain.distance()), (prime + 1, Some(distance)));
        assert_eq!((extended.bits(), extended.distance()), (prime + 1, Some(distance + 1)));
        assert!(extended.basis().iter().all(|row| row.iter().sum::<F4>() == F4::ZERO));
    }
    assert!(code("qr", 29).contains(&vector("120231323132021").resized(29)));
    assert!(!code("qr", 29).contains(&vector("130321232123031").resized(29)));
}

proptest! {
    #![proptest_config(seeded())]

    /// The rows may be zero, repeated or dependent.
    #[test]
    fn a_matrix_gives_its_span_and_exact_distance(
        rows in (1_usize..14).prop_flat_map(|length| vec(vec(0_usize..4, length), 1..6)),
        is_linear: bool,
    ) {
        let row = |digits: &Vec<usize>| digits.iter().map(|&digit| F4::ALL[digit]).collect();
        let mut rows: Vec<Vector> = rows.iter().map(row).collect();
        let (length, listed) = (rows[0].len(), rows.iter().map(Vector::to_string).collect::<Vec<_>>());
        let family = if is_linear { "linear" } else { "additive" };
        let code = code(&format!("{family}:rows={}", listed.join("+")), length);
        if is_linear {
            rows.extend(rows.clone().iter().map(|row| row.scaled(F4::OMEGA)));
        }
        let expected = span(length, &rows);
        prop_assert_eq!(code.distance(), least_weight(&expected));
        prop_assert_eq!(HashSet::<Vector>::from_iter(codewords(&code)), HashSet::from_iter(expected));
        let check = Conformance::new().with_words(40);
        prop_assert_eq!(check.check_with_erasures(&code, &mut code.decoder().unwrap()), Ok(()));
    }
}
