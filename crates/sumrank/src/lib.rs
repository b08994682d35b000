#![doc = include_str!("../README.md")]

// Each layer imports only those above it, which `tests/layers.rs` checks.
mod error;

mod metric;

mod code;

mod decoding;

mod binary;

mod families;

mod io;

#[cfg(feature = "random")]
mod channel;

mod study;

pub mod interleaved;
pub mod message;
pub mod network;
pub mod stream;

pub mod packets;

#[cfg(feature = "random")]
pub mod simulation;

pub use binary::{
    Block, Direction, Hint, Hints, Reduction, SumRankCode, SumRankDecoder, TwoStep, Word,
};
#[cfg(feature = "random")]
pub use channel::{BlockChannel, Channel};
pub use code::{BlockDecoder, BoxedDecoder, Code, CodeSpec, Construction, Correction, Family};
pub use decoding::{ListDecoder, Neighbour};
pub use error::{Error, ParseError};
pub use f4::{self, Backend, BitSlice, BitVec};
pub use families::EvaluationBlock;
pub use gf2m::{self, Symbol};
pub use hamming_codes::{
    self, AdditiveCode, CodeError, Component, ComponentSpec, Deadline, DecodeError, Distance,
    EncodeError, Outcome, SymbolCode, SymbolComponent, SymbolDecoder, WrongLength,
};
pub use metric::{BlockHint, BlockHints, Blocks, Shape};
#[cfg(feature = "spectrum")]
pub use num_bigint::BigUint;
#[cfg(feature = "random")]
pub use study::conformance::{BlockConformance, BlockCounterexample};

/// What the workspace's other crates need beyond the public API. It may change in any release.
#[doc(hidden)]
pub mod internal {

    pub use crate::io::batch::WordBatch;
    pub use crate::io::messages::{MessageBatch, write_message_lines};
    pub use crate::io::pipeline::run as run_pipeline;
    #[cfg(feature = "spectrum")]
    pub use crate::study::counting::{gaussian_binomial, rank_krawtchouk};
    #[cfg(feature = "spectrum")]
    pub use crate::study::spectrum::SpectrumMethod;
}
