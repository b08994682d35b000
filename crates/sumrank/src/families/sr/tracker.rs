//! What the levels so far have shown of each damaged block's error, in a group of words.
//!
//! Level j + 1 sees a part u·vᵀ of rank one as u·θʲ(w). Here w = Σ v_c·m_c, and m is the row that takes a
//! block to its coefficient at the first level. So an error of rank r has a shift register of length at
//! most r, and 2r levels determine it. The block's hints, of cost ρ_b, are filtered out first.

use gf2m::Symbol;
use gf2m::skew::{Point, RegisterBank, SkewRing};

use crate::decoding::filters::{Filters, Side};
use crate::metric::damage::Place;
use crate::metric::reduced_hints::HintedBlock;

/// One damaged block.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tracker {
    pub(super) place: Place,
    /// ρ_b + 2L. The decoder raises it when it finds a level's error, before the register takes that.
    /// From level `cost` + 1 on, the block's error can be predicted.
    pub(super) cost: usize,
}

pub(super) struct Trackers {
    /// Those of the hinted blocks come first.
    pub(super) all: Vec<Tracker>,
    /// The error of each at the level at hand: first as predicted, and then as found.
    pub(super) errors: Vec<Symbol>,
    ring: SkewRing,
    /// There is a level for each of the N components.
    level_count: usize,
    /// One for each hinted block, and spare ones after them.
    hint_filters: Vec<HintFilters>,
    /// For each hinted block, whether its filters give its register no term.
    waiting: Vec<bool>,
    registers: RegisterBank,
}

#[derive(Clone, Debug)]
struct HintFilters {
    filters: [Filters; 2],
    /// The errors of the levels so far.
    errors: Vec<Symbol>,
    work: Vec<Symbol>,
}

impl HintFilters {
    /// What the filters make of the next level's error, if they leave anything of the sequence yet.
    fn filtered(&mut self, ring: &SkewRing, next: Symbol) -> Option<Symbol> {
        self.work.clone_from(&self.errors);
        self.work.push(next);
        let [rows, columns] = &self.filters;
        columns.apply(ring, rows.apply(ring, &mut self.work)).last().copied()
    }

    /// The same for the error that was found, which it keeps.
    fn take(&mut self, ring: &SkewRing, error: Symbol) -> Option<Symbol> {
        let term = self.filtered(ring, error);
        self.errors.push(error);
        term
    }
}

impl Trackers {
    pub(super) fn new(ring: SkewRing, level_count: usize) -> Self {
        let registers = RegisterBank::new(&ring, level_count - 1);
        let (all, errors, hint_filters, waiting) = Default::default();
        Self { all, errors, ring, level_count, hint_filters, waiting, registers }
    }

    #[inline]
    pub(super) fn clear(&mut self) {
        self.all.clear();
        self.errors.clear();
        self.waiting.clear();
        self.registers.clear();
    }

    /// Starts on a block whose error was 0 at the levels so far.
    #[inline]
    pub(super) fn add(&mut self, place: Place, cost: usize) {
        self.all.push(Tracker { place, cost });
        self.errors.push(Symbol::ZERO);
    }

    /// Starts on a hinted block, before the first level. `first_level` is m.
    pub(super) fn add_hinted(&mut self, place: Place, hints: HintedBlock, first_level: &[Symbol]) {
        let index = self.all.len();
        self.add(place, hints.cost());
        self.waiting.push(true);
        if index == self.hint_filters.len() {
            let filters = [Side::Inner, Side::Outer].map(Filters::new);
            self.hint_filters.push(HintFilters { filters, errors: Vec::new(), work: Vec::new() });
        }
        if !hints.is_lost() {
            let (ring, HintFilters { filters, errors, .. }) =
                (&self.ring, &mut self.hint_filters[index]);
            let point = |value: Symbol| Point::new(Symbol::ONE, value);
            errors.clear();
            filters[0].load(ring, hints.vs().map(|v| point(ring.field().dot(v, first_level))));
            filters[1].load(ring, hints.us.iter().copied().map(point));
        }
    }

    /// Steps the registers with the errors that were found at this level, and replaces those by the next
    /// level's, where the cost allows a prediction. After the last level it does nothing.
    #[inline]
    pub(super) fn advance(&mut self, level: usize) {
        let Self { all, errors, ring, level_count, hint_filters, waiting, registers } = self;
        if level == *level_count {
            return;
        }
        for (index, waits) in waiting.iter_mut().enumerate() {
            // A block whose cost has reached N is never predicted again.
            let is_followed = all[index].cost < *level_count;
            let term = is_followed.then(|| hint_filters[index].take(ring, errors[index])).flatten();
            (errors[index], *waits) = (term.unwrap_or(Symbol::ZERO), term.is_none());
        }
        registers.push(errors, waiting);
        // The filters add to the next error an amount that depends only on the earlier ones.
        for index in (0..waiting.len()).filter(|&index| all[index].cost <= level) {
            let added =
                hint_filters[index].filtered(ring, Symbol::ZERO).expect("the level is above ρ");
            errors[index] = ring.field().sub(errors[index], added);
        }
    }
}
