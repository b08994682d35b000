//! The decoding algorithms, and the adaptors that fit a decoder to another use.

mod alternant;
pub(crate) mod dense;
pub(crate) mod engine;
mod errors_only;
mod fitted;
pub(crate) mod information_sets;
pub(crate) mod quaternary;
pub(crate) mod symbols;
pub(crate) mod syndrome_table;
pub(crate) mod trivial;

pub use engine::Decoder;
pub use errors_only::ErrorsOnly;
pub use fitted::Fitted;
pub use symbols::SymbolComponentDecoder;
