//! One code as many programs print it, and matrices that are not what they seem.

use hamming_codes::Component;
use hamming_codes::internal::utf8_reader;

use crate::support::read;

const HEXACODE: &str = "100111+010123+001132";

#[test]
fn every_saved_printout_is_the_hexacode() {
    let files: Vec<_> = std::fs::read_dir("tests/data/hexacode").unwrap().flatten().collect();
    assert_eq!(files.len(), 10);
    for file in files {
        let text = std::fs::read(file.path()).unwrap();
        assert_eq!(read(text, 6).as_deref(), Ok(HEXACODE), "{file:?}");
    }
}

#[test]
fn other_printouts_of_the_same_programs_are_too() {
    let plain = "1 0 0 1 1 1\n0 1 0 1 2 3\n0 0 1 1 3 2";
    let nested = "[[1,0,0,1,1,1],\n[0,1,0,1,2,3],\n[0,0,1,1,3,2]]";
    let flat = "[1,0,0,1,1,1,0,1,0,1,w,w^2,0,0,1,1,w^2,w]";
    let (matlab, braces) = (plain.replace('\n', "; "), nested.replace('[', "{").replace(']', "}"));
    let latex = plain.replace(' ', " & ").replace('\n', " \\\\\n");
    let mut wrong = Vec::new();
    for text in [
        format!(">> G\n\nG =\n\n  3×6 uint8 matrix\n\n{plain}\n"),
        format!("% A comment\nG = [{plain}];"),
        format!("G = [\n{}\n];", plain.replace('\n', ";\n")),
        format!("G = [{}];", plain.replace('\n', "; ...\n")),
        format!("G = gf([{matlab}], 2);"),
        format!("G = GF(2^2) array. Primitive polynomial = D^2+D+1 (7 decimal)\n\nArray elements = \n\n{plain}"),
        "ans =\n Columns 1 through 4\n1 0 0 1\n0 1 0 1\n0 0 1 1\n Columns 5 and 6\n1 1\n2 3\n3 2".into(),
        format!("julia> G\n3×6 Matrix{{Int64}}:\n{plain}"),
        format!("Int8[{matlab}]"),
        matlab.clone(),
        format!("3×6 Matrix{{UInt8}}:\n0x0{}", plain.replace(' ', " 0x0").replace('\n', "\n0x0")),
        format!("Out[3]= {braces}"),
        format!("G = {braces};"),
        format!("G = {{\n{}\n}};", &braces[1..braces.len() - 1]),
        format!("Out[2]//MatrixForm=\n{plain}"),
        format!("array({nested},\n      dtype=uint8)"),
        format!("np.array({nested}, dtype=np.int8)"),
        format!("[[{}.]]", plain.replace(' ', ". ").replace('\n', ".]\n [")),
        format!("GF({}, order=2^2)", nested.replace('2', "α").replace('3', "α + 1")),
        format!("{{\"G\": {nested}}}"),
        format!("{{\n \"name\": \"hexacode\",\n \"G\": [\n{}\n}}", &nested[1..]),
        ",0,1,2,3,4,5\n0,1,0,0,1,1,1\n1,0,1,0,1,2,3\n2,0,0,1,1,3,2".into(),
        "   a  b  c  d  e  f\n0  1 0 0 1 1 1\n1  0 1 0 1 2 3\n2  0 0 1 1 3 2\n\n[3 rows x 6 columns]".into(),
        format!("\\left(\\begin{{array}}{{rrrrrr}}\n{}\n\\end{{array}}\\right)", latex.replace('2', "z_{2}").replace('3', "z_{2} + 1")),
        format!("\\[ G = \\begin{{pmatrix}}\n{} \\\\\n\\end{{pmatrix}} \\]", latex.replace('2', "\\omega").replace('3', "\\bar{\\omega}")),
        format!("%%MatrixMarket matrix array integer general\n3 6\n{}", "1 0 0 0 1 0 0 0 1 1 1 1 1 2 3 1 3 2".replace(' ', "\n")),
        format!("G := KMatrixSpace(GF(4), 3, 6) ! {flat};"),
        format!("G := Matrix(GF(2, 2), 6, {flat});"),
        format!("matrix(GF(4, 'w'), 3,\n{flat})"),
        format!("C := LinearCode<GF(4), 6 | {}>;", &nested[1..nested.len() - 1]),
        format!("Construction of a linear code [6,3,4] over GF(4):\n[1]:  [6, 3, 4] Linear Code over GF(2^2)\n  Construction from a stored generator matrix:\n\n{plain}\n\nlast modified: 2001-12-17"),
        plain.replace('2', "w").replace('3', "W"),
    ] {
        let found = read(&text, 6);
        if found.as_deref() != Ok(HEXACODE) {
            wrong.push(format!("{text}\n{found:?}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n\n"));
}

#[test]
fn a_semicolon_ends_a_row_unless_it_parts_single_entries() {
    assert_eq!(read("[1;0;2;3]", 4).as_deref(), Ok("1023"));
    assert_eq!(read("G = [\n1;0;\n2;3;\n]", 2).as_deref(), Ok("10+23"));
    assert_eq!(read("[1 0; 2 3]", 2).as_deref(), Ok("10+23"));
    assert!(read("[1 0; 2 3]", 4).unwrap_err().contains("a row has 2 entries"));
    assert!(read("[1 0 1; 2 3]", 3).unwrap_err().contains("this row has 2 entries"));
    assert_eq!(read("[1 0\n2 3]", 4).as_deref(), Ok("1023"));
}

#[test]
fn another_field_or_ring_is_refused() {
    for (text, cause) in [
        (
            include_str!("../data/refused/magma_gf8.txt"),
            "line 1: this matrix is over another field",
        ),
        (include_str!("../data/refused/magma_z4.txt"), "line 1: this matrix is over another ring"),
        ("GF([[1, 0, 2, 3, 1, 1]], order=5)", "GF(5)"),
        ("G = gf([1 0 2 3 1 1], 3)", "GF(8)"),
        ("F<w> := GF(2, 4);\n[1 0 w 1 1 1]", "GF(16)"),
        ("G = matrix(Zmod(4), [[1, 0, 2, 3, 1, 1]])", "modulo 4"),
        ("A ternary code over F_3\n102211", "GF(3)"),
        ("%%MatrixMarket matrix coordinate integer general\n1 6 2\n1 1 1", "should be 2"),
        ("%%MatrixMarket matrix coordinate integer general\n1 6 1\n1 7 1", "line 3"),
    ] {
        let message = read(text, 6).unwrap_err();
        assert!(message.contains(cause), "{text}: {message}");
    }
}

#[test]
fn utf16_is_read_whatever_the_size_of_the_reads() {
    use std::io::Read;
    let text = "0ω𝔽1\n";
    let bytes: Vec<u8> =
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect();
    for size in 1..6 {
        let (mut reader, mut buffer, mut found) =
            (utf8_reader(&bytes[..]).unwrap(), vec![0; size], vec![]);
        while let count @ 1.. = reader.read(&mut buffer).unwrap() {
            found.extend_from_slice(&buffer[..count]);
        }
        assert_eq!(found, text.as_bytes());
    }
    let cut = std::io::read_to_string(utf8_reader(&bytes[..5]).unwrap());
    assert_eq!(cut.unwrap(), "0\u{fffd}");
}

#[test]
fn a_title_or_a_header_that_suggests_another_meaning_is_a_warning() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("matrix");
    for (family, text, doubt) in [
        ("linear", "Parity-check matrix\n1 1 2 3", Some("a check matrix")),
        ("linear", "H = [1 1 2 3]", Some("a check matrix")),
        ("checks", "Parity-check matrix\n1 1 2 3", None),
        (
            "linear",
            "[4, 1/2 : 1] GF(2)-Additive Code over GF(2^2)\n[1 1 w w]",
            Some("an additive code"),
        ),
        ("additive", "An additive code\n1 1 2 3", None),
        ("linear", "0,1,2,3\n1,0,3,2", Some("line 1 is read as a row, but may be a header")),
        ("linear", "Generator matrix\n0123\n1032", None),
    ] {
        std::fs::write(&path, text).unwrap();
        let code = Component::new(&format!("{family}:{}", path.display()), 4).unwrap();
        assert_eq!(code.warnings().len(), usize::from(doubt.is_some()), "{text}");
        assert!(doubt.is_none_or(|doubt| code.warnings()[0].contains(doubt)), "{text}");
    }
}

#[test]
fn utf_32_is_named() {
    for bytes in [b"\xff\xfe\0\x001\0\0\0", b"\0\0\xfe\xff\0\0\x001"] {
        assert!(read(bytes, 1).unwrap_err().contains("UTF-32"));
    }
}
