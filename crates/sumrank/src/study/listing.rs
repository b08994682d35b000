//! Lists every word of a span over F2, and counts them by the ranks of their blocks.

use std::collections::BTreeMap;

use f4::Backend;
use f4::limbs::Limb;
use gf2m::Symbol;
use hamming_codes::Deadline;

use crate::binary::Word;
use crate::metric::Shape;
use crate::metric::rank::Ranks;

/// The binary logarithm of the most steps. A step takes about a nanosecond.
const BUDGET_BITS: usize = 36;

/// The same for one thread's job.
const JOB_BITS: usize = 22;

/// A block of up to so many bits has its rank in a table.
const TABLED_BITS: usize = 16;

/// The binary logarithm of the steps for each word.
fn word_cost_bits(shape: Shape, length: usize) -> usize {
    let steps = if shape == Shape::BINARY_2X2 {
        length.div_ceil(Limb::SYMBOLS)
    } else if shape.block_bits() <= TABLED_BITS {
        length
    } else {
        length * shape.columns().pow(2) * if shape.q() == 2 { 1 } else { 4 }
    };
    steps.next_power_of_two().ilog2() as usize
}

/// The greatest dimension of a span that may be listed.
pub(crate) fn budget_bits(shape: Shape, length: usize) -> usize {
    BUDGET_BITS - word_cost_bits(shape, length)
}

/// A word falls in the *class* that is the sum, over its blocks, of a number for each rank.
pub(crate) struct Listing {
    shape: Shape,
    basis: Basis,
    /// That number for the ranks 0 to N. It is 0 for rank 0, and 1 for rank 1.
    class_of_rank: Vec<u64>,
    /// A job lists the span of so many words of the basis, added to one sum of the others.
    job_bits: usize,
    jobs: u64,
    greatest_class: u64,
}

/// The words of the basis, in the form whose ranks are found soonest.
enum Basis {
    /// 64 symbols of a1 beside those of a2.
    Planes(Vec<Vec<[Limb; 2]>>),
    /// Each block as an index into the table of ranks.
    Tabled(Vec<Vec<u16>>, Vec<u8>),
    Columns(Vec<Vec<Symbol>>),
}

/// What a listing has found.
pub(crate) struct Counts {
    /// The number of words in each of the first classes, and in any later ones.
    dense: Vec<u64>,
    sparse: BTreeMap<u64, u64>,
    /// The least class above 0, and the bits that choose one of its words from the basis.
    pub(crate) least: (u64, u64),
    /// False if the deadline has cut it short.
    pub(crate) is_complete: bool,
}

impl Counts {
    const DENSE_CLASSES: u64 = 1 << 17;

    #[inline(always)]
    fn record(&mut self, class: u64, choice: impl FnOnce() -> u64) {
        match usize::try_from(class).ok().and_then(|class| self.dense.get_mut(class)) {
            Some(count) => *count += 1,
            None => *self.sparse.entry(class).or_default() += 1,
        }
        if class < self.least.0 && class > 0 {
            self.least = (class, choice());
        }
    }

    fn merge(mut self, other: Self) -> Self {
        self.dense.resize(self.dense.len().max(other.dense.len()), 0);
        self.dense.iter_mut().zip(other.dense).for_each(|(total, count)| *total += count);
        for (class, count) in other.sparse {
            *self.sparse.entry(class).or_default() += count;
        }
        // The earlier jobs win a tie, so the word does not depend on the threads.
        let least = if other.least.0 < self.least.0 { other.least } else { self.least };
        Self { least, is_complete: self.is_complete && other.is_complete, ..self }
    }

    /// Each class that has words, in order, with their number.
    #[cfg(feature = "spectrum")]
    pub(crate) fn classes(self) -> impl Iterator<Item = (u64, u64)> {
        (0..).zip(self.dense).filter(|&(_, count)| count > 0).chain(self.sparse)
    }
}

impl Listing {
    /// The listing whose classes are the sum-rank weights.
    pub(crate) fn by_weight(shape: Shape, length: usize, basis: &[u8]) -> Self {
        Self::new(shape, length, basis, (0..=shape.columns() as u64).collect())
    }

    /// The basis is words end to end, and is within the budget.
    pub(crate) fn new(shape: Shape, length: usize, basis: &[u8], class_of_rank: Vec<u64>) -> Self {
        let words = basis.chunks(length * shape.block_bytes());
        let job_bits = words.len().min(JOB_BITS.saturating_sub(word_cost_bits(shape, length)));
        let jobs = 1 << (words.len() - job_bits);
        let width = shape.symbol_bytes();
        let basis = if shape == Shape::BINARY_2X2 {
            let planes =
                |word| Word::from_symbols(word).expect("it is a word").limb_pairs().collect();
            Basis::Planes(words.map(planes).collect())
        } else if shape.block_bits() <= TABLED_BITS {
            Basis::Tabled(
                words.map(|word| table_indices(shape, word)).collect(),
                table_of_ranks(shape),
            )
        } else {
            Basis::Columns(words.map(|word| Symbol::unpack(word, width).collect()).collect())
        };
        let greatest_class = class_of_rank[shape.columns()].saturating_mul(length as u64);
        Self { shape, basis, class_of_rank, job_bits, jobs, greatest_class }
    }

    /// With the feature `threads`, it runs on rayon's pool.
    pub(crate) fn count(&self, backend: Backend, deadline: &Deadline) -> Counts {
        let start = || Counts {
            dense: Vec::new(),
            sparse: BTreeMap::new(),
            least: (u64::MAX, 0),
            is_complete: true,
        };
        let add_job = |mut counts: Counts, job| {
            counts.is_complete = counts.is_complete && !deadline.has_passed();
            if counts.is_complete {
                counts.dense.resize(
                    self.greatest_class.saturating_add(1).min(Counts::DENSE_CLASSES) as usize,
                    0,
                );
                self.count_job(job, backend, &mut counts);
            }
            counts
        };
        cfg_select! {
            feature = "threads" => {
                use rayon::prelude::*;
                (0..self.jobs).into_par_iter().fold(start, add_job).reduce(start, Counts::merge)
            }
            _ => { start().merge((0..self.jobs).fold(start(), add_job)) }
        }
    }

    fn count_job(&self, job: u64, backend: Backend, counts: &mut Counts) {
        let class_of = |rank: usize| self.class_of_rank[rank];
        match &self.basis {
            // By Theorem 2.2 a block has rank 1 where both its coefficients are nonzero, and rank 2
            // where just one is.
            Basis::Planes(basis) => gf2m::dispatch!(backend, _ => {
                let of_rank_two = class_of(2);
                self.walk(basis, [Limb::ZERO; 2], job, counts, #[inline(always)] |word, term| {
                    let mut class = 0;
                    for ([a1, a2], &[b1, b2]) in word.iter_mut().zip(term) {
                        (*a1, *a2) = (*a1 ^ b1, *a2 ^ b2);
                        class += u64::from((a1.support() & a2.support()).count_ones());
                        class += u64::from((a1.support() ^ a2.support()).count_ones()) * of_rank_two;
                    }
                    class
                });
            }),
            Basis::Tabled(basis, ranks) => self.walk(basis, 0, job, counts, |word, term| {
                let add = |(block, term): (&mut u16, &u16)| {
                    *block ^= term;
                    class_of(ranks[usize::from(*block)].into())
                };
                word.iter_mut().zip(term).map(add).sum()
            }),
            Basis::Columns(basis) => {
                let mut ranks = Ranks::new(self.shape, self.shape.field());
                self.walk(basis, Symbol::ZERO, job, counts, |word, term| {
                    word.iter_mut().zip(term).for_each(|(column, &term)| *column += term);
                    word.chunks(self.shape.columns())
                        .map(|block| class_of(ranks.of(block.iter().copied())))
                        .sum()
                });
            }
        }
    }

    /// The bits of `job` choose among the later words of the basis, and a Gray code runs through the
    /// sums of the earlier ones. `add` adds a term to a word, and returns the class of the sum.
    #[inline(always)]
    fn walk<T: Copy>(
        &self,
        basis: &[Vec<T>],
        zero: T,
        job: u64,
        counts: &mut Counts,
        mut add: impl FnMut(&mut [T], &[T]) -> u64,
    ) {
        let (inner, outer) = basis.split_at(self.job_bits);
        let (mut word, mut class) = (vec![zero; basis.first().map_or(0, Vec::len)], 0);
        for (bit, term) in outer.iter().enumerate() {
            if job >> bit & 1 == 1 {
                class = add(&mut word, term);
            }
        }
        let first = job << self.job_bits;
        counts.record(class, || first);
        for step in 1..1_u64 << self.job_bits {
            let class = add(&mut word, &inner[step.trailing_zeros() as usize]);
            counts.record(class, || first | step ^ step >> 1);
        }
    }
}

fn table_indices(shape: Shape, word: &[u8]) -> Vec<u16> {
    let index = |block| {
        let columns = Symbol::unpack(block, shape.symbol_bytes());
        columns.fold(0, |index, column| index << shape.symbol_bits() | column.0) as u16
    };
    word.chunks(shape.block_bytes()).map(index).collect()
}

fn table_of_ranks(shape: Shape) -> Vec<u8> {
    let (field, bits) = (shape.field(), shape.symbol_bits());
    let mut ranks = Ranks::new(shape, field);
    let columns =
        |index: u64| (0..shape.columns()).map(move |c| Symbol(index >> (c * bits) & field.order()));
    (0..1 << shape.block_bits()).map(|index| ranks.of(columns(index)) as u8).collect()
}
