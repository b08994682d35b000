//! Decoders for the zero code, the repetition code and the whole space.

use f4::bulk::Limb;
use f4::{F4, Support, Vector};

use crate::engine::Engine;

pub(crate) struct Zero;

impl Engine for Zero {
    fn correct(&mut self, word: &mut Vector, _: Option<&Support>) -> bool {
        word.limbs_mut().fill(Limb::ZERO);
        true
    }
}

pub(crate) struct Full;

impl Engine for Full {
    fn correct(&mut self, _: &mut Vector, erased: Option<&Support>) -> bool {
        erased.is_none_or(|erased| erased.count() == 0)
    }
}

/// Takes the symbol that holds a strict majority of the unerased positions.
pub(crate) struct Repetition {
    ones: Vector,
}

impl Repetition {
    pub(crate) fn new(length: usize) -> Self {
        Self { ones: std::iter::repeat_n(F4::ONE, length).collect() }
    }
}

impl Engine for Repetition {
    fn correct(&mut self, word: &mut Vector, erased: Option<&Support>) -> bool {
        for symbol in F4::ALL {
            word.add_scaled(symbol, &self.ones);
            let unerased = |index: usize| erased.map_or(u64::MAX, |erased| !erased.words()[index]);
            let limbs = word.limbs().iter().enumerate();
            let errors: usize = limbs.map(|(index, &limb)| (limb & unerased(index)).weight()).sum();
            let wins = 2 * errors + erased.map_or(0, Support::count) < word.len();
            if wins {
                word.limbs_mut().fill(Limb::ZERO);
            }
            word.add_scaled(symbol, &self.ones);
            if wins {
                return true;
            }
        }
        false
    }
}
