//! A decoder returns the codeword that has 2w + ρ < d, or fails and leaves the word alone.

use fastrand::Rng;
use sumrank::{Backend, BlockHints, Code, CodeSpec, DecodeError, Family, Shape, Symbol};

use super::support::{case, code, damage, difference, random_codewords, symbols, weigh};

const CODES: [&str; 60] = [
    "-l 15 -d 8",
    "-l 70 -d 11",
    "--block 4 -l 15 -d 9",
    "--block 8 -l 32 -d 13",
    "--block 8 -l 255 -d 33",
    "--block 8x5 -l 256 -d 21",
    "--block 4 -l 100 -d 21",
    "--block 7 -l 40 -d 23",
    "--block 16 -l 20 -d 40",
    "--block 12x3 -l 70 -d 10",
    "--block 4 -l 3 -d 12",
    "--block 3 -q 4 -l 70 -d 9",
    "--block 1 -q 256 -l 255 -d 33",
    "--block 3 -l 8 --component full --component zero --component bch:3",
    "--block 4x3 -l 14 --component bch:3 --component goppa:3 --component bch:10,length=15,puncture=1",
    "--family plain --block 4 -l 30 -d 7",
    "--family plain --block 1 -l 31 -d 7",
    "--family first-column --block 4x3 -l 15 -d 7",
    "--family columns --block 8x4 -l 10 -d 4",
    "--family lrs -q 256 -l 40 -d 13",
    "--family lrs --block 4 -q 16 -l 15 -d 17",
    "--family lrs --block 8x3 -q 256 -l 4 -d 12",
    "--family lrs --block 3 -q 4 -l 3 -d 1",
    "--family gabidulin --block 64 -d 17",
    "--family gabidulin --block 23x9 -d 7",
    "--family sum-rank-bch -l 63 -d 24",
    "--family sum-rank-bch --block 3 -q 4 -l 17 -d 7",
    "--family sum-rank-bch -q 16 -l 15 -d 9",
    "--block 1 -l 31 -d 7",
    "--block 1 -l 32 --component goppa:3",
    "-q 3 --block 3 -l 26 -d 9",
    "-q 3 --block 4 -l 80 -d 17",
    "-q 3 --block 9x6 -l 12 -d 20",
    "-q 5 --block 3 -l 8 -d 8",
    "-q 7 --block 3x2 -l 6 -d 8",
    "-q 9 --block 3 -l 12 -d 11",
    "-q 25 -l 30 -d 9",
    "-q 251 -l 20 -d 12",
    "-q 243 --block 1 -l 242 -d 33",
    "-q 5 --block 3 -l 9 --component bch:3 --component goppa:3 --component bch:9,length=24,puncture=1",
    "-q 5 --family plain -l 30 -d 7",
    "-q 9 --family first-column --block 3x2 -l 15 -d 7",
    "-q 7 --family columns -l 10 -d 4",
    "-q 3 --family lrs --block 4 -l 2 -d 6",
    "-q 25 --family lrs --block 3 -l 20 -d 14",
    "-q 251 --family lrs --block 8x3 -l 9 -d 12",
    "-q 3 --family gabidulin --block 16 -d 9",
    "-q 5 --family gabidulin --block 27x9 -d 7",
    "-q 3 --family sum-rank-bch -l 13 -d 7",
    "-q 9 --family sum-rank-bch --block 3 -l 10 -d 6",
    "-q 5 --family lrs --blocks 3x3,3x2,3x1 -d 4",
    "-q 8 --family lrs --blocks 4x2,4x4,4x3^3,4x1 -d 11",
    "-q 3 --family lrs --block 16x4 -l 2 -d 6 --interleave 4",
    "-q 256 --family lrs --block 4x1 -l 60 -d 17 --interleave 4",
    "-q 9 --family lrs --blocks 9x3,9x1,9x2^4 -d 9 --interleave 3",
    "--family gabidulin --block 16x8 -d 7 --interleave 2",
    "-q 5 --block 3 -l 2 --generator tests/data/own/twisted-optimal.txt",
    "-q 3 --blocks 3x3,2x3,2x2,1x1 --generator tests/data/own/mixed-blocks.txt",
    "-q 4 --block 2x3 -l 3 --generator rows=123301213+011232301",
    "--blocks 2x2,1x2^3,2x1 --generator rows=101101101011+011011110110",
];

/// Decodes a batch of words, with and without hints, and each of them alone.
fn keeps_its_promise(code: &Code, count: usize, rng: &mut Rng) {
    let (shape, mut decoder) = (code.shape(), code.decoder().unwrap());
    let cases = Vec::from_iter((0..count).map(|index| case(code, index % 3 != 0, rng)));
    let mut words = Vec::from_iter(cases.iter().flat_map(|case| case.1.clone()));
    let (hints, mut outcomes) =
        (Vec::from_iter(cases.iter().map(|case| case.2.clone())), vec![Ok(0); count]);
    decoder.correct_batch(&mut words, &hints, &mut outcomes).unwrap();
    for (((sent, received, hints), word), outcome) in
        cases.iter().zip(words.chunks(code.word_bytes())).zip(outcomes)
    {
        let within = |runs: usize, codeword: &[u8]| {
            let (weight, cost) =
                weigh(code.blocks(), &difference(shape, received, codeword), hints);
            assert_eq!(code.blocks().cost(hints), Ok(cost));
            ((runs + 1) * weight + runs * cost < runs * (code.distance() - 1) + 1)
                .then_some(weight)
                .ok_or(DecodeError::BeyondRadius)
        };
        let weight_from = |codeword: &[u8]| within(1, codeword);
        match outcome {
            Ok(_) => assert!(
                outcome == within(code.spec().unwrap().interleave(), word) && code.contains(word),
                "{code} with {hints:?}"
            ),
            Err(_) => {
                assert!(outcome == weight_from(sent) && word == received, "{code} with {hints:?}")
            }
        }
        assert!(weight_from(sent).is_err() || word == sent, "{code} with {hints:?}");
        let mut alone = received.clone();
        assert_eq!(
            (decoder.correct_with_hints(&mut alone, hints).ok(), &alone[..]),
            (outcome.ok(), word)
        );
    }
}

#[test]
fn every_family_keeps_its_promise_on_every_back_end() {
    let rng = &mut Rng::with_seed(1);
    for (arguments, backend) in
        CODES.iter().flat_map(|code| Backend::available().map(move |backend| (code, backend)))
    {
        keeps_its_promise(
            &arguments.parse::<CodeSpec>().unwrap().build_on(backend).unwrap(),
            50,
            rng,
        );
    }
}

#[test]
fn random_parameters_are_refused_or_give_a_sound_code() {
    let (rng, mut built) = (&mut Rng::with_seed(2), vec![0; Family::ALL.len() - 1]);
    for _ in 0..2500 {
        let (index, rows, q) =
            (rng.usize(..built.len()), rng.usize(1..=5), [2, 3, 4, 5, 7, 8, 9, 16][rng.usize(..8)]);
        let shape = Shape::new(rows, rng.usize(1..=2 * rows).min(rows)).unwrap().over(q).unwrap();
        let length = [1, rng.usize(1..q), rng.usize(1..22)][rng.usize(..3)];
        let distance = rng.usize(1..=shape.columns() * length);
        let spec =
            CodeSpec::new(shape, length).with_family(Family::ALL[index]).with_distance(distance);
        let Ok(code) = spec.build() else { continue };
        built[index] += 1;
        assert!(code.distance() >= distance && code.bits() <= code.singleton_bits(), "{spec}");
        keeps_its_promise(&code, 9, rng);

        // Messages that do not start on a byte, in the code that it prints as.
        let (words, named) = (random_codewords(&code, 11, rng), self::code(&code.to_string()));
        let again = named.encode_digits(&code.message_digits(&words).unwrap()).unwrap();
        assert_eq!((again, named.distance()), (words.clone(), code.distance()), "{spec}");

        assert_checks_define(&code, &words[..code.word_bytes()]);
    }
    assert!(built.iter().all(|&count| count > 30), "{built:?}");
}

#[test]
fn every_split_of_the_guarantee_is_corrected() {
    let rng = &mut Rng::with_seed(3);
    for code in CODES.map(code) {
        let mut decoder = code.decoder().unwrap();
        for weight in 0..=code.radius() {
            let sent = random_codewords(&code, 1, rng);
            let mut word = sent.clone();
            let hints = damage(&code, &mut word, (weight, code.distance() - 1 - 2 * weight), rng);
            assert!(
                decoder.correct_with_hints(&mut word, &hints).is_ok() && word == sent,
                "{code} at weight {weight}"
            );
        }
    }
}

#[test]
fn weights_are_ranks() {
    let rng = &mut Rng::with_seed(4);
    for code in CODES.map(code) {
        for terms in 0..12 {
            let mut error = vec![0; code.word_bytes()];
            damage(&code, &mut error, (terms * terms, 0), rng);
            assert_eq!(
                code.shape().weight(&error),
                Ok(weigh(code.blocks(), &error, &BlockHints::new()).0)
            );
        }
    }
}

#[test]
fn nothing_is_allocated_for_a_word() {
    let rng = &mut Rng::with_seed(5);
    for code in CODES.map(code) {
        let (mut decoder, cases) = (
            code.decoder().unwrap(),
            Vec::from_iter((0..32).map(|index| case(&code, index % 2 == 0, rng))),
        );
        let hints = Vec::from_iter(cases.iter().map(|case| case.2.clone()));
        let [_, warm] = [(); 2].map(|()| {
            let mut words = Vec::from_iter(cases.iter().flat_map(|case| case.1.clone()));
            let (mut singles, mut outcomes) = (cases[..12].to_vec(), vec![Ok(0); cases.len()]);
            allocation_counter::measure(|| {
                decoder.correct_batch(&mut words, &hints, &mut outcomes).unwrap();
                for (_, word, hints) in &mut singles {
                    _ = decoder.correct_with_hints(word, hints);
                }
            })
        });
        assert_eq!(warm.count_total, 0, "{code}");
    }
}

fn assert_checks_define(code: &Code, codeword: &[u8]) {
    let (shape, checks) = (code.shape(), code.check_matrix().unwrap());
    assert_eq!(checks.rank(), checks.rows(), "{code}");
    assert_eq!((checks.columns() - checks.rows()) * shape.rows(), code.dimension(), "{code}");
    let word = symbols(shape, codeword);
    let holds = |row| shape.field().dot(checks.row(row), &word) == Symbol::ZERO;
    assert!((0..checks.rows()).all(holds), "{code}");
}

#[test]
fn binary_2x2_blocks_have_a_check_matrix_just_where_the_code_is_linear() {
    let rng = &mut Rng::with_seed(30);
    for components in [
        "-l 15 --c1 cyclic:1+2 --c2 binary-bch:5",
        "-l 70 --c1 cyclic:1+2,length=63,puncture=1 --c2 cyclic:1,length=85",
        "-l 12 --c1 qr --c2 bch:5,dual",
        "-l 3 --c1 additive:rows=123+231 --c2 zero",
    ] {
        let code = code(components);
        (0..5).for_each(|_| assert_checks_define(&code, &random_codewords(&code, 1, rng)));
    }
    for rows in ["111", "110+011", "100+200+010+001"] {
        let error = code(&format!("-l 3 --c1 full --c2 additive:rows={rows}")).check_matrix();
        assert!(error.unwrap_err().to_string().contains("no check matrix"), "{rows}");
    }
}
