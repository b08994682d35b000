//! Codes and decoders over any field, whose words are lists of symbols.

use auto_impl::auto_impl;
use gf2m::{Extension, Symbol};

use crate::{EncodeError, Outcome};

/// A linear code over any field. Implement it to bring a code of your own, which
/// [`SymbolComponent::from_code`](crate::SymbolComponent::from_code) then takes.
pub trait SymbolCode {
    /// The field of its symbols.
    fn field(&self) -> Extension;

    /// The number of symbols in a word.
    fn length(&self) -> usize;

    /// The number of symbols in a message.
    fn dimension(&self) -> usize;

    /// A lower bound on the minimum distance; `None`, for infinity, at dimension 0.
    fn distance(&self) -> Option<usize>;

    /// The codeword of a message, which is a linear function of it.
    ///
    /// # Errors
    /// Unless the message is [`dimension`](Self::dimension) symbols of the field.
    fn encode(&self, message: &[Symbol]) -> Result<Vec<Symbol>, EncodeError>;
}

/// A bounded-distance decoder of errors and erasures, for a code over any field.
#[auto_impl(&mut, Box)]
pub trait SymbolDecoder {
    /// The number D such that it corrects e errors and s erasures whenever 2e + s < D.
    fn erasure_distance(&self) -> usize;

    /// Replaces the word by the codeword that has 2e + s < D. `erased` lists different positions, in
    /// any order, whose symbols may be any of the field. With more damage than that, another codeword
    /// may be within reach, and is then the result.
    ///
    /// # Errors
    /// If there is none, or the word has the wrong length. The word is then as it was.
    fn correct(&mut self, word: &mut [Symbol], erased: &[usize]) -> Outcome;
}

/// What a decoder must subtract from one symbol of a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SymbolError {
    /// The position, from 0.
    pub position: usize,
    /// The difference, which is not 0.
    pub value: Symbol,
}
