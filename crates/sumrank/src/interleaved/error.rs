//! What can go wrong in decoding interleaved words.

use super::BlockVector;

/// Why interleaved words cannot be decoded.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum InterleavedError {
    /// The symbols are too wide for rows of bytes.
    #[error("interleaved decoding needs symbols of at most 16 bits, and these have {bits}")]
    #[non_exhaustive]
    FieldTooLarge {
        /// The bits of a symbol.
        bits: u32,
    },
    /// The blocks do not fit the check matrix.
    #[error("the blocks must have 1 to {most} columns each, and the matrix's {columns} in all")]
    #[non_exhaustive]
    BlockSizes {
        /// The columns of the check matrix.
        columns: usize,
        /// The degree of the field over GF(q).
        most: usize,
    },
    /// There is not one row for each column of the check matrix.
    #[error("expected {expected} rows, found {found}")]
    #[non_exhaustive]
    RowCount {
        /// The columns of the check matrix.
        expected: usize,
        /// The rows given.
        found: usize,
    },
    /// A row is not as long as the first, or ends in half a symbol.
    #[error("expected {expected} bytes in row {row}, found {found}")]
    #[non_exhaustive]
    RowLength {
        /// The row, from 0.
        row: usize,
        /// The length of the first row, in whole symbols.
        expected: usize,
        /// The length of this one.
        found: usize,
    },
    /// A row holds a value that is no symbol of the field.
    #[error("row {row} holds a value outside the field")]
    #[non_exhaustive]
    NoSuchSymbol {
        /// The row, from 0.
        row: usize,
    },
    /// An erasure names a block or a column that the code does not have.
    #[error("the code has no vector {:#x} in block {}", erasure.coordinates, erasure.block)]
    #[non_exhaustive]
    NoSuchErasure {
        /// The erasure.
        erasure: BlockVector,
    },
    /// The erasures alone leave more than one codeword.
    #[error("the code's {checks} checks cannot fill these {erasures} erasures")]
    #[non_exhaustive]
    TooManyErasures {
        /// The number of independent erasures.
        erasures: usize,
        /// The number of independent checks.
        checks: usize,
    },
    /// The errors cannot be located.
    #[error("the errors are too many, or linearly dependent")]
    TooManyErrors,
    /// Rows of bytes need characteristic 2.
    #[error("interleaved decoding of rows of bytes needs a field of characteristic 2")]
    OddField,
}
