//! What the tests share.

use std::io::Write;

use hamming_codes::f4::{Backend, BitVec, F4, Support, Vector};
use hamming_codes::gf2m::Extension;
use hamming_codes::internal::{MatrixSource, RowForm, read_matrix};
use hamming_codes::{AdditiveCode, CodeError, Component, SymbolComponent};
use proptest::test_runner::{Config, RngSeed};

pub(crate) fn code(spec: &str, length: usize) -> Component {
    Component::new(spec, length).unwrap_or_else(|error| panic!("{spec} at {length}: {error}"))
}

pub(crate) fn over(q: u64, spec: &str, length: usize) -> Result<SymbolComponent, CodeError> {
    SymbolComponent::new(&spec.parse()?, Extension::new(q, 1).unwrap(), length)
}

/// The back ends that run here. The others are named past the test harness's capture.
pub(crate) fn backends() -> Vec<Backend> {
    static REPORT: std::sync::Once = std::sync::Once::new();
    REPORT.call_once(|| {
        for name in ["avx2", "avx512"].into_iter().filter(|name| name.parse::<Backend>().is_err()) {
            let _ = writeln!(std::io::stderr(), "skipped: this processor does not run {name}");
        }
    });
    Backend::available().collect()
}

pub(crate) fn seeded() -> Config {
    Config { rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..Config::default() }
}

pub(crate) fn vector(digits: &str) -> Vector {
    digits.parse().unwrap()
}

pub(crate) fn erasures(length: usize, positions: impl IntoIterator<Item = usize>) -> Support {
    let mut erased = Support::empty(length);
    positions.into_iter().for_each(|position| erased.insert(position));
    erased
}

/// A fixed codeword with no pattern to speak of.
pub(crate) fn some_codeword(code: &Component) -> Vector {
    let message: BitVec = (0..code.bits()).map(|bit| (bit * bit + 5) % 11 < 6).collect();
    code.encode(&message).unwrap()
}

/// Every vector of a short length.
pub(crate) fn all_words(length: usize) -> impl Iterator<Item = Vector> {
    (0..1 << (2 * length))
        .map(move |n: usize| (0..length).map(|i| F4::ALL[n >> (2 * i) & 3]).collect())
}

/// Every sum of the rows.
pub(crate) fn span(length: usize, rows: &[Vector]) -> Vec<Vector> {
    rows.iter().fold(vec![Vector::zeros(length)], |sums, row| {
        sums.iter().flat_map(|sum| [sum.clone(), sum + row]).collect()
    })
}

/// A word's bits by position, x0 before x1.
pub(crate) fn bits_of(word: &Vector) -> Vec<bool> {
    word.iter().flat_map(|symbol| [1, 2].map(|bit| symbol.digit() & bit != 0)).collect()
}

/// The pivot columns of a binary matrix, by Gaussian elimination.
pub(crate) fn pivots(mut rows: Vec<Vec<bool>>) -> Vec<usize> {
    let mut pivots = Vec::new();
    for column in 0..rows.first().map_or(0, Vec::len) {
        let Some(index) = rows.iter().position(|row| row[column]) else { continue };
        let pivot_row = rows.swap_remove(index);
        for row in rows.iter_mut().filter(|row| row[column]) {
            row.iter_mut().zip(&pivot_row).for_each(|(bit, other)| *bit ^= other);
        }
        pivots.push(column);
    }
    pivots
}

pub(crate) fn form(size: u64, columns: usize) -> RowForm {
    RowForm { field: Extension::new(size, 1).unwrap(), columns }
}

/// The rows of a text, as `rows=` has them.
pub(crate) fn read_in(text: impl AsRef<[u8]>, forms: &[RowForm]) -> Result<String, String> {
    let matrix = read_matrix(text.as_ref(), forms)?;
    Ok(MatrixSource::of(&matrix).to_string().replace("rows=", ""))
}

/// The same over F4.
pub(crate) fn read(text: impl AsRef<[u8]>, columns: usize) -> Result<String, String> {
    read_in(text, &[form(4, columns)])
}
