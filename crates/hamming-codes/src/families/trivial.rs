//! The zero code, the repetition code and the whole space.

use f4::F4;

use super::{Construction, Method, Request};
use crate::CodeError;
use crate::fit::Fit;
use crate::systematic::Systematic;

pub(super) fn zero(request: Request) -> Result<Construction, CodeError> {
    let fit = request.fit()?;
    Ok(named("zero", fit, Systematic::zero(fit.inner_length()), 1))
}

pub(super) fn repetition(request: Request) -> Result<Construction, CodeError> {
    let fit = request.fit()?;
    let ones = std::iter::repeat_n(F4::ONE, fit.built).collect();
    Ok(named(
        "repetition",
        fit,
        Systematic::from_polynomial(ones, fit.inner_length(), false),
        fit.built,
    ))
}

pub(super) fn full(request: Request) -> Result<Construction, CodeError> {
    let fit = request.fit()?;
    let one = [F4::ONE].into_iter().collect();
    Ok(named("full", fit, Systematic::from_polynomial(one, fit.inner_length(), false), 1))
}

fn named(name: &str, fit: Fit, code: Systematic, distance: usize) -> Construction {
    let mut construction = Construction::new(name, "", fit, code, distance, Method::Generic);
    if fit.built == fit.length && fit.puncture == 0 {
        construction.spec = name.to_owned();
    }
    construction
}
