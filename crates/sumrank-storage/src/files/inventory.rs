//! All the files that have shards in some folders, and the opening of one of them.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::ffi::{OsStr, OsString};
use std::fmt;
use std::io::{Read, Seek};
use std::path::{Path, PathBuf};

use super::entry::{Content, Entry, Listing};
use super::set::Member;
use super::stored::{self, StoredFile};
use super::{FileError, Ignored, ShardSet};

/// The files that have shards under some paths. It holds none of them open.
///
/// ```
/// use sumrank_storage::Layout;
/// use sumrank_storage::files::{Inventory, Splitter, State, Work};
///
/// let (disks, work) = ([tempfile::tempdir()?, tempfile::tempdir()?], Work::new());
/// let splitter = Splitter::new(Layout::reed_solomon(1, 1))?;
/// for name in ["monday", "tuesday"] {
///     splitter.split_across(name.as_bytes(), &disks, name, &work)?;
/// }
/// for (name, shards) in Inventory::open(&disks)?.files() {
///     let report = shards?.verify(&work)?;
///     assert_eq!((report.state(), report.spare_folders()), (State::Intact, 1), "{name:?}");
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Inventory {
    entries: Vec<Entry>,
    folders: Vec<PathBuf>,
    is_on_disk: bool,
    files: Vec<StoredFile>,
    /// For each NAME, the entries that are named as its shards are, whatever they hold.
    namesakes: BTreeMap<OsString, Vec<usize>>,
    /// The drafts that are part of no file.
    leftovers: Vec<usize>,
}

impl Inventory {
    /// Reads the headers of these files. A folder stands for the files in it.
    ///
    /// # Errors
    /// If nothing is a shard or has a shard's name, or the process may open no more files.
    pub fn open(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Self, FileError> {
        let paths = Vec::from_iter(paths.into_iter().map(|path| path.as_ref().to_owned()));
        Self::new(Listing::of_paths(&paths)?, true)
    }

    /// Each file's name and shards, which are opened as the iterator reaches them. A file whose shards
    /// are all past recognition comes last, with [`FileError::NoShards`].
    ///
    /// The name is the NAME of `NAME.000.shard`. If all were renamed, it is the start of the hash.
    pub fn files(&self) -> impl Iterator<Item = (&OsStr, Result<ShardSet, FileError>)> {
        let known = self.files.iter().map(|file| (&*file.name, self.gather_named(file)));
        known.chain(self.ruined().map(|name| (name, Err(self.no_shards(self.around(name))))))
    }

    /// The shards of the file that has this name.
    ///
    /// # Errors
    /// If no file has it, or several do and it is not plain which is meant.
    pub fn file(&self, name: impl AsRef<OsStr>) -> Result<ShardSet, FileError> {
        let name = name.as_ref();
        let named = self.files.iter().filter(|file| file.name == name).cloned().collect();
        match stored::choose(named, &self.entries)? {
            Some(file) => self.gather_named(&file),
            None if self.namesakes.contains_key(name) => Err(self.no_shards(self.around(name))),
            None => {
                Err(FileError::NoSuchName { name: name.into(), known: self.names_besides(None) })
            }
        }
    }

    /// The files that are not shards, and do not have a shard's name.
    pub fn ignored(&self) -> Vec<Ignored> {
        let is_stray = |entry: &&Entry| {
            !entry.is_shard() && entry.shard_name().is_none() && entry.draft.is_none()
        };
        let is_unclaimed =
            |entry: &&Entry| !self.files.iter().any(|f| is_draft_for(entry, &f.name));
        let drafts = self.leftovers.iter().map(|&entry| &self.entries[entry]).filter(is_unclaimed);
        let entries = self.entries.iter().filter(is_stray).chain(drafts);
        entries.map(|entry| entry.ignored(&entry.content)).collect()
    }

    fn new(Listing { entries, folders }: Listing, is_on_disk: bool) -> Result<Self, FileError> {
        let files = stored::sort(&entries);
        let claimed =
            HashSet::<_>::from_iter(files.iter().flat_map(|f| &f.copies).map(|c| c.entry));
        let (mut namesakes, mut leftovers) = (BTreeMap::<_, Vec<_>>::new(), Vec::new());
        for (place, entry) in entries.iter().enumerate() {
            if let Some(name) = entry.shard_name() {
                namesakes.entry(name.to_owned()).or_default().push(place);
            } else if entry.draft.is_some() && !claimed.contains(&place) {
                leftovers.push(place);
            }
        }
        let inventory = Self { entries, folders, is_on_disk, files, namesakes, leftovers };
        if inventory.files.is_empty() && inventory.namesakes.is_empty() {
            return Err(inventory.no_shards(0..inventory.entries.len()));
        }
        Ok(inventory)
    }

    /// The shards of the file that has the most. Every other entry is looked at, and accounted for.
    fn likeliest(&self) -> Result<ShardSet, FileError> {
        let everything = 0..self.entries.len();
        let Some(file) = stored::choose(self.files.clone(), &self.entries)? else {
            return Err(self.no_shards(everything));
        };
        let other_files = self.names_besides(Some(&file));
        Ok(ShardSet { other_files, ..self.gather(&file, everything)? })
    }

    /// The names under which no shard is left.
    fn ruined(&self) -> impl Iterator<Item = &OsStr> {
        let is_ruined = |name: &OsStr, entries: &[usize]| {
            !entries.iter().any(|&entry| self.entries[entry].is_shard())
                && !self.files.iter().any(|file| file.name == name)
        };
        self.namesakes.iter().filter(move |(n, e)| is_ruined(n, e)).map(|(name, _)| &**name)
    }

    fn names_besides(&self, chosen: Option<&StoredFile>) -> Vec<OsString> {
        let is_other =
            |file: &&StoredFile| chosen.is_none_or(|c| c.description != file.description);
        let names = self.files.iter().filter(is_other).map(|file| &*file.name).chain(self.ruined());
        BTreeSet::from_iter(names).into_iter().map(OsStr::to_owned).collect()
    }

    /// The entries that go by a name: as its shards, or as its drafts.
    fn around<'a>(&'a self, name: &'a OsStr) -> impl Iterator<Item = usize> {
        let drafts =
            self.leftovers.iter().filter(|&&entry| is_draft_for(&self.entries[entry], name));
        self.namesakes.get(name).into_iter().flatten().chain(drafts).copied()
    }

    fn no_shards(&self, tried: impl Iterator<Item = usize>) -> FileError {
        let tried = tried.map(|entry| &self.entries[entry]);
        FileError::NoShards { ignored: tried.map(|entry| entry.ignored(&entry.content)).collect() }
    }

    fn gather_named(&self, file: &StoredFile) -> Result<ShardSet, FileError> {
        self.gather(file, self.around(&file.name))
    }

    /// Opens a file's shards, and finds out what the other entries are to it.
    fn gather(
        &self,
        file: &StoredFile,
        others: impl Iterator<Item = usize>,
    ) -> Result<ShardSet, FileError> {
        let description = file.description;
        let mut set = ShardSet::empty(&file.name, description, &self.folders, self.is_on_disk);
        for copy in &file.copies {
            let entry = &self.entries[copy.entry];
            match entry.open()? {
                (content, Some(opened)) if content == entry.content => {
                    let due_path = copy.due_path.clone();
                    set.members.push(Member::new(&description, copy.shard, opened, due_path));
                }
                (content, _) => set.ignored.push(entry.ignored(&content)),
            }
        }
        let own = HashSet::<_>::from_iter(file.copies.iter().map(|copy| copy.entry));
        let mut others = Vec::from_iter(others.filter(|entry| !own.contains(entry)));
        others.sort_by_key(|&entry| !self.entries[entry].is_shard());
        for place in others {
            self.account_for(place, file, &mut set)?;
        }
        if set.members.is_empty() {
            return Err(FileError::NoShards { ignored: set.ignored });
        }
        set.members.sort_by_key(|member| member.shard);
        Ok(set)
    }

    /// Notes an entry whose header is not the file's. It may yet be a shard that has lost its headers.
    fn account_for(
        &self,
        place: usize,
        file: &StoredFile,
        set: &mut ShardSet,
    ) -> Result<(), FileError> {
        let entry = &self.entries[place];
        let mut ignored = entry.ignored(&entry.content);
        if file.replaced.contains(&place) {
            ignored.reason = "is of the version that an unfinished split replaces".to_owned();
            set.replaceable.push(entry.location.clone());
            set.obsolete.push(entry.path.clone());
        } else if self.leftovers.contains(&place) && is_draft_for(entry, &file.name) {
            ignored.reason += ", and a repair removes";
            set.obsolete.push(entry.path.clone());
        } else if entry.draft.is_none() && !entry.is_shard() {
            let (content, opened) = entry.open()?;
            if content == Content::Headless
                && let Some(opened) = opened
                && let Some(shard) = opened.place_by_chunks(&file.description)
            {
                set.members.push(Member::new(&file.description, shard, opened, None));
                return Ok(());
            }
            if matches!(content, Content::Headless | Content::Dangling) {
                set.replaceable.push(entry.location.clone());
            }
        }
        set.ignored.push(ignored);
        Ok(())
    }
}

fn is_draft_for(entry: &Entry, name: &OsStr) -> bool {
    entry.draft.as_ref().is_some_and(|draft| draft.is_for(name))
}

impl ShardSet {
    /// Reads the headers of these files. A folder stands for the files in it, so one folder is
    /// `open([folder])`, with the brackets.
    ///
    /// # Errors
    /// If there is no shard, or the process may not open them all. Also if another file has as many
    /// shards, or enough to be recovered: an [`Inventory`] opens each.
    pub fn open(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Self, FileError> {
        Inventory::open(paths)?.likeliest()
    }

    /// The same for shards that are held elsewhere, each with a name for the reports.
    ///
    /// # Errors
    /// As [`ShardSet::open`].
    pub fn from_readers<R: Read + Seek + Send + 'static>(
        readers: impl IntoIterator<Item = (PathBuf, R)>,
    ) -> Result<Self, FileError> {
        let mut listing = Listing::default();
        for (name, reader) in readers {
            listing.add_reader(name, Box::new(reader))?;
        }
        Inventory::new(listing, false)?.likeliest()
    }
}

impl fmt::Debug for Inventory {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Inventory")
            .field("names", &self.names_besides(None))
            .finish_non_exhaustive()
    }
}
