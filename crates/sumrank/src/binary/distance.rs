//! The exact minimum distance of SR(C1, C2) on binary 2×2 blocks.
//!
//! By Theorem 2.2 a word weighs at least as much as either of its two parts, and twice as much as
//! a part that stands alone. So a word of weight w is either a codeword of weight w/2 in the
//! *inner* component, or one of weight at most w in the *outer* component with some partner. The
//! outer one is that of the greater distance, which has the fewer light words.

mod partner;

use std::ops::RangeInclusive;
use std::time::Duration;

use f4::limbs::Limb;
use hamming_codes::internal::{DistanceSearch, Progress, Symmetry, WeightBound};
use hamming_codes::{AdditiveCode, Deadline, Distance};

use crate::binary::{SumRankCode, Word};
use crate::error::Error;
use partner::Partners;

impl SumRankCode {
    /// Searches for the exact minimum distance for about `time` at most, and tells `progress` the
    /// interval as it narrows. A component's stated distance is not trusted.
    ///
    /// With the feature `threads`, it runs on rayon's pool.
    ///
    /// ```
    /// use std::time::Duration;
    ///
    /// let code = sumrank::SumRankCode::bch(15, 8)?;
    /// let found = code.search_distance(Duration::from_secs(60), |_| ())?;
    /// assert_eq!((found.exact(), found.witness().weight()), (Some(8), 8));
    /// # Ok::<(), sumrank::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the length is past 4,096.
    pub fn search_distance(
        &self,
        time: Duration,
        progress: impl FnMut(RangeInclusive<usize>),
    ) -> Result<Distance<Word>, Error> {
        self.search_distance_until(&Deadline::after(time), progress)
    }

    /// The same search, which another thread can cancel.
    ///
    /// # Errors
    /// As for [`SumRankCode::search_distance`].
    pub fn search_distance_until(
        &self,
        deadline: &Deadline,
        mut progress: impl FnMut(RangeInclusive<usize>),
    ) -> Result<Distance<Word>, Error> {
        let components = &self.components;
        let symmetries = [self.c1().symmetry()?, self.c2().symmetry()?];
        let distance = |slot: usize| components[slot].distance().unwrap_or(usize::MAX);
        let inner = usize::from(distance(1) <= distance(0));
        let outer = 1 - inner;

        let alone = Part { slot: inner, partners: None };
        let row = components[inner].basis().into_iter().min_by_key(f4::Vector::weight);
        let row = row.ok_or(Error::ZeroDimension)?;
        let zero = vec![Limb::ZERO; row.limbs().len()];
        let first = (2 * row.weight(), in_order(inner, row.limbs(), &zero).concat());
        let is_proved = components.iter().all(|component| !component.distance_is_stated());
        let mut search =
            DistanceSearch::until(deadline, if is_proved { self.distance() } else { 1 }, first);

        let mut enumerations = vec![(components[inner].enumeration(symmetries[inner]), alone)];
        if components[outer].bits() > 0 {
            // The weight depends on the supports alone, so one part may be scaled without the
            // other. A rotation must move both.
            let symmetry = symmetries[outer].min(symmetries[inner].max(Symmetry::Linear));
            let partners =
                Partners::new(enumerations[0].0.information_set(), self.length(), self.backend());
            let paired = Part { slot: outer, partners: Some(partners) };
            enumerations.push((components[outer].enumeration(symmetry), paired));
        }
        search.run(&mut enumerations, &mut progress);
        Ok(search.finish(|limbs| {
            let mut word = Word::zeros(self.length());
            word.parts
                .iter_mut()
                .zip(limbs.chunks(zero.len()))
                .for_each(|(part, limbs)| part.fill_from(limbs));
            word
        }))
    }
}

/// Makes words from the codewords of one component.
#[derive(Clone)]
struct Part {
    /// 0 for C1, and 1 for C2.
    slot: usize,
    /// The other component, unless the codeword stands alone.
    partners: Option<Partners>,
}

/// A component's own codeword and the other's, as a1 and a2.
fn in_order<'a>(slot: usize, own: &'a [Limb], other: &'a [Limb]) -> [&'a [Limb]; 2] {
    if slot == 0 { [own, other] } else { [other, own] }
}

impl WeightBound for Part {
    fn hamming_weight_for(&self, weight: usize) -> usize {
        if self.partners.is_some() { weight } else { weight / 2 }
    }

    fn greatest_useful_weight(&self, progress: &Progress) -> usize {
        self.hamming_weight_for(progress.lower()).max((progress.upper() - 1) / 2)
    }

    fn must_revisit(&self) -> bool {
        self.partners.is_some()
    }

    fn offer_words(&mut self, codeword: &[Limb], weight: usize, progress: &mut Progress) {
        let slot = self.slot;
        if 2 * weight < progress.upper() {
            progress
                .offer(2 * weight, &in_order(slot, codeword, &vec![Limb::ZERO; codeword.len()]));
        }
        if let (Some(partners), Some(slack)) =
            (&mut self.partners, progress.lower().checked_sub(weight))
        {
            let mut visits = 0_u32;
            partners.for_each(codeword, slack, |partner, weight| {
                progress.offer(weight, &in_order(slot, codeword, partner));
                visits = visits.wrapping_add(1);
                (weight <= progress.lower() || visits.is_multiple_of(1 << 12))
                    && progress.should_stop()
            });
        }
    }
}
