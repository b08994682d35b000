//! Products and reciprocals of polynomials over GF(2^s), for s up to 16, in less than quadratic time.
//!
//! A polynomial is its coefficients, the constant first. The kernel multiplies only over GF(2¹⁶). But
//! a product of two bytes has 15 bits, which that field does not reduce. So any field's coefficients
//! are cut into bytes, multiplied there, and reduced afterwards.

use gf2m::kernels::{LinearMap, Term, long_products};
use gf2m::{Extension, Symbol};

/// With a factor of fewer terms than this, a product is quicker term by term.
const LEAST_LONG_FACTOR: usize = 256;

/// Whether polynomials of so many terms are multiplied in less than quadratic time.
pub(super) fn is_fast(field: Extension, terms: [usize; 2]) -> bool {
    field.characteristic() == 2
        && terms.iter().all(|&count| count >= LEAST_LONG_FACTOR)
        && long_products(field.backend(), 1).is_some()
}

/// a·b. Neither is empty.
pub(super) fn multiply(field: Extension, a: &[Symbol], b: &[Symbol]) -> Vec<Symbol> {
    let mut product = vec![Symbol::ZERO; a.len() + b.len() - 1];
    if is_fast(field, [a.len(), b.len()]) {
        add_by_bytes(field, a, b, &mut product);
    } else {
        for (shift, &coefficient) in a.iter().enumerate() {
            field.add_scaled(&mut product[shift..], coefficient, b);
        }
    }
    product
}

fn add_by_bytes(field: Extension, a: &[Symbol], b: &[Symbol], product: &mut [Symbol]) {
    let bytes_of = |polynomial: &[Symbol]| -> [Vec<Term>; 2] {
        [0, 1].map(|byte| polynomial.iter().map(|term| [term.0.to_le_bytes()[byte], 0]).collect())
    };
    let ([a_low, a_high], [b_low, b_high]) = (bytes_of(a), bytes_of(b));
    let mut parts: [[Vec<Term>; 2]; 2] = Default::default();
    let mut kernel = long_products(field.backend(), product.len()).expect("the product is fast");
    kernel.multiply(&[&a_low, &a_high], &[[&b_low, &b_high]], &mut parts);

    let powers = Vec::from_iter(field.powers(field.generator()).take(32));
    for (part, shift) in parts.as_flattened().iter().zip([0, 8, 8, 16]) {
        let reduction = LinearMap::new(&powers[shift..][..16]);
        for (sum, &term) in product.iter_mut().zip(part) {
            *sum += reduction.apply(Symbol(u16::from_le_bytes(term).into()));
        }
    }
}

/// The product of all the factors, by halves.
pub(crate) fn product_of(field: Extension, factors: &[Vec<Symbol>]) -> Vec<Symbol> {
    match factors {
        [] => vec![Symbol::ONE],
        [only] => only.clone(),
        _ => {
            let (first, second) = factors.split_at(factors.len() / 2);
            multiply(field, &product_of(field, first), &product_of(field, second))
        }
    }
}

/// So many terms of the power series 1/g, where g has the constant 1. In characteristic 2, Newton's
/// step takes h to g·h², which has twice as many terms right.
pub(super) fn reciprocal(field: Extension, g: &[Symbol], terms: usize) -> Vec<Symbol> {
    if terms == 1 {
        return vec![Symbol::ONE];
    }
    let half = reciprocal(field, g, terms.div_ceil(2));
    let square = Vec::from_iter(half.iter().flat_map(|&h| [field.mul(h, h), Symbol::ZERO]));
    let mut reciprocal = multiply(field, &g[..g.len().min(terms)], &square);
    reciprocal.truncate(terms);
    reciprocal
}
