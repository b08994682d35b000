//! What can go wrong with shards in memory.

use std::fmt::Display;
use std::ops::Range;

use crate::Layout;

/// Why a layout has no code, or shards cannot be encoded or repaired.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The layout is past the limits.
    #[error("no code has {layout}: {limit}. The nearest has {nearest}")]
    #[non_exhaustive]
    NoSuchLayout {
        /// The layout asked for.
        layout: Layout,
        /// The limit that it breaks.
        limit: &'static str,
        /// The nearest that works.
        nearest: Layout,
    },
    /// An index is past the last shard.
    #[error("there is no shard {index}: the layout has {shards}, which count from 0")]
    #[non_exhaustive]
    NoSuchShard {
        /// The index.
        index: usize,
        /// The number of shards.
        shards: usize,
    },
    /// A parity was named where only a data shard will do.
    #[error("shard {index} is a parity, and only a data shard can be updated")]
    #[non_exhaustive]
    NotData {
        /// The index.
        index: usize,
    },
    /// There are too many buffers, or too few.
    #[error("expected {expected} shards, found {found}")]
    #[non_exhaustive]
    ShardCount {
        /// The number needed.
        expected: usize,
        /// The number given.
        found: usize,
    },
    /// The buffers differ in length.
    #[error("expected {expected} bytes in shard {index}, found {found}")]
    #[non_exhaustive]
    ShardLength {
        /// The shard that differs.
        index: usize,
        /// The length of the others.
        expected: usize,
        /// Its own.
        found: usize,
    },
    /// The layout's symbols have two bytes, and the shards end in half of one.
    #[error("this layout has symbols of 2 bytes, so a shard's length must be even, and is {found}")]
    #[non_exhaustive]
    OddLength {
        /// The length of the shards.
        found: usize,
    },
    /// Too many shards are lost.
    #[error("the loss of shards {} cannot be repaired", list(lost))]
    #[non_exhaustive]
    Unrecoverable {
        /// The lost shards, in order.
        lost: Vec<usize>,
    },
    /// The shards disagree, and it cannot be told which are wrong.
    #[error("some shards are corrupt, and they are too many to locate")]
    Unlocatable,
    /// A range of bytes ends before it starts, or is longer than memory.
    #[error("{}..{} is not a range of bytes that can be read", range.start, range.end)]
    #[non_exhaustive]
    BadRange {
        /// The range.
        range: Range<u64>,
    },
}

/// The items with commas between them.
pub(crate) fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}
