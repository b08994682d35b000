//! Evaluates Λ and Ω at every point by byte shuffles, from a table of powers, and lists the roots.

use std::sync::Arc;

use fearless_simd::SimdBase;
use gf2m::Element;
use gf2m::kernels::{Bytes, CHUNK, Chunk, Isa, Nibbles, ShuffleTables};

use super::RootFinder;
use super::sums::{Sums, Terms, constant_term, tabulate_powers};
use crate::algebra::alternant::Alternant;
use crate::decoders::alternant::forney::Root;
use crate::decoders::alternant::key_equation::Solution;
use crate::decoders::alternant::method::{Cost, Method, Problem};
use crate::decoders::alternant::orbits;

pub(crate) const METHOD: Method<dyn RootFinder> = Method { name: "table of powers", cost, build };

fn cost(problem: Problem) -> Option<Cost> {
    const CYCLES_TO_FINISH_A_CHUNK: usize = 50;
    problem.can_shuffle().then(|| {
        let chunks = orbits::for_shuffles(problem.checks).len().div_ceil(CHUNK);
        let nibbles = chunks * problem.degree().div_ceil(4);
        // Up to 12 bits, the products for Λ and for Ω share some shuffles.
        let cycles_per_nibble = if problem.degree() <= 12 { 2 } else { 3 };
        let sums = problem.typical_locator_terms() * nibbles * cycles_per_nibble;
        let cycles = (sums + CYCLES_TO_FINISH_A_CHUNK * chunks)
            .saturating_mul(problem.instructions_per_plane());
        Cost::with_table(cycles, problem.checks.syndromes.saturating_mul(nibbles * CHUNK))
    })
}

fn build(problem: Problem) -> Box<dyn RootFinder> {
    let finder = gf2m::with_shuffles!(problem.backend, problem.checks.field, (simd, N) => {
        Box::new(PowerSearch::<_, N>::new(simd, problem.checks)) as Box<dyn RootFinder>
    });
    finder.expect("the method has a cost only where it can shuffle")
}

#[derive(Clone)]
struct PowerSearch<S: Isa, const N: usize> {
    shuffles: &'static ShuffleTables<S, N>,
    omega: Element,
    powers: Arc<[Nibbles<S, N>]>,
    /// For each chunk of leaders, and each turn: the lanes that have a position.
    used: Arc<[[u32; 3]]>,
    /// Those positions, in the same order.
    positions: Arc<[[u32; CHUNK]]>,
    /// Room for sums that are too many for the registers.
    sums: Vec<Sums<S, N>>,
    hits: Vec<Hit<S>>,
}

/// A chunk of points, of which some are roots.
#[derive(Clone, Copy)]
struct Hit<S: Isa> {
    /// The roots.
    lanes: u32,
    /// Its place in [`PowerSearch::positions`].
    index: u32,
    odd_part: [Bytes<S>; 2],
    evaluator: [Bytes<S>; 2],
}

impl<S: Isa, const N: usize> RootFinder for PowerSearch<S, N> {
    fn search(&mut self, solution: &Solution, _: &[Element], roots: &mut [Root]) -> usize {
        let (simd, factors) = (self.shuffles.simd(), self.shuffles.factors());
        let (used, hits) = (&self.used[..], &mut self.hits[..]);
        simd.vectorize(
            #[inline(always)]
            || {
                let (mut filled, mut found) = (0, 0);
                Terms::new(simd, factors, solution, [&self.powers; 2]).visit_values(
                    &factors.of(self.omega),
                    &mut self.sums,
                    #[inline(always)]
                    |chunk, turn, [even, odd, evaluator]| {
                        // Every chunk is written, and is kept only if it has a root.
                        let hit = &mut hits[filled];
                        hit.lanes = (even ^ odd).zeros() & used[chunk][turn];
                        hit.index = (3 * chunk + turn) as u32;
                        filled += usize::from(hit.lanes != 0);
                        found += hit.lanes.count_ones() as usize;
                        odd.store(&mut hit.odd_part);
                        evaluator.store(&mut hit.evaluator);
                    },
                );
                Self::list(hits, &self.positions, &mut roots[..found]);
                found
            },
        )
    }
}

impl<S: Isa, const N: usize> PowerSearch<S, N> {
    fn new(simd: S, checks: &Alternant) -> Self {
        let orbits = orbits::for_shuffles(checks);
        let chunks = orbits.len().div_ceil(CHUNK);
        let (mut used, mut positions) = (vec![[0; 3]; chunks], vec![[0; CHUNK]; 3 * chunks]);
        for (index, orbit) in orbits.iter().enumerate() {
            for (turn, position) in orbit.positions.into_iter().enumerate() {
                if let Some(position) = position {
                    used[index / CHUNK][turn] |= 1 << (index % CHUNK);
                    positions[index / CHUNK * 3 + turn][index % CHUNK] = position as u32;
                }
            }
        }
        let leaders = Vec::from_iter(orbits.iter().map(|orbit| (orbit.leader, Element::ONE)));
        let zeros = [Bytes::splat(simd, 0); 2];
        let hit = Hit { lanes: 0, index: 0, odd_part: zeros, evaluator: zeros };
        Self {
            shuffles: ShuffleTables::of(simd, checks.field),
            omega: checks.omega(),
            powers: tabulate_powers(simd, checks, &leaders),
            used: used.into(),
            positions: positions.into(),
            sums: vec![constant_term(simd); chunks],
            hits: vec![hit; 3 * chunks + 1],
        }
    }

    /// One loop over the roots, with no branch on which chunk each is in.
    #[inline(always)]
    fn list(hits: &[Hit<S>], positions: &[[u32; CHUNK]], roots: &mut [Root]) {
        let (mut current, mut lanes) = (0, hits[0].lanes);
        for root in roots {
            let (next, hit) = (hits[current + 1].lanes, &hits[current]);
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
    }
}
