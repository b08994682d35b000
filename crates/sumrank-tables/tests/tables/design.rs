//! The design search keeps its promises.

use std::time::Duration;

use sumrank::SumRankCode;
use sumrank_tables::tables::{self, Verdict};
use sumrank_tables::{Parameters, design};

use crate::{assert_decodes, cell, number, pair};

/// Designs a code, and checks all that is promised of it.
fn checked(length: usize, distance: usize) -> SumRankCode {
    let wanted = Parameters::new(length, distance).unwrap();
    let found = design(wanted, Duration::MAX).unwrap();
    assert!(found.is_complete());
    let code = pair(length, &found.code().c1().to_string(), &found.code().c2().to_string());
    let possible =
        SumRankCode::bch(length, distance).unwrap().bits()..=wanted.sphere_packing_bits();
    assert!(code.bits() == found.code().bits() && possible.contains(&code.bits()), "{code:?}");
    assert_decodes(&code, distance, 5);
    code
}

#[test]
fn short_designs_decode_and_shrink_as_the_distance_grows() {
    for length in (1..=13).chain([20]) {
        let bits: Vec<usize> =
            (1..=2 * length).map(|distance| checked(length, distance).bits()).collect();
        assert!(bits.is_sorted_by(|a, b| a >= b), "{length}: {bits:?}");
    }
}

#[test]
fn longer_designs_decode() {
    for length in [31, 42, 50, 64, 100, 256, 1000] {
        for distance in [3, 7, 12, length / 2, length, length + 9] {
            checked(length, distance);
        }
    }
}

#[test]
fn it_reaches_the_best_codes_of_the_paper() {
    for (length, distance, bits) in
        [(12, 8, 23), (13, 10, 19), (19, 8, 47), (22, 8, 57), (31, 12, 60), (64, 17, 148)]
    {
        assert!(checked(length, distance).bits() >= bits);
    }
}

#[test]
fn with_no_time_it_gives_the_bch_code_and_says_so() {
    let found = design(Parameters::new(31, 12).unwrap(), Duration::ZERO).unwrap();
    assert!(!found.is_complete());
    assert_eq!(found.code().bits(), SumRankCode::bch(31, 12).unwrap().bits());
}

#[test]
fn it_reaches_the_published_rows() {
    let table = tables::published().unwrap();
    let count = |name: &str, verdict: Verdict| {
        let rows = table.rows().iter().filter(|row| cell(&table, row, "table") == name);
        rows.filter(|row| row.verdict() == Some(verdict)).count()
    };
    assert_eq!(count("bch-type", Verdict::Agrees) + count("bch-type", Verdict::Larger), 60);
    assert!(count("bch-type", Verdict::Larger) >= 25);
    assert!(count("chen-2023", Verdict::Agrees) + count("chen-2023", Verdict::Larger) >= 38);
    for row in table.rows().iter().filter(|row| cell(&table, row, "table") == "chen-2023") {
        let [length, distance, bits] =
            ["length", "distance", "bits"].map(|name| number(&table, row, name));
        assert_eq!(checked(length, distance).bits(), bits);
    }
}
