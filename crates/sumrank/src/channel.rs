//! A seeded channel of exact sum-rank weight.

mod binary;
mod hinted;
pub(crate) mod random;
mod ranks;
pub(crate) mod terms;

use hamming_codes::WrongLength;
use hamming_codes::internal::check_length;

use crate::binary::{Hints, Word};
use crate::channel::random::{Purpose, Random};
use crate::error::Error;
use crate::io::batch::WordBatch;
use crate::io::word_mut::WordMut;
use crate::metric::{BlockHints, Blocks, Shape};
use binary::BinaryErrors;
use hinted::HintedDamage;
use ranks::RankProfiles;
use terms::RandomBlocks;

/// Adds an error drawn uniformly from those of one sum-rank weight, and perhaps hinted damage, to
/// words of any [`Blocks`].
///
/// What it does to a word depends only on the seed and the word's number.
///
/// ```
/// use sumrank::{BlockChannel, Shape};
///
/// let shape = Shape::square(8)?;
/// let mut channel = BlockChannel::new(shape, 32)?.with_weight(6)?.with_seed(42);
/// let mut word = vec![0; 32 * shape.block_bytes()];
/// channel.transmit(0, &mut word)?;
/// assert_eq!(shape.weight(&word)?, 6);
/// # Ok::<(), sumrank::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct BlockChannel {
    blocks: Blocks,
    seed: u64,
    errors: Errors,
    hinted: HintedDamage,
}

#[derive(Clone, Debug)]
enum Errors {
    /// The words that a seed gives for binary 2×2 blocks are fixed, and so are their draws.
    Binary(BinaryErrors),
    General(RankProfiles, Box<RandomBlocks>),
}

impl Errors {
    fn new(blocks: &Blocks, weight: usize) -> Self {
        if blocks.are_binary_2x2() {
            return Self::Binary(BinaryErrors::new(blocks.length(), weight));
        }
        Self::General(RankProfiles::new(blocks, weight), RandomBlocks::new(blocks.shape()).into())
    }
}

impl BlockChannel {
    /// The channel for words of so many blocks. It does no damage until it is given a weight or hints,
    /// and its seed is 0.
    ///
    /// # Errors
    /// If the length is 0, or above that of any code.
    pub fn new(shape: Shape, length: usize) -> Result<Self, Error> {
        Self::for_blocks(&Blocks::equal(shape, length))
    }

    /// The same for blocks of any sizes.
    ///
    /// # Errors
    /// As for [`BlockChannel::new`].
    pub fn for_blocks(blocks: &Blocks) -> Result<Self, Error> {
        check_length(blocks.length())?;
        let (errors, hinted) = (Errors::new(blocks, 0), HintedDamage::new(blocks, 0));
        Ok(Self { blocks: blocks.clone(), seed: 0, errors, hinted })
    }

    /// Adds errors of this sum-rank weight.
    ///
    /// # Errors
    /// If the weight is above the greatest.
    pub fn with_weight(self, weight: usize) -> Result<Self, Error> {
        self.blocks.check_weight("the weight", weight, 0)?;
        Ok(Self { errors: Errors::new(&self.blocks, weight), ..self })
    }

    /// Also does damage that comes with hints of this cost, on blocks that may hold an error too.
    /// On equal blocks the number of lost ones is uniform. The rest of the cost is independent hints on random
    /// blocks, each as likely a column as a row.
    ///
    /// # Errors
    /// If the cost is above the greatest weight.
    pub fn with_hints(self, cost: usize) -> Result<Self, Error> {
        self.blocks.check_weight("the cost of the hints", cost, 0)?;
        Ok(Self { hinted: HintedDamage::new(&self.blocks, cost), ..self })
    }

    /// Draws its damage from this seed.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The shape of each block.
    pub fn blocks(&self) -> &Blocks {
        &self.blocks
    }

    /// The shape of its blocks, or the enclosing one if they differ.
    pub fn shape(&self) -> Shape {
        self.blocks.shape()
    }

    /// The number of blocks in its words.
    pub fn length(&self) -> usize {
        self.blocks.length()
    }

    /// Damages the word that has this number, and returns the hints.
    ///
    /// # Errors
    /// If the buffer is not one word, or has a symbol outside the field.
    pub fn transmit(&mut self, number: u64, word: &mut [u8]) -> Result<BlockHints, Error> {
        self.blocks.check_word(word)?;
        let mut hints = BlockHints::new();
        self.damage(number, WordMut::Symbols(self.shape(), word), &mut hints);
        Ok(hints)
    }

    /// The same for one word of a batch of its shape and length. It replaces `hints`.
    #[doc(hidden)]
    #[inline]
    pub fn transmit_in(
        &mut self,
        number: u64,
        batch: &mut WordBatch,
        index: usize,
        hints: &mut BlockHints,
    ) {
        self.damage(number, batch.word_mut(index), hints);
    }

    pub(crate) fn damage(&mut self, number: u64, mut word: WordMut, hints: &mut BlockHints) {
        let random = &mut Random::new(self.seed, Purpose::Channel, number);
        match &mut self.errors {
            Errors::Binary(errors) => errors.add_to(&mut word, random),
            Errors::General(profiles, blocks) => {
                profiles.draw(random, &mut |position, rank, random| {
                    blocks.add_to(
                        &mut word,
                        (position, self.blocks.shape_of(position)),
                        rank,
                        random,
                    );
                })
            }
        }
        self.hinted.add_to(&mut word, hints, random);
    }
}

/// The [`BlockChannel`] of binary 2×2 blocks, on [`Word`]s.
///
/// ```
/// use sumrank::{Channel, Word};
///
/// let mut word = Word::zeros(15);
/// Channel::new(15, 5, 42)?.transmit(0, &mut word)?;
/// assert_eq!(word.weight(), 5);
/// # Ok::<(), sumrank::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Channel {
    channel: BlockChannel,
    hints: BlockHints,
}

impl Channel {
    /// The channel for words of this length.
    ///
    /// # Errors
    /// If the weight is above 2ℓ, or the length above that of any code.
    pub fn new(length: usize, weight: usize, seed: u64) -> Result<Self, Error> {
        let channel = BlockChannel::new(Shape::BINARY_2X2, length)?.with_weight(weight)?;
        Ok(Self { channel: channel.with_seed(seed), hints: BlockHints::new() })
    }

    /// Also does damage that comes with hints of this cost, on blocks that may hold an error too.
    /// The number of lost blocks is uniform.
    ///
    /// # Errors
    /// If the cost is above 2ℓ.
    pub fn with_hints(self, cost: usize) -> Result<Self, Error> {
        Ok(Self { channel: self.channel.with_hints(cost)?, ..self })
    }

    /// Damages the word that has this number, and returns the hints.
    ///
    /// # Errors
    /// If the word has the wrong length.
    pub fn transmit(&mut self, number: u64, word: &mut Word) -> Result<Hints, WrongLength> {
        WrongLength::check(self.channel.length(), word.len())?;
        self.channel.damage(number, WordMut::Planes(word), &mut self.hints);
        Ok(self.hints.binary().collect())
    }
}
