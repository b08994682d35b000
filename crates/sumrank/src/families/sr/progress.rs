//! The steps of [multistage decoding](super::multistage), on a group of words.
//!
//! Each is one loop over the damaged blocks of all the words, so that few branches depend on a word.

use std::hint::select_unpredictable;

use gf2m::{Extension, Symbol};

use gf2m::skew::SkewRing;
use hamming_codes::internal::{Group, WordSet, WrongSymbol};

use super::tracker::Trackers;
use crate::metric::damage::{Damage, Multiples, Place};
use crate::metric::reduced_hints::ReducedHints;

pub(super) struct Progress {
    length: usize,
    field: Extension,
    distance: usize,
    /// Every slot of the damage is made together with a tracker, so tracker k belongs to slot k.
    trackers: Trackers,
    words: [WordProgress; Group::SIZE],
}

#[derive(Clone, Copy, Default)]
struct WordProgress {
    total_cost: usize,
    /// What the error on trial would add to that.
    rise: usize,
    /// The threshold on trial, and a bit for each that is still to be tried at this level.
    threshold: usize,
    thresholds: u64,
}

impl Progress {
    pub(super) fn new(ring: SkewRing, length: usize, level_count: usize, distance: usize) -> Self {
        let field = *ring.field();
        let trackers = Trackers::new(ring, level_count);
        Self { length, field, distance, trackers, words: Default::default() }
    }

    /// `first_level` takes a block to its coefficient at the first level.
    #[inline(always)]
    pub(super) fn start(
        &mut self,
        known: &[ReducedHints],
        wanted: WordSet,
        first_level: &[Symbol],
        damage: &mut Damage,
    ) {
        self.trackers.clear();
        for word in wanted.indices() {
            self.words[word].total_cost = known[word].cost();
            for hints in known[word].blocks() {
                let place = Place { word, block: hints.block };
                damage.slot(place);
                self.trackers.add_hinted(place, hints, first_level);
            }
        }
    }

    /// Step 1, on the component's words. The thresholds worth a try are 0, and the costs below the level.
    #[inline(always)]
    pub(super) fn subtract_predictions(
        &mut self,
        level: usize,
        alive: WordSet,
        symbols: &mut [u8],
    ) {
        alive.indices().for_each(|word| self.words[word].thresholds = 1);
        for (tracker, error) in self.trackers.all.iter().zip(&mut self.trackers.errors) {
            let is_predicted = tracker.cost < level;
            *error = select_unpredictable(is_predicted, *error, Symbol::ZERO);
            self.field.subtract_at(symbols, tracker.place.index(self.length), *error);
            self.words[tracker.place.word].thresholds |= u64::from(is_predicted) << tracker.cost;
        }
    }

    /// Step 2, from the highest threshold down. Returns the pending words that had one left to try.
    #[inline(always)]
    pub(super) fn erase_for_next_threshold(
        &mut self,
        mut pending: WordSet,
        erased: &mut [Vec<usize>; Group::SIZE],
    ) -> WordSet {
        for index in pending.indices() {
            let word = &mut self.words[index];
            let Some(highest) = word.thresholds.checked_ilog2() else {
                pending.remove(index);
                continue;
            };
            (word.threshold, word.rise) = (highest as usize, 0);
            word.thresholds ^= 1 << highest;
            erased[index].clear();
        }
        for tracker in &self.trackers.all {
            let Place { word, block } = tracker.place;
            if pending.contains(word) {
                // Every block is pushed, and popped again if its cost is at most the threshold: a
                // branch on that could not be predicted.
                let kept =
                    erased[word].len() + usize::from(tracker.cost > self.words[word].threshold);
                erased[word].push(block);
                erased[word].truncate(kept);
            }
        }
        pending
    }

    /// Step 3, for the words whose errors were `found`. Returns those that it accepts. Their trackers then
    /// have their errors at this level, and their new costs.
    #[inline(always)]
    pub(super) fn accept(
        &mut self,
        level: usize,
        (mut found, errors): (WordSet, &[WrongSymbol]),
        damage: &mut Damage,
    ) -> WordSet {
        // A wrong prediction takes the cost from c to 2i − c. Where c ≥ i there was none.
        let rise = |cost: usize| 2 * level.saturating_sub(cost);
        let place = |error: &WrongSymbol| Place { word: error.word, block: error.position };
        for error in errors {
            let cost = damage.find(place(error)).map_or(0, |slot| self.trackers.all[slot].cost);
            self.words[error.word].rise += rise(cost);
        }
        for index in found.indices() {
            let word = &mut self.words[index];
            if word.total_cost + word.rise < self.distance {
                word.total_cost += word.rise;
            } else {
                found.remove(index);
            }
        }
        for error in errors.iter().filter(|error| found.contains(error.word)) {
            let slot = damage.slot(place(error));
            if slot == self.trackers.all.len() {
                self.trackers.add(place(error), 0);
            }
            self.trackers.errors[slot] = self.field.add(self.trackers.errors[slot], error.value);
            let tracker = &mut self.trackers.all[slot];
            tracker.cost += rise(tracker.cost);
        }
        found
    }

    /// Adds this level's errors to the damage, by `to_block`, and predicts those of the next.
    #[inline(always)]
    pub(super) fn finish_level(&mut self, level: usize, to_block: &Multiples, damage: &mut Damage) {
        damage.add_to_each_slot(&self.trackers.errors, to_block);
        self.trackers.advance(level);
    }
}
