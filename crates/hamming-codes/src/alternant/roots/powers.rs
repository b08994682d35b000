//! Evaluates Λ and Ω at every point at once, from a table of the points' powers.

// An attribute on a closure is allowed only where the closure is an argument.
use std::convert::identity as inlined;
use std::sync::Arc;

use f4::Element;
use f4::bulk::{Bytes, CHUNK, Chunk, Factor, Nibbles, Simd, Split, SplitField};
use fearless_simd::SimdBase;

use crate::alternant::Alternant;
use crate::alternant::key_equation::Solution;
use crate::alternant::orbits::{Orbit, Orbits};
use crate::alternant::values::{Root, Values};

pub(in crate::alternant) struct Powers<S: Simd, const N: usize> {
    shuffles: Arc<SplitField<S, N>>,
    omega: Element,
    /// For each chunk of orbit leaders, its powers from the first to the rth.
    powers: Vec<Vec<Nibbles<S, N>>>,
    /// For each chunk, and each of its multiples by 1, ω and ω²: the lanes that have a position.
    used: Vec<[u32; 3]>,
    /// Those positions, in the same order, with 128 places for each chunk.
    positions: Vec<u32>,
}

pub(in crate::alternant) struct PowersScratch<S: Simd, const N: usize> {
    /// The coefficients of Λ and x·Ω from the first power on, where they are wider than a byte.
    factors: Vec<[Factor<S, N>; 2]>,
    /// The odd terms of Λ, and x·Ω, in the order of `positions`.
    odd: Vec<Bytes<S>>,
    evaluator: Vec<Bytes<S>>,
    /// The lanes that hold roots, as masks that are not zero, each with its first lane.
    masks: Vec<(u64, usize)>,
}

/// The even terms of Λ, its odd terms, and x·Ω: each by exponent modulo 3, or each at x, ωx, ω²x.
type Sums<S, const N: usize> = [[Chunk<S, N>; 3]; 3];

impl<S: Simd, const N: usize> Powers<S, N> {
    const WIDTH: usize = Chunk::<S, N>::WIDTH;

    pub(in crate::alternant) fn new(
        simd: S,
        checks: &Alternant,
        shuffles: Arc<SplitField<S, N>>,
    ) -> Self {
        let (field, orbits) = (checks.field, Orbits::for_shuffles(checks));
        let power = |block: &[Orbit], exponent: usize| {
            let mut chunk = Split::zeros(simd, field, CHUNK);
            block
                .iter()
                .enumerate()
                .for_each(|(lane, orbit)| chunk.set(lane, field.pow(orbit.leader, exponent)));
            Chunk::<S, N>::load(chunk.planes()).nibbles()
        };
        let powers = |block: &[Orbit]| {
            (1..=checks.syndromes).map(|exponent| power(block, exponent)).collect()
        };
        let powers: Vec<_> = orbits.all.chunks(CHUNK).map(powers).collect();
        let (mut used, mut positions) =
            (vec![[0; 3]; powers.len()], vec![0; 4 * CHUNK * powers.len()]);
        for (orbit, Orbit { members, .. }) in orbits.all.iter().enumerate() {
            for (turn, member) in
                members.iter().enumerate().filter_map(|(turn, &member)| Some((turn, member?)))
            {
                used[orbit / CHUNK][turn] |= 1 << (orbit % CHUNK);
                positions[(orbit / CHUNK * 4 + turn) * CHUNK + orbit % CHUNK] =
                    member.position as u32;
            }
        }
        Self { shuffles, omega: checks.omega(), powers, used, positions }
    }

    pub(in crate::alternant) fn scratch(&self, simd: S) -> PowersScratch<S, N> {
        let values = vec![Bytes::splat(simd, 0); 4 * self.powers.len() * Self::WIDTH];
        PowersScratch {
            factors: Vec::with_capacity(self.powers.first().map_or(0, Vec::len)),
            odd: values.clone(),
            evaluator: values,
            masks: vec![(0, 0); 2 * self.powers.len() + 1],
        }
    }

    #[inline(always)]
    pub(in crate::alternant) fn search(
        &self,
        simd: S,
        solution: &Solution,
        scratch: &mut PowersScratch<S, N>,
        values: &mut Values,
    ) {
        let (factors, evaluator) = (self.shuffles.factors(), solution.evaluator());
        let (locator, terms) = (&solution.locator()[1..][..evaluator.len()], evaluator.len());
        // A byte's tables are looked up. Wider ones are put together, which is worth doing only once.
        scratch.factors.clear();
        for (&lambda, &omega) in locator.iter().zip(evaluator).filter(|_| Self::WIDTH > 1) {
            scratch.factors.push([factors.of(lambda), factors.of(omega)]);
        }
        let made = &scratch.factors[..if Self::WIDTH > 1 { terms } else { 0 }];
        let (omega, masks, width) = (factors.of(self.omega), &mut scratch.masks[..], Self::WIDTH);
        let (odd_values, evaluator_values) = (&mut scratch.odd[..], &mut scratch.evaluator[..]);
        let (mut filled, mut roots) = (0, 0);
        let mut note = inlined(
            #[inline(always)]
            |chunk: usize, sums: &Sums<S, N>| {
                let (even, odd, evaluator) =
                    (spread(&omega, sums[0]), spread(&omega, sums[1]), spread(&omega, sums[2]));
                let planes = 4 * chunk * width..(4 * chunk + 3) * width;
                let (odd_values, evaluator_values) =
                    (&mut odd_values[planes.clone()], &mut evaluator_values[planes]);
                let mut zeros = [0; 3];
                for (turn, used) in self.used[chunk].into_iter().enumerate() {
                    odd[turn].store(&mut odd_values[turn * width..]);
                    evaluator[turn].store(&mut evaluator_values[turn * width..]);
                    zeros[turn] = u64::from((even[turn] ^ odd[turn]).zeros() & used);
                }
                for (half, mask) in [zeros[0] | zeros[1] << CHUNK, zeros[2]].into_iter().enumerate()
                {
                    masks[filled] = (mask, (4 * chunk + 2 * half) * CHUNK);
                    filled += usize::from(mask != 0);
                    roots += mask.count_ones();
                }
            },
        );
        let coefficients = inlined(
            #[inline(always)]
            |index: usize| {
                if Self::WIDTH > 1 {
                    made[index]
                } else {
                    [factors.of(locator[index]), factors.of(evaluator[index])]
                }
            },
        );
        match &self.powers[..] {
            [only] if width == 1 => note(0, &sum_in_order(simd, &only[..terms], coefficients)),
            [a, b, c] if width == 1 => {
                let sums =
                    sum_by_class(simd, [&a[..terms], &b[..terms], &c[..terms]], coefficients);
                f4::unrolled!(chunk in [0 1 2] => { note(chunk, &sums[chunk]); });
            }
            chunks => {
                for (chunk, powers) in chunks.iter().enumerate() {
                    note(chunk, &sum_by_class(simd, [&powers[..terms]], coefficients)[0]);
                }
            }
        }

        // One loop over the roots, with no branch on which mask each is in.
        let (mut current, mut mask, positions) = (0, masks[0].0, &self.positions[..]);
        for _ in 0..roots {
            let lane = masks[current].1 + mask.trailing_zeros() as usize;
            values.add(Root {
                position: positions[lane],
                evaluator: Chunk::<S, N>::element(evaluator_values, lane),
                odd_part: Chunk::<S, N>::element(odd_values, lane),
            });
            mask &= mask - 1;
            let next = masks[current + 1].0;
            current += usize::from(mask == 0);
            mask = std::hint::select_unpredictable(mask == 0, next, mask);
        }
    }
}

/// The sums where Λ is 1.
#[inline(always)]
fn constant_term<S: Simd, const N: usize>(simd: S) -> Sums<S, N> {
    let mut sums = [[Chunk::zero(simd); 3]; 3];
    sums[0][0] = Chunk::load(&[Bytes::splat(simd, 1), Bytes::splat(simd, 0)]);
    sums
}

/// Adds the terms of one exponent. Callers give it as a constant, so that the sums stay in registers.
#[inline(always)]
fn add_terms<S: Simd, const N: usize>(
    sums: &mut Sums<S, N>,
    exponent: usize,
    [lambda, omega]: &[Factor<S, N>; 2],
    power: &Nibbles<S, N>,
) {
    let (part, class) = (exponent % 2, exponent % 3);
    sums[part][class] = lambda.mul_add(power, sums[part][class]);
    sums[2][class] = omega.mul_add(power, sums[2][class]);
}

/// One pass over the terms, for a chunk whose nine sums fit the registers.
#[inline(always)]
fn sum_in_order<S: Simd, const N: usize>(
    simd: S,
    powers: &[Nibbles<S, N>],
    coefficients: impl Fn(usize) -> [Factor<S, N>; 2],
) -> Sums<S, N> {
    let (mut sums, mut index) = (constant_term(simd), 0);
    loop {
        f4::unrolled!(exponent in [1 2 3 4 5 6] => {
            let Some(power) = powers.get(index) else { return sums };
            add_terms(&mut sums, exponent, &coefficients(index), power);
            index += 1;
        });
    }
}

/// One pass for each exponent modulo 6, over a few chunks that share the coefficients.
#[inline(always)]
fn sum_by_class<S: Simd, const N: usize, const CHUNKS: usize>(
    simd: S,
    powers: [&[Nibbles<S, N>]; CHUNKS],
    coefficients: impl Fn(usize) -> [Factor<S, N>; 2],
) -> [Sums<S, N>; CHUNKS] {
    let mut sums = [constant_term(simd); CHUNKS];
    f4::unrolled!(exponent in [1 2 3 4 5 6] => {
        let mut index = exponent - 1;
        while index < powers[0].len() {
            let factors = coefficients(index);
            for chunk in 0..CHUNKS {
                add_terms(&mut sums[chunk], exponent, &factors, &powers[chunk][index]);
            }
            index += 6;
        }
    });
    sums
}

/// From the sums of the three classes to the values at x, ωx and ω²x.
#[inline(always)]
fn spread<S: Simd, const N: usize>(
    omega: &Factor<S, N>,
    [a, b, c]: [Chunk<S, N>; 3],
) -> [Chunk<S, N>; 3] {
    let shared = omega.mul_add(&(b ^ c).nibbles(), a);
    [a ^ b ^ c, shared ^ c, shared ^ b]
}
