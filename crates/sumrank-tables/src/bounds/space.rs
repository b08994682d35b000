//! All the words of some blocks, and the bounds that follow from counting them. `docs/mathematics.md`
//! derives each, after Byrne, Gluesing-Luerssen and Ravagnani (arXiv:2010.02779).

use std::collections::BTreeMap;

use num_bigint::{BigInt, BigUint};
use num_traits::{One, Signed, Zero};

use super::budget::Budget;
use super::spheres::Spheres;

/// A longer count takes more than a moment to divide and to print.
const MAX_BITS: u64 = 1 << 20;

/// So many blocks of m×n entries, turned so that n ≤ m.
#[derive(Clone, Copy, Debug)]
pub(super) struct Run {
    pub(super) m: usize,
    pub(super) n: usize,
    pub(super) count: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Space {
    pub(super) q: usize,
    /// By m and then n, the greatest first.
    pub(super) runs: Vec<Run>,
}

impl Space {
    /// The blocks are given as rows and columns.
    pub(super) fn new(q: usize, blocks: impl IntoIterator<Item = (usize, usize)>) -> Self {
        let mut counts = BTreeMap::new();
        for (rows, columns) in blocks {
            *counts.entry((rows.max(columns), rows.min(columns))).or_default() += 1;
        }
        Self {
            q,
            runs: counts.into_iter().rev().map(|((m, n), count)| Run { m, n, count }).collect(),
        }
    }

    fn sum(&self, term: impl Fn(Run) -> usize) -> usize {
        self.runs.iter().map(|&run| run.count * term(run)).sum()
    }

    /// N = Σ n_b.
    pub(super) fn greatest_weight(&self) -> usize {
        self.sum(|run| run.n)
    }

    /// At least the bits of q to this power.
    pub(super) fn bits_of_power(&self, exponent: usize) -> u64 {
        (exponent as f64 * (self.q as f64).log2()).ceil() as u64
    }

    fn power(&self, exponent: usize) -> Option<BigUint> {
        (self.bits_of_power(exponent) <= MAX_BITS)
            .then(|| BigUint::from(self.q).pow(exponent as u32))
    }

    /// |Π|, the number of words.
    pub(super) fn size(&self) -> Option<BigUint> {
        self.power(self.sum(|run| run.m * run.n))
    }

    /// The space that is left once so many of the n are taken from the first blocks.
    pub(super) fn cut(&self, mut lines: usize) -> Self {
        let blocks = self.runs.iter().flat_map(|run| std::iter::repeat_n(run, run.count));
        let left = blocks.map(|run| {
            let taken = lines.min(run.n);
            lines -= taken;
            (run.m, run.n - taken)
        });
        Self::new(self.q, left.filter(|&(_, n)| n > 0))
    }

    /// V(r), the number of words of weight at most r. The runs' series of spheres multiply.
    pub(super) fn ball(&self, radius: usize, mut budget: Budget) -> Option<BigUint> {
        let mut spheres = vec![BigUint::one()];
        for &Run { m, n, count } in &self.runs {
            let mut product = spheres.clone();
            product.resize((spheres.len() + n * count).min(radius + 1), BigUint::zero());
            let longest = spheres.iter().map(BigUint::bits).max().unwrap_or(0);
            for (weight, sphere) in (1..=radius).zip(Spheres::new(self.q, (m, n), count)) {
                budget.spend(n, sphere.bits(), self.bits_of_power(m * n))?;
                budget.spend(spheres.len().min(radius + 1 - weight), sphere.bits(), longest)?;
                product[weight..]
                    .iter_mut()
                    .zip(&spheres)
                    .for_each(|(sum, other)| *sum += other * &sphere);
            }
            spheres = product;
        }
        Some(spheres.iter().sum())
    }

    /// Q = q^(m_1), the alphabet of the Hamming-metric code that has a symbol for each of the N lines.
    fn alphabet(&self) -> BigInt {
        BigInt::from(self.q).pow(self.runs[0].m as u32)
    }

    /// (d − N + ℓ)/(d − N + Σ q^(−m_b)), with both sides times Q.
    pub(super) fn total_distance(&self, distance: usize) -> Option<BigUint> {
        let excess = BigInt::from(distance) - self.greatest_weight();
        let share =
            |run: &Run| BigInt::from(self.q).pow((self.runs[0].m - run.m) as u32) * run.count;
        let shares: BigInt = self.runs.iter().map(share).sum();
        quotient((&excess + self.sum(|_| 1)) * self.alphabet(), excess * self.alphabet() + shares)
    }

    /// Qd/(Qd − (Q − 1)N).
    pub(super) fn induced_plotkin(&self, distance: usize) -> Option<BigUint> {
        let (alphabet, length) = (self.alphabet(), self.greatest_weight());
        quotient(&alphabet * distance, &alphabet * distance - (&alphabet - 1) * length)
    }

    /// The least Nd(Q − 1)·Q^N/(D(w)·H(w)), where D(w) = Qw² − 2Nw(Q − 1) + (Q − 1)Nd and H(w) is a Hamming ball.
    pub(super) fn induced_elias(&self, distance: usize, mut budget: Budget) -> Option<BigUint> {
        let (alphabet, length) = (self.alphabet(), self.greatest_weight());
        let (words, others) = (self.power(self.runs[0].m * length)?, &alphabet - 1_u8);
        let constant = &others * length * distance;
        let (mut sphere, mut ball, mut greatest) = (BigInt::one(), BigInt::one(), BigInt::zero());
        // D falls as far as w = N(Q − 1)/Q.
        for w in (0..=length).take_while(|&w| &alphabet * w <= &others * length) {
            let factor = (&alphabet * w - &others * 2_u8 * length) * w + &constant;
            if !factor.is_positive() {
                break;
            }
            budget.spend(4, ball.bits(), factor.bits())?;
            greatest = greatest.max(factor * &ball);
            sphere = sphere * (&others * (length - w)) / (w + 1);
            ball += &sphere;
        }
        quotient(constant * BigInt::from(words), greatest)
    }
}

/// Rounded down, where the denominator is positive.
fn quotient(numerator: BigInt, denominator: BigInt) -> Option<BigUint> {
    denominator.is_positive().then(|| numerator / denominator)?.to_biguint()
}
