//! Messages end to end: as a run of bits, the lowest of a byte first, or over an odd field as a digit to a byte.

use std::ops::Range;

use f4::Backend;

use super::text::hex::HEX_DIGITS;
use crate::binary::text::{read_message, write_messages};
use crate::code::Code;

/// Gathers messages end to end, as a [`Code`] stores them.
#[derive(Clone, Debug)]
pub struct MessageBatch {
    /// The characteristic, and the digits of a message.
    pub(crate) p: usize,
    pub(crate) digits: usize,
    count: usize,
    /// The run of bits, and then any bytes.
    slots: Vec<[u8; 8]>,
    /// The message that is being added.
    latest: Vec<u64>,
    /// The digits, where they are not bits.
    odd: Vec<u8>,
}

impl MessageBatch {
    /// An empty batch for the messages of a code.
    pub fn for_code(code: &Code) -> Self {
        let (p, digits, (slots, odd)) =
            (code.shape().characteristic(), code.digits(), Default::default());
        Self { p, digits, count: 0, slots, latest: vec![0; digits.div_ceil(64)], odd }
    }

    /// The number of messages.
    #[inline]
    pub fn count(&self) -> usize {
        self.count
    }

    /// Removes every message.
    pub fn clear(&mut self) {
        self.odd.clear();
        self.count = 0;
    }

    /// The messages, then zeros up to a whole byte.
    pub fn bytes(&self) -> &[u8] {
        if self.p != 2 {
            return &self.odd;
        }
        &self.slots.as_flattened()[..(self.count * self.digits).div_ceil(8)]
    }

    /// Adds the message that `write` gives as machine words, unless that returns false.
    #[inline(always)]
    pub(crate) fn push_with(&mut self, write: impl FnOnce(&mut [u64]) -> bool) -> bool {
        let Self { digits: bits, count, slots, latest, .. } = self;
        if !write(latest) {
            return false;
        }
        if let Some(last) = latest.last_mut() {
            *last &= u64::MAX >> (bits.wrapping_neg() % 64);
        }
        let (first, shift) = (*count * *bits / 64, *count * *bits % 64);
        if slots.len() <= first + latest.len() {
            slots.resize(2 * (first + latest.len()) + 1, [0; 8]);
        }
        let slots = &mut slots[first..][..=latest.len()];
        let mut pending = u64::from_le_bytes(slots[0]) & ((1 << shift) - 1);
        for (slot, &piece) in slots.iter_mut().zip(&*latest) {
            (*slot, pending) =
                ((pending | piece << shift).to_le_bytes(), piece >> 1 >> (63 - shift));
        }
        slots[latest.len()] = pending.to_le_bytes();
        *count += 1;
        true
    }

    /// Adds a message that has the batch's number of digits, each below p.
    pub fn push(&mut self, digits: impl IntoIterator<Item = u8>) {
        if self.p != 2 {
            self.odd.extend(digits);
            self.count += 1;
            return;
        }
        self.push_with(|pieces| {
            pieces.fill(0);
            (0..)
                .zip(digits)
                .for_each(|(index, bit)| pieces[index / 64] |= u64::from(bit) << (index % 64));
            true
        });
    }

    /// Adds the message at the start of the text, if that is bare `0` and `1` in characteristic 2.
    pub fn push_digits(&mut self, text: &[u8], backend: Backend) -> bool {
        let bits = self.digits;
        self.p == 2
            && gf2m::dispatch!(backend, simd => self.push_with(#[inline(always)] |pieces| read_message(simd, text, bits, pieces)))
    }

    /// Adds such messages for as long as each ends in a line feed, until it has `most` in all. Returns
    /// how many it added.
    pub fn push_lines(&mut self, mut text: &[u8], most: usize, backend: Backend) -> usize {
        let (bits, before) = (self.digits, self.count);
        if self.p != 2 {
            return 0;
        }
        gf2m::dispatch!(backend, simd => {
            while self.count < most
                && let Some([b'\n', rest @ ..]) = text.get(bits..)
                && self.push_with(#[inline(always)] |pieces| read_message(simd, text, bits, pieces))
            {
                text = rest;
            }
        });
        self.count - before
    }
}

/// Appends some of a code's stored messages, each as a line.
pub fn write_message_lines(code: &Code, stored: &[u8], messages: Range<usize>, text: &mut Vec<u8>) {
    let (p, digits) = (code.shape().characteristic(), code.digits());
    if p == 2 {
        return write_messages(stored, digits, messages, text, code.backend());
    }
    for message in messages {
        write_digits(&stored[message * digits..][..digits], p, text);
        text.push(b'\n');
    }
}

/// Each digit is in hex, with as many characters as p − 1 has.
pub(crate) fn write_digits(digits: &[u8], p: usize, text: &mut Vec<u8>) {
    let characters =
        |&digit: &u8| [digit >> 4, digit & 15].map(|half| HEX_DIGITS[usize::from(half)]);
    text.extend(
        digits.iter().flat_map(|digit| characters(digit).into_iter().skip(usize::from(p <= 16))),
    );
}
