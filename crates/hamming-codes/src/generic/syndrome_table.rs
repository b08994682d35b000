//! Decoding by looking the syndrome up, for codes with few checks.

use f4::bulk::Limb;
use f4::{F4, Vector};

use crate::echelon::{Rows, binary_dot};

/// For each syndrome of an error within the radius, one of that error's symbols.
#[derive(Debug)]
pub(super) struct SyndromeTable {
    checks: Rows,
    /// Every error of weight 1: its position, its value and its syndrome.
    symbols: Vec<(usize, F4, usize)>,
    /// An index into `symbols`. Without that symbol, the error is a lighter one of the table.
    entries: Vec<Option<u16>>,
}

impl SyndromeTable {
    /// The table takes 4 bytes for each syndrome, so 1 MB at most.
    pub(super) const MAX_CHECKS: usize = 18;

    pub(super) fn new(basis: &Rows, radius: usize) -> Self {
        let checks = basis.clone().dual();
        let symbol = |position: usize, value: F4| {
            let mut error = Vector::zeros(checks.length());
            error.set(position, value);
            (position, value, syndrome(&checks, error.limbs()))
        };
        let symbols: Vec<_> = (0..checks.length())
            .flat_map(|at| F4::NONZERO.map(|value| symbol(at, value)))
            .collect();
        let mut entries = vec![None; 1 << checks.count()];
        let mut lighter = vec![0];
        for _ in 0..radius {
            let mut reached = Vec::new();
            for base in lighter {
                for (index, &(_, _, step)) in (0..).zip(&symbols) {
                    if base != step && entries[base ^ step].is_none() {
                        entries[base ^ step] = Some(index);
                        reached.push(base ^ step);
                    }
                }
            }
            lighter = reached;
        }
        Self { checks, symbols, entries }
    }

    #[inline(always)]
    pub(super) fn correct(&self, word: &mut Vector) -> bool {
        let mut syndrome = syndrome(&self.checks, word.limbs());
        while let Some(index) = self.entries[syndrome] {
            let (position, value, step) = self.symbols[usize::from(index)];
            word.limbs_mut()[position / Limb::SYMBOLS] ^= Limb::unit(position, value);
            syndrome ^= step;
        }
        syndrome == 0
    }
}

#[inline(always)]
fn syndrome(checks: &Rows, word: &[Limb]) -> usize {
    checks.iter().fold(0, |syndrome, check| syndrome << 1 | usize::from(binary_dot(check, word)))
}
