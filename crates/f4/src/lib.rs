#![doc = include_str!("../README.md")]

#[doc(hidden)]
pub mod store;
mod support;
mod vector;

#[doc(hidden)]
pub mod limbs;

#[cfg(all(target_endian = "big", not(target_pointer_width = "64")))]
compile_error!("a `Support` is viewed as bits by halves of its words, the lower first");

pub use bitvec;
pub use gf2m;
pub use gf2m::{Backend, Element, Error, F4, Field, Polynomial};
pub use support::Support;
pub use vector::Vector;

/// An owned string of bits, such as a message. It stores `u64`, or `u32` on a 32-bit target.
pub type BitVec = bitvec::vec::BitVec<store::Store>;

/// A borrowed string of bits.
pub type BitSlice = bitvec::slice::BitSlice<store::Store>;
