//! Evaluates Λ and Ω at every point at once, from a table of the points' powers.

use std::sync::Arc;

use f4::Element;
use f4::bulk::{Bytes, CHUNK, Chunk, Factor, Nibbles, Simd, Split, SplitField};
use fearless_simd::SimdBase;

use super::Root;
use crate::alternant::Alternant;
use crate::alternant::key_equation::Solution;
use crate::alternant::orbits::{Orbit, Orbits};

/// How many roots are noted at a time, with no branch on whether there are so many.
const BURST: usize = 4;

pub(in crate::alternant) struct Powers<S: Simd, const N: usize> {
    shuffles: Arc<SplitField<S, N>>,
    omega: Element,
    orbit_size: usize,
    /// For each chunk of orbit leaders, its powers from the first to the rth.
    powers: Vec<Vec<Nibbles<S, N>>>,
    /// For each chunk, and each of its multiples by 1, ω and ω²: the lanes that have a position.
    used: Vec<[u32; 3]>,
    /// Those positions, in the same order, with 128 places for each chunk.
    positions: Vec<u32>,
}

pub(in crate::alternant) struct PowersScratch<S: Simd> {
    /// The odd terms of Λ, and x·Ω, in the order of `positions`.
    odd: Vec<Bytes<S>>,
    evaluator: Vec<Bytes<S>>,
    lanes: Vec<u32>,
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
        Self { shuffles, omega: checks.omega(), orbit_size: orbits.size, powers, used, positions }
    }

    pub(in crate::alternant) fn scratch(&self, simd: S) -> PowersScratch<S> {
        let values = vec![Bytes::splat(simd, 0); 4 * self.powers.len() * Self::WIDTH];
        PowersScratch {
            odd: values.clone(),
            evaluator: values,
            lanes: vec![0; self.positions.len() + 2 * BURST],
        }
    }

    #[inline(always)]
    pub(in crate::alternant) fn search(
        &self,
        simd: S,
        solution: &Solution,
        scratch: &mut PowersScratch<S>,
        roots: &mut Vec<Root>,
    ) {
        let (width, lanes, mut found) = (Self::WIDTH, &mut scratch.lanes[..], 0);
        let values = scratch
            .odd
            .chunks_exact_mut(4 * width)
            .zip(scratch.evaluator.chunks_exact_mut(4 * width));
        for (chunk, ((powers, used), (odd_values, evaluator_values))) in
            self.powers.iter().zip(&self.used).zip(values).enumerate()
        {
            let [even, odd, evaluator] = self.values(simd, solution, powers);
            let mut zeros = [0; 3];
            for turn in 0..3 {
                odd[turn].store(&mut odd_values[turn * width..]);
                evaluator[turn].store(&mut evaluator_values[turn * width..]);
                zeros[turn] = u64::from((even[turn] ^ odd[turn]).zeros() & used[turn]);
            }
            let base = (4 * CHUNK * chunk) as u32;
            found +=
                list_ones::<{ 2 * BURST }>(zeros[0] | zeros[1] << CHUNK, base, &mut lanes[found..]);
            if self.orbit_size == 3 {
                found += list_ones::<BURST>(zeros[2], base + 64, &mut lanes[found..]);
            }
        }
        let (positions, odd, evaluator) =
            (&self.positions[..], &scratch.odd[..], &scratch.evaluator[..]);
        roots.extend(lanes[..found].iter().map(|&lane| Root {
            position: positions[lane as usize],
            evaluator: Chunk::<S, N>::element(evaluator, lane as usize),
            odd_part: Chunk::<S, N>::element(odd, lane as usize),
        }));
    }

    /// The values at one chunk of leaders and their multiples.
    #[inline(always)]
    fn values(&self, simd: S, solution: &Solution, powers: &[Nibbles<S, N>]) -> Sums<S, N> {
        let factors = self.shuffles.factors();
        let evaluator = solution.evaluator();
        let (locator, powers) =
            (&solution.locator()[1..][..evaluator.len()], &powers[..evaluator.len()]);
        let mut sums = [[Chunk::zero(simd); 3]; 3];
        sums[0][0] = Chunk::load(&[Bytes::splat(simd, 1), Bytes::splat(simd, 0)]);
        // Six terms a round, so that each goes to a sum that is known at compile time.
        let mut index = 0;
        'terms: loop {
            f4::unrolled!(exponent in [1 2 3 4 5 6] => {
                if index >= evaluator.len() {
                    break 'terms;
                }
                let (part, class) = (exponent % 2, exponent % 3);
                sums[part][class] = factors.of(locator[index]).mul_add(&powers[index], sums[part][class]);
                sums[2][class] = factors.of(evaluator[index]).mul_add(&powers[index], sums[2][class]);
                index += 1;
            });
        }
        let omega = factors.of(self.omega);
        [spread(&omega, sums[0]), spread(&omega, sums[1]), spread(&omega, sums[2])]
    }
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

/// Writes `base` plus the index of each set bit, then some rubbish, and returns their number.
#[inline(always)]
fn list_ones<const COUNT: usize>(mut bits: u64, base: u32, list: &mut [u32]) -> usize {
    let count = bits.count_ones() as usize;
    for burst in list.as_chunks_mut::<COUNT>().0 {
        for entry in burst {
            *entry = base + bits.trailing_zeros();
            bits &= bits.wrapping_sub(1);
        }
        if bits == 0 {
            break;
        }
    }
    count
}
