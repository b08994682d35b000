//! Hints, from Python and back.

use pyo3::prelude::*;
use sumrank::{BlockHint, BlockHints, Symbol};

/// The fields of Python's `Hints`.
#[derive(FromPyObject)]
pub(crate) struct Hints {
    lost: Vec<usize>,
    columns: Vec<(usize, u64)>,
    rows: Vec<(usize, u64)>,
}

impl From<Hints> for BlockHints {
    fn from(Hints { lost, columns, rows }: Hints) -> Self {
        let lost = lost.into_iter().map(|block| (block, BlockHint::Lost));
        let columns = columns.into_iter().map(|(block, u)| (block, BlockHint::Column(Symbol(u))));
        let rows = rows.into_iter().map(|(block, v)| (block, BlockHint::Row(v)));
        lost.chain(columns).chain(rows).collect()
    }
}

/// The hints of the word that has this number, as Python's `from_records` reads them.
pub(crate) fn records(word: u64, hints: &BlockHints) -> impl Iterator<Item = u64> {
    hints.iter().flat_map(move |(block, hint)| {
        let (field, vector) = match hint {
            BlockHint::Column(Symbol(u)) => (1, u),
            BlockHint::Row(v) => (2, v),
            _ => (0, 0),
        };
        [word, field, block as u64, vector]
    })
}
