//! Reduces whatever came for one shot to a block with hints, for 64 words at once.
//!
//! This is the reduction of Silva, Kschischang and Kötter (arXiv:0711.0708). A coding vector that
//! is missing from the span is their erasure, which leaves a known column direction. A sum whose
//! coding vector is zero is their deviation, whose payload is a known row direction.

use std::ops::BitXorAssign;

use crate::binary::{Direction, Hint};

/// A packet's coding vector, and its two payload bits for each word.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct LiftedRow {
    /// The vector (c0, c1) as the digit c0 + 2·c1.
    pub(crate) coding: u8,
    pub(crate) columns: [u64; 2],
}

impl BitXorAssign for LiftedRow {
    fn bitxor_assign(&mut self, other: Self) {
        self.coding ^= other.coding;
        self.columns[0] ^= other.columns[0];
        self.columns[1] ^= other.columns[1];
    }
}

/// The span of the rows so far, in echelon form. Its size does not grow with their number.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Shot {
    /// The row whose coding vector starts at c0, and the one at c1. A missing one is zero.
    pivots: [LiftedRow; 2],
    /// For each direction, the words in which some deviation has it.
    deviations: [u64; 3],
}

impl Shot {
    pub(crate) fn insert(&mut self, mut row: LiftedRow) {
        for (place, pivot) in self.pivots.iter_mut().enumerate() {
            if row.coding >> place & 1 == 1 {
                if pivot.coding == 0 {
                    *pivot = row;
                    return;
                }
                row ^= *pivot;
            }
        }
        let [v0, v1] = row.columns;
        for (words, new) in self.deviations.iter_mut().zip([v0 & !v1, v1 & !v0, v0 & v1]) {
            *words |= new;
        }
    }

    /// The two rows of the received blocks.
    pub(crate) fn blocks(&self) -> [[u64; 2]; 2] {
        let [mut upper, lower] = self.pivots;
        if upper.coding == 3 {
            upper ^= lower;
        }
        [upper.columns, lower.columns]
    }

    /// Whether any word has a hint.
    pub(crate) fn has_hints(&self) -> bool {
        self.erasure().is_some() || self.deviations != [0; 3]
    }

    /// The hints on one word's block. Two or more amount to its loss.
    pub(crate) fn hints(&self, lane: usize) -> impl Iterator<Item = Hint> {
        let directions = self.deviations.into_iter().zip(Direction::ALL);
        let rows = directions.filter(move |(words, _)| words >> lane & 1 == 1);
        self.erasure().into_iter().chain(rows.map(|(_, v)| Hint::Row(v)))
    }

    /// With a single coding vector c, the block is known up to u·vᵀ, where c·u = 0.
    fn erasure(&self) -> Option<Hint> {
        let [first, second, both] = Direction::ALL.map(Hint::Column);
        match self.pivots.map(|pivot| pivot.coding) {
            [0, 0] => Some(Hint::Lost),
            [0, _] => Some(first),
            [1, 0] => Some(second),
            [_, 0] => Some(both),
            _ => None,
        }
    }
}
