//! Berlekamp–Massey one coefficient at a time, on logarithms. It serves every field and processor.

use gf2m::kernels::Split;
use gf2m::{Element, Field};

use super::{KeySolver, Register, Solution, Verdict};
use crate::algebra::alternant::Alternant;
use crate::decoders::alternant::method::{Cost, Method};

pub(super) const METHOD: Method<dyn KeySolver> = Method {
    name: "scalar",
    // Each of r steps takes two products for each of about r/2 terms.
    cost: |problem| Some(Cost::Cycles(problem.checks.syndromes.saturating_pow(2))),
    build: |problem| Box::new(ScalarSolver::new(problem.checks)),
};

#[derive(Clone)]
struct ScalarSolver {
    field: &'static Field,
    syndrome_logs: Vec<u32>,
    locator: Vec<Element>,
    /// The logarithms of Λ, and of B without its factors x, which `shift` counts.
    logs: Vec<u32>,
    old_logs: Vec<u32>,
}

impl ScalarSolver {
    fn new(checks: &Alternant) -> Self {
        let room = checks.syndromes + 1;
        Self {
            field: checks.field,
            syndrome_logs: vec![0; checks.syndromes],
            locator: vec![Element::ZERO; room],
            logs: vec![0; room],
            old_logs: vec![0; room],
        }
    }

    fn take_logs(&mut self, degree: usize) {
        self.logs.clear();
        self.logs.extend(
            self.locator[..=degree].iter().map(|&coefficient| self.field.logs().log(coefficient)),
        );
    }

    /// One coefficient of Λ·S.
    fn product_coefficient(&self, index: usize) -> Element {
        let pairs = self.logs.iter().zip(self.syndrome_logs[..=index].iter().rev());
        pairs.map(|(&a, &b)| self.field.logs().exp(a + b)).sum()
    }
}

impl KeySolver for ScalarSolver {
    fn solve(&mut self, syndromes: &Split, erased: &[Element], solution: &mut Solution) -> Verdict {
        let (field, logs, count) = (self.field, self.field.logs(), self.syndrome_logs.len());
        for (index, log) in self.syndrome_logs.iter_mut().enumerate() {
            *log = logs.log(syndromes.get(index));
        }
        if self.syndrome_logs.iter().all(|&log| log == field.logs().log(Element::ZERO)) {
            return Verdict::Clean;
        }
        self.locator.fill(Element::ZERO);
        self.locator[0] = Element::ONE;
        for (degree, &erasure) in erased.iter().enumerate() {
            for index in (0..=degree).rev() {
                let term = field.mul(erasure, self.locator[index]);
                self.locator[index + 1] += term;
            }
        }
        let mut register = Register::new(erased.len());
        self.take_logs(register.length);
        self.old_logs.clone_from(&self.logs);
        let mut shift = 0;
        for step in erased.len()..count {
            shift += 1;
            let discrepancy = self.product_coefficient(step);
            if discrepancy == Element::ZERO {
                continue;
            }
            let (factor_log, grows) = register.step(logs, step, discrepancy);
            if 2 * register.length > count + erased.len() {
                return Verdict::BeyondRadius;
            }
            for (coefficient, &log) in self.locator[shift..].iter_mut().zip(&self.old_logs) {
                *coefficient += logs.exp(factor_log + log);
            }
            if grows {
                std::mem::swap(&mut self.logs, &mut self.old_logs);
                shift = 0;
            }
            self.take_logs(register.length);
        }
        let length = register.length;
        solution.length = length;
        solution.terms[solution.locator_start..][..=length]
            .copy_from_slice(&self.locator[..=length]);
        for (index, coefficient) in solution.terms[..length].iter_mut().enumerate() {
            *coefficient = self.product_coefficient(index);
        }
        Verdict::Solved
    }
}
