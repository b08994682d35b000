//! What can be done with no structure but a basis: the distance, and decoding to it.

mod cover;
mod decoder;
mod distance;
mod information_set;
mod syndrome_table;

pub(crate) use decoder::{Plan, can_decode};
pub(crate) use distance::{Budget, Interval, Symmetry, distance};
