//! A matrix as a SPEC names it: `rows=…`, or a file.

use std::fmt;
use std::fs::File;
use std::str::FromStr;
use std::sync::Arc;

use gf2m::{Matrix, Symbol};

use super::entry::size_of;
use super::{Reading, RowForm, read_rows};
use crate::CodeError;
use crate::spec::{MatrixRole, MatrixSource};
use crate::text::abridged;

const ROWS: &str = "rows=";

impl MatrixSource {
    /// Its rows. A matrix that has none gives one row of zeros.
    pub fn of(matrix: &Matrix) -> Self {
        match matrix.rows() {
            0 => Self::Rows(Arc::new([vec![Symbol::ZERO; matrix.columns()]])),
            count => Self::Rows((0..count).map(|row| matrix.row(row).to_vec()).collect()),
        }
    }

    /// The matrix over the field of the first form that has its rows' length, and a warning for each
    /// sign that a file means something else.
    ///
    /// # Errors
    /// If the file cannot be read, an entry is outside that field, or no form has that length.
    pub fn read(
        &self,
        forms: &[RowForm],
        is_checks: bool,
    ) -> Result<(Matrix, Vec<String>), CodeError> {
        let role = if is_checks { MatrixRole::Checks } else { MatrixRole::Linear };
        let reading = self.rows(forms, role)?;
        let matrix = reading.matrix(forms).map_err(|reason| self.error(reason))?;
        Ok((matrix, reading.warnings))
    }

    /// As [`MatrixSource::read`], but the rows may have any lengths.
    pub(crate) fn rows(&self, forms: &[RowForm], role: MatrixRole) -> Result<Reading, CodeError> {
        let reading = match self {
            Self::File(path) => File::open(path)
                .map_err(|cause| cause.to_string())
                .and_then(|file| read_rows(file, forms, role)),
            Self::Rows(rows) => checked(rows, forms),
        };
        let mut reading = reading.map_err(|reason| self.error(reason))?;
        for warning in &mut reading.warnings {
            *warning = format!("{}: {warning}", self.name());
        }
        Ok(reading)
    }

    fn name(&self) -> String {
        match self {
            Self::File(path) => path.to_string_lossy().replace(char::is_control, "?"),
            Self::Rows(_) => abridged(&self.to_string()),
        }
    }

    fn error(&self, reason: String) -> CodeError {
        CodeError::Matrix { file: self.name(), reason }
    }
}

fn checked(rows: &Arc<[Vec<Symbol>]>, forms: &[RowForm]) -> Result<Reading, String> {
    let width = rows.first().ok_or("there are no rows")?.len();
    let form = forms.iter().find(|form| form.columns == width);
    for (number, row) in (1..).zip(rows.iter()) {
        if let Some(RowForm { field, .. }) = form
            && let Some(position) = row.iter().position(|&entry| !field.contains(entry))
        {
            let (entry, size) = (row[position].0, size_of(*field));
            return Err(format!(
                "row {number}: '{entry}' at position {position} is not in GF({size})"
            ));
        }
    }
    Ok(Reading { rows: Arc::clone(rows), warnings: Vec::new() })
}

/// It reads no file.
impl FromStr for MatrixSource {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let Some(list) = text.strip_prefix(ROWS) else { return Ok(Self::File(text.into())) };
        let is_dotted = list.contains('.');
        let row = |(number, row): (usize, &str)| {
            let row = row.trim();
            let entries: Vec<&str> = if is_dotted {
                row.split_terminator('.').collect()
            } else {
                row.split_inclusive(|_| true).collect()
            };
            let entry = |(position, entry): (usize, &str)| {
                entry.parse().map(Symbol).map_err(|_| {
                    let entry = abridged(entry);
                    format!("row {number}: {entry:?} at position {position} is not a whole number")
                })
            };
            entries.into_iter().enumerate().map(entry).collect()
        };
        (1..).zip(list.split('+')).map(row).collect::<Result<_, _>>().map(Self::Rows)
    }
}

impl fmt::Display for MatrixSource {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rows = match self {
            Self::File(path) => return write!(f, "{}", path.display()),
            Self::Rows(rows) => rows,
        };
        let dot = if rows.iter().flatten().any(|entry| entry.0 > 9) { "." } else { "" };
        f.write_str(ROWS)?;
        for (index, row) in rows.iter().enumerate() {
            f.write_str(if index > 0 { "+" } else { "" })?;
            for (position, entry) in row.iter().enumerate() {
                let has_dot = position + 1 < row.len() || position == 0;
                write!(f, "{}{}", entry.0, if has_dot { dot } else { "" })?;
            }
        }
        Ok(())
    }
}
