//! From a blueprint to a quaternary code: its encoder, its distance and the way to decode it.

use std::sync::Arc;

use f4::limbs::add_shifted;
use f4::{F4, Polynomial, Vector};
use gf2m::Symbol;

use super::parity::{self, QUATERNARY};
use crate::algebra::alternant::Alternant;
use crate::algebra::echelon::Rows;
use crate::algebra::fit::Fit;
use crate::algebra::roots::{Scalars, Shift};
use crate::algebra::systematic::Systematic;
use crate::decoders::information_sets::can_decode;
use crate::distance::{Budget, Proof, Symmetry, distance_within};
use crate::families::{Blueprint, Bound, Definition, ZeroSet};
use crate::spec::MatrixRole;
use crate::{CodeError, ComponentSpec};

/// Up to this length, a search looks for a distance above the BCH bound.
const SHORT: usize = 64;

/// A basis of F4 over F2.
const LINEAR: [F4; 2] = [F4::ONE, F4::OMEGA];

/// The inner code (see [`Fit`]), and all that is known of it.
#[derive(Debug)]
pub(crate) struct Construction {
    /// A spec that leaves nothing to a default.
    pub(crate) spec: ComponentSpec,
    pub(crate) fit: Fit,
    pub(crate) code: Arc<Systematic>,
    /// A lower bound, which means nothing at dimension 0.
    pub(crate) distance: usize,
    /// Without these checks the code is decoded by information sets, unless it is trivial.
    pub(crate) alternant: Option<Alternant>,
}

impl Construction {
    pub(crate) fn new(
        spec: &ComponentSpec,
        length: usize,
        proof: Proof,
    ) -> Result<Self, CodeError> {
        let Blueprint { spec, fit, definition, needs_dual } =
            Blueprint::new(spec, length, QUATERNARY)?;
        let code = if needs_dual { dual(&definition, fit)? } else { encoder(&definition, fit)? };
        let (distance, alternant) = if needs_dual || matches!(definition, Definition::Matrix(..)) {
            let is_additive = matches!(definition, Definition::Matrix(_, MatrixRole::Additive));
            let symmetry = if is_additive { Symmetry::None } else { Symmetry::Linear };
            (searched_distance(&code, symmetry, spec.distance, proof)?, None)
        } else {
            known_distance(&definition, &code, fit)
        };
        Ok(Self { spec, fit, code: Arc::new(code), distance, alternant })
    }
}

/// The inner code. A matrix is taken as a generator, whatever its role.
fn encoder(definition: &Definition, fit: Fit) -> Result<Systematic, CodeError> {
    let length = fit.inner_length();
    let all_ones = |terms: usize| std::iter::repeat_n(F4::ONE, terms).collect();
    Ok(match definition {
        Definition::Zero => Systematic::zero(length),
        Definition::Repetition => Systematic::from_polynomial(all_ones(fit.built), length, false),
        Definition::Full => Systematic::from_polynomial(all_ones(1), length, false),
        Definition::Zeros(zeros) if zeros.count() >= length => Systematic::zero(length),
        Definition::Zeros(zeros) => match zeros.generator_factors(Scalars::F4, fit) {
            Some(factors) => {
                Systematic::from_polynomial(product(&factors), length, zeros.is_extended(fit))
            }
            None => {
                let (field, rows) = (zeros.roots.field(), zeros.check_rows(Scalars::F4, fit));
                QUATERNARY.check_size((field, Scalars::F4), length, rows.len())?;
                parity::kernel(field, Scalars::F4, length, rows)
            }
        },
        Definition::Goppa(goppa) => {
            parity::kernel(goppa.field, goppa.scalars, length, goppa.check_rows(fit))
        }
        Definition::Matrix(rows, role) => {
            let vector =
                |row: &Vec<Symbol>| row.iter().map(|entry| F4::ALL[entry.0 as usize]).collect();
            let factors = if *role == MatrixRole::Additive { &LINEAR[..1] } else { &LINEAR };
            span(&Vec::from_iter(rows.iter().map(vector)), factors, fit)
        }
        Definition::QuadraticResidue(rows) => span(rows, &LINEAR, fit),
    })
}

/// The product of polynomials whose coefficients lie in F4.
fn product(factors: &[Polynomial]) -> Vector {
    factors.iter().fold(Vector::from_iter([F4::ONE]), |so_far, factor| {
        let mut product = Vector::zeros(so_far.len() + factor.coefficients().len() - 1);
        for (shift, &coefficient) in factor.coefficients().iter().enumerate() {
            let symbol = factor.field().restrict(coefficient).expect("the roots are conjugates");
            add_shifted(product.limbs_mut(), so_far.limbs(), symbol, shift);
        }
        product
    })
}

/// The span over F2 of the rows times the factors.
fn span(rows: &[Vector], factors: &[F4], fit: Fit) -> Systematic {
    let multiples = rows.iter().flat_map(|row| factors.iter().map(|&factor| row.scaled(factor)));
    // Shortening a code punctures its checks.
    Systematic::from_checks(Rows::from_vectors(fit.built, multiples).dual().select(fit.kept()))
}

fn dual(definition: &Definition, fit: Fit) -> Result<Systematic, CodeError> {
    let checks = encoder(definition, fit.unfitted())?.basis().checks_of_trace_dual();
    Ok(Systematic::from_checks(checks.select(fit.kept())))
}

/// The distance that a family proves, and the checks that decode to it.
fn known_distance(
    definition: &Definition,
    code: &Systematic,
    fit: Fit,
) -> (usize, Option<Alternant>) {
    let algebraic = |checks: Alternant| (checks.syndromes + 1, Some(checks));
    match definition {
        _ if code.bits() == 0 => (1, None),
        Definition::Repetition => (fit.built, None),
        Definition::Zeros(zeros) => {
            let checks = zeros.alternant(Scalars::F4, fit);
            match decodable_distance_above(checks.syndromes + 1, zeros, code, fit) {
                Some(distance) => (distance, None),
                None => algebraic(checks),
            }
        }
        Definition::Goppa(goppa) => {
            algebraic(goppa.alternant(fit, 2 * code.length() - code.bits()))
        }
        Definition::QuadraticResidue(_) => {
            let is_cyclic = fit.built % 2 == 1 && !fit.is_shortened();
            let symmetry = if is_cyclic { Symmetry::Cyclic } else { Symmetry::Linear };
            (distance_within(Budget::THOROUGH, &code.basis(), symmetry).lower, None)
        }
        Definition::Zero | Definition::Full | Definition::Matrix(..) => (1, None),
    }
}

/// A distance above the BCH bound, where a search proves one and information sets decode to it.
fn decodable_distance_above(
    bch_bound: usize,
    zeros: &ZeroSet,
    code: &Systematic,
    fit: Fit,
) -> Option<usize> {
    if zeros.bound != Bound::Best || fit.inner_length() > SHORT {
        return None;
    }
    let rotates = zeros.roots.shift != Shift::Extended && !fit.is_shortened();
    let symmetry = if rotates { Symmetry::Cyclic } else { Symmetry::Linear };
    let basis = code.basis();
    let proved = distance_within(Budget::QUICK, &basis, symmetry).lower;
    (bch_bound + 1..=proved).rev().find(|&distance| can_decode(&basis, distance))
}

/// The distance that a search proves, or the stated one if a quick search does not refute it.
fn searched_distance(
    code: &Systematic,
    symmetry: Symmetry,
    stated: Option<usize>,
    proof: Proof,
) -> Result<usize, CodeError> {
    if let Some(stated) = stated.filter(|_| code.bits() == 0) {
        return Ok(stated);
    }
    let budget = if stated.is_some() { Budget::QUICK } else { Budget::THOROUGH };
    distance_within(budget, &code.basis(), symmetry).settle(stated, proof)
}
