//! Dense matrices over a field of up to 64 bits.

use std::ops::{Index, IndexMut, Mul};

use crate::{Extension, Symbol};

/// A matrix over an [`Extension`], indexed by `(row, column)`.
///
/// Like a slice, it panics at an index past its end. A product panics where the sizes or the fields
/// do not match.
///
/// ```
/// use gf2m::{Extension, Matrix, Symbol};
///
/// let field = Extension::new(2, 8)?;
/// let vandermonde = Matrix::from_fn(field, (2, 3), |i, j| field.pow(Symbol(j as u64), i as u64));
/// let kernel = vandermonde.kernel();
/// assert_eq!((vandermonde.rank(), kernel.rows()), (2, 1));
/// assert_eq!(field.dot(kernel.row(0), vandermonde.row(1)), Symbol::ZERO);
/// # Ok::<(), gf2m::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Matrix {
    field: Extension,
    rows: usize,
    columns: usize,
    entries: Vec<Symbol>,
}

impl Matrix {
    /// The matrix of so many rows and columns whose entry in row i and column j is `entry(i, j)`.
    /// It asks for them row by row.
    pub fn from_fn(
        field: Extension,
        (rows, columns): (usize, usize),
        mut entry: impl FnMut(usize, usize) -> Symbol,
    ) -> Self {
        let entries = (0..rows * columns).map(|at| entry(at / columns, at % columns)).collect();
        Self { field, rows, columns, entries }
    }

    /// The matrix with these rows, which have so many columns.
    ///
    /// # Panics
    /// If a row has another length.
    pub fn from_rows(
        field: Extension,
        columns: usize,
        rows: impl IntoIterator<Item = impl AsRef<[Symbol]>>,
    ) -> Self {
        let mut matrix = Self { field, rows: 0, columns, entries: Vec::new() };
        for row in rows {
            assert_eq!(row.as_ref().len(), columns, "a row of another length");
            matrix.entries.extend_from_slice(row.as_ref());
            matrix.rows += 1;
        }
        matrix
    }

    /// The field of the entries.
    pub fn field(&self) -> Extension {
        self.field
    }

    /// The number of rows.
    #[inline]
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    #[inline]
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// One row.
    #[inline]
    pub fn row(&self, index: usize) -> &[Symbol] {
        &self.entries[index * self.columns..][..self.columns]
    }

    /// The transpose.
    #[must_use]
    pub fn transposed(&self) -> Self {
        Self::from_fn(self.field, (self.columns, self.rows), |row, column| self[(column, row)])
    }

    /// The matrix of these columns, in this order.
    #[must_use]
    pub fn select_columns(&self, columns: &[usize]) -> Self {
        Self::from_fn(self.field, (self.rows, columns.len()), |row, at| self[(row, columns[at])])
    }

    /// Brings it to reduced row echelon form, drops the zero rows, and returns each row's pivot column.
    pub fn reduce(&mut self) -> Vec<usize> {
        let (field, width, mut pivots) = (self.field, self.columns, Vec::new());
        let mut pivot_row = Vec::new();
        for column in 0..width {
            let rank = pivots.len();
            let inverse = |row: usize| Some((row, field.inverse(self[(row, column)])?));
            let Some((found, inverse)) = (rank..self.rows).find_map(inverse) else { continue };
            pivot_row.clear();
            pivot_row.resize(width - column, Symbol::ZERO);
            field.add_scaled(&mut pivot_row, inverse, &self.row(found)[column..]);
            self.entries.copy_within(rank * width..(rank + 1) * width, found * width);
            for (index, row) in self.entries.chunks_exact_mut(width).enumerate() {
                let factor = row[column];
                if index == rank {
                    row[column..].copy_from_slice(&pivot_row);
                } else if factor != Symbol::ZERO {
                    field.add_scaled(&mut row[column..], field.neg(factor), &pivot_row);
                }
            }
            pivots.push(column);
        }
        self.rows = pivots.len();
        self.entries.truncate(self.rows * width);
        pivots
    }

    /// The rank.
    pub fn rank(&self) -> usize {
        self.clone().reduce().len()
    }

    /// A matrix whose rows are a basis of the vectors x with A·xᵀ = 0.
    #[must_use]
    pub fn kernel(&self) -> Self {
        let mut reduced = self.clone();
        let pivots = reduced.reduce();
        let solution = |free: usize| {
            let mut solution = vec![Symbol::ZERO; self.columns];
            solution[free] = Symbol::ONE;
            for (row, &pivot) in pivots.iter().enumerate() {
                solution[pivot] = self.field.neg(reduced[(row, free)]);
            }
            solution
        };
        let free = (0..self.columns).filter(|column| pivots.binary_search(column).is_err());
        Self::from_rows(self.field, self.columns, free.map(solution))
    }

    /// The inverse, if the matrix is square and has one.
    pub fn inverse(&self) -> Option<Self> {
        let size = Some(self.rows).filter(|&rows| rows == self.columns)?;
        let mut augmented = Self::from_fn(self.field, (size, 2 * size), |row, column| {
            if column < size { self[(row, column)] } else { Symbol((column == size + row).into()) }
        });
        let is_regular = augmented.reduce().into_iter().eq(0..size);
        is_regular.then(|| augmented.select_columns(&Vec::from_iter(size..2 * size)))
    }
}

impl Index<(usize, usize)> for Matrix {
    type Output = Symbol;

    #[inline]
    fn index(&self, (row, column): (usize, usize)) -> &Symbol {
        &self.row(row)[column]
    }
}

impl IndexMut<(usize, usize)> for Matrix {
    #[inline]
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut Symbol {
        &mut self.entries[row * self.columns..][..self.columns][column]
    }
}

impl Mul for &Matrix {
    type Output = Matrix;

    fn mul(self, other: &Matrix) -> Matrix {
        assert_eq!((self.field, self.columns), (other.field, other.rows), "unmatched matrices");
        let row = |row: usize| {
            let mut sum = vec![Symbol::ZERO; other.columns];
            for (index, &factor) in self.row(row).iter().enumerate() {
                self.field.add_scaled(&mut sum, factor, other.row(index));
            }
            sum
        };
        Matrix::from_rows(self.field, other.columns, (0..self.rows).map(row))
    }
}
