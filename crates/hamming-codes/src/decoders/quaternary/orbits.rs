//! Orbits whose members share Forney's division as well, as those of a BCH code do.
//!
//! If the multipliers v of an orbit differ only by factors in F4, the leader's serves for all three,
//! and a member's value is then corrected by its *twist* v_leader/v.

use f4::{Element, F4};

use crate::algebra::alternant::Alternant;
use crate::decoders::alternant::orbits;

#[derive(Clone, Copy, Debug)]
pub(super) struct Member {
    pub(super) position: usize,
    /// v_leader/v, which is not 0.
    pub(super) twist: F4,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Orbit {
    /// The point x.
    pub(super) leader: Element,
    /// The multiplier v at the leader's position.
    pub(super) multiplier: Element,
    /// The positions whose points are x, ωx and ω²x.
    pub(super) members: [Option<Member>; 3],
}

impl Orbit {
    /// `None` if a twist is not in F4.
    pub(super) fn twisted(checks: &Alternant, orbit: &orbits::Orbit) -> Option<Self> {
        let (field, multiplier) = (checks.field, checks.multipliers[orbit.positions[0]?]);
        let mut members = [None; 3];
        for (member, position) in members.iter_mut().zip(orbit.positions) {
            if let Some(position) = position {
                let twist = field.restrict(field.div(multiplier, checks.multipliers[position])?)?;
                *member = Some(Member { position, twist });
            }
        }
        Some(Self { leader: orbit.leader, multiplier, members })
    }
}

pub(super) struct Orbits {
    /// 3, or 1 where each point stands alone, as in a Goppa code.
    pub(super) size: usize,
    pub(super) all: Vec<Orbit>,
}

impl Orbits {
    /// The field has even degree.
    pub(super) fn new(checks: &Alternant) -> Self {
        let of_size = |size: usize| {
            let plain = orbits::of_size(checks, size);
            let all = plain.iter().map(|orbit| Orbit::twisted(checks, orbit));
            Some(Self { size, all: all.collect::<Option<_>>()? })
        };
        of_size(3).or_else(|| of_size(1)).expect("a point that stands alone has twist 1")
    }
}
