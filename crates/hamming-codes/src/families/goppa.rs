//! Goppa codes from an irreducible polynomial G: plain, binary and wild.

use gf2m::{Element, Field, Polynomial};
use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use super::{Blueprint, Definition, Request};
use crate::CodeError;
use crate::algebra::alternant::Alternant;
use crate::algebra::fit::Fit;
use crate::algebra::roots::Scalars;
use crate::spec::GoppaKind;

/// Finding an irreducible polynomial takes time that grows as the cube of its degree.
const MAX_DEGREE: usize = 512;
/// In an odd field each sum is a look-up, and each Frobenius map a longer power.
const MAX_ODD_DEGREE: usize = 128;

/// The words c with Σ cᵢ/(x − Xᵢ) ≡ 0 modulo a power of G.
#[derive(Debug)]
pub(crate) struct Goppa {
    pub(crate) field: &'static Field,
    /// The field of the cᵢ.
    pub(crate) scalars: Scalars,
    kind: GoppaKind,
    degree: usize,
    /// The Xᵢ of the built code.
    support: Vec<Element>,
    polynomial: Polynomial,
}

impl GoppaKind {
    /// The power of G that defines the code.
    fn defining_power(self) -> usize {
        if self == Self::Wild { 3 } else { 1 }
    }

    /// The highest power that defines the same code (Sugiyama, Kasahara, Hirasawa and Namekawa, 1976).
    fn decoding_power(self) -> usize {
        if self == Self::Plain { 1 } else { self.defining_power() + 1 }
    }
}

pub(super) fn choose(
    request: Request,
    kind: GoppaKind,
    degree: usize,
) -> Result<Blueprint, CodeError> {
    let most = if request.alphabet.scalars.0.p == 2 { MAX_DEGREE } else { MAX_ODD_DEGREE };
    CodeError::check_limit("the degree of a Goppa polynomial", degree, most)?;
    let (spec, fit) = (request.spec, request.fit()?);
    let scalars = if kind == GoppaKind::Binary { Scalars::F2 } else { request.alphabet.scalars };
    // An irreducible polynomial has a root only if it is linear.
    let needed = fit.built + usize::from(degree == 1);
    let (m, field) = choose_field(scalars, spec.extension_degree, needed)?;
    let checks = kind.defining_power() * degree;
    request.alphabet.check_size((field, scalars), fit.inner_length(), checks)?;
    let polynomial = match &spec.polynomial {
        Some(coefficients) => given_polynomial(field, degree, coefficients)?,
        None => default_polynomial(field, degree),
    };
    let non_roots =
        field.elements().filter(|&x| degree > 1 || polynomial.evaluate(x) != Element::ZERO);
    let support = non_roots.take(fit.built).collect();
    let coefficients = polynomial.coefficients().iter().map(|coefficient| coefficient.bits());
    let spec =
        spec.clone().with_length(fit.built).with_extension_degree(m).with_polynomial(coefficients);
    let goppa = Goppa { field, scalars, kind, degree, support, polynomial };
    Ok(Blueprint { spec, fit, definition: Definition::Goppa(goppa), needs_dual: false })
}

impl Goppa {
    /// The locators of the inner code, and 1/G(Xᵢ)^`power` at each.
    fn columns(&self, fit: Fit, power: usize) -> (Vec<Element>, Vec<Element>) {
        let multiplier = |x| self.field.pow(self.field.invert(self.polynomial.evaluate(x)), power);
        fit.kept().map(|position| self.support[position]).map(|x| (x, multiplier(x))).unzip()
    }

    /// The parity checks Xᵢʲ/G(Xᵢ)^power that define the inner code.
    pub(crate) fn check_rows(&self, fit: Fit) -> impl Iterator<Item = Vec<Element>> {
        let (locators, multipliers) = self.columns(fit, self.kind.defining_power());
        let times_locators = move |row: &Vec<Element>| {
            Some(row.iter().zip(&locators).map(|(&h, &x)| self.field.mul(h, x)).collect())
        };
        let rows = std::iter::successors(Some(multipliers), times_locators);
        rows.take(self.kind.defining_power() * self.degree)
    }

    /// The checks to decode by, for an inner code that has so many check bits.
    pub(crate) fn alternant(&self, fit: Fit, check_bits: usize) -> Alternant {
        // Over F2 the plain code is the binary one.
        let kind = if self.scalars == Scalars::F2 { GoppaKind::Binary } else { self.kind };
        let (field, power) = (self.field, kind.decoding_power());
        let (locators, multipliers) = self.columns(fit, power);
        // Over F4 the checks from G² may allow more than the span of the binary code, but not where
        // the binary checks are independent: both then have the same number.
        let independent = check_bits == 2 * self.degree * field.degree() as usize;
        let is_whole_code =
            self.kind != GoppaKind::Binary || field.degree() % 2 == 1 || independent;
        Alternant { field, locators, multipliers, syndromes: power * self.degree, is_whole_code }
    }
}

/// GF(q^m) for the given m, or the least with `needed` elements.
fn choose_field(
    scalars: Scalars,
    m: Option<u32>,
    needed: usize,
) -> Result<(u32, &'static Field), CodeError> {
    let (q, most) = (scalars.size(), scalars.greatest_extension());
    let m = m.unwrap_or(1 + scalars.extension_sizes().filter(|&size| size < needed).count() as u32);
    let field = scalars
        .0
        .extended(m as usize)
        .and_then(Field::of_size)
        .ok_or_else(|| CodeError::no_such_code(format!("m={m} is not between 1 and {most}")))?;
    if field.order() + 1 < needed {
        let reason = format!("GF({q}^{m}) has too few elements: this Goppa code needs {needed}");
        return Err(CodeError::no_such_code(reason));
    }
    Ok((m, field))
}

fn given_polynomial(
    field: &'static Field,
    degree: usize,
    coefficients: &[u32],
) -> Result<Polynomial, CodeError> {
    let element = |&bits: &u32| {
        let reason = || format!("the coefficient {bits} is not in {field:?}; m=M picks the field");
        field.element(bits).ok_or_else(|| CodeError::no_such_code(reason()))
    };
    let polynomial =
        Polynomial::new(field, coefficients.iter().map(element).collect::<Result<Vec<_>, _>>()?);
    if polynomial.degree() != Some(degree) {
        let reason = format!(
            "poly= needs {} coefficients, the constant first and the last not 0",
            degree + 1
        );
        return Err(CodeError::no_such_code(reason));
    }
    if !polynomial.is_irreducible() {
        return Err(CodeError::no_such_code(format!("poly= is not irreducible over {field:?}")));
    }
    Ok(polynomial)
}

/// The first irreducible monic polynomial that SplitMix64 gives from seed 0. Stored words depend
/// on this rule, so it never changes.
fn default_polynomial(field: &'static Field, degree: usize) -> Polynomial {
    let mut random = SplitMix64::seed_from_u64(0);
    let mut next = || Element::from_bits((random.next_u64() % (field.order() as u64 + 1)) as u32);
    loop {
        let lower = std::iter::repeat_with(&mut next).take(degree);
        let candidate = Polynomial::new(field, lower.chain([Element::ONE]));
        if candidate.is_irreducible() {
            return candidate;
        }
    }
}
