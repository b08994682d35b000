//! Bounds, the search for a good code, and the paper's tables.

use std::time::Duration;

use pyo3::prelude::*;
use sumrank::{BigUint, Family};
use sumrank_tables::{Bound as Kind, Bounds, CodeSearch, SizeBounds, tables};

use crate::blocks::Blocks;
use crate::code::Code;
use crate::errors::value_error;
use crate::shape::Shape;
use crate::work::{Halt, Threads, in_background};

/// The Singleton, sphere-packing and Gilbert–Varshamov bounds in bits; every bound on the number of
/// codewords, by its name; and the name of the best.
type AllBounds = ([usize; 3], Vec<(&'static str, Option<BigUint>)>, Option<&'static str>);

#[pyfunction]
pub(crate) fn bounds(py: Python<'_>, blocks: &Blocks, distance: usize) -> PyResult<AllBounds> {
    let blocks = blocks.0.clone();
    in_background(py, Some(1), move || {
        let sizes = SizeBounds::new(&blocks, distance).map_err(value_error)?;
        let bits = match [Kind::Singleton, Kind::SpherePacking, Kind::GilbertVarshamov]
            .map(|kind| sizes.bits(kind))
        {
            [Some(singleton), Some(packing), Some(covering)] => [singleton, packing, covering],
            _ if blocks.are_equal() => {
                let bounds = Bounds::new(blocks.shape(), blocks.length())
                    .and_then(|bounds| bounds.at_distance(distance))
                    .map_err(value_error)?;
                [
                    bounds.singleton_bits(),
                    bounds.sphere_packing_bits(),
                    bounds.gilbert_varshamov_bits(),
                ]
            }
            _ => return Err(value_error("the words of these blocks take too long to count")),
        };
        let values =
            Kind::ALL.iter().map(|&kind| (kind.name(), sizes.get(kind).cloned())).collect();
        Ok((bits, values, sizes.best().map(|(kind, _)| kind.name())))
    })
}

/// What a search must reach, and so what it makes the most of.
#[derive(FromPyObject)]
pub(crate) enum Goal {
    Distance {
        #[pyo3(item)]
        distance: usize,
    },
    Bits {
        #[pyo3(item)]
        bits: usize,
    },
}

/// The best code, and whether the search ended before the time did.
#[pyfunction]
pub(crate) fn design(
    shape: &Bound<'_, Shape>,
    length: usize,
    goal: Goal,
    family: &str,
    time: Duration,
    threads: Threads,
) -> PyResult<(Code, bool)> {
    let families = match family {
        "any" => Family::ALL.to_vec(),
        name => vec![name.parse().map_err(value_error)?],
    };
    let halt = Halt::after(time);
    let search = CodeSearch::new(shape.get().0, length)
        .with_families(&families)
        .with_deadline(halt.deadline());
    let found = in_background(shape.py(), threads, move || {
        match goal {
            Goal::Distance { distance } => search.largest_at_distance(distance),
            Goal::Bits { bits } => search.strongest_with_bits(bits),
        }
        .map_err(value_error)
    });
    // After Ctrl-C the search only builds the code that it falls back on.
    halt.deadline().cancel();
    found.map(|found| (Code(found.code().clone()), found.is_complete()))
}

/// A table's title, each column's name and cells, and whether it holds.
type Table = (String, Vec<(String, Vec<String>)>, bool);

#[pyfunction]
pub(crate) fn table(
    py: Python<'_>,
    name: String,
    length: usize,
    threads: Threads,
) -> PyResult<Table> {
    let table = in_background(py, threads, move || {
        match name.as_str() {
            "1" => tables::table_1(length),
            "2" => tables::table_2(),
            "3" => tables::table_3(),
            "examples" => tables::examples(),
            "published" => tables::published(),
            "bounds" => tables::bounds(),
            "sum-rank-bch" => tables::sum_rank_bch(),
            _ => {
                let names = "1, 2, 3, examples, published, bounds and sum-rank-bch";
                return Err(value_error(format!("{name:?} is not a table; they are {names}")));
            }
        }
        .map_err(value_error)
    })?;
    let cells = |at: usize| table.rows().iter().map(|row| row.cells()[at].clone()).collect();
    let names = table.columns().iter().map(ToString::to_string);
    let mut columns = Vec::from_iter(names.zip((0..).map(cells)));
    if table.rows().iter().any(|row| row.verdict().is_some()) {
        let verdict =
            |row: &tables::Row| row.verdict().map(|it| it.to_string()).unwrap_or_default();
        columns.push(("verdict".to_owned(), table.rows().iter().map(verdict).collect()));
    }
    Ok((table.title().to_owned(), columns, table.holds()))
}
