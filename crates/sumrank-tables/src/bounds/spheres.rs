//! The number of words of each weight, where all blocks are alike.

use std::collections::VecDeque;

use num_bigint::BigUint;
use num_traits::{One, Zero};

/// If P_r blocks have rank r, the spheres are the coefficients of F = P^ℓ. The identity
/// P·F′ = ℓ·P′·F gives w·F_w = Σ_r ((ℓ + 1)·r − w)·P_r·F_(w−r). It yields F_1, F_2, and so on.
pub(super) struct Spheres {
    blocks_by_rank: Vec<BigUint>,
    length: usize,
    weight: usize,
    /// F_w and those before it, as far back as the recurrence looks.
    pub(super) latest: VecDeque<BigUint>,
}

impl Spheres {
    /// P_r = Π_(i<r) (q^M − qⁱ)·(q^N − qⁱ)/(qʳ − qⁱ), so P_(r+1) = P_r·(q^M − qʳ)·(q^N − qʳ)/(qʳ·(q^(r+1) − 1)).
    pub(super) fn new(q: usize, (rows, columns): (usize, usize), length: usize) -> Self {
        let power = |exponent: usize| BigUint::from(q).pow(exponent as u32);
        let mut blocks_by_rank = vec![BigUint::one()];
        for r in 0..rows.min(columns) {
            let more = &blocks_by_rank[r] * (power(rows) - power(r)) * (power(columns) - power(r));
            blocks_by_rank.push(more / (power(r) * (power(r + 1) - 1_u8)));
        }
        Self { blocks_by_rank, length, weight: 0, latest: VecDeque::from([BigUint::one()]) }
    }
}

impl Iterator for Spheres {
    type Item = BigUint;

    fn next(&mut self) -> Option<BigUint> {
        let (greatest_rank, weight) = (self.blocks_by_rank.len() - 1, self.weight + 1);
        if weight > greatest_rank * self.length {
            return None;
        }
        let (mut added, mut taken) = (BigUint::zero(), BigUint::zero());
        for (rank, sphere) in (1..).zip(&self.latest) {
            let reach = (self.length + 1) * rank;
            let sum = if reach > weight { &mut added } else { &mut taken };
            *sum += sphere * (&self.blocks_by_rank[rank] * reach.abs_diff(weight));
        }
        self.weight = weight;
        self.latest.push_front((added - taken) / weight);
        self.latest.truncate(greatest_rank);
        self.latest.front().cloned()
    }
}
