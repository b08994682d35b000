//! Codes that are known only by a matrix: each method against the others, and against brute force.

use std::time::Duration;

use fastrand::Rng;
use sumrank::gf2m::{Extension, Matrix};
use sumrank::hamming_codes::internal::{
    BlockSize, DistanceMethod, LightestWord, Limit, LinearCode, Side, Space,
};
use sumrank::internal::SpectrumMethod;
use sumrank::{BigUint, BlockHints, Blocks, Code, CodeSpec, Deadline, Error, Symbol};

use super::brute_force::codewords;
use super::support::{case, code, difference, shape, weigh};

/// Small codes on equal and unequal blocks, wide and tall, over both kinds of scalars. Some rows are sparse.
pub(super) fn random_codes(seed: u64) -> impl Iterator<Item = (Code, Matrix)> {
    let mut rng = Rng::with_seed(seed);
    let attempt = move || {
        let (q, rows, are_symbols) =
            ([2, 3, 4, 5, 9][rng.usize(..5)], rng.usize(1..=3), rng.bool());
        let (most, columns, are_equal) = (if q > 4 { 2 } else { 3 }, rng.usize(1..=2), rng.bool());
        let length = rng.usize(1..=4);
        let size = |_| {
            if are_equal {
                shape(rows, columns, q)
            } else {
                shape(if are_symbols { rows } else { rng.usize(1..=rows) }, rng.usize(1..=most), q)
            }
        };
        let blocks = Blocks::new(Vec::from_iter((0..length).map(size))).unwrap();
        let field = Extension::new(q as u64, if are_symbols { rows } else { 1 }).unwrap();
        let columns = blocks
            .shapes()
            .map(|shape| shape.columns() * if are_symbols { 1 } else { shape.rows() })
            .sum();
        let (count, zeros) =
            (rng.usize(1..=3000_u64.ilog(field.order() + 1) as usize), rng.u8(..3));
        let matrix = Matrix::from_fn(field, (count, columns), |_, _| {
            Symbol(if rng.u8(..4) < zeros { 0 } else { rng.u64(..=field.order()) })
        });
        Some((Code::from_generator(&blocks, &matrix).ok()?, matrix))
    };
    std::iter::repeat_with(attempt).flatten()
}

fn listed_spectrum(code: &Code) -> Vec<BigUint> {
    let mut counts = vec![BigUint::ZERO; code.blocks().greatest_weight() + 1];
    codewords(code)
        .iter()
        .for_each(|word| counts[weigh(code.blocks(), word, &BlockHints::new()).0] += 1_u8);
    counts
}

fn least_weight(spectrum: &[BigUint]) -> usize {
    1 + spectrum[1..].iter().take_while(|count| count.bits() == 0).count()
}

#[test]
fn every_method_finds_the_distance_that_brute_force_does() {
    let mut by_sets = 0;
    for (code, matrix) in random_codes(1).take(300) {
        let distance = least_weight(&listed_spectrum(&code));
        let found = code.search_distance(Duration::from_secs(600), |_| ()).unwrap();
        assert_eq!((code.distance(), found.exact()), (distance, Some(distance)), "{code}");
        assert!(
            code.contains(found.witness()) && code.blocks().weight(found.witness()) == Ok(distance)
        );
        assert_eq!(
            code.is_msrd(&found),
            Some(code.dimension() == code.singleton_dimension()),
            "{code}"
        );

        let sizes = code
            .blocks()
            .shapes()
            .map(|shape| BlockSize { rows: shape.rows(), columns: shape.columns() });
        let linear =
            LinearCode::from_generator(Space::new(code.shape().field(), sizes.collect()), matrix);
        for method in
            [DistanceMethod::Supports, DistanceMethod::Conditions, DistanceMethod::InformationSets]
        {
            let mut search = LightestWord::new(&linear, 1);
            while !search.is_exact() && search.advance(method, &Limit::until(&Deadline::never())) {}
            // The blocks of a set may be too large to list.
            if search.is_exact() || method != DistanceMethod::InformationSets {
                assert_eq!(search.interval(), distance..=distance, "{code} by {method:?}");
                assert!(
                    code.contains(&Symbol::pack(search.witness(), code.shape().symbol_bytes()))
                );
                by_sets += usize::from(method == DistanceMethod::InformationSets);
            }
        }
    }
    assert!(by_sets > 280, "{by_sets}");
}

#[test]
fn every_method_finds_the_spectrum_that_brute_force_does() {
    let (mut duals, mut optimal, mut walked) = (0, 0, 0);
    for (code, _) in random_codes(2).take(200) {
        let spectrum = listed_spectrum(&code);
        let by = |code: &Code, method| code.spectrum_by(method, &Deadline::never()).unwrap();
        assert_eq!(
            [code.spectrum().unwrap(), by(&code, SpectrumMethod::Words)],
            [spectrum.clone(), spectrum.clone()],
            "{code}"
        );
        if code.blocks().shapes().map(|shape| shape.columns()).sum::<usize>() <= 7 {
            for side in [Side::Generator, Side::Checks] {
                assert_eq!(
                    by(&code, SpectrumMethod::Supports(side)),
                    spectrum,
                    "{code} by {side:?}"
                );
            }
            walked += 1;
        }
        let longer = |shape: sumrank::Shape| shape.rows().max(shape.columns());
        if code.dimension() == code.singleton_dimension()
            && code.blocks().shapes().all(|shape| longer(shape) == longer(code.shape()))
        {
            assert_eq!(by(&code, SpectrumMethod::Formula(code.distance())), spectrum, "{code}");
            optimal += 1;
        }
        if let Ok(dual) = code.dual() {
            assert_eq!(dual.dual().unwrap().generator_matrix(), code.generator_matrix(), "{code}");
            if dual.bits() <= 12 {
                assert_eq!(by(&code, SpectrumMethod::DualWords), spectrum, "{code}");
                assert_eq!(by(&dual, SpectrumMethod::DualWords), listed_spectrum(&dual), "{code}");
                duals += 1;
            }
        }
    }
    assert!(duals > 40 && optimal > 20 && walked > 100, "{duals} {optimal} {walked}");
}

#[test]
fn lists_and_the_generic_decoder_agree_with_brute_force() {
    let (rng, mut long_lists) = (&mut Rng::with_seed(3), 0);
    for (code, _) in random_codes(3).take(120) {
        let (all, mut decoder) = (codewords(&code), code.decoder().unwrap());
        for round in 0..4 {
            let (_, mut word, hints) = case(&code, round % 2 == 0, rng);
            let weigh = |codeword: &[u8]| {
                weigh(code.blocks(), &difference(code.shape(), &word, codeword), &hints)
            };
            let (mut near, cost) = (
                Vec::from_iter(all.iter().map(|codeword| (weigh(codeword).0, codeword.clone()))),
                weigh(&word).1,
            );
            near.sort();

            let radius = rng.usize(..=code.distance());
            let list = code
                .list_decoder(radius)
                .and_then(|mut decoder| decoder.list(&word, &hints))
                .unwrap();
            let list = Vec::from_iter(
                list.into_iter().map(|neighbour| (neighbour.weight, neighbour.codeword)),
            );
            assert_eq!(
                list,
                near[..near.partition_point(|&(weight, _)| weight <= radius)],
                "{code} within {radius} with {hints:?}"
            );
            long_lists += usize::from(list.len() > 1);

            let decoded =
                decoder.correct_with_hints(&mut word, &hints).ok().map(|weight| (weight, word));
            assert_eq!(
                decoded.as_ref(),
                near.first().filter(|&&(weight, _)| 2 * weight + cost < code.distance()),
                "{code}"
            );
        }
    }
    assert!(long_lists > 100, "{long_lists}");
}

#[test]
fn each_family_keeps_its_distance_and_decodes_alike_as_a_matrix() {
    let rng = &mut Rng::with_seed(4);
    for arguments in [
        "-l 7 -d 5",
        "-q 3 -l 8 -d 5",
        "--block 3 -l 7 -d 6",
        "-q 5 --family plain -l 6 -d 4",
        "-q 3 --family first-column -l 8 -d 5",
        "-q 4 --family columns -l 5 -d 3",
        "-q 5 --family lrs --block 3 -l 2 -d 5",
        "-q 9 --family lrs --blocks 2x2^2,2x1 -d 3",
        "-q 3 --family gabidulin --block 5x4 -d 3",
        "--family sum-rank-bch -l 7 -d 5",
        "-q 3 --family lrs --block 4x2 -l 2 -d 3 --interleave 2",
    ] {
        let code = code(arguments);
        let search = |code: &Code| {
            code.search_distance(Duration::from_secs(600), |_| ()).unwrap().exact().unwrap()
        };
        for rows in [code.generator_matrix(), code.symbol_generator_matrix()].into_iter().flatten()
        {
            let spec = CodeSpec::of_blocks(code.blocks().clone())
                .with_generator(&rows)
                .with_distance(code.distance());
            let matrix = self::code(&spec.build().unwrap().to_string());
            assert_eq!(
                (matrix.dimension(), search(&matrix)),
                (code.dimension(), search(&code)),
                "{arguments}"
            );
            let mut decoders =
                [code.decoder(), code.generic_decoder(), matrix.decoder()].map(Result::unwrap);
            for round in 0..30 {
                let (_, word, hints) = case(&code, round % 2 == 0, rng);
                let [own, generic, of_matrix] = decoders.each_mut().map(|decoder| {
                    let mut word = word.clone();
                    (decoder.correct_with_hints(&mut word, &hints), word)
                });
                let is_past_the_radius = generic.0.is_err() && code.reach() > code.radius();
                assert!(
                    generic == of_matrix && (generic == own || is_past_the_radius),
                    "{arguments} with {hints:?}"
                );
            }
        }
    }
}

#[test]
fn the_collected_codes_have_their_distances() {
    let mut rows = csv::Reader::from_reader(&include_bytes!("../../data/own/distances.csv")[..]);
    // The longest of these searches is left to the benchmark.
    for row in rows.records().map(Result::unwrap).filter(|row| &row[0] != "four-blocks.txt") {
        let code = code(&format!("{} --generator tests/data/own/{}", &row[1], &row[0]));
        let found = code.search_distance(Duration::from_secs(600), |_| ()).unwrap();
        assert_eq!(
            (code.dimension().to_string(), found.exact().unwrap().to_string()),
            (row[2].into(), row[3].into())
        );
        let (mut decoder, rng) = (code.decoder().unwrap(), &mut Rng::with_seed(5));
        sumrank::BlockConformance::check_blocks(
            sumrank::hamming_codes::Conformance::new().with_words(8).with_seed(rng.u64(..)),
            &code,
            &mut decoder,
        )
        .unwrap();
    }
}

#[test]
fn a_run_that_has_nothing_of_a_known_column_is_checked_in_full() {
    let code = code("-q 3 --family lrs --block 4x2 -l 2 -d 3 --interleave 2");
    for line in ["1449 2d49 / 0:u1 1:v1", "1030 242b / 0:u1b 1:u2c", "3941 042b / 0:u1b 1:u2c"] {
        let (word, hints) = code.blocks().parse_word(line).unwrap();
        let [own, generic] = [code.decoder(), code.generic_decoder()].map(|decoder| {
            let mut word = word.clone();
            (decoder.unwrap().correct_with_hints(&mut word, &hints), word)
        });
        assert_eq!(own, generic, "{line}");
    }
}

#[test]
fn a_code_of_few_words_is_decoded_over_a_large_field() {
    let field = sumrank::gf2m::Extension::new(251, 1).unwrap();
    let row = [1, 0, 0, 0, 1, 0, 0, 0, 1].map(Symbol).repeat(3);
    let spec = CodeSpec::new(super::support::shape(3, 3, 251), 3);
    let code = spec.with_generator(&Matrix::from_rows(field, 27, [row])).build().unwrap();
    assert_eq!(code.distance(), 9);
    let conformance = sumrank::hamming_codes::Conformance::new().with_words(40);
    sumrank::BlockConformance::check_blocks(conformance, &code, &mut code.decoder().unwrap())
        .unwrap();
    let list = code.list_decoder(9).unwrap().list(&vec![0; code.word_bytes()], &BlockHints::new());
    assert_eq!(list.unwrap().len(), 251);
}

#[test]
fn what_cannot_be_is_refused_with_its_cause() {
    for (arguments, cause) in [
        ("-q 3 --block 1 -l 3 --generator rows=000+000", "every row is 0"),
        ("-q 3 --block 1 -l 2 --checks rows=10+01", "full rank"),
        ("-q 3 --block 1 -l 4 --generator rows=1100+0011 -d 3", "a word of weight 2"),
        ("-q 3 --block 1 -l 3000 --generator rows=1", "2048 entries"),
        ("-q 3 --block 1 -l 3 --family lrs --generator rows=111", "of the family matrix"),
        ("-q 3 --family matrix -l 3 -d 2", "--generator or --checks"),
        ("--blocks 2x2,1x1 -d 2", "blocks of one size"),
        ("-q 3 --family lrs --blocks 2x2,1x1 -d 2", "equally many rows"),
        ("-q 3 --block 2x3 -l 2 -d 2", "its transpose"),
        ("-q 6 -l 2 -d 2", "such as 5 or 7"),
        ("-q 3 -l 8 -d 3 --interleave 2", "cannot be interleaved"),
        ("-q 3 --family lrs --block 6x2 -l 2 -d 3 --interleave 4", "must divide the 6 rows"),
        ("-q 3 --family lrs --block 4 -l 2 -d 3 --interleave 2", "take 8x4 blocks"),
    ] {
        let error = arguments.parse::<Code>().unwrap_err().to_string();
        assert!(error.contains(cause), "{arguments}: {error}");
    }
    let long = code("--block 8 -l 40 -d 21");
    for error in [long.generic_decoder().err(), long.list_decoder(11).err()] {
        assert!(matches!(error, Some(Error::Component(sumrank::CodeError::NoDecoder { .. }))));
    }
    assert!(
        code("-q 3 -l 8 -d 5").encode(&[0; 4]).unwrap_err().to_string().contains("packed bits")
    );
}
