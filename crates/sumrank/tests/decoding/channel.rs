//! The seeded channel.

use std::collections::HashMap;

use proptest::prelude::*;
use sumrank::{Channel, Word};

use crate::hints::unexplained;
use crate::support::{all_words, seeded};

fn error(channel: &mut Channel, length: usize, number: u64) -> String {
    let mut word = Word::zeros(length);
    let hints = channel.transmit(number, &mut word).unwrap();
    word.to_string_with_hints(&hints)
}

#[test]
fn every_error_of_the_weight_is_equally_likely() {
    for weight in 1..=6 {
        let errors = all_words(3).filter(|word| word.weight() == weight);
        let mut counts: HashMap<Word, f64> = errors.map(|word| (word, 0.0)).collect();
        let mut channel = Channel::new(3, weight, 1).unwrap();
        for number in 0..50 * counts.len() as u64 {
            let mut word = Word::zeros(3);
            channel.transmit(number, &mut word).unwrap();
            *counts.get_mut(&word).unwrap() += 1.0;
        }
        // Pearson's statistic, within five standard deviations of its mean.
        let statistic: f64 = counts.values().map(|count| (count - 50.0).powi(2) / 50.0).sum();
        let freedom = counts.len() as f64 - 1.0;
        assert!((statistic - freedom).abs() < 5.0 * (2.0 * freedom).sqrt(), "weight {weight}");
    }
}

/// These pin what the first release gave. The order of the calls must not matter.
#[test]
fn a_seed_gives_the_same_errors_in_every_release() {
    let mut plain = Channel::new(15, 5, 42).unwrap();
    assert_eq!([1, 0].map(|n| error(&mut plain, 15, n)), ["000a04a10000200", "000000050cf0f10"]);
    let mut hinted = Channel::new(15, 1, 42).unwrap().with_hints(4).unwrap();
    let expected = ["0?00000?0c00000", "0003080000?0200 / 3:u2 5:v1"];
    assert_eq!([0, 1].map(|n| error(&mut hinted, 15, n)), expected);
}

#[test]
fn the_longest_words_take_every_weight() {
    for weight in [0, 1, 65_535, 100_000, 131_070] {
        let mut word = Word::zeros(65_535);
        Channel::new(65_535, weight, 0).unwrap().transmit(0, &mut word).unwrap();
        assert_eq!(word.weight(), weight);
    }
}

#[test]
fn impossible_channels_are_errors() {
    let message = Channel::new(15, 31, 0).unwrap_err().to_string();
    assert_eq!(message, "the weight must be between 0 and 30 at length 15, and is 31");
    assert!(Channel::new(0, 0, 0).is_err() && Channel::new(usize::MAX, 0, 0).is_err());
    assert!(Channel::new(15, 0, 0).unwrap().with_hints(31).is_err());
    assert!(Channel::new(15, 1, 0).unwrap().transmit(0, &mut Word::zeros(14)).is_err());
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn the_weight_and_the_cost_are_exact(
        (length, weight, cost) in (1_usize..100).prop_flat_map(|l| (Just(l), 0..=2 * l, 0..=2 * l)),
        seed: u64,
    ) {
        let mut channel = Channel::new(length, weight, seed).unwrap();
        prop_assert_eq!(error(&mut channel, length, 0).parse::<Word>().unwrap().weight(), weight);
        let mut word = Word::zeros(length);
        let hints = channel.with_hints(cost).unwrap().transmit(0, &mut word).unwrap();
        prop_assert_eq!(hints.cost(), cost);
        prop_assert!(unexplained(&word, &hints) <= weight);
    }
}
