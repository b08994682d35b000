//! Goppa codes from an irreducible polynomial: quaternary, binary and wild.

use f4::{Element, Field, Polynomial};

use super::{Construction, Method, Request, Scalars, parity};
use crate::CodeError;
use crate::alternant::Alternant;
use crate::spec::{Spec, joined};
use crate::split_mix::SplitMix64;

/// Finding an irreducible polynomial takes time that grows as the cube of its degree.
const MAX_DEGREE: usize = 512;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Quaternary,
    Binary,
    Wild,
}

impl Kind {
    fn scalars(self) -> Scalars {
        if self == Self::Binary { Scalars::F2 } else { Scalars::F4 }
    }

    /// The power of G that defines the code, and the highest that defines the same code
    /// (Sugiyama, Kasahara, Hirasawa and Namekawa, 1976).
    fn powers(self) -> (usize, usize) {
        match self {
            Self::Quaternary => (1, 1),
            Self::Binary => (1, 2),
            Self::Wild => (3, 4),
        }
    }
}

pub(super) fn construct(
    spec: &mut Spec,
    request: Request,
    kind: Kind,
) -> Result<Construction, CodeError> {
    let degree = spec.positive_argument("the degree")?;
    let (m, coefficients) = (spec.option("m")?, spec.list_option("poly")?);
    spec.finish()?;
    CodeError::check_limit("the degree of a Goppa polynomial", degree, MAX_DEGREE)?;
    let (fit, scalars) = (request.fit()?, kind.scalars());
    let (defining, decoding) = kind.powers();
    // An irreducible polynomial has a root only if it is linear.
    let (m, field) = choose_field(scalars, m, fit.built + usize::from(degree == 1))?;
    parity::check_size(field, scalars, fit.inner_length(), defining * degree)?;
    let polynomial = match coefficients {
        Some(coefficients) => given_polynomial(field, degree, &coefficients)?,
        None => default_polynomial(field, degree),
    };

    let non_roots =
        field.elements().filter(|&x| degree > 1 || polynomial.evaluate(x) != Element::ZERO);
    let support: Vec<Element> = non_roots.take(fit.built).collect();
    let locators: Vec<Element> = fit.kept().map(|position| support[position]).collect();
    let inverse =
        |&x: &Element| field.div(Element::ONE, polynomial.evaluate(x)).unwrap_or_default();
    let inverses: Vec<Element> = locators.iter().map(inverse).collect();
    let multipliers =
        |power: usize| inverses.iter().map(|&x| field.pow(x, power)).collect::<Vec<_>>();
    let times_locators = |check: &Vec<Element>| {
        Some(check.iter().zip(&locators).map(|(&h, &x)| field.mul(h, x)).collect())
    };
    let checks = std::iter::successors(Some(multipliers(defining)), times_locators);
    let code = parity::kernel(field, scalars, locators.len(), checks.take(defining * degree));

    // Over F4 the checks from G² may allow more than the span of the binary code, but not where
    // the binary checks are independent: both then have the same number.
    let independent = code.bits() + 2 * degree * field.degree() as usize == 2 * locators.len();
    let is_whole_code = kind != Kind::Binary || field.degree() % 2 == 1 || independent;
    let syndromes = decoding * degree;
    let alternant =
        Alternant { field, multipliers: multipliers(decoding), locators, syndromes, is_whole_code };
    let name = format!("{}:{degree}", spec.family());
    let options =
        format!(",m={m},poly={}", joined(polynomial.coefficients().iter().map(|c| c.bits())));
    Ok(Construction::new(&name, &options, fit, code, syndromes + 1, Method::Alternant(alternant)))
}

/// GF(q^m) for the given m, or the least with `needed` elements.
fn choose_field(
    scalars: Scalars,
    m: Option<u32>,
    needed: usize,
) -> Result<(u32, &'static Field), CodeError> {
    let (q, bits) = (scalars.size(), scalars.size().ilog2());
    let m = m.unwrap_or(needed.next_power_of_two().ilog2().div_ceil(bits).max(1));
    let field = Field::of_degree(m.saturating_mul(bits)).map_err(|_| {
        CodeError::no_such_code(format!("m={m} is not between 1 and {}", Field::MAX_DEGREE / bits))
    })?;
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
    let mut random = SplitMix64::new(0);
    let mut next = || Element::from_bits(random.bits() as u32 & field.order() as u32);
    loop {
        let lower = std::iter::repeat_with(&mut next).take(degree);
        let candidate = Polynomial::new(field, lower.chain([Element::ONE]));
        if candidate.is_irreducible() {
            return candidate;
        }
    }
}
