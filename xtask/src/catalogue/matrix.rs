//! Generator matrices over F4 of at most 64 columns.

use std::fmt;

use f4::F4;
use f4::bulk::Limb;

/// Independent rows in reduced echelon form.
pub(super) struct Matrix {
    length: usize,
    rows: Vec<Limb>,
}

fn pivot(row: Limb) -> usize {
    row.support().trailing_zeros() as usize
}

impl Matrix {
    /// Lengthening visits every syndrome, so it takes only this many checks.
    const MAX_CHECKS: usize = 9;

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

    /// A code with one more symbol of message at the same distance, if the check matrix can take a
    /// column that is no combination of `distance` − 2 others (Varshamov's argument).
    pub(super) fn lengthened(&self, distance: usize) -> Option<Self> {
        let checks = self.dual().rows;
        if checks.len() > Self::MAX_CHECKS || self.length == Limb::SYMBOLS {
            return None;
        }
        // For each syndrome, two bits a check, the fewest columns that add up to it.
        let mut fewest = vec![u8::MAX; 1 << (2 * checks.len())];
        fewest[0] = 0;
        for (at, factor) in (0..self.length).flat_map(|at| F4::NONZERO.map(|factor| (at, factor))) {
            let digits =
                checks.iter().rev().map(|check| usize::from((check.get(at) * factor).digit()));
            let column = digits.fold(0, |column, digit| column << 2 | digit);
            for syndrome in 0..fewest.len() {
                fewest[syndrome] =
                    fewest[syndrome].min(fewest[syndrome ^ column].saturating_add(1));
            }
        }
        let column = fewest.iter().position(|&count| usize::from(count) + 1 >= distance)?;
        let symbols =
            (0..).map(|index| Limb::unit(self.length, F4::ALL[column >> (2 * index) & 3]));
        let longer =
            checks.into_iter().zip(symbols).map(|(check, symbol)| check ^ symbol).collect();
        Some(Self::new(self.length + 1, longer).dual())
    }
}

/// The rows as digits, joined by `+`.
impl fmt::Display for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits =
            |row: &Limb| (0..self.length).map(|at| row.get(at).to_string()).collect::<String>();
        f.write_str(&self.rows.iter().map(digits).collect::<Vec<_>>().join("+"))
    }
}
