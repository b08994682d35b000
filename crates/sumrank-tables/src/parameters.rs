//! A length and a distance for binary 2×2 blocks, and the dimensions of the paper's rivals there.

use hamming_codes::internal::{Cosets, Scalars, check_length};
use sumrank::gf2m::kernels::PrimePower;
use sumrank::{Error, Shape};

use crate::Bounds;
use crate::bch::{self, Zeros};

/// A length ℓ and a sum-rank distance d that some code of binary 2×2 blocks has. Every dimension is
/// in bits. [`Bounds`] serves blocks of any shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Parameters {
    length: usize,
    distance: usize,
}

impl Parameters {
    /// Checks a length and a distance.
    ///
    /// # Errors
    /// If the length is not 1 to 65,535, or the distance is not 1 to 2ℓ.
    pub fn new(length: usize, distance: usize) -> Result<Self, Error> {
        check_length(length)?;
        Shape::BINARY_2X2.check_weight("the distance", distance, 1, length)?;
        Ok(Self { length, distance })
    }

    /// ℓ, the number of blocks.
    pub fn length(self) -> usize {
        self.length
    }

    /// d, the least sum-rank weight of a nonzero codeword.
    pub fn distance(self) -> usize {
        self.distance
    }

    /// No code is larger than the Singleton-like bound, 2·(2ℓ − d + 1).
    pub fn singleton_bits(self) -> usize {
        self.bounds().singleton_bits()
    }

    /// No code is larger than this, since balls of radius ⌊(d − 1)/2⌋ round its words are disjoint.
    pub fn sphere_packing_bits(self) -> usize {
        self.bounds().sphere_packing_bits()
    }

    /// Some linear code is this large, since a smaller one leaves a word at distance d from it. No
    /// decoder comes with it.
    pub fn gilbert_varshamov_bits(self) -> usize {
        self.bounds().gilbert_varshamov_bits()
    }

    fn bounds(self) -> Bounds {
        Bounds { shape: Shape::BINARY_2X2, length: self.length, distance: self.distance }
    }

    /// The paper's Corollary 2.1: a BCH-type code is at least this large. It speaks only of an even
    /// distance up to the length 4^m − 1.
    pub fn corollary_2_1_bits(self) -> Option<usize> {
        let Self { length, distance } = self;
        let m = (length + 1).ilog(4) as usize;
        (length + 1 == 1 << (2 * m) && distance % 2 == 0 && distance <= length)
            .then(|| 2 * (2 * length).saturating_sub(m * (3 * distance / 2 - 2)))
    }

    /// A sum-rank BCH code is at least this large, by Theorem 9 of Martínez-Peñas (IEEE Trans. Inf.
    /// Theory, 2021) at the better of the offsets 0 and 1. The length must be odd, and at least d.
    pub fn sum_rank_bch_bits(self) -> Option<usize> {
        let Self { length, distance } = self;
        if length % 2 == 0 || distance > length {
            return None;
        }
        let (order_of_two, cosets) =
            (Cosets::new(2, length).members(1).count(), Cosets::new(4, length));
        let checks = |offset: usize| {
            let mut hits = vec![0; length];
            (offset..offset + distance - 1).for_each(|exponent| hits[cosets.leader(exponent)] += 1);
            let met = hits.into_iter().enumerate().filter(|&(_, hits)| hits > 0);
            met.map(|(leader, hits)| (2 * cosets.members(leader).count()).min(order_of_two * hits))
                .sum::<usize>()
        };
        Some(2 * (2 * length - checks(0).min(checks(1))))
    }

    /// The largest BCH code over GF(16) of Hamming distance d, perhaps extended or shortened. With
    /// one symbol to a block it has sum-rank distance d too. That is the family `plain`.
    pub fn gf16_bch_bits(self) -> usize {
        let Self { length, distance } = self;
        let all = bch::all_roots(Scalars(PrimePower { p: 2, degree: 4 }), 16 * length);
        let long_enough = all.filter(|roots| roots.length >= length);
        let checks =
            long_enough.filter_map(|roots| Some(Zeros::fewest(&roots, distance)?.exponents.len()));
        checks.min().map_or(0, |checks| 4 * length.saturating_sub(checks))
    }
}
