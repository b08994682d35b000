//! How a generation's codewords are interleaved: in groups of 64, one to each bit of a machine word.

use super::NetworkError;
use crate::binary::SumRankCode;
use crate::binary::Word;
use crate::binary::block::{coefficient_limbs, digit_planes};
use crate::io::envelope::HEADER;

/// The number of words in a group.
pub(super) const LANES: usize = 64;

/// A group's share of a payload: one row, so two bits, of each word.
pub(super) const GROUP_BYTES: usize = 2 * LANES / 8;

/// The limit on ℓ times the payload. A receiver takes four times as much memory.
const MAX_AREA: usize = 1 << 26;

/// One block of each word of a group: entry `[row][column]` has a bit for each word.
pub(super) type Blocks = [[u64; 2]; 2];

/// The sizes on which a sender and a receiver agree.
#[derive(Clone, Debug)]
pub(super) struct Generation {
    pub(super) code: SumRankCode,
    pub(super) payload_bytes: usize,
}

impl Generation {
    pub(super) fn new(code: &SumRankCode, payload_bytes: usize) -> Result<Self, NetworkError> {
        let least = GROUP_BYTES * (8 * (HEADER + 1)).div_ceil(LANES * code.bits());
        let most = MAX_AREA / code.length() / GROUP_BYTES * GROUP_BYTES;
        if (least..=most).contains(&payload_bytes) && payload_bytes.is_multiple_of(GROUP_BYTES) {
            Ok(Self { code: code.clone(), payload_bytes })
        } else {
            Err(NetworkError::PayloadSize { found: payload_bytes, least, most })
        }
    }

    pub(super) fn groups(&self) -> usize {
        self.payload_bytes / GROUP_BYTES
    }

    /// The bits in all the messages.
    pub(super) fn bits(&self) -> usize {
        self.groups() * LANES * self.code.bits()
    }
}

/// The blocks of a group of words, position by position.
pub(super) fn interleave(words: &[Word]) -> impl Iterator<Item = Blocks> {
    let length = words[0].len();
    let limb = move |index: usize| {
        let mut planes = [[0; LANES]; 4];
        for (lane, word) in words.iter().enumerate() {
            let digits = digit_planes(word.a1().limbs()[index], word.a2().limbs()[index]);
            planes.iter_mut().zip(digits).for_each(|(plane, bits)| plane[lane] = bits);
        }
        let [m11, m10, m01, m00] = planes.map(transposed);
        (0..64).map(move |at| [[m00[at], m01[at]], [m10[at], m11[at]]])
    };
    (0..length.div_ceil(64)).flat_map(limb).take(length)
}

/// The inverse of [`interleave`].
pub(super) fn deinterleave(blocks: &[Blocks], words: &mut [Word]) {
    for (index, blocks) in blocks.chunks(64).enumerate() {
        let planes = [(1, 1), (1, 0), (0, 1), (0, 0)].map(|(row, column)| {
            transposed(std::array::from_fn(|at| blocks.get(at).map_or(0, |b| b[row][column])))
        });
        for (lane, word) in words.iter_mut().enumerate() {
            let [a1, a2] = &mut word.parts;
            (a1.limbs_mut()[index], a2.limbs_mut()[index]) =
                coefficient_limbs(planes.each_ref().map(|plane| plane[lane]));
        }
    }
}

/// Transposes a bit matrix by exchanging ever smaller squares (Warren, Hacker's Delight, §7-3).
fn transposed(mut rows: [u64; 64]) -> [u64; 64] {
    for size in [32, 16, 8, 4, 2, 1] {
        let left_columns = u64::MAX / ((1 << size) + 1);
        for upper in (0..64).filter(|row| row & size == 0) {
            let moved = (rows[upper] >> size ^ rows[upper + size]) & left_columns;
            rows[upper] ^= moved << size;
            rows[upper + size] ^= moved;
        }
    }
    rows
}
