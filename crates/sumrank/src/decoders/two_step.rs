//! Two-step decoding (Wu, Chen, Zhang and Liu, arXiv:2511.19812).

use f4::{Support, Vector};
use hamming_codes::{Decoder, ErasureDecoder, Outcome, WrongLength};

use super::hinted::Hinted;
use super::judge::{Judge, Reach, Turn, mark_differences};
use super::{SumRankDecoder, in_groups, outcome};
use crate::{Error, Hints, SumRankCode, Word};

/// Decodes one component, erases in the other the blocks where that had errors, and decodes it.
///
/// An erasure then stands for at least 1 of the error's weight, and an error for 2. So the radius
/// is min(t, t_first, D_second − 1), which with full decoders is the code's. The component that
/// gives the larger radius goes first. Wrap a decoder that takes no erasures in
/// [`ErrorsOnly`](hamming_codes::ErrorsOnly).
#[derive(Debug)]
pub struct TwoStep<A = Decoder, B = Decoder> {
    c1: A,
    c2: B,
    judge: Judge,
    firsts: Vec<Vector>,
    seconds: Vec<Vector>,
    erased: Vec<Support>,
    outcomes: [Vec<Outcome>; 2],
    hinted: Hinted,
}

impl<A: ErasureDecoder, B: ErasureDecoder> TwoStep<A, B> {
    /// The decoder around one for C1 and one for C2. It checks that their answers are codewords.
    ///
    /// # Errors
    /// If a decoder does not have the code's length.
    pub fn new(code: &SumRankCode, c1: A, c2: B) -> Result<Self, Error> {
        let (radii, distances) =
            ([c1.radius(), c2.radius()], [c1.erasure_distance(), c2.erasure_distance()]);
        let judge = Judge::new(code, [&c1, &c2], |first| Reach {
            radius: radii[first].min(distances[1 - first].saturating_sub(1)),
            distance: distances[first].min(distances[1 - first].saturating_mul(2)),
        })?;
        let length = code.length();
        Ok(Self {
            c1,
            c2,
            judge,
            firsts: vec![Vector::zeros(length)],
            seconds: vec![Vector::zeros(length)],
            erased: vec![Support::empty(length)],
            outcomes: Default::default(),
            hinted: Hinted::new(length),
        })
    }

    /// The number d such that it corrects weight w with hints of cost ρ whenever 2w + ρ < d. With
    /// full decoders it is the code's distance.
    pub fn hint_distance(&self) -> usize {
        self.judge.reach.distance
    }

    pub(crate) fn trusted(mut self) -> Self {
        self.judge.trusted = true;
        self
    }

    #[inline(always)]
    fn correct_one(&mut self, word: &mut Word) -> bool {
        let judge = &self.judge;
        let [first_decoder, second_decoder] =
            judge.in_turn::<&mut dyn ErasureDecoder>([&mut self.c1, &mut self.c2]);
        let (first, second, erased) =
            (&mut self.firsts[0], &mut self.seconds[0], &mut self.erased[0]);

        first.clone_from(judge.part(word, Turn::First));
        if !judge.decoded(Turn::First, Some(&first_decoder.correct(first)), first) {
            return false;
        }
        mark_differences(judge.part(word, Turn::First), first, erased);
        second.clone_from(judge.part(word, Turn::Second));
        let result = second_decoder.correct_with_erasures(second, erased);
        judge.decoded(Turn::Second, Some(&result), second) && judge.accept(word, first, second)
    }

    #[inline(always)]
    fn correct_group(&mut self, words: &mut [Word], outcomes: &mut Vec<Outcome>) {
        let judge = &self.judge;
        let [first_decoder, second_decoder] =
            judge.in_turn::<&mut dyn ErasureDecoder>([&mut self.c1, &mut self.c2]);
        let [first_outcomes, second_outcomes] = &mut self.outcomes;
        if self.erased.len() < words.len() {
            self.erased.resize(words.len(), Support::empty(judge.length()));
        }

        let firsts = judge.copy_parts(words, Turn::First, &mut self.firsts);
        first_decoder.correct_batch(firsts, first_outcomes);
        judge.mark_errors(words, firsts, &mut self.erased);
        let seconds = judge.copy_parts(words, Turn::Second, &mut self.seconds);
        second_decoder.correct_batch_with_erasures(
            seconds,
            &self.erased[..words.len()],
            second_outcomes,
        );
        judge.accept_each(words, [firsts, seconds], [first_outcomes, second_outcomes], outcomes);
    }
}

impl<A: ErasureDecoder, B: ErasureDecoder> SumRankDecoder for TwoStep<A, B> {
    fn length(&self) -> usize {
        self.judge.length()
    }

    fn radius(&self) -> usize {
        self.judge.reach.radius
    }

    fn correct(&mut self, word: &mut Word) -> Outcome {
        WrongLength::check(self.length(), word.len())?;
        outcome(f4::dispatch!(self.judge.backend(), _ => self.correct_one(word)))
    }

    fn correct_batch(&mut self, words: &mut [Word], outcomes: &mut Vec<Outcome>) {
        in_groups(self, words, outcomes, |this, group, outcomes| {
            f4::dispatch!(this.judge.backend(), _ => this.correct_group(group, outcomes));
        });
    }

    fn correct_with_hints(&mut self, word: &mut Word, hints: &Hints) -> Outcome {
        if hints.is_empty() {
            return self.correct(word);
        }
        WrongLength::check(self.length(), word.len())?;
        WrongLength::check(self.length(), self.length().max(hints.least_length()))?;
        let decoders = self.judge.in_turn::<&mut dyn ErasureDecoder>([&mut self.c1, &mut self.c2]);
        outcome(self.hinted.correct(&self.judge, decoders, word, hints))
    }
}
