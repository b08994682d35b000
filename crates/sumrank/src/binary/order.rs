//! What the decoders share: which component goes first, and when a candidate is accepted.

use f4::limbs::{Limb, copy_limbs};
use f4::{Backend, Support, Vector};
use hamming_codes::internal::Batch;
use hamming_codes::{AdditiveCode, HammingDecoder, Outcome, WrongLength};

use crate::binary::weight_formula::sum_of_ranks;
use crate::binary::{SumRankCode, Word};

/// A component's turn in decoding. Exchanging the components is an isometry, so either may be first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Turn {
    First,
    Second,
}

/// What a decoder would reach with one component first. The greater is the better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Reach {
    pub(super) radius: usize,
    /// min(d_first, 2·d_second).
    pub(super) distance: usize,
}

#[derive(Clone, Debug)]
pub(super) struct DecodingOrder {
    code: SumRankCode,
    c2_is_first: bool,
    pub(super) reach: Reach,
    /// Whether the Hamming decoders are ours, whose answers need no check.
    pub(super) trusted: bool,
}

impl DecodingOrder {
    /// `reach` is given the index of the component that would be first, 0 or 1.
    pub(super) fn new(
        code: &SumRankCode,
        decoders: [&dyn HammingDecoder; 2],
        reach: impl Fn(usize) -> Reach,
    ) -> Result<Self, WrongLength> {
        decoders
            .iter()
            .try_for_each(|decoder| WrongLength::check(code.length(), decoder.length()))?;
        let [c1_first, c2_first] = [0, 1].map(reach).map(|reach| Reach {
            radius: reach.radius.min(code.radius()),
            distance: reach.distance.min(code.distance()),
        });
        Ok(Self {
            code: code.clone(),
            c2_is_first: c2_first > c1_first,
            reach: c1_first.max(c2_first),
            trusted: false,
        })
    }

    #[inline]
    pub(super) fn length(&self) -> usize {
        self.code.length()
    }

    #[inline]
    pub(super) fn backend(&self) -> Backend {
        self.code.backend()
    }

    /// Puts what belongs to C1 and C2 in the order of their turns, or back again.
    #[inline(always)]
    pub(super) fn in_turn<T>(&self, [c1, c2]: [T; 2]) -> [T; 2] {
        if self.c2_is_first { [c2, c1] } else { [c1, c2] }
    }

    #[inline(always)]
    fn index(&self, turn: Turn) -> usize {
        usize::from(self.c2_is_first != (turn == Turn::Second))
    }

    #[inline(always)]
    pub(super) fn part<'a>(&self, word: &'a Word, turn: Turn) -> &'a Vector {
        &word.parts[self.index(turn)]
    }

    /// Whether a Hamming decoder reported a success, and has really left a codeword.
    #[inline(always)]
    pub(super) fn decoded(&self, turn: Turn, outcome: Outcome, answer: &Vector) -> bool {
        outcome.is_ok() && (self.trusted || self.code.components[self.index(turn)].contains(answer))
    }

    /// Does for each word of a batch what [`Self::decoded`] does.
    #[inline(always)]
    pub(super) fn check_batch(&self, turn: Turn, batch: &mut Batch) {
        if self.trusted {
            return;
        }
        for index in 0..batch.count() {
            if batch.decoded[index] {
                batch.lend_one(index, |answer, _| self.decoded(turn, Ok(()), answer));
            }
        }
    }

    /// The sum-rank distance from the word to the candidate.
    #[inline(always)]
    pub(super) fn distance(&self, word: &Word, first: &Vector, second: &Vector) -> usize {
        let received = self.in_turn([word.a1().limbs(), word.a2().limbs()]);
        distance(received, [first.limbs(), second.limbs()])
    }

    /// Replaces the word by the candidate, if that is within the radius, and returns how far it was.
    #[inline(always)]
    pub(super) fn accept(&self, word: &mut Word, first: &Vector, second: &Vector) -> Option<usize> {
        self.accept_limbs(word, [first.limbs(), second.limbs()])
    }

    /// The same for a candidate from a batch.
    #[inline(always)]
    pub(super) fn accept_limbs(
        &self,
        word: &mut Word,
        [first, second]: [&[Limb]; 2],
    ) -> Option<usize> {
        let [a1, a2] = &mut word.parts;
        let (y1, y2) = (&mut a1.limbs_mut()[..first.len()], &mut a2.limbs_mut()[..first.len()]);
        let [c1, c2] = self.in_turn([first, second]);
        let weight = distance([y1, y2], [c1, c2]);
        let within = weight <= self.reach.radius;
        if within {
            copy_limbs(y1, c1);
            copy_limbs(y2, c2);
        }
        within.then_some(weight)
    }

    #[inline(always)]
    pub(super) fn replace(&self, word: &mut Word, first: &Vector, second: &Vector) {
        word.parts[self.index(Turn::First)].clone_from(first);
        word.parts[self.index(Turn::Second)].clone_from(second);
    }

    /// Copies the words' parts into a batch for each turn. Returns false at a wrong length.
    #[inline(always)]
    pub(super) fn load(&self, words: &[Word], batches: [&mut Batch; 2]) -> bool {
        let ([c1, c2], length) = (self.in_turn(batches), self.length());
        c1.reset(words.len());
        c2.reset(words.len());
        let width = c1.width();
        let parts = c1.limbs.chunks_exact_mut(width).zip(c2.limbs.chunks_exact_mut(width));
        for ((a1, a2), word) in parts.zip(words) {
            if word.len() != length {
                return false;
            }
            copy_limbs(a1, word.a1().limbs());
            copy_limbs(a2, word.a2().limbs());
        }
        true
    }
}

/// The parts may come in either order, the same in both.
#[inline(always)]
fn distance([y1, y2]: [&[Limb]; 2], [c1, c2]: [&[Limb]; 2]) -> usize {
    let mut distance = 0;
    for ((&c1, &c2), (&y1, &y2)) in c1.iter().zip(c2).zip(y1.iter().zip(y2)) {
        distance += sum_of_ranks(y1 ^ c1, y2 ^ c2);
    }
    distance
}

/// Marks nothing if a faulty decoder has changed the length.
#[inline(always)]
pub(super) fn mark_differences(received: &Vector, decoded: &Vector, marked: &mut Support) {
    if received.len() != decoded.len() {
        return marked.clear();
    }
    for ((mark, &y), &c) in marked.words_mut().iter_mut().zip(received.limbs()).zip(decoded.limbs())
    {
        *mark = (y ^ c).support();
    }
}
