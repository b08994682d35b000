//! Two-step decoding with hints, at the cost of one more call of the second decoder.
//!
//! Let a unhinted blocks have e1 ≠ 0 and b have only e2 ≠ 0. Of the blocks with a hint of cost 1,
//! let p have no further error and q have one. Let f be lost. Trusting the p + q blocks needs
//! 2b + 2q + a + f < d2, and erasing them needs 2b + a + f + p + q < d2. The left sides add up to
//! at most 2w + ρ < 2·d2, so one try succeeds.

use f4::{F4, Support, Vector};
use hamming_codes::ErasureDecoder;

use crate::binary::order::{DecodingOrder, Turn, mark_differences};
use crate::binary::{Block, Hint, Hints, Word};

#[derive(Debug)]
pub(super) struct Hinted {
    first: Vector,
    second: Vector,
    erased: Support,
}

impl Hinted {
    pub(super) fn new(length: usize) -> Self {
        Self {
            first: Vector::zeros(length),
            second: Vector::zeros(length),
            erased: Support::empty(length),
        }
    }

    pub(super) fn correct(
        &mut self,
        order: &DecodingOrder,
        [first_decoder, second_decoder]: [&mut dyn ErasureDecoder; 2],
        word: &mut Word,
        hints: &Hints,
    ) -> bool {
        let (y1, y2) = (order.part(word, Turn::First), order.part(word, Turn::Second));
        self.erased.clear();
        hints.iter().for_each(|(block, _)| self.erased.insert(block));
        self.first.clone_from(y1);
        let result = first_decoder.correct_with_erasures(&mut self.first, &self.erased);
        if !order.decoded(Turn::First, result, &self.first) {
            return false;
        }
        for trusting in [true, false] {
            self.second.clone_from(y2);
            mark_differences(y1, &self.first, &mut self.erased);
            for (block, hint) in hints.iter() {
                let e1 = y1.get(block) + self.first.get(block);
                match if trusting { implied_second(order, hint, e1) } else { None } {
                    Some(e2) => {
                        self.second.set(block, y2.get(block) + e2);
                        self.erased.remove(block);
                    }
                    None => self.erased.insert(block),
                }
            }
            let result = second_decoder.correct_with_erasures(&mut self.second, &self.erased);
            if order.decoded(Turn::Second, result, &self.second)
                && 2 * self.unexplained(order, word, hints) + hints.cost() < order.reach.distance
            {
                order.replace(word, &self.first, &self.second);
                return true;
            }
        }
        false
    }

    /// The weight of the candidate's error, less what the hints account for.
    fn unexplained(&self, order: &DecodingOrder, word: &Word, hints: &Hints) -> usize {
        let explained = |(block, hint): (usize, Hint)| {
            let [a1, a2] = order.in_turn([self.first.get(block), self.second.get(block)]);
            let error = word.get(block) + Block::from_coefficients(a1, a2);
            error.rank() - hint.unexplained(error)
        };
        order.distance(word, &self.first, &self.second) - hints.iter().map(explained).sum::<usize>()
    }
}

/// Exactly one of the four terms that a hint of cost 1 allows has this first coefficient.
fn implied_second(order: &DecodingOrder, hint: Hint, first: F4) -> Option<F4> {
    let terms = hint.terms()?.map(|term| order.in_turn(term.coefficients().into()));
    terms.into_iter().find(|term| term[0] == first).map(|term| term[1])
}
