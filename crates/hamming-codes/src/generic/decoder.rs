//! The generic decoder: the searches for light words, in the coset of a received one.
//!
//! An erasure is a term u·vᵀ of which one factor is known. Among supports, it adds its images before the walk
//! starts. On information sets, it counts as one more error.

use std::collections::HashMap;
use std::sync::Arc;

use gf2m::Symbol;

use super::code::{LinearCode, add_rows};
use super::elimination::Elimination;
use super::information_sets::{InformationSets, Level, LevelWalk};
use super::limit::{Limit, Meter, Share, count_up};
use super::space::power;
use super::supports::{Next, Side, Slot, SpanSolver, Walk};
use crate::CodeError;

/// A term u·vᵀ in a block, of which one factor is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Erasure {
    /// The block, and the row v as the integer Σ v_c·q^c. In the Hamming metric v is 1.
    Row(usize, u64),
    /// The block, and the column u. It needs a code whose scalars are GF(q).
    Column(usize, Symbol),
}

/// A clone shares the tables, and has its own scratch space. It allocates only to grow.
#[derive(Clone, Debug)]
pub struct CosetSearch {
    code: Arc<LinearCode>,
    sets: Arc<InformationSets>,
    /// By the weight and the number of erasures.
    plans: HashMap<(usize, usize), Plan>,
    limit: Limit,
    walk: Walk,
    level_walk: LevelWalk,
    solver: SpanSolver,
    /// The codewords in the support at hand, and a sum of them.
    codewords: Elimination,
    factors: Vec<u64>,
    /// The syndrome, and what the images leave of it at each depth.
    remainders: Vec<Symbol>,
    vector: Vec<Symbol>,
    error: Vec<Symbol>,
}

/// How to search for errors of one weight, beside so many erasures.
#[derive(Clone, Debug)]
struct Plan {
    method: Method,
    steps: f64,
}

#[derive(Clone, Debug)]
enum Method {
    Supports,
    /// The levels to list of each information set.
    Sets(Arc<[usize]>),
    /// A code over a large field can have far fewer words than it has supports, or blocks of one rank.
    EveryCodeword,
}

impl CosetSearch {
    /// The most steps for one word, which take a second or so.
    pub const BUDGET: u64 = 1 << 30;

    /// The search for errors of about this weight.
    pub fn new(code: Arc<LinearCode>, weight: usize) -> Self {
        Self {
            sets: Arc::new(InformationSets::new(&code, weight + 1)),
            plans: HashMap::new(),
            limit: Limit::of_steps(4.0 * Self::BUDGET as f64),
            walk: Walk::new(&code, Side::Checks),
            level_walk: LevelWalk::new(code.space()),
            solver: SpanSolver::new(&code),
            codewords: Elimination::new(code.scalars(), code.length(), 0),
            factors: Vec::new(),
            remainders: Vec::new(),
            vector: vec![Symbol::ZERO; code.length()],
            error: vec![Symbol::ZERO; code.space().symbols()],
            code,
        }
    }

    /// The search for every error of weight w beside ρ erasures that has 2w + ρ below the distance.
    ///
    /// # Errors
    /// If some such word would take more than the budget.
    pub fn up_to_distance(code: Arc<LinearCode>, distance: usize) -> Result<Self, CodeError> {
        let mut search = Self::new(code, (distance - 1) / 2);
        (0..distance).try_for_each(|erasures| {
            search.check_budget((distance - 1 - erasures) / 2, erasures)
        })?;
        Ok(search)
    }

    /// Whether errors of this weight, beside so many erasures, are found within the budget.
    ///
    /// # Errors
    /// If not.
    pub fn check_budget(&mut self, weight: usize, erasures: usize) -> Result<(), CodeError> {
        match self.plan(weight, erasures).steps {
            steps if steps <= Self::BUDGET as f64 => Ok(()),
            steps => Err(CodeError::NoDecoder {
                radius: weight,
                steps: steps as u64,
                budget: Self::BUDGET,
            }),
        }
    }

    fn plan(&mut self, weight: usize, erasures: usize) -> &Plan {
        self.plans
            .entry((weight, erasures))
            .or_insert_with(|| Self::cheaper_plan(&self.code, &self.sets, weight, erasures))
    }

    fn cheaper_plan(
        code: &LinearCode,
        sets: &InformationSets,
        weight: usize,
        erasures: usize,
    ) -> Plan {
        // A support of more dimensions than there are checks holds many codewords.
        let surplus =
            ((weight + erasures) * code.greatest_height()).saturating_sub(code.redundancy());
        let solutions = code.support_counts(weight)[weight]
            * power(code.scalar_count(), surplus.min(code.dimension()));
        let listing = if surplus > 0 { solutions * code.length() as f64 * 8.0 } else { 0.0 };
        let by_supports = code.support_counts(weight).iter().sum::<f64>()
            * code.steps_per_support(Side::Checks, weight + erasures)
            + listing;

        let mut levels = vec![0; sets.sets.len()];
        let setup = (levels.len() * code.dimension()) as f64 * code.length() as f64;
        let by_sets = setup + sets.steps_to_reach(code, &mut levels, weight + erasures + 1);
        let by_codewords = power(code.scalar_count(), code.dimension())
            * code.length() as f64
            * (32 + code.dimension()) as f64;
        let plans = [
            (Method::Supports, by_supports),
            (Method::Sets(levels.into()), by_sets),
            (Method::EveryCodeword, by_codewords),
        ];
        let (method, steps) =
            plans.into_iter().min_by(|a, b| a.1.total_cmp(&b.1)).expect("there are three");
        Plan { method, steps }
    }

    /// Shows `visit` errors that leave a codeword, until it returns false. Among them, perhaps more than once,
    /// is each that has at most this weight beyond the erasures. Returns false if the steps ran out.
    pub fn search(
        &mut self,
        word: &[Symbol],
        erasures: &[Erasure],
        weight: usize,
        visit: &mut dyn FnMut(&[Symbol]) -> bool,
    ) -> bool {
        match self.plan(weight, erasures.len()).method.clone() {
            Method::Sets(levels) => self.search_sets(word, &levels, weight + erasures.len(), visit),
            Method::Supports => self.search_supports(word, erasures, weight, visit),
            Method::EveryCodeword => self.search_codewords(word, visit),
        }
    }

    fn search_codewords(
        &mut self,
        word: &[Symbol],
        visit: &mut dyn FnMut(&[Symbol]) -> bool,
    ) -> bool {
        let Self { code, limit, factors, vector, error, .. } = self;
        let meter = &mut Meter::new(limit);
        factors.clear();
        factors.resize(code.dimension(), 0);
        loop {
            code.write_vector(word, vector);
            for (row, &factor) in factors.iter().enumerate() {
                code.scalars().add_scaled(vector, Symbol(factor), code.generator().row(row));
            }
            code.write_word(vector, error);
            let goes_on = visit(error) && meter.spend((vector.len() * (8 + factors.len())) as f64);
            if !goes_on || !count_up(factors, code.scalars().order()) {
                return !meter.has_run_out;
            }
        }
    }

    fn search_sets(
        &mut self,
        word: &[Symbol],
        levels: &[usize],
        weight: usize,
        visit: &mut dyn FnMut(&[Symbol]) -> bool,
    ) -> bool {
        let Self { code, sets, limit, level_walk, vector, error, .. } = self;
        let (meter, mut bound) = (&mut Meter::new(limit), weight + 1);
        // Most errors show at a low level of some set.
        for level in 0..levels.iter().copied().max().unwrap_or(0) {
            for (set, _) in sets.sets.iter().zip(levels).filter(|&(_, &count)| level < count) {
                code.write_vector(word, vector);
                set.clear_pivots(code, &sets.cells, vector);
                code.write_word(vector, error);
                let visit = &mut |error: &[Symbol], _| if visit(error) { weight + 1 } else { 0 };
                let listed = &mut Level {
                    code,
                    cells: &sets.cells,
                    set,
                    share: Share::WHOLE,
                    meter,
                    bound,
                    visit,
                };
                level_walk.run(listed, level, Some(error));
                bound = listed.bound;
                if bound == 0 {
                    return !meter.has_run_out;
                }
            }
        }
        true
    }

    fn search_supports(
        &mut self,
        word: &[Symbol],
        erasures: &[Erasure],
        weight: usize,
        visit: &mut dyn FnMut(&[Symbol]) -> bool,
    ) -> bool {
        let Self {
            code, limit, walk, solver, codewords, factors, remainders, vector, error, ..
        } = self;
        let (code, checks, meter) = (&**code, code.redundancy(), &mut Meter::new(limit));
        solver.rows.truncate(0);
        codewords.truncate(0);
        erasures.iter().for_each(|&erasure| insert_erasure(code, erasure, solver, codewords));
        let (erased_rank, erased_codewords) = (solver.rows.rank(), codewords.rank());

        remainders.resize((weight + 2) * checks, Symbol::ZERO);
        walk.images.truncate(0);
        for row in 0..erased_rank {
            remainders[..checks].copy_from_slice(&solver.rows.row(row)[..checks]);
            walk.images.insert(&mut remainders[..checks]);
        }
        code.write_vector(word, vector);
        remainders[..checks].fill(Symbol::ZERO);
        add_rows(&mut remainders[..checks], vector, code.by_position(Side::Checks), 0);

        let steps = code.steps_per_support(Side::Checks, weight + erasures.len());
        walk.run(code, &mut |walk| {
            let (depth, start) = (walk.path.len(), (walk.path.len() + 1) * checks);
            remainders.copy_within(start - checks..start, start);
            if walk.images.reduce(walk.rank_before, &mut remainders[start..start + checks]) {
                solver.rows.truncate(erased_rank);
                codewords.truncate(erased_codewords);
                for &slot in &walk.path {
                    solver.insert_slot(code, slot, |codeword| _ = codewords.insert(codeword));
                }
                // The errors in this support are one solution plus each codeword in it.
                let solution = solver.solve(code, &remainders[..checks]);
                factors.clear();
                factors.resize(codewords.rank(), 0);
                loop {
                    vector.copy_from_slice(solution);
                    for (row, &factor) in factors.iter().enumerate() {
                        code.scalars().add_scaled(vector, Symbol(factor), codewords.row(row));
                    }
                    code.write_word(vector, error);
                    if !visit(error) || !meter.spend((vector.len() * (8 + factors.len())) as f64) {
                        return Next::Stop;
                    }
                    if !count_up(factors, code.scalars().order()) {
                        break;
                    }
                }
            }
            match meter.spend(steps) {
                false => Next::Stop,
                true if depth < weight => Next::Enlarge,
                true => Next::Skip,
            }
        });
        !meter.has_run_out
    }
}

/// Adds the vectors that an erasure may be, and keeps the codewords among them.
fn insert_erasure(
    code: &LinearCode,
    erasure: Erasure,
    solver: &mut SpanSolver,
    codewords: &mut Elimination,
) {
    let mut keep = |codeword: &mut [Symbol]| _ = codewords.insert(codeword);
    match erasure {
        Erasure::Row(block, v) => solver.insert_slot(code, Slot { block, v }, keep),
        Erasure::Column(block, u) => {
            let (positions, width, field) =
                (code.positions(block), code.width(block), code.space().field);
            for column in 0..width {
                let entry = |at: usize| {
                    Symbol(if at % width == column { field.coordinate(u, at / width) } else { 0 })
                };
                solver
                    .insert(code, positions.start, (0..positions.len()).map(entry))
                    .map(&mut keep);
            }
        }
    }
}
