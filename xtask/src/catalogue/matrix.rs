//! Generator matrices over F4 of at most 64 columns.

use std::fmt;

use f4::F4;
use f4::bulk::Limb;

use super::syndromes::Syndromes;

/// Independent rows in reduced echelon form.
pub(super) struct Matrix {
    length: usize,
    rows: Vec<Limb>,
}

fn pivot(row: Limb) -> usize {
    row.support().trailing_zeros() as usize
}

impl Matrix {
    pub(super) fn from_columns(height: usize, columns: &[Limb]) -> Self {
        Self::new(columns.len(), transposed(height, columns))
    }

    pub(super) fn new(length: usize, spanning: Vec<Limb>) -> Self {
        let mut rows: Vec<Limb> = Vec::new();
        for row in spanning {
            let rest = rows.iter().fold(row, |rest, &old| rest ^ old.scaled(row.get(pivot(old))));
            if let Some(inverse) = rest.get(pivot(rest)).inverse() {
                let new = rest.scaled(inverse);
                rows.iter_mut().for_each(|old| *old ^= new.scaled(old.get(pivot(new))));
                rows.push(new);
            }
        }
        rows.sort_by_key(|&row| pivot(row));
        Self { length, rows }
    }

    pub(super) fn length(&self) -> usize {
        self.length
    }

    pub(super) fn rows(&self) -> &[Limb] {
        &self.rows
    }

    pub(super) fn dual(&self) -> Self {
        let pivots = self.rows.iter().fold(0_u64, |mask, &row| mask | 1 << pivot(row));
        let orthogonal = |free: usize| {
            let terms = self.rows.iter().map(|&row| Limb::unit(pivot(row), row.get(free)));
            terms.fold(Limb::unit(free, F4::ONE), |sum, term| sum ^ term)
        };
        Self::new(
            self.length,
            (0..self.length).filter(|at| pivots >> at & 1 == 0).map(orthogonal).collect(),
        )
    }

    /// A code with one more symbol of message at the same distance, if one column more will do.
    pub(super) fn lengthened(&self, distance: usize) -> Option<Self> {
        let checks = self.dual().rows;
        if checks.len() > Syndromes::MAX_CHECKS {
            return None;
        }
        let mut syndromes = Syndromes::new(checks.len(), distance);
        transposed(self.length, &checks).into_iter().for_each(|column| syndromes.add(column));
        let &column = syndromes.free_columns().first()?;
        syndromes.try_add(&[column]).then(|| syndromes.code())
    }
}

fn transposed(width: usize, rows: &[Limb]) -> Vec<Limb> {
    let column = |at: usize| {
        let symbols = rows.iter().enumerate().map(|(index, row)| Limb::unit(index, row.get(at)));
        symbols.fold(Limb::ZERO, |column, symbol| column ^ symbol)
    };
    (0..width).map(column).collect()
}

/// The rows as digits, joined by `+`.
impl fmt::Display for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits =
            |row: &Limb| (0..self.length).map(|at| row.get(at).to_string()).collect::<String>();
        f.write_str(&self.rows.iter().map(digits).collect::<Vec<_>>().join("+"))
    }
}
