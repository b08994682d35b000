//! Linearized Reed–Solomon codes, with the Gabidulin codes and the sum-rank BCH codes that come from
//! them. All three are decoded by one key equation over skew polynomials.

mod bch;
mod checks;
pub(super) mod interleaved;
mod reed_solomon;
mod search;

use std::sync::{Arc, OnceLock};

use gf2m::{Extension, Matrix};
use hamming_codes::SymbolComponent;

use super::systematic::MessageCoder;
use crate::code::{BoxedDecoder, BuiltIn};
use crate::decoding::acceptance::BoundedDistance;
use crate::error::Error;
use crate::metric::Blocks;
use checks::SkewChecks;
pub use reed_solomon::EvaluationBlock;
use search::SkewSearch;

pub(crate) type LinearizedRs = Linearized<reed_solomon::Evaluations>;
pub(crate) type SumRankBch = Linearized<bch::Zeros>;

/// What tells one of these families from another.
pub(crate) trait Definition: std::fmt::Debug + Send + Sync {
    /// Its d − 1 checks, over GF(q^M) or a larger field.
    fn checks(&self) -> SkewChecks;

    /// The same code in the Hamming metric, where it has N·ℓ symbols.
    fn as_hamming_code(&self, checks: impl FnOnce() -> Arc<SkewChecks>) -> SymbolComponent;
}

/// Its tables are made when they are first needed, since many codes are only measured.
#[derive(Debug)]
pub(crate) struct Linearized<D> {
    blocks: Blocks,
    field: Extension,
    /// Over GF(q^M).
    dimension: usize,
    distance: usize,
    definition: D,
    checks: OnceLock<Arc<SkewChecks>>,
    hamming: OnceLock<SymbolComponent>,
    search: OnceLock<SkewSearch>,
}

impl<D: Definition> Linearized<D> {
    fn of(
        definition: D,
        blocks: Blocks,
        field: Extension,
        dimension: usize,
        distance: usize,
    ) -> Self {
        let (checks, hamming, search) = Default::default();
        Self { blocks, field, dimension, distance, definition, checks, hamming, search }
    }

    fn checks(&self) -> Arc<SkewChecks> {
        self.checks.get_or_init(|| Arc::new(self.definition.checks())).clone()
    }

    fn hamming(&self) -> &SymbolComponent {
        self.hamming.get_or_init(|| self.definition.as_hamming_code(|| self.checks()))
    }
}

impl<D: Definition + 'static> BuiltIn for Linearized<D> {
    fn blocks(&self) -> Blocks {
        self.blocks.clone()
    }

    fn digits(&self) -> usize {
        self.dimension * self.field.prime_degree()
    }

    fn distance(&self) -> usize {
        self.distance
    }

    fn encode(&self, messages: &[u8], words: &mut [u8]) {
        let mut coder = MessageCoder::new(self.hamming());
        for (index, word) in words.chunks_exact_mut(self.blocks.word_bytes()).enumerate() {
            coder.encode((messages, index * coder.digits), word);
        }
    }

    fn read_messages(&self, words: &[u8], messages: &mut [u8]) {
        let mut coder = MessageCoder::new(self.hamming());
        for (index, word) in words.chunks_exact(self.blocks.word_bytes()).enumerate() {
            coder.read_message(word, (messages, index * coder.digits));
        }
    }

    fn decoder(&self) -> Result<BoxedDecoder, Error> {
        let search =
            self.search.get_or_init(|| SkewSearch::new(self.checks(), self.field, None)).clone();
        Ok(Box::new(BoundedDistance::new(search, &self.blocks, self.field, self.distance)))
    }

    fn check_matrix(&self) -> Option<Matrix> {
        Some(self.hamming().check_matrix())
    }
}
