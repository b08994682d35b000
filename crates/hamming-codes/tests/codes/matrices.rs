//! Generator matrices in every form that is read, and the files that are refused.

use hamming_codes::internal::read_matrix;
use hamming_codes::{AdditiveCode, Component};
use proptest::prelude::*;

use crate::support::{code, form, read, seeded};

#[test]
fn what_sage_and_gap_printed() {
    let rows = include_str!("../data/matrices/plain.txt").lines().collect::<Vec<_>>().join("+");
    for name in
        ["plain", "gap_display", "gap_print_wrapped", "sage_print_w", "sage_print_z2", "sage_rows"]
    {
        let code = code(&format!("linear:tests/data/matrices/{name}.txt"), 15);
        assert_eq!(code.to_string(), format!("linear:rows={rows},length=15"));
        assert_eq!(code.basis(), self::code("bch:7,offset=0", 15).basis());
    }
    let wrapped = read(include_str!("../data/matrices/gap_display_wrapped.txt"), 40);
    assert_eq!(wrapped, Ok(format!("{}+{}", "0123".repeat(10), "1302".repeat(10))));
}

#[test]
fn every_spelling_gives_the_same_rows() {
    for text in [
        "0123\n1302",
        "# a comment\n\n 0 1 2 3 # another\r\n\r\n1\t3\t0\t2\r\n",
        "0123\r1302\r",
        "# from C:\\codes\\\n0,1,2E+00,3\n13\\\n02",
        "\u{feff}sep=;\nc0;c1;c2;c3\n\"0\";\"1\";\"2\";\"3\";;\n;;;;\n1;3;0;2\n\x1a",
        "Generator matrix of my code, 2024\n0,1,2,3\n1,3,0,2\n",
        "Sheet1\n0.0,1.0,2.0,3.0\n1.000e+00 3.000e+00 0.000e+00 2.000e+00\n",
        "0 1 ω ω²\n1 ω² 0 ω\n",
        "[0 1 alpha alpha + 1]\n[1 1+alpha 0 alpha]\n",
        "G = matrix(GF(4, 'a'), [[0, 1, a, a^2],\n [1, a**2, 0, a]])\n",
        "matrix(GF(4), [[0, 1, a, a^2],\n [1, a^2, 0, a]])\n",
        "G = [0 1 w w^2]\n    [1 w^2 0 w]\n",
        "gap> G := [ [ 0*Z(4), Z(4)^0, Z(4), Z(4)^2 ],\n [ Z(2)^0, Z(4)^2, 0*Z(2), Z(4) ] ];;\n",
        "[4, 2, 3] Linear Code over GF(2^2)\nGenerator matrix:\n[  0   1   w w^2]\n[  1 w^2   0   w]\n",
        "[    0     1   $.1\n    $.1^2]\n[    1 $.1^2     0\n    $.1]\n",
        "// Magma\n(0 1 F.1 F.1^2)\n(1 F.1^2 0 F.1)\n",
    ] {
        assert_eq!(read(text, 4).as_deref(), Ok("0123+1302"), "{text}");
    }
    let utf16: Vec<u8> = "\u{feff}0123\r\n1302".encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(read(utf16, 4).as_deref(), Ok("0123+1302"));
    assert_eq!(read(b"Matrice g\xe9n\xe9ratrice\n0123\n1302", 4).as_deref(), Ok("0123+1302"));
}

#[test]
fn a_doubtful_file_is_refused_with_its_line_and_cause() {
    for (text, cause) in [
        ("# nothing\n", "there are no rows"),
        ("0 1 2 3\n\n1 3 0\n", "line 3: this row has 3 entries, and the one on line 1 has 4"),
        ("0123\r\n1304\r\n", "line 2: \"1304\" is not in F4"),
        ("0123\nSecond matrix\n1302", "line 2: \"2\" and \"Second\" cannot both be"),
        ("[0 1 w w^3]", "line 1: \"w^3\" is not in F4"),
        ("[0 1 w w + w]", "is not in F4"),
        ("0 1 w 1\n1 0 v 1", "line 2: \"w\" and \"v\" cannot both be the name of ω"),
        ("[[0, 1, w, 1],\n [1, 0, w", "line 1: a bracket is never closed"),
        ("[0 1 [w 1]]", "line 1: a bracket opens inside a row"),
        ("z = Z(16)\n . 1 z^1 z^2", "line 1: this matrix is over another field"),
        ("[ [ Z(2^4), Z(2), Z(2), Z(2) ] ]", "line 1: \"Z(2^4)\" is not in F4"),
        ("0 1 2 3\n1 w 0 1", "line 2: \"2\" and \"w\" cannot both be the name of ω"),
        ("0,1,NaN,1", "line 1: \"NaN\" is not in F4"),
        ("0123\n#REF!\n", "line 2: #REF! is a spreadsheet's error"),
        ("0 1 -2 1", "\"-2\" is not in F4"),
        // A first row with a slip in it is not skipped as a title.
        ("0124\n1302", "line 1"),
        ("NaN,2,3,2\n1,3,0,2", "line 1"),
        ("O123\n1302", "line 2"),
        ("w 0 v 1\n1 0 w 1", "line 1"),
        ("0123 the first row\n1302", "line 1"),
        ("G = matrix(GF(4), [[0, 1, 5, w],\n[1, 0, w, 1]])", "line 1"),
        // What a spreadsheet makes of digit rows.
        ("1302\n123", "a spreadsheet may have dropped leading zeros"),
        ("2.03133E+14\n2.03133E+13", "line 1: \"2.03133E+14\" is a rounded number"),
        ("2,03133E+14\n2,03133E+13", "is a rounded number"),
        ("123123123123123000\n321321321321321000", "a spreadsheet has rounded"),
    ] {
        let message = read(text, 4).unwrap_err();
        assert!(message.contains(cause), "{text}: {message}");
    }
}

#[test]
fn a_file_past_a_limit_is_refused() {
    let endless = read_matrix(std::io::repeat(b'1'), &[form(4, 4)]).unwrap_err();
    assert_eq!(endless, "it is past the limit of 64 MiB");
    assert_eq!(read("\n".repeat(2 << 20), 4).unwrap_err(), "it is past the limit of 1048576 lines");
    assert!(read("0 ".repeat(2049), 4).unwrap_err().contains("the limit is 2048"));
    assert!(read("0123\n".repeat(8193), 4).unwrap_err().starts_with("line 8193"));
    assert!(read("0123\n".repeat(8192), 4).is_ok());
}

#[test]
fn a_file_name_may_hold_commas_and_an_error_gives_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a, b=1,c.csv");
    let spec = format!("additive:{},length=4", path.display());
    std::fs::write(&path, "0123\n0000\n0123\n").unwrap();
    assert_eq!((code(&spec, 6).bits(), code(&spec, 6).distance()), (1, Some(3)));
    std::fs::write(&path, "0123\n01x3\n").unwrap();
    assert!(Component::new(&spec, 6).unwrap_err().to_string().contains("c.csv: line 2: "));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 5000, ..seeded() })]

    #[test]
    fn any_text_gives_equal_rows_or_one_line(text in "([-0-4wZω²^*+.=\\[\\]() ,#\\\\\r\n]|Z\\(2\\)){0,30}") {
        match read_matrix(text.as_bytes(), &[form(4, 3), form(9, 2)]) {
            Ok(matrix) => prop_assert!(matrix.rows() > 0 && matrix.row(0).iter().all(|&entry| matrix.field().contains(entry))),
            Err(message) => prop_assert!(!message.contains(['\n', '\r'])),
        }
    }
}
