//! The roots of Λ among the inverses of the locators, with what Forney's formula needs at each.

mod powers;

use std::sync::Arc;

use f4::bulk::{SLICE, Simd, Slice, Transform, any, ones};
use f4::{Element, Field};

use super::Alternant;
use super::key_equation::Solution;
pub(super) use powers::{Powers, PowersScratch};

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Root {
    pub(super) position: u32,
    /// x·Ω(x).
    pub(super) evaluator: Element,
    /// The odd terms of Λ(x).
    pub(super) odd_part: Element,
}

/// Evaluates Λ and Ω at one point after another, on logarithms.
pub(super) struct Evaluator {
    field: &'static Field,
    /// For each even power, the logarithms of Λ's coefficients there and at the next, then Ω's.
    terms: Vec<[u32; 4]>,
    /// Room for a transform to work in.
    coefficients: Vec<Element>,
}

impl Evaluator {
    pub(super) fn new(checks: &Alternant) -> Self {
        let room = checks.syndromes + 1;
        Self {
            field: checks.field,
            terms: Vec::with_capacity(room),
            coefficients: Vec::with_capacity(room),
        }
    }

    #[inline(always)]
    fn load(&mut self, solution: &Solution) {
        let (locator, evaluator) = (solution.locator(), solution.evaluator());
        let log = |terms: &[Element], index: usize| {
            self.field.logs().log(terms.get(index).copied().unwrap_or_default())
        };
        let terms = |even: usize| {
            [
                log(locator, even),
                log(locator, even + 1),
                log(evaluator, even),
                log(evaluator, even + 1),
            ]
        };
        self.terms.clear();
        self.terms.extend((0..locator.len()).step_by(2).map(terms));
    }

    /// For the columns of `terms` that are named, their sums as polynomials in x².
    #[inline(always)]
    fn sums<const COUNT: usize>(&self, x: Element, columns: [usize; COUNT]) -> [Element; COUNT] {
        let logs = self.field.logs();
        let (step, mut power) = (logs.reduced(2 * logs.log(x)), 0);
        let mut sums = [Element::ZERO; COUNT];
        for terms in &self.terms {
            for (sum, column) in sums.iter_mut().zip(columns) {
                *sum += logs.exp(terms[column] + power);
            }
            power = logs.reduced(power + step);
        }
        sums
    }

    #[inline(always)]
    fn root(&self, position: u32, x: Element) -> Root {
        let [derivative, even, odd] = self.sums(x, [1, 2, 3]);
        let evaluator = self.field.mul(x, even + self.field.mul(x, odd));
        Root { position, evaluator, odd_part: self.field.mul(x, derivative) }
    }

    /// Chien's search: tries every locator.
    #[inline(never)]
    pub(super) fn search(
        &mut self,
        checks: &Alternant,
        solution: &Solution,
        roots: &mut Vec<Root>,
    ) {
        self.load(solution);
        for (position, x) in checks.inverse_locators() {
            let [even, odd] = self.sums(x, [0, 1]);
            if even == self.field.mul(x, odd) {
                roots.push(self.root(position as u32, x));
            }
        }
    }
}

/// Finds the roots with an additive FFT. It evaluates the reversal of Λ, whose roots are the
/// locators themselves, since those of a Goppa code fill less of the field than their inverses.
pub(super) struct TransformSearch<S: Simd> {
    transform: Arc<Transform<S>>,
    /// The position of each point that is a locator.
    positions: Vec<Option<u32>>,
}

impl<S: Simd> TransformSearch<S> {
    pub(super) fn new(transform: Arc<Transform<S>>, checks: &Alternant) -> Self {
        let mut positions = vec![None; checks.transform_points()];
        for (position, locator) in (0..).zip(&checks.locators) {
            positions[locator.bits() as usize] = Some(position);
        }
        Self { transform, positions }
    }

    pub(super) fn scratch(&self) -> Vec<Slice<S>> {
        self.transform.zeros()
    }

    #[inline(never)]
    pub(super) fn search(
        &self,
        solution: &Solution,
        evaluator: &mut Evaluator,
        values: &mut [Slice<S>],
        roots: &mut Vec<Root>,
    ) {
        evaluator.coefficients.clear();
        evaluator.coefficients.extend(solution.locator().iter().rev());
        self.transform.evaluate(&mut evaluator.coefficients, values);
        evaluator.load(solution);
        let field = self.transform.field();
        for (index, value) in values.chunks_exact(field.degree()).enumerate() {
            let nonzero = any(field.simd(), value);
            for part in 0..SLICE / 64 {
                for point in ones(!nonzero[part]).map(|lane| index * SLICE + part * 64 + lane) {
                    let inverse =
                        evaluator.field.div(Element::ONE, Element::from_bits(point as u32));
                    if let (Some(position), Some(x)) = (self.positions[point], inverse) {
                        roots.push(evaluator.root(position, x));
                    }
                }
            }
        }
    }
}
