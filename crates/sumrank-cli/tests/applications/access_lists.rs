//! POSIX access control lists, on shards and on `-o`.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt};

use rustix::fs::{XattrFlags, getxattr, setxattr};

use crate::Sandbox;

const OWN: &str = "system.posix_acl_access";
const DEFAULT: &str = "system.posix_acl_default";

/// user::rw-, user:READER:r--, group::---, mask::r--, other::---, as Linux stores it.
fn one_reader(reader: u32) -> Vec<u8> {
    let none = u32::MAX;
    let entries = [(1, 6, none), (2, 4, reader), (4, 0, none), (16, 4, none), (32, 0, none)];
    let words = entries.into_iter().flat_map(|(tag, rights, id)| [tag | rights << 16, id]);
    [2].into_iter().chain(words).flat_map(u32::to_le_bytes).collect()
}

/// A file `plain` of mode 0640, a file `listed` with one reader, and a folder `s` that adds another.
fn with_lists() -> Option<Sandbox> {
    let sandbox = Sandbox::new();
    let at = |path: &str| sandbox.0.path().join(path);
    fs::create_dir(at("s")).unwrap();
    for name in ["plain", "listed", "s/plain", "s/listed"] {
        sandbox.write(name, "secret");
        fs::set_permissions(at(name), Permissions::from_mode(0o640)).unwrap();
    }
    let lists = [("listed", OWN, 1001), ("s/listed", OWN, 1001), ("s", DEFAULT, 1002)];
    for (path, kind, reader) in lists {
        if let Err(error) = setxattr(at(path), kind, &one_reader(reader), XattrFlags::empty()) {
            eprintln!("skipped: no access control lists here: {error}");
            return None;
        }
    }
    Some(sandbox)
}

impl Sandbox {
    fn access(&self, path: &str) -> (u32, Option<Vec<u8>>) {
        let (path, mut list) = (self.0.path().join(path), [0; 256]);
        let length = getxattr(&path, OWN, &mut list[..]).ok();
        (path.metadata().unwrap().mode() & 0o777, length.map(|length| list[..length].to_vec()))
    }
}

#[test]
fn shards_have_their_files_list_and_not_their_folders() {
    let Some(sandbox) = with_lists() else { return };
    for name in ["plain", "listed"] {
        let shard = format!("s/{name}.003.shard");
        sandbox.succeeds(&format!("split {name} -o s"));
        assert_eq!(sandbox.access(&shard), sandbox.access(name));
        fs::remove_file(sandbox.0.path().join(&shard)).unwrap();
        sandbox.succeeds(&format!("repair s --name {name}"));
        assert_eq!(sandbox.access(&shard), sandbox.access(name));
    }
    // Where the shards' lists differ, a rebuilt one is its owner's alone.
    let at = |shard: usize| sandbox.0.path().join(format!("s/listed.{shard:03}.shard"));
    setxattr(at(5), OWN, &one_reader(1003), XattrFlags::empty()).unwrap();
    fs::remove_file(at(3)).unwrap();
    sandbox.succeeds("repair s --name listed");
    assert_eq!(sandbox.access("s/listed.003.shard"), (0o600, None));
}

#[test]
fn an_output_keeps_its_list_or_its_lack_of_one() {
    let Some(sandbox) = with_lists() else { return };
    for name in ["plain", "listed"] {
        sandbox.succeeds(&format!("info -l 3 -d 3 -o s/{name}"));
        assert_eq!(sandbox.access(&format!("s/{name}")), sandbox.access(name));
    }
}
