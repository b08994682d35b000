//! Berlekamp–Massey by divide and conquer, with products by the additive FFT.
//!
//! Each step is linear in the row (Λ, B), so k steps multiply it by a 2×2 matrix of polynomials of
//! degree about k/2. That matrix depends only on the k terms of Λ·S and B·S that those steps look at.
//! So take the matrix of the first half, bring the terms of the second half up to date with it, take
//! theirs, and multiply the two.
//!
//! Here B is always already multiplied by x for the coming step.

use std::mem;

use gf2m::kernels::{CHUNK, LongProducts, Split, Term, long_products};
use gf2m::{Element, Field};

use super::{KeySolver, Register, Solution, Verdict};
use crate::decoders::alternant::method::{Cost, Method};

/// The most steps that are taken one by one. They give entries of about 113 terms, which nearly fill
/// a transform of 128.
const DIRECT_STEPS: usize = 224;

pub(super) const METHOD: Method<dyn KeySolver> = Method {
    name: "divide and conquer",
    cost: |problem| {
        // In the unit of the method by shuffles, which is one chunk of one step.
        const PER_STEP: usize = 20;
        const PER_STEP_AND_LEVEL: usize = 6;
        let steps = problem.checks.syndromes;
        let levels = steps.div_ceil(DIRECT_STEPS).next_power_of_two().ilog2() as usize;
        (problem.degree() == 16 && problem.can_shuffle())
            .then_some(Cost::Cycles(steps * (PER_STEP + PER_STEP_AND_LEVEL * levels)))
    },
    build: |problem| {
        let (field, count) = (problem.checks.field, problem.checks.syndromes);
        let kernel = long_products(problem.backend, 2 * count + 2);
        let kernel = kernel.expect("the method has a cost only where it can shuffle");
        Box::new(RecursiveSolver { field, count, kernel, spare: Vec::new() })
    },
};

type Polynomial = Vec<Term>;

/// The M of some steps, after which the row (Λ, B) is (Λ, B)·M. So column 0 makes Λ, and column 1 makes B.
type Matrix = [[Polynomial; 2]; 2];

const ZERO: Term = [0, 0];
const ONE: Term = [1, 0];

fn term(element: Element) -> Term {
    (element.bits() as u16).to_le_bytes()
}

fn element(term: Term) -> Element {
    Element::from_bits(u16::from_le_bytes(term).into())
}

#[derive(Clone)]
struct RecursiveSolver {
    field: &'static Field,
    /// r, the number of syndromes.
    count: usize,
    kernel: Box<dyn LongProducts>,
    /// Polynomials that are done with. Their memory is used again.
    spare: Vec<Polynomial>,
}

impl KeySolver for RecursiveSolver {
    fn solve(&mut self, syndromes: &Split, erased: &[Element], solution: &mut Solution) -> Verdict {
        if syndromes.is_zero() {
            return Verdict::Clean;
        }
        // With Γ for the erasures, the steps start from (Γ, x·Γ). Place k of x·Γ·S is then term k of B·S,
        // and place k + 1 is term k of Λ·S.
        let (count, erasures) = (self.count, erased.len());
        let (mut terms, gamma) = (self.take(), self.erasure_locator(erased));
        terms.extend((0..count).map(|index| term(syndromes.get(index))));
        let [mut x_gamma_s, unused] = self.times(&gamma, [&terms, &[]]);
        x_gamma_s.resize(count, ZERO);
        x_gamma_s.insert(0, ZERO);
        let mut register = Register::new(erasures);
        let [[mut sigma, unused_0], [from_b, unused_1]] = self.steps(
            [&x_gamma_s[erasures + 1..], &x_gamma_s[erasures..count]],
            erasures,
            &mut register,
        );
        // Λ = M₀₀·Γ + M₁₀·x·Γ, which is σ·Γ for σ = M₀₀ + x·M₁₀.
        sigma.resize(sigma.len().max(from_b.len() + 1), ZERO);
        for (sum, &addend) in sigma[1..].iter_mut().zip(&from_b) {
            *sum = term(element(*sum) + element(addend));
        }

        let length = register.length;
        let is_near = 2 * length <= count + erasures;
        if is_near {
            // Λ = σ·Γ, and Ω = σ·(Γ·S) mod x^L.
            let [locator, evaluator] = self.times(&sigma, [&gamma, &x_gamma_s[1..=length]]);
            let padded =
                |terms: &[Term], index: usize| element(terms.get(index).copied().unwrap_or(ZERO));
            solution.length = length;
            (0..length).for_each(|index| solution.terms[index] = padded(&evaluator, index));
            (0..=length).for_each(|index| {
                solution.terms[solution.locator_start + index] = padded(&locator, index)
            });
            self.spare.extend([locator, evaluator]);
        }
        self.spare.extend([terms, gamma, x_gamma_s, unused, sigma, from_b, unused_0, unused_1]);
        if is_near { Verdict::Solved } else { Verdict::BeyondRadius }
    }
}

impl RecursiveSolver {
    fn take(&mut self) -> Polynomial {
        let mut polynomial = self.spare.pop().unwrap_or_default();
        polynomial.clear();
        polynomial
    }

    fn take_pair(&mut self) -> [Polynomial; 2] {
        [self.take(), self.take()]
    }

    fn times(&mut self, factor: &[Term], pair: [&[Term]; 2]) -> [Polynomial; 2] {
        let mut products = self.take_pair();
        self.kernel.multiply(&[factor], &[pair], std::slice::from_mut(&mut products));
        products
    }

    /// Γ = ∏(1 − Xx), by halves.
    fn erasure_locator(&mut self, erased: &[Element]) -> Polynomial {
        if erased.len() > 2 * DIRECT_STEPS {
            let (first, second) = erased.split_at(first_half(erased.len()));
            let (first, second) = (self.erasure_locator(first), self.erasure_locator(second));
            let [product, unused] = self.times(&first, [&second, &[]]);
            self.spare.extend([first, second, unused]);
            return product;
        }
        let [mut product, mut old] = self.take_pair();
        product.resize(erased.len() + CHUNK + 1, ZERO);
        product[0] = ONE;
        for (degree, &locator) in erased.iter().enumerate() {
            product[..degree + CHUNK].clone_into(&mut old);
            self.kernel.add_scaled(&mut product[1..], locator, &old);
        }
        product.truncate(erased.len() + 1);
        self.spare.push(old);
        product
    }

    /// The matrix of the steps from number `first` on, given the terms of Λ·S and B·S from there.
    fn steps(&mut self, ahead: [&[Term]; 2], first: usize, register: &mut Register) -> Matrix {
        let count = ahead[0].len();
        if count <= DIRECT_STEPS {
            return self.steps_directly(ahead, first, register);
        }
        let half = first_half(count);
        let early = self.steps(ahead.map(|terms| &terms[..half]), first, register);
        let entries = early.each_ref().map(|row| row.each_ref().map(Vec::as_slice));

        // Term k of a product needs only the terms from k − deg M to k, so the earliest are skipped.
        let longest = entries.as_flattened().iter().map(|entry| entry.len()).max();
        let skipped = (half + 1).saturating_sub(longest.unwrap_or(1));
        let mut updated = self.take_pair();
        self.kernel.multiply(
            &ahead.map(|terms| &terms[skipped..]),
            &entries,
            std::slice::from_mut(&mut updated),
        );
        updated.iter_mut().for_each(|terms| terms.resize(count - skipped, ZERO));
        let ahead = updated.each_ref().map(|terms| &terms[half - skipped..]);

        let product = if ahead[0].iter().all(|&discrepancy| discrepancy == ZERO) {
            // Λ stays, and B is only multiplied by x.
            let mut product = early;
            for [_, correction] in &mut product {
                correction.splice(..0, std::iter::repeat_n(ZERO, count - half));
            }
            product
        } else {
            let (late, mut product) =
                (self.steps(ahead, first + half, register), [self.take_pair(), self.take_pair()]);
            let late_entries = late.each_ref().map(|row| row.each_ref().map(Vec::as_slice));
            self.kernel.multiply(entries.as_flattened(), &late_entries, &mut product);
            self.spare.extend([early, late].into_iter().flatten().flatten());
            product
        };
        self.spare.extend(updated);
        product
    }

    /// `current` stands for Λ, and `correction` for B/x^`shift`. Each is a pair: its product with S, and
    /// its column of M, with term j of row i at place 2j + i. Each polynomial ends in a spare chunk,
    /// since `add_scaled` takes only whole chunks.
    fn steps_directly(
        &mut self,
        ahead: [&[Term]; 2],
        first: usize,
        register: &mut Register,
    ) -> Matrix {
        let (count, logs, mut shift) = (ahead[0].len(), self.field.logs(), 0);
        let [mut current, mut correction, mut old] =
            [self.take_pair(), self.take_pair(), self.take_pair()];
        for (side, [terms, column]) in [&mut current, &mut correction].into_iter().enumerate() {
            terms.extend(ahead[side].iter().chain(&[ZERO; CHUNK]));
            column.resize(2 + CHUNK, ZERO);
            column[side] = ONE;
        }
        for step in 0..count {
            let discrepancy = element(current[0][step]);
            if discrepancy != Element::ZERO {
                let (factor_log, grows) = register.step(logs, first + step, discrepancy);
                if grows {
                    old.iter_mut().zip(&current).for_each(|(copy, terms)| copy.clone_from(terms));
                }
                let (factor, [terms, column]) = (logs.exp(factor_log), &mut current);
                column.resize(column.len().max(2 * shift + correction[1].len()), ZERO);
                self.kernel.add_scaled(&mut terms[step..], factor, &correction[0][step - shift..]);
                self.kernel.add_scaled(&mut column[2 * shift..], factor, &correction[1]);
                if grows {
                    mem::swap(&mut correction, &mut old);
                    shift = 0;
                }
            }
            shift += 1;
        }
        let mut matrix = [self.take_pair(), self.take_pair()];
        for (row, entries) in matrix.iter_mut().enumerate() {
            entries[1].resize(shift, ZERO);
            for (entry, [_, column]) in entries.iter_mut().zip([&current, &correction]) {
                entry.extend(column[row..column.len() - CHUNK].iter().step_by(2));
            }
        }
        self.spare.extend([current, correction, old].into_iter().flatten());
        matrix
    }
}

/// The greatest [`DIRECT_STEPS`]·2ʲ below the count.
fn first_half(count: usize) -> usize {
    DIRECT_STEPS << ((count - 1) / DIRECT_STEPS).ilog2()
}
