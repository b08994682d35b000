//! Moves words into bit lanes and back. Word w is bit w / 4 of part w mod 4 of a slice.

use f4::bulk::{Limb, Simd, Slice, ones, transpose, zero_slice};
use f4::{Support, Vector};
use fearless_simd::SimdBase;

/// Both planes of a word this short go through one transposition.
const HALF: usize = Limb::SYMBOLS / 2;

type Block<S> = [Slice<S>; 64];

/// The words whose lanes are set.
pub(super) fn words_in<S: Simd>(lanes: Slice<S>) -> impl Iterator<Item = usize> {
    (0..4).zip(lanes.to_array()).flat_map(|(part, bits)| ones(bits).map(move |bit| 4 * bit + part))
}

/// The lanes past the last word keep what an earlier batch left in them, and are ignored.
pub(super) struct Lanes<S: Simd> {
    simd: S,
    /// Each position's low and high bit.
    symbols: Vec<[Slice<S>; 2]>,
    /// For each limb, its two planes on their way.
    blocks: Vec<[Block<S>; 2]>,
    marks: Vec<Block<S>>,
}

impl<S: Simd> Lanes<S> {
    pub(super) fn new(simd: S, length: usize) -> Self {
        let (zero, limbs) = (zero_slice(simd), length.div_ceil(Limb::SYMBOLS));
        Self {
            simd,
            symbols: vec![[zero; 2]; length],
            blocks: vec![[[zero; 64]; 2]; limbs],
            marks: vec![[zero; 64]; limbs],
        }
    }

    /// The words' bits, position by position.
    #[inline(always)]
    pub(super) fn load_words(&mut self, words: &[Vector]) -> &[Slice<S>] {
        let is_short = self.symbols.len() <= HALF;
        for (index, ([low, high], symbols)) in
            self.blocks.iter_mut().zip(self.symbols.chunks_mut(64)).enumerate()
        {
            let (low, high) = if is_short {
                fill_rows(low, words, |word| word.limbs()[0].low | word.limbs()[0].high << HALF);
                transpose(self.simd, low);
                low.split_at(HALF)
            } else {
                fill_rows(low, words, |word| word.limbs()[index].low);
                fill_rows(high, words, |word| word.limbs()[index].high);
                transpose(self.simd, low);
                transpose(self.simd, high);
                (&low[..], &high[..])
            };
            for (symbol, (&low, &high)) in symbols.iter_mut().zip(low.iter().zip(high)) {
                *symbol = [low, high];
            }
        }
        self.symbols.as_flattened()
    }

    /// For each position, the lanes in which it is erased.
    #[inline(always)]
    pub(super) fn load_marks(&mut self, erased: &[Support]) -> &[Slice<S>] {
        for (index, block) in self.marks.iter_mut().enumerate() {
            fill_rows(block, erased, |erased| erased.words()[index]);
            transpose(self.simd, block);
        }
        self.marks.as_flattened()
    }

    #[inline(always)]
    pub(super) fn symbols_mut(&mut self) -> &mut [[Slice<S>; 2]] {
        &mut self.symbols
    }

    /// Adds the symbols to the words, but for those that failed.
    #[inline(always)]
    pub(super) fn add_to_words(&mut self, words: &mut [Vector], failed: Slice<S>) {
        let (is_short, zero) = (self.symbols.len() <= HALF, zero_slice(self.simd));
        for (index, ([low, high], symbols)) in
            self.blocks.iter_mut().zip(self.symbols.chunks(64)).enumerate()
        {
            let plane = |position: usize, bit: usize| {
                symbols.get(position).map_or(zero, |symbol| symbol[bit] & !failed)
            };
            if is_short {
                (0..HALF).for_each(|at| (low[at], low[HALF + at]) = (plane(at, 0), plane(at, 1)));
                transpose(self.simd, low);
                for_each_lane(&mut *words, |word, row, part| {
                    word.limbs_mut()[0] ^= Limb {
                        low: low[row][part] & Limb::first(HALF),
                        high: low[row][part] >> HALF,
                    };
                });
            } else {
                (0..64).for_each(|at| (low[at], high[at]) = (plane(at, 0), plane(at, 1)));
                transpose(self.simd, low);
                transpose(self.simd, high);
                for_each_lane(&mut *words, |word, row, part| {
                    word.limbs_mut()[index] ^= Limb { low: low[row][part], high: high[row][part] };
                });
            }
        }
    }
}

#[inline(always)]
fn fill_rows<S: Simd, T>(block: &mut Block<S>, items: &[T], bits: impl Fn(&T) -> u64) {
    for_each_lane(items, |item, row, part| block[row][part] = bits(item));
}

#[inline(always)]
fn for_each_lane<I: IntoIterator>(items: I, mut visit: impl FnMut(I::Item, usize, usize)) {
    let mut items = items.into_iter();
    for row in 0..64 {
        for part in 0..4 {
            let Some(item) = items.next() else { return };
            visit(item, row, part);
        }
    }
}
