//! Makes rows of the entries.
//!
//! A *group* is an innermost pair of brackets, or else a line. It is one row, unless semicolons,
//! line ends or a stated shape show that it holds several.

use gf2m::Symbol;

use crate::CodeError;
use crate::algebra::echelon::{MAX_COLUMNS, MAX_ROWS};

#[derive(Default)]
pub(super) struct Group {
    pub(super) entries: Vec<Symbol>,
    /// Where a semicolon or a line end follows an entry, in order.
    breaks: Vec<Break>,
    pub(super) is_bracketed: bool,
    /// MATLAB prints a wide matrix as blocks of columns, and this counts them.
    pub(super) block: usize,
}

#[derive(Clone, Copy)]
struct Break {
    /// The number of entries before it.
    end: usize,
    line: usize,
    is_semicolon: bool,
    is_line_end: bool,
}

struct NumberedRow {
    line: usize,
    entries: Vec<Symbol>,
}

impl Group {
    pub(super) fn add_break(&mut self, line: usize, is_semicolon: bool) {
        let (end, is_line_end) = (self.entries.len(), !is_semicolon);
        match self.breaks.last_mut() {
            Some(last) if last.end == end => {
                last.is_semicolon |= is_semicolon;
                last.is_line_end |= is_line_end;
            }
            _ if end > 0 => self.breaks.push(Break { end, line, is_semicolon, is_line_end }),
            _ => {}
        }
    }

    /// The pieces that end at the chosen breaks, and the last piece.
    fn cut(&self, is_chosen: impl Fn(&Break) -> bool) -> impl Iterator<Item = (usize, &[Symbol])> {
        let mut start = 0;
        let ends =
            self.breaks.iter().filter(move |at| is_chosen(at) || at.end == self.entries.len());
        ends.map(move |at| (at.line, &self.entries[std::mem::replace(&mut start, at.end)..at.end]))
    }

    /// `width` is that of a row, where the file states it.
    fn rows(
        &self,
        columns: usize,
        is_alone: bool,
        width: Option<usize>,
    ) -> Box<dyn Iterator<Item = (usize, &[Symbol])> + '_> {
        if let Some(width) = width {
            let line = self.breaks.last().map_or(0, |last| last.line);
            return Box::new(self.entries.chunks(width).map(move |row| (line, row)));
        }
        let fits = self.entries.len() == columns;
        // Between single entries, a semicolon only separates them.
        let has_long_piece = self.cut(|_| true).any(|(_, piece)| piece.len() > 1);
        let has_semicolon = self.cut(|at| at.is_semicolon).nth(1).is_some();
        if has_semicolon && has_long_piece && (self.is_bracketed || !fits) {
            let has_whole_lines = self.cut(|_| true).all(|(_, piece)| piece.len() == columns);
            return Box::new(self.cut(move |at| at.is_semicolon || has_whole_lines));
        }
        if is_alone && !fits && (has_long_piece || columns == 1) {
            return Box::new(self.cut(|_| true));
        }
        if is_alone && !fits && has_semicolon {
            return Box::new(self.cut(|at| at.is_line_end));
        }
        Box::new(self.cut(|_| false))
    }
}

/// The width of a row, given the sizes in a call such as `Matrix(F, 3, 6, […])`. A single size
/// counts the columns in Magma, and the rows in SageMath.
fn stated_width(sizes: &[usize], entries: usize, columns: usize) -> Option<usize> {
    let width = match *sizes {
        [.., rows, width] if rows.checked_mul(width) == Some(entries) => width,
        [size] if size == columns || size.checked_mul(columns) == Some(entries) => columns,
        _ => return None,
    };
    entries.is_multiple_of(width).then_some(width)
}

/// The rows, all of one length, and the line of the first. `advice` ends an error about lengths.
pub(super) fn rows(
    groups: &[Group],
    columns: usize,
    sizes: &[usize],
    advice: &str,
) -> Result<(Vec<Vec<Symbol>>, usize), String> {
    let mut rows: Vec<NumberedRow> = Vec::new();
    for (index, block) in groups.chunk_by(|a, b| a.block == b.block).enumerate() {
        let mut count = 0;
        for group in block {
            let is_alone = groups.len() == 1 && group.is_bracketed;
            let width = stated_width(sizes, group.entries.len(), columns).filter(|_| is_alone);
            for (line, entries) in group.rows(columns, is_alone, width) {
                if index == 0 {
                    rows.push(NumberedRow { line, entries: Vec::new() });
                }
                let row =
                    rows.get_mut(count).ok_or(format!("line {line}: this row has no start"))?;
                row.entries.extend(entries);
                count += 1;
                CodeError::check_limit("the length of a row", row.entries.len(), MAX_COLUMNS)
                    .and(CodeError::check_limit("the number of rows so far", count, MAX_ROWS))
                    .map_err(|error| format!("line {line}: {error}"))?;
            }
        }
    }
    let first = rows.first().ok_or("there are no rows")?;
    let (first_line, expected) = (first.line, first.entries.len());
    if let Some(NumberedRow { line, entries }) =
        rows.iter().find(|row| row.entries.len() != expected)
    {
        return Err(format!(
            "line {line}: this row has {} entries, and the one on line {first_line} has {expected}{advice}",
            entries.len()
        ));
    }
    Ok((rows.into_iter().map(|row| row.entries).collect(), first_line))
}
