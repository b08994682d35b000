//! The weight distribution of a code, by listing the words of the code or of its dual.

mod mac_williams;

use f4::BitVec;
use gf2m::Symbol;
use hamming_codes::Deadline;
use num_bigint::BigUint;

use crate::code::Code;
use crate::error::Error;
use crate::metric::Shape;
use crate::study::listing::{Listing, budget_bits};
use crate::study::matrices::entry_place;

/// The greatest N·ℓ at which the dual is used: MacWilliams's transform grows as its fourth power.
const MAX_DUAL_WEIGHT: usize = 512;

impl Code {
    /// The exact number of codewords of each sum-rank weight, from 0 to N·ℓ.
    ///
    /// It lists the 2^k codewords, or for a short code the words of the dual if those are fewer. With
    /// the feature `threads`, it runs on rayon's pool.
    ///
    /// ```
    /// // All the binary 2×2 matrices.
    /// let counts = "-l 1 -d 1".parse::<sumrank::Code>()?.spectrum()?;
    /// assert_eq!(counts, [1_u8, 9, 6].map(Into::into));
    /// # Ok::<(), sumrank::Error>(())
    /// ```
    ///
    /// # Errors
    /// If listing the words would take more than 2³⁶ steps, which is about a minute on one thread.
    pub fn spectrum(&self) -> Result<Vec<BigUint>, Error> {
        self.spectrum_until(&Deadline::never())
    }

    /// The same, which another thread can cancel.
    ///
    /// # Errors
    /// As for [`Code::spectrum`], and [`Error::OutOfTime`] if the deadline passes first.
    pub fn spectrum_until(&self, deadline: &Deadline) -> Result<Vec<BigUint>, Error> {
        let (shape, length, check_bits) =
            (self.shape(), self.length(), self.word_bits() - self.bits());
        let (limit, dual_length) = (budget_bits(shape, length), greatest_dual_length(shape));
        let by_dual = self.is_dual_listed();
        let bits = if by_dual { check_bits } else { self.bits() };
        if bits > limit {
            return Err(Error::TooManyWords { bits, limit, dual_length });
        }
        let classes = |listing: Listing| {
            let counts = listing.count(self.backend(), deadline);
            if counts.is_complete {
                Ok(Vec::from_iter(counts.classes()))
            } else {
                Err(Error::OutOfTime)
            }
        };
        if by_dual {
            let basis = Vec::from_iter(
                self.binary_check_matrix()?.iter().flat_map(|row| dual_word(shape, row)),
            );
            let listing =
                Listing::new(shape, length, &basis, mac_williams::class_of_rank(shape, length));
            return mac_williams::transform(shape, length, &classes(listing)?, deadline);
        }
        let mut counts = vec![BigUint::ZERO; shape.columns() * length + 1];
        for (weight, count) in
            classes(Listing::by_weight(shape, length, &self.basis_words(0..bits)))?
        {
            counts[weight as usize] = count.into();
        }
        Ok(counts)
    }

    pub(crate) fn is_dual_listed(&self) -> bool {
        self.word_bits() < 2 * self.bits() && self.length() <= greatest_dual_length(self.shape())
    }
}

/// Besides the transform's time, the code needs a binary check matrix, and a class must fit 64 bits.
fn greatest_dual_length(shape: Shape) -> usize {
    let most =
        (MAX_DUAL_WEIGHT / shape.columns()).min(Code::MAX_BINARY_COLUMNS / shape.block_bits());
    let fits = |&length: &usize| {
        (length as u128 + 1)
            .checked_pow(shape.columns() as u32)
            .is_some_and(|classes| classes <= 1 << 64)
    };
    (1..=most).rfind(fits).unwrap_or(1)
}

/// The word Y for which Tr Σ X_ij·Y_ij, with the trace from GF(q) to F2, is this check of X. That is the
/// inner product under which MacWilliams's identity holds.
fn dual_word(shape: Shape, check: &BitVec) -> Vec<u8> {
    let entry_bits = shape.q().ilog2() as usize;
    let (field, entries) = (
        shape.field(),
        Shape::square(1).and_then(|one| one.over(shape.q())).expect("q is valid").field(),
    );
    let trace = |x: Symbol| {
        std::iter::successors(Some(x), |&x| Some(entries.mul(x, x)))
            .take(entry_bits)
            .sum::<Symbol>()
    };
    let mut entry_of_check = vec![0; shape.q()];
    for y in 0..shape.q() as u64 {
        let check_bit = |bit: usize| trace(entries.mul(Symbol(1 << bit), Symbol(y))).0 << bit;
        entry_of_check[(0..entry_bits).map(check_bit).sum::<u64>() as usize] = y;
    }
    let mut symbols = Vec::new();
    for block in check.chunks(shape.block_bits()) {
        for column in 0..shape.columns() {
            let entry = |row: usize| {
                let bits = block[entry_place(shape, row, column)..][..entry_bits].iter_ones();
                entry_of_check[bits.map(|bit| 1 << bit).sum::<usize>()] << (row * entry_bits)
            };
            symbols.push(field.combine((0..shape.rows()).map(entry).sum()));
        }
    }
    Symbol::pack(&symbols, shape.symbol_bytes())
}
