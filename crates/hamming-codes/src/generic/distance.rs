//! The minimum distance, by whichever method has the fewest steps left.

use std::ops::RangeInclusive;

use gf2m::{Span, Symbol};

use super::code::{LinearCode, add_rows};
use super::information_sets::{InformationSets, Level, LevelWalk};
use super::limit::{Limit, Meter, in_jobs};
use super::supports::{Next, Side, SpanSolver, Walk};

/// A way to prove a distance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DistanceMethod {
    /// Rules out one dimension of support after another.
    Supports,
    /// A lightest word is fixed, up to a factor, by k − 1 independent conditions. It tries them all.
    Conditions,
    /// Lists one level after another.
    InformationSets,
}

/// The lightest codeword that one job has found below a bound.
struct Best {
    weight: usize,
    word: Option<Vec<Symbol>>,
}

/// A search for the lightest nonzero codeword, of a code that has one. Unless a deadline cuts it short, it
/// ends alike on any machine and any number of threads.
#[derive(Debug)]
pub struct LightestWord<'a> {
    code: &'a LinearCode,
    lower: usize,
    upper: usize,
    witness: Vec<Symbol>,
    rounds: u64,
    /// They are chosen once the first rounds have given a bound to aim at. Each has done so many levels.
    sets: Option<(InformationSets, Vec<usize>)>,
    /// False once that walk has turned out longer than its limit.
    may_try_conditions: bool,
}

impl<'a> LightestWord<'a> {
    /// The steps of [`Self::short`], which take some tenths of a second. Stated distances and stored
    /// results depend on it, so it may only grow.
    pub const SHORT: f64 = (1 << 27) as f64;

    /// The search in which the weights below `lower` are ruled out already.
    pub fn new(code: &'a LinearCode, lower: usize) -> Self {
        Self {
            code,
            lower,
            upper: usize::MAX,
            witness: Vec::new(),
            rounds: 0,
            sets: None,
            may_try_conditions: true,
        }
    }

    /// What a short search proves. A very large code may be left without a witness.
    pub fn short(code: &'a LinearCode) -> Self {
        let (mut search, limit) = (Self::new(code, 1), Limit::of_steps(Self::SHORT));
        search.sample(Self::SHORT / 16.0, &limit);
        search.prove(Self::SHORT, Self::SHORT / 2.0, &limit, &mut |_| {});
        search
    }

    /// No codeword is lighter than its start, and the witness weighs its end.
    pub fn interval(&self) -> RangeInclusive<usize> {
        self.lower.min(self.upper)..=self.upper
    }

    /// Whether the witness is proved to be a lightest word.
    pub fn is_exact(&self) -> bool {
        self.upper <= self.lower
    }

    /// The lightest codeword so far.
    pub fn witness(&self) -> &[Symbol] {
        &self.witness
    }

    /// Takes the word of another proof that no codeword is lighter than this.
    pub fn rule_out_below(&mut self, lower: usize) {
        self.lower = self.lower.max(lower);
    }

    /// Keeps a codeword if it is the lightest so far, and is not zero.
    pub fn offer(&mut self, codeword: &[Symbol]) {
        let space = self.code.space();
        let weight = space.weight(codeword, &mut Span::new(space.field));
        if (1..self.upper).contains(&weight) {
            (self.upper, self.witness) = (weight, codeword.to_vec());
        }
    }

    /// Tries random supports for about so many steps, and for one round at least.
    pub fn sample(&mut self, steps: f64, limit: &Limit) {
        /// A small code has shown its lightest words long before so many rounds, for each step so far.
        const STEPS_PER_ROUND: f64 = 1e5;
        let code = self.code;
        for _ in 0..(steps / code.steps_per_round().max(STEPS_PER_ROUND)).max(1.0) as u64 {
            if self.is_exact() || limit.deadline.has_passed() {
                return;
            }
            self.rounds += 1;
            code.sample(self.rounds - 1, limit, |codeword| {
                self.offer(codeword);
                !self.is_exact()
            });
        }
    }

    /// Ends the search if a method can within `whole` steps. If none can, it raises the lower bound with
    /// up to `partial` steps.
    pub fn prove(
        &mut self,
        whole: f64,
        mut partial: f64,
        limit: &Limit,
        progress: &mut dyn FnMut(RangeInclusive<usize>),
    ) {
        while !self.is_exact() && !self.witness.is_empty() && !limit.deadline.has_passed() {
            let (mut method, steps) = self.cheapest(self.upper);
            if steps > whole {
                let (next, steps) = self.cheapest(self.lower + 1);
                if steps > partial {
                    return;
                }
                (method, partial) = (next, partial - steps);
            }
            let before = self.lower;
            while self.lower == before && !self.is_exact() && self.advance(method, limit) {}
            if self.lower == before && !self.is_exact() && method != DistanceMethod::Conditions {
                return;
            }
            progress(self.interval());
        }
    }

    /// The method that rules out the weights below `bound` soonest, and its steps.
    pub fn cheapest(&mut self, bound: usize) -> (DistanceMethod, f64) {
        let code = self.code;
        let by_supports = (DistanceMethod::Supports, code.walk_steps(Side::Checks, bound - 1));
        let by_conditions = match self.may_try_conditions {
            true => {
                let depth = code.depth_of_rank(code.dimension() - 1);
                let words = code.support_counts(depth)[depth]
                    * (code.dimension() + 8 * code.space().columns) as f64
                    * code.length() as f64;
                code.walk_steps(Side::Generator, depth) + words * code.steps_per_product()
            }
            false => f64::INFINITY,
        };
        let (sets, done) = self.sets();
        let by_sets =
            sets.steps_to_reach(code, &mut done.clone(), bound) / (code.scalar_count() - 1.0);
        let others = [
            (DistanceMethod::Conditions, by_conditions),
            (DistanceMethod::InformationSets, by_sets),
        ];
        others
            .into_iter()
            .fold(by_supports, |best, other| if other.1 < best.1 { other } else { best })
    }

    fn sets(&mut self) -> &mut (InformationSets, Vec<usize>) {
        self.sets.get_or_insert_with(|| {
            let sets = InformationSets::new(self.code, self.upper.min(self.code.space().symbols()));
            let done = vec![0; sets.sets.len()];
            (sets, done)
        })
    }

    /// Takes a method one stage further, and returns false if it could not.
    pub fn advance(&mut self, method: DistanceMethod, limit: &Limit) -> bool {
        match method {
            DistanceMethod::Supports => self.rule_out_supports(limit),
            DistanceMethod::Conditions => self.try_conditions(limit),
            DistanceMethod::InformationSets => self.list_level(limit),
        }
    }

    /// The earlier jobs win a tie, so the witness does not depend on the threads.
    fn take(&mut self, found: impl IntoIterator<Item = Option<Vec<Symbol>>>) {
        found.into_iter().flatten().for_each(|codeword| self.offer(&codeword));
    }

    fn rule_out_supports(&mut self, limit: &Limit) -> bool {
        let (code, depth) = (self.code, self.lower);
        let visit = |found: &mut Option<Vec<Symbol>>, walk: &Walk| {
            if !walk.is_dependent {
                return if walk.path.len() < depth { Next::Enlarge } else { Next::Skip };
            }
            let mut solver = SpanSolver::new(code);
            for &slot in &walk.path {
                solver.insert_slot(code, slot, |codeword| *found = Some(code.word(codeword)));
            }
            Next::Stop
        };
        let (found, is_complete) = code.walk_in_jobs((Side::Checks, depth), limit, || None, visit);
        self.take(found);
        self.lower += usize::from(is_complete);
        is_complete
    }

    /// A codeword that meets conditions of dimension j weighs at most Σ N_b − j. Where they leave one line
    /// of codewords, that is weighed, and needs no more conditions.
    fn try_conditions(&mut self, limit: &Limit) -> bool {
        let (code, space, upper) = (self.code, self.code.space(), self.upper);
        let columns: usize = space.sizes.iter().map(|size| size.columns).sum();
        let start = || {
            let buffers = [code.dimension(), code.length(), space.symbols()]
                .map(|count| vec![Symbol::ZERO; count]);
            (Best { weight: upper, word: None }, buffers, Span::new(space.field))
        };
        let visit = |(best, [message, vector, word], span): &mut (Best, [Vec<Symbol>; 3], Span),
                     walk: &Walk| {
            let nullity = code.dimension() - walk.images.rank();
            if nullity == 1 || nullity > 1 && columns - walk.path.len() < best.weight {
                walk.images.orthogonal(message);
                vector.fill(Symbol::ZERO);
                add_rows(vector, message, code.generator(), 0);
                code.write_word(vector, word);
                let weight = space.weight(word, span);
                if weight < best.weight {
                    *best = Best { weight, word: Some(word.clone()) };
                }
            }
            if nullity > 1 { Next::Enlarge } else { Next::Skip }
        };
        let depth = code.depth_of_rank(code.dimension() - 1);
        let (found, is_complete) = code.walk_in_jobs((Side::Generator, depth), limit, start, visit);
        self.take(found.into_iter().map(|(best, ..)| best.word));
        (self.lower, self.may_try_conditions) =
            (if is_complete { self.upper } else { self.lower }, false);
        is_complete
    }

    fn list_level(&mut self, limit: &Limit) -> bool {
        let (code, lower, upper) = (self.code, self.lower, self.upper);
        let (sets, done) = self.sets();
        let Some((index, steps)) =
            sets.next_level(code, done).filter(|(_, steps)| steps.is_finite())
        else {
            return false;
        };
        let (sets, weight) = (&*sets, done[index]);
        let results = in_jobs(
            steps / (code.scalar_count() - 1.0),
            weight.saturating_sub(1).clamp(1, 2),
            |share| {
                let (mut best, meter) =
                    (Best { weight: upper, word: None }, &mut Meter::new(limit));
                let visit = &mut |word: &[Symbol], weight: usize| {
                    if weight > 0 {
                        best = Best { weight, word: Some(word.to_vec()) };
                    }
                    if best.weight <= lower { 0 } else { best.weight }
                };
                let level = &mut Level {
                    code,
                    cells: &sets.cells,
                    set: &sets.sets[index],
                    share,
                    meter,
                    bound: upper,
                    visit,
                };
                LevelWalk::new(code.space()).run(level, weight, None);
                (best.word, !meter.has_run_out)
            },
        );
        let is_complete = results.iter().all(|&(_, is_complete)| is_complete);
        done[index] += usize::from(is_complete);
        let levels = done.iter().sum();
        self.take(results.into_iter().map(|(word, _)| word));
        self.lower = self.lower.max(levels);
        is_complete
    }
}
