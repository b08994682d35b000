//! A field with an automorphism.

use std::fmt;

use crate::{Extension, Symbol};

/// The ring of skew polynomials over a field, for one automorphism θ. It is cheap to clone.
#[derive(Clone)]
pub struct SkewRing {
    field: Extension,
    /// θ is σ to this power, which is 1 or −1.
    direction: isize,
    /// For each of the first k, the j for which θᵏ(x) = x^(pʲ).
    prime_steps: [u8; Extension::MAX_BITS as usize],
}

/// Where a skew polynomial is evaluated: a symbol, and the class that says how x acts on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Point {
    /// c, in the operator u ↦ c·θ(u).
    pub class: Symbol,
    /// u, the symbol that the polynomial is applied to.
    pub value: Symbol,
}

impl Point {
    /// The point u = `value` of this class.
    #[inline]
    pub fn new(class: Symbol, value: Symbol) -> Self {
        Self { class, value }
    }
}

impl SkewRing {
    /// The ring in which θ is the Frobenius automorphism σ(a) = a^q.
    pub fn new(field: Extension) -> Self {
        Self::with_direction(field, 1)
    }

    /// The ring over the same field with θ⁻¹ in place of θ.
    #[must_use]
    pub fn opposite(&self) -> Self {
        Self::with_direction(self.field, -self.direction)
    }

    fn with_direction(field: Extension, direction: isize) -> Self {
        let prime_steps =
            std::array::from_fn(|k| field.prime_steps_in(direction * k as isize) as u8);
        Self { field, direction, prime_steps }
    }

    /// The field of the coefficients.
    #[inline(always)]
    pub fn field(&self) -> &Extension {
        &self.field
    }

    /// θᵏ(a): the automorphism, applied k times.
    #[inline(always)]
    pub fn twist(&self, a: Symbol, k: usize) -> Symbol {
        self.field.conjugate(a, self.prime_steps(k))
    }

    /// a·θᵏ(b), which in a small field costs little more than a product.
    #[doc(hidden)]
    #[inline(always)]
    pub fn mul_twisted(&self, a: Symbol, b: Symbol, k: usize) -> Symbol {
        self.field.mul_conjugate(a, b, self.prime_steps(k))
    }

    /// sum + a·θᵏ(b).
    #[doc(hidden)]
    #[inline(always)]
    pub fn add_twisted(&self, sum: Symbol, a: Symbol, b: Symbol, k: usize) -> Symbol {
        self.field.add_conjugate(sum, a, b, self.prime_steps(k))
    }

    #[inline(always)]
    fn prime_steps(&self, k: usize) -> u32 {
        // The division is slow, and seldom needed.
        self.prime_steps[if k < self.prime_steps.len() { k } else { k % self.field.degree() }]
            .into()
    }

    /// Whether the symbols are linearly dependent over GF(q). It uses them up.
    ///
    /// The map v ↦ u·θ(v) − v·θ(u) has the kernel GF(q)·u, so it takes one symbol u out of the list.
    #[doc(hidden)]
    #[inline(always)]
    pub fn are_dependent(&self, mut symbols: &mut [Symbol]) -> bool {
        loop {
            match symbols {
                [] => return false,
                [only] => return *only == Symbol::ZERO,
                [a, b] => return self.field.conjugates_commute(*a, *b, self.prime_steps(1)),
                [pivot, later @ ..] => {
                    for v in &mut *later {
                        *v = self
                            .field
                            .sub(self.mul_twisted(*pivot, *v, 1), self.mul_twisted(*v, *pivot, 1));
                    }
                    symbols = later;
                }
            }
        }
    }

    /// What x makes of a point: c·θ(u).
    #[inline(always)]
    pub fn operate(&self, point: Point) -> Symbol {
        self.mul_twisted(point.class, point.value, 1)
    }

    /// What 1, x, x², and so on without end make of a point.
    #[inline]
    pub fn orbit(&self, point: Point) -> impl Iterator<Item = Symbol> {
        let next = move |&value: &Symbol| Some(self.operate(Point { value, ..point }));
        std::iter::successors(Some(point.value), next)
    }

    /// The r for which x − r takes the point to 0, unless its value is 0: c·θ(u)/u.
    #[inline(always)]
    pub fn root(&self, point: Point) -> Option<Symbol> {
        self.field.div(self.operate(point), point.value)
    }
}

impl PartialEq for SkewRing {
    fn eq(&self, other: &Self) -> bool {
        (self.field, self.direction) == (other.field, other.direction)
    }
}

impl Eq for SkewRing {}

impl fmt::Debug for SkewRing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}[x; σ^{}]", self.field, self.direction)
    }
}
