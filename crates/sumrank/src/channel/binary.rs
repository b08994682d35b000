//! Uniform errors of one weight on binary 2×2 blocks, where one number gives the ranks.

use f4::Support;

use crate::binary::Block;
use crate::channel::random::Random;
use crate::io::word_mut::WordMut;

#[derive(Clone, Debug)]
pub(super) struct BinaryErrors {
    weight: usize,
    /// For each number of blocks of rank 2, the share of errors that have at most so many.
    cumulative: Vec<f64>,
    /// The blocks of rank 1, and those of rank 2.
    blocks: [Vec<Block>; 2],
    taken: Support,
}

impl BinaryErrors {
    pub(super) fn new(length: usize, weight: usize) -> Self {
        let blocks = [1, 2].map(|rank| Block::all().filter(|block| block.rank() == rank).collect());
        let cumulative = rank_two_distribution(length, weight);
        Self { weight, cumulative, blocks, taken: Support::empty(length) }
    }

    #[inline]
    pub(super) fn add_to(&mut self, word: &mut WordMut, random: &mut Random) {
        let share = random.fraction();
        let rank_two = self.cumulative.partition_point(|&at_most| at_most <= share);
        self.taken.clear();
        for count in 0..self.weight - rank_two {
            let position = self.take_position(random);
            word.add_binary(position, random.choose(&self.blocks[usize::from(count < rank_two)]));
        }
    }

    fn take_position(&mut self, random: &mut Random) -> usize {
        loop {
            let position = random.below(self.taken.length());
            if !self.taken.contains(position) {
                self.taken.insert(position);
                return position;
            }
        }
    }
}

/// There are C(ℓ, j)·C(ℓ − j, w − 2j)·6ʲ·9^(w−2j) errors with j blocks of rank 2. The counts are
/// taken as ratios to the largest: nothing overflows, and every processor rounds alike.
fn rank_two_distribution(length: usize, weight: usize) -> Vec<f64> {
    let (fewest, most) = (weight.saturating_sub(length), weight / 2);
    let growth = |j: usize| {
        let (rank_one, zero) = ((weight - 2 * j) as f64, (length + j - weight) as f64);
        6.0 * rank_one * (rank_one - 1.0) / (81.0 * (j + 1) as f64 * (zero + 1.0))
    };
    let likeliest = (fewest..most).find(|&j| growth(j) < 1.0).unwrap_or(most);
    let mut shares = vec![0.0; most + 1];
    shares[likeliest] = 1.0;
    (likeliest..most).for_each(|j| shares[j + 1] = shares[j] * growth(j));
    (fewest..likeliest).rev().for_each(|j| shares[j] = shares[j + 1] / growth(j));
    (1..=most).for_each(|j| shares[j] += shares[j - 1]);
    shares.iter().map(|share| share / shares[most]).collect()
}
