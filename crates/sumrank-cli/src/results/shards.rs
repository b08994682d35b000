//! The parts into which a simulation's words are split.

use std::collections::BTreeSet;
use std::fmt;
use std::ops::Range;
use std::str::FromStr;

use anyhow::{Context, Error, Result, ensure};

const MAX_SHARDS: u32 = 10_000;

/// Part `index` of `count`, from 1. It parses from `I/N`.
#[derive(Clone, Copy)]
pub(crate) struct Shard {
    index: u32,
    count: u32,
}

impl Shard {
    fn new(index: &str, count: &str) -> Option<Self> {
        let (index, count) = (index.trim().parse().ok()?, count.trim().parse().ok()?);
        (1 <= index && index <= count && count <= MAX_SHARDS).then_some(Self { index, count })
    }

    /// Its share of the words `0..total`.
    pub(crate) fn words(self, total: u64) -> Range<u64> {
        let boundary =
            |index: u32| (u128::from(total) * u128::from(index) / u128::from(self.count)) as u64;
        boundary(self.index - 1)..boundary(self.index)
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let shard = text.split_once('/').and_then(|(index, count)| Self::new(index, count));
        shard.with_context(|| format!("expected I/N, with 1 ≤ I ≤ N ≤ {MAX_SHARDS}"))
    }
}

/// Some shards of one split. It parses from and prints as `1-3+5 of 8`, which no spreadsheet takes
/// for a date. All the shards together are `1 of 1`, like a run that was never split.
#[derive(Clone)]
pub(crate) struct Shards {
    indices: BTreeSet<u32>,
    count: u32,
}

impl Shards {
    /// Their share of `total` words.
    pub(crate) fn words(&self, total: u64) -> u64 {
        let ranges =
            self.indices.iter().map(|&index| Shard { index, count: self.count }.words(total));
        ranges.map(|range| range.end - range.start).sum()
    }

    pub(crate) fn merge(&mut self, other: &Self) -> Result<()> {
        let (count, whole) = (self.count, self.count == 1 || other.count == 1);
        ensure!(!whole, "shard {other} overlaps shard {self}, which came before");
        ensure!(
            count == other.count,
            "shard {other} is of a different split from shard {self}, and may overlap it"
        );
        let indices: BTreeSet<_> = other.indices.intersection(&self.indices).copied().collect();
        ensure!(indices.is_empty(), "the shards overlap: {} came before", Self { indices, count });
        self.indices.extend(&other.indices);
        Ok(())
    }

    /// The rest of the split, if there is any.
    pub(crate) fn missing(&self) -> Option<Self> {
        let indices: BTreeSet<_> = (1..=self.count).filter(|i| !self.indices.contains(i)).collect();
        (!indices.is_empty()).then_some(Self { indices, count: self.count })
    }
}

impl From<Shard> for Shards {
    fn from(Shard { index, count }: Shard) -> Self {
        Self { indices: [index].into(), count }
    }
}

impl FromStr for Shards {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let parse = || {
            let (list, count) = text.split_once("of")?;
            let mut indices = BTreeSet::new();
            for stretch in list.split('+') {
                let (first, last) = stretch.split_once('-').unwrap_or((stretch, stretch));
                let (first, last) =
                    (Shard::new(first, count)?.index, Shard::new(last, count)?.index);
                if first > last || indices.last() >= Some(&first) {
                    return None;
                }
                indices.extend(first..=last);
            }
            Some(Self { indices, count: count.trim().parse().ok()? })
        };
        parse().context("not a list of shards such as `2 of 8` or `1-3+5 of 8`")
    }
}

impl fmt::Display for Shards {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.indices.len() == self.count as usize {
            return f.write_str("1 of 1");
        }
        let indices = Vec::from_iter(&self.indices);
        let stretches = indices.chunk_by(|&a, &b| a + 1 == *b).map(|stretch| match stretch {
            [first, .., last] => format!("{first}-{last}"),
            _ => stretch[0].to_string(),
        });
        write!(f, "{} of {}", stretches.collect::<Vec<_>>().join("+"), self.count)
    }
}
