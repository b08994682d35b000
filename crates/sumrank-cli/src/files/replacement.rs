//! New contents for a regular file, which keeps its old ones until the new ones are whole.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use sumrank_storage::files::{Draft, copy_acl, folder_of, sync_file, sync_folder};

pub(super) struct Replacement {
    /// Its last part is not a link.
    target: PathBuf,
    /// The file that is there now, open for writing.
    existing: Option<File>,
    draft: Draft,
    /// Whether the draft can be renamed over the target. If not, it is copied into it.
    can_rename: bool,
}

impl Replacement {
    /// Fails now wherever a shell's `>` would.
    pub(super) fn open(target: PathBuf) -> io::Result<Self> {
        let existing = match OpenOptions::new().write(true).open(&target) {
            Ok(file) => file,
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                // Only the file system knows which names it takes.
                File::create_new(&target)?;
                fs::remove_file(&target)?;
                let draft = Draft::in_folder(folder_of(&target))?;
                return Ok(Self { target, existing: None, draft, can_rename: true });
            }
            Err(error) => return Err(error),
        };
        let (draft, can_rename) = match Draft::in_folder(folder_of(&target)) {
            Ok(draft) => {
                let can_rename = imitate(&existing, &draft.file).is_ok();
                (draft, can_rename)
            }
            Err(_) => (Draft::elsewhere()?, false),
        };
        Ok(Self { target, existing: Some(existing), draft, can_rename })
    }

    pub(super) fn target(&self) -> &Path {
        &self.target
    }

    pub(super) fn draft(&mut self) -> &mut File {
        &mut self.draft.file
    }

    pub(super) fn commit(mut self) -> io::Result<()> {
        let renamed = self.can_rename.then(|| self.rename());
        match (renamed, self.existing) {
            // A file that is mounted on its own cannot be renamed over.
            (Some(Err(error)), Some(existing)) if error.kind() == io::ErrorKind::ResourceBusy => {
                overwrite(existing, self.draft.file)
            }
            (Some(result), _) => result,
            (None, existing) => {
                overwrite(existing.expect("a new file is renamed"), self.draft.file)
            }
        }
    }

    fn rename(&mut self) -> io::Result<()> {
        sync_file(&self.draft.file)?;
        self.draft.replace(&self.target)?;
        // The file is in place, even where its folder cannot be synced.
        let _ = sync_folder(folder_of(&self.target));
        Ok(())
    }
}

/// Makes the draft fit to stand for the file. That fails for another user's file, and for one that
/// has other names, which would keep the old contents.
fn imitate(existing: &File, draft: &File) -> io::Result<()> {
    let metadata = existing.metadata()?;
    copy_acl(existing, draft)?;
    draft.set_permissions(metadata.permissions())?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        if metadata.nlink() > 1 {
            return Err(io::ErrorKind::TooManyLinks.into());
        }
        fchown(draft, Some(metadata.uid()), Some(metadata.gid()))?;
    }
    Ok(())
}

/// Writes the part past the old end first, so that a full disk leaves the old contents.
fn overwrite(mut file: File, mut draft: File) -> io::Result<()> {
    let (old_size, new_size) = (file.metadata()?.len(), draft.metadata()?.len());
    let mut copy = |start: u64, end: u64, file: &mut File| {
        draft.seek(SeekFrom::Start(start))?;
        file.seek(SeekFrom::Start(start))?;
        io::copy(&mut draft.by_ref().take(end - start), file)
    };
    let shared = old_size.min(new_size);
    if let Err(error) = copy(shared, new_size, &mut file) {
        file.set_len(old_size)?;
        return Err(error);
    }
    copy(0, shared, &mut file)?;
    file.set_len(new_size)?;
    sync_file(&file)
}
