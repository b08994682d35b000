//! The alternant decoder of codes over F4, whose words are two planes of bits.
//!
//! It takes their syndromes to the [core](super::alternant), and checks that the values lie in F4.
//! There are only four values to try, which gives two shortcuts: [`lanewise`] for one word of a short
//! cyclic code, and [`sliced`] for a batch of words. With GFNI a batch goes to the [`dense`] decoder instead.

mod dense;
mod lanewise;
mod orbits;
mod single;
mod sliced;
mod syndromes;
#[cfg(test)]
mod tests;

use std::sync::{Arc, OnceLock};

use f4::{Backend, Support, Vector};

use super::alternant::method::{Cost, Method, Problem, cheapest};
use super::alternant::{CoreMethods, roots};
use super::dense::LEAST_DENSE_WORDS;
use super::engine::{Engine, EngineMaker};
use crate::algebra::alternant::Alternant;
use crate::algebra::systematic::Systematic;
use crate::traits::batch::Batch;
use single::Single;
use sliced::{BatchDecoder, BatchMaker};
use syndromes::SyndromeStage;

/// From this length, dividing by the generator polynomial first saves more look-ups than it costs.
const LEAST_LENGTH_TO_DIVIDE: usize = 128;

/// With more syndromes than this, that division takes about as long as their FFT.
const MAX_SYNDROMES_TO_DIVIDE: usize = 1024;

/// The tables to decode `code`, which satisfies these checks.
pub(crate) fn prepare(
    checks: &Alternant,
    code: &Arc<Systematic>,
    backend: Backend,
) -> Arc<dyn EngineMaker> {
    Methods::fastest(checks, code, backend).prepare(checks, code, backend)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Methods {
    /// Whether to clear the message first, so that only the check positions are left.
    divide_first: bool,
    syndromes: &'static Method<dyn SyndromeStage>,
    core: CoreMethods,
    /// Whether [`lanewise`] takes the place of the root search and Forney's formula.
    lanewise: bool,
    /// The fewest words that the sliced decoder takes, if it is used at all.
    least_batch: Option<usize>,
    /// Whether the dense decoder takes them in its place.
    dense: bool,
}

fn problem<'a>(
    checks: &'a Alternant,
    code: &Systematic,
    backend: Backend,
    divide_first: bool,
) -> Problem<'a> {
    let first_position = if divide_first { code.bits() / 2 } else { 0 };
    Problem { checks, backend, first_position }
}

impl Methods {
    fn fastest(checks: &Alternant, code: &Systematic, backend: Backend) -> Self {
        let whole = problem(checks, code, backend, false);
        // Without a carry-less product, dividing is slow, and is done only to make a table fit.
        let needs_room = (syndromes::columns::METHOD.cost)(whole) == Some(Cost::TableTooLarge);
        let divide_first = code.has_generator_polynomial()
            && whole.length() >= LEAST_LENGTH_TO_DIVIDE
            && (backend.has_carryless_product() || needs_room);
        let syndromes = cheapest(&syndromes::METHODS, problem(checks, code, backend, divide_first));
        let (core, dense) = (CoreMethods::fastest(whole), dense::is_possible(checks, backend));
        Self {
            // The FFT gains nothing by zeros, but a quick division still spares it the clean words.
            divide_first: divide_first
                && (*syndromes != syndromes::BY_FFT || checks.syndromes <= MAX_SYNDROMES_TO_DIVIDE),
            syndromes,
            core,
            lanewise: *core.roots == roots::powers::METHOD && lanewise::is_possible(whole),
            least_batch: if dense { Some(LEAST_DENSE_WORDS) } else { sliced::least_batch(whole) },
            dense,
        }
    }

    fn prepare(
        self,
        checks: &Alternant,
        code: &Arc<Systematic>,
        backend: Backend,
    ) -> Arc<dyn EngineMaker> {
        let problem = problem(checks, code, backend, self.divide_first);
        let batches = self.least_batch.map(|least| {
            Arc::new(Batches {
                least,
                dense: self.dense,
                checks: checks.clone(),
                backend,
                maker: OnceLock::new(),
            })
        });
        Arc::new(Prepared { single: Single::new(problem, code, self), batches })
    }
}

struct Prepared {
    single: Single,
    batches: Option<Arc<Batches>>,
}

/// The tables of the sliced decoder can take megabytes, so the first batch that needs them makes them.
struct Batches {
    least: usize,
    dense: bool,
    checks: Alternant,
    backend: Backend,
    maker: OnceLock<Arc<dyn BatchMaker>>,
}

impl Batches {
    fn decoder(&self) -> Box<dyn BatchDecoder> {
        let sliced = || {
            self.maker.get_or_init(|| sliced::prepare(&self.checks, self.backend)).clone().decoder()
        };
        self.dense
            .then(|| dense::decoder(&self.checks, self.backend))
            .flatten()
            .unwrap_or_else(sliced)
    }
}

impl EngineMaker for Prepared {
    fn engine(self: Arc<Self>) -> Box<dyn Engine> {
        let single = self.single.clone();
        match self.batches.clone() {
            Some(batches) => Box::new(WithBatches { single, batches, sliced: None }),
            None => Box::new(single),
        }
    }
}

struct WithBatches {
    single: Single,
    batches: Arc<Batches>,
    sliced: Option<Box<dyn BatchDecoder>>,
}

impl Engine for WithBatches {
    fn correct(&mut self, word: &mut Vector, erased: Option<&Support>) -> bool {
        self.single.correct(word, erased)
    }

    fn correct_batch(&mut self, batch: &mut Batch) {
        if batch.count() >= self.batches.least {
            let sliced = self.sliced.get_or_insert_with(|| self.batches.decoder());
            sliced.correct(batch, &mut self.single);
        } else {
            self.single.correct_batch(batch);
        }
    }
}
