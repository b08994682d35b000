//! Words in a form that is quick to add and to weigh, for searches that list them by the million.

use std::collections::HashMap;
use std::ops::Range;

use gf2m::{Extension, Span, Symbol};

use super::space::Space;

/// A block of up to so many values has its rank in a table.
const MAX_TABLE: u64 = 1 << 16;

/// Small blocks are packed several to a *cell*, which is the number that has their symbols as its
/// digits. Cells add digit by digit, as the symbols of a larger field do, and a table weighs each at once.
/// A large block has a cell for each column.
///
/// What is weighed is a word's *class*: the sum, over its blocks, of a number for each rank.
#[derive(Debug)]
pub struct Cells {
    space: Space,
    /// A field whose symbols add as the cells do.
    sums: Extension,
    blocks_per_cell: usize,
    /// For each cell, the class of each of its values; or for each large block, that of each rank.
    tables: Vec<Range<usize>>,
    classes: Vec<u64>,
}

impl Cells {
    /// The form whose classes are the weights.
    pub fn by_weight(space: &Space) -> Self {
        Self::new(space, |_| (0..=space.columns as u64).collect())
    }

    /// `class_of_rank` gives a block's numbers, for each rank up to the most columns.
    pub fn new(space: &Space, class_of_rank: impl Fn(usize) -> Vec<u64>) -> Self {
        let (field, blocks_per_cell) = (space.field, Self::blocks_per_cell(space));
        let digits = field.prime_degree() * (blocks_per_cell * space.columns).max(1);
        let sums = Extension::new(field.characteristic(), digits).expect("a cell is small");
        let mut cells = Self {
            space: space.clone(),
            sums,
            blocks_per_cell,
            tables: Vec::new(),
            classes: Vec::new(),
        };

        let (ranks, mut known) = (cells.ranks_of_one_block(), HashMap::new());
        let (length, step) = (space.sizes.len(), blocks_per_cell.max(1));
        for first in (0..length).step_by(step) {
            let numbers = Vec::from_iter((first..length.min(first + step)).map(&class_of_rank));
            let table = known.entry(numbers).or_insert_with_key(|numbers| {
                let (start, mut table) = (cells.classes.len(), vec![0]);
                for numbers in numbers {
                    let with_rank =
                        |&rank: &usize| table.iter().map(move |class| class + numbers[rank]);
                    table = ranks.iter().flat_map(with_rank).collect();
                }
                cells.classes.extend(table);
                start..cells.classes.len()
            });
            cells.tables.push(table.clone());
        }
        cells
    }

    /// 0 for large blocks. An odd field adds fastest within one byte.
    fn blocks_per_cell(space: &Space) -> usize {
        let values = space
            .field
            .order()
            .checked_add(1)
            .and_then(|size| size.checked_pow(space.columns as u32));
        let most: u64 = if space.field.characteristic() == 2 { 1 << 12 } else { 1 << 8 };
        values
            .filter(|&values| values <= MAX_TABLE)
            .map_or(0, |values| most.ilog(values).max(1) as usize)
    }

    /// The steps to add and weigh one word.
    pub fn steps_per_word(space: &Space) -> f64 {
        let (length, is_binary) = (space.sizes.len(), space.field.characteristic() == 2);
        let steps = match Self::blocks_per_cell(space) {
            0 => length * space.columns.pow(2) * if space.field.q() == 2 { 1 } else { 4 },
            blocks => length.div_ceil(blocks),
        };
        steps as f64 * if is_binary { 1.0 } else { 3.0 }
    }

    /// The rank of each value of a small block. A large one is looked up by its rank.
    fn ranks_of_one_block(&self) -> Vec<usize> {
        let Space { field, columns, .. } = self.space;
        if self.blocks_per_cell == 0 {
            return (0..=columns).collect();
        }
        let (size, mut span) = (field.order() + 1, Span::new(field));
        let symbols =
            |value: u64| (0..columns as u32).map(move |c| Symbol(value / size.pow(c) % size));
        (0..size.pow(columns as u32)).map(|value| span.rank_of(symbols(value))).collect()
    }

    /// The number of cells in a word.
    pub fn count(&self) -> usize {
        self.tables.len() * if self.blocks_per_cell == 0 { self.space.columns } else { 1 }
    }

    /// Appends the cells of a word.
    pub fn pack(&self, word: &[Symbol], cells: &mut Vec<Symbol>) {
        let size = self.space.field.order().wrapping_add(1);
        let cell =
            |symbols: &[Symbol]| Symbol(symbols.iter().rfold(0, |cell, x| cell * size + x.0));
        cells.extend(word.chunks(self.symbols_per_cell()).map(cell));
    }

    /// Writes the word that has these cells.
    pub fn unpack(&self, cells: &[Symbol], word: &mut [Symbol]) {
        if self.blocks_per_cell == 0 {
            return word.copy_from_slice(cells);
        }
        let size = self.space.field.order() + 1;
        for (symbols, &Symbol(mut cell)) in word.chunks_mut(self.symbols_per_cell()).zip(cells) {
            symbols
                .iter_mut()
                .for_each(|symbol| (*symbol, cell) = (Symbol(cell % size), cell / size));
        }
    }

    fn symbols_per_cell(&self) -> usize {
        (self.blocks_per_cell * self.space.columns).max(1)
    }

    /// Adds a word to another.
    #[inline]
    pub fn add(&self, sum: &mut [Symbol], term: &[Symbol]) {
        sum.iter_mut().zip(term).for_each(|(sum, &term)| *sum = self.sums.add(*sum, term));
    }

    /// The class of a + b. `span` is scratch space over the field of the space.
    #[inline]
    pub fn class_of_sum(&self, a: &[Symbol], b: &[Symbol], span: &mut Span) -> u64 {
        let class = |table: &Range<usize>, index: usize| self.classes[table.start + index];
        let terms = self.tables.iter().zip(a.iter().zip(b));
        if self.blocks_per_cell == 0 {
            let blocks = a.chunks(self.space.columns).zip(b.chunks(self.space.columns));
            let mut rank = |(a, b): (&[Symbol], &[Symbol])| {
                span.rank_of(a.iter().zip(b).map(|(&a, &b)| self.sums.add(a, b)))
            };
            self.tables.iter().zip(blocks).map(|(table, block)| class(table, rank(block))).sum()
        } else if self.sums.characteristic() == 2 {
            terms
                .map(|(table, (&a, &b))| class(table, (a + b).0 as usize))
                .fold(0, u64::wrapping_add)
        } else {
            terms.map(|(table, (&a, &b))| class(table, self.sums.add(a, b).0 as usize)).sum()
        }
    }
}
