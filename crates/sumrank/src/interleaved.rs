//! Decodes many words at once whose errors share their places, as those of packets and shards do.
//!
//! The words are *interleaved*: row j, a packet or a shard, holds symbol j of every word. A bad row
//! damages the same place in all of them, so one small system is solved, and then applied to every
//! byte. The method is Metzner and Kapturowski's, and in this metric that of Jerkovits, Hörmann and
//! Bartz (arXiv:2303.17454). It needs only a check matrix H.
//!
//! 1. Let W be the span of the words' syndromes and of H_b·v for each known erasure v in a block b.
//! 2. The vectors v over GF(q) for which H_b·v lies in W span the error's row space in block b.
//! 3. If these H_b·v are a basis of W, they give the error as erasures do.
//!
//! With distance d and ρ erasures, it corrects any w errors with w + ρ ≤ d − 2 whose rows of bytes
//! are linearly independent, as accidental ones are, and nearly always many more. Dependent errors
//! within that bound give an error, and never a wrong result.
//!
//! ```
//! use sumrank::gf2m::{Extension, Matrix, Symbol};
//! use sumrank::interleaved::{BlockVector, InterleavedDecoder};
//!
//! // A Reed–Solomon code of length 8 and distance 5, whose blocks are single symbols.
//! let field = Extension::new(256, 1)?;
//! let checks = Matrix::from_fn(field, (4, 8), |i, j| field.pow(Symbol(j as u64), i as u64));
//! let decoder = InterleavedDecoder::new(&checks, &[1; 8])?;
//!
//! // Three rows of the zero codeword are wrong, which is more than half the distance.
//! let mut rows = [[0; 5]; 8];
//! (rows[1], rows[4], rows[6]) = (*b"three", *b"wrong", *b"rows!");
//! let errors = decoder.correct(&mut rows.each_mut().map(|row| &mut row[..]), &[])?;
//! assert_eq!(errors, [1, 4, 6].map(|block| BlockVector { block, coordinates: 1 }));
//! assert_eq!(rows, [[0; 5]; 8]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod error;
mod syndromes;

use std::ops::Range;

use gf2m::{Extension, Matrix, RowProduct, Span, Symbol};

pub use self::error::InterleavedError;
use self::syndromes::Syndromes;
pub(crate) use self::syndromes::is_zero;

/// A vector v over GF(q), with an entry for each column of one block. An erasure or an error along
/// it adds u·v_c to the block's symbol c, with an unknown u in each word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BlockVector {
    /// The block, from 0.
    pub block: usize,
    /// The integer Σ v_c·q^c. So q^c stands for the block's symbol c alone.
    pub coordinates: u64,
}

/// The decoder of interleaved words of a code that is linear over a field of up to 16 bits.
#[derive(Clone, Debug)]
pub struct InterleavedDecoder {
    field: Extension,
    /// The positions of each block.
    blocks: Vec<Range<usize>>,
    /// H, with independent rows.
    checks: RowProduct,
    /// The columns of H.
    columns: Matrix,
    /// The rows of H as bytes, end to end.
    check_bytes: Vec<u8>,
}

/// Vectors that account for all the syndromes: the erasures, and then the errors.
struct Support {
    vectors: Vec<BlockVector>,
    erasures: usize,
    /// The row of each vector's u, from the rows of the syndromes.
    values: Matrix,
}

impl InterleavedDecoder {
    /// The decoder of the code with this check matrix over GF(q^m), whose columns fall into blocks
    /// of these sizes. It runs on the back end of the matrix's field.
    ///
    /// # Errors
    /// If the field is odd or has more than 16 bits, or the sizes are not from 1 to m, or do not add up.
    pub fn new(checks: &Matrix, block_sizes: &[usize]) -> Result<Self, InterleavedError> {
        let (field, columns) = (checks.field(), checks.columns());
        if field.characteristic() != 2 {
            return Err(InterleavedError::OddField);
        }
        if field.bits() > RowProduct::MAX_BITS {
            return Err(InterleavedError::FieldTooLarge { bits: field.bits() });
        }
        let fits = block_sizes.iter().all(|size| (1..=field.degree()).contains(size));
        if !fits || columns == 0 || block_sizes.iter().sum::<usize>() != columns {
            return Err(InterleavedError::BlockSizes { columns, most: field.degree() });
        }
        let mut end = 0;
        let blocks = block_sizes.iter().map(|size| {
            end += size;
            end - size..end
        });
        // Reducing would fill in sparse checks, so it is done only where some are redundant.
        let mut reduced = checks.clone();
        let checks = if reduced.reduce().len() < checks.rows() { &reduced } else { checks };
        let symbols = (0..checks.rows()).flat_map(|row| checks.row(row));
        let bytes = symbols.flat_map(|x| x.0.to_le_bytes().into_iter().take(field.symbol_bytes()));
        Ok(Self {
            field,
            blocks: blocks.collect(),
            checks: RowProduct::new(checks),
            columns: checks.transposed(),
            check_bytes: bytes.collect(),
        })
    }

    /// Finds the errors beyond the erasures, in the order of their blocks. There is a row for each
    /// column of the check matrix, of whole symbols with the low byte first.
    ///
    /// # Errors
    /// If the rows or the erasures do not fit the code, or the damage is too great.
    pub fn locate(
        &self,
        rows: &[&[u8]],
        erasures: &[BlockVector],
    ) -> Result<Vec<BlockVector>, InterleavedError> {
        let mut support = self.support(&self.syndromes(rows)?, erasures)?;
        Ok(support.vectors.split_off(support.erasures))
    }

    /// As [`locate`](Self::locate), and makes the rows those of codewords.
    ///
    /// # Errors
    /// As that. The rows are then as they were.
    pub fn correct(
        &self,
        rows: &mut [&mut [u8]],
        erasures: &[BlockVector],
    ) -> Result<Vec<BlockVector>, InterleavedError> {
        let syndromes = self.syndromes(&rows.iter().map(|row| &**row).collect::<Vec<_>>())?;
        let Support { mut vectors, erasures, values } = self.support(&syndromes, erasures)?;
        if !syndromes.are_zero() {
            let values = syndromes.times(&values);
            for (vector, value) in vectors.iter().zip(values.chunks(rows[0].len())) {
                self.add_error(*vector, value, rows);
            }
        }
        Ok(vectors.split_off(erasures))
    }

    /// Adds v_c times the row of values to row c of the block.
    fn add_error(&self, vector: BlockVector, values: &[u8], rows: &mut [&mut [u8]]) {
        for (entry, row) in self.entries(vector).zip(&mut rows[self.blocks[vector.block].clone()]) {
            RowProduct::add_multiple(&self.field, entry, values, row);
        }
    }

    fn syndromes(&self, rows: &[&[u8]]) -> Result<Syndromes, InterleavedError> {
        let (expected, width) = (self.checks.columns(), self.field.symbol_bytes());
        if rows.len() != expected {
            return Err(InterleavedError::RowCount { expected, found: rows.len() });
        }
        let expected = rows[0].len().next_multiple_of(width);
        if let Some(row) = rows.iter().position(|row| row.len() != expected) {
            return Err(InterleavedError::RowLength { row, expected, found: rows[row].len() });
        }
        if self.field.bits() as usize != 8 * width {
            let symbol = |row, word| Symbol::read(row, width, word);
            let is_bad =
                |row| (0..expected / width).any(|at| !self.field.contains(symbol(row, at)));
            if let Some(row) = rows.iter().copied().position(is_bad) {
                return Err(InterleavedError::NoSuchSymbol { row });
            }
        }
        Ok(Syndromes::new(self.field, &self.checks, rows))
    }

    fn support(
        &self,
        syndromes: &Syndromes,
        erasures: &[BlockVector],
    ) -> Result<Support, InterleavedError> {
        let mut vectors = self.independent(erasures)?;
        let erasures = vectors.len();
        let too_many = InterleavedError::TooManyErasures { erasures, checks: self.checks.rows() };
        let mut values = self.left_inverse(&vectors).ok_or(too_many)?;
        if syndromes.are_zero() {
            return Ok(Support { vectors, erasures, values });
        }
        let annihilator = syndromes.annihilator(self.images(&vectors));
        let rank = self.checks.rows() - annihilator.rows();
        if rank > erasures {
            self.add_annihilated(&annihilator, &mut vectors);
            let solution = (vectors.len() == rank).then(|| self.left_inverse(&vectors));
            values = solution.flatten().ok_or(InterleavedError::TooManyErrors)?;
        }
        Ok(Support { vectors, erasures, values })
    }

    /// A basis of the erasures, in the order of their blocks.
    fn independent(&self, erasures: &[BlockVector]) -> Result<Vec<BlockVector>, InterleavedError> {
        let mut erasures = erasures.to_vec();
        erasures.sort_unstable();
        let (mut basis, mut span) = (Vec::new(), Span::new(self.field));
        for of_block in erasures.chunk_by(|a, b| a.block == b.block) {
            span.clear();
            for &erasure in of_block {
                let size = self.blocks.get(erasure.block).map(Range::len);
                if size.is_none_or(|size| erasure.coordinates >= self.field.q().pow(size as u32)) {
                    return Err(InterleavedError::NoSuchErasure { erasure });
                }
                if span.insert(self.field.combine(erasure.coordinates)) {
                    basis.push(erasure);
                }
            }
        }
        Ok(basis)
    }

    /// Extends `vectors` to a basis of those with K·H_b·v = 0, where K is the annihilator.
    fn add_annihilated(&self, annihilator: &Matrix, vectors: &mut Vec<BlockVector>) {
        let (field, width) = (&self.field, self.field.symbol_bytes());
        let row_bytes = self.checks.columns() * width;
        let mut product = vec![0; annihilator.rows() * row_bytes];
        RowProduct::new(annihilator).apply_flat(&self.check_bytes, &mut product);

        // A vector is held as the symbol that has its coordinates, and each row cuts the kernel down.
        let (mut span, mut kernel, mut rest) = (Span::new(*field), Vec::new(), Vec::new());
        for (block, positions) in self.blocks.iter().enumerate() {
            let vector = |v: Symbol| BlockVector { block, coordinates: field.coordinates(v) };
            kernel.clear();
            kernel.extend((0..positions.len() as u32).map(|c| field.combine(field.q().pow(c))));
            for row in product.chunks(row_bytes) {
                let image = |v: Symbol| -> Symbol {
                    let terms = self.entries(vector(v)).zip(positions.clone());
                    terms.map(|(entry, at)| field.mul(entry, Symbol::read(row, width, at))).sum()
                };
                span.clear();
                rest.extend(kernel.drain(..).filter_map(|v| span.insert_image(image(v), v)));
                std::mem::swap(&mut kernel, &mut rest);
            }
            let known = vectors.iter().filter(|known| known.block == block);
            span.rank_of(known.map(|known| field.combine(known.coordinates)));
            vectors.extend(kernel.iter().filter(|&&v| span.insert(v)).map(|&v| vector(v)));
        }
    }

    /// The entries v_c, as symbols.
    fn entries(&self, vector: BlockVector) -> impl Iterator<Item = Symbol> {
        let (field, q) = (&self.field, self.field.q());
        let digit = move |c: usize| vector.coordinates >> (c as u32 * q.ilog2()) & (q - 1);
        (0..self.blocks[vector.block].len()).map(move |c| field.embed(digit(c)))
    }

    /// The matrix whose rows are the H_b·v.
    fn images(&self, vectors: &[BlockVector]) -> Matrix {
        let image = |&vector: &BlockVector| {
            let mut image = vec![Symbol::ZERO; self.checks.rows()];
            let terms = self.entries(vector).zip(self.blocks[vector.block].clone());
            for (entry, position) in terms.filter(|(entry, _)| entry.0 != 0) {
                self.field.add_scaled(&mut image, entry, self.columns.row(position));
            }
            image
        };
        Matrix::from_rows(self.field, self.checks.rows(), vectors.iter().map(image))
    }

    /// A matrix that takes Σ u_k·H_b·v_k to the u_k, if those images are independent.
    fn left_inverse(&self, vectors: &[BlockVector]) -> Option<Matrix> {
        let (count, checks) = (vectors.len(), self.checks.rows());
        if count > checks {
            return None;
        }
        let images = self.images(vectors);
        let mut system = Matrix::from_fn(self.field, (count, checks + count), |row, at| {
            if at < checks { images[(row, at)] } else { Symbol((at == checks + row).into()) }
        });
        let mut inverse = Matrix::from_fn(self.field, (count, checks), |_, _| Symbol::ZERO);
        for (row, pivot) in system.reduce().into_iter().enumerate() {
            if pivot >= checks {
                return None;
            }
            (0..count).for_each(|k| inverse[(k, pivot)] = system[(row, checks + k)]);
        }
        Some(inverse)
    }
}
