//! Arithmetic on 32 words at once, with a word in each byte of a vector, in a field of up to 8 bits.
//!
//! A byte shuffle needs one scalar for all the lanes. Where each lane has its own factor a, the product
//! is a·b = Σ aₖ·gᵏ·b over the bits aₖ of a, and masks choose the terms.

use fearless_simd::prelude::*;
use fearless_simd::u8x16;

use super::{Bytes, CHUNK, Factor, HALF, Isa, ShuffleTables, window};
use crate::{Element, Field};

const BITS: usize = u8::BITS as usize;

/// For each bit of an element: all ones in the lanes that have it.
#[derive(Clone, Copy, Debug)]
pub struct BitMasks<S: Isa>([Bytes<S>; BITS]);

impl<S: Isa> BitMasks<S> {
    /// Those of these elements.
    #[inline(always)]
    pub fn of(elements: Bytes<S>) -> Self {
        let [zeros, ones] = [0, u8::MAX].map(
            #[inline(always)]
            |byte| Bytes::splat(elements.simd, byte),
        );
        let (mut masks, mut raised) = ([zeros; BITS], elements);
        for mask in masks.iter_mut().rev() {
            *mask = raised.cast_signed().simd_lt(0).select(ones, zeros);
            raised += raised;
        }
        Self(masks)
    }
}

/// Any function of a byte.
#[derive(Clone, Debug)]
pub struct ByteTable<S: Isa>(Vec<Bytes<S>>);

impl<S: Isa> ByteTable<S> {
    /// The function that has these values at 0, 1, 2, and so on, and is 0 after them.
    pub fn new(simd: S, values: &[u8]) -> Self {
        let table = |values: &[u8]| {
            Bytes::from_fn(simd, |lane| values.get(lane % HALF).copied().unwrap_or(0))
        };
        Self(values.chunks(HALF).map(table).collect())
    }

    /// Its value in each lane.
    #[inline(always)]
    pub fn apply(&self, bytes: Bytes<S>) -> Bytes<S> {
        let (low, mut high, mut values) = (bytes & 15, bytes >> 4, Bytes::splat(bytes.simd, 0));
        for table in &self.0 {
            values = high.simd_eq(0).select(table.swizzle_dyn_within_blocks(low), values);
            high -= 1;
        }
        values
    }
}

/// The products and quotients of one field, lane by lane.
#[derive(Clone, Debug)]
pub struct LaneField<S: Isa> {
    /// 1, g, g², and so on.
    powers: [Factor<S, 2>; BITS],
    inverses: ByteTable<S>,
}

impl<S: Isa> LaneField<S> {
    /// The field has at most 8 bits.
    pub fn new(simd: S, field: &Field) -> Self {
        let factors = ShuffleTables::of(simd, field).factors();
        let inverse = |x| field.div(Element::ONE, x).map_or(0, |inverse| inverse.bits() as u8);
        Self {
            powers: std::array::from_fn(|bit| factors.of(field.exp(bit))),
            inverses: ByteTable::new(simd, &Vec::from_iter(field.elements().map(inverse))),
        }
    }

    /// 1/a, and 0 for 0.
    #[inline(always)]
    pub fn inverse(&self, a: Bytes<S>) -> Bytes<S> {
        self.inverses.apply(a)
    }

    /// The product in each lane.
    #[inline(always)]
    pub fn product(&self, a: Bytes<S>, b: Bytes<S>) -> Bytes<S> {
        self.dot(&[BitMasks::of(a)], &[b])
    }

    /// Σ aᵢ·bᵢ, as far as the shorter goes. All the products share the multiplications by gᵏ.
    #[inline(always)]
    pub fn dot(&self, a: &[BitMasks<S>], b: &[Bytes<S>]) -> Bytes<S> {
        let mut sums = [Bytes::splat(b[0].simd, 0); BITS];
        for (masks, &term) in a.iter().zip(b) {
            for (sum, &mask) in sums.iter_mut().zip(&masks.0) {
                *sum ^= mask & term;
            }
        }
        let mut total = sums[0];
        for (power, &sum) in self.powers.iter().zip(&sums).skip(1) {
            total = power.add_product(total, sum);
        }
        total
    }

    /// gᵏ·a for each k, which is what [`Multiples::times`] needs.
    #[inline(always)]
    pub fn multiples(&self, a: Bytes<S>) -> Multiples<S> {
        let mut multiples = [a; BITS];
        for (multiple, power) in multiples.iter_mut().zip(&self.powers).skip(1) {
            *multiple = power.product(a);
        }
        Multiples(multiples)
    }
}

/// A factor for each lane, ready to multiply many terms.
#[derive(Clone, Copy, Debug)]
pub struct Multiples<S: Isa>([Bytes<S>; BITS]);

impl<S: Isa> Multiples<S> {
    /// The product in each lane.
    #[inline(always)]
    pub fn times(&self, term: Bytes<S>) -> Bytes<S> {
        let mut product = Bytes::splat(term.simd, 0);
        for (&multiple, mask) in self.0.iter().zip(BitMasks::of(term).0) {
            product ^= multiple & mask;
        }
        product
    }
}

/// Visits each position of 32 words, with their bytes there. The words lie end to end, and those that
/// are missing count as zero.
///
/// Interleaving row i of a square with row i + 8 rotates the eight bits of each byte's index by one
/// place, so four rounds transpose it.
#[inline(always)]
pub fn visit_by_position<S: Isa>(
    simd: S,
    words: &[u8],
    length: usize,
    mut visit: impl FnMut(usize, Bytes<S>),
) {
    for start in (0..length).step_by(HALF) {
        let mut squares = [[u8x16::splat(simd, 0); HALF]; CHUNK / HALF];
        for (half, square) in squares.iter_mut().enumerate() {
            for (index, row) in square.iter_mut().enumerate() {
                *row =
                    u8x16::load_array(simd, window(words, (half * HALF + index) * length + start));
            }
            for _ in 0..HALF.ilog2() {
                let before = *square;
                for pair in 0..HALF / 2 {
                    (square[2 * pair], square[2 * pair + 1]) =
                        before[pair].interleave(before[pair + HALF / 2]);
                }
            }
        }
        for (position, (&first, &second)) in (start..length).zip(squares[0].iter().zip(&squares[1]))
        {
            visit(position, first.combine(second));
        }
    }
}
