//! Decodes 256 words at once, with one bit lane for each, as in McBits (Bernstein, Chou and
//! Schwabe, 2013). No step branches on a word.

mod counter;
mod erasures;
mod key_equation;
mod lanes;
mod values;

use std::sync::Arc;

use f4::bulk::{BitMatrix, SLICE, Simd, Slice, SlicedField, SubsetSums, any};
use f4::{Element, Support, Vector};
use fearless_simd::SimdBase;

use super::Alternant;
use crate::Outcome;
use crate::decoder::outcome;
use crate::engine::Engine;
use erasures::ErasureList;
use key_equation::KeyEquation;
use lanes::Lanes;
use values::{Values, ValuesScratch};

/// The number of words in a full batch.
pub(super) const SIZE: usize = SLICE;

/// What the decoders of one code share.
pub(super) struct Tables<S: Simd> {
    field: SlicedField<S>,
    length: usize,
    /// r, the number of syndromes.
    count: usize,
    least_batch: usize,
    /// From a word's bits, position by position, to its syndromes, the last first.
    syndromes: BitMatrix,
    erasures: ErasureList,
    values: Values,
    zero_position: Option<usize>,
}

impl<S: Simd> Tables<S> {
    pub(super) fn new(simd: S, checks: &Alternant, least_batch: usize) -> Self {
        let (field, count) = (checks.field, checks.syndromes);
        let degree = field.degree() as usize;
        let mut syndromes = BitMatrix::zeros(2 * checks.locators.len(), count * degree);
        for (position, (&locator, &multiplier)) in
            checks.locators.iter().zip(&checks.multipliers).enumerate()
        {
            for (input, symbol) in (2 * position..).zip([Element::ONE, checks.omega()]) {
                let mut term = field.mul(symbol, multiplier);
                for index in (0..count).rev() {
                    syndromes.connect(input, index * degree, term.bits());
                    term = field.mul(term, locator);
                }
            }
        }
        let (field, values, zero_position) =
            (SlicedField::new(simd, field), Values::new(checks), checks.zero_position());
        Self {
            field,
            length: checks.locators.len(),
            count,
            least_batch,
            syndromes,
            erasures: ErasureList::new(checks),
            values,
            zero_position,
        }
    }
}

pub(super) struct Batch<S: Simd> {
    tables: Arc<Tables<S>>,
    lanes: Lanes<S>,
    syndromes: Vec<Slice<S>>,
    sums: Box<SubsetSums>,
    key_equation: KeyEquation<S>,
    values: ValuesScratch<S>,
}

impl<S: Simd> Batch<S> {
    pub(super) fn new(tables: Arc<Tables<S>>) -> Self {
        let Tables { field, length, count, .. } = *tables;
        Self {
            lanes: Lanes::new(field.simd(), length),
            syndromes: field.zeros(count),
            sums: SubsetSums::new(),
            key_equation: KeyEquation::new(field, count),
            values: tables.values.scratch(&field),
            tables,
        }
    }

    pub(super) fn is_worthwhile(&self, words: usize) -> bool {
        words >= self.tables.least_batch
    }

    /// Corrects up to [`SIZE`] words, and appends the outcomes.
    ///
    /// Λ has the inverses of the locators as its roots, since the lanes cannot each reverse it by
    /// their own degree. So where 0 is a locator, `single` gets a second try at the failures.
    pub(super) fn correct(
        &mut self,
        words: &mut [Vector],
        erased: Option<&[Support]>,
        outcomes: &mut Vec<Outcome>,
        single: &mut impl Engine,
    ) {
        let start = outcomes.len();
        let failed = self.tables.field.simd().vectorize(
            #[inline(always)]
            || self.correct_lanes(words, erased),
        );
        let count = words.len();
        outcomes.resize(start + count, Ok(()));
        for index in lanes::words_in(failed).filter(|&index| index < count) {
            let retried = self.tables.zero_position.is_some()
                && single.correct(&mut words[index], erased.map(|erased| &erased[index]));
            outcomes[start + index] = outcome(retried);
        }
    }

    /// Returns the lanes that failed, whose words are as they were.
    #[inline(always)]
    fn correct_lanes(&mut self, words: &mut [Vector], erased: Option<&[Support]>) -> Slice<S> {
        let tables = &*self.tables;
        let simd = tables.field.simd();
        let marks = erased.map(|erased| self.lanes.load_marks(erased));
        let mut failed = self.key_equation.load_erasures(&tables.erasures, marks);
        tables.syndromes.apply(
            simd,
            self.lanes.load_words(words),
            &mut self.syndromes,
            &mut self.sums,
        );
        if any(simd, &self.syndromes).to_array() == [0; 4] {
            return failed;
        }
        self.key_equation.solve(&self.syndromes);
        failed |= tables.values.find(
            simd,
            &mut self.key_equation,
            (&mut self.values, &mut self.sums),
            self.lanes.symbols_mut(),
        );
        self.lanes.add_to_words(words, failed);
        failed
    }
}
