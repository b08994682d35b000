//! Syndromes by look-up, four positions at a time.

use f4::bulk::{Bytes, Limb, Simd, Split};
use fearless_simd::SimdBase;

use super::{Syndromes, write_column};
use crate::alternant::Alternant;

/// The syndromes of every binary pattern on every four positions. The two planes share it.
pub(in crate::alternant) struct Table<S: Simd> {
    /// The word is zero below this position.
    first: usize,
    groups: usize,
    /// For each plane of the syndromes, for each group of positions, for each pattern.
    rows: Vec<[Bytes<S>; 16]>,
}

impl<S: Simd> Table<S> {
    pub(in crate::alternant) fn new(simd: S, checks: &Alternant, first: usize) -> Self {
        let (field, groups) = (checks.field, (checks.locators.len() - first).div_ceil(4));
        let mut column = Split::zeros(simd, field, checks.syndromes);
        let mut rows = vec![[Bytes::splat(simd, 0); 16]; column.planes().len() * groups];
        for (offset, position) in (first..checks.locators.len()).enumerate() {
            write_column(checks, position, &mut column);
            let bit = 1 << (offset % 4);
            for (plane, &bytes) in column.planes().iter().enumerate() {
                let sums = &mut rows[plane * groups + offset / 4];
                (0..bit).for_each(|pattern| sums[pattern | bit] = sums[pattern] ^ bytes);
            }
        }
        Self { first, groups, rows }
    }

    #[inline(always)]
    pub(in crate::alternant) fn compute(
        &self,
        simd: S,
        word: &[Limb],
        syndromes: &mut Syndromes<S>,
    ) {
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
