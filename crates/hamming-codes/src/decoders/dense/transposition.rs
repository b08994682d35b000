//! Words end to end, to and from one vector for each of their bytes, with a word in each lane.
//!
//! Interleaving vector i with vector i + n/2, for n vectors of n bytes, rotates the bits of a byte's index by one
//! place. So log₂ n such rounds transpose the square. Up to three at a time need only eight vectors.

use fearless_simd::prelude::*;
use gf2m::kernels::{ByteField, Vector, window};

use super::MAX_LANES;

/// The room for that, for words of one size.
#[expect(missing_debug_implementations, reason = "only the kernels hold one")]
pub struct Transposition<F: ByteField> {
    field: F,
    word_bytes: usize,
    /// Padded to whole squares.
    rows: Vec<Vector<F>>,
    /// A square between its two passes.
    halfway: Vec<Vector<F>>,
}

impl<F: ByteField> Transposition<F> {
    const LANES: usize = Vector::<F>::LEN;

    /// The room for words of so many bytes.
    pub fn new(field: F, word_bytes: usize) -> Self {
        let zeros = |count: usize| vec![Vector::<F>::splat(field.simd(), 0); count];
        Self {
            field,
            word_bytes,
            rows: zeros(word_bytes.next_multiple_of(Self::LANES)),
            halfway: zeros(Self::LANES),
        }
    }

    /// The bytes of a word.
    pub fn word_bytes(&self) -> usize {
        self.word_bytes
    }

    /// The rows, all set to 0.
    #[inline(always)]
    pub fn cleared_rows(&mut self) -> &mut [Vector<F>] {
        self.rows.fill(Vector::<F>::splat(self.field.simd(), 0));
        &mut self.rows
    }

    /// The rows of the words. Lanes without a word are 0, and rows past a word's end mean nothing.
    #[inline(always)]
    pub fn load(&mut self, words: &[u8]) -> &mut [Vector<F>] {
        let (simd, word_bytes) = (self.field.simd(), self.word_bytes);
        for (index, square) in self.rows.chunks_exact_mut(Self::LANES).enumerate() {
            transpose::<F>(
                &mut self.halfway,
                #[inline(always)]
                |lane| {
                    let start = lane * word_bytes + index * Self::LANES;
                    match words.get(start..start + Self::LANES) {
                        Some(bytes) => Vector::<F>::from_slice(simd, bytes),
                        None => Vector::<F>::from_slice(
                            simd,
                            &window::<MAX_LANES>(words, start)[..Self::LANES],
                        ),
                    }
                },
                #[inline(always)]
                |row, bytes| square[row] = bytes,
            );
        }
        &mut self.rows
    }

    /// Adds the rows to the words. Those past a word's end must be 0, since they run on into the next.
    #[inline(always)]
    pub fn add_to(&mut self, words: &mut [u8]) {
        let (simd, word_bytes) = (self.field.simd(), self.word_bytes);
        for (index, square) in self.rows.chunks_exact(Self::LANES).enumerate() {
            transpose::<F>(
                &mut self.halfway,
                #[inline(always)]
                |row| square[row],
                #[inline(always)]
                |lane, terms| {
                    let start = lane * word_bytes + index * Self::LANES;
                    match words.get_mut(start..start + Self::LANES) {
                        Some(bytes) => {
                            (Vector::<F>::from_slice(simd, bytes) ^ terms).store_slice(bytes)
                        }
                        None => add_to_rest(words, start, terms.as_slice()),
                    }
                },
            );
        }
    }
}

#[cold]
fn add_to_rest(words: &mut [u8], start: usize, terms: &[u8]) {
    words.iter_mut().skip(start).zip(terms).for_each(|(byte, term)| *byte ^= term);
}

#[inline(always)]
fn transpose<F: ByteField>(
    halfway: &mut [Vector<F>],
    read: impl FnMut(usize) -> Vector<F>,
    write: impl FnMut(usize, Vector<F>),
) {
    let halfway = &mut halfway[..Vector::<F>::LEN];
    rounds::<F, 8>(
        read,
        #[inline(always)]
        |index, vector| halfway[index] = vector,
    );
    match Vector::<F>::LEN {
        64 => rounds::<F, 8>(
            #[inline(always)]
            |index| halfway[index],
            write,
        ),
        32 => rounds::<F, 4>(
            #[inline(always)]
            |index| halfway[index],
            write,
        ),
        _ => rounds::<F, 2>(
            #[inline(always)]
            |index| halfway[index],
            write,
        ),
    }
}

/// log₂ N rounds, on N vectors at a time.
#[inline(always)]
fn rounds<F: ByteField, const N: usize>(
    mut read: impl FnMut(usize) -> Vector<F>,
    mut write: impl FnMut(usize, Vector<F>),
) {
    let stride = Vector::<F>::LEN / N;
    for first in 0..stride {
        let mut vectors = [read(first); N];
        gf2m::unrolled!(index in [1 2 3 4 5 6 7] => {
            if index < N {
                vectors[index % N] = read(first + index * stride);
            }
        });
        for _ in 0..N.ilog2() {
            let before = vectors;
            for pair in 0..N / 2 {
                (vectors[2 * pair], vectors[2 * pair + 1]) =
                    before[pair].interleave(before[pair + N / 2]);
            }
        }
        gf2m::unrolled!(index in [0 1 2 3 4 5 6 7] => {
            if index < N {
                write(N * first + index, vectors[index % N]);
            }
        });
    }
}
