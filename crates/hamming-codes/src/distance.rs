//! The minimum distance of a code that has no structure but a basis.
//!
//! Brouwer and Zimmermann's algorithm enumerates the light words on several information sets. Each
//! step raises a proved lower bound, until that meets the weight of the lightest word found.

mod bounds;
mod brouwer_zimmermann;
mod deadline;
mod enumeration;
mod search;

pub use bounds::Distance;
pub(crate) use bounds::{Interval, Proof};
pub use brouwer_zimmermann::distance_above;
pub(crate) use brouwer_zimmermann::{Hamming, distance_within};
pub use deadline::Deadline;
pub use enumeration::{Enumeration, Symmetry, WeightBound};
pub(crate) use search::Budget;
pub use search::{DistanceSearch, Progress};
