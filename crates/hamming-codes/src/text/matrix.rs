//! Reads matrices as people type them and as programs print them.
//!
//! One grammar serves them all. `notation` rewrites a few spellings, `title` sets apart the text
//! around the rows and `meaning` reads it, `tokens` finds brackets and `entry` the elements between
//! them, and `layout` makes rows of those. `parser` does that for one field and length, and this
//! file chooses among them. Only MatrixMarket, which has no rows, is read on its own.

mod entry;
mod layout;
mod market;
mod meaning;
mod notation;
mod parser;
mod source;
mod title;
mod tokens;

use std::borrow::Cow;
use std::fmt;
use std::io::{self, Read};
use std::sync::Arc;

use gf2m::{Extension, Matrix, Symbol};

use crate::spec::MatrixRole;
use crate::text::saved::{utf8_reader, without_comment};
use entry::size_of;
use meaning::Meaning;
use notation::Line;

const MAX_BYTES: usize = 64 << 20;
const MAX_LINES: usize = 1 << 20;

/// One thing that a row may be: so many elements of a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RowForm {
    /// The field of the entries.
    pub field: Extension,
    /// Their number.
    pub columns: usize,
}

impl fmt::Display for RowForm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} over GF({})", self.columns, size_of(self.field))
    }
}

/// At least one row, and a warning for each sign that the text means something else.
pub(crate) struct Reading {
    pub(crate) rows: Arc<[Vec<Symbol>]>,
    pub(crate) warnings: Vec<String>,
}

impl Reading {
    fn matrix(&self, forms: &[RowForm]) -> Result<Matrix, String> {
        let width = self.rows[0].len();
        if let Some(index) = self.rows.iter().position(|row| row.len() != width) {
            let (number, found) = (index + 1, self.rows[index].len());
            return Err(format!("row {number} has {found} entries, and the first has {width}"));
        }
        let Some(form) = forms.iter().find(|form| form.columns == width) else {
            let mut wanted = Vec::from_iter(forms.iter().map(ToString::to_string));
            wanted.dedup();
            return Err(format!(
                "a row has {width} entries, and must have {}",
                wanted.join(" or ")
            ));
        };
        Ok(Matrix::from_rows(form.field, width, self.rows.iter().cloned()))
    }
}

/// The text, read in one form.
struct Attempt {
    rows: Result<Vec<Vec<Symbol>>, String>,
    /// The first thing that was wrong, other than the lengths of the rows.
    fault: Option<String>,
    has_several_columns: bool,
    meaning: Meaning,
}

impl Attempt {
    fn has_length_of(&self, form: &RowForm) -> bool {
        self.rows.as_ref().is_ok_and(|rows| rows[0].len() == form.columns)
    }

    fn into_reading(self, role: MatrixRole) -> Result<Reading, String> {
        let rows = self.fault.map_or(self.rows, Err)?.into();
        Ok(Reading { rows, warnings: self.meaning.warnings(role) })
    }
}

/// Reads a generator matrix from any source, as [`MatrixSource::read`](crate::spec::MatrixSource::read)
/// does from a file.
///
/// # Errors
/// The cause, with the line where there is one.
pub fn read_matrix(source: impl Read, forms: &[RowForm]) -> Result<Matrix, String> {
    read_rows(source, forms, MatrixRole::Linear)?.matrix(forms)
}

/// The rows in the first form that has their length, or else in the likeliest.
fn read_rows(source: impl Read, forms: &[RowForm], role: MatrixRole) -> Result<Reading, String> {
    let bytes = read_bounded(source).map_err(|cause| cause.to_string())?;
    let text = String::from_utf8_lossy(&bytes);
    if text.starts_with(market::BANNER) {
        return Ok(Reading { rows: market::read(&text, forms)?.into(), warnings: Vec::new() });
    }
    let mut meaning = Meaning::default();
    let lines = content_lines(&text, &mut meaning)?;

    // In F4, 12 is two entries. Elsewhere it is that only if no form fits with it as one.
    let is_quaternary = |form: &RowForm| size_of(form.field) == 4;
    let usual = forms.iter().map(|form| (*form, is_quaternary(form)));
    let with_runs = forms.iter().filter(|form| !is_quaternary(form)).map(|form| (*form, true));
    // Rows that have the length of another form were read better in that.
    let merit = |attempt: &Attempt| {
        let is_misplaced = forms.iter().any(|form| attempt.has_length_of(form));
        (!is_misplaced, attempt.fault.is_none(), attempt.has_several_columns)
    };
    let mut likeliest: Option<Attempt> = None;
    for (form, has_runs) in usual.chain(with_runs) {
        let attempt = parser::attempt(&lines, &meaning, form, has_runs);
        if attempt.has_length_of(&form) {
            return attempt.into_reading(role);
        }
        if likeliest.as_ref().is_none_or(|best| merit(&attempt) > merit(best)) {
            likeliest = Some(attempt);
        }
    }
    likeliest.ok_or("no rows are expected")?.into_reading(role)
}

/// The lines that have more than a comment.
fn content_lines(text: &str, meaning: &mut Meaning) -> Result<Vec<Line>, String> {
    let mut lines = Vec::new();
    for (number, line) in logical_lines(text) {
        if number > MAX_LINES {
            return Err(format!("it is past the limit of {MAX_LINES} lines"));
        }
        let line = title::without_prompt(&line);
        let content = without_comment(line).map_err(|cell| format!("line {number}: {cell}"))?;
        let end = content.find("//").into_iter().chain(content.find('%')).min();
        let (content, comment) = line.split_at(end.unwrap_or(content.len()));
        meaning.take_role(comment.trim_start_matches(['#', '/', '%']));
        // MATLAB continues a line that ends in dots. Alone, they stand for rows that are left out.
        let content = content.trim_end();
        let content =
            content.strip_suffix("...").filter(|start| !start.trim().is_empty()).unwrap_or(content);
        match lines.last_mut() {
            // Magma wraps a long polynomial at any space.
            Some(Line { text, .. }) if text.ends_with(" +") || content.trim().starts_with("+ ") => {
                text.push_str(content);
            }
            _ if content.is_empty() || title::is_footer(content) => {}
            _ => lines.push(Line { number, text: content.to_owned() }),
        }
    }
    Ok(lines)
}

fn read_bounded(source: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    utf8_reader(source)?.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > MAX_BYTES {
        return Err(io::Error::other(format!("it is past the limit of {} MiB", MAX_BYTES >> 20)));
    }
    Ok(bytes)
}

/// Each line with its number. GAP wraps a long line by ending it in a backslash.
fn logical_lines(text: &str) -> impl Iterator<Item = (usize, Cow<'_, str>)> {
    let mut lines = (1..).zip(text.lines().flat_map(|line| line.split('\r')));
    std::iter::from_fn(move || {
        let (number, first) = lines.next()?;
        let mut line = Cow::from(first);
        let mut last = first;
        // A comment that ends in a backslash must not swallow the next row.
        while last.ends_with('\\') && !last.ends_with(r"\\") && !last.contains(['#', '/']) {
            last = lines.next().map_or("", |(_, next)| next);
            line.to_mut().pop();
            line.to_mut().push_str(last);
        }
        Some((number, line))
    })
}
