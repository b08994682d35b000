//! [Berlekamp–Massey](crate::decoders::alternant::key_equation) with a word in each byte lane.
//!
//! Every lane takes the step Λ ← Λ − (Δ/b)·x·B, and masks choose what B becomes. A lane that has an
//! erasure left takes its locator X for Δ, and the new Λ for B. That multiplies Λ by 1 − Xx.

use fearless_simd::mask8x32;
use fearless_simd::prelude::*;
use gf2m::Field;
use gf2m::kernels::{BitMasks, Bytes, Isa, LaneField, Plane};

use crate::decoders::symbols::group::WordSet;

/// A byte must hold 2L and r + s.
pub(super) const MAX_SYNDROMES: usize = u8::MAX as usize / 2;

pub(super) struct KeyEquation<S: Isa> {
    simd: S,
    field: LaneField<S>,
    /// The syndromes, the last first.
    syndromes: Vec<BitMasks<S>>,
    /// Each lane's erased locators, then zeros.
    erasures: Vec<Plane>,
    locator: Vec<Bytes<S>>,
    evaluator: Vec<Bytes<S>>,
    /// x·B. At step k its constant is at place r − k, so that the product with x moves nothing.
    correction: Vec<Bytes<S>>,
    /// L, the length of each shift register.
    length: Bytes<S>,
    /// 1 more than the greatest L.
    terms: usize,
    /// The lanes that were taken, and have 2L ≤ r + s.
    within_radius: WordSet,
}

impl<S: Isa> KeyEquation<S> {
    pub(super) fn new(simd: S, field: &Field, count: usize) -> Self {
        let zero = Bytes::splat(simd, 0);
        Self {
            simd,
            field: LaneField::new(simd, field),
            syndromes: vec![BitMasks::of(zero); count],
            erasures: vec![Plane::default(); count],
            locator: vec![zero; count + 1],
            evaluator: vec![zero; count],
            correction: vec![zero; count + 2],
            length: zero,
            terms: 1,
            within_radius: WordSet::NONE,
        }
    }

    #[inline(always)]
    pub(super) fn clear_erasures(&mut self) {
        self.erasures.fill(Plane::default());
    }

    /// Gives a lane the locator to erase at one of its first steps.
    #[inline(always)]
    pub(super) fn set_erasure(&mut self, step: usize, lane: usize, locator: u8) {
        self.erasures[step].0[lane] = locator;
    }

    /// The lanes that are not `taken` are left with Λ = 1.
    #[inline(always)]
    pub(super) fn solve(&mut self, syndromes: &[Bytes<S>], taken: WordSet) {
        let (field, count) = (&self.field, syndromes.len());
        let (zero, one) = (Bytes::splat(self.simd, 0), Bytes::splat(self.simd, 1));
        let taken = mask8x32::from_bitmask(self.simd, taken.0.into());
        for (masks, &syndrome) in self.syndromes.iter_mut().rev().zip(syndromes) {
            *masks = BitMasks::of(syndrome);
        }
        self.locator.fill(zero);
        self.correction.fill(zero);
        (self.locator[0], self.correction[count + 1], self.terms) = (one, one, 1);
        // L, k + s and 1/b, where s counts the erasures so far.
        let (mut length, mut budget, mut inverse) = (zero, zero, one);
        for (step, erasure) in self.erasures.iter().enumerate() {
            let erasure = erasure.load(self.simd);
            let erasing = erasure.simd_ne(0) & taken;
            let residue =
                field.dot(&self.syndromes[count - 1 - step..], &self.locator[..self.terms]);
            let discrepancy = taken.select(erasing.select(erasure, residue), zero);
            let (changes, limit) = (discrepancy.simd_ne(0), budget);
            budget += erasing.select(one + one, one);
            if !changes.any_true() {
                continue;
            }
            let grows = changes & !erasing & (length + length).simd_le(limit);
            length = (grows | erasing).select(limit + 1 - length, length);
            self.terms = usize::from(length.reduce_max()) + 1;

            let factor = field.multiples(field.product(discrepancy, inverse));
            let (within, above) = self.correction[count - step..].split_at_mut(self.terms);
            for (term, kept) in self.locator.iter_mut().zip(within) {
                let new = *term ^ factor.times(*kept);
                (*term, *kept) = (new, erasing.select(new, grows.select(*term, *kept)));
            }
            if grows.any_true() {
                for kept in above {
                    *kept = grows.select(zero, *kept);
                }
                inverse = grows.select(field.inverse(discrepancy), inverse);
            }
        }
        self.length = length;
        self.within_radius =
            WordSet(((length + length).simd_le(budget) & taken).to_bitmask() as u32);
        for (power, term) in self.evaluator[..self.terms - 1].iter_mut().enumerate() {
            *term = field.dot(&self.syndromes[count - 1 - power..], &self.locator);
        }
    }

    /// Λ, the constant first.
    #[inline(always)]
    pub(super) fn locator(&self) -> &[Bytes<S>] {
        &self.locator[..self.terms]
    }

    /// Ω, the constant first.
    #[inline(always)]
    pub(super) fn evaluator(&self) -> &[Bytes<S>] {
        &self.evaluator[..self.terms - 1]
    }

    /// The lanes where 2e + s ≤ r, and Λ has L roots.
    #[inline(always)]
    pub(super) fn solved(&self, root_counts: Bytes<S>) -> WordSet {
        let has_its_roots = root_counts.simd_eq(self.length);
        WordSet(has_its_roots.to_bitmask() as u32 & self.within_radius.0)
    }
}
