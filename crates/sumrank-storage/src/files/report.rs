//! What a reading of the shards found.

use std::fmt;
use std::ops::Range;
use std::path::PathBuf;

use super::Description;
use super::spare::spare_folders;
use crate::error::list;

/// A message names at most this many ranges of bytes.
const NAMED_RANGES: usize = 16;

/// The state of a file's shards, as a whole. It prints as `intact`, `repairable` or `lost`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum State {
    /// Every shard is there, byte for byte as it was written.
    Intact,
    /// Some are missing, damaged or still drafts, and the whole file can be recovered.
    Repairable,
    /// Some of the file cannot be recovered.
    Lost,
}

/// The state of one shard. It prints as `intact`, `damaged`, `missing` or `draft`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Condition {
    /// It is byte for byte as it was written.
    Intact,
    /// A chunk or a header is wrong or cannot be read, or the file is cut or padded.
    Damaged,
    /// No file holds it.
    Missing,
    /// It is whole, and has a temporary name, since its split was interrupted.
    Draft,
}

/// What was found of one shard, or of one copy of it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ShardReport {
    /// Its place in the layout.
    pub index: usize,
    /// Its file, unless it is missing.
    pub path: Option<PathBuf>,
    /// Its state.
    pub condition: Condition,
    /// How many of its chunks are of no use.
    pub bad_chunks: u64,
}

/// A file that is not one of the shards. It prints as its path and the reason.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ignored {
    /// The file.
    pub path: PathBuf,
    /// Why, such as "is a shard of another file".
    pub reason: String,
}

/// What a reading of the shards found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// The file that they hold.
    pub description: Description,
    /// The shards that were looked for, in order. A repeated one has an entry for each copy.
    pub shards: Vec<ShardReport>,
    /// The bytes of the file that cannot be recovered, in order.
    pub lost_ranges: Vec<Range<u64>>,
    /// Whether the file fails its hash although no checksum shows why. All of it then counts as lost.
    pub fails_hash: bool,
}

impl Report {
    /// The state of the whole.
    pub fn state(&self) -> State {
        if self.fails_hash || !self.lost_ranges.is_empty() {
            State::Lost
        } else if self.shards.iter().all(|shard| shard.condition == Condition::Intact) {
            State::Intact
        } else {
            State::Repairable
        }
    }

    /// The indices of the shards in this condition, in order.
    pub fn indices(&self, condition: Condition) -> Vec<usize> {
        let shards = self.shards.iter().filter(|shard| shard.condition == condition);
        let mut indices: Vec<usize> = shards.map(|shard| shard.index).collect();
        indices.dedup();
        indices
    }

    /// How many whole folders may still be lost, whichever they are. A damaged shard counts as lost
    /// already, and one behind a link is in the folder of the link's target.
    pub fn spare_folders(&self) -> usize {
        let is_whole =
            |s: &&ShardReport| matches!(s.condition, Condition::Intact | Condition::Draft);
        let whole = self.shards.iter().filter(is_whole);
        let copies = whole.filter_map(|shard| Some((shard.index, shard.path.as_deref()?)));
        if self.state() == State::Lost { 0 } else { spare_folders(self.description.layout, copies) }
    }

    pub(super) fn lose(&mut self, range: Range<u64>) {
        match self.lost_ranges.last_mut() {
            _ if range.is_empty() => {}
            Some(last) if last.end == range.start => last.end = range.end,
            _ => self.lost_ranges.push(range),
        }
    }

    pub(super) fn describe_loss(&self) -> String {
        let named = self.lost_ranges.iter().take(NAMED_RANGES);
        let mut text = list(named.map(|range| format!("{} to {}", range.start, range.end - 1)));
        if self.lost_ranges.len() > NAMED_RANGES {
            text += &format!(" and {} more ranges", self.lost_ranges.len() - NAMED_RANGES);
        }
        text = if self.fails_hash {
            "the shards pass their checksums, but the file that they hold fails its hash".to_owned()
        } else {
            format!("bytes {text} of the file cannot be recovered")
        };
        for condition in [Condition::Missing, Condition::Damaged] {
            let indices = self.indices(condition);
            if !indices.is_empty() {
                text += &format!("; {condition} shards: {}", list(indices));
            }
        }
        text
    }
}

impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Intact => "intact",
            Self::Repairable => "repairable",
            Self::Lost => "lost",
        })
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Intact => "intact",
            Self::Damaged => "damaged",
            Self::Missing => "missing",
            Self::Draft => "draft",
        })
    }
}

impl fmt::Display for Ignored {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.path.display(), self.reason)
    }
}
