//! Where a block is one column, its rank is 0 or 1 and any hint erases it. The metric is then Hamming's,
//! and the component's decoder is all that is needed.

use std::cell::OnceCell;

use gf2m::{Extension, Symbol};
use hamming_codes::internal::{
    DenseDecoder, Erasures, Group, LEAST_DENSE_WORDS, MAX_LANES, WordSet, WrongSymbol,
};
use hamming_codes::{DecodeError, SymbolComponentDecoder, SymbolDecoder};

use super::groups::groups;
use crate::code::{BlockDecoder, Correction};
use crate::error::Error;
use crate::metric::{BlockHints, Shape};

pub(crate) struct OneColumn {
    decoder: SymbolComponentDecoder,
    field: Extension,
    word_bytes: usize,
    /// For each word of a group.
    erased: Vec<Vec<usize>>,
    /// Made for the first batch.
    dense: OnceCell<Option<Box<dyn DenseDecoder>>>,
}

impl OneColumn {
    pub(crate) fn new(decoder: SymbolComponentDecoder, shape: Shape, length: usize) -> Self {
        Self {
            decoder,
            field: shape.field(),
            word_bytes: length * shape.symbol_bytes(),
            erased: vec![Vec::new(); MAX_LANES],
            dense: OnceCell::new(),
        }
    }

    fn load_erasures(&mut self, hints: &[BlockHints], words: usize) {
        for (index, erased) in self.erased[..words].iter_mut().enumerate() {
            erased.clear();
            erased.extend(
                hints.get(index).into_iter().flat_map(BlockHints::by_block).map(|hints| hints[0].0),
            );
        }
    }

    /// Returns false, having done nothing, if there is no dense decoder or the words are too few for it.
    fn correct_densely(
        &mut self,
        words: &mut [u8],
        hints: &[BlockHints],
        outcomes: &mut [Correction],
    ) -> bool {
        let make = || self.decoder.dense(|byte| Symbol(byte.into()));
        if outcomes.len() < LEAST_DENSE_WORDS || self.dense.get_or_init(make).is_none() {
            return false;
        }
        for (words, hints, outcomes) in groups(MAX_LANES, self.word_bytes, (words, hints, outcomes))
        {
            self.load_erasures(hints, hints.len());
            if let Some(Some(dense)) = self.dense.get_mut() {
                dense.correct(words, Erasures::Lists(&self.erased[..hints.len()]), outcomes);
            }
        }
        true
    }

    fn correct_group(
        &mut self,
        words: &mut [u8],
        hints: &[BlockHints],
        outcomes: &mut [Correction],
    ) {
        self.load_erasures(hints, outcomes.len());
        let Self { decoder, field, word_bytes, erased, .. } = self;
        let wanted = WordSet::first(outcomes.len());
        let (found, errors) = decoder.find_errors_in_group(Group { words, erased, wanted });
        let mut weights = [0; Group::SIZE];
        for &WrongSymbol { word, position, value } in errors {
            field.subtract_at(&mut words[word * *word_bytes..], position, value);
            weights[word] += usize::from(erased[word].binary_search(&position).is_err());
        }
        for (word, outcome) in outcomes.iter_mut().enumerate() {
            *outcome =
                found.contains(word).then_some(weights[word]).ok_or(DecodeError::BeyondRadius);
        }
    }
}

impl BlockDecoder for OneColumn {
    fn distance(&self) -> usize {
        self.decoder.erasure_distance()
    }

    fn correct_batch(
        &mut self,
        words: &mut [u8],
        hints: &[BlockHints],
        outcomes: &mut [Correction],
    ) -> Result<(), Error> {
        if self.correct_densely(words, hints, outcomes) {
            return Ok(());
        }
        for (words, hints, outcomes) in
            groups(Group::SIZE, self.word_bytes, (words, hints, outcomes))
        {
            self.correct_group(words, hints, outcomes);
        }
        Ok(())
    }
}
