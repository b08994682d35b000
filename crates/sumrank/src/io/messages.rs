//! Messages end to end, as a run of bits. The lowest bit of a byte comes first.

use f4::{Backend, BitVec};

use crate::binary::text::read_message;

/// Gathers messages end to end, as a [`Code`](crate::Code) takes them.
#[derive(Clone, Debug)]
pub struct MessageBatch {
    bits: usize,
    count: usize,
    /// The run of bits, and then any bytes.
    slots: Vec<[u8; 8]>,
    /// The message that is being added.
    latest: Vec<u64>,
}

impl MessageBatch {
    /// An empty batch, for messages of so many bits.
    pub fn new(bits: usize) -> Self {
        Self { bits, count: 0, slots: Vec::new(), latest: vec![0; bits.div_ceil(64)] }
    }

    /// The number of messages.
    #[inline]
    pub fn count(&self) -> usize {
        self.count
    }

    /// Removes every message.
    pub fn clear(&mut self) {
        self.count = 0;
    }

    /// The messages, then zeros up to a whole byte.
    pub fn bytes(&self) -> &[u8] {
        &self.slots.as_flattened()[..(self.count * self.bits).div_ceil(8)]
    }

    /// Adds the message that `write` gives as machine words, unless that returns false.
    #[inline(always)]
    pub(crate) fn push_with(&mut self, write: impl FnOnce(&mut [u64]) -> bool) -> bool {
        let Self { bits, count, slots, latest } = self;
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

    /// Adds a message that has the batch's number of bits, and starts on a machine word.
    pub fn push(&mut self, message: &BitVec) {
        self.push_with(|pieces| {
            pieces.copy_from_slice(message.as_raw_slice());
            true
        });
    }

    /// Adds the message at the start of the text, if that is bare `0` and `1`.
    pub fn push_digits(&mut self, text: &[u8], backend: Backend) -> bool {
        let bits = self.bits;
        gf2m::dispatch!(backend, simd => self.push_with(#[inline(always)] |pieces| read_message(simd, text, bits, pieces)))
    }

    /// Adds such messages for as long as each ends in a line feed, until it has `most` in all. Returns
    /// how many it added.
    pub fn push_lines(&mut self, mut text: &[u8], most: usize, backend: Backend) -> usize {
        let (bits, before) = (self.bits, self.count);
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
