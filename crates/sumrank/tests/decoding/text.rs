//! Words, hints and messages as text.

use proptest::collection::vec;
use proptest::prelude::*;
use sumrank::internal::{MessageBatch, WordBatch, write_message_lines};
use sumrank::{ParseError, Shape, Word};

use crate::support::{backends, message, seeded, word_of};

#[test]
fn every_spelling_of_a_word() {
    for text in
        ["09af", "09AF", "0x09af", "0X09Af", " 0 9\ta,f ", "0x0, 0x9, 0xa, 0xF", "\"09\";\"af\""]
    {
        assert_eq!(text.parse(), Ok(word_of([0, 9, 10, 15])), "{text}");
    }
    assert_eq!(sumrank::message::from_text(" 0, 1\t10"), Ok(message("0110")));
}

#[test]
fn hints_print_in_order_and_once() {
    for (text, printed) in [
        ("97a?f3 / 5:V1, 0:u2", "97a?f3 / 0:u2 5:v1"),
        ("97a/0:u2 0:u2", "97a / 0:u2"),
        ("97a / 0:u2 0:v2 1:u1 1:u3", "??a"),
        ("9?a / 1:u1", "9?a"),
        ("97a /", "97a"),
    ] {
        let (word, hints) = Word::parse_with_hints(text).unwrap();
        assert_eq!(word.to_string_with_hints(&hints), printed);
    }
}

#[test]
fn a_bad_line_is_an_error_that_names_the_cause() {
    for (text, cause) in [
        ("09g1", "'g' at column 3 is not a hex digit"),
        ("０9", "at column 1"),
        ("90x1", "'x' at column 3"),
        ("1.23457E+14", "spreadsheet"),
        ("1,23457E+14", "spreadsheet"),
        ("97a / 3:u1", "a hint names block 3, but blocks count from 0 and the word has 3"),
        ("97a / 1:u0", "\"1:u0\" is not a hint"),
        ("97a / 1:u4", "is not a hint"),
        ("97a / 1:w1", "is not a hint"),
        ("97a / -1:u1", "is not a hint"),
        ("97a / 99999999999999999999:u1", "is not a hint"),
        ("97a / 1:u1 / 2:u1", "is not a hint"),
    ] {
        let message = Word::parse_with_hints(text).unwrap_err().to_string();
        assert!(message.contains(cause), "{text}: {message}");
    }
    assert_eq!("9?a".parse::<Word>(), Err(ParseError::UnexpectedHints));
    assert_eq!(sumrank::message::from_text("1.01E+33"), Err(ParseError::Number));
    assert_eq!(
        sumrank::message::from_text("012").unwrap_err().to_string(),
        "'2' at column 3 is not a bit, 0 or 1"
    );
}

fn code_of_bits(bits: usize, backend: sumrank::Backend) -> sumrank::Code {
    let spec: sumrank::CodeSpec = format!("--block 1 -l {bits} -d 1").parse().unwrap();
    spec.build_on(backend).unwrap()
}

#[test]
fn the_fast_readers_take_exactly_the_digits() {
    for backend in backends() {
        let seventy_bits = code_of_bits(70, backend);
        for (byte, at) in (0..=255).flat_map(|byte| [0, 31, 32, 63, 64, 69].map(|at| (byte, at))) {
            let mut text = [b'1'; 70];
            text[at] = byte;
            let mut words = WordBatch::new(Shape::BINARY_2X2, 70, backend);
            assert_eq!(words.push_digits(&text), byte.is_ascii_hexdigit());
            let is_message = MessageBatch::for_code(&seventy_bits).push_digits(&text, backend);
            assert_eq!(is_message, matches!(byte, b'0' | b'1'));
        }
        assert!(!WordBatch::new(Shape::BINARY_2X2, 4, backend).push_digits(b"111"));
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn the_fast_paths_agree_with_formatting(digits in vec(0_u8..16, 1..200)) {
        let hex: String = digits.iter().map(|digit| format!("{digit:x}")).collect();
        let bits: String = digits.iter().map(|digit| (digit & 1).to_string()).collect();
        for backend in backends() {
            let mut words = WordBatch::new(Shape::BINARY_2X2, hex.len(), backend);
            let code = code_of_bits(bits.len(), backend);
            let mut messages = MessageBatch::for_code(&code);
            let (upper, more_bits) = (hex.to_uppercase() + "\nff", bits.clone() + "\n11");
            for _ in 0..3 {
                prop_assert!(words.push_digits(upper.as_bytes()));
                prop_assert!(messages.push_digits(more_bits.as_bytes(), backend));
            }
            prop_assert_eq!(Word::from_symbols(words.symbols(2..3)), Ok(word_of(digits.clone())));
            prop_assert_eq!(messages.bytes(), sumrank::message::to_bytes(&message(&bits.repeat(3))));
            let mut text = Vec::new();
            words.write_lines(2..3, &mut text);
            write_message_lines(&code, messages.bytes(), 1..3, &mut text);
            prop_assert_eq!(text, format!("{hex}\n{bits}\n{bits}\n").into_bytes());
        }
    }
}

#[test]
fn each_item_of_a_list_is_one_block_or_bit() {
    for list in [
        "[9, 10, 0, 15]",
        "(9, 10, 0, 15)",
        " [[ 9 10  0 15]",
        "['9', 'a', '0', '0xF'],",
        "array([ 9., 10.,  0., 15.], dtype=float32)",
        "[np.int64(9), np.int64(10), np.int64(0), np.int64(15)]",
    ] {
        assert_eq!(list.parse::<Word>().unwrap().to_string(), "9a0f", "{list}");
    }
    for list in ["[9, 16]", "[9, 10", "[[9], [10]]", "[9a0f]", "[9, ..., 10]"] {
        assert!(list.parse::<Word>().is_err(), "{list}");
    }
    let read =
        |text| sumrank::message::from_text(text).map(|bits| sumrank::message::to_text(&bits));
    assert_eq!(read("[False, True, 1]").unwrap(), "011");
    assert!(read("[10, 1]").unwrap_err().to_string().contains("item 1 of the list"));
}

#[test]
fn bytes_that_do_not_fit_a_message_are_refused() {
    use sumrank::message::{from_bytes, to_bytes, to_text};
    let message = from_bytes(&[0x06, 0x02], 10).unwrap();
    assert_eq!((to_text(&message), to_bytes(&message)), ("0110000001".into(), vec![6, 2]));
    assert!(from_bytes(&[0x06, 0x04], 10).is_err() && from_bytes(&[0; 3], 10).is_err());
}

#[test]
fn words_add_and_subtract_whether_owned_or_borrowed() {
    let [a, b, sum] = ["9a0", "1f3", "853"].map(|digits| digits.parse::<Word>().unwrap());
    for result in [&a - &b, a.clone() + &b, &a - b.clone(), a + b] {
        assert_eq!(result, sum);
    }
}
