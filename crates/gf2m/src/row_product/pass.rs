//! One pass of a product: up to four outputs, summed in registers over up to sixteen inputs.
//!
//! A step takes two pieces of each row, each in a vector. At a row's end the pieces move back and
//! overlap, and in a short row they are smaller than a vector, so no byte is left to scalar code.

use fearless_simd::prelude::*;
use fearless_simd::u8x16;

use super::byte_map::{Form, image};
use crate::backend::Isa;
use crate::{Extension, dispatch, unrolled};

pub(super) const MAX_OUTPUTS: usize = 4;
pub(super) const MAX_INPUTS: usize = 16;

/// A pass with so few products, of single bytes, has registers to spare for plain sums of its inputs.
pub(super) const MAX_OUTPUTS_BESIDE_SUMS: usize = 2;

/// The bytes of the smallest piece, and of the largest.
const WORD: usize = 8;
const WIDEST: usize = 64;

/// The bytes that a plain sum takes of each row at a time.
const STRETCH: usize = 128;

/// A vector that is read from here starts with any number of zeros, and goes on with ones.
static MASKS: [[u8; WIDEST]; 2] = [[0; _], [0xff; _]];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Overwrite,
    Add,
}

#[derive(Clone, Copy)]
pub(super) struct Kernel<'a> {
    pub(super) field: &'a Extension,
    /// For each input, the maps of its factor in each output. Without any, the inputs are added.
    pub(super) maps: &'a [u8],
    pub(super) mode: Mode,
    /// The outputs end with one plain sum for each of these runs of inputs, which follow each other from the first.
    pub(super) run_ends: &'a [usize],
}

/// In place of a symbol's bytes: nothing is multiplied.
const PLAIN_SUM: usize = 0;

impl Kernel<'_> {
    /// All rows have one length.
    pub(super) fn run(&self, inputs: &[&[u8]], outputs: &mut [&mut [u8]]) {
        if outputs[0].len() < WORD {
            return self.run_padded(inputs, outputs);
        }
        dispatch!(self.field.backend(), simd => {
            let width = if self.maps.is_empty() { PLAIN_SUM } else { self.field.symbol_bytes() };
            match (outputs.len() - self.run_ends.len(), width) {
                (1, _) if !self.run_ends.is_empty() => self.sweep::<_, 1, 1, true>(simd, inputs, outputs),
                (_, _) if !self.run_ends.is_empty() => self.sweep::<_, 2, 1, true>(simd, inputs, outputs),
                (_, PLAIN_SUM) => self.sweep::<_, 1, PLAIN_SUM, false>(simd, inputs, outputs),
                (1, 1) => self.sweep::<_, 1, 1, false>(simd, inputs, outputs),
                (2, 1) => self.sweep::<_, 2, 1, false>(simd, inputs, outputs),
                (3, 1) => self.sweep::<_, 3, 1, false>(simd, inputs, outputs),
                (_, 1) => self.sweep::<_, 4, 1, false>(simd, inputs, outputs),
                (1, _) => self.sweep::<_, 1, 2, false>(simd, inputs, outputs),
                (2, _) => self.sweep::<_, 2, 2, false>(simd, inputs, outputs),
                (3, _) => self.sweep::<_, 3, 2, false>(simd, inputs, outputs),
                (_, _) => self.sweep::<_, 4, 2, false>(simd, inputs, outputs),
            }
        });
    }

    #[cold]
    fn run_padded(&self, inputs: &[&[u8]], outputs: &mut [&mut [u8]]) {
        let len = outputs[0].len();
        let (mut terms, mut sums) = ([[0; WORD]; MAX_INPUTS], [[0; WORD]; MAX_OUTPUTS]);
        terms.iter_mut().zip(inputs).for_each(|(word, row)| word[..len].copy_from_slice(row));
        sums.iter_mut().zip(&*outputs).for_each(|(word, row)| word[..len].copy_from_slice(row));
        self.run(
            &terms.each_ref().map(|word| &word[..])[..inputs.len()],
            &mut sums.each_mut().map(|word| &mut word[..])[..outputs.len()],
        );
        outputs.iter_mut().zip(sums).for_each(|(row, word)| row.copy_from_slice(&word[..len]));
    }

    /// `WIDTH` is the bytes of a symbol.
    #[inline(always)]
    fn sweep<S: Isa, const OUTPUTS: usize, const WIDTH: usize, const RUNS: bool>(
        self,
        simd: S,
        inputs: &[&[u8]],
        outputs: &mut [&mut [u8]],
    ) {
        let (len, vector) = (outputs[0].len(), S::u8s::LEN);
        let mut start = if const { WIDTH == PLAIN_SUM } {
            self.add_stretches(simd, inputs, outputs[0])
        } else {
            0
        };
        while start + 2 * vector <= len {
            let step = Step { simd, size: vector, starts: [start, start + vector], done: 0 };
            self.step::<S, OUTPUTS, WIDTH, RUNS>(step, inputs, outputs);
            start += 2 * vector;
        }
        let size = if len >= vector { vector } else { 1 << len.ilog2().clamp(3, 4) };
        while start < len {
            let starts = [start.min(len - size), (start + size).min(len - size)];
            let step = Step { simd, size, starts, done: start - starts[0] };
            self.step::<S, OUTPUTS, WIDTH, RUNS>(step, inputs, outputs);
            start += 2 * size;
        }
    }

    #[inline(always)]
    fn step<S: Isa, const OUTPUTS: usize, const WIDTH: usize, const RUNS: bool>(
        self,
        step: Step<S>,
        inputs: &[&[u8]],
        outputs: &mut [&mut [u8]],
    ) {
        let simd = step.simd;
        let mut sums = [[S::u8s::splat(simd, 0); 2]; OUTPUTS];
        let maps_per_input = OUTPUTS * WIDTH * WIDTH * const { Form::of::<S>().size() };
        let (mut later_maps, mut run, mut run_sum) = (self.maps, 0, [S::u8s::splat(simd, 0); 2]);
        for (index, input) in inputs.iter().enumerate() {
            let maps;
            (maps, later_maps) = later_maps.split_at(maps_per_input);
            let [a, b] = step.load(input);
            if const { RUNS } {
                run_sum = [run_sum[0] ^ a, run_sum[1] ^ b];
                if self.run_ends.get(run) == Some(&(index + 1)) {
                    step.store(run_sum, outputs[OUTPUTS + run], self.mode);
                    (run, run_sum) = (run + 1, [S::u8s::splat(simd, 0); 2]);
                }
            }
            // Symbols of two bytes are parted into their low bytes and their high ones.
            let (a, b) = if const { WIDTH == 2 } { a.deinterleave(b) } else { (a, b) };
            unrolled!(row in [0 1 2 3] => {
                if let Some(sum) = sums.get_mut(row) {
                    let [first, second] = product::<S, WIDTH>(simd, maps, row, [a, b]);
                    *sum = [sum[0] ^ first, sum[1] ^ second];
                }
            });
        }
        unrolled!(row in [0 1 2 3] => {
            if let Some(&[a, b]) = sums.get(row) {
                let (a, b) = if const { WIDTH == 2 } { a.interleave(b) } else { (a, b) };
                step.store([a, b], outputs[row], self.mode);
            }
        });
    }

    /// A plain sum does so little with each byte that it needs a leaner loop. Two cache lines of each row at a time
    /// suit the prefetcher best. Returns the bytes that it covers.
    #[inline(always)]
    fn add_stretches<S: Isa>(self, simd: S, inputs: &[&[u8]], output: &mut [u8]) -> usize {
        let (vector, stretches) = (S::u8s::LEN, output.as_chunks_mut::<STRETCH>().0);
        for (index, output) in stretches.iter_mut().enumerate() {
            let mut sums = [S::u8s::splat(simd, 0); STRETCH / 16];
            for input in inputs {
                add_stretch(simd, &mut sums, &input.as_chunks().0[index]);
            }
            if self.mode == Mode::Add {
                add_stretch(simd, &mut sums, output);
            }
            for (sum, output) in sums.iter().zip(output.chunks_exact_mut(vector)) {
                sum.store_slice(output);
            }
        }
        stretches.len() * STRETCH
    }
}

#[inline(always)]
fn add_stretch<S: Isa>(simd: S, sums: &mut [S::u8s], terms: &[u8; STRETCH]) {
    for (sum, terms) in sums.iter_mut().zip(terms.chunks_exact(S::u8s::LEN)) {
        *sum ^= S::u8s::from_slice(simd, terms);
    }
}

/// Two vectors of an input, times its factor in one output.
#[inline(always)]
fn product<S: Isa, const WIDTH: usize>(
    simd: S,
    maps: &[u8],
    row: usize,
    [a, b]: [S::u8s; 2],
) -> [S::u8s; 2] {
    if const { WIDTH == PLAIN_SUM } {
        [a, b]
    } else if const { WIDTH == 1 } {
        [image(simd, maps, row, a), image(simd, maps, row, b)]
    } else {
        let low = image(simd, maps, 4 * row, a) ^ image(simd, maps, 4 * row + 2, b);
        let high = image(simd, maps, 4 * row + 1, a) ^ image(simd, maps, 4 * row + 3, b);
        [low, high]
    }
}

/// The two pieces that one step takes of every row.
#[derive(Clone, Copy)]
struct Step<S> {
    simd: S,
    /// The bytes of a piece: those of a vector, or 16, or 8.
    size: usize,
    starts: [usize; 2],
    /// The bytes at the start of both pieces that the last step has covered.
    done: usize,
}

impl<S: Isa> Step<S> {
    #[inline(always)]
    fn load(self, row: &[u8]) -> [S::u8s; 2] {
        [self.load_piece(row, self.starts[0]), self.load_piece(row, self.starts[1])]
    }

    #[inline(always)]
    fn load_piece(self, row: &[u8], start: usize) -> S::u8s {
        let piece = &row[start..start + self.size];
        if piece.len() == S::u8s::LEN {
            S::u8s::from_slice(self.simd, piece)
        } else if let Some(&block) = piece.first_chunk() {
            S::u8s::block_splat(u8x16::simd_from(self.simd, block))
        } else {
            S::u64s::splat(self.simd, u64::from_ne_bytes(piece.as_chunks().0[0])).bitcast()
        }
    }

    #[inline(always)]
    fn store(self, mut sums: [S::u8s; 2], row: &mut [u8], mode: Mode) {
        if mode == Mode::Add {
            // Both pieces are read before either is written, so where they overlap they agree.
            let [a, b] = self.load(row);
            if self.done > 0 {
                let mask = &MASKS.as_flattened()[WIDEST - self.done..][..S::u8s::LEN];
                let mask = S::u8s::from_slice(self.simd, mask);
                sums = [sums[0] & mask, sums[1] & mask];
            }
            sums = [sums[0] ^ a, sums[1] ^ b];
        }
        self.store_piece(sums[0], row, self.starts[0]);
        self.store_piece(sums[1], row, self.starts[1]);
    }

    #[inline(always)]
    fn store_piece(self, sum: S::u8s, row: &mut [u8], start: usize) {
        let piece = &mut row[start..start + self.size];
        if piece.len() == S::u8s::LEN {
            sum.store_slice(piece);
        } else if let Some(block) = piece.first_chunk_mut::<16>() {
            *block = sum.as_slice().as_chunks().0[0];
        } else {
            piece.as_chunks_mut::<WORD>().0[0] = sum.as_slice().as_chunks().0[0];
        }
    }
}
