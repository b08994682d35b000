//! The key equation Λ·S ≡ Ω (mod xʳ), by Berlekamp and Massey's algorithm with erasures
//! (Blahut, Algebraic Codes for Data Transmission, §7.5).
//!
//! With s erasures, start from Λ = B = ∏(1 − Xᵢx) over them, L = s and b = 1. Step k, from s to
//! r − 1, takes the discrepancy Δ = [xᵏ] Λ·S, and sets B ← x·B and Λ ← Λ − (Δ/b)·B. If Δ ≠ 0 and
//! 2L ≤ k + s, the register grows: B ← the old Λ, b ← Δ and L ← k + 1 + s − L.

mod recursive;
mod scalar;
mod shuffle;

use dyn_clone::DynClone;
use gf2m::Element;
use gf2m::kernels::{CHUNK, Logs, Split};

use super::method::Method;

pub(super) const METHODS: [&Method<dyn KeySolver>; 3] =
    [&shuffle::METHOD, &scalar::METHOD, &recursive::METHOD];

pub(crate) trait KeySolver: DynClone + Send + Sync {
    /// `erased` has the locators of the erasures, which are no more than the syndromes. The lanes of
    /// `syndromes` from place r on are zero.
    fn solve(&mut self, syndromes: &Split, erased: &[Element], solution: &mut Solution) -> Verdict;
}

dyn_clone::clone_trait_object!(KeySolver);

/// The locator Λ(x) = ∏(1 − Xᵢx) over the L damaged positions, and the evaluator Ω = Λ·S mod xʳ.
#[derive(Clone)]
pub(crate) struct Solution {
    /// The coefficients of Ω from place 0, and those of Λ from place `locator_start`.
    terms: Vec<Element>,
    locator_start: usize,
    /// L, the number of damaged positions.
    length: usize,
}

impl Solution {
    pub(super) fn new(syndromes: usize) -> Self {
        let terms = vec![Element::ZERO; (2 * syndromes + 1).next_multiple_of(CHUNK)];
        Self { terms, locator_start: syndromes, length: 0 }
    }

    /// The L + 1 coefficients of Λ. The first is 1, and the last is 0 if locator 0 is damaged.
    #[inline(always)]
    pub(crate) fn locator(&self) -> &[Element] {
        &self.terms[self.locator_start..][..=self.length]
    }

    /// The L coefficients of Ω.
    #[inline(always)]
    pub(crate) fn evaluator(&self) -> &[Element] {
        &self.terms[..self.length]
    }
}

/// What a solver found.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Verdict {
    /// Every syndrome is zero.
    Clean,
    Solved,
    /// The errors and erasures that would explain the syndromes have 2e + s > r.
    BeyondRadius,
}

/// The scalars of the algorithm, once the erasures are in Λ.
struct Register {
    /// s, the number of erasures.
    erasures: usize,
    /// L, the length of the shift register.
    length: usize,
    /// log(1/b), where b was the discrepancy at the last change of length.
    inverse_log: u32,
}

impl Register {
    #[inline(always)]
    fn new(erasures: usize) -> Self {
        Self { erasures, length: erasures, inverse_log: 0 }
    }

    /// For Δ ≠ 0: log(Δ/b), and whether the register grows.
    #[inline(always)]
    fn step(&mut self, logs: Logs, step: usize, discrepancy: Element) -> (u32, bool) {
        let log = logs.log(discrepancy);
        let factor_log = logs.reduced(log + self.inverse_log);
        let grows = 2 * self.length <= step + self.erasures;
        if grows {
            self.length = step + 1 + self.erasures - self.length;
            self.inverse_log = logs.order() - log;
        }
        (factor_log, grows)
    }
}
