//! Polynomials over F4 of degree below 64, each in one limb.

use f4::F4;
use f4::bulk::Limb;

pub(super) const ONE: Limb = Limb { low: 1, high: 0 };

/// Trial division stops at this degree, and takes what is left as one factor.
const MAX_DIVISOR_DEGREE: usize = 8;

pub(super) fn degree(polynomial: Limb) -> usize {
    polynomial.support().checked_ilog2().unwrap_or(0) as usize
}

/// The quotient and the remainder by a monic divisor.
pub(super) fn divide(mut remainder: Limb, divisor: Limb) -> (Limb, Limb) {
    let mut quotient = Limb::ZERO;
    while remainder != Limb::ZERO
        && let Some(shift) = degree(remainder).checked_sub(degree(divisor))
    {
        let leading = remainder.get(degree(remainder));
        quotient ^= Limb::unit(shift, leading);
        remainder ^= divisor.scaled(leading) << shift;
    }
    (quotient, remainder)
}

/// The monic factors of x^`size` − `twist`, each as often as it divides.
pub(super) fn factors(size: usize, twist: F4) -> Vec<Limb> {
    let mut rest = (ONE << size) ^ ONE.scaled(twist);
    let mut factors = Vec::new();
    for tried in 1..=MAX_DIVISOR_DEGREE {
        for lower in 0..1_u64 << (2 * tried) {
            let divisor =
                (ONE << tried) ^ Limb { low: lower & Limb::first(tried), high: lower >> tried };
            while degree(rest) >= 2 * tried
                && let (quotient, Limb::ZERO) = divide(rest, divisor)
            {
                factors.push(divisor);
                rest = quotient;
            }
        }
    }
    factors.push(rest);
    factors
}
