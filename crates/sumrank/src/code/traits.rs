//! What a family of codes and its decoders implement.

use std::any::Any;
use std::fmt::Debug;
use std::slice;

use auto_impl::auto_impl;
use gf2m::Matrix;
use hamming_codes::DecodeError;

use crate::error::Error;
use crate::metric::{BlockHints, Shape};

/// What became of one word: the weight that was corrected beyond its hints, or why it is as it was.
pub type Correction = Result<usize, DecodeError>;

/// A decoder of any code, which can move to another thread.
pub type BoxedDecoder = Box<dyn BlockDecoder + Send>;

/// A bounded-distance decoder of words of any [`Shape`], in buffers of bytes.
///
/// It returns the codeword that has 2w + ρ < d, or fails and leaves the word as it was. Here ρ is the
/// cost of the word's hints, and w the weight that they do not explain. The built-in ones allocate
/// nothing per word. Make one for each thread.
#[auto_impl(&mut, Box)]
pub trait BlockDecoder {
    /// d. It is the code's distance, unless a weaker component decoder is plugged in.
    fn distance(&self) -> usize;

    /// The sum-rank weight that it always corrects, without hints.
    fn radius(&self) -> usize {
        self.distance().saturating_sub(1) / 2
    }

    /// The greatest weight that it tries, without hints. Past the radius it may fail, or return another
    /// codeword within that weight.
    fn reach(&self) -> usize {
        self.radius()
    }

    /// Corrects words that lie end to end, and writes what became of each to `outcomes`, which has a
    /// place for each. `hints` has those of each word, or is empty. Short codes are fastest on
    /// [`Code::batch_size`](crate::Code::batch_size) words or more.
    ///
    /// # Errors
    /// If the sizes do not match, or a symbol or a hint is out of range. No word has then changed.
    fn correct_batch(
        &mut self,
        words: &mut [u8],
        hints: &[BlockHints],
        outcomes: &mut [Correction],
    ) -> Result<(), Error>;

    /// Corrects words that are held in a form of the decoder's own, and so spares two conversions. If
    /// they are not, it does nothing, and returns false.
    #[doc(hidden)]
    fn correct_in_own_form(
        &mut self,
        _words: &mut dyn Any,
        _hints: &[BlockHints],
        _outcomes: &mut [Correction],
    ) -> bool {
        false
    }

    /// Corrects one word, and returns the weight of its error.
    ///
    /// # Errors
    /// [`Error::Decode`] if no codeword lies within the radius, and as for a batch.
    fn correct(&mut self, word: &mut [u8]) -> Result<usize, Error> {
        self.correct_with_hints(word, &BlockHints::new())
    }

    /// Corrects one word, and returns the weight that its hints did not explain.
    ///
    /// # Errors
    /// [`Error::Decode`] if no codeword has 2w + ρ < d, and as for a batch.
    fn correct_with_hints(&mut self, word: &mut [u8], hints: &BlockHints) -> Result<usize, Error> {
        let mut outcome = Err(DecodeError::BeyondRadius);
        self.correct_batch(word, slice::from_ref(hints), slice::from_mut(&mut outcome))?;
        Ok(outcome?)
    }
}

/// A code in characteristic 2 that is linear over F2. Implement it for a family of your own, and give it to
/// [`Code::custom`](crate::Code::custom): channels, streams and simulations then work on it.
///
/// The [`Code`](crate::Code) checks every size, symbol and hint first, for these methods and for the
/// decoder. It trusts what they return, so test the decoder with `BlockConformance`. Messages lie end
/// to end as a run of bits, the lowest bit of a byte first.
pub trait Construction: Debug + Send + Sync {
    /// The shape of its blocks.
    fn shape(&self) -> Shape;

    /// ℓ, the number of blocks in a word.
    fn length(&self) -> usize;

    /// The dimension over F2, which is the number of bits in a message.
    fn bits(&self) -> usize;

    /// A lower bound on the minimum sum-rank distance.
    fn distance(&self) -> usize;

    /// Writes over each word the codeword of its message.
    fn encode(&self, messages: &[u8], words: &mut [u8]);

    /// Writes the messages of codewords to `messages`, which comes as zeros.
    fn read_messages(&self, words: &[u8], messages: &mut [u8]);

    /// A new decoder.
    ///
    /// # Errors
    /// If the code has none.
    fn decoder(&self) -> Result<BoxedDecoder, Error>;

    /// A parity-check matrix of full rank over GF(q^M), with a column for each symbol of a word, if
    /// the code is linear over that field.
    fn check_matrix(&self) -> Option<Matrix> {
        None
    }
}
