//! The tables, the errata, the bounds and the design search.

mod bounds;
mod design;
mod errata;
mod paper;
mod search;
mod size_bounds;

use sumrank::hamming_codes::Component;
use sumrank::{Channel, SumRankCode, SumRankDecoder};
use sumrank_tables::tables::{Row, Table};

fn pair(length: usize, c1: &str, c2: &str) -> SumRankCode {
    SumRankCode::new(Component::new(c1, length).unwrap(), Component::new(c2, length).unwrap())
        .unwrap()
}

fn cell<'a>(table: &Table, row: &'a Row, column: &str) -> &'a str {
    &row.cells()[table.columns().iter().position(|&name| name == column).unwrap()]
}

fn number(table: &Table, row: &Row, column: &str) -> usize {
    cell(table, row, column).parse().unwrap()
}

/// How many of `words` random errors of this weight the decoder corrects.
fn corrected(
    code: &SumRankCode,
    mut decoder: impl SumRankDecoder,
    weight: usize,
    words: u64,
) -> u64 {
    let mut channel = Channel::new(code.length(), weight, 1).unwrap();
    let is_corrected = |&number: &u64| {
        let sent = code.random_codeword(2, number);
        let mut word = sent.clone();
        channel.transmit(number, &mut word).unwrap();
        decoder.correct(&mut word).is_ok() && word == sent
    };
    (0..words).filter(is_corrected).count() as u64
}

fn assert_decodes(code: &SumRankCode, distance: usize, words: u64) {
    assert!(code.distance() >= distance, "{code:?}");
    assert_eq!(corrected(code, code.decoder().unwrap(), code.radius(), words), words, "{code:?}");
}
