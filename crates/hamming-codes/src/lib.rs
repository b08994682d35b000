#![doc = include_str!("../README.md")]

// Each layer imports only those above it.
mod traits;

mod algebra;
mod spec;

mod distance;
mod generic;
mod text;

mod decoders;
mod families;

mod component;
mod symbol_component;

mod conformance;
mod reed_solomon;

pub use component::Component;
pub use conformance::{Conformance, Counterexample, Fault};
pub use decoders::{Decoder, ErrorsOnly, Fitted, SymbolComponentDecoder};
pub use distance::{Deadline, Distance};
pub use reed_solomon::{ReedSolomon, ReedSolomonDecoder, ReedSolomonSpec, ReedSolomonSymbol};
pub use spec::ComponentSpec;
pub use symbol_component::SymbolComponent;
pub use traits::code::AdditiveCode;
pub use traits::decoder::{ErasureDecoder, HammingDecoder};
pub use traits::error::{CodeError, DecodeError, EncodeError, Outcome, WrongLength};
pub use traits::symbols::{SymbolCode, SymbolDecoder};
pub use {f4, gf2m};

/// What the workspace's other crates need beyond the public API. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::algebra::cosets::Cosets;
    pub use crate::algebra::echelon::{Bit, Rows};
    pub use crate::algebra::fit::check_length;
    pub use crate::algebra::information_set::InformationSet;
    pub use crate::algebra::roots::{RootsOfUnity, Scalars, Shift};
    pub use crate::algebra::symbol_encoder::SymbolEncoder;
    pub use crate::component::message_pieces;
    pub use crate::decoders::dense::{
        DenseChecks, DenseDecoder, Erasures, LEAST_DENSE_WORDS, MAX_LANES, Suspect, SuspectDecoder,
        Transposition,
    };
    pub use crate::decoders::symbols::group::{Group, WordSet, WrongSymbol};
    pub use crate::distance::{
        DistanceSearch, Enumeration, Progress, Symmetry, WeightBound, distance_above,
    };
    pub use crate::generic::{
        BlockSize, Cells, CosetSearch, DistanceMethod, Erasure, LightestWord, Limit, LinearCode,
        Side, Space,
    };
    pub use crate::spec::MatrixSource;
    pub use crate::text::matrix::{RowForm, read_matrix};
    pub use crate::text::saved::{ErrorCell, utf8_reader, without_comment};
    pub use crate::traits::batch::Batch;
    pub use crate::traits::symbols::SymbolError;
}
