//! The seeded channel, on blocks of any shape.

use std::collections::HashMap;

use fastrand::Rng;
use sumrank::{BlockChannel, BlockHints, Blocks, Channel, Shape, Word};

use super::support::{code, shape, weigh};

fn channel(shape: Shape, length: usize, weight: usize) -> BlockChannel {
    BlockChannel::new(shape, length).unwrap().with_weight(weight).unwrap()
}

fn error(channel: &mut BlockChannel, number: u64) -> (Vec<u8>, BlockHints) {
    let mut word = vec![0; channel.length() * channel.shape().block_bytes()];
    let hints = channel.transmit(number, &mut word).unwrap();
    (word, hints)
}

#[test]
fn every_error_of_the_weight_is_equally_likely() {
    for (shape, length) in [
        (shape(3, 2, 2), 2),
        (shape(3, 3, 2), 1),
        (shape(2, 2, 4), 1),
        (shape(2, 1, 2), 5),
        (shape(1, 1, 2), 11),
    ] {
        let (symbols, bits) = (length * shape.columns(), shape.symbol_bits());
        let word = |index: usize| {
            Vec::from_iter((0..symbols).map(|at| (index >> (at * bits)) as u8 % (1 << bits)))
        };
        let mut by_weight = vec![HashMap::new(); symbols + 1];
        for word in (0..1 << (symbols * bits)).map(word) {
            by_weight[weigh(&Blocks::equal(shape, length), &word, &BlockHints::new()).0]
                .insert(word, 0.0_f64);
        }
        for (weight, mut counts) in by_weight.into_iter().enumerate() {
            let mut channel = channel(shape, length, weight);
            for number in 0..40 * counts.len() as u64 {
                *counts.get_mut(&error(&mut channel, number).0).unwrap() += 1.0;
            }
            // Pearson's statistic, within five standard deviations of its mean.
            let statistic: f64 = counts.values().map(|count| (count - 40.0).powi(2) / 40.0).sum();
            let freedom = counts.len() as f64 - 1.0;
            assert!(
                (statistic - freedom).abs() <= 5.0 * (2.0 * freedom).sqrt(),
                "{shape:?} at weight {weight}"
            );
        }
    }
}

#[test]
fn large_blocks_have_rank_two_as_often_as_they_should() {
    // The numbers of binary 8×8 matrices of rank 1 and 2, and of errors of weight 3 on 7 blocks.
    let (one, two) = (255.0_f64 * 255.0, (255.0_f64 * 254.0).powi(2) / 6.0);
    let three = (255.0_f64 * 254.0 * 252.0).powi(2) / 168.0;
    let expected = 42.0 * two * one / (35.0 * one.powi(3) + 42.0 * two * one + 7.0 * three);
    let (shape, trials) = (shape(8, 8, 2), 20_000);
    let mut channel = channel(shape, 7, 3);
    let has_rank_two =
        |&number: &u64| shape.ranks(&error(&mut channel, number).0).unwrap().any(|rank| rank == 2);
    let found = (0..trials).filter(has_rank_two).count() as f64 / trials as f64;
    assert!(
        (found - expected).abs() < 5.0 * (expected / trials as f64).sqrt(),
        "{found} for {expected}"
    );
}

#[test]
fn the_weight_and_the_cost_are_exact() {
    let rng = &mut Rng::with_seed(20);
    for shape in [
        shape(1, 1, 256),
        shape(5, 3, 2),
        shape(4, 4, 16),
        shape(3, 2, 8),
        shape(64, 64, 2),
        shape(8, 8, 256),
    ] {
        for round in 0..12 {
            let length = rng.usize(1..=96 / shape.columns());
            let most = length * shape.columns();
            let (weight, cost) =
                ([0, most, rng.usize(..=most)][round % 3], [most, rng.usize(..=most)][round % 2]);
            let mut channel = channel(shape, length, weight).with_seed(rng.u64(..));
            assert_eq!(
                weigh(&Blocks::equal(shape, length), &error(&mut channel, 0).0, &BlockHints::new()),
                (weight, 0)
            );
            let (word, hints) = error(&mut channel.with_hints(cost).unwrap(), 0);
            let (unexplained, found) = weigh(&Blocks::equal(shape, length), &word, &hints);
            assert!(
                unexplained <= weight && found == cost,
                "{shape:?}, {length}, {weight}, {cost}"
            );
        }
    }
}

#[test]
fn the_longest_words_take_every_weight() {
    for weight in [1, 65_535, 100_000, 3 * 65_535 - 1] {
        let shape = shape(3, 3, 2);
        assert_eq!(shape.weight(&error(&mut channel(shape, 65_535, weight), 0).0), Ok(weight));
    }
}

#[test]
fn binary_blocks_get_the_same_words_in_either_form() {
    let code = code("-l 70 -d 9");
    let mut general = channel(code.shape(), 70, 5).with_hints(9).unwrap().with_seed(3);
    let mut binary = Channel::new(70, 5, 3).unwrap().with_hints(9).unwrap();
    let mut words = code.random_codewords(4, 10..30);
    for (number, symbols) in (10..).zip(words.chunks_mut(code.word_bytes())) {
        let mut word = code.as_binary().unwrap().random_codeword(4, number);
        let hints = BlockHints::from(&binary.transmit(number, &mut word).unwrap());
        assert_eq!(general.transmit(number, symbols), Ok(hints));
        assert_eq!(Word::from_symbols(symbols), Ok(word));
    }
}

#[test]
fn impossible_channels_and_words_are_errors() {
    let new = |length| BlockChannel::new(shape(3, 3, 2), length);
    let message = new(5).unwrap().with_weight(16).unwrap_err().to_string();
    assert_eq!(message, "the weight must be between 0 and 15 at length 5, and is 16");
    assert!(new(0).is_err() && new(65_536).is_err() && new(5).unwrap().with_hints(16).is_err());
    for mut word in [vec![], vec![0; 3], vec![0; 7], vec![0; 9], vec![8; 6]] {
        assert!(new(2).unwrap().transmit(0, &mut word).is_err());
    }
}
