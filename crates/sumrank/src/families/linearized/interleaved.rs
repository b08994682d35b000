//! Interleaved linearized Reed–Solomon codes.
//!
//! The rows of each block are cut into S *runs*, and run r of all the blocks is a word of one code. The runs of
//! an error share its rows, so one key equation serves them all, and S times the equations find more of them.

use std::sync::OnceLock;

use gf2m::{Extension, Matrix, Symbol};

use super::LinearizedRs;
use super::search::SkewSearch;
use crate::code::{BoxedDecoder, BuiltIn};
use crate::decoding::acceptance::{BoundedDistance, Reach};
use crate::error::Error;
use crate::metric::{Blocks, Shape};

/// Between a column and the parts of it that lie in each run.
#[derive(Clone, Copy, Debug)]
pub(super) struct Runs {
    /// GF(q^M), and GF(q^(M/S)).
    pub(super) whole: Extension,
    part: Extension,
}

impl Runs {
    /// The number of runs, S.
    pub(super) fn count(&self) -> usize {
        self.whole.degree() / self.part.degree()
    }

    /// The part of a column in each run.
    #[inline]
    pub(super) fn split(&self, column: Symbol) -> impl Iterator<Item = Symbol> {
        let (mut rest, size) = (self.whole.coordinates(column), self.part.order() + 1);
        std::iter::repeat_with(move || {
            let (low, high) = match size.is_power_of_two() {
                true => (rest & (size - 1), rest >> size.ilog2()),
                false => (rest % size, rest / size),
            };
            rest = high;
            self.part.combine(low)
        })
    }

    /// The column that has these parts.
    #[inline]
    pub(super) fn join(&self, parts: impl DoubleEndedIterator<Item = Symbol>) -> Symbol {
        let size = self.part.order() + 1;
        self.whole.combine(parts.rfold(0, |sum, part| sum * size + self.part.coordinates(part)))
    }

    /// Writes the runs of a word end to end.
    pub(super) fn split_word(&self, word: &[u8], runs: &mut [u8]) {
        let (columns, count) = (Symbol::unpack(word, self.whole.symbol_bytes()), self.count());
        let symbols = columns.len();
        for (at, column) in columns.enumerate() {
            for (run, part) in (0..count).zip(self.split(column)) {
                part.write(runs, self.part.symbol_bytes(), run * symbols + at);
            }
        }
    }
}

/// The blocks with M/S rows each.
pub(crate) fn blocks_of_one_run(blocks: &Blocks, runs: usize) -> Result<Blocks, Error> {
    let shape = blocks.shape();
    if runs == 0 || !shape.rows().is_multiple_of(runs) {
        return Err(Error::no_such_code(format!(
            "the number of runs must divide the {} rows of a block, and is {runs}",
            shape.rows()
        )));
    }
    let rows = shape.rows() / runs;
    if runs > 1 && rows < shape.columns() {
        return Err(Error::no_such_code(format!(
            "each of {runs} runs of a {shape} block has {rows} rows, and needs as many as its columns: take {}x{} blocks",
            runs * shape.columns(),
            shape.columns()
        )));
    }
    let of_run = |shape: Shape| Shape::new(rows, shape.columns())?.over(shape.q());
    Blocks::new(blocks.shapes().map(of_run).collect::<Result<Vec<_>, _>>()?)
}

#[derive(Debug)]
pub(crate) struct Interleaved {
    blocks: Blocks,
    runs: Runs,
    code: LinearizedRs,
    search: OnceLock<SkewSearch>,
}

impl Interleaved {
    pub(crate) fn new(blocks: &Blocks, code: LinearizedRs) -> Self {
        let whole = blocks.shape().field().with_backend(code.field.backend());
        Self {
            blocks: blocks.clone(),
            runs: Runs { whole, part: code.field },
            code,
            search: OnceLock::new(),
        }
    }

    /// Room for the runs of these words, and the bytes of one word's.
    fn room(&self, words: &[u8]) -> (Vec<u8>, usize) {
        let bytes = self.runs.count() * self.code.blocks.word_bytes();
        (vec![0; words.len() / self.blocks.word_bytes() * bytes], bytes)
    }
}

impl BuiltIn for Interleaved {
    fn blocks(&self) -> Blocks {
        self.blocks.clone()
    }

    fn digits(&self) -> usize {
        self.runs.count() * self.code.digits()
    }

    fn distance(&self) -> usize {
        self.code.distance
    }

    fn reach(&self) -> usize {
        Reach::Runs(self.runs.count()).weight(self.distance(), 0).unwrap_or(0)
    }

    fn encode(&self, messages: &[u8], words: &mut [u8]) {
        let (Runs { whole, part }, (mut runs, bytes)) = (self.runs, self.room(words));
        self.code.encode(messages, &mut runs);
        for (word, runs) in words.chunks_exact_mut(self.blocks.word_bytes()).zip(runs.chunks(bytes))
        {
            for at in 0..word.len() / whole.symbol_bytes() {
                let parts = runs
                    .chunks(self.code.blocks.word_bytes())
                    .map(|run| Symbol::read(run, part.symbol_bytes(), at));
                self.runs.join(parts).write(word, whole.symbol_bytes(), at);
            }
        }
    }

    fn read_messages(&self, words: &[u8], messages: &mut [u8]) {
        let (mut runs, bytes) = self.room(words);
        for (word, runs) in words.chunks_exact(self.blocks.word_bytes()).zip(runs.chunks_mut(bytes))
        {
            self.runs.split_word(word, runs);
        }
        self.code.read_messages(&runs, messages);
    }

    fn decoder(&self) -> Result<BoxedDecoder, Error> {
        let search = self
            .search
            .get_or_init(|| SkewSearch::new(self.code.checks(), self.code.field, Some(self.runs)));
        let decoder =
            BoundedDistance::new(search.clone(), &self.blocks, self.runs.whole, self.distance());
        Ok(Box::new(decoder.reaching(Reach::Runs(self.runs.count()))))
    }

    fn check_matrix(&self) -> Option<Matrix> {
        None
    }
}
