//! The parity checks that the key equation starts from.

use gf2m::skew::{Point, SkewRing};
use gf2m::{Matrix, Symbol};

/// The words y with Σ y_(b,c)·D_bʲ(h_(b,c)) = 0 for each j below `count`, where D_b(w) = a_b·θ(w).
///
/// The classes a_b are pairwise not conjugate, and each block's h are independent over the ring's
/// base field. The code that these checks define then has sum-rank distance `count` + 1.
#[derive(Debug)]
pub(crate) struct SkewChecks {
    pub(super) ring: SkewRing,
    /// a_b, for each block.
    pub(super) classes: Vec<Symbol>,
    /// h_(b,c), for each symbol of a word. It is 0 at the padding of a narrow block.
    pub(super) first_row: Vec<Symbol>,
    pub(super) count: usize,
}

impl SkewChecks {
    /// The number of columns in a block, N.
    pub(super) fn columns(&self) -> usize {
        self.first_row.len() / self.classes.len()
    }

    /// A block's h, without padding.
    pub(super) fn block(&self, block: usize) -> &[Symbol] {
        let padded = &self.first_row[block * self.columns()..][..self.columns()];
        &padded[..padded.partition_point(|&h| h != Symbol::ZERO)]
    }

    /// The parity-check matrix.
    pub(super) fn matrix(&self) -> Matrix {
        let points = self.first_row.iter().enumerate();
        moore_matrix(
            &self.ring,
            points.map(|(at, &h)| Point::new(self.classes[at / self.columns()], h)),
            self.count,
        )
    }
}

/// The matrix whose row j is what xʲ makes of each point.
pub(super) fn moore_matrix(
    ring: &SkewRing,
    points: impl Iterator<Item = Point>,
    rows: usize,
) -> Matrix {
    let mut points = Vec::from_iter(points);
    Matrix::from_fn(*ring.field(), (rows, points.len()), |_, column| {
        let next = ring.operate(points[column]);
        std::mem::replace(&mut points[column].value, next)
    })
}
