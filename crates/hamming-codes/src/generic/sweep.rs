//! Visiting a code's light words: all of them after Brouwer and Zimmermann, or a random sample
//! after Lee and Brickell.

use std::collections::BTreeSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use f4::bulk::{Limb, add_limbs};
use f4::{Backend, F4, Vector};

use super::cover::{Cover, Schedule};
use super::hunt::{Hunt, Judge, Lookout};
use super::information_set::{InformationSet, Stack};
use crate::echelon::Rows;
use crate::{AdditiveCode, CodeError, Component};

/// Maps that keep a code and its weights, so that a search may skip their images.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Symmetry {
    /// No map is known.
    None,
    /// Multiplication by ω.
    Linear,
    /// That, and a rotation of the positions, which may scale the symbol that wraps round.
    Cyclic,
}

impl Symmetry {
    /// The most that a code has, found by trying each map on its basis.
    ///
    /// # Errors
    /// If the code is too long to search.
    pub fn of(code: &Component) -> Result<Self, CodeError> {
        CodeError::check_limit(
            "the length for a distance search",
            code.length(),
            Sweep::MAX_LENGTH,
        )?;
        let basis = code.basis();
        let keeps =
            |map: &dyn Fn(&Vector) -> Vector| basis.iter().all(|row| code.contains(&map(row)));
        let rotated = |row: &Vector, twist: F4| {
            let last = row.len() - 1;
            [twist * row.get(last)].into_iter().chain(row.iter().take(last)).collect()
        };
        Ok(if !keeps(&|row| row.scaled(F4::OMEGA)) {
            Self::None
        } else if F4::NONZERO.iter().any(|&twist| keeps(&|row| rotated(row, twist))) {
            Self::Cyclic
        } else {
            Self::Linear
        })
    }
}

/// A set of the cover, and how many of its choices to add up.
type Step = (usize, usize);

/// The steps that meet every word up to some weight, and the limbs that they look at.
pub(super) struct Plan {
    steps: Vec<Step>,
    pub(super) price: f64,
}

/// A code's information sets, and how far each has been searched.
#[derive(Debug)]
pub struct Sweep {
    cover: Cover,
    symmetry: Symmetry,
    length: usize,
    /// A proved lower bound on the code's distance.
    floor: usize,
    searched: BTreeSet<Step>,
    samples: usize,
}

impl Sweep {
    /// One elimination takes a second or so at this length, and the clock cannot stop it.
    const MAX_LENGTH: usize = 4096;

    /// A round of sampling looks at about this many limbs.
    const ROUND: f64 = 4e6;

    /// And takes at least this many sets. Following the thread count would change the witness.
    const MIN_SETS: usize = 8;

    /// The sweep of a code that has at least this symmetry.
    pub fn new(code: &Component, symmetry: Symmetry) -> Self {
        let basis = Rows::from_vectors(code.length(), code.basis());
        Self { floor: Self::proved_distance(code), ..Self::of_rows(&basis, symmetry) }
    }

    /// A lower bound that does not rest on a stated distance.
    pub fn proved_distance(code: &Component) -> usize {
        code.distance().filter(|_| !code.distance_is_stated()).unwrap_or(1)
    }

    pub(super) fn of_rows(basis: &Rows, symmetry: Symmetry) -> Self {
        let cover = Cover::new(basis, if symmetry == Symmetry::Cyclic { 1 } else { usize::MAX });
        let length = basis.length();
        Self { cover, symmetry, length, floor: 1, searched: BTreeSet::new(), samples: 0 }
    }

    /// One of its information sets.
    pub fn information_set(&self) -> &InformationSet {
        self.cover.set(0)
    }

    /// A linear code's words are visited up to a factor, so a sum starts with one choice in three.
    fn stride(&self) -> usize {
        if self.symmetry == Symmetry::None { 1 } else { 3 }
    }

    fn price(&self, (set, count): Step) -> f64 {
        self.cover.set(set).cost(count) / self.stride() as f64
    }

    pub(super) fn plan(&self, weight: usize) -> Plan {
        if weight < self.floor {
            return Plan { steps: Vec::new(), price: 0.0 };
        }
        let is_new = |step: &Step| step.1 > 0 && !self.searched.contains(step);
        let schedule = if self.symmetry == Symmetry::Cyclic {
            // Some rotation of a word has no more than its fair share of weight on the set.
            let share = weight * self.information_set().positions().count() / self.length;
            Schedule { sets: 1, steps: share + 1 }
        } else {
            let cost = |step: Step| if is_new(&step) { self.price(step) } else { 0.0 };
            self.cover.schedule(weight, |set, count| cost((set, count))).0
        };
        let steps: Vec<Step> = schedule.iter().filter(is_new).collect();
        Plan { price: steps.iter().map(|&step| self.price(step)).sum(), steps }
    }

    pub(super) fn follow(&mut self, plan: Plan, judge: &impl Judge, hunt: &mut Hunt) {
        for step @ (set, count) in plan.steps {
            if hunt.is_over() {
                return;
            }
            let (set, stride) = (self.cover.set(set), self.stride());
            let threads = hunt.threads(self.price(step));
            // A task fixes the first choice, and the second too where that evens out the threads.
            let seconds = if threads > 1 && count > 3 { set.choice_count() } else { 1 };
            hunt.share_out(set.choice_count() / stride * seconds, threads, || {
                let (mut walker, mut start) = (Walker::new(judge), Vec::new());
                move |task: usize, lookout: &mut Lookout| {
                    let (first, next) = set.choice(task / seconds * stride);
                    if seconds == 1 {
                        walker.walk(set, (first, next, count - 1), lookout);
                    } else if task % seconds >= next {
                        let (second, next) = set.choice(task % seconds);
                        first.clone_into(&mut start);
                        add_limbs(&mut start, second);
                        walker.walk(set, (&start, next, count - 2), lookout);
                    }
                }
            });
            if !judge.looks_again() {
                self.searched.insert(step);
            }
        }
    }

    /// Visits the sums of one or two choices on some new random sets, and returns the price.
    pub(super) fn sample(&mut self, judge: &impl Judge, hunt: &mut Hunt) -> f64 {
        if hunt.is_over() {
            return 0.0;
        }
        // The elimination costs about as much as the sums.
        let each = 2.0 * (self.information_set().cost(2) + self.length as f64);
        let threads = hunt.threads(Self::ROUND);
        let tasks = ((Self::ROUND / each) as usize).max(Self::MIN_SETS);
        let this = &*self;
        hunt.share_out(tasks, threads, || {
            let (mut walker, mut set) = (Walker::new(judge), this.information_set().clone());
            let mut order: Vec<usize> = (0..this.length).collect();
            move |task: usize, lookout: &mut Lookout| {
                let hasher = BuildHasherDefault::<DefaultHasher>::default();
                order.sort_by_cached_key(|&at| hasher.hash_one((this.samples + task, at)));
                set.choose(&order, Backend::default());
                for index in (0..set.choice_count()).step_by(this.stride()) {
                    let (first, next) = set.choice(index);
                    (0..=1).for_each(|more| walker.walk(&set, (first, next, more), lookout));
                }
            }
        });
        self.samples += tasks;
        each * tasks as f64
    }
}

/// One thread's scratch space for showing sums to a judge.
struct Walker<J> {
    judge: J,
    stack: Stack,
    word: Vec<Limb>,
}

impl<J: Judge> Walker<J> {
    /// How many sums pass between two looks at the clock.
    const PATIENCE: u32 = 1 << 16;

    fn new(judge: &J) -> Self {
        Self { judge: judge.clone(), stack: Stack::default(), word: Vec::new() }
    }

    fn walk(&mut self, set: &InformationSet, sums: (&[Limb], usize, usize), lookout: &mut Lookout) {
        let Self { judge, stack, word } = self;
        f4::dispatch!(Backend::default(), _ => {
            let (mut interest, mut patience) = (judge.interest(lookout), Self::PATIENCE);
            set.for_each_sum(sums, stack, #[inline(always)] |sum, choice| {
                let limbs = sum.iter().zip(choice).map(|(&a, &b)| a ^ b);
                let weight = limbs.clone().map(Limb::weight).sum();
                patience -= 1;
                if weight > interest && patience > 0 {
                    return false;
                }
                if weight <= interest {
                    word.clear();
                    word.extend(limbs);
                    judge.judge(word, weight, lookout);
                }
                (interest, patience) = (judge.interest(lookout), Self::PATIENCE);
                lookout.should_stop()
            });
        });
    }
}
