//! Syndromes, Berlekamp–Massey and Forney's formula, with a word in each lane.
//!
//! The locators come in *orbits* X, ωX, ω²X, which share their products. Split a sum by its exponents modulo 3
//! into A + B + C. At the three points it is then A + B + C, A + ωB + ω²C and A + ω²B + ωC.

use std::ops::Range;

use fearless_simd::prelude::*;
use gf2m::kernels::{AesField, ByteField, Vector, ones};

use super::Erasures;
use crate::algebra::alternant::Alternant;

/// Exponents go six at a time, which fixes them modulo 2 and modulo 3.
const STEP: usize = 6;
/// A cube root of unity in the field of AES.
const OMEGA: u8 = 0xbc;

/// A byte four times over, which a load alone spreads over a vector.
type Constant = u32;

pub(super) struct LaneDecoder<F: ByteField> {
    field: F,
    /// The number of syndromes, r.
    pub(super) count: usize,
    pub(super) locators: Vec<u8>,
    /// The positions of X, ωX and ω²X. The spare symbol stands for one that the code lacks.
    orbits: Vec<[usize; 3]>,
    /// Xʲ, for each step of exponents and each orbit; and X⁻ʲ, for each orbit and each step.
    powers: Vec<[Constant; STEP]>,
    inverse_powers: Vec<[Constant; STEP]>,
    /// y·v at each position, and in the end e·v; and then a spare one.
    pub(super) symbols: Vec<Vector<F>>,
    /// Each orbit's three sums.
    sums: Vec<[Vector<F>; 3]>,
    syndromes: Vec<Vector<F>>,
    /// The locators of each lane's erasures, one to a step, and their number. That may pass r.
    pub(super) erased: Vec<Vector<F>>,
    pub(super) erasures: Vector<F>,
    /// Λ, x·B and Ω.
    locator: Vec<Vector<F>>,
    correction: Vec<Vector<F>>,
    evaluator: Vec<Vector<F>>,
}

/// What the key equation has shown of each lane.
#[derive(Clone, Copy)]
pub(super) struct Solution<F: ByteField> {
    /// All ones where 2e + s ≤ r.
    pub(super) is_near: Vector<F>,
    /// e, and e + s.
    errors: Vector<F>,
    pub(super) length: Vector<F>,
    /// The greatest length of a lane that is near.
    pub(super) degree: usize,
}

impl<F: ByteField> LaneDecoder<F> {
    pub(super) fn new(field: F, checks: &Alternant, aes: AesField) -> Self {
        let locators = Vec::from_iter(checks.locators.iter().map(|&x| aes.embed(x)));
        let (count, spare, mut position_of) =
            (checks.syndromes, locators.len(), [locators.len(); 256]);
        locators
            .iter()
            .enumerate()
            .for_each(|(position, &x)| position_of[usize::from(x)] = position);
        let mut orbits = Vec::new();
        for &x in &locators {
            if position_of[usize::from(x)] != spare {
                let points =
                    [1, OMEGA, OMEGA ^ 1].map(|factor| usize::from(AesField::mul(x, factor)));
                orbits.push(points.map(|point| std::mem::replace(&mut position_of[point], spare)));
            }
        }

        let steps = count / STEP + 1;
        let powers_of = |x: u8| {
            let powers = std::iter::successors(Some(1), |&power| Some(AesField::mul(power, x)));
            Vec::from_iter(
                powers.take(steps * STEP).map(|power| Constant::from_ne_bytes([power; 4])),
            )
            .as_chunks()
            .0
            .to_vec()
        };
        let leaders = Vec::from_iter(orbits.iter().map(|orbit| locators[orbit[0]]));
        let powers = Vec::from_iter(leaders.iter().map(|&x| powers_of(x)));
        let zero = Vector::<F>::splat(field.simd(), 0);
        let terms = vec![zero; steps * STEP];
        Self {
            field,
            count,
            powers: (0..steps)
                .flat_map(|step| powers.iter().map(move |powers| powers[step]))
                .collect(),
            inverse_powers: leaders.iter().flat_map(|&x| powers_of(AesField::inverse(x))).collect(),
            symbols: vec![zero; spare + 1],
            sums: vec![[zero; 3]; orbits.len()],
            syndromes: terms.clone(),
            erased: terms.clone(),
            erasures: zero,
            locator: terms.clone(),
            correction: terms.clone(),
            evaluator: terms,
            locators,
            orbits,
        }
    }

    #[inline(always)]
    pub(super) fn load_erasures(&mut self, erased: Erasures, words: Range<usize>) {
        self.erasures = Vector::<F>::splat(self.field.simd(), 0);
        let Self { count, locators, erased: steps, erasures, .. } = self;
        // The last step is spare, and takes the erasures that are too many.
        let (steps, erasures) = (&mut steps[..=*count], erasures.as_mut_slice());
        let mut set = |lane: usize, step: usize, position: usize| {
            steps[step.min(*count)].as_mut_slice()[lane] = locators[position]
        };
        match erased {
            Erasures::Lists(lists) => {
                for (lane, list) in lists.get(words).unwrap_or_default().iter().enumerate() {
                    list.iter().enumerate().for_each(|(step, &position)| set(lane, step, position));
                    erasures[lane] = list.len() as u8;
                }
            }
            Erasures::Marks(marks, width) => {
                for (lane, marks) in
                    marks.chunks_exact(width).skip(words.start).take(words.len()).enumerate()
                {
                    let mut step = 0;
                    for (index, &marks) in marks.iter().enumerate() {
                        for offset in ones(marks) {
                            set(lane, step, 64 * index + offset);
                            step += 1;
                        }
                    }
                    erasures[lane] = step as u8;
                }
            }
        }
    }

    pub(super) fn has_few_erasures(&self, lane: usize) -> bool {
        usize::from(self.erasures.as_slice()[lane]) <= self.count
    }

    /// Replaces each y·v by e·v, unless every word is a codeword. Returns all ones in the lanes that have an error
    /// within reach, and each lane's number of errors outside its erasures.
    #[inline(always)]
    pub(super) fn find_errors(&mut self) -> Option<(Vector<F>, Vector<F>)> {
        let zero = Vector::<F>::splat(self.field.simd(), 0);
        self.take_syndromes();
        if self.syndromes[..self.count]
            .iter()
            .fold(zero, |any, &syndrome| any | syndrome)
            .simd_eq(0)
            .all_true()
        {
            return None;
        }
        let Solution { is_near, errors, length, degree } = self.solve();
        let roots = self.find_values(degree);
        Some((roots.simd_eq(length).select(is_near, zero), errors))
    }

    #[inline(always)]
    pub(super) fn syndromes_mut(&mut self) -> &mut [Vector<F>] {
        &mut self.syndromes[..self.count]
    }

    /// Finds Λ, and Ω = Λ·S up to its degree.
    #[inline(always)]
    pub(super) fn solve(&mut self) -> Solution<F> {
        let (field, zero) = (self.field, Vector::<F>::splat(self.field.simd(), 0));
        let errors = self.solve_key_equation();
        let (count, length) = (zero + self.count as u8, self.erasures + errors);
        let is_near = self.erasures.simd_le(count) & errors.simd_le((count - self.erasures) >> 1);
        let degree =
            usize::from(is_near.select(length, zero).as_slice().iter().copied().fold(0, u8::max));

        self.evaluator[degree..].fill(zero);
        for (j, coefficient) in self.evaluator[..degree].iter_mut().enumerate() {
            *coefficient = zero;
            for (&term, &syndrome) in self.locator.iter().zip(self.syndromes[..=j].iter().rev()) {
                *coefficient ^= field.mul(term, syndrome);
            }
        }
        Solution { is_near: is_near.select(!zero, zero), errors, length, degree }
    }

    /// Forney's formula at one locator in each lane. Returns all ones where it is damaged, and e·v.
    #[inline(always)]
    pub(super) fn value_at(&self, locator: Vector<F>, degree: usize) -> (Vector<F>, Vector<F>) {
        let (field, zero) = (self.field, Vector::<F>::splat(self.field.simd(), 0));
        let x = field.inverse(locator);
        let (square, mut power, mut halves, mut values) =
            (field.mul(x, x), zero + 1, [zero; 2], [zero; 2]);
        for (terms, evaluator) in self.locator.as_chunks::<2>().0[..=degree / 2]
            .iter()
            .zip(self.evaluator.as_chunks::<2>().0)
        {
            gf2m::unrolled!(parity in [0 1] => {
                halves[parity] ^= field.mul(terms[parity], power);
                values[parity] ^= field.mul(evaluator[parity], power);
            });
            power = field.mul(power, square);
        }
        // The locator 0 gives x = 0, where Λ is 1.
        let (odd, value) = (field.mul(halves[1], x), values[0] ^ field.mul(values[1], x));
        let is_root = halves[0].simd_eq(odd).select(!zero, zero);
        (is_root, is_root & field.mul(value, field.inverse(odd)))
    }

    /// Sⱼ = Σ Xʲ·(y₀ + ωʲ·y₁ + ω²ʲ·y₂), over the orbits.
    #[inline(always)]
    pub(super) fn take_syndromes(&mut self) {
        let field = self.field;
        for (sums, &[a, b, c]) in self.sums.iter_mut().zip(&self.orbits) {
            *sums = at_three_points(field, [self.symbols[a], self.symbols[b], self.symbols[c]]);
        }
        let steps = self
            .syndromes
            .as_chunks_mut::<STEP>()
            .0
            .iter_mut()
            .zip(self.powers.chunks_exact(self.orbits.len()));
        for (syndromes, powers) in steps.take(self.count.div_ceil(STEP)) {
            let mut totals = [Vector::<F>::splat(field.simd(), 0); STEP];
            for (sums, powers) in self.sums.iter().zip(powers) {
                gf2m::unrolled!(j in [0 1 2 3 4 5] => {
                    totals[j] ^= field.mul(sums[j % 3], spread(field, powers[j]));
                });
            }
            *syndromes = totals;
        }
    }

    /// A lane first multiplies Λ by 1 + X·x for each of its erasures, which is a step with the discrepancy X and
    /// B = Λ. Masks take the place of branches. Returns each lane's number of errors, which is L − s.
    #[inline(always)]
    fn solve_key_equation(&mut self) -> Vector<F> {
        let (field, zero) = (self.field, Vector::<F>::splat(self.field.simd(), 0));
        let most_erasures =
            usize::from(self.erasures.as_slice().iter().copied().fold(0, u8::max)).min(self.count);
        // A lane that needs more terms than this is beyond reach, and its length shows it.
        let terms = (self.count + most_erasures) / 2 + 1;
        let (locator, correction) = (&mut self.locator[..terms], &mut self.correction[..terms]);
        locator.fill(zero);
        correction.fill(zero);
        (locator[0], correction[0]) = (zero + 1, zero + 1);

        let mut errors = zero;
        for step in 0..self.count {
            let (used, index) = (terms.min(step + 2), zero + step as u8);
            let mut discrepancy = zero;
            for (&term, &syndrome) in
                locator[..used].iter().zip(self.syndromes[..=step].iter().rev())
            {
                discrepancy ^= field.mul(term, syndrome);
            }
            let (is_erasing, other_errors) =
                (index.simd_lt(self.erasures), index - self.erasures - errors);
            let grows = !is_erasing & discrepancy.simd_ne(0) & errors.simd_le(other_errors);
            errors = grows.select(other_errors + 1, errors);
            let (factor, inverse) =
                (is_erasing.select(self.erased[step], discrepancy), field.inverse(discrepancy));

            let mut shifted = zero;
            for (term, kept) in locator[..used].iter_mut().zip(&mut correction[..used]) {
                let (new, next) = (*term ^ field.mul(factor, shifted), *kept);
                *kept = is_erasing.select(new, grows.select(field.mul(*term, inverse), shifted));
                (*term, shifted) = (new, next);
            }
        }
        self.locator[terms..].fill(zero);
        errors
    }

    /// e·v = Ω(x)/Λ_odd(x) at each root x = 1/X, for a Λ of up to this degree. Returns the number of roots.
    #[inline(always)]
    pub(super) fn find_values(&mut self, degree: usize) -> Vector<F> {
        let (field, zero, steps) =
            (self.field, Vector::<F>::splat(self.field.simd(), 0), degree / STEP + 1);
        let (locator, evaluator) = (
            &self.locator.as_chunks::<STEP>().0[..steps],
            &self.evaluator.as_chunks::<STEP>().0[..steps],
        );
        let (spare, mut roots) = (self.locators.len(), zero);
        for (orbit, powers) in
            self.orbits.iter().zip(self.inverse_powers.chunks_exact(self.count / STEP + 1))
        {
            let (mut halves, mut values) = ([[zero; 3]; 2], [zero; 3]);
            for ((locator, evaluator), powers) in locator.iter().zip(evaluator).zip(powers) {
                gf2m::unrolled!(j in [0 1 2 3 4 5] => {
                    let power = spread(field, powers[j]);
                    halves[j % 2][j % 3] ^= field.mul(locator[j], power);
                    values[j % 3] ^= field.mul(evaluator[j], power);
                });
            }
            let (even, odd, values) = (
                at_three_points(field, halves[0]),
                at_three_points(field, halves[1]),
                at_three_points(field, values),
            );
            // The inverse of ωX is ω²/X.
            gf2m::unrolled!(member in [0 1 2] => {
                let point = (3 - member) % 3;
                if orbit[member] != spare {
                    let is_root = even[point].simd_eq(odd[point]);
                    roots = is_root.select(roots + 1, roots);
                    self.symbols[orbit[member]] = is_root.select(field.mul(values[point], field.inverse(odd[point])), zero);
                }
            });
        }
        roots
    }
}

/// A + ωᵏ·B + ω²ᵏ·C for k = 0, 1 and 2, with one product, since ω² = ω + 1.
#[inline(always)]
fn at_three_points<F: ByteField>(field: F, [a, b, c]: [Vector<F>; 3]) -> [Vector<F>; 3] {
    let shared = a ^ field.mul(b ^ c, Vector::<F>::splat(field.simd(), OMEGA));
    [a ^ b ^ c, shared ^ c, shared ^ b]
}

#[inline(always)]
fn spread<F: ByteField>(field: F, constant: Constant) -> Vector<F> {
    <F::Simd as Simd>::u32s::splat(field.simd(), constant).bitcast()
}
