//! Why a stream cannot be read.

use std::io;

use crate::error::Error;

/// Why a stream cannot be read. Words count from 0.
///
/// A [`BlockReader`](super::BlockReader) returns it inside an [`io::Error`] of kind `InvalidData`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum StreamError {
    /// Some words are beyond the decoder's radius.
    #[error("{}", name_failures(words, *more))]
    #[non_exhaustive]
    Undecodable {
        /// Their numbers: all of them, or the first 32.
        words: Vec<u64>,
        /// Whether there are others.
        more: bool,
    },
    /// Every word of a frame decoded, and its checksum does not match.
    #[error(
        "words {first} to {last} fail their checksum: they are miscorrected, out of order, or of another code"
    )]
    #[non_exhaustive]
    Checksum {
        /// The frame's first word.
        first: u64,
        /// Its last.
        last: u64,
    },
    /// The first frame does not start with a version that this release reads.
    #[error(
        "the stream's version is {found}, not {expected}: it is damaged, of another code, or from a later release"
    )]
    #[non_exhaustive]
    Version {
        /// The version that it gives.
        found: u8,
        /// The version of a stream of this code.
        expected: u8,
    },
    /// The stream stops before its end.
    #[error("the stream is cut short after {words} words, or is of another code")]
    #[non_exhaustive]
    Cut {
        /// The number of words that came.
        words: u64,
    },
    /// The stream goes on after its end.
    #[error("the stream ends after {words} words, but more follows")]
    #[non_exhaustive]
    Extended {
        /// The number of words that it should have.
        words: u64,
    },
    /// The header of the last frame is lost, so the data may have come with extra bytes at its
    /// end. Only [`Report::bad_end`](super::Report::bad_end) gives this.
    #[error("the stream's length is lost, so the end of the data after {words} words is a guess")]
    #[non_exhaustive]
    UnknownEnd {
        /// The number of words that came.
        words: u64,
    },
    /// The stream is not a whole number of words.
    #[error(
        "word {word} has {found} of its {expected} bytes: the stream is cut, extended, or of another length"
    )]
    #[non_exhaustive]
    PartialWord {
        /// The number of the last word.
        word: u64,
        /// The size of a word.
        expected: usize,
        /// The size of this one.
        found: usize,
    },
}

fn name_failures(words: &[u64], more: bool) -> String {
    let list = words.iter().map(u64::to_string).collect::<Vec<_>>().join(", ");
    match (words.len(), more) {
        (1, _) => format!("cannot decode word {list} (counting from 0)"),
        (_, false) => format!("cannot decode words {list} (counting from 0)"),
        (_, true) => format!(
            "cannot decode words {list} and more (counting from 0): the damage is heavy, or the code is wrong"
        ),
    }
}

impl From<StreamError> for io::Error {
    fn from(error: StreamError) -> Self {
        Self::new(io::ErrorKind::InvalidData, error)
    }
}

/// For a code or a decoder that a stream cannot use.
pub(super) fn invalid_input(error: Error) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, error)
}
