//! The spectrum by Möbius inversion over the supports, which are a subspace of rows for each block.
//!
//! If B(U) codewords lie in the support U, then Σ A_w·z^w = Σ_U B(U)·Π_b Q_(N_b, dim U_b)(z), where Q is the
//! polynomial of the Möbius function. The count B(U) is a power of the number of scalars, which a rank gives.

use std::collections::BTreeMap;

use hamming_codes::Deadline;
use hamming_codes::internal::{Limit, LinearCode, Side};
use num_bigint::BigInt;

use super::profiles::Profiles;
use crate::code::Code;
use crate::error::Error;
use crate::metric::{Blocks, Shape};
use crate::study::counting::{
    Polynomial, add_multiple, gaussian_binomial, moebius, power, product, rank_krawtchouk,
};

/// With K scalars, conditions that leave a rank δ short of G's leave K^δ codewords, in the orthogonal support.
/// A support whose images are δ short of H's rank r holds K^δ times its share 1/K^r of the words in it. Only
/// the supports that have δ > 0 are walked, since the others sum to the zero code, or to the whole space.
pub(super) fn spectrum(
    code: &Code,
    linear: &LinearCode,
    side: Side,
    profiles: &Profiles,
    limit: &Limit,
) -> Result<Polynomial, Error> {
    let (blocks, q, degree) = (code.blocks(), code.shape().q(), linear.scalars().degree());
    let classes = Vec::from_iter((0..code.length()).map(|block| profiles.class_of_rank(block)));
    let mut excess = BTreeMap::<u64, BigInt>::new();
    for ((class, shortfall), count) in
        linear.count_short_supports(side, &classes, limit).ok_or(Error::OutOfTime)?
    {
        *excess.entry(class).or_default() += (power(q, degree * shortfall) - 1) * count;
    }
    let polynomial = |shape: Shape, j: usize| match side {
        Side::Generator => moebius(shape.columns(), shape.columns() - j, q),
        Side::Checks => product(&moebius(shape.columns(), j, q), &[power(q, shape.rows() * j)]),
    };
    let mut sum = profiles.sum(&Vec::from_iter(excess), polynomial, &limit.deadline)?;
    if side == Side::Generator {
        add_multiple(&mut sum, &1.into(), &[1.into()]);
        return Ok(sum);
    }
    let space = blocks
        .shapes()
        .fold(vec![1.into()], |so_far, shape| product(&so_far, &rank_krawtchouk(shape, 0)));
    add_multiple(&mut sum, &1.into(), &space);
    let cosets = power(q, degree * linear.redundancy());
    Ok(sum.into_iter().map(|count| count / &cosets).collect())
}

/// The steps of [`of_optimal_code`], if the blocks have one longer side m.
pub(super) fn steps_of_formula(blocks: &Blocks) -> Option<f64> {
    let (kinds, total) = (blocks.kinds(), blocks.greatest_weight() as f64);
    let longer_side = |&(shape, _): &(Shape, usize)| shape.rows().max(shape.columns());
    let terms = blocks.total(|shape| (shape.greatest_rank() + 1).pow(2)) as f64;
    let limbs = 1.0 + blocks.entries() as f64 * f64::from(blocks.q().ilog2()) / 256.0;
    kinds
        .iter()
        .all(|kind| longer_side(kind) == longer_side(&kinds[0]))
        .then_some(total * total * terms * limbs)
}

/// In a code that meets the Singleton bound, a support of dimension s holds q^(m·max(0, s − d + 1)) codewords. Here
/// a support is on the shorter side of each block.
pub(super) fn of_optimal_code(
    blocks: &Blocks,
    distance: usize,
    deadline: &Deadline,
) -> Result<Polynomial, Error> {
    // Entry s is the sum of Π Q over the supports of dimension s, in the blocks so far.
    let (q, mut by_dimension): (_, Vec<Polynomial>) = (blocks.q(), vec![vec![1.into()]]);
    for n in blocks.shapes().map(Shape::greatest_rank) {
        let mut next = vec![Polynomial::new(); by_dimension.len() + n];
        for j in 0..=n {
            let (subspaces, factor) = (gaussian_binomial(n, j, q), moebius(n, j, q));
            for (sum, so_far) in next[j..].iter_mut().zip(&by_dimension) {
                add_multiple(sum, &subspaces, &product(so_far, &factor));
            }
            if deadline.has_passed() {
                return Err(Error::OutOfTime);
            }
        }
        by_dimension = next;
    }
    let (m, mut sum) =
        (blocks.shape_of(0).rows().max(blocks.shape_of(0).columns()), Polynomial::new());
    for (dimension, terms) in by_dimension.iter().enumerate() {
        add_multiple(&mut sum, &power(q, m * (dimension + 1).saturating_sub(distance)), terms);
    }
    Ok(sum)
}
