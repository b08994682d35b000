//! The codewords of one component that make a light word with a given codeword of the other.
//!
//! Beyond the given codeword's Hamming weight, a partner pays 1 for each zero inside its support
//! and 2 for each nonzero symbol outside it (Theorem 2.2). What it pays on an information set is
//! known as it is built, which prunes the search.

use f4::Backend;
use f4::limbs::{Limb, add_limbs};
use hamming_codes::internal::InformationSet;

use crate::binary::weight_formula::sum_of_ranks;

#[derive(Clone)]
pub(super) struct Partners {
    set: InformationSet,
    order: Vec<usize>,
    backend: Backend,
}

impl Partners {
    pub(super) fn new(set: &InformationSet, length: usize, backend: Backend) -> Self {
        Self { set: set.clone(), order: (0..length).collect(), backend }
    }

    /// Shows `visit` every partner that pays at most `slack`, among others, with the weight of the
    /// pair, until it returns true.
    pub(super) fn for_each(
        &mut self,
        given: &[Limb],
        slack: usize,
        visit: impl FnMut(&[Limb], usize) -> bool,
    ) {
        let is_inside =
            |at: usize| given[at / Limb::SYMBOLS].support() >> (at % Limb::SYMBOLS) & 1 == 1;
        // Positions outside the support leave far fewer choices, so the set takes them first.
        self.order.sort_unstable_by_key(|&at| (is_inside(at), at));
        self.set.choose(&self.order, self.backend);
        let (inside, outside): (Vec<_>, Vec<_>) =
            self.set.choices_by_position().partition(|&(at, _)| is_inside(at));
        let mut walk = Walk { given, partner: vec![Limb::ZERO; given.len()], visit };
        walk.outside(&outside, &inside, slack);
    }
}

/// A position of the information set, and the codewords that make it nonzero.
type Choices<'a> = (usize, &'a [Limb]);

/// A depth-first search. Each method returns whether `visit` has ended it.
struct Walk<'a, V> {
    given: &'a [Limb],
    partner: Vec<Limb>,
    visit: V,
}

impl<V: FnMut(&[Limb], usize) -> bool> Walk<'_, V> {
    fn outside(&mut self, outside: &[Choices], inside: &[Choices], slack: usize) -> bool {
        self.inside(inside, slack)
            || slack >= 2
                && outside.iter().enumerate().any(|(index, &(_, choices))| {
                    self.with_each(choices, |walk| {
                        walk.outside(&outside[index + 1..], inside, slack - 2)
                    })
                })
    }

    fn inside(&mut self, inside: &[Choices], slack: usize) -> bool {
        let Some((&(_, choices), rest)) = inside.split_first() else {
            let ranks = self.given.iter().zip(&self.partner).map(|(&a, &b)| sum_of_ranks(a, b));
            return (self.visit)(&self.partner, ranks.sum());
        };
        // Where the set holds only one bit of a symbol, the symbol may be nonzero with no choice.
        let cost_of_none = usize::from(choices.len() > self.given.len());
        self.with_each(choices, |walk| walk.inside(rest, slack))
            || slack >= cost_of_none && self.inside(rest, slack - cost_of_none)
    }

    fn with_each(&mut self, choices: &[Limb], mut descend: impl FnMut(&mut Self) -> bool) -> bool {
        choices.chunks_exact(self.given.len()).any(|choice| {
            add_limbs(&mut self.partner, choice);
            let ended = descend(self);
            add_limbs(&mut self.partner, choice);
            ended
        })
    }
}
