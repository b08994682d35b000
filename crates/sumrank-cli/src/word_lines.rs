//! Reads a line as a word, and notices where it was written for blocks of another shape.

use std::sync::Once;

use anyhow::{Result, bail, ensure};
use sumrank::{BlockHints, Blocks, ParseError, Shape};

use crate::{lines, report};

pub(crate) struct WordReader {
    shape: Shape,
    /// The blocks, if their sizes differ.
    unequal: Option<Blocks>,
    warning: Once,
}

impl WordReader {
    pub(crate) fn new(blocks: &Blocks) -> Self {
        let unequal = (!blocks.are_equal()).then(|| blocks.clone());
        Self { shape: blocks.shape(), unequal, warning: Once::new() }
    }

    /// The word and its hints. It must have `length` blocks, if that is given.
    pub(crate) fn read(&self, line: &str, length: Option<usize>) -> Result<(Vec<u8>, BlockHints)> {
        if let Some(blocks) = &self.unequal {
            return Ok(blocks.parse_word(line)?);
        }
        let (word, hints) = self.shape.parse_word(line)?;
        let found = word.len() / self.shape.block_bytes();
        match (length, self.doubt(line)) {
            (Some(length), Some(doubt)) if length != found => {
                bail!("expected {length} blocks, found {found}; {doubt}")
            }
            (_, Some(doubt)) => self.warning.call_once(|| report(format_args!("warning: {doubt}"))),
            (Some(length), None) => lines::check_width(length, found, "blocks", line)?,
            (None, None) => {}
        }
        Ok((word, hints))
    }

    /// The word of a line that has no hints, with its number of blocks.
    pub(crate) fn read_plain(&self, line: &str, length: Option<usize>) -> Result<(Vec<u8>, usize)> {
        let (word, hints) = self.read(line, length)?;
        ensure!(hints.is_empty(), ParseError::UnexpectedHints);
        let length = word.len() / self.shape.block_bytes();
        Ok((word, length))
    }

    /// We write a space after each block, so equal groups of another size suggest another shape.
    fn doubt(&self, line: &str) -> Option<String> {
        let shape = self.shape;
        let symbol = shape.symbol_bits().div_ceil(4);
        let block = if shape == Shape::BINARY_2X2 { 1 } else { symbol * shape.columns() };
        let mut groups = line.split('/').next()?.split_whitespace().filter(|&group| group != "?");
        let size = groups.clone().nth(1)?.len();
        let is_alike =
            |group: &str| group.len() == size && group.bytes().all(|byte| byte.is_ascii_hexdigit());
        (size != block && size != symbol && groups.all(is_alike)).then(|| {
            format!(
                "the digits come in groups of {size}, and a block of {shape} over GF({}) has {block}: check --block and -q",
                shape.q()
            )
        })
    }
}
