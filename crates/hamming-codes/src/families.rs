//! The families of codes. Each reads its own part of a SPEC and returns a [`Construction`].

mod bch;
mod cyclic;
mod goppa;
mod matrix;
mod parity;
mod quadratic_residue;
mod trivial;
mod zeros;

use std::sync::Arc;

use crate::alternant::Alternant;
use crate::fit::Fit;
use crate::spec::Spec;
use crate::systematic::Systematic;
use crate::{CodeError, Component};
use goppa::Kind;

/// The longest parent that can be shortened: the size of the largest field.
const MAX_BUILT_LENGTH: usize = 1 << f4::Field::MAX_DEGREE;

/// A family's inner code (see [`Fit`]), and all that is known of it.
#[derive(Debug)]
pub(crate) struct Construction {
    /// A SPEC that leaves nothing to a default.
    pub(crate) spec: String,
    pub(crate) fit: Fit,
    pub(crate) code: Arc<Systematic>,
    /// A lower bound, which means nothing at dimension 0.
    pub(crate) distance: usize,
    pub(crate) distance_is_stated: bool,
    pub(crate) method: Method,
}

/// How the inner code is decoded, unless it is the zero code, a repetition code or the whole space.
#[derive(Debug)]
pub(crate) enum Method {
    Alternant(Alternant),
    Generic,
}

impl Construction {
    /// `name` is the family and its argument; `options` is the family's own, each after a comma.
    fn new(
        name: &str,
        options: &str,
        fit: Fit,
        code: Systematic,
        distance: usize,
        method: Method,
    ) -> Self {
        let mut spec = format!("{name},length={}{options}", fit.built);
        if fit.puncture > 0 {
            spec += &format!(",puncture={}", fit.puncture);
        }
        Self { spec, fit, code: Arc::new(code), distance, distance_is_stated: false, method }
    }

    /// A member of a family whose checks leave only the zero word.
    fn zero(name: &str, options: &str, fit: Fit) -> Self {
        Self::new(name, options, fit, Systematic::zero(fit.inner_length()), 1, Method::Generic)
    }
}

/// The length that is wanted, and the options that every family takes.
#[derive(Clone, Copy)]
struct Request {
    length: usize,
    puncture: usize,
    built: Option<usize>,
}

impl Request {
    /// The length to build at, for a family that has every length.
    fn natural_length(self) -> usize {
        self.built.unwrap_or(self.length + self.puncture)
    }

    fn fit_from(self, built: usize) -> Result<Fit, CodeError> {
        Fit::new(built, self.puncture, self.length)
    }

    fn fit(self) -> Result<Fit, CodeError> {
        self.fit_from(self.natural_length())
    }
}

/// What the span of a set of rows, or the cosets of a set of zeros, are taken over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Scalars {
    F2,
    F4,
}

impl Scalars {
    fn size(self) -> usize {
        match self {
            Self::F2 => 2,
            Self::F4 => 4,
        }
    }
}

/// Checks that codes of this length are supported.
///
/// # Errors
/// If it is 0, or past [`Component::MAX_LENGTH`].
pub fn check_length(length: usize) -> Result<(), CodeError> {
    if length == 0 {
        return Err(CodeError::no_such_code("the length must be at least 1"));
    }
    CodeError::check_limit("the length", length, Component::MAX_LENGTH)
}

pub(crate) fn construct(text: &str, length: usize) -> Result<Construction, CodeError> {
    let spec = &mut Spec::parse(text)?;
    let (built, puncture) = (spec.option("length")?, spec.option("puncture")?.unwrap_or(0));
    check_length(length)?;
    if built == Some(0) {
        return Err(CodeError::no_such_code("length= must be at least 1"));
    }
    CodeError::check_limit("puncture=", puncture, Component::MAX_LENGTH)?;
    CodeError::check_limit("length=", built.unwrap_or(0), MAX_BUILT_LENGTH)?;
    let request = Request { length, puncture, built };
    match spec.family() {
        "bch" => bch::construct(spec, request, Scalars::F4),
        "binary-bch" => bch::construct(spec, request, Scalars::F2),
        "cyclic" => cyclic::construct(spec, request, zeros::Shift::Cyclic),
        "constacyclic" => cyclic::construct(spec, request, zeros::Shift::Constacyclic),
        "goppa" => goppa::construct(spec, request, Kind::Quaternary),
        "binary-goppa" => goppa::construct(spec, request, Kind::Binary),
        "wild-goppa" => goppa::construct(spec, request, Kind::Wild),
        "qr" => quadratic_residue::construct(spec, request),
        "linear" => matrix::construct(spec, request, Scalars::F4),
        "additive" => matrix::construct(spec, request, Scalars::F2),
        "zero" => spec.finish().and_then(|()| trivial::zero(request)),
        "repetition" => spec.finish().and_then(|()| trivial::repetition(request)),
        "full" => spec.finish().and_then(|()| trivial::full(request)),
        _ => Err(spec.error(
            "the families are bch, binary-bch, cyclic, constacyclic, goppa, binary-goppa, \
             wild-goppa, qr, linear, additive, zero, repetition and full",
        )),
    }
}
