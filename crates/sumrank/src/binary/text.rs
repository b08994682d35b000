//! Messages, and words of binary 2×2 blocks, as bare digits, read and written 32 characters at a time.

use std::ops::Range;

use f4::Backend;
use f4::limbs::Limb;
use fearless_simd::prelude::*;
use fearless_simd::u8x32;
use gf2m::kernels::window;

use crate::binary::Word;
use crate::binary::block::{coefficient_limbs, digit_planes};
use crate::binary::planes::{from_planes, to_planes};

/// Reads the word from the start of the text, if that is bare hex digits. Otherwise the word is
/// left with any value. It is faster where the text goes on past the word.
#[inline]
pub(crate) fn read_word(text: &[u8], word: &mut Word, backend: Backend) -> bool {
    gf2m::dispatch!(backend, simd => read_blocks(simd, text, word))
}

/// Reads words for as long as each is a line of bare hex digits that ends in a line feed, and
/// returns their number. The next word may be left with any value.
pub(crate) fn read_lines(mut text: &[u8], words: &mut [Word], backend: Backend) -> usize {
    gf2m::dispatch!(backend, simd => {
        let mut count = 0;
        while let Some(word) = words.get_mut(count)
            && let Some([b'\n', rest @ ..]) = text.get(word.len()..)
            && read_blocks(simd, text, word)
        {
            (text, count) = (rest, count + 1);
        }
        count
    })
}

/// Does for a message of so many bits what [`read_word`] does for a word.
#[inline(always)]
pub(crate) fn read_message<S: Simd>(simd: S, text: &[u8], bits: usize, pieces: &mut [u64]) -> bool {
    let mut valid = true;
    for (index, piece) in pieces.iter_mut().enumerate() {
        valid &= read_planes(simd, text, 64 * index, bits, std::array::from_mut(piece));
    }
    valid
}

/// Appends each word as a line.
pub(crate) fn write_lines(words: &[Word], text: &mut Vec<u8>, backend: Backend) {
    gf2m::dispatch!(backend, simd => {
        for word in words {
            write_blocks(simd, word, text);
            text.push(b'\n');
        }
    });
}

/// Appends some messages of a run, each as a line. A message has so many bits.
pub(crate) fn write_messages(
    run: &[u8],
    bits: usize,
    messages: Range<usize>,
    text: &mut Vec<u8>,
    backend: Backend,
) {
    gf2m::dispatch!(backend, simd => {
        for message in messages {
            let (byte, shift) = (message * bits / 8, message * bits % 8);
            for index in 0..bits.div_ceil(64) {
                let piece = u128::from_le_bytes(window(run, byte + 8 * index)) >> shift;
                write_planes(simd, [piece as u64], bits - 64 * index, text);
            }
            text.push(b'\n');
        }
    });
}

#[inline(always)]
fn read_blocks<S: Simd>(simd: S, text: &[u8], word: &mut Word) -> bool {
    let (len, [a1, a2], mut valid) = (word.len(), &mut word.parts, true);
    for (index, (a1, a2)) in a1.limbs_mut().iter_mut().zip(a2.limbs_mut()).enumerate() {
        let mut planes = [0; 4];
        valid &= read_planes(simd, text, 64 * index, len, &mut planes);
        (*a1, *a2) = coefficient_limbs(planes);
    }
    valid
}

#[inline(always)]
fn write_blocks<S: Simd>(simd: S, word: &Word, text: &mut Vec<u8>) {
    for (index, (&a1, &a2)) in word.a1().limbs().iter().zip(word.a2().limbs()).enumerate() {
        write_planes(simd, digit_planes(a1, a2), word.len() - 64 * index, text);
    }
}

/// Reads up to 64 digits of `BITS` bits each, from `start` and before `end`.
#[inline(always)]
fn read_planes<S: Simd, const BITS: usize>(
    simd: S,
    text: &[u8],
    start: usize,
    end: usize,
    planes: &mut [u64; BITS],
) -> bool {
    // With a constant count, a whole limb needs no masks and one check of bounds.
    match text.get(start..end).and_then(<[u8]>::first_chunk::<64>) {
        Some(whole) => read_digits(simd, whole, 64, planes),
        None => read_digits(simd, text.get(start..).unwrap_or_default(), end - start, planes),
    }
}

#[inline(always)]
fn read_digits<S: Simd, const BITS: usize>(
    simd: S,
    text: &[u8],
    count: usize,
    planes: &mut [u64; BITS],
) -> bool {
    let mut valid = 0;
    *planes = to_planes(
        count,
        #[inline(always)]
        |first| {
            let characters = u8x32::load_array(simd, window(text, first));
            let (decimal, letter) = (characters - b'0', (characters | 0x20) - b'a');
            let digits = decimal.min(9).simd_eq(decimal).select(decimal, letter.min(6) + 10);
            valid |= digits.min((1 << BITS) - 1).simd_eq(digits).to_bitmask() << first;
            digits
        },
    );
    !valid & Limb::first(count) == 0
}

/// Appends `count` digits of `BITS` bits each, or 64 if that is fewer.
#[inline(always)]
fn write_planes<S: Simd, const BITS: usize>(
    simd: S,
    planes: [u64; BITS],
    count: usize,
    text: &mut Vec<u8>,
) {
    let end = text.len() + count.min(64);
    from_planes(
        simd,
        planes,
        count,
        #[inline(always)]
        |digits| {
            let characters =
                digits.min(9).simd_eq(digits).select(digits + b'0', digits + (b'a' - 10));
            text.extend_from_slice(characters.as_array());
        },
    );
    text.truncate(end);
}
