//! The SIMD kernels that the workspace's crates share.
//!
//! They name the vectors of `fearless_simd`, so they are not public API, and may change in any release.
//!
//! Elements of GF(2^s) come in two layouts. *Split* into planes of bytes, 32 of them are multiplied
//! by one scalar with byte shuffles. *Sliced* into planes of bits, 256 of them are multiplied by
//! 256 others with logic gates. In a field of up to 8 bits one plane holds whole elements, and each of its
//! *byte lanes* can then belong to a word of its own.
//!
//! A large kernel comes as a trait object, made here for the back end at hand, so that no other crate
//! compiles it again. A clone shares its tables, and has its own scratch space.

/// A loop that is written out, where the compiler would keep it and so keep its arrays in memory.
#[doc(hidden)]
#[macro_export]
macro_rules! unrolled {
    ($name:ident in [$($value:literal)*] => $body:block) => {
        $({
            let $name: usize = $value;
            $body
        })*
    };
}

mod bit_matrix;
mod byte_field;
mod byte_lanes;
mod cantor;
mod column_product;
mod evaluation;
mod gfni;
mod horner;
mod lane_transform;
mod long_product;
mod novel_basis;
mod prepared_matrix;
mod shuffle;
mod sliced;
mod split;
mod subfield_transform;
mod transform;
mod transpose;

pub use bit_matrix::{BitMatrix, SubsetSums};
pub use byte_field::{
    AesField, ByteField, ByteMatrix, Model, Vector, WithByteField, with_byte_field,
};
pub use byte_lanes::{BitMasks, ByteTable, LaneField, Multiples, visit_by_position};
pub use column_product::{VectorProduct, by_columns};
pub use evaluation::{by_evaluation, evaluation_products};
pub use fearless_simd::Simd;
pub use horner::{Horner, horner};
pub use lane_transform::LaneTransform;
pub use long_product::{LongProducts, Term, long_products};
pub use prepared_matrix::PreparedMatrix;
pub use shuffle::{Bytes, Chunk, Factor, FactorPair, Factors, HALF, Half, Nibbles, ShuffleTables};
pub use sliced::{
    Gates, Multiplier, SLICE, Slice, SlicedField, SlicedProducts, any, is_empty, zero_slice,
};
pub use split::{CHUNK, Plane, Split};
pub use subfield_transform::{subfield_evaluation, subfield_root_search};
pub use transform::{PowerSums, RootSearch, power_sums, sliced_root_search};
pub use transpose::transpose;

pub use crate::backend::{Isa, Portable, Token, portable_token};
pub use crate::field::Logs;
pub use crate::linear_map::LinearMap;
pub use crate::prime_map::PrimeMap;
pub use crate::prime_power::PrimePower;

/// The indices of the set bits, lowest first.
#[inline]
pub fn ones(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lowest
    })
}

/// The first bytes from `start` on, then zeros if there are too few.
#[inline(always)]
pub fn window<const SIZE: usize>(bytes: &[u8], start: usize) -> [u8; SIZE] {
    #[cold]
    fn padded<const SIZE: usize>(rest: &[u8]) -> [u8; SIZE] {
        std::array::from_fn(|index| rest.get(index).copied().unwrap_or(0))
    }
    let rest = bytes.get(start..).unwrap_or_default();
    rest.first_chunk().copied().unwrap_or_else(|| padded(rest))
}
