//! Finds light codewords on random supports, as information-set decoding does (Puchinger, Renner and
//! Rosenkilde, arXiv:2001.04812).
//!
//! Vectors join a support in random order, and each dependence among their syndromes is a codeword in it.

use gf2m::Symbol;
use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use super::code::LinearCode;
use super::limit::{Limit, Meter};
use super::supports::{Slot, SpanSolver};

/// A round ends once it has found so many codewords.
const WORDS_PER_ROUND: usize = 256;

/// The same numbers on every machine.
pub(super) struct Dice(SplitMix64);

impl Dice {
    pub(super) fn new(seed: u64) -> Self {
        Self(SplitMix64::seed_from_u64(seed))
    }

    pub(super) fn bits(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// A basis of GF(q)ⁿ: each vector is 1 at a place of its own, and 0 at those of the earlier ones.
    fn basis(&mut self, q: u64, n: usize) -> Vec<u64> {
        let mut places = Vec::from_iter((0..n as u32).map(|c| q.pow(c)));
        places.sort_by_cached_key(|_| self.bits());
        let vector = |first: usize| {
            places[first]
                + places[first + 1..].iter().map(|place| self.bits() % q * place).sum::<u64>()
        };
        (0..n).map(vector).collect()
    }
}

impl LinearCode {
    pub(super) fn steps_per_round(&self) -> f64 {
        let (checks, length) = (self.redundancy() as f64, self.length() as f64);
        let vectors = checks + self.dimension().min(WORDS_PER_ROUND) as f64;
        vectors * (checks / 2.0 + 8.0) * (checks + length) * self.steps_per_product()
    }

    /// Shows `visit` the codewords of one round, until it returns false.
    pub(super) fn sample(
        &self,
        round: u64,
        limit: &Limit,
        mut visit: impl FnMut(&[Symbol]) -> bool,
    ) {
        let (mut solver, mut meter) = (SpanSolver::new(self), Meter::new(limit));
        let (mut found, mut goes_on) = (0, true);
        for slot in self.random_slots(round) {
            let steps =
                (self.height(slot.block) * self.length()) as f64 * solver.rows.rank() as f64;
            if !goes_on
                || found >= WORDS_PER_ROUND
                || !meter.spend(steps * self.steps_per_product())
            {
                return;
            }
            solver.insert_slot(self, slot, |codeword| {
                (found, goes_on) = (found + 1, goes_on && visit(&self.word(codeword)));
            });
        }
    }

    /// A basis for each block, in an order that favours one kind of word in each round.
    fn random_slots(&self, round: u64) -> Vec<Slot> {
        let (space, mut dice) = (self.space(), Dice::new(round));
        // Nested components have light words whose blocks all have the same rows, often column 0 alone.
        let (is_shared, q) = (round.is_multiple_of(2), space.field.q());
        // The rank that the blocks are first given, before any gets more.
        let rank =
            if round % 4 < 2 { 1 } else { 1 + (dice.bits() % space.columns as u64) as usize };
        let mut slots = Vec::new();
        for (block, size) in space.sizes.iter().enumerate() {
            let basis = match round {
                0 => (0..size.columns as u32).map(|c| q.pow(c)).collect(),
                _ if is_shared => Dice::new(!round).basis(q, size.columns),
                _ => dice.basis(q, size.columns),
            };
            let turn = dice.bits();
            slots.extend(
                basis
                    .into_iter()
                    .enumerate()
                    .map(|(index, v)| ((index / rank, turn), Slot { block, v })),
            );
        }
        slots.sort_by_key(|&(order, _)| order);
        slots.into_iter().map(|(_, slot)| slot).collect()
    }
}
