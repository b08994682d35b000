//! Skew Berlekamp–Massey (Sidorenko, Richter and Bossert, 2011), one term at a time.

use super::SkewRing;
use crate::Symbol;

/// The shortest skew shift register that generates a sequence s₀, s₁, ….
///
/// A register of length L is a polynomial Λ = Σ λ_l·xˡ with λ₀ = 1, such that
/// Σ λ_l·θˡ(s_(i−l)) = 0 for each i from L on. It is built term by term, and predicts the next.
///
/// ```
/// use gf2m::skew::{Point, ShiftRegister, SkewRing};
/// use gf2m::{Extension, Symbol};
///
/// let ring = SkewRing::new(Extension::new(2, 8)?);
/// let sequence: Vec<Symbol> = ring.orbit(Point::new(Symbol(7), Symbol(9))).take(3).collect();
///
/// let mut register = ShiftRegister::new(3);
/// register.push(&ring, sequence[0]);
/// register.push(&ring, sequence[1]);
/// assert_eq!((register.length(), register.prediction()), (1, sequence[2]));
/// # Ok::<(), gf2m::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ShiftRegister {
    terms: Vec<Symbol>,
    /// Λ, with room for any length.
    connection: Vec<Symbol>,
    length: usize,
    /// Λ before the last change of length. It has `old_length` + 1 terms.
    correction: Vec<Symbol>,
    /// 1 over its discrepancy then. B is this times `correction`.
    scale: Symbol,
    old_length: usize,
    /// The number of terms up to that change.
    changed_at: usize,
    spare: Vec<Symbol>,
    prediction: Symbol,
}

impl ShiftRegister {
    /// The register of the empty sequence. It takes up to `capacity` terms, and never allocates again.
    pub fn new(capacity: usize) -> Self {
        let room = vec![Symbol::ZERO; capacity + 1];
        let mut register = Self {
            terms: Vec::with_capacity(capacity),
            connection: room.clone(),
            length: 0,
            correction: room.clone(),
            scale: Symbol::ONE,
            old_length: 0,
            changed_at: 0,
            spare: room,
            prediction: Symbol::ZERO,
        };
        register.restart(0);
        register
    }

    /// Starts again, from a sequence of so many zeros.
    #[doc(hidden)]
    #[inline]
    pub fn restart(&mut self, zeros: usize) {
        self.terms.clear();
        (0..zeros).for_each(|_| self.terms.push(Symbol::ZERO));
        (self.connection[0], self.correction[0], self.scale) =
            (Symbol::ONE, Symbol::ONE, Symbol::ONE);
        (self.length, self.old_length, self.changed_at, self.prediction) = (0, 0, 0, Symbol::ZERO);
    }

    /// The length of the register, L.
    #[inline]
    pub fn length(&self) -> usize {
        self.length
    }

    /// The L + 1 coefficients of Λ, the constant first.
    #[inline]
    pub fn connection(&self) -> &[Symbol] {
        &self.connection[..=self.length]
    }

    /// The next term that the register generates.
    #[inline]
    pub fn prediction(&self) -> Symbol {
        self.prediction
    }

    /// The length once any other term than the prediction has come: max(L, i + 1 − L), after i terms.
    #[doc(hidden)]
    #[inline]
    pub fn length_if_wrong(&self) -> usize {
        self.length.max(self.terms.len() + 1 - self.length)
    }

    /// Takes the next term. The ring is the same for every term.
    ///
    /// # Panics
    /// If the terms are more than the capacity.
    #[inline]
    pub fn push(&mut self, ring: &SkewRing, term: Symbol) {
        assert!(self.terms.len() + 1 < self.connection.len(), "the register is full");
        let discrepancy = term + self.prediction;
        if discrepancy != Symbol::ZERO {
            self.cancel(ring, discrepancy);
        }
        self.terms.push(term);
        let products = self.connection[1..=self.length].iter().zip(self.terms.iter().rev());
        let mut prediction = Symbol::ZERO;
        for (index, (&coefficient, &term)) in products.enumerate() {
            prediction += ring.mul_twisted(coefficient, term, index + 1);
        }
        self.prediction = prediction;
    }

    /// Λ ← Λ − Δ·xᵏ·B, where k terms have come since B was made. If that lengthens Λ, then
    /// B ← (the old Λ)/Δ.
    #[inline]
    fn cancel(&mut self, ring: &SkewRing, discrepancy: Symbol) {
        let count = self.terms.len() + 1;
        let (length, shift) = (self.length_if_wrong(), count - self.changed_at);
        let (grows, factor) =
            (length > self.length, ring.mul_twisted(discrepancy, self.scale, shift));
        if grows {
            // One loop keeps the old terms and clears the new ones, where a call to copy would cost more.
            let pairs = self.spare.iter_mut().zip(&mut self.connection[..=length]);
            for (place, (kept, coefficient)) in pairs.enumerate() {
                *coefficient = if place <= self.length { *coefficient } else { Symbol::ZERO };
                *kept = *coefficient;
            }
        }
        let correction = &self.correction[..=self.old_length];
        for (coefficient, &term) in self.connection[shift..].iter_mut().zip(correction) {
            *coefficient += ring.mul_twisted(factor, term, shift);
        }
        if grows {
            self.scale = ring.field().inverse(discrepancy).expect("the discrepancy is not 0");
            std::mem::swap(&mut self.correction, &mut self.spare);
            (self.old_length, self.length, self.changed_at) = (self.length, length, count);
        }
    }
}
