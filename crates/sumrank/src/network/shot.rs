//! Reduces whatever came for one shot to blocks with hints, for groups of 64 words.
//!
//! These packets carry the rows of a block. So an erasure leaves a known column direction, and a
//! deviation is a known row direction.

use gf2m::{Extension, Symbol};

use crate::binary::{Direction, Hint};
use crate::io::unmixing::{CodingVectors, Unmixing, Vector};

/// A packet's two payload bits for each word of a group.
pub(crate) type Share = [u64; 2];

/// The span of the packets so far. Its size does not grow with their number.
#[derive(Clone, Debug)]
pub(crate) struct Shot {
    coding_vectors: CodingVectors,
    groups: Vec<Group>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Group {
    /// Those of the packets that were kept. A missing one is zero.
    shares: [Share; 2],
    /// For each direction, the words in which some deviation has it.
    deviations: [u64; 3],
}

impl Group {
    /// `start` plus the shares that the factors select.
    fn combine(&self, start: Share, Symbol(factors): Vector) -> Share {
        let selected =
            (0..2).filter(|index| factors >> index & 1 == 1).map(|index| self.shares[index]);
        selected.fold(start, |sum, share| [sum[0] ^ share[0], sum[1] ^ share[1]])
    }
}

/// Exchanges the entries of a vector. Where either row could be made up as zeros, the words that a seed
/// gives have always had the second one so.
fn exchanged(digit: u64) -> u64 {
    digit >> 1 | (digit & 1) << 1
}

impl Shot {
    /// The field is that of binary 2×2 blocks, here and in each method.
    pub(crate) fn new(field: Extension, groups: usize) -> Self {
        Self { coding_vectors: CodingVectors::new(field), groups: vec![Group::default(); groups] }
    }

    #[cfg(feature = "random")]
    pub(crate) fn clear(&mut self) {
        self.coding_vectors.clear();
        self.groups.fill(Group::default());
    }

    /// Takes a packet whose coding vector (c0, c1) is the digit c0 + 2·c1, with a share for each group.
    pub(crate) fn insert(
        &mut self,
        field: &Extension,
        coding: u8,
        shares: impl IntoIterator<Item = Share>,
    ) {
        let place = self.coding_vectors.kept().len();
        let earlier = self.coding_vectors.insert(field, Symbol(exchanged(coding.into())));
        for (group, share) in self.groups.iter_mut().zip(shares) {
            let Some(factors) = earlier else {
                group.shares[place] = share;
                continue;
            };
            let [v0, v1] = group.combine(share, factors);
            for (words, new) in group.deviations.iter_mut().zip([v0 & !v1, v1 & !v0, v0 & v1]) {
                *words |= new;
            }
        }
    }

    pub(crate) fn unmix(&self, unmixing: &mut Unmixing) -> Unmixed<'_> {
        unmixing.solve(&self.coding_vectors);
        let column = |u: u64| Hint::Column(Direction::ALL[exchanged(u) as usize - 1]);
        let erasure = unmixing.erasures().map(column).reduce(|_, _| Hint::Lost);
        let rows = [1, 0].map(|index| unmixing.factors()[index]);
        Unmixed { groups: &self.groups, rows, erasure }
    }
}

/// A shot whose mixing has been undone.
pub(crate) struct Unmixed<'a> {
    groups: &'a [Group],
    /// The factors of each row of a block.
    rows: [Vector; 2],
    erasure: Option<Hint>,
}

impl Unmixed<'_> {
    /// The two rows of a group's received blocks.
    pub(crate) fn blocks(&self, group: usize) -> [Share; 2] {
        self.rows.map(|factors| self.groups[group].combine([0; 2], factors))
    }

    /// Whether any word of a group has a hint.
    pub(crate) fn has_hints(&self, group: usize) -> bool {
        self.erasure.is_some() || self.groups[group].deviations != [0; 3]
    }

    /// The hints on one word's block. Two or more amount to its loss.
    pub(crate) fn hints(&self, group: usize, lane: usize) -> impl Iterator<Item = Hint> {
        let directions = self.groups[group].deviations.into_iter().zip(Direction::ALL);
        let rows = directions.filter(move |(words, _)| words >> lane & 1 == 1);
        self.erasure.into_iter().chain(rows.map(|(_, v)| Hint::Row(v)))
    }
}
