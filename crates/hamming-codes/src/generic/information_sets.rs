//! Brouwer and Zimmermann's search, with whole blocks.
//!
//! Take disjoint sets of blocks, each of which determines a codeword, or all but δ dimensions of it. *Level* w
//! of a set lists the codewords that weigh w on it. A codeword that none of the levels so far has listed
//! weighs at least their number on each set, and so at least their total.

use std::sync::OnceLock;

use gf2m::{Matrix, Span, Symbol};

use super::cells::Cells;
use super::code::{LinearCode, add_rows};
use super::elimination::Elimination;
use super::limit::{JOBS, Meter, Share, count_up};
use super::sampling::Dice;
use super::space::{BlockSize, Space, power, product_up_to};
use super::supports::Side;

/// The most cells that the terms of one set may take, at 8 bytes each.
const MAX_TERM_CELLS: f64 = (1 << 24) as f64;
/// The most codewords that may be 0 on a set.
const MAX_KERNEL: f64 = 4096.0;
/// The steps that may go to the choice of the sets, and to each further try at it.
const MAX_SETUP_STEPS: f64 = (1 << 29) as f64;
const MAX_RETRY_STEPS: f64 = (1 << 22) as f64;
const TRIES: u64 = 16;

#[derive(Debug)]
pub(super) struct InformationSets {
    pub(super) cells: Cells,
    pub(super) sets: Vec<InformationSet>,
}

#[derive(Debug)]
pub(super) struct InformationSet {
    blocks: Vec<usize>,
    /// The number of codewords that are 0 on the set.
    kernel_size: f64,
    /// The number of ways to have each weight on the set.
    patterns: Vec<f64>,
    /// The highest level whose terms fit the memory.
    last_level: usize,
    systematic: OnceLock<Systematic>,
}

#[derive(Debug)]
struct Systematic {
    /// A row for each position of the set: the codeword that is 1 there and 0 at the other pivots, or 0 if
    /// it is no pivot.
    rows: Matrix,
    /// The cells of each codeword that is 0 on the set.
    kernel: Vec<Symbol>,
    /// For each block and rank, the cells of the codeword of each such block.
    terms: Vec<Vec<OnceLock<Terms>>>,
}

#[derive(Debug)]
struct Terms {
    cells: Vec<Symbol>,
    /// Those of one codeword on each line come first, and take so many cells.
    normalised: usize,
}

impl InformationSets {
    /// The best of some choices, for ruling out the weights below `bound`. There are no sets if the code is
    /// too large.
    pub(super) fn new(code: &LinearCode, bound: usize) -> Self {
        let mut best = Self { cells: Cells::by_weight(code.space()), sets: Vec::new() };
        let steps =
            power(code.dimension() as f64, 2) * code.length() as f64 * code.steps_per_product();
        let tries = if steps > MAX_SETUP_STEPS {
            0
        } else if steps > MAX_RETRY_STEPS {
            1
        } else {
            TRIES
        };
        let (mut order, mut least) = (Vec::from_iter(0..code.space().sizes.len()), f64::INFINITY);
        for attempt in 0..tries {
            let sets = std::mem::replace(&mut best.sets, partition(code, &order, attempt % 2 == 0));
            let steps = best.steps_to_reach(code, &mut vec![0; best.sets.len()], bound);
            if steps < least || attempt == 0 {
                least = steps;
            } else {
                best.sets = sets;
            }
            let mut dice = Dice::new(attempt);
            order.sort_by_cached_key(|_| dice.bits());
        }
        best
    }

    /// The set whose next level is the cheapest, and its steps. Each set has done so many levels.
    pub(super) fn next_level(&self, code: &LinearCode, done: &[usize]) -> Option<(usize, f64)> {
        let steps = |(set, &level): (&InformationSet, &usize)| set.steps(code, level);
        self.sets.iter().zip(done).map(steps).enumerate().min_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// Adds the cheapest levels until they are `bound` in all, and returns their steps.
    pub(super) fn steps_to_reach(
        &self,
        code: &LinearCode,
        done: &mut [usize],
        bound: usize,
    ) -> f64 {
        let mut total = 0.0;
        for _ in done.iter().sum()..bound {
            let Some((set, steps)) = self.next_level(code, done) else { return f64::INFINITY };
            (total, done[set]) = (total + steps, done[set] + 1);
        }
        total
    }
}

/// Fills one set after another, first with blocks that are wholly independent of it. If sets are not to be
/// `completed`, one that has as many positions as the dimension takes no more.
fn partition(code: &LinearCode, order: &[usize], completed: bool) -> Vec<InformationSet> {
    let (columns, dimension) = (code.by_position(Side::Generator), code.dimension());
    let (mut left, mut sets, mut column) = (order.to_vec(), Vec::new(), Vec::new());
    while sets.len() < JOBS {
        let (mut span, mut blocks, mut positions) =
            (Elimination::new(code.scalars(), dimension, 0), Vec::new(), 0);
        for wholly in [true, false] {
            left.retain(|&block| {
                let (rank, size) = (span.rank(), code.positions(block).len());
                if rank == dimension || positions >= dimension && !completed {
                    return true;
                }
                for position in code.positions(block) {
                    columns.row(position).clone_into(&mut column);
                    span.insert(&mut column);
                }
                let is_taken = span.rank() >= rank + if wholly { size } else { 1 };
                if is_taken {
                    blocks.push(block);
                    positions += size;
                } else {
                    span.truncate(rank);
                }
                !is_taken
            });
        }
        let kernel_size = power(code.scalar_count(), dimension - span.rank());
        if kernel_size > MAX_KERNEL || blocks.is_empty() {
            break;
        }
        sets.push(InformationSet::new(code.space(), blocks, kernel_size));
    }
    sets
}

impl InformationSet {
    fn new(space: &Space, blocks: Vec<usize>, kernel_size: f64) -> Self {
        let counts =
            Vec::from_iter(blocks.iter().map(|&block| space.rank_counts(space.sizes[block])));
        let terms_up_to = |rank: usize| {
            counts.iter().flat_map(|counts| counts.iter().take(rank + 1).skip(1)).sum::<f64>()
        };
        let too_many = (1..=space.columns)
            .find(|&rank| terms_up_to(rank) * space.symbols() as f64 > MAX_TERM_CELLS);
        let greatest = counts.iter().map(|counts| counts.len() - 1).sum();
        Self {
            blocks,
            kernel_size,
            last_level: too_many.map_or(usize::MAX, |rank| rank - 1),
            patterns: product_up_to(greatest, counts.into_iter()),
            systematic: OnceLock::new(),
        }
    }

    /// The steps to list every codeword of a level. One of each line takes fewer, by the nonzero scalars.
    pub(super) fn steps(&self, code: &LinearCode, level: usize) -> f64 {
        if level > self.last_level {
            return f64::INFINITY;
        }
        self.patterns.get(level).unwrap_or(&0.0)
            * self.kernel_size
            * Cells::steps_per_word(code.space())
    }

    fn systematic(&self, code: &LinearCode, cells: &Cells) -> &Systematic {
        self.systematic.get_or_init(|| {
            let positions =
                Vec::from_iter(self.blocks.iter().flat_map(|&block| code.positions(block)));
            let all = Vec::from_iter(positions.iter().copied().chain(0..code.length()));
            let mut reduced = code.generator().select_columns(&all);
            let pivots = reduced.reduce();
            let vector = |row: usize| &reduced.row(row)[positions.len()..];
            let zeros = vec![Symbol::ZERO; code.length()];
            let rows =
                (0..positions.len()).map(|at| pivots.binary_search(&at).map_or(&zeros[..], vector));

            let first = pivots.partition_point(|&pivot| pivot < positions.len());
            let (mut kernel, mut factors) = (Vec::new(), vec![0; pivots.len() - first]);
            loop {
                let mut sum = zeros.clone();
                (first..).zip(&factors).for_each(|(row, &factor)| {
                    code.scalars().add_scaled(&mut sum, Symbol(factor), vector(row))
                });
                cells.pack(&code.word(&sum), &mut kernel);
                if !count_up(&mut factors, code.scalars().order()) {
                    break;
                }
            }
            let by_rank = |_| (0..code.space().columns).map(|_| OnceLock::new()).collect();
            let terms = self.blocks.iter().map(by_rank).collect();
            Systematic {
                rows: Matrix::from_rows(code.scalars(), code.length(), rows),
                kernel,
                terms,
            }
        })
    }

    /// The codewords of the blocks of one rank, at the set's block of this index.
    fn terms(&self, code: &LinearCode, cells: &Cells, index: usize, rank: usize) -> &Terms {
        let systematic = self.systematic(code, cells);
        systematic.terms[index][rank - 1].get_or_init(|| {
            let block = self.blocks[index];
            let first = self.blocks[..index].iter().map(|&other| code.positions(other).len()).sum();
            let (mut lists, mut scalars) =
                ([Vec::new(), Vec::new()], vec![Symbol::ZERO; code.positions(block).len()]);
            let mut span = Span::new(code.space().field);
            for_each_block(
                code.space(),
                code.space().sizes[block],
                rank,
                &mut Vec::new(),
                &mut span,
                &mut |columns| {
                    code.write_block(block, columns, &mut scalars);
                    let mut vector = vec![Symbol::ZERO; code.length()];
                    add_rows(&mut vector, &scalars, &systematic.rows, first);
                    let is_normalised =
                        scalars.iter().find(|&&x| x != Symbol::ZERO) == Some(&Symbol::ONE);
                    cells.pack(&code.word(&vector), &mut lists[usize::from(!is_normalised)]);
                },
            );
            Terms { normalised: lists[0].len(), cells: lists.concat() }
        })
    }

    /// Subtracts from a vector the codeword that agrees with it at the pivots.
    pub(super) fn clear_pivots(&self, code: &LinearCode, cells: &Cells, vector: &mut [Symbol]) {
        let rows = &self.systematic(code, cells).rows;
        // A row is 0 at the other pivots, so it changes no later factor that matters.
        for (row, position) in
            self.blocks.iter().flat_map(|&block| code.positions(block)).enumerate()
        {
            add_rows(vector, &[code.scalars().neg(vector[position])], rows, row);
        }
    }
}

/// Visits each block of a size and rank that starts with these columns.
fn for_each_block(
    space: &Space,
    size: BlockSize,
    rank: usize,
    columns: &mut Vec<Symbol>,
    span: &mut Span,
    visit: &mut dyn FnMut(&[Symbol]),
) {
    let (field, so_far) = (&space.field, span.rank_of(columns.iter().copied()));
    if so_far + size.columns - columns.len() < rank {
        return;
    }
    if columns.len() == size.columns {
        return visit(columns);
    }
    // Once the rank is reached, only the span is left to choose from.
    let basis = match so_far == rank {
        true => Vec::from_iter(span.basis().map(|(_, symbol)| symbol)),
        false => Vec::from_iter(field.powers(field.generator()).take(size.rows)),
    };
    let mut factors = vec![0; basis.len()];
    loop {
        columns.push(field.sum(
            basis.iter().zip(&factors).map(|(&x, &factor)| field.mul(x, field.embed(factor))),
        ));
        for_each_block(space, size, rank, columns, span, visit);
        columns.pop();
        if !count_up(&mut factors, field.q() - 1) {
            return;
        }
    }
}

/// Lists one level of one set. It allocates only to grow.
#[derive(Clone, Debug)]
pub(super) struct LevelWalk {
    /// The cells of the partial sums, one after another.
    sums: Vec<Symbol>,
    word: Vec<Symbol>,
    span: Span,
}

/// What a [`LevelWalk`] lists.
pub(super) struct Level<'a, 'b> {
    pub(super) code: &'a LinearCode,
    pub(super) cells: &'a Cells,
    pub(super) set: &'a InformationSet,
    pub(super) share: Share,
    pub(super) meter: &'a mut Meter<'b>,
    /// Only words that weigh less are shown to `visit`, which returns the new bound. At 0 the walk stops.
    pub(super) bound: usize,
    pub(super) visit: &'a mut dyn FnMut(&[Symbol], usize) -> usize,
}

impl LevelWalk {
    pub(super) fn new(space: &Space) -> Self {
        Self {
            sums: Vec::new(),
            word: vec![Symbol::ZERO; space.symbols()],
            span: Span::new(space.field),
        }
    }

    /// Lists `offset` plus each codeword of this weight on the set; or without an offset, one on each line.
    pub(super) fn run(&mut self, level: &mut Level, weight: usize, offset: Option<&[Symbol]>) {
        let (kernel, count) =
            (&level.set.systematic(level.code, level.cells).kernel, level.cells.count());
        self.sums.clear();
        self.word.fill(Symbol::ZERO);
        level.cells.pack(offset.unwrap_or(&self.word), &mut self.sums);
        if weight == 0 {
            return self.weigh_each(level, kernel);
        }
        for term in kernel.chunks(count) {
            self.push(level.cells, term);
            self.descend(level, 0, weight, (1, offset.is_none()));
            self.sums.truncate(count);
        }
    }

    fn push(&mut self, cells: &Cells, term: &[Symbol]) {
        let end = self.sums.len();
        self.sums.extend_from_within(end - term.len()..);
        cells.add(&mut self.sums[end..], term);
    }

    /// Adds terms of so much weight, from the set's block `first` on.
    fn descend(
        &mut self,
        level: &mut Level,
        first: usize,
        weight: usize,
        (depth, normalised): (usize, bool),
    ) {
        let (set, count, columns) = (level.set, level.cells.count(), level.code.space().columns);
        for index in first..set.blocks.len() {
            let room_after = (set.blocks.len() - 1 - index) * columns;
            for rank in weight.saturating_sub(room_after).max(1)..=weight.min(columns) {
                let terms = set.terms(level.code, level.cells, index, rank);
                let terms =
                    if normalised { &terms.cells[..terms.normalised] } else { &terms.cells };
                if rank == weight {
                    // A run of last terms is shared out whole.
                    if level.share.enters(depth) && level.share.owns(depth) {
                        self.weigh_each(level, terms);
                    }
                    continue;
                }
                for term in terms.chunks(count) {
                    if level.bound == 0 {
                        return;
                    }
                    if level.share.enters(depth) {
                        self.push(level.cells, term);
                        self.descend(level, index + 1, weight - rank, (depth + 1, false));
                        self.sums.truncate(self.sums.len() - count);
                    }
                }
            }
        }
    }

    fn weigh_each(&mut self, level: &mut Level, terms: &[Symbol]) {
        let (cells, count) = (level.cells, level.cells.count());
        if !level.meter.spend(terms.len() as f64) {
            level.bound = 0;
        }
        let top = self.sums.len() - count;
        for term in terms.chunks_exact(count) {
            let weight = cells.class_of_sum(&self.sums[top..], term, &mut self.span) as usize;
            if weight < level.bound {
                self.push(cells, term);
                cells.unpack(&self.sums[top + count..], &mut self.word);
                self.sums.truncate(top + count);
                level.bound = (level.visit)(&self.word, weight);
            }
        }
    }
}
