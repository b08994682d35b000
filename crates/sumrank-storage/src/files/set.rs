//! The shards of one file, and what lies around them.

use std::ffi::{OsStr, OsString};
use std::fmt;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use super::shard::ShardFile;
use super::verdict::Reading;
use super::{Description, Ignored};

/// The shards of one file, open for reading.
///
/// They may be renamed, cut, padded, repeated, unreadable, or mixed with other files. Among the
/// shards of several files, those of the file that has the most are taken.
///
/// It holds the files as they were opened. To see those that were deleted, added or replaced since,
/// open it again.
pub struct ShardSet {
    pub(super) name: OsString,
    pub(super) description: Description,
    /// In the order of their places.
    pub(super) members: Vec<Member>,
    pub(super) ignored: Vec<Ignored>,
    pub(super) other_files: Vec<OsString>,
    pub(super) folders: Vec<PathBuf>,
    /// The locations that hold nothing worth keeping, if a shard's name leads there.
    pub(super) replaceable: Vec<PathBuf>,
    /// What an interrupted command would have removed.
    pub(super) obsolete: Vec<PathBuf>,
    pub(super) is_on_disk: bool,
    pub(super) verdict: OnceLock<Option<Reading>>,
}

/// One copy of one shard.
pub(super) struct Member {
    pub(super) shard: usize,
    pub(super) file: Arc<ShardFile>,
    pub(super) has_whole_frame: bool,
    /// For a draft, the name that it was to get.
    pub(super) due_path: Option<PathBuf>,
}

impl Member {
    pub(super) fn new(
        description: &Description,
        shard: usize,
        file: Arc<ShardFile>,
        due_path: Option<PathBuf>,
    ) -> Self {
        Self { shard, has_whole_frame: file.has_whole_frame(description, shard), file, due_path }
    }

    /// Its path once any split is finished.
    pub(super) fn final_path(&self) -> &Path {
        self.due_path.as_ref().unwrap_or(&self.file.path)
    }
}

impl ShardSet {
    pub(super) fn empty(
        name: &OsStr,
        description: Description,
        folders: &[PathBuf],
        is_on_disk: bool,
    ) -> Self {
        Self {
            name: name.to_owned(),
            description,
            members: Vec::new(),
            ignored: Vec::new(),
            other_files: Vec::new(),
            folders: folders.to_vec(),
            replaceable: Vec::new(),
            obsolete: Vec::new(),
            is_on_disk,
            verdict: OnceLock::new(),
        }
    }

    /// The file that the shards hold.
    pub fn description(&self) -> &Description {
        &self.description
    }

    /// The index and the file of each shard that was found, in order.
    pub fn paths(&self) -> impl Iterator<Item = (usize, &Path)> {
        self.members.iter().map(|member| (member.shard, &*member.file.path))
    }

    /// The files that are not among the shards.
    pub fn ignored(&self) -> &[Ignored] {
        &self.ignored
    }

    /// The names of the other files that have shards there, which [`ShardSet::open`] passed over.
    pub fn other_files(&self) -> &[OsString] {
        &self.other_files
    }

    /// The folders that were given, each once. A repair spreads the missing shards over them.
    pub fn folders(&self) -> &[PathBuf] {
        &self.folders
    }

    /// The indices in `members` of a shard's copies.
    pub(super) fn copies(&self, shard: usize) -> Range<usize> {
        let first = |shard: usize| self.members.partition_point(|member| member.shard < shard);
        first(shard)..first(shard + 1)
    }
}

impl fmt::Debug for ShardSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ShardSet").field("description", &self.description).finish_non_exhaustive()
    }
}
