//! Berlekamp–Massey on whole polynomials, 32 coefficients to an instruction.
//!
//! Λ·S is kept beside Λ and updated with it, so a discrepancy is a look-up and not a dot product,
//! and Ω is there at the end (Sarwate and Shanbhag, 2001).

use std::sync::Arc;

use f4::bulk::{Bytes, CHUNK, Chunk, Simd, SplitField};
use f4::{Element, Field};
use fearless_simd::SimdBase;

use super::{Register, Solution, Verdict};
use crate::alternant::Alternant;
use crate::alternant::syndromes::Syndromes;

pub(in crate::alternant) struct ShuffleSolver<S: Simd, const N: usize> {
    simd: S,
    field: &'static Field,
    shuffles: Arc<SplitField<S, N>>,
    omega: Element,
    /// r, the number of syndromes.
    count: usize,
    /// The r coefficients of Λ·S mod xʳ, then those of Λ.
    current: Vec<Bytes<S>>,
    /// The same at the last change of length, times x for each step since.
    correction: Vec<Bytes<S>>,
    /// For each chunk, a mask of all but place r, where Λ·S would spill into Λ.
    unspilled: Vec<Bytes<S>>,
    /// The state with Λ = 1 and S = 0.
    start: Vec<Bytes<S>>,
}

impl<S: Simd, const N: usize> ShuffleSolver<S, N> {
    const WIDTH: usize = Chunk::<S, N>::WIDTH;

    pub(in crate::alternant) fn new(
        simd: S,
        checks: &Alternant,
        shuffles: Arc<SplitField<S, N>>,
    ) -> Self {
        let count = checks.syndromes;
        let chunks = (2 * count + 1).div_ceil(CHUNK);
        let zeros = vec![Bytes::splat(simd, 0); chunks * Self::WIDTH];
        let (mut start, mut unspilled) = (zeros.clone(), vec![Bytes::splat(simd, u8::MAX); chunks]);
        start[count / CHUNK * Self::WIDTH][count % CHUNK] = 1;
        unspilled[count / CHUNK][count % CHUNK] = 0;
        let (field, omega) = (checks.field, checks.omega());
        Self {
            simd,
            field,
            shuffles,
            omega,
            count,
            current: zeros.clone(),
            correction: zeros,
            unspilled,
            start,
        }
    }

    /// There are no more erasures than syndromes.
    #[inline(always)]
    pub(in crate::alternant) fn solve(
        &mut self,
        syndromes: &Syndromes<S>,
        erased: &[Element],
        solution: &mut Solution,
    ) -> Verdict {
        // Λ is cut off above the greatest degree that a solution can have.
        let (count, most) = (self.count, (self.count + erased.len()) / 2);
        // A constant number of chunks lets the compiler unroll the short codes' steps.
        let length = match (count + most + 1).div_ceil(CHUNK) {
            1 => self.run(1, syndromes, erased),
            2 => self.run(2, syndromes, erased),
            chunks => self.run(chunks, syndromes, erased),
        };
        match length {
            None => Verdict::Clean,
            Some(length) if length > most => Verdict::Hopeless,
            Some(length) => {
                let at = |index: usize| Chunk::<S, N>::element(&self.current, index);
                solution.set(length, |index| at(count + index), at);
                Verdict::Solved
            }
        }
    }

    /// The length of the register, unless every syndrome is zero.
    #[inline(always)]
    fn run(
        &mut self,
        chunks: usize,
        syndromes: &Syndromes<S>,
        erased: &[Element],
    ) -> Option<usize> {
        let (simd, field, shuffles, width) = (self.simd, self.field, &*self.shuffles, Self::WIDTH);
        let (current, correction) =
            (&mut self.current[..chunks * width], &mut self.correction[..chunks * width]);
        let (start, unspilled) = (&self.start[..chunks * width], &self.unspilled[..chunks]);

        let (omega, low, high) =
            (shuffles.factor(self.omega), syndromes.low.planes(), syndromes.high.planes());
        let (mut below, mut zeros) = (Chunk::zero(simd), u32::MAX);
        for (chunk, &unspilled) in unspilled.iter().enumerate() {
            let at = chunk * width;
            let mut state = Chunk::<S, N>::load(&start[at..]);
            if at < low.len() {
                let syndromes =
                    omega.mul_add(&Chunk::load(&high[at..]).nibbles(), Chunk::load(&low[at..]));
                zeros &= syndromes.zeros();
                state = state ^ syndromes;
            }
            state.store(&mut current[at..]);
            state.shifted(below).masked(unspilled).store(&mut correction[at..]);
            below = state;
        }
        if zeros == u32::MAX {
            return None;
        }

        // Adds `factor` times the correction. The next correction is x times what `kept` picks
        // from the old correction, the old state and the new one.
        macro_rules! update {
            ($factor:expr, |$old_correction:ident, $old:ident, $new:ident| $kept:expr) => {
                let (factor, mut below) = (shuffles.factor($factor), Chunk::zero(simd));
                let states =
                    current.chunks_exact_mut(width).zip(correction.chunks_exact_mut(width));
                for ((current, correction), &unspilled) in states.zip(unspilled) {
                    let ($old, $old_correction) = (Chunk::load(current), Chunk::load(correction));
                    let $new = factor.mul_add(&$old_correction.nibbles(), $old);
                    $new.store(current);
                    let kept: Chunk<S, N> = $kept;
                    kept.shifted(below).masked(unspilled).store(correction);
                    below = kept;
                }
            };
        }
        for &erasure in erased {
            update!(erasure, |correction, old, new| new);
        }
        let mut register = Register::new(erased.len());
        for step in erased.len()..self.count {
            let (factor, grows) = register.step(field, step, Chunk::<S, N>::element(current, step));
            let grows = Bytes::splat(simd, u8::from(grows).wrapping_neg());
            update!(factor, |correction, old, new| correction ^ (correction ^ old).masked(grows));
        }
        Some(register.length)
    }
}
