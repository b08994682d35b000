//! Random channels, and the error rates on them.

use std::ops::Range;
use std::sync::Mutex;

use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;
use sumrank::simulation::{BlockSimulation, Noise, Tally};
use sumrank::{BlockChannel, BlockDecoder, BlockHints, Error};

use crate::buffers::{Output, try_extend};
use crate::code::Code;
use crate::decoder::Decoder;
use crate::errors::value_error;
use crate::hints;
use crate::own_stages::OwnStages;
use crate::work::{Halt, Threads, check_signals, in_pieces, lock, until_halted};

/// A channel by its name, its point, and the chance that a packet is lost.
#[derive(FromPyObject)]
pub(crate) struct Point(String, f64, f64);

impl Point {
    fn noise(&self) -> PyResult<Noise> {
        let Self(ref channel, point, loss) = *self;
        Ok(match channel.as_str() {
            "weight" => Noise::Weight(point as usize),
            "rank" => Noise::Rank(point),
            "bits" => Noise::Bits(point),
            "symbols" => Noise::Symbols(point),
            "network" => Noise::Network { injection: point, loss },
            "packets" => Noise::Packets { forgery: point, loss },
            _ => {
                let names = "weight, rank, bits, symbols, network and packets";
                return Err(value_error(format!("{channel:?} is not a channel; they are {names}")));
            }
        })
    }
}

/// One thread's copy of a channel.
#[derive(Clone)]
enum Channel {
    /// That of `sumrank channel`.
    Exact(Box<BlockChannel>),
    /// One that only `sumrank simulate` has.
    Simulated(Box<BlockSimulation>),
}

impl Channel {
    fn new(code: &sumrank::Code, noise: Noise, erasures: usize, seed: u64) -> Result<Self, Error> {
        let Noise::Weight(weight) = noise else {
            return Ok(Self::Simulated(BlockSimulation::new(code, noise, seed)?.into()));
        };
        let channel = BlockChannel::for_blocks(code.blocks())?.with_weight(weight)?;
        Ok(Self::Exact(channel.with_hints(erasures)?.with_seed(seed).into()))
    }

    fn transmit(&mut self, number: u64, word: &mut [u8]) -> Result<BlockHints, Error> {
        match self {
            Self::Exact(channel) => channel.transmit(number, word),
            Self::Simulated(simulation) => simulation.transmit(number, word),
        }
    }
}

/// Damages the words where they are, and returns the records of their hints if the channel gives any.
/// Those of one word are together.
#[pyfunction]
pub(crate) fn transmit<'py>(
    code: &Code,
    mut words: Output<'py>,
    point: Point,
    erasures: usize,
    seed: u64,
    threads: Threads,
) -> PyResult<Option<Bound<'py, PyArray1<u64>>>> {
    let (py, code, noise) = (words.py(), &code.0, point.noise()?);
    let channel = py.detach(|| Channel::new(code, noise, erasures, seed)).map_err(value_error)?;
    let (size, records) = (code.batch_size(), Mutex::new(Vec::new()));
    let pieces =
        (0..).step_by(size).zip(words.as_slice_mut()?.chunks_mut(size * code.word_bytes()));
    in_pieces(py, (threads, &Halt::new()), pieces, |(first, words)| {
        let (mut channel, mut of_piece) = (channel.clone(), Vec::new());
        for (number, word) in (first..).zip(words.chunks_mut(code.word_bytes())) {
            let hints = channel.transmit(number, word).map_err(value_error)?;
            of_piece.extend(hints::records(number, &hints));
        }
        Ok(try_extend(&mut lock(&records), &of_piece)?)
    })?;
    let gives_hints = erasures > 0 || matches!(noise, Noise::Network { .. });
    Ok(gives_hints.then(|| std::mem::take(&mut *lock(&records)).into_pyarray(py)))
}

/// What the words of a simulation go to after the library's channel.
#[derive(FromPyObject)]
pub(crate) enum Destination<'py> {
    Decoder(Bound<'py, Decoder>),
    OwnStages(Py<PyAny>),
}

/// The words, the failed and the wrong at each point. Every point is checked before any is run.
#[pyfunction]
pub(crate) fn simulate(
    code: &Bound<'_, Code>,
    destination: Destination<'_>,
    points: Vec<Point>,
    words: (u64, u64),
    errors: Option<u64>,
    seed: u64,
    threads: Threads,
) -> PyResult<Vec<[u64; 3]>> {
    let (py, code, halt) = (code.py(), &code.get().0, Halt::new());
    let simulation = |point: &Point| {
        let simulation = BlockSimulation::new(code, point.noise()?, seed);
        let simulation = simulation.map_err(value_error)?.with_deadline(halt.deadline());
        PyResult::Ok(simulation.with_error_limit(errors.unwrap_or(u64::MAX)))
    };
    for point in &points {
        py.detach(|| simulation(point))?;
        py.check_signals()?;
    }
    let run = |(point_index, point)| {
        let (simulation, words) = (simulation(point)?, words.0..words.1);
        let tally = match &destination {
            Destination::Decoder(decoder) => {
                let decoder = decoder.get();
                let make = || decoder.recipe.make(&decoder.plug_ins, &halt);
                if decoder.plug_ins.is_empty() {
                    let run = || simulation.run(words, make).map_err(value_error);
                    until_halted(py, (threads, &halt), run)
                } else {
                    run_on_this_thread(py, &simulation, words, &halt, make)
                }
            }
            Destination::OwnStages(call) => {
                let stages = OwnStages { call, point_index, number: words.start, halt: &halt };
                run_on_this_thread(py, &simulation, words, &halt, || Ok(stages))
            }
        }?;
        Ok([tally.words(), tally.failed(), tally.wrong()])
    };
    points.iter().enumerate().map(run).collect()
}

/// What is written in Python stays on the calling thread, as SageMath's libraries require.
fn run_on_this_thread<D: BlockDecoder>(
    py: Python<'_>,
    simulation: &BlockSimulation,
    words: Range<u64>,
    halt: &Halt,
    make: impl FnOnce() -> Result<D, Error> + Send,
) -> PyResult<Tally> {
    let after_each_batch = || {
        halt.catch(check_signals());
    };
    let tally = py.detach(|| simulation.run_on_this_thread(words, &mut make()?, after_each_batch));
    halt.raise().and(tally.map_err(value_error))
}

/// Wilson's 95% interval for the rate of these counts.
#[pyfunction]
pub(crate) fn interval(words: u64, failed: u64, wrong: u64) -> PyResult<(f64, f64)> {
    let tally = Tally::new(words, failed, wrong);
    Ok(tally
        .ok_or_else(|| value_error("more words are lost than were sent"))?
        .interval()
        .into_inner())
}
