//! Evaluates Λ and Ω at every point at once, from a table of the points' powers.

mod sums;

use std::sync::Arc;

use f4::Element;
use f4::bulk::{Bytes, CHUNK, Chunk, Factor, Nibbles, Simd, Split, SplitField};
use fearless_simd::SimdBase;

use crate::alternant::Alternant;
use crate::alternant::key_equation::Solution;
use crate::alternant::orbits::{Orbit, Orbits};
use crate::alternant::values::Root;
use sums::{Sums, Terms};

pub(in crate::alternant) struct Powers<S: Simd, const N: usize> {
    shuffles: Arc<SplitField<S, N>>,
    omega: Element,
    /// For each exponent from 1 to r, that power of each chunk of orbit leaders.
    powers: Vec<Nibbles<S, N>>,
    /// For each chunk, and each of its multiples by 1, ω and ω²: the lanes that have a position.
    used: Vec<[u32; 3]>,
    /// Those positions, in the same order.
    positions: Vec<[u32; CHUNK]>,
}

pub(in crate::alternant) struct PowersScratch<S: Simd, const N: usize> {
    /// Room for sums that are too many for the registers.
    sums: Vec<Sums<S, N>>,
    hits: Vec<Hit<S>>,
}

/// A chunk of points, of which some are roots.
#[derive(Clone, Copy)]
struct Hit<S: Simd> {
    lanes: u32,
    /// Its place in [`Powers::positions`].
    index: u32,
    odd_part: [Bytes<S>; 2],
    evaluator: [Bytes<S>; 2],
}

impl<S: Simd, const N: usize> Powers<S, N> {
    pub(in crate::alternant) fn new(
        simd: S,
        checks: &Alternant,
        shuffles: Arc<SplitField<S, N>>,
    ) -> Self {
        let (field, orbits) = (checks.field, Orbits::for_shuffles(checks));
        let power = |block: &[Orbit], exponent: usize| {
            let mut chunk = Split::zeros(simd, field, CHUNK);
            for (lane, orbit) in block.iter().enumerate() {
                chunk.set(lane, field.pow(orbit.leader, exponent));
            }
            Chunk::<S, N>::load(chunk.planes()).nibbles()
        };
        let powers = (1..=checks.syndromes)
            .flat_map(|exponent| orbits.all.chunks(CHUNK).map(move |block| power(block, exponent)))
            .collect();
        let chunks = orbits.all.len().div_ceil(CHUNK);
        let (mut used, mut positions) = (vec![[0; 3]; chunks], vec![[0; CHUNK]; 3 * chunks]);
        for (orbit, Orbit { members, .. }) in orbits.all.iter().enumerate() {
            for (turn, member) in
                members.iter().enumerate().filter_map(|(turn, &member)| Some((turn, member?)))
            {
                used[orbit / CHUNK][turn] |= 1 << (orbit % CHUNK);
                positions[orbit / CHUNK * 3 + turn][orbit % CHUNK] = member.position as u32;
            }
        }
        Self { shuffles, omega: checks.omega(), powers, used, positions }
    }

    pub(in crate::alternant) fn scratch(&self, simd: S) -> PowersScratch<S, N> {
        let zeros = [Bytes::splat(simd, 0); 2];
        let hit = Hit { lanes: 0, index: 0, odd_part: zeros, evaluator: zeros };
        PowersScratch {
            sums: vec![sums::constant_term(simd); self.used.len()],
            hits: vec![hit; self.positions.len() + 1],
        }
    }

    /// Writes the roots to the front of `roots`, and returns their number.
    #[inline(never)]
    pub(in crate::alternant) fn search(&self, simd: S, solution: &Solution, scratch: &mut PowersScratch<S, N>, roots: &mut [Root]) -> usize {
        simd.vectorize(#[inline(always)] || self.search_inlined(simd, solution, scratch, roots))
    }

    #[inline(always)]
    fn search_inlined(
        &self,
        simd: S,
        solution: &Solution,
        scratch: &mut PowersScratch<S, N>,
        roots: &mut [Root],
    ) -> usize {
        let (factors, chunks) = (self.shuffles.factors(), self.used.len());
        let terms = Terms::new(simd, factors, solution, &self.powers);
        let mut hits =
            Hits { omega: factors.of(self.omega), used: &self.used, all: &mut scratch.hits, filled: 0, roots: 0 };
        match (chunks, Chunk::<S, N>::WIDTH) {
            (1, 1) => hits.note(0, &terms.sum_in_order()),
            (3, 1) => {
                let sums = terms.sum_by_class::<3>();
                f4::unrolled!(chunk in [0 1 2] => { hits.note(chunk, &sums[chunk]); });
            }
            _ => {
                terms.sum_in_memory(&mut scratch.sums);
                for (chunk, sums) in scratch.sums.iter().enumerate() {
                    hits.note(chunk, sums);
                }
            }
        }
        hits.list(&self.positions, roots)
    }
}

struct Hits<'a, S: Simd, const N: usize> {
    omega: Factor<S, N>,
    used: &'a [[u32; 3]],
    all: &'a mut [Hit<S>],
    filled: usize,
    roots: usize,
}

impl<S: Simd, const N: usize> Hits<'_, S, N> {
    /// Keeps those of a chunk's three multiples that hold a root.
    #[inline(always)]
    fn note(&mut self, chunk: usize, sums: &Sums<S, N>) {
        let sums = sums::separated(*sums);
let (even, odd, evaluator) = (self.spread(sums[0]), self.spread(sums[1]), self.spread(sums[2]));
        f4::unrolled!(turn in [0 1 2] => {
            let hit = &mut self.all[self.filled];
            hit.lanes = (even[turn] ^ odd[turn]).zeros() & self.used[chunk][turn];
            hit.index = (3 * chunk + turn) as u32;
            self.filled += usize::from(hit.lanes != 0);
            self.roots += hit.lanes.count_ones() as usize;
            odd[turn].store(&mut hit.odd_part);
            evaluator[turn].store(&mut hit.evaluator);
        });
    }

    /// From the sums of the three classes to the values at x, ωx and ω²x.
    #[inline(always)]
    fn spread(&self, [a, b, c]: [Chunk<S, N>; 3]) -> [Chunk<S, N>; 3] {
        let shared = self.omega.mul_add(&(b ^ c).nibbles(), a);
        [a ^ b ^ c, shared ^ c, shared ^ b]
    }

    /// One loop over the roots, with no branch on which chunk each is in.
    #[inline(always)]
    fn list(&self, positions: &[[u32; CHUNK]], roots: &mut [Root]) -> usize {
        let (mut current, mut lanes) = (0, self.all[0].lanes);
        for root in &mut roots[..self.roots] {
            let (next, hit) = (self.all[current + 1].lanes, &self.all[current]);
            let lane = lanes.trailing_zeros() as usize % CHUNK;
            *root = Root {
                position: positions[hit.index as usize][lane],
                evaluator: Chunk::<S, N>::element(&hit.evaluator, lane),
                odd_part: Chunk::<S, N>::element(&hit.odd_part, lane),
            };
            lanes &= lanes.wrapping_sub(1);
            current += usize::from(lanes == 0);
            lanes = std::hint::select_unpredictable(lanes == 0, next, lanes);
        }
        self.roots
    }
}
