//! The decoders of codes over any field. They take a buffer of symbols and list its errors.

pub(crate) mod adaptors;
pub(crate) mod algebraic;
pub(crate) mod generic;
pub(crate) mod group;
mod lanes;
pub(crate) mod odd;
#[cfg(test)]
mod tests;
pub(crate) mod trivial;

use std::fmt;

use gf2m::{Extension, Symbol};

use super::dense::DenseDecoder;
use crate::traits::error::outcome;
use crate::traits::symbols::SymbolError;
use crate::{DecodeError, Outcome, SymbolDecoder, WrongLength};
use group::{Findings, Group, GroupSearch, WordSet, WrongSymbol};

/// A group costs much the same however full it is: as much as about this many single words.
const LEAST_GROUP: usize = Group::SIZE / 2;

/// A decoding algorithm. It may assume that its input is well formed.
pub(crate) trait ErrorSearch: Send {
    /// Appends the error that has 2e + s below the distance, or returns false. The erasures are fewer
    /// than the distance.
    fn find_errors(&mut self, word: &[u8], erased: &[usize], errors: &mut Vec<SymbolError>)
    -> bool;

    fn has_group_search(&self) -> bool {
        false
    }

    /// The dense decoder of words whose symbols are bytes, where it has one. Bit i stands for `basis[i]`.
    fn dense(&self, _basis: &[Symbol]) -> Option<Box<dyn DenseDecoder>> {
        None
    }

    /// The same algorithm for groups, where it has one.
    fn group_search(&self) -> Option<Box<dyn GroupSearch>> {
        None
    }
}

/// The decoder of a [`SymbolComponent`](crate::SymbolComponent), for errors and erasures.
///
/// It owns its scratch space and allocates nothing per word. Make one for each thread: they share
/// their tables.
pub struct SymbolComponentDecoder {
    field: Extension,
    length: usize,
    distance: usize,
    search: Box<dyn ErrorSearch>,
    has_group_search: bool,
    /// Made for the first group.
    group_search: Option<Box<dyn GroupSearch>>,
    errors: Vec<SymbolError>,
    group_errors: Vec<WrongSymbol>,
    /// Room for a word that comes as symbols, and for marking its erasures.
    packed: Vec<u8>,
}

impl SymbolComponentDecoder {
    pub(crate) fn new(
        field: Extension,
        length: usize,
        distance: usize,
        search: Box<dyn ErrorSearch>,
    ) -> Self {
        Self {
            field,
            length,
            distance,
            has_group_search: search.has_group_search(),
            search,
            group_search: None,
            errors: Vec::with_capacity(length.min(distance)),
            group_errors: Vec::new(),
            packed: vec![0; length * field.symbol_bytes()],
        }
    }

    /// The error with 2e + s < D in a buffer of symbols, which the caller has checked: it has the
    /// code's length and field, and the erasures are different positions in it.
    #[doc(hidden)]
    #[inline]
    pub fn find_errors(&mut self, word: &[u8], erased: &[usize]) -> Option<&[SymbolError]> {
        self.errors.clear();
        let found =
            erased.len() < self.distance && self.search.find_errors(word, erased, &mut self.errors);
        found.then_some(&self.errors)
    }

    /// A decoder of whole batches in place, if the code and the processor have one. `import` takes each byte of a
    /// word to its symbol, and is linear.
    #[doc(hidden)]
    pub fn dense(&self, import: impl Fn(u8) -> Symbol) -> Option<Box<dyn DenseDecoder>> {
        let bits = Some(self.field.bits()).filter(|&bits| bits <= u8::BITS)?;
        self.search.dense(&Vec::from_iter((0..bits).map(|bit| import(1 << bit))))
    }

    /// Whether it decodes a full group faster than its words one by one.
    #[doc(hidden)]
    pub fn gains_from_groups(&self) -> bool {
        self.has_group_search
    }

    /// [`Self::find_errors`] for each wanted word. Returns those that have an error, and all their errors
    /// in any order.
    #[doc(hidden)]
    #[inline]
    pub fn find_errors_in_group(&mut self, group: Group) -> (WordSet, &[WrongSymbol]) {
        self.group_errors.clear();
        let one_by_one = Findings { found: WordSet::NONE, undecided: group.wanted };
        let is_worthwhile = self.has_group_search && group.wanted.count() >= LEAST_GROUP;
        let findings = if is_worthwhile { self.search_group(group) } else { None };
        let (Findings { mut found, undecided }, word_bytes) =
            (findings.unwrap_or(one_by_one), self.packed.len());
        for word in undecided.indices() {
            let symbols = &group.words[word * word_bytes..][..word_bytes];
            if self.find_errors(symbols, &group.erased[word]).is_some() {
                let in_group =
                    |&SymbolError { position, value }| WrongSymbol { word, position, value };
                self.group_errors.extend(self.errors.iter().map(in_group));
                found.insert(word);
            }
        }
        (found, &self.group_errors)
    }

    fn search_group(&mut self, mut group: Group) -> Option<Findings> {
        for word in group.wanted.indices() {
            if group.erased[word].len() >= self.distance {
                group.wanted.remove(word);
            }
        }
        if self.group_search.is_none() {
            self.group_search = self.search.group_search();
        }
        Some(self.group_search.as_mut()?.search(group, &mut self.group_errors))
    }

    /// Checks that the erasures are different positions of a word.
    pub(crate) fn check_erasures(&mut self, erased: &[usize]) -> Outcome {
        if erased.is_empty() {
            return Ok(());
        }
        let is_erased = &mut self.packed[..self.length];
        is_erased.fill(0);
        for &position in erased {
            match is_erased.get_mut(position) {
                Some(mark @ 0) => *mark = 1,
                _ => return Err(DecodeError::BadErasure { position }),
            }
        }
        Ok(())
    }

    fn check_and_pack(&mut self, word: &[Symbol], erased: &[usize]) -> Outcome {
        WrongLength::check(self.length, word.len())?;
        self.check_erasures(erased)?;
        for (position, &symbol) in word.iter().enumerate() {
            if !self.field.contains(symbol) {
                return Err(DecodeError::OutsideField { position });
            }
            symbol.write(&mut self.packed, self.field.symbol_bytes(), position);
        }
        Ok(())
    }
}

impl SymbolDecoder for SymbolComponentDecoder {
    fn erasure_distance(&self) -> usize {
        self.distance
    }

    fn correct(&mut self, word: &mut [Symbol], erased: &[usize]) -> Outcome {
        self.check_and_pack(word, erased)?;
        let packed = std::mem::take(&mut self.packed);
        let field = self.field;
        let errors = self.find_errors(&packed, erased);
        errors
            .into_iter()
            .flatten()
            .for_each(|error| word[error.position] = field.sub(word[error.position], error.value));
        let is_corrected = errors.is_some();
        self.packed = packed;
        outcome(is_corrected)
    }
}

impl fmt::Debug for SymbolComponentDecoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SymbolComponentDecoder")
            .field("length", &self.length)
            .field("distance", &self.distance)
            .finish_non_exhaustive()
    }
}
