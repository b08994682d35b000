//! Frames, which are encoded and decoded independently of each other.

use hamming_codes::internal::Batch;
use hamming_codes::{Outcome, WrongLength};

use super::packed::{pack_words, unpack_words};
use crate::envelope::{Envelopes, HEADER};
use crate::messages::{MessageSource, append_messages};
use crate::{SumRankCode, SumRankDecoder, Word};

/// The sizes that a code gives to its streams.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    pub(super) word_bytes: usize,
    pub(super) message_bits: usize,
    frame_words: usize,
}

impl Layout {
    /// The rule is part of the format.
    pub fn new(code: &SumRankCode) -> Self {
        // Enough blocks to be worth a thread, enough bits to dwarf the header, and whole bytes.
        let (for_blocks, for_bits) =
            ((1_usize << 18).div_ceil(code.length()), 1024_usize.div_ceil(code.bits()));
        Self {
            word_bytes: code.length().div_ceil(2),
            message_bits: code.bits(),
            frame_words: for_blocks.max(for_bits).max(8).next_power_of_two(),
        }
    }

    /// The size of a full frame in the stream.
    pub fn frame_bytes(self) -> usize {
        self.frame_words * self.word_bytes
    }

    /// The data in a full frame. The last frame, and only that, has less.
    pub fn capacity(self) -> usize {
        self.frame_words * self.message_bits / 8 - HEADER
    }

    pub(super) fn words_for(self, data_bytes: usize) -> usize {
        (8 * (HEADER + data_bytes)).div_ceil(self.message_bits)
    }
}

/// Puts headers on the frames of one stream, in order.
#[derive(Clone, Debug)]
pub struct Sealer(Envelopes);

impl Sealer {
    /// The sealer of a new stream.
    pub fn new(code: &SumRankCode) -> Self {
        Self(Envelopes::new(code))
    }

    /// Replaces `envelope` by the next header and the data.
    pub fn seal(&mut self, data: &[u8], envelope: &mut Vec<u8>) {
        envelope.resize(HEADER, 0);
        envelope.extend_from_slice(data);
        self.0.seal(envelope);
    }
}

/// Turns sealed frames into codewords.
#[derive(Clone, Debug)]
pub struct FrameEncoder {
    code: SumRankCode,
    messages: MessageSource,
    batch: Vec<Word>,
}

impl FrameEncoder {
    /// One serves any number of frames and streams.
    pub fn new(code: &SumRankCode) -> Self {
        Self { code: code.clone(), messages: MessageSource::default(), batch: new_batch(code) }
    }

    /// Replaces `stored` by the frame as it stands in the stream.
    pub fn encode(&mut self, envelope: &[u8], stored: &mut Vec<u8>) {
        let Self { code, messages, batch } = self;
        let count = (8 * envelope.len()).div_ceil(code.bits());
        messages.load(envelope, count * code.bits());
        stored.clear();
        let size = batch.len();
        for first in (0..count).step_by(size) {
            let words = &mut batch[..size.min(count - first)];
            for (index, word) in (first..).zip(&mut *words) {
                messages.encode(code, index, word);
            }
            pack_words(words, stored, code.backend());
        }
    }
}

/// What decoding made of one frame.
#[derive(Clone, Debug, Default)]
pub struct DecodedFrame {
    pub(super) envelope: Vec<u8>,
    pub(super) words: usize,
    /// The bytes after the last whole word.
    pub(super) spare_bytes: usize,
    /// The words that failed, counting from the frame's first.
    pub(super) failed: Vec<usize>,
}

/// Corrects the words of frames, and gathers their messages.
#[derive(Debug)]
pub struct FrameDecoder<D> {
    code: SumRankCode,
    decoder: D,
    batch: Vec<Word>,
    outcomes: Vec<Outcome>,
}

impl<D: SumRankDecoder> FrameDecoder<D> {
    /// # Errors
    /// If the decoder does not have the code's length.
    pub fn new(code: &SumRankCode, decoder: D) -> Result<Self, WrongLength> {
        WrongLength::check(code.length(), decoder.length())?;
        Ok(Self { code: code.clone(), decoder, batch: new_batch(code), outcomes: Vec::new() })
    }

    /// Replaces `frame` by what these bytes of the stream hold.
    pub fn decode(&mut self, stored: &[u8], frame: &mut DecodedFrame) {
        let Self { code, decoder, batch, outcomes } = self;
        let (size, length, word_bytes) = (batch.len(), code.length(), code.length().div_ceil(2));
        (frame.words, frame.spare_bytes) = (stored.len() / word_bytes, stored.len() % word_bytes);
        frame.envelope.clear();
        frame.failed.clear();
        for first in (0..frame.words).step_by(size) {
            let words = &mut batch[..size.min(frame.words - first)];
            unpack_words(&stored[first * word_bytes..], words, code.backend());
            decoder.correct_batch(words, outcomes);
            for (index, word) in words.iter_mut().enumerate() {
                // A faulty plug-in may skip a result, or change a length.
                if !matches!(outcomes.get(index), Some(Ok(()))) || word.len() != length {
                    frame.failed.push(first + index);
                    *word = Word::zeros(length);
                }
            }
            append_messages(code, words, &mut frame.envelope);
        }
    }
}

fn new_batch(code: &SumRankCode) -> Vec<Word> {
    // The messages of eight words are whole bytes.
    vec![Word::zeros(code.length()); Batch::capacity(code.length()).next_multiple_of(8)]
}
