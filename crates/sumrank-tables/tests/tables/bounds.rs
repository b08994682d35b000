//! The bounds, against figures worked by hand and against real codes.

use sumrank::SumRankCode;
use sumrank_tables::{Curve, Parameters};

fn at(length: usize, distance: usize) -> Parameters {
    Parameters::new(length, distance).unwrap()
}

#[test]
fn small_cases_agree_with_hand_counts() {
    // At length 7, 1 + 7·9 = 2^6 words have weight at most 1, and 64 + 7·6 + 21·81 = 1807 at most 2.
    assert_eq!(at(7, 3).sphere_packing_bits(), 28 - 6);
    assert_eq!(at(7, 5).sphere_packing_bits(), 28 - 11);
    assert_eq!(at(7, 2).gilbert_varshamov_bits(), 28 - 6);
    assert_eq!(at(7, 3).gilbert_varshamov_bits(), 28 - 10);
    assert_eq!((at(7, 1).gilbert_varshamov_bits(), at(7, 1).sphere_packing_bits()), (28, 28));
}

#[test]
fn real_codes_lie_within_the_bounds() {
    for length in (1..=20).chain([63]) {
        for distance in 1..=2 * length {
            let (bounds, code) =
                (at(length, distance), SumRankCode::bch(length, distance).unwrap());
            let ceiling = bounds.singleton_bits().min(bounds.sphere_packing_bits());
            let floors = [code.bits(), bounds.gilbert_varshamov_bits(), bounds.gf16_bch_bits()];
            assert!(
                floors.into_iter().chain(bounds.sum_rank_bch_bits()).all(|bits| bits <= ceiling)
            );
            assert!(bounds.corollary_2_1_bits() <= Some(code.bits()));
        }
    }
    assert_eq!(at(63, 14).corollary_2_1_bits(), Some(2 * (126 - 3 * 19)));
    assert_eq!((at(62, 14).corollary_2_1_bits(), at(63, 13).corollary_2_1_bits()), (None, None));
}

#[test]
fn a_bch_code_over_gf16_is_sometimes_larger() {
    assert_eq!(
        (at(255, 33).gf16_bch_bits(), SumRankCode::bch(255, 33).unwrap().bits()),
        (784, 738)
    );
    for length in 1..=16 {
        for distance in 1..=length {
            // These are Reed–Solomon codes.
            assert_eq!(at(length, distance).gf16_bch_bits(), 4 * (length + 1 - distance));
        }
        assert_eq!(at(length, length + 1).gf16_bch_bits(), 0);
    }
}

#[test]
fn the_curves_fall_from_1_in_order() {
    for &curve in Curve::ALL {
        assert_eq!(curve.rate(0.0), Some(1.0));
        assert_eq!([-0.1, 0.3, f64::NAN].map(|outside| curve.rate(outside)), [None; 3]);
    }
    // H₄(1/2) = 1/2 + log₄(3)/2, and H₄(1/4) = 1 − log₄(3)/2.
    assert!((Curve::Theorem2_3.rate(0.25).unwrap() - 0.25).abs() < 1e-12);
    assert!((Curve::Embedding.rate(0.25).unwrap() - (1.0 - 3_f64.log(4.0)) / 2.0).abs() < 1e-12);
    assert!(Curve::ALL.is_sorted_by(|a, b| a.rate(0.1) > b.rate(0.1)));
}

#[test]
fn impossible_parameters_are_refused() {
    let message = |length, distance| Parameters::new(length, distance).unwrap_err().to_string();
    assert_eq!(message(0, 1), "no such code: the length must be at least 1");
    assert_eq!(message(5, 11), "the distance must be between 1 and 10 at length 5, and is 11");
    assert_eq!(message(65_536, 1), "the length is 65536, and the limit is 65535");
}
