//! Roots of unity, from which cyclic codes and their relatives take their zeros.

use gf2m::kernels::PrimePower;
use gf2m::{Element, Field};

use super::cosets::{Cosets, order};

/// The field that a span, or the conjugates of a zero, are taken over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Scalars(pub PrimePower);

impl Scalars {
    /// The field with two elements.
    pub const F2: Self = Self(PrimePower { p: 2, degree: 1 });
    /// The field with four.
    pub const F4: Self = Self(PrimePower { p: 2, degree: 2 });

    /// The number of elements.
    pub fn size(self) -> usize {
        self.0.order() as usize + 1
    }

    /// The sizes of its extensions that have tables, itself first.
    pub fn extension_sizes(self) -> impl Iterator<Item = usize> {
        (1..=self.greatest_extension()).map(move |degree| self.size().pow(degree))
    }

    /// The degree over it of its largest extension that has tables.
    pub fn greatest_extension(self) -> u32 {
        (1_usize << Field::MAX_DEGREE).ilog(self.size())
    }
}

/// What a rotation of a codeword must also do to be a codeword.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shift {
    /// Nothing: the code is an ideal modulo xⁿ − 1.
    Cyclic,
    /// Multiply the symbol that wraps round by ω: an ideal modulo xⁿ − ω. Its zeros are α^e for some
    /// e that are 1 modulo 3, where α has order 3n.
    Constacyclic,
    /// Leave the last position alone. It has locator 0, and the others are cyclic.
    Extended,
}

impl Shift {
    /// The step between the exponents that can be zeros.
    pub fn stride(self) -> usize {
        if self == Self::Constacyclic { 3 } else { 1 }
    }
}

/// The powers of a root of unity α, for the codes of one length and shift.
#[derive(Clone, Debug)]
pub struct RootsOfUnity {
    /// The length of the codes.
    pub length: usize,
    /// Their shift.
    pub shift: Shift,
    /// The classes of conjugate exponents.
    pub cosets: Cosets,
    /// The order of α.
    pub(crate) modulus: usize,
    /// The size of α's field, whose tables are not built until it is needed.
    size: PrimePower,
}

impl RootsOfUnity {
    /// The roots for codes of this length, if a field with tables holds them.
    pub fn new(length: usize, shift: Shift, scalars: Scalars) -> Option<Self> {
        let modulus = if shift == Shift::Extended { length - 1 } else { shift.stride() * length };
        let degree = order(scalars.size(), modulus, scalars.greatest_extension())?;
        let size = scalars.0.extended(degree as usize)?;
        Some(Self { length, shift, cosets: Cosets::new(scalars.size(), modulus), modulus, size })
    }

    /// The least offset that gives a BCH code of this designed distance the fewest zeros. An extended
    /// code has only offset 0.
    pub fn best_offset(&self, designed_distance: usize) -> usize {
        let count = designed_distance - 1;
        match self.shift {
            Shift::Cyclic => self.cosets.best_offset(count),
            Shift::Constacyclic => 1 + 3 * self.cosets.best_offset_along(1, 3, count),
            Shift::Extended => 0,
        }
    }

    /// For each exponent, whether it is a zero of the BCH code.
    pub fn bch_zeros(&self, offset: usize, designed_distance: usize) -> Vec<bool> {
        let consecutive = (offset..).step_by(self.shift.stride());
        self.cosets.closure(consecutive.take((designed_distance - 1).min(self.length)))
    }

    pub(crate) fn field(&self) -> &'static Field {
        Field::of_size(self.size).expect("the size was checked")
    }

    /// X^`exponent`, for the locator X of a position.
    pub(crate) fn locator_power(&self, position: usize, exponent: usize) -> Element {
        let field = self.field();
        if self.shift == Shift::Extended && position == self.modulus {
            return field.pow(Element::ZERO, exponent);
        }
        self.power((exponent as u64 * position as u64 % self.modulus as u64) as usize)
    }

    /// α to a power below its order.
    pub(crate) fn power(&self, exponent: usize) -> Element {
        self.field().exp(self.field().order() / self.modulus * exponent)
    }
}
