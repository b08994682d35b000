//! The sizes of a word's blocks, which may differ.

use pyo3::prelude::*;
use sumrank::hamming_codes::internal::check_length;

use crate::buffers::Input;
use crate::errors::value_error;
use crate::shape::Shape;
use crate::work::{Halt, Threads, in_pieces};

#[pyclass(frozen, module = "sumrank._native")]
pub(crate) struct Blocks(pub(crate) sumrank::Blocks);

#[pymethods]
impl Blocks {
    #[new]
    fn new(shapes: Vec<Bound<'_, Shape>>) -> PyResult<Self> {
        let shapes = shapes.iter().map(|shape| shape.get().0);
        sumrank::Blocks::new(shapes).map(Self).map_err(value_error)
    }

    #[staticmethod]
    fn equal(shape: &Shape, length: usize) -> PyResult<Self> {
        check_length(length).map_err(value_error)?;
        Ok(Self(sumrank::Blocks::equal(shape.0, length)))
    }

    #[getter]
    fn shape(&self) -> Shape {
        Shape(self.0.shape())
    }

    #[getter]
    fn length(&self) -> usize {
        self.0.length()
    }

    #[getter]
    fn are_equal(&self) -> bool {
        self.0.are_equal()
    }

    #[getter]
    fn sizes(&self) -> Vec<(usize, usize)> {
        self.0.shapes().map(|shape| (shape.rows(), shape.columns())).collect()
    }

    /// Refuses words whose padding is not 0.
    fn check(&self, words: Input<'_>, threads: Threads) -> PyResult<()> {
        let pieces = words.as_slice()?.chunks(self.0.word_bytes());
        in_pieces(words.py(), (threads, &Halt::new()), pieces, |word| {
            // Another thread may change the array after the library has checked it.
            let word = word.to_vec();
            self.0.weight(&word).map(drop).map_err(value_error)
        })
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }
}
