//! Vectors that were made without this code.

use sumrank::{BlockHint, BlockHints, Shape, Symbol, message};

use super::support::code;

fn word(shape: Shape, text: &str) -> Vec<u8> {
    let digits = shape.symbol_bits().div_ceil(4);
    let text = text.replace('?', &"0".repeat(digits * shape.columns())).replace(' ', "");
    let symbol = |at: usize| Symbol(u64::from_str_radix(&text[at..at + digits], 16).unwrap());
    Symbol::pack(&Vec::from_iter((0..text.len()).step_by(digits).map(symbol)), shape.symbol_bytes())
}

#[test]
fn each_message_has_its_codeword() {
    let mut rows = csv::Reader::from_reader(&include_bytes!("../../data/blocks.csv")[..]);
    let rows = Vec::from_iter(rows.records().map(Result::unwrap));
    assert_eq!(rows.len(), 20);
    for row in rows {
        let (code, bits) = (code(&row[0]), row[2].as_bytes().chunks(8));
        let message = Vec::from_iter(
            bits.map(|bits| bits.iter().rev().fold(0, |byte, bit| byte << 1 | bit & 1)),
        );
        let codeword = word(code.shape(), &row[3]);
        assert_eq!(code.bits().to_string(), row[1], "{}", &row[0]);
        assert_eq!(code.encode(&message).as_ref(), Ok(&codeword), "{}", &row[0]);
        assert_eq!(code.messages(&codeword), Ok(message));
    }
}

#[test]
fn words_with_hints_at_the_limit_decode() {
    let code = code("--block 4x4 -q 2 -l 15 -d 12");
    let lines = Vec::from_iter(include_str!("../../data/block-hints.txt").lines().skip(1));
    assert_eq!(lines.len(), 48);
    for [expected, line] in lines.as_chunks().0 {
        let (blocks, known) = line.split_once('/').unwrap_or((line, ""));
        let lost = blocks.split(' ').enumerate().filter(|&(_, block)| block == "?");
        let hint = |item: &str| {
            let (block, known) = item.split_once(':').unwrap();
            let value = u64::from_str_radix(&known[1..], 16).unwrap();
            (
                block.parse().unwrap(),
                if known.starts_with('u') {
                    BlockHint::Column(Symbol(value))
                } else {
                    BlockHint::Row(value)
                },
            )
        };
        let hints = BlockHints::from_iter(
            known.split_whitespace().map(hint).chain(lost.map(|(at, _)| (at, BlockHint::Lost))),
        );
        let mut received = word(code.shape(), blocks);
        code.decoder().unwrap().correct_with_hints(&mut received, &hints).unwrap();
        assert_eq!(received, word(code.shape(), &expected[1..]), "{line}");
    }
}

#[test]
fn sagemath_s_gabidulin_codewords_are_ours() {
    let files = [
        include_str!("../../data/sage-gabidulin.json"),
        include_str!("../../data/sage-gabidulin-odd.json"),
    ];
    let codes =
        files.map(|file| serde_json::from_str::<Vec<serde_json::Value>>(file).unwrap()).concat();
    assert!(codes.len() >= 7);
    for sage in codes {
        let [q, m, n, k] = ["q", "m", "n", "k"].map(|key| sage[key].as_u64().unwrap());
        let code = code(&format!("--family gabidulin --block {m}x{n} -q {q} -d {}", n - k + 1));
        for codeword in sage["codewords"].as_array().unwrap() {
            let symbols =
                codeword.as_array().unwrap().iter().map(|symbol| Symbol(symbol.as_u64().unwrap()));
            assert!(
                code.contains(&Symbol::pack(&Vec::from_iter(symbols), code.shape().symbol_bytes())),
                "{code}"
            );
        }
    }
}

#[test]
fn messages_over_any_field_and_blocks_have_their_codewords() {
    let mut rows = csv::Reader::from_reader(&include_bytes!("../../data/any-field.csv")[..]);
    let rows = Vec::from_iter(rows.records().map(Result::unwrap));
    assert_eq!(rows.len(), 19);
    for row in rows {
        let code = code(&row[0]);
        let digits = message::digits_from_text(&row[2], code.shape().characteristic()).unwrap();
        let codeword = code.encode_digits(&digits).unwrap();
        assert_eq!(code.dimension().to_string(), row[1], "{}", &row[0]);
        assert_eq!(
            code.blocks().format_word(&codeword, &BlockHints::new()).unwrap(),
            row[3],
            "{}",
            &row[0]
        );
        assert_eq!(code.blocks().parse_word(&row[3]).unwrap().0, codeword);
        assert_eq!(
            message::digits_to_text(
                &code.message_digits(&codeword).unwrap(),
                code.shape().characteristic()
            ),
            row[2]
        );
    }
}

#[test]
fn words_with_hints_over_an_odd_field_decode() {
    let parts = Vec::from_iter(include_str!("../../data/odd-hints.txt").split("# For ").skip(1));
    assert_eq!(parts.len(), 2);
    for lines in parts.into_iter().map(|part| Vec::from_iter(part.lines())) {
        let code = code(lines[0].split_once('.').unwrap().0);
        assert_eq!(lines.len(), 25);
        for [expected, line] in lines[1..].as_chunks().0 {
            let (mut received, hints) = code.shape().parse_word(line).unwrap();
            code.decoder().unwrap().correct_with_hints(&mut received, &hints).unwrap();
            assert_eq!(received, word(code.shape(), &expected[1..]), "{line}");
        }
    }
}
