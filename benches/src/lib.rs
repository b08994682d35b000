//! The words that every benchmark decodes.

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use sumrank::{Block, Code, Shape, SumRankCode, Symbol, Word};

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
        let dice = &mut Dice::default();
        let sent: Vec<Word> =
            (0..count as u64).map(|number| code.random_codeword(1, number)).collect();
        let received = sent.iter().map(|word| word + &error(code.length(), weight, dice)).collect();
        Self { code, sent, received }
    }
}

fn error(length: usize, weight: usize, dice: &mut Dice) -> Word {
    let mut below = |bound: usize| dice.below(bound);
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

/// The same for a code of any shape, in buffers.
#[derive(Debug)]
pub struct BlockWorkload {
    /// The code.
    pub code: Code,
    /// The codewords.
    pub sent: Vec<u8>,
    /// Each has an error at the decoder's reach. The rank of each damaged block in turn is uniform from 1
    /// to the most that is possible.
    pub received: Vec<u8>,
}

impl BlockWorkload {
    /// A megabyte of words or so.
    ///
    /// # Errors
    /// If the shape refuses its own blocks.
    pub fn new(code: Code) -> Result<Self, sumrank::Error> {
        let (shape, dice) = (code.shape(), &mut Dice::default());
        let count = ((1 << 20) / code.word_bytes()).next_power_of_two().min(1 << 14);
        let sent = code.random_codewords(1, 0..count as u64);
        let mut received = sent.clone();
        for word in received.chunks_mut(code.word_bytes()) {
            let mut left = code.reach();
            let mut blocks = dice.positions(code.length(), left.min(code.length())).into_iter();
            while let Some(block) = blocks.next().filter(|_| left > 0) {
                let least = left.saturating_sub(blocks.len() * shape.columns()).max(1);
                let rank = least + dice.below(left.min(shape.columns()) + 1 - least);
                let error = block_of_rank(shape, rank, dice)?;
                for (column, error) in error.into_iter().enumerate() {
                    let (width, index) = (shape.symbol_bytes(), block * shape.columns() + column);
                    shape
                        .field()
                        .add(Symbol::read(word, width, index), error)
                        .write(word, width, index);
                }
                left -= rank;
            }
        }
        Ok(Self { code, sent, received })
    }
}

fn block_of_rank(
    shape: Shape,
    rank: usize,
    dice: &mut Dice,
) -> Result<Vec<Symbol>, sumrank::Error> {
    let field = shape.field();
    loop {
        let us = Vec::from_iter((0..rank).map(|_| Symbol(1 + dice.0.next_u64() % field.order())));
        let mut term =
            |sum, &u| field.add(sum, field.mul(u, field.embed(dice.below(shape.q()) as u64)));

        let block =
            Vec::from_iter((0..shape.columns()).map(|_| us.iter().fold(Symbol::ZERO, &mut term)));
        if shape.weight(&Symbol::pack(&block, shape.symbol_bytes()))? == rank {
            return Ok(block);
        }
    }
}

/// Random numbers that are the same in every run.
#[derive(Debug)]
pub struct Dice(Xoshiro256PlusPlus);

impl Default for Dice {
    fn default() -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(1))
    }
}

impl Dice {
    /// A number below the bound.
    pub fn below(&mut self, bound: usize) -> usize {
        (self.0.next_u64() % bound as u64) as usize
    }

    /// So many different positions of a word.
    pub fn positions(&mut self, length: usize, count: usize) -> Vec<usize> {
        let mut all = Vec::from_iter(0..length);
        (0..count).map(|_| all.swap_remove(self.below(all.len()))).collect()
    }
}

/// The workspace's README belongs to no package, so its example is tested from this one.
#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../../docs/network-coding.md")]
struct NetworkCoding;
