//! What the decoders share: which component goes first, and when a candidate is accepted.

use f4::{Backend, Support, Vector};
use hamming_codes::{AdditiveCode, DecodeError, HammingDecoder, Outcome, WrongLength};

use crate::block::sum_of_ranks;
use crate::{SumRankCode, Word};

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
pub(super) struct Judge {
    code: SumRankCode,
    c2_is_first: bool,
    pub(super) reach: Reach,
    /// Whether the Hamming decoders are ours, whose answers need no check.
    pub(super) trusted: bool,
}

impl Judge {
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
    pub(super) fn decoded(&self, turn: Turn, outcome: Option<&Outcome>, answer: &Vector) -> bool {
        matches!(outcome, Some(Ok(())))
            && (self.trusted || self.code.components[self.index(turn)].contains(answer))
    }

    /// The sum-rank distance from the word to the candidate.
    #[inline(always)]
    pub(super) fn distance(&self, word: &Word, first: &Vector, second: &Vector) -> usize {
        let (first, second) = (first.limbs(), second.limbs());
        let (y1, y2) =
            (self.part(word, Turn::First).limbs(), self.part(word, Turn::Second).limbs());
        if let ([c1], [c2], [y1], [y2]) = (first, second, y1, y2) {
            return sum_of_ranks(*y1 ^ *c1, *y2 ^ *c2);
        }
        let mut distance = 0;
        for ((&c1, &c2), (&y1, &y2)) in first.iter().zip(second).zip(y1.iter().zip(y2)) {
            distance += sum_of_ranks(y1 ^ c1, y2 ^ c2);
        }
        distance
    }

    /// Replaces the word by the candidate, if that is within the radius.
    #[inline(always)]
    pub(super) fn accept(&self, word: &mut Word, first: &Vector, second: &Vector) -> bool {
        let within = self.distance(word, first, second) <= self.reach.radius;
        if within {
            self.replace(word, first, second);
        }
        within
    }

    /// Accepts each word's candidate if both its parts were decoded, and appends the outcomes.
    #[inline(always)]
    pub(super) fn accept_each(
        &self,
        words: &mut [Word],
        [firsts, seconds]: [&[Vector]; 2],
        results: [&[Outcome]; 2],
        outcomes: &mut Vec<Outcome>,
    ) {
        let start = outcomes.len();
        // A faulty decoder may give too few results, and the words past them then fail.
        outcomes.resize(start + words.len(), Err(DecodeError::BeyondRadius));
        let parts = firsts.iter().zip(results[0]).zip(seconds.iter().zip(results[1]));
        for ((word, outcome), ((first, first_result), (second, second_result))) in
            words.iter_mut().zip(&mut outcomes[start..]).zip(parts)
        {
            if self.decoded(Turn::First, Some(first_result), first)
                && self.decoded(Turn::Second, Some(second_result), second)
                && self.accept(word, first, second)
            {
                *outcome = Ok(());
            }
        }
    }

    /// Marks where each word's first part differs from what it was decoded to.
    #[inline(always)]
    pub(super) fn mark_errors(&self, words: &[Word], firsts: &[Vector], marks: &mut [Support]) {
        for ((word, first), marked) in words.iter().zip(firsts).zip(marks) {
            mark_differences(self.part(word, Turn::First), first, marked);
        }
    }

    #[inline(always)]
    pub(super) fn replace(&self, word: &mut Word, first: &Vector, second: &Vector) {
        word.parts[self.index(Turn::First)].clone_from(first);
        word.parts[self.index(Turn::Second)].clone_from(second);
    }

    /// Copies one part of each word to the front of `copies`, which grows as needed.
    #[inline(always)]
    pub(super) fn copy_parts<'a>(
        &self,
        words: &[Word],
        turn: Turn,
        copies: &'a mut Vec<Vector>,
    ) -> &'a mut [Vector] {
        if copies.len() < words.len() {
            copies.resize(words.len(), Vector::zeros(self.length()));
        }
        for (copy, word) in copies.iter_mut().zip(words) {
            copy.clone_from(self.part(word, turn));
        }
        &mut copies[..words.len()]
    }
}

/// Marks nothing if a faulty decoder has changed the length.
#[inline(always)]
pub(super) fn mark_differences(received: &Vector, decoded: &Vector, marked: &mut Support) {
    match (marked.words_mut(), received.limbs(), decoded.limbs()) {
        _ if received.len() != decoded.len() => marked.clear(),
        ([mark], [y], [c]) => *mark = (*y ^ *c).support(),
        (marks, received, decoded) => {
            for ((mark, &y), &c) in marks.iter_mut().zip(received).zip(decoded) {
                *mark = (y ^ c).support();
            }
        }
    }
}
