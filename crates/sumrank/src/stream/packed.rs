//! Words as bytes, two blocks to each with the earlier in the high half, 32 blocks at a time.

use f4::Backend;
use f4::bulk::Limb;
use fearless_simd::prelude::*;
use fearless_simd::{mask8x32, u8x16, u8x32};

use crate::Word;
use crate::block::{coefficient_limbs, digit_planes};

const BLOCKS: usize = 32;
const BYTES: usize = BLOCKS / 2;

/// Reads the words from the start of the bytes. Spare halves are ignored.
pub fn unpack_words(mut bytes: &[u8], words: &mut [Word], backend: Backend) {
    f4::dispatch!(backend, simd => {
        for word in words {
            let len = word.len();
            let [a1, a2] = &mut word.parts;
            for (index, (a1, a2)) in a1.limbs_mut().iter_mut().zip(a2.limbs_mut()).enumerate() {
                let planes = unpack_planes(simd, &bytes[2 * BYTES * index..], len - 64 * index);
                (*a1, *a2) = coefficient_limbs(planes);
            }
            bytes = &bytes[len.div_ceil(2)..];
        }
    });
}

/// Appends the words. Spare halves are zero.
pub fn pack_words(words: &[Word], bytes: &mut Vec<u8>, backend: Backend) {
    f4::dispatch!(backend, simd => {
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
    let (mut planes, wanted) = ([0; 4], Limb::first(count));
    for shift in [0, BLOCKS] {
        if shift >= count {
            break;
        }
        let rest = &bytes[shift / 2..];
        let pairs =
            u8x16::load_array(simd, rest.first_chunk().copied().unwrap_or_else(|| padded(rest)));
        let (early, late) = (pairs >> 4).interleave(pairs);
        let digits = early.combine(late);
        for (bit, plane) in planes.iter_mut().enumerate() {
            *plane |= (digits & 1 << bit).simd_eq(1 << bit).to_bitmask() << shift & wanted;
        }
    }
    planes
}

#[cold]
fn padded(rest: &[u8]) -> [u8; BYTES] {
    std::array::from_fn(|lane| rest.get(lane).copied().unwrap_or(0))
}

/// Appends `count` blocks, or 64 if that is fewer, rounded up to a multiple of 32.
#[inline(always)]
fn pack_planes<S: Simd>(simd: S, planes: [u64; 4], count: usize, bytes: &mut Vec<u8>) {
    for shift in [0, BLOCKS] {
        if shift >= count {
            break;
        }
        let zero = u8x32::splat(simd, 0);
        let mut digits = zero;
        for (bit, plane) in planes.iter().enumerate() {
            digits |= mask8x32::from_bitmask(simd, plane >> shift)
                .select(u8x32::splat(simd, 1 << bit), zero);
        }
        let (early, late) = digits.split();
        let (high, low) = early.deinterleave(late);
        bytes.extend_from_slice((high << 4 | low).as_array());
    }
}
