//! Checks that decoded frames, taken in order, are one whole stream.

use super::StreamError;
use super::frames::{DecodedFrame, Layout};
use crate::SumRankCode;
use crate::envelope::{Envelopes, Fault, HEADER, stated_length};

/// After a word fails, the stream is read on in order to name the others, up to so many.
const NAMED_FAILURES: usize = 32;

/// Takes the frames of one stream.
#[derive(Clone, Debug)]
pub struct Verifier {
    layout: Layout,
    envelopes: Envelopes,
    words: u64,
    failed: Vec<u64>,
    has_ended: bool,
}

impl Verifier {
    /// The verifier of a new stream.
    pub fn new(code: &SumRankCode) -> Self {
        let (layout, envelopes) = (Layout::new(code), Envelopes::new(code));
        Self { layout, envelopes, words: 0, failed: Vec::new(), has_ended: false }
    }

    /// The data of the next frame, or nothing once a word has failed.
    ///
    /// # Errors
    /// If the frame does not belong here, or too many words have failed.
    pub fn accept<'a>(&mut self, frame: &'a DecodedFrame) -> Result<&'a [u8], StreamError> {
        if self.has_ended {
            return Err(StreamError::Extended { words: self.words });
        }
        let first = self.words;
        self.words += frame.words as u64;
        self.failed.extend(frame.failed.iter().map(|&index| first + index as u64));
        if self.failed.len() > NAMED_FAILURES {
            let words = self.failed[..NAMED_FAILURES].to_vec();
            return Err(StreamError::Undecodable { words, more: true });
        }
        if !self.failed.is_empty() {
            return Ok(&[]);
        }
        if frame.spare_bytes > 0 {
            let (expected, found) = (self.layout.word_bytes, frame.spare_bytes);
            return Err(StreamError::PartialWord { word: self.words, expected, found });
        }
        self.open(frame, first)
    }

    fn open<'a>(&mut self, frame: &'a DecodedFrame, first: u64) -> Result<&'a [u8], StreamError> {
        let (layout, words) = (self.layout, self.words);
        if frame.words * layout.message_bits < 8 * HEADER {
            return Err(StreamError::Cut { words });
        }
        let explain = |fault| match fault {
            Fault::Version(found) if first == 0 => StreamError::Version { found },
            _ => StreamError::Checksum { first, last: words - 1 },
        };
        let length = stated_length(&frame.envelope).map_err(explain)?;
        if length > layout.capacity() {
            return Err(explain(Fault::Corrupt));
        }
        let needed = layout.words_for(length);
        if frame.words < needed {
            return Err(StreamError::Cut { words });
        }
        // Where words follow the end, their bits are no part of the padding.
        let is_extended = frame.words > needed;
        let size = if is_extended { HEADER + length } else { frame.envelope.len() };
        let data = self.envelopes.open(&frame.envelope[..size]).map_err(explain)?;
        if is_extended {
            return Err(StreamError::Extended { words: first + needed as u64 });
        }
        self.has_ended = length < layout.capacity();
        Ok(data)
    }

    /// The number of words in the stream, once nothing is left of it.
    ///
    /// # Errors
    /// If a word failed, or the last frame has not come.
    pub fn finish(&self) -> Result<u64, StreamError> {
        if !self.failed.is_empty() {
            Err(StreamError::Undecodable { words: self.failed.clone(), more: false })
        } else if self.has_ended {
            Ok(self.words)
        } else {
            Err(StreamError::Cut { words: self.words })
        }
    }
}
