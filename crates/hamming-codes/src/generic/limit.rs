//! When a search stops, and how it is shared among threads.

use crate::Deadline;

/// A search that is long enough is cut into so many jobs, on any number of threads.
pub(super) const JOBS: usize = 64;

/// What a search may spend. Without a deadline its result is the same on every machine.
#[derive(Clone, Debug)]
pub struct Limit {
    /// When it must stop.
    pub deadline: Deadline,
    /// The most steps, for a walk whose length can only be guessed.
    pub steps: f64,
}

impl Limit {
    /// Any number of steps, until the deadline.
    pub fn until(deadline: &Deadline) -> Self {
        Self { deadline: deadline.clone(), steps: f64::INFINITY }
    }

    /// So many steps, however long they take.
    pub fn of_steps(steps: f64) -> Self {
        Self { deadline: Deadline::never(), steps }
    }
}

/// Counts one job's work, and looks at the clock now and then.
pub(super) struct Meter<'a> {
    deadline: &'a Deadline,
    left: f64,
    until_look: f64,
    pub(super) has_run_out: bool,
}

impl<'a> Meter<'a> {
    const STEPS_PER_LOOK: f64 = 1e6;

    pub(super) fn new(limit: &'a Limit) -> Self {
        Self { deadline: &limit.deadline, left: limit.steps, until_look: 0.0, has_run_out: false }
    }

    /// Returns false once the limit is reached.
    #[inline]
    pub(super) fn spend(&mut self, steps: f64) -> bool {
        self.until_look -= steps;
        if self.until_look < 0.0 {
            self.left += self.until_look - Self::STEPS_PER_LOOK;
            self.until_look = Self::STEPS_PER_LOOK;
            self.has_run_out |= self.left < -Self::STEPS_PER_LOOK || self.deadline.has_passed();
        }
        !self.has_run_out
    }
}

/// The part of a tree that one job searches: every `jobs`-th subtree at one depth.
#[derive(Clone, Copy, Debug)]
pub(super) struct Share {
    job: usize,
    jobs: usize,
    depth: usize,
    seen: usize,
}

impl Share {
    pub(super) const WHOLE: Self = Self { job: 0, jobs: 1, depth: usize::MAX, seen: 0 };

    /// Whether to enter the next node at this depth, where the root has depth 0.
    #[inline]
    pub(super) fn enters(&mut self, depth: usize) -> bool {
        if depth != self.depth {
            return true;
        }
        self.seen = if self.seen + 1 == self.jobs { 0 } else { self.seen + 1 };
        self.seen == self.job
    }

    /// Whether a node that it has entered is its own. Every job passes through those near the root.
    pub(super) fn owns(&self, depth: usize) -> bool {
        depth >= self.depth || self.job == 0
    }
}

/// The results of the jobs of a search of so many steps, in order. The tree is cut at this depth.
pub(super) fn in_jobs<T: Send>(
    steps: f64,
    depth: usize,
    job: impl Fn(Share) -> T + Sync,
) -> Vec<T> {
    const LEAST_SHARED_STEPS: f64 = 4e6;
    if steps < LEAST_SHARED_STEPS {
        return vec![job(Share::WHOLE)];
    }
    let run = |index: usize| job(Share { job: index, jobs: JOBS, depth, seen: JOBS - 1 });
    cfg_select! {
        feature = "threads" => {
            use rayon::prelude::*;
            (0..JOBS).into_par_iter().with_max_len(1).map(run).collect()
        }
        _ => { (0..JOBS).map(run).collect() }
    }
}

/// Counts through every list of digits below a base, the first fastest. Returns false, with all of them
/// 0 again, after the last.
pub(super) fn count_up(digits: &mut [u64], greatest: u64) -> bool {
    for digit in digits {
        *digit = if *digit == greatest { 0 } else { *digit + 1 };
        if *digit != 0 {
            return true;
        }
    }
    false
}
