//! The bounds and the search, on blocks of any shape.

use sumrank::{BlockDecoder, CodeSpec, Deadline, Family, Shape};
use sumrank_tables::{Bounds, CodeSearch, Parameters};

fn shape(rows: usize, columns: usize, q: usize) -> Shape {
    Shape::new(rows, columns).unwrap().over(q).unwrap()
}

fn cases() -> impl Iterator<Item = (Shape, usize)> {
    let shapes = [(2, 2, 2), (3, 3, 2), (4, 2, 2), (2, 2, 4), (2, 2, 16), (1, 1, 2), (1, 1, 8)];
    shapes.into_iter().flat_map(|(rows, columns, q)| {
        [1, 5, 9, 17].map(|length| (shape(rows, columns, q), length))
    })
}

#[test]
fn check_bits_at_length_255_and_distance_33() {
    for (size, construction, gilbert_varshamov) in
        [(2, 282, 237), (4, 492, 386), (8, 680, 647), (16, 1648, 1160)]
    {
        let (shape, all) = (shape(size, size, 2), 255 * size * size);
        let bounds = Bounds::new(shape, 255).unwrap().at_distance(33).unwrap();
        assert_eq!(all - bounds.gilbert_varshamov_bits(), gilbert_varshamov);
        assert_eq!(
            all - CodeSpec::new(shape, 255).with_distance(33).build().unwrap().bits(),
            construction
        );
    }
}

#[test]
fn perfect_codes_meet_the_sphere_packing_bound() {
    // Hamming's [7, 4, 3] and [9, 7, 3] over GF(8), and Golay's [23, 12, 7].
    for (q, length, distance, bits) in [(2, 7, 3, 4), (8, 9, 3, 21), (2, 23, 7, 12)] {
        let bounds = Bounds::new(shape(1, 1, q), length).unwrap().at_distance(distance).unwrap();
        assert_eq!(bounds.sphere_packing_bits(), bits);
    }
}

#[test]
fn any_family_loses_to_none_and_keeps_within_the_bounds() {
    for (shape, length) in cases() {
        for distance in (1..=shape.columns() * length).step_by(2) {
            let found = CodeSearch::new(shape, length)
                .with_families(Family::ALL)
                .largest_at_distance(distance)
                .unwrap();
            let (code, bounds) =
                (found.code(), Bounds::new(shape, length).unwrap().at_distance(distance).unwrap());
            assert!(found.is_complete() && code.distance() >= distance, "{code}");
            assert!(
                code.bits() <= bounds.singleton_bits().min(bounds.sphere_packing_bits()),
                "{code}"
            );
            assert_eq!(code.decoder().unwrap().radius(), code.radius(), "{code}");
            assert_eq!(code.spec().unwrap().build().unwrap().bits(), code.bits(), "{code}");
            for &family in Family::ALL {
                let rival = CodeSpec::new(shape, length)
                    .with_family(family)
                    .with_distance(distance)
                    .build();
                assert!(
                    rival.map_or(0, |rival| rival.bits()) <= code.bits(),
                    "{code} loses to {family}"
                );
            }
        }
    }
}

#[test]
fn the_strongest_code_is_that_of_trying_every_distance() {
    for (shape, length) in cases() {
        let search = CodeSearch::new(shape, length).with_families(Family::ALL);
        let largest = (1..=shape.columns() * length)
            .map(|distance| search.largest_at_distance(distance).unwrap());
        let sizes = Vec::from_iter(largest.map(|found| found.code().bits()));
        for bits in [1, sizes[0] / 3 + 1, sizes[0] * 3 / 4 + 1, sizes[0]] {
            let found = search.strongest_with_bits(bits).unwrap();
            assert!(found.code().bits() >= bits);
            assert_eq!(
                Some(found.code().distance() - 1),
                sizes.iter().rposition(|&size| size >= bits),
                "{}",
                found.code()
            );
        }
        assert!(
            search.strongest_with_bits(sizes[0] + 1).is_err()
                && search.strongest_with_bits(0).is_err()
        );
    }
}

#[test]
fn the_search_finds_better_components_than_the_default() {
    let plain = CodeSearch::new(Shape::BINARY_2X2, 40).with_families(&[Family::Plain]);
    for distance in 2..20 {
        let bits = plain.largest_at_distance(distance).unwrap().code().bits();
        assert!(bits >= Parameters::new(40, distance).unwrap().gf16_bch_bits());
    }
    let found = CodeSearch::new(shape(4, 4, 2), 50).largest_at_distance(12).unwrap();
    let default = CodeSpec::new(shape(4, 4, 2), 50).with_distance(12).build().unwrap();
    assert!(found.code().bits() > default.bits());
}

#[test]
fn a_search_without_time_gives_the_default_code() {
    let deadline = Deadline::never();
    deadline.cancel();
    let found = CodeSearch::new(shape(4, 4, 2), 50)
        .with_deadline(&deadline)
        .largest_at_distance(12)
        .unwrap();
    let default = CodeSpec::new(shape(4, 4, 2), 50).with_distance(12).build().unwrap();
    assert_eq!((found.is_complete(), found.code().bits()), (false, default.bits()));
}

#[test]
fn bounds_past_the_budget_are_refused() {
    let bounds = Bounds::new(shape(16, 16, 2), 65_535).unwrap();
    assert!(bounds.at_distance(500_000).unwrap_err().to_string().contains("up to distance"));
    assert!(bounds.at_distance(0).is_err());
    assert!(Bounds::new(Shape::BINARY_2X2, 65_535).unwrap().at_distance(131_070).is_ok());
}

#[test]
fn past_its_deadline_a_bisection_is_finished_only_among_short_codes() {
    let deadline = Deadline::never();
    deadline.cancel();
    let search = |size, length, bits| {
        let search = CodeSearch::new(Shape::square(size).unwrap(), length).with_deadline(&deadline);
        let found = search.with_families(Family::ALL).strongest_with_bits(bits).unwrap();
        assert!(!found.is_complete() && found.code().bits() >= bits);
        found.code().distance()
    };
    assert_eq!(search(8, 32, 1800), 13);
    // The whole search would build some hundred codes, and end at distance 34,286.
    assert!(search(4, 65535, 500_000) < 10);
}
