//! Berlekamp–Massey without inversions (Burton, 1971), with a word in each lane.
//!
//! A step is Λ ← b·Λ − Δ·B, which is the usual one times b. That scales Λ and Ω alike, so it changes
//! neither the roots nor Forney's quotient. Every lane does the same arithmetic, and masks choose
//! what B becomes:
//!
//! | the lane | Δ | B becomes x times |
//! |---|---|---|
//! | has an erasure left | its locator X, which multiplies Λ by 1 − Xx | the new Λ |
//! | grows: Δ ≠ 0 and 2L ≤ k + s | [xᵏ] Λ·S | the old Λ, and b ← Δ |
//! | stays | the same | B |

use gf2m::kernels::{
    Multiplier, Simd, Slice, SlicedField, SlicedProducts, any, is_empty, zero_slice,
};

use super::counter::Counter;
use super::erasures::ErasureList;

pub(super) struct KeyEquation<S: Simd> {
    field: SlicedField<S>,
    products: SlicedProducts<S>,
    /// r, the number of syndromes.
    count: usize,
    /// Each lane's erased locators, then zeros. A lane takes one at each step while it has any.
    erasures: Vec<Slice<S>>,
    by_rank: Vec<Slice<S>>,
    /// The greatest degree that Λ can have in a lane that decodes.
    most: usize,
    /// The number of coefficients up to the last that is not zero in some lane.
    terms: usize,
    locator: Vec<Slice<S>>,
    /// Λ as it was a step ago.
    previous: Vec<Slice<S>>,
    evaluator: Vec<Slice<S>>,
    /// B. At step k its constant is at place r − k, so that the product with x moves nothing.
    correction: Vec<Slice<S>>,
    /// Δ, the discrepancy of this step.
    discrepancy: Vec<Slice<S>>,
    /// b, the discrepancy at the last change of length.
    old_discrepancy: Vec<Slice<S>>,
    multipliers: [Multiplier<S>; 2],
    /// 2r − 2L, plus 2 for each root counted.
    shortfall: Counter<S>,
    /// The lanes where 2L > r + s.
    beyond_radius: Slice<S>,
}

impl<S: Simd> KeyEquation<S> {
    pub(super) fn new(field: SlicedField<S>, products: SlicedProducts<S>, count: usize) -> Self {
        let polynomial = field.zeros(count + 1);
        Self {
            field,
            products,
            count,
            erasures: field.zeros(count),
            by_rank: vec![zero_slice(field.simd()); 1 << field.degree().max(3)],
            most: 0,
            terms: 0,
            locator: polynomial.clone(),
            evaluator: polynomial.clone(),
            correction: field.zeros(count + 2),
            previous: polynomial,
            discrepancy: field.zeros(1),
            old_discrepancy: field.zeros(1),
            multipliers: [field.multiplier(), field.multiplier()],
            shortfall: Counter::zero(field.simd()),
            beyond_radius: zero_slice(field.simd()),
        }
    }

    /// Takes the lanes in which each position is erased. Returns those that it cannot serve: they
    /// have more erasures than syndromes, or one at locator 0.
    #[inline(always)]
    pub(super) fn load_erasures(
        &mut self,
        list: &ErasureList,
        marks: Option<&[Slice<S>]>,
    ) -> Slice<S> {
        let zero = zero_slice(self.field.simd());
        let Some(marks) = marks else {
            self.most = self.count / 2;
            self.erasures.fill(zero);
            return zero;
        };
        self.most = self.count;
        list.extract(&self.field, marks, &mut self.by_rank, &mut self.erasures)
    }

    /// Takes the syndromes, the last first.
    #[inline(always)]
    pub(super) fn solve(&mut self, syndromes: &[Slice<S>]) {
        let (field, simd, degree) = (self.field, self.field.simd(), self.field.degree());
        let zero = zero_slice(simd);
        for polynomial in
            [&mut self.locator, &mut self.previous, &mut self.correction, &mut self.old_discrepancy]
        {
            polynomial.fill(zero);
        }
        (self.locator[0], self.old_discrepancy[0], self.terms) = (!zero, !zero, 1);
        self.correction[(self.count + 1) * degree] = !zero;
        // k + s − 2L, once a lane is past its erasures. Growing takes it from n to −n − 1.
        let mut slack = Counter::zero(simd);
        // Sₖ, Sₖ₋₁, …, S₀, whose dot product with Λ is [xᵏ] Λ·S.
        let up_to = |index: usize| &syndromes[(self.count - 1 - index) * degree..];
        for (step, erasure) in self.erasures.chunks_exact(degree).enumerate() {
            self.products.dot(
                &mut self.discrepancy,
                &self.locator[..self.terms * degree],
                up_to(step),
            );
            let erasing = any(simd, erasure);
            let grows = any(simd, &self.discrepancy) & !erasing & !slack.is_negative();
            for (discrepancy, &erasure) in self.discrepancy.iter_mut().zip(erasure) {
                *discrepancy = *discrepancy & !erasing | erasure;
            }
            let correction = &mut self.correction[(self.count - step) * degree..]
                [..(self.most.min(step + 1) + 1) * degree];
            self.terms = terms_after(&field, self.terms, correction, any(simd, &self.discrepancy));

            std::mem::swap(&mut self.locator, &mut self.previous);
            let locator = &mut self.locator[..self.terms * degree];
            let [old_factor, factor] = &mut self.multipliers;
            field.prepare(old_factor, &self.old_discrepancy);
            field.prepare(factor, &self.discrepancy);
            self.products.scale_into(locator, old_factor, &self.previous);
            field.add_scaled(&mut locator[degree..], factor, &correction[degree..]);

            let stays = !(grows | erasing);
            let (within, above) = correction.split_at_mut(locator.len());
            for (kept, (&old, &new)) in within.iter_mut().zip(self.previous.iter().zip(&*locator)) {
                *kept = new & erasing | old & grows | *kept & stays;
            }
            for kept in above {
                *kept &= stays;
            }
            for (old, &new) in self.old_discrepancy.iter_mut().zip(&self.discrepancy) {
                *old ^= (*old ^ new) & grows;
            }
            slack.complement(grows);
            slack.add(0, stays);
        }
        self.beyond_radius = slack.is_negative();
        // (r + s − 2L) + (r − s) = 2r − 2L.
        self.shortfall = slack;
        for erasure in self.erasures.chunks_exact(degree) {
            self.shortfall.add(0, !any(simd, erasure));
        }
        let locator = &self.locator[..self.terms * degree];
        for (index, coefficient) in
            self.evaluator.chunks_exact_mut(degree).take(self.terms - 1).enumerate()
        {
            self.products.dot(coefficient, locator, up_to(index));
        }
    }

    /// Λ, the constant first.
    #[inline(always)]
    pub(super) fn locator(&self) -> &[Slice<S>] {
        &self.locator[..self.terms * self.field.degree()]
    }

    /// Ω, the constant first.
    #[inline(always)]
    pub(super) fn evaluator(&self) -> &[Slice<S>] {
        &self.evaluator[..(self.terms - 1) * self.field.degree()]
    }

    /// Notes that Λ has one more root in these lanes.
    #[inline(always)]
    pub(super) fn count_root(&mut self, lanes: Slice<S>) {
        self.shortfall.add(1, lanes);
    }

    /// The lanes where 2e + s > r, or the roots counted are not L.
    #[inline(always)]
    pub(super) fn failed(&self) -> Slice<S> {
        self.beyond_radius | self.shortfall.differs_from(self.field.simd(), 2 * self.count)
    }
}

/// The number of Λ's terms once these lanes have added their correction to it.
#[inline(always)]
fn terms_after<S: Simd>(
    field: &SlicedField<S>,
    terms: usize,
    correction: &[Slice<S>],
    lanes: Slice<S>,
) -> usize {
    for (power, coefficient) in
        correction.chunks_exact(field.degree()).enumerate().skip(terms).rev()
    {
        if !is_empty(any(field.simd(), coefficient) & lanes) {
            return power + 1;
        }
    }
    terms
}
