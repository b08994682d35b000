//! Skew polynomials, and the sequences that they generate.
//!
//! Let θ be an automorphism of GF(q^m) that fixes just GF(q), such as σ(a) = a^q. A *skew
//! polynomial* is a sum Σ fᵢ·xⁱ in a ring where x·a = θ(a)·x (Ore, 1933).
//!
//! Each nonzero symbol c, called a *class*, lets it act on the field. There x acts as the operator
//! u ↦ c·θ(u), so a polynomial is a map that is linear over GF(q), and a product is a composition.
//! With c = 1 this is a linearized polynomial, as in Gabidulin codes. Linearized Reed–Solomon codes
//! use one class for each block (Martínez-Peñas, 2018). Two classes are *conjugate* if their norms to
//! GF(q) are equal.
//!
//! ```
//! use gf2m::skew::{Point, SkewRing};
//! use gf2m::{Extension, Symbol};
//!
//! let ring = SkewRing::new(Extension::new(2, 8)?);
//! let points = [1, 2, 3].map(|value| Point::new(Symbol::ONE, Symbol(value)));
//!
//! // The three span a plane over F2, so degree 2 is enough to take them all to 0.
//! let annihilator = ring.annihilator(points);
//! assert_eq!(annihilator.degree(), Some(2));
//! assert_eq!(annihilator.evaluate(points[2]), Symbol::ZERO);
//! assert_eq!(annihilator.kernel(Symbol::ONE).len(), 2);
//! # Ok::<(), gf2m::Error>(())
//! ```

mod bank;
mod polynomial;
mod register;
mod ring;

#[doc(hidden)]
pub use bank::RegisterBank;
pub use polynomial::SkewPolynomial;
#[doc(hidden)]
pub use register::JointRegister;
pub use register::ShiftRegister;
pub use ring::{Point, SkewRing};
