//! Every field up to 64 bits, against schoolbook arithmetic and the definition of its polynomial.

use gf2m::{Backend, Element, Extension, Field, Polynomial, Symbol};

fn binary(bits: u32) -> Extension {
    Extension::new(2, bits as usize).unwrap()
}

pub(crate) fn random(field: Extension, rng: &mut fastrand::Rng) -> Symbol {
    Symbol(rng.u64(..=field.order()))
}

/// xˢ plus what the field makes of gˢ.
fn modulus(field: Extension) -> u128 {
    1 << field.bits() | u128::from(field.pow(field.generator(), field.bits().into()).0)
}

fn schoolbook(a: u64, b: u64, modulus: u128) -> u64 {
    let product = (0..64).rev().fold(0_u128, |product, bit| {
        let doubled = product << 1;
        doubled.min(doubled ^ modulus) ^ (u128::from(a) * u128::from(b >> bit & 1))
    });
    product as u64
}

#[test]
fn the_polynomials_are_the_published_ones() {
    let published =
        [(8, 0x11d), (21, 0x20_0065), (32, 0x1_0000_8299), (64, 0x1_0000_0002_47f4_3cb7)];
    for (bits, polynomial) in published {
        assert_eq!(modulus(binary(bits)), polynomial);
    }
}

#[test]
fn each_polynomial_is_irreducible_and_agrees_with_its_subfields() {
    let f2 = Field::of_degree(1).unwrap();
    for field in (1..=64).map(binary) {
        let coefficient =
            |bit: u32| [Element::ZERO, Element::ONE][(modulus(field) >> bit & 1) as usize];
        assert!(Polynomial::new(f2, (0..=64).map(coefficient)).is_irreducible(), "{field:?}");
        for small in (1..=64).filter(|&bits| field.subfield(bits).is_some()).map(binary) {
            let root = field.pow(field.generator(), field.order() / small.order());
            let terms =
                field.powers(root).zip(0..=64).filter(|(_, i)| modulus(small) >> i & 1 == 1);
            assert_eq!(terms.map(|(power, _)| power).sum::<Symbol>(), Symbol::ZERO, "{field:?}");
        }
    }
}

#[test]
fn products_and_inverses_agree_with_the_schoolbook_on_every_back_end() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for backend in Backend::available() {
        for field in (1..=64).map(|bits| binary(bits).with_backend(backend)) {
            let times = |a: Symbol, b: Symbol| Symbol(schoolbook(a.0, b.0, modulus(field)));
            let [mut a, b] = [(); 2].map(|()| [(); 9].map(|()| random(field, rng)));
            (a[0], a[1]) = (Symbol::ZERO, Symbol(field.order()));
            for (&a, &b) in a.iter().zip(&b) {
                assert_eq!(field.mul(a, b), times(a, b), "{field:?} on {backend}");
                let one = field.inverse(a).map(|inverse| times(a, inverse));
                assert_eq!(one, (a != Symbol::ZERO).then_some(Symbol::ONE));
            }
            assert_eq!(field.dot(&a, &b), a.iter().zip(&b).map(|(&a, &b)| times(a, b)).sum());
            let mut sums = a;
            field.add_scaled(&mut sums, a[2], &b);
            assert_eq!(sums, std::array::from_fn(|i| a[i] + times(a[2], b[i])));
        }
    }
}

#[test]
fn coordinates_embeddings_and_the_frobenius_map_follow_their_definitions() {
    let rng = &mut fastrand::Rng::with_seed(2);
    for (q, degree) in [
        (2, 1),
        (2, 64),
        (4, 3),
        (16, 4),
        (256, 1),
        (256, 8),
        (8, 21),
        (1 << 32, 2),
        (3, 1),
        (3, 4),
        (9, 2),
        (9, 6),
        (25, 13),
        (243, 8),
        (251, 8),
        (7, 3),
    ] {
        let (field, base) = (Extension::new(q, degree).unwrap(), Extension::new(q, 1).unwrap());
        let subfield = field.subfield(base.prime_degree() as u32).unwrap();
        for _ in 0..20 {
            let (x, [a, b]) = (random(field, rng), [(); 2].map(|()| random(base, rng)));
            let terms = field.powers(field.generator()).zip(0..degree);
            let sum = terms.map(|(power, c)| field.mul(field.embed(field.coordinate(x, c)), power));
            assert_eq!([field.sum(sum), field.combine(field.coordinates(x))], [x; 2]);
            assert_eq!(
                field.embed(base.mul(a, b).0),
                field.mul(field.embed(a.0), field.embed(b.0))
            );
            assert_eq!(subfield.restrict(field.embed(a.0)), Some(a));
            assert_eq!(subfield.restrict(x).is_some(), field.pow(x, q) == x);
            assert_eq!(field.frobenius(x, 1), field.pow(x, q));
            assert_eq!(field.frobenius(field.pow(x, q), -1), x);
            assert!(subfield.restrict(field.trace(x)).is_some());
        }
    }
}

#[test]
fn an_impossible_field_is_refused() {
    for (q, degree) in
        [(0, 1), (1, 5), (6, 2), (257, 1), (3, 41), (2, 0), (2, 65), (256, 9), (4, usize::MAX)]
    {
        assert!(Extension::new(q, degree).unwrap_err().to_string().contains("power of a prime"));
    }
}
