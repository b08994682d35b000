//! The arithmetic of skew polynomials.

use std::ops::{Add, Mul, Sub};

use super::{Point, SkewRing};
use crate::{Extension, Span, Symbol};

/// A polynomial Σ fᵢ·xⁱ of a [`SkewRing`]. Arithmetic panics where the operands' rings differ.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SkewPolynomial {
    ring: SkewRing,
    /// The constant first; the last is not zero.
    coefficients: Vec<Symbol>,
}

impl SkewRing {
    /// The polynomial with these coefficients, the constant first.
    pub fn polynomial(&self, coefficients: impl IntoIterator<Item = Symbol>) -> SkewPolynomial {
        let mut coefficients: Vec<Symbol> = coefficients.into_iter().collect();
        while coefficients.pop_if(|last| *last == Symbol::ZERO).is_some() {}
        SkewPolynomial { ring: self.clone(), coefficients }
    }

    /// The monic polynomial of least degree that takes each point to 0. For the points of one class,
    /// its kernel is their span over GF(q).
    pub fn annihilator(&self, points: impl IntoIterator<Item = Point>) -> SkewPolynomial {
        points.into_iter().fold(self.polynomial([Symbol::ONE]), SkewPolynomial::annihilating)
    }

    /// The polynomial of least degree that takes each point to the value beside it, by Newton's
    /// method. There is none if the points are dependent and the values do not depend alike.
    pub fn interpolate(
        &self,
        pairs: impl IntoIterator<Item = (Point, Symbol)>,
    ) -> Option<SkewPolynomial> {
        let (mut sum, mut annihilator) = (self.polynomial([]), self.polynomial([Symbol::ONE]));
        for (point, value) in pairs {
            let missing = self.field().sub(value, sum.evaluate(point));
            if missing != Symbol::ZERO {
                let factor = self.field().div(missing, annihilator.evaluate(point))?;
                sum = &sum + &(&self.polynomial([factor]) * &annihilator);
            }
            annihilator = annihilator.annihilating(point);
        }
        Some(sum)
    }
}

impl SkewPolynomial {
    /// Its ring.
    pub fn ring(&self) -> &SkewRing {
        &self.ring
    }

    /// The coefficients, from the constant to the last that is not zero.
    pub fn coefficients(&self) -> &[Symbol] {
        &self.coefficients
    }

    /// The degree, unless the polynomial is 0.
    pub fn degree(&self) -> Option<usize> {
        self.coefficients.len().checked_sub(1)
    }

    /// Σ fᵢ·Eⁱ(u), where E(u) = c·θ(u) for the point's class c.
    pub fn evaluate(&self, point: Point) -> Symbol {
        let terms = self.coefficients.iter().zip(self.ring.orbit(point));
        terms.fold(Symbol::ZERO, |sum, (&coefficient, power)| {
            self.ring.field().add_product(sum, coefficient, power)
        })
    }

    /// A basis over GF(q) of the symbols that it takes to 0 in this class.
    pub fn kernel(&self, class: Symbol) -> Vec<Symbol> {
        let field = self.ring.field();
        let (mut images, basis) = (Span::new(*field), field.powers(field.generator()));
        let zero = |u: Symbol| images.insert_image(self.evaluate(Point::new(class, u)), u);
        basis.take(field.degree()).filter_map(zero).collect()
    }

    /// The Q and R with self = Q·divisor + R and R of lower degree, unless the divisor is 0.
    pub fn div_rem_right(&self, divisor: &Self) -> Option<(Self, Self)> {
        let (ring, leading) = (&self.ring, *divisor.coefficients.last()?);
        // a·xᵏ·divisor leads with a·θᵏ(leading).
        let cancelling = |top: Symbol, k: usize| ring.field().div(top, ring.twist(leading, k));
        self.divide(divisor, cancelling, |term| term * divisor)
    }

    /// The Q and R with self = divisor·Q + R and R of lower degree, unless the divisor is 0.
    pub fn div_rem_left(&self, divisor: &Self) -> Option<(Self, Self)> {
        let (opposite, degree) = (self.ring.opposite(), divisor.degree()?);
        // divisor·a·xᵏ leads with leading·θ^degree(a).
        let cancelling = |top: Symbol, _| {
            Some(opposite.twist(opposite.field().div(top, divisor.coefficients[degree])?, degree))
        };
        self.divide(divisor, cancelling, |term| divisor * term)
    }

    /// Long division. `cancelling` gives the quotient's coefficient of xᵏ from the remainder's top one.
    fn divide(
        &self,
        divisor: &Self,
        cancelling: impl Fn(Symbol, usize) -> Option<Symbol>,
        times_divisor: impl Fn(&Self) -> Self,
    ) -> Option<(Self, Self)> {
        let (mut quotient, mut remainder) = (self.ring.polynomial([]), self.clone());
        while let Some(k) = remainder.coefficients.len().checked_sub(divisor.coefficients.len()) {
            let coefficient = cancelling(*remainder.coefficients.last()?, k)?;
            let term = self.ring.polynomial(vec![Symbol::ZERO; k].into_iter().chain([coefficient]));
            (quotient, remainder) = (&quotient + &term, &remainder - &times_divisor(&term));
        }
        Some((quotient, remainder))
    }

    /// The least left multiple that takes the point to 0 as well.
    fn annihilating(self, point: Point) -> Self {
        match self.ring.root(Point { value: self.evaluate(point), ..point }) {
            Some(root) => &self.ring.polynomial([self.ring.field().neg(root), Symbol::ONE]) * &self,
            None => self,
        }
    }

    fn term_by_term(
        &self,
        other: &Self,
        combine: fn(&Extension, Symbol, Symbol) -> Symbol,
    ) -> Self {
        let at = |p: &Self, i: usize| p.coefficients.get(i).copied().unwrap_or_default();
        let (ring, count) =
            (self.common_ring(other), self.coefficients.len().max(other.coefficients.len()));
        ring.polynomial((0..count).map(|i| combine(ring.field(), at(self, i), at(other, i))))
    }

    fn common_ring(&self, other: &Self) -> &SkewRing {
        assert_eq!(self.ring, other.ring, "skew polynomials of different rings");
        &self.ring
    }
}

impl Add for &SkewPolynomial {
    type Output = SkewPolynomial;

    fn add(self, other: &SkewPolynomial) -> SkewPolynomial {
        self.term_by_term(other, Extension::add)
    }
}

impl Sub for &SkewPolynomial {
    type Output = SkewPolynomial;

    fn sub(self, other: &SkewPolynomial) -> SkewPolynomial {
        self.term_by_term(other, Extension::sub)
    }
}

/// (a·xⁱ)·(b·xʲ) = a·θⁱ(b)·x^(i+j).
impl Mul for &SkewPolynomial {
    type Output = SkewPolynomial;

    fn mul(self, other: &SkewPolynomial) -> SkewPolynomial {
        let ring = self.common_ring(other);
        let terms = self.coefficients.len().saturating_add(other.coefficients.len());
        let mut product = vec![Symbol::ZERO; terms];
        for (i, &a) in self.coefficients.iter().enumerate().filter(|&(_, &a)| a != Symbol::ZERO) {
            for (sum, &b) in product[i..].iter_mut().zip(&other.coefficients) {
                *sum = ring.field().add(*sum, ring.mul_twisted(a, b, i));
            }
        }
        ring.polynomial(product)
    }
}
