//! One decoder for BCH, cyclic and Goppa codes: syndromes, key equation, roots, values.

mod plain;

use std::sync::Arc;

use f4::{Backend, Element, Field, Support, Vector};

use crate::engine::Engine;
use crate::systematic::Systematic;

/// The words c over F4 with Σ cᵢ·vᵢ·Xᵢʲ = 0 for each j below `syndromes`.
///
/// A field of odd degree does not hold F4. Each bit plane of c then satisfies the checks alone.
#[derive(Clone, Debug)]
pub(crate) struct Alternant {
    pub(crate) field: &'static Field,
    /// The Xᵢ, all different. One may be 0.
    pub(crate) locators: Vec<Element>,
    /// The vᵢ, none of them 0.
    pub(crate) multipliers: Vec<Element>,
    pub(crate) syndromes: usize,
    /// False where the code to decode may be smaller than the one that these checks define.
    pub(crate) is_whole_code: bool,
}

pub(crate) struct Plan(Alternant, Arc<Systematic>, Backend);

impl Plan {
    pub(crate) fn new(checks: &Alternant, code: Arc<Systematic>, backend: Backend) -> Self {
        Self(checks.clone(), code, backend)
    }

    pub(crate) fn engine(self: Arc<Self>) -> Box<dyn Engine> {
        Box::new(self)
    }
}

impl Engine for Arc<Plan> {
    fn correct(&mut self, word: &mut Vector, erased: Option<&Support>) -> bool {
        let Some(found) = plain::decode(&self.0, word, erased) else { return false };
        let mut residue = found.clone();
        self.1.clear_message(residue.limbs_mut(), self.2);
        let member = self.0.is_whole_code || residue.is_zero_from(0);
        if member {
            *word = found;
        }
        member
    }
}
