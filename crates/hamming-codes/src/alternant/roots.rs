//! The roots of σ among the nonzero locators, with what Forney's formula needs at each.

mod powers;

use std::sync::Arc;

use f4::bulk::{SLICE, Simd, Slice, Transform, any, ones};
use f4::{Element, Field};

use super::Alternant;
use super::key_equation::Solution;
pub(super) use powers::{Powers, PowersScratch, orbit_count};

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Root {
    pub(super) position: usize,
    /// ω(X).
    pub(super) evaluator: Element,
    /// The odd terms of σ at X, which are X·σ′(X).
    pub(super) odd_part: Element,
}

/// Evaluates σ and ω at one locator after another, on logarithms.
pub(super) struct Evaluator {
    field: &'static Field,
    /// For each even power, the raw logarithms of σ's coefficients there and at the next, then ω's.
    logs: Vec<[u32; 4]>,
    /// Room for a transform to work in.
    coefficients: Vec<Element>,
}

impl Evaluator {
    pub(super) fn new(checks: &Alternant) -> Self {
        let room = checks.syndromes + 1;
        Self {
            field: checks.field,
            logs: Vec::with_capacity(room),
            coefficients: Vec::with_capacity(room),
        }
    }

    #[inline(always)]
    fn load(&mut self, solution: &Solution) {
        let log = |terms: &[Element], index: usize| {
            self.field.raw_log(terms.get(index).copied().unwrap_or_default())
        };
        let pairs = solution.locator.chunks(2).zip(solution.evaluator.chunks(2));
        self.logs.clear();
        self.logs
            .extend(pairs.map(|(sigma, omega)| {
                [log(sigma, 0), log(sigma, 1), log(omega, 0), log(omega, 1)]
            }));
    }

    /// For the columns of `logs` that are named, the sum of their terms as a polynomial in X².
    #[inline(always)]
    fn sums<const COUNT: usize>(
        &self,
        locator: Element,
        columns: [usize; COUNT],
    ) -> [Element; COUNT] {
        let order = self.field.order() as u32;
        let reduced = |log: u32| log.min(log.wrapping_sub(order));
        let (step, mut power) = (reduced(2 * self.field.raw_log(locator)), 0);
        let mut sums = [Element::ZERO; COUNT];
        for logs in &self.logs {
            for (sum, column) in sums.iter_mut().zip(columns) {
                *sum += self.field.raw_exp(logs[column] + power);
            }
            power = reduced(power + step);
        }
        sums
    }

    #[inline(always)]
    fn root(&self, position: usize, locator: Element) -> Root {
        let [derivative, even, odd] = self.sums(locator, [1, 2, 3]);
        Root {
            position,
            evaluator: even + self.field.mul(locator, odd),
            odd_part: self.field.mul(locator, derivative),
        }
    }

    /// Chien's search: tries every locator.
    #[inline(always)]
    pub(super) fn search(
        &mut self,
        locators: &[Element],
        solution: &Solution,
        roots: &mut Vec<Root>,
    ) {
        self.load(solution);
        for (position, &locator) in
            locators.iter().enumerate().filter(|&(_, &x)| x != Element::ZERO)
        {
            let [even, odd] = self.sums(locator, [0, 1]);
            if even == self.field.mul(locator, odd) {
                roots.push(self.root(position, locator));
            }
        }
    }
}

/// Finds the roots by evaluating σ at every point with an additive FFT.
pub(super) struct TransformSearch<S: Simd> {
    transform: Arc<Transform<S>>,
    /// The position of each point that is a nonzero locator.
    positions: Vec<Option<u32>>,
}

impl<S: Simd> TransformSearch<S> {
    pub(super) fn new(transform: Arc<Transform<S>>, checks: &Alternant) -> Self {
        let mut positions = vec![None; checks.transform_points()];
        for (position, locator) in (0..).zip(&checks.locators) {
            positions[locator.bits() as usize] = Some(position);
        }
        positions[0] = None;
        Self { transform, positions }
    }

    pub(super) fn scratch(&self) -> Vec<Slice<S>> {
        self.transform.zeros()
    }

    #[inline(always)]
    pub(super) fn search(
        &self,
        solution: &Solution,
        evaluator: &mut Evaluator,
        values: &mut [Slice<S>],
        roots: &mut Vec<Root>,
    ) {
        evaluator.coefficients.clone_from(&solution.locator);
        self.transform.evaluate(&mut evaluator.coefficients, values);
        evaluator.load(solution);
        let field = self.transform.field();
        for (index, value) in values.chunks_exact(field.degree()).enumerate() {
            let nonzero = any(field.simd(), value);
            for part in 0..SLICE / 64 {
                for point in ones(!nonzero[part]).map(|lane| index * SLICE + part * 64 + lane) {
                    if let Some(position) = self.positions[point] {
                        roots.push(
                            evaluator.root(position as usize, Element::from_bits(point as u32)),
                        );
                    }
                }
            }
        }
    }
}
