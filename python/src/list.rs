//! Every codeword near a word.

use std::sync::{Arc, Mutex};

use pyo3::prelude::*;

use crate::code::Code;
use crate::errors::value_error;
use crate::hints::Hints;
use crate::work::{in_background, lock};

#[pyclass(frozen, module = "sumrank._native")]
pub(crate) struct ListDecoder(Arc<Mutex<sumrank::ListDecoder>>);

#[pymethods]
impl ListDecoder {
    #[new]
    fn new(py: Python<'_>, code: &Code, radius: usize) -> PyResult<Self> {
        let code = code.0.clone();
        let make = move || code.list_decoder(radius).map_err(value_error);
        in_background(py, Some(1), make).map(|decoder| Self(Arc::new(Mutex::new(decoder))))
    }

    /// The weight of each, and the codeword.
    fn list(&self, py: Python<'_>, word: Vec<u8>, hints: Hints) -> PyResult<Vec<(usize, Vec<u8>)>> {
        let decoder = self.0.clone();
        in_background(py, Some(1), move || {
            let list = lock(&decoder).list(&word, &hints.into()).map_err(value_error)?;
            Ok(list.into_iter().map(|found| (found.weight, found.codeword)).collect())
        })
    }
}
