//! Products by shifts and additions, which both sides of a race are checked against.

/// A binary field of 8 or 16 bits, on its Conway polynomial.
#[derive(Clone, Copy)]
pub(crate) struct PlainField {
    modulus: u32,
}

impl PlainField {
    pub(crate) fn with_symbol_bytes(bytes: usize) -> Self {
        Self { modulus: if bytes == 1 { 0x11d } else { 0x1002d } }
    }

    fn bits(self) -> u32 {
        self.modulus.ilog2()
    }

    fn mul(self, a: u32, b: u32) -> u32 {
        let doubled = |x: u32| (x << 1).min(x << 1 ^ self.modulus);
        (0..self.bits()).rev().fold(0, |sum, bit| doubled(sum) ^ (a * (b >> bit & 1)))
    }

    pub(crate) fn inverse(self, a: u32) -> u32 {
        (1..1 << self.bits()).find(|&b| self.mul(a, b) == 1).expect("only 0 has no inverse")
    }

    /// Adds `factor` times each symbol of the terms to its sum.
    pub(crate) fn add_scaled(self, sums: &mut [u8], factor: u32, terms: &[u8]) {
        let width = self.bits() as usize / 8;
        for (sum, term) in sums.chunks_exact_mut(width).zip(terms.chunks_exact(width)) {
            let product = self.mul(factor, symbol(term)).to_le_bytes();
            sum.iter_mut().zip(product).for_each(|(byte, addend)| *byte ^= addend);
        }
    }
}

/// The symbol that has these bytes, the low one first.
pub(crate) fn symbol(bytes: &[u8]) -> u32 {
    bytes.iter().rev().fold(0, |symbol, &byte| symbol << 8 | u32::from(byte))
}
