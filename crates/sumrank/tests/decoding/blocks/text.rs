//! Words of any shape, with their hints, as text.

use fastrand::Rng;
use sumrank::internal::WordBatch;
use sumrank::{BlockChannel, BlockHints, Symbol, message};

use super::support::{code, shape};
use crate::support::backends;

/// These pin the text, and the words that a seed gives.
#[test]
fn the_stored_words_keep_their_meaning() {
    let lines = Vec::from_iter(
        include_str!("../../data/block-words.txt").lines().filter(|line| !line.starts_with('#')),
    );
    assert_eq!(lines.len(), 20);
    for &[arguments, sent, received, bits] in lines.as_chunks().0 {
        let code = code(arguments);
        let (shape, mut word) = (code.shape(), code.random_codewords(7, 0..1));
        assert_eq!(shape.format_word(&word, &BlockHints::new()).unwrap(), sent);
        assert_eq!(
            code.messages(&word).unwrap(),
            message::to_bytes(&message::from_text(bits).unwrap())
        );
        let channel = BlockChannel::new(shape, code.length()).unwrap().with_seed(7);
        let hints =
            channel.with_weight(1).unwrap().with_hints(2).unwrap().transmit(0, &mut word).unwrap();
        assert_eq!(shape.format_word(&word, &hints).unwrap(), received);
        assert_eq!(shape.parse_word(received), Ok((word, hints)));
    }
}

#[test]
fn every_spelling_of_a_word() {
    for text in [
        "01ff 0a00",
        "01FF0A00",
        " 01,ff;0a\t00 ",
        "\"01ff\";\"0a00\"",
        "0x01ff 0X0a00",
        "0x1, 0xff, 0xa, 0x0",
        "[1, 255, 10, 0]",
        "[[1, 255], [10, 0]],",
        "[(1, 255), (10, 0)]",
        "[[  1 255] [ 10   0]]",
        "array([[1., 255.], [10., 0.]], dtype=float32)",
        "[[np.uint8(1), np.uint8(255)], [np.uint8(10), np.uint8(0)]]",
        "['01ff', '0a00']",
        "[\"01\", \"ff\", \"0a\", \"00\"]",
        "\"[1, 255, 10, 0]\"",
    ] {
        assert_eq!(
            shape(8, 2, 2).parse_word(text),
            Ok((vec![1, 255, 10, 0], BlockHints::new())),
            "{text}"
        );
    }
}

#[test]
fn nested_lists_are_blocks_of_symbols_or_matrices() {
    for ((rows, columns, q), text, word) in [
        ((3, 3, 2), "[[[1,1,1],[1,1,1],[1,1,1]]]", &[7, 7, 7][..]),
        ((3, 3, 2), "[[1,1,1],[1,1,1],[1,1,1]]", &[1; 9]),
        ((3, 2, 2), "array([[[1, 0], [0, 1], [0, 1]], [[0, 0], [1, 0], [0, 0]]])", &[1, 6, 2, 0]),
        ((3, 2, 2), "[[[[1 0] [0 1] [0 1]]]]", &[1, 6]),
        // In GF(16), ω is g⁵ = 6.
        ((2, 2, 4), "[[[2, 0], [0, 1]]]", &[6, 2]),
        // These are batches of one word.
        ((3, 2, 2), "[[[1, 0], [0, 1], [0, 7]]]", &[1, 0, 0, 1, 0, 7]),
        ((3, 2, 2), "[[[1, 0], [0, 1]]]", &[1, 0, 0, 1]),
        ((2, 2, 2), "[[9, 1]]", &[1, 2, 0, 2]),
        ((2, 2, 2), "[[0, 3], [2, 3]]", &[0, 3, 2, 3]),
        ((2, 2, 2), "array([[0, 3], [2, 3]], dtype=uint8)", &[0, 3, 2, 3]),
        ((2, 2, 2), "[[1, 1]]", &[1, 1]),
        ((2, 2, 2), "[[[0, 1], [1, 1]]]", &[2, 3]),
    ] {
        let read = shape(rows, columns, q).parse_word(text);
        assert_eq!(read, Ok((word.to_vec(), BlockHints::new())), "{text}");
    }
    for (text, cause) in [
        ("[[[1, 0], [0, 2]], [[1, 0], [0, 1]]]", "is not one of matrices"),
        ("[[[1, 0]], [[1, 0]]]", "is not one of matrices"),
        ("[[0, 3], [2, 4]]", "the greatest in its field is 0x3"),
    ] {
        let message = shape(2, 2, 2).parse_word(text).unwrap_err().to_string();
        assert!(message.contains(cause), "{text}: {message}");
    }
}

#[test]
fn a_line_of_lost_blocks_is_refused_before_it_fills_the_memory() {
    let (shape, run) = (shape(64, 64, 2), "?".repeat(4_000_000));
    assert_eq!(shape.parse_word(&run[..65535]).unwrap().1.iter().len(), 65535);
    for line in [format!("[{}]", "?,".repeat(4_000_000)), run] {
        let used = allocation_counter::measure(|| {
            assert!(shape.parse_word(&line).unwrap_err().to_string().contains("65535 blocks"));
        });
        assert!(used.bytes_max < 200 << 20, "{used:?}");
    }
}

#[test]
fn hints_print_in_order_and_once() {
    for (text, printed) in [
        ("?01ff??", "? 01ff ? ?"),
        ("01ff 0a00 / 1:V3, 0:u1F 1:u2 0:u1f", "01ff 0a00 / 0:u1f 1:u2 1:v3"),
        ("01ff ? / 1:u1", "01ff ?"),
    ] {
        let (word, hints) = shape(8, 2, 2).parse_word(text).unwrap();
        assert_eq!(shape(8, 2, 2).format_word(&word, &hints).unwrap(), printed);
    }
}

#[test]
fn a_bad_line_is_an_error_that_names_the_cause() {
    for (text, cause) in [
        ("0102 03g4", "'g' at column 8 is not a hex digit"),
        ("0102,12,34", "\"12\" is not a block of 4 digits like the others"),
        ("0102 ? 12 ?", "with its leading zeros"),
        ("0\x001\x00", "was UTF-16 added"),
        ("0102\u{fffd}", "is not a whole character"),
        ("0102 é", "'é' at column 6"),
        ("0102 0380", "block 1 has the symbol 0x80, and the greatest in its field is 0x7f"),
        ("[1, 128]", "the greatest in its field"),
        (
            "01 02 03",
            "3 symbols are not whole blocks of 2; is this a word of 7x2 blocks over GF(2)?",
        ),
        ("102,0304", "\"102\" is not whole symbols of 2 digits each"),
        ("0102,1.00E+02", "a spreadsheet must keep the digits as text"),
        ("01?02", "? stands for a whole block"),
        ("0102 0x", "is not whole symbols"),
        ("[[1, 2, 3], [4, 5, 6]]", "an inner list has 3 symbols, and a block has 2"),
        ("[1, ..., 2]", "item 2 of the list"),
        ("[1, -2]", "item 2 of the list"),
        ("[1, 2", "'[' at column 1"),
        ("0102 / 0:u80", "with u from 1 to 7f or v from 1 to 3"),
        ("0102 / 0:v4", "is not a hint"),
        ("0102 / 0:u0", "is not a hint"),
        ("0102 / 0:é1", "is not a hint"),
        ("0102 / 1:u1", "a hint names block 1"),
    ] {
        let message = shape(7, 2, 2).parse_word(text).unwrap_err().to_string();
        assert!(message.contains(cause), "{text}: {message}");
    }
    assert!(shape(7, 2, 2).format_word(&[1, 2, 3], &BlockHints::new()).is_err());
}

#[test]
fn the_fast_paths_agree_with_formatting_and_take_nothing_else() {
    let rng = &mut Rng::with_seed(21);
    for rows in 1..=64 {
        let shape =
            shape(rows, [1, rows.min(8), rng.usize(1..=rows)][rows % 3].max(rows / 16 * 2), 2);
        let (length, digits) = (rng.usize(1..40), rows.div_ceil(4));
        let symbols = Vec::from_iter(
            (0..length * shape.columns()).map(|_| Symbol(rng.u64(..) >> (64 - rows))),
        );
        let block =
            |block: &[Symbol]| String::from_iter(block.iter().map(|y| format!("{y:0digits$x}")));
        let line = Vec::from_iter(symbols.chunks(shape.columns()).map(block)).join(" ") + "\n";
        let word = Symbol::pack(&symbols, shape.symbol_bytes());
        for backend in backends().into_iter().filter(|_| shape != sumrank::Shape::BINARY_2X2) {
            let (mut batch, mut text) = (WordBatch::new(shape, length, backend), Vec::new());
            assert_eq!(batch.push_lines((line.to_uppercase() + &line + "x").as_bytes(), 3), 2);
            assert_eq!(*batch.symbols(0..2), word.repeat(2));
            batch.write_lines(0..2, &mut text);
            assert_eq!(text, line.repeat(2).as_bytes());
            assert!(!batch.push_digits(&line.as_bytes()[..line.len() - 2]));
            for byte in 0..=255 {
                let (mut changed, at) = (line.clone().into_bytes(), rng.usize(..line.len() - 1));
                changed[at] = byte;
                batch.clear();
                if batch.push_digits(&changed) {
                    let read = shape.parse_word(std::str::from_utf8(&changed).unwrap());
                    assert_eq!(read, Ok((batch.symbols(0..1).to_vec(), BlockHints::new())));
                }
            }
        }
    }
}
