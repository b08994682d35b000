#![doc = include_str!("../README.md")]

mod bch;
mod bounds;
mod curve;
mod data;
mod design;
mod parameters;
pub mod tables;

pub use bounds::{Bound, Bounds, SizeBounds};
pub use curve::Curve;
pub use design::{BlockDesign, CodeSearch, Design, design};
pub use parameters::Parameters;
pub use sumrank;

/// What the workspace's other crates need beyond the public API. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::tables::bounds::decodable_codes;
    pub use crate::tables::example_codes::example_codes;
}
