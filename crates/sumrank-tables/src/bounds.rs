//! Bounds on the dimension of a code, for blocks of any shape.

mod budget;
mod linear_program;
mod logarithm;
mod simplex;
mod size;
mod space;
mod spheres;

use hamming_codes::internal::check_length;
use num_bigint::BigUint;
use num_traits::One;
use sumrank::{Error, Shape};

use logarithm::{ceil_log, floor_log, log2};
pub use size::{Bound, SizeBounds};
use spheres::Spheres;

/// Counting a ball may take this many products of machine words, which is a few seconds.
const MAX_WORK: u64 = 1 << 32;

/// A rounded count keeps so many bits. All the roundings together spoil fewer than half of them.
const KEPT_BITS: u64 = 256;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Precision {
    Exact,
    Rounded,
}

/// What is possible at a shape, a length ℓ and a distance d, in bits. It serves the longest codes, and
/// [`SizeBounds`] has more bounds and counts codewords.
///
/// ```
/// use sumrank_tables::Bounds;
/// use sumrank_tables::sumrank::Shape;
///
/// let bounds = Bounds::new(Shape::square(8)?, 255)?.at_distance(33)?;
/// assert_eq!(64 * 255 - bounds.gilbert_varshamov_bits(), 647);
/// assert_eq!(64 * 255 - bounds.singleton_bits(), 256);
/// # Ok::<(), sumrank_tables::sumrank::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Bounds {
    pub(crate) shape: Shape,
    pub(crate) length: usize,
    pub(crate) distance: usize,
}

impl Bounds {
    /// The bounds for words of so many blocks, at distance 1.
    ///
    /// # Errors
    /// If the length is not 1 to 65,535.
    pub fn new(shape: Shape, length: usize) -> Result<Self, Error> {
        check_length(length)?;
        Ok(Self { shape, length, distance: 1 })
    }

    /// The bounds at this distance.
    ///
    /// # Errors
    /// If it is not 1 to N·ℓ, or is so great that the exact counts would take more than a few seconds.
    pub fn at_distance(self, distance: usize) -> Result<Self, Error> {
        self.shape.check_weight("the distance", distance, 1, self.length)?;
        let most = self.greatest_distance();
        if distance > most {
            return Err(Error::unsupported(format!(
                "at this shape and length the bounds are counted up to distance {most}, not {distance}"
            )));
        }
        Ok(Self { distance, ..self })
    }

    /// The greatest distance within the budget. Each weight costs N products of two counts.
    fn greatest_distance(self) -> usize {
        let Self { shape, length, .. } = self;
        let limbs = |bits: usize| bits.div_ceil(64);
        let (longer, ranks) = (shape.rows().max(shape.columns()), shape.greatest_rank());
        let line_bits = (longer as f64 * self.entry_bits()).ceil() as usize;
        let bits_per_rank = 2 * line_bits + length.ilog2() as usize + 1;
        let work = |distance: usize| {
            let count_bits = (length * ranks * line_bits).min(distance * bits_per_rank);
            [distance, ranks, limbs(count_bits), limbs(ranks * line_bits)]
                .map(|factor| factor as u64)
                .iter()
                .product::<u64>()
        };
        (1..=ranks * length).take_while(|&distance| work(distance) <= MAX_WORK).count()
    }

    /// No code is larger than the Singleton bound, which is N·ℓ − d + 1 symbols.
    pub fn singleton_bits(self) -> usize {
        self.shape.singleton_bits(self.length, self.distance)
    }

    /// No code is larger than this, since balls of radius ⌊(d − 1)/2⌋ round its words are disjoint.
    pub fn sphere_packing_bits(self) -> usize {
        let ball = self.ball((self.distance - 1) / 2, 2);
        match self.shape.q().is_power_of_two() {
            true => self.bits_of(self.entries()) - ceil_log(&ball, 2),
            false => (self.entries() as f64 * self.entry_bits() - log2(&ball)) as usize,
        }
    }

    /// The same for the dimension of a code that is linear over GF(q).
    #[doc(hidden)]
    pub fn sphere_packing_dimension(self) -> usize {
        self.entries()
            - ceil_log(&self.ball((self.distance - 1) / 2, self.shape.q()), self.shape.q())
    }

    /// Some code that is linear over F2, or over GF(q) if q is odd, is this large, since a smaller one leaves
    /// a word at distance d from it. No decoder comes with it.
    pub fn gilbert_varshamov_bits(self) -> usize {
        match self.shape.q().is_power_of_two() {
            true => self.bits_of(self.entries()) - floor_log(&self.ball(self.distance - 1, 2), 2),
            false => self.bits_of(self.gilbert_varshamov_dimension()),
        }
    }

    /// The same for the dimension of a code that is linear over GF(q).
    #[doc(hidden)]
    pub fn gilbert_varshamov_dimension(self) -> usize {
        self.entries() - floor_log(&self.ball(self.distance - 1, self.shape.q()), self.shape.q())
    }

    fn entries(self) -> usize {
        self.length * self.shape.rows() * self.shape.columns()
    }

    fn entry_bits(self) -> f64 {
        (self.shape.q() as f64).log2()
    }

    fn bits_of(self, dimension: usize) -> usize {
        (dimension as f64 * self.entry_bits()) as usize
    }

    /// The number of words of weight at most `radius`, or one very near it between the same powers of `base`.
    fn ball(self, radius: usize, base: usize) -> BigUint {
        // Up to this radius the recurrence subtracts nothing, so a rounding stays small.
        if radius <= self.length {
            let ball = self.count_ball(radius, Precision::Rounded);
            let margin = &ball >> (KEPT_BITS / 2);
            if floor_log(&(&ball - &margin), base) == floor_log(&(&ball + &margin), base) {
                return ball;
            }
        }
        self.count_ball(radius, Precision::Exact)
    }

    fn count_ball(self, radius: usize, precision: Precision) -> BigUint {
        let Self { shape, length, .. } = self;
        let mut spheres = Spheres::new(shape.q(), (shape.rows(), shape.columns()), length);
        let (mut ball, mut dropped_bits) = (BigUint::one(), 0);
        for _ in 0..radius {
            ball += spheres.next().unwrap_or_default();
            if precision == Precision::Rounded {
                let shortest = spheres.latest.iter().map(BigUint::bits).min().unwrap_or(0);
                let spare = shortest.saturating_sub(KEPT_BITS);
                spheres.latest.iter_mut().chain([&mut ball]).for_each(|count| *count >>= spare);
                dropped_bits += spare;
            }
        }
        ball << dropped_bits
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn balls_agree_with_counting_block_by_block() {
        for (rows, columns, q) in [(2, 2, 2), (3, 3, 2), (4, 2, 2), (2, 2, 4), (1, 1, 8)] {
            let shape = Shape::new(rows, columns).unwrap().over(q).unwrap();
            let bits = shape.symbol_bits();
            let block = |number: usize| {
                (0..columns).map(move |c| (number >> (c * bits)) as u8 % (1 << bits))
            };
            let all = Vec::from_iter((0..1 << (bits * columns)).flat_map(block));
            let mut blocks = vec![0_u32; columns + 1];
            shape.ranks(&all).unwrap().for_each(|rank| blocks[rank] += 1);

            let mut spheres = vec![BigUint::one()];
            for length in 1..20 {
                let mut longer = vec![BigUint::ZERO; spheres.len() + columns];
                for (weight, count) in spheres.iter().enumerate() {
                    (0..=columns).for_each(|rank| longer[weight + rank] += count * blocks[rank]);
                }
                spheres = longer;
                let bounds = Bounds::new(shape, length).unwrap();
                for radius in 0..=columns * length {
                    assert_eq!(
                        bounds.count_ball(radius, Precision::Exact),
                        spheres[..=radius].iter().sum()
                    );
                }
            }
        }
    }
}

#[test]
fn rounded_counts_give_the_bounds_that_exact_ones_do() {
    // Half the binary words of an odd length are exactly a power of 2.
    for (rows, columns, length) in [(1, 1, 601), (2, 2, 200), (4, 3, 100), (64, 8, 30)] {
        let bounds = Bounds::new(Shape::new(rows, columns).unwrap(), length).unwrap();
        for radius in 0..=length {
            let sizes = |ball: BigUint| (ball.bits(), (ball - 1_u8).bits());
            assert_eq!(
                sizes(bounds.ball(radius, 2)),
                sizes(bounds.count_ball(radius, Precision::Exact))
            );
        }
    }
}
