//! Binary 2×2 blocks as two symbols of one byte each, to and from their bit planes.

use fearless_simd::prelude::*;
use fearless_simd::u8x32;
use gf2m::Backend;
use gf2m::kernels::window;

use crate::binary::Word;
use crate::binary::block::{coefficient_limbs, digit_planes};
use crate::binary::planes::{DIGITS, from_planes, to_planes};
use crate::error::Error;
use crate::metric::Shape;

/// The bytes of 64 blocks.
const LIMB_BYTES: usize = 128;

/// Reads the words from the start of the buffer.
pub(crate) fn read_words(mut symbols: &[u8], words: &mut [Word], backend: Backend) {
    gf2m::dispatch!(backend, simd => for word in words {
        let (len, [a1, a2]) = (word.len(), &mut word.parts);
        for (index, (a1, a2)) in a1.limbs_mut().iter_mut().zip(a2.limbs_mut()).enumerate() {
            // Each block becomes the digit y₀ + 4·y₁.
            let [m00, m10, m01, m11] = to_planes(len - 64 * index, #[inline(always)] |first| {
                let start = LIMB_BYTES * index + 2 * first;
                let [early, late] = [start, start + DIGITS].map(|start| window(symbols, start));
                let (y0, y1) = u8x32::load_array(simd, early).deinterleave(u8x32::load_array(simd, late));
                y0 | y1 << 2
            });
            (*a1, *a2) = coefficient_limbs([m11, m10, m01, m00]);
        }
        symbols = &symbols[2 * len..];
    });
}

/// Writes the words over the buffer, which they fill.
pub(crate) fn write_words(words: &[Word], symbols: &mut [u8], backend: Backend) {
    gf2m::dispatch!(backend, simd => {
        let mut start = 0;
        for word in words {
            // A vector may run on into the next word, which is written after it.
            let mut place = start;
            for (index, (&a1, &a2)) in word.a1().limbs().iter().zip(word.a2().limbs()).enumerate() {
                let [m11, m10, m01, m00] = digit_planes(a1, a2);
                from_planes(simd, [m00, m10, m01, m11], word.len() - 64 * index, #[inline(always)] |digits| {
                    let (early, late) = (digits & 3).interleave(digits >> 2);
                    write_part(early.to_array(), symbols, place);
                    write_part(late.to_array(), symbols, place + DIGITS);
                    place += 2 * DIGITS;
                });
            }
            start += 2 * word.len();
        }
    });
}

/// Writes as much as fits.
#[inline(always)]
fn write_part(bytes: [u8; DIGITS], symbols: &mut [u8], start: usize) {
    let rest = symbols.get_mut(start..).unwrap_or_default();
    match rest.first_chunk_mut() {
        Some(whole) => *whole = bytes,
        None => rest.copy_from_slice(&bytes[..rest.len()]),
    }
}

impl Word {
    /// The word in a buffer of [`Shape::BINARY_2X2`] blocks, as a [`Code`](crate::Code) takes them.
    ///
    /// # Errors
    /// If the buffer is not whole blocks, or has a symbol above 3.
    pub fn from_symbols(symbols: &[u8]) -> Result<Self, Error> {
        Shape::BINARY_2X2.check_blocks(symbols)?;
        let mut word = Self::zeros(symbols.len() / 2);
        read_words(symbols, std::slice::from_mut(&mut word), Backend::default());
        Ok(word)
    }

    /// The inverse of [`Word::from_symbols`].
    pub fn to_symbols(&self) -> Vec<u8> {
        let mut symbols = vec![0; 2 * self.len()];
        write_words(std::slice::from_ref(self), &mut symbols, Backend::default());
        symbols
    }
}
