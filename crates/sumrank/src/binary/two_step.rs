//! Two-step decoding (Wu, Chen, Zhang and Liu, arXiv:2511.19812).

mod hinted;

use f4::limbs::Limb;
use f4::{Support, Vector};
use hamming_codes::internal::Batch;
use hamming_codes::{DecodeError, Decoder, ErasureDecoder, Outcome, WrongLength};

use super::decoder::{Steps, Success, SumRankDecoder, methods_from_steps, outcome, success};
use super::order::{DecodingOrder, Reach, Turn, mark_differences};
use crate::binary::{Hints, SumRankCode, Word};
use crate::code::Correction;
use crate::error::Error;
use hinted::Hinted;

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
    order: DecodingOrder,
    first: Vector,
    second: Vector,
    erased: Support,
    firsts: Batch,
    seconds: Batch,
    /// The first parts of a batch as they came.
    received: Vec<Limb>,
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
        let order = DecodingOrder::new(code, [&c1, &c2], |first| Reach {
            radius: radii[first].min(distances[1 - first].saturating_sub(1)),
            distance: distances[first].min(distances[1 - first].saturating_mul(2)),
        })?;
        let length = code.length();
        Ok(Self {
            c1,
            c2,
            order,
            first: Vector::zeros(length),
            second: Vector::zeros(length),
            erased: Support::empty(length),
            firsts: Batch::new(length),
            seconds: Batch::new(length),
            received: Vec::new(),
            hinted: Hinted::new(length),
        })
    }

    /// The number d such that it corrects weight w with hints of cost ρ whenever 2w + ρ < d. With
    /// full decoders it is the code's distance.
    pub fn hint_distance(&self) -> usize {
        self.order.reach.distance
    }

    pub(crate) fn trusted(mut self) -> Self {
        self.order.trusted = true;
        self
    }
}

impl<A: ErasureDecoder, B: ErasureDecoder> Steps for TwoStep<A, B> {
    #[inline(always)]
    fn order(&self) -> &DecodingOrder {
        &self.order
    }

    #[inline(always)]
    fn correct_one(&mut self, word: &mut Word) -> Option<usize> {
        let order = &self.order;
        let [first_decoder, second_decoder] =
            order.in_turn::<&mut dyn ErasureDecoder>([&mut self.c1, &mut self.c2]);
        let (first, second, erased) = (&mut self.first, &mut self.second, &mut self.erased);

        first.clone_from(order.part(word, Turn::First));
        if !order.decoded(Turn::First, first_decoder.correct(first), first) {
            return None;
        }
        mark_differences(order.part(word, Turn::First), first, erased);
        second.clone_from(order.part(word, Turn::Second));
        let result = second_decoder.correct_with_erasures(second, erased);
        if order.decoded(Turn::Second, result, second) {
            order.accept(word, first, second)
        } else {
            None
        }
    }

    #[inline(always)]
    fn correct_group<S: Success>(
        &mut self,
        words: &mut [Word],
        outcomes: &mut [Result<S, DecodeError>],
    ) -> bool {
        let Self { order, firsts, seconds, received, .. } = self;
        let [first_decoder, second_decoder] =
            order.in_turn::<&mut dyn ErasureDecoder>([&mut self.c1, &mut self.c2]);
        if !order.load(words, [firsts, seconds]) {
            return false;
        }
        received.clone_from(&firsts.limbs);
        first_decoder.correct_packed(firsts);
        order.check_batch(Turn::First, firsts);
        seconds.marks.extend(received.iter().zip(&firsts.limbs).map(|(&y, &c)| (y ^ c).support()));
        second_decoder.correct_packed_with_erasures(seconds);
        order.check_batch(Turn::Second, seconds);
        let width = firsts.width();
        let candidates = firsts.limbs.chunks_exact(width).zip(seconds.limbs.chunks_exact(width));
        let decoded = firsts.decoded.iter().zip(&seconds.decoded).map(|(a, b)| a & b);
        for ((word, outcome), ((first, second), decoded)) in
            words.iter_mut().zip(outcomes).zip(candidates.zip(decoded))
        {
            *outcome =
                success(if decoded { order.accept_limbs(word, [first, second]) } else { None });
        }
        true
    }
}

impl<A: ErasureDecoder, B: ErasureDecoder> SumRankDecoder for TwoStep<A, B> {
    methods_from_steps!();

    fn reached_distance(&self) -> usize {
        self.hint_distance().min(2 * self.radius() + 2)
    }

    fn correct_with_hints(&mut self, word: &mut Word, hints: &Hints) -> Outcome {
        if hints.is_empty() {
            return self.correct(word);
        }
        WrongLength::check(self.length(), word.len())?;
        WrongLength::check(self.length(), self.length().max(hints.least_length()))?;
        let decoders = self.order.in_turn::<&mut dyn ErasureDecoder>([&mut self.c1, &mut self.c2]);
        outcome(self.hinted.correct(&self.order, decoders, word, hints))
    }
}
