//! POSIX access control lists, which Linux keeps in an extended attribute. They are only ever copied
//! whole, so they are not parsed.

use std::fs::File;
use std::io;

/// The list of a file whose mode does not say it all. The mode's group bits are then the list's mask.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(not(target_os = "linux"), allow(dead_code, reason = "only Linux has one"))]
pub(super) struct Acl(Vec<u8>);

/// Gives a file the access control list of another, or takes its own away if the other has none.
///
/// # Errors
/// Where the system refuses.
pub fn copy_acl(from: &File, to: &File) -> io::Result<()> {
    write(to, read(from)?.as_ref())
}

cfg_select! {
    target_os = "linux" => {
        use rustix::fs::{XattrFlags, fgetxattr, fremovexattr, fsetxattr};
        use rustix::io::Errno;

        const ATTRIBUTE: &str = "system.posix_acl_access";
        const MAX_ATTRIBUTE_BYTES: usize = 64 << 10;

        pub(super) fn read(file: &File) -> io::Result<Option<Acl>> {
            let mut bytes = vec![0; MAX_ATTRIBUTE_BYTES];
            match fgetxattr(file, ATTRIBUTE, &mut bytes[..]) {
                Ok(length) => Ok(Some(Acl(bytes[..length].to_vec()))),
                Err(Errno::NODATA | Errno::NOTSUP | Errno::NOSYS) => Ok(None),
                Err(error) => Err(error.into()),
            }
        }

        pub(super) fn write(file: &File, acl: Option<&Acl>) -> io::Result<()> {
            match acl {
                Some(Acl(bytes)) => Ok(fsetxattr(file, ATTRIBUTE, bytes, XattrFlags::empty())?),
                None if read(file)?.is_some() => Ok(fremovexattr(file, ATTRIBUTE)?),
                None => Ok(()),
            }
        }
    }
    _ => {
        pub(super) fn read(_file: &File) -> io::Result<Option<Acl>> {
            Ok(None)
        }

        pub(super) fn write(_file: &File, _acl: Option<&Acl>) -> io::Result<()> {
            Ok(())
        }
    }
}
