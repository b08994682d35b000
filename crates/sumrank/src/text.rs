//! Words, hints and messages as lines of text, in every form that people type or save them.

pub(crate) mod canonical;

use std::fmt;
use std::str::FromStr;

use f4::{Backend, BitVec};

use crate::{Block, Direction, Hint, Hints, ParseError, Word};

/// Spreadsheets add semicolons and quotes.
fn is_separator(c: char) -> bool {
    c.is_whitespace() || matches!(c, ',' | ';' | '"')
}

/// Each character that should be a digit, with its column.
fn digits(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut characters = (1..).zip(text.chars()).peekable();
    let mut starts_item = true;
    std::iter::from_fn(move || {
        loop {
            let (column, c) = characters.next()?;
            let is_prefix = starts_item
                && c == '0'
                && characters.next_if(|(_, x)| matches!(x, 'x' | 'X')).is_some();
            starts_item = is_separator(c);
            if !starts_item && !is_prefix {
                return Some((column, c));
            }
        }
    })
}

fn bad_digit(text: &str, (column, found): (usize, char), expected: &'static str) -> ParseError {
    let number = text.trim_matches(is_separator).replace(',', ".");
    if matches!(found, '.' | '+' | '-' | 'E' | 'e') && number.parse::<f64>().is_ok() {
        return ParseError::Number;
    }
    ParseError::BadDigit { column, found, expected }
}

/// Reads a line of `0` and `1`.
///
/// # Errors
/// At any other character but a separator.
pub fn parse_message(line: &str) -> Result<BitVec, ParseError> {
    let bit = |place: (usize, char)| {
        place.1.to_digit(2).ok_or_else(|| bad_digit(line, place, "a bit, 0 or 1"))
    };
    digits(line).map(|place| Ok(bit(place)? == 1)).collect()
}

fn parse_hint(item: &str) -> Option<(usize, Hint)> {
    let (block, known) = item.split_once(':')?;
    let &[side, digit] = known.as_bytes() else { return None };
    let direction = Direction::from_digit(digit.wrapping_sub(b'0'))?;
    match side.to_ascii_lowercase() {
        b'u' => Some((block.parse().ok()?, Hint::Column(direction))),
        b'v' => Some((block.parse().ok()?, Hint::Row(direction))),
        _ => None,
    }
}

impl Word {
    /// Reads a word that may have hints, such as `97a?f3 / 0:u2 5:v1`. A lost block reads as 0.
    ///
    /// # Errors
    /// At a bad digit or hint, or a hint on a block past the end.
    pub fn parse_with_hints(line: &str) -> Result<(Self, Hints), ParseError> {
        let (blocks, directions) = line.split_once('/').unwrap_or((line, ""));
        let mut hints = Hints::new();
        let block = |(position, place): (usize, (usize, char))| {
            if place.1 == '?' {
                hints.insert(position, Hint::Lost);
                return Ok(Block::ZERO);
            }
            let block = place.1.to_digit(16).and_then(|digit| Block::from_digit(digit as u8));
            block.ok_or_else(|| bad_digit(blocks, place, "a hex digit"))
        };
        let word: Self = digits(blocks).enumerate().map(block).collect::<Result<_, _>>()?;
        for item in directions.split(is_separator).filter(|item| !item.is_empty()) {
            let (block, hint) = parse_hint(item)
                .ok_or_else(|| ParseError::BadHint { found: item.chars().take(40).collect() })?;
            if block >= word.len() {
                return Err(ParseError::NoSuchBlock { block, length: word.len() });
            }
            hints.insert(block, hint);
        }
        Ok((word, hints))
    }

    /// The line that [`Word::parse_with_hints`] reads.
    pub fn to_string_with_hints(&self, hints: &Hints) -> String {
        let mut line = self.to_string();
        let mut separator = " / ";
        for (block, hint) in hints.iter().take_while(|&(block, _)| block < self.len()) {
            let (side, direction) = match hint {
                Hint::Column(u) => ('u', u),
                Hint::Row(v) => ('v', v),
                Hint::Lost => {
                    line.replace_range(block..=block, "?");
                    continue;
                }
            };
            line += &format!("{separator}{block}:{side}{}", direction.digit());
            separator = " ";
        }
        line
    }
}

/// Takes either letter case, a `0x` prefix, and spaces, tabs or commas between digits.
impl FromStr for Word {
    type Err = ParseError;

    fn from_str(line: &str) -> Result<Self, ParseError> {
        let (word, hints) = Self::parse_with_hints(line)?;
        if hints.is_empty() { Ok(word) } else { Err(ParseError::UnexpectedHints) }
    }
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = Vec::new();
        canonical::write_word(self, &mut text, Backend::default());
        f.pad(&String::from_utf8_lossy(&text))
    }
}

impl fmt::Debug for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Word({self})")
    }
}
