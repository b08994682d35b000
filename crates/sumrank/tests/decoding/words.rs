//! Blocks, words and their weights.

use proptest::collection::vec;
use proptest::prelude::*;
use sumrank::f4::{F4, Vector};
use sumrank::{Block, Word};

use crate::support::{rank, seeded, word_of};

#[test]
fn the_table_of_digits_never_changes() {
    let row = |a1: F4| F4::ALL.map(|a2| Block::from_coefficients(a1, a2).to_string()).concat();
    assert_eq!(F4::ALL.map(row), ["097e", "d4a3", "6f18", "b2c5"]);
    assert_eq!(Block::from_digit(16), None);
}

#[test]
fn a_block_is_the_matrix_of_its_map() {
    for block in Block::all() {
        let (a1, a2) = block.coefficients();
        let columns = [F4::ONE, F4::OMEGA].map(|x| (a2 * x + a1 * x * x).digit());
        let rows = [1, 2].map(|bit| columns.map(|column| column & bit != 0));
        assert_eq!((block.matrix(), Block::from_matrix(rows)), (rows, block));
        assert_eq!(block.rank(), rank(block.digit()));
    }
    let count = |wanted: usize| (0..16).filter(|&digit| rank(digit) == wanted).count();
    assert_eq!([0, 1, 2].map(count), [1, 9, 6]);
}

#[test]
fn coefficients_of_unequal_lengths_are_an_error() {
    let error = Word::from_coefficients(Vector::zeros(3), Vector::zeros(4)).unwrap_err();
    assert_eq!((error.expected(), error.found()), (3, 4));
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn the_weight_is_the_sum_of_the_ranks(pairs in vec((0_u8..16, 0_u8..16), 0..300)) {
        let (a, b) = (word_of(pairs.iter().map(|p| p.0)), word_of(pairs.iter().map(|p| p.1)));
        let sum = &a + &b;
        prop_assert!(sum.iter().map(Block::digit).eq(pairs.iter().map(|(a, b)| a ^ b)));
        prop_assert_eq!(sum.weight(), pairs.iter().map(|(a, b)| rank(a ^ b)).sum::<usize>());
    }
}
