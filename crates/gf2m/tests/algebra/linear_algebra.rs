//! Spans against counting, and matrices against their products.

use std::collections::BTreeSet;

use gf2m::{Extension, Matrix, Span, Symbol};

use crate::extensions::random;

#[test]
fn a_span_has_q_to_its_dimension_members() {
    let rng = &mut fastrand::Rng::with_seed(3);
    for (q, degree) in [(2, 6), (4, 3), (8, 2), (16, 3), (3, 4), (5, 3), (9, 2)] {
        let field = Extension::new(q, degree).unwrap();
        for _ in 0..40 {
            let (mut span, mut members) = (Span::new(field), BTreeSet::from([Symbol::ZERO]));
            for _ in 0..=degree {
                let x = random(field, rng);
                assert_eq!(span.contains(x), members.contains(&x));
                assert_eq!(span.insert(x), !members.contains(&x));
                let multiples: Vec<_> = (0..q).map(|a| field.mul(field.embed(a), x)).collect();
                members = members
                    .iter()
                    .flat_map(|&m| multiples.iter().map(move |&y| field.add(m, y)))
                    .collect();
                assert_eq!(members.len() as u64, q.pow(span.dimension() as u32));
            }
        }
    }
}

#[test]
fn a_span_inverts_a_linear_map() {
    let rng = &mut fastrand::Rng::with_seed(4);
    for (q, degree) in [(2, 64), (4, 5), (256, 8), (3, 20), (25, 3)] {
        let field = Extension::new(q, degree).unwrap();
        let map = |x: Symbol| field.sub(x, field.frobenius(x, 1));
        let mut span = Span::new(field);
        let basis = field.powers(field.generator()).take(degree);
        let kernel: Vec<_> = basis.filter_map(|x| span.insert_image(map(x), x)).collect();
        assert_eq!((kernel.len(), map(kernel[0])), (1, Symbol::ZERO));
        for y in (0..20).map(|_| random(field, rng)) {
            // Hilbert's Theorem 90.
            assert_eq!(span.preimage(y).map(map), (field.trace(y) == Symbol::ZERO).then_some(y));
        }
    }
}

#[test]
fn kernels_and_inverses_multiply_out() {
    let rng = &mut fastrand::Rng::with_seed(5);
    for (p, degree) in [(2, 1), (2, 2), (2, 8), (2, 16), (2, 40), (3, 1), (5, 2), (7, 20)] {
        let field = Extension::new(p, degree).unwrap();
        for _ in 0..60 {
            let (rows, columns) = (rng.usize(..6), rng.usize(..6));
            let matrix = Matrix::from_fn(field, (rows, columns), |_, _| random(field, rng));
            let kernel = matrix.kernel();
            assert_eq!((kernel.rank(), matrix.transposed().rank()), (kernel.rows(), matrix.rank()));
            assert_eq!(kernel.rows() + matrix.rank(), columns);
            assert_eq!((&matrix * &kernel.transposed()).rank(), 0);
            let identity = Matrix::from_fn(field, (rows, rows), |i, j| Symbol((i == j).into()));
            let is_regular = rows == columns && kernel.rows() == 0;
            assert_eq!(matrix.inverse().map(|x| &x * &matrix), is_regular.then_some(identity));
        }
    }
}
