//! A matrix times rows of bytes: the product is planned here, as a list of passes over the rows.

mod byte_map;
mod combination;
mod odd;
mod pass;

use std::fmt;
use std::ops::Range;

use self::byte_map::FieldMaps;
use self::pass::{Kernel, MAX_INPUTS, MAX_OUTPUTS, MAX_OUTPUTS_BESIDE_SUMS, Mode};
use crate::{Extension, Matrix, Symbol};

/// Long rows are taken this many bytes at a time, so that later passes find them in the cache.
const TILE: usize = 2048;

/// A matrix, prepared to multiply rows of bytes: output i is Σ A(i, j)·(input j), symbol by symbol.
///
/// A symbol is [`Extension::symbol_bytes`] bytes, the low one first. Rows have any number of symbols,
/// and a product allocates nothing. It runs on the back end of the matrix's field. A row of zeros
/// and ones costs only its additions. Where an input is no symbol of the field, the outputs at that
/// place mean nothing.
///
/// ```
/// use gf2m::{Extension, Matrix, RowProduct, Symbol};
///
/// let field = Extension::new(2, 8)?;
/// let matrix = Matrix::from_rows(field, 2, [[1, 1].map(Symbol), [1, 2].map(Symbol)]);
/// let (mut sum, mut weighted) = ([0; 3], [0; 3]);
/// RowProduct::new(&matrix).apply(&[&[1, 0, 0], &[1, 2, 3]], &mut [&mut sum, &mut weighted]);
/// assert_eq!((sum, weighted), ([0, 2, 3], [3, 4, 6]));
/// # Ok::<(), gf2m::Error>(())
/// ```
#[derive(Clone)]
pub struct RowProduct {
    field: Extension,
    rows: usize,
    columns: usize,
    passes: Vec<Pass>,
    /// For each pass, its outputs and then its inputs.
    indices: Vec<usize>,
    /// For each pass that multiplies, its entries as maps of bytes, column by column.
    maps: Vec<u8>,
    /// An odd field has no such maps, and keeps the matrix.
    odd: Option<Matrix>,
}

/// A few outputs, which are summed in registers over a few inputs.
#[derive(Clone)]
struct Pass {
    outputs: Range<usize>,
    inputs: Range<usize>,
    /// Empty if the one output is the plain sum of the inputs.
    maps: Range<usize>,
    /// See [`Kernel::run_ends`].
    run_ends: Vec<usize>,
    /// Where there are runs, the outputs that are no sums of those.
    products: Vec<usize>,
    /// The number of earlier passes over the same outputs.
    round: usize,
}

impl Pass {
    #[inline(never)]
    fn put_products_first(&self, outputs: &mut [&mut [u8]]) {
        for (slot, &row) in self.products.iter().enumerate() {
            outputs[slot..=row].rotate_right(1);
        }
    }
}

impl RowProduct {
    /// The most bits that a symbol can have.
    pub const MAX_BITS: u32 = 16;

    /// Prepares a matrix, in a few nanoseconds for each entry.
    ///
    /// # Panics
    /// If its field has more than [`RowProduct::MAX_BITS`] bits.
    pub fn new(matrix: &Matrix) -> Self {
        let (field, rows, columns) = (matrix.field(), matrix.rows(), matrix.columns());
        assert!(field.bits() <= Self::MAX_BITS, "rows of bytes need a field of at most 16 bits");
        let passes = Vec::with_capacity(rows);
        let indices = Vec::with_capacity(rows + rows.div_ceil(2) * columns);
        let odd = field.odd().map(|_| matrix.clone());
        let mut product = Self { field, rows, columns, passes, indices, maps: Vec::new(), odd };

        let is_sum = |row: &usize| matrix.row(*row).iter().all(|&entry| entry <= Symbol::ONE);
        let (sums, others): (Vec<usize>, Vec<usize>) = (0..rows).partition(is_sum);
        if product.plan_one_pass(matrix, &others, &sums) {
            return product;
        }
        let mut inputs = Vec::with_capacity(columns);
        let bands = others.chunks(MAX_OUTPUTS).map(|band| (band, true));
        for (band, multiplies) in bands.chain(sums.chunks(1).map(|band| (band, false))) {
            let is_used = |&column: &usize| band.iter().any(|&row| matrix[(row, column)].0 != 0);
            inputs.clear();
            inputs.extend((0..columns).filter(is_used));
            // A row of zeros has a pass too, which clears its output.
            for round in 0..inputs.len().div_ceil(MAX_INPUTS).max(1) {
                let inputs =
                    &inputs[round * MAX_INPUTS..inputs.len().min((round + 1) * MAX_INPUTS)];
                let start = product.maps.len();
                if multiplies && product.odd.is_none() {
                    FieldMaps::of(field).append(matrix, band, inputs, &mut product.maps);
                }
                let (outputs, inputs) = (product.store(band), product.store(inputs));
                let maps = start..product.maps.len();
                product.passes.push(Pass {
                    outputs,
                    inputs,
                    maps,
                    run_ends: Vec::new(),
                    products: Vec::new(),
                    round,
                });
            }
        }
        // Passes of one round read much the same inputs.
        product.passes.sort_by_key(|pass| pass.round);
        product
    }

    /// Local parities are plain sums of runs of the inputs. Beside a few global ones they need no pass of their own,
    /// which would read the inputs again. Returns false, having done nothing, for any other matrix.
    fn plan_one_pass(&mut self, matrix: &Matrix, products: &[usize], sums: &[usize]) -> bool {
        let is_small = (1..=MAX_OUTPUTS_BESIDE_SUMS).contains(&products.len())
            && self.rows <= MAX_OUTPUTS
            && self.columns <= MAX_INPUTS;
        if !is_small || sums.is_empty() || self.odd.is_some() || self.field.symbol_bytes() > 1 {
            return false;
        }
        let (mut run_ends, mut start) = (Vec::new(), 0);
        for &row in sums {
            let entries = matrix.row(row);
            let end =
                start + entries[start..].iter().take_while(|&&entry| entry == Symbol::ONE).count();
            if end == start
                || entries.iter().filter(|&&entry| entry == Symbol::ONE).count() > end - start
            {
                return false;
            }
            run_ends.push(end);
            start = end;
        }
        let inputs = Vec::from_iter(0..self.columns);
        FieldMaps::of(self.field).append(matrix, products, &inputs, &mut self.maps);
        let (outputs, inputs) = (self.store(&Vec::from_iter(0..self.rows)), self.store(&inputs));
        let (maps, products) = (0..self.maps.len(), products.to_vec());
        self.passes.push(Pass { outputs, inputs, maps, run_ends, products, round: 0 });
        true
    }

    fn store(&mut self, indices: &[usize]) -> Range<usize> {
        self.indices.extend_from_slice(indices);
        self.indices.len() - indices.len()..self.indices.len()
    }

    /// The matrix's number of rows, which is the number of outputs.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The matrix's number of columns, which is the number of inputs.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// Overwrites the outputs with the product.
    ///
    /// # Panics
    /// Unless there is an input for each column and an output for each row, all of one length,
    /// which is a whole number of symbols.
    pub fn apply(&self, inputs: &[&[u8]], outputs: &mut [&mut [u8]]) {
        self.run_lists(inputs, outputs, Mode::Overwrite);
    }

    /// Adds the product to the outputs.
    ///
    /// # Panics
    /// As [`RowProduct::apply`] does.
    pub fn add(&self, inputs: &[&[u8]], outputs: &mut [&mut [u8]]) {
        self.run_lists(inputs, outputs, Mode::Add);
    }

    /// [`RowProduct::apply`], on rows that lie end to end in two buffers.
    ///
    /// # Panics
    /// As that does.
    pub fn apply_flat(&self, inputs: &[u8], outputs: &mut [u8]) {
        self.run_flat(inputs, outputs, Mode::Overwrite);
    }

    /// [`RowProduct::add`], on rows that lie end to end in two buffers.
    ///
    /// # Panics
    /// As that does.
    pub fn add_flat(&self, inputs: &[u8], outputs: &mut [u8]) {
        self.run_flat(inputs, outputs, Mode::Add);
    }

    fn run_lists(&self, inputs: &[&[u8]], outputs: &mut [&mut [u8]], mode: Mode) {
        assert_eq!((outputs.len(), inputs.len()), (self.rows, self.columns), "unmatched rows");
        let Some(len) = outputs.first().map(|row| row.len()) else { return };
        let is_even = inputs.iter().all(|row| row.len() == len);
        assert!(is_even && outputs.iter().all(|row| row.len() == len), "rows of unequal lengths");
        self.for_each_pass(len, |pass, tile| {
            let outputs = outputs.iter_mut().map(|row| &mut **row);
            self.run_pass(pass, tile, |index| inputs[index], outputs, mode);
        });
    }

    fn run_flat(&self, inputs: &[u8], outputs: &mut [u8], mode: Mode) {
        if self.rows == 0 && outputs.is_empty() {
            return;
        }
        let len = outputs.len() / self.rows.max(1);
        let expected = (self.rows * len, self.columns * len);
        assert_eq!((outputs.len(), inputs.len()), expected, "rows of unequal lengths");
        self.for_each_pass(len, |pass, tile| {
            let outputs = outputs.chunks_mut(len);
            self.run_pass(pass, tile, |index| &inputs[index * len..], outputs, mode);
        });
    }

    #[inline(always)]
    fn for_each_pass(&self, len: usize, mut run: impl FnMut(&Pass, Range<usize>)) {
        assert!(len.is_multiple_of(self.field.symbol_bytes()), "a row ends in half a symbol");
        let tile = if self.passes.len() > 1 { TILE } else { len };
        let mut start = 0;
        while start < len {
            let end = len.min(start + tile);
            self.passes.iter().for_each(|pass| run(pass, start..end));
            start = end;
        }
    }

    #[inline(always)]
    fn run_pass<'a, 'b>(
        &self,
        pass: &Pass,
        tile: Range<usize>,
        input: impl Fn(usize) -> &'a [u8],
        mut all_outputs: impl Iterator<Item = &'b mut [u8]>,
        mode: Mode,
    ) {
        let mut inputs: [&[u8]; MAX_INPUTS] = [&[]; _];
        for (slot, &index) in inputs.iter_mut().zip(&self.indices[pass.inputs.clone()]) {
            *slot = &input(index)[tile.clone()];
        }
        let (mut outputs, mut passed) = (<[&mut [u8]; MAX_OUTPUTS]>::default(), 0);
        for (slot, &index) in outputs.iter_mut().zip(&self.indices[pass.outputs.clone()]) {
            *slot = &mut all_outputs.nth(index - passed).expect("they were counted")[tile.clone()];
            passed = index + 1;
        }
        if !pass.run_ends.is_empty() {
            pass.put_products_first(&mut outputs);
        }
        let mode = if pass.round == 0 { mode } else { Mode::Add };
        if let Some(matrix) = &self.odd {
            for (output, &row) in outputs.iter_mut().zip(&self.indices[pass.outputs.clone()]) {
                let factors =
                    self.indices[pass.inputs.clone()].iter().map(|&column| matrix[(row, column)]);
                odd::combine(&self.field, factors.zip(inputs), output, mode);
            }
            return;
        }
        let kernel = Kernel {
            field: &self.field,
            maps: &self.maps[pass.maps.clone()],
            mode,
            run_ends: &pass.run_ends,
        };
        kernel.run(&inputs[..pass.inputs.len()], &mut outputs[..pass.outputs.len()]);
    }
}

impl fmt::Debug for RowProduct {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "RowProduct({}×{} over {:?})", self.rows, self.columns, self.field)
    }
}
