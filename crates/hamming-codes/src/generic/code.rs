//! A code as its generator matrix and its check matrix.

use std::ops::Range;
use std::sync::OnceLock;

use gf2m::{Extension, Matrix, Symbol};

use super::space::Space;

/// A code that is linear over its *scalars*, which are GF(q^M) or GF(q).
///
/// Over GF(q^M) a word is the *vector* of its symbols, without their padding. Over GF(q) it is that of
/// its entries, block by block and row by row. So a block is a matrix of scalars, one row high or M_b.
#[derive(Debug)]
pub struct LinearCode {
    space: Space,
    scalars: Extension,
    /// The first position of each block in a vector, and then the length.
    starts: Vec<usize>,
    dimension: usize,
    /// Both have full rank, and either is made from the other when it is needed.
    generator: OnceLock<Matrix>,
    checks: OnceLock<Matrix>,
    /// Their transposes, with a row for each position.
    pub(super) generator_columns: OnceLock<Matrix>,
    pub(super) check_columns: OnceLock<Matrix>,
}

impl LinearCode {
    /// The span of the rows. They are vectors of the space over the matrix's field.
    pub fn from_generator(space: Space, mut rows: Matrix) -> Self {
        rows.reduce();
        Self { dimension: rows.rows(), generator: rows.clone().into(), ..Self::blank(space, &rows) }
    }

    /// The vectors that are orthogonal to the rows.
    pub fn from_checks(space: Space, mut rows: Matrix) -> Self {
        rows.reduce();
        Self::from_independent_checks(space, rows)
    }

    /// The same, where the rows are known to be independent.
    pub fn from_independent_checks(space: Space, rows: Matrix) -> Self {
        let code = Self::blank(space, &rows);
        Self { dimension: rows.columns() - rows.rows(), checks: rows.into(), ..code }
    }

    fn blank(space: Space, rows: &Matrix) -> Self {
        let code = Self::zero(space, rows.field());
        assert_eq!(code.length(), rows.columns(), "the rows are not vectors of the space");
        code
    }

    /// A code without matrices, which serves only to convert between words and vectors.
    pub fn zero(space: Space, scalars: Extension) -> Self {
        let (generator, checks, generator_columns, check_columns) = Default::default();
        let mut code = Self {
            space,
            scalars,
            starts: vec![0],
            dimension: 0,
            generator,
            checks,
            generator_columns,
            check_columns,
        };
        for block in 0..code.space.sizes.len() {
            code.starts.push(code.starts[block] + code.height(block) * code.width(block));
        }
        code
    }

    /// The vectors of words, over GF(q^M) if that is `scalars` and otherwise over GF(q).
    pub fn vectors(
        space: &Space,
        scalars: Extension,
        words: impl IntoIterator<Item = impl AsRef<[Symbol]>>,
    ) -> Matrix {
        let code = Self::zero(space.clone(), scalars);
        let vector = |word: &[Symbol]| {
            let mut vector = vec![Symbol::ZERO; code.length()];
            code.write_vector(word, &mut vector);
            vector
        };
        Matrix::from_rows(
            scalars,
            code.length(),
            words.into_iter().map(|word| vector(word.as_ref())),
        )
    }

    /// The same code with GF(q) as its scalars. Its rows are gⁱ times each row, with i fastest.
    pub fn over_entries(&self) -> Self {
        let field = self.space.field;
        let basis = Vec::from_iter(field.powers(field.generator()).take(self.scalars.degree()));
        let multiples = self.words_of(self.generator()).flat_map(|word| {
            basis.iter().map(move |&unit| Vec::from_iter(word.iter().map(|&x| field.mul(unit, x))))
        });
        let entries = Extension::new(field.q(), 1).expect("it is a subfield");
        Self::from_generator(self.space.clone(), Self::vectors(&self.space, entries, multiples))
    }

    /// The blocks of its words.
    pub fn space(&self) -> &Space {
        &self.space
    }

    /// The field that it is linear over.
    pub fn scalars(&self) -> Extension {
        self.scalars
    }

    /// The dimension over the scalars.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The number of scalars in a vector.
    pub fn length(&self) -> usize {
        self.starts[self.starts.len() - 1]
    }

    /// The number of independent checks.
    pub fn redundancy(&self) -> usize {
        self.length() - self.dimension
    }

    /// A generator matrix of full rank. It is the reduced one, if the code was made from its rows.
    pub fn generator(&self) -> &Matrix {
        self.generator.get_or_init(|| self.checks().kernel())
    }

    /// A check matrix of full rank.
    pub fn checks(&self) -> &Matrix {
        self.checks.get_or_init(|| self.generator().kernel())
    }

    /// The rows of scalars in a block.
    #[inline]
    pub fn height(&self, block: usize) -> usize {
        if self.scalars.degree() == self.space.field.degree() {
            1
        } else {
            self.space.sizes[block].rows
        }
    }

    #[inline]
    pub(super) fn width(&self, block: usize) -> usize {
        self.space.sizes[block].columns
    }

    #[inline]
    pub(super) fn positions(&self, block: usize) -> Range<usize> {
        self.starts[block]..self.starts[block + 1]
    }

    /// The number of scalars, for counting steps.
    pub(super) fn scalar_count(&self) -> f64 {
        self.scalars.order() as f64 + 1.0
    }

    /// Writes the vector of a word.
    pub fn write_vector(&self, word: &[Symbol], vector: &mut [Symbol]) {
        for (block, columns) in word.chunks(self.space.columns).enumerate() {
            self.write_block(block, columns, &mut vector[self.positions(block)]);
        }
    }

    /// Writes the scalars of a block that has these columns.
    pub(super) fn write_block(&self, block: usize, columns: &[Symbol], scalars: &mut [Symbol]) {
        let (field, width) = (&self.space.field, self.width(block));
        if self.scalars.degree() == field.degree() {
            return scalars.copy_from_slice(&columns[..width]);
        }
        for (column, &symbol) in columns[..width].iter().enumerate() {
            let (entries, coordinates) =
                (scalars[column..].iter_mut().step_by(width), field.coordinates(symbol));
            entries
                .enumerate()
                .for_each(|(row, entry)| *entry = Symbol(field.entry(coordinates, row)));
        }
    }

    /// Writes the word of a vector. Its padding is left as it is.
    pub fn write_word(&self, vector: &[Symbol], word: &mut [Symbol]) {
        let field = &self.space.field;
        for (block, columns) in word.chunks_mut(self.space.columns).enumerate() {
            let (scalars, width) = (&vector[self.positions(block)], self.width(block));
            if self.scalars.degree() == field.degree() {
                columns[..width].copy_from_slice(scalars);
                continue;
            }
            for (column, symbol) in columns[..width].iter_mut().enumerate() {
                let entries = scalars[column..].iter().step_by(width);
                *symbol = field.combine(entries.rfold(0, |sum, entry| sum * field.q() + entry.0));
            }
        }
    }

    /// The word of a vector.
    pub fn word(&self, vector: &[Symbol]) -> Vec<Symbol> {
        let mut word = vec![Symbol::ZERO; self.space.symbols()];
        self.write_word(vector, &mut word);
        word
    }

    /// The word of each row of a matrix.
    pub fn words_of<'a>(&'a self, rows: &'a Matrix) -> impl Iterator<Item = Vec<Symbol>> {
        (0..rows.rows()).map(|row| self.word(rows.row(row)))
    }
}

/// Adds Σ factor·(row of the matrix) to a vector, over the rows from `first` on.
#[inline]
pub(super) fn add_rows(sum: &mut [Symbol], factors: &[Symbol], matrix: &Matrix, first: usize) {
    let field = matrix.field();
    for (row, &factor) in (first..).zip(factors).filter(|&(_, &factor)| factor != Symbol::ZERO) {
        field.add_scaled(sum, factor, matrix.row(row));
    }
}
