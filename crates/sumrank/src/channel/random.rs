//! Randomness that depends only on a seed, a purpose and a number.
//!
//! A seed gives the same words in every release. `rand` promises that of its generators but not of
//! its distributions, so the few that are needed are fixed here.

use std::ops::Range;
use std::sync::Arc;

use f4::BitVec;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use rand_xoshiro::{SplitMix64, Xoshiro256PlusPlus};

use crate::binary::{SumRankCode, Word};
use crate::code::Code;
use crate::io::messages::MessageBatch;

/// Keeps apart the streams that one seed gives. The numbers never change.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Purpose {
    Message = 1,
    Channel = 2,
    Search = 3,
}

#[derive(Clone, Debug)]
pub(crate) struct Random(Xoshiro256PlusPlus);

/// A seed for one of the things that a seed governs.
pub(crate) fn derive_seed(seed: u64, part: u64) -> u64 {
    SplitMix64::seed_from_u64(seed).next_u64() ^ part
}

/// Takes 64 uniform bits to a number below the bound.
#[inline]
pub(crate) fn scale(bits: u64, bound: u128) -> u64 {
    ((u128::from(bits) * bound) >> 64) as u64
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
        scale(self.bits(), bound as u128) as usize
    }

    /// Uniform from 0 to `greatest`. Unless that is one less than a power of two, the few draws that would
    /// favour some numbers are made again (Lemire, 2019).
    #[inline]
    pub(crate) fn vector(&mut self, greatest: u64) -> u64 {
        let bound = u128::from(greatest) + 1;
        loop {
            let product = u128::from(self.bits()) * bound;
            let low = u128::from(product as u64);
            if low >= bound || low >= (1 << 64) % bound {
                return (product >> 64) as u64;
            }
        }
    }

    /// The same without 0.
    #[inline]
    pub(crate) fn nonzero_vector(&mut self, greatest: u64) -> u64 {
        // In characteristic 2 the greatest is odd, and seeded words depend on a single draw.
        if greatest % 2 == 1 {
            1 + scale(self.bits(), greatest.into())
        } else {
            1 + self.vector(greatest - 1)
        }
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
    count: usize,
    /// Entry i is the chance that i + 1 trials in a row fail.
    all_fail: Arc<[f64]>,
}

impl Trials {
    /// A longer gap takes another draw. Seeded words depend on this.
    const LONGEST_GAP: usize = 1 << 18;

    pub(crate) fn new(count: usize, chance: f64) -> Self {
        let powers = std::iter::successors(Some(1.0 - chance), |run| Some(run * (1.0 - chance)));
        Self { count, all_fail: powers.take(count.min(Self::LONGEST_GAP)).collect() }
    }

    /// The first success from trial `start` on.
    #[inline]
    pub(crate) fn next_success(&self, mut start: usize, random: &mut Random) -> Option<usize> {
        loop {
            let share = random.fraction();
            let gap = self.all_fail.partition_point(|&chance| share < chance);
            start += gap;
            if gap < self.all_fail.len() || start >= self.count {
                return (start < self.count).then_some(start);
            }
        }
    }
}

impl MessageBatch {
    /// Makes it the messages that have these numbers, in the uniform sequence that the seed gives.
    pub fn fill_random(&mut self, seed: u64, numbers: Range<u64>) {
        self.clear();
        for number in numbers {
            let mut random = Random::new(seed, Purpose::Message, number);
            if let p @ 3.. = self.p {
                self.push((0..self.digits).map(|_| random.below(p) as u8));
            } else {
                self.push_with(|pieces| {
                    pieces.fill_with(|| random.bits());
                    true
                });
            }
        }
    }
}

impl Code {
    /// The messages that have these numbers, in the uniform sequence that the seed gives. Over an odd field
    /// they are digits, as [`Code::encode_digits`] takes them.
    ///
    /// # Panics
    /// Like a `Vec`, if they are too many for the memory.
    pub fn random_messages(&self, seed: u64, numbers: Range<u64>) -> Vec<u8> {
        let mut messages = MessageBatch::for_code(self);
        messages.fill_random(seed, numbers);
        messages.bytes().to_vec()
    }

    /// The codewords of those messages, end to end.
    ///
    /// # Panics
    /// Like a `Vec`, if they are too many for the memory.
    pub fn random_codewords(&self, seed: u64, numbers: Range<u64>) -> Vec<u8> {
        let count = numbers.end.saturating_sub(numbers.start) as usize;
        let mut words = vec![0; count.saturating_mul(self.word_bytes())];
        self.encode_stored(&self.random_messages(seed, numbers), &mut words)
            .expect("there is a message for each word");
        words
    }
}

impl SumRankCode {
    /// The codeword with this number, in the uniform sequence that the seed gives.
    pub fn random_codeword(&self, seed: u64, number: u64) -> Word {
        let mut random = Random::new(seed, Purpose::Message, number);
        let mut message = BitVec::repeat(false, self.bits());
        message.as_raw_mut_slice().fill_with(f4::store::splitting(|| random.bits()));
        self.encode(&message).expect("the message has the code's size")
    }
}
