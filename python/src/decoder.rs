//! A sum-rank decoder, around the built-in Hamming decoders or around Python's.

use std::ops::Range;
use std::sync::Mutex;

use pyo3::prelude::*;
use pyo3::types::PyList;
use pyo3::{PyTraverseError, PyVisit};
use sumrank::hamming_codes::ErasureDecoder;
use sumrank::{
    BlockHint, BlockHints, BoxedDecoder, Component, DecodeError, Error, Reduction, SymbolCode,
    SymbolComponent, SymbolDecoder, TwoStep,
};

use crate::buffers::{Input, Output, marked_positions};
use crate::code::Code;
use crate::errors::value_error;
use crate::hints::Hints;
use crate::plug_in::PlugIn;
use crate::work::{Halt, Threads, in_background, in_pieces, lock};

/// Which of a code's decoders.
#[derive(Clone, Copy, PartialEq)]
enum Method {
    /// The family's own.
    Default,
    Reduction,
    Hamming,
    Generic,
}

impl Method {
    fn named(name: &str) -> PyResult<Self> {
        match name {
            "auto" | "two-step" => Ok(Self::Default),
            "reduction" => Ok(Self::Reduction),
            "hamming" => Ok(Self::Hamming),
            "generic" => Ok(Self::Generic),
            _ => Err(value_error(format!("{name:?} is not a decoder"))),
        }
    }

    fn refusal_of_hints(self) -> PyErr {
        value_error(match self {
            Self::Reduction => "the reduction takes no hints: use the two-step decoder",
            _ => "these hints take the generic decoder past its budget",
        })
    }
}

/// Makes a decoder for each thread that needs one.
pub(crate) struct Recipe {
    code: sumrank::Code,
    method: Method,
}

impl Recipe {
    /// `plug_ins` is empty, or has an entry for each component.
    pub(crate) fn make(
        &self,
        plug_ins: &[Option<PlugIn>],
        halt: &Halt,
    ) -> Result<BoxedDecoder, Error> {
        let code = &self.code;
        let own = |index: usize| plug_ins.get(index).and_then(Option::as_ref);
        match code.as_binary() {
            _ if self.method == Method::Hamming => code.hamming_decoder(),
            _ if self.method == Method::Generic => code.generic_decoder(),
            Some(binary) if self.method == Method::Reduction && plug_ins.is_empty() => {
                Ok(Box::new(code.adapt(binary.reduction_decoder()?)?))
            }
            _ if plug_ins.is_empty() => code.decoder(),
            Some(binary) => {
                let part = |index,
                            component: &Component|
                 -> Result<Box<dyn ErasureDecoder + Send>, Error> {
                    Ok(match own(index) {
                        Some(plug_in) => plug_in.quaternary(binary.length(), halt),
                        None => Box::new(component.decoder()?),
                    })
                };
                let (c1, c2) = (part(0, binary.c1())?, part(1, binary.c2())?);
                if self.method == Method::Reduction {
                    Ok(Box::new(code.adapt(Reduction::new(binary, c1, c2)?)?))
                } else {
                    Ok(Box::new(code.adapt(TwoStep::new(binary, c1, c2)?)?))
                }
            }
            None => {
                let part = |(index, component): (usize, &SymbolComponent)| -> Result<Box<dyn SymbolDecoder + Send>, Error> {
                    Ok(match own(index) {
                        Some(plug_in) => Box::new(plug_in.running(component.field(), component.length(), halt)),
                        None => Box::new(component.decoder()?),
                    })
                };
                code.decoder_around(
                    code.symbol_components()
                        .iter()
                        .enumerate()
                        .map(part)
                        .collect::<Result<_, _>>()?,
                )
            }
        }
    }
}

#[pyclass(frozen, module = "sumrank._native")]
pub(crate) struct Decoder {
    pub(crate) recipe: Recipe,
    pub(crate) plug_ins: Vec<Option<PlugIn>>,
    /// The built-in decoders that no call is using. They keep their scratch space.
    idle: Mutex<Vec<BoxedDecoder>>,
    #[pyo3(get)]
    distance: usize,
    #[pyo3(get)]
    radius: usize,
    #[pyo3(get)]
    reach: usize,
}

#[pymethods]
impl Decoder {
    #[new]
    fn new(code: &Bound<'_, Code>, name: &str, plug_ins: Vec<Option<PlugIn>>) -> PyResult<Self> {
        let recipe = Recipe { code: code.get().0.clone(), method: Method::named(name)? };
        in_background(code.py(), Some(1), move || {
            let decoder = recipe.make(&plug_ins, &Halt::new()).map_err(value_error)?;
            let (distance, radius, reach) = (decoder.distance(), decoder.radius(), decoder.reach());
            let idle = Mutex::new(Vec::from_iter(plug_ins.is_empty().then_some(decoder)));
            Ok(Self { recipe, plug_ins, idle, distance, radius, reach })
        })
    }

    /// `hints` has those of each word, and `lost` a byte for each block.
    fn decode(
        &self,
        received: Input<'_>,
        hints: Option<Py<PyList>>,
        lost: Option<Input<'_>>,
        outputs: (Output<'_>, Output<'_, bool>, Output<'_, i64>),
        threads: Threads,
    ) -> PyResult<()> {
        let (code, (mut words, mut ok, mut weights)) = (&self.recipe.code, outputs);
        let (size, piece_bytes) = (code.batch_size(), code.batch_size() * code.word_bytes());
        let lost = lost.as_ref().map(|lost| lost.as_slice()).transpose()?.unwrap_or_default();
        let mut lost = lost.chunks(size * code.length());
        let known = (0..).step_by(size).map(|first| (first, lost.next()));
        let words = received
            .as_slice()?
            .chunks(piece_bytes)
            .zip(words.as_slice_mut()?.chunks_mut(piece_bytes));
        let reports =
            ok.as_slice_mut()?.chunks_mut(size).zip(weights.as_slice_mut()?.chunks_mut(size));

        // A plug-in stays on the calling thread. It reports to this call's halt, and so is not kept.
        let (halt, of_this_call) = (Halt::new(), Mutex::default());
        let (idle, threads) =
            if self.plug_ins.is_empty() { (&self.idle, threads) } else { (&of_this_call, Some(1)) };
        let pieces = words.zip(reports).zip(known);
        in_pieces(received.py(), (threads, &halt), pieces, |piece| {
            let (((received, words), (ok, weights)), (first, lost)) = piece;
            let hints = hints.as_ref().map(|list| read_hints(list, first..first + ok.len()));
            let hints = &hints.transpose()?.unwrap_or_default();
            let merged = lost.map(|lost| with_lost_blocks(hints, lost.chunks(code.length())));
            let spare = lock(idle).pop();
            let mut decoder = spare
                .map_or_else(|| self.recipe.make(&self.plug_ins, &halt), Ok)
                .map_err(value_error)?;
            let mut outcomes = vec![Ok(0); ok.len()];
            words.copy_from_slice(received);
            let checked =
                decoder.correct_batch(words, merged.as_deref().unwrap_or(hints), &mut outcomes);
            lock(idle).push(decoder);
            checked.map_err(value_error)?;
            for ((ok, weight), outcome) in ok.iter_mut().zip(weights).zip(outcomes) {
                if outcome == Err(DecodeError::ErasuresUnsupported) {
                    return Err(self.recipe.method.refusal_of_hints());
                }
                (*ok, *weight) = (outcome.is_ok(), outcome.unwrap_or(0) as i64);
            }
            Ok(())
        })
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        self.plug_ins.iter().flatten().try_for_each(|plug_in| visit.call(&plug_in.call))
    }
}

/// The hints of some words. A piece converts only its own, so that the memory does not grow with the batch.
fn read_hints(list: &Py<PyList>, words: Range<usize>) -> PyResult<Vec<BlockHints>> {
    Python::attach(|py| {
        words.map(|word| Ok(list.bind(py).get_item(word)?.extract::<Hints>()?.into())).collect()
    })
}

/// Each word's hints, with the blocks that its mask marks as lost.
fn with_lost_blocks<'a>(
    hints: &[BlockHints],
    masks: impl Iterator<Item = &'a [u8]>,
) -> Vec<BlockHints> {
    let merge = |(index, mask): (usize, &[u8])| {
        let lost = marked_positions(mask).into_iter();
        let given = hints.get(index).into_iter().flat_map(BlockHints::iter);
        given.chain(lost.map(|block| (block, BlockHint::Lost))).collect()
    };
    masks.enumerate().map(merge).collect()
}
