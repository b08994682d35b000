//! Matrices over every field, and the choice between two forms of a row.

use hamming_codes::gf2m::{Matrix, Symbol};
use hamming_codes::internal::{MatrixSource, RowForm, read_matrix};
use proptest::prelude::*;

use crate::support::{form, read_in, seeded};

fn warnings(text: &str, form: RowForm, is_checks: bool) -> Vec<String> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    MatrixSource::File(file.path().into()).read(&[form], is_checks).unwrap().1
}

/// passagemath 10.8, GAP 4.12, galois 0.4 and NumPy 2.4 printed these, from the integers below.
#[test]
fn what_the_programs_printed() {
    let mut wrong = Vec::new();
    let printouts = Vec::from_iter(include_str!("../data/printouts-by-field.txt").split("@@ "));
    assert!(printouts.len() > 40);
    for printout in &printouts[1..] {
        let (title, text) = printout.split_once('\n').unwrap();
        let q: u64 = title.split(' ').next().unwrap().parse().unwrap();
        let rows = [[0, 1, q - 1, 2 % q, q * 5 / 7, q / 2], [1, 0, q / 3, q * 2 / 3, 1, q * 6 / 7]];
        let expected = Matrix::from_fn(form(q, 6).field, (2, 6), |row, at| Symbol(rows[row][at]));
        let found = read_matrix(text.as_bytes(), &[form(q, 6)]);
        if found != Ok(expected) {
            wrong.push(format!("{title}: {found:?}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn a_saved_printout_is_read_over_its_own_field_and_no_other() {
    let files = Vec::from_iter(std::fs::read_dir("tests/data/fields").unwrap().flatten());
    assert_eq!(files.len(), 8);
    for file in files {
        let (name, text) =
            (file.file_name().into_string().unwrap(), std::fs::read(file.path()).unwrap());
        let (own, other, rows) =
            if name.contains("gf8") { (8, 9, "622367+564571") } else { (9, 8, "666826+087035") };
        assert_eq!(read_in(&text, &[form(own, 6)]).as_deref(), Ok(rows), "{name}");
        assert!(name == "plain_gf8.txt" || read_in(&text, &[form(other, 6)]).is_err(), "{name}");
        assert!(read_in(&text, &[form(4, 6)]).is_err(), "{name}");
    }
    let magma = include_str!("../data/refused/magma_gf8.txt");
    assert_eq!(read_in(magma, &[form(8, 6)]).as_deref(), Ok("102412+011242"));
}

/// A model wrote these, Magma's among them. In GF(9), g² = g + 1 and g⁴ = −1.
#[test]
fn other_spellings() {
    for (q, text, rows) in [
        (3, "1 -1 0\n−1 0 1", "120+201"),
        (3, "```text\n120\n201\n```", "120+201"),
        (5, "[[1,-1,7],[0,-2,1]]*Z(5)^0;", "142+031"),
        (5, "M := Z(5) * [ [ 1, 2, 0 ], [ 0, 3, 1 ] ];", "240+012"),
        (3, "[ [1,2,0]*One(GF(3)), [0,1,1]*One(GF(3)) ]", "120+011"),
        (3, "C := GeneratorMatCode([[1,2,0],[0,1,1]]*Z(3)^0, GF(3));", "120+011"),
        (9, "[[1,2,Z(9)]]*Z(3)^0", "123"),
        (9, "a - 1, -a, a^-1\na-1 a -1", "565+532"),
        (9, "g**2 + 1 g⁵ 1 + 2*g", "567"),
        (9, "[3, 1, 3] Linear Code over GF(3^2)\nGenerator matrix:\n[    2 $.1^5   $.1]", "263"),
        (9, "F<w> := GF(3, 2);\nG := Matrix(F, 2, 3, [1, w, w^7,\n2, 0, w^2]);", "135+204"),
        (7, "Matrix(GF(7), 2, 3, \\[ 1, 6, 0, 2, 3, 4 ])", "160+234"),
        (9, "[F.1 +\n    1 2*F.1\n    + 2 1]", "481"),
        (9, "2 x 3 dense matrix over Finite Field in a of size 3^2\n[a 1 0]\n[2 0 a]", "310+203"),
        (16, "z = Z(4)\n z^1 z^2 1", "671"),
        (16, "101\n011", "101+011"),
        (256, "2×3 Matrix{UInt8}:\n 0x01 0xff 0x10\n 0x00 0x0a 0x02", "1.255.16+0.10.2"),
        (256, "Generator 2024\nq = 256\n100 200 17", "100.200.17"),
        (3_u64.pow(20), "Generator 2024\n100 200 3486784400", "100.200.3486784400"),
        (11, "%%MatrixMarket matrix array integer general\n1 3\n10\n-1\n3", "10.10.3"),
        (11, ",0,1,2\n0,10,0,3\n1,1,2,3", "10.0.3+1.2.3"),
    ] {
        assert_eq!(read_in(text, &[form(q, 3)]).as_deref(), Ok(rows), "{text}");
    }
}

#[test]
fn the_length_of_a_row_chooses_the_field() {
    let forms = [form(9, 4), form(3, 8)];
    for (text, size, rows) in [
        ("1 2 0 1", 9, "1201"),
        ("1201\n0088", 9, "1201+0088"),
        ("1 2 0 1 0 0 2 -1", 3, "12010022"),
        ("12 01 00 22", 3, "12010022"),
        ("GF([[1, 2, 0, 1, 0, 0, 2, 2]], order=3)", 3, "12010022"),
        ("[ [ Z(3), Z(3), Z(3), Z(3), Z(3), Z(3), Z(3), Z(3)^0 ] ]", 3, "22222221"),
    ] {
        assert_eq!(read_matrix(text.as_bytes(), &forms).unwrap().field().q(), size, "{text}");
        assert_eq!(read_in(text, &forms).as_deref(), Ok(rows));
    }
    let both = "must have 4 over GF(9) or 8 over GF(3)";
    for (text, cause) in [
        ("1 2 0 1 8", both),
        ("12018", both),
        ("GF([[1, 2, 0]], order=3)", both),
        ("1 2 0 1\n1 2 0", "line 2: this row has 3 entries, and the one on line 1 has 4"),
        ("1 2 0 1 0 0 2 2\n1 2 0 1 0 0 2", "line 2: this row has 7 entries"),
        ("1 2 0 1\n1 12 0 1", "line 2: \"12\" is not in GF(9)"),
        ("1 12 0", "\"12\" is not in GF(9)"),
        ("10 11 12 20", "\"10\" is not in GF(9)"),
        ("1 2 0 1 0 0 2 3", "\"3\" is not in GF(3)"),
        ("1 2 0 99999999999999999999", "is not in GF(9)"),
        ("1 2 0 3*a", "\"3*a\" is not in GF(9)"),
        ("1 2 0 z3", "\"z3\" is not in GF(9)"),
        ("1 2 0 Z(27)", "\"Z(27)\" is not in GF(9)"),
        ("NaN,5,7,8\n1,2,0,1", "line 1: \"NaN\" is not in GF(9)"),
        ("a 5 7 8\n1 2 0 1", "line 1: \"a\" and"),
        ("1 2 5 a", "cannot both be the name of the generator"),
        ("GF([[1, 2, 0, 1]], order=3^3)", "another field than GF(9): GF(27)"),
        ("GF([[1, 2, 0, 1, 0, 0, 2, 2]], order=3^2)", "another field than GF(3): GF(9)"),
        ("[[1, 2, 0, 1]]*One(GF(5))", "another field than GF(9): GF(5)"),
        ("[[1, 2, 0, 1]]*Z(5)^0", "\"Z(5)^0\" is not in GF(9)"),
        ("matrix(Zmod(9), [[1, 2, 0, 1]])", "the integers modulo 9"),
    ] {
        let message = read_in(text, &forms).unwrap_err();
        assert!(message.contains(cause), "{text}: {message}");
    }
    // Its integers are other elements there.
    assert!(read_in("GF([[1, 2, 3]], order=4)", &[form(16, 3)]).unwrap_err().contains("GF(4)"));
}

#[test]
fn what_may_mean_something_else_is_a_warning() {
    for (q, text, doubt) in [
        (9, "GF([[1, 2, 0]], order=3)", "names GF(3), and it is read over GF(9)"),
        (4, "1 -1 0", "−1 is 1"),
        (4, "[[1, 2, 0]]*Z(4)^0", "modulo the characteristic"),
        (5, "1 x 0", "primitive root"),
        (9, "F = GF(9, 'a', modulus=x^2 + 1)\n[1 a 0]", "Conway"),
        (2, "0,1,2\n1,1,0", "skipped as a header"),
        (7, "H = [1 2 6]", "a check matrix"),
    ] {
        let found = warnings(text, form(q, 3), false);
        assert!(found.len() == 1 && found[0].contains(doubt), "{text}: {found:?}");
    }
    assert!(warnings("H = [1 2 6]", form(7, 3), true).is_empty());
}

#[test]
fn rows_in_a_spec() {
    let read =
        |text: &str| text.parse::<MatrixSource>().unwrap().read(&[form(27, 2), form(3, 1)], false);
    for text in ["rows=19+02", "rows=1.26+0.2", "rows=2+1"] {
        assert_eq!(MatrixSource::of(&read(text).unwrap().0).to_string(), text);
    }
    assert_eq!("rows=12.+3.".parse::<MatrixSource>().unwrap().to_string(), "rows=12.+3.");
    assert!("rows=1..2".parse::<MatrixSource>().unwrap_err().contains("row 1"));
    for (text, cause) in [
        ("rows=1.27", "'27' at position 1 is not in GF(27)"),
        ("rows=12+1", "row 2 has 1 entries, and the first has 2"),
        ("rows=121", "must have 2 over GF(27) or 1 over GF(3)"),
        ("rows=", "a row has 0 entries"),
    ] {
        assert!(read(text).unwrap_err().to_string().contains(cause), "{text}");
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_table_of_integers_reads_back(
        q in prop::sample::select(vec![2_u64, 3, 4, 5, 9, 11, 16, 125, 1 << 40]),
        columns in 1_usize..7,
        entries in prop::collection::vec(any::<u64>(), 18),
    ) {
        let forms = [form(q, columns)];
        let matrix = Matrix::from_fn(forms[0].field, (3, columns), |row, at| Symbol(entries[6 * row + at] % q));
        let line = |row| Vec::from_iter(matrix.row(row).iter().map(|entry| entry.0.to_string())).join(" ");
        let text = [0, 1, 2].map(line).join("\n");
        prop_assert_eq!(read_matrix(text.as_bytes(), &forms), Ok(matrix.clone()), "{}", text);
        let source: MatrixSource = MatrixSource::of(&matrix).to_string().parse().unwrap();
        prop_assert_eq!(source.read(&forms, false).unwrap().0, matrix);
    }
}
