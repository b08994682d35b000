//! Theorem 2.2: the sum-rank weight of a2·x + a1·x², from the supports of a1 and a2 alone.
//!
//! A block has rank 1 where both coefficients are nonzero, since x = a2/a1 is then a root, and rank 2
//! where just one is. So the weight is 2·wt(a1) + 2·wt(a2) − 3·|supp a1 ∩ supp a2|.

use f4::limbs::Limb;

/// The weight of 64 blocks.
#[inline(always)]
pub(crate) fn sum_of_ranks(a1: Limb, a2: Limb) -> usize {
    let (first, second) = (a1.support(), a2.support());
    ((first | second).count_ones() + (first ^ second).count_ones()) as usize
}
