//! The MatrixMarket format: a banner, the sizes, and then entries by their places or by columns.

use gf2m::Symbol;

use super::RowForm;
use super::entry::{Spelling, size_of};
use super::tokens::Tokens;
use crate::CodeError;
use crate::algebra::echelon::{MAX_COLUMNS, MAX_ROWS};

pub(super) const BANNER: &str = "%%MatrixMarket";

pub(super) fn read(text: &str, forms: &[RowForm]) -> Result<Vec<Vec<Symbol>>, String> {
    let mut lines = (1..).zip(text.lines().flat_map(|line| line.split('\r')));
    let banner = lines.next().map_or(String::new(), |(_, banner)| banner.to_lowercase());
    let mut lines = lines.filter(|(_, line)| !line.starts_with('%') && !line.trim().is_empty());
    let (number, sizes) = lines.next().ok_or("there are no rows")?;
    let sizes: Option<Vec<usize>> =
        sizes.split_whitespace().map(|size| size.parse().ok()).collect();
    let (height, width, count) = match (sizes.as_deref(), banner.contains("coordinate")) {
        (Some(&[height @ 1..=usize::MAX, width @ 1..=usize::MAX]), false) => (height, width, None),
        (Some(&[height @ 1..=usize::MAX, width @ 1..=usize::MAX, count]), true) => {
            (height, width, Some(count))
        }
        _ => return Err(format!("line {number}: these are not the sizes of a matrix")),
    };
    CodeError::check_limit("the number of rows", height, MAX_ROWS)
        .and(CodeError::check_limit("the length of a row", width, MAX_COLUMNS))
        .map_err(|error| format!("line {number}: {error}"))?;
    let is_symmetric = banner.contains(" symmetric");
    if !(banner.contains("general") || is_symmetric && height == width) {
        return Err("line 1: the matrix must be general, or square and symmetric".to_owned());
    }

    let form = forms.iter().find(|form| form.columns == width).or(forms.first());
    let field = form.ok_or("no rows are expected")?.field;
    let element = |text| Tokens::only_entry(text, Spelling::new(field, false))?.value;

    // A symmetric matrix lists only its lower triangle.
    let top = |column: usize| if is_symmetric { column } else { 0 };
    let mut places =
        (0..width).flat_map(|column| (top(column)..height).map(move |row| (row, column)));
    let expected = count.unwrap_or_else(|| places.clone().count());
    let (mut rows, mut found) = (vec![vec![Symbol::ZERO; width]; height], 0);
    for (number, line) in lines {
        let index = |text: &str, size: usize| {
            text.parse::<usize>().ok()?.checked_sub(1).filter(|&at| at < size)
        };
        let place = |row, column| index(row, height).zip(index(column, width));
        let entry = match line.split_whitespace().collect::<Vec<_>>()[..] {
            [value] if count.is_none() => places.next().zip(element(value)),
            [row, column] if banner.contains("pattern") => {
                place(row, column).zip(Some(Symbol::ONE))
            }
            [row, column, value] if count.is_some() => place(row, column).zip(element(value)),
            _ => None,
        };
        let ((row, column), value) = entry.ok_or_else(|| {
            let size = size_of(field);
            format!(
                "line {number}: this is not an entry of a {height}×{width} matrix over GF({size})"
            )
        })?;
        if rows[row][column] != Symbol::ZERO {
            return Err(format!("line {number}: this place has an entry already"));
        }
        rows[row][column] = value;
        if is_symmetric {
            rows[column][row] = value;
        }
        found += 1;
    }
    if found != expected {
        return Err(format!("there are {found} entries, and there should be {expected}"));
    }
    Ok(rows)
}
