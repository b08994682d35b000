//! Rows over an odd field, symbol by symbol.

use super::pass::Mode;
use crate::{Extension, Symbol};

/// Writes Σ factor·term over the row, or adds it.
pub(super) fn combine<'a>(
    field: &Extension,
    terms: impl Iterator<Item = (Symbol, &'a [u8])>,
    sum: &mut [u8],
    mode: Mode,
) {
    let tables =
        field.odd().and_then(|odd| odd.tables.as_ref()).expect("its symbols have 16 bits at most");
    if matches!(mode, Mode::Overwrite) {
        sum.fill(0);
    }
    for (factor, term) in terms {
        let add = |sum: u16, term: u16| {
            tables.add(Symbol(sum.into()), tables.mul(factor, Symbol(term.into()))).0
        };
        if field.symbol_bytes() == 1 {
            tables.add_scaled_bytes(sum, factor, term);
        } else {
            for (sum, &term) in sum.as_chunks_mut().0.iter_mut().zip(term.as_chunks().0) {
                *sum =
                    (add(u16::from_le_bytes(*sum), u16::from_le_bytes(term)) as u16).to_le_bytes();
            }
        }
    }
}
