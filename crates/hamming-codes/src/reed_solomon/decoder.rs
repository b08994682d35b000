//! Finds the errors of a copy in our basis, and takes them out of the caller's words.

use std::cell::OnceCell;
use std::fmt;
use std::sync::Arc;

use gf2m::Symbol;

use super::ReedSolomonSymbol;
use super::basis::Basis;
use crate::decoders::dense::{DenseDecoder, Erasures, LEAST_DENSE_WORDS};
use crate::decoders::symbols::group::{Group, WordSet};
use crate::{DecodeError, SymbolComponentDecoder, WrongLength};

static NO_ERASURES: [Vec<usize>; Group::SIZE] = [const { Vec::new() }; _];

/// The decoder of a [`ReedSolomon`](crate::ReedSolomon) code.
///
/// It replaces a word by the codeword that has e errors and s erasures with 2e + s below the distance,
/// or fails and leaves the word as it was. With more damage than that, another codeword may be within
/// reach, and is then the result.
///
/// It owns its scratch space and allocates nothing per word. Make one for each thread.
pub struct ReedSolomonDecoder {
    basis: Arc<Basis>,
    length: usize,
    decoder: SymbolComponentDecoder,
    /// The words as they came, in our basis.
    imported: Vec<u8>,
    /// It reads their basis as it is. It is made for the first batch.
    dense: OnceCell<Option<Box<dyn DenseDecoder>>>,
}

impl ReedSolomonDecoder {
    pub(super) fn new(basis: Arc<Basis>, length: usize, decoder: SymbolComponentDecoder) -> Self {
        Self { basis, length, decoder, imported: Vec::new(), dense: OnceCell::new() }
    }

    /// Corrects one word, and returns e, the number of its errors outside the erasures. `erased` lists
    /// different positions, from 0 and in any order.
    ///
    /// # Errors
    /// If no codeword is within reach, or the word or its erasures do not fit the code.
    pub fn correct<T: ReedSolomonSymbol>(
        &mut self,
        word: &mut [T],
        erased: &[usize],
    ) -> Result<usize, DecodeError> {
        self.check_words(word, 1)?;
        self.decoder.check_erasures(erased)?;
        self.basis.import_all(word, &mut self.imported);
        let errors =
            self.decoder.find_errors(&self.imported, erased).ok_or(DecodeError::BeyondRadius)?;
        for error in errors {
            word[error.position] ^= self.basis.export(error.value);
        }
        let changed = errors.len();
        Ok(changed - self.changed_erasures(0, word, erased))
    }

    /// Corrects words that lie end to end, and writes what [`correct`](Self::correct) would return for
    /// each to `outcomes`. `erased` has the erasures of each word, or is empty. Words of bytes are
    /// fastest 64 or more at a time.
    ///
    /// # Errors
    /// If the sizes do not match, or a symbol or an erasure is out of range. No word has then changed.
    pub fn correct_batch<T: ReedSolomonSymbol>(
        &mut self,
        words: &mut [T],
        erased: &[Vec<usize>],
        outcomes: &mut [Result<usize, DecodeError>],
    ) -> Result<(), DecodeError> {
        self.check_words(words, outcomes.len())?;
        if !erased.is_empty() {
            WrongLength::check(outcomes.len(), erased.len())?;
        }
        erased.iter().try_for_each(|erased| self.decoder.check_erasures(erased))?;
        if outcomes.len() >= LEAST_DENSE_WORDS
            && let Some(words) = T::as_bytes_mut(words)
        {
            self.dense.get_or_init(|| self.decoder.dense(|byte| self.basis.import(byte)));
            if let Some(Some(dense)) = self.dense.get_mut() {
                dense.correct(words, Erasures::Lists(erased), outcomes);
                return Ok(());
            }
        }
        let erased = erased.chunks(Group::SIZE).chain(std::iter::repeat(&NO_ERASURES[..]));
        let groups = words.chunks_mut(Group::SIZE * self.length).zip(erased);
        for ((words, erased), outcomes) in groups.zip(outcomes.chunks_mut(Group::SIZE)) {
            self.correct_group(words, erased, outcomes);
        }
        Ok(())
    }

    fn check_words<T: ReedSolomonSymbol>(
        &self,
        words: &[T],
        count: usize,
    ) -> Result<(), DecodeError> {
        if !self.basis.fits_in::<T>() {
            return Err(DecodeError::SymbolsTooWide { bits: self.basis.bits() });
        }
        WrongLength::check(count.saturating_mul(self.length), words.len())?;
        let outside = self.basis.first_outside(words);
        outside.map_or(Ok(()), |position| Err(DecodeError::OutsideField { position }))
    }

    fn correct_group<T: ReedSolomonSymbol>(
        &mut self,
        words: &mut [T],
        erased: &[Vec<usize>],
        outcomes: &mut [Result<usize, DecodeError>],
    ) {
        self.basis.import_all(words, &mut self.imported);
        let group = Group { words: &self.imported, erased, wanted: WordSet::first(outcomes.len()) };
        let (found, errors) = self.decoder.find_errors_in_group(group);
        let mut changed = [0; Group::SIZE];
        for error in errors {
            words[error.word * self.length + error.position] ^= self.basis.export(error.value);
            changed[error.word] += 1;
        }
        outcomes.fill(Err(DecodeError::BeyondRadius));
        for index in found.indices() {
            let word = &words[index * self.length..][..self.length];
            outcomes[index] =
                Ok(changed[index] - self.changed_erasures(index, word, &erased[index]));
        }
    }

    /// The number of erasures at which a corrected word differs from the imported one of this index.
    fn changed_erasures<T: ReedSolomonSymbol>(
        &self,
        index: usize,
        word: &[T],
        erased: &[usize],
    ) -> usize {
        let (width, start) = (self.basis.symbol_bytes(), index * self.length);
        let before = |position: usize| Symbol::read(&self.imported, width, start + position);
        erased.iter().filter(|&&at| self.basis.import(word[at]) != before(at)).count()
    }
}

impl fmt::Debug for ReedSolomonDecoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("ReedSolomonDecoder").field(&self.decoder).finish()
    }
}
