//! Delsarte's linear program for the sum-rank metric (Abiad and others, arXiv:2406.15926).
//!
//! A *profile* is a list of ranks, one for each block, up to the order of equal blocks. If a_I counts the
//! codewords of profile I round a codeword, then Σ_I a_I·K(J, I) ≥ 0 for each profile J. Here K(J, I) is
//! the sum, over the lists j of J, of Π_b K_b(j_b, i_b) for any one list i of I.

use std::collections::BTreeMap;

use num_bigint::{BigInt, BigUint};
use num_traits::{One, Zero};
use sumrank::Shape;
use sumrank::internal::rank_krawtchouk;

use super::budget::Budget;
use super::simplex::{Variable, maximum};
use super::space::{Run, Space};

/// The tableau must fit in memory.
const MAX_ENTRIES: usize = 1 << 20;

pub(super) fn bound(space: &Space, distance: usize, mut budget: Budget) -> Option<BigUint> {
    let program = Program::new(space, distance, &mut budget)?;
    // The method is quick if it starts near the end: at the zero code, or at the whole space.
    let too_light = program.weights.iter().filter(|&&weight| weight < distance).count();
    let (numerator, denominator) = if 2 * too_light < program.weights.len() {
        program.solve_from_whole_space(&mut budget)?
    } else {
        program.solve_from_zero_code(&mut budget)?
    };
    (numerator / denominator).to_biguint()
}

struct Program {
    distance: usize,
    size: BigUint,
    /// For each run, K(J, I) at `[I][J]`. The profiles of the space count through those of the runs.
    kernels: Vec<Vec<Vec<BigInt>>>,
    /// The weight of each profile. The first is that of the zero word.
    weights: Vec<usize>,
}

impl Program {
    fn new(space: &Space, distance: usize, budget: &mut Budget) -> Option<Self> {
        let (mut kernels, mut weights) = (Vec::new(), vec![0]);
        for &run in &space.runs {
            let (kernel, own) = run_kernel(space, run, budget)?;
            (weights.len() * own.len() <= MAX_ENTRIES).then_some(())?;
            weights = weights.iter().flat_map(|a| own.iter().map(move |b| a + b)).collect();
            kernels.push(kernel);
        }
        Some(Self { distance, size: space.size()?, kernels, weights })
    }

    /// K(J, I) for each J, for each of these I.
    fn columns(&self, profiles: &[usize], budget: &mut Budget) -> Option<Vec<Vec<BigInt>>> {
        let entries =
            profiles.len().checked_mul(self.weights.len()).filter(|&all| all <= MAX_ENTRIES)?;
        budget.spend(2 * entries, self.size.bits(), self.size.bits() / 4)?;
        let column = |&profile: &usize| {
            self.kernels.iter().rev().fold(vec![BigInt::one()], |later, kernel| {
                let own = &kernel[profile / later.len() % kernel.len()];
                own.iter().flat_map(|a| later.iter().map(move |b| a * b)).collect()
            })
        };
        Some(profiles.iter().map(column).collect())
    }

    /// 1 + the greatest Σ a_I over the profiles of weight d or more, with −Σ a_I·K(J, I) ≤ K(J, 0).
    fn solve_from_zero_code(&self, budget: &mut Budget) -> Option<(BigInt, BigInt)> {
        let is_allowed = |&profile: &usize| profile == 0 || self.weights[profile] >= self.distance;
        let allowed = Vec::from_iter((0..self.weights.len()).filter(is_allowed));
        let mut columns = self.columns(&allowed, budget)?.into_iter();
        let limits = columns.next()?;
        let variables =
            columns.map(|column| Variable { gain: BigInt::one(), loads: negated(&column) });
        let (sum, denominator) = maximum(variables.collect(), limits, budget)?;
        Some((sum + &denominator, denominator))
    }

    /// The same number is |Π|/(1 + the least Σ b_J), over the b ≥ 0 whose transform K(I, 0) + Σ b_J·K(I, J)
    /// is 0 at the light profiles I and no less at the others. By duality that least sum is the greatest
    /// −Σ f_I·K(I, 0) with Σ f_I·K(I, J) ≤ 1, where only the f_I of light profiles may be negative.
    fn solve_from_whole_space(&self, budget: &mut Budget) -> Option<(BigInt, BigInt)> {
        let columns = self.columns(&Vec::from_iter(0..self.weights.len()), budget)?;
        let mut variables = Vec::new();
        for (profile, &weight) in self.weights.iter().enumerate().skip(1) {
            let gain = -&columns[0][profile];
            let loads = Vec::from_iter(columns[1..].iter().map(|column| column[profile].clone()));
            if weight < self.distance {
                variables.push(Variable { gain: -&gain, loads: negated(&loads) });
            }
            variables.push(Variable { gain, loads });
        }
        let (sum, denominator) =
            maximum(variables, vec![BigInt::one(); columns.len() - 1], budget)?;
        Some((BigInt::from(self.size.clone()) * &denominator, sum + denominator))
    }
}

fn negated(entries: &[BigInt]) -> Vec<BigInt> {
    entries.iter().map(|entry| -entry).collect()
}

/// K(J, I) on one run, and the weight of each profile. It is the coefficient of y^J in
/// Π_b Σ_k K(k, i_b)·y_k, which is multiplied out one block at a time.
fn run_kernel(
    space: &Space,
    run: Run,
    budget: &mut Budget,
) -> Option<(Vec<Vec<BigInt>>, Vec<usize>)> {
    // There are C(count + n, n) profiles.
    (1..=run.n).try_fold(1, |profiles, r| {
        Some(profiles * (run.count + r) / r).filter(|&more| more <= MAX_ENTRIES.isqrt())
    })?;
    let block_bits = space.bits_of_power(run.m * run.n);
    budget.spend((run.n + 1).pow(3), block_bits, block_bits)?;
    let shape = Shape::new(run.m, run.n).and_then(|shape| shape.over(space.q)).ok()?;
    let block = Vec::from_iter((0..=run.n).map(|rank| rank_krawtchouk(shape, rank)));

    // A profile is written as its ranks in rising order.
    let (mut profiles, mut kernel) = (vec![Vec::new()], vec![vec![BigInt::one()]]);
    for blocks in 0..run.count as u64 {
        let with_rank = |profile: &Vec<usize>, rank: usize| {
            let at = profile.partition_point(|&other| other <= rank);
            [&profile[..at], &[rank], &profile[at..]].concat()
        };
        // Each longer profile, and one way to make it: a shorter one and a rank.
        let ways = (0..profiles.len()).flat_map(|short| (0..=run.n).map(move |rank| (short, rank)));
        let targets =
            Vec::from_iter(ways.clone().map(|(short, rank)| with_rank(&profiles[short], rank)));
        let (longer, makers): (Vec<_>, Vec<_>) =
            BTreeMap::from_iter(targets.iter().cloned().zip(ways.clone())).into_iter().unzip();
        let places = Vec::from_iter(
            targets.iter().map(|target| longer.partition_point(|other| other < target)),
        );

        budget.spend(longer.len() * places.len(), blocks * block_bits, block_bits)?;
        let column = |(shorter, last): (usize, usize)| {
            let mut column = vec![BigInt::zero(); longer.len()];
            for ((short, rank), &place) in ways.clone().zip(&places) {
                column[place] += &kernel[shorter][short] * &block[last][rank];
            }
            column
        };
        kernel = makers.into_iter().map(column).collect();
        profiles = longer;
    }
    Some((kernel, profiles.iter().map(|profile| profile.iter().sum()).collect()))
}

#[test]
fn both_starts_reach_the_same_maximum() {
    for (q, blocks) in [
        (2, vec![(2, 2); 4]),
        (3, vec![(3, 3), (2, 3), (3, 2), (1, 1)]),
        (2, vec![(1, 1); 13]),
        (4, vec![(2, 2), (1, 2), (1, 2), (1, 1)]),
    ] {
        let space = Space::new(q, blocks);
        for distance in 1..=space.greatest_weight() {
            let budget = &mut { Budget::FULL };
            let program = Program::new(&space, distance, budget).unwrap();
            let (a, under_a) = program.solve_from_zero_code(budget).unwrap();
            let (b, under_b) = program.solve_from_whole_space(budget).unwrap();
            assert_eq!(a * under_b, b * under_a, "{space:?} at {distance}");
        }
    }
}
