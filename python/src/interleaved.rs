//! The decoder of rows of bytes whose errors share their places.

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyBytes;
use sumrank::gf2m::Extension;
use sumrank::interleaved::{self, BlockVector, InterleavedError};

use crate::buffers::{Input, checked_copy, each_to_python, read_matrix, try_extend};
use crate::errors::{decode_error, value_error};
use crate::work::in_background;

fn exception(error: InterleavedError) -> PyErr {
    match error {
        InterleavedError::TooManyErasures { .. } | InterleavedError::TooManyErrors => {
            decode_error(error)
        }
        _ => value_error(error),
    }
}

fn vectors(pairs: Vec<(usize, u64)>) -> Vec<BlockVector> {
    pairs.into_iter().map(|(block, coordinates)| BlockVector { block, coordinates }).collect()
}

#[pyclass(frozen, module = "sumrank._native")]
pub(crate) struct InterleavedDecoder(interleaved::InterleavedDecoder);

#[pymethods]
impl InterleavedDecoder {
    /// The checks are over GF(`q`^`degree`).
    #[new]
    fn new(
        checks: Input<'_>,
        columns: usize,
        q: u64,
        degree: usize,
        block_sizes: Vec<usize>,
    ) -> PyResult<Self> {
        let field = Extension::new(q, degree).map_err(value_error)?;
        let matrix = read_matrix(field, columns, &checked_copy(field, checks.as_slice()?)?);
        in_background(checks.py(), Some(1), move || {
            interleaved::InterleavedDecoder::new(&matrix, &block_sizes).map(Self).map_err(exception)
        })
    }

    fn locate(
        &self,
        py: Python<'_>,
        rows: Vec<PyBackedBytes>,
        erasures: Vec<(usize, u64)>,
    ) -> PyResult<Vec<(usize, u64)>> {
        let rows = Vec::from_iter(rows.iter().map(|row| &row[..]));
        let errors = py.detach(|| self.0.locate(&rows, &vectors(erasures))).map_err(exception)?;
        Ok(errors.iter().map(|error| (error.block, error.coordinates)).collect())
    }

    fn correct(
        &self,
        py: Python<'_>,
        rows: Vec<PyBackedBytes>,
        erasures: Vec<(usize, u64)>,
    ) -> PyResult<Vec<Py<PyBytes>>> {
        let mut copies = vec![Vec::new(); rows.len()];
        copies.iter_mut().zip(&rows).try_for_each(|(copy, row)| try_extend(copy, row))?;
        let mut rows = Vec::from_iter(copies.iter_mut().map(Vec::as_mut_slice));
        py.detach(|| self.0.correct(&mut rows, &vectors(erasures))).map_err(exception)?;
        each_to_python(py, copies)
    }
}
