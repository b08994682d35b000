#![doc = include_str!("../README.md")]

mod block;
#[cfg(feature = "random")]
mod channel;
mod code;
mod decoders;
mod digits;
mod distance;
mod envelope;
mod error;
mod hints;
mod messages;
pub mod network;
#[cfg(feature = "random")]
mod random;
#[cfg(feature = "random")]
pub mod simulation;
pub mod stream;
mod text;
mod word;

pub use block::Block;
#[cfg(feature = "random")]
pub use channel::Channel;
pub use code::SumRankCode;
pub use decoders::{Reduction, SumRankDecoder, TwoStep};
pub use error::{Error, ParseError};
pub use f4;
pub use hamming_codes;
pub use hints::{Direction, Hint, Hints};
pub use word::Word;

/// What the workspace's other crates need beyond the public API. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::code::check_distance;
    pub use crate::stream::frames::{DecodedFrame, FrameDecoder, FrameEncoder, Layout, Sealer};
    pub use crate::stream::packed::{pack_words, unpack_words};
    pub use crate::stream::verifier::Verifier;
    pub use crate::text::canonical::{
        read_lines, read_message, read_word, write_lines, write_message, write_word,
    };
    pub use crate::text::parse_message;
}
