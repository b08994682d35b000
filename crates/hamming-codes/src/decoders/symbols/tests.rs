//! Every method of every stage over larger alphabets, on every back end, against the plain decoder.

use std::sync::Arc;

use gf2m::kernels::{Model, WithByteField};
use gf2m::{Backend, Extension, Symbol};
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

use super::algebraic::{Algebraic, SYNDROME_METHODS};
use super::group::{Group, WordSet, WrongSymbol};
use crate::algebra::alternant::{Alternant, subfield_of};
use crate::decoders::alternant::method::{Problem, cheapest, possible};
use crate::decoders::alternant::{CoreMethods, plain};
use crate::decoders::dense::{self, Erasures, Layout};
use crate::{SymbolCode, SymbolComponent, SymbolComponentDecoder, SymbolDecoder};

/// A received word, its erasures, and the plain decoder's answer.
type Case = (Vec<Symbol>, Vec<usize>, Option<Vec<Symbol>>);

fn case(code: &SymbolComponent, checks: &Alternant, random: &mut TestRng) -> Case {
    let mut below = |bound: usize| random.next_u64() as usize % bound;
    let (length, size) = (code.length(), code.field().order() as usize + 1);
    let mut word = code
        .encode(&Vec::from_iter((0..code.dimension()).map(|_| Symbol(below(size) as u64))))
        .expect("it is a message");
    let erasures = [0, below(checks.syndromes + 2), checks.syndromes][below(3)].min(length);
    let most = checks.syndromes.saturating_sub(erasures) / 2;
    let errors = [0, below(most + 1), most, most, most + 1, most + 2, length][below(7)];
    let mut positions = Vec::from_iter(0..length);
    (0..length).for_each(|index| positions.swap(index, below(index + 1)));
    for (count, &position) in positions.iter().enumerate().take(erasures + errors) {
        let error = if count < erasures { below(size) } else { 1 + below(size - 1) };
        word[position] = code.field().add(word[position], Symbol(error as u64));
    }
    positions.truncate(erasures);

    let (_, subfield) = subfield_of(checks.field, code.field());
    let embedded = Vec::from_iter(word.iter().map(|&symbol| subfield.embed(symbol).element()));
    let expected = plain::find_error(checks, &embedded, &positions).and_then(|error| {
        word.iter()
            .zip(error)
            .map(|(&y, e)| Some(code.field().sub(y, subfield.restrict(e.into())?)))
            .collect()
    });
    assert!(
        2 * errors + erasures > checks.syndromes || expected.is_some(),
        "the plain decoder failed"
    );
    (word, positions, expected)
}

#[test]
fn every_method_agrees_with_the_plain_decoder() {
    for (bits, spec, length, words) in [
        (1, "bch:7,offset=1", 31, 100),
        (3, "bch:4", 7, 200),
        (3, "bch:5", 20, 100),
        (4, "bch:9", 16, 200),
        (4, "bch:6", 17, 100),
        (4, "goppa:3", 16, 100),
        (8, "bch:33", 255, 40),
        (8, "bch:34,offset=254", 200, 40),
        (8, "bch:150", 256, 20),
        (8, "bch:9,offset=1", 600, 10),
        (9, "bch:12", 300, 20),
        (10, "bch:5,offset=0", 1025, 6),
        (12, "goppa:9", 1000, 10),
        (16, "bch:70", 500, 10),
        (16, "bch:1000", 1100, 8),
    ] {
        let field = Extension::new(2, bits).unwrap();
        let code = SymbolComponent::new(&spec.parse().unwrap(), field, length).unwrap();
        let checks: &Arc<Alternant> = code.alternant().expect("the code is algebraic");
        let random = &mut TestRng::from_seed(RngAlgorithm::XorShift, &[7; 16]);
        let cases = Vec::from_iter((0..words).map(|_| case(&code, checks, random)));
        for backend in Backend::available() {
            let problem = Problem { checks, backend, first_position: 0 };
            let (fastest, core) =
                (cheapest(&SYNDROME_METHODS, problem), CoreMethods::fastest(problem));
            let by_syndromes = possible(&SYNDROME_METHODS, problem).map(|method| (method, core));
            for methods in
                by_syndromes.chain(core.variations(problem).into_iter().map(|core| (fastest, core)))
            {
                let search = Box::new(Algebraic::new(checks, field.with_backend(backend), methods));
                let mut decoder =
                    SymbolComponentDecoder::new(field, length, checks.syndromes + 1, search);
                for (received, erased, expected) in &cases {
                    let mut word = received.clone();
                    let is_corrected = decoder.correct(&mut word, erased).is_ok();
                    let is_right = is_corrected == expected.is_some()
                        && word == *expected.as_ref().unwrap_or(received);
                    assert!(is_right, "{spec} over {field:?} on {backend} with {methods:?}");
                }
            }
        }
    }
}

#[test]
fn groups_agree_with_the_plain_decoder() {
    for (bits, spec, length) in [
        (1, "bch:5,offset=1", 15),
        (1, "goppa:6", 256),
        (2, "bch:5", 15),
        (2, "bch:12,offset=1", 85),
        (4, "bch:2", 15),
        (4, "bch:15", 15),
        (4, "bch:16", 16),
        (4, "goppa:3", 16),
        (4, "bch:6", 17),
        (4, "bch:33,offset=1", 255),
        (8, "bch:3", 3),
        (8, "bch:5", 32),
        (8, "bch:18,offset=254", 200),
        (8, "bch:33", 255),
        (8, "bch:10", 256),
        (8, "bch:128", 255),
    ] {
        let field = Extension::new(2, bits).unwrap();
        let code = SymbolComponent::new(&spec.parse().unwrap(), field, length).unwrap();
        let checks = code.alternant().expect("the code is algebraic");
        let random = &mut TestRng::from_seed(RngAlgorithm::XorShift, &[8; 16]);
        let groups = [32, 21, 32]
            .map(|count| Vec::from_iter((0..count).map(|_| case(&code, checks, random))));
        for backend in Backend::available() {
            let search = super::algebraic::prepare(checks, field.with_backend(backend));
            let mut decoder =
                SymbolComponentDecoder::new(field, length, checks.syndromes + 1, search);
            assert_eq!(decoder.gains_from_groups(), backend.has_byte_shuffles(), "{spec}");
            for (cases, unwanted) in groups.iter().zip([0, 7, 31]) {
                let mut words = Vec::from_iter(cases.iter().map(|case| case.0.clone()));
                let erased = &Vec::from_iter(cases.iter().map(|case| case.1.clone()));
                let (packed, mut wanted) =
                    (Symbol::pack(&words.concat(), 1), WordSet::first(cases.len()));
                wanted.remove(unwanted);
                let (found, errors) =
                    decoder.find_errors_in_group(Group { words: &packed, erased, wanted });
                for &WrongSymbol { word, position, value } in errors {
                    assert_ne!(value, Symbol::ZERO);
                    words[word][position] += value;
                }
                for (index, (received, _, expected)) in cases.iter().enumerate() {
                    let expected = expected.as_ref().filter(|_| index != unwanted);
                    let is_right = found.contains(index) == expected.is_some()
                        && words[index] == *expected.unwrap_or(received);
                    assert!(is_right, "word {index} of {spec} over {field:?} on {backend}");
                }
            }
        }
    }
}

#[test]
fn odd_fields_agree_with_the_plain_decoder() {
    for (q, spec, length) in [
        (3, "bch:5", 26),
        (3, "bch:8", 27),
        (3, "goppa:3", 27),
        (5, "bch:7,offset=1", 24),
        (7, "bch:5", 7),
        (9, "bch:6", 10),
        (9, "goppa:4,m=2", 70),
        (25, "bch:12", 25),
        (243, "bch:33", 242),
        (251, "bch:20", 200),
        (3, "bch:7,offset=2", 2186),
        (15_625, "bch:9", 100),
    ] {
        let code =
            SymbolComponent::new(&spec.parse().unwrap(), Extension::new(q, 1).unwrap(), length)
                .unwrap();
        let (checks, mut decoder) =
            (code.alternant().expect("the code is algebraic"), code.decoder().unwrap());
        let random = &mut TestRng::from_seed(RngAlgorithm::XorShift, &[9; 16]);
        for (received, erased, expected) in (0..100).map(|_| case(&code, checks, random)) {
            let mut word = received.clone();
            assert_eq!(
                decoder.correct(&mut word, &erased).is_ok(),
                expected.is_some(),
                "{spec} over GF({q})"
            );
            assert_eq!(word, expected.unwrap_or(received), "{spec} over GF({q})");
        }
    }
}

#[test]
fn the_dense_decoder_agrees_with_the_plain_one_on_the_instructions_and_on_their_model() {
    for (bits, spec, length) in [
        (1, "bch:5,offset=1", 15),
        (1, "bch:9,offset=1", 85),
        (2, "bch:3", 3),
        (2, "bch:12,offset=1", 85),
        (4, "bch:2", 15),
        (4, "bch:15", 15),
        (4, "bch:6", 17),
        (4, "bch:33,offset=1", 255),
        (8, "bch:3,length=255", 4),
        (8, "bch:7", 64),
        (8, "bch:18,offset=254", 200),
        (8, "bch:33", 255),
        (8, "bch:255", 255),
    ] {
        let field = Extension::new(2, bits).unwrap();
        let code = SymbolComponent::new(&spec.parse().unwrap(), field, length).unwrap();
        let checks = code.alternant().expect("the code is algebraic");
        let random = &mut TestRng::from_seed(RngAlgorithm::XorShift, &[10; 16]);
        let cases = Vec::from_iter(
            (0..if checks.syndromes > 100 { 20 } else { 135 }).map(|_| case(&code, checks, random)),
        );

        let (_, subfield) = subfield_of(checks.field, field);
        let basis =
            &Vec::from_iter((0..bits).map(|bit| subfield.embed(Symbol(1 << bit)).element()));
        let layout =
            || Layout { word_bytes: length, basis, place: &|position, bit| (position, bit as u32) };
        let decoders =
            Backend::available().filter_map(|backend| dense::decoder(checks, layout(), backend));
        for mut decoder in decoders.chain([dense::Request { checks, layout: layout() }.make(Model)])
        {
            for cases in [&cases[..], &cases[..1], &cases[1..18], &cases[..cases.len().min(64)]] {
                let mut words =
                    Vec::from_iter(cases.iter().flat_map(|case| Symbol::pack(&case.0, 1)));
                let (erased, mut outcomes) = (
                    Vec::from_iter(cases.iter().map(|case| case.1.clone())),
                    vec![Ok(0); cases.len()],
                );
                decoder.correct(&mut words, Erasures::Lists(&erased), &mut outcomes);
                for (((received, erased, expected), word), outcome) in
                    cases.iter().zip(words.chunks(length)).zip(outcomes)
                {
                    let errors = |codeword: &Vec<Symbol>| {
                        (0..length)
                            .filter(|at| codeword[*at] != received[*at] && !erased.contains(at))
                            .count()
                    };
                    assert_eq!(
                        outcome.ok(),
                        expected.as_ref().map(errors),
                        "{spec} over {field:?}"
                    );
                    assert_eq!(
                        word,
                        Symbol::pack(expected.as_ref().unwrap_or(received), 1),
                        "{spec} over {field:?}"
                    );
                }
            }
        }
    }
}
