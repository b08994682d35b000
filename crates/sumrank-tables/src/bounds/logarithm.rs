//! Exact logarithms of large counts.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

/// log₂, as near as a float comes.
pub(super) fn log2(count: &BigUint) -> f64 {
    let dropped = count.bits().saturating_sub(u64::BITS.into());
    (count >> dropped).to_f64().map_or(0.0, f64::log2) + dropped as f64
}

/// The greatest k with baseᵏ ≤ count, which is not 0.
pub(super) fn floor_log(count: &BigUint, base: usize) -> usize {
    if base.is_power_of_two() {
        return (count.bits() - 1) as usize / base.ilog2() as usize;
    }
    let nearest = (log2(count) / (base as f64).log2()).round() as u32;
    nearest as usize - usize::from(BigUint::from(base).pow(nearest) > *count)
}

/// The least k with baseᵏ ≥ count, which is not 0.
pub(super) fn ceil_log(count: &BigUint, base: usize) -> usize {
    if count.bits() == 1 { 0 } else { floor_log(&(count - 1_u8), base) + 1 }
}

#[test]
fn logarithms_turn_at_the_powers() {
    for (base, k) in [(2, 2), (3, 1), (4, 40), (9, 700), (251, 5000)] {
        let power = BigUint::from(base).pow(k as u32);
        let around = [&power - 1_u8, power.clone(), &power + 1_u8];
        assert_eq!(around.each_ref().map(|count| floor_log(count, base)), [k - 1, k, k]);
        assert_eq!(around.each_ref().map(|count| ceil_log(count, base)), [k, k, k + 1]);
    }
}
