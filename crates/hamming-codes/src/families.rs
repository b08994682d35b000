//! The families of codes: which code a spec means, over any alphabet. Nothing here encodes.

mod bch;
mod cyclic;
mod goppa;
mod quadratic_residue;
mod zeros;

use std::sync::Arc;

use f4::Vector;
use gf2m::{Field, Symbol};

use crate::algebra::echelon::{MAX_COLUMNS, MAX_ROWS};
use crate::algebra::fit::{Fit, MAX_LENGTH, check_length};
use crate::algebra::roots::Scalars;
use crate::spec::{Family, MatrixRole, MatrixSource};
use crate::{CodeError, ComponentSpec};
pub(crate) use goppa::Goppa;
pub(crate) use zeros::{Bound, ZeroSet};

/// The longest parent that can be shortened: the size of the largest field.
const MAX_BUILT_LENGTH: usize = 1 << Field::MAX_DEGREE;

/// A code with every default settled.
#[derive(Debug)]
pub(crate) struct Blueprint {
    /// A spec that leaves nothing to a default.
    pub(crate) spec: ComponentSpec,
    pub(crate) fit: Fit,
    pub(crate) definition: Definition,
    /// Whether the code is the dual of the defined one. A matrix defines the span of its rows.
    pub(crate) needs_dual: bool,
}

/// The code at its built length.
#[derive(Debug)]
pub(crate) enum Definition {
    Zero,
    Repetition,
    Full,
    Zeros(ZeroSet),
    Goppa(Goppa),
    /// The span of these rows.
    QuadraticResidue(Vec<Vector>),
    Matrix(Arc<[Vec<Symbol>]>, MatrixRole),
}

/// The symbols of the code that is wanted.
#[derive(Clone, Copy)]
pub(crate) struct Alphabet {
    pub(crate) scalars: Scalars,
    /// The most parity checks that can be eliminated at a length, counted in digits over GF(p).
    pub(crate) max_check_bits: fn(Scalars, usize) -> usize,
}

impl Alphabet {
    /// Refuses so many checks over a field, if they are too many to eliminate. A binary code's
    /// checks stand once for each bit of the alphabet.
    pub(crate) fn check_size(
        self,
        (field, scalars): (&Field, Scalars),
        length: usize,
        count: usize,
    ) -> Result<(), CodeError> {
        let bits = count * (field.degree() * self.scalars.0.degree / scalars.0.degree) as usize;
        let what = if scalars.0.p == 2 {
            "the number of binary parity checks at this length"
        } else {
            "the number of parity checks over the prime field at this length"
        };
        let limit = (self.max_check_bits)(self.scalars, length);
        CodeError::check_limit(what, bits, limit)
    }
}

/// What is wanted.
#[derive(Clone, Copy)]
struct Request<'a> {
    spec: &'a ComponentSpec,
    length: usize,
    alphabet: Alphabet,
}

impl Request<'_> {
    fn natural_length(self) -> usize {
        self.spec.natural_length(self.length)
    }

    fn fit_from(self, built: usize) -> Result<Fit, CodeError> {
        Fit::new(built, self.spec.puncture, self.length)
    }

    fn fit(self) -> Result<Fit, CodeError> {
        self.fit_from(self.natural_length())
    }

    /// The blueprint, where the built length was the only default left.
    fn settled(self, fit: Fit, definition: Definition) -> Blueprint {
        Blueprint {
            spec: self.spec.clone().with_length(fit.built),
            fit,
            definition,
            needs_dual: false,
        }
    }

    /// A trivial code, which names its length only if it is fitted.
    fn trivial(self, family: Family) -> Result<Blueprint, CodeError> {
        let fit = self.fit()?;
        let definition = match family {
            Family::Zero => Definition::Zero,
            Family::Full => Definition::Full,
            _ => Definition::Repetition,
        };
        let length = (fit != fit.unfitted()).then_some(fit.built);
        Ok(Blueprint {
            spec: ComponentSpec { family, length, ..self.spec.clone() },
            fit,
            definition,
            needs_dual: false,
        })
    }
}

impl Blueprint {
    /// The spec has been checked, and its file has been read.
    pub(crate) fn new(
        spec: &ComponentSpec,
        length: usize,
        alphabet: Alphabet,
    ) -> Result<Self, CodeError> {
        check_length(length)?;
        if spec.length == Some(0) {
            return Err(CodeError::no_such_code("length= must be at least 1"));
        }
        if spec.distance == Some(0) {
            return Err(CodeError::no_such_code("distance= must be at least 1"));
        }
        CodeError::check_limit("puncture=", spec.puncture, MAX_LENGTH)?;
        CodeError::check_limit("length=", spec.length.unwrap_or(0), MAX_BUILT_LENGTH)?;
        let request = Request { spec, length, alphabet };
        let blueprint = match &spec.family {
            &Family::Bch { binary, designed_distance } => {
                let scalars = if binary { Scalars::F2 } else { alphabet.scalars };
                bch::choose(request, scalars, designed_distance)
            }
            Family::Cyclic { shift, zeros } => cyclic::choose(request, *shift, zeros),
            &Family::Goppa { kind, degree } => goppa::choose(request, kind, degree),
            Family::QuadraticResidue => quadratic_residue::choose(request),
            Family::Matrix { role, source } => from_matrix(request, *role, source),
            Family::Zero | Family::Repetition | Family::Full => {
                request.trivial(spec.family.clone())
            }
        }?;
        let is_checks = matches!(blueprint.definition, Definition::Matrix(_, MatrixRole::Checks));
        if spec.dual == is_checks { Ok(blueprint) } else { blueprint.dual() }
    }

    /// Some duals have a definition of their own, and keep an algebraic decoder by it.
    fn dual(self) -> Result<Self, CodeError> {
        let own_definition = match &self.definition {
            _ if self.spec.distance.is_some() => None,
            Definition::Zero => Some(Definition::Full),
            Definition::Full => Some(Definition::Zero),
            Definition::Zeros(zeros) => zeros.dual().map(Definition::Zeros),
            _ => None,
        };
        if let Some(definition) = own_definition {
            return Ok(Self { definition, ..self });
        }
        CodeError::check_limit(
            "the length of a dual that is not cyclic",
            self.fit.built,
            MAX_COLUMNS,
        )?;
        Ok(Self { needs_dual: true, ..self })
    }
}

fn from_matrix(
    request: Request,
    role: MatrixRole,
    source: &MatrixSource,
) -> Result<Blueprint, CodeError> {
    let MatrixSource::Rows(rows) = source else { unreachable!("its file has been read") };
    let fit = request.fit()?;
    CodeError::check_limit("the length of a generator matrix", fit.built, MAX_COLUMNS)?;
    CodeError::check_limit("the number of rows", rows.len(), MAX_ROWS)?;
    if let Some(found) = rows.iter().map(Vec::len).find(|&found| found != fit.built) {
        return Err(CodeError::no_such_code(format!(
            "a row has length {found}, not {}; length={found} fits such rows to another length",
            fit.built
        )));
    }
    Ok(request.settled(fit, Definition::Matrix(Arc::clone(rows), role)))
}
