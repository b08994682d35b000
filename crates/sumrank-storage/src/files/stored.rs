//! Sorts shards into the files that they hold.
//!
//! A file is a description and a name, so two backups with the same bytes are two files. A split takes
//! effect when its first draft gets its name. From then on its other drafts are shards of the new file,
//! and the old file's shards beside them are *replaced*. Before then its drafts count for nothing.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use super::entry::{Content, Entry};
use super::names::{self, DraftName};
use super::{Description, FileError};
use crate::survival::Losses;

/// The shards whose headers name one file. Entries go by their places in the listing.
#[derive(Clone)]
pub(super) struct StoredFile {
    pub(super) name: OsString,
    pub(super) description: Description,
    pub(super) copies: Vec<ShardCopy>,
    /// The entries that its unfinished split had yet to replace or remove.
    pub(super) replaced: Vec<usize>,
}

#[derive(Clone)]
pub(super) struct ShardCopy {
    pub(super) shard: usize,
    pub(super) entry: usize,
    /// For a draft, the name that it was to get.
    pub(super) due_path: Option<PathBuf>,
}

impl StoredFile {
    fn new(name: OsString, description: Description) -> Self {
        Self { name, description, copies: Vec::new(), replaced: Vec::new() }
    }

    fn present(&self) -> HashSet<usize> {
        self.copies.iter().map(|copy| copy.shard).collect()
    }

    fn is_recoverable(&self) -> bool {
        let (layout, present) = (self.description.layout, self.present());
        let missing = Vec::from_iter((0..layout.shard_count()).filter(|s| !present.contains(s)));
        Losses::new(layout, &missing).is_ok_and(|losses| losses.are_survived())
    }

    fn has_drafts(&self) -> bool {
        self.copies.iter().any(|copy| copy.due_path.is_some())
    }

    fn absorb(&mut self, other: Self) {
        self.copies.extend(other.copies);
        self.replaced.extend(other.replaced);
    }

    fn add_draft(&mut self, entries: &[Entry], entry: usize, shard: usize) {
        let draft = &entries[entry];
        let is_due = |other: &&Entry| {
            other.draft.is_none()
                && names::parse(&other.path) == Some((&self.name, shard))
                && other.folder() == draft.folder()
        };
        let beside = draft.path.parent().unwrap_or(Path::new(""));
        let due_path = match entries.iter().find(is_due) {
            Some(name_or_link) => name_or_link.path.clone(),
            None => names::shard_path(beside, &self.name, shard),
        };
        self.copies.push(ShardCopy { shard, entry, due_path: Some(due_path) });
    }
}

/// The files, in the order of their names.
pub(super) fn sort(entries: &[Entry]) -> Vec<StoredFile> {
    let mut files = by_name(entries);
    add_drafts(&mut files, entries);
    mark_replaced(&mut files, entries);
    // A name that repeats no shard of another is just a renaming of some of that one's shards.
    let is_renaming = |main: &StoredFile, other: &StoredFile| {
        !other.has_drafts()
            && (other.name == unnamed(&other.description)
                || main.present().is_disjoint(&other.present()))
    };
    let mut files = merge(files, is_renaming);
    files.sort_by(|a, b| a.name.cmp(&b.name));
    files
}

/// The one with the most shards, whatever their names, if no other could be meant.
pub(super) fn choose(
    files: Vec<StoredFile>,
    entries: &[Entry],
) -> Result<Option<StoredFile>, FileError> {
    let mut files = merge(files, |_, _| true);
    files.sort_by_cached_key(|file| Reverse(file.present().len()));
    let mut files = files.into_iter();
    let Some(first) = files.next() else { return Ok(None) };
    let most = first.present().len();
    if let Some(rival) = files.find(|file| file.present().len() == most || file.is_recoverable()) {
        let examples = [first, rival].map(|file| entries[file.copies[0].entry].path.clone());
        return Err(FileError::Ambiguous { examples: examples.into() });
    }
    Ok(Some(first))
}

/// The name of a file whose shards have all been renamed: the start of its hash.
fn unnamed(description: &Description) -> OsString {
    description.hash_hex()[..16].into()
}

fn by_name(entries: &[Entry]) -> Vec<StoredFile> {
    let (mut files, mut places) = (Vec::new(), HashMap::new());
    for (entry, found) in entries.iter().enumerate().filter(|(_, found)| found.draft.is_none()) {
        let Content::Shard(description, shard) = found.content else { continue };
        let own_name = names::parse(&found.path).filter(|&(_, index)| index == shard);
        let name = own_name.map_or_else(|| unnamed(&description), |(name, _)| name.to_owned());
        let place = *places.entry((description, name.clone())).or_insert_with(|| {
            files.push(StoredFile::new(name, description));
            files.len() - 1
        });
        files[place].copies.push(ShardCopy { shard, entry, due_path: None });
    }
    files
}

/// Gives each draft of a split that took effect to its file. Other drafts make a file only if they are
/// enough to recover it, and no named shard could be meant in their place.
fn add_drafts(files: &mut Vec<StoredFile>, entries: &[Entry]) {
    let named = files.len();
    for (entry, found) in entries.iter().enumerate() {
        let (Some(draft), &Content::Shard(description, shard)) = (&found.draft, &found.content)
        else {
            continue;
        };
        if matches!(draft, DraftName::Repair(_)) {
            continue;
        }
        let could_be_for = |name: &OsStr| draft.tag().is_none() || draft.is_for(name);
        let is_own =
            |file: &StoredFile| file.description == description && could_be_for(&file.name);
        let place = match files.iter().position(is_own) {
            Some(place) => place,
            None if files[..named].iter().any(|file| could_be_for(&file.name)) => continue,
            None => {
                let name = draft.tag().map_or_else(|| unnamed(&description), OsString::from);
                files.push(StoredFile::new(name, description));
                files.len() - 1
            }
        };
        files[place].add_draft(entries, entry, shard);
    }
    let drafts_only = files.split_off(named);
    files.extend(drafts_only.into_iter().filter(StoredFile::is_recoverable));
}

fn mark_replaced(files: &mut Vec<StoredFile>, entries: &[Entry]) {
    for new in 0..files.len() {
        if !files[new].has_drafts() || !files[new].is_recoverable() {
            continue;
        }
        let folder = |copy: &ShardCopy| entries[copy.entry].folder();
        let folders = HashSet::<_>::from_iter(files[new].copies.iter().map(folder));
        let (name, mut replaced) = (files[new].name.clone(), Vec::new());
        for old in files.iter_mut().filter(|old| old.name == name && !old.has_drafts()) {
            let beside = old.copies.extract_if(.., |copy| folders.contains(folder(copy)));
            replaced.extend(beside.map(|copy| copy.entry));
        }
        files[new].replaced = replaced;
    }
    files.retain(|file| !file.copies.is_empty());
}

/// Among the files of one description, adds to the main one each other that passes the test. The main
/// one has a name if any has, and then the most shards.
fn merge(
    mut files: Vec<StoredFile>,
    belongs: impl Fn(&StoredFile, &StoredFile) -> bool,
) -> Vec<StoredFile> {
    files.sort_by_cached_key(|f| (f.name == unnamed(&f.description), Reverse(f.present().len())));
    let (mut merged, mut mains) = (Vec::<StoredFile>::new(), HashMap::new());
    for file in files {
        let main = *mains.entry(file.description).or_insert(merged.len());
        match merged.get_mut(main) {
            Some(main) if belongs(main, &file) => main.absorb(file),
            _ => merged.push(file),
        }
    }
    merged
}
