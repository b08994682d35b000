//! Input as people, editors and spreadsheets save it.

use crate::support::{CODEWORD, MESSAGE, RECEIVED, output, run};

fn variants(line: &str) -> Vec<Vec<u8>> {
    let (digits, hints) = line.split_at(line.find(" /").unwrap_or(line.len()));
    let separated = |by: &str| digits.chars().map(String::from).collect::<Vec<_>>().join(by);
    let texts = [
        format!("{line}\r\n{line}\r\n"),
        format!("{line}\r{line}"),
        format!("\u{feff}{line}\n\u{feff}{line}\n\x1a"),
        format!("# title\n\n  {line}  # note\n \t\n,,;\n{line}\n#"),
        format!("0x{line}\n0X{}\n", line.to_uppercase()),
        format!("{}{hints}\n{}{hints}\n", separated(" "), separated("\t")),
        format!("sep=,\n{}{hints},,\n\"{}\"{hints}\n", separated(", "), separated("\";\"")),
    ];
    let mut variants: Vec<Vec<u8>> = texts.iter().map(|text| text.clone().into_bytes()).collect();
    for mark in ["", "\u{feff}"] {
        for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            variants
                .push(format!("{mark}{}", texts[0]).encode_utf16().flat_map(to_bytes).collect());
        }
    }
    variants.push([b"# caf\xe9\n", texts[0].as_bytes()].concat());
    variants
}

#[test]
fn every_reader_takes_every_form() {
    for (command, line, expected) in [
        ("decode -l 15 -d 7", RECEIVED, MESSAGE),
        ("decode -l 15 -d 7", "?ace1ae1bef23dc / 14:u3 2:v1", MESSAGE),
        ("encode -l 15 -d 7", MESSAGE, CODEWORD),
        ("channel --weight 0", CODEWORD, CODEWORD),
        ("weight", "09af", "4"),
    ] {
        for input in variants(line) {
            let shown = String::from_utf8_lossy(&input);
            assert_eq!(output(command, &input), format!("{expected}\n").repeat(2), "{shown:?}");
        }
    }
}

#[test]
fn lines_are_counted_across_jobs_with_any_line_end() {
    for end in ["\n", "\r\n", "\r"] {
        let input = format!("{RECEIVED}{end}").repeat(50_000) + end + "9ace";
        let decoded = run("decode -l 15 -d 7 --threads 3", input);
        decoded.assert_refused("standard input, line 50002: expected 15 blocks, found 4");
        assert!(decoded.stdout == format!("{MESSAGE}\n").repeat(50_000));
    }
}
