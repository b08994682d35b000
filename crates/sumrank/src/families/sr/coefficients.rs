//! A block's columns, to and from the coefficients of its linearized polynomial.
//!
//! Let h₀ … h_(M−1) be the basis of GF(q^M) that is dual to 1, g, …, g^(M−1) under the trace. A block
//! with the columns y_c has the coefficients aⱼ = Σ y_c·h_c^(qʲ). For a square block, the polynomial
//! Σ aⱼ·x^(qʲ) then takes g^c to y_c.

use std::sync::Arc;

use gf2m::{Extension, Matrix, RowProduct};

use super::columns;
use crate::metric::Shape;
use crate::metric::damage::Multiples;

/// The number of words that are converted together and still stay in the first-level cache.
pub(super) fn cached_words(word_bytes: usize) -> usize {
    const BYTES: usize = 4096;
    (BYTES / word_bytes).max(1)
}

#[derive(Debug)]
pub(super) struct CoefficientMap {
    pub(super) shape: Shape,
    /// Row i takes a block's columns to the coefficient that C(i+1) holds.
    pub(super) matrix: Matrix,
    to_coefficients: RowProduct,
    to_columns: RowProduct,
    /// For each component: the block whose only coefficient is a 1 there.
    pub(super) to_block: Vec<Multiples>,
}

impl CoefficientMap {
    pub(super) fn new(shape: Shape, field: Extension) -> Self {
        let (rows, columns) = (shape.rows(), shape.columns());
        let basis = Vec::from_iter(field.powers(field.generator()).take(rows));
        // Tr(gⁱ·h_c) = Σⱼ σʲ(gⁱ)·σʲ(h_c) = [i = c], so the σʲ(h_c) invert the Moore matrix of the basis.
        let moore =
            Matrix::from_fn(field, (rows, rows), |i, j| field.frobenius(basis[i], j as isize));
        let dual = moore.inverse().expect("the Moore matrix of a basis is regular");
        let matrix = Matrix::from_fn(field, (columns, columns), |i, c| dual[(columns - 1 - i, c)]);
        let inverse = matrix.inverse().expect("the Moore matrix of independent symbols is regular");
        let blocks = inverse.transposed();
        let to_block = |component: usize| Multiples::of(field, blocks.row(component));
        let (to_coefficients, to_columns) = (RowProduct::new(&matrix), RowProduct::new(&inverse));
        Self {
            shape,
            to_block: (0..columns).map(to_block).collect(),
            matrix,
            to_coefficients,
            to_columns,
        }
    }
}

/// A group of words, as a row of coefficients for each component.
pub(super) struct CoefficientRows {
    pub(super) map: Arc<CoefficientMap>,
    /// The bytes of one component's word.
    part_bytes: usize,
    row_bytes: usize,
    coefficients: Vec<u8>,
    columns: Vec<u8>,
}

impl CoefficientRows {
    pub(super) fn new(map: Arc<CoefficientMap>, length: usize) -> Self {
        let part_bytes = length * map.shape.symbol_bytes();
        Self { map, part_bytes, row_bytes: 0, coefficients: Vec::new(), columns: Vec::new() }
    }

    /// Makes room for the coefficients of these words.
    pub(super) fn resize(&mut self, words: &[u8]) {
        let shape = self.map.shape;
        self.row_bytes = columns::row_bytes(shape, words.len() / shape.block_bytes());
        self.coefficients.resize(self.row_bytes * shape.columns(), 0);
        self.columns.resize(self.coefficients.len(), 0);
    }

    pub(super) fn load(&mut self, words: &[u8]) {
        self.resize(words);
        let map = &*self.map;
        columns::split(map.shape, map.matrix.field().backend(), words, &mut self.columns);
        map.to_coefficients.apply_flat(&self.columns, &mut self.coefficients);
    }

    /// The inverse of [`Self::load`].
    pub(super) fn store(&mut self, words: &mut [u8]) {
        let map = &*self.map;
        map.to_columns.apply_flat(&self.coefficients, &mut self.columns);
        columns::join(map.shape, map.matrix.field().backend(), &self.columns, words);
    }

    /// The number of blocks in a word, ℓ.
    pub(super) fn length(&self) -> usize {
        self.part_bytes / self.map.shape.symbol_bytes()
    }

    /// The bytes of a whole word.
    pub(super) fn word_bytes(&self) -> usize {
        self.part_bytes * self.map.shape.columns()
    }

    /// One component's part of the first so many words.
    #[inline]
    pub(super) fn words_mut(&mut self, component: usize, count: usize) -> &mut [u8] {
        &mut self.coefficients[component * self.row_bytes..][..count * self.part_bytes]
    }

    /// One component's part of the word that has this index.
    #[inline]
    pub(super) fn word_mut(&mut self, component: usize, index: usize) -> &mut [u8] {
        &mut self.coefficients[component * self.row_bytes + index * self.part_bytes..]
            [..self.part_bytes]
    }
}
