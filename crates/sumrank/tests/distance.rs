//! Exact distances, Hamming and sum-rank, against brute force.

use std::collections::BTreeSet;
use std::time::{Duration, Instant};

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sumrank::f4::Vector;
use sumrank::hamming_codes::{AdditiveCode, Component};
use sumrank::{SumRankCode, Word};

const AMPLE: Duration = Duration::from_secs(600);

fn pair(length: usize, c1: &str, c2: &str) -> SumRankCode {
    SumRankCode::new(Component::new(c1, length).unwrap(), Component::new(c2, length).unwrap())
        .unwrap()
}

/// One codeword for each support, which is all that a weight depends on.
fn codewords(code: &Component) -> Vec<Vector> {
    let mut words = vec![Vector::zeros(code.length())];
    for row in code.basis() {
        words.extend(words.iter().map(|word| word + &row).collect::<Vec<_>>());
    }
    let mut seen = BTreeSet::new();
    words.retain(|word| seen.insert(word.support().iter().collect::<Vec<_>>()));
    words
}

fn check_against_brute_force(code: &SumRankCode) {
    let [first, second] = [code.c1(), code.c2()].map(codewords);
    for (component, words) in [(code.c1(), &first), (code.c2(), &second)] {
        let least = words.iter().skip(1).map(Vector::weight).min();
        let found = component.search_distance(AMPLE, |_| ()).ok();
        assert_eq!(found.as_ref().and_then(|found| found.exact()), least, "{component}");
        assert!(found.is_none_or(|found| {
            component.contains(found.witness()) && Some(found.witness().weight()) == least
        }));
    }
    let word = |a1: &Vector, a2: &Vector| Word::from_coefficients(a1.clone(), a2.clone()).unwrap();
    let weights = first.iter().flat_map(|a1| second.iter().map(move |a2| word(a1, a2).weight()));
    let least = weights.skip(1).min();
    let found = code.search_distance(AMPLE, |_| ()).unwrap();
    assert_eq!(found.exact(), least, "{code:?}");
    assert_eq!(Some(found.witness().weight()), least);
    assert!(code.contains(found.witness()));
}

fn matrix(length: usize) -> impl Strategy<Value = String> {
    let rows = move |most: usize| {
        let row = proptest::string::string_regex(&format!("[0-3]{{{length}}}")).unwrap();
        proptest::collection::vec(row, 1..=most).prop_map(|rows| rows.join("+"))
    };
    let stated = prop_oneof![Just(""), Just(",distance=1")];
    let family = prop_oneof![
        rows(4).prop_map(|rows| format!("linear:rows={rows}")),
        rows(7).prop_map(|rows| format!("additive:rows={rows}")),
    ];
    (family, stated).prop_map(|(family, stated)| family + stated)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 400, rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn random_pairs_agree_with_brute_force(
        (length, c1, c2) in prop_oneof![5 => 2..16_usize, 1 => 62..70_usize]
            .prop_flat_map(|length| (Just(length), matrix(length), matrix(length)))
    ) {
        let [c1, c2] = [c1, c2].map(|spec| Component::new(&spec, length).unwrap());
        prop_assume!(c1.bits() + c2.bits() > 0);
        check_against_brute_force(&SumRankCode::new(c1, c2).unwrap());
    }
}

#[test]
fn pairs_that_rotate_agree_with_brute_force() {
    let specs = [
        "bch:8,offset=0",
        "bch:9,offset=1",
        "bch:9,offset=2",
        "bch:11,offset=1",
        "binary-bch:7",
        "constacyclic:1+7",
        "constacyclic:7+10",
        "linear:rows=111111000000000+012312312300000",
        "repetition",
        "zero",
    ];
    for c1 in specs {
        specs[..specs.len() - 1].iter().for_each(|c2| check_against_brute_force(&pair(15, c1, c2)));
    }
}

#[test]
fn example_2_4_has_distance_30() {
    let code = pair(25, "bch:15,offset=1", "cyclic:0+1+2+5");
    assert_eq!((code.c1().bits(), code.c2().bits(), code.distance()), (2, 4, 25));
    assert_eq!(code.search_distance(AMPLE, |_| ()).unwrap().exact(), Some(30));
}

#[test]
fn a_stated_distance_is_not_trusted() {
    let rows: Vec<_> =
        Component::new("qr", 30).unwrap().basis().iter().map(Vector::to_string).collect();
    let code = Component::new(&format!("linear:rows={},distance=3", rows.join("+")), 30).unwrap();
    let mut lower_bounds = BTreeSet::new();
    let found = code.search_distance(AMPLE, |interval| _ = lower_bounds.insert(*interval.start()));
    assert_eq!(found.unwrap().exact(), Some(12));
    assert!(lower_bounds.is_superset(&(1..12).collect()));
}

#[test]
fn a_search_out_of_time_gives_an_interval_and_a_witness() {
    let code = SumRankCode::bch(1023, 201).unwrap();
    for time in [Duration::ZERO, Duration::from_millis(200)] {
        let start = Instant::now();
        let found = code.search_distance(time, |_| ()).unwrap();
        assert!(start.elapsed() < Duration::from_secs(20));
        assert_eq!((found.lower(), found.exact()), (code.distance(), None));
        assert!(code.contains(found.witness()) && found.witness().weight() == found.upper());
    }
}

#[test]
fn a_code_past_the_limit_is_refused() {
    let error = SumRankCode::bch(4097, 5).unwrap().search_distance(AMPLE, |_| ()).unwrap_err();
    assert_eq!(
        error.to_string(),
        "the length for a distance search is 4097, and the limit is 4096"
    );
}
