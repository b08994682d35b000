//! Thirty-two digits, one to a byte, to and from their bit planes. Text and byte streams share this.

use f4::limbs::Limb;
use fearless_simd::prelude::*;
use fearless_simd::{i8x32, mask8x32, u8x32, u16x16};

/// The number of digits in a vector.
pub(crate) const DIGITS: usize = 32;

/// The planes of `count` digits, or of 64 if that is fewer. `digits_from` gives those from an index on.
#[inline(always)]
pub(crate) fn to_planes<S: Simd, const BITS: usize>(
    count: usize,
    mut digits_from: impl FnMut(usize) -> u8x32<S>,
) -> [u64; BITS] {
    let mut planes = [0; BITS];
    for first in [0, DIGITS] {
        if first >= count {
            break;
        }
        let digits = digits_from(first);
        for (bit, plane) in planes.iter_mut().enumerate() {
            // Shifting wider lanes is as good, since only each byte's top bit is read.
            let signs = (digits.bitcast::<u16x16<S>>() << (7 - bit as u32)).bitcast::<i8x32<S>>();
            *plane |= signs.simd_lt(0).to_bitmask() << first;
        }
    }
    planes.map(|plane| plane & Limb::first(count))
}

/// Gives `take` the first `count` digits, or 64 if that is fewer, rounded up to whole vectors.
#[inline(always)]
pub(crate) fn from_planes<S: Simd, const BITS: usize>(
    simd: S,
    planes: [u64; BITS],
    count: usize,
    mut take: impl FnMut(u8x32<S>),
) {
    for first in [0, DIGITS] {
        if first >= count {
            break;
        }
        let zero = u8x32::splat(simd, 0);
        let mut digits = zero;
        for (bit, plane) in planes.iter().enumerate() {
            digits |= mask8x32::from_bitmask(simd, plane >> first)
                .select(u8x32::splat(simd, 1 << bit), zero);
        }
        take(digits);
    }
}
