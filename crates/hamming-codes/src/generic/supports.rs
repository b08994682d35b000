//! A walk over supports, which keeps one elimination on a stack.
//!
//! A *support* is a subspace of GF(q)^(N_b) for each block b. A word lies in it if the rows of each block do,
//! and then weighs at most its dimension. Each vector v of its basis has *images* under a matrix: A_b·v for
//! each row of scalars in the block.
//!
//! - Under the checks H, a dependence among the images is a codeword in the support.
//! - Under the generator G, each image is a *condition* on a message: that its codeword takes v to 0. The
//!   codewords that meet them all lie in the orthogonal support.
//!
//! A subspace is reached once, by its reduced basis with the last pivot first, since each start of that
//! is a reduced basis too.

use std::collections::BTreeMap;

use gf2m::{Matrix, Symbol};

use super::code::{LinearCode, add_rows};
use super::elimination::Elimination;
use super::limit::{JOBS, Limit, Meter, Share, in_jobs};
use super::space::product_up_to;

/// The matrix that a walk takes its images under.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// G.
    Generator,
    /// H.
    Checks,
}

/// One vector of a support's basis, as the integer Σ v_c·q^c.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slot {
    pub(super) block: usize,
    pub(super) v: u64,
}

/// What to do after a support.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Next {
    Enlarge,
    Skip,
    Stop,
}

/// It allocates only to grow.
#[derive(Clone, Debug)]
pub(super) struct Walk {
    side: Side,
    /// The basis of the support at hand.
    pub(super) path: Vec<Slot>,
    pub(super) images: Elimination,
    /// The rank before the last vector, and whether one of its images was dependent.
    pub(super) rank_before: usize,
    pub(super) is_dependent: bool,
    pub(super) share: Share,
    entries: Vec<Symbol>,
    image: Vec<Symbol>,
}

impl LinearCode {
    /// The matrix of a side, with a row for each position.
    pub(super) fn by_position(&self, side: Side) -> &Matrix {
        match side {
            Side::Generator => self.generator_columns.get_or_init(|| self.generator().transposed()),
            Side::Checks => self.check_columns.get_or_init(|| self.checks().transposed()),
        }
    }

    /// The number of rows in the matrix of a side.
    pub fn rank_of(&self, side: Side) -> usize {
        if side == Side::Generator { self.dimension() } else { self.redundancy() }
    }

    /// The entries of v, as scalars.
    #[inline]
    pub(super) fn entries(&self, Slot { block, mut v }: Slot) -> impl Iterator<Item = Symbol> {
        let (scalars, q) = (self.scalars(), self.scalars().q());
        (0..self.width(block)).map(move |_| {
            let entry = v % q;
            v /= q;
            scalars.embed(entry)
        })
    }

    /// The number of supports of each dimension up to this one.
    pub(super) fn support_counts(&self, depth: usize) -> Vec<f64> {
        let space = self.space();
        product_up_to(depth, space.sizes.iter().map(|size| space.subspace_counts(size.columns)))
    }

    /// The steps for one support of this dimension.
    pub(super) fn steps_per_support(&self, side: Side, depth: usize) -> f64 {
        const OVERHEAD: f64 = 40.0;
        let (height, rank) = (self.greatest_height() as f64, self.rank_of(side) as f64);
        let reductions = (depth as f64 * height).min(rank) + self.space().columns as f64;
        height * (OVERHEAD + rank * reductions) * self.steps_per_product()
    }

    /// A field without tables is slower.
    pub(super) fn steps_per_product(&self) -> f64 {
        match (self.scalars().characteristic(), self.scalars().bits()) {
            (2, ..=16) | (_, ..=8) => 1.0,
            (2, _) | (_, ..=20) => 3.0,
            _ => 30.0,
        }
    }

    pub(super) fn greatest_height(&self) -> usize {
        if self.scalars().degree() == self.space().field.degree() {
            1
        } else {
            self.space().field.degree()
        }
    }

    /// The steps of a walk over all the supports up to this dimension.
    pub fn walk_steps(&self, side: Side, depth: usize) -> f64 {
        self.support_counts(depth).iter().sum::<f64>() * self.steps_per_support(side, depth)
    }

    /// The dimension at which a support's images reach a rank, unless some are dependent.
    pub fn depth_of_rank(&self, rank: usize) -> usize {
        let mut heights =
            Vec::from_iter((0..self.space().sizes.len()).map(|b| (self.height(b), self.width(b))));
        heights.sort_unstable();
        let slots =
            heights.into_iter().flat_map(|(height, width)| std::iter::repeat_n(height, width));
        let ranks_before =
            slots.scan(0, |reached, height| Some(std::mem::replace(reached, *reached + height)));
        ranks_before.take_while(|&reached| reached < rank).count()
    }

    /// Walks the supports in jobs, each with a state of its own. `depth` is about the greatest dimension.
    /// Returns the states, and whether the walk has ended within the limit.
    pub(super) fn walk_in_jobs<T: Send>(
        &self,
        (side, depth): (Side, usize),
        limit: &Limit,
        start: impl Fn() -> T + Sync,
        visit: impl Fn(&mut T, &Walk) -> Next + Sync,
    ) -> (Vec<T>, bool) {
        let cut = if depth > 2 && self.support_counts(1)[1] < (4 * JOBS) as f64 { 2 } else { 1 };
        let steps = self.steps_per_support(side, depth);
        self.by_position(side);
        let results = in_jobs(self.walk_steps(side, depth), cut, |share| {
            let (mut walk, mut meter, mut state) =
                (Walk { share, ..Walk::new(self, side) }, Meter::new(limit), start());
            walk.run(self, &mut |walk| {
                if meter.spend(steps) { visit(&mut state, walk) } else { Next::Stop }
            });
            (state, !meter.has_run_out)
        });
        let is_complete = results.iter().all(|&(_, is_complete)| is_complete);
        (results.into_iter().map(|(state, _)| state).collect(), is_complete)
    }

    /// Counts the supports whose images fall short of the matrix's rank, by their class and by how far
    /// they fall short. `class_of_dimension[b][j]` is what j dimensions in block b add to the class.
    pub fn count_short_supports(
        &self,
        side: Side,
        class_of_dimension: &[Vec<u64>],
        limit: &Limit,
    ) -> Option<BTreeMap<(u64, usize), u64>> {
        let rank = self.rank_of(side);
        let visit = |counts: &mut BTreeMap<_, u64>, walk: &Walk| {
            if walk.images.rank() == rank {
                return Next::Skip;
            }
            if walk.share.owns(walk.path.len()) {
                let blocks = walk.path.chunk_by(|a, b| a.block == b.block);
                let class =
                    blocks.map(|slots| class_of_dimension[slots[0].block][slots.len()]).sum();
                *counts.entry((class, rank - walk.images.rank())).or_default() += 1;
            }
            Next::Enlarge
        };
        let (parts, is_complete) =
            self.walk_in_jobs((side, self.depth_of_rank(rank)), limit, BTreeMap::new, visit);
        let mut counts = BTreeMap::new();
        parts
            .into_iter()
            .flatten()
            .for_each(|(key, count)| *counts.entry(key).or_default() += count);
        is_complete.then_some(counts)
    }
}

impl Walk {
    pub(super) fn new(code: &LinearCode, side: Side) -> Self {
        Self {
            side,
            path: Vec::new(),
            images: Elimination::new(code.scalars(), code.rank_of(side), 0),
            rank_before: 0,
            is_dependent: false,
            share: Share::WHOLE,
            entries: Vec::new(),
            image: vec![Symbol::ZERO; code.rank_of(side)],
        }
    }

    /// Visits the zero support, and those that `visit` asks for. Images that are there already stay.
    pub(super) fn run(&mut self, code: &LinearCode, visit: &mut dyn FnMut(&Self) -> Next) {
        (self.rank_before, self.is_dependent) = (0, false);
        self.path.clear();
        if visit(self) == Next::Enlarge {
            self.enlarge(code, 0, 0, visit);
        }
    }

    /// Adds each next vector: in the block `first`, which has a bit in `pivots` for each of its pivots, or in
    /// a later one. Returns false if the walk is stopped.
    fn enlarge(
        &mut self,
        code: &LinearCode,
        first: usize,
        mut pivots: u64,
        visit: &mut dyn FnMut(&Self) -> Next,
    ) -> bool {
        let q = code.scalars().q();
        for block in first..code.space().sizes.len() {
            let width = code.width(block) as u32;
            for pivot in 0..pivots.trailing_zeros().min(width) {
                let free = (pivot + 1..width).filter(|column| pivots >> column & 1 == 0);
                for mut digits in 0..q.pow(free.clone().count() as u32) {
                    if !self.share.enters(self.path.len() + 1) {
                        continue;
                    }
                    let mut v = q.pow(pivot);
                    free.clone().for_each(|column| {
                        (v, digits) = (v + digits % q * q.pow(column), digits / q)
                    });

                    let rank = self.images.rank();
                    self.push(code, Slot { block, v });
                    let goes_on = match visit(self) {
                        Next::Enlarge => self.enlarge(code, block, pivots | 1 << pivot, visit),
                        next => next == Next::Skip,
                    };
                    if !goes_on {
                        return false;
                    }
                    self.path.pop();
                    self.images.truncate(rank);
                }
            }
            pivots = 0;
        }
        true
    }

    fn push(&mut self, code: &LinearCode, slot: Slot) {
        self.path.push(slot);
        self.entries.clear();
        self.entries.extend(code.entries(slot));
        (self.rank_before, self.is_dependent) = (self.images.rank(), false);
        for first in code.positions(slot.block).step_by(self.entries.len()) {
            self.image.fill(Symbol::ZERO);
            add_rows(&mut self.image, &self.entries, code.by_position(self.side), first);
            self.is_dependent |= !self.images.insert(&mut self.image);
        }
    }
}

/// Finds the vectors that lie in a span and have a given syndrome. Each row is a syndrome beside its vector.
#[derive(Clone, Debug)]
pub(super) struct SpanSolver {
    pub(super) rows: Elimination,
    row: Vec<Symbol>,
    scalars: Vec<Symbol>,
}

impl SpanSolver {
    pub(super) fn new(code: &LinearCode) -> Self {
        let rows = Elimination::new(code.scalars(), code.redundancy(), code.length());
        Self {
            rows,
            row: vec![Symbol::ZERO; code.redundancy() + code.length()],
            scalars: Vec::new(),
        }
    }

    /// Adds the vector that has these scalars from a position on. If that gives a dependence, it returns
    /// the codeword, which may be 0.
    pub(super) fn insert(
        &mut self,
        code: &LinearCode,
        first: usize,
        scalars: impl Iterator<Item = Symbol>,
    ) -> Option<&mut [Symbol]> {
        self.scalars.clear();
        self.scalars.extend(scalars);
        self.row.fill(Symbol::ZERO);
        let (syndrome, vector) = self.row.split_at_mut(code.redundancy());
        add_rows(syndrome, &self.scalars, code.by_position(Side::Checks), first);
        vector[first..][..self.scalars.len()].copy_from_slice(&self.scalars);
        (!self.rows.insert(&mut self.row)).then(|| &mut self.row[code.redundancy()..])
    }

    /// Adds v in each row of its block, and shows `dependence` the codewords that this gives.
    pub(super) fn insert_slot(
        &mut self,
        code: &LinearCode,
        slot: Slot,
        mut dependence: impl FnMut(&mut [Symbol]),
    ) {
        for first in code.positions(slot.block).step_by(code.width(slot.block)) {
            self.insert(code, first, code.entries(slot)).map(&mut dependence);
        }
    }

    /// A vector of the span that has this syndrome, which must be that of some.
    pub(super) fn solve(&mut self, code: &LinearCode, syndrome: &[Symbol]) -> &[Symbol] {
        self.row.fill(Symbol::ZERO);
        self.row.iter_mut().zip(syndrome).for_each(|(place, &x)| *place = code.scalars().neg(x));
        self.rows.reduce(0, &mut self.row);
        &self.row[syndrome.len()..]
    }
}
