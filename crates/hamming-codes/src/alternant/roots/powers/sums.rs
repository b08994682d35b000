//! Sums the terms of Λ and x·Ω at the orbit leaders, in the order that suits the number of chunks.

use f4::Element;
use f4::bulk::{Bytes, Chunk, FactorPair, Factors, Nibbles, Simd};
use fearless_simd::SimdBase;

use crate::alternant::key_equation::Solution;

/// The even terms of Λ, its odd terms, and x·Ω, each by exponent modulo 3.
pub(super) type Sums<S, const N: usize> = [[Chunk<S, N>; 3]; 3];

/// The sums where Λ is 1.
#[inline(always)]
pub(super) fn constant_term<S: Simd, const N: usize>(simd: S) -> Sums<S, N> {
    let mut sums = [[Chunk::zero(simd); 3]; 3];
    sums[0][0] = Chunk::load(&[Bytes::splat(simd, 1), Bytes::splat(simd, 0)]);
    sums
}

/// The terms from the first power on.
pub(super) struct Terms<'a, S: Simd, const N: usize> {
    simd: S,
    factors: Factors<'a, S, N>,
    locator: &'a [Element],
    evaluator: &'a [Element],
    /// For each term, the power of each chunk.
    powers: &'a [Nibbles<S, N>],
}

impl<'a, S: Simd, const N: usize> Terms<'a, S, N> {
    #[inline(always)]
    pub(super) fn new(simd: S, factors: Factors<'a, S, N>, solution: &'a Solution, powers: &'a [Nibbles<S, N>]) -> Self {
        let evaluator = solution.evaluator();
        Self { simd, factors, locator: &solution.locator()[1..][..evaluator.len()], evaluator, powers }
    }

    #[inline(always)]
    fn coefficients(&self, index: usize) -> FactorPair<S, N> {
 FactorPair::new(self.factors.of(self.locator[index]), self.factors.of(self.evaluator[index]))
    }

    /// One pass over the terms, for one chunk, whose nine sums fit the registers.
    #[inline(always)]
    pub(super) fn sum_in_order(&self) -> Sums<S, N> {
        let (mut sums, mut index) = (constant_term(self.simd), 0);
        let powers = &self.powers[..self.evaluator.len()];
        loop {
            f4::unrolled!(exponent in [1 2 3 4 5 6] => {
                let Some(power) = powers.get(index) else { return sums };
                add_terms(&mut sums, exponent, &self.coefficients(index), power);
                index += 1;
            });
        }
    }

    /// One pass for each exponent modulo 6, whose sums for a few chunks fit the registers.
    #[inline(always)]
    pub(super) fn sum_by_class<const CHUNKS: usize>(&self) -> [Sums<S, N>; CHUNKS] {
        let mut sums = [constant_term(self.simd); CHUNKS];
        let powers = &self.powers.as_chunks::<CHUNKS>().0[..self.evaluator.len()];
        f4::unrolled!(exponent in [1 2 3 4 5 6] => {
            let mut index = exponent - 1;
            while let Some(powers) = powers.get(index) {
                let coefficients = self.coefficients(index);
                for chunk in 0..CHUNKS {
                    add_terms(&mut sums[chunk], exponent, &coefficients, &powers[chunk]);
                }
                index += 6;
            }
        });
        sums
    }

    /// One pass over the chunks for each exponent, whose tables fit the registers.
    #[inline(always)]
    pub(super) fn sum_in_memory(&self, sums: &mut [Sums<S, N>]) {
        for sums in &mut *sums {
            sums.as_flattened_mut().fill(Chunk::zero(self.simd));
            sums[0][0] = constant_term(self.simd)[0][0];
        }
        
        for index in 0..self.evaluator.len() {
            let (coefficients, powers) = (self.coefficients(index), &self.powers[index * sums.len()..][..sums.len()]);
            
            for chunk in 0..sums.len() {
                add_terms(&mut sums[chunk], index + 1, &coefficients, &powers[chunk]);
            }
        }
    }
}

/// Adds the terms of one exponent. Where that is a constant, the sums can stay in registers.
#[inline(always)]
fn add_terms<S: Simd, const N: usize>(
    sums: &mut Sums<S, N>,
    exponent: usize,
    coefficients: &FactorPair<S, N>,
    power: &Nibbles<S, N>,
) {
    let ([locator @ .., evaluator], class) = (sums, exponent % 3);
    coefficients.mul_add(power, &mut locator[exponent % 2][class], &mut evaluator[class]);
}

/// Finishes the sums.
#[inline(always)]
pub(super) fn separated<S: Simd, const N: usize>([mut even, mut odd, mut evaluator]: Sums<S, N>) -> Sums<S, N> {
    f4::unrolled!(class in [0 1 2] => {
        FactorPair::separate(&mut even[class], &mut evaluator[class]);
        FactorPair::separate(&mut odd[class], &mut evaluator[class]);
    });
    [even, odd, evaluator]
}
