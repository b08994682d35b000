//! Randomness that depends only on a seed, a purpose and a number.
//!
//! A seed gives the same words in every release. `rand` promises that of its generators but not of
//! its distributions, so the few that are needed are fixed here.

use f4::BitVec;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use rand_xoshiro::{SplitMix64, Xoshiro256PlusPlus};

use crate::{SumRankCode, Word};

/// Keeps apart the streams that one seed gives. The numbers never change.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Purpose {
    Message = 1,
    Channel = 2,
}

#[derive(Clone, Debug)]
pub(crate) struct Random(Xoshiro256PlusPlus);

/// A seed for one of the things that a seed governs.
pub(crate) fn derive_seed(seed: u64, part: u64) -> u64 {
    SplitMix64::seed_from_u64(seed).next_u64() ^ part
}

impl Random {
    pub(crate) fn new(seed: u64, purpose: Purpose, number: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(derive_seed(
            derive_seed(seed, purpose as u64),
            number,
        )))
    }

    #[inline]
    pub(crate) fn bits(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// Uniform below the bound, to within bound/2⁶⁴.
    #[inline]
    pub(crate) fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.bits()) * bound as u128) >> 64) as usize
    }

    /// Uniform in [0, 1).
    #[inline]
    pub(crate) fn fraction(&mut self) -> f64 {
        (self.bits() >> 11) as f64 / (1_u64 << 53) as f64
    }

    #[inline]
    pub(crate) fn choose<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }
}

/// Independent trials with one chance of success. It draws the gaps between successes, from a table
/// of products, since logarithms do not round alike on every platform.
#[derive(Clone, Debug)]
pub(crate) struct Trials {
    /// Entry i is the chance that i + 1 trials in a row fail.
    all_fail: Vec<f64>,
}

impl Trials {
    pub(crate) fn new(count: usize, chance: f64) -> Self {
        let powers = std::iter::successors(Some(1.0 - chance), |run| Some(run * (1.0 - chance)));
        Self { all_fail: powers.take(count).collect() }
    }

    /// The first success from trial `start` on.
    #[inline]
    pub(crate) fn next_success(&self, start: usize, random: &mut Random) -> Option<usize> {
        let share = random.fraction();
        let trial = start + self.all_fail.partition_point(|&chance| share < chance);
        (trial < self.all_fail.len()).then_some(trial)
    }
}

impl SumRankCode {
    /// The codeword with this number, in the uniform sequence that the seed gives.
    pub fn random_codeword(&self, seed: u64, number: u64) -> Word {
        let mut codeword = Word::zeros(self.length());
        self.random_codeword_into(seed, number, &mut BitVec::new(), &mut codeword);
        codeword
    }

    /// Allocates only the first time that it is given this `message`.
    #[doc(hidden)]
    pub fn random_codeword_into(
        &self,
        seed: u64,
        number: u64,
        message: &mut BitVec,
        codeword: &mut Word,
    ) {
        let mut random = Random::new(seed, Purpose::Message, number);
        message.resize(self.bits(), false);
        message.as_raw_mut_slice().fill_with(|| random.bits());
        self.encode_into(message, codeword).expect("the word has the code's length");
    }
}
