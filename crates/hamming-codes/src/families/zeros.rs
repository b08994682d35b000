//! Codes given by the zeros of their generator polynomial: BCH, cyclic and constacyclic.

use gf2m::{Element, Polynomial};

use crate::algebra::alternant::Alternant;
use crate::algebra::cosets::{Cosets, Progression, greatest_common_divisor};
use crate::algebra::fit::Fit;
use crate::algebra::roots::{RootsOfUnity, Scalars, Shift};

/// The search for the best step looks at no more than this many zeros.
const STEP_BUDGET: usize = 1 << 28;

/// Which proof of the distance is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bound {
    /// The longest run of consecutive zeros, which defines a BCH code's distance.
    Consecutive,
    /// The BCH bound over every step that is coprime to the length, or a search where the code is short.
    Best,
}

/// The exponents e for which α^e is a zero of every codeword. Conjugates come together.
#[derive(Debug)]
pub(crate) struct ZeroSet {
    pub(crate) roots: RootsOfUnity,
    pub(crate) bound: Bound,
    is_zero: Vec<bool>,
    members: Vec<usize>,
}

impl ZeroSet {
    pub(super) fn new(roots: RootsOfUnity, is_zero: Vec<bool>, bound: Bound) -> Self {
        let members = (0..roots.modulus).filter(|&exponent| is_zero[exponent]).collect();
        Self { roots, bound, is_zero, members }
    }

    /// The dual of a cyclic code has the zeros α^e for which α^(−e) is not one of ours.
    pub(crate) fn dual(&self) -> Option<Self> {
        let n = self.roots.modulus;
        (self.roots.shift == Shift::Cyclic).then(|| {
            let is_zero = (0..n).map(|exponent| !self.is_zero[(n - exponent) % n]).collect();
            Self::new(self.roots.clone(), is_zero, Bound::Best)
        })
    }

    /// The number of check symbols.
    pub(crate) fn count(&self) -> usize {
        self.members.len()
    }

    /// One zero from each of these cosets.
    pub(super) fn leaders<'a>(&'a self, cosets: &'a Cosets) -> impl Iterator<Item = usize> {
        self.members.iter().copied().filter(|&zero| cosets.leader(zero) == zero)
    }

    /// The values of X^`exponent` at the locators of the inner code.
    fn check_row(&self, exponent: usize, fit: Fit) -> Vec<Element> {
        fit.kept().map(|position| self.roots.locator_power(position, exponent)).collect()
    }

    /// Parity checks over the field of the roots, which define the inner code over this alphabet.
    pub(crate) fn check_rows(
        &self,
        alphabet: Scalars,
        fit: Fit,
    ) -> impl ExactSizeIterator<Item = Vec<Element>> {
        let leaders = Vec::from_iter(self.leaders(&self.conjugates(alphabet)));
        leaders.into_iter().map(move |zero| self.check_row(zero, fit))
    }

    /// Whether the inner code's last position holds the sum of the others.
    pub(crate) fn is_extended(&self, fit: Fit) -> bool {
        self.roots.shift == Shift::Extended && !fit.is_shortened() && self.is_zero[0]
    }

    /// The irreducible factors of the generator polynomial over this alphabet, if there is one.
    pub(crate) fn generator_factors(&self, alphabet: Scalars, fit: Fit) -> Option<Vec<Polynomial>> {
        if !fit.keeps_a_run() {
            return None;
        }
        let conjugates = self.conjugates(alphabet);
        let minimal = |zero: usize| {
            let roots = conjugates.members(zero).map(|exponent| self.roots.power(exponent));
            Polynomial::from_roots(self.roots.field(), roots)
        };
        let leaders = self.leaders(&conjugates).filter(|&zero| zero > 0 || !self.is_extended(fit));
        Some(leaders.map(minimal).collect())
    }

    fn conjugates(&self, alphabet: Scalars) -> Cosets {
        Cosets::new(alphabet.size(), self.roots.modulus)
    }

    /// The checks of the BCH bound: zeros α^(b + j·step) give locators α^(i·step) and multipliers α^(i·b).
    pub(crate) fn alternant(&self, alphabet: Scalars, fit: Fit) -> Alternant {
        let run = self.longest_progression();
        let implied = self.conjugates(alphabet).closure(run.exponents(self.roots.modulus));
        Alternant {
            field: self.roots.field(),
            locators: self.check_row(run.step, fit),
            multipliers: self.check_row(run.first, fit),
            syndromes: run.count,
            is_whole_code: implied == self.is_zero,
        }
    }

    fn longest_progression(&self) -> Progression {
        let Self { roots, is_zero, members, .. } = self;
        let stride = roots.shift.stride();
        match (roots.shift, self.bound) {
            (Shift::Extended, _) => Progression::starting_at(0, 1, is_zero),
            (_, Bound::Consecutive) => Progression::longest(is_zero, members, [stride].into_iter()),
            (_, Bound::Best) => {
                let is_unit = |&unit: &usize| greatest_common_divisor(unit, roots.length) == 1;
                let steps =
                    (1..=roots.length).filter(is_unit).map(|unit| stride * unit % roots.modulus);
                // Conjugate steps give progressions of the same lengths.
                let distinct = steps.filter(|&step| roots.cosets.leader(step) == step);
                Progression::longest(
                    is_zero,
                    members,
                    distinct.take(STEP_BUDGET / members.len().max(1)),
                )
            }
        }
    }
}
