//! Interleaved codes and the Hamming decoder, which try more than half the distance.

use fastrand::Rng;
use sumrank::gf2m::skew::{Point, SkewRing};
use sumrank::gf2m::{Extension, Matrix};
use sumrank::simulation::{BlockSimulation, Noise};
use sumrank::{BlockChannel, BlockHints, Code, Symbol};

use super::support::{code, damage, difference, random_codewords, symbols};

/// The parts of each symbol of a word, run by run.
fn runs_of(code: &Code, word: &[u8]) -> (Extension, Vec<Vec<Symbol>>) {
    let (whole, count) = (code.shape().field(), code.spec().unwrap().interleave());
    let part = Extension::new(whole.q(), whole.degree() / count).unwrap();
    let of_run = |x: Symbol, run: u32| {
        part.combine(whole.coordinates(x) / (part.order() + 1).pow(run) % (part.order() + 1))
    };
    (
        part,
        (0..count as u32)
            .map(|run| symbols(code.shape(), word).into_iter().map(|x| of_run(x, run)).collect())
            .collect(),
    )
}

/// Loidreau and Overbeck's decoder, by linear algebra alone. At weight t, the vector that is orthogonal to the first
/// n − t − 1 powers at the points, and to the first n − t − k of each run, has rank N − t_b in block b. Its kernel
/// shows the rows of the error, and a codeword is then solved for outside them.
fn plain_decoder(code: &Code, word: &[u8]) -> Option<Vec<Vec<Symbol>>> {
    let ((field, runs), columns) = (runs_of(code, word), code.shape().columns());
    let (ring, n) = (SkewRing::new(field), runs[0].len());
    let (k, power) =
        (n + 1 - code.distance(), |exponent: usize| field.pow(field.generator(), exponent as u64));
    let moore = |values: &[Symbol], rows: usize| {
        let entry = |i: usize, at: usize| {
            ring.orbit(Point::new(power(at / columns), values[at])).nth(i).unwrap()
        };
        Vec::from_iter((0..rows).map(|i| Vec::from_iter((0..n).map(|at| entry(i, at)))))
    };
    let (points, base) = (
        Vec::from_iter((0..n).map(|at| power(at % columns))),
        Extension::new(field.q(), 1).unwrap(),
    );
    (0..=code.reach()).find_map(|t| {
        let rows =
            runs.iter().flat_map(|run| moore(run, n - t - k)).chain(moore(&points, n - t - 1));
        let kernel =
            Some(Matrix::from_rows(field, n, rows).kernel()).filter(|kernel| kernel.rows() == 1)?;
        // The rows of this block's expansion over GF(q) are orthogonal to the error's.
        let outside = kernel.row(0).chunks(columns).enumerate().flat_map(|(block, h)| {
            let mut rows = Matrix::from_fn(base, (field.degree(), columns), |i, c| {
                Symbol(field.coordinate(h[c], i))
            });
            let rank = rows.reduce().len();
            let spread = move |row: usize| {
                Vec::from_iter((0..n).map(|at| {
                    if at / columns == block {
                        field.embed(rows[(row, at % columns)].0)
                    } else {
                        Symbol::ZERO
                    }
                }))
            };
            (0..rank).map(spread)
        });
        let outside =
            Some(Matrix::from_rows(field, n, outside)).filter(|outside| outside.rows() == n - t)?;
        let solve = |run: &Vec<Symbol>| {
            let rows = Matrix::from_rows(field, n, moore(&points, k).iter().chain([run]));
            let solution = Some((&outside * &rows.transposed()).kernel())
                .filter(|solution| solution.rows() == 1)?;
            let scale = field.div(field.neg(Symbol::ONE), solution[(0, k)])?;
            let message = Matrix::from_fn(field, (1, k + 1), |_, i| {
                if i < k { field.mul(scale, solution[(0, i)]) } else { Symbol::ZERO }
            });
            Some((&message * &rows).row(0).to_vec())
        };
        runs.iter().map(solve).collect()
    })
}

#[test]
fn interleaved_decoding_agrees_with_linear_algebra() {
    let (rng, mut past_the_radius, mut lost) = (&mut Rng::with_seed(1), 0, 0);
    for arguments in [
        "-q 3 --block 16x4 -l 2 -d 6 --interleave 4",
        "-q 4 --block 6x2 -l 3 -d 5 --interleave 3",
        "--block 12x6 -l 1 -d 4 --interleave 2",
        "-q 7 --block 4x1 -l 6 -d 5 --interleave 4",
        "-q 5 --block 4x2 -l 4 -d 7 --interleave 2",
    ] {
        let code = code(&format!("--family lrs {arguments}"));
        let mut decoder = code.decoder().unwrap();
        assert_eq!(decoder.reach(), code.reach());
        for round in 0..200 {
            let (sent, weight) = (random_codewords(&code, 1, rng), code.reach() + 1 - round % 3);
            let mut word = sent.clone();
            damage(&code, &mut word, (weight, 0), rng);
            let plain = plain_decoder(&code, &word);
            let outcome = decoder.correct(&mut word);
            past_the_radius +=
                usize::from(outcome.as_ref().is_ok_and(|&weight| weight > code.radius()));
            lost += usize::from(outcome.is_err());
            // Where the key equation has several shortest solutions, the register may still hit on a codeword.
            assert!(plain.is_none() || Some(runs_of(&code, &word).1) == plain, "{arguments}");
            assert!(outcome.is_err() || code.contains(&word));
        }
    }
    assert!(past_the_radius > 200 && lost > 100, "{past_the_radius} {lost}");
}

#[test]
fn nothing_is_lost_within_the_radius_where_the_runs_agree_or_one_alone_is_hit() {
    let (rng, single) = (&mut Rng::with_seed(2), code("--family lrs -q 5 --block 3 -l 4 -d 9"));
    let code = code("--family lrs -q 5 --block 9x3 -l 4 -d 9 --interleave 3");
    let (whole, mut decoder) = (code.shape().field(), code.decoder().unwrap());
    for spread in [1, 125, 125 * 125, 1 + 125 + 125 * 125].repeat(50) {
        let mut error = vec![0; single.word_bytes()];
        damage(&single, &mut error, (code.radius(), 0), rng);
        let error = Vec::from_iter(
            symbols(single.shape(), &error).iter().map(|part| whole.combine(part.0 * spread)),
        );
        let sent = random_codewords(&code, 1, rng);
        let mut word = difference(code.shape(), &sent, &Symbol::pack(&error, whole.symbol_bytes()));
        assert!(decoder.correct(&mut word).is_ok() && word == sent);
    }
}

#[test]
fn hints_leave_the_rest_of_the_reach() {
    let code = code("--family lrs -q 16 --block 16x4 -l 15 -d 17 --interleave 4");
    let mut decoder = code.decoder().unwrap();
    for cost in 0..17 {
        // One short of the reach, a failure is too rare to be seen.
        let weight = (4 * (16 - cost) / 5_usize).saturating_sub(1);
        let mut channel = BlockChannel::for_blocks(code.blocks())
            .unwrap()
            .with_weight(weight)
            .unwrap()
            .with_hints(cost)
            .unwrap();
        let sent = code.random_codewords(0, 0..1);
        for number in 0..10 {
            let mut word = sent.clone();
            let hints = channel.transmit(number, &mut word).unwrap();
            assert!(
                decoder.correct_with_hints(&mut word, &hints).is_ok() && word == sent,
                "{cost}"
            );
        }
    }
}

#[test]
fn the_failure_rates_are_those_of_an_independent_model() {
    for (arguments, weight, lost, words) in [
        ("-q 3 --block 16x4 -l 2 -d 6 --interleave 4", 4, 244.0, 20_000.0),
        ("--block 16x8 -l 1 -d 7 --interleave 2", 4, 49.0, 10_000.0),
        ("-q 16 --block 8x2 -l 15 -d 11 --interleave 4", 8, 11.0, 1_500.0_f64),
    ] {
        let code = code(&format!("--family lrs {arguments}"));
        let run = |weight, words| {
            BlockSimulation::new(&code, Noise::Weight(weight), 1)
                .unwrap()
                .run(0..words, || code.decoder())
                .unwrap()
        };
        let rate = run(weight, 40_000).rate();
        assert!(
            (lost - rate * words).abs() < 2.6 * (rate * words * (1.0 + words / 40_000.0)).sqrt(),
            "{arguments}: {rate}"
        );
        assert!(run(weight - 1, 300).rate() == 0.0 && code.reach() == weight);
    }
}

#[test]
fn the_hamming_decoder_corrects_what_its_component_does() {
    let rng = &mut Rng::with_seed(3);
    for (arguments, reach) in [
        ("--family columns -l 63 -d 7", 6),
        ("-q 3 --family plain -l 20 -d 7", 6),
        ("-q 5 --family first-column -l 20 -d 7", 23),
    ] {
        let code = code(arguments);
        let (mut hamming, mut bounded, mut gained) =
            (code.hamming_decoder().unwrap(), code.decoder().unwrap(), 0);
        assert_eq!((hamming.radius(), hamming.reach()), (3, reach));
        for _ in 0..100 {
            // Three whole blocks are at most three symbols of the component, or six of its columns.
            let sent = random_codewords(&code, 1, rng);
            let mut word = sent.clone();
            let (size, field) = (code.shape().block_bytes(), code.shape().field());
            for block in (0..3).map(|_| rng.usize(..code.length())).collect::<Vec<_>>() {
                word[block * size..][..size].fill_with(|| rng.u8(..=field.order() as u8));
            }
            let weight = code.shape().weight(&difference(code.shape(), &word, &sent)).unwrap();
            gained += usize::from(bounded.correct(&mut word.clone()).is_err());
            assert_eq!(
                (hamming.correct_with_hints(&mut word, &BlockHints::new()), word),
                (Ok(weight), sent)
            );
        }
        assert!(gained > 50, "{arguments}");
    }
    assert!(code("-l 15 -d 7").hamming_decoder().is_err());
}
