//! Moves words into bit lanes and back. Word w is bit w / 4 of part w mod 4 of a slice.

use f4::bulk::{Limb, Simd, Slice, ones, transpose, zero_slice};
use f4::{Support, Vector};
use fearless_simd::SimdBase;

/// One transposition takes both planes of this many symbols.
const HALF: usize = Limb::SYMBOLS / 2;

/// The number of slices that hold words of this length.
pub(super) fn slices(length: usize) -> usize {
    length.div_ceil(HALF) * 64
}

/// The slices of a position's low and high bits.
#[inline(always)]
pub(super) fn planes_of(position: usize) -> [usize; 2] {
    let low = position / HALF * 64 + position % HALF;
    [low, low + HALF]
}

/// The words whose lanes are set.
pub(super) fn words_in<S: Simd>(lanes: Slice<S>) -> impl Iterator<Item = usize> {
    (0..4).zip(lanes.to_array()).flat_map(|(part, bits)| ones(bits).map(move |bit| 4 * bit + part))
}

pub(super) struct Lanes<S: Simd> {
    simd: S,
    symbols: Vec<[Slice<S>; 64]>,
    marks: Vec<[Slice<S>; 64]>,
}

impl<S: Simd> Lanes<S> {
    pub(super) fn new(simd: S, length: usize) -> Self {
        let blocks = |positions: usize| vec![[zero_slice(simd); 64]; length.div_ceil(positions)];
        Self { simd, symbols: blocks(HALF), marks: blocks(64) }
    }

    /// The words' bits, at [`planes_of`] their positions.
    #[inline(always)]
    pub(super) fn load_words(&mut self, words: &[Vector]) -> &[Slice<S>] {
        for (half, block) in self.symbols.iter_mut().enumerate() {
            load_block(self.simd, block, words, |word| {
                let limb = word.limbs()[half / 2] >> (half % 2 * HALF);
                limb.low & Limb::first(HALF) | limb.high << HALF
            });
        }
        self.symbols.as_flattened()
    }

    /// For each position, the lanes in which it is erased.
    #[inline(always)]
    pub(super) fn load_marks(&mut self, erased: &[Support]) -> &[Slice<S>] {
        for (index, block) in self.marks.iter_mut().enumerate() {
            load_block(self.simd, block, erased, |erased| erased.words()[index]);
        }
        self.marks.as_flattened()
    }

    #[inline(always)]
    pub(super) fn symbols_mut(&mut self) -> &mut [Slice<S>] {
        self.symbols.as_flattened_mut()
    }

    /// Adds the symbols to the words, but for those that failed.
    #[inline(always)]
    pub(super) fn add_to_words(&mut self, words: &mut [Vector], failed: Slice<S>) {
        for (half, block) in self.symbols.iter_mut().enumerate() {
            for slice in block.iter_mut() {
                *slice &= !failed;
            }
            transpose(self.simd, block);
            for (words, row) in words.chunks_mut(4).zip(&*block) {
                for (word, &bits) in words.iter_mut().zip(row.as_array()) {
                    word.limbs_mut()[half / 2] ^=
                        Limb { low: bits & Limb::first(HALF), high: bits >> HALF }
                            << (half % 2 * HALF);
                }
            }
        }
    }
}

#[inline(always)]
fn load_block<S: Simd, T>(
    simd: S,
    block: &mut [Slice<S>; 64],
    items: &[T],
    bits: impl Fn(&T) -> u64,
) {
    let (fours, rest) = items.as_chunks::<4>();
    for (row, four) in block.iter_mut().zip(fours) {
        for part in 0..4 {
            row[part] = bits(&four[part]);
        }
    }
    block[fours.len()..].fill(zero_slice(simd));
    for (part, item) in rest.iter().enumerate() {
        block[fours.len()][part] = bits(item);
    }
    transpose(simd, block);
}
