//! The hunt for a lightest word: the interval proved so far, the effort left, and the threads.

use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use f4::bulk::Limb;

use super::distance::Distance;
use super::sweep::Sweep;

/// The number of limbs that a search may look at. It counts steps and not seconds, so that a SPEC
/// has the same distance on every machine.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Budget(f64);

impl Budget {
    /// Some tens of milliseconds.
    pub(crate) const QUICK: Self = Self(3e7);
    /// Under a second.
    pub(crate) const THOROUGH: Self = Self(5e8);
}

#[derive(Clone, Copy, Debug)]
enum Effort {
    /// On the calling thread alone.
    Steps(Budget),
    Time {
        start: Instant,
        allowed: Duration,
    },
}

impl Effort {
    fn time_left(self) -> Option<Duration> {
        match self {
            Self::Steps(_) => None,
            Self::Time { start, allowed } => Some(allowed.saturating_sub(start.elapsed())),
        }
    }

    fn is_out_of_time(self) -> bool {
        self.time_left() == Some(Duration::ZERO)
    }
}

/// Turns the codewords of a [`Sweep`] into words of the metric whose distance is wanted.
pub trait Judge: Clone + Sync {
    /// The greatest Hamming weight of a codeword that gives a word of this weight.
    fn reach(&self, weight: usize) -> usize;

    /// The greatest Hamming weight that it wants to see now.
    fn interest(&self, lookout: &Lookout) -> usize {
        self.reach(lookout.upper() - 1)
    }

    /// Whether a codeword must be seen again after the lower bound has risen.
    fn looks_again(&self) -> bool {
        false
    }

    /// Offers the words that come of this codeword.
    fn judge(&mut self, codeword: &[Limb], weight: usize, lookout: &mut Lookout);
}

/// A search that raises a proved lower bound until it meets the lightest word found.
#[derive(Debug)]
pub struct Hunt {
    effort: Effort,
    pub(super) lower: usize,
    pub(super) upper: usize,
    lightest: Vec<Limb>,
}

impl Hunt {
    /// A hopeful guess at the limbs that one thread looks at in a second.
    const SPEED: f64 = 1e9;

    /// Work below this many limbs is not worth waking other threads for.
    const WORTH_SHARING: f64 = 1e6;

    /// Random information sets get this share of a proof's price before the proof is tried.
    const SAMPLING_SHARE: f64 = 0.125;

    /// A hunt against the clock, from a proved bound and any word with its weight.
    pub fn timed(allowed: Duration, lower: usize, (upper, lightest): (usize, Vec<Limb>)) -> Self {
        Self { effort: Effort::Time { start: Instant::now(), allowed }, lower, upper, lightest }
    }

    /// A hunt that ends at once if it meets a word of weight `lower` or less.
    pub(super) fn budgeted(budget: Budget, lower: usize, length: usize) -> Self {
        Self { effort: Effort::Steps(budget), lower, upper: length + 1, lightest: Vec::new() }
    }

    /// Goes on until the bounds meet or the effort is spent. Every word must come of a codeword of
    /// one of the sweeps.
    pub fn run<J: Judge>(
        &mut self,
        sweeps: &mut [(Sweep, J)],
        mut progress: impl FnMut(RangeInclusive<usize>),
    ) {
        while !self.is_over() {
            progress(self.lower..=self.upper);
            let plan = |(sweep, judge): &(Sweep, J)| sweep.plan(judge.reach(self.lower));
            let plans: Vec<_> = sweeps.iter().map(plan).collect();
            let Some(mut sampling) = self.pay(plans.iter().map(|plan| plan.price).sum()) else {
                return;
            };
            while sampling > Self::WORTH_SHARING && !self.is_over() {
                for (sweep, judge) in sweeps.iter_mut() {
                    sampling -= sweep.sample(judge, self);
                }
                progress(self.lower..=self.upper);
            }
            for ((sweep, judge), plan) in sweeps.iter_mut().zip(plans) {
                sweep.follow(plan, judge, self);
            }
            if !self.is_over() {
                self.lower += 1;
            }
        }
    }

    /// What was proved, with the lightest word made into a witness.
    pub fn finish<W>(self, witness: impl FnOnce(&[Limb]) -> W) -> Distance<W> {
        Distance { lower: self.lower, upper: self.upper, witness: witness(&self.lightest) }
    }

    pub(super) fn is_over(&self) -> bool {
        self.upper <= self.lower || self.effort.is_out_of_time()
    }

    /// Pays for a proof, and says how much sampling should come first. Where the proof cannot end
    /// in time, only the upper bound can still improve, so sampling gets all that is left.
    fn pay(&mut self, price: f64) -> Option<f64> {
        if let Effort::Steps(Budget(left)) = &mut self.effort {
            *left -= price;
            return (*left >= 0.0).then_some(0.0);
        }
        let possible =
            self.effort.time_left()?.as_secs_f64() * Self::SPEED * self.threads(price) as f64;
        Some(if price <= possible { price * Self::SAMPLING_SHARE } else { f64::INFINITY })
    }

    /// How many threads work of this price gets.
    pub(super) fn threads(&self, price: f64) -> usize {
        let is_timed = matches!(self.effort, Effort::Time { .. });
        if is_timed && price > Self::WORTH_SHARING { pool::size() } else { 1 }
    }

    /// Deals out numbered tasks in order. The earliest task wins a tie, so the witness does not
    /// depend on the number of threads.
    pub(super) fn share_out<W: FnMut(usize, &mut Lookout)>(
        &mut self,
        tasks: usize,
        threads: usize,
        new_worker: impl Fn() -> W + Sync,
    ) {
        let (next, end) = (AtomicUsize::new(0), AtomicUsize::new(tasks));
        let Self { effort, lower, upper, .. } = *self;
        let finds = pool::run(threads, || {
            let mut work = new_worker();
            let find = Find { weight: upper, task: 0, word: Vec::new() };
            let mut lookout = Lookout { effort, lower, end: &end, task: 0, find };
            loop {
                lookout.task = next.fetch_add(1, Relaxed);
                if lookout.should_stop() {
                    return lookout.find;
                }
                work(lookout.task, &mut lookout);
            }
        });
        let best = finds.into_iter().min_by_key(|find| (find.weight, find.task));
        if let Some(find) = best.filter(|find| find.weight < upper) {
            (self.upper, self.lightest) = (find.weight, find.word);
        }
    }
}

#[derive(Debug)]
struct Find {
    weight: usize,
    task: usize,
    word: Vec<Limb>,
}

/// One thread's view of a [`Hunt`].
#[derive(Debug)]
pub struct Lookout<'a> {
    effort: Effort,
    lower: usize,
    /// The first task that is not needed.
    end: &'a AtomicUsize,
    task: usize,
    find: Find,
}

impl Lookout<'_> {
    /// The weight that is being ruled out. No word is lighter.
    pub fn lower(&self) -> usize {
        self.lower
    }

    /// The weight to beat.
    pub fn upper(&self) -> usize {
        self.find.weight
    }

    /// Keeps the word, whose parts are laid end to end, if it is the lightest so far.
    pub fn offer(&mut self, weight: usize, parts: &[&[Limb]]) {
        if weight < self.find.weight {
            self.find = Find { weight, task: self.task, word: parts.concat() };
            if weight <= self.lower {
                self.end.fetch_min(self.task, Relaxed);
            }
        }
    }

    /// Whether the task is no longer needed, or the time is up.
    pub fn should_stop(&self) -> bool {
        self.task >= self.end.load(Relaxed) || self.effort.is_out_of_time()
    }
}

#[cfg(feature = "threads")]
mod pool {
    pub(super) use rayon::current_num_threads as size;
    use rayon::prelude::*;

    pub(super) fn run<R: Send>(threads: usize, work: impl Fn() -> R + Sync) -> Vec<R> {
        if threads == 1 {
            vec![work()]
        } else {
            (0..threads).into_par_iter().map(|_| work()).collect()
        }
    }
}

#[cfg(not(feature = "threads"))]
mod pool {
    pub(super) fn size() -> usize {
        1
    }

    pub(super) fn run<R>(_threads: usize, work: impl Fn() -> R) -> Vec<R> {
        vec![work()]
    }
}
