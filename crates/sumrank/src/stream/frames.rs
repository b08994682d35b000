//! Frames, which are encoded and decoded independently of each other.

use crate::code::{BlockDecoder, Code, Correction};
use crate::error::Error;
use crate::io::batch::WordBatch;
use crate::io::packed::stored_bytes;
use hamming_codes::DecodeError;

/// How many words are taken together. The messages of eight words are whole bytes.
fn batch_size(code: &Code) -> usize {
    code.batch_size().next_multiple_of(8)
}

/// Turns sealed frames into codewords.
#[derive(Clone, Debug)]
pub(super) struct FrameEncoder {
    code: Code,
    batch: WordBatch,
}

impl FrameEncoder {
    /// One serves any number of frames and streams.
    pub(super) fn new(code: &Code) -> Self {
        Self { code: code.clone(), batch: WordBatch::for_code(code) }
    }

    /// Pads the envelope to whole messages, and replaces `stored` by the frame as it stands in the stream.
    pub(super) fn encode(&mut self, envelope: &mut Vec<u8>, stored: &mut Vec<u8>) {
        let Self { code, batch } = self;
        let (size, count) = (batch_size(code), (8 * envelope.len()).div_ceil(code.bits()));
        envelope.resize(code.message_bytes(count), 0);
        stored.clear();
        for (first, messages) in
            (0..count).step_by(size).zip(envelope.chunks(code.message_bytes(size)))
        {
            batch.encode(code, messages, size.min(count - first));
            batch.pack(stored);
        }
    }
}

/// What decoding made of one frame.
#[derive(Clone, Debug, Default)]
pub(super) struct DecodedFrame {
    pub(super) envelope: Vec<u8>,
    pub(super) words: usize,
    /// The number of bytes that came, with any after the last whole word.
    pub(super) size: usize,
    /// From this one on, they are all zeros or line ends.
    pub(super) padding_start: usize,
    /// The words that failed, counting from the frame's first.
    pub(super) failed: Vec<usize>,
    /// The words that came as zeros.
    pub(super) blank: Vec<usize>,
    /// The weight of the error that was corrected in each word.
    pub(super) weights: Vec<usize>,
}

impl DecodedFrame {
    /// The words that failed, among so many from the first.
    pub(super) fn failed_among(&self, words: usize) -> impl Iterator<Item = usize> {
        self.failed.iter().copied().take_while(move |&word| word < words)
    }

    /// Whether so many words from the first have come, and have decoded.
    pub(super) fn has_decoded(&self, words: usize) -> bool {
        words <= self.words && self.failed_among(words).next().is_none()
    }
}

/// Corrects the words of frames, and gathers their messages.
pub(super) struct FrameDecoder<D> {
    code: Code,
    decoder: D,
    batch: WordBatch,
    outcomes: Vec<Correction>,
}

impl<D: BlockDecoder> FrameDecoder<D> {
    pub(super) fn new(code: &Code, decoder: D) -> Self {
        Self { code: code.clone(), decoder, batch: WordBatch::for_code(code), outcomes: Vec::new() }
    }

    /// The same, once the decoder has shown that it takes the code's words.
    pub(super) fn checked(code: &Code, mut decoder: D) -> Result<Self, Error> {
        code.blocks().check_carry_bytes()?;
        decoder.correct_batch(&mut vec![0; code.word_bytes()], &[], &mut [Ok(0)])?;
        Ok(Self::new(code, decoder))
    }

    /// Replaces `frame` by what these bytes of the stream hold.
    pub(super) fn decode(&mut self, stored: &[u8], frame: &mut DecodedFrame) {
        let Self { code, decoder, batch, outcomes } = self;
        let (size, word_bytes) = (batch_size(code), stored_bytes(code.shape(), code.length()));
        (frame.words, frame.size) = (stored.len() / word_bytes, stored.len());
        let is_content = |byte: &u8| !matches!(byte, 0 | b'\n' | b'\r');
        frame.padding_start = stored.iter().rposition(is_content).map_or(0, |last| last + 1);
        let is_blank = |(_, word): &(usize, &[u8])| word.iter().all(|&byte| byte == 0);
        let blank = stored.chunks_exact(word_bytes).enumerate().filter(is_blank);
        frame.blank.clear();
        frame.blank.extend(blank.map(|(index, _)| index));
        frame.weights.clear();
        frame.envelope.clear();
        frame.failed.clear();
        for first in (0..frame.words).step_by(size) {
            batch.unpack(&stored[first * word_bytes..], size.min(frame.words - first));
            if batch.correct(decoder, &[], outcomes).is_err() {
                outcomes.fill(Err(DecodeError::BeyondRadius));
            }
            frame.weights.extend(outcomes.iter().map(|outcome| outcome.unwrap_or(0)));
            for index in (0..outcomes.len()).filter(|&index| outcomes[index].is_err()) {
                frame.failed.push(first + index);
                batch.make_zero(index);
            }
            // Where a faulty plug-in has left no messages, zeros stand for them and fail the checksum.
            let _ = batch.append_messages(code, &mut frame.envelope);
        }
    }
}
