//! The sum-rank metric (Definition 1.1): blocks in flat buffers, their ranks, and hints on their damage.

mod blocks;
pub(crate) mod damage;
mod hints;
pub(crate) mod rank;
pub(crate) mod reduced_hints;
mod shape;

pub use blocks::Blocks;
pub use hints::{BlockHint, BlockHints};
pub use shape::Shape;
