//! Linear and additive codes from a generator matrix.

use f4::{F4, Vector};

use super::{Construction, Method, Request, Scalars};
use crate::echelon::Rows;
use crate::fit::Fit;
use crate::generic::{self, Budget, Symmetry};
use crate::spec::{Spec, joined};
use crate::systematic::Systematic;
use crate::{CodeError, matrix_text};

pub(super) fn construct(
    spec: &mut Spec,
    request: Request,
    scalars: Scalars,
) -> Result<Construction, CodeError> {
    let source = spec.argument("a file, or rows=")?;
    let stated: Option<usize> = spec.option("distance")?;
    spec.finish()?;
    let fit = request.fit()?;
    CodeError::check_limit(
        "the length of a generator matrix",
        fit.built,
        matrix_text::MAX_COLUMNS,
    )?;
    let rows = match source.strip_prefix("rows=") {
        Some(list) => inline_rows(spec, list)?,
        None => matrix_text::read_file(source, fit.built)?,
    };
    if let Some(found) = rows.iter().map(Vector::len).find(|&found| found != fit.built) {
        return Err(CodeError::no_such_code(format!(
            "a row has length {found}, not {}; length={found} fits such rows to another length",
            fit.built
        )));
    }
    let code = span(&rows, scalars, fit);
    let distance = distance(&code, scalars, stated)?;
    let name = format!("{}:rows={}", spec.family(), joined(&rows));
    let options = stated.map_or_else(String::new, |distance| format!(",distance={distance}"));
    let construction = Construction::new(&name, &options, fit, code, distance, Method::Generic);
    Ok(Construction { distance_is_stated: stated.is_some(), ..construction })
}

fn inline_rows(spec: &Spec, list: &str) -> Result<Vec<Vector>, CodeError> {
    CodeError::check_limit("the number of rows", list.split('+').count(), matrix_text::MAX_ROWS)?;
    let row = |(index, digits): (usize, &str)| {
        digits.trim().parse().map_err(|error| spec.error(format!("row {}: {error}", index + 1)))
    };
    list.split('+').enumerate().map(row).collect()
}

/// The inner code of the span of rows that have the built length.
pub(super) fn span(rows: &[Vector], scalars: Scalars, fit: Fit) -> Systematic {
    let basis = &F4::NONZERO[..scalars.size().ilog2() as usize];
    let multiples = rows.iter().flat_map(|row| basis.iter().map(|&factor| row.scaled(factor)));
    // Shortening a code punctures its dual.
    Systematic::from_checks(Rows::from_vectors(fit.built, multiples).dual().select(fit.kept()))
}

/// The exact distance, or the stated one if a quick search does not refute it.
fn distance(
    code: &Systematic,
    scalars: Scalars,
    stated: Option<usize>,
) -> Result<usize, CodeError> {
    let symmetry = if scalars == Scalars::F4 { Symmetry::Linear } else { Symmetry::None };
    let budget = if stated.is_some() { Budget::QUICK } else { Budget::THOROUGH };
    let generic::Interval { lower, upper } = generic::distance(&code.basis(), symmetry, budget);
    match stated {
        None if lower == upper => Ok(lower),
        None => Err(CodeError::UnknownDistance { lower, upper }),
        Some(0) => Err(CodeError::no_such_code("distance= must be at least 1")),
        Some(stated) if stated > upper && code.bits() > 0 => Err(CodeError::no_such_code(format!(
            "distance={stated} is false: the code has a word of weight {upper}"
        ))),
        Some(stated) => Ok(stated),
    }
}
