//! Keeps a shard from being more readable than what it was made from.

use std::fs::{File, Metadata};
use std::io;

use super::acl::{self, Acl};

/// Who may use a file.
#[derive(Clone, Debug)]
#[cfg_attr(not(unix), allow(dead_code, reason = "only Unix restricts a shard"))]
pub(super) struct Access {
    pub(super) metadata: Metadata,
    acl: Option<Acl>,
}

impl Access {
    pub(super) fn of(file: &File) -> io::Result<Self> {
        Ok(Self { metadata: file.metadata()?, acl: acl::read(file)? })
    }

    pub(super) fn without_acl(metadata: Metadata) -> Self {
        Self { metadata, acl: None }
    }
}

/// Takes from a new and still empty file every permission that one of the models lacks, and gives
/// it their owner and group where that is allowed. Without a model it is its owner's alone.
#[cfg(unix)]
pub(super) fn restrict(file: &File, models: &[Access]) -> io::Result<()> {
    use std::fs::Permissions;
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};

    const OWNER: u32 = 0o600;
    if let Some(Access { metadata, .. }) = models.first() {
        _ = fchown(file, None, Some(metadata.gid()));
        _ = fchown(file, Some(metadata.uid()), None);
    }
    let own = file.metadata()?;
    // A list means the same on another file only if the group is the same.
    let is_on_all = |list: &&Acl| {
        models.iter().all(|m| m.acl.as_ref() == Some(list) && m.metadata.gid() == own.gid())
    };
    let common = models.first().and_then(|model| model.acl.as_ref()).filter(is_on_all);
    let has_their_list = common.is_some() && acl::write(file, common).is_ok();
    if !has_their_list {
        // The folder may have given it a list of its own.
        acl::write(file, None)?;
    }
    let allowed = |Access { metadata, acl }: &Access| {
        let mode = metadata.mode();
        if acl.is_some() && !has_their_list {
            // Without its list, the mode does not say who is kept out.
            0
        } else if metadata.gid() == own.gid() {
            mode
        } else {
            // In another group, anyone may have been in the model's group or outside it.
            let everyone = mode & mode >> 3 & 0o7;
            everyone << 3 | everyone
        }
    };
    let shared = models.iter().map(allowed).reduce(|a, b| a & b).unwrap_or(0);
    match file.set_permissions(Permissions::from_mode(own.mode() & (OWNER | shared) & 0o666)) {
        // A file system without permissions, such as FAT, refuses. It has nothing to restrict.
        Err(error) if error.kind() == io::ErrorKind::PermissionDenied => Ok(()),
        Err(error) if super::disk::is_unsupported(&error) => Ok(()),
        result => result,
    }
}

/// Elsewhere a file inherits the access of its folder.
#[cfg(not(unix))]
pub(super) fn restrict(_file: &File, _models: &[Access]) -> io::Result<()> {
    Ok(())
}
