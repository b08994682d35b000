//! Reads generator matrices from files.

use f4::Vector;

use crate::CodeError;

pub(crate) const MAX_COLUMNS: usize = 2048;
pub(crate) const MAX_ROWS: usize = 8192;

pub(crate) fn read_file(path: &str) -> Result<Vec<Vector>, CodeError> {
    let error = |reason: String| CodeError::Matrix { file: path.to_owned(), reason };
    let text = std::fs::read_to_string(path).map_err(|cause| error(cause.to_string()))?;
    let rows = text.lines().zip(1..).filter(|(line, _)| !line.is_empty() && !line.starts_with('#'));
    rows.map(|(line, number)| {
        line.parse().map_err(|cause| error(format!("line {number}: {cause}")))
    })
    .collect()
}
