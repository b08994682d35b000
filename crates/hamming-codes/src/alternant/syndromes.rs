//! The syndromes Sⱼ = Σ yᵢ·vᵢ·Xᵢʲ, from a table or by a transposed additive FFT.

use std::sync::Arc;

use f4::Element;
use f4::bulk::{Bytes, Limb, SLICE, Simd, Slice, Split, Transform, ones, zero_slice};
use fearless_simd::SimdBase;

use super::Alternant;

/// The syndromes are `low` + ω·`high`.
pub(super) struct Syndromes<S: Simd> {
    pub(super) low: Split<S>,
    pub(super) high: Split<S>,
}

impl<S: Simd> Syndromes<S> {
    pub(super) fn new(simd: S, checks: &Alternant) -> Self {
        let zeros = Split::zeros(simd, checks.field, checks.syndromes);
        Self { low: zeros.clone(), high: zeros }
    }
}

/// The syndromes of every binary pattern on every four positions. The two planes share it.
pub(super) struct Table<S: Simd> {
    /// The word is zero below this position.
    first: usize,
    groups: usize,
    /// For each plane of the syndromes, for each group of positions, for each pattern.
    rows: Vec<[Bytes<S>; 16]>,
}

impl<S: Simd> Table<S> {
    pub(super) fn new(simd: S, checks: &Alternant, first: usize) -> Self {
        let (field, groups) = (checks.field, (checks.locators.len() - first).div_ceil(4));
        let mut column = Split::zeros(simd, field, checks.syndromes);
        let mut rows = vec![[Bytes::splat(simd, 0); 16]; column.planes().len() * groups];
        for (offset, position) in (first..checks.locators.len()).enumerate() {
            let mut term = checks.multipliers[position];
            for power in 0..checks.syndromes {
                column.set(power, term);
                term = field.mul(term, checks.locators[position]);
            }
            let bit = 1 << (offset % 4);
            for (plane, &bytes) in column.planes().iter().enumerate() {
                let sums = &mut rows[plane * groups + offset / 4];
                (0..bit).for_each(|pattern| sums[pattern | bit] = sums[pattern] ^ bytes);
            }
        }
        Self { first, groups, rows }
    }

    #[inline(always)]
    pub(super) fn compute(&self, simd: S, word: &[Limb], syndromes: &mut Syndromes<S>) {
        let (word, shift) = (&word[self.first / Limb::SYMBOLS..], self.first % Limb::SYMBOLS);
        let planes = syndromes.low.planes_mut().iter_mut().zip(syndromes.high.planes_mut());
        for (plane, (low_plane, high_plane)) in planes.enumerate() {
            let (mut low, mut high) = (Bytes::splat(simd, 0), Bytes::splat(simd, 0));
            for (index, groups) in
                self.rows[plane * self.groups..][..self.groups].chunks(16).enumerate()
            {
                let above = word.get(index + 1).copied().unwrap_or_default();
                let symbols = (word[index] >> shift) ^ (above << 1 << (63 - shift));
                // Whole limbs are unrolled, with constant shifts.
                match groups.as_array::<16>() {
                    Some(groups) => add_rows(groups, symbols, &mut low, &mut high),
                    None => add_rows(groups, symbols, &mut low, &mut high),
                }
            }
            (*low_plane, *high_plane) = (low, high);
        }
    }
}

#[inline(always)]
fn add_rows<S: Simd>(
    groups: &[[Bytes<S>; 16]],
    symbols: Limb,
    low: &mut Bytes<S>,
    high: &mut Bytes<S>,
) {
    for (group, sums) in groups.iter().enumerate() {
        *low ^= sums[(symbols.low >> (4 * group)) as usize % 16];
        *high ^= sums[(symbols.high >> (4 * group)) as usize % 16];
    }
}

/// Places each yᵢ·vᵢ at the point Xᵢ, and takes the power sums.
pub(super) struct PowerSums<S: Simd> {
    transform: Arc<Transform<S>>,
    /// Each position's point, unless that is the position itself, as in most Goppa codes.
    points: Option<Vec<Element>>,
    /// v and ω·v at every point.
    multipliers: [Vec<Slice<S>>; 2],
}

pub(super) struct PowerSumsScratch<S: Simd> {
    by_point: Vec<Limb>,
    values: Vec<Slice<S>>,
    sums: Vec<Element>,
}

impl<S: Simd> PowerSums<S> {
    pub(super) fn new(transform: Arc<Transform<S>>, checks: &Alternant) -> Self {
        let multipliers = [Element::ONE, checks.omega()].map(|factor| {
            let mut by_point = vec![Element::ZERO; checks.transform_points()];
            for (locator, &multiplier) in checks.locators.iter().zip(&checks.multipliers) {
                by_point[locator.bits() as usize] = checks.field.mul(factor, multiplier);
            }
            transform.field().pack(&by_point)
        });
        let in_order =
            checks.locators.iter().copied().eq(checks.field.elements().take(checks.locators.len()));
        Self { transform, points: (!in_order).then(|| checks.locators.clone()), multipliers }
    }

    pub(super) fn scratch(&self, checks: &Alternant) -> PowerSumsScratch<S> {
        PowerSumsScratch {
            by_point: vec![Limb::ZERO; checks.transform_points() / Limb::SYMBOLS],
            values: self.transform.zeros(),
            sums: vec![Element::ZERO; checks.syndromes],
        }
    }

    /// Leaves `syndromes.high` zero.
    #[inline(never)]
    pub(super) fn compute(
        &self,
        word: &[Limb],
        scratch: &mut PowerSumsScratch<S>,
        syndromes: &mut Syndromes<S>,
    ) {
        let PowerSumsScratch { by_point, values, sums } = scratch;
        if let Some(points) = &self.points {
            by_point.fill(Limb::ZERO);
            for (limb, points) in word.iter().zip(points.chunks(Limb::SYMBOLS)) {
                for offset in ones(limb.support()) {
                    let point = points[offset].bits() as usize;
                    by_point[point / Limb::SYMBOLS] ^= Limb::unit(point, limb.get(offset));
                }
            }
        } else {
            by_point[..word.len()].copy_from_slice(word);
        }
        let (simd, degree) = (self.transform.field().simd(), self.transform.field().degree());
        for (index, limbs) in by_point.chunks_exact(SLICE / Limb::SYMBOLS).enumerate() {
            let (mut low, mut high) = (zero_slice(simd), zero_slice(simd));
            for (part, limb) in limbs.iter().enumerate() {
                (low[part], high[part]) = (limb.low, limb.high);
            }
            for (value, at) in values[index * degree..][..degree].iter_mut().zip(index * degree..) {
                *value = (self.multipliers[0][at] & low) ^ (self.multipliers[1][at] & high);
            }
        }
        self.transform.power_sums(values, sums);
        for (index, &sum) in sums.iter().enumerate() {
            syndromes.low.set(index, sum);
        }
    }
}
