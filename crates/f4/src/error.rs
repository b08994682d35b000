//! What can go wrong in this crate.

use crate::Field;

/// A value that this crate cannot make.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A character is not one of `0 1 2 3`.
    #[error("{found:?} at position {position} is not one of the digits 0, 1, 2 and 3")]
    #[non_exhaustive]
    BadDigit {
        /// Its place, from 0.
        position: usize,
        /// The character.
        found: char,
    },
    /// The field is too large, or has degree 0.
    #[error("GF(2^{degree}) is not supported: the degree must be 1 to {max}", max = Field::MAX_DEGREE)]
    #[non_exhaustive]
    FieldDegree {
        /// The degree asked for.
        degree: u32,
    },
    /// No back end of this name runs on this processor.
    #[error("no back end {name:?} runs on this processor; there are: auto, {available}")]
    #[non_exhaustive]
    NoSuchBackend {
        /// The name asked for.
        name: String,
        /// The names that would work.
        available: String,
    },
}
