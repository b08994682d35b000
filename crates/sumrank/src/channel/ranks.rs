//! The ranks of the blocks of an error that is uniform among those of one weight.
//!
//! Let A_r count the blocks of rank r. Independent ranks with chances in proportion to A_r·zʳ, once
//! they are made to sum to w, are those of a uniform error, whatever z is. We take the z that makes w
//! the mean, so that no chance that matters is too small for floating point. A run of blocks then
//! shares its weight between its two halves, by the distributions of their sums, down to single blocks.
//!
//! Only +, ×, ÷ and √ are used, which every processor rounds alike.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use crate::channel::random::Random;
use crate::metric::{Blocks, Shape};

/// A sum that is this much less likely than the likeliest is left out. A draw has only 53 bits.
const NEGLIGIBLE: f64 = 1e-30;

#[derive(Clone, Debug)]
pub(super) struct RankProfiles {
    weight: usize,
    /// Each run that halving gives, the whole word last. Runs of equal blocks stand once for each size.
    runs: Arc<[Run]>,
}

/// The distribution of the sum of the ranks of some blocks.
#[derive(Debug)]
struct Run {
    blocks: usize,
    /// Whether its blocks have one shape.
    is_uniform: bool,
    /// The indices of its two halves, unless it is one block.
    halves: Option<[usize; 2]>,
    /// The chance of each sum from `least` on.
    chances: Vec<f64>,
    least: usize,
}

impl Run {
    fn new(
        (blocks, is_uniform): (usize, bool),
        halves: Option<[usize; 2]>,
        chances: &[f64],
        least: usize,
    ) -> Self {
        let floor = chances.iter().copied().fold(0.0, f64::max) * NEGLIGIBLE;
        let skipped = chances.iter().take_while(|&&chance| chance < floor).count();
        let chances = chances[skipped..].iter().copied().take_while(|&chance| chance >= floor);
        Self { blocks, is_uniform, halves, chances: chances.collect(), least: least + skipped }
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
    pub(super) fn new(blocks: &Blocks, weight: usize) -> Self {
        let (kinds, mut runs) =
            (blocks.kinds(), Runs { blocks, all: Vec::new(), uniform: HashMap::new() });
        let z = tilt_for_mean(&kinds, weight);
        for (shape, _) in kinds {
            runs.uniform.insert((shape, 1), runs.all.len());
            runs.all.push(Run::new((1, true), None, &tilted(&growths(shape), z), 0));
        }
        runs.add(0..blocks.length());
        Self { weight, runs: runs.all.into() }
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
            _ if weight == 1 && run.is_uniform => {
                return take(start + random.below(run.blocks), 1, random);
            }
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

/// The runs so far.
struct Runs<'a> {
    blocks: &'a Blocks,
    all: Vec<Run>,
    /// The index of the run of so many blocks of one shape.
    uniform: HashMap<(Shape, usize), usize>,
}

impl Runs<'_> {
    /// The index of the run of these blocks, which is added after its halves if it is not there.
    fn add(&mut self, range: Range<usize>) -> usize {
        let (shape, middle) = (self.blocks.shape_of(range.start), range.start + range.len() / 2);
        let is_uniform = self.blocks.are_equal()
            || range.clone().all(|block| self.blocks.shape_of(block) == shape);
        if is_uniform && let Some(&index) = self.uniform.get(&(shape, range.len())) {
            return index;
        }
        let halves = [range.start..middle, middle..range.end].map(|half| self.add(half));
        let [left, right] = halves.map(|index| &self.all[index]);
        let mut chances = vec![0.0; left.chances.len() + right.chances.len() - 1];
        for (offset, a) in left.chances.iter().enumerate() {
            chances[offset..].iter_mut().zip(&right.chances).for_each(|(sum, b)| *sum += a * b);
        }
        if is_uniform {
            self.uniform.insert((shape, range.len()), self.all.len());
        }
        self.all.push(Run::new(
            (range.len(), is_uniform),
            Some(halves),
            &chances,
            left.least + right.least,
        ));
        self.all.len() - 1
    }
}

/// Each A_(r+1)/A_r = (q^M − q^r)·(q^N − q^r) / (q^r·(q^(r+1) − 1)), which lies between 2⁻⁸ and 2¹²⁸.
fn growths(shape: Shape) -> Vec<f64> {
    let power = |exponent: usize| (shape.q() as u128).pow(exponent as u32) as f64;
    let growth = |r: usize| {
        (power(shape.rows()) - power(r)) * (power(shape.columns()) - power(r))
            / (power(r) * (power(r + 1) - 1.0))
    };
    (0..shape.greatest_rank()).map(growth).collect()
}

/// The chance of each rank, in proportion to A_r·zʳ.
fn tilted(growths: &[f64], z: f64) -> Vec<f64> {
    let likeliest = growths.iter().take_while(|&growth| growth * z > 1.0).count();
    let mut shares = vec![1.0; growths.len() + 1];
    (likeliest..growths.len()).for_each(|r| shares[r + 1] = shares[r] * (growths[r] * z));
    (0..likeliest).rev().for_each(|r| shares[r] = shares[r + 1] / (growths[r] * z));
    let total: f64 = shares.iter().sum();
    Vec::from_iter(shares.iter().map(|share| share / total))
}

/// The z that gives so many blocks of each shape this mean weight. It is found by bisection.
fn tilt_for_mean(kinds: &[(Shape, usize)], weight: usize) -> f64 {
    let length = kinds.iter().map(|&(_, count)| count).sum::<usize>() as f64;
    let kinds =
        Vec::from_iter(kinds.iter().map(|&(shape, count)| (growths(shape), count as f64 / length)));
    let mean_rank = |growths: &[f64], z: f64| -> f64 {
        tilted(growths, z).iter().enumerate().map(|(rank, chance)| rank as f64 * chance).sum()
    };
    let (mut low, mut high) = (1e-60_f64, 1e30);
    for _ in 0..48 {
        let z = (low * high).sqrt();
        let found: f64 = kinds.iter().map(|(growths, share)| share * mean_rank(growths, z)).sum();
        *(if found < weight as f64 / length { &mut low } else { &mut high }) = z;
    }
    low
}
