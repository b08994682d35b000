//! Every method of every stage, on every back end, against the plain decoder.

use std::ops::Range;

use f4::{Backend, BitVec, F4, Support, Vector};
use proptest::prelude::{ProptestConfig, Rng, any, proptest};
use proptest::test_runner::{RngAlgorithm, RngSeed, TestRng};

use super::{Methods, lanewise, problem, sliced, syndromes};
use crate::algebra::alternant::Alternant;
use crate::component::construction::Construction;
use crate::decoders::alternant::method::possible;
use crate::decoders::alternant::plain;
use crate::distance::Proof;
use crate::traits::decoder::damage;
use crate::{Decoder, ErasureDecoder, HammingDecoder};

struct Case {
    received: Vector,
    erased: Support,
    expected: Option<Vector>,
}

fn construct(spec: &str, length: usize) -> Construction {
    let spec = spec.parse().expect("the text is a spec");
    Construction::new(&spec, length, Proof::Exact).expect("the spec names a code")
}

fn below(random: &mut TestRng, bound: usize) -> usize {
    random.next_u64() as usize % bound
}

fn residue(built: &Construction, word: &Vector) -> Vector {
    let mut residue = word.clone();
    built.code.clear_message(residue.limbs_mut(), Backend::PORTABLE);
    residue
}

/// In a field without ω, each bit plane is decoded alone.
fn decode_plainly(checks: &Alternant, word: &Vector, erased: &Support) -> Option<Vector> {
    let error_of = |word: Vector| {
        let symbols: Vec<_> =
            word.iter().map(|symbol| checks.field.embed(symbol)).collect::<Option<_>>()?;
        let error = plain::find_error(checks, &symbols, &Vec::from_iter(erased.iter()))?;
        error.into_iter().map(|value| checks.field.restrict(value)).collect::<Option<Vector>>()
    };
    let plane = |bit: u8| {
        word.iter().map(|symbol| F4::ALL[usize::from(symbol.digit() >> bit & 1)]).collect()
    };
    let error = if checks.field.degree().is_multiple_of(2) {
        error_of(word.clone())?
    } else {
        &error_of(plane(0))? + &error_of(plane(1))?.scaled(F4::OMEGA)
    };
    Some(word + &error).filter(|codeword| damage(word, codeword, Some(erased)) <= checks.syndromes)
}

/// A codeword that is clean, damaged a little, damaged to the limit, or hopeless.
fn case(
    built: &Construction,
    checks: &Alternant,
    with_erasures: bool,
    random: &mut TestRng,
) -> Case {
    let (length, budget) = (checks.locators.len(), checks.syndromes);
    let mut received = Vector::zeros(length);
    let message: BitVec = (0..built.code.bits()).map(|_| below(random, 2) == 1).collect();
    built.code.place_message(&message, received.limbs_mut());
    received += &residue(built, &received);

    let erasures = if with_erasures { below(random, budget + 2).min(length) } else { 0 };
    let most = budget.saturating_sub(erasures) / 2;
    let errors =
        [0, below(random, most + 1), most, most, most + 1, most + 2, length][below(random, 7)];
    let mut positions: Vec<usize> = (0..length).collect();
    (0..length).for_each(|index| positions.swap(index, below(random, index + 1)));
    if let Some(zero) = checks.zero_position().filter(|_| below(random, 3) == 0) {
        positions.retain(|&position| position != zero);
        positions.insert(below(random, erasures + 1).min(length - 1), zero);
    }
    let mut erased = Support::empty(length);
    for (count, &position) in positions.iter().enumerate().take(erasures + errors) {
        let change = if count < erasures {
            F4::ALL[below(random, 4)]
        } else {
            F4::NONZERO[below(random, 3)]
        };
        received.set(position, received.get(position) + change);
        if count < erasures {
            erased.insert(position);
        }
    }
    let expected = decode_plainly(checks, &received, &erased)
        .filter(|word| residue(built, word).weight() == 0);
    assert!(
        2 * errors + erasures > budget || expected.is_some(),
        "the plain decoder failed on {}",
        built.spec
    );
    Case { received, erased, expected }
}

/// Cases without erasures, and as many with them.
fn cases(built: &Construction, checks: &Alternant, words: usize, seed: u8) -> [Vec<Case>; 2] {
    let random = &mut TestRng::from_seed(RngAlgorithm::XorShift, &[seed | 1; 16]);
    [false, true]
        .map(|erasures| (0..words).map(|_| case(built, checks, erasures, random)).collect())
}

/// The fastest methods, and each that is possible in place of one of them.
fn variations(built: &Construction, checks: &Alternant, backend: Backend) -> Vec<Methods> {
    let fastest = Methods::fastest(checks, &built.code, backend);
    let problem = problem(checks, &built.code, backend, fastest.divide_first);
    let single = Methods { least_batch: None, ..fastest };
    let mut changed = vec![
        (true, single),
        (sliced::is_possible(problem), Methods { least_batch: Some(1), dense: false, ..fastest }),
        (fastest.dense, Methods { least_batch: Some(1), ..fastest }),
        (
            built.code.has_generator_polynomial(),
            Methods { divide_first: !single.divide_first, ..single },
        ),
        (lanewise::is_possible(problem), Methods { lanewise: true, ..single }),
    ];
    changed.extend(
        possible(&syndromes::METHODS, problem)
            .map(|syndromes| (true, Methods { syndromes, ..single })),
    );
    for core in fastest.core.variations(problem) {
        changed.push((true, Methods { core, lanewise: false, ..single }));
    }
    let mut variations = vec![fastest];
    for (is_possible, methods) in changed {
        if is_possible && !variations.contains(&methods) {
            variations.push(methods);
        }
    }
    variations
}

/// Returns false if the code has no alternant decoder.
fn agrees_with_plain(spec: &str, length: usize, words: usize, seed: u8) -> bool {
    agrees_with(variations, spec, length, words, seed)
}

fn only_fastest(built: &Construction, checks: &Alternant, backend: Backend) -> Vec<Methods> {
    vec![Methods::fastest(checks, &built.code, backend)]
}

fn agrees_with(
    variations: fn(&Construction, &Alternant, Backend) -> Vec<Methods>,
    spec: &str,
    length: usize,
    words: usize,
    seed: u8,
) -> bool {
    let built = construct(spec, length);
    let Some(checks) = &built.alternant else { return false };
    let cases = cases(&built, checks, words, seed);
    for backend in Backend::available() {
        for methods in variations(&built, checks, backend) {
            let engine = methods.prepare(checks, &built.code, backend).engine();
            let mut decoder = Decoder::new(checks.locators.len(), checks.syndromes + 1, engine);
            for (cases, with_erasures) in cases.iter().zip([false, true]) {
                let mut words: Vec<Vector> =
                    cases.iter().map(|case| case.received.clone()).collect();
                let erased: Vec<Support> = cases.iter().map(|case| case.erased.clone()).collect();
                let mut outcomes = Vec::new();
                if with_erasures {
                    decoder.correct_batch_with_erasures(&mut words, &erased, &mut outcomes);
                } else {
                    decoder.correct_batch(&mut words, &mut outcomes);
                }
                assert_eq!(outcomes.len(), cases.len());
                for ((case, word), outcome) in cases.iter().zip(&words).zip(outcomes) {
                    assert_eq!(
                        (outcome.is_ok(), word),
                        (case.expected.is_some(), case.expected.as_ref().unwrap_or(&case.received)),
                        "{} on {backend} with {methods:?}: {:?} erased at {:?}",
                        built.spec,
                        case.received,
                        case.erased,
                    );
                }
            }
        }
    }
    true
}

#[test]
fn short_codes_agree_in_batches_that_leave_a_remainder() {
    let codes = [
        ("bch:2", 3),
        ("bch:4,length=4", 4),
        ("bch:7", 15),
        ("bch:4", 15),
        ("bch:8", 16),
        ("bch:9,length=63", 32),
        ("bch:9,length=63", 33),
        ("bch:24", 63),
        ("bch:12,length=64,puncture=2", 50),
        ("wild-goppa:2", 64),
        ("binary-goppa:2", 32),
        ("binary-goppa:3", 64),
        ("goppa:1", 100),
        ("binary-bch:9", 127),
        ("constacyclic:1+4+7+10", 85),
        ("bch:33", 255),
        ("bch:12,offset=2", 255),
        ("bch:11,length=255,offset=0", 150),
        ("bch:7,offset=1", 93),
        ("goppa:16", 256),
    ];
    for (spec, length) in codes {
        assert!(agrees_with_plain(spec, length, 256 + 131, 1), "{spec} is an alternant code");
    }
}

#[test]
fn long_codes_and_large_fields_agree() {
    let codes = [
        ("bch:150", 255, 40),
        ("bch:4,offset=0", 25, 6),
        ("bch:3,offset=1", 19, 6),
        ("cyclic:1+2+3+7+341", 1023, 30),
        ("bch:65", 1023, 20),
        ("bch:20", 1024, 20),
        ("binary-goppa:9", 500, 20),
        ("binary-goppa:5", 5000, 8),
        ("bch:129", 4095, 8),
        ("goppa:40", 4096, 8),
        ("bch:21", 16383, 4),
        ("bch:18", 65535, 3),
        ("bch:40,offset=1", 257, 8),
        ("goppa:6", 20000, 4),
    ];
    for (spec, length, words) in codes {
        assert!(agrees_with_plain(spec, length, words, 2), "{spec} is an alternant code");
    }
}

#[test]
fn the_transforms_take_more_terms_than_the_subfield_has_points() {
    let (spec, length, words, seed) = ("bch:530,offset=1", 4369, 6, 2);
    let built = construct(spec, length);
    let Some(checks) = &built.alternant else { panic!("{spec} is alternant") };
    let corrected = |case: &Case| Some((&case.received + case.expected.as_ref()?).weight());
    let most = cases(&built, checks, words, seed).iter().flatten().filter_map(corrected).max();
    assert!(most > Some(256), "the longest locator has degree {most:?}");
    assert!(agrees_with_plain(spec, length, words, seed));
}

/// Bisects for each number in the range after which the choice of methods changes.
fn thresholds(range: Range<usize>, methods: &impl Fn(usize) -> Methods) -> Vec<usize> {
    let middle = range.start.midpoint(range.end);
    match range.len() {
        _ if methods(range.start) == methods(range.end) => Vec::new(),
        1 => vec![range.start],
        _ => {
            [range.start..middle, middle..range.end].map(|half| thresholds(half, methods)).concat()
        }
    }
}

#[test]
fn codes_agree_on_both_sides_of_each_threshold() {
    type Family = fn(usize) -> (String, usize);
    let families: [(Family, Range<usize>); 6] = [
        (|length| ("bch:9,length=255,offset=1".to_owned(), length), 40..255),
        (|length| ("goppa:8".to_owned(), length), 60..5000),
        (|degree| (format!("goppa:{degree}"), 1024), 2..130),
        (|distance| (format!("bch:{distance},offset=1"), 1023), 3..400),
        (|distance| (format!("bch:{distance},offset=1"), 4095), 3..300),
        (|distance| (format!("bch:{distance},offset=1"), 4369), 3..100),
    ];
    for (family, range) in families {
        let found = thresholds(range, &|number| {
            let (spec, length) = family(number);
            let built = construct(&spec, length);
            let Some(checks) = &built.alternant else { panic!("{spec} is alternant") };
            Methods::fastest(checks, &built.code, Backend::default())
        });
        assert!(!found.is_empty() || Backend::default() == Backend::PORTABLE, "{:?}", family(0));
        for (spec, length) in found.into_iter().flat_map(|last| [last, last + 1]).map(family) {
            assert!(agrees_with(only_fastest, &spec, length, 5, 3));
        }
    }
}

#[test]
fn batches_agree_on_both_sides_of_the_least_that_is_sliced() {
    for (spec, length) in [("bch:11", 63), ("bch:11", 255)] {
        let built = construct(spec, length);
        let Some(checks) = &built.alternant else { panic!("{spec} is alternant") };
        let least = Methods::fastest(checks, &built.code, Backend::default()).least_batch;
        let least = least.expect("the code is sliced");
        for words in [least - 1, least, 256, 257, 256 + least] {
            assert!(agrees_with(only_fastest, spec, length, words, 4));
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 40, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn bch_codes_agree_at_any_length_distance_and_offset(
        length in 5..300_usize,
        share in 0.0..0.4_f64,
        offset in 0..300_usize,
        seed in any::<u8>(),
    ) {
        let spec = format!("bch:{},offset={offset}", 2 + (share * length as f64) as usize);
        proptest::prop_assume!(agrees_with_plain(&spec, length, 12, seed));
    }
}
