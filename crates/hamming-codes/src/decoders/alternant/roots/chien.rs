//! Chien's search: tries one point after another, on logarithms. It serves every field and processor.

use std::sync::Arc;

use gf2m::{Element, Field};

use super::{RootFinder, halves, root_from_halves};
use crate::decoders::alternant::forney::Root;
use crate::decoders::alternant::key_equation::Solution;
use crate::decoders::alternant::method::{Cost, Method, Problem};

pub(super) const METHOD: Method<dyn RootFinder> = Method { name: "Chien", cost, build };

fn cost(problem: Problem) -> Option<Cost> {
    const CYCLES_PER_TERM_AT_A_POINT: usize = 2;
    const MORE_AT_A_ROOT: usize = 3;
    let terms = problem.typical_locator_terms();
    Some(Cost::Cycles(
        (CYCLES_PER_TERM_AT_A_POINT * problem.length() + MORE_AT_A_ROOT * terms)
            .saturating_mul(terms),
    ))
}

fn build(Problem { checks, .. }: Problem) -> Box<dyn RootFinder> {
    let points = checks.inverse_locators().map(|(position, x)| (position as u32, x)).collect();
    Box::new(Chien {
        field: checks.field,
        points,
        term_logs: vec![[0; 4]; checks.syndromes / 2 + 1],
    })
}

#[derive(Clone)]
struct Chien {
    field: &'static Field,
    /// Each position with its point.
    points: Arc<[(u32, Element)]>,
    /// The logarithms of the [`halves`].
    term_logs: Vec<[u32; 4]>,
}

/// The values at y = x² of those of the four halves that are named.
#[inline(always)]
fn evaluate<const COUNT: usize>(
    field: &Field,
    term_logs: &[[u32; 4]],
    x: Element,
    wanted: [usize; COUNT],
) -> [Element; COUNT] {
    let logs = field.logs();
    let (step, mut power) = (logs.reduced(2 * logs.log(x)), 0);
    let mut sums = [Element::ZERO; COUNT];
    for terms in term_logs {
        for (sum, half) in sums.iter_mut().zip(wanted) {
            *sum += logs.exp(terms[half] + power);
        }
        power = logs.reduced(power + step);
    }
    sums
}

impl RootFinder for Chien {
    fn search(&mut self, solution: &Solution, _: &[Element], roots: &mut [Root]) -> usize {
        let field = self.field;
        let term_logs = &mut self.term_logs[..solution.locator().len().div_ceil(2)];
        for (logs, terms) in term_logs.iter_mut().zip(halves(solution)) {
            *logs = terms.map(|term| field.logs().log(term));
        }
        let mut found = 0;
        for &(position, x) in self.points.iter() {
            let [even, odd] = evaluate(field, term_logs, x, [0, 1]);
            if even == field.mul(x, odd) {
                let values = evaluate(field, term_logs, x, [1, 2, 3]);
                roots[found] = root_from_halves(field, position, x, values);
                found += 1;
            }
        }
        found
    }
}
