//! Kinds of fault that other codecs have had, where random words would seldom show them.

use hamming_codes::f4::{BitVec, F4, Support, Vector};
use hamming_codes::{
    AdditiveCode, Component, Conformance, DecodeError, ErasureDecoder, HammingDecoder, WrongLength,
};

use crate::support::{backends, code, erasures, some_codeword};

/// Adds the errors, erases the positions, and expects the codeword back from every back end.
fn assert_corrects(code: &Component, damage: &[(Vec<(usize, F4)>, Support)]) {
    let sent = some_codeword(code);
    for backend in backends() {
        let mut decoder = code.with_backend(backend).decoder().unwrap();
        for (errors, erased) in damage {
            let mut word = sent.clone();
            erased.iter().for_each(|at| word.set(at, F4::OMEGA));
            errors.iter().for_each(|&(at, value)| word.set(at, word.get(at) + value));
            let outcome = match erased.count() {
                0 => decoder.correct(&mut word),
                _ => decoder.correct_with_erasures(&mut word, erased),
            };
            assert_eq!((outcome, &word), (Ok(()), &sent), "{code}: {errors:?}, {erased:?}");
        }
    }
}

fn errors_at(positions: impl Iterator<Item = usize>) -> Vec<(usize, F4)> {
    positions.zip(F4::NONZERO.into_iter().cycle()).collect()
}

#[test]
fn every_split_of_the_erasure_budget_at_both_ends() {
    for (spec, length) in [
        ("bch:24", 63),
        ("bch:33", 255),
        ("bch:10", 64),
        ("bch:21", 130),
        ("binary-bch:11", 127),
        ("goppa:9", 64),
        ("binary-goppa:5", 128),
        ("wild-goppa:3", 64),
        ("qr", 20),
    ] {
        let code = code(spec, length);
        let budget = code.distance().unwrap() - 1;
        let mut damage = Vec::new();
        for erased in 0..=budget {
            let (first, last) = (0..length, (0..length).rev());
            let errors = (budget - erased) / 2;
            damage.push((
                errors_at(first.clone().take(errors)),
                erasures(length, last.clone().take(erased)),
            ));
            damage.push((errors_at(last.take(errors)), erasures(length, first.take(erased))));
        }
        assert_corrects(&code, &damage);
    }
}

#[test]
fn an_error_and_then_an_erasure_at_locator_zero() {
    for (spec, length, at) in [
        ("bch:6", 16, 15),
        ("bch:32", 256, 255),
        ("binary-bch:8,length=128", 128, 127),
        ("goppa:4", 16, 0),
        ("goppa:8", 1024, 0),
        ("binary-goppa:2", 32, 0),
        ("wild-goppa:2", 64, 0),
    ] {
        let code = code(spec, length);
        let mut damage = Vec::new();
        for others in 0..(code.distance().unwrap() - 1) / 2 {
            for value in F4::NONZERO {
                let errors = [errors_at(1..=others), vec![(at, value)]].concat();
                damage.push((errors.clone(), Support::empty(length)));
                damage.push((errors, erasures(length, [at])));
            }
        }
        assert_corrects(&code, &damage);
    }
}

/// A light codeword of a BCH code with fewer checks is an error whose first syndromes are zero.
#[test]
fn errors_whose_first_syndromes_are_zero() {
    for (length, offset) in [(63, 0), (63, 1), (255, 0), (255, 1), (1023, 1)] {
        let bch = |delta: usize| code(&format!("bch:{delta},offset={offset}"), length);
        let code = bch(25);
        let mut damage = Vec::new();
        for error in (2..=4).flat_map(|delta| bch(delta).basis().into_iter().take(20)) {
            let errors: Vec<_> = error.support().iter().map(|at| (at, error.get(at))).collect();
            damage.extend((errors.len() <= 12).then_some((errors, Support::empty(length))));
        }
        assert!(damage.len() >= 40);
        assert_corrects(&code, &damage);
    }
}

/// A codeword of a slightly longer code, cut short, is near it only through the shortened part.
#[test]
fn a_root_in_the_shortened_part_is_a_failure() {
    for (family, length) in [
        ("bch:7,length=63,offset=1", 40),
        ("bch:9,length=255,offset=0", 100),
        ("goppa:6,length=64", 50),
    ] {
        let shortened = code(family, length);
        let longer = code(family, length + 2).basis().into_iter();
        let cut = longer.filter(|row| row.resized(length).weight() < row.weight());
        let received: Vec<Vector> = cut.map(|row| row.resized(length)).collect();
        assert!(received.len() > 10);
        for backend in backends() {
            let mut decoder = shortened.with_backend(backend).decoder().unwrap();
            let (mut words, mut outcomes) = (received.clone(), Vec::new());
            assert!(words.iter_mut().all(|word| decoder.correct(word).is_err()));
            decoder.correct_batch(&mut words, &mut outcomes);
            assert_eq!(outcomes, vec![Err(DecodeError::BeyondRadius); received.len()]);
            assert_eq!(words, received);
        }
    }
}

#[test]
fn codes_over_different_fields_share_a_process_and_threads() {
    let names =
        [("bch:5", 15), ("bch:5", 255), ("goppa:4", 64), ("binary-bch:5", 31), ("bch:4", 17)];
    let shared = names.map(|(spec, length)| code(spec, length));
    let check_all = |order: [usize; 5]| {
        for index in order {
            let (fresh, shared) = (code(names[index].0, names[index].1), &shared[index]);
            assert_eq!(some_codeword(&fresh), some_codeword(shared));
            let check = Conformance::new().with_words(100);
            check.check_with_erasures(&fresh, &mut shared.decoder().unwrap()).unwrap();
        }
    };
    std::thread::scope(|scope| {
        for order in [[0, 1, 2, 3, 4], [4, 3, 2, 1, 0], [2, 0, 4, 1, 3]] {
            scope.spawn(move || check_all(order));
        }
    });
}

#[test]
fn wrong_lengths_are_errors_that_say_what_came() {
    let code = code("bch:5,offset=1", 15);
    let mut decoder = code.decoder().unwrap();
    for found in [0, 14, 16] {
        let wrong = |expected: usize| WrongLength::check(expected, found).unwrap_err();
        let mut word = Vector::zeros(found);
        assert!(!code.contains(&word));
        assert_eq!(code.message(&word), Err(wrong(15)));
        assert_eq!(code.encode(&BitVec::repeat(false, found)), Err(wrong(18)));
        assert_eq!(code.encode_into(&BitVec::repeat(false, 18), &mut word), Err(wrong(15)));
        assert_eq!(decoder.correct(&mut word), Err(wrong(15).into()));
        assert_eq!(wrong(15).to_string(), format!("expected length 15, found {found}"));
    }
    let (mut words, mut outcomes) = (vec![Vector::zeros(15); 2], Vec::new());
    decoder.correct_batch_with_erasures(&mut words, &[Support::empty(15)], &mut outcomes);
    assert_eq!(outcomes, [Err(WrongLength::check(2, 1).unwrap_err().into()); 2]);
}
