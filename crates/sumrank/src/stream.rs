//! Protects any bytes as a stream of whole codewords.
//!
//! The words are grouped into frames, mostly of 128 to 256 KiB. Each frame's version, length and checksum
//! travel inside its codewords, and a [`BlockReader`] yields a frame only once it has checked them.
//! Memory does not grow with the stream. `docs/streams.md` gives the format. A [`Codec`] does
//! the work of the [`BlockWriter`] and the [`BlockReader`] on several threads.
//!
//! ```
//! use std::io::{Read, Write};
//! use sumrank::{Code, stream};
//!
//! let code: Code = "--block 8 -l 32 -d 13".parse()?;
//! let mut writer = stream::BlockWriter::new(&code, Vec::new());
//! writer.write_all(b"any bytes")?;
//! let mut stored = writer.finish()?;
//!
//! stored[3..9].fill(0xff); // Six columns: weight 6 at most, which is the radius.
//!
//! let mut text = String::new();
//! stream::BlockReader::new(&code, code.decoder()?, &stored[..])?.read_to_string(&mut text)?;
//! assert_eq!(text, "any bytes");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod binary;
mod codec;
mod correction_tally;
mod error;
mod frames;
mod layout;

mod reader;
mod report;
#[cfg(feature = "random")]
mod transmit;
mod verifier;
mod writer;

pub use binary::{Reader, Writer};
pub use codec::Codec;
pub use correction_tally::CorrectionTally;
pub use error::StreamError;
pub use reader::BlockReader;
pub use report::{Report, Tolerance};
pub use writer::BlockWriter;
