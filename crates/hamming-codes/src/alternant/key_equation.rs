//! The key equation Λ·S ≡ Ω (mod xʳ), by Berlekamp and Massey's algorithm with erasures
//! (Blahut, Algebraic Codes for Data Transmission, §7.5).

mod scalar;
mod shuffle;

use f4::{Element, Field};

pub(super) use scalar::ScalarSolver;
pub(super) use shuffle::ShuffleSolver;

/// σ and ω, the reversals of Λ and Ω, the constant first. The roots of σ are the damaged locators
/// themselves, so 0 can be one, and ω(X)/σ′(X) is the damage there times its multiplier.
///
/// They have the same number of coefficients: ω ends in a zero.
pub(super) struct Solution {
    pub(super) locator: Vec<Element>,
    pub(super) evaluator: Vec<Element>,
}

impl Solution {
    pub(super) fn new(syndromes: usize) -> Self {
        Self {
            locator: Vec::with_capacity(syndromes + 1),
            evaluator: Vec::with_capacity(syndromes + 1),
        }
    }

    /// The number of roots that σ must have.
    #[inline(always)]
    pub(super) fn degree(&self) -> usize {
        self.locator.len() - 1
    }

    /// Takes the coefficients of Λ and Ω, by their index.
    #[inline(always)]
    fn set(
        &mut self,
        degree: usize,
        lambda: impl Fn(usize) -> Element,
        omega: impl Fn(usize) -> Element,
    ) {
        self.locator.clear();
        self.evaluator.clear();
        for index in (0..degree).rev() {
            self.locator.push(lambda(index + 1));
            self.evaluator.push(omega(index));
        }
        self.locator.push(Element::ONE);
        self.evaluator.push(Element::ZERO);
    }
}

/// What a solver found.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    /// Every syndrome is zero.
    Clean,
    Solved,
    /// The errors and erasures that would explain the syndromes have 2e + s > r.
    Hopeless,
}

/// The scalars of the algorithm, once the erasures are in Λ.
struct Register {
    erasures: usize,
    /// L, the length of the shift register.
    length: usize,
    /// The logarithm of the inverse of the discrepancy at the last change of length.
    inverse_log: u32,
}

impl Register {
    #[inline(always)]
    fn new(erasures: usize) -> Self {
        Self { erasures, length: erasures, inverse_log: 0 }
    }

    /// The factor of the correction, and whether the register grows. It has no branch, since
    /// neither outcome can be predicted.
    #[inline(always)]
    fn step(&mut self, field: &Field, step: usize, discrepancy: Element) -> (Element, bool) {
        use std::hint::select_unpredictable as select;
        let log = field.raw_log(discrepancy);
        let factor = field.raw_exp(log + self.inverse_log);
        let grows = (discrepancy != Element::ZERO) & (2 * self.length <= step + self.erasures);
        self.length =
            select(grows, (step + 1 + self.erasures).wrapping_sub(self.length), self.length);
        self.inverse_log =
            select(grows, (field.order() as u32).wrapping_sub(log), self.inverse_log);
        (factor, grows)
    }
}
