//! The Welch–Berlekamp decoder of linearized Reed–Solomon codes, by linear algebra alone.
//!
//! It finds skew polynomials V ≠ 0 of degree at most t, and W of degree below k + t, with V(y) = W(β) at
//! each point β. If the error has weight at most t, then W = V·f for the message polynomial f.

use sumrank::gf2m::Matrix;
use sumrank::gf2m::skew::{Point, SkewRing};
use sumrank::{Code, Symbol};

use super::support::{difference, symbols};

pub(super) fn decode(code: &Code, word: &[u8]) -> Option<Vec<u8>> {
    let (shape, field, t) = (code.shape(), code.shape().field(), code.radius());
    let (ring, k) = (SkewRing::new(field), code.dimension() / shape.rows());
    let power = |exponent: usize| field.pow(field.generator(), exponent as u64);
    let point = |at: usize| Point::new(power(at / shape.columns()), power(at % shape.columns()));
    let received = symbols(shape, word);

    let equation = |(at, &y): (usize, &Symbol)| {
        Vec::from_iter(
            ring.orbit(Point { value: field.neg(y), ..point(at) })
                .take(t + 1)
                .chain(ring.orbit(point(at)).take(k + t)),
        )
    };
    let solutions =
        Matrix::from_rows(field, k + 2 * t + 1, received.iter().enumerate().map(equation)).kernel();
    let (v, w) = (solutions.rows() > 0).then(|| solutions.row(0).split_at(t + 1))?;
    let (f, _) = ring.polynomial(w.to_vec()).div_rem_left(&ring.polynomial(v.to_vec()))?;

    let codeword = Vec::from_iter((0..received.len()).map(|at| f.evaluate(point(at))));
    let codeword = Symbol::pack(&codeword, shape.symbol_bytes());
    (f.degree() < Some(k) && shape.weight(&difference(shape, word, &codeword)).ok()? <= t)
        .then_some(codeword)
}
