//! The blocks of a line, in any spelling: groups of hex digits, or a list of numbers.

use gf2m::{Backend, Symbol};
use hamming_codes::Component;

use super::digits::{Alphabet, bad_digit, digits, is_separator, shortened, whole_number};
use super::hex::{self, symbol_digits};
use super::list::{List, items_of};
use crate::binary::Block;
use crate::error::ParseError;
use crate::metric::{BlockHint, Blocks, Shape};

/// The blocks that have been read so far.
pub(super) struct ReadBlocks {
    shape: Shape,
    pub(super) symbols: Vec<u8>,
    /// One for each `?`.
    pub(super) hints: Vec<(usize, BlockHint)>,
    /// Whether an inner list may have any length.
    is_ragged: bool,
}

impl ReadBlocks {
    pub(super) fn read(shape: Shape, line: &str) -> Result<Self, ParseError> {
        Self::read_lists(shape, line, false)
    }

    /// Reads the symbols one by one, and then deals them out: to each block its own, or as in a padded array.
    pub(super) fn read_unequal(blocks: &Blocks, line: &str) -> Result<Self, ParseError> {
        let (shape, width) = (blocks.shape(), blocks.shape().symbol_bytes());
        let column = Shape::new(shape.rows(), 1)
            .and_then(|column| column.over(shape.q()))
            .expect("it is smaller");
        let items = Self::read_lists(column, line, true)?;
        let is_padded = items.hints.is_empty() && items.symbols.len() == blocks.word_bytes();
        let (mut word, mut next) =
            (Self { shape, symbols: Vec::new(), hints: Vec::new(), is_ragged: true }, 0);
        let (mut lost, found) =
            (items.hints.iter().map(|&(item, _)| item).peekable(), items.length());
        let misfit = |cause: String| ParseError::Misfit {
            reason: format!(
                "{cause}; is this a word of the blocks {blocks} over GF({})?",
                shape.q()
            ),
        };
        for (block, own) in blocks.shapes().enumerate() {
            if lost.next_if_eq(&next).is_some() {
                word.push_lost()?;
                next += 1;
                continue;
            }
            let end = next + if is_padded { shape.columns() } else { own.columns() };
            if end > found || lost.peek().is_some_and(|&item| item < end) {
                return Err(misfit(format!(
                    "block {block} does not have its {} symbols",
                    own.columns()
                )));
            }
            word.symbols.extend_from_slice(&items.symbols[next * width..end * width]);
            word.symbols.resize((block + 1) * shape.block_bytes(), 0);
            next = end;
        }
        if next < found {
            return Err(misfit(format!("{} symbols are left after the last block", found - next)));
        }
        blocks.check_symbols(&word.symbols).map_err(|error| misfit(error.to_string()))?;
        Ok(word)
    }

    fn read_lists(shape: Shape, line: &str, is_ragged: bool) -> Result<Self, ParseError> {
        let mut blocks = Self {
            shape,
            symbols: Vec::with_capacity(2 * line.len()),
            hints: Vec::new(),
            is_ragged,
        };
        let is_binary = shape == Shape::BINARY_2X2;
        if let Some(list) = List::of(line).filter(|list| !is_binary || list.has_inner_blocks(shape))
        {
            blocks.push_list(line, &list)?;
        } else if is_binary {
            for digit in digits(line, Alphabet::Blocks)? {
                match digit.and_then(Block::from_digit) {
                    Some(block) => blocks.symbols.extend(block.columns()),
                    None => blocks.push_lost()?,
                }
            }
        } else {
            let (mut scratch, mut is_checked) = (Vec::new(), false);
            for (index, run) in line.split('?').enumerate() {
                if index > 0 {
                    blocks.push_lost()?;
                }
                if !blocks.push_as_written(run, &mut scratch) {
                    if !std::mem::replace(&mut is_checked, true) {
                        blocks.check_widths(line)?;
                    }
                    items(run).try_for_each(|group| blocks.push_group(line, group))?;
                }
            }
        }
        if !blocks.is_between_blocks() {
            let (found, columns) = (blocks.symbols.len() / shape.symbol_bytes(), shape.columns());
            return Err(blocks.misfit(format!("{found} symbols are not whole blocks of {columns}")));
        }
        Ok(blocks)
    }

    pub(super) fn length(&self) -> usize {
        self.symbols.len() / self.shape.block_bytes()
    }

    fn is_between_blocks(&self) -> bool {
        self.symbols.len().is_multiple_of(self.shape.block_bytes())
    }

    fn misfit(&self, cause: String) -> ParseError {
        let (shape, q) = (self.shape, self.shape.q());
        let blocks = if self.is_ragged { "these".to_owned() } else { shape.to_string() };
        ParseError::Misfit {
            reason: format!("{cause}; is this a word of {blocks} blocks over GF({q})?"),
        }
    }

    fn push_lost(&mut self) -> Result<(), ParseError> {
        if !self.is_between_blocks() {
            let block = self.length();
            return Err(
                self.misfit(format!("? stands for a whole block, and is inside block {block}"))
            );
        }
        // One character stands for up to 512 bytes, so the limit on a line would not do.
        if self.length() >= Component::MAX_LENGTH {
            let reason =
                format!("a word may have {} blocks, and this has more", Component::MAX_LENGTH);
            return Err(ParseError::Misfit { reason });
        }
        self.hints.push((self.length(), BlockHint::Lost));
        self.symbols.resize(self.symbols.len() + self.shape.block_bytes(), 0);
        Ok(())
    }

    #[inline]
    fn push(&mut self, Symbol(symbol): Symbol) -> Result<(), ParseError> {
        let greatest = self.shape.greatest_vectors()[0];
        if symbol > greatest {
            // The symbols of unequal blocks are not yet dealt out.
            let part = if self.is_ragged { "column" } else { "block" };
            return Err(self.misfit(format!(
                "{part} {} has the symbol {symbol:#x}, and the greatest in its field is {greatest:#x}",
                self.length()
            )));
        }
        self.symbols.extend(symbol.to_le_bytes().into_iter().take(self.shape.symbol_bytes()));
        Ok(())
    }

    /// A block that has lost its leading zeros can still be whole symbols. It then shows only as a
    /// group that is narrower than the others.
    fn check_widths(&self, line: &str) -> Result<(), ParseError> {
        let is_symbols = |group: &&str| {
            group.len().is_multiple_of(symbol_digits(self.shape))
                && group.bytes().all(|byte| byte.is_ascii_hexdigit())
        };
        let groups = line.split(|c| is_separator(c) || c == '?').filter(|group| !group.is_empty());
        let (mut groups, size) = (groups.filter(is_symbols), hex::block_digits(self.shape));
        let has_whole_blocks = groups.clone().any(|group| group.len().is_multiple_of(size));
        match groups.find(|group| has_whole_blocks && group.len() < size) {
            None => Ok(()),
            Some(group) => Err(self.misfit(format!(
                "{:?} is not a block of {size} digits like the others, with its leading zeros, which a spreadsheet may drop",
                shortened(group)
            ))),
        }
    }

    /// Takes whole blocks at once, if they are spelled as we write them.
    fn push_as_written(&mut self, run: &str, scratch: &mut Vec<u8>) -> bool {
        let (text, start) = (run.as_bytes().trim_ascii(), self.symbols.len());
        let length = text.len().div_ceil(hex::block_digits(self.shape) + 1);
        self.symbols.resize(start + length * self.shape.block_bytes(), 0);
        let is_taken = hex::line_width(self.shape, length) == text.len()
            && hex::read_word(
                self.shape,
                text,
                &mut self.symbols[start..],
                scratch,
                Backend::default(),
            );
        if !is_taken {
            self.symbols.truncate(start);
        }
        is_taken
    }

    /// Takes the whole symbols that stand between two separators of the line.
    fn push_group(&mut self, line: &str, group: &str) -> Result<(), ParseError> {
        let size = symbol_digits(self.shape);
        let prefixed = group.strip_prefix("0x").or(group.strip_prefix("0X"));
        let digits = prefixed.unwrap_or(group);
        let is_bad = |&(_, c): &(usize, char)| !c.is_ascii_hexdigit();
        if let Some((index, found)) = digits.char_indices().find(is_bad) {
            let before = &line[..digits.as_ptr().addr() - line.as_ptr().addr() + index];
            return Err(bad_digit(group, before.chars().count() + 1, found, Alphabet::Blocks));
        }
        // After 0x, a lone symbol needs no leading zeros.
        let is_lone = prefixed.is_some() && digits.len() < size;
        if !digits.len().is_multiple_of(size) && !is_lone || digits.is_empty() {
            return Err(self.misfit(format!(
                "{:?} is not whole symbols of {size} digits each, with their leading zeros, which a spreadsheet may drop",
                shortened(group)
            )));
        }
        // '0' is 0x30, 'A' 0x41 and 'a' 0x61.
        let value = |digit: u8| u64::from((digit & 15) + 9 * (digit >> 6));
        let symbol =
            |digits: &[u8]| Symbol(digits.iter().fold(0, |sum, &digit| sum << 4 | value(digit)));
        digits.as_bytes().chunks(size).try_for_each(|digits| self.push(symbol(digits)))
    }

    /// Each number of a list is a symbol, and each string a group. Inner lists are blocks, unless they
    /// are the rows of matrices.
    fn push_list(&mut self, line: &str, list: &List) -> Result<(), ParseError> {
        if !self.is_ragged && list.is_matrices(self.shape) {
            return list.rows.chunks(self.shape.rows()).try_for_each(|rows| self.push_matrix(rows));
        }
        if list.has_several_tables() {
            let cause =
                "the list has three levels, and is not one of matrices of a block's size and field";
            return Err(self.misfit(cause.to_owned()));
        }
        let mut count = 0;
        for row in &list.rows {
            let before = self.symbols.len();
            for item in items_of(row) {
                count += 1;
                let (found, expected) = (|| shortened(item), "a symbol, as a whole number");
                let bad_item = || ParseError::BadItem { item: count, found: found(), expected };
                match item {
                    "?" => self.push_lost()?,
                    _ if list.has_strings => self.push_group(line, item)?,
                    _ => self.push(Symbol(whole_number(item).ok_or_else(bad_item)?))?,
                }
            }
            let found = (self.symbols.len() - before) / self.shape.symbol_bytes();
            if !self.is_ragged && list.rows.len() > 1 && found != self.shape.columns() {
                let columns = self.shape.columns();
                return Err(self.misfit(format!(
                    "an inner list has {found} symbols, and a block has {columns}"
                )));
            }
        }
        Ok(())
    }

    /// Takes a block as its rows, whose entries have been checked.
    fn push_matrix(&mut self, rows: &[&str]) -> Result<(), ParseError> {
        let (field, mut columns) = (self.shape.field(), vec![0; self.shape.columns()]);
        for row in rows.iter().rev() {
            for (column, entry) in columns.iter_mut().zip(items_of(row).filter_map(whole_number)) {
                *column = *column * field.q() + entry;
            }
        }
        columns.into_iter().try_for_each(|coordinates| self.push(field.combine(coordinates)))
    }
}

fn items(text: &str) -> impl Iterator<Item = &str> {
    text.split(is_separator).filter(|item| !item.is_empty())
}
