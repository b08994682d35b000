//! A channel or a sum-rank decoder that is written in Python, in the place of a simulation's decoder.

use numpy::IntoPyArray;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use sumrank::{BlockDecoder, BlockHints, Correction, DecodeError, Error, WrongLength};

use crate::hints::records;
use crate::work::Halt;

/// Python's `OwnStages` at one point of a run. It must be given the run's words in their order.
pub(crate) struct OwnStages<'a> {
    pub(crate) call: &'a Py<PyAny>,
    pub(crate) point_index: usize,
    /// The number of the next word.
    pub(crate) number: u64,
    pub(crate) halt: &'a Halt,
}

impl BlockDecoder for OwnStages<'_> {
    /// Nothing is promised of it.
    fn distance(&self) -> usize {
        1
    }

    /// An exception sets the halt, which ends the run. A simulation reads no weights, so they are 0.
    fn correct_batch(
        &mut self,
        words: &mut [u8],
        hints: &[BlockHints],
        outcomes: &mut [Correction],
    ) -> Result<(), Error> {
        let known = Vec::from_iter((0..).zip(hints).flat_map(|(at, hints)| records(at, hints)));
        let answer = Python::attach(|py| {
            let batch = (self.point_index, self.number, &*words, known.into_pyarray(py));
            self.call.call1(py, batch)?.extract::<(PyBackedBytes, Vec<bool>)>(py)
        });
        self.number += outcomes.len() as u64;
        let Some((decoded, ok)) = self.halt.catch(answer) else { return Ok(()) };
        WrongLength::check(words.len(), decoded.len())?;
        words.copy_from_slice(&decoded);
        for (outcome, ok) in outcomes.iter_mut().zip(ok) {
            *outcome = if ok { Ok(0) } else { Err(DecodeError::BeyondRadius) };
        }
        Ok(())
    }
}
