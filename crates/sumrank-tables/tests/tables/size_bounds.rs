//! The bounds on the number of codewords, against outside vectors, known values and real codes.

use sumrank::{BigUint, Blocks, CodeSpec, Family, Shape};
use sumrank_tables::{Bound, Bounds, CodeSearch, SizeBounds};

fn at(q: usize, blocks: &str, distance: usize) -> SizeBounds {
    SizeBounds::new(&blocks.parse::<Blocks>().unwrap().over(q).unwrap(), distance).unwrap()
}

#[test]
fn the_vectors_agree() {
    let mut lines = include_str!("../data/bounds.csv").lines();
    assert!(
        lines.next().unwrap().split(',').skip(1).eq(Bound::ALL.iter().map(|bound| bound.name()))
    );
    for line in lines {
        let mut cells = Vec::from_iter(line.rsplitn(Bound::ALL.len() + 1, ','));
        let bounds = match Vec::from_iter(cells.pop().unwrap().trim_matches('"').split(' '))[..] {
            ["-q", q, "--blocks", blocks, "-d", d] => {
                at(q.parse().unwrap(), blocks, d.parse().unwrap())
            }
            ["-q", q, "--block", block, "-l", l, "-d", d] => {
                at(q.parse().unwrap(), &format!("{block}^{l}"), d.parse().unwrap())
            }
            _ => panic!("{line}"),
        };
        let found = Bound::ALL
            .iter()
            .map(|&bound| bounds.get(bound).map(BigUint::to_string).unwrap_or_default());
        assert_eq!(Vec::from_iter(found.rev()), cells, "{line}");
    }
}

/// The Golay codes and the Nordstrom–Robinson code meet Delsarte's bound.
#[test]
fn the_program_gives_the_sizes_of_famous_codes() {
    for (q, length, distance, size) in
        [(2, 23, 7, 4096_u32), (2, 24, 8, 4096), (3, 12, 6, 729), (2, 16, 6, 256)]
    {
        let bounds = at(q, &format!("1x1^{length}"), distance);
        assert_eq!(bounds.get(Bound::LinearProgramming), Some(&size.into()));
        assert_eq!(bounds.best().unwrap().1, &size.into());
    }
    assert_eq!(at(3, "1x1^11", 5).dimension(Bound::SpherePacking), Some(6));
}

#[test]
fn blocks_may_be_turned_and_reordered() {
    for distance in 1..=7 {
        assert_eq!(at(3, "3x2,1x2,2x3,2x2", distance), at(3, "2x1,2x2,2x3^2", distance));
    }
}

#[test]
fn no_code_of_ours_beats_a_bound() {
    let mut codes = 0;
    for (q, rows, columns, lengths) in [
        (2, 2, 2, &[1, 2, 5, 6, 7][..]),
        (2, 3, 3, &[1, 3]),
        (2, 1, 1, &[7, 15, 16]),
        (3, 1, 1, &[4, 8, 13]),
        (3, 2, 2, &[2, 4]),
        (4, 3, 2, &[3, 5]),
        (5, 3, 3, &[2]),
        (9, 2, 2, &[4]),
    ] {
        let shape = Shape::new(rows, columns).unwrap().over(q).unwrap();
        for (length, distance) in
            lengths.iter().flat_map(|&l| (1..=l * columns).map(move |d| (l, d)))
        {
            let bounds = SizeBounds::new(&Blocks::equal(shape, length), distance).unwrap();
            let (_, best) = bounds.best().unwrap();
            assert!(
                bounds.get(Bound::LinearProgramming).is_some()
                    && bounds.get(Bound::GilbertVarshamov).unwrap() <= best
            );

            let spec = CodeSpec::new(shape, length).with_distance(distance);
            let defaults = Family::ALL
                .iter()
                .filter_map(|&family| spec.clone().with_family(family).build().ok());
            let designed = CodeSearch::new(shape, length).largest_at_distance(distance);
            for code in defaults.chain(designed.map(|found| found.code().clone())) {
                assert!(code.distance() >= distance);
                assert!(
                    BigUint::from(shape.characteristic()).pow(code.digits() as u32) <= *best,
                    "{code}"
                );
                codes += 1;
            }

            let in_bits = Bounds::new(shape, length).unwrap().at_distance(distance).unwrap();
            let (packing, covering) = (Bound::SpherePacking, Bound::GilbertVarshamov);
            assert_eq!(
                [
                    in_bits.singleton_bits(),
                    in_bits.sphere_packing_bits(),
                    in_bits.gilbert_varshamov_bits()
                ]
                .map(Some),
                [Bound::Singleton, packing, covering].map(|bound| bounds.bits(bound))
            );
            assert_eq!(
                [in_bits.sphere_packing_dimension(), in_bits.gilbert_varshamov_dimension()]
                    .map(Some),
                [packing, covering].map(|bound| bounds.dimension(bound))
            );
        }
    }
    assert!(codes > 500, "{codes}");
}

#[test]
fn what_is_past_its_budget_is_left_out() {
    let long = at(2, "2x2^1000", 9);
    assert!(
        long.get(Bound::LinearProgramming).is_none() && long.get(Bound::SpherePacking).is_some()
    );
    let huge = at(2, "64x64^65535", 64 * 65_535);
    assert_eq!((huge.best().unwrap().1.bits(), huge.get(Bound::SpherePacking)), (65, None));
    for (length, distance) in [(0, 1), (65_536, 1), (3, 0), (3, 7)] {
        assert!(SizeBounds::new(&Blocks::equal(Shape::BINARY_2X2, length), distance).is_err());
    }
}

#[test]
fn the_search_improves_on_the_default_over_an_odd_field() {
    // The default shortens the code of length 26 or pads that of length 9.
    let shape = Shape::square(1).unwrap().over(3).unwrap();
    let default = CodeSpec::new(shape, 12).with_distance(4).build().unwrap();
    let found = CodeSearch::new(shape, 12).largest_at_distance(4).unwrap();
    assert!(found.code().dimension() > default.dimension() && found.code().distance() >= 4);
    let strongest = CodeSearch::new(shape, 12).strongest_with_bits(found.code().bits()).unwrap();
    assert!(strongest.code().distance() >= 4);
}
