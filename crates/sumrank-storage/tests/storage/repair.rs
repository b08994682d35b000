//! Writing shards to a folder, where nothing may be lost.

use std::fs;
use std::io::{self, Cursor, Read};
use std::ops::ControlFlow;
use std::path::PathBuf;

use sumrank_storage::Layout;
use sumrank_storage::files::{Condition, FileError, ShardSet, Splitter, State, Work};
use tempfile::TempDir;

use crate::support::{CHUNK, contents, joined, random_bytes, splitter};

fn stored() -> (TempDir, Vec<PathBuf>) {
    let (folder, data) = (TempDir::new().unwrap(), random_bytes(400_000, 1));
    let paths = splitter().split(&data[..], folder.path(), "a.tar", &Work::new()).unwrap().paths;
    (folder, paths)
}

fn flip(path: &PathBuf, offset: usize) {
    let mut bytes = fs::read(path).unwrap();
    bytes[offset] ^= 1;
    fs::write(path, bytes).unwrap();
}

fn open(folder: &TempDir) -> ShardSet {
    ShardSet::open([folder]).unwrap()
}

#[test]
fn every_kind_of_damage_is_repaired_byte_for_byte() {
    let (folder, paths) = stored();
    let before = contents(folder.path());
    assert_eq!(open(&folder).repair(&Work::new()).unwrap().written, []);
    fs::remove_file(&paths[0]).unwrap();
    fs::write(&paths[15], "destroyed").unwrap();
    fs::write(&paths[3], [&before[3].1[..], b"\n"].concat()).unwrap();
    flip(&paths[4], 10);
    flip(&paths[5], CHUNK);
    flip(&paths[6], 2 * CHUNK);
    let repair = open(&folder).repair(&Work::new()).unwrap();
    assert_eq!(repair.written, [0, 3, 4, 5, 6, 15].map(|shard| (shard, paths[shard].clone())));
    assert!(contents(folder.path()) == before);
}

#[test]
fn one_shard_is_rebuilt_from_its_group_where_that_is_enough() {
    let (folder, paths) = stored();
    let before = contents(folder.path());
    fs::remove_file(&paths[2]).unwrap();
    let group = || ShardSet::open(&paths[..7]).unwrap();
    assert!(matches!(group().repair(&Work::new()), Err(FileError::Lost(_))));
    let repair = group().repair_only(2, &Work::new()).unwrap();
    assert_eq!(repair.report.indices(Condition::Missing), [2]);
    assert!(contents(folder.path()) == before);

    // In one stripe the group is not enough. Other damage is left alone.
    fs::remove_file(&paths[2]).unwrap();
    fs::remove_file(&paths[14]).unwrap();
    flip(&paths[0], CHUNK);
    assert!(matches!(group().repair_only(2, &Work::new()), Err(FileError::Lost(_))));
    for shard in [2, 14, 0] {
        let written = open(&folder).repair_only(shard, &Work::new()).unwrap().written;
        assert_eq!(written, [(shard, paths[shard].clone())]);
    }
    assert!(contents(folder.path()) == before);
}

#[test]
fn another_shard_under_the_right_name_is_kept() {
    let (folder, paths) = stored();
    let (before, elsewhere) = (contents(folder.path()), TempDir::new().unwrap());
    let other = splitter().split(&b"other"[..], elsewhere.path(), "b", &Work::new()).unwrap().paths;
    fs::copy(&other[1], &paths[1]).unwrap();
    fs::rename(&paths[9], &paths[2]).unwrap();
    flip(&paths[2], CHUNK);
    let moved = open(&folder).repair(&Work::new()).unwrap().moved;
    assert_eq!(fs::read(&moved[0].1).unwrap(), fs::read(&other[1]).unwrap());
    assert!(
        moved[1].1.ends_with("a.tar.002.1.shard") && fs::read(&moved[1].1).unwrap() == before[9].1
    );
    assert!([1, 2].iter().all(|&shard| fs::read(&paths[shard]).unwrap() == before[shard].1));
    assert_eq!(open(&folder).verify(&Work::new()).unwrap().state(), State::Intact);
}

#[test]
fn renamed_shards_are_repaired_beside_the_others() {
    let (folder, paths) = stored();
    for (index, path) in paths.iter().enumerate() {
        fs::rename(path, folder.path().join(format!("{index}"))).unwrap();
    }
    fs::remove_file(folder.path().join("7")).unwrap();
    assert_eq!(
        open(&folder).repair(&Work::new()).unwrap().written[0].1.parent(),
        Some(folder.path())
    );
    assert_eq!(open(&folder).verify(&Work::new()).unwrap().state(), State::Intact);
}

/// A stream that breaks off.
struct Broken;

impl Read for Broken {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::Error::other("the cable was pulled"))
    }
}

#[test]
fn work_that_fails_leaves_what_was_there() {
    let (folder, paths) = stored();
    fs::remove_file(&paths[0]).unwrap();
    flip(&paths[1], 10);
    let (before, data) = (contents(folder.path()), random_bytes(300_000, 2));
    let cancelled = Work::new().on_progress(|progress| {
        if progress.done > 200_000 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    let (forced, path) = (splitter().with_overwrite(true), folder.path());
    let errors = [
        (splitter().split(&data[..], path, "a.tar", &Work::new()).map(drop), "001.shard exists"),
        (forced.split(data.chain(Broken), path, "a.tar", &Work::new()).map(drop), "cable"),
        (forced.split(&data[..], path, "a.tar", &cancelled).map(drop), "cancelled"),
        (forced.split(&data[..], path, "../a", &Work::new()).map(drop), "cannot name shards"),
        (forced.split(&data[..], path, "a".repeat(250), &Work::new()).map(drop), "cannot write"),
        (forced.split_file(&path.join("none"), path, &Work::new()).map(drop), "cannot read"),
        (forced.clone().with_chunk_bytes(5000).map(drop), "from 4096 to 262144 bytes"),
        (open(&folder).repair(&cancelled).map(drop), "cancelled"),
        (open(&folder).repair_only(16, &Work::new()).map(drop), "no shard 16"),
        (
            ShardSet::open(&paths[4..]).unwrap().repair(&Work::new()).map(drop),
            "missing shards: 0, 1, 2, 3",
        ),
    ];
    for (result, cause) in errors {
        let message = result.unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    assert!(contents(path) == before);

    let mut full_disks = vec![Cursor::new([0; 10_000]); 16];
    let error = splitter().split_into(&data[..], &mut full_disks, &Work::new()).unwrap_err();
    assert_eq!(error.to_string(), "cannot write shard 0");
}

#[test]
fn overwriting_leaves_no_shard_of_the_old_file() {
    let (folder, _) = stored();
    let splitter = Splitter::new(Layout::reed_solomon(2, 1)).unwrap().with_overwrite(true);
    splitter.split(&b"new"[..], folder.path(), "a.tar", &Work::new()).unwrap();
    assert_eq!((contents(folder.path()).len(), joined(&open(&folder))), (3, b"new".to_vec()));
}

#[cfg(unix)]
#[test]
fn shards_are_no_more_readable_than_the_file() {
    use std::os::unix::fs::PermissionsExt;

    let mode = |path: &PathBuf| fs::metadata(path).unwrap().permissions().mode() & 0o777;
    let (folder, of_a_stream) = stored();
    assert_eq!(mode(&of_a_stream[0]) & !0o600, 0);
    for allowed in [0o600, 0o640, 0o750] {
        let (file, shards) = (folder.path().join("secret"), TempDir::new().unwrap());
        fs::write(&file, "secret").unwrap();
        fs::set_permissions(&file, fs::Permissions::from_mode(allowed)).unwrap();
        let paths = splitter().split_file(&file, shards.path(), &Work::new()).unwrap().paths;
        fs::remove_file(&paths[0]).unwrap();
        open(&shards).repair(&Work::new()).unwrap();
        assert!(paths.iter().all(|path| mode(path) & !(allowed & 0o666) == 0));
    }
}

#[test]
fn a_file_that_changes_while_it_is_split_is_noticed() {
    let folder = TempDir::new().unwrap();
    let (path, splitter) = (folder.path().join("log"), splitter().with_overwrite(true));
    fs::write(&path, random_bytes(400_000, 1)).unwrap();
    assert!(!splitter.split_file(&path, folder.path(), &Work::new()).unwrap().source_changed);
    let truncating = Work::new().with_threads(1).on_progress(|_| {
        fs::write(&path, "rotated").unwrap();
        ControlFlow::Continue(())
    });
    assert!(splitter.split_file(&path, folder.path(), &truncating).unwrap().source_changed);
}

#[test]
fn a_rename_that_fails_leaves_the_old_file_or_the_new_one() {
    for (failing, survivor) in [(0, random_bytes(400_000, 1)), (8, b"new".to_vec())] {
        let (folder, paths) = stored();
        // No file can be renamed over a folder.
        let obstructing = Work::new().on_progress(|_| {
            fs::remove_file(&paths[failing])
                .and_then(|()| fs::create_dir(&paths[failing]))
                .unwrap();
            ControlFlow::Continue(())
        });
        let forced = splitter().with_overwrite(true);
        let error = forced.split(&b"new"[..], folder.path(), "a.tar", &obstructing).unwrap_err();
        assert_eq!(error.to_string().contains("until a repair finishes"), failing > 0);
        fs::remove_dir(&paths[failing]).unwrap();
        assert!(joined(&open(&folder)) == survivor);
        open(&folder).repair(&Work::new()).unwrap();
        assert_eq!(open(&folder).verify(&Work::new()).unwrap().state(), State::Intact);
        assert!(contents(folder.path()).into_iter().map(|(path, _)| path).eq(paths.clone()));
    }
}
