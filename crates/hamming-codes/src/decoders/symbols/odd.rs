//! The alternant decoder in odd characteristic, where the binary kernels do not apply.
//!
//! 1. Each erasure at X is filtered out of the syndromes: Sⱼ becomes Sⱼ₊₁ − X·Sⱼ (Forney, 1965).
//! 2. The shortest register of what is left, reversed, has the errors' locators as its roots. Times
//!    x − X for each erasure, it is σ(x).
//! 3. The series Σ Sⱼ·x^(−j−1) is Σ eᵢ·vᵢ/(x − Xᵢ). So with ω the whole part of σ times the series,
//!    eᵢ·vᵢ = ω(Xᵢ)/σ′(Xᵢ), at the locator 0 too.

use std::sync::Arc;

use gf2m::kernels::PreparedMatrix;
use gf2m::skew::{ShiftRegister, SkewRing};
use gf2m::{Extension, Matrix, Subfield, Symbol};

use super::ErrorSearch;
use super::algebraic::Prototype;
use crate::algebra::alternant::{Alternant, subfield_of};
use crate::traits::symbols::SymbolError;

/// A clone shares the tables, and has its own scratch space.
#[derive(Clone)]
pub(super) struct OddAlternant {
    checks: Arc<Alternant>,
    /// The field of the checks over itself, where skew polynomials are plain ones.
    ring: SkewRing,
    alphabet: Extension,
    /// `None` where the alphabet is the field of the checks.
    subfield: Option<Arc<Subfield>>,
    check_matrix: PreparedMatrix,
    /// From a polynomial to its value at each locator.
    powers: PreparedMatrix,
    register: ShiftRegister,
    syndromes: Vec<Symbol>,
    filtered: Vec<Symbol>,
    /// σ, ω and σ′, the constant first.
    locator: Vec<Symbol>,
    evaluator: Vec<Symbol>,
    derivative: Vec<Symbol>,
    values: Vec<Symbol>,
    /// X, ω(X) and σ′(X), for each damaged position.
    roots: Vec<[Symbol; 3]>,
    damaged: Vec<usize>,
    bytes: Vec<u8>,
}

impl OddAlternant {
    pub(super) fn new(checks: &Arc<Alternant>, alphabet: Extension) -> Self {
        let field = Extension::new(checks.field.order() as u64 + 1, 1).expect("it has tables");
        let (count, length) = (checks.syndromes, checks.locators.len());
        let power = |position: usize, j: usize| checks.field.pow(checks.locators[position], j);
        let check =
            |j: usize, at: usize| checks.field.mul(checks.multipliers[at], power(at, j)).into();
        let is_extension = field.order() > alphabet.order();
        Self {
            checks: checks.clone(),
            ring: SkewRing::new(field),
            alphabet,
            subfield: is_extension.then(|| Arc::new(subfield_of(checks.field, alphabet).1)),
            check_matrix: PreparedMatrix::new(Matrix::from_fn(field, (count, length), check)),
            powers: PreparedMatrix::new(Matrix::from_fn(
                field,
                (length, count / 2 + 1),
                |at, j| power(at, j).into(),
            )),
            register: ShiftRegister::new(count),
            syndromes: vec![Symbol::ZERO; count],
            filtered: Vec::new(),
            locator: Vec::new(),
            evaluator: Vec::new(),
            derivative: Vec::new(),
            values: vec![Symbol::ZERO; length],
            roots: Vec::new(),
            damaged: Vec::new(),
            bytes: Vec::new(),
        }
    }

    fn take_syndromes(&mut self, word: &[u8]) {
        let Some(subfield) = &self.subfield else {
            return self.check_matrix.multiply(word, &mut self.syndromes);
        };
        let symbols = Symbol::unpack(word, self.alphabet.symbol_bytes());
        Symbol::pack_into(
            symbols.map(|x| subfield.embed(x)),
            self.ring.field().symbol_bytes(),
            &mut self.bytes,
        );
        self.check_matrix.multiply(&self.bytes, &mut self.syndromes);
    }

    /// Steps 1 and 2. Leaves σ, and the position of each of its roots.
    fn locate(&mut self, erased: &[usize]) -> Option<()> {
        let (ring, field, locators) = (&self.ring, self.ring.field(), &self.checks.locators);
        let negatives = erased.iter().map(|&position| field.neg(locators[position].into()));
        self.filtered.clone_from(&self.syndromes);
        for minus_x in negatives.clone() {
            for j in 1..self.filtered.len() {
                self.filtered[j - 1] =
                    field.add_product(self.filtered[j], minus_x, self.filtered[j - 1]);
            }
            self.filtered.pop()?;
        }
        self.register.restart(0);
        self.filtered.iter().for_each(|&term| self.register.push(ring, term));
        let length =
            Some(self.register.length()).filter(|length| 2 * length <= self.filtered.len())?;

        self.locator.clear();
        self.locator.extend(self.register.connection().iter().rev());
        erased.clone_into(&mut self.damaged);
        if length > 0 {
            Symbol::pack_into(self.locator.iter().copied(), field.symbol_bytes(), &mut self.bytes);
            self.powers.multiply(&self.bytes, &mut self.values);
            self.damaged.extend((0..locators.len()).filter(|&at| self.values[at] == Symbol::ZERO));
        }
        for minus_x in negatives {
            self.locator.insert(0, Symbol::ZERO);
            for l in 1..self.locator.len() {
                self.locator[l - 1] =
                    field.add_product(self.locator[l - 1], minus_x, self.locator[l]);
            }
        }
        (self.damaged.len() == erased.len() + length).then_some(())
    }

    /// Step 3. It fails at a repeated root, and at a value outside the alphabet.
    fn evaluate(&mut self, errors: &mut Vec<SymbolError>) -> Option<()> {
        let (field, degree) = (self.ring.field(), self.damaged.len());
        self.evaluator.clear();
        self.evaluator.extend((1..=degree).map(|l| field.dot(&self.locator[l..], &self.syndromes)));
        let multiples = (0..field.characteristic()).map(Symbol).cycle();
        self.derivative.clear();
        self.derivative
            .extend(multiples.zip(&self.locator).skip(1).map(|(l, &term)| field.mul(l, term)));

        // Horner's rule goes through all the roots together, so that no look-up waits for another.
        let start =
            |&position: &usize| [self.checks.locators[position].into(), Symbol::ZERO, Symbol::ZERO];
        self.roots.clear();
        self.roots.extend(self.damaged.iter().map(start));
        for (&omega, &sigma) in self.evaluator.iter().zip(&self.derivative).rev() {
            for [x, above, below] in &mut self.roots {
                (*above, *below) =
                    (field.add_product(omega, *x, *above), field.add_product(sigma, *x, *below));
            }
        }
        for (&position, &[_, above, below]) in self.damaged.iter().zip(&self.roots) {
            let value =
                field.div(above, field.mul(below, self.checks.multipliers[position].into()))?;
            let value =
                self.subfield.as_ref().map_or(Some(value), |subfield| subfield.restrict(value))?;
            if value != Symbol::ZERO {
                errors.push(SymbolError { position, value });
            }
        }
        Some(())
    }
}

impl Prototype for OddAlternant {}

impl ErrorSearch for OddAlternant {
    fn find_errors(
        &mut self,
        word: &[u8],
        erased: &[usize],
        errors: &mut Vec<SymbolError>,
    ) -> bool {
        self.take_syndromes(word);
        self.syndromes.iter().all(|&syndrome| syndrome == Symbol::ZERO)
            || self.locate(erased).and_then(|()| self.evaluate(errors)).is_some()
    }
}
