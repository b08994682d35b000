//! Codes given by the zeros of their generator polynomial: BCH, cyclic and constacyclic.

use f4::bulk::add_shifted;
use f4::{Element, F4, Field, Polynomial, Vector};

use super::{Construction, Method, Scalars, parity};
use crate::CodeError;
use crate::alternant::Alternant;
use crate::cosets::{Cosets, Run, order};
use crate::fit::Fit;
use crate::generic::{self, Budget, Symmetry};
use crate::systematic::Systematic;

/// Up to this length, a search looks for a distance above the BCH bound.
const SHORT: usize = 64;

/// The search for the best step looks at no more than this many zeros.
const STEP_BUDGET: usize = 1 << 28;

/// What a rotation of a codeword must also do to be a codeword.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shift {
    /// Nothing: the code is an ideal modulo xⁿ − 1.
    Cyclic,
    /// Multiply the symbol that wraps round by ω: an ideal modulo xⁿ − ω.
    Constacyclic,
    /// Leave the last position alone. It has locator 0, and the others are cyclic.
    Extended,
}

/// Which proof of the distance is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Bound {
    /// The longest run of consecutive zeros, which defines a BCH code's distance.
    Consecutive,
    /// The longest run at any step, or a search where the code is short.
    Best,
}

/// The powers of a root of unity α, from which a code takes its zeros.
pub(super) struct Roots {
    field: &'static Field,
    shift: Shift,
    /// The order of α.
    modulus: usize,
    pub(super) cosets: Cosets,
}

impl Roots {
    /// The roots for codes of this length, if a supported field holds them.
    pub(super) fn new(length: usize, shift: Shift, scalars: Scalars) -> Option<Self> {
        let modulus = match shift {
            Shift::Cyclic => length,
            Shift::Constacyclic => 3 * length,
            Shift::Extended => length - 1,
        };
        let bits = scalars.size().ilog2();
        let field =
            Field::of_degree(bits * order(scalars.size(), modulus, Field::MAX_DEGREE / bits)?)
                .ok()?;
        Some(Self { field, shift, modulus, cosets: Cosets::new(scalars.size(), modulus) })
    }

    pub(super) fn modulus(&self) -> usize {
        self.modulus
    }

    /// α to the power `exponent`·`position`.
    fn power(&self, exponent: usize, position: usize) -> Element {
        let reduced = (exponent as u64 * position as u64 % self.modulus as u64) as usize;
        self.field.exp(self.field.order() / self.modulus * reduced)
    }

    /// The values of x^`exponent` at the locators of the inner code.
    fn column_values(&self, exponent: usize, fit: Fit) -> Vec<Element> {
        let value = |position: usize| match self.shift {
            Shift::Extended if position == self.modulus => self.field.pow(Element::ZERO, exponent),
            _ => self.power(exponent, position),
        };
        fit.kept().map(value).collect()
    }

    /// The code with these zeros, a set that is closed under the cosets.
    pub(super) fn construct(
        &self,
        (name, options): (&str, &str),
        zeros: &[bool],
        fit: Fit,
        bound: Bound,
    ) -> Result<Construction, CodeError> {
        let members: Vec<usize> = (0..self.modulus).filter(|&exponent| zeros[exponent]).collect();
        if members.len() >= fit.inner_length() {
            return Ok(Construction::zero(name, options, fit));
        }
        // The encoder and the decoder both work over F4, even for the span of a binary code.
        let conjugates = Cosets::new(4, self.modulus);
        let code = self.systematic(&members, &conjugates, fit)?;
        let run = self.longest_run(zeros, &members, bound);
        let searched = bound == Bound::Best && fit.inner_length() <= SHORT && code.bits() > 0;
        if searched && let Some(distance) = self.decodable_distance_above(run.count + 1, &code, fit)
        {
            return Ok(Construction::new(name, options, fit, code, distance, Method::Generic));
        }
        let alternant = Alternant {
            field: self.field,
            locators: self.column_values(run.step, fit),
            multipliers: self.column_values(run.first, fit),
            syndromes: run.count,
            is_whole_code: conjugates.closure(run.exponents(self.modulus)) == zeros,
        };
        Ok(Construction::new(name, options, fit, code, run.count + 1, Method::Alternant(alternant)))
    }

    fn systematic(
        &self,
        zeros: &[usize],
        conjugates: &Cosets,
        fit: Fit,
    ) -> Result<Systematic, CodeError> {
        let leaders = zeros.iter().copied().filter(|&zero| conjugates.leader(zero) == zero);
        let length = fit.inner_length();
        if fit.is_shortened() && fit.puncture > 0 {
            // The kept positions are not consecutive, so no polynomial generates the code.
            parity::check_size(self.field, Scalars::F4, length, leaders.clone().count())?;
            let checks = leaders.map(|zero| self.column_values(zero, fit));
            return Ok(parity::kernel(self.field, Scalars::F4, length, checks));
        }
        let extended =
            self.shift == Shift::Extended && !fit.is_shortened() && zeros.first() == Some(&0);
        let mut generator: Vector = [F4::ONE].into_iter().collect();
        for zero in leaders.filter(|&zero| !(extended && zero == 0)) {
            let minimal = Polynomial::from_roots(
                self.field,
                conjugates.members(zero).map(|e| self.power(e, 1)),
            );
            let mut product = Vector::zeros(generator.len() + minimal.coefficients().len() - 1);
            for (shift, &coefficient) in minimal.coefficients().iter().enumerate() {
                let symbol = self
                    .field
                    .restrict(coefficient)
                    .expect("conjugate roots give coefficients in F4");
                add_shifted(product.limbs_mut(), generator.limbs(), symbol, shift);
            }
            generator = product;
        }
        Ok(Systematic::from_polynomial(generator, length, extended))
    }

    fn longest_run(&self, zeros: &[bool], members: &[usize], bound: Bound) -> Run {
        let stride = if self.shift == Shift::Constacyclic { 3 } else { 1 };
        let length = self.modulus / stride;
        match (self.shift, bound) {
            (Shift::Extended, _) => Run::starting_at(0, 1, zeros),
            (_, Bound::Consecutive) => Run::longest(zeros, members, [stride].into_iter()),
            (_, Bound::Best) => {
                // Conjugate steps give runs of the same lengths.
                let units = (1..=length).filter(|&unit| greatest_common_divisor(unit, length) == 1);
                let steps = units.map(|unit| stride * unit % self.modulus);
                let distinct = steps.filter(|&step| self.cosets.leader(step) == step);
                Run::longest(zeros, members, distinct.take(STEP_BUDGET / members.len().max(1)))
            }
        }
    }

    /// A distance above the BCH bound, where a search proves one and a generic decoder reaches it.
    fn decodable_distance_above(
        &self,
        bch_bound: usize,
        code: &Systematic,
        fit: Fit,
    ) -> Option<usize> {
        let rotates = self.shift != Shift::Extended && !fit.is_shortened();
        let symmetry = if rotates { Symmetry::Cyclic } else { Symmetry::Linear };
        let basis = code.basis();
        let proved = generic::distance(&basis, symmetry, Budget::QUICK).lower;
        (bch_bound + 1..=proved).rev().find(|&distance| generic::can_decode(&basis, distance))
    }
}

fn greatest_common_divisor(a: usize, b: usize) -> usize {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}
