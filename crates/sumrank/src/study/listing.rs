//! Lists one word on each line of a span, and counts them by the ranks of their blocks.
//!
//! A word falls in the *class* that is the sum, over its blocks, of a number for each rank.

use std::collections::BTreeMap;

use f4::limbs::Limb;
use gf2m::{Backend, Matrix, Span, Symbol};
use hamming_codes::Deadline;
use hamming_codes::internal::{Cells, LinearCode, Space};

use crate::binary::Word;
use crate::code::Code;
use crate::metric::Blocks;

/// The most steps of a listing that has no rival. A step takes about a nanosecond.
pub(super) const BUDGET: f64 = (1_u64 << 36) as f64;
/// About so many steps make one thread's job.
const JOB_STEPS: f64 = (1 << 22) as f64;
/// The most bits of a span whose lines are ever counted, since their number must fit 64 bits.
const MAX_BITS: usize = 128;

fn steps_per_word(blocks: &Blocks) -> f64 {
    if blocks.are_binary_2x2() {
        return blocks.length().div_ceil(Limb::SYMBOLS) as f64;
    }
    Cells::steps_per_word(&blocks.space(blocks.shape().field()))
}

/// The greatest dimension in bits of any span that is within the budget.
#[cfg(feature = "spectrum")]
pub(super) fn budget_bits(blocks: &Blocks) -> usize {
    ((BUDGET / steps_per_word(blocks)) as u64).ilog2() as usize
}

/// The steps to list the code, or its dual, which has so many digits.
pub(super) fn steps(code: &Code, digits: usize) -> f64 {
    let (shape, p) = (code.shape(), code.shape().characteristic() as f64);
    let words = |digits: usize| (0..digits).fold(1.0, |count, _| count * p);
    let symbol_digits = shape.rows() * shape.entry_digits();
    if shape.bits_of(digits) > MAX_BITS || shape.bits_of(digits.saturating_sub(symbol_digits)) > 56
    {
        return f64::INFINITY;
    }
    let scalar_digits = code.linear_code().map_or(1, |linear| linear.scalars().prime_degree());
    steps_per_word(code.blocks()) * words(digits) / (words(scalar_digits) - 1.0)
}

/// A span over some field, with p^e scalars.
pub(super) struct Lines {
    blocks: Blocks,
    space: Space,
    backend: Backend,
    /// Each word of a basis over the scalars, followed by its e − 1 multiples that span its line over GF(p).
    basis: Vec<Vec<Symbol>>,
    scalar_digits: usize,
}

/// What a listing has found.
pub(super) struct Counts {
    /// The number of lines in each of the first classes, and in any later ones.
    dense: Vec<u64>,
    sparse: BTreeMap<u64, u64>,
    /// The least class, and the leader and the number of one of its words.
    least: (u64, (usize, u64)),
    #[cfg(feature = "spectrum")]
    words_per_line: u64,
    /// False if the deadline has cut it short.
    pub(super) is_complete: bool,
}

/// A form of words that is quick to add and to weigh.
trait Form: Sync {
    type Cell: Copy + Send + Sync;

    fn pack(&self, word: &[Symbol]) -> Vec<Self::Cell>;

    fn add(&self, sum: &mut [Self::Cell], term: &[Self::Cell]);

    /// Counts the word plus each of the terms. `first` is the leader and the number of the first sum.
    fn count_sums(
        &self,
        word: &[Self::Cell],
        terms: &[Self::Cell],
        first: (usize, u64),
        room: &mut Span,
        counts: &mut Counts,
    );
}

impl Lines {
    pub(super) fn of_code(code: &Code) -> Self {
        match code.linear_code() {
            Ok(linear) => Self::of_rows(code, &linear, linear.generator()),
            Err(_) => {
                let (words, width) =
                    (code.basis_words(0..code.digits()), code.shape().symbol_bytes());
                Self::over_prime_field(
                    code,
                    words
                        .chunks(code.word_bytes())
                        .map(|word| Symbol::unpack(word, width).collect())
                        .collect(),
                )
            }
        }
    }

    /// The span of independent vectors of the code's space.
    pub(super) fn of_rows(code: &Code, linear: &LinearCode, rows: &Matrix) -> Self {
        let (scalars, scalar_digits) = (linear.scalars(), linear.scalars().prime_degree());
        let multiples = (0..rows.rows()).flat_map(|row| {
            let multiple = move |unit: Symbol| {
                Vec::from_iter(rows.row(row).iter().map(|&x| scalars.mul(unit, x)))
            };
            scalars.powers(scalars.generator()).take(scalar_digits).map(multiple)
        });
        Self {
            scalar_digits,
            ..Self::over_prime_field(code, multiples.map(|vector| linear.word(&vector)).collect())
        }
    }

    /// The span over GF(p) of independent words.
    pub(super) fn over_prime_field(code: &Code, basis: Vec<Vec<Symbol>>) -> Self {
        let (blocks, backend) = (code.blocks().clone(), code.backend());
        Self { space: blocks.space(code.shape().field()), blocks, backend, basis, scalar_digits: 1 }
    }

    /// The count whose classes are the sum-rank weights.
    pub(super) fn count_weights(&self, deadline: &Deadline) -> Counts {
        self.count(|_| (0..=self.space.columns as u64).collect(), deadline)
    }

    /// `class_of_rank` gives a block's numbers. With the feature `threads`, it runs on rayon's pool.
    pub(super) fn count(
        &self,
        class_of_rank: impl Fn(usize) -> Vec<u64>,
        deadline: &Deadline,
    ) -> Counts {
        let greatest = |block: usize| class_of_rank(block).into_iter().fold(0, u64::max);
        let classes =
            (0..self.blocks.length()).map(greatest).fold(1, u64::saturating_add).min(1 << 17)
                as usize;
        if self.blocks.are_binary_2x2() {
            self.count_in(
                &Planes { of_rank_two: class_of_rank(0)[2], backend: self.backend },
                classes,
                deadline,
            )
        } else {
            self.count_in(&Cells::new(&self.space, class_of_rank), classes, deadline)
        }
    }

    /// Each line has one word that is a *leader*, a word of the basis over the scalars, plus a sum of later ones.
    /// The digits of that word's *number* are its factors, from the last of the basis backwards.
    fn count_in<F: Form>(&self, form: &F, classes: usize, deadline: &Deadline) -> Counts {
        let p = self.space.field.characteristic();
        let backwards = Vec::from_iter(self.basis.iter().rev().map(|word| form.pack(word)));
        let (cells, steps) = (backwards.first().map_or(1, Vec::len), steps_per_word(&self.blocks));

        // The sums of the last few words are in a table, so that most words cost no addition.
        let table_digits = (((1 << 12) / cells).clamp(1, 256) as u64).ilog(p) as usize;
        let mut table = form.pack(&vec![Symbol::ZERO; self.space.symbols()]);
        for term in backwards.iter().take(table_digits) {
            let size = table.len();
            for _ in 1..p {
                table.extend_from_within(table.len() - size..);
                let start = table.len() - size;
                table[start..].chunks_mut(cells).for_each(|word| form.add(word, term));
            }
        }

        let job_digits = (((JOB_STEPS / steps) as u64).max(1).ilog(p) as usize).max(table_digits);
        let count_job = |counts: &mut Counts, leader: usize, job: u64| {
            let free = self.basis.len() - leader - self.scalar_digits;
            let (in_table, in_job) = (free.min(table_digits), free.min(job_digits));
            let (first, run) = (job * p.pow(in_job as u32), p.pow(in_table as u32));
            let (mut word, mut room) =
                (form.pack(&self.word(leader, first)), Span::new(self.space.field));
            for step in 0..p.pow((in_job - in_table) as u32) {
                // A digit that wraps round has added its word p times, which is 0.
                let changed = if step == 0 {
                    0
                } else {
                    (1..).take_while(|&place| step.is_multiple_of(p.pow(place))).count() + 1
                };
                backwards[in_table..][..changed].iter().for_each(|term| form.add(&mut word, term));
                form.count_sums(
                    &word,
                    &table[..run as usize * cells],
                    (leader, first + step * run),
                    &mut room,
                    counts,
                );
            }
        };

        let start = || Counts {
            dense: Vec::new(),
            sparse: BTreeMap::new(),
            least: (u64::MAX, (0, 0)),
            #[cfg(feature = "spectrum")]
            words_per_line: gf2m::Extension::new(p, self.scalar_digits)
                .map_or(1, |scalars| scalars.order()),
            is_complete: true,
        };
        let of_leader = |leader: usize| {
            let jobs = p
                .pow((self.basis.len() - leader - self.scalar_digits).saturating_sub(job_digits)
                    as u32);
            // A job that has run out of time is an error, which ends the others.
            let add_job = |mut counts: Counts, job: u64| {
                counts.is_complete = !deadline.has_passed();
                if counts.is_complete {
                    counts.dense.resize(classes, 0);
                    count_job(&mut counts, leader, job);
                }
                if counts.is_complete { Ok(counts) } else { Err(counts) }
            };
            let counts = cfg_select! {
                feature = "threads" => {{
                    use rayon::prelude::*;
                    (0..jobs).into_par_iter().try_fold(start, add_job).try_reduce(start, |a, b| Ok(a.merge(b)))
                }}
                _ => { (0..jobs).try_fold(start(), add_job) }
            };
            counts.unwrap_or_else(|partial| partial)
        };
        (0..self.basis.len())
            .step_by(self.scalar_digits)
            .map(of_leader)
            .fold(start(), Counts::merge)
    }

    /// The word that has this leader and number.
    fn word(&self, leader: usize, mut number: u64) -> Vec<Symbol> {
        let (field, mut word) = (self.space.field, self.basis[leader].clone());
        for term in self.basis[leader + self.scalar_digits..].iter().rev() {
            field.add_scaled(&mut word, Symbol(number % field.characteristic()), term);
            number /= field.characteristic();
        }
        word
    }

    /// A word of the least class that a count has found.
    #[cfg(feature = "random")]
    pub(super) fn least_word(&self, counts: &Counts) -> Vec<Symbol> {
        let (_, (leader, number)) = counts.least;
        self.word(leader, number)
    }
}

impl Counts {
    #[inline(always)]
    fn record(&mut self, class: u64, word: (usize, u64)) {
        match usize::try_from(class).ok().and_then(|class| self.dense.get_mut(class)) {
            Some(count) => *count += 1,
            None => *self.sparse.entry(class).or_default() += 1,
        }
        if class < self.least.0 {
            self.least = (class, word);
        }
    }

    fn merge(mut self, other: Self) -> Self {
        self.dense.resize(self.dense.len().max(other.dense.len()), 0);
        self.dense.iter_mut().zip(other.dense).for_each(|(total, count)| *total += count);
        for (class, count) in other.sparse {
            *self.sparse.entry(class).or_default() += count;
        }
        // The first word wins a tie, so it does not depend on the threads.
        Self {
            least: self.least.min(other.least),
            is_complete: self.is_complete && other.is_complete,
            ..self
        }
    }

    /// Each class that has words, in order, with their number, unless the count was cut short.
    #[cfg(feature = "spectrum")]
    pub(super) fn classes(self) -> Option<Vec<(u64, num_bigint::BigInt)>> {
        let lines = (0..).zip(self.dense).filter(|&(_, count)| count > 0).chain(self.sparse);
        let words = lines.map(|(class, count)| {
            (class, (u128::from(count) * u128::from(self.words_per_line)).into())
        });
        self.is_complete.then(|| [(0, 1.into())].into_iter().chain(words).collect())
    }
}

impl Form for Cells {
    type Cell = Symbol;

    fn pack(&self, word: &[Symbol]) -> Vec<Symbol> {
        let mut cells = Vec::with_capacity(self.count());
        self.pack(word, &mut cells);
        cells
    }

    fn add(&self, sum: &mut [Symbol], term: &[Symbol]) {
        self.add(sum, term);
    }

    fn count_sums(
        &self,
        word: &[Symbol],
        terms: &[Symbol],
        (leader, first): (usize, u64),
        room: &mut Span,
        counts: &mut Counts,
    ) {
        for (number, term) in (first..).zip(terms.chunks_exact(word.len())) {
            counts.record(self.class_of_sum(word, term, room), (leader, number));
        }
    }
}

/// Binary 2×2 blocks, with 64 symbols of a1 beside those of a2.
struct Planes {
    /// Rank 1 has the number 1.
    of_rank_two: u64,
    backend: Backend,
}

impl Form for Planes {
    type Cell = [Limb; 2];

    fn pack(&self, word: &[Symbol]) -> Vec<[Limb; 2]> {
        Word::from_symbols(&Symbol::pack(word, 1)).expect("it is a word").limb_pairs().collect()
    }

    fn add(&self, sum: &mut [[Limb; 2]], term: &[[Limb; 2]]) {
        sum.as_flattened_mut()
            .iter_mut()
            .zip(term.as_flattened())
            .for_each(|(sum, &term)| *sum ^= term);
    }

    /// By Theorem 2.2 a block has rank 1 where both its coefficients are nonzero, and rank 2 where just one is.
    fn count_sums(
        &self,
        word: &[[Limb; 2]],
        terms: &[[Limb; 2]],
        (leader, first): (usize, u64),
        _: &mut Span,
        counts: &mut Counts,
    ) {
        gf2m::dispatch!(self.backend, _ => for (number, term) in (first..).zip(terms.chunks_exact(word.len())) {
            let mut class = 0;
            for (&[a1, a2], &[b1, b2]) in word.iter().zip(term) {
                let (s1, s2) = ((a1 ^ b1).support(), (a2 ^ b2).support());
                class += u64::from((s1 & s2).count_ones()) + u64::from((s1 ^ s2).count_ones()) * self.of_rank_two;
            }
            counts.record(class, (leader, number));
        });
    }
}
