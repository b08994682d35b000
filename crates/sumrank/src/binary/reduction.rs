//! The reduction to errors-only Hamming decoders (Chen, Qi and Cheng, Theorem 4.1).

use f4::{F4, Vector};
use hamming_codes::internal::Batch;
use hamming_codes::{AdditiveCode, DecodeError, Decoder, HammingDecoder, Outcome};

use super::decoder::{Steps, Success, SumRankDecoder, methods_from_steps, success};
use super::order::{DecodingOrder, Reach, Turn};
use crate::binary::{SumRankCode, Word};
use crate::code::Correction;
use crate::error::Error;

/// Decodes one component, which gives e1, then y2 + β·e1 in the other for β = 1, ω and ω².
///
/// Each block of rank 1 cancels for exactly one β, so one of the three words has at most ⌊2t/3⌋
/// errors. The radius is min(t, t_first, ⌊(3·t_second + 2)/2⌋), and the component that gives the
/// larger goes first. Neither component need be linear.
#[derive(Debug)]
pub struct Reduction<A = Decoder, B = Decoder> {
    c1: A,
    c2: B,
    order: DecodingOrder,
    first: Vector,
    second: Vector,
    firsts: Batch,
    seconds: Batch,
    /// The words of the group that still wait for a second part.
    pending: Vec<usize>,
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
        let order = DecodingOrder::new(code, [&c1, &c2], |first| Reach {
            radius: radii[first].min((3 * radii[1 - first] + 2) / 2),
            distance: distances[first].min(2 * distances[1 - first]),
        })?;
        let (zeros, batch) = (Vector::zeros(code.length()), Batch::new(code.length()));
        Ok(Self {
            c1,
            c2,
            order,
            first: zeros.clone(),
            second: zeros,
            firsts: batch.clone(),
            seconds: batch,
            pending: Vec::new(),
        })
    }

    pub(crate) fn trusted(mut self) -> Self {
        self.order.trusted = true;
        self
    }
}

impl<A: HammingDecoder, B: HammingDecoder> Steps for Reduction<A, B> {
    #[inline(always)]
    fn order(&self) -> &DecodingOrder {
        &self.order
    }

    #[inline(always)]
    fn correct_one(&mut self, word: &mut Word) -> Option<usize> {
        let Self { order, first, second, .. } = self;
        let [first_decoder, second_decoder] =
            order.in_turn::<&mut dyn HammingDecoder>([&mut self.c1, &mut self.c2]);
        first.clone_from(order.part(word, Turn::First));
        if !order.decoded(Turn::First, first_decoder.correct(first), first) {
            return None;
        }
        for beta in F4::NONZERO {
            second.clone_from(order.part(word, Turn::Second));
            second.add_scaled(beta, order.part(word, Turn::First));
            second.add_scaled(beta, first);
            // Erratum 1: the first candidate that decodes is often wrong, so its weight decides.
            if order.decoded(Turn::Second, second_decoder.correct(second), second)
                && let Some(weight) = order.accept(word, first, second)
            {
                return Some(weight);
            }
        }
        None
    }

    #[inline(always)]
    fn correct_group<S: Success>(
        &mut self,
        words: &mut [Word],
        outcomes: &mut [Result<S, DecodeError>],
    ) -> bool {
        let Self { order, firsts, seconds, pending, .. } = self;
        let [first_decoder, second_decoder] =
            order.in_turn::<&mut dyn HammingDecoder>([&mut self.c1, &mut self.c2]);
        if !order.load(words, [firsts, seconds]) {
            return false;
        }
        first_decoder.correct_packed(firsts);
        order.check_batch(Turn::First, firsts);
        outcomes.fill(Err(DecodeError::BeyondRadius));
        pending.clear();
        pending.extend((0..words.len()).filter(|&at| firsts.decoded[at]));
        for beta in F4::NONZERO {
            if pending.is_empty() {
                break;
            }
            seconds.reset(pending.len());
            let width = firsts.width();
            let first_of = |at: usize| &firsts.limbs[at * width..][..width];
            for (second, &at) in seconds.limbs.chunks_exact_mut(width).zip(&*pending) {
                let [y1, y2] = order.in_turn([words[at].a1().limbs(), words[at].a2().limbs()]);
                for (index, (limb, &c1)) in second.iter_mut().zip(first_of(at)).enumerate() {
                    *limb = y2[index] ^ (y1[index] ^ c1).scaled(beta);
                }
            }
            second_decoder.correct_packed(seconds);
            order.check_batch(Turn::Second, seconds);
            let answers = seconds.limbs.chunks_exact(width).zip(&seconds.decoded);
            for ((second, &decoded), &at) in answers.zip(&*pending) {
                if decoded {
                    outcomes[at] =
                        success(order.accept_limbs(&mut words[at], [first_of(at), second]));
                }
            }
            pending.retain(|&at| outcomes[at].is_err());
        }
        true
    }
}

impl<A: HammingDecoder, B: HammingDecoder> SumRankDecoder for Reduction<A, B> {
    methods_from_steps!();
}
