//! The fields GF(pⁿ) for odd p. An element is the integer whose base-p digit i is its coefficient of gⁱ.
//!
//! | elements | sums | products |
//! |---|---|---|
//! | up to 2⁸ | a table | a table |
//! | up to 2²⁰ | Zech's logarithms | logarithms |
//! | more | vectors of digits | vectors of digits |

mod digit_product;
mod digits;
mod tables;

use std::sync::OnceLock;

use strength_reduce::StrengthReducedU64;

use crate::prime_power::PrimePower;
use crate::{Field, Symbol, conway};
pub(crate) use digit_product::DigitProduct;
use digits::DigitArithmetic;
pub(crate) use digits::DigitMatrix;
pub(crate) use tables::Tables;

/// 3⁴⁰ is the last power of 3 below 2⁶⁴.
const MAX_DEGREE: usize = 40;

pub(crate) struct OddField {
    pub(crate) size: PrimePower,
    /// g, the root of the Conway polynomial.
    pub(crate) generator: Symbol,
    /// 1, p, …, pⁿ.
    places: Vec<StrengthReducedU64>,
    pub(crate) digits: Box<dyn DigitArithmetic>,
    pub(crate) tables: Option<Tables>,
    /// Entry k is x ↦ x^(pᵏ), where there are no tables.
    frobenius: Vec<OnceLock<DigitMatrix>>,
}

impl OddField {
    /// The field is built once.
    pub(crate) fn of(size: PrimePower) -> &'static Self {
        static FIELDS: [[OnceLock<Box<OddField>>; MAX_DEGREE]; 128] =
            [const { [const { OnceLock::new() }; _] }; _];
        FIELDS[size.p as usize / 2][size.degree as usize - 1].get_or_init(|| Self::new(size).into())
    }

    fn new(size: PrimePower) -> Self {
        let (p, lower_terms) = (u64::from(size.p), conway::lower_terms(size.p, size.degree));
        let generator = Symbol(if size.degree == 1 { p - lower_terms } else { p });
        let digits = digits::arithmetic(size, lower_terms);
        let has_tables = size.order() >> Field::MAX_DEGREE == 0;
        Self {
            size,
            generator,
            places: (0..=size.degree).map(|i| StrengthReducedU64::new(p.pow(i))).collect(),
            tables: has_tables.then(|| Tables::new(size, generator, &*digits)),
            digits,
            frobenius: (0..size.degree).map(|_| OnceLock::new()).collect(),
        }
    }

    /// The number that so many digits of x make, from the place `first` on.
    #[inline]
    pub(crate) fn digits_at(&self, x: u64, first: usize, count: usize) -> u64 {
        x / self.places[first] % self.places[count]
    }

    pub(crate) fn add(&self, a: Symbol, b: Symbol) -> Symbol {
        match &self.tables {
            Some(tables) => tables.add(a, b),
            None => self.digits.add_product(a, Symbol::ONE, b),
        }
    }

    pub(crate) fn sub(&self, a: Symbol, b: Symbol) -> Symbol {
        self.add_product(a, self.minus_one(), b)
    }

    pub(crate) fn neg(&self, x: Symbol) -> Symbol {
        self.mul(self.minus_one(), x)
    }

    #[inline]
    fn minus_one(&self) -> Symbol {
        Symbol(u64::from(self.size.p) - 1)
    }

    pub(crate) fn mul(&self, a: Symbol, b: Symbol) -> Symbol {
        match &self.tables {
            Some(tables) => tables.mul(a, b),
            None => self.digits.add_product(Symbol::ZERO, a, b),
        }
    }

    /// sum + a·b.
    pub(crate) fn add_product(&self, sum: Symbol, a: Symbol, b: Symbol) -> Symbol {
        match &self.tables {
            Some(tables) => tables.add_product(sum, a, b),
            None => self.digits.add_product(sum, a, b),
        }
    }

    /// The divisor is not 0.
    pub(crate) fn div(&self, dividend: Symbol, divisor: Symbol) -> Symbol {
        match &self.tables {
            Some(tables) => tables.div(dividend, divisor),
            None => self.mul(dividend, self.inverse_by_norm(divisor)),
        }
    }

    /// x times the product of its other conjugates is its norm, which lies in GF(p). That product is
    /// b(n − 1)^p, where b(k) = x^(1 + p + … + p^(k−1)) and b(j + k) = b(j)^(pᵏ)·b(k) (Itoh and Tsujii, 1988).
    fn inverse_by_norm(&self, x: Symbol) -> Symbol {
        let prime_field = Self::of(PrimePower { degree: 1, ..self.size });
        if x.0 < self.size.p.into() {
            return prime_field.div(Symbol::ONE, x);
        }
        let (target, mut power) = (self.size.degree - 1, x);
        for place in (0..target.ilog2()).rev() {
            power = self.mul_conjugate(power, power, target >> (place + 1));
            if target >> place & 1 == 1 {
                power = self.mul_conjugate(x, power, 1);
            }
        }
        let others = self.conjugate(power, 1);
        self.mul(prime_field.div(Symbol::ONE, self.mul(others, x)), others)
    }

    /// x^(pᵏ), for k below the degree.
    pub(crate) fn conjugate(&self, x: Symbol, k: u32) -> Symbol {
        match &self.tables {
            Some(tables) => tables.mul_conjugate(Symbol::ONE, x, k),
            None if k == 0 => x,
            None => {
                let matrix = self.frobenius[k as usize].get_or_init(|| self.tabulate_frobenius(k));
                self.digits.apply(matrix, x)
            }
        }
    }

    fn tabulate_frobenius(&self, k: u32) -> DigitMatrix {
        let to_the_p = |x: Symbol| (1..self.size.p).fold(x, |power, _| self.mul(power, x));
        let image = (0..k).fold(self.generator, |x, _| to_the_p(x));
        let powers = std::iter::successors(Some(Symbol::ONE), |&x| Some(self.mul(x, image)));
        self.digits.matrix(&Vec::from_iter(powers.take(self.size.degree as usize)))
    }

    /// a·b^(pᵏ), for k below the degree.
    pub(crate) fn mul_conjugate(&self, a: Symbol, b: Symbol, k: u32) -> Symbol {
        match &self.tables {
            Some(tables) => tables.mul_conjugate(a, b, k),
            None => self.mul(a, self.conjugate(b, k)),
        }
    }

    /// sum + a·b^(pᵏ).
    pub(crate) fn add_conjugate(&self, sum: Symbol, a: Symbol, b: Symbol, k: u32) -> Symbol {
        match &self.tables {
            Some(tables) if k == 0 => tables.add_product(sum, a, b),
            Some(tables) => tables.add(sum, tables.mul_conjugate(a, b, k)),
            None => self.digits.add_product(sum, a, self.conjugate(b, k)),
        }
    }

    pub(crate) fn dot(&self, a: &[Symbol], b: &[Symbol]) -> Symbol {
        match &self.tables {
            Some(tables) => tables.dot(a, b),
            None => self.digits.dot(a, b),
        }
    }

    pub(crate) fn add_scaled(&self, sums: &mut [Symbol], factor: Symbol, terms: &[Symbol]) {
        let pairs = sums.iter_mut().zip(terms);
        match &self.tables {
            Some(tables) => {
                pairs.for_each(|(sum, &term)| *sum = tables.add(*sum, tables.mul(factor, term)))
            }
            None => {
                pairs.for_each(|(sum, &term)| *sum = self.digits.add_product(*sum, factor, term))
            }
        }
    }
}
