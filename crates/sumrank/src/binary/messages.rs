//! Bytes as a run of messages, end to end. The lowest bit of a byte comes first.

use f4::BitVec;
use f4::store::Store;
use hamming_codes::internal::message_pieces;

use crate::binary::{SumRankCode, Word};

/// Cuts bytes into messages, and encodes them.
#[derive(Clone, Debug, Default)]
pub(crate) struct MessageSource {
    bits: BitVec,
}

impl MessageSource {
    /// Takes these bytes, and zeros after them up to `bits`.
    pub(crate) fn load(&mut self, bytes: &[u8], bits: usize) {
        self.bits.resize(bits, false);
        let (whole, rest) = bytes.as_chunks();
        let last = std::array::from_fn(|index| rest.get(index).copied().unwrap_or(0));
        let storage = self.bits.as_raw_mut_slice();
        let (filled, after) = storage.split_at_mut(whole.len().min(storage.len()));
        filled.iter_mut().zip(whole).for_each(|(bits, &bytes)| *bits = Store::from_le_bytes(bytes));
        after.fill(0);
        if let Some(bits) = after.first_mut() {
            *bits = Store::from_le_bytes(last);
        }
    }

    /// Writes the codeword of the message that has this index.
    #[inline]
    pub(crate) fn encode(&self, code: &SumRankCode, index: usize, codeword: &mut Word) {
        let start = index * code.bits();
        code.encode_into(&self.bits[start..start + code.bits()], codeword)
            .expect("the message and the word have the code's sizes");
    }
}

/// Appends the messages of codewords, then zeros up to a whole byte.
pub(crate) fn append_messages(code: &SumRankCode, codewords: &[Word], bytes: &mut Vec<u8>) {
    let start = bytes.len();
    let size = (codewords.len() * code.bits()).div_ceil(8);
    bytes.resize(start + size + 8, 0);
    let slots: &mut [[u8; 8]] = bytes[start..].as_chunks_mut().0;
    gf2m::dispatch!(code.backend(), _ => {
        // `pending` holds the bits of the slot that `position` lies in.
        let (mut position, mut pending) = (0, 0_u64);
        for codeword in codewords {
            for (component, part) in code.components.iter().zip(&codeword.parts) {
                for (bits, count) in message_pieces(component, part) {
                    let joined = u128::from(bits) << (position % 64) | u128::from(pending);
                    slots[position / 64] = (joined as u64).to_le_bytes();
                    let is_full = position % 64 + count >= 64;
                    pending = if is_full { (joined >> 64) as u64 } else { joined as u64 };
                    position += count;
                }
            }
        }
        slots[position / 64] = pending.to_le_bytes();
    });
    bytes.truncate(start + size);
}
