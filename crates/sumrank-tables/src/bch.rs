//! The parameters of BCH codes over any field, from their cosets alone.

use hamming_codes::internal::Cosets;
use sumrank::f4::Field;

/// How a BCH code takes its zeros from the roots of unity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    Cyclic,
    /// The exponents are 1 modulo 3, modulo three times the length.
    Constacyclic,
    /// One position longer than cyclic, with offset 0.
    Extended,
}

/// The BCH codes of one length and shape.
pub(crate) struct Family {
    pub(crate) length: usize,
    pub(crate) shape: Shape,
    cosets: Cosets,
}

/// The zeros of one of them.
pub(crate) struct Zeros {
    pub(crate) offset: usize,
    /// One more than the run of zeros from the offset.
    pub(crate) distance: usize,
    /// Every zero. Their number is the number of check symbols.
    pub(crate) exponents: Vec<usize>,
}

/// The families over GF(`q`) up to a length, those with the smallest field of locators first.
pub(crate) fn families(q: usize, longest: usize) -> impl Iterator<Item = Family> {
    let sizes = std::iter::successors(Some(q), move |size| Some(size * q));
    let mut seen = std::collections::BTreeSet::new();
    let shapes = sizes.take_while(|&size| size <= 1 << Field::MAX_DEGREE).flat_map(move |size| {
        let moduli = (3..size.min(3 * longest + 1)).filter(|modulus| (size - 1) % modulus == 0);
        let new: Vec<usize> = moduli.filter(|&modulus| seen.insert(modulus)).collect();
        let cyclic = new.iter().map(|&modulus| (modulus, Shape::Cyclic, modulus));
        // At a length that 3 does not divide, a constacyclic code is equivalent to a cyclic one.
        let twisted = new.iter().filter(|&modulus| q == 4 && modulus % 9 == 0);
        let twisted = twisted.map(|&modulus| (modulus / 3, Shape::Constacyclic, modulus));
        cyclic.chain([(size, Shape::Extended, size - 1)]).chain(twisted).collect::<Vec<_>>()
    });
    shapes.filter(move |&(length, ..)| (3..=longest).contains(&length)).map(
        move |(length, shape, modulus)| Family { length, shape, cosets: Cosets::new(q, modulus) },
    )
}

impl Family {
    /// The fewest zeros that give this designed distance, unless they leave no codeword.
    pub(crate) fn zeros(&self, distance: usize) -> Option<Zeros> {
        let count = (distance <= self.length).then_some(distance - 1)?;
        let (offset, stride) = match self.shape {
            Shape::Cyclic => (self.cosets.best_offset(count), 1),
            Shape::Constacyclic => (1 + 3 * self.cosets.best_offset_along(1, 3, count), 3),
            Shape::Extended => (0, 1),
        };
        let progression = (offset..).step_by(stride);
        let is_zero = self.cosets.closure(progression.clone().take(count));
        let exponents: Vec<usize> = (0..is_zero.len()).filter(|&at| is_zero[at]).collect();
        let run =
            progression.take(exponents.len()).take_while(|at| is_zero[at % is_zero.len()]).count();
        (exponents.len() < self.length).then_some(Zeros { offset, distance: run + 1, exponents })
    }

    /// One zero from each coset.
    pub(crate) fn leaders(&self, zeros: &Zeros) -> impl Iterator<Item = usize> {
        zeros.exponents.iter().copied().filter(|&zero| self.cosets.leader(zero) == zero)
    }
}
