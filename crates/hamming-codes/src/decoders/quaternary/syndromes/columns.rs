//! Syndromes as sums of the columns of the parity-check matrix.
//!
//! The matrix is a quarter of the size of a [table](super::table), and is read in order. That counts
//! for more than the number of look-ups once a column fills a few cache lines.

use f4::limbs::Limb;
use fearless_simd::SimdBase;
use gf2m::kernels::{Bytes, CHUNK, Isa, Plane, Split, ones};

use super::{PlaneStage, PlaneSums, SyndromeStage, for_each_column};
use crate::decoders::alternant::method::{Cost, Method, Problem};

/// This many planes of the syndromes are summed at once.
const BAND: usize = 4;

pub(in crate::decoders::quaternary) const METHOD: Method<dyn SyndromeStage> = Method {
    name: "columns",
    cost: |problem| {
        // A cycle for each plane that is read.
        let positions = problem.length() - problem.first_position;
        let planes = positions * problem.syndrome_planes().next_multiple_of(BAND);
        Some(Cost::with_table(planes, planes.saturating_mul(CHUNK)))
    },
    build: |problem| {
        let columns = Columns::new(problem);
        gf2m::dispatch!(problem.backend, simd => PlaneStage::boxed(simd, columns, problem.checks))
    },
};

struct Columns {
    /// The word is zero below this limb.
    first_limb: usize,
    /// For each band, for each limb, for each position.
    columns: Vec<Vec<[[Plane; BAND]; Limb::SYMBOLS]>>,
}

impl Columns {
    fn new(problem: Problem) -> Self {
        let first_limb = problem.first_position / Limb::SYMBOLS;
        let count = problem.length().div_ceil(Limb::SYMBOLS) - first_limb;
        let limbs = vec![[[Plane::default(); BAND]; Limb::SYMBOLS]; count];
        let mut columns = vec![limbs; problem.syndrome_planes().div_ceil(BAND)];
        for_each_column(problem.checks, problem.first_position, |position, column| {
            for (limbs, planes) in columns.iter_mut().zip(column.planes().chunks(BAND)) {
                let band =
                    &mut limbs[position / Limb::SYMBOLS - first_limb][position % Limb::SYMBOLS];
                band[..planes.len()].copy_from_slice(planes);
            }
        });
        Self { first_limb, columns }
    }
}

impl PlaneSums for Columns {
    #[inline(always)]
    fn compute<S: Isa>(&self, simd: S, word: &[Limb], low: &mut Split, high: &mut Split) {
        let bands = low.planes_mut().chunks_mut(BAND).zip(high.planes_mut().chunks_mut(BAND));
        for (limbs, (low_planes, high_planes)) in self.columns.iter().zip(bands) {
            // One sum for each of the symbols 1, ω and ω² = 1 + ω, so that a column is read only once.
            let mut sums = [[Bytes::splat(simd, 0); BAND]; 3];
            for (columns, limb) in limbs.iter().zip(&word[self.first_limb..]) {
                let places = [limb.low & !limb.high, limb.high & !limb.low, limb.low & limb.high];
                gf2m::unrolled!(symbol in [0 1 2] => {
                    for offset in ones(places[symbol]) {
                        let column = &columns[offset % Limb::SYMBOLS];
                        gf2m::unrolled!(plane in [0 1 2 3] => { sums[symbol][plane] ^= column[plane].load(simd); });
                    }
                });
            }
            gf2m::unrolled!(plane in [0 1 2 3] => {
                if let (Some(low), Some(high)) = (low_planes.get_mut(plane), high_planes.get_mut(plane)) {
                    low.store(sums[0][plane] ^ sums[2][plane]);
                    high.store(sums[1][plane] ^ sums[2][plane]);
                }
            });
        }
    }
}
