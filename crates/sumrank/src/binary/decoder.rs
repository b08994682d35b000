//! The trait of decoders of [`Word`]s, and what the built-in ones share.

use auto_impl::auto_impl;
use hamming_codes::internal::Batch;
use hamming_codes::{DecodeError, Outcome, WrongLength};

use super::order::DecodingOrder;
use crate::binary::{Hints, Word};
use crate::code::Correction;

/// A bounded-distance decoder in the sum-rank metric.
///
/// It returns the codeword within its radius or fails, so two decoders of equal radius agree on
/// every word. It allocates nothing per word. Make one for each thread.
#[auto_impl(&mut, Box)]
pub trait SumRankDecoder {
    /// The number of blocks in a word.
    fn length(&self) -> usize;

    /// The sum-rank weight that it always corrects.
    fn radius(&self) -> usize;

    /// The d for which it corrects 2w + ρ < d, as far as it takes hints.
    #[doc(hidden)]
    fn reached_distance(&self) -> usize {
        self.radius().saturating_mul(2).saturating_add(1)
    }

    /// Replaces the word by the codeword within the radius.
    ///
    /// # Errors
    /// If there is none, or the length is wrong. The word is then as it was.
    fn correct(&mut self, word: &mut Word) -> Outcome;

    /// Does what [`correct`](Self::correct) does to each word, and replaces `outcomes` by the
    /// results. Short codes are several times faster on a few hundred words at a time.
    fn correct_batch(&mut self, words: &mut [Word], outcomes: &mut Vec<Outcome>) {
        outcomes.clear();
        outcomes.extend(words.iter_mut().map(|word| self.correct(word)));
    }

    /// The built-in decoders correct a batch and give the weights, which they know anyway. Any other
    /// does nothing, and returns false.
    #[doc(hidden)]
    fn correct_and_weigh(&mut self, _words: &mut [Word], _outcomes: &mut [Correction]) -> bool {
        false
    }

    /// Replaces the word by the codeword that has 2w + ρ < d, where ρ is the cost of the hints and
    /// w the weight that they do not explain. For [`TwoStep`](super::TwoStep), d is its
    /// [`hint_distance`](super::TwoStep::hint_distance), which a weak plug-in puts below the code's.
    ///
    /// # Errors
    /// If there is none, a length is wrong, or the decoder takes no hints and there are some. The
    /// word is then as it was.
    fn correct_with_hints(&mut self, word: &mut Word, hints: &Hints) -> Outcome {
        if hints.is_empty() { self.correct(word) } else { Err(DecodeError::ErasuresUnsupported) }
    }
}

/// What a caller keeps of a success: nothing, or the weight of the error.
pub(super) trait Success: Copy {
    fn of_weight(weight: usize) -> Self;
}

impl Success for () {
    #[inline(always)]
    fn of_weight(_: usize) {}
}

impl Success for usize {
    #[inline(always)]
    fn of_weight(weight: usize) -> usize {
        weight
    }
}

/// The steps of a built-in decoder. They are compiled for each back end, so they must be inlined.
pub(super) trait Steps {
    fn order(&self) -> &DecodingOrder;

    /// Corrects a word of the code's length, and returns the weight of its error.
    fn correct_one(&mut self, word: &mut Word) -> Option<usize>;

    /// Returns false, having done nothing, if a word has the wrong length.
    fn correct_group<S: Success>(
        &mut self,
        words: &mut [Word],
        outcomes: &mut [Result<S, DecodeError>],
    ) -> bool;

    #[inline]
    fn correct_alone(&mut self, word: &mut Word) -> Correction {
        WrongLength::check(self.order().length(), word.len())?;
        success(gf2m::dispatch!(self.order().backend(), _ => self.correct_one(word)))
    }

    /// Writes over the outcome of each word.
    fn correct_in_groups<S: Success>(
        &mut self,
        words: &mut [Word],
        outcomes: &mut [Result<S, DecodeError>],
    ) {
        let (size, backend) = (Batch::capacity(self.order().length()), self.order().backend());
        for (group, outcomes) in words.chunks_mut(size).zip(outcomes.chunks_mut(size)) {
            let is_done = group.len() > 1
                && gf2m::dispatch!(backend, _ => self.correct_group(group, outcomes));
            if !is_done {
                for (word, outcome) in group.iter_mut().zip(outcomes) {
                    *outcome = self.correct_alone(word).map(S::of_weight);
                }
            }
        }
    }
}

/// The methods of [`SumRankDecoder`] that follow from [`Steps`]. A blanket implementation would
/// overlap with those for references and boxes.
macro_rules! methods_from_steps {
    () => {
        fn length(&self) -> usize {
            self.order().length()
        }

        fn radius(&self) -> usize {
            self.order().reach.radius
        }

        fn correct(&mut self, word: &mut Word) -> Outcome {
            self.correct_alone(word).map(drop)
        }

        fn correct_batch(&mut self, words: &mut [Word], outcomes: &mut Vec<Outcome>) {
            outcomes.resize(words.len(), Ok(()));
            self.correct_in_groups(words, outcomes);
        }

        fn correct_and_weigh(&mut self, words: &mut [Word], outcomes: &mut [Correction]) -> bool {
            self.correct_in_groups(words, outcomes);
            true
        }
    };
}
pub(super) use methods_from_steps;

#[inline(always)]
pub(super) fn outcome(corrected: bool) -> Outcome {
    if corrected { Ok(()) } else { Err(DecodeError::BeyondRadius) }
}

#[inline(always)]
pub(super) fn success<S: Success>(weight: Option<usize>) -> Result<S, DecodeError> {
    weight.map(S::of_weight).ok_or(DecodeError::BeyondRadius)
}
