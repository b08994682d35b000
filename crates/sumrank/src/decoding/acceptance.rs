//! What every family's decoder shares: it reduces the hints, asks for a candidate error, and accepts
//! that only if it is within reach, which for most means 2w + ρ < d. So no search can give a wrong word
//! within the radius.

use gf2m::Extension;
use hamming_codes::DecodeError;
use hamming_codes::internal::{Group, WordSet};

use super::groups::groups;
use crate::code::{BlockDecoder, Correction};
use crate::error::Error;
use crate::metric::damage::Damage;
use crate::metric::reduced_hints::ReducedHints;
use crate::metric::{BlockHints, Blocks};

/// The errors that a decoder accepts. It finds all those that have 2w + ρ < d, whichever this is.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Reach {
    /// (S + 1)·w ≤ S·(d − 1 − ρ), for so many runs S. With one run that is 2w + ρ < d.
    Runs(usize),
    /// Whatever a Hamming decoder finds. Without hints it weighs this much at most.
    Hamming(usize),
}

impl Reach {
    /// The greatest weight beside hints of this cost, if any.
    #[inline(always)]
    pub(crate) fn weight(self, distance: usize, cost: usize) -> Option<usize> {
        match self {
            Self::Runs(1) => Some(distance.checked_sub(cost + 1)? / 2),
            Self::Runs(runs) => Some(runs * distance.checked_sub(cost + 1)? / (runs + 1)),
            Self::Hamming(weight) => Some(if cost == 0 { weight } else { usize::MAX }),
        }
    }
}

/// A family's search for the error.
pub(crate) trait DamageSearch {
    /// Adds to `damage` an error that leaves a codeword. It finds the one that has 2w + ρ < d if there
    /// is one, and may otherwise return false. The hints are within reach.
    fn find(&mut self, word: &[u8], known: &ReducedHints, damage: &mut Damage) -> bool;

    /// Whether it can use these hints at all.
    fn takes(&mut self, _known: &ReducedHints) -> bool {
        true
    }
}

/// The same for a family that gains by taking several words together.
pub(crate) trait GroupDamageSearch {
    /// The most words that it takes.
    fn group_size(&self) -> usize;

    /// As [`DamageSearch::takes`].
    fn takes(&mut self, _known: &ReducedHints) -> bool {
        true
    }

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

    fn takes(&mut self, known: &ReducedHints) -> bool {
        DamageSearch::takes(self, known)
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
    reach: Reach,
    /// The hints and the weight of each word of a group.
    known: Vec<ReducedHints>,
    weights: [usize; Group::SIZE],
    damage: Damage,
}

impl<S: GroupDamageSearch> BoundedDistance<S> {
    pub(crate) fn new(search: S, blocks: &Blocks, field: Extension, distance: usize) -> Self {
        Self {
            word_bytes: blocks.word_bytes(),
            distance,
            reach: Reach::Runs(1),
            known: vec![ReducedHints::new(blocks, field); search.group_size()],
            weights: [0; Group::SIZE],
            damage: Damage::new(blocks, field, search.group_size(), blocks.length().min(distance)),
            search,
        }
    }

    pub(crate) fn reaching(self, reach: Reach) -> Self {
        Self { reach, ..self }
    }

    fn correct_group(
        &mut self,
        words: &mut [u8],
        hints: &[BlockHints],
        outcomes: &mut [Correction],
    ) {
        static NO_HINTS: BlockHints = BlockHints::new();
        let Self { search, distance, reach, known, weights, damage, .. } = self;
        let (known, mut wanted) = (&mut known[..outcomes.len()], WordSet::first(outcomes.len()));
        for (word, known) in known.iter_mut().enumerate() {
            known.load(hints.get(word).unwrap_or(&NO_HINTS));
            (weights[word], outcomes[word]) = (0, Err(DecodeError::BeyondRadius));
            if reach.weight(*distance, known.cost()).is_none() {
                wanted.remove(word);
            } else if !search.takes(known) {
                outcomes[word] = Err(DecodeError::ErasuresUnsupported);
                wanted.remove(word);
            }
        }
        damage.clear();
        let mut found = search.find_all(words, known, wanted, damage);
        damage.add_unexplained_weights(found, known, weights);
        for word in found.indices() {
            if Some(weights[word]) <= reach.weight(*distance, known[word].cost()) {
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

    fn reach(&self) -> usize {
        self.reach.weight(self.distance, 0).unwrap_or(0)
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
