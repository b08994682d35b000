//! Skew polynomials as linear maps, and registers against linear algebra.

use gf2m::skew::{JointRegister, Point, RegisterBank, ShiftRegister, SkewRing};
use gf2m::{Extension, Matrix, Span, Symbol};

use crate::extensions::random;

fn rings() -> impl Iterator<Item = SkewRing> {
    let fields =
        [(2, 3), (4, 2), (2, 16), (16, 4), (2, 64), (256, 5), (3, 2), (5, 4), (9, 3), (3, 16)]
            .into_iter();
    let rings = fields.map(|(q, degree)| SkewRing::new(Extension::new(q, degree).unwrap()));
    rings.flat_map(|ring| [ring.opposite(), ring])
}

#[test]
fn a_product_composes_and_a_division_undoes_it() {
    let rng = &mut fastrand::Rng::with_seed(6);
    for ring in rings() {
        for _ in 0..30 {
            let field = *ring.field();
            let [f, g] =
                [9, 5].map(|most| ring.polynomial((0..rng.u8(..most)).map(|_| random(field, rng))));
            let point = Point::new(random(field, rng), random(field, rng));
            let composed = f.evaluate(Point { value: g.evaluate(point), ..point });
            assert_eq!((&f * &g).evaluate(point), composed);
            let (Some(right), Some(left)) = (f.div_rem_right(&g), f.div_rem_left(&g)) else {
                assert_eq!(g.degree(), None);
                continue;
            };
            assert!(right.1.degree().max(left.1.degree()) < g.degree());
            assert_eq!([&(&right.0 * &g) + &right.1, &(&g * &left.0) + &left.1], [f.clone(), f]);
        }
    }
}

#[test]
fn annihilators_kernels_and_interpolation_agree() {
    let rng = &mut fastrand::Rng::with_seed(7);
    for ring in rings() {
        let field = *ring.field();
        for count in 0..6 {
            let class = field.pow(field.generator(), rng.u64(..));
            let points: Vec<_> =
                (0..count).map(|_| Point::new(class, random(field, rng))).collect();
            let mut span = Span::new(field);
            let rank = span.rank_of(points.iter().map(|point| point.value));
            let annihilator = ring.annihilator(points.clone());
            let kernel = annihilator.kernel(class);
            assert_eq!((annihilator.degree(), kernel.len()), (Some(rank), rank));
            assert!(kernel.iter().all(|&root| span.contains(root)));

            let f = ring.polynomial((0..rank).map(|_| random(field, rng)));
            let pairs = points.iter().map(|&point| (point, f.evaluate(point)));
            assert_eq!(ring.interpolate(pairs).as_ref(), Some(&f));
        }
        assert_eq!(ring.interpolate([(Point::new(Symbol::ONE, Symbol::ZERO), Symbol::ONE)]), None);
    }
}

/// Whether the equations Σ λ_l·θˡ(s_(i−l)) = 0 of all the sequences have a solution with λ₀ = 1.
fn has_register(ring: &SkewRing, sequences: &[&[Symbol]], length: usize) -> bool {
    let windows = sequences.iter().flat_map(|terms| terms.windows(length + 1));
    let rows =
        windows.map(|terms| Vec::from_iter((0..=length).map(|l| ring.twist(terms[length - l], l))));
    let equations = Matrix::from_rows(*ring.field(), length + 1, rows);
    equations.rank() == equations.select_columns(&Vec::from_iter(1..=length)).rank()
}

#[test]
fn a_joint_register_is_the_shortest_that_generates_every_sequence() {
    let rng = &mut fastrand::Rng::with_seed(11);
    for (ring, count) in rings().flat_map(|ring| [1, 2, 4].map(|count| (ring.clone(), count))) {
        let mut register = JointRegister::new(count, 9);
        for _ in 0..30 {
            let mut term =
                || [Symbol::ZERO, Symbol::ONE, random(*ring.field(), rng)][rng.usize(..3)];
            let terms = Vec::from_iter((0..9 * count).map(|_| term()));
            let sequences = Vec::from_iter(terms.chunks(9));
            let connection = register.solve(&ring, 9, |r, i| sequences[r][i]);
            let length = connection.len() - 1;
            assert_eq!((0..).find(|&length| has_register(&ring, &sequences, length)), Some(length));
            for terms in sequences.iter().flat_map(|terms| terms.windows(length + 1)) {
                let twisted =
                    Vec::from_iter((0..=length).map(|l| ring.twist(terms[length - l], l)));
                assert_eq!(ring.field().dot(connection, &twisted), Symbol::ZERO);
            }
        }
    }
}

#[test]
fn a_register_is_the_shortest_that_generates_its_sequence() {
    let rng = &mut fastrand::Rng::with_seed(8);
    let mut register = ShiftRegister::new(12);
    for ring in rings() {
        for _ in 0..20 {
            let mut terms = vec![Symbol::ZERO; rng.usize(..3)];
            register.restart(terms.len());
            for _ in 0..10 {
                let term = [register.prediction(), Symbol::ZERO, random(*ring.field(), rng)]
                    [rng.usize(..3)];
                let is_right = term == register.prediction();
                let length = if is_right { register.length() } else { register.length_if_wrong() };
                terms.push(term);
                register.push(&ring, term);
                assert_eq!(register.length(), length);
                assert_eq!(
                    (0..).find(|&length| has_register(&ring, &[&terms], length)),
                    Some(length)
                );
                for i in length..terms.len() {
                    let twisted: Vec<_> =
                        (0..=length).map(|l| ring.twist(terms[i - l], l)).collect();
                    assert_eq!(ring.field().dot(register.connection(), &twisted), Symbol::ZERO);
                }
            }
        }
    }
}

#[test]
fn a_bank_predicts_what_its_registers_would_alone() {
    let rng = &mut fastrand::Rng::with_seed(10);
    let fields = [(2, 3), (2, 4), (2, 7), (2, 8), (4, 4), (2, 12), (3, 5)]
        .map(|(q, degree)| gf2m::Extension::new(q, degree).unwrap());
    for field in gf2m::Backend::available()
        .flat_map(|backend| fields.map(|field| field.with_backend(backend)))
    {
        let (ring, steps) = (SkewRing::new(field).opposite(), field.degree() - 1);
        let mut bank = RegisterBank::new(&ring, steps);
        for most_new in [3, 40, 3, 40, 40] {
            bank.clear();
            let waits = Vec::from_iter((0..rng.usize(..most_new)).map(|_| rng.usize(..4)));
            let mut alone = vec![ShiftRegister::new(steps); waits.len()];
            for step in 0..steps {
                let mut new = ShiftRegister::new(steps);
                new.restart(step);
                alone.resize(alone.len() + rng.usize(..most_new), new);
                let waiting = Vec::from_iter(waits.iter().map(|&wait| step < wait));
                let term = |register: &ShiftRegister| {
                    [register.prediction(), Symbol::ZERO, random(field, rng)][rng.usize(..3)]
                };
                let terms = Vec::from_iter(alone.iter().map(term));
                let mut predictions = terms.clone();
                bank.push(&mut predictions, &waiting);
                for (index, register) in alone.iter_mut().enumerate() {
                    if waiting.get(index) != Some(&true) {
                        register.push(&ring, terms[index]);
                    }
                    assert!(
                        2 * register.length() > steps
                            || predictions[index] == register.prediction(),
                        "{ring:?}"
                    );
                }
            }
        }
    }
}

#[test]
fn twisted_products_and_the_test_of_dependence_agree_with_the_plain_ones() {
    let rng = &mut fastrand::Rng::with_seed(9);
    for (q, degree) in
        [(2, 1), (2, 4), (4, 2), (4, 3), (256, 2), (2, 16), (16, 5), (5, 3), (9, 2), (7, 9)]
    {
        let field = gf2m::Extension::new(q, degree).unwrap();
        let ring = SkewRing::new(field).opposite();
        for round in 0..300 {
            let mut symbols =
                Vec::from_iter((0..2 + round % 3).map(|_| Symbol(rng.u64(..=field.order()))));
            let (a, b) = (symbols[0], symbols[1]);
            assert_eq!(
                ring.mul_twisted(a, b, round),
                field.mul(a, field.frobenius(b, -(round as isize)))
            );
            if round % 2 == 0 {
                symbols[1] = field.mul(a, field.embed(rng.u64(..q)));
            }
            let rank = gf2m::Span::new(field).rank_of(symbols.clone());
            assert_eq!(rank < symbols.len(), ring.are_dependent(&mut symbols));
        }
    }
}
