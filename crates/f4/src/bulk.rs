//! The storage and the kernels that the workspace's crates share.
//!
//! Nothing here is part of the public API: it may change in any release.
//!
//! Elements of GF(2^s) come in two layouts. *Split* into planes of bytes, 32 of them are multiplied
//! by one scalar with byte shuffles. *Sliced* into planes of bits, 256 of them are multiplied by
//! 256 others with logic gates.

#![allow(missing_docs, reason = "hidden, and most names say all")]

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
mod carryless;
mod gfni;
mod limb;
mod novel_basis;
mod sliced;
mod split;
mod subfield;
mod transform;
mod transpose;

pub use bit_matrix::{BitMatrix, SubsetSums};
pub use carryless::Modulus;
pub use fearless_simd::Simd;
pub use limb::{Limb, add_limbs, add_shifted, copy_limbs, limbs_weight, ones};
pub use sliced::{Multiplier, SLICE, Slice, SlicedField, any, is_empty, zero_slice};
pub use split::{Bytes, CHUNK, Chunk, Factor, FactorPair, Factors, Nibbles, Split, SplitField};
pub use subfield::{Rows, SubfieldTransform};
pub use transform::{Grid, Transform};
pub use transpose::transpose;

pub use crate::backend::{Isa, portable_token};
pub use crate::field::Logs;
