//! Forney's formula: from a root of Λ to the error at its position.

use f4::Element;
use f4::bulk::{Limb, Logs};

use super::Alternant;
use super::key_equation::Solution;

#[derive(Clone, Copy, Debug)]
pub(super) struct Root {
    pub(super) position: u32,
    /// x·Ω(x).
    pub(super) evaluator: Element,
    /// The odd terms of Λ(x).
    pub(super) odd_part: Element,
}

/// The constants of the formula.
pub(super) struct Forney {
    logs: Logs<'static>,
    omega: Element,
    zero_position: Option<usize>,
    /// At each position, the order plus the logarithm of X/v, or of 1/v where X is 0.
    weight_logs: Vec<u32>,
}

/// An error, filled in root by root.
pub(super) struct Values<'a> {
    logs: Logs<'static>,
    omega: u32,
    weight_logs: &'a [u32],
    error: &'a mut [Limb],
    roots: usize,
    /// Above 1 once a value has fallen outside F4.
    strays: u32,
}

impl Forney {
    pub(super) fn new(checks: &Alternant) -> Self {
        let (field, logs) = (checks.field, checks.field.logs());
        let weight_log = |(&x, &v): (&Element, &Element)| {
            logs.order() + logs.log(field.div(x.max(Element::ONE), v).unwrap_or_default())
        };
        let weight_logs = checks.locators.iter().zip(&checks.multipliers).map(weight_log).collect();
        Self { logs, omega: checks.omega(), zero_position: checks.zero_position(), weight_logs }
    }

    /// Adds to `error` the value at each root that `search` adds. Returns whether Λ has
    /// as many simple roots as it should, and every value lies in F4.
    #[inline(always)]
    pub(super) fn evaluate(
        &self,
        solution: &Solution,
        error: &mut [Limb],
        search: impl FnOnce(&mut Values),
    ) -> bool {
        let mut values = Values {
            logs: self.logs,
            omega: self.omega.bits(),
            weight_logs: &self.weight_logs,
            error,
            roots: 0,
            strays: 0,
        };
        search(&mut values);
        // Locator 0 has no inverse. It is a root of Λ reversed, where the formula needs one term of each.
        if let Some(position) = self.zero_position
            && let (&[.., odd_part, Element::ZERO], &[.., evaluator]) =
                (solution.locator(), solution.evaluator())
        {
            values.add(Root { position: position as u32, evaluator, odd_part });
        }
        values.roots == solution.evaluator().len() && values.strays <= 1
    }
}

impl Values<'_> {
    /// A repeated root is not counted.
    #[inline(always)]
    pub(super) fn add(&mut self, root: Root) {
        let (logs, position) = (self.logs, root.position as usize);
        let Some(scale) = self.weight_logs[position].checked_sub(logs.log(root.odd_part)) else {
            return;
        };
        let value = logs.exp(logs.log(root.evaluator) + logs.reduced(scale)).bits();
        let low = std::hint::select_unpredictable(value > 1, value ^ self.omega, value);
        self.error[position / Limb::SYMBOLS] ^=
            Limb { low: low.into(), high: (value > 1).into() } << (position % Limb::SYMBOLS);
        self.strays |= low;
        self.roots += 1;
    }

    /// Lends a copy to code that is not inlined, so that the original can stay in registers.
    #[inline(always)]
    pub(super) fn lend(&mut self, search: impl FnOnce(&mut Values)) {
        let mut copy = Values { error: &mut *self.error, ..*self };
        search(&mut copy);
        (self.roots, self.strays) = (copy.roots, copy.strays);
    }
}
