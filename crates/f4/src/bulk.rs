//! The storage and the kernels that the workspace's crates share.
//!
//! Nothing here is part of the public API: it may change in any release.

#![allow(missing_docs, reason = "hidden, and most names say all")]

mod carryless;
mod limb;

pub use carryless::Modulus;
pub use limb::{Limb, add_limbs, add_shifted, limbs_weight, ones};

pub use fearless_simd::Simd;

pub use crate::backend::{Isa, portable_token};
