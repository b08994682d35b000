//! The minimum distance by information sets, within a budget of steps.
//!
//! The budget counts steps and not seconds, so that a SPEC has the same distance on every machine.

use f4::Backend;

use super::cover::{Cover, Schedule};
use super::information_set::Search;
use crate::echelon::Rows;

/// Maps that keep a code and its weights, so that a search may skip their images.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Symmetry {
    None,
    /// Multiplication by ω.
    Linear,
    /// That, and a rotation of the positions.
    Cyclic,
}

/// The number of limbs that a search may look at.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Budget(f64);

impl Budget {
    /// Some tens of milliseconds.
    pub(crate) const QUICK: Self = Self(3e7);
    /// Under a second.
    pub(crate) const THOROUGH: Self = Self(5e8);
}

/// Bounds on the distance. Both are past the length at dimension 0.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Interval {
    pub(crate) lower: usize,
    pub(crate) upper: usize,
}

pub(crate) fn distance(basis: &Rows, symmetry: Symmetry, Budget(mut budget): Budget) -> Interval {
    let (linear, cyclic) = (symmetry != Symmetry::None, symmetry == Symmetry::Cyclic);
    let cover = Cover::new(basis, if cyclic { 1 } else { usize::MAX });
    let mut search = Search::new(basis);
    let mut searched = std::collections::BTreeSet::new();
    let mut lower = 1;
    while lower < search.below {
        let is_new = |step: &(usize, usize)| step.1 > 0 && !searched.contains(step);
        let cost = |set: usize, weight: usize| match (is_new(&(set, weight)), linear) {
            (false, _) => 0.0,
            (true, false) => cover.set(set).cost(weight),
            (true, true) => cover.set(set).cost(weight) / 3.0,
        };
        let (schedule, price) = if cyclic {
            // Some rotation of a word has no more than its fair share of weight on the set.
            let share = lower * cover.set(0).positions().count() / basis.length();
            (
                Schedule { sets: 1, steps: share + 1 },
                (0..=share).map(|weight| cost(0, weight)).sum(),
            )
        } else {
            cover.schedule(lower, cost)
        };
        budget -= price;
        if budget < 0.0 {
            break;
        }
        search.enough = lower;
        for (index, weight) in schedule.iter().filter(is_new).collect::<Vec<_>>() {
            let set = cover.set(index);
            for (choice, next) in set.leading_choices(linear) {
                f4::dispatch!(Backend::default(), _ => set.search(choice, next, weight - 1, &mut search));
            }
            searched.insert((index, weight));
        }
        lower += 1;
    }
    Interval { lower: lower.min(search.below), upper: search.below }
}
