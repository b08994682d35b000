//! A candidate for the errors of a group of words, which are zero in all but a few blocks.

use gf2m::kernels::LinearMap;
use gf2m::{Extension, Symbol};
use hamming_codes::internal::WordSet;

use super::Blocks;
use super::rank::Ranks;
use super::reduced_hints::{HintedBlock, ReducedHints};

/// Marks a block that has no slot.
const CLEAN: u32 = u32::MAX;

/// A block of one of the words.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    pub(crate) word: usize,
    pub(crate) block: usize,
}

impl Place {
    /// Its index among the blocks of all the words.
    #[inline(always)]
    pub(crate) fn index(self, length: usize) -> usize {
        self.word * length + self.block
    }
}

/// The damaged blocks, each in a *slot*, which are numbered as they come.
#[derive(Clone, Debug)]
pub(crate) struct Damage {
    field: Extension,
    length: usize,
    block_bytes: usize,
    /// A slot is its block's bytes, padded to so many parts of eight.
    slot_parts: usize,
    slot_of_block: Vec<u32>,
    places: Vec<Place>,
    parts: Vec<[u8; 8]>,
    ranks: Ranks,
    columns: Vec<Symbol>,
}

/// The multiples of one block, ready to be added.
#[derive(Debug)]
pub(crate) struct Multiples {
    /// In characteristic 2: from the factor to each eight bytes of the product.
    maps: Vec<LinearMap>,
    negated: Vec<Symbol>,
}

impl Multiples {
    pub(crate) fn of(field: Extension, columns: &[Symbol]) -> Self {
        let negated = Vec::from_iter(columns.iter().map(|&column| field.neg(column)));
        if field.characteristic() != 2 {
            return Self { maps: Vec::new(), negated };
        }
        let part = |columns: &[Symbol]| {
            let image = |bit: u32| {
                let products =
                    columns.iter().rev().map(|&column| field.mul(column, Symbol(1 << bit)));
                Symbol(products.fold(0, |part: u64, x| {
                    part.unbounded_shl(8 * field.symbol_bytes() as u32) | x.0
                }))
            };
            LinearMap::new(&Vec::from_iter((0..field.bits()).map(image)))
        };
        Self { maps: columns.chunks(8 / field.symbol_bytes()).map(part).collect(), negated }
    }
}

impl Damage {
    /// One for so many words. It has room for so many damaged blocks, and grows if there are more.
    pub(crate) fn new(blocks: &Blocks, field: Extension, words: usize, room: usize) -> Self {
        let (shape, length) = (blocks.shape(), blocks.length());
        let slot_parts = shape.block_bytes().div_ceil(8);
        Self {
            field,
            length,
            block_bytes: shape.block_bytes(),
            slot_parts,
            slot_of_block: vec![CLEAN; words * length],
            places: Vec::with_capacity(room),
            parts: Vec::with_capacity(room * slot_parts),
            ranks: Ranks::new(shape, field),
            columns: vec![Symbol::ZERO; shape.columns()],
        }
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        self.places
            .drain(..)
            .for_each(|place| self.slot_of_block[place.index(self.length)] = CLEAN);
        self.parts.clear();
    }

    /// The block's slot, if it has one.
    #[inline(always)]
    pub(crate) fn find(&self, place: Place) -> Option<usize> {
        let slot = self.slot_of_block[place.index(self.length)];
        (slot != CLEAN).then_some(slot as usize)
    }

    /// The block's slot, which is made if it has none.
    #[inline(always)]
    pub(crate) fn slot(&mut self, place: Place) -> usize {
        self.find(place).unwrap_or_else(|| {
            self.slot_of_block[place.index(self.length)] = self.places.len() as u32;
            self.places.push(place);
            (0..self.slot_parts).for_each(|_| self.parts.push([0; 8]));
            self.places.len() - 1
        })
    }

    /// Adds to each slot the block of a symbol.
    #[inline(always)]
    pub(crate) fn add_to_each_slot(&mut self, symbols: &[Symbol], block: &Multiples) {
        for (part, map) in block.maps.iter().enumerate() {
            for (slot, &symbol) in symbols.iter().enumerate() {
                add(&mut self.parts[slot * self.slot_parts + part], map.apply(symbol).0);
            }
        }
        if block.maps.is_empty() {
            for (parts, &symbol) in self.parts.chunks_exact_mut(self.slot_parts).zip(symbols) {
                for (column, &factor) in block.negated.iter().enumerate() {
                    self.field.subtract_at(
                        parts.as_flattened_mut(),
                        column,
                        self.field.mul(factor, symbol),
                    );
                }
            }
        }
    }

    /// Adds to one column of a block of the first word.
    #[inline(always)]
    pub(crate) fn add(&mut self, block: usize, column: usize, value: Symbol) {
        let start = self.slot(Place { word: 0, block }) * self.slot_parts;
        let (field, bytes) = (&self.field, self.parts[start..].as_flattened_mut());
        field.add(Symbol::read(bytes, field.symbol_bytes(), column), value).write(
            bytes,
            field.symbol_bytes(),
            column,
        );
    }

    /// Adds w for each of these words: the sum of its blocks' ranks, once its hints have explained what
    /// they can.
    pub(crate) fn add_unexplained_weights(
        &mut self,
        words: WordSet,
        known: &[ReducedHints],
        weights: &mut [usize],
    ) {
        let slots = self.places.iter().zip(self.parts.chunks_exact(self.slot_parts));
        for (&Place { word, block }, parts) in slots.filter(|(place, _)| words.contains(place.word))
        {
            weights[word] += match known[word].get(block) {
                None => self.ranks.of_padded(parts),
                Some(hints) => {
                    let columns = Symbol::unpack(parts.as_flattened(), self.field.symbol_bytes());
                    self.columns
                        .iter_mut()
                        .zip(columns)
                        .for_each(|(place, column)| *place = column);
                    unexplained_rank(self.field, &mut self.columns, hints, &mut self.ranks)
                }
            };
        }
    }

    /// The weight beyond its hints of a whole error, which becomes that of the only word.
    pub(crate) fn replace_and_weigh(&mut self, error: &[Symbol], known: &ReducedHints) -> usize {
        let (columns, mut weight) = (self.columns.len(), [0]);
        self.clear();
        for (index, &value) in error.iter().enumerate().filter(|&(_, &value)| value != Symbol::ZERO)
        {
            self.add(index / columns, index % columns, value);
        }
        self.add_unexplained_weights(WordSet::first(1), std::slice::from_ref(known), &mut weight);
        weight[0]
    }

    /// Subtracts it from those of the words that are accepted.
    pub(crate) fn correct(&self, accepted: WordSet, words: &mut [u8]) {
        let slots = self.places.iter().zip(self.parts.chunks_exact(self.slot_parts));
        for (place, parts) in slots.filter(|(place, _)| accepted.contains(place.word)) {
            let bytes = &mut words[place.index(self.length) * self.block_bytes..];
            if self.field.characteristic() != 2 {
                let error = Symbol::unpack(
                    &parts.as_flattened()[..self.block_bytes],
                    self.field.symbol_bytes(),
                );
                error
                    .enumerate()
                    .for_each(|(column, value)| self.field.subtract_at(bytes, column, value));
            } else if let Some(whole) = bytes.as_chunks_mut().0.get_mut(..parts.len()) {
                // A slot's padding is zero, so it may run on into the next block.
                whole
                    .iter_mut()
                    .zip(parts)
                    .for_each(|(sum, &term)| add(sum, u64::from_le_bytes(term)));
            } else {
                bytes.iter_mut().zip(parts.as_flattened()).for_each(|(byte, error)| *byte ^= error);
            }
        }
    }
}

#[inline(always)]
fn add(sum: &mut [u8; 8], term: u64) {
    *sum = (u64::from_le_bytes(*sum) ^ term).to_le_bytes();
}

/// The least rank of E − Σ u·(any row) − Σ (any column)·vᵀ, over the known u and v. Each v clears the
/// column of its pivot, and what is left is counted modulo the u.
fn unexplained_rank(
    field: Extension,
    columns: &mut [Symbol],
    hints: HintedBlock,
    ranks: &mut Ranks,
) -> usize {
    for v in hints.vs() {
        let pivot = v.iter().take_while(|&&entry| entry == Symbol::ZERO).count();
        field.add_scaled(columns, field.neg(columns[pivot]), v);
    }
    ranks.of(hints.us.iter().chain(&*columns).copied()) - hints.us.len()
}
