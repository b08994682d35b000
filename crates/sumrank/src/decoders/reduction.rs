//! The reduction to errors-only Hamming decoders (Chen, Qi and Cheng, Theorem 4.1).

use std::slice;

use f4::{F4, Vector};
use hamming_codes::{AdditiveCode, DecodeError, Decoder, HammingDecoder, Outcome, WrongLength};

use super::judge::{Judge, Reach, Turn};
use super::{SumRankDecoder, in_groups};
use crate::{Error, SumRankCode, Word};

/// Decodes one component, which gives e1, then y2 + β·e1 in the other for β = 1, ω and ω².
///
/// Each block of rank 1 cancels for exactly one β, so one of the three words has at most ⌊2t/3⌋
/// errors. The radius is min(t, t_first, ⌊(3·t_second + 2)/2⌋), and the component that gives the
/// larger goes first. Neither component need be linear.
#[derive(Debug)]
pub struct Reduction<A = Decoder, B = Decoder> {
    c1: A,
    c2: B,
    judge: Judge,
    firsts: Vec<Vector>,
    seconds: Vec<Vector>,
    /// The words of the group that still wait for a second part.
    pending: Vec<usize>,
    results: Vec<Outcome>,
    single: Vec<Outcome>,
}

impl<A: HammingDecoder, B: HammingDecoder> Reduction<A, B> {
    /// The decoder around one for C1 and one for C2. It checks that their answers are codewords.
    ///
    /// # Errors
    /// If a decoder does not have the code's length.
    pub fn new(code: &SumRankCode, c1: A, c2: B) -> Result<Self, Error> {
        let radii = [c1.radius(), c2.radius()].map(|radius| radius.min(code.length()));
        let distances =
            code.components.each_ref().map(|c| c.distance().unwrap_or(2 * code.length()));
        let judge = Judge::new(code, [&c1, &c2], |first| Reach {
            radius: radii[first].min((3 * radii[1 - first] + 2) / 2),
            distance: distances[first].min(2 * distances[1 - first]),
        })?;
        let (firsts, seconds, pending, results, single) = Default::default();
        Ok(Self { c1, c2, judge, firsts, seconds, pending, results, single })
    }

    pub(crate) fn trusted(mut self) -> Self {
        self.judge.trusted = true;
        self
    }

    #[inline(always)]
    fn correct_group(&mut self, words: &mut [Word], outcomes: &mut Vec<Outcome>) {
        let Self { judge, pending, results, .. } = self;
        let [first_decoder, second_decoder] =
            judge.in_turn::<&mut dyn HammingDecoder>([&mut self.c1, &mut self.c2]);
        let start = outcomes.len();
        outcomes.resize(start + words.len(), Err(DecodeError::BeyondRadius));

        let firsts = judge.copy_parts(words, Turn::First, &mut self.firsts);
        first_decoder.correct_batch(firsts, results);
        pending.clear();
        pending.extend(
            (0..words.len()).filter(|&at| judge.decoded(Turn::First, results.get(at), &firsts[at])),
        );
        if self.seconds.len() < words.len() {
            self.seconds.resize(words.len(), Vector::zeros(judge.length()));
        }
        for beta in F4::NONZERO {
            if pending.is_empty() {
                break;
            }
            let seconds = &mut self.seconds[..pending.len()];
            for (second, &at) in seconds.iter_mut().zip(&*pending) {
                second.clone_from(judge.part(&words[at], Turn::Second));
                second.add_scaled(beta, judge.part(&words[at], Turn::First));
                second.add_scaled(beta, &firsts[at]);
            }
            second_decoder.correct_batch(seconds, results);
            // Erratum 1: the first candidate that decodes is often wrong, so its weight decides.
            for (slot, (second, &at)) in seconds.iter().zip(&*pending).enumerate() {
                if judge.decoded(Turn::Second, results.get(slot), second)
                    && judge.accept(&mut words[at], &firsts[at], second)
                {
                    outcomes[start + at] = Ok(());
                }
            }
            pending.retain(|&at| outcomes[start + at].is_err());
        }
    }

    fn dispatch_group(&mut self, words: &mut [Word], outcomes: &mut Vec<Outcome>) {
        f4::dispatch!(self.judge.backend(), _ => self.correct_group(words, outcomes));
    }
}

impl<A: HammingDecoder, B: HammingDecoder> SumRankDecoder for Reduction<A, B> {
    fn length(&self) -> usize {
        self.judge.length()
    }

    fn radius(&self) -> usize {
        self.judge.reach.radius
    }

    fn correct(&mut self, word: &mut Word) -> Outcome {
        WrongLength::check(self.length(), word.len())?;
        let mut single = std::mem::take(&mut self.single);
        single.clear();
        self.dispatch_group(slice::from_mut(word), &mut single);
        self.single = single;
        self.single[0]
    }

    fn correct_batch(&mut self, words: &mut [Word], outcomes: &mut Vec<Outcome>) {
        in_groups(self, words, outcomes, Self::dispatch_group);
    }
}
