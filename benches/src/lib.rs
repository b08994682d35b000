//! The words that every benchmark decodes.

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use sumrank::{Block, SumRankCode, Word};

/// The lengths and distances that have speed targets.
pub const CODES: [(usize, usize); 6] =
    [(15, 7), (63, 24), (255, 33), (1023, 65), (4095, 129), (65535, 257)];

/// Random codewords, and the same with errors at the full radius.
#[derive(Debug)]
pub struct Workload {
    /// The code.
    pub code: SumRankCode,
    /// The codewords.
    pub sent: Vec<Word>,
    /// Each has an error of weight t, whose number of blocks of rank 2 is uniform from 0 to t/2.
    pub received: Vec<Word>,
}

impl Workload {
    /// Enough different words that a branch predictor cannot learn them.
    pub fn new(code: SumRankCode) -> Self {
        let (weight, count) = (code.radius(), Self::count(code.length()));
        Self::with(code, weight, count)
    }

    /// The usual number of words at a length.
    pub fn count(length: usize) -> usize {
        ((1 << 20) / length).next_power_of_two().min(1 << 14)
    }

    /// So many words, with errors of this weight.
    pub fn with(code: SumRankCode, weight: usize, count: usize) -> Self {
        let random = &mut Xoshiro256PlusPlus::seed_from_u64(1);
        let sent: Vec<Word> =
            (0..count as u64).map(|number| code.random_codeword(1, number)).collect();
        let received =
            sent.iter().map(|word| word + &error(code.length(), weight, random)).collect();
        Self { code, sent, received }
    }
}

fn error(length: usize, weight: usize, random: &mut impl Rng) -> Word {
    let mut below = |bound: usize| (random.next_u64() % bound as u64) as usize;
    let rank_two = below(weight / 2 + 1);
    let (mut error, mut placed) = (Word::zeros(length), 0);
    while placed < weight - rank_two {
        let (position, block) =
            (below(length), Block::from_digit(below(16) as u8).unwrap_or_default());
        if error.get(position) == Block::ZERO && block.rank() == 1 + usize::from(placed < rank_two)
        {
            error.set(position, block);
            placed += 1;
        }
    }
    error
}

/// The workspace's README belongs to no package, so its example is tested from this one.
#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;
