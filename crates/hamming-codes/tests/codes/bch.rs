//! BCH, cyclic and constacyclic codes, against SageMath and against their definitions.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use hamming_codes::f4::{Element, F4, Field, Vector};
use hamming_codes::{AdditiveCode, Component};

use crate::support::{backends, code, some_codeword, vector};

/// The exponents, and their multiples by powers of q.
fn closure(q: usize, n: usize, exponents: impl IntoIterator<Item = usize>) -> BTreeSet<usize> {
    let mut zeros = BTreeSet::new();
    for mut exponent in exponents {
        while zeros.insert(exponent % n) {
            exponent = exponent % n * q;
        }
    }
    zeros
}

fn field_with_roots(n: usize) -> Option<&'static Field> {
    (1..=10).find(|m| (4_usize.pow(*m) - 1) % n == 0).map(|m| Field::of_degree(2 * m).unwrap())
}

/// The word, as a polynomial, at α^`exponent` for the n-th root of unity α.
fn value_at(word: &Vector, n: usize, exponent: usize) -> Element {
    let field = field_with_roots(n).unwrap();
    let point = field.exp(field.order() / n * exponent);
    word.iter().rev().fold(Element::ZERO, |sum, c| field.mul(sum, point) + field.embed(c).unwrap())
}

fn assert_has_zeros(code: &Component, n: usize, zeros: &BTreeSet<usize>) {
    assert_eq!(code.bits(), 2 * (code.length() - zeros.len()), "{code}");
    for row in code.basis() {
        assert!(zeros.iter().all(|&zero| value_at(&row, n, zero) == Element::ZERO), "{code}");
    }
}

#[test]
fn generators_and_codewords_made_by_sage() {
    let rows: Vec<serde_json::Value> =
        serde_json::from_str(include_str!("../data/sage-bch.json")).unwrap();
    assert_eq!(rows.len(), 21);
    for (row, backend) in rows.iter().flat_map(|row| backends().into_iter().map(move |b| (row, b)))
    {
        let number = |key: &str| row[key].as_u64().unwrap() as usize;
        let (length, dimension) = (number("length"), number("dimension"));
        let spec = format!("bch:{},offset={}", row["delta"], row["offset"]);
        let code = code(&spec, length).with_backend(backend);
        assert_eq!(code.bits(), 2 * dimension, "{code}");
        let generator = vector(row["generator"].as_str().unwrap()).resized(length);
        let codewords = row["codewords"].as_array().unwrap().iter();
        for word in codewords.map(|word| vector(word.as_str().unwrap())).chain([generator]) {
            assert!(code.contains(&word), "{code}");
            assert_eq!(code.encode(&code.message(&word).unwrap()), Ok(word));
        }
    }
}

#[test]
fn every_designed_distance_has_the_dimension_and_distance_of_its_cosets() {
    for (n, offset) in [15, 63].into_iter().flat_map(|n| [0, 1, 2, n - 1].map(|b| (n, b))) {
        for delta in 1..=n + 1 {
            let code = code(&format!("bch:{delta},offset={offset}"), n);
            let zeros = closure(4, n, offset..offset + delta - 1);
            assert_has_zeros(&code, n, &zeros);
            let run =
                |start: usize| (start..start + n).take_while(|e| zeros.contains(&(e % n))).count();
            let longest = (0..n).map(run).max().filter(|&run| run < n);
            assert_eq!(code.distance(), longest.map(|run| run + 1), "{code}");
        }
    }
}

#[test]
fn an_extended_code_has_locator_zero_last() {
    for (n, delta) in [3, 15, 63].into_iter().flat_map(|n| (2..=n + 1).map(move |d| (n, d))) {
        let code = code(&format!("bch:{delta},length={}", n + 1), n + 1);
        let zeros = closure(4, n, 0..delta - 1);
        assert_eq!(code.bits(), 2 * (n + 1 - zeros.len()), "{code}");
        assert_eq!(code.distance(), Some((0..).take_while(|e| zeros.contains(e)).count() + 1));
        for row in code.basis() {
            assert_eq!(row.iter().sum::<F4>(), F4::ZERO);
            assert!(
                zeros.iter().skip(1).all(|&e| value_at(&row.resized(n), n, e) == Element::ZERO)
            );
        }
    }
}

#[test]
fn cyclic_constacyclic_and_binary_codes_have_their_zeros() {
    assert_has_zeros(&code("cyclic:1+3", 17), 17, &closure(4, 17, [1, 3]));
    assert_has_zeros(&code("cyclic:0+5+90", 85), 85, &closure(4, 85, [0, 5]));
    assert_has_zeros(&code("constacyclic:1+7", 21), 63, &closure(4, 63, [1, 7]));
    assert_has_zeros(&code("binary-bch:7,offset=1", 63), 63, &closure(2, 63, 1..7));
    // GF(2^5) lies in GF(4^5), and Conway polynomials make their roots of unity agree.
    assert_has_zeros(&code("binary-bch:5,offset=1", 31), 31, &closure(2, 31, 1..5));

    let code = code("constacyclic:1+7", 21);
    let word = some_codeword(&code);
    let twisted = [F4::OMEGA * word.get(20)].into_iter().chain(word.iter().take(20));
    assert!(code.contains(&twisted.collect()));
}

#[test]
fn a_long_cyclic_code_takes_its_bound_at_the_best_step() {
    // 7, 14, …, 42 hold no two consecutive exponents, even with their cosets.
    assert!(code("cyclic:7+14+21+28+35+42", 255).distance() >= Some(7));
}

/// The rule for `bch:δ`, written out from its statement.
fn default_spec(length: usize, delta: usize) -> String {
    let best = |n: usize| {
        let zeros = |offset: usize| closure(4, n, offset..offset + delta - 1).len();
        let offset = (0..n).min_by_key(|&offset| zeros(offset)).unwrap();
        (length.saturating_sub(zeros(offset)), format!("bch:{delta},length={n},offset={offset}"))
    };
    let powers = || (1..).map(|m| 4_usize.pow(m));
    let mut candidates = Vec::new();
    candidates.extend(field_with_roots(length).map(|_| best(length)));
    candidates.push(best(powers().find(|&power| power > length).unwrap() - 1));
    if let Some(n) = powers().take_while(|&n| n <= length).last().filter(|&n| delta <= n) {
        let dimension = n - closure(4, n - 1, 0..delta - 1).len();
        candidates.push((dimension, format!("bch:{delta},length={n},offset=0")));
    }
    candidates.push((1, "repetition".to_owned()));
    candidates.into_iter().min_by_key(|(dimension, _)| Reverse(*dimension)).unwrap().1
}

#[test]
fn the_default_rule_at_every_short_length() {
    for length in (1..=43).chain([63, 64, 65]) {
        assert_eq!(code("bch:1", length).to_string(), "full");
        assert_eq!(code(&format!("bch:{}", length + 1), length).to_string(), "zero");
        for delta in 2..=length {
            let code = code(&format!("bch:{delta}"), length);
            assert_eq!(code.to_string(), default_spec(length, delta), "length {length}");
            assert!(code.distance() >= Some(delta), "{code}");
        }
    }
}
