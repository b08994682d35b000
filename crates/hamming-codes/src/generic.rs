//! Searches that know nothing of a code but its matrices: for its distance, and for the errors of a word.
//!
//! A word is a list of blocks, each a matrix over GF(q), and weighs the sum of their ranks. With 1×1
//! blocks that is the Hamming weight, so components and sum-rank codes share all this.
//!
//! | file | lists | suits |
//! |---|---|---|
//! | `supports` | the subspaces that may hold the rows of the blocks | large fields, and few columns |
//! | `information_sets` | the words that are light on a part of the blocks | long codes, and small fields |
//!
//! Each counts its steps first, and the cheaper is taken. A step is about one product of two symbols.

mod cells;
mod code;
mod decoder;
mod distance;
mod elimination;
mod information_sets;
mod limit;
mod sampling;
mod space;
mod supports;

pub use cells::Cells;
pub use code::LinearCode;
pub use decoder::{CosetSearch, Erasure};
pub use distance::{DistanceMethod, LightestWord};
pub use limit::Limit;
pub use space::{BlockSize, Space};
pub use supports::Side;
