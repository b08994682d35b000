//! The digits of a line: a run of them, or a list as Python, NumPy and SageMath print one.

use crate::error::ParseError;

/// What a line is made of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Alphabet {
    Bits,
    /// Hex digits, and `?` for a lost block.
    Blocks,
}

/// A digit's value, or `None` for `?`.
type Digit = Option<u8>;

impl Alphabet {
    fn radix(self) -> u32 {
        if self == Self::Bits { 2 } else { 16 }
    }

    fn digit(self, character: char) -> Option<Digit> {
        if character == '?' && self == Self::Blocks {
            return Some(None);
        }
        character.to_digit(self.radix()).map(|value| Some(value as u8))
    }
}

/// Spreadsheets add semicolons and quotes.
pub(super) fn is_separator(c: char) -> bool {
    c.is_whitespace() || matches!(c, ',' | ';' | '"')
}

pub(crate) fn digits(line: &str, alphabet: Alphabet) -> Result<Vec<Digit>, ParseError> {
    match inside_brackets(line) {
        Some(list) => list_digits(list, alphabet),
        None => run_digits(line, alphabet),
    }
}

/// The digits over GF(p) of a message. In a run each is in hex, with as many characters as p − 1 has. In a
/// list each is a number.
pub(crate) fn message_digits(line: &str, p: usize) -> Result<Vec<u8>, ParseError> {
    if p == 2 {
        return Ok(digits(line, Alphabet::Bits)?.into_iter().flatten().collect());
    }
    let in_field = |(index, value): (usize, u64)| match u8::try_from(value) {
        Ok(digit) if usize::from(digit) < p => Ok(digit),
        _ => Err(ParseError::Misfit {
            reason: format!(
                "digit {} of the message is {value}, which is outside GF({p})",
                index + 1
            ),
        }),
    };
    if let Some(list) = inside_brackets(line) {
        let number = |(index, item): (usize, &str)| {
            let bad_item = || ParseError::BadItem {
                item: index + 1,
                found: shortened(item),
                expected: "a digit, as a whole number",
            };
            in_field((index, whole_number(without_scalar_type(item)).ok_or_else(bad_item)?))
        };
        return list_items(list).enumerate().map(number).collect();
    }
    let size = if p > 16 { 2 } else { 1 };
    let lost = || ParseError::BadDigit {
        column: 1 + line.chars().take_while(|&c| c != '?').count(),
        found: '?',
        expected: "a hex digit",
    };
    let characters: Vec<u8> =
        run_digits(line, Alphabet::Blocks)?.into_iter().collect::<Option<_>>().ok_or_else(lost)?;
    if let Some(group) = line.split(is_separator).find(|group| !group.len().is_multiple_of(size)) {
        let reason = format!(
            "{:?} is not whole digits over GF({p}), which take two hex characters each",
            shortened(group)
        );
        return Err(ParseError::Misfit { reason });
    }
    let value =
        |digit: &[u8]| digit.iter().fold(0, |value, &character| value << 4 | u64::from(character));
    characters.chunks(size).map(value).enumerate().map(in_field).collect()
}

fn list_items(list: &str) -> impl Iterator<Item = &str> {
    list.split(|c| is_separator(c) || c == '\'').filter(|item| !item.is_empty())
}

/// NumPy prints a scalar in a list as np.uint8(1).
fn without_scalar_type(item: &str) -> &str {
    let scalar = item.strip_prefix("np.").and_then(|call| call.strip_suffix(')')?.split_once('('));
    scalar.map_or(item, |(_, value)| value)
}

fn run_digits(line: &str, alphabet: Alphabet) -> Result<Vec<Digit>, ParseError> {
    let mut characters = (1..).zip(line.chars()).peekable();
    let (mut digits, mut starts_item) = (Vec::new(), true);
    while let Some((column, c)) = characters.next() {
        let is_prefix = starts_item
            && c == '0'
            && characters.next_if(|(_, x)| matches!(x, 'x' | 'X')).is_some();
        starts_item = is_separator(c);
        if !starts_item && !is_prefix {
            digits.push(alphabet.digit(c).ok_or_else(|| bad_digit(line, column, c, alphabet))?);
        }
    }
    Ok(digits)
}

/// `line` is the line, or one cell of it.
pub(super) fn bad_digit(line: &str, column: usize, found: char, alphabet: Alphabet) -> ParseError {
    let number = line.trim_matches(is_separator).replace(',', ".");
    if matches!(found, '.' | '+' | '-' | 'E' | 'e') && number.parse::<f64>().is_ok() {
        return ParseError::Number;
    }
    let expected = match found {
        '\0' => "text; was UTF-16 added to a file that has another encoding?",
        char::REPLACEMENT_CHARACTER => "a whole character of UTF-8 or UTF-16",
        _ if alphabet == Alphabet::Bits => "a bit, 0 or 1",
        _ => "a hex digit",
    };
    ParseError::BadDigit { column, found, expected }
}

/// The items of `[…]`, `(…)` or `array([…], dtype=uint8)`. The line may be a row of a nested list,
/// and so have more brackets at one end.
fn inside_brackets(line: &str) -> Option<&str> {
    let line = line.trim_matches(is_separator);
    let (name, rest) = line.split_at(line.find(['[', '('])?);
    let is_call = rest.starts_with("([") && name.chars().all(char::is_alphabetic);
    if !name.is_empty() && !is_call {
        return None;
    }
    let items = rest.trim_start_matches(['[', '(', ' ']);
    let closing =
        if rest[..rest.len() - items.len()].trim_end().ends_with('[') { ']' } else { ')' };
    let (items, after) = items.split_once(closing)?;
    let after = after.trim_start_matches(|c| is_separator(c) || matches!(c, ']' | ')'));
    (after.is_empty() || after.starts_with("dtype=") || after.starts_with("order="))
        .then_some(items)
}

/// Each item of a list is one digit, so `[9, 10]` is two blocks.
fn list_digits(list: &str, alphabet: Alphabet) -> Result<Vec<Digit>, ParseError> {
    let digit = |(index, item): (usize, &str)| {
        list_item(item, alphabet).ok_or_else(|| ParseError::BadItem {
            item: index + 1,
            found: shortened(item),
            expected: if alphabet == Alphabet::Bits { "a bit, 0 or 1" } else { "a block, 0 to 15" },
        })
    };
    list_items(list).enumerate().map(digit).collect()
}

fn list_item(item: &str, alphabet: Alphabet) -> Option<Digit> {
    match without_point(without_scalar_type(item)).as_bytes() {
        b"False" => Some(Some(0)),
        b"True" => Some(Some(1)),
        &[digit] | &[b'0', b'x' | b'X', digit] => alphabet.digit(char::from(digit)),
        &[b'1', units @ b'0'..=b'5'] if alphabet == Alphabet::Blocks => {
            Some(Some(10 + units - b'0'))
        }
        _ => None,
    }
}

fn without_point(item: &str) -> &str {
    item.strip_suffix(".0").or(item.strip_suffix('.')).unwrap_or(item)
}

/// An item of a list, in decimal or after `0x` in hex.
pub(super) fn whole_number(item: &str) -> Option<u64> {
    match item.strip_prefix("0x").or(item.strip_prefix("0X")) {
        Some(hex) => u64::from_str_radix(hex, 16).ok(),
        None => without_point(item).parse().ok(),
    }
}

/// As much of an item as an error shows.
pub(super) fn shortened(item: &str) -> String {
    item.chars().take(40).collect()
}
