//! Words as the bytes of a stream. Each word starts on a byte.
//!
//! Binary 2×2 blocks go two to a byte, with the earlier in the high half. Any other word is its
//! symbols as a run of bits, the lowest first.

use f4::Backend;
use fearless_simd::prelude::*;
use fearless_simd::u8x16;
use gf2m::kernels::window;

use crate::binary::Word;
use crate::binary::block::{coefficient_limbs, digit_planes};
use crate::binary::planes::{from_planes, to_planes};
use crate::code::packing::{read_symbols, write_symbols};
use crate::metric::Shape;

/// The bytes that a word takes.
pub(crate) fn stored_bytes(shape: Shape, length: usize) -> usize {
    (length * shape.block_bits()).div_ceil(8)
}

/// Reads the words from the start of the bytes. Spare bits are ignored.
pub(crate) fn unpack_symbols(shape: Shape, length: usize, bytes: &[u8], words: &mut [u8]) {
    let (field, stored) = (shape.field(), bytes.chunks(stored_bytes(shape, length)));
    for (word, stored) in words.chunks_exact_mut(length * shape.block_bytes()).zip(stored) {
        read_symbols(field, (stored, 0), word);
    }
}

/// Appends the words. Spare bits are zero.
pub(crate) fn pack_symbols(shape: Shape, length: usize, words: &[u8], bytes: &mut Vec<u8>) {
    let field = shape.field();
    for word in words.chunks_exact(length * shape.block_bytes()) {
        let start = bytes.len();
        bytes.resize(start + stored_bytes(shape, length), 0);
        write_symbols(field, word, (&mut bytes[start..], 0));
    }
}

/// Reads the words from the start of the bytes. Spare halves are ignored.
pub(crate) fn unpack_words(mut bytes: &[u8], words: &mut [Word], backend: Backend) {
    gf2m::dispatch!(backend, simd => {
        for word in words {
            let len = word.len();
            let [a1, a2] = &mut word.parts;
            for (index, (a1, a2)) in a1.limbs_mut().iter_mut().zip(a2.limbs_mut()).enumerate() {
                let planes = unpack_planes(simd, &bytes[32 * index..], len - 64 * index);
                (*a1, *a2) = coefficient_limbs(planes);
            }
            bytes = &bytes[len.div_ceil(2)..];
        }
    });
}

/// Appends the words. Spare halves are zero.
pub(crate) fn pack_words(words: &[Word], bytes: &mut Vec<u8>, backend: Backend) {
    gf2m::dispatch!(backend, simd => {
        for word in words {
            let end = bytes.len() + word.len().div_ceil(2);
            for (index, (&a1, &a2)) in word.a1().limbs().iter().zip(word.a2().limbs()).enumerate() {
                pack_planes(simd, digit_planes(a1, a2), word.len() - 64 * index, bytes);
            }
            bytes.truncate(end);
        }
    });
}

/// Reads `count` blocks, or 64 if that is fewer.
#[inline(always)]
fn unpack_planes<S: Simd>(simd: S, bytes: &[u8], count: usize) -> [u64; 4] {
    to_planes(
        count,
        #[inline(always)]
        |first| {
            let pairs = u8x16::load_array(simd, window(bytes, first / 2));
            let (early, late) = (pairs >> 4).interleave(pairs);
            early.combine(late)
        },
    )
}

/// Appends `count` blocks, or 64 if that is fewer, rounded up to a multiple of 32.
#[inline(always)]
fn pack_planes<S: Simd>(simd: S, planes: [u64; 4], count: usize, bytes: &mut Vec<u8>) {
    from_planes(
        simd,
        planes,
        count,
        #[inline(always)]
        |digits| {
            let (early, late) = digits.split();
            let (high, low) = early.deinterleave(late);
            bytes.extend_from_slice((high << 4 | low).as_array());
        },
    );
}
