//! What can go wrong with shard files.

use std::ffi::OsString;
use std::fmt::Display;
use std::io;
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::{Ignored, Report};
use crate::error::list;

/// Why a file cannot be split, or its shards cannot be joined or repaired.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum FileError {
    /// The layout, or the index of a shard, is wrong.
    #[error(transparent)]
    Codec(#[from] crate::Error),
    /// The caller's own reader or writer of the file failed.
    #[error(transparent)]
    Stream(io::Error),
    /// Opening the file or writing a shard failed. A shard that cannot be read is only an erasure.
    #[error("cannot {action}")]
    #[non_exhaustive]
    Io {
        /// What was being done, such as "write backup.003.shard".
        action: String,
        /// What the system said.
        source: io::Error,
    },
    /// The layout cannot have chunks of this size.
    #[error("a chunk must be a power of 2 from 4096 to {most} bytes, and is {found}")]
    #[non_exhaustive]
    ChunkSize {
        /// The size asked for.
        found: usize,
        /// The most that the layout allows.
        most: usize,
    },
    /// The shards' name is empty, or has a folder in it.
    #[error("{name:?} cannot name shards: it must be a file's name, without a folder")]
    #[non_exhaustive]
    BadName {
        /// The name.
        name: PathBuf,
    },
    /// A shard of this name is there already.
    #[error("{} exists", path.display())]
    #[non_exhaustive]
    Exists {
        /// Its path.
        path: PathBuf,
    },
    /// None of the files is a shard.
    #[error("found no shard{}{}", if ignored.is_empty() { "" } else { "; " }, first_few(ignored.iter(), "; "))]
    #[non_exhaustive]
    NoShards {
        /// The files that were tried.
        ignored: Vec<Ignored>,
    },
    /// The shards belong to several files, and it is not plain which is meant.
    #[error(
        "there are shards of several files, such as {}: name those of one",
        list(examples.iter().map(|path| path.display()))
    )]
    #[non_exhaustive]
    Ambiguous {
        /// A shard of each.
        examples: Vec<PathBuf>,
    },
    /// The damage is beyond repair.
    #[error("{}", .0.describe_loss())]
    Lost(Box<Report>),
    /// The shards came as readers, so there is no folder in which to repair them.
    #[error("only shards that were opened by their paths can be repaired in place")]
    NoFolder,
    /// The observer of the progress asked to stop.
    #[error("the work was cancelled")]
    Cancelled,
    /// No file there has this name.
    #[error(
        "found no shard of {}, but those of {}",
        name.display(),
        first_few(known.iter().map(|name| name.display()), ", ")
    )]
    #[non_exhaustive]
    NoSuchName {
        /// The name.
        name: OsString,
        /// The names of the files that are there.
        known: Vec<OsString>,
    },
    /// A range of bytes ends before it starts, or past the end of the file.
    #[error("{}:{} is not a range of the file, which has {length} bytes", range.start, range.end)]
    #[non_exhaustive]
    BadRange {
        /// The range.
        range: Range<u64>,
        /// The bytes of the file.
        length: u64,
    },
}

impl FileError {
    /// For `map_err`: the failure to do this to a path.
    pub(super) fn io(verb: &str, path: &Path) -> impl Fn(io::Error) -> Self {
        move |source| Self::Io { action: format!("{verb} {}", path.display()), source }
    }

    /// The same failure, after a split has taken effect.
    pub(super) fn unfinished(mut self) -> Self {
        if let Self::Io { action, .. } = &mut self {
            *action += ", so some of the new shards are drafts until a repair finishes the split";
        }
        self
    }
}

fn first_few(items: impl ExactSizeIterator<Item = impl Display>, separator: &str) -> String {
    const NAMED: usize = 3;
    let more = (items.len() > NAMED).then(|| format!("and {} more", items.len() - NAMED));
    Vec::from_iter(items.take(NAMED).map(|item| item.to_string()).chain(more)).join(separator)
}
