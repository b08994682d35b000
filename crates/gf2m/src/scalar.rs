//! The four elements of F4.

use std::fmt;
use std::ops::{Add, AddAssign, Div, Mul, MulAssign, Neg, Sub, SubAssign};

/// An element x0 + x1·ω of F4, written as the digit x0 + 2·x1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct F4(u8);

impl F4 {
    /// Zero, the digit 0.
    pub const ZERO: Self = Self(0);
    /// One, the digit 1.
    pub const ONE: Self = Self(1);
    /// ω, the digit 2.
    pub const OMEGA: Self = Self(2);
    /// ω² = ω + 1, the digit 3.
    pub const OMEGA_SQUARED: Self = Self(3);
    /// Every element, in the order of the digits.
    pub const ALL: [Self; 4] = [Self::ZERO, Self::ONE, Self::OMEGA, Self::OMEGA_SQUARED];
    /// 1, ω and ω².
    pub const NONZERO: [Self; 3] = [Self::ONE, Self::OMEGA, Self::OMEGA_SQUARED];

    /// The element with this digit, if it is below 4.
    pub const fn from_digit(digit: u8) -> Option<Self> {
        if digit < 4 { Some(Self(digit)) } else { None }
    }

    /// The element whose x0 and x1 are the lowest bits of the two words.
    #[doc(hidden)]
    #[inline]
    pub const fn from_low_bits(x0: u64, x1: u64) -> Self {
        Self((x0 & 1 | (x1 & 1) << 1) as u8)
    }

    /// The digit, 0 to 3.
    pub const fn digit(self) -> u8 {
        self.0
    }

    /// The square, which exchanges ω and ω².
    pub const fn conjugate(self) -> Self {
        Self(self.0 ^ self.0 >> 1)
    }

    /// The inverse, unless this is 0.
    pub const fn inverse(self) -> Option<Self> {
        if self.0 == 0 { None } else { Some(self.conjugate()) }
    }
}

impl Add for F4 {
    type Output = Self;

    #[inline]
    #[expect(clippy::suspicious_arithmetic_impl, reason = "the characteristic is 2")]
    fn add(self, other: Self) -> Self {
        Self(self.0 ^ other.0)
    }
}

impl Sub for F4 {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self.add(other)
    }
}

impl Neg for F4 {
    type Output = Self;

    fn neg(self) -> Self {
        self
    }
}

impl Mul for F4 {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let product = (self.0 * (other.0 & 1)) ^ (self.0 * (other.0 & 2));
        Self(product.min(product ^ 0b111))
    }
}

impl AddAssign for F4 {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

/// Like the division of integers, it panics at 0.
impl Div for F4 {
    type Output = Self;

    fn div(self, divisor: Self) -> Self {
        self.mul(divisor.inverse().expect("division by zero"))
    }
}

impl SubAssign for F4 {
    #[inline]
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

impl MulAssign for F4 {
    #[inline]
    fn mul_assign(&mut self, other: Self) {
        *self = *self * other;
    }
}

impl std::iter::Sum for F4 {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}

impl num_traits::Zero for F4 {
    fn zero() -> Self {
        Self::ZERO
    }

    fn is_zero(&self) -> bool {
        *self == Self::ZERO
    }
}

impl num_traits::One for F4 {
    fn one() -> Self {
        Self::ONE
    }
}

impl fmt::Display for F4 {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
