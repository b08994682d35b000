//! Berlekamp–Massey without inversions (Burton, 1971), with a word in each lane.

use f4::bulk::{Multiplier, Simd, Slice, SlicedField, any, zero_slice};

use super::counter::Counter;
use super::erasures::ErasureList;

pub(super) struct KeyEquation<S: Simd> {
    field: SlicedField<S>,
    /// r, the number of syndromes.
    count: usize,
    /// Each lane's erased locators, then zeros. A lane takes one at each step while it has any.
    erasures: Vec<Slice<S>>,
    by_rank: Vec<Slice<S>>,
    /// The greatest degree that Λ can have in a lane that decodes.
    most: usize,
    locator: Vec<Slice<S>>,
    evaluator: Vec<Slice<S>>,
    /// Λ at the last change of length, times x for each step since.
    correction: Vec<Slice<S>>,
    /// Room for the next correction, and for Λ as it was a step ago.
    shifted: Vec<Slice<S>>,
    previous: Vec<Slice<S>>,
    discrepancy: Vec<Slice<S>>,
    old_discrepancy: Vec<Slice<S>>,
    multiplier: Multiplier<S>,
    /// 2r − 2L, plus 2 for each root counted.
    shortfall: Counter<S>,
    /// The lanes where 2L > r + s.
    hopeless: Slice<S>,
}

impl<S: Simd> KeyEquation<S> {
    pub(super) fn new(field: SlicedField<S>, count: usize) -> Self {
        let polynomial = field.zeros(count + 2);
        Self {
            field,
            count,
            erasures: field.zeros(count),
            by_rank: vec![zero_slice(field.simd()); 1 << field.degree().max(3)],
            most: 0,
            locator: polynomial.clone(),
            evaluator: polynomial.clone(),
            correction: polynomial.clone(),
            shifted: polynomial.clone(),
            previous: polynomial,
            discrepancy: field.zeros(1),
            old_discrepancy: field.zeros(1),
            multiplier: field.multiplier(),
            shortfall: Counter::zero(field.simd()),
            hopeless: zero_slice(field.simd()),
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
        for polynomial in [&mut self.locator, &mut self.correction, &mut self.old_discrepancy] {
            polynomial.fill(zero);
        }
        (self.locator[0], self.correction[degree], self.old_discrepancy[0]) = (!zero, !zero, !zero);
        // step + s − 2L, once a lane is past its erasures.
        let mut slack = Counter::zero(simd);
        let up_to = |index: usize| &syndromes[(self.count - 1 - index) * degree..];
        for (step, erasure) in self.erasures.chunks_exact(degree).enumerate() {
            let size = (self.most.min(step + 1) + 1) * degree;
            let (locator, previous) = (&mut self.locator[..size], &mut self.previous[..size]);
            field.dot(&mut self.discrepancy, locator, up_to(step));
            let erasing = any(simd, erasure);
            let grows = any(simd, &self.discrepancy) & !erasing & !slack.is_negative();
            for (discrepancy, &erasure) in self.discrepancy.iter_mut().zip(erasure) {
                *discrepancy = *discrepancy & !erasing | erasure;
            }
            previous.copy_from_slice(locator);
            field.prepare(&mut self.multiplier, &self.old_discrepancy);
            field.scale(locator, &self.multiplier);
            field.prepare(&mut self.multiplier, &self.discrepancy);
            field.add_scaled(
                &mut locator[degree..],
                &self.multiplier,
                &self.correction[degree..size],
            );
            let stays = !(grows | erasing);
            let (correction, shifted) = (&self.correction[..size], &mut self.shifted[degree..]);
            for ((shifted, &kept), (&old, &new)) in
                shifted.iter_mut().zip(correction).zip(previous.iter().zip(&*locator))
            {
                *shifted = new & erasing | old & grows | kept & stays;
            }
            std::mem::swap(&mut self.correction, &mut self.shifted);
            for (old, &new) in self.old_discrepancy.iter_mut().zip(&self.discrepancy) {
                *old ^= (*old ^ new) & grows;
            }
            slack.complement(grows);
            slack.add(0, stays);
        }
        self.hopeless = slack.is_negative();
        self.shortfall = slack;
        for erasure in self.erasures.chunks_exact(degree) {
            self.shortfall.add(0, !any(simd, erasure));
        }
        for (index, coefficient) in
            self.evaluator.chunks_exact_mut(degree).take(self.most).enumerate()
        {
            field.dot(coefficient, &self.locator, up_to(index));
        }
    }

    /// Λ, the constant first.
    #[inline(always)]
    pub(super) fn locator(&self) -> &[Slice<S>] {
        &self.locator[..(self.most + 1) * self.field.degree()]
    }

    /// Ω, the constant first.
    #[inline(always)]
    pub(super) fn evaluator(&self) -> &[Slice<S>] {
        &self.evaluator[..self.most * self.field.degree()]
    }

    /// Notes that Λ has one more root in these lanes.
    #[inline(always)]
    pub(super) fn count_root(&mut self, lanes: Slice<S>) {
        self.shortfall.add(1, lanes);
    }

    /// The lanes where 2e + s > r, or the roots counted are not L.
    #[inline(always)]
    pub(super) fn failed(&self) -> Slice<S> {
        self.hopeless | self.shortfall.differs_from(self.field.simd(), 2 * self.count)
    }
}
