//! Every odd field up to 2⁶⁴ elements, against schoolbook arithmetic on digits.

use gf2m::kernels::{PreparedMatrix, PrimePower};
use gf2m::{Extension, Field, Matrix, Polynomial, Symbol};

use crate::extensions::random;

fn fields() -> impl Iterator<Item = Extension> {
    let primes = (3..256_u64).filter(|&p| (2..p).all(|factor| p % factor != 0));
    primes.flat_map(|p| {
        (1..).map_while(move |degree| {
            p.checked_pow(degree).map(|_| Extension::new(p, degree as usize).unwrap())
        })
    })
}

fn digits(field: Extension, x: Symbol) -> Vec<u64> {
    let p = field.characteristic();
    (0..field.degree() as u32).map(|i| x.0 / p.pow(i) % p).collect()
}

/// xⁿ minus what the field makes of gⁿ, the constant first.
fn modulus(field: Extension) -> Vec<u64> {
    let (p, top) = (field.characteristic(), field.pow(field.generator(), field.degree() as u64));
    digits(field, top).into_iter().map(|digit| (p - digit) % p).chain([1]).collect()
}

/// sum + a·b.
fn schoolbook(field: Extension, sum: Symbol, a: Symbol, b: Symbol) -> Symbol {
    let (p, n, modulus) = (field.characteristic(), field.degree(), modulus(field));
    let mut terms = [digits(field, sum), vec![0; n]].concat();
    for (i, a) in digits(field, a).into_iter().enumerate() {
        terms[i..].iter_mut().zip(digits(field, b)).for_each(|(term, b)| *term += a * b);
    }
    for top in (n..2 * n).rev() {
        let factor = p - terms[top] % p;
        terms[top - n..].iter_mut().zip(&modulus).for_each(|(term, m)| *term += factor * m);
    }
    Symbol(terms[..n].iter().rfold(0, |number, term| number * p + term % p))
}

#[test]
fn the_polynomials_are_the_published_ones() {
    let published: [(u64, &[u64]); 4] =
        [(3, &[2, 2, 1]), (3, &[2, 0, 0, 2, 1]), (5, &[3, 3, 0, 1]), (251, &[245, 1])];
    for (p, polynomial) in published {
        assert_eq!(modulus(Extension::new(p, polynomial.len() - 1).unwrap()), polynomial);
    }
}

#[test]
fn each_polynomial_is_irreducible_and_agrees_with_its_subfields() {
    assert_eq!(fields().count(), 577);
    for field in fields() {
        let (p, degree) = (field.characteristic(), field.degree());
        let prime_field = Field::of_size(PrimePower::of(p).unwrap()).unwrap();
        let coefficients = modulus(field).into_iter().map(|c| Symbol(c).element());
        assert!(Polynomial::new(prime_field, coefficients).is_irreducible(), "{field:?}");

        for small in (1..=degree).filter(|small| degree % small == 0) {
            let small = Extension::new(p, small).unwrap();
            let root = field.pow(field.generator(), field.order() / small.order());
            let terms = field.powers(root).zip(modulus(small));
            assert_eq!(
                field.sum(terms.map(|(power, c)| field.mul(Symbol(c), power))),
                Symbol::ZERO
            );
        }
    }
}

#[test]
fn arithmetic_agrees_with_the_schoolbook() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for field in fields() {
        let [mut a, mut b] = [(); 2].map(|()| [(); 8].map(|()| random(field, rng)));
        let (zero, minus_one, greatest) =
            (Symbol::ZERO, Symbol(field.characteristic() - 1), Symbol(field.order()));
        a[..5].copy_from_slice(&[zero, zero, greatest, minus_one, field.neg(b[4])]);
        b[..3].copy_from_slice(&[zero, greatest, greatest]);
        for (&a, &b) in a.iter().zip(&b) {
            assert_eq!(field.mul(a, b), schoolbook(field, zero, a, b), "{field:?}");
            assert_eq!(field.add(a, b), schoolbook(field, a, Symbol::ONE, b), "{field:?}");
            assert_eq!(field.sub(b, a), schoolbook(field, b, minus_one, a), "{field:?}");
            assert_eq!(field.div(b, a).map(|x| field.mul(x, a)), (a != zero).then_some(b));
        }
        let mut sums = a;
        field.add_scaled(&mut sums, a[5], &b);
        assert_eq!(sums, std::array::from_fn(|i| schoolbook(field, a[i], a[5], b[i])));
    }
}

#[test]
fn long_sums_of_the_greatest_digits_do_not_overflow() {
    for (p, degree) in [(3, 1), (3, 5), (3, 12), (3, 40), (5, 8), (13, 17), (251, 1), (251, 8)] {
        let field = Extension::new(p, degree).unwrap();
        for factor in [Symbol::ONE, Symbol(field.order())] {
            let (row, vector) = ([factor; 1000], [Symbol(field.order()); 1000]);
            let expected =
                field.mul(Symbol(1000 % p), schoolbook(field, Symbol::ZERO, factor, vector[0]));
            let mut product = [Symbol::ZERO];
            PreparedMatrix::new(Matrix::from_rows(field, 1000, [row]))
                .multiply(&Symbol::pack(&vector, field.symbol_bytes()), &mut product);
            assert_eq!([field.dot(&row, &vector), product[0]], [expected; 2], "{field:?}");
        }
    }
}

#[test]
fn a_prepared_matrix_multiplies_as_its_rows_do_on_every_back_end() {
    let rng = &mut fastrand::Rng::with_seed(25);
    for (q, degree) in
        [(3, 1), (3, 5), (27, 2), (3, 7), (5, 3), (31, 1), (31, 2), (37, 1), (251, 2)]
    {
        for (backend, size) in
            gf2m::Backend::available().zip([(33, 200), (1, 1), (7, 20000), (100, 9), (5, 8)])
        {
            let field = Extension::new(q, degree).unwrap().with_backend(backend);
            let mut random =
                || Symbol(if rng.bool() { field.order() } else { rng.u64(..=field.order()) });
            let matrix = Matrix::from_fn(field, size, |_, _| random());
            let (mut prepared, mut product) =
                (PreparedMatrix::new(matrix.clone()), vec![Symbol::ZERO; size.0]);
            for length in [size.1, size.1 / 2] {
                let vector = Vec::from_iter((0..length).map(|_| random()));
                prepared.multiply(&Symbol::pack(&vector, field.symbol_bytes()), &mut product);
                let plain = |row| {
                    field.sum(vector.iter().zip(matrix.row(row)).map(|(&a, &b)| field.mul(a, b)))
                };
                assert_eq!(product, Vec::from_iter((0..size.0).map(plain)), "{field:?}, {size:?}");
            }
        }
    }
}
