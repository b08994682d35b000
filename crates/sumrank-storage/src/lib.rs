#![doc = include_str!("../README.md")]

mod buffers;
mod checks;
mod codec;
mod error;
#[cfg(feature = "files")]
pub mod files;
mod layout;
mod locate;
mod plan;
mod subsets;
mod survival;

pub use codec::Codec;
pub use error::Error;
pub use gf2m::Backend;
pub use layout::{Layout, Role};
pub use num_bigint::BigUint;
pub use plan::Plan;
pub use survival::Survival;
