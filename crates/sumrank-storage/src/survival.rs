//! Which losses a layout survives, and how many. The code is maximally recoverable, so this is
//! counting, with no algebra.

use num_bigint::BigUint;

use crate::{Error, Layout};

/// The patterns in which some number of shards can be lost.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Survival {
    /// How many of them leave all the data recoverable.
    pub survived: BigUint,
    /// How many there are.
    pub patterns: BigUint,
}

impl Survival {
    /// The share that is survived, from 0 to 1.
    pub fn share(&self) -> f64 {
        let float = |number: &BigUint| {
            let digits = number.iter_u32_digits().rev();
            digits.fold(0.0, |sum, digit| sum * 2_f64.powi(32) + f64::from(digit))
        };
        float(&self.survived) / float(&self.patterns)
    }
}

/// A set of lost shards.
pub(crate) struct Losses {
    layout: Layout,
    is_lost: Vec<bool>,
}

impl Losses {
    pub(crate) fn new(layout: Layout, lost: &[usize]) -> Result<Self, Error> {
        let mut is_lost = vec![false; layout.shard_count()];
        for &shard in lost {
            layout.check_index(shard)?;
            is_lost[shard] = true;
        }
        Ok(Self { layout, is_lost })
    }

    /// In order, and each once.
    pub(crate) fn shards(&self) -> Vec<usize> {
        (0..self.is_lost.len()).filter(|&shard| self.is_lost[shard]).collect()
    }

    pub(crate) fn contains(&self, shard: usize) -> bool {
        self.is_lost[shard]
    }

    fn remaining(&self, shards: impl Iterator<Item = usize>) -> impl Iterator<Item = usize> {
        shards.filter(|&shard| !self.is_lost[shard])
    }

    /// A group's losses beyond its local parities.
    fn excess(&self, group: usize) -> usize {
        self.layout.group_size.saturating_sub(self.remaining(self.layout.members(group)).count())
    }

    pub(crate) fn are_survived(&self) -> bool {
        let excess: usize = (0..self.layout.groups).map(|group| self.excess(group)).sum();
        excess <= self.remaining(self.layout.global_parities()).count()
    }

    /// Whether the shard's own group can rebuild it.
    pub(crate) fn is_local(&self, shard: usize) -> bool {
        self.layout.group_of(shard).is_some_and(|group| self.excess(group) == 0)
    }

    /// The fewest shards that determine the targets, among the sets that hold the `needed` ones.
    /// All three lists are in order.
    ///
    /// With R data shards in a group and K in all, any K shards with at most R from each group are
    /// independent. So a shard depends on R of its own group, or else on no fewer than K.
    pub(crate) fn fewest_sources(
        &self,
        targets: &[usize],
        needed: &[usize],
    ) -> Result<Vec<usize>, Error> {
        let layout = &self.layout;
        let cheapest = |mut shards: Vec<usize>, count: usize| {
            shards.sort_by_key(|shard| needed.binary_search(shard).is_err());
            shards.truncate(count);
            shards
        };
        let of_group =
            |group| cheapest(self.remaining(layout.members(group)).collect(), layout.group_size);
        let local = targets.iter().all(|&shard| self.is_local(shard)).then(|| {
            let mut groups: Vec<_> = targets.iter().filter_map(|&t| layout.group_of(t)).collect();
            groups.dedup();
            groups.into_iter().flat_map(of_group).collect()
        });
        let global = self.are_survived().then(|| {
            let parities = self.remaining(layout.global_parities());
            let shards = (0..layout.groups).flat_map(of_group).chain(parities);
            cheapest(shards.collect(), layout.data_count())
        });
        let with_needed = |mut sources: Vec<usize>| {
            sources.extend(needed);
            sources.sort_unstable();
            sources.dedup();
            sources
        };
        let fewest = local.into_iter().chain(global).map(with_needed).min_by_key(Vec::len);
        fewest.ok_or_else(|| Error::Unrecoverable { lost: self.shards() })
    }
}

/// The survival for each number of losses up to the number of parities.
pub(crate) fn count(layout: Layout) -> Vec<Survival> {
    let (most, global) = (layout.parity_count(), layout.global);
    // ways[e][i] counts the patterns of i losses so far that use up e global parities.
    let empty = vec![vec![BigUint::ZERO; most + 1]; global + 1];
    let mut ways = empty.clone();
    for (lost, choices) in binomials(global).enumerate() {
        ways[lost][lost] = choices;
    }
    for _ in 0..layout.groups {
        let mut next = empty.clone();
        for (lost, choices) in binomials(layout.group_width()).enumerate() {
            let excess = lost.saturating_sub(layout.local);
            for (before, after) in ways.iter().zip(next.iter_mut().skip(excess)) {
                for (before, after) in before.iter().zip(after.iter_mut().skip(lost)) {
                    *after += before * &choices;
                }
            }
        }
        ways = next;
    }
    let survival = |(lost, patterns): (usize, BigUint)| Survival {
        survived: ways.iter().map(|counts| &counts[lost]).sum(),
        patterns,
    };
    binomials(layout.shard_count()).take(most + 1).enumerate().map(survival).collect()
}

/// C(n, 0), …, C(n, n).
fn binomials(n: usize) -> impl Iterator<Item = BigUint> {
    (0..=n).scan(BigUint::from(1_u8), move |next, k| {
        let following = &*next * (n - k) / (k + 1);
        Some(std::mem::replace(next, following))
    })
}
