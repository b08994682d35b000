//! Linear maps over F2, applied to 256 lanes at once, and the transposition that fills the lanes.

use fearless_simd::prelude::*;

use super::{Slice, zero_slice};

/// A fixed binary matrix, applied by the method of the Four Russians.
#[derive(Clone, Debug)]
pub struct BitMatrix {
    outputs: usize,
    /// For each 64 inputs, one word for each output.
    words: Vec<u64>,
}

impl BitMatrix {
    pub fn zeros(inputs: usize, outputs: usize) -> Self {
        Self { outputs, words: vec![0; inputs.div_ceil(64) * outputs] }
    }

    /// Makes an input feed those outputs, from `first` on, whose bits are set in `pattern`.
    pub fn connect(&mut self, input: usize, first: usize, pattern: u32) {
        for offset in super::ones(pattern.into()) {
            self.words[input / 64 * self.outputs + first + offset] |= 1 << (input % 64);
        }
    }

    /// Writes the product over `outputs`. Inputs that are left off the end count as zero.
    #[inline(always)]
    pub fn apply<S: Simd>(&self, simd: S, inputs: &[Slice<S>], outputs: &mut [Slice<S>]) {
        simd.vectorize(
            #[inline(always)]
            || {
                outputs.fill(zero_slice(simd));
                for (inputs, rows) in inputs.chunks(64).zip(self.words.chunks_exact(self.outputs)) {
                    match inputs.len().div_ceil(16) {
                        1 => add_product::<S, 4>(simd, inputs, rows, outputs),
                        2 => add_product::<S, 8>(simd, inputs, rows, outputs),
                        3 => add_product::<S, 12>(simd, inputs, rows, outputs),
                        _ => add_product::<S, 16>(simd, inputs, rows, outputs),
                    }
                }
            },
        );
    }
}

/// Tabulates the sixteen sums of each four inputs, so that a nibble of a row costs one load.
#[inline(always)]
fn add_product<S: Simd, const GROUPS: usize>(
    simd: S,
    inputs: &[Slice<S>],
    rows: &[u64],
    outputs: &mut [Slice<S>],
) {
    let mut sums = [[zero_slice(simd); 16]; GROUPS];
    for (sums, inputs) in sums.iter_mut().zip(inputs.chunks(4)) {
        for bit in 0..4 {
            let input = inputs.get(bit).copied().unwrap_or(zero_slice(simd));
            for subset in 0..1 << bit {
                sums[subset | 1 << bit] = sums[subset] ^ input;
            }
        }
    }
    for (output, &row) in outputs.iter_mut().zip(rows) {
        let mut sum = *output;
        for (group, sums) in sums.iter().enumerate() {
            sum ^= sums[(row >> (4 * group) & 15) as usize];
        }
        *output = sum;
    }
}

/// Transposes four 64×64 bit matrices side by side: bit j of row i becomes bit i of row j.
#[inline(always)]
pub fn transpose<S: Simd>(simd: S, rows: &mut [Slice<S>; 64]) {
    simd.vectorize(
        #[inline(always)]
        || {
            exchange_blocks::<S, 8>(rows);
            exchange_blocks::<S, 1>(rows);
        },
    );
}

/// Three of the six rounds, on eight rows at a time, which stay in registers.
#[inline(always)]
fn exchange_blocks<S: Simd, const STRIDE: usize>(rows: &mut [Slice<S>; 64]) {
    for group in 0..8 {
        let first = group * (8 / STRIDE);
        let mut eight: [Slice<S>; 8] = std::array::from_fn(|index| rows[first + index * STRIDE]);
        for distance in [4, 2, 1] {
            let width = (distance * STRIDE) as u32;
            let low_halves = u64::MAX / ((1 << width) + 1);
            for pair in 0..4 {
                let upper = pair / distance * 2 * distance + pair % distance;
                let moved = ((eight[upper] >> width) ^ eight[upper + distance]) & low_halves;
                eight[upper] ^= moved << width;
                eight[upper + distance] ^= moved;
            }
        }
        for (index, row) in eight.into_iter().enumerate() {
            rows[first + index * STRIDE] = row;
        }
    }
}
