//! What can go wrong in making codes and reading words.

use hamming_codes::{CodeError, DecodeError, WrongLength};

/// Why a code, a decoder or a channel cannot be made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A component, or its decoder, cannot be made.
    #[error(transparent)]
    Component(#[from] CodeError),
    /// The second component, or a decoder, does not have the code's length.
    #[error(transparent)]
    WrongLength(#[from] WrongLength),
    /// Both components are the zero code.
    #[error("no such code: both components have dimension 0")]
    ZeroDimension,
    /// A quantity is not between its bounds.
    #[error("{what} must be between {least} and {most} at length {length}, and is {found}")]
    #[non_exhaustive]
    OutOfRange {
        /// The quantity.
        what: &'static str,
        /// Its value.
        found: usize,
        /// The least that is possible.
        least: usize,
        /// The most that is possible.
        most: usize,
        /// The number of blocks.
        length: usize,
    },
    /// A chance is not between 0 and 1.
    #[error("{what} must be between 0 and 1, and is {found}")]
    #[non_exhaustive]
    NotAChance {
        /// The quantity.
        what: &'static str,
        /// Its value, as text.
        found: String,
    },
    /// The channel gives hints, and the decoder takes none.
    #[error("this channel gives hints, and the decoder takes none: use the two-step decoder")]
    HintsUnsupported,
    /// A spectrum would take more than its budget.
    #[error(
        "the spectrum would list 2^{bits} words, and the budget at this length is 2^{limit}: \
         the code, or up to length {dual_length} its dual, may have at most {limit} bits"
    )]
    #[non_exhaustive]
    TooManyWords {
        /// The dimension of the code or of its dual, whichever would be listed.
        bits: usize,
        /// The greatest that is allowed at this length.
        limit: usize,
        /// The greatest length at which the dual is used, for blocks of this shape.
        dual_length: usize,
    },
    /// The work was stopped by its [`Deadline`](crate::Deadline), and has no partial result.
    #[error("the time ran out, or the work was cancelled")]
    OutOfTime,
    /// No code, or no shape of a block, has these parameters.
    #[error("no such code: {reason}")]
    #[non_exhaustive]
    NoSuchCode {
        /// Which parameter is at fault, and what would work.
        reason: String,
    },
    /// A buffer of words or messages, or a hint, does not fit the code.
    #[error("{reason}")]
    #[non_exhaustive]
    BadInput {
        /// What does not fit.
        reason: String,
    },
    /// The code cannot do what was asked.
    #[error("{reason}")]
    #[non_exhaustive]
    Unsupported {
        /// Why not.
        reason: String,
    },
    /// A single word was not decoded, and is as it was.
    #[error(transparent)]
    Decode(#[from] DecodeError),
}

impl Error {
    pub(crate) fn no_such_code(reason: impl Into<String>) -> Self {
        Self::NoSuchCode { reason: reason.into() }
    }

    pub(crate) fn bad_input(reason: impl Into<String>) -> Self {
        Self::BadInput { reason: reason.into() }
    }

    #[doc(hidden)]
    pub fn unsupported(reason: impl Into<String>) -> Self {
        Self::Unsupported { reason: reason.into() }
    }
}

/// Why a line is not a word, a word with hints, or a message.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ParseError {
    /// A character is not a digit.
    #[error("{found:?} at column {column} is not {expected}")]
    #[non_exhaustive]
    BadDigit {
        /// Its place in the line, from 1.
        column: usize,
        /// The character.
        found: char,
        /// What may stand there.
        expected: &'static str,
    },
    /// The line is a decimal number such as `1.2E+14`.
    #[error(
        "this is a number with a point or an exponent: a spreadsheet must keep the digits as text"
    )]
    Number,
    /// The line has hints, and only a plain word may stand here.
    #[error("this word has hints, which only a decoder takes")]
    UnexpectedHints,
    /// An item after the slash is not a hint.
    #[error("{found:?} is not a hint such as 5:u2 or 9:v1, with a vector from 1 to 3")]
    #[non_exhaustive]
    BadHint {
        /// The item, cut short if it is long.
        found: String,
    },
    /// A hint names a block that the word does not have.
    #[error("a hint names block {block}, but blocks count from 0 and the word has {length}")]
    #[non_exhaustive]
    NoSuchBlock {
        /// The block named.
        block: usize,
        /// The number of blocks.
        length: usize,
    },
    /// An item of a list such as `[0, 1, 1]` is not one bit or one block.
    #[error("item {item} of the list is {found:?}, which is not {expected}")]
    #[non_exhaustive]
    BadItem {
        /// Its place in the list, from 1.
        item: usize,
        /// The item, cut short if it is long.
        found: String,
        /// What may stand there.
        expected: &'static str,
    },
    /// The digits, a symbol or a hint do not fit the shape of the blocks.
    #[error("{reason}")]
    #[non_exhaustive]
    Misfit {
        /// What does not fit, and what would.
        reason: String,
    },
}
