//! What can be done with no structure but a basis: the distance, and decoding to it.

mod cover;
mod decoder;
mod distance;
mod hunt;
mod information_set;
mod sweep;

pub(crate) use decoder::{Plan, can_decode};
pub use distance::{Distance, distance_above};
pub(crate) use distance::{Interval, distance};
pub(crate) use hunt::Budget;
pub use hunt::{Hunt, Judge, Lookout};
pub use information_set::InformationSet;
pub use sweep::{Sweep, Symmetry};
