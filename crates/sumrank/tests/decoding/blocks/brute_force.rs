//! Tiny codes, by listing their words.

use fastrand::Rng;
use sumrank::{BlockHints, Code, Symbol};

use super::support::{case, code, difference, weigh};

pub(super) fn codewords(code: &Code) -> Vec<Vec<u8>> {
    let (p, digits) = (code.shape().characteristic(), code.digits() as u32);
    let encode = |number: usize| {
        code.encode_digits(&Vec::from_iter((0..digits).map(|at| (number / p.pow(at) % p) as u8)))
            .unwrap()
    };
    (0..p.pow(digits)).map(encode).collect()
}

#[test]
fn the_true_distance_is_the_stated_one() {
    for arguments in [
        "--block 3 -l 2 -d 3",
        "--block 3 -l 3 -d 6",
        "--block 3x2 -l 4 -d 4",
        "--block 2 -q 4 -l 3 -d 3",
        "--block 3 -l 3 --component bch:2 --component bch:2 --component zero",
        "--family plain -l 5 -d 3",
        "--family first-column --block 3 -l 6 -d 3",
        "--family sum-rank-bch -l 3 -d 3",
        "-q 3 -l 3 -d 4",
        "-q 5 -l 2 -d 3",
        "-q 3 --family plain --block 2x1 -l 5 -d 3",
        "--block 1 -l 15 -d 5",
    ] {
        let code = code(arguments);
        let weights =
            codewords(&code).into_iter().skip(1).map(|word| code.shape().weight(&word).unwrap());
        assert_eq!(weights.min(), Some(code.distance()), "{arguments}");
    }
}

#[test]
fn sum_rank_bch_codes_reach_their_designed_distance() {
    for arguments in ["-l 7 -d 5", "-l 7 -d 7", "-l 5 -d 3", "-l 15 -d 14", "--block 3 -l 7 -d 7"] {
        let code = code(&format!("--family sum-rank-bch {arguments}"));
        let weights =
            codewords(&code).into_iter().skip(1).map(|word| code.shape().weight(&word).unwrap());
        assert!(weights.min() >= Some(code.distance()), "{arguments}");
    }
}

#[test]
fn linearized_reed_solomon_codes_meet_the_singleton_bound() {
    for arguments in [
        "-q 4 -l 3 -d 3",
        "-q 4 -l 3 -d 6",
        "--block 4 -l 1 -d 2",
        "--block 5x3 -l 1 -d 1",
        "--block 3x2 -q 4 -l 3 -d 5",
        "-q 8 -l 7 -d 13",
        "-q 3 -l 2 -d 2",
        "-q 5 --blocks 3x3,3x2,3x1 -d 5",
        "-q 9 -l 4 -d 7",
        "-q 3 --block 4x2 -l 2 -d 3 --interleave 2",
    ] {
        let code = code(&format!("--family lrs {arguments}"));
        let weights =
            codewords(&code).into_iter().skip(1).map(|word| code.shape().weight(&word).unwrap());
        assert_eq!(
            (weights.min(), code.bits()),
            (Some(code.distance()), code.singleton_bits()),
            "{arguments}"
        );
    }
}

#[test]
fn at_one_block_sr_is_as_large_as_a_gabidulin_code() {
    for (block, columns) in [("8", 8), ("5x3", 3), ("4 -q 16", 4)] {
        for arguments in (1..=columns).map(|distance| format!("--block {block} -l 1 -d {distance}"))
        {
            assert_eq!(
                code(&arguments).bits(),
                code(&format!("{arguments} --family gabidulin")).bits()
            );
        }
    }
}

#[test]
fn every_word_decodes_to_the_codeword_within_the_radius() {
    for arguments in [
        "--block 3x2 -l 2 -d 3",
        "--block 4 -l 1 -d 3",
        "--family lrs -q 4 -l 2 -d 3",
        "--family sum-rank-bch -l 3 -d 3",
        "--family columns -l 3 -d 3",
    ] {
        let code = code(arguments);
        let (shape, symbols) = (code.shape(), code.length() * code.shape().columns());
        let word = |number: u64| {
            let symbol =
                |at: usize| Symbol(number >> (at * shape.symbol_bits()) & shape.field().order());
            Symbol::pack(&Vec::from_iter((0..symbols).map(symbol)), 1)
        };
        let words = Vec::from_iter((0..1 << (symbols * shape.symbol_bits())).map(word));
        let errors = Vec::from_iter(
            words.iter().filter(|word| shape.weight(word).unwrap() <= code.radius()),
        );
        let balls = codewords(&code).into_iter().flat_map(|c| {
            Vec::from_iter(
                errors.iter().map(|error| (difference(code.shape(), &c, error), c.clone())),
            )
        });
        let (nearest, mut decoder) =
            (std::collections::HashMap::<_, _>::from_iter(balls), code.decoder().unwrap());
        for received in &words {
            let mut word = received.clone();
            let is_corrected = decoder.correct(&mut word).is_ok();
            assert_eq!(
                (is_corrected, &word),
                (nearest.contains_key(received), nearest.get(received).unwrap_or(received))
            );
        }
    }
}

#[test]
fn with_hints_it_finds_a_codeword_whenever_there_is_one() {
    let rng = &mut Rng::with_seed(6);
    for arguments in [
        "--block 3 -l 2 -d 5",
        "--family lrs -q 4 -l 3 -d 5",
        "--family gabidulin --block 4 -d 3",
        "--family sum-rank-bch -l 5 -d 5",
        "--family first-column -l 5 -d 3",
    ] {
        let code = code(arguments);
        let (all, mut decoder) = (codewords(&code), code.decoder().unwrap());
        for _ in 0..40 {
            let (_, mut word, hints): (_, _, BlockHints) = case(&code, true, rng);
            let is_near = |codeword: &&Vec<u8>| {
                let (weight, cost) =
                    weigh(code.blocks(), &difference(code.shape(), &word, codeword), &hints);
                2 * weight + cost < code.distance()
            };
            let nearest = all.iter().find(is_near);
            assert_eq!(
                decoder.correct_with_hints(&mut word, &hints).ok().map(|_| &word),
                nearest,
                "{arguments}"
            );
        }
    }
}
