//! Syndromes by look-up: the sum of each subset of four columns is in a table.

use f4::limbs::Limb;
use fearless_simd::SimdBase;
use gf2m::kernels::{Bytes, CHUNK, Isa, Plane, Split};

use super::{PlaneStage, PlaneSums, SyndromeStage, for_each_column};
use crate::decoders::alternant::method::{Cost, Method, Problem};

/// A table that is read at random should leave room in the second-level cache.
const MAX_BYTES: usize = 128 << 10;

pub(super) const METHOD: Method<dyn SyndromeStage> = Method {
    name: "table",
    cost: |problem| {
        // Four positions have sixteen entries, and take two look-ups.
        let planes = (problem.length() - problem.first_position) * problem.syndrome_planes();
        let fits = planes.saturating_mul(16 / 4 * CHUNK) <= MAX_BYTES;
        Some(if fits { Cost::Cycles(planes * 2 / 4) } else { Cost::TableTooLarge })
    },
    build: |problem| {
        let table = Table::new(problem);
        gf2m::dispatch!(problem.backend, simd => PlaneStage::boxed(simd, table, problem.checks))
    },
};

/// For sixteen positions in four groups: one plane of the syndromes of each subset of each group.
type SubsetSums = [[Plane; 16]; 4];

struct Table {
    /// The word is zero below this position.
    first: usize,
    /// The planes of the syndromes go in pairs, which share the work of finding an entry.
    pairs: Vec<Vec<[SubsetSums; 2]>>,
}

impl Table {
    fn new(problem: Problem) -> Self {
        let first = problem.first_position;
        let sums = vec![[[[Plane::default(); 16]; 4]; 2]; (problem.length() - first).div_ceil(16)];
        let mut pairs = vec![sums; problem.syndrome_planes().div_ceil(2)];
        for_each_column(problem.checks, first, |position, column| {
            let offset = position - first;
            let bit = 1 << (offset % 4);
            for (index, plane) in column.planes().iter().enumerate() {
                let sums = &mut pairs[index / 2][offset / 16][index % 2][offset / 4 % 4];
                for subset in 0..bit {
                    sums[subset | bit].0 =
                        std::array::from_fn(|at| sums[subset].0[at] ^ plane.0[at]);
                }
            }
        });
        Self { first, pairs }
    }

    #[inline(always)]
    fn sum<S: Isa, const PLANES: usize>(
        &self,
        simd: S,
        (tables, word): (&[[SubsetSums; 2]], &[Limb]),
        low: &mut [Plane],
        high: &mut [Plane],
    ) {
        let (word, shift) = (&word[self.first / Limb::SYMBOLS..], self.first % Limb::SYMBOLS);
        let [mut lows, mut highs] = [[Bytes::splat(simd, 0); PLANES]; 2];
        for (index, tables) in tables.chunks(4).enumerate() {
            let above = word.get(index + 1).copied().unwrap_or(Limb::ZERO);
            let mut symbols = (word[index] >> shift) ^ (above << 1 << (63 - shift));
            for planes in tables {
                gf2m::unrolled!(group in [0 1 2 3] => {
                    let subsets = symbols >> (4 * group);
                    for plane in 0..PLANES {
                        lows[plane] ^= planes[plane][group][subsets.low as usize % 16].load(simd);
                        highs[plane] ^= planes[plane][group][subsets.high as usize % 16].load(simd);
                    }
                });
                symbols = symbols >> 16;
            }
        }
        for plane in 0..PLANES {
            low[plane].store(lows[plane]);
            high[plane].store(highs[plane]);
        }
    }
}

impl PlaneSums for Table {
    #[inline(always)]
    fn compute<S: Isa>(&self, simd: S, word: &[Limb], low: &mut Split, high: &mut Split) {
        let pairs = low.planes_mut().chunks_mut(2).zip(high.planes_mut().chunks_mut(2));
        for (tables, (low, high)) in self.pairs.iter().zip(pairs) {
            if low.len() == 1 {
                self.sum::<S, 1>(simd, (tables, word), low, high);
            } else {
                self.sum::<S, 2>(simd, (tables, word), low, high);
            }
        }
    }
}
