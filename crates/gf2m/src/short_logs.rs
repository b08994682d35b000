//! Logarithms in a field of up to 16 bits, in tables that are small and need no bounds checks.

use std::hint::select_unpredictable;
use std::sync::OnceLock;

use crate::{Field, Symbol};

/// It has a place for every `u16`. The pages that a small field leaves zero are never touched.
type Table = [u16; 1 << u16::BITS];

#[derive(Clone, Copy)]
pub(crate) struct ShortLogs {
    /// The logarithms, with 0 in the place of that of 0, and one period of the powers of g.
    tables: &'static [Table; 2],
    bits: u32,
    order: u32,
}

impl ShortLogs {
    pub(crate) const MAX_BITS: u32 = u16::BITS;

    pub(crate) fn of(field: &Field) -> Self {
        static TABLES: [OnceLock<Vec<u16>>; ShortLogs::MAX_BITS as usize] =
            [const { OnceLock::new() }; _];
        let entries = TABLES[field.degree() as usize - 1].get_or_init(|| {
            let mut entries = vec![0; 2 << u16::BITS];
            let (logs, powers) = entries.split_at_mut(1 << u16::BITS);
            for (log, power) in (0..).zip(&mut powers[..field.order()]) {
                *power = field.logs().exp(log).bits() as u16;
                logs[usize::from(*power)] = log as u16;
            }
            entries
        });
        let tables = entries.as_chunks().0.first_chunk().expect("there are two tables");
        Self { tables, bits: field.degree(), order: field.order() as u32 }
    }

    #[inline(always)]
    fn log(&self, x: Symbol) -> u32 {
        self.tables[0][usize::from(x.0 as u16)].into()
    }

    /// g to a power below twice the order, if neither factor is 0.
    #[inline(always)]
    fn exp(&self, log: u32, [a, b]: [Symbol; 2]) -> Symbol {
        let power = self.tables[1][usize::from(log.min(log.wrapping_sub(self.order)) as u16)];
        Symbol(select_unpredictable(a.min(b) == Symbol::ZERO, 0, power.into()))
    }

    #[inline(always)]
    pub(crate) fn mul(&self, a: Symbol, b: Symbol) -> Symbol {
        self.exp(self.log(a) + self.log(b), [a, b])
    }

    /// The divisor is not 0.
    #[inline(always)]
    pub(crate) fn div(&self, dividend: Symbol, divisor: Symbol) -> Symbol {
        self.exp(self.log(dividend) + self.order - self.log(divisor), [dividend; 2])
    }

    /// The logarithm of x^(2ᵏ), for k below the bits. Modulo 2ˢ − 1, doubling a number rotates it.
    #[inline(always)]
    fn log_of_squared(&self, x: Symbol, k: u32) -> u32 {
        let shifted = self.log(x) << k;
        shifted & self.order | shifted >> self.bits
    }

    /// a·b^(2ᵏ), for k below the degree.
    #[inline(always)]
    pub(crate) fn mul_squared(&self, a: Symbol, b: Symbol, k: u32) -> Symbol {
        self.exp(self.log(a) + self.log_of_squared(b, k), [a, b])
    }

    /// Whether a·b^(2ᵏ) = b·a^(2ᵏ).
    #[inline(always)]
    pub(crate) fn commute_squared(&self, a: Symbol, b: Symbol, k: u32) -> bool {
        let difference = (self.log(a) + self.log_of_squared(b, k))
            .abs_diff(self.log(b) + self.log_of_squared(a, k));
        (difference == 0) | (difference == self.order) | (a.min(b) == Symbol::ZERO)
    }
}
