//! [Multistage decoding](super::multistage) with GFNI, of a word in each byte lane, for Reed–Solomon components.
//!
//! The first level finds the damaged blocks. The later ones look only at those *suspects*, and work on syndromes.
//! That misses a block whose error has 0 for its first coefficient, which is about one in q^M of those above rank 1.
//! Such words, those with hints and those beyond reach go to the general decoder, so every outcome is the same as its.

mod lanes;
mod register;
#[cfg(test)]
mod tests;

use std::ops::RangeInclusive;
use std::sync::Arc;

use fearless_simd::prelude::*;
use gf2m::kernels::{ByteField, Vector, WithByteField};
use hamming_codes::internal::{DenseChecks, LEAST_DENSE_WORDS};

use super::Order;
use super::coefficients::CoefficientMap;
use crate::code::{BlockDecoder, BoxedDecoder, Correction};
use crate::decoding::groups::groups;
use crate::error::Error;
use crate::metric::BlockHints;
use lanes::LaneMultistage;

/// There is something to correct, and the costs of a word fit a byte.
pub(super) const DISTANCES: RangeInclusive<usize> = 3..=230;

/// The parts of the decoder.
pub(super) struct Request {
    pub(super) map: Arc<CoefficientMap>,
    /// C1's first. They have the same locators.
    pub(super) checks: Vec<DenseChecks>,
    pub(super) order: Order,
    pub(super) general: BoxedDecoder,
}

impl WithByteField for Request {
    type Output = BoxedDecoder;

    fn make<F: ByteField>(self, field: F) -> BoxedDecoder {
        let (left_words, left_outcomes) = Default::default();
        Box::new(DenseMultistage { field, request: self, lanes: None, left_words, left_outcomes })
    }
}

struct DenseMultistage<F: ByteField> {
    field: F,
    request: Request,
    /// Made for the first batch, since it takes up to half a megabyte.
    lanes: Option<LaneMultistage<F>>,
    /// The words that the lanes have left to the general decoder.
    left_words: Vec<u8>,
    left_outcomes: Vec<Correction>,
}

impl<F: ByteField> BlockDecoder for DenseMultistage<F> {
    fn distance(&self) -> usize {
        self.request.general.distance()
    }

    fn correct_batch(
        &mut self,
        words: &mut [u8],
        hints: &[BlockHints],
        outcomes: &mut [Correction],
    ) -> Result<(), Error> {
        let Self { field, request, lanes, left_words, left_outcomes } = self;
        if outcomes.len() < 2 * LEAST_DENSE_WORDS || !hints.iter().all(BlockHints::is_empty) {
            return request.general.correct_batch(words, hints, outcomes);
        }
        let (lanes, word_bytes) = (
            lanes.get_or_insert_with(|| LaneMultistage::new(*field, request)),
            words.len() / outcomes.len(),
        );
        left_words.clear();
        left_words.reserve(Vector::<F>::LEN * word_bytes);
        left_outcomes.resize(Vector::<F>::LEN, Ok(0));

        for (words, _, outcomes) in groups(Vector::<F>::LEN, word_bytes, (words, &[], outcomes)) {
            field.run(
                #[inline(always)]
                || lanes.correct(words, outcomes),
            );
            left_words.clear();
            for (word, _) in
                words.chunks(word_bytes).zip(&*outcomes).filter(|(_, outcome)| outcome.is_err())
            {
                left_words.extend_from_slice(word);
            }
            let left_outcomes = &mut left_outcomes[..left_words.len() / word_bytes];
            request.general.correct_batch(left_words, &[], left_outcomes)?;
            let places =
                words.chunks_mut(word_bytes).zip(outcomes).filter(|(_, outcome)| outcome.is_err());
            for ((word, outcome), (left, &found)) in
                places.zip(left_words.chunks(word_bytes).zip(&*left_outcomes))
            {
                word.copy_from_slice(left);
                *outcome = found;
            }
        }
        Ok(())
    }
}
