//! What a [`Code`](super::Code) asks of a family beyond the public trait.

use std::any::Any;

use gf2m::Matrix;
use hamming_codes::internal::Batch;
use hamming_codes::{SymbolComponent, SymbolComponentDecoder};

use super::{BoxedDecoder, Construction};
use crate::error::Error;
use crate::metric::Shape;

pub(crate) trait BuiltIn: Construction + Any {
    /// The Hamming-metric codes that it is made of.
    fn components(&self) -> &[SymbolComponent] {
        &[]
    }

    /// Its decoder around one for each component.
    fn decoder_of(&self, _decoders: Vec<SymbolComponentDecoder>) -> Result<BoxedDecoder, Error> {
        self.decoder()
    }

    /// How many words to encode or decode together.
    fn batch_size(&self) -> usize {
        const BYTES: usize = 1 << 16;
        (BYTES / (self.length() * self.shape().block_bytes())).clamp(1, Batch::MAX_WORDS)
    }
}

/// A family of the user's own.
#[derive(Debug)]
pub(super) struct Custom<C>(pub(super) C);

impl<C: Construction + 'static> BuiltIn for Custom<C> {}

impl<C: Construction> Construction for Custom<C> {
    fn shape(&self) -> Shape {
        self.0.shape()
    }

    fn length(&self) -> usize {
        self.0.length()
    }

    fn bits(&self) -> usize {
        self.0.bits()
    }

    fn distance(&self) -> usize {
        self.0.distance()
    }

    fn encode(&self, messages: &[u8], words: &mut [u8]) {
        self.0.encode(messages, words);
    }

    fn read_messages(&self, words: &[u8], messages: &mut [u8]) {
        self.0.read_messages(words, messages);
    }

    fn decoder(&self) -> Result<BoxedDecoder, Error> {
        self.0.decoder()
    }

    fn check_matrix(&self) -> Option<Matrix> {
        self.0.check_matrix()
    }
}
