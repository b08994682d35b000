//! Finds the roots of a long code's Λ with an additive FFT.
//!
//! The erasures' factors 1 − Xx are divided out first, since their roots are known. What is left is
//! reversed, so that its roots are the locators X: a Goppa code's fill less of the field than the 1/X.

use std::sync::Arc;

use gf2m::kernels::{
    CHUNK, Horner, RootSearch, horner, sliced_root_search, subfield_evaluation,
    subfield_root_search,
};
use gf2m::{Element, Field};

use super::{RootFinder, halves, root_from_halves};
use crate::decoders::alternant::forney::Root;
use crate::decoders::alternant::key_equation::Solution;
use crate::decoders::alternant::method::{Cost, Method, Problem};

/// The transform in the field itself, bit-sliced.
pub(super) const SLICED: Method<dyn RootFinder> = Method {
    name: "sliced FFT",
    cost: |problem| {
        let transform = problem.transform_cycles(problem.typical_locator_terms())?;
        Some(Cost::Cycles(transform + cycles_at_roots(problem)))
    },
    build: |problem| {
        let (field, points) = (problem.checks.field, problem.checks.transform_points());
        FftSearch::boxed(problem, sliced_root_search(problem.backend, field, points), None)
    },
};

/// In GF(2¹⁶), 514 transforms over GF(256) side by side, by byte shuffles.
pub(super) const OVER_SUBFIELD: Method<dyn RootFinder> = Method {
    name: "FFT over GF(256)",
    cost: |problem| {
        const PLANES: usize = 514_usize.div_ceil(CHUNK);
        const CYCLES_PER_LEVEL: usize = 300;
        const CYCLES_PER_TERM: usize = 10;
        let terms = problem.typical_locator_terms();
        let levels = terms.next_power_of_two().min(256).ilog2() as usize;
        let instructions = PLANES * problem.instructions_per_plane();
        let cycles = instructions * (CYCLES_PER_LEVEL * levels + CYCLES_PER_TERM * terms);
        // Three more transforms, each on half the terms, may take the place of Horner's rule.
        let at_roots = cycles_at_roots(problem).min(2 * cycles);
        (problem.degree() == 16 && problem.can_shuffle()).then_some(Cost::Cycles(cycles + at_roots))
    },
    build: |problem @ Problem { backend, checks, .. }| {
        const TERMS_TO_TRANSFORM: usize = 600;
        let terms = checks.syndromes + 1;
        let search = subfield_root_search(backend, terms)
            .expect("the method has a cost only where it can shuffle");
        let evaluation = (terms > TERMS_TO_TRANSFORM).then(|| subfield_evaluation(backend, terms));
        FftSearch::boxed(problem, search, evaluation.flatten())
    },
};

/// Dividing the erasures out pays if it takes no more products than this.
const MAX_PRODUCTS_TO_DIVIDE: usize = 1 << 14;

/// Horner's rule takes a sliced product for each two terms, at each 64 roots.
fn cycles_at_roots(problem: Problem) -> usize {
    const BIT_PAIRS_PER_CYCLE: usize = 5;
    let terms = problem.typical_locator_terms();
    (terms.div_ceil(64) * terms).saturating_mul(problem.degree().pow(2)) / BIT_PAIRS_PER_CYCLE
}

#[derive(Clone)]
struct FftSearch {
    field: &'static Field,
    transform: Box<dyn RootSearch>,
    horner: Box<dyn Horner>,
    /// The position of each element that is a locator.
    positions: Arc<[Option<u32>]>,
    // The rest is room for up to r + 1 of each.
    quotient: Vec<Element>,
    /// For each erasure, log X and the latest coefficient of the quotient by it.
    divisions: Vec<(u32, Element)>,
    /// The roots x, and their squares.
    points: [Vec<Element>; 2],
    terms: Vec<[Element; 4]>,
    values: Vec<[Element; 4]>,
}

impl FftSearch {
    fn boxed(
        problem: Problem,
        transform: Box<dyn RootSearch>,
        evaluation: Option<Box<dyn Horner>>,
    ) -> Box<dyn RootFinder> {
        let (checks, room) = (problem.checks, problem.checks.syndromes + 1);
        let mut positions = vec![None; checks.transform_points()];
        for (position, locator) in (0..).zip(&checks.locators) {
            positions[locator.bits() as usize] = Some(position);
        }
        let zeros = vec![Element::ZERO; room];
        Box::new(Self {
            field: checks.field,
            transform,
            horner: evaluation
                .or_else(|| horner(problem.backend, checks.field))
                .expect("a field with an FFT has 8 bits"),
            positions: positions.into(),
            quotient: zeros.clone(),
            divisions: vec![(0, Element::ZERO); room],
            points: [zeros.clone(), zeros],
            terms: vec![[Element::ZERO; 4]; room],
            values: vec![[Element::ZERO; 4]; room],
        })
    }

    /// Divides Λ by each 1 − Xx as a power series, with qₖ = λₖ + X·qₖ₋₁. All the divisions advance
    /// together, so that no look-up waits for the last. Writes the quotient reversed.
    fn divide_out(&mut self, erased: &[Element], locator: &[Element]) {
        let (logs, divisions) = (self.field.logs(), &mut self.divisions[..erased.len()]);
        for (division, &locator) in divisions.iter_mut().zip(erased) {
            *division = (logs.log(locator), Element::ZERO);
        }
        let quotient = self.quotient[..locator.len() - erased.len()].iter_mut().rev();
        for (coefficient, &(mut term)) in quotient.zip(locator) {
            for (locator_log, latest) in divisions.iter_mut() {
                term += logs.exp(*locator_log + logs.log(*latest));
                *latest = term;
            }
            *coefficient = term;
        }
    }
}

impl RootFinder for FftSearch {
    fn search(&mut self, solution: &Solution, erased: &[Element], roots: &mut [Root]) -> usize {
        let errors = solution.evaluator().len() - erased.len();
        let erased = if errors * erased.len() <= MAX_PRODUCTS_TO_DIVIDE { erased } else { &[] };
        self.divide_out(erased, solution.locator());
        let Self { field, positions, points: [points, squares], terms, values, .. } = self;
        let mut found = 0;
        let mut note = |locator: Element| {
            if let Some(&Some(position)) = positions.get(locator.bits() as usize)
                && let Some(x) = field.div(Element::ONE, locator)
            {
                (roots[found].position, points[found], squares[found]) =
                    (position, x, field.mul(x, x));
                found += 1;
            }
        };
        erased.iter().copied().for_each(&mut note);
        let quotient = &mut self.quotient[..solution.locator().len() - erased.len()];
        if quotient.len() > 1 {
            self.transform.roots(quotient, &mut note);
        }

        let terms = &mut terms[..solution.evaluator().len().div_ceil(2)];
        for (place, [_, odd, even_evaluator, odd_evaluator]) in
            terms.iter_mut().zip(halves(solution))
        {
            // Λ₀ is not needed at a root.
            *place = [Element::ZERO, odd, even_evaluator, odd_evaluator];
        }
        self.horner.evaluate(terms, &squares[..found], values);
        for ((root, &x), &[_, values @ ..]) in roots.iter_mut().zip(&points[..found]).zip(&*values)
        {
            *root = root_from_halves(field, root.position, x, values);
        }
        found
    }
}
