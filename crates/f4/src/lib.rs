#![doc = include_str!("../README.md")]

mod backend;
mod conway;
mod error;
mod field;
mod polynomial;
mod scalar;
mod support;
mod vector;

#[doc(hidden)]
pub mod bulk;

pub use backend::Backend;
pub use bitvec;
pub use error::Error;
pub use field::{Element, Field};
pub use polynomial::Polynomial;
pub use scalar::F4;
pub use support::Support;
pub use vector::Vector;

/// An owned string of bits, such as a message.
pub type BitVec = bitvec::vec::BitVec<u64>;

/// A borrowed string of bits.
pub type BitSlice = bitvec::slice::BitSlice<u64>;
