//! A line that is a list of numbers, perhaps nested, as Python, NumPy or SageMath prints one.

use super::digits::{is_separator, whole_number};
use crate::metric::Shape;

pub(super) struct List<'a> {
    /// The lists that hold the items themselves.
    pub(super) rows: Vec<&'a str>,
    /// How many rows each list of rows has, of those that are closed.
    heights: Vec<usize>,
    /// The brackets before the first item.
    depth: usize,
    pub(super) has_strings: bool,
}

impl<'a> List<'a> {
    /// The list in `[…]`, `(…)` or `array([…], dtype=uint8)`.
    pub(super) fn of(line: &'a str) -> Option<Self> {
        let text = bracketed(line)?;
        let opening = text.chars().take_while(|&c| matches!(c, '[' | '(') || is_separator(c));
        let depth = opening.filter(|&c| !is_separator(c)).count();
        // NumPy prints a scalar in a list as np.uint8(1), so there a parenthesis ends no list.
        let closing = if text.contains("np.") { &[']'][..] } else { &[']', ')'] };
        let (mut rows, mut heights, mut height) = (Vec::new(), Vec::new(), 0);
        for piece in text.split_terminator(closing) {
            if items_of(piece).next().is_some() {
                rows.push(piece);
                height += 1;
            } else if height > 0 {
                heights.push(std::mem::take(&mut height));
            }
        }
        Some(Self { rows, heights, depth, has_strings: text.contains(['\'', '"']) })
    }

    /// Whether it is a list of blocks, each a list of this shape's symbols. A lone row of any other
    /// kind is a word that has been printed as a batch of one.
    pub(super) fn has_inner_blocks(&self, shape: Shape) -> bool {
        let is_lone_block = |row| is_numbers(row, shape.columns(), shape.field().order());
        self.rows.len() > 1 || (!self.heights.is_empty() && is_lone_block(self.rows[0]))
    }

    /// Whether it is a list of matrices of this shape.
    pub(super) fn is_matrices(&self, shape: Shape) -> bool {
        self.depth >= 3
            && self.heights.iter().all(|&height| height == shape.rows())
            && self.rows.len() == self.heights.len() * shape.rows()
            && self.rows.iter().all(|row| is_numbers(row, shape.columns(), shape.q() as u64 - 1))
    }

    /// Whether its rows are in several lists, so that they are not the blocks of one word.
    pub(super) fn has_several_tables(&self) -> bool {
        self.heights.len() > 1
    }
}

pub(super) fn items_of(row: &str) -> impl Iterator<Item = &str> {
    let pieces = row.split(|c| is_separator(c) || matches!(c, '[' | '(' | ')' | '\''));
    pieces.filter(|piece| !piece.is_empty() && !piece.starts_with("np."))
}

/// Whether a row is so many numbers, none above the greatest.
fn is_numbers(row: &str, count: usize, greatest: u64) -> bool {
    let is_number = |item| whole_number(item).is_some_and(|number| number <= greatest);
    items_of(row).count() == count && items_of(row).all(is_number)
}

fn bracketed(line: &str) -> Option<&str> {
    let line = line.trim_matches(is_separator);
    if line.starts_with(['[', '(']) {
        return line.ends_with([']', ')']).then_some(line);
    }
    let call = line.trim_start_matches(char::is_alphabetic);
    let list = call.strip_prefix('(').filter(|list| list.starts_with('['))?;
    list.rfind(']').map(|end| &list[..=end])
}
