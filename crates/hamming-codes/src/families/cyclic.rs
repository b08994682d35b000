//! Cyclic and constacyclic codes, named by the cosets of their zeros.

use super::zeros::{Bound, Roots, Shift};
use super::{Construction, Request, Scalars};
use crate::CodeError;
use crate::spec::{Spec, joined};

pub(super) fn construct(
    spec: &mut Spec,
    request: Request,
    shift: Shift,
) -> Result<Construction, CodeError> {
    let list = spec.argument("its zeros")?;
    let exponents: Vec<usize> = spec.numbers("a zero", list)?;
    spec.finish()?;
    let fit = request.fit()?;
    let (family, length) = (spec.family(), fit.built);
    let constacyclic = shift == Shift::Constacyclic;
    let roots = Roots::new(length, shift, Scalars::F4).ok_or_else(|| {
        let order = if constacyclic { "three times the length" } else { "the length" };
        CodeError::no_such_code(format!(
            "no {family} code of length {length} is supported: {order} must divide 4^m − 1 for some m ≤ 10"
        ))
    })?;
    if let Some(stray) = exponents.iter().find(|&&exponent| constacyclic && exponent % 3 != 1) {
        let reason = format!("the zeros of a constacyclic code are 1 modulo 3, and {stray} is not");
        return Err(CodeError::no_such_code(reason));
    }
    let zeros = roots.cosets.closure(exponents);
    let leaders = (0..zeros.len()).filter(|&zero| zeros[zero] && roots.cosets.leader(zero) == zero);
    roots.construct((&format!("{family}:{}", joined(leaders)), ""), &zeros, fit, Bound::Best)
}
