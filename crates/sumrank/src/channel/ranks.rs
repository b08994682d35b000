//! The ranks of the blocks of an error that is uniform among those of one weight.
//!
//! Let A_r count the blocks of rank r. Independent ranks with chances in proportion to A_r·zʳ, once
//! they are made to sum to w, are those of a uniform error, whatever z is. We take the z that makes w
//! the mean, so that no chance that matters is too small for floating point. A run of blocks then
//! shares its weight between its two halves, by the distributions of their sums, down to single blocks.
//!
//! Only +, ×, ÷ and √ are used, which every processor rounds alike.

use std::sync::Arc;

use crate::channel::random::Random;
use crate::metric::Shape;

/// A sum that is this much less likely than the likeliest is left out. A draw has only 53 bits.
const NEGLIGIBLE: f64 = 1e-30;

#[derive(Clone, Debug)]
pub(super) struct RankProfiles {
    weight: usize,
    /// Each size of run that halving gives, the whole word last.
    runs: Arc<[Run]>,
}

/// The distribution of the sum of the ranks of some blocks.
#[derive(Debug)]
struct Run {
    blocks: usize,
    /// The indices of its two halves, unless it is one block.
    halves: Option<[usize; 2]>,
    /// The chance of each sum from `least` on.
    chances: Vec<f64>,
    least: usize,
}

impl Run {
    fn new(blocks: usize, halves: Option<[usize; 2]>, chances: &[f64], least: usize) -> Self {
        let floor = chances.iter().copied().fold(0.0, f64::max) * NEGLIGIBLE;
        let skipped = chances.iter().take_while(|&&chance| chance < floor).count();
        let chances = chances[skipped..].iter().copied().take_while(|&chance| chance >= floor);
        Self { blocks, halves, chances: chances.collect(), least: least + skipped }
    }

    fn most(&self) -> usize {
        self.least + self.chances.len() - 1
    }

    #[inline]
    fn chance(&self, sum: usize) -> f64 {
        self.chances[sum - self.least]
    }
}

impl RankProfiles {
    pub(super) fn new(shape: Shape, length: usize, weight: usize) -> Self {
        let chances = tilted_to_mean(shape, weight as f64 / length as f64);
        let mut runs = vec![Run::new(1, None, &chances, 0)];
        add_run(&mut runs, length);
        Self { weight, runs: runs.into() }
    }

    /// Gives `take` the position and the rank of each block that is not zero, in order.
    pub(super) fn draw(
        &self,
        random: &mut Random,
        take: &mut dyn FnMut(usize, usize, &mut Random),
    ) {
        self.share(&self.runs[self.runs.len() - 1], 0, self.weight, random, take);
    }

    fn share(
        &self,
        run: &Run,
        start: usize,
        weight: usize,
        random: &mut Random,
        take: &mut dyn FnMut(usize, usize, &mut Random),
    ) {
        let [left, right] = match run.halves {
            _ if weight == 0 => return,
            _ if weight == 1 => return take(start + random.below(run.blocks), 1, random),
            None => return take(start, weight, random),
            Some(halves) => halves.map(|index| &self.runs[index]),
        };
        let mut first = left.least.max(weight.saturating_sub(right.most()));
        let last = left.most().min(weight - right.least);
        let mut rest = random.fraction() * run.chance(weight);
        while first < last {
            rest -= left.chance(first) * right.chance(weight - first);
            if rest < 0.0 {
                break;
            }
            first += 1;
        }
        self.share(left, start, first, random, take);
        self.share(right, start + left.blocks, weight - first, random, take);
    }
}

/// The index of the run of so many blocks, which is added after its halves if it is not there.
fn add_run(runs: &mut Vec<Run>, blocks: usize) -> usize {
    if let Some(index) = runs.iter().position(|run| run.blocks == blocks) {
        return index;
    }
    let halves = [blocks / 2, blocks.div_ceil(2)].map(|half| add_run(runs, half));
    let [left, right] = halves.map(|index| &runs[index]);
    let mut chances = vec![0.0; left.chances.len() + right.chances.len() - 1];
    for (offset, a) in left.chances.iter().enumerate() {
        chances[offset..].iter_mut().zip(&right.chances).for_each(|(sum, b)| *sum += a * b);
    }
    runs.push(Run::new(blocks, Some(halves), &chances, left.least + right.least));
    runs.len() - 1
}

/// The chances of the ranks 0 to N, for the z that gives them this mean. It is found by bisection.
fn tilted_to_mean(shape: Shape, mean: f64) -> Vec<f64> {
    // A_(r+1)/A_r = (q^M − q^r)·(q^N − q^r) / (q^r·(q^(r+1) − 1)), which lies between 2⁻⁸ and 2¹²⁸.
    let power = |exponent: usize| (1_u128 << (exponent * shape.q().ilog2() as usize)) as f64;
    let growth = |r: usize| {
        (power(shape.rows()) - power(r)) * (power(shape.columns()) - power(r))
            / (power(r) * (power(r + 1) - 1.0))
    };
    let growths = Vec::from_iter((0..shape.columns()).map(growth));
    let tilted = |z: f64| {
        let likeliest = growths.iter().take_while(|&growth| growth * z > 1.0).count();
        let mut shares = vec![1.0; growths.len() + 1];
        (likeliest..growths.len()).for_each(|r| shares[r + 1] = shares[r] * (growths[r] * z));
        (0..likeliest).rev().for_each(|r| shares[r] = shares[r + 1] / (growths[r] * z));
        let total: f64 = shares.iter().sum();
        Vec::from_iter(shares.iter().map(|share| share / total))
    };
    let (mut low, mut high) = (1e-60_f64, 1e30);
    for _ in 0..48 {
        let z = (low * high).sqrt();
        let found: f64 =
            tilted(z).iter().enumerate().map(|(rank, chance)| rank as f64 * chance).sum();
        *(if found < mean { &mut low } else { &mut high }) = z;
    }
    tilted(low)
}
