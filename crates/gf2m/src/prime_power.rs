//! The size of a finite field.

/// A field's size pⁿ, for a prime p below 256.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PrimePower {
    /// The characteristic, p.
    pub p: u32,
    /// The degree over GF(p), n.
    pub degree: u32,
}

impl PrimePower {
    /// The number as a power of a prime below 256, if it is one.
    #[inline]
    pub fn of(size: u64) -> Option<Self> {
        if size.is_power_of_two() {
            return (size > 1).then(|| Self { p: 2, degree: size.trailing_zeros() });
        }
        let p = (2..256).find(|&p| size > 0 && size.is_multiple_of(p))?;
        let degree = size.ilog(p);
        (p.pow(degree) == size).then_some(Self { p: p as u32, degree })
    }

    /// The size of its extension of this degree, if that is from 1 up and gives at most 2⁶⁴ elements.
    #[inline]
    pub fn extended(self, degree: usize) -> Option<Self> {
        let degree = self.degree.checked_mul(degree.try_into().ok()?)?;
        let fits = if self.p == 2 {
            degree <= 64
        } else {
            u64::from(self.p).checked_pow(degree).is_some()
        };
        (fits && degree > 0).then_some(Self { degree, ..self })
    }

    /// pⁿ − 1, the greatest element. The size is at most 2⁶⁴.
    #[inline]
    pub fn order(self) -> u64 {
        if self.p == 2 {
            u64::MAX >> (64 - self.degree)
        } else {
            u64::from(self.p).pow(self.degree) - 1
        }
    }
}
