//! Words, hints and messages as lines of text, in every form that people type or save them.

mod digits;
pub(crate) mod hex;
mod list;
mod symbols;

use std::fmt;
use std::io::Write;
use std::str::FromStr;

use gf2m::{Backend, Symbol};

use crate::binary::{self, Hints, Word};
use crate::error::{Error, ParseError};
use crate::io::batch::WordBatch;
use crate::metric::{BlockHint, BlockHints, Blocks, Shape};
pub(crate) use digits::{Alphabet, digits, message_digits};
use digits::{is_separator, shortened};
use symbols::ReadBlocks;

impl Shape {
    /// Reads a line as a word of such blocks, with its hints. A lost block reads as 0.
    ///
    /// A block is its N symbols in hex, or one digit if it is binary 2×2, and `?` if it is lost. The
    /// other hints follow a slash. The line may have any separators, or be a list of numbers.
    ///
    /// ```
    /// use sumrank::Shape;
    ///
    /// let shape = Shape::new(8, 2)?;
    /// let (word, hints) = shape.parse_word("01FF, ?, 0a0b / 2:u1f")?;
    /// assert_eq!(word, [0x01, 0xff, 0, 0, 0x0a, 0x0b]);
    /// assert_eq!(hints.cost(shape)?, 2 + 1);
    /// assert_eq!(shape.format_word(&word, &hints)?, "01ff ? 0a0b / 2:u1f");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// At a bad digit or hint, a symbol outside the field, or a line that is not whole blocks.
    pub fn parse_word(self, line: &str) -> Result<(Vec<u8>, BlockHints), ParseError> {
        let (blocks, directions) = line.split_once('/').unwrap_or((line, ""));
        self.with_hints(ReadBlocks::read(self, blocks)?, directions)
    }

    fn with_hints(
        self,
        mut blocks: ReadBlocks,
        directions: &str,
    ) -> Result<(Vec<u8>, BlockHints), ParseError> {
        let length = blocks.length();
        for item in directions.split(is_separator).filter(|item| !item.is_empty()) {
            let (block, hint) = self.parse_hint(item).ok_or_else(|| self.bad_hint(item))?;
            if block >= length {
                return Err(ParseError::NoSuchBlock { block, length });
            }
            blocks.hints.push((block, hint));
        }
        Ok((blocks.symbols, BlockHints::from_iter(blocks.hints)))
    }

    /// The line that [`Shape::parse_word`] reads.
    ///
    /// # Errors
    /// If the buffer is not whole blocks, or a symbol or a hint is out of range.
    pub fn format_word(self, word: &[u8], hints: &BlockHints) -> Result<String, Error> {
        Blocks::equal(self, word.len() / self.block_bytes()).format_word(word, hints)
    }

    fn parse_hint(self, item: &str) -> Option<(usize, BlockHint)> {
        let (block, known) = item.split_once(':')?;
        let (side, digits) = known.split_at_checked(1)?;
        let vector = u64::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))?;
        let [greatest_u, greatest_v] = self.greatest_vectors();
        let (hint, greatest) = match side {
            "u" | "U" => (BlockHint::Column(Symbol(vector)), greatest_u),
            "v" | "V" => (BlockHint::Row(vector), greatest_v),
            _ => return None,
        };
        (1..=greatest).contains(&vector).then_some((block.parse().ok()?, hint))
    }

    fn bad_hint(self, item: &str) -> ParseError {
        let (found, [u, v]) = (shortened(item), self.greatest_vectors());
        if self == Self::BINARY_2X2 {
            return ParseError::BadHint { found };
        }
        let reason = format!(
            "{found:?} is not a hint such as 5:u1 or 9:v1, with u from 1 to {u:x} or v from 1 to {v:x}, in hex"
        );
        ParseError::Misfit { reason }
    }
}

impl Blocks {
    /// Reads a line as a word of these blocks, as [`Shape::parse_word`] does. Where their sizes differ, each has
    /// only its own columns.
    ///
    /// # Errors
    /// As that, and if the line has another number of blocks.
    pub fn parse_word(&self, line: &str) -> Result<(Vec<u8>, BlockHints), ParseError> {
        let (symbols, directions) = line.split_once('/').unwrap_or((line, ""));
        let blocks = if self.are_equal() {
            ReadBlocks::read(self.shape(), symbols)
        } else {
            ReadBlocks::read_unequal(self, symbols)
        }?;
        if blocks.length() != self.length() {
            return Err(ParseError::Misfit {
                reason: format!("the word has {} blocks, not {}", blocks.length(), self.length()),
            });
        }
        let (word, hints) = self.shape().with_hints(blocks, directions)?;
        hints.check(self).map_err(|error| ParseError::Misfit { reason: error.to_string() })?;
        Ok((word, hints))
    }

    /// The line that [`Blocks::parse_word`] reads.
    ///
    /// # Errors
    /// If the buffer is not one word, or a hint is out of range.
    pub fn format_word(&self, word: &[u8], hints: &BlockHints) -> Result<String, Error> {
        self.check_word(word)?;
        hints.check(self)?;
        let (mut batch, mut line) = (WordBatch::for_blocks(self, Backend::default()), Vec::new());
        batch.push(word);
        batch.write_hinted_line(0, hints, &mut line);
        line.pop();
        Ok(String::from_utf8(line).expect("digits and hints are ASCII"))
    }
}

/// Adds the hints to the word that is the end of the text, from `start` on.
pub(crate) fn add_hints(blocks: &Blocks, hints: &BlockHints, text: &mut Vec<u8>, start: usize) {
    let is_lost = |hints: &&[(usize, BlockHint)]| hints[0].1 == BlockHint::Lost;
    let (digits, is_binary) = (hex::symbol_digits(blocks.shape()), blocks.are_binary_2x2());
    let size_of =
        |block: usize| if is_binary { 1 } else { blocks.shape_of(block).columns() * digits };
    let (mut place, mut passed) = (start, 0);
    // The text from `kept` on moves up to `end`, since a ? is shorter than its block.
    let (mut kept, mut end) = (start, start);
    for lost in hints.by_block().filter(is_lost) {
        place += (passed..lost[0].0)
            .map(|block| size_of(block) + usize::from(!is_binary))
            .sum::<usize>();
        passed = lost[0].0;
        text.copy_within(kept..place, end);
        end += place - kept + 1;
        text[end - 1] = b'?';
        kept = place + size_of(passed);
    }
    text.drain(end..kept);
    let mut separator = " / ";
    for &(block, hint) in hints.by_block().filter(|hints| !is_lost(hints)).flatten() {
        let written = match hint {
            BlockHint::Column(u) => write!(text, "{separator}{block}:u{u:x}"),
            BlockHint::Row(v) => write!(text, "{separator}{block}:v{v:x}"),
            BlockHint::Lost => continue,
        };
        written.expect("a vector takes any bytes");
        separator = " ";
    }
}

impl Word {
    /// Reads a word that may have hints, such as `97a?f3 / 0:u2 5:v1`. A lost block reads as 0.
    ///
    /// # Errors
    /// At a bad digit or hint, or a hint on a block past the end.
    pub fn parse_with_hints(line: &str) -> Result<(Self, Hints), ParseError> {
        let (symbols, hints) = Shape::BINARY_2X2.parse_word(line)?;
        let word = Self::from_symbols(&symbols).expect("the line was read as such blocks");
        Ok((word, hints.binary().collect()))
    }

    /// The line that [`Word::parse_with_hints`] reads.
    pub fn to_string_with_hints(&self, hints: &Hints) -> String {
        let hints = BlockHints::from(hints);
        let hints = hints.iter().take_while(|&(block, _)| block < self.len()).collect();
        let mut line = self.to_string().into_bytes();
        add_hints(&Blocks::equal(Shape::BINARY_2X2, self.len()), &hints, &mut line, 0);
        String::from_utf8(line).expect("digits and hints are ASCII")
    }
}

/// Takes either letter case, a `0x` prefix, and spaces, tabs or commas between digits. It also takes
/// a list such as `[9, 10, 0]`, where each item is a block.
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
        binary::text::write_lines(std::slice::from_ref(self), &mut text, Backend::default());
        text.pop();
        f.pad(&String::from_utf8_lossy(&text))
    }
}

impl fmt::Debug for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Word({self})")
    }
}
