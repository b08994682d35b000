//! A sum-rank code, and its encoder.

use std::time::Duration;

use numpy::IntoPyArray;
use pyo3::prelude::*;
use sumrank::gf2m::{Extension, Matrix};
use sumrank::{Backend, BigUint, BitVec, CodeSpec, EvaluationBlock, SumRankCode, Symbol};

use crate::blocks::Blocks;
use crate::buffers::{
    Bytes, Input, Output, checked_copy, pack_bits, read_matrix, unpack_bits, write_matrix,
};
use crate::component::{Component, Kind};
use crate::errors::value_error;
use crate::shape::Shape;
use crate::work::{Halt, Threads, in_background, in_pieces, until_halted};

#[pyclass(frozen, module = "sumrank._native")]
pub(crate) struct Code(pub(crate) sumrank::Code);

#[pymethods]
impl Code {
    /// The code of a family, from a distance or from the SPECs of its components.
    #[new]
    fn new(
        blocks: &Bound<'_, Blocks>,
        family: &str,
        distance: Option<usize>,
        components: Vec<String>,
        interleave: usize,
        backend: &str,
    ) -> PyResult<Self> {
        let components: Result<Vec<_>, _> = components.iter().map(|spec| spec.parse()).collect();
        let spec = CodeSpec::of_blocks(blocks.get().0.clone())
            .with_interleave(interleave)
            .with_family(family.parse().map_err(value_error)?)
            .with_components(components.map_err(value_error)?);
        Self::of_spec(blocks.py(), spec, distance, backend)
    }

    /// The code of a generator matrix or a check matrix, whose entries are in GF(q^`degree`).
    #[staticmethod]
    fn from_matrix(
        blocks: &Blocks,
        rows: Input<'_>,
        columns: usize,
        degree: usize,
        are_checks: bool,
        distance: Option<usize>,
        backend: &str,
    ) -> PyResult<Self> {
        let field = Extension::new(blocks.0.q() as u64, degree).map_err(value_error)?;
        let matrix = read_matrix(field, columns, &checked_copy(field, rows.as_slice()?)?);
        let with_rows = if are_checks { CodeSpec::with_checks } else { CodeSpec::with_generator };
        let spec = with_rows(CodeSpec::of_blocks(blocks.0.clone()), &matrix);
        Self::of_spec(rows.py(), spec, distance, backend)
    }

    fn dual(&self, py: Python<'_>) -> PyResult<Self> {
        let code = self.0.clone();
        Self::built(py, move || code.dual())
    }

    #[staticmethod]
    fn from_arguments(py: Python<'_>, arguments: String) -> PyResult<Self> {
        Self::built(py, move || arguments.parse())
    }

    #[staticmethod]
    fn from_components(
        shape: &Bound<'_, Shape>,
        components: Vec<Bound<'_, Component>>,
    ) -> PyResult<Self> {
        let (py, shape) = (shape.py(), shape.get().0);
        let kinds = Vec::from_iter(components.iter().map(|component| &component.get().kind));
        if let (sumrank::Shape::BINARY_2X2, [Kind::Quaternary(c1), Kind::Quaternary(c2)]) =
            (shape, &kinds[..])
        {
            return Ok(Self(SumRankCode::new(c1.clone(), c2.clone()).map_err(value_error)?.into()));
        }
        let components = components.iter().map(|component| component.get().over_symbols());
        let components = components.collect::<PyResult<Vec<_>>>()?;
        Self::built(py, move || sumrank::Code::from_components(shape, components))
    }

    #[staticmethod]
    fn from_evaluation_blocks(
        shape: &Bound<'_, Shape>,
        blocks: Vec<(u64, Vec<u64>)>,
        distance: usize,
    ) -> PyResult<Self> {
        let (py, shape) = (shape.py(), shape.get().0);
        let blocks = blocks.into_iter().map(|(class, points)| {
            EvaluationBlock::new(Symbol(class), points.into_iter().map(Symbol))
        });
        Self::built(py, move || sumrank::Code::from_evaluation_blocks(shape, blocks, distance))
    }

    #[getter]
    fn blocks(&self) -> Blocks {
        Blocks(self.0.blocks().clone())
    }

    #[getter]
    fn interleave(&self) -> usize {
        self.0.spec().map_or(1, CodeSpec::interleave)
    }

    #[getter]
    fn dimension(&self) -> usize {
        self.0.dimension()
    }

    #[getter]
    fn digits(&self) -> usize {
        self.0.digits()
    }

    #[getter]
    fn bits(&self) -> usize {
        self.0.bits()
    }

    #[getter]
    fn distance(&self) -> usize {
        self.0.distance()
    }

    #[getter]
    fn reach(&self) -> usize {
        self.0.reach()
    }

    #[getter]
    fn singleton_dimension(&self) -> usize {
        self.0.singleton_dimension()
    }

    #[getter]
    fn singleton_bits(&self) -> usize {
        self.0.singleton_bits()
    }

    #[getter]
    fn backend(&self) -> String {
        self.0.backend().to_string()
    }

    #[getter]
    fn family(&self) -> Option<&'static str> {
        self.0.spec().map(|spec| spec.family().name())
    }

    #[getter]
    fn arguments(&self) -> Option<Vec<String>> {
        self.0.spec().map(CodeSpec::arguments)
    }

    #[getter]
    fn warnings(&self) -> Vec<String> {
        self.0.warnings().to_vec()
    }

    #[getter]
    fn components(&self) -> Vec<Component> {
        let binary = self.0.as_binary().into_iter().flat_map(|code| [code.c1(), code.c2()]);
        let others = self.0.symbol_components().iter().cloned().map(Kind::Symbols);
        binary.cloned().map(Kind::Quaternary).chain(others).map(Component::from).collect()
    }

    /// The messages have a byte for each digit.
    fn encode(&self, messages: Input<'_>, mut words: Output<'_>, threads: Threads) -> PyResult<()> {
        let (code, size) = (&self.0, self.0.batch_size());
        let pieces = messages.as_slice()?.chunks(size * code.digits());
        let pieces = pieces.zip(words.as_slice_mut()?.chunks_mut(size * code.word_bytes()));
        in_pieces(messages.py(), (threads, &Halt::new()), pieces, |(digits, words)| {
            if self.has_bits() {
                return code.encode_into(&pack_bits(digits)?, words).map_err(value_error);
            }
            // Another thread may change the array after the library has checked it.
            let digits = digits.to_vec();
            words.copy_from_slice(&code.encode_digits(&digits).map_err(value_error)?);
            Ok(())
        })
    }

    fn messages(
        &self,
        words: Input<'_>,
        mut messages: Output<'_>,
        threads: Threads,
    ) -> PyResult<()> {
        let (code, size) = (&self.0, self.0.batch_size());
        let pieces = words.as_slice()?.chunks(size * code.word_bytes());
        let pieces = pieces.zip(messages.as_slice_mut()?.chunks_mut(size * code.digits()));
        in_pieces(words.py(), (threads, &Halt::new()), pieces, |(words, digits)| {
            // Another thread may change the array after the library has checked it.
            let words = words.to_vec();
            if self.has_bits() {
                unpack_bits(&code.messages(&words).map_err(value_error)?, digits);
            } else {
                digits.copy_from_slice(&code.message_digits(&words).map_err(value_error)?);
            }
            Ok(())
        })
    }

    fn check_matrix<'py>(&self, py: Python<'py>) -> PyResult<Bytes<'py>> {
        self.matrix(py, sumrank::Code::check_matrix)
    }

    fn generator_matrix<'py>(&self, py: Python<'py>) -> PyResult<Bytes<'py>> {
        self.matrix(py, sumrank::Code::generator_matrix)
    }

    fn symbol_generator_matrix<'py>(&self, py: Python<'py>) -> PyResult<Bytes<'py>> {
        self.matrix(py, sumrank::Code::symbol_generator_matrix)
    }

    /// The rows of the generator or the check matrix over GF(2), with a byte for each bit.
    fn binary_matrix<'py>(&self, py: Python<'py>, of_checks: bool) -> PyResult<Bytes<'py>> {
        let code = self.0.clone();
        let entries = in_background(py, Some(1), move || {
            let rows =
                if of_checks { code.binary_check_matrix() } else { code.binary_generator_matrix() };
            let rows: Vec<BitVec> = rows.map_err(value_error)?;
            Ok(Vec::from_iter(rows.iter().flat_map(|row| row.iter().by_vals().map(u8::from))))
        })?;
        Ok(entries.into_pyarray(py))
    }

    fn random_codewords(&self, mut words: Output<'_>, seed: u64, threads: Threads) -> PyResult<()> {
        let (py, code, size) = (words.py(), &self.0, self.0.batch_size());
        let pieces =
            (0..).step_by(size).zip(words.as_slice_mut()?.chunks_mut(size * code.word_bytes()));
        in_pieces(py, (threads, &Halt::new()), pieces, |(first, words)| {
            let numbers = first..first + (words.len() / code.word_bytes()) as u64;
            code.encode_stored(&code.random_messages(seed, numbers), words).map_err(value_error)
        })
    }

    /// The lower and the upper bound, the witness, and whether it meets the Singleton bound.
    fn search_distance(
        &self,
        py: Python<'_>,
        time: Duration,
        threads: Threads,
    ) -> PyResult<(usize, usize, Vec<u8>, Option<bool>)> {
        let halt = Halt::after(time);
        let search = || self.0.search_distance_until(halt.deadline(), |_| ()).map_err(value_error);
        let found = until_halted(py, (threads, &halt), search)?;
        Ok((found.lower(), found.upper(), found.witness().clone(), self.0.is_msrd(&found)))
    }

    fn spectrum(&self, py: Python<'_>, threads: Threads) -> PyResult<Vec<BigUint>> {
        let halt = Halt::new();
        until_halted(py, (threads, &halt), || {
            self.0.spectrum_until(halt.deadline()).map_err(value_error)
        })
    }
}

impl Code {
    /// Whether the library takes its messages as packed bits, which is the fastest form.
    fn has_bits(&self) -> bool {
        self.0.shape().q().is_power_of_two()
    }

    fn matrix<'py>(
        &self,
        py: Python<'py>,
        make: fn(&sumrank::Code) -> Result<Matrix, sumrank::Error>,
    ) -> PyResult<Bytes<'py>> {
        let code = self.0.clone();
        let matrix = in_background(py, Some(1), move || make(&code).map_err(value_error))?;
        Ok(write_matrix(py, &matrix))
    }

    fn of_spec(
        py: Python<'_>,
        spec: CodeSpec,
        distance: Option<usize>,
        backend: &str,
    ) -> PyResult<Self> {
        let spec = distance.into_iter().fold(spec, CodeSpec::with_distance);
        let backend: Backend = backend.parse().map_err(value_error)?;
        Self::built(py, move || spec.build_on(backend))
    }

    fn built(
        py: Python<'_>,
        build: impl FnOnce() -> Result<sumrank::Code, sumrank::Error> + Send + 'static,
    ) -> PyResult<Self> {
        in_background(py, Some(1), || build().map_err(value_error)).map(Self)
    }
}
