//! What is asked of the file system: to follow links, to make and remove names, and to make writes last.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use super::FileError;
use super::names::folder_of;

/// As many as Linux follows.
const MAX_LINKS: usize = 40;

/// The name at the end of a chain of links, which need not exist. It is `None` where the chain
/// leads to an open descriptor, as `/dev/stdout` does.
///
/// # Errors
/// If a folder on the way is missing, or the chain does not end.
pub fn follow_links(path: &Path) -> io::Result<Option<PathBuf>> {
    let mut path = path.to_owned();
    for _ in 0..=MAX_LINKS {
        let folder = fs::canonicalize(folder_of(&path))?;
        if folder.ends_with("fd") && (folder.starts_with("/proc") || folder == Path::new("/dev/fd"))
        {
            return Ok(None);
        }
        if !path.is_symlink() {
            return Ok(Some(path));
        }
        path = folder.join(fs::read_link(&path)?);
    }
    Err(io::Error::other("its links lead in a circle"))
}

/// The one path of a name, whatever links lead to its folder. The name itself may be a link.
pub(super) fn canonical_name(path: &Path) -> io::Result<PathBuf> {
    Ok(fs::canonicalize(folder_of(path))?.join(path.file_name().unwrap_or_default()))
}

/// The regular file that writing to a path replaces or makes, as a path without links.
pub(super) fn destination(path: &Path) -> io::Result<PathBuf> {
    let is_special = || io::Error::other("it is not a regular file");
    let end = canonical_name(&follow_links(path)?.ok_or_else(is_special)?)?;
    match end.metadata() {
        Ok(found) if found.is_dir() => {
            Err(io::Error::new(io::ErrorKind::IsADirectory, "it is a folder"))
        }
        Ok(found) if !found.is_file() => Err(is_special()),
        Err(error) if error.kind() != io::ErrorKind::NotFound => Err(error),
        _ => Ok(end),
    }
}

/// Where a file's bytes are or would be, as far as that can be told.
pub(super) fn location(path: &Path) -> PathBuf {
    fs::canonicalize(path).or_else(|_| destination(path)).unwrap_or_else(|_| path.to_owned())
}

/// Makes a folder and those above it, so that they last.
pub(super) fn make_folder(folder: &Path) -> io::Result<()> {
    let is_missing = |path: &&Path| !path.as_os_str().is_empty() && !path.exists();
    let missing = Vec::from_iter(folder.ancestors().take_while(is_missing));
    fs::create_dir_all(folder)?;
    missing.into_iter().try_for_each(|made| sync_folder(folder_of(made)))
}

/// Removes a file, which may be gone already.
pub(super) fn remove(path: &Path) -> Result<(), FileError> {
    match fs::remove_file(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
        removed => removed.map_err(FileError::io("remove", path)),
    }
}

/// Makes a file's contents last, as far as its file system can.
///
/// # Errors
/// If they could not be written.
pub fn sync_file(file: &File) -> io::Result<()> {
    let synced = file.sync_all();
    // On macOS that asks for a full flush, which an SMB share refuses. It does take a plain sync.
    #[cfg(unix)]
    let synced = synced.or_else(|error| {
        if is_unsupported(&error) { Ok(rustix::fs::fsync(file)?) } else { Err(error) }
    });
    synced.or_else(|error| if is_unsupported(&error) { Ok(()) } else { Err(error) })
}

/// Makes the names in a folder last. Some systems cannot open a folder, or cannot sync one.
///
/// # Errors
/// If they could not be written.
pub fn sync_folder(folder: &Path) -> io::Result<()> {
    match File::open(folder).and_then(|folder| sync_file(&folder)) {
        Err(error) if error.kind() == io::ErrorKind::PermissionDenied => Ok(()),
        result => result,
    }
}

/// Whether the file system lacks an operation, as against failing at it.
pub(super) fn is_unsupported(error: &io::Error) -> bool {
    // On macOS ENOTSUP is not EOPNOTSUPP.
    #[cfg(unix)]
    if rustix::io::Errno::from_io_error(error) == Some(rustix::io::Errno::NOTSUP) {
        return true;
    }
    matches!(error.kind(), io::ErrorKind::Unsupported | io::ErrorKind::InvalidInput)
}
