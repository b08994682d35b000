//! What every family's decoder shares: it reduces the hints, asks for a candidate error, and accepts
//! that only if 2w + ρ < d. So no search can give a wrong word within the radius.

use gf2m::Extension;
use hamming_codes::DecodeError;
use hamming_codes::internal::{Group, WordSet};

use super::groups::groups;
use crate::code::{BlockDecoder, Correction};
use crate::error::Error;
use crate::metric::damage::Damage;
use crate::metric::reduced_hints::ReducedHints;
use crate::metric::{BlockHints, Shape};

/// A family's search for the error.
pub(crate) trait DamageSearch {
    /// Adds to `damage` an error that leaves a codeword. It finds the one that has 2w + ρ < d if there
    /// is one, and may otherwise return false. The hints have ρ < d.
    fn find(&mut self, word: &[u8], known: &ReducedHints, damage: &mut Damage) -> bool;
}

/// The same for a family that gains by taking several words together.
pub(crate) trait GroupDamageSearch {
    /// The most words that it takes.
    fn group_size(&self) -> usize;

    /// Searches the wanted words, and returns those for which it has found an error.
    fn find_all(
        &mut self,
        words: &[u8],
        known: &[ReducedHints],
        wanted: WordSet,
        damage: &mut Damage,
    ) -> WordSet;
}

impl<S: DamageSearch> GroupDamageSearch for S {
    fn group_size(&self) -> usize {
        1
    }

    fn find_all(
        &mut self,
        word: &[u8],
        known: &[ReducedHints],
        wanted: WordSet,
        damage: &mut Damage,
    ) -> WordSet {
        if !wanted.is_empty() && self.find(word, &known[0], damage) {
            wanted
        } else {
            WordSet::NONE
        }
    }
}

pub(crate) struct BoundedDistance<S> {
    search: S,
    word_bytes: usize,
    distance: usize,
    /// The hints and the weight of each word of a group.
    known: Vec<ReducedHints>,
    weights: [usize; Group::SIZE],
    damage: Damage,
}

impl<S: GroupDamageSearch> BoundedDistance<S> {
    pub(crate) fn new(
        search: S,
        (shape, length): (Shape, usize),
        field: Extension,
        distance: usize,
    ) -> Self {
        Self {
            word_bytes: length * shape.block_bytes(),
            distance,
            known: vec![ReducedHints::new(shape, field); search.group_size()],
            weights: [0; Group::SIZE],
            damage: Damage::new((shape, length), field, search.group_size(), length.min(distance)),
            search,
        }
    }

    fn correct_group(
        &mut self,
        words: &mut [u8],
        hints: &[BlockHints],
        outcomes: &mut [Correction],
    ) {
        static NO_HINTS: BlockHints = BlockHints::new();
        let Self { search, distance, known, weights, damage, .. } = self;
        let (known, mut wanted) = (&mut known[..outcomes.len()], WordSet::first(outcomes.len()));
        for (word, known) in known.iter_mut().enumerate() {
            known.load(hints.get(word).unwrap_or(&NO_HINTS));
            (weights[word], outcomes[word]) = (0, Err(DecodeError::BeyondRadius));
            if known.cost() >= *distance {
                wanted.remove(word);
            }
        }
        damage.clear();
        let mut found = search.find_all(words, known, wanted, damage);
        damage.add_unexplained_weights(found, known, weights);
        for word in found.indices() {
            if 2 * weights[word] + known[word].cost() < *distance {
                outcomes[word] = Ok(weights[word]);
            } else {
                found.remove(word);
            }
        }
        damage.correct(found, words);
    }
}

impl<S: GroupDamageSearch> BlockDecoder for BoundedDistance<S> {
    fn distance(&self) -> usize {
        self.distance
    }

    fn correct_batch(
        &mut self,
        words: &mut [u8],
        hints: &[BlockHints],
        outcomes: &mut [Correction],
    ) -> Result<(), Error> {
        let size = self.search.group_size();
        for (words, hints, outcomes) in groups(size, self.word_bytes, (words, hints, outcomes)) {
            self.correct_group(words, hints, outcomes);
        }
        Ok(())
    }
}
