//! Exact counts of subspaces and matrices, and polynomials whose coefficients are such counts.

use num_bigint::BigInt;

use crate::metric::Shape;

/// Coefficients, the constant first.
pub(super) type Polynomial = Vec<BigInt>;

pub(super) fn power(q: usize, exponent: usize) -> BigInt {
    BigInt::from(q).pow(exponent as u32)
}

/// The number of subspaces of dimension k in GF(q)ⁿ: Π (q^(n−i) − 1)/(q^(i+1) − 1) over i below k.
pub fn gaussian_binomial(n: usize, k: usize, q: usize) -> BigInt {
    if k > n {
        return BigInt::ZERO;
    }
    (0..k.min(n - k))
        .fold(1.into(), |count, i| count * (power(q, n - i) - 1) / (power(q, i + 1) - 1))
}

/// Σ (−1)^(i−j)·q^C(i−j, 2)·[n − j, i − j]·zⁱ = zʲ·Π (1 − qᵗ·z) over t below n − j. It is the Möbius
/// function of the subspaces of GF(q)ⁿ, summed over those of dimension i above one of dimension j.
pub(super) fn moebius(n: usize, j: usize, q: usize) -> Polynomial {
    let shifted = (0..=j).map(|i| BigInt::from(i == j)).collect();
    (0..n - j).fold(shifted, |so_far, t| product(&so_far, &[1.into(), -power(q, t)]))
}

/// Delsarte's q-Krawtchouk numbers K(k, i), for each rank k: the sum of χ(⟨X, Y⟩) over the blocks X of rank k,
/// where Y has rank i. With n the smaller side and m the larger, it is
/// Σⱼ (−1)^(k−j)·q^(jm + C(k−j, 2))·[n − j, k − j]·[n − i, j].
pub fn rank_krawtchouk(shape: Shape, i: usize) -> Vec<BigInt> {
    let (n, m, q) = (shape.greatest_rank(), shape.rows().max(shape.columns()), shape.q());
    let mut sum = vec![BigInt::ZERO; n + 1];
    for j in 0..=n - i {
        add_multiple(
            &mut sum,
            &(power(q, j * m) * gaussian_binomial(n - i, j, q)),
            &moebius(n, j, q),
        );
    }
    sum
}

pub(super) fn product(a: &[BigInt], b: &[BigInt]) -> Polynomial {
    let mut product =
        vec![BigInt::ZERO; if a.is_empty() || b.is_empty() { 0 } else { a.len() + b.len() - 1 }];
    for (shift, factor) in
        b.iter().enumerate().filter(|(_, factor)| !a.is_empty() && factor.bits() > 0)
    {
        product[shift..].iter_mut().zip(a).for_each(|(sum, term)| *sum += factor * term);
    }
    product
}

pub(super) fn add_multiple(sum: &mut Polynomial, factor: &BigInt, terms: &[BigInt]) {
    sum.resize(sum.len().max(terms.len()), BigInt::ZERO);
    sum.iter_mut().zip(terms).for_each(|(sum, term)| *sum += factor * term);
}
