//! Checks that decoded frames, taken in order, are one whole stream.

mod salvage;

use super::frames::DecodedFrame;
use super::layout::Layout;
use super::{Report, StreamError, Tolerance};
use crate::code::Code;
use crate::io::envelope::{Envelopes, Fault, HEADER};

/// After a word fails, the stream is read on in order to name the others, up to so many.
const NAMED_FAILURES: usize = 32;

/// Takes the frames of one stream.
#[derive(Clone, Debug)]
pub(super) struct Verifier {
    layout: Layout,
    envelopes: Envelopes,
    pub(super) tolerance: Tolerance,
    pub(super) report: Report,
    failed: Vec<u64>,
    /// Whether the latest frame passed its checksum, which the next one continues.
    is_chain_sound: bool,
    place: Place,
}

/// Where the next bytes stand in the stream.
#[derive(Clone, Debug)]
enum Place {
    Inside,
    /// After the end, where there has been nothing but padding.
    AfterEnd,
    /// After an end that is wrong in this way, whatever else comes.
    AfterBadEnd(StreamError),
}

impl Verifier {
    pub(super) fn new(code: &Code) -> Self {
        Self {
            layout: Layout::new(code),
            envelopes: Envelopes::for_code(code),
            tolerance: Tolerance::Strict,
            report: Report::default(),
            failed: Vec::new(),
            is_chain_sound: true,
            place: Place::Inside,
        }
    }

    /// The data of the next frame. Unless damage is tolerated, there is none once a word has failed.
    pub(super) fn accept<'a>(
        &mut self,
        frame: &'a mut DecodedFrame,
    ) -> Result<&'a [u8], StreamError> {
        let length = match self.place {
            Place::Inside => self.take_frame(frame)?,
            Place::AfterEnd => self.take_tail(frame, 0).map(|()| 0)?,
            Place::AfterBadEnd(_) => 0,
        };
        self.report.bytes += length as u64;
        Ok(frame.envelope.get(HEADER..HEADER + length).unwrap_or_default())
    }

    /// Whether the verdict is known, so that nothing more need be read.
    pub(super) fn is_settled(&self) -> bool {
        matches!(self.place, Place::AfterBadEnd(_))
    }

    /// The verdict, once the stream has run out or it [`is_settled`](Self::is_settled).
    pub(super) fn finish(&mut self) -> Result<(), StreamError> {
        if !self.failed.is_empty() {
            return Err(StreamError::Undecodable { words: self.failed.clone(), more: false });
        }
        let error = match &self.place {
            Place::AfterEnd => return Ok(()),
            Place::Inside => StreamError::Cut { words: self.report.words },
            Place::AfterBadEnd(error) => error.clone(),
        };
        if self.tolerance != Tolerance::Damage {
            return Err(error);
        }
        self.report.bad_end = Some(error);
        Ok(())
    }

    /// Returns the length of the frame's data.
    fn take_frame(&mut self, frame: &mut DecodedFrame) -> Result<usize, StreamError> {
        let stated = self.stated_length(frame);
        // What follows the words that the header asks for is a tail, and need not decode.
        let words =
            stated.map_or(frame.words, |length| frame.words.min(self.layout.words_for(length)));
        if let Some(length) = stated
            && self.failed.is_empty()
            && self.passes(frame, length)
        {
            self.is_chain_sound = true;
            self.count_words(frame, words);
            if length < self.layout.capacity() {
                self.take_tail(frame, words)?;
            }
            return Ok(length);
        }
        if self.tolerance == Tolerance::Damage {
            return Ok(self.salvage(frame, stated));
        }
        let first = self.report.words;
        self.count_words(frame, words);
        self.failed.extend(frame.failed_among(words).map(|word| first + word as u64));
        if self.failed.len() > NAMED_FAILURES {
            let words = self.failed[..NAMED_FAILURES].to_vec();
            return Err(StreamError::Undecodable { words, more: true });
        }
        if self.failed.is_empty() {
            return Err(self.diagnose(frame, first, stated));
        }
        if stated.is_some_and(|length| length < self.layout.capacity()) {
            self.finish()?;
        }
        Ok(0)
    }

    /// The length of the data, if the header has decoded and is possible.
    fn stated_length(&self, frame: &DecodedFrame) -> Option<usize> {
        let header_words = self.layout.words_for(0);
        if !frame.has_decoded(header_words) {
            return None;
        }
        self.envelopes
            .stated_length(&frame.envelope)
            .ok()
            .filter(|&length| length <= self.layout.capacity())
    }

    /// Whether the frame holds this much data, with the right checksum and then zeros.
    fn passes(&mut self, frame: &DecodedFrame, length: usize) -> bool {
        let words = self.layout.words_for(length);
        let bits = words * self.layout.message_bits;
        // The last byte may be shared with a word of the tail.
        let is_rest_zero =
            || frame.envelope.get(bits / 8).is_none_or(|byte| byte & ((1 << (bits % 8)) - 1) == 0);
        frame.has_decoded(words)
            && is_rest_zero()
            && self.envelopes.open(&frame.envelope[..bits / 8]).is_ok()
    }

    fn count_words(&mut self, frame: &DecodedFrame, words: usize) {
        self.report.words += words as u64;
        frame.weights[..words].iter().for_each(|&weight| self.report.corrections.count(weight));
    }

    /// Takes what follows the end of the stream, which comes after so many words of this frame.
    fn take_tail(&mut self, frame: &DecodedFrame, words: usize) -> Result<(), StreamError> {
        let start = words * self.layout.word_bytes;
        let extended = StreamError::Extended { words: self.report.words };
        if self.tolerance == Tolerance::Strict && frame.size > start {
            return Err(if frame.words == words && words > 0 { self.cut(frame) } else { extended });
        }
        if frame.padding_start <= start {
            self.report.padding += (frame.size - start) as u64;
            self.place = Place::AfterEnd;
        } else {
            self.report.padding = 0;
            self.place = Place::AfterBadEnd(extended);
        }
        Ok(())
    }

    /// Why a frame whose words have all decoded does not pass. `first` numbers its first word.
    fn diagnose(&self, frame: &DecodedFrame, first: u64, stated: Option<usize>) -> StreamError {
        let is_ragged = !frame.size.is_multiple_of(self.layout.word_bytes);
        if frame.words < self.layout.words_for(stated.unwrap_or(0)) || is_ragged && stated.is_none()
        {
            return self.cut(frame);
        }
        match self.envelopes.stated_length(&frame.envelope) {
            Err(Fault::Version(found)) if first == 0 => {
                StreamError::Version { found, expected: self.envelopes.version() }
            }
            _ => StreamError::Checksum { first, last: self.report.words - 1 },
        }
    }

    /// The error for a stream that stops with this frame, whose words have been counted.
    fn cut(&self, frame: &DecodedFrame) -> StreamError {
        let (words, expected) = (self.report.words, self.layout.word_bytes);
        match frame.size % expected {
            0 => StreamError::Cut { words },
            found => StreamError::PartialWord { word: words, expected, found },
        }
    }
}
