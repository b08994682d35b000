//! One 2×2 binary matrix, and the same as a linearised polynomial over F4.

use std::fmt;
use std::ops::{Add, AddAssign, Mul, Sub, SubAssign};

use f4::F4;
use f4::limbs::Limb;

use super::weight_formula::sum_of_ranks;

/// A 2×2 binary matrix, written as the hex digit 8·m00 + 4·m01 + 2·m10 + m11.
///
/// It is also the map f(x) = a2·x + a1·x² on F4, whose columns are f(1) and f(ω) in the basis (1, ω).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Block(u8);

impl Block {
    /// The zero matrix.
    pub const ZERO: Self = Self(0);

    /// The sixteen blocks, in the order of their digits.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        (0..16).map(Self)
    }

    /// The block with this digit, if it is below 16.
    pub const fn from_digit(digit: u8) -> Option<Self> {
        if digit < 16 { Some(Self(digit)) } else { None }
    }

    /// The block with these rows.
    pub fn from_matrix(rows: [[bool; 2]; 2]) -> Self {
        Self(rows.as_flattened().iter().fold(0, |digit, &entry| digit << 1 | u8::from(entry)))
    }

    /// The map a2·x + a1·x².
    #[inline]
    pub fn from_coefficients(a1: F4, a2: F4) -> Self {
        let planes = digit_planes(Limb::unit(0, a1), Limb::unit(0, a2));
        Self(planes.iter().rev().fold(0, |digit, &bit| digit << 1 | bit as u8))
    }

    /// The digit, 0 to 15.
    pub const fn digit(self) -> u8 {
        self.0
    }

    /// The rows.
    pub fn matrix(self) -> [[bool; 2]; 2] {
        [[8, 4], [2, 1]].map(|row| row.map(|bit| self.0 & bit != 0))
    }

    /// (a1, a2): the coefficients of x² and of x.
    #[inline]
    pub fn coefficients(self) -> (F4, F4) {
        let (a1, a2) = coefficient_limbs(std::array::from_fn(|bit| u64::from(self.0 >> bit)));
        (a1.get(0), a2.get(0))
    }

    /// The block whose only nonzero column is this symbol, y = m0c + 2·m1c.
    #[cfg(feature = "random")]
    #[inline]
    pub(crate) fn of_column(column: usize, symbol: u64) -> Self {
        Self(((symbol as u8 & 1) << 3 | symbol as u8 & 2) >> column)
    }

    /// The two columns, as symbols.
    #[inline]
    pub(crate) fn columns(self) -> [u8; 2] {
        [self.0, self.0 << 1].map(|bits| bits >> 3 & 1 | bits & 2)
    }

    /// The rank over F2.
    pub fn rank(self) -> usize {
        let (a1, a2) = self.coefficients();
        sum_of_ranks(Limb::unit(0, a1), Limb::unit(0, a2))
    }
}

/// The bits of 64 digits, the least significant plane first.
#[inline(always)]
pub(crate) fn digit_planes(a1: Limb, a2: Limb) -> [u64; 4] {
    let at_one = a1 ^ a2;
    let at_omega = (a2 ^ a1.times_omega()).times_omega();
    [at_omega.high, at_one.high, at_omega.low, at_one.low]
}

/// The inverse of [`digit_planes`].
#[inline(always)]
pub(crate) fn coefficient_limbs([m11, m10, m01, m00]: [u64; 4]) -> (Limb, Limb) {
    let (at_one, at_omega) = (Limb { low: m00, high: m10 }, Limb { low: m01, high: m11 });
    let a1 = at_omega ^ at_one.times_omega();
    (a1, a1 ^ at_one)
}

impl Add for Block {
    type Output = Self;

    #[expect(clippy::suspicious_arithmetic_impl, reason = "the characteristic is 2")]
    fn add(self, other: Self) -> Self {
        Self(self.0 ^ other.0)
    }
}

impl AddAssign for Block {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sub for Block {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.add(other)
    }
}

impl SubAssign for Block {
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

/// The product of the matrices.
impl Mul for Block {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let [top, bottom] = other.matrix();
        let row = |[a, b]: [bool; 2]| [0, 1].map(|at| (a && top[at]) != (b && bottom[at]));
        Self::from_matrix(self.matrix().map(row))
    }
}

impl fmt::Display for Block {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::LowerHex::fmt(&self.0, f)
    }
}
