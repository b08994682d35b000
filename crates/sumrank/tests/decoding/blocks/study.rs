//! Binary matrices, spectra and distances of any code, against its listed words.

use std::time::Duration;

use fastrand::Rng;
use sumrank::gf2m::{Extension, Matrix};
use sumrank::{BitVec, BlockHints, Code, Deadline, Symbol};

use super::brute_force::codewords;
use super::support::{code, random_codewords, symbols, weigh};

/// About half of them have more bits than their duals.
const SMALL_CODES: [&str; 14] = [
    "-l 3 -d 3",
    "--block 3 -l 2 -d 3",
    "--block 3 -l 1 -d 1",
    "--block 3x2 -l 3 -d 2",
    "--block 2x1 -l 7 -d 3",
    "--block 2 -q 4 -l 2 -d 2",
    "--block 1 -q 8 -l 5 -d 2",
    "--block 5x4 -l 2 -d 7",
    "--family plain -l 4 -d 2",
    "--family columns --block 3 -l 5 -d 4",
    "--family first-column --block 2 -q 8 -l 3 -d 2",
    "--family lrs -q 8 -l 2 -d 3",
    "--family gabidulin --block 4 -d 2",
    "--family sum-rank-bch -l 7 -d 5",
];

fn weights(code: &Code) -> Vec<usize> {
    codewords(code).iter().map(|word| weigh(code.blocks(), word, &BlockHints::new()).0).collect()
}

/// The entries row by row, each with its lowest bit first.
fn entries(code: &Code, word: &[u8]) -> BitVec {
    let (shape, mut bits) = (code.shape(), BitVec::new());
    for block in symbols(shape, word).chunks(shape.columns()) {
        for (row, &column) in
            (0..shape.rows()).flat_map(|row| block.iter().map(move |column| (row, column)))
        {
            let entry = shape.field().coordinate(column, row);
            bits.extend((0..shape.q().ilog2()).map(|bit| entry >> bit & 1 == 1));
        }
    }
    bits
}

#[test]
fn the_binary_matrices_generate_and_check_the_code() {
    let rng = &mut Rng::with_seed(22);
    for code in
        SMALL_CODES.into_iter().chain(["-l 70 -d 9", "--block 5x3 -q 4 -l 9 -d 7"]).map(code)
    {
        let (generator, checks) =
            (code.binary_generator_matrix().unwrap(), code.binary_check_matrix().unwrap());
        let (word, columns) =
            (random_codewords(&code, 1, rng), code.length() * code.shape().block_bits());
        let message =
            sumrank::message::from_bytes(&code.messages(&word).unwrap(), code.bits()).unwrap();
        let product = message
            .iter_ones()
            .fold(BitVec::repeat(false, columns), |sum, row| sum ^ &generator[row]);
        assert_eq!(product, entries(&code, &word), "{code}");

        let is_checked = |row: &BitVec| {
            checks.iter().all(|check| (check.clone() & row).count_ones().is_multiple_of(2))
        };
        assert!(generator.iter().all(is_checked), "{code}");
        let entry = |row: usize, column: usize| Symbol(checks[row][column].into());
        let rank =
            Matrix::from_fn(Extension::new(2, 1).unwrap(), (checks.len(), columns), entry).rank();
        assert_eq!([rank, checks.len()], [columns - code.bits(); 2], "{code}");
    }
    let refusal = code("--block 8 -l 257 -d 3").binary_check_matrix().unwrap_err().to_string();
    assert!(refusal.contains("limit for a binary matrix is 16384"), "{refusal}");
}

#[cfg(feature = "spectrum")]
#[test]
fn the_spectrum_counts_every_codeword_directly_or_by_the_dual() {
    for code in SMALL_CODES.map(code) {
        let mut counts = vec![sumrank::BigUint::ZERO; code.length() * code.shape().columns() + 1];
        weights(&code).into_iter().for_each(|weight| counts[weight] += 1_u8);
        assert_eq!(code.spectrum(), Ok(counts), "{code}");
    }
    let cancelled = code("--block 4 -l 3 -d 5").spectrum_until(&Deadline::after(Duration::ZERO));
    assert_eq!(cancelled, Err(sumrank::Error::OutOfTime));
    assert!(matches!(
        code("--block 8 -l 32 -d 13").spectrum(),
        Err(sumrank::Error::TooManyWords { bits: 248, .. })
    ));
}

/// A code that meets the Singleton bound has q^M − 1 words of weight d for each choice of row spaces
/// whose dimensions sum to d.
#[cfg(feature = "spectrum")]
#[test]
fn a_large_spectrum_adds_up_and_starts_as_theory_says() {
    let code = code("--family lrs --block 3 -q 8 -l 7 -d 2");
    let counts = code.spectrum().unwrap();
    assert_eq!(
        counts.iter().sum::<sumrank::BigUint>(),
        sumrank::BigUint::from(1_u8) << code.bits()
    );
    assert_eq!(counts[..3], [1, 0, (21 * 73 * 73 + 7 * 73) * 511_u32].map(Into::into));
}

#[test]
fn the_distance_of_a_small_code_is_exact() {
    for code in SMALL_CODES.map(code) {
        let found = code.search_distance_until(&Deadline::never(), |_| ()).unwrap();
        assert_eq!(found.exact(), weights(&code).into_iter().skip(1).min(), "{code}");
        assert!(code.contains(found.witness()));
        assert_eq!(weigh(code.blocks(), found.witness(), &BlockHints::new()).0, found.upper());
    }
}

#[test]
fn a_large_code_gets_a_witness_and_a_proved_interval() {
    for (arguments, time, is_exact) in [
        ("--block 8 -l 255 -d 33", Duration::ZERO, true),
        ("--family gabidulin --block 64 -d 17", Duration::ZERO, true),
        ("--block 4 -l 63 -d 9", Duration::MAX, true),
        ("--block 3 -l 63 -d 21", Duration::ZERO, false),
        ("--block 8 -l 300 -d 9", Duration::MAX, true),
    ] {
        let code = code(arguments);
        let found = code.search_distance_until(&Deadline::after(time), |_| ()).unwrap();
        assert_eq!((found.lower(), found.exact().is_some()), (code.distance(), is_exact), "{code}");
        assert!(code.contains(found.witness()));
        assert_eq!(code.shape().weight(found.witness()), Ok(found.upper()));
    }
}

#[test]
fn a_stated_distance_is_not_trusted() {
    let shape = sumrank::Shape::new(2, 1).unwrap();
    let ones_then_zeros = Matrix::from_fn(shape.field(), (1, 4), |_, at| Symbol((at < 2).into()));
    let refusal = sumrank::SymbolComponent::from_generator(&ones_then_zeros, 4).unwrap_err();
    assert!(refusal.to_string().contains("a word of weight 2"), "{refusal}");
    let component = sumrank::SymbolComponent::from_generator(&ones_then_zeros, 1).unwrap();
    let code = Code::from_components(shape, [component]).unwrap();
    assert_eq!(code.search_distance_until(&Deadline::never(), |_| ()).unwrap().exact(), Some(2));
}

#[test]
fn a_long_decoding_is_not_started_without_the_time_for_it() {
    // Only the decoder finds a codeword of weight d here.
    let code = code("--block 16 -l 65535 -d 30001");
    let upper = |time| code.search_distance(time, |_| ()).unwrap().upper();
    assert_eq!([Duration::ZERO, Duration::MAX].map(upper), [30016, 30001]);
}
