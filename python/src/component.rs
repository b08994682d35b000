//! A Hamming-metric code. The library has one type for GF(4) and one for any field; Python has one.

use std::sync::Mutex;

use pyo3::prelude::*;
use sumrank::f4::{F4, Support, Vector};
use sumrank::gf2m::{Extension, Matrix};
use sumrank::hamming_codes::internal::MatrixSource;
use sumrank::hamming_codes::{Decoder, ErasureDecoder};
use sumrank::{
    AdditiveCode, Backend, BitVec, CodeError, ComponentSpec, Outcome, Symbol, SymbolCode,
    SymbolComponent, SymbolDecoder,
};

use crate::buffers::{
    Bytes, Input, Output, checked_copy, marked_positions, read_matrix, write_matrix,
};
use crate::errors::value_error;
use crate::work::{Halt, Threads, in_background, in_pieces, lock};

/// The symbols in one piece of a batch.
const PIECE: usize = 1 << 12;

#[derive(Clone)]
pub(crate) enum Kind {
    Quaternary(sumrank::Component),
    Symbols(SymbolComponent),
}

impl Kind {
    fn of_spec(
        spec: &ComponentSpec,
        field: Extension,
        length: usize,
        any_distance: bool,
    ) -> Result<Self, CodeError> {
        let quaternary =
            |code: sumrank::Component| Self::Quaternary(code.with_backend(field.backend()));
        match (is_quaternary(field), any_distance) {
            (true, true) => {
                sumrank::Component::from_spec_with_any_distance(spec, length).map(quaternary)
            }
            (true, false) => sumrank::Component::from_spec(spec, length).map(quaternary),
            (false, true) => {
                SymbolComponent::with_any_distance(spec, field, length).map(Self::Symbols)
            }
            (false, false) => SymbolComponent::new(spec, field, length).map(Self::Symbols),
        }
    }
}

fn is_quaternary(field: Extension) -> bool {
    field.order() == 3
}

#[pyclass(frozen, module = "sumrank._native")]
pub(crate) struct Component {
    pub(crate) kind: Kind,
    /// An additive code's messages are bits. Those of any other are symbols.
    #[pyo3(get)]
    is_additive: bool,
    /// The decoders that no call is using.
    idle: Mutex<Vec<Box<dyn SymbolDecoder + Send>>>,
}

impl From<Kind> for Component {
    fn from(kind: Kind) -> Self {
        let is_additive =
            matches!(&kind, Kind::Quaternary(code) if code.to_string().starts_with("additive"));
        Self { kind, is_additive, idle: Mutex::default() }
    }
}

#[pymethods]
impl Component {
    #[new]
    fn new(
        py: Python<'_>,
        spec: &str,
        length: usize,
        field_size: (u64, usize),
        any_distance: bool,
        backend: &str,
    ) -> PyResult<Self> {
        let spec: ComponentSpec = spec.parse().map_err(value_error)?;
        let backend: Backend = backend.parse().map_err(value_error)?;
        let field =
            Extension::new(field_size.0, field_size.1).map_err(value_error)?.with_backend(backend);
        Self::built(py, move || Kind::of_spec(&spec, field, length, any_distance))
    }

    /// The code of a matrix, in the role `linear`, `additive` or `checks`. Outside GF(4), one whose
    /// distance is stated has no SPEC, and so no limit on its length.
    #[staticmethod]
    fn from_matrix(
        rows: Input<'_>,
        length: usize,
        field_size: (u64, usize),
        role: &str,
        distance: Option<usize>,
        any_distance: bool,
    ) -> PyResult<Self> {
        let field = Extension::new(field_size.0, field_size.1).map_err(value_error)?;
        let matrix = read_matrix(field, length, rows.as_slice()?);
        if let Some(distance) = distance.filter(|_| !is_quaternary(field)) {
            let build = if role == "checks" {
                SymbolComponent::from_checks
            } else {
                SymbolComponent::from_generator
            };
            return Self::built(rows.py(), move || build(&matrix, distance).map(Kind::Symbols));
        }
        let stated = distance.map_or_else(String::new, |distance| format!(",distance={distance}"));
        let spec = format!("{role}:{}{stated}", MatrixSource::of(&matrix));
        Self::built(rows.py(), move || Kind::of_spec(&spec.parse()?, field, length, any_distance))
    }

    #[getter]
    fn length(&self) -> usize {
        match &self.kind {
            Kind::Quaternary(code) => code.length(),
            Kind::Symbols(code) => code.length(),
        }
    }

    /// The characteristic of its field, and the degree.
    #[getter]
    fn field_size(&self) -> (u64, usize) {
        (self.field().characteristic(), self.field().prime_degree())
    }

    #[getter]
    fn message_length(&self) -> usize {
        match &self.kind {
            Kind::Quaternary(code) => code.bits() / self.entry_bits(),
            Kind::Symbols(code) => code.dimension(),
        }
    }

    #[getter]
    fn distance(&self) -> Option<usize> {
        match &self.kind {
            Kind::Quaternary(code) => code.distance(),
            Kind::Symbols(code) => code.distance(),
        }
    }

    #[getter]
    fn spec(&self) -> Option<String> {
        match &self.kind {
            Kind::Quaternary(code) => Some(code.to_string()),
            Kind::Symbols(code) => code.spec().map(ToString::to_string),
        }
    }

    #[getter]
    fn warnings(&self) -> Vec<String> {
        match &self.kind {
            Kind::Quaternary(code) => code.warnings().to_vec(),
            Kind::Symbols(code) => code.warnings().to_vec(),
        }
    }

    fn encode(&self, messages: Input<'_>, mut words: Output<'_>, threads: Threads) -> PyResult<()> {
        let (size, (message_bytes, word_bytes)) = (self.piece_size(), self.sizes());
        let words = words.as_slice_mut()?;
        words.fill(0);
        let pieces = messages
            .as_slice()?
            .chunks(size * message_bytes)
            .zip(words.chunks_mut(size * word_bytes));
        in_pieces(messages.py(), (threads, &Halt::new()), pieces, |(messages, words)| {
            let messages = checked_copy(self.field(), messages)?;
            let pairs = messages.chunks(message_bytes).zip(words.chunks_mut(word_bytes));
            match &self.kind {
                Kind::Quaternary(code) => {
                    for (message, word) in pairs {
                        let codeword =
                            code.encode(&self.message_bits(message)).map_err(value_error)?;
                        word.copy_from_slice(&Symbol::pack(&to_symbols(&codeword), 1));
                    }
                }
                Kind::Symbols(code) => {
                    let mut encoder = code.encoder().clone();
                    pairs.for_each(|(message, word)| encoder.encode(message, word));
                }
            }
            Ok(())
        })
    }

    fn messages(
        &self,
        words: Input<'_>,
        mut messages: Output<'_>,
        threads: Threads,
    ) -> PyResult<()> {
        let (size, (message_bytes, word_bytes)) = (self.piece_size(), self.sizes());
        let pieces = words.as_slice()?.chunks(size * word_bytes);
        let pieces = pieces.zip(messages.as_slice_mut()?.chunks_mut(size * message_bytes));
        in_pieces(words.py(), (threads, &Halt::new()), pieces, |(words, messages)| {
            let words = checked_copy(self.field(), words)?;
            for (word, message) in words.chunks(word_bytes).zip(messages.chunks_mut(message_bytes))
            {
                match &self.kind {
                    Kind::Quaternary(code) => {
                        let word = to_vector(&Vec::from_iter(Symbol::unpack(word, 1)));
                        let bits = code.message(&word).map_err(value_error)?;
                        for (entry, bits) in message.iter_mut().zip(bits.chunks(self.entry_bits()))
                        {
                            *entry = bits.iter().rev().fold(0, |sum, bit| 2 * sum + u8::from(*bit));
                        }
                    }
                    Kind::Symbols(code) => code.encoder().read_message(word, message),
                }
            }
            Ok(())
        })
    }

    /// `erased` has a byte for each symbol.
    fn decode(
        &self,
        received: Input<'_>,
        erased: Option<Input<'_>>,
        outputs: (Output<'_>, Output<'_, bool>, Output<'_, i64>),
        threads: Threads,
    ) -> PyResult<()> {
        let (mut words, mut ok, mut weights) = outputs;
        let (size, length, width) = (self.piece_size(), self.length(), self.field().symbol_bytes());
        let erased = erased.as_ref().map(|mask| mask.as_slice()).transpose()?.unwrap_or_default();
        let masks = erased.chunks(size * length).chain(std::iter::repeat(&[][..]));
        let piece_bytes = size * length * width;
        let words = received
            .as_slice()?
            .chunks(piece_bytes)
            .zip(words.as_slice_mut()?.chunks_mut(piece_bytes));
        let reports =
            ok.as_slice_mut()?.chunks_mut(size).zip(weights.as_slice_mut()?.chunks_mut(size));
        in_pieces(received.py(), (threads, &Halt::new()), words.zip(reports).zip(masks), |piece| {
            let (((received, words), (ok, weights)), masks) = piece;
            let received = checked_copy(self.field(), received)?;
            let spare = lock(&self.idle).pop();
            let mut decoder = spare.map_or_else(|| self.decoder(), Ok).map_err(value_error)?;
            let (received, mut masks) =
                (Vec::from_iter(Symbol::unpack(&received, width)), masks.chunks(length));
            let mut symbols = received.clone();
            let pairs = received.chunks(length).zip(symbols.chunks_mut(length));
            for ((received, word), (ok, weight)) in pairs.zip(ok.iter_mut().zip(weights)) {
                let erased = marked_positions(masks.next().unwrap_or_default());
                *ok = decoder.correct(word, &erased).is_ok();
                let differs = |at: &usize| received[*at] != word[*at];
                *weight = ((0..length).filter(differs).count()
                    - erased.into_iter().filter(differs).count()) as i64;
            }
            words.copy_from_slice(&Symbol::pack(&symbols, width));
            lock(&self.idle).push(decoder);
            Ok(())
        })
    }

    /// What its built-in decoder reaches.
    fn erasure_distance(&self, py: Python<'_>) -> PyResult<usize> {
        py.detach(|| self.decoder().map(|decoder| decoder.erasure_distance())).map_err(value_error)
    }

    fn check_matrix<'py>(&self, py: Python<'py>) -> PyResult<Bytes<'py>> {
        let code = Self::from(self.kind.clone());
        let matrix = in_background(py, Some(1), move || Ok(code.over_symbols()?.check_matrix()))?;
        Ok(write_matrix(py, &matrix))
    }
}

impl Component {
    fn built(
        py: Python<'_>,
        build: impl FnOnce() -> Result<Kind, CodeError> + Send + 'static,
    ) -> PyResult<Self> {
        in_background(py, Some(1), || build().map_err(value_error)).map(Self::from)
    }

    pub(crate) fn field(&self) -> Extension {
        match &self.kind {
            Kind::Quaternary(_) => sumrank::Shape::BINARY_2X2.field(),
            Kind::Symbols(code) => code.field(),
        }
    }

    /// The same code, as the type that has any field. Only some families keep their decoder.
    pub(crate) fn over_symbols(&self) -> PyResult<SymbolComponent> {
        let code = match &self.kind {
            Kind::Symbols(code) => return Ok(code.clone()),
            _ if self.is_additive => {
                return Err(value_error("an additive code is not linear over GF(4)"));
            }
            Kind::Quaternary(code) => code,
        };
        let from_basis = |_| {
            let rows = code.basis().into_iter().map(|row| to_symbols(&row));
            let rows = Matrix::from_rows(self.field(), code.length(), rows);
            SymbolComponent::from_generator(&rows, code.distance().unwrap_or(1))
        };
        SymbolComponent::new(code.spec(), self.field(), code.length())
            .or_else(from_basis)
            .map_err(value_error)
    }

    fn decoder(&self) -> Result<Box<dyn SymbolDecoder + Send>, CodeError> {
        Ok(match &self.kind {
            Kind::Quaternary(code) => Box::new(OnSymbols(code.decoder()?)),
            Kind::Symbols(code) => Box::new(code.decoder()?),
        })
    }

    fn piece_size(&self) -> usize {
        PIECE.div_ceil(self.length())
    }

    /// The bits in one entry of a quaternary code's message.
    fn entry_bits(&self) -> usize {
        if self.is_additive { 1 } else { 2 }
    }

    /// The bytes of a message and of a word. An empty message counts as 1, to cut buffers by.
    fn sizes(&self) -> (usize, usize) {
        let width = self.field().symbol_bytes();
        ((self.message_length() * width).max(1), self.length() * width)
    }

    fn message_bits(&self, message: &[u8]) -> BitVec {
        let bits = |&entry: &u8| (0..self.entry_bits()).map(move |bit| entry >> bit & 1 == 1);
        message.iter().flat_map(bits).collect()
    }
}

pub(crate) fn to_symbols(word: &Vector) -> Vec<Symbol> {
    word.iter().map(|symbol| Symbol(symbol.digit().into())).collect()
}

pub(crate) fn to_vector(word: &[Symbol]) -> Vector {
    word.iter().map(|symbol| F4::ALL[symbol.0 as usize]).collect()
}

/// A quaternary decoder, on lists of symbols.
struct OnSymbols(Decoder);

impl SymbolDecoder for OnSymbols {
    fn erasure_distance(&self) -> usize {
        self.0.erasure_distance()
    }

    fn correct(&mut self, word: &mut [Symbol], erased: &[usize]) -> Outcome {
        let erased = Support::from_positions(word.len(), erased.iter().copied());
        let mut vector = to_vector(word);
        self.0.correct_with_erasures(&mut vector, &erased)?;
        word.copy_from_slice(&to_symbols(&vector));
        Ok(())
    }
}
