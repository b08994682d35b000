//! The result of a search.

use crate::CodeError;

/// What a search has proved of a minimum distance.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Distance<W> {
    pub(super) lower: usize,
    pub(super) upper: usize,
    pub(super) witness: W,
}

impl<W> Distance<W> {
    /// The result of another crate's search.
    #[doc(hidden)]
    pub fn new(bounds: std::ops::RangeInclusive<usize>, witness: W) -> Self {
        Self { lower: *bounds.start(), upper: *bounds.end(), witness }
    }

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

/// Bounds on the distance. Both are past the length at dimension 0.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Interval {
    pub(crate) lower: usize,
    pub(crate) upper: usize,
}

/// What must be known of a distance that only a search can find.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Proof {
    Exact,
    AnyLowerBound,
}

impl Interval {
    /// The distance that is proved, or the stated one if that is not refuted.
    pub(crate) fn settle(self, stated: Option<usize>, proof: Proof) -> Result<usize, CodeError> {
        let Self { lower, upper } = self;
        match stated {
            None if lower == upper || proof == Proof::AnyLowerBound => Ok(lower),
            None => Err(CodeError::UnknownDistance { lower, upper }),
            Some(stated) if stated > upper => Err(CodeError::no_such_code(format!(
                "distance={stated} is false: the code has a word of weight {upper}"
            ))),
            Some(stated) => Ok(stated),
        }
    }
}
