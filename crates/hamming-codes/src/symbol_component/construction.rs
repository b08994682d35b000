//! From a blueprint to a code over any field. Its encoder is not worked out until it is needed, since
//! many codes are only measured.

use std::sync::Arc;

use gf2m::{Element, Extension, Field, Matrix, Polynomial, Symbol};

use super::matrix;
use crate::algebra::alternant::{Alternant, subfield_of};
use crate::algebra::fit::Fit;
use crate::algebra::long_polynomial::product_of;
use crate::algebra::roots::Scalars;
use crate::algebra::symbol_parity::Parity;
use crate::distance::Proof;
use crate::families::{Alphabet, Blueprint, Definition};
use crate::spec::{Family, GoppaKind, MatrixRole};
use crate::{CodeError, ComponentSpec};

/// The greatest alphabet that the families are built over.
const MAX_BITS: usize = 16;

/// Elimination costs rows²·length products, and this many take a few seconds.
const MAX_WORK: u64 = 1 << 32;

/// The decoder in an odd field keeps two matrices of this size, at 4 bytes an entry.
const MAX_ODD_CHECK_ENTRIES: usize = 1 << 24;

/// The inner code (see [`Fit`]), and all that is known of it.
pub(super) struct Construction {
    pub(super) spec: Option<ComponentSpec>,
    pub(super) fit: Fit,
    pub(super) dimension: usize,
    /// A lower bound, which means nothing at dimension 0.
    pub(super) distance: usize,
    pub(super) decoding: Decoding,
    pub(super) parity: Box<dyn Fn() -> Parity + Send + Sync>,
}

/// How a code is decoded, unless it is the zero code or the whole space.
pub(super) enum Decoding {
    Alternant(Arc<Alternant>),
    Majority,
    /// From its matrices alone.
    Generic,
}

impl Construction {
    pub(super) fn new(
        spec: &ComponentSpec,
        field: Extension,
        length: usize,
        proof: Proof,
    ) -> Result<(Self, Vec<String>), CodeError> {
        check_family(spec, field)?;
        let (spec, warnings) = spec.with_matrix_read(field, length)?;
        let scalars = Scalars(field.size());
        let max_check_bits = |scalars: Scalars, length: usize| {
            (MAX_WORK / length as u64).isqrt() as usize * scalars.0.degree as usize
        };
        let alphabet = Alphabet { scalars, max_check_bits };
        let Blueprint { spec, fit, definition, needs_dual } =
            Blueprint::new(&spec, length, alphabet)?;
        let of_rows = |rows: Matrix, is_dual: bool| {
            Self::of_parity(matrix::inner_code(rows, is_dual, fit), fit)
                .searched(spec.distance, proof)
        };
        let code = match definition {
            Definition::Matrix(rows, _) => {
                let work = rows.len() * rows.len().min(fit.built);
                let what = "the number of rows times the rank, at this length";
                CodeError::check_limit(what, work, (MAX_WORK / fit.built as u64) as usize)?;
                of_rows(Matrix::from_rows(field, fit.built, rows.iter()), needs_dual)?
            }
            _ if needs_dual => {
                let built = Self::of_family(definition, field, fit.unfitted(), alphabet)?;
                of_rows((built.parity)().check_matrix(fit.built, fit.built), false)?
            }
            _ => Self::of_family(definition, field, fit, alphabet)?,
        };
        Ok((Self { spec: Some(spec), ..code }, warnings))
    }

    /// The same code with the distance that a short search proves, or the stated one if that does not refute it.
    pub(super) fn searched(self, stated: Option<usize>, proof: Proof) -> Result<Self, CodeError> {
        if self.dimension == 0 || stated == Some(1) {
            return Ok(self);
        }
        Ok(Self { distance: matrix::short_search(&(self.parity)()).settle(stated, proof)?, ..self })
    }

    fn of_family(
        definition: Definition,
        field: Extension,
        fit: Fit,
        alphabet: Alphabet,
    ) -> Result<Self, CodeError> {
        let (length, scalars) = (fit.inner_length(), alphabet.scalars);
        let all_ones = |terms: usize| {
            Self::of_polynomial(field, fit, terms, move || vec![Symbol::ONE; terms], false)
        };
        let (code, checks) = match definition {
            Definition::Full => (all_ones(1), None),
            Definition::Repetition => (
                Self { distance: fit.built, decoding: Decoding::Majority, ..all_ones(fit.built) },
                None,
            ),
            Definition::Zeros(zeros) if zeros.count() < length => {
                let (large, checks, extended) =
                    (zeros.roots.field(), zeros.alternant(scalars, fit), zeros.is_extended(fit));
                let code = if fit.keeps_a_run() {
                    let terms = zeros.count() + usize::from(!extended);
                    let generator = move || {
                        let factors = zeros.generator_factors(scalars, fit);
                        product(&factors.expect("the positions are a run"), large, field)
                    };
                    Self::of_polynomial(field, fit, terms, generator, extended)
                } else {
                    let rows = zeros.check_rows(scalars, fit);
                    alphabet.check_size((large, scalars), length, rows.len())?;
                    Self::of_checks(&expanded(rows, large, field, length), fit)
                };
                (code, Some(checks))
            }
            Definition::Goppa(goppa) => {
                let code = Self::of_checks(
                    &expanded(goppa.check_rows(fit), goppa.field, field, length),
                    fit,
                );
                let check_bits = (length - code.dimension) * field.prime_degree();
                (code, Some(goppa.alternant(fit, check_bits)))
            }
            Definition::Zero | Definition::Zeros(_) => (all_ones(length + 1), None),
            Definition::QuadraticResidue(_) | Definition::Matrix(..) => {
                unreachable!("these are refused, or built from their rows")
            }
        };
        if let Some(checks) = &checks
            && field.characteristic() != 2
        {
            let what = "in an odd field, the length times the number of syndromes";
            CodeError::check_limit(
                what,
                length.saturating_mul(checks.syndromes),
                MAX_ODD_CHECK_ENTRIES,
            )?;
        }
        Ok(match checks {
            Some(checks) => code.decoded_by(checks),
            None => code,
        })
    }

    /// As for [`SymbolComponent::reed_solomon`](super::SymbolComponent::reed_solomon).
    pub(super) fn reed_solomon(
        field: Extension,
        (length, dimension): (usize, usize),
        first: Symbol,
        step: Symbol,
    ) -> Result<Self, CodeError> {
        let (fit, syndromes) = (Fit::new(length, 0, length)?, length - dimension);
        let powers = |x: Symbol| field.powers(x).take(length).map(Symbol::element).collect();
        let checks = Alternant {
            field: Field::of_degree(field.bits()).expect("a field of 16 bits has tables"),
            locators: powers(step),
            multipliers: powers(first),
            syndromes,
            is_whole_code: true,
        };
        let generator = move || {
            let factors =
                field.powers(step).map(|power| vec![field.mul(first, power), Symbol::ONE]);
            product_of(field, &Vec::from_iter(factors.take(syndromes)))
        };
        Ok(Self::of_polynomial(field, fit, syndromes + 1, generator, false).decoded_by(checks))
    }

    fn decoded_by(self, checks: Alternant) -> Self {
        let distance = checks.syndromes + 1;
        Self { distance, decoding: Decoding::Alternant(Arc::new(checks)), ..self }
    }

    /// The multiples of a polynomial of so many terms.
    fn of_polynomial(
        field: Extension,
        fit: Fit,
        terms: usize,
        polynomial: impl Fn() -> Vec<Symbol> + Send + Sync + 'static,
        extended: bool,
    ) -> Self {
        let length = fit.inner_length();
        let dimension = (length + 1).saturating_sub(terms + usize::from(extended));
        let parity =
            Box::new(move || Parity::from_polynomial(field, &polynomial(), length, extended));
        Self { spec: None, fit, dimension, distance: 1, decoding: Decoding::Generic, parity }
    }

    fn of_checks(rows: &Matrix, fit: Fit) -> Self {
        Self::of_parity(Parity::from_checks(rows), fit)
    }

    pub(super) fn of_parity(parity: Parity, fit: Fit) -> Self {
        let dimension = parity.message_positions.len();
        let parity = Box::new(move || parity.clone());
        Self { spec: None, fit, dimension, distance: 1, decoding: Decoding::Generic, parity }
    }
}

fn check_family(spec: &ComponentSpec, field: Extension) -> Result<(), CodeError> {
    spec.check()?;
    match spec.family {
        Family::Matrix { role: MatrixRole::Linear | MatrixRole::Checks, .. } => Ok(()),
        Family::Bch { binary: false, .. }
        | Family::Goppa { kind: GoppaKind::Plain, .. }
        | Family::Zero
        | Family::Repetition
        | Family::Full => {
            let what = "the number of bits in a component's symbol";
            CodeError::check_limit(what, field.bits() as usize, MAX_BITS)
        }
        _ => Err(CodeError::no_such_code(format!(
            "{} is only for the quaternary components of binary 2×2 blocks; over GF({}) there are bch, goppa, linear, checks, zero, repetition and full",
            spec.family.name(),
            u128::from(field.order()) + 1
        ))),
    }
}

/// The product of polynomials over a large field whose coefficients lie in the alphabet.
fn product(factors: &[Polynomial], large: &Field, alphabet: Extension) -> Vec<Symbol> {
    let (_, subfield) = subfield_of(large, alphabet);
    let restricted = |factor: &Polynomial| {
        let restrict = |&term: &Element| subfield.restrict(term.into());
        let terms: Option<_> = factor.coefficients().iter().map(restrict).collect();
        terms.expect("the roots are conjugates")
    };
    product_of(alphabet, &Vec::from_iter(factors.iter().map(restricted)))
}

/// Checks over a large field, each written out as its coordinates over the alphabet.
fn expanded(
    rows: impl Iterator<Item = Vec<Element>>,
    large: &Field,
    alphabet: Extension,
    length: usize,
) -> Matrix {
    let (large, _) = subfield_of(large, alphabet);
    let coordinates = |row: Vec<Element>| {
        let coordinate =
            move |c| Vec::from_iter(row.iter().map(|&h| Symbol(large.coordinate(h.into(), c))));
        (0..large.degree()).map(coordinate)
    };
    Matrix::from_rows(alphabet, length, rows.flat_map(coordinates))
}
