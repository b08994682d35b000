//! From bytes to packets.

use super::generation::{Generation, LANES, interleave};
use super::{NetworkError, Packet};
use crate::binary::messages::MessageSource;
use crate::binary::{SumRankCode, Word};
use crate::io::envelope::{Envelopes, HEADER};

/// Turns bytes into generations of 2ℓ packets.
#[derive(Clone, Debug)]
pub struct Sender(Generation);

impl Sender {
    /// The sender whose packets have payloads of this size. Each byte spans four codewords.
    ///
    /// # Errors
    /// If the size is not a multiple of 16, is too small to hold any data, or is above 2²⁶/ℓ.
    pub fn new(code: &SumRankCode, payload_bytes: usize) -> Result<Self, NetworkError> {
        Generation::new(code, payload_bytes).map(Self)
    }

    /// The most bytes that one generation carries.
    pub fn capacity(&self) -> usize {
        self.0.bits() / 8 - HEADER
    }

    /// The packets of the generation that carries these bytes: two of shot 0, two of shot 1, …
    ///
    /// # Errors
    /// If the bytes are more than the [`capacity`](Self::capacity).
    pub fn send(&self, data: &[u8]) -> Result<Vec<Packet>, NetworkError> {
        let Self(generation @ Generation { code, payload_bytes }) = self;
        if data.len() > self.capacity() {
            return Err(NetworkError::TooMuchData { capacity: self.capacity(), found: data.len() });
        }
        let mut envelope = [&[0; HEADER], data].concat();
        Envelopes::new(code).seal(&mut envelope);
        let mut messages = MessageSource::default();
        messages.load(&envelope, generation.bits());

        let mut words = vec![Word::zeros(code.length()); LANES];
        let mut payloads: Vec<_> = (0..code.length())
            .map(|_| [0, 1].map(|_| Vec::with_capacity(*payload_bytes)))
            .collect();
        for group in 0..generation.groups() {
            for (index, word) in (group * LANES..).zip(&mut words) {
                messages.encode(code, index, word);
            }
            for (shot, blocks) in payloads.iter_mut().zip(interleave(&words)) {
                for (payload, row) in shot.iter_mut().zip(blocks) {
                    payload.extend_from_slice(row.map(u64::to_le_bytes).as_flattened());
                }
            }
        }
        let lift = |([upper, lower], shot): ([Vec<u8>; 2], u16)| {
            [Packet::new(shot, [true, false], upper), Packet::new(shot, [false, true], lower)]
        };
        Ok(payloads.into_iter().zip(0..=u16::MAX).flat_map(lift).collect())
    }
}
