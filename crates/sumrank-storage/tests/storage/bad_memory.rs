//! Bits that flipped before their checksums were taken.

use std::fs;

use sumrank_storage::Layout;
use sumrank_storage::files::{Condition, FileError, ShardSet, Splitter, State, Work};
use tempfile::TempDir;

use crate::support::{CHUNK, contents, joined, layout, open, random_bytes, reseal, split};

/// A shard, a stripe, and an offset in that chunk.
type Flip = (usize, usize, usize);

fn stored(layout: Layout) -> (Vec<u8>, Vec<Vec<u8>>) {
    let data = random_bytes(layout.data_count() * 12 * CHUNK + 1, 1);
    let splitter = Splitter::new(layout).unwrap().with_chunk_bytes(CHUNK).unwrap();
    let shards = split(&splitter, layout, &data);
    (data, shards)
}

fn flipped(shards: &[Vec<u8>], flips: &[Flip]) -> Vec<Vec<u8>> {
    let mut shards = shards.to_vec();
    for &(shard, stripe, offset) in flips {
        shards[shard][stripe * CHUNK + offset] ^= 4;
        reseal(&mut shards[shard], stripe);
    }
    shards
}

fn write(shards: &[Vec<u8>]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (index, shard) in shards.iter().enumerate() {
        fs::write(folder.path().join(format!("a.{index:03}.shard")), shard).unwrap();
    }
    folder
}

fn read(folder: &TempDir) -> Vec<Vec<u8>> {
    contents(folder.path()).into_iter().map(|(_, bytes)| bytes).collect()
}

#[track_caller]
fn assert_recovered(layout: Layout, flips: &[Flip]) {
    let (data, shards) = stored(layout);
    let folder = write(&flipped(&shards, flips));
    let set = ShardSet::open([&folder]).unwrap();
    let report = set.verify(&Work::new()).unwrap();
    let mut damaged = Vec::from_iter(flips.iter().map(|&(shard, ..)| shard));
    damaged.sort_unstable();
    damaged.dedup();
    assert_eq!((report.state(), report.indices(Condition::Damaged)), (State::Repairable, damaged));
    assert!(joined(&set) == data);
    set.repair(&Work::new()).unwrap();
    assert!(read(&folder) == shards);
}

#[test]
fn with_one_parity_the_hash_tells_which_shard_is_wrong() {
    let layout = Layout::reed_solomon(4, 1);
    (0..5).for_each(|shard| assert_recovered(layout, &[(shard, 1, 100)]));
    assert_recovered(layout, &[(0, 1, 5), (3, 1, 900), (4, 1, 901)]);
    assert_recovered(layout, &[(0, 1, 5), (2, 4, 5), (4, 7, 5)]);
    // A bad cell of memory spoils every stripe in the same place.
    assert_recovered(layout, &Vec::from_iter((1..11).map(|stripe| (2, stripe, 77))));
}

#[test]
fn errors_at_different_offsets_do_not_add_up() {
    for numbers in [[2, 6, 1, 2], [1, 4, 2, 0], [2, 6, 1, 4]] {
        assert_recovered(layout(numbers), &[(0, 1, 10), (1, 1, 2001), (2, 1, 7000)]);
        assert_recovered(layout(numbers), &Vec::from_iter((0..90).map(|at| (at % 6, 2, 2 * at))));
    }
}

#[test]
fn parities_that_frame_a_data_shard_are_overruled_by_the_hash() {
    let layout = Layout::reed_solomon(4, 2);
    let (mut data, shards) = stored(layout);
    let original = data.clone();
    data[5 * CHUNK] ^= 1;
    let splitter = Splitter::new(layout).unwrap().with_chunk_bytes(CHUNK).unwrap();
    let (mut framed, of_other_data) = (shards.clone(), split(&splitter, layout, &data));
    for parity in [4, 5] {
        framed[parity][CHUNK..2 * CHUNK].copy_from_slice(&of_other_data[parity][CHUNK..2 * CHUNK]);
        reseal(&mut framed[parity], 1);
    }
    let report = open(&framed).verify(&Work::new()).unwrap();
    assert_eq!(report.indices(Condition::Damaged), [4, 5]);
    assert!(joined(&open(&framed)) == original);
}

#[test]
fn a_flip_in_the_padding_is_blamed_on_its_own_shard() {
    let layout = Layout::reed_solomon(4, 1);
    // The second stripe is nearly whole, and its last data shard ends in one zero.
    let data = random_bytes(4 * (2 * (CHUNK - 4) - 4096) - 1, 1);
    let splitter = Splitter::new(layout).unwrap().with_chunk_bytes(CHUNK).unwrap();
    let shards = split(&splitter, layout, &data);
    let folder = write(&flipped(&shards, &[(3, 1, CHUNK - 5)]));
    ShardSet::open([&folder]).unwrap().repair(&Work::new()).unwrap();
    assert!(read(&folder) == shards);
}

#[test]
fn an_error_that_one_rebuilt_shard_copied_is_undone() {
    let (_, shards) = stored(Layout::default());
    let folder = write(&flipped(&shards, &[(2, 1, 100)]));
    fs::remove_file(folder.path().join("a.003.shard")).unwrap();
    ShardSet::open([&folder]).unwrap().repair_only(3, &Work::new()).unwrap();
    let repair = ShardSet::open([&folder]).unwrap().repair(&Work::new()).unwrap();
    assert_eq!(repair.report.indices(Condition::Damaged), [2, 3]);
    assert!(read(&folder) == shards);
}

#[test]
fn a_group_with_a_parity_to_spare_does_not_copy_an_error() {
    let (_, shards) = stored(layout([2, 4, 2, 1]));
    let folder = write(&flipped(&shards, &[(2, 1, 100)]));
    let path = |shard: usize| folder.path().join(format!("a.{shard:03}.shard"));
    fs::remove_file(path(3)).unwrap();
    let alone = ShardSet::open((0..6).map(path)).unwrap().repair_only(3, &Work::new());
    assert!(matches!(alone, Err(FileError::Lost(_))));
    ShardSet::open([&folder]).unwrap().repair_only(3, &Work::new()).unwrap();
    assert!(fs::read(path(3)).unwrap() == shards[3]);
}

#[test]
fn a_second_copy_that_differs_is_not_intact() {
    let (_, shards) = stored(Layout::default());
    let copies = [&shards[..], &flipped(&shards, &[(5, 1, 0)])[5..6]].concat();
    assert_eq!(open(&copies).verify(&Work::new()).unwrap().indices(Condition::Damaged), [5]);
}

#[test]
fn past_the_budget_just_the_stripes_in_doubt_are_lost() {
    let ((data, mut shards), mut written) = (stored(Layout::reed_solomon(4, 1)), Vec::new());
    (0..4000).for_each(|at| shards[at % 5][CHUNK + at] ^= 1);
    shards.iter_mut().for_each(|shard| reseal(shard, 1));
    let report = open(&shards).salvage(&mut written, &Work::new()).unwrap();
    let lost = 4 * (CHUNK - 4100)..4 * (2 * CHUNK - 4104);
    assert!(report.lost_ranges.into_iter().eq(Some(lost.start as u64..lost.end as u64)));
    assert!(written[..lost.start] == data[..lost.start] && written[lost.end..] == data[lost.end..]);
}
