//! How the shards of a split take the place of what was there.
//!
//! 1. Every draft is written, synced and given a temporary name. A failure so far removes them all.
//! 2. The first draft gets its true name, and the split has taken effect. The others are now kept
//!    whatever happens, since with them a repair can finish the job.
//! 3. What no new shard will replace is removed, and then the other drafts get their names.

use std::collections::{BTreeSet, HashSet};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use super::access::Access;
use super::format::Header;
use super::names::{self, DraftName};
use super::new_shard::{NewShard, check_apart};
use super::shard::ShardFile;
use super::{Description, FileError, Work, disk, draft};
use crate::Layout;

pub(super) struct Staging {
    pub(super) shards: Vec<NewShard>,
    /// Earlier shards of the name that no new one replaces, and the drafts of earlier commands.
    stale: Vec<PathBuf>,
    overwrites: bool,
}

impl Staging {
    /// Opens a draft for each shard. Whatever can be known to fail fails here, before the work.
    pub(super) fn open(
        folders: &[&Path],
        name: &OsStr,
        layout: Layout,
        overwrites: bool,
        models: &[Access],
    ) -> Result<Self, FileError> {
        let draft_name = DraftName::Split(names::tag(name));
        let create = |(index, folder): (usize, &&Path)| {
            let path = names::shard_path(folder, name, index);
            NewShard::create(index, &path, disk::destination(&path), &draft_name, models)
        };
        let earlier = earlier_shards(folders, name);
        if let Some(path) = earlier.first().filter(|_| !overwrites) {
            return Err(FileError::Exists { path: path.clone() });
        }
        let homes = (0..layout.shard_count()).zip(folders.iter().cycle());
        let shards = homes.map(create).collect::<Result<Vec<_>, _>>()?;
        check_apart(&shards)?;

        let destinations = HashSet::<_>::from_iter(shards.iter().map(|shard| &shard.destination));
        let is_stale = |path: &&PathBuf| !destinations.contains(&disk::location(path));
        let mut stale = Vec::from_iter(earlier.iter().filter(is_stale).cloned());
        let given = folders.iter().map(|folder| disk::location(&folder.join(".")));
        let searched = given.chain(shards.iter().map(|shard| shard.folder().to_owned()));
        stale.extend(earlier_drafts(&searched.collect(), name, &earlier));
        Ok(Self { shards, stale, overwrites })
    }

    /// Gives the whole drafts their names.
    pub(super) fn commit(mut self, work: &Work<'_>) -> Result<(), FileError> {
        self.shards.iter().try_for_each(NewShard::sync)?;
        let _hold = work.hold_interrupts();
        self.shards.iter_mut().try_for_each(NewShard::link)?;
        self.sync_folders()?;
        self.rename(0)?;
        self.shards.iter_mut().for_each(|shard| shard.draft.keep());
        self.finish().map_err(FileError::unfinished)?;
        self.sync_folders()
    }

    fn finish(&mut self) -> Result<(), FileError> {
        // On another disk, an old shard must not be gone before the first new name is sure to last.
        sync_folder(self.shards[0].folder())?;
        self.stale.iter().try_for_each(|path| disk::remove(path))?;
        (1..self.shards.len()).try_for_each(|shard| self.rename(shard))
    }

    fn rename(&mut self, shard: usize) -> Result<(), FileError> {
        if self.overwrites { self.shards[shard].replace() } else { self.shards[shard].place() }
    }

    fn sync_folders(&self) -> Result<(), FileError> {
        let folders = BTreeSet::from_iter(self.shards.iter().map(NewShard::folder));
        folders.into_iter().try_for_each(sync_folder)
    }
}

fn sync_folder(folder: &Path) -> Result<(), FileError> {
    disk::sync_folder(folder).map_err(FileError::io("sync", folder))
}

/// Whatever has the name of a shard of any layout, but for folders.
fn earlier_shards(folders: &[&Path], name: &OsStr) -> Vec<PathBuf> {
    let of_index = |index| folders.iter().map(move |folder| names::shard_path(folder, name, index));
    let paths = (0..Layout::MAX_SHARDS).flat_map(of_index);
    paths.filter(|path| names::is_taken(path) && !path.is_dir()).collect()
}

/// A draft whose name does not say whose it is belongs to the earlier shards that share its header.
fn earlier_drafts(folders: &BTreeSet<PathBuf>, name: &OsStr, earlier: &[PathBuf]) -> Vec<PathBuf> {
    let is_earlier = |draft: &Path| {
        description_of(draft)
            .is_some_and(|own| earlier.iter().any(|e| description_of(e) == Some(own)))
    };
    let drafts = folders.iter().flat_map(|folder| draft::abandoned_in(folder));
    let is_own = |(path, draft): &(PathBuf, DraftName)| {
        draft.is_for(name) || draft.tag().is_none() && is_earlier(path)
    };
    drafts.filter(is_own).map(|(path, _)| path).collect()
}

fn description_of(path: &Path) -> Option<Description> {
    match ShardFile::open(path).ok()?.header() {
        Header::Shard(description, _) => Some(description),
        Header::LaterVersion(_) | Header::Invalid => None,
    }
}
