//! Gaussian elimination one vector at a time, on a stack that a search can unwind.

use gf2m::{Extension, Symbol};

/// Each row is −1 at its pivot, 0 before that, and 0 at the pivots of the earlier rows. It allocates
/// only to grow.
#[derive(Clone, Debug)]
pub(super) struct Elimination {
    field: Extension,
    width: usize,
    /// Only so many of the first places may be pivots. The others are carried along.
    pivot_width: usize,
    rows: Vec<Symbol>,
    pivots: Vec<usize>,
}

impl Elimination {
    pub(super) fn new(field: Extension, pivot_width: usize, carried: usize) -> Self {
        Self {
            field,
            width: pivot_width + carried,
            pivot_width,
            rows: Vec::new(),
            pivots: Vec::new(),
        }
    }

    #[inline]
    pub(super) fn rank(&self) -> usize {
        self.pivots.len()
    }

    pub(super) fn row(&self, index: usize) -> &[Symbol] {
        &self.rows[index * self.width..][..self.width]
    }

    /// Forgets all but the first so many rows.
    #[inline]
    pub(super) fn truncate(&mut self, rank: usize) {
        self.pivots.truncate(rank);
        self.rows.truncate(rank * self.width);
    }

    /// Clears the pivots of the rows from `first` on, and says whether that leaves no place for a pivot.
    #[inline]
    pub(super) fn reduce(&self, first: usize, vector: &mut [Symbol]) -> bool {
        for (index, &pivot) in self.pivots.iter().enumerate().skip(first) {
            let factor = vector[pivot];
            if factor != Symbol::ZERO {
                self.field.add_scaled(&mut vector[pivot..], factor, &self.row(index)[pivot..]);
            }
        }
        vector[..self.pivot_width].iter().all(|&entry| entry == Symbol::ZERO)
    }

    /// Reduces a vector, and keeps it if it is independent of the rows.
    #[inline]
    pub(super) fn insert(&mut self, vector: &mut [Symbol]) -> bool {
        if self.reduce(0, vector) {
            return false;
        }
        let pivot = vector.iter().take_while(|&&entry| entry == Symbol::ZERO).count();
        let scale =
            self.field.div(self.field.neg(Symbol::ONE), vector[pivot]).expect("it is not 0");
        let start = self.rows.len();
        self.rows.resize(start + self.width, Symbol::ZERO);
        self.field.add_scaled(&mut self.rows[start + pivot..], scale, &vector[pivot..]);
        self.pivots.push(pivot);
        true
    }

    /// Writes a nonzero vector that is orthogonal to every row. The rank is below the width.
    pub(super) fn orthogonal(&self, vector: &mut [Symbol]) {
        vector.fill(Symbol::ZERO);
        let free = (0..self.width).find(|place| !self.pivots.contains(place));
        vector[free.expect("the rank is below the width")] = Symbol::ONE;
        for (index, &pivot) in self.pivots.iter().enumerate().rev() {
            vector[pivot] = self.field.dot(&self.row(index)[pivot..], &vector[pivot..]);
        }
    }
}
