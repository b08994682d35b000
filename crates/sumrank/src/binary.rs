//! The paper's main case: binary 2×2 blocks, held as two vectors over F4.
//!
//! | file | in the paper |
//! |---|---|
//! | `construction` | SR(C1, C2), from linear codes (Theorem 2.1) or additive ones (Theorem 3.1) |
//! | `weight_formula` | Theorem 2.2 |
//! | `reduction` | Theorem 4.1: decoding by Hamming decoders of errors alone |
//!
//! `adaptor` makes it one of the families of [`Code`](crate::Code).

pub(crate) mod adaptor;
pub(crate) mod block;
mod construction;
mod decoder;
mod distance;
mod hints;
pub(crate) mod messages;
mod order;
pub(crate) mod planes;
mod reduction;
pub(crate) mod symbols;
pub(crate) mod text;
mod two_step;
pub(crate) mod weight_formula;
mod word;

pub use block::Block;
pub use construction::SumRankCode;
pub use decoder::SumRankDecoder;
pub use hints::{Direction, Hint, Hints};
pub use reduction::Reduction;
pub use two_step::TwoStep;
pub use word::Word;
