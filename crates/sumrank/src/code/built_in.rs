//! What a [`Code`](super::Code) asks of a family.

use std::any::Any;
use std::fmt::Debug;
use std::sync::Arc;

use gf2m::Matrix;
use hamming_codes::internal::{Batch, LinearCode, MAX_LANES};
use hamming_codes::{SymbolComponent, SymbolComponentDecoder};

use super::{BoxedDecoder, Construction};
use crate::error::Error;
use crate::metric::Blocks;

/// [`Construction`], for every field and for blocks of any sizes. Messages are stored as
/// [`packing`](super::packing) says.
pub(crate) trait BuiltIn: Any + Debug + Send + Sync {
    fn blocks(&self) -> Blocks;

    /// The dimension over GF(p).
    fn digits(&self) -> usize;

    fn distance(&self) -> usize;

    fn encode(&self, messages: &[u8], words: &mut [u8]);

    fn read_messages(&self, words: &[u8], messages: &mut [u8]);

    fn decoder(&self) -> Result<BoxedDecoder, Error>;

    fn check_matrix(&self) -> Option<Matrix>;

    /// The distance that does not rest on the user's word.
    fn proved_distance(&self) -> usize {
        self.distance()
    }

    /// The greatest weight that its decoder tries.
    fn reach(&self) -> usize {
        (self.distance() - 1) / 2
    }

    /// The Hamming-metric codes that it is made of.
    fn components(&self) -> &[SymbolComponent] {
        &[]
    }

    /// Its decoder around one for each component.
    fn decoder_of(&self, _decoders: Vec<SymbolComponentDecoder>) -> Result<BoxedDecoder, Error> {
        self.decoder()
    }

    /// Its matrices, if it has them at hand.
    fn linear_code(&self) -> Option<Arc<LinearCode>> {
        None
    }

    /// How many words to encode or decode together.
    fn batch_size(&self) -> usize {
        const BYTES: usize = 1 << 16;
        let words = (BYTES / self.blocks().word_bytes()).clamp(1, Batch::MAX_WORDS);
        // The dense decoders take whole vectors of words.
        if 2 * words >= MAX_LANES { words.next_multiple_of(MAX_LANES) } else { words }
    }
}

/// A family of the user's own.
#[derive(Debug)]
pub(super) struct Custom<C>(pub(super) C);

impl<C: Construction + 'static> BuiltIn for Custom<C> {
    fn blocks(&self) -> Blocks {
        Blocks::equal(self.0.shape(), self.0.length())
    }

    fn digits(&self) -> usize {
        self.0.bits()
    }

    fn distance(&self) -> usize {
        self.0.distance()
    }

    fn proved_distance(&self) -> usize {
        1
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
