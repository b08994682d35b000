//! Many files on several disks.

use std::fs;
use std::path::{Path, PathBuf};

use sumrank_storage::files::{FileError, Inventory, ShardSet, Split, Splitter, State, Work};
use sumrank_storage::{Codec, Layout};
use tempfile::TempDir;

use crate::support::{contents, joined, layout};

struct Disks {
    root: TempDir,
    folders: Vec<PathBuf>,
}

impl Disks {
    fn new(count: usize) -> Self {
        let root = TempDir::new().unwrap();
        let folders = Vec::from_iter((0..count).map(|disk| root.path().join(disk.to_string())));
        folders.iter().for_each(|folder| fs::create_dir(folder).unwrap());
        Self { root, folders }
    }

    fn split(&self, layout: Layout, name: &str, data: &str) -> Split {
        let splitter = Splitter::new(layout).unwrap().with_overwrite(true);
        splitter.split_across(data.as_bytes(), &self.folders, name, &Work::new()).unwrap()
    }

    fn open(&self) -> ShardSet {
        ShardSet::open(&self.folders).unwrap()
    }

    fn replace(&self, disk: usize) {
        fs::remove_dir_all(&self.folders[disk]).unwrap();
        fs::create_dir(&self.folders[disk]).unwrap();
    }

    fn contents(&self) -> Vec<(PathBuf, Vec<u8>)> {
        self.folders.iter().flat_map(|folder| contents(folder)).collect()
    }

    fn states(&self) -> Vec<(String, Option<State>)> {
        let state = |shards: ShardSet| shards.verify(&Work::new()).unwrap().state();
        let inventory = Inventory::open(&self.folders).unwrap();
        inventory
            .files()
            .map(|(name, set)| (name.display().to_string(), set.ok().map(state)))
            .collect()
    }
}

fn spare_folders(shards: &ShardSet) -> usize {
    shards.verify(&Work::new()).unwrap().spare_folders()
}

#[test]
fn rebuilt_shards_go_to_the_disks_that_were_replaced() {
    let default = Layout::default();
    for (layout, count, replaced) in [
        (Layout::reed_solomon(2, 1), 3, &[1][..]),
        (default, 16, &[0, 5, 15]),
        (default, 5, &[2]),
        (default, 7, &[0]),
        (default, 20, &[3, 4]),
        (Layout::reed_solomon(4, 6), 4, &[1, 2]),
    ] {
        let disks = Disks::new(count);
        let (spare, before) = (disks.split(layout, "a", "data").spare_folders(), disks.contents());
        replaced.iter().for_each(|&disk| disks.replace(disk));
        assert!(spare_folders(&disks.open()) < spare.max(1));
        disks.open().repair(&Work::new()).unwrap();
        assert!(disks.contents() == before, "{layout} on {count}");
        assert_eq!(spare_folders(&disks.open()), spare);
    }
}

#[test]
fn the_emptiest_folder_wins_whatever_the_order() {
    let disks = Disks::new(3);
    let paths = disks.split(Layout::reed_solomon(2, 1), "a", "data").paths;
    disks.replace(1);
    let shuffled = ShardSet::open([1, 2, 0, 2].map(|disk| &disks.folders[disk])).unwrap();
    assert_eq!(shuffled.repair(&Work::new()).unwrap().written, [(1, paths[1].clone())]);
}

#[test]
fn the_spare_folders_are_those_that_brute_force_finds() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for numbers in [[2, 3, 1, 2], [3, 2, 1, 1], [1, 3, 4, 0], [2, 2, 2, 3], [4, 1, 1, 0]] {
        let (layout, source) = (layout(numbers), Disks::new(1));
        let (codec, paths) = (Codec::new(layout).unwrap(), source.split(layout, "a", "data").paths);
        for round in 0..30 {
            let disks = Disks::new(rng.usize(2..10));
            let count = disks.folders.len();
            let mut homes = vec![0_u32; paths.len()];
            for (path, home) in paths.iter().zip(&mut homes) {
                let copies = if round % 2 == 0 { rng.usize(1..3) } else { rng.usize(..12).min(1) };
                for disk in rng.choose_multiple(0..count, copies) {
                    fs::copy(path, disks.folders[disk].join(path.file_name().unwrap())).unwrap();
                    *home |= 1 << disk;
                }
            }
            let is_fatal = |gone: &u32| {
                let lost = Vec::from_iter((0..homes.len()).filter(|&s| homes[s] & !gone == 0));
                !codec.survives(&lost).unwrap()
            };
            let fewest = (0..1 << count).filter(is_fatal).map(u32::count_ones).min().unwrap();
            assert_eq!(
                spare_folders(&disks.open()),
                fewest.saturating_sub(1) as usize,
                "{homes:?}"
            );
        }
    }
}

#[test]
fn every_file_is_found_even_a_twin_or_a_ruin() {
    let (disks, layout) = (Disks::new(3), Layout::reed_solomon(2, 1));
    let [_, lost, twin, ruin] = [("good", "1"), ("lost", "2"), ("twin", "1"), ("ruin", "3")]
        .map(|(name, data)| disks.split(layout, name, data).paths);
    [&lost[0], &lost[1], &twin[2]].iter().for_each(|path| fs::remove_file(path).unwrap());
    ruin.iter().for_each(|path| fs::write(path, "").unwrap());
    fs::write(disks.folders[0].join("notes"), "text").unwrap();
    let expected = [
        ("good", Some(State::Intact)),
        ("lost", Some(State::Lost)),
        ("twin", Some(State::Repairable)),
        ("ruin", None),
    ];
    assert_eq!(disks.states(), expected.map(|(name, state)| (name.to_owned(), state)));
    assert_eq!(disks.open().other_files(), ["lost", "ruin"]);

    let inventory = Inventory::open(&disks.folders).unwrap();
    assert!(inventory.ignored().iter().map(|i| &i.path).eq([&disks.folders[0].join("notes")]));
    let repair = inventory.file("twin").unwrap().repair(&Work::new()).unwrap();
    assert_eq!(repair.written, [(2, twin[2].clone())]);
    assert_eq!(
        inventory.file("none").unwrap_err().to_string(),
        "found no shard of none, but those of good, lost, ruin, and 1 more"
    );
}

#[test]
fn the_repair_of_one_file_is_seen_by_that_of_the_next() {
    let (disks, layout) = (Disks::new(1), Layout::reed_solomon(2, 2));
    let [a, b] = ["a", "b"].map(|name| disks.split(layout, name, name).paths);
    fs::rename(&b[1], &a[1]).unwrap();
    for (_, shards) in Inventory::open(&disks.folders).unwrap().files() {
        shards.unwrap().repair(&Work::new()).unwrap();
    }
    assert!(disks.states().iter().all(|(_, state)| *state == Some(State::Intact)));
}

#[test]
fn a_forced_split_leaves_no_old_shard_in_any_folder() {
    let mut disks = Disks::new(4);
    disks.split(Layout::default(), "a", "old");
    disks.folders.reverse();
    disks.split(Layout::reed_solomon(2, 1), "a", "new");
    assert_eq!((disks.contents().len(), joined(&disks.open())), (3, b"new".to_vec()));
}

#[test]
fn folders_that_cannot_take_shards_are_refused() {
    let disks = Disks::new(2);
    fs::create_dir(disks.folders[1].join("a.001.shard")).unwrap();
    let splitter = Splitter::new(Layout::default()).unwrap().with_overwrite(true);
    let (absent, none): (_, [&Path; 0]) = ([disks.root.path().join("absent")], []);
    for (result, cause) in [
        (splitter.split_across(&b""[..], &absent, "a", &Work::new()), "cannot use the folder"),
        (splitter.split_across(&b""[..], &none, "a", &Work::new()), "no folder was given"),
        (splitter.split_across(&b""[..], &disks.folders, "a", &Work::new()), "it is a folder"),
    ] {
        let error = result.unwrap_err();
        let FileError::Io { source, .. } = &error else { panic!("{error}") };
        assert!(format!("{error}: {source}").contains(cause), "{error}: {source}");
    }
    assert!(contents(&disks.folders[0]).is_empty() && !absent[0].exists());
}

#[test]
fn the_longest_name_is_moved_aside() {
    let (disks, name) = (Disks::new(1), "n".repeat(245));
    let paths = disks.split(Layout::reed_solomon(2, 1), &name, "data").paths;
    fs::rename(&paths[2], &paths[1]).unwrap();
    let misplaced = fs::read(&paths[1]).unwrap();
    let moved = disks.open().repair(&Work::new()).unwrap().moved;
    assert_eq!(fs::read(&moved[0].1).unwrap(), misplaced);
    assert_eq!(disks.states(), [(name, Some(State::Intact))]);
}

/// Release 1.0.0 left drafts whose names say nothing of their file.
#[test]
fn plain_drafts_are_finished_by_a_repair_or_cleared_by_a_split() {
    for is_repaired in [true, false] {
        let (disks, source) = (Disks::new(1), Disks::new(1));
        let old = disks.split(Layout::default(), "a", "old").paths;
        for (index, new) in source.split(Layout::default(), "a", "new").paths.iter().enumerate() {
            let draft = disks.folders[0].join(format!(".sumrank-abcd{index:02}"));
            fs::copy(new, if index < 2 { &old[index] } else { &draft }).unwrap();
        }
        assert_eq!(disks.states(), [("a".to_owned(), Some(State::Repairable))]);
        if is_repaired {
            disks.open().repair(&Work::new()).unwrap();
        } else {
            disks.split(Layout::default(), "a", "new");
        }
        let bytes = |disks: &Disks| Vec::from_iter(disks.contents().into_iter().map(|(_, b)| b));
        assert!(bytes(&disks) == bytes(&source));
    }
}

#[test]
fn the_drafts_of_a_running_command_are_left_alone() {
    let disks = Disks::new(1);
    disks.split(Layout::default(), "a", "data");
    let path = disks.folders[0].join(".sumrank-split-abcdef-a");
    let draft = fs::File::create(&path).unwrap();
    draft.lock().unwrap();
    disks.split(Layout::default(), "a", "data");
    assert!(disks.open().repair(&Work::new()).unwrap().removed.is_empty() && path.exists());
    drop(draft);
    assert_eq!(disks.open().repair(&Work::new()).unwrap().removed, [path]);
}

#[cfg(unix)]
#[test]
fn links_are_written_through() {
    use std::os::unix::fs::symlink;

    let (disks, links, layout) = (Disks::new(3), Disks::new(1), Layout::reed_solomon(1, 2));
    let targets = disks.split(layout, "a", "old").paths;
    let link = |shard: usize| links.folders[0].join(targets[shard].file_name().unwrap());
    (0..3).for_each(|shard| symlink(&targets[shard], link(shard)).unwrap());
    let spoil = || {
        fs::write(&targets[0], "").unwrap();
        fs::remove_file(&targets[1]).unwrap();
    };
    let before = disks.contents();
    spoil();
    links.open().repair(&Work::new()).unwrap();
    assert!(disks.contents() == before && spare_folders(&links.open()) == 2);
    spoil();
    links.split(layout, "a", "new");
    assert!((0..3).all(|shard| link(shard).is_symlink()) && joined(&disks.open()) == b"new");

    // A link may lead to neither another shard's file, nor a socket, nor a disk that is gone.
    let socket = disks.root.path().join("socket");
    let _listener = std::os::unix::net::UnixListener::bind(&socket).unwrap();
    let (before, forced) = (disks.contents(), Splitter::new(layout).unwrap().with_overwrite(true));
    for target in [targets[0].clone(), socket, disks.root.path().join("gone/shard")] {
        fs::remove_file(link(2)).unwrap();
        symlink(target, link(2)).unwrap();
        let error = forced.split(&b"x"[..], &links.folders[0], "a", &Work::new()).unwrap_err();
        assert_eq!(error.to_string(), format!("cannot write {}", link(2).display()));
    }
    assert!(disks.contents() == before);
}
