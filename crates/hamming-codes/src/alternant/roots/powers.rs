//! Evaluates σ and ω at every locator at once, from a table of the locators' powers.
//!
//! The points X, ωX and ω²X share their work: with the terms summed apart by their exponent modulo
//! 3, as A + B + C, the values at the other two are A + ωB + ω²C and A + ω²B + ωC.

use std::sync::Arc;

use f4::Element;
use f4::bulk::{Bytes, CHUNK, Chunk, Nibbles, Simd, Split, SplitField};
use fearless_simd::SimdBase;

use super::Root;
use crate::alternant::Alternant;
use crate::alternant::key_equation::Solution;

/// How many roots are noted at a time, with no branch on whether there are so many.
const BURST: usize = 8;

/// The points at which the polynomials are summed, and how many points each stands for: 1 or 3.
fn orbits(checks: &Alternant) -> (Vec<Element>, usize) {
    let nonzero = checks.locators.iter().copied().filter(|&x| x != Element::ZERO);
    if checks.omega() == Element::ZERO || checks.locators.len() <= CHUNK {
        return (nonzero.collect(), 1);
    }
    let field = checks.field;
    let mut leaders: Vec<Element> =
        nonzero.map(|x| field.exp(field.raw_log(x) as usize % (field.order() / 3))).collect();
    leaders.sort_unstable();
    leaders.dedup();
    (leaders, 3)
}

pub(in crate::alternant) fn orbit_count(checks: &Alternant) -> usize {
    orbits(checks).0.len()
}

pub(in crate::alternant) struct Powers<S: Simd, const N: usize> {
    shuffles: Arc<SplitField<S, N>>,
    omega: Element,
    orbit_size: usize,
    /// The number of chunks that the orbits fill.
    chunks: usize,
    /// For each exponent, each chunk of orbit leaders to that power.
    powers: Vec<Nibbles<S, N>>,
    /// For each multiple of the leaders by 1, ω and ω², the position of each lane.
    positions: Vec<u32>,
    /// For each chunk of `positions`, the lanes that have one.
    used: Vec<u32>,
}

pub(in crate::alternant) struct PowersScratch<S: Simd> {
    /// The even terms of σ, its odd terms, and ω: at first by exponent modulo the orbit size, then
    /// in the order of `positions`.
    sums: Vec<Bytes<S>>,
    lanes: Vec<u32>,
}

impl<S: Simd, const N: usize> Powers<S, N> {
    const WIDTH: usize = Chunk::<S, N>::WIDTH;

    pub(in crate::alternant) fn new(
        simd: S,
        checks: &Alternant,
        shuffles: Arc<SplitField<S, N>>,
    ) -> Self {
        let (field, omega) = (checks.field, checks.omega());
        let (leaders, orbit_size) = orbits(checks);
        let chunks = leaders.len().div_ceil(CHUNK).max(1);
        let mut row = Split::zeros(simd, field, chunks * CHUNK);
        let mut powers = Vec::new();
        for exponent in 0..=checks.syndromes {
            leaders.iter().enumerate().for_each(|(lane, &x)| row.set(lane, field.pow(x, exponent)));
            powers.extend(
                row.planes()
                    .chunks(Self::WIDTH)
                    .map(|planes| Chunk::<S, N>::load(planes).nibbles()),
            );
        }
        let mut position_of = vec![None; field.order() + 1];
        (0..)
            .zip(&checks.locators)
            .for_each(|(position, x)| position_of[x.bits() as usize] = Some(position));
        let (mut positions, mut used) =
            (vec![0; orbit_size * chunks * CHUNK], vec![0; orbit_size * chunks]);
        for turn in 0..orbit_size {
            for (lane, &leader) in (turn * chunks * CHUNK..).zip(&leaders) {
                if let Some(position) =
                    position_of[field.mul(leader, field.pow(omega, turn)).bits() as usize]
                {
                    positions[lane] = position;
                    used[lane / CHUNK] |= 1 << (lane % CHUNK);
                }
            }
        }
        Self { shuffles, omega, orbit_size, chunks, powers, positions, used }
    }

    pub(in crate::alternant) fn scratch(&self, simd: S) -> PowersScratch<S> {
        let sums = vec![Bytes::splat(simd, 0); 3 * self.used.len() * Self::WIDTH];
        PowersScratch { sums, lanes: vec![0; self.positions.len() + 2 * BURST] }
    }

    #[inline(always)]
    pub(in crate::alternant) fn search(
        &self,
        simd: S,
        solution: &Solution,
        scratch: &mut PowersScratch<S>,
        roots: &mut Vec<Root>,
    ) {
        // Constant sizes let the compiler unroll the short codes' loops.
        match (self.orbit_size, self.chunks) {
            (1, 1) => self.search_sized(simd, (1, 1), solution, scratch, roots),
            (3, 1) => self.search_sized(simd, (3, 1), solution, scratch, roots),
            (3, 3) if N == 2 => self.search_sized(simd, (3, 3), solution, scratch, roots),
            sizes => self.search_sized(simd, sizes, solution, scratch, roots),
        }
    }

    #[inline(always)]
    fn search_sized(
        &self,
        simd: S,
        (orbit_size, chunks): (usize, usize),
        solution: &Solution,
        scratch: &mut PowersScratch<S>,
        roots: &mut Vec<Root>,
    ) {
        let (width, row) = (Self::WIDTH, chunks * Self::WIDTH);
        let sums = &mut scratch.sums[..3 * orbit_size * row];
        sums.fill(Bytes::splat(simd, 0));
        let (locator_sums, evaluator) = sums.split_at_mut(2 * orbit_size * row);
        let terms =
            solution.locator.iter().zip(&solution.evaluator).zip(self.powers.chunks_exact(chunks));
        let mut class = 0;
        for (exponent, ((&sigma, &omega), powers)) in terms.enumerate() {
            let (sigma, omega) = (self.shuffles.factor(sigma), self.shuffles.factor(omega));
            let sigma_sums = locator_sums[(exponent % 2 * orbit_size + class) * row..][..row]
                .chunks_exact_mut(width);
            let omega_sums = evaluator[class * row..][..row].chunks_exact_mut(width);
            for ((sigma_sum, omega_sum), power) in sigma_sums.zip(omega_sums).zip(powers) {
                sigma.mul_add(power, Chunk::load(sigma_sum)).store(sigma_sum);
                omega.mul_add(power, Chunk::load(omega_sum)).store(omega_sum);
            }
            class = std::hint::select_unpredictable(class + 1 == orbit_size, 0, class + 1);
        }
        if orbit_size == 3 {
            for classes in sums.chunks_exact_mut(3 * row) {
                self.spread_over_orbits(classes, row);
            }
        }

        let (even, rest) = sums.split_at(orbit_size * row);
        let (odd, evaluator) = rest.split_at(orbit_size * row);
        let mut found = 0;
        for (pair, used) in self.used[..orbit_size * chunks].chunks(2).enumerate() {
            let mut zeros = 0;
            for (half, &used) in used.iter().enumerate() {
                let at = (2 * pair + half) * width;
                let value = Chunk::<S, N>::load(&even[at..]) ^ Chunk::load(&odd[at..]);
                zeros |= u64::from(value.zeros() & used) << (half * CHUNK);
            }
            found += list_ones(zeros, 64 * pair as u32, &mut scratch.lanes[found..]);
        }
        for lane in scratch.lanes[..found].iter().map(|&lane| lane as usize) {
            roots.push(Root {
                position: self.positions[lane] as usize,
                evaluator: Chunk::<S, N>::element(evaluator, lane),
                odd_part: Chunk::<S, N>::element(odd, lane),
            });
        }
    }

    /// Turns the three rows A, B and C into the values at X, ωX and ω²X.
    #[inline(always)]
    fn spread_over_orbits(&self, classes: &mut [Bytes<S>], row: usize) {
        let omega = self.shuffles.factor(self.omega);
        for at in (0..row).step_by(Self::WIDTH) {
            let (a, b, c) = (
                Chunk::load(&classes[at..]),
                Chunk::load(&classes[row + at..]),
                Chunk::load(&classes[2 * row + at..]),
            );
            let shared = omega.mul_add(&(b ^ c).nibbles(), a);
            (a ^ b ^ c).store(&mut classes[at..]);
            (shared ^ c).store(&mut classes[row + at..]);
            (shared ^ b).store(&mut classes[2 * row + at..]);
        }
    }
}

/// Writes `base` plus the index of each set bit, then some rubbish, and returns their number.
#[inline(always)]
fn list_ones(mut bits: u64, base: u32, list: &mut [u32]) -> usize {
    let count = bits.count_ones() as usize;
    for burst in list.as_chunks_mut::<BURST>().0 {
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
