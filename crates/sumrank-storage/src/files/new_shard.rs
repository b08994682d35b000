//! A shard file that `split` or `repair` is writing.

use std::collections::HashMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::access::{self, Access};
use super::draft::Draft;
use super::names::{DraftName, folder_of};
use super::{FileError, disk};

pub(super) struct NewShard {
    pub(super) index: usize,
    /// The name that the user knows it by, which may be a link.
    pub(super) path: PathBuf,
    /// The file that it will be, without links.
    pub(super) destination: PathBuf,
    pub(super) draft: Draft,
}

impl NewShard {
    /// Opens a draft beside the destination, which is no more readable than the models.
    pub(super) fn create(
        index: usize,
        path: &Path,
        destination: io::Result<PathBuf>,
        draft_name: &DraftName,
        models: &[Access],
    ) -> Result<Self, FileError> {
        let create = || {
            let destination = destination?;
            let draft = Draft::named(folder_of(&destination), draft_name.clone())?;
            access::restrict(&draft.file, models)?;
            Ok(Self { index, path: path.to_owned(), destination, draft })
        };
        create().map_err(FileError::io("write", path))
    }

    pub(super) fn folder(&self) -> &Path {
        folder_of(&self.destination)
    }

    pub(super) fn write(&mut self, bytes: &[u8]) -> Result<(), FileError> {
        self.draft.file.write_all(bytes).map_err(FileError::io("write", &self.path))
    }

    pub(super) fn sync(&self) -> Result<(), FileError> {
        disk::sync_file(&self.draft.file).map_err(FileError::io("write", &self.path))
    }

    /// Gives the draft a temporary name, after which it needs no more room on the disk.
    pub(super) fn link(&mut self) -> Result<(), FileError> {
        self.draft.link().map_err(FileError::io("write", &self.path))
    }

    /// Gives the draft the destination's name, in place of any file that has it.
    pub(super) fn replace(&mut self) -> Result<(), FileError> {
        self.draft.replace(&self.destination).map_err(FileError::io("write", &self.path))
    }

    /// Gives the draft the destination's name, unless that is taken.
    pub(super) fn place(&mut self) -> Result<(), FileError> {
        self.draft.place(&self.destination).map_err(FileError::io("write", &self.path))
    }
}

/// Fails if links lead two shards to one file, where the second would replace the first.
pub(super) fn check_apart(shards: &[NewShard]) -> Result<(), FileError> {
    let mut seen = HashMap::new();
    for shard in shards {
        if let Some(other) = seen.insert(&shard.destination, &shard.path) {
            let cause = io::Error::other(format!("it is the same file as {}", other.display()));
            return Err(FileError::io("write", &shard.path)(cause));
        }
    }
    Ok(())
}
