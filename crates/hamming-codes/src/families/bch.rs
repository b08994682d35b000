//! BCH codes: which length and offset a spec means.

use std::cmp::Reverse;

use super::{Blueprint, Bound, Definition, Request, ZeroSet};
use crate::CodeError;
use crate::algebra::fit::Fit;
use crate::algebra::roots::{RootsOfUnity, Scalars, Shift};
use crate::spec::Family;

pub(super) fn choose(
    request: Request,
    scalars: Scalars,
    delta: usize,
) -> Result<Blueprint, CodeError> {
    let (offset, length) = (request.spec.offset, request.natural_length());
    let at = |built: usize| Bch::new(scalars, delta, offset, request.fit_from(built)?);
    let primitive = scalars.extension_sizes().map(|size| size - 1).find(|&n| n >= length);
    let bch = match (request.spec.length, offset) {
        (Some(built), _) => at(built)?,
        (None, Some(_)) => at(length).or_else(|_| at(primitive.unwrap_or(length)))?,
        (None, None) if delta == 1 => return request.trivial(Family::Full),
        (None, None) if delta > length => return request.trivial(Family::Zero),
        (None, None) => {
            // Stored words depend on this rule, so it never changes.
            let extended = scalars.extension_sizes().take_while(|&size| size <= length).last();
            let is_coprime = !length.is_multiple_of(scalars.0.p as usize);
            let lengths = [is_coprime.then_some(length), primitive, extended];
            let candidates = lengths.into_iter().flatten().filter_map(|built| at(built).ok());
            match candidates.min_by_key(|bch| Reverse(bch.dimension())) {
                Some(best) if best.dimension() > 0 => best,
                _ => return request.trivial(Family::Repetition),
            }
        }
    };
    let Bch { offset, fit, roots, zeros, .. } = bch;
    let bound = if scalars == request.alphabet.scalars { Bound::Consecutive } else { Bound::Best };
    let definition = if delta > fit.built {
        Definition::Zero
    } else {
        Definition::Zeros(ZeroSet::new(roots, zeros, bound))
    };
    let spec = request.spec.clone().with_length(fit.built).with_offset(offset);
    Ok(Blueprint { spec, fit, definition, needs_dual: false })
}

struct Bch {
    delta: usize,
    offset: usize,
    fit: Fit,
    roots: RootsOfUnity,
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
        let extended = scalars.extension_sizes().any(|size| size == built);
        let shift = if extended { Shift::Extended } else { Shift::Cyclic };
        let roots = RootsOfUnity::new(built, shift, scalars).ok_or_else(|| {
            CodeError::no_such_code(format!(
                "no BCH code has length {built}: it must be {q}^m or divide {q}^m − 1, with {q}^m at most 2^20"
            ))
        })?;
        let offset = match offset {
            Some(1..) if extended => {
                let reason = format!("the extended BCH code of length {built} has offset 0");
                return Err(CodeError::no_such_code(reason));
            }
            Some(offset) => offset % roots.modulus,
            None => roots.best_offset(delta),
        };
        Ok(Self { delta, offset, fit, zeros: roots.bch_zeros(offset, delta), roots })
    }

    /// The dimension over the scalars, after shortening.
    fn dimension(&self) -> usize {
        // The check at exponent n of an extended code differs from that at 0 in the last position.
        let zeros = self.zeros.iter().filter(|&&zero| zero).count();
        if self.delta > self.fit.built { 0 } else { self.fit.inner_length().saturating_sub(zeros) }
    }
}
