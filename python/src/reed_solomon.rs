//! A Reed–Solomon code of other software. Its arrays hold bytes, or pairs of them past 8 bits.

use std::sync::Mutex;

use numpy::Element;
use pyo3::prelude::*;
use sumrank::Backend;
use sumrank::hamming_codes::{self, ReedSolomonDecoder, ReedSolomonSpec, ReedSolomonSymbol};

use crate::buffers::{Input, Output, marked_positions};
use crate::errors::value_error;
use crate::work::{Halt, Threads, in_pieces, lock};

/// The symbols in one piece of a batch. That is 256 words of bytes, or more.
const PIECE: usize = 1 << 16;

#[pyclass(frozen, module = "sumrank._native")]
pub(crate) struct ReedSolomon {
    code: hamming_codes::ReedSolomon,
    /// The decoders that no call is using.
    idle: Mutex<Vec<ReedSolomonDecoder>>,
}

/// Words to change where they are.
#[derive(FromPyObject)]
enum Words<'py> {
    Narrow(Output<'py, u8>),
    Wide(Output<'py, u16>),
}

/// The `ok` and the weight of each word.
type Reports<'py> = (Output<'py, bool>, Output<'py, i64>);

#[pymethods]
impl ReedSolomon {
    /// The size is the length and the dimension, and the roots are the first and the step.
    #[new]
    fn new(
        size: (usize, usize),
        bits: u32,
        modulus: Option<u32>,
        roots: (usize, usize),
        backend: &str,
    ) -> PyResult<Self> {
        let spec = ReedSolomonSpec::new(size.0, size.1).with_bits(bits);
        let spec = modulus.into_iter().fold(spec, ReedSolomonSpec::with_modulus);
        Self::built(spec.with_first_root(roots.0).with_root_step(roots.1), backend)
    }

    #[staticmethod]
    fn named(name: &str, backend: &str) -> PyResult<Self> {
        Self::built(ReedSolomonSpec::named(name).map_err(value_error)?, backend)
    }

    fn shortened(&self, length: usize) -> PyResult<Self> {
        self.code.shortened(length).map(Self::from).map_err(value_error)
    }

    #[getter]
    fn size(&self) -> (usize, usize) {
        (self.code.length(), self.code.dimension())
    }

    #[getter]
    fn parameters(&self) -> (u32, u32, usize, usize) {
        (self.code.bits(), self.code.modulus(), self.code.first_root(), self.code.root_step())
    }

    fn encode_in_place(&self, words: Words<'_>, threads: Threads) -> PyResult<()> {
        match words {
            Words::Narrow(words) => self.encode_as(words, threads),
            Words::Wide(words) => self.encode_as(words, threads),
        }
    }

    /// `erased` has a byte for each symbol.
    fn correct(
        &self,
        words: Words<'_>,
        erased: Option<Input<'_>>,
        reports: Reports<'_>,
        threads: Threads,
    ) -> PyResult<()> {
        let erased = erased.as_ref().map(|mask| mask.as_slice()).transpose()?.unwrap_or_default();
        match words {
            Words::Narrow(words) => self.correct_as(words, erased, reports, threads),
            Words::Wide(words) => self.correct_as(words, erased, reports, threads),
        }
    }
}

impl From<hamming_codes::ReedSolomon> for ReedSolomon {
    fn from(code: hamming_codes::ReedSolomon) -> Self {
        Self { code, idle: Mutex::default() }
    }
}

impl ReedSolomon {
    fn built(spec: ReedSolomonSpec, backend: &str) -> PyResult<Self> {
        let backend: Backend = backend.parse().map_err(value_error)?;
        spec.build_on(backend).map(Self::from).map_err(value_error)
    }

    fn piece_size(&self) -> usize {
        PIECE / self.code.length()
    }

    fn encode_as<T: ReedSolomonSymbol + Element>(
        &self,
        mut words: Output<'_, T>,
        threads: Threads,
    ) -> PyResult<()> {
        let py = words.py();
        let pieces = words.as_slice_mut()?.chunks_mut(self.piece_size() * self.code.length());
        in_pieces(py, (threads, &Halt::new()), pieces, |words| {
            self.code.encode_in_place(words).map_err(value_error)
        })
    }

    fn correct_as<T: ReedSolomonSymbol + Element>(
        &self,
        mut words: Output<'_, T>,
        erased: &[u8],
        (mut ok, mut weights): Reports<'_>,
        threads: Threads,
    ) -> PyResult<()> {
        let (py, size, length) = (words.py(), self.piece_size(), self.code.length());
        let masks = erased.chunks(size * length).chain(std::iter::repeat(&[][..]));
        let reports =
            ok.as_slice_mut()?.chunks_mut(size).zip(weights.as_slice_mut()?.chunks_mut(size));
        let pieces = words.as_slice_mut()?.chunks_mut(size * length).zip(masks).zip(reports);
        in_pieces(py, (threads, &Halt::new()), pieces, |((words, masks), (ok, weights))| {
            let erased = Vec::from_iter(masks.chunks(length).map(marked_positions));
            let spare = lock(&self.idle).pop();
            let mut decoder = spare.unwrap_or_else(|| self.code.decoder());
            let mut outcomes = vec![Ok(0); ok.len()];
            decoder.correct_batch(words, &erased, &mut outcomes).map_err(value_error)?;
            lock(&self.idle).push(decoder);
            for ((ok, weight), outcome) in ok.iter_mut().zip(weights).zip(outcomes) {
                (*ok, *weight) = (outcome.is_ok(), outcome.unwrap_or(0) as i64);
            }
            Ok(())
        })
    }
}
