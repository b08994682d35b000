//! Checks a decoder's input once, for every family.

use std::any::Any;

use super::{BlockDecoder, Correction};
use crate::error::Error;
use crate::metric::{BlockHints, Shape};

/// The words of one code.
#[derive(Clone, Copy, Debug)]
pub(super) struct WordSpace {
    pub(super) shape: Shape,
    pub(super) length: usize,
}

impl WordSpace {
    #[inline]
    pub(super) fn word_bytes(self) -> usize {
        self.length * self.shape.block_bytes()
    }

    /// The number of words in a buffer.
    pub(super) fn count(self, words: &[u8]) -> Result<usize, Error> {
        let count = words.len() / self.word_bytes();
        self.check_size(words, count.max(usize::from(!words.is_empty()))).map(|()| count)
    }

    #[inline]
    fn check_size(self, words: &[u8], count: usize) -> Result<(), Error> {
        if Some(words.len()) == count.checked_mul(self.word_bytes()) {
            return Ok(());
        }
        let Self { shape, length } = self;
        Err(Error::bad_input(format!(
            "a word of {length} blocks of {shape} over GF({}) takes {} bytes, so {} bytes are not {count} of them",
            shape.q(),
            self.word_bytes(),
            words.len(),
        )))
    }
}

pub(super) struct Validated<D> {
    pub(super) space: WordSpace,
    pub(super) decoder: D,
}

impl<D: BlockDecoder> BlockDecoder for Validated<D> {
    fn distance(&self) -> usize {
        self.decoder.distance()
    }

    fn radius(&self) -> usize {
        self.decoder.radius()
    }

    fn correct_batch(
        &mut self,
        words: &mut [u8],
        hints: &[BlockHints],
        outcomes: &mut [Correction],
    ) -> Result<(), Error> {
        let (space, count) = (self.space, outcomes.len());
        space.check_size(words, count)?;
        if !hints.is_empty() && hints.len() != count {
            return Err(Error::bad_input(format!(
                "there are {count} words, and hints for {}",
                hints.len()
            )));
        }
        space.shape.check_symbols(words)?;
        hints.iter().try_for_each(|hints| hints.check(space.shape, space.length))?;
        self.decoder.correct_batch(words, hints, outcomes)
    }

    /// A batch that does not fit is declined, and its buffer then gets the error.
    fn correct_in_own_form(
        &mut self,
        words: &mut dyn Any,
        hints: &[BlockHints],
        outcomes: &mut [Correction],
    ) -> bool {
        let WordSpace { shape, length } = self.space;
        hints.iter().all(|hints| hints.check(shape, length).is_ok())
            && self.decoder.correct_in_own_form(words, hints, outcomes)
    }
}
