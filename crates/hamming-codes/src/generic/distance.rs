//! The minimum Hamming distance, within a budget of steps or against the clock.

use std::ops::RangeInclusive;
use std::time::Duration;

use f4::bulk::Limb;
use f4::{Backend, Vector};

use super::hunt::{Budget, Hunt, Judge, Lookout};
use super::information_set::{InformationSet, Search};
use super::sweep::{Sweep, Symmetry};
use crate::echelon::Rows;
use crate::{AdditiveCode, CodeError, Component};

/// What a search has proved of a minimum distance.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Distance<W> {
    pub(super) lower: usize,
    pub(super) upper: usize,
    pub(super) witness: W,
}

impl<W> Distance<W> {
    /// No nonzero codeword is lighter than this.
    pub fn lower(&self) -> usize {
        self.lower
    }

    /// The weight of the witness.
    pub fn upper(&self) -> usize {
        self.upper
    }

    /// The minimum distance, unless the time ran out first.
    pub fn exact(&self) -> Option<usize> {
        (self.lower == self.upper).then_some(self.lower)
    }

    /// The lightest nonzero codeword found.
    pub fn witness(&self) -> &W {
        &self.witness
    }
}

impl Component {
    /// Searches for the exact minimum distance for about `time` at most, and tells `progress` the
    /// interval as it narrows. A stated distance is not trusted.
    ///
    /// With the feature `threads`, it runs on rayon's pool.
    ///
    /// ```
    /// use std::time::Duration;
    ///
    /// let code = hamming_codes::Component::new("qr", 6)?;
    /// let found = code.search_distance(Duration::from_secs(60), |_| ())?;
    /// assert_eq!((found.exact(), found.witness().weight()), (Some(4), 4));
    /// # Ok::<(), hamming_codes::CodeError>(())
    /// ```
    ///
    /// # Errors
    /// If the dimension is 0, or the length is past 4,096.
    pub fn search_distance(
        &self,
        time: Duration,
        progress: impl FnMut(RangeInclusive<usize>),
    ) -> Result<Distance<Vector>, CodeError> {
        let symmetry = Symmetry::of(self)?;
        let Some(mut row) = self.basis().into_iter().min_by_key(Vector::weight) else {
            return Err(CodeError::no_such_code("a code of dimension 0 has no minimum distance"));
        };
        let first = (row.weight(), row.limbs().to_vec());
        let mut hunt = Hunt::timed(time, Sweep::proved_distance(self), first);
        hunt.run(&mut [(Sweep::new(self, symmetry), Hamming)], progress);
        Ok(hunt.finish(|limbs| {
            row.fill_from(limbs);
            row
        }))
    }
}

/// Takes each codeword as it is.
#[derive(Clone)]
struct Hamming;

impl Judge for Hamming {
    fn reach(&self, weight: usize) -> usize {
        weight
    }

    fn judge(&mut self, codeword: &[Limb], weight: usize, lookout: &mut Lookout) {
        lookout.offer(weight, &[codeword]);
    }
}

/// Bounds on the distance. Both are past the length at dimension 0.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Interval {
    pub(crate) lower: usize,
    pub(crate) upper: usize,
}

pub(crate) fn distance(basis: &Rows, symmetry: Symmetry, budget: Budget) -> Interval {
    distance_from(1, basis, symmetry, budget)
}

fn distance_from(lower: usize, basis: &Rows, symmetry: Symmetry, budget: Budget) -> Interval {
    let mut hunt = Hunt::budgeted(budget, lower, basis.length());
    hunt.run(&mut [(Sweep::of_rows(basis, symmetry), Hamming)], |_| ());
    Interval { lower: hunt.lower, upper: hunt.upper }
}

/// The exact distance of the F4-span of independent rows of at most 64 symbols, if it is above
/// `floor` and quick to prove. It is made for trying many codes, most of which are bad.
pub fn distance_above(floor: usize, length: usize, rows: &[Limb]) -> Option<usize> {
    let mut basis = Rows::new(length);
    rows.iter().for_each(|&row| basis.push(&[row, row.times_omega()]));
    // One set refutes most codes, and costs far less than a cover.
    let (mut set, mut search) = (InformationSet::new(&basis), Search::new(&basis));
    set.choose(&(0..length).collect::<Vec<_>>(), Backend::default());
    search.enough = floor;
    for count in 1..=3 {
        f4::dispatch!(Backend::default(), _ => set.search(&[Limb::ZERO], 0, count, &mut search));
        if search.below <= floor {
            return None;
        }
    }
    let Interval { lower, upper } = distance_from(floor, &basis, Symmetry::Linear, Budget::QUICK);
    (lower == upper && lower > floor).then_some(lower)
}
