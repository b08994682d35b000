//! The sizes of a stream's words and frames.

use std::ops::Range;

use crate::code::Code;
use crate::io::envelope::HEADER;
use crate::io::packed::stored_bytes;

/// The sizes that a code gives to its streams.
#[derive(Clone, Copy, Debug)]
pub(super) struct Layout {
    pub(super) word_bytes: usize,
    pub(super) message_bits: usize,
    frame_words: usize,
}

impl Layout {
    /// The rule is part of the format.
    pub(super) fn new(code: &Code) -> Self {
        // Enough words to be worth a thread, enough bits to dwarf the header, and whole bytes.
        let word_bits = code.length() * code.shape().block_bits();
        let (for_size, for_bits) =
            ((1_usize << 20).div_ceil(word_bits), 1024_usize.div_ceil(code.bits()));
        Self {
            word_bytes: stored_bytes(code.shape(), code.length()),
            message_bits: code.bits(),
            frame_words: for_size.max(for_bits).max(8).next_power_of_two(),
        }
    }

    /// The size of a full frame in the stream.
    pub(super) fn frame_bytes(self) -> usize {
        self.frame_words * self.word_bytes
    }

    /// The data in a full frame. The last frame, and only that, has less.
    pub(super) fn capacity(self) -> usize {
        self.data_in(self.frame_words)
    }

    /// The most data that a frame of so many words can hold.
    pub(super) fn data_in(self, words: usize) -> usize {
        (words * self.message_bits / 8).saturating_sub(HEADER)
    }

    /// The number of words in a frame that has so much data.
    pub(super) fn words_for(self, data_bytes: usize) -> usize {
        (8 * (HEADER + data_bytes)).div_ceil(self.message_bits)
    }

    /// The bytes of a frame's data that have a bit in this word.
    pub(super) fn data_of_word(self, word: usize) -> Range<usize> {
        let end = ((word + 1) * self.message_bits).div_ceil(8);
        self.data_in(word)..end.saturating_sub(HEADER)
    }
}
