//! What stands between a component and a decoder that is for its parent, or is not to be trusted.

use gf2m::{Extension, Symbol};

use super::ErrorSearch;
use crate::SymbolDecoder;
use crate::algebra::fit::Fit;
use crate::algebra::symbol_encoder::SymbolEncoder;
use crate::traits::symbols::SymbolError;

/// Decodes a punctured or padded code with the inner code's decoder.
pub(crate) struct Refitted {
    inner: Box<dyn ErrorSearch>,
    fit: Fit,
    width: usize,
    inner_word: Vec<u8>,
    inner_erased: Vec<usize>,
}

impl Refitted {
    pub(crate) fn new(inner: Box<dyn ErrorSearch>, fit: Fit, width: usize) -> Self {
        let inner_erased = Vec::with_capacity(fit.inner_length());
        Self { inner, fit, width, inner_word: vec![0; fit.inner_length() * width], inner_erased }
    }
}

impl ErrorSearch for Refitted {
    fn find_errors(
        &mut self,
        word: &[u8],
        erased: &[usize],
        errors: &mut Vec<SymbolError>,
    ) -> bool {
        let shared = self.fit.shared();
        let (front, padding) = word.split_at(shared * self.width);
        self.inner_word[..front.len()].copy_from_slice(front);
        self.inner_erased.clear();
        self.inner_erased.extend(erased.iter().filter(|&&position| position < shared));
        self.inner_erased.extend(shared..self.fit.inner_length());
        if !self.inner.find_errors(&self.inner_word, &self.inner_erased, errors) {
            return false;
        }
        errors.retain(|error| error.position < shared);
        let padding = (shared..).zip(Symbol::unpack(padding, self.width));
        let wrong = padding.filter(|&(_, value)| value != Symbol::ZERO);
        errors.extend(wrong.map(|(position, value)| SymbolError { position, value }));
        true
    }
}

/// Takes an answer only if it has 2e + s below the distance and, where there is an encoder to tell,
/// leaves a codeword.
pub(crate) struct Verified {
    inner: Box<dyn ErrorSearch>,
    field: Extension,
    distance: usize,
    encoder: Option<SymbolEncoder>,
    is_erased: Vec<bool>,
    candidate: Vec<u8>,
    room: Vec<u8>,
}

impl Verified {
    pub(crate) fn new(
        inner: Box<dyn ErrorSearch>,
        field: Extension,
        distance: usize,
        encoder: Option<SymbolEncoder>,
    ) -> Self {
        let (is_erased, candidate, room) = Default::default();
        Self { inner, field, distance, encoder, is_erased, candidate, room }
    }
}

impl ErrorSearch for Verified {
    fn find_errors(
        &mut self,
        word: &[u8],
        erased: &[usize],
        errors: &mut Vec<SymbolError>,
    ) -> bool {
        if !self.inner.find_errors(word, erased, errors) {
            return false;
        }
        self.is_erased.clear();
        self.is_erased.resize(word.len() / self.field.symbol_bytes(), false);
        erased.iter().for_each(|&position| self.is_erased[position] = true);
        let unerased = errors.iter().filter(|error| !self.is_erased[error.position]).count();
        if 2 * unerased + erased.len() >= self.distance {
            return false;
        }
        let Some(encoder) = &mut self.encoder else { return true };
        word.clone_into(&mut self.candidate);
        errors.iter().for_each(|error| {
            self.field.subtract_at(&mut self.candidate, error.position, error.value)
        });
        encoder.contains(&self.candidate, &mut self.room)
    }
}

/// A user's decoder.
pub(crate) struct PlugIn {
    pub(crate) decoder: Box<dyn SymbolDecoder + Send>,
    pub(crate) field: Extension,
    pub(crate) symbols: Vec<Symbol>,
}

impl ErrorSearch for PlugIn {
    fn find_errors(
        &mut self,
        word: &[u8],
        erased: &[usize],
        errors: &mut Vec<SymbolError>,
    ) -> bool {
        let received = Symbol::unpack(word, self.field.symbol_bytes());
        self.symbols.clear();
        self.symbols.extend(received.clone());
        if self.decoder.correct(&mut self.symbols, erased).is_err() {
            return false;
        }
        if !self.symbols.iter().all(|&symbol| self.field.contains(symbol)) {
            return false;
        }
        let differences =
            received.zip(&self.symbols).map(|(before, &after)| self.field.sub(before, after));
        let all = (0..).zip(differences).map(|(position, value)| SymbolError { position, value });
        errors.extend(all.filter(|error| error.value != Symbol::ZERO));
        true
    }
}
