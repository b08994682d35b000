//! Forney's formula: eᵢ·vᵢ = Ω(x)/Λ_odd(x) at x = 1/Xᵢ, where Λ_odd(x) = x·Λ′(x) is Λ's odd terms.
//!
//! The root finders give x·Ω(x), whose terms pair off with Λ's. So eᵢ = (Xᵢ/vᵢ)·x·Ω(x)/Λ_odd(x).

use gf2m::Element;
use gf2m::kernels::Logs;

use super::key_equation::Solution;
use crate::algebra::alternant::Alternant;

/// A root x of Λ.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Root {
    /// The i with x = 1/Xᵢ.
    pub(crate) position: u32,
    /// x·Ω(x), from the error evaluator Ω.
    pub(crate) evaluator: Element,
    /// Λ_odd(x), the sum of the odd terms of the error locator.
    pub(crate) odd_part: Element,
}

/// The constants of the formula.
pub(crate) struct Forney {
    logs: Logs<'static>,
    zero_position: Option<usize>,
    /// log(Xᵢ/vᵢ), or log(1/vᵢ) where Xᵢ = 0. The generator's order is added, so that another
    /// logarithm can be subtracted.
    weight_logs: Vec<u32>,
}

impl Forney {
    pub(crate) fn new(checks: &Alternant) -> Self {
        let (field, logs) = (checks.field, checks.field.logs());
        let weight_log = |(&x, &v): (&Element, &Element)| {
            let numerator = if x == Element::ZERO { Element::ONE } else { x };
            logs.order() + logs.log(field.mul(numerator, field.invert(v)))
        };
        let weight_logs = checks.locators.iter().zip(&checks.multipliers).map(weight_log).collect();
        Self { logs, zero_position: checks.zero_position(), weight_logs }
    }

    /// Damage at Xᵢ = 0 gives Λ the factor 1 − 0·x. It has no root, but shows as Λ_L = 0, and there
    /// eᵢ·vᵢ = Ω_(L−1)/Λ_(L−1).
    #[inline(always)]
    pub(super) fn root_at_locator_zero(&self, solution: &Solution) -> Option<Root> {
        let position = self.zero_position? as u32;
        match (solution.locator(), solution.evaluator()) {
            (&[.., odd_part, Element::ZERO], &[.., evaluator]) => {
                Some(Root { position, evaluator, odd_part })
            }
            _ => None,
        }
    }

    /// Visits each root's position with a number that [`Logs::exp`] takes to eᵢ. It is below 3·order,
    /// and from 2·order on stands for 0. Returns false at a repeated root.
    #[inline(always)]
    pub(super) fn visit_values(&self, roots: &[Root], mut visit: impl FnMut(usize, u32)) -> bool {
        let (logs, weight_logs) = (self.logs, &self.weight_logs[..]);
        for root in roots {
            let position = root.position as usize;
            // At a repeated root Λ_odd is 0, whose logarithm is too large to subtract.
            let Some(scale) = weight_logs[position].checked_sub(logs.log(root.odd_part)) else {
                return false;
            };
            visit(position, logs.log(root.evaluator) + logs.reduced(scale));
        }
        true
    }

    /// eᵢ, at a root that is known to be simple.
    #[inline(always)]
    pub(crate) fn value(&self, root: Root) -> Element {
        let mut value = Element::ZERO;
        self.visit_values(&[root], |_, log| value = self.logs.exp(log));
        value
    }
}
