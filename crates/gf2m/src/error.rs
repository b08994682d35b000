//! What can go wrong in this crate and in `f4`, which shares the type.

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
    /// There is no such field of up to 2⁶⁴ elements.
    #[error(
        "GF({q}^{degree}) is not supported: q must be a power of a prime below 256, and the size from 2 to 2^64"
    )]
    #[non_exhaustive]
    NoSuchExtension {
        /// The size of the base field.
        q: u64,
        /// The degree over it.
        degree: usize,
    },
    /// A position lies past the end of a vector.
    #[error("position {position} is past the end of a vector of length {length}")]
    #[non_exhaustive]
    NoSuchPosition {
        /// The position, from 0.
        position: usize,
        /// The length of the vector.
        length: usize,
    },
}

/// For `f4`, which cannot name the fields of a variant that may gain more.
#[doc(hidden)]
impl Error {
    pub fn bad_digit(position: usize, found: char) -> Self {
        Self::BadDigit { position, found }
    }

    pub fn no_such_position(position: usize, length: usize) -> Self {
        Self::NoSuchPosition { position, length }
    }
}
