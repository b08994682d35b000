//! The largest Hamming-metric code of a length and distance that can be decoded.

use std::cmp::Reverse;

use hamming_codes::internal::Scalars;
use hamming_codes::{AdditiveCode, Component, ComponentSpec, SymbolCode, SymbolComponent};
use sumrank::Error;

use super::Clock;
use super::parents::{Candidate, Parent, Wanted};
use crate::data;

/// The largest quaternary code among the built-in families and the catalogue.
pub(super) fn quaternary(
    length: usize,
    distance: usize,
    clock: &Clock,
) -> Result<Component, Error> {
    let wanted = Wanted { alphabet: Scalars::F4, length, distance };
    let listed = data::linear_codes().chain(data::additive_codes()).map(Parent::from);
    largest_quaternary(
        wanted.quaternary_parents().chain(listed).take_while(|_| clock.has_time()),
        wanted,
    )
}

/// The largest linear code of the catalogue at this length and distance, or a BCH code.
pub(crate) fn linear_component(length: usize, distance: usize) -> Result<Component, Error> {
    largest_quaternary(
        data::linear_codes().map(Parent::from),
        Wanted { alphabet: Scalars::F4, length, distance },
    )
}

fn largest_quaternary(
    parents: impl Iterator<Item = Parent>,
    wanted: Wanted,
) -> Result<Component, Error> {
    let default = Component::from_spec(&ComponentSpec::bch(wanted.distance), wanted.length)?;
    let build = |candidate: Candidate| {
        let code = Component::from_spec(&candidate.spec, wanted.length).ok()?;
        let is_as_promised =
            code.bits() >= candidate.bits && code.distance() >= Some(wanted.distance);
        (is_as_promised && (candidate.is_algebraic || code.decoder().is_ok())).then_some(code)
    };
    Ok(larger_than(default.bits(), parents, wanted).find_map(build).unwrap_or(default))
}

/// The largest code of this distance with the field and length of `default`, which has that distance too.
pub(super) fn improved(
    default: &SymbolComponent,
    distance: usize,
    clock: &Clock,
) -> SymbolComponent {
    let (field, length) = (default.field(), default.length());
    let wanted = Wanted { alphabet: Scalars(field.size()), length, distance };
    let bits = |code: &SymbolComponent| code.dimension() * field.prime_degree();
    let build = |candidate: Candidate| {
        let code = SymbolComponent::new(&candidate.spec, field, length).ok()?;
        (bits(&code) >= candidate.bits && code.distance() >= Some(distance)).then_some(code)
    };
    // Nothing is larger than a code that meets the Singleton bound.
    let can_gain = default.dimension() + distance <= length;
    let parents = can_gain.then(|| wanted.general_parents()).into_iter().flatten();
    larger_than(bits(default), parents.take_while(|_| clock.has_time()), wanted)
        .find_map(build)
        .unwrap_or_else(|| default.clone())
}

/// What comes of the parents that has more than `bits`, the largest first.
fn larger_than(
    bits: usize,
    parents: impl Iterator<Item = Parent>,
    wanted: Wanted,
) -> impl Iterator<Item = Candidate> {
    let fitted = parents.filter_map(|parent| parent.fit(wanted));
    let mut candidates = Vec::from_iter(fitted.filter(|candidate| candidate.bits > bits));
    // On a tie the earlier parent wins, and those with the faster decoders come first.
    candidates.sort_by_key(|candidate| Reverse(candidate.bits));
    candidates.into_iter()
}
