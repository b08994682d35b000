//! One row that is a linear combination of others, for factors that are used only once.

use super::RowProduct;
use super::byte_map::{FieldMaps, MAX_SCALAR_BYTES};
use super::pass::{Kernel, MAX_INPUTS, Mode};
use crate::{Extension, Symbol};

impl RowProduct {
    /// Overwrites a row with Σ factor·term. It prepares no matrix, and allocates nothing.
    ///
    /// # Panics
    /// Unless all the rows have one length, which is a whole number of symbols of at most 16 bits.
    #[doc(hidden)]
    pub fn combine<'a>(
        field: &Extension,
        terms: impl Iterator<Item = (Symbol, &'a [u8])>,
        sum: &mut [u8],
    ) {
        let (mut factors, mut rows) = ([Symbol::ZERO; MAX_INPUTS], [&[][..]; MAX_INPUTS]);
        let (mut count, mut mode) = (0, Mode::Overwrite);
        for (factor, row) in terms {
            if count == MAX_INPUTS {
                run(field, &factors, &rows, sum, mode);
                (count, mode) = (0, Mode::Add);
            }
            // Over F2 half the factors are 0 at random, so they are dropped without a branch.
            (factors[count], rows[count]) = (factor, row);
            count += usize::from(factor != Symbol::ZERO);
        }
        run(field, &factors[..count], &rows[..count], sum, mode);
    }

    /// Adds factor·term to a row.
    ///
    /// # Panics
    /// As [`RowProduct::combine`] does.
    #[doc(hidden)]
    pub fn add_multiple(field: &Extension, factor: Symbol, term: &[u8], sum: &mut [u8]) {
        if factor != Symbol::ZERO {
            run(field, &[factor], &[term], sum, Mode::Add);
        }
    }
}

fn run(field: &Extension, factors: &[Symbol], rows: &[&[u8]], sum: &mut [u8], mode: Mode) {
    assert!(rows.iter().all(|row| row.len() == sum.len()), "rows of unequal lengths");
    assert!(sum.len().is_multiple_of(field.symbol_bytes()), "a row ends in half a symbol");
    if field.odd().is_some() {
        return super::odd::combine(
            field,
            factors.iter().copied().zip(rows.iter().copied()),
            sum,
            mode,
        );
    }
    if factors.iter().all(|&factor| factor == Symbol::ONE) {
        return Kernel { field, maps: &[], mode, run_ends: &[] }.run(rows, &mut [sum]);
    }
    let mut buffer = [0; MAX_INPUTS * MAX_SCALAR_BYTES];
    let maps = FieldMaps::of(*field).write(factors, &mut buffer);
    Kernel { field, maps, mode, run_ends: &[] }.run(rows, &mut [sum]);
}
