#![doc = include_str!("../README.md")]

mod alternant;
mod batch;
mod code;
mod component;
mod conformance;
mod cosets;
mod decoder;
mod echelon;
mod engine;
mod error;
mod errors_only;
mod families;
mod fit;
mod fitted;
mod generic;
mod matrix_text;
mod saved_text;
mod spec;
mod split_mix;
mod syndrome_table;
mod systematic;
mod trivial_decoders;

pub use code::AdditiveCode;
pub use component::Component;
pub use conformance::{Conformance, Counterexample, Fault};
pub use decoder::{ErasureDecoder, HammingDecoder, Outcome};
pub use engine::Decoder;
pub use error::{CodeError, DecodeError, WrongLength};
pub use errors_only::ErrorsOnly;
pub use f4;
pub use fitted::Fitted;
pub use generic::Distance;

/// What the workspace's other crates need beyond the public API. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::batch::Batch;
    pub use crate::component::message_pieces;
    pub use crate::cosets::Cosets;
    pub use crate::families::check_length;
    pub use crate::generic::{
        Hunt, InformationSet, Judge, Lookout, Sweep, Symmetry, distance_above,
    };
    pub use crate::matrix_text::read_matrix;
    pub use crate::saved_text::{ErrorCell, utf8_reader, without_comment};
}
