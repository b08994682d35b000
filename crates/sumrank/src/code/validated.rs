//! Checks a decoder's input once, for every family.

use std::any::Any;

use super::{BlockDecoder, Correction};
use crate::error::Error;
use crate::metric::{BlockHints, Blocks};

impl Blocks {
    /// The number of words in a buffer.
    pub(super) fn count(&self, words: &[u8]) -> Result<usize, Error> {
        let count = words.len() / self.word_bytes();
        self.check_size(words, count.max(usize::from(!words.is_empty()))).map(|()| count)
    }

    #[inline]
    fn check_size(&self, words: &[u8], count: usize) -> Result<(), Error> {
        if Some(words.len()) == count.checked_mul(self.word_bytes()) {
            return Ok(());
        }
        let (shape, length) = (self.shape(), self.length());
        Err(Error::bad_input(format!(
            "a word of {length} blocks of {shape} over GF({}) takes {} bytes, so {} bytes are not {count} of them",
            shape.q(),
            self.word_bytes(),
            words.len(),
        )))
    }
}

pub(super) struct Validated<D> {
    pub(super) blocks: Blocks,
    pub(super) decoder: D,
}

impl<D: BlockDecoder> BlockDecoder for Validated<D> {
    fn distance(&self) -> usize {
        self.decoder.distance()
    }

    fn radius(&self) -> usize {
        self.decoder.radius()
    }

    fn reach(&self) -> usize {
        self.decoder.reach()
    }

    fn correct_batch(
        &mut self,
        words: &mut [u8],
        hints: &[BlockHints],
        outcomes: &mut [Correction],
    ) -> Result<(), Error> {
        let (blocks, count) = (&self.blocks, outcomes.len());
        blocks.check_size(words, count)?;
        if !hints.is_empty() && hints.len() != count {
            return Err(Error::bad_input(format!(
                "there are {count} words, and hints for {}",
                hints.len()
            )));
        }
        blocks.check_symbols(words)?;
        hints.iter().try_for_each(|hints| hints.check(blocks))?;
        self.decoder.correct_batch(words, hints, outcomes)
    }

    /// A batch that does not fit is declined, and its buffer then gets the error.
    fn correct_in_own_form(
        &mut self,
        words: &mut dyn Any,
        hints: &[BlockHints],
        outcomes: &mut [Correction],
    ) -> bool {
        hints.iter().all(|hints| hints.check(&self.blocks).is_ok())
            && self.decoder.correct_in_own_form(words, hints, outcomes)
    }
}
