//! The paper's asymptotic bounds.

use std::fmt;

/// A rate that long codes are known to reach, at each relative distance δ = d/2ℓ.
///
/// These are existence bounds: no fast decoder is known to reach half the distance of such codes
/// (erratum 12).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Curve {
    /// 1 − (H₄(δ) + H₄(2δ))/2, from components with d2 = d/2.
    Theorem2_3,
    /// 1 − (H₄(4δ/3) + H₄(2δ))/2, from components with d2 = 2d/3.
    Theorem4_2,
    /// 1 − H₄(2δ), from one quaternary code with two symbols to a block.
    Embedding,
}

impl Curve {
    /// Every curve, the highest first.
    pub const ALL: &[Self] = &[Self::Theorem2_3, Self::Theorem4_2, Self::Embedding];

    /// The theorems speak of relative distances up to this.
    pub const MAX_RELATIVE_DISTANCE: f64 = 0.25;

    /// The rate bits/4ℓ, for a relative distance from 0 to [`Self::MAX_RELATIVE_DISTANCE`].
    pub fn rate(self, relative_distance: f64) -> Option<f64> {
        let share = match self {
            Self::Theorem2_3 => 0.5,
            Self::Theorem4_2 => 2.0 / 3.0,
            Self::Embedding => 1.0,
        };
        let first = 2.0 * relative_distance;
        (0.0..=Self::MAX_RELATIVE_DISTANCE)
            .contains(&relative_distance)
            .then(|| 1.0 - (entropy(first) + entropy(share * first)) / 2.0)
    }
}

impl fmt::Display for Curve {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Theorem2_3 => "Theorem 2.3",
            Self::Theorem4_2 => "Theorem 4.2",
            Self::Embedding => "Trivial embedding",
        })
    }
}

/// H₄, the quaternary entropy.
fn entropy(x: f64) -> f64 {
    if x == 0.0 { 0.0 } else { x * (3.0 / x).log(4.0) - (1.0 - x) * (1.0 - x).log(4.0) }
}
