//! A temporary file that takes its true name only once it is whole.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};

use tempfile::{Builder, NamedTempFile, TempPath};

use super::names::{self, DRAFT_LETTERS, DraftName};

/// A temporary file in the folder of its target. It is removed if it is dropped.
#[derive(Debug)]
pub struct Draft {
    /// Open for reading and writing.
    pub file: File,
    folder: PathBuf,
    name: DraftName,
    /// Where the system allows it there is none at first, so that a killed process leaves nothing.
    path: Option<TempPath>,
}

#[expect(clippy::missing_errors_doc, reason = "hidden, and each fails where the system does")]
impl Draft {
    /// It has the permissions of any new file.
    pub fn in_folder(folder: &Path) -> io::Result<Self> {
        Self::named(folder, DraftName::Plain)
    }

    pub(super) fn named(folder: &Path, name: DraftName) -> io::Result<Self> {
        // An unnamed file needs /proc and hard links to get its name, so one is tried before the work.
        let can_link = |trial| make(folder, &name, |path| unnamed::link(&trial, path)).is_ok();
        let is_linkable = unnamed::create(folder).is_some_and(can_link);
        let (file, path) = match is_linkable.then(|| unnamed::create(folder)).flatten() {
            Some(file) => (file, None),
            None => {
                let (file, path) = make(folder, &name, |path| File::create_new(path))?.into_parts();
                (file, Some(path))
            }
        };
        // The lock tells it from an abandoned draft. Not every file system has locks.
        _ = file.try_lock();
        Ok(Self { file, folder: folder.to_owned(), name, path })
    }

    /// One in the system's folder for temporary files, which can only be read back.
    pub fn elsewhere() -> io::Result<Self> {
        let (file, folder) = (tempfile::tempfile()?, tempfile::env::temp_dir());
        Ok(Self { file, folder, name: DraftName::Plain, path: None })
    }

    /// Gives it a temporary name now, which is the last step that needs room on the disk.
    pub(super) fn link(&mut self) -> io::Result<()> {
        self.path = Some(self.take_path()?);
        Ok(())
    }

    /// From now on it stays under its temporary name, if it gets no other.
    pub(super) fn keep(&mut self) {
        if let Some(path) = &mut self.path {
            path.disable_cleanup(true);
        }
    }

    /// Gives it this name in one step, whatever had it. If that fails it can still be read.
    pub fn replace(&mut self, target: &Path) -> io::Result<()> {
        rename(self.take_path()?, target)
    }

    /// Gives it this name, unless that is taken.
    pub(super) fn place(&mut self, target: &Path) -> io::Result<()> {
        match self.take_path()?.persist_noclobber(target) {
            Ok(()) => Ok(()),
            Err(failure) if names::is_taken(target) => Err(failure.error),
            // To refuse in the same step may need a hard link, which exFAT lacks.
            Err(failure) => rename(failure.path, target),
        }
    }

    fn take_path(&mut self) -> io::Result<TempPath> {
        let link = |path: &Path| unnamed::link(&self.file, path);
        match self.path.take() {
            Some(path) => Ok(path),
            None => Ok(make(&self.folder, &self.name, link)?.into_temp_path()),
        }
    }
}

/// The drafts in a folder that no running command holds.
pub(super) fn abandoned_in(folder: &Path) -> impl Iterator<Item = (PathBuf, DraftName)> + use<> {
    let paths = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    let drafts = paths.filter_map(|path| DraftName::parse(&path).map(|name| (path, name)));
    drafts.filter(|(path, _)| path.is_file() && !is_in_use(path))
}

pub(super) fn is_in_use(draft: &Path) -> bool {
    let is_locked = |file: File| matches!(file.try_lock_shared(), Err(TryLockError::WouldBlock));
    draft.is_file() && File::open(draft).is_ok_and(is_locked)
}

fn make<T>(
    folder: &Path,
    name: &DraftName,
    create: impl FnMut(&Path) -> io::Result<T>,
) -> io::Result<NamedTempFile<T>> {
    let (prefix, suffix) = name.affixes();
    Builder::new().prefix(&prefix).rand_bytes(DRAFT_LETTERS).suffix(&suffix).make_in(folder, create)
}

/// Unlike `TempPath::persist`, this replaces a file that is open on Windows.
fn rename(mut path: TempPath, target: &Path) -> io::Result<()> {
    fs::rename(&path, target)?;
    path.disable_cleanup(true);
    Ok(())
}

#[cfg(target_os = "linux")]
mod unnamed {
    use std::fs::File;
    use std::io;
    use std::os::fd::AsRawFd;
    use std::path::Path;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags, linkat, open};

    pub(super) fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC;
        open(folder, flags, Mode::from_raw_mode(0o666)).ok().map(File::from)
    }

    pub(super) fn link(file: &File, name: &Path) -> io::Result<()> {
        let descriptor = format!("/proc/self/fd/{}", file.as_raw_fd());
        Ok(linkat(CWD, descriptor, CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }
}

#[cfg(not(target_os = "linux"))]
mod unnamed {
    use std::fs::File;
    use std::io;
    use std::path::Path;

    pub(super) fn create(_folder: &Path) -> Option<File> {
        None
    }

    pub(super) fn link(_file: &File, _name: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
