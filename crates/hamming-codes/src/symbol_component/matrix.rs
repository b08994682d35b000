//! A code that is known only by a matrix: the generic searches find its distance and decode it.

use std::sync::Arc;

use gf2m::{Matrix, Symbol};

use crate::CodeError;
use crate::algebra::echelon::MAX_COLUMNS;
use crate::algebra::fit::Fit;
use crate::algebra::symbol_parity::Parity;
use crate::decoders::symbols::generic::Generic;
use crate::distance::Interval;
use crate::generic::{LightestWord, LinearCode, Space};

/// The inner code of the rows' span, or of its dual.
pub(super) fn inner_code(rows: Matrix, is_dual: bool, fit: Fit) -> Parity {
    if !is_dual && !fit.is_shortened() {
        return Parity::from_generator(rows);
    }
    // Shortening a code punctures its checks.
    let checks = if is_dual { rows } else { rows.kernel() };
    Parity::from_checks(&checks.select_columns(&Vec::from_iter(fit.kept())))
}

/// The searches keep both of its matrices, which together are square.
fn linear_code(parity: &Parity) -> Result<LinearCode, CodeError> {
    let length = parity.length();
    CodeError::check_limit("the length of a code that is searched", length, MAX_COLUMNS)?;
    let checks = parity.check_matrix(length, length);
    Ok(LinearCode::from_independent_checks(Space::hamming(checks.field(), length), checks))
}

/// What a short search proves of a code that is not zero. A code too long for it has only the rows of
/// its reduced generator matrix weighed.
pub(super) fn short_search(parity: &Parity) -> Interval {
    let matrix = parity.matrix();
    let weight = |column: usize| {
        1 + (0..matrix.rows()).filter(|&row| matrix[(row, column)] != Symbol::ZERO).count()
    };
    let lightest_row = (0..matrix.columns()).map(weight).min().unwrap_or(usize::MAX);
    let found =
        linear_code(parity).map_or(1..=usize::MAX, |code| LightestWord::short(&code).interval());
    Interval { lower: *found.start(), upper: lightest_row.min(*found.end()) }
}

pub(super) fn decoder(parity: &Parity, distance: usize) -> Result<Generic, CodeError> {
    Generic::new(Arc::new(linear_code(parity)?), distance)
}
