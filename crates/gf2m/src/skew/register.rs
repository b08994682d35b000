//! Skew Berlekamp–Massey, one term at a time: for one sequence (Sidorenko, Richter and Bossert, 2011),
//! and for several (Sidorenko, Jiang and Bossert, 2011).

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
    connection: Connection,
    sequence: Sequence,
    prediction: Symbol,
}

/// The shortest register that generates each of several sequences of one length.
#[derive(Clone, Debug)]
pub struct JointRegister {
    connection: Connection,
    sequences: Vec<Sequence>,
}

/// Λ, with room for any length.
#[derive(Clone, Debug)]
struct Connection {
    coefficients: Vec<Symbol>,
    length: usize,
    spare: Vec<Symbol>,
}

/// The terms so far, and the B that cancels a discrepancy in the next one.
#[derive(Clone, Debug)]
struct Sequence {
    terms: Vec<Symbol>,
    /// Λ before this sequence last changed its length. It has `old_length` + 1 terms.
    correction: Vec<Symbol>,
    /// 1 over its discrepancy then. B is this times `correction`.
    scale: Symbol,
    old_length: usize,
    /// The number of terms up to that change.
    changed_at: usize,
}

impl ShiftRegister {
    /// The register of the empty sequence. It takes up to `capacity` terms, and never allocates again.
    pub fn new(capacity: usize) -> Self {
        Self {
            connection: Connection::new(capacity),
            sequence: Sequence::new(capacity),
            prediction: Symbol::ZERO,
        }
    }

    /// Starts again, from a sequence of so many zeros.
    #[doc(hidden)]
    #[inline]
    pub fn restart(&mut self, zeros: usize) {
        self.sequence.restart(zeros);
        (self.connection.length, self.prediction) = (0, Symbol::ZERO);
    }

    /// The length of the register, L.
    #[inline]
    pub fn length(&self) -> usize {
        self.connection.length
    }

    /// The L + 1 coefficients of Λ, the constant first.
    #[inline]
    pub fn connection(&self) -> &[Symbol] {
        self.connection.coefficients()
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
        self.length().max(self.sequence.terms.len() + 1 - self.length())
    }

    /// Takes the next term. The ring is the same for every term.
    ///
    /// # Panics
    /// If the terms are more than the capacity.
    #[inline]
    pub fn push(&mut self, ring: &SkewRing, term: Symbol) {
        let Self { connection, sequence, prediction } = self;
        assert!(sequence.terms.len() + 1 < connection.coefficients.len(), "the register is full");
        connection.take(ring, sequence, term, *prediction);
        *prediction = connection.predict(ring, sequence);
    }
}

impl JointRegister {
    /// One for so many sequences of up to `capacity` terms. It never allocates again.
    pub fn new(sequences: usize, capacity: usize) -> Self {
        let sequences = (0..sequences).map(|_| Sequence::new(capacity)).collect();
        Self { connection: Connection::new(capacity), sequences }
    }

    /// The coefficients of Λ for sequences of so many terms. `term(r, i)` is term i of sequence r.
    #[inline]
    pub fn solve(
        &mut self,
        ring: &SkewRing,
        count: usize,
        term: impl Fn(usize, usize) -> Symbol,
    ) -> &[Symbol] {
        let Self { connection, sequences } = self;
        connection.length = 0;
        sequences.iter_mut().for_each(|sequence| sequence.restart(0));
        for i in 0..count {
            for (r, sequence) in sequences.iter_mut().enumerate() {
                // A register says nothing of the first L terms.
                let term = term(r, i);
                let prediction =
                    if i < connection.length { term } else { connection.predict(ring, sequence) };
                connection.take(ring, sequence, term, prediction);
            }
        }
        connection.coefficients()
    }
}

impl Sequence {
    fn new(capacity: usize) -> Self {
        let (terms, correction) = (Vec::with_capacity(capacity), vec![Symbol::ONE; capacity + 1]);
        Self { terms, correction, scale: Symbol::ONE, old_length: 0, changed_at: 0 }
    }

    #[inline]
    fn restart(&mut self, zeros: usize) {
        self.terms.clear();
        (0..zeros).for_each(|_| self.terms.push(Symbol::ZERO));
        (self.correction[0], self.scale, self.old_length, self.changed_at) =
            (Symbol::ONE, Symbol::ONE, 0, 0);
    }
}

impl Connection {
    fn new(capacity: usize) -> Self {
        let room = vec![Symbol::ONE; capacity + 1];
        Self { coefficients: room.clone(), length: 0, spare: room }
    }

    #[inline]
    fn coefficients(&self) -> &[Symbol] {
        &self.coefficients[..=self.length]
    }

    /// −Σ λ_l·θˡ(s_(i−l)), over l from 1.
    #[inline(always)]
    fn predict(&self, ring: &SkewRing, sequence: &Sequence) -> Symbol {
        let products = self.coefficients()[1..].iter().zip(sequence.terms.iter().rev());
        let mut sum = Symbol::ZERO;
        for (index, (&coefficient, &term)) in products.enumerate() {
            sum = ring.add_twisted(sum, coefficient, term, index + 1);
        }
        ring.field().neg(sum)
    }

    #[inline(always)]
    fn take(&mut self, ring: &SkewRing, sequence: &mut Sequence, term: Symbol, prediction: Symbol) {
        if term != prediction {
            self.cancel(ring, sequence, ring.field().sub(term, prediction));
        }
        sequence.terms.push(term);
    }

    /// Λ ← Λ − Δ·xᵏ·B, where k terms have come since B was made. If that lengthens Λ, then
    /// B ← (the old Λ)/Δ.
    #[inline]
    fn cancel(&mut self, ring: &SkewRing, sequence: &mut Sequence, discrepancy: Symbol) {
        let (field, count) = (ring.field(), sequence.terms.len() + 1);
        let shift = count - sequence.changed_at;
        let length = sequence.old_length + shift;
        let grows = length > self.length;
        let factor = ring.mul_twisted(field.neg(discrepancy), sequence.scale, shift);
        if grows {
            // One loop keeps the old terms and clears the new ones, where a call to copy would cost more.
            let pairs = self.spare.iter_mut().zip(&mut self.coefficients[..=length]);
            for (place, (kept, coefficient)) in pairs.enumerate() {
                *coefficient = if place <= self.length { *coefficient } else { Symbol::ZERO };
                *kept = *coefficient;
            }
        }

        let correction = &sequence.correction[..=sequence.old_length];
        for (coefficient, &term) in self.coefficients[shift..].iter_mut().zip(correction) {
            *coefficient = ring.add_twisted(*coefficient, factor, term, shift);
        }

        if grows {
            sequence.scale = field.inverse(discrepancy).expect("the discrepancy is not 0");
            std::mem::swap(&mut sequence.correction, &mut self.spare);
            (sequence.old_length, self.length, sequence.changed_at) = (self.length, length, count);
        }
    }
}
