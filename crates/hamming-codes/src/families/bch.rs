//! BCH codes over F4, and the F4-spans of binary ones: which length and offset a SPEC means.

use std::cmp::Reverse;

use super::zeros::{Bound, Roots, Shift};
use super::{Construction, Request, Scalars, trivial};
use crate::CodeError;
use crate::fit::Fit;
use crate::spec::Spec;

pub(super) fn construct(
    spec: &mut Spec,
    request: Request,
    scalars: Scalars,
) -> Result<Construction, CodeError> {
    let delta = spec.positive_argument("the designed distance")?;
    let offset = spec.option("offset")?;
    spec.finish()?;
    let (q, length) = (scalars.size(), request.natural_length());
    let at = |built: usize| Bch::new(scalars, delta, offset, request.fit_from(built)?);
    let primitive = powers(q).map(|power| power - 1).find(|&n| n >= length).unwrap_or(length);
    match (request.built, offset) {
        (Some(built), _) => at(built)?.construct(),
        (None, Some(_)) => at(length).or_else(|_| at(primitive))?.construct(),
        (None, None) if delta == 1 => trivial::full(request),
        (None, None) if delta > length => trivial::zero(request),
        (None, None) => {
            // Stored words depend on this rule, so it never changes.
            let extended = powers(q).take_while(|&power| power <= length).last();
            let lengths = [(length % 2 == 1).then_some(length), Some(primitive), extended];
            let candidates = lengths.into_iter().flatten().filter_map(|built| at(built).ok());
            match candidates.min_by_key(|bch| Reverse(bch.dimension())) {
                Some(best) if best.dimension() > 0 => best.construct(),
                _ => trivial::repetition(request),
            }
        }
    }
}

/// q, q², and so on to the size of the largest field.
fn powers(q: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(q), move |power| Some(power * q))
        .take_while(|&power| power <= super::MAX_BUILT_LENGTH)
}

struct Bch {
    scalars: Scalars,
    delta: usize,
    offset: usize,
    fit: Fit,
    roots: Roots,
    zeros: Vec<bool>,
}

impl Bch {
    fn new(
        scalars: Scalars,
        delta: usize,
        offset: Option<usize>,
        fit: Fit,
    ) -> Result<Self, CodeError> {
        let (q, built) = (scalars.size(), fit.built);
        let extended = powers(q).any(|power| power == built);
        let shift = if extended { Shift::Extended } else { Shift::Cyclic };
        let roots = Roots::new(built, shift, scalars).ok_or_else(|| {
            CodeError::no_such_code(format!(
                "no BCH code has length {built}: it must be {q}^m or divide {q}^m − 1, with {q}^m at most 2^20"
            ))
        })?;
        let offset = match offset {
            Some(1..) if extended => {
                let reason = format!("the extended BCH code of length {built} has offset 0");
                return Err(CodeError::no_such_code(reason));
            }
            Some(offset) => offset % roots.modulus(),
            None if extended => 0,
            None => roots.cosets.best_offset(delta - 1),
        };
        let zeros = roots.cosets.closure((offset..).take((delta - 1).min(built)));
        Ok(Self { scalars, delta, offset, fit, roots, zeros })
    }

    /// The dimension over F4, after shortening.
    fn dimension(&self) -> usize {
        // The check at exponent n of an extended code differs from that at 0 in the last position.
        let zeros = self.zeros.iter().filter(|&&zero| zero).count();
        if self.delta > self.fit.built { 0 } else { self.fit.inner_length().saturating_sub(zeros) }
    }

    fn construct(&self) -> Result<Construction, CodeError> {
        let (family, bound) = match self.scalars {
            Scalars::F4 => ("bch", Bound::Consecutive),
            Scalars::F2 => ("binary-bch", Bound::Best),
        };
        let (name, options) =
            (format!("{family}:{}", self.delta), format!(",offset={}", self.offset));
        if self.dimension() == 0 {
            return Ok(Construction::zero(&name, &options, self.fit));
        }
        self.roots.construct((&name, &options), &self.zeros, self.fit, bound)
    }
}
