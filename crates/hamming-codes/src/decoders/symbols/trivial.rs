//! Decoders for the zero code, the repetition code and the whole space.

use gf2m::{Extension, Symbol};

use super::ErrorSearch;
use crate::traits::symbols::SymbolError;

/// Appends the differences of a word from a constant one.
fn differences(word: &[u8], field: &Extension, constant: Symbol, errors: &mut Vec<SymbolError>) {
    let all = (0..).zip(Symbol::unpack(word, field.symbol_bytes()));
    let wrong = all.filter(|&(_, symbol)| symbol != constant);
    errors.extend(
        wrong
            .map(|(position, symbol)| SymbolError { position, value: field.sub(symbol, constant) }),
    );
}

pub(crate) struct Zero {
    pub(crate) field: Extension,
}

impl ErrorSearch for Zero {
    fn find_errors(&mut self, word: &[u8], _: &[usize], errors: &mut Vec<SymbolError>) -> bool {
        differences(word, &self.field, Symbol::ZERO, errors);
        true
    }
}

pub(crate) struct Full;

impl ErrorSearch for Full {
    fn find_errors(&mut self, _: &[u8], _: &[usize], _: &mut Vec<SymbolError>) -> bool {
        true
    }
}

/// Takes the symbol that holds a strict majority of the unerased positions (Boyer and Moore, 1981).
pub(crate) struct Repetition {
    field: Extension,
    is_erased: Vec<bool>,
}

impl Repetition {
    pub(crate) fn new(field: Extension, length: usize) -> Self {
        Self { field, is_erased: vec![false; length] }
    }
}

impl ErrorSearch for Repetition {
    fn find_errors(
        &mut self,
        word: &[u8],
        erased: &[usize],
        errors: &mut Vec<SymbolError>,
    ) -> bool {
        self.is_erased.fill(false);
        erased.iter().for_each(|&position| self.is_erased[position] = true);
        let symbols = Symbol::unpack(word, self.field.symbol_bytes()).zip(&self.is_erased);
        let votes = symbols.filter(|&(_, &is_erased)| !is_erased).map(|(symbol, _)| symbol);
        let (mut leader, mut lead) = (Symbol::ZERO, 0);
        for vote in votes.clone() {
            if lead == 0 {
                leader = vote;
            }
            lead += if vote == leader { 1 } else { -1 };
        }
        differences(word, &self.field, leader, errors);
        2 * votes.filter(|&vote| vote == leader).count() + erased.len() > self.is_erased.len()
    }
}
