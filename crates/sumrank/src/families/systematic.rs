//! Stored messages, to and from the words of one linear Hamming-metric code.

use gf2m::Extension;
use hamming_codes::internal::SymbolEncoder;
use hamming_codes::{SymbolCode, SymbolComponent};

use crate::code::packing::{read_symbols, write_symbols};

/// A component's encoder, with room for one message as symbols.
pub(super) struct MessageCoder {
    field: Extension,
    encoder: SymbolEncoder,
    symbols: Vec<u8>,
    /// The digits over GF(p) in a message.
    pub(super) digits: usize,
}

impl MessageCoder {
    pub(super) fn new(code: &SymbolComponent) -> Self {
        let (field, dimension) = (code.field(), code.dimension());
        let symbols = vec![0; dimension * field.symbol_bytes()];
        Self {
            field,
            encoder: code.encoder().clone(),
            symbols,
            digits: dimension * field.prime_degree(),
        }
    }

    /// Writes over the word the codeword of the message that starts at this digit.
    pub(super) fn encode(&mut self, message: (&[u8], usize), word: &mut [u8]) {
        read_symbols(self.field, message, &mut self.symbols);
        self.encoder.encode(&self.symbols, word);
    }

    /// Writes a codeword's message from this digit on.
    pub(super) fn read_message(&mut self, word: &[u8], message: (&mut [u8], usize)) {
        self.encoder.read_message(word, &mut self.symbols);
        write_symbols(self.field, &self.symbols, message);
    }
}
