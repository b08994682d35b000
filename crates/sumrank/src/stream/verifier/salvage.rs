//! Saves what it can of a frame that has not passed its checksum.

use std::ops::Range;

use super::{Place, Verifier};
use crate::io::envelope::HEADER;
use crate::stream::StreamError;
use crate::stream::frames::DecodedFrame;
use crate::stream::report::add_range;

impl Verifier {
    /// Puts zeros for what is lost, reports it, and returns the length of the frame's data.
    pub(super) fn salvage(&mut self, frame: &mut DecodedFrame, stated: Option<usize>) -> usize {
        let layout = self.layout;
        // A false length would drop the rest of the stream, so an end needs padding after it.
        let stated = stated
            .filter(|&length| frame.padding_start <= layout.words_for(length) * layout.word_bytes);
        let length = stated.unwrap_or(layout.data_in(frame.words));
        let needed = stated.map_or(frame.words, |length| layout.words_for(length));
        let words = needed.min(frame.words);
        frame.envelope.resize(frame.envelope.len().max(HEADER + length), 0);

        let lost = self.lost_ranges(frame, needed, stated.is_some());
        let offset = self.report.bytes;
        for range in lost {
            let (start, end) = (range.start.min(length), range.end.min(length));
            frame.envelope[HEADER..][start..end].fill(0);
            add_range(&mut self.report.lost, offset + start as u64..offset + end as u64);
        }
        add_range(&mut self.report.unchecked, offset..offset + length as u64);
        // An empty frame has no byte to call lost, so where it fails, its length is what is in doubt.
        let is_length_known = stated.is_some() && (length > 0 || !self.is_chain_sound);
        self.envelopes.resume_after(&frame.envelope);
        self.is_chain_sound = false;

        self.count_words(frame, words);
        let is_last = length < layout.capacity();
        if words < needed {
            self.place = Place::AfterBadEnd(self.cut(frame));
        } else if is_last && !is_length_known {
            self.place = Place::AfterBadEnd(StreamError::UnknownEnd { words: self.report.words });
        } else if is_last {
            self.report.padding = (frame.size - words * layout.word_bytes) as u64;
            self.place = Place::AfterEnd;
        }
        length
    }

    /// The bytes of the data that cannot be believed, in a frame that should have `needed` words.
    fn lost_ranges(
        &self,
        frame: &DecodedFrame,
        needed: usize,
        has_header: bool,
    ) -> Vec<Range<usize>> {
        // If the checksum before this one is in doubt, a mismatch says nothing against the frame.
        if has_header && frame.has_decoded(needed) && !self.is_chain_sound {
            return Vec::new();
        }
        // A sector of zeros decodes, since zero is a codeword.
        let is_lost = |word: &usize| {
            *word >= frame.words
                || frame.failed.binary_search(word).is_ok()
                || frame.blank.binary_search(word).is_ok()
        };
        let mut ranges: Vec<_> =
            (0..needed).filter(is_lost).map(|word| self.layout.data_of_word(word)).collect();
        if ranges.is_empty() {
            // Some word is wrong, and nothing shows which.
            ranges.push(0..self.layout.capacity());
        }
        ranges
    }
}
