//! Components from matrices, and duals, over any field, against brute force.

use hamming_codes::gf2m::{Extension, Matrix, Symbol};
use hamming_codes::internal::MatrixSource;
use hamming_codes::{CodeError, Conformance, SymbolCode, SymbolComponent, SymbolDecoder};
use proptest::prelude::*;

use crate::support::{over, seeded};

/// The list of so many symbols whose digits in base q are those of a number.
fn numbered(q: u64, length: usize, number: u64) -> Vec<Symbol> {
    Vec::from_iter((0..length as u32).map(|place| Symbol(number / q.pow(place) % q)))
}

fn codewords(code: &SymbolComponent) -> Vec<Vec<Symbol>> {
    let (q, dimension) = (code.field().q(), code.dimension());
    let encode = |number| code.encode(&numbered(q, dimension, number)).unwrap();
    Vec::from_iter((0..q.pow(dimension as u32)).map(encode))
}

fn least_weight(codewords: &[Vec<Symbol>]) -> Option<usize> {
    let weight = |word: &Vec<Symbol>| word.iter().filter(|&&x| x != Symbol::ZERO).count();
    codewords.iter().map(weight).filter(|&weight| weight > 0).min()
}

fn assert_decodes(code: &SymbolComponent) {
    let check = Conformance::new().with_words(30);
    assert_eq!(check.check_symbols(code, &mut code.decoder().unwrap()), Ok(()), "{code:?}");
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 60, ..seeded() })]

    #[test]
    fn a_matrix_gives_the_distance_and_the_decoding_of_brute_force(
        q in prop::sample::select(vec![2_u64, 3, 4, 5, 8, 9]),
        (rows, length) in (1_usize..4, 3_usize..6),
        entries in prop::collection::vec(0_u64..360, 18),
        words in prop::collection::vec((any::<u64>(), 0_usize..32), 20),
        name in prop::sample::select(vec!["linear:ROWS", "checks:ROWS", "linear:ROWS,dual", "checks:ROWS,dual"]),
    ) {
        let field = Extension::new(q, 1).unwrap();
        let matrix = Matrix::from_fn(field, (rows, length), |row, at| Symbol(entries[6 * row + at] % q));
        let code = over(q, &name.replace("ROWS", &MatrixSource::of(&matrix).to_string()), length).unwrap();
        if name.starts_with("checks") == name.ends_with("dual") {
            prop_assert!(code.dimension() == matrix.rank() && (0..rows).all(|row| code.contains(matrix.row(row))));
        } else {
            prop_assert_eq!(code.dimension(), length - matrix.rank());
            let is_orthogonal = |word: &Vec<Symbol>| (0..rows).all(|row| field.dot(word, matrix.row(row)) == Symbol::ZERO);
            prop_assert!(codewords(&code).iter().all(is_orthogonal));
        }
        let all = codewords(&code);
        prop_assert_eq!((code.distance(), code.distance_is_stated()), (least_weight(&all), false));

        let mut decoder = code.decoder().unwrap();
        for (number, marks) in words {
            let (mut word, is_erased) = (numbered(q, length, number), |at: &usize| (marks & marks >> 1) >> at & 1 == 1);
            let erased = Vec::from_iter((0..length).filter(is_erased));
            let errors = |codeword: &[Symbol]| (0..length).filter(|at| !is_erased(at) && codeword[*at] != word[*at]).count();
            let near = all.iter().find(|codeword| 2 * errors(codeword) + erased.len() < decoder.erasure_distance());
            prop_assert_eq!(decoder.correct(&mut word, &erased).ok().map(|()| &word), near);
        }
    }
}

/// The extended ternary Golay code, [12, 6, 6].
const GOLAY: &str =
    "rows=100000011111+010000101221+001000110122+000100121012+000010122101+000001112210";

#[test]
fn a_matrix_is_shortened_punctured_and_padded() {
    for (options, length, dimension, distance) in [
        ("", 12, 6, 6),
        (",dual", 12, 6, 6),
        (",puncture=1", 11, 6, 5),
        (",length=12", 10, 4, 6),
        (",length=12", 14, 6, 6),
        (",dual,length=12,puncture=1", 9, 4, 5),
    ] {
        let code = over(3, &format!("linear:{GOLAY}{options}"), length).unwrap();
        assert_eq!((code.dimension(), code.distance()), (dimension, Some(distance)), "{options}");
        assert_eq!(least_weight(&codewords(&code)), Some(distance));
        assert_decodes(&code);
    }
}

#[test]
fn every_family_has_its_dual() {
    for (q, spec, length) in [
        (3, "bch:4", 13),
        (3, "bch:3", 9),
        (3, "bch:8", 8),
        (5, "bch:1", 4),
        (2, "bch:5", 15),
        (16, "bch:5", 15),
        (256, "bch:200", 255),
        (3, "goppa:2", 9),
        (5, "repetition", 4),
        (5, "zero", 3),
        (5, "full", 3),
    ] {
        let code = over(q, spec, length).unwrap();
        let dual = over(q, &format!("{spec},dual"), length).unwrap();
        let checks = code.check_matrix();
        assert_eq!(dual.dimension(), checks.rows(), "{spec}");
        assert!((0..checks.rows()).all(|row| dual.contains(checks.row(row))), "{spec}");
        let again = over(q, &dual.spec().unwrap().to_string(), length).unwrap();
        assert_eq!(again.check_matrix(), dual.check_matrix());
        assert_decodes(&dual);
    }
    assert_eq!(over(256, "bch:200,dual", 255).unwrap().distance(), Some(57));
}

#[test]
fn a_false_distance_is_refused() {
    let field = Extension::new(8, 1).unwrap();
    let rows = [[1, 0, 0, 0, 0], [0, 1, 2, 3, 1]].map(|row| row.map(Symbol));
    let generator = Matrix::from_rows(field, 5, rows);
    let long = Matrix::from_fn(field, (1, 3000), |_, at| Symbol((at < 3).into()));
    for (refused, weight) in [
        (SymbolComponent::from_generator(&generator, 4), 1),
        (SymbolComponent::from_checks(&generator.kernel(), 2), 1),
        (SymbolComponent::from_generator(&long, 4), 3),
        // Each row weighs 4, and their difference 2.
        (over(8, "linear:rows=10123+01123,distance=3", 5), 2),
    ] {
        let message = refused.unwrap_err().to_string();
        assert!(message.ends_with(&format!("the code has a word of weight {weight}")), "{message}");
    }
    assert!(over(3, &format!("linear:{GOLAY},distance=5"), 12).unwrap().distance_is_stated());
    let long = SymbolComponent::from_generator(&long, 3).unwrap();
    assert!(long.distance_is_stated() && matches!(long.decoder(), Err(CodeError::Limit { .. })));
}

#[test]
fn exponential_work_is_refused() {
    let checks = MatrixSource::of(&over(64, "bch:31", 63).unwrap().check_matrix());
    let unknown = over(64, &format!("checks:{checks}"), 63);
    assert!(matches!(unknown, Err(CodeError::UnknownDistance { upper: 31, .. })));
    let stated = over(64, &format!("checks:{checks},distance=31"), 63).unwrap();
    assert!(matches!(stated.decoder(), Err(CodeError::NoDecoder { radius: 15, .. })));
}

#[test]
fn a_file_is_read_over_the_field_with_its_warnings() {
    let code = over(9, "linear:tests/data/fields/sage_gf9.txt", 6).unwrap();
    assert_eq!(code.spec().unwrap().to_string(), "linear:rows=666826+087035,length=6");
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "H = [1 2 3486784400]").unwrap();
    let wide = over(3_u64.pow(20), &format!("linear:{}", file.path().display()), 3).unwrap();
    assert!(wide.distance() == Some(3) && wide.warnings()[0].contains("a check matrix"));
    assert_decodes(&wide);
    assert!(over(9, "additive:rows=12", 2).unwrap_err().to_string().contains("only for"));
}
