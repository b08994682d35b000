//! Exact bounds on the number of codewords, for blocks of any sizes.

use std::fmt;

use hamming_codes::internal::check_length;
use num_bigint::BigUint;
use num_integer::Integer;
use sumrank::{Blocks, Error};

use super::budget::Budget;
use super::linear_program;
use super::logarithm::{ceil_log, floor_log};
use super::space::Space;

/// One of the [`SizeBounds`]. No code is larger than any of them but the last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Bound {
    /// Codewords still differ once d − 1 rows or columns are dropped.
    Singleton,
    /// The balls of radius ⌊(d − 1)/2⌋ round the codewords are disjoint.
    SpherePacking,
    /// Those of radius 1 still are, once d − 3 rows or columns are dropped.
    ProjectiveSpherePacking,
    /// The least distance is at most the mean one, counted block by block.
    TotalDistance,
    /// Plotkin's bound on the Hamming-metric code whose symbols are the blocks' rows or columns.
    InducedPlotkin,
    /// Elias's bound on that code.
    InducedElias,
    /// Delsarte's linear program on the lists of ranks.
    LinearProgramming,
    /// Some code is this large, since a smaller one leaves a word at distance d from it.
    GilbertVarshamov,
}

impl Bound {
    /// Every bound, in the order that they are printed.
    pub const ALL: &[Self] = &[
        Self::Singleton,
        Self::SpherePacking,
        Self::ProjectiveSpherePacking,
        Self::TotalDistance,
        Self::InducedPlotkin,
        Self::InducedElias,
        Self::LinearProgramming,
        Self::GilbertVarshamov,
    ];

    /// Its key in JSON and in Python, such as `sphere_packing`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Singleton => "singleton",
            Self::SpherePacking => "sphere_packing",
            Self::ProjectiveSpherePacking => "projective_sphere_packing",
            Self::TotalDistance => "total_distance",
            Self::InducedPlotkin => "induced_plotkin",
            Self::InducedElias => "induced_elias",
            Self::LinearProgramming => "linear_programming",
            Self::GilbertVarshamov => "gilbert_varshamov",
        }
    }

    fn value(self, space: &Space, distance: usize, budget: Budget) -> Option<BigUint> {
        let packing = |space: &Space, radius| Some(space.size()? / space.ball(radius, budget)?);
        match self {
            Self::Singleton => space.cut(distance - 1).size(),
            Self::SpherePacking => packing(space, (distance - 1) / 2),
            Self::ProjectiveSpherePacking => packing(&space.cut(distance.checked_sub(3)?), 1),
            Self::TotalDistance => space.total_distance(distance),
            Self::InducedPlotkin => space.induced_plotkin(distance),
            Self::InducedElias => space.induced_elias(distance, budget),
            Self::LinearProgramming => linear_program::bound(space, distance, budget),
            Self::GilbertVarshamov => {
                Some(space.size()?.div_ceil(&space.ball(distance - 1, budget)?))
            }
        }
    }
}

impl fmt::Display for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// How many codewords a code of some blocks and a distance can have, linear or not. Every value is exact.
///
/// ```
/// use sumrank_tables::{Bound, SizeBounds};
///
/// let bounds = SizeBounds::new(&"2x2^3".parse()?, 5)?;
/// assert_eq!(bounds.get(Bound::Singleton), Some(&16_u8.into()));
/// assert_eq!(bounds.best(), Some((Bound::LinearProgramming, &6_u8.into())));
/// # Ok::<(), sumrank_tables::sumrank::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SizeBounds {
    q: usize,
    /// In the order of [`Bound::ALL`].
    values: Vec<Option<BigUint>>,
}

impl SizeBounds {
    /// Works out every bound, each within a budget of about a second.
    ///
    /// # Errors
    /// If there are not 1 to 65,535 blocks, or the distance is not from 1 to the greatest weight of a word.
    pub fn new(blocks: &Blocks, distance: usize) -> Result<Self, Error> {
        Self::within(Budget::FULL, blocks, distance)
    }

    /// The same, without those that take more than a moment.
    #[doc(hidden)]
    pub fn quick(blocks: &Blocks, distance: usize) -> Result<Self, Error> {
        Self::within(Budget::QUICK, blocks, distance)
    }

    fn within(budget: Budget, blocks: &Blocks, distance: usize) -> Result<Self, Error> {
        check_length(blocks.length())?;
        blocks.check_weight("the distance", distance, 1)?;
        let space =
            Space::new(blocks.q(), blocks.shapes().map(|shape| (shape.rows(), shape.columns())));
        let values = Bound::ALL.iter().map(|bound| bound.value(&space, distance, budget)).collect();
        Ok(Self { q: space.q, values })
    }

    /// Its value, unless it does not apply or is past its budget.
    pub fn get(&self, bound: Bound) -> Option<&BigUint> {
        self.values[bound as usize].as_ref()
    }

    /// What it says of the dimension of a code that is linear over GF(q). That is its logarithm rounded
    /// down, or up for Gilbert–Varshamov, since the greedy choice of a code can keep it linear.
    pub fn dimension(&self, bound: Bound) -> Option<usize> {
        let log = if bound == Bound::GilbertVarshamov { ceil_log } else { floor_log };
        Some(log(self.get(bound)?, self.q))
    }

    /// The same in bits, as [`Bounds`](crate::Bounds) gives them.
    #[doc(hidden)]
    pub fn bits(&self, bound: Bound) -> Option<usize> {
        Some(match bound {
            Bound::GilbertVarshamov if self.q.is_power_of_two() => ceil_log(self.get(bound)?, 2),
            Bound::GilbertVarshamov => {
                floor_log(&BigUint::from(self.q).pow(self.dimension(bound)? as u32), 2)
            }
            _ => floor_log(self.get(bound)?, 2),
        })
    }

    /// The least of the upper bounds, and the first on a tie.
    pub fn best(&self) -> Option<(Bound, &BigUint)> {
        let upper = Bound::ALL.iter().filter(|&&bound| bound != Bound::GilbertVarshamov);
        upper.filter_map(|&bound| Some((bound, self.get(bound)?))).min_by_key(|&(_, value)| value)
    }
}
