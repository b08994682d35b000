//! The generic search, as a decoder of errors and erasures in the Hamming metric.

use std::sync::Arc;

use gf2m::Symbol;

use super::ErrorSearch;
use crate::CodeError;
use crate::generic::{CosetSearch, Erasure, LinearCode};
use crate::traits::symbols::SymbolError;

/// A clone shares the tables.
#[derive(Clone)]
pub(crate) struct Generic {
    search: CosetSearch,
    distance: usize,
    width: usize,
    word: Vec<Symbol>,
    erasures: Vec<Erasure>,
}

impl Generic {
    /// It is refused if some word with 2e + s below the distance would pass the budget.
    pub(crate) fn new(code: Arc<LinearCode>, distance: usize) -> Result<Self, CodeError> {
        let width = code.scalars().symbol_bytes();
        let search = CosetSearch::up_to_distance(code, distance)?;
        Ok(Self { search, distance, width, word: Vec::new(), erasures: Vec::new() })
    }
}

impl ErrorSearch for Generic {
    fn find_errors(
        &mut self,
        word: &[u8],
        erased: &[usize],
        errors: &mut Vec<SymbolError>,
    ) -> bool {
        self.word.clear();
        self.word.extend(Symbol::unpack(word, self.width));
        self.erasures.clear();
        self.erasures.extend(erased.iter().map(|&position| Erasure::Row(position, 1)));
        let (radius, mut is_found) = ((self.distance - 1 - erased.len()) / 2, false);
        self.search.search(&self.word, &self.erasures, radius, &mut |error| {
            let wrong = (0..).zip(error).filter(|&(_, &value)| value != Symbol::ZERO);
            let erased_wrong = erased.iter().filter(|&&position| error[position] != Symbol::ZERO);
            if !is_found && wrong.clone().count() - erased_wrong.count() <= radius {
                errors.extend(wrong.map(|(position, &value)| SymbolError { position, value }));
                is_found = true;
            }
            !is_found
        });
        is_found
    }
}
