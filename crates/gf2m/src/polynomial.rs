//! Polynomials over GF(2^s).

use std::ops::{Add, Mul};

use crate::{Element, Field};

/// A polynomial over a [`Field`]. Arithmetic panics where the operands' fields differ.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Polynomial {
    field: &'static Field,
    /// The constant first; the last is not zero.
    coefficients: Vec<Element>,
}

impl Polynomial {
    /// The polynomial with these coefficients, the constant first.
    pub fn new(field: &'static Field, coefficients: impl IntoIterator<Item = Element>) -> Self {
        let mut coefficients: Vec<Element> = coefficients.into_iter().collect();
        while coefficients.pop_if(|last| *last == Element::ZERO).is_some() {}
        Self { field, coefficients }
    }

    /// The product of x − r over the roots r.
    pub fn from_roots(field: &'static Field, roots: impl IntoIterator<Item = Element>) -> Self {
        let one = Self::new(field, [Element::ONE]);
        roots.into_iter().fold(one, |product, root| {
            &product * &Self::new(field, [field.neg(root), Element::ONE])
        })
    }

    /// The field of the coefficients.
    pub fn field(&self) -> &'static Field {
        self.field
    }

    /// The coefficients, from the constant to the last that is not zero.
    pub fn coefficients(&self) -> &[Element] {
        &self.coefficients
    }

    /// The degree, unless the polynomial is 0.
    pub fn degree(&self) -> Option<usize> {
        self.coefficients.len().checked_sub(1)
    }

    /// The value at a point.
    pub fn evaluate(&self, point: Element) -> Element {
        self.coefficients
            .iter()
            .rev()
            .fold(Element::ZERO, |sum, &c| self.field.add(self.field.mul(sum, point), c))
    }

    /// The formal derivative.
    #[must_use]
    pub fn derivative(&self) -> Self {
        let terms = self.coefficients.iter().enumerate().skip(1);
        let multiple = |i: usize| Element::from_bits(i as u32 % self.field.size().p);
        Self::new(self.field, terms.map(|(i, &c)| self.field.mul(multiple(i), c)))
    }

    /// The quotient and the remainder, unless the divisor is 0.
    pub fn div_rem(&self, divisor: &Self) -> Option<(Self, Self)> {
        let field = self.common_field(divisor);
        let (&leading, lower) = divisor.coefficients.split_last()?;
        let lower_logs: Vec<u32> = lower.iter().map(|&c| field.logs().log(c)).collect();
        // Long division in place: the quotient takes the places that it clears.
        let mut work = self.coefficients.clone();
        for top in (lower.len()..work.len()).rev() {
            work[top] = field.div(work[top], leading)?;
            let factor_log = field.logs().log(field.neg(work[top]));
            for (term, log) in work[top - lower.len()..top].iter_mut().zip(&lower_logs) {
                *term = field.add(*term, field.logs().exp(factor_log + log));
            }
        }
        let quotient = work.split_off(lower.len().min(work.len()));
        Some((Self::new(field, quotient), Self::new(field, work)))
    }

    /// The monic greatest common divisor, or 0 if both are 0.
    #[must_use]
    pub fn gcd(&self, other: &Self) -> Self {
        let (mut larger, mut smaller) = (self.clone(), other.clone());
        while smaller.degree().is_some() {
            let remainder = larger.modulo(&smaller);
            (larger, smaller) = (smaller, remainder);
        }
        let leading = Self::new(self.field, larger.coefficients.last().copied());
        larger.div_rem(&leading).map_or(larger, |(monic, _)| monic)
    }

    /// Whether the degree is positive and there is no proper factor (Ben-Or's test).
    pub fn is_irreducible(&self) -> bool {
        let Some(degree @ 1..) = self.degree() else { return false };
        let x = Self::new(self.field, [Element::ZERO, Element::ONE]);
        let minus_x = Self::new(self.field, [Element::ZERO, self.field.neg(Element::ONE)]);
        let mut power = x;
        // x^(q^i) − x is the product of the irreducible polynomials whose degree divides i.
        (0..degree / 2).all(|_| {
            for _ in 0..self.field.degree() {
                power = power.to_the_characteristic(self);
            }
            self.gcd(&(&power + &minus_x)).degree() == Some(0)
        })
    }

    /// Its p-th power modulo another, which is Σ cᵢ^p·x^(i·p).
    fn to_the_characteristic(&self, modulus: &Self) -> Self {
        let p = self.field.size().p as usize;
        // Past this, the long division costs more than squaring and multiplying does.
        if p > 7 {
            return (0..p.ilog2()).rev().fold(self.clone(), |power, place| {
                let square = (&power * &power).modulo(modulus);
                if p >> place & 1 == 1 { (&square * self).modulo(modulus) } else { square }
            });
        }
        let mut terms = vec![Element::ZERO; p * self.coefficients.len()];
        for (term, &c) in terms.iter_mut().step_by(p).zip(&self.coefficients) {
            *term = self.field.pow(c, p);
        }
        Self::new(self.field, terms).modulo(modulus)
    }

    fn modulo(self, modulus: &Self) -> Self {
        self.div_rem(modulus).map_or(self, |(_, remainder)| remainder)
    }

    fn common_field(&self, other: &Self) -> &'static Field {
        assert_eq!(self.field, other.field, "polynomials over different fields");
        self.field
    }
}

impl Add for &Polynomial {
    type Output = Polynomial;

    fn add(self, other: &Polynomial) -> Polynomial {
        let at = |p: &Polynomial, i: usize| p.coefficients.get(i).copied().unwrap_or_default();
        let (field, count) =
            (self.common_field(other), self.coefficients.len().max(other.coefficients.len()));
        Polynomial::new(field, (0..count).map(|i| field.add(at(self, i), at(other, i))))
    }
}

impl Mul for &Polynomial {
    type Output = Polynomial;

    fn mul(self, other: &Polynomial) -> Polynomial {
        let field = self.common_field(other);
        let terms = self.coefficients.len().saturating_add(other.coefficients.len());
        let mut product = vec![Element::ZERO; terms];
        for (shift, &factor) in other.coefficients.iter().enumerate() {
            for (sum, &term) in product[shift..].iter_mut().zip(&self.coefficients) {
                *sum = field.add(*sum, field.mul(factor, term));
            }
        }
        Polynomial::new(field, product)
    }
}
