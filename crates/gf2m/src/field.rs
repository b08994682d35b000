//! The fields GF(2^s), by tables of logarithms.

use std::fmt;
use std::ops::{Add, AddAssign};
use std::sync::OnceLock;

use crate::conway::CONWAY;
use crate::odd::OddField;
use crate::prime_power::PrimePower;
use crate::{Error, F4};

/// An element of some [`Field`]: a polynomial in its generator, with bit i the coefficient of g^i.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Element(u32);

impl Element {
    /// 0, in every field.
    pub const ZERO: Self = Self(0);
    /// 1, in every field.
    pub const ONE: Self = Self(1);

    /// The element as an integer.
    #[inline]
    pub const fn bits(self) -> u32 {
        self.0
    }

    /// For kernels, whose results lie in their field by construction.
    #[doc(hidden)]
    #[inline]
    pub const fn from_bits(bits: u32) -> Self {
        Self(bits)
    }
}

impl Add for Element {
    type Output = Self;

    #[inline]
    #[expect(clippy::suspicious_arithmetic_impl, reason = "the characteristic is 2")]
    fn add(self, other: Self) -> Self {
        Self(self.0 ^ other.0)
    }
}

impl AddAssign for Element {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl std::iter::Sum for Element {
    #[inline]
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}

/// GF(2^s) on its Conway polynomial, with generator g, as in SageMath, GAP and Magma.
///
/// Its methods panic if given an element that only a larger field has.
pub struct Field {
    size: PrimePower,
    /// The logarithm of 0 is 2·order, so that a product needs no branch.
    logs: Box<[u32]>,
    /// Two periods of the powers of g, then zeros up to twice the logarithm of 0.
    powers: Box<[Element]>,
    /// In an odd field, log(a + b) − log a for each log b − log a + 2·order: Zech's logarithms, with
    /// entries for a or b being 0.
    zech: Box<[i32]>,
}

impl Field {
    /// The largest s.
    pub const MAX_DEGREE: u32 = 20;

    /// GF(2^`degree`). Its tables are built once, and take 20·2^`degree` bytes.
    ///
    /// # Errors
    /// If the degree is 0 or above [`Field::MAX_DEGREE`].
    pub fn of_degree(degree: u32) -> Result<&'static Self, Error> {
        static FIELDS: [OnceLock<Field>; Field::MAX_DEGREE as usize] =
            [const { OnceLock::new() }; _];
        let slot =
            FIELDS.get(degree.wrapping_sub(1) as usize).ok_or(Error::FieldDegree { degree })?;
        let times_g = |x: u32| (x << 1).min(x << 1 ^ CONWAY[degree as usize - 1] as u32);
        Ok(slot.get_or_init(|| Self::tabulate(PrimePower { p: 2, degree }, times_g)))
    }

    /// The field of any characteristic that has this size, if that is at most 2²⁰. The components'
    /// constructions use the odd ones, in which `+` on elements means nothing.
    #[doc(hidden)]
    pub fn of_size(size: PrimePower) -> Option<&'static Self> {
        if size.p == 2 {
            return Self::of_degree(size.degree).ok();
        }
        let size = size.extended(1).filter(|size| size.order() >> Self::MAX_DEGREE == 0)?;
        OddField::of(size).tables.as_ref().map(|tables| &tables.field)
    }

    pub(crate) fn tabulate(size: PrimePower, times_g: impl Fn(u32) -> u32) -> Self {
        let order = size.order() as usize;
        let mut logs = vec![2 * order as u32; order + 1];
        let mut powers = vec![Element::ZERO; 4 * order + 1];
        let mut power = 1_u32;
        for log in 0..order {
            logs[power as usize] = log as u32;
            powers[log] = Element(power);
            powers[log + order] = Element(power);
            power = times_g(power);
        }

        let mut zech = vec![0; if size.p == 2 { 0 } else { 4 * order + 1 }];
        for (index, rise) in zech.iter_mut().take(3 * order).enumerate() {
            *rise = if index < order {
                index as i32 - 2 * order as i32
            } else {
                // Adding 1 changes only the lowest digit.
                let x = powers[index - order].0;
                logs[(x - x % size.p + (x + 1) % size.p) as usize] as i32
            };
        }
        Self { size, logs: logs.into(), powers: powers.into(), zech: zech.into() }
    }

    /// s, the degree over F2.
    #[inline]
    pub fn degree(&self) -> u32 {
        self.size.degree
    }

    /// Its characteristic and degree.
    #[doc(hidden)]
    #[inline]
    pub fn size(&self) -> PrimePower {
        self.size
    }

    /// 2^s − 1, the order of the generator.
    #[inline]
    pub fn order(&self) -> usize {
        self.logs.len() - 1
    }

    /// The element with this integer, if the field has it.
    pub fn element(&self, bits: u32) -> Option<Element> {
        (bits as usize <= self.order()).then_some(Element(bits))
    }

    /// Every element, in integer order.
    pub fn elements(&self) -> impl Iterator<Item = Element> + use<> {
        (0..=self.order() as u32).map(Element)
    }

    /// g to a power.
    pub fn exp(&self, exponent: usize) -> Element {
        self.powers[exponent % self.order()]
    }

    /// The logarithm to the base g, unless the element is 0.
    pub fn log(&self, element: Element) -> Option<usize> {
        (element != Element::ZERO).then(|| self.logs().log(element) as usize)
    }

    /// The sum, in any characteristic.
    #[doc(hidden)]
    #[inline]
    pub fn add(&self, a: Element, b: Element) -> Element {
        if self.size.p == 2 {
            return a + b;
        }
        let logs = self.logs();
        let rise = self.zech[(logs.log(b) + 2 * logs.order() - logs.log(a)) as usize];
        logs.exp(logs.log(a).wrapping_add_signed(rise))
    }

    /// The negative, in any characteristic.
    #[doc(hidden)]
    #[inline]
    pub fn neg(&self, x: Element) -> Element {
        self.mul(Element(self.size.p - 1), x)
    }

    /// The product.
    #[inline]
    pub fn mul(&self, a: Element, b: Element) -> Element {
        self.logs().mul(a, b)
    }

    /// The quotient, unless the divisor is 0.
    pub fn div(&self, dividend: Element, divisor: Element) -> Option<Element> {
        let inverse_log = self.order() - self.log(divisor)?;
        Some(self.logs().exp(self.logs().log(dividend) + inverse_log as u32))
    }

    /// The inverse of an element that is known not to be 0.
    #[doc(hidden)]
    #[inline]
    pub fn invert(&self, element: Element) -> Element {
        self.div(Element::ONE, element).expect("the element is not 0")
    }

    /// An element to a power, with 0⁰ = 1.
    pub fn pow(&self, base: Element, exponent: usize) -> Element {
        let order = self.order() as u64;
        match self.log(base) {
            Some(log) => self.powers[(log as u64 * (exponent as u64 % order) % order) as usize],
            None => Element((exponent == 0).into()),
        }
    }

    /// The n-th root of unity g^((2^s − 1)/n), if n divides 2^s − 1.
    pub fn root_of_unity(&self, n: usize) -> Option<Element> {
        self.order().is_multiple_of(n).then(|| self.exp(self.order() / n))
    }

    /// The image of a symbol, with ω = g^((2^s − 1)/3). A field of odd degree has only 0 and 1.
    pub fn embed(&self, symbol: F4) -> Option<Element> {
        let x0 = Element((symbol.digit() & 1).into());
        if symbol < F4::OMEGA { Some(x0) } else { Some(x0 + self.root_of_unity(3)?) }
    }

    /// The symbol whose image this is, if there is one.
    pub fn restrict(&self, element: Element) -> Option<F4> {
        F4::ALL.into_iter().find(|&symbol| self.embed(symbol) == Some(element))
    }

    /// The tables, for kernels.
    #[doc(hidden)]
    #[inline(always)]
    pub fn logs(&self) -> Logs<'_> {
        Logs { logs: &self.logs, powers: &self.powers }
    }
}

/// A field's tables, held by value so that a loop keeps them in registers.
#[derive(Clone, Copy, Debug)]
pub struct Logs<'a> {
    logs: &'a [u32],
    powers: &'a [Element],
}

impl Logs<'_> {
    /// The order of the generator.
    #[inline(always)]
    pub fn order(self) -> u32 {
        self.logs.len() as u32 - 1
    }

    /// The logarithm, or 2·order for 0.
    #[inline(always)]
    pub fn log(self, element: Element) -> u32 {
        self.logs[element.0 as usize]
    }

    /// The product of two elements, from the sum of their logarithms.
    #[inline(always)]
    pub fn exp(self, log_sum: u32) -> Element {
        self.powers[log_sum as usize]
    }

    /// The product.
    #[inline(always)]
    pub fn mul(self, a: Element, b: Element) -> Element {
        self.exp(self.log(a) + self.log(b))
    }

    /// Reduces a logarithm that is below 2·order.
    #[inline(always)]
    pub fn reduced(self, log: u32) -> u32 {
        log.min(log.wrapping_sub(self.order()))
    }
}

impl PartialEq for Field {
    fn eq(&self, other: &Self) -> bool {
        self.size == other.size
    }
}

impl Eq for Field {}

impl fmt::Debug for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "GF({}^{})", self.size.p, self.size.degree)
    }
}
