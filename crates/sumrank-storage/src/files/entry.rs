//! The files under the paths that were given, and what each says of itself.

use std::collections::{BTreeSet, HashSet};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fs, io};

use super::format::Header;
use super::names::{self, DraftName};
use super::shard::{ShardFile, Source};
use super::{Description, FileError, Ignored, disk, draft};

/// One file. It is not held open, since the folders may have more than can be open at once.
pub(super) struct Entry {
    pub(super) path: PathBuf,
    /// The path without links.
    pub(super) location: PathBuf,
    /// What it held when it was listed.
    pub(super) content: Content,
    pub(super) draft: Option<DraftName>,
    /// The caller's reader, for one that is not on a disk.
    reader: Option<Arc<ShardFile>>,
}

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Content {
    Shard(Description, usize),
    /// It can be read, and has no header.
    Headless,
    /// It is a link to nothing.
    Dangling,
    /// It is of no use, for this reason.
    Unusable(String),
}

/// All that was given.
#[derive(Default)]
pub(super) struct Listing {
    pub(super) entries: Vec<Entry>,
    /// The paths that are folders, in their order, and each once.
    pub(super) folders: Vec<PathBuf>,
}

impl Listing {
    /// A folder stands for the files in it. The drafts of a command that is still running are left out.
    pub(super) fn of_paths(given: &[PathBuf]) -> Result<Self, FileError> {
        let (mut listing, mut seen) = (Self::default(), HashSet::new());
        for path in given {
            if !path.is_dir() {
                listing.add(path.clone(), &mut seen)?;
            } else if seen.insert(disk::location(path)) {
                match files_in(path) {
                    Ok(files) => files.into_iter().try_for_each(|f| listing.add(f, &mut seen))?,
                    Err(error) => {
                        let content = unreadable(error, path)?;
                        listing.entries.push(Entry::new(path.clone(), content));
                        continue;
                    }
                }
                listing.folders.push(path.clone());
            }
        }
        // The draft of a shard whose name is a link lies beside the link's target.
        let links = listing.entries.iter().filter(|entry| entry.path.is_symlink());
        let (folders, tags): (BTreeSet<_>, HashSet<_>) = links
            .filter_map(|link| Some((link.folder().to_owned(), names::tag(link.shard_name()?))))
            .unzip();
        for (path, name) in folders.iter().flat_map(|folder| draft::abandoned_in(folder)) {
            if name.tag().is_some_and(|tag| tags.contains(tag)) {
                listing.add(path, &mut seen)?;
            }
        }
        Ok(listing)
    }

    pub(super) fn add_reader(
        &mut self,
        name: PathBuf,
        reader: Box<dyn Source>,
    ) -> Result<(), FileError> {
        let (content, reader) = examine(ShardFile::new(name.clone(), reader).map(Arc::new), &name)?;
        self.entries.push(Entry { reader, ..Entry::new(name, content) });
        Ok(())
    }

    fn add(&mut self, path: PathBuf, seen: &mut HashSet<PathBuf>) -> Result<(), FileError> {
        let (location, draft) = (disk::location(&path), DraftName::parse(&path));
        if seen.insert(location.clone()) && !(draft.is_some() && draft::is_in_use(&path)) {
            let (content, _) = examine(ShardFile::open(&path).map(Arc::new), &path)?;
            self.entries.push(Entry { location, draft, ..Entry::new(path, content) });
        }
        Ok(())
    }
}

impl Entry {
    fn new(path: PathBuf, content: Content) -> Self {
        Self { location: path.clone(), path, content, draft: None, reader: None }
    }

    /// Opens it again, and says what it holds now, which a repair of another file may have changed.
    pub(super) fn open(&self) -> Result<(Content, Option<Arc<ShardFile>>), FileError> {
        match (&self.content, &self.reader) {
            (Content::Unusable(_), _) | (_, Some(_)) => {
                Ok((self.content.clone(), self.reader.clone()))
            }
            _ => examine(ShardFile::open(&self.path).map(Arc::new), &self.path),
        }
    }

    /// The folder that holds its bytes.
    pub(super) fn folder(&self) -> &Path {
        names::folder_of(&self.location)
    }

    /// The NAME in its own name, if that is like a shard's.
    pub(super) fn shard_name(&self) -> Option<&OsStr> {
        names::parse(&self.path).filter(|_| self.draft.is_none()).map(|(name, _)| name)
    }

    pub(super) fn is_shard(&self) -> bool {
        matches!(self.content, Content::Shard(..))
    }

    /// Why it is not one of a file's shards, if this is what it holds.
    pub(super) fn ignored(&self, content: &Content) -> Ignored {
        let reason = match content {
            _ if self.draft.is_some() => "is a draft that an interrupted command left",
            Content::Shard(..) => "is a shard of another file",
            Content::Headless => "is not a shard",
            Content::Dangling => "cannot be read: it is a link to nothing",
            Content::Unusable(reason) => reason,
        };
        Ignored { path: self.path.clone(), reason: reason.to_owned() }
    }
}

fn examine(
    opened: io::Result<Arc<ShardFile>>,
    path: &Path,
) -> Result<(Content, Option<Arc<ShardFile>>), FileError> {
    let file = match opened {
        Ok(file) => file,
        Err(error) => return Ok((unreadable(error, path)?, None)),
    };
    let content = match file.header() {
        Header::Shard(description, shard) => Content::Shard(description, shard),
        Header::Invalid => Content::Headless,
        Header::LaterVersion(version) => {
            Content::Unusable(format!("has version {version}, and this release reads version 1"))
        }
    };
    Ok((content, Some(file)))
}

/// What a file counts as after this error. Where the process has run out of descriptors or memory,
/// the file may be a good shard, and must not count as lost.
fn unreadable(error: io::Error, path: &Path) -> Result<Content, FileError> {
    // ENFILE and EMFILE have these numbers on every Unix, and no kind of their own.
    let has_too_many_files = cfg!(unix) && matches!(error.raw_os_error(), Some(23 | 24));
    if has_too_many_files || error.kind() == io::ErrorKind::OutOfMemory {
        Err(FileError::io("open", path)(error))
    } else if error.kind() == io::ErrorKind::NotFound && path.is_symlink() {
        Ok(Content::Dangling)
    } else {
        Ok(Content::Unusable(format!("cannot be read: {error}")))
    }
}

/// In the order of their names, and without other folders.
fn files_in(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path()));
    let mut paths = paths.collect::<io::Result<Vec<_>>>()?;
    paths.retain(|path| !path.is_dir());
    paths.sort();
    Ok(paths)
}
