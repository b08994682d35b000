//! The work that one bound may take. It is counted, not timed, so every machine gives the same answer.

/// Counts products of machine words.
#[derive(Clone, Copy, Debug)]
pub(super) struct Budget(u64);

impl Budget {
    /// About a second.
    pub(super) const FULL: Self = Self(1 << 30);
    pub(super) const QUICK: Self = Self(1 << 26);

    /// Pays for so many products of numbers of these lengths in bits, or gives `None` if it cannot.
    pub(super) fn spend(&mut self, products: usize, one: u64, other: u64) -> Option<()> {
        /// Each product also allocates.
        const OVERHEAD: u64 = 48;
        let limbs = |bits: u64| bits.div_ceil(64) + 2;
        let each = limbs(one).checked_mul(limbs(other))? + OVERHEAD;
        self.0 = self.0.checked_sub(each.checked_mul(products as u64)?)?;
        Some(())
    }
}
