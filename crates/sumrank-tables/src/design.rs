//! The search for the largest code that can be decoded.
//!
//! The distance bound of SR(C1, C2) is d just when one component has distance d and the other
//! ⌈d/2⌉, and two-step decoding reaches it for any such pair. So each is chosen alone.

mod parents;

use std::cmp::Reverse;
use std::time::{Duration, Instant};

use hamming_codes::{AdditiveCode, Component};
use sumrank::{Error, SumRankCode};

use crate::{Parameters, data};
use parents::{Candidate, Parent};

/// The result of [`design`].
#[derive(Clone, Debug)]
pub struct Design {
    code: SumRankCode,
    is_complete: bool,
}

impl Design {
    /// The largest code found. Its decoder reaches the full radius, and its SPECs name no file.
    pub fn code(&self) -> &SumRankCode {
        &self.code
    }

    /// Whether the search ended before the time did.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }
}

/// The largest code of this length and at least this distance, among the built-in families and a
/// catalogue of short codes, each shortened, punctured or padded. A later release may find more.
///
/// It stops looking after `time`, and is never worse than [`SumRankCode::bch`].
///
/// # Errors
/// If the code that it falls back on, [`SumRankCode::bch`], cannot be built.
pub fn design(parameters: Parameters, time: Duration) -> Result<Design, Error> {
    let (start, mut is_complete) = (Instant::now(), true);
    let mut has_time = || {
        is_complete &= start.elapsed() < time;
        is_complete
    };
    let mut component = |distance: usize| {
        let length = parameters.length();
        let listed = data::linear_codes().chain(data::additive_codes()).map(Parent::from);
        let parents = parents::algebraic(length, distance).chain(listed);
        largest(parents, length, distance, &mut has_time)
    };
    let (c1, c2) =
        (component(parameters.distance())?, component(parameters.distance().div_ceil(2))?);
    Ok(Design { code: SumRankCode::new(c1, c2)?, is_complete })
}

/// The largest linear code of the catalogue at this length and distance, or a BCH code.
pub(crate) fn linear_component(length: usize, distance: usize) -> Result<Component, Error> {
    largest(data::linear_codes().map(Parent::from), length, distance, || true)
}

/// The largest code that comes of a parent, or `bch:distance` if none is larger.
fn largest(
    parents: impl Iterator<Item = Parent>,
    length: usize,
    distance: usize,
    mut has_time: impl FnMut() -> bool,
) -> Result<Component, Error> {
    let default = Component::new(&format!("bch:{distance}"), length)?;
    let mut candidates: Vec<Candidate> = parents
        .take_while(|_| has_time())
        .filter_map(|parent| parent.fit(length, distance))
        .filter(|candidate| candidate.bits > default.bits())
        .collect();
    // On a tie the earlier parent wins, and those with the faster decoders come first.
    candidates.sort_by_key(|candidate| Reverse(candidate.bits));
    let build = |candidate: Candidate| {
        let code = Component::new(&candidate.spec, length).ok()?;
        let is_as_promised = code.bits() >= candidate.bits && code.distance() >= Some(distance);
        (is_as_promised && (candidate.is_algebraic || code.decoder().is_ok())).then_some(code)
    };
    Ok(candidates.into_iter().find_map(build).unwrap_or(default))
}
