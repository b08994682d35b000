//! Reading shards that have suffered what disks and people do to files.

use std::io::{self, Cursor, Read, Seek, SeekFrom};
use std::ops::Range;

use sumrank_storage::Layout;
use sumrank_storage::files::{Condition, FileError, ShardSet, State, Work};

use crate::support::{CHUNK, joined, open, random_bytes, reseal, split, splitter};

/// A file of 18 stripes, and its shards.
fn stored() -> (Vec<u8>, Vec<Vec<u8>>) {
    let data = random_bytes(1_700_001, 1);
    let shards = split(&splitter(), Layout::default(), &data);
    (data, shards)
}

#[track_caller]
fn assert_repairable(shards: &ShardSet, data: &[u8], damaged: &[usize]) {
    let report = shards.verify(&Work::new()).unwrap();
    assert_eq!(
        (report.state(), &report.indices(Condition::Damaged)[..]),
        (State::Repairable, damaged)
    );
    assert!(joined(shards) == data);
}

#[test]
fn a_sector_is_lost_in_every_shard() {
    for (sector, is_zeroed) in [(512, true), (512, false), (4096, true), (4096, false)] {
        let (data, mut shards) = stored();
        for (index, shard) in shards.iter_mut().enumerate() {
            // The first sector too, and the last one of a stripe that two other shards share.
            for start in [0, (index / 3 + 1) * CHUNK - sector] {
                let noise =
                    if is_zeroed { vec![0; sector] } else { random_bytes(sector, start as u64) };
                shard[start..][..sector].copy_from_slice(&noise);
            }
        }
        let report = open(&shards).verify(&Work::new()).unwrap();
        assert!(report.shards.iter().all(|shard| shard.bad_chunks == 1));
        assert_repairable(&open(&shards), &data, &Vec::from_iter(0..16));
    }
}

#[test]
fn every_byte_of_a_shard_is_checked() {
    let data = random_bytes(100, 1);
    let mut shards = split(&splitter().with_chunk_bytes(4096).unwrap(), Layout::default(), &data);
    for offset in 0..shards[0].len() {
        shards[offset % 16][offset] ^= 1;
        assert_repairable(&open(&shards), &data, &[offset % 16]);
        shards[offset % 16][offset] ^= 1;
    }
}

#[test]
fn shards_are_cut_padded_repeated_shuffled_and_mixed() {
    let (data, mut shards) = stored();
    let other = split(&splitter(), Layout::default(), &data[1..]);
    shards[0].pop();
    shards[1].truncate(3 * CHUNK + 5);
    shards[2].extend(b"\r\n");
    let padded = shards[3].len().next_multiple_of(4096);
    shards[3].resize(padded, 0);
    shards[3][..4096].fill(0);
    // Only its chunks say what this one is.
    shards[4][..CHUNK].fill(0);
    shards[4].truncate(15 * CHUNK);
    // Chunks of another file, another shard and another stripe.
    shards[8][CHUNK..2 * CHUNK].copy_from_slice(&other[8][CHUNK..2 * CHUNK]);
    let neighbour = shards[10][CHUNK..2 * CHUNK].to_vec();
    shards[9][CHUNK..2 * CHUNK].copy_from_slice(&neighbour);
    shards[11].copy_within(CHUNK..2 * CHUNK, 2 * CHUNK);
    shards.extend([shards[7].clone(), other[5].clone(), b"not a shard".to_vec(), Vec::new()]);
    shards.reverse();
    assert_repairable(&open(&shards), &data, &[0, 1, 2, 3, 4, 8, 9, 11]);
    let reasons: Vec<_> = open(&shards).ignored().iter().map(ToString::to_string).collect();
    assert_eq!(reasons, ["2 is a shard of another file", "0 is not a shard", "1 is not a shard"]);
}

#[test]
fn two_damaged_copies_make_one_good_shard() {
    let (data, shards) = stored();
    let mut copies = [&shards[4..], &shards[4..]].concat();
    copies.extend([shards[0].clone(), shards[0].clone()]);
    copies[24][CHUNK] ^= 1;
    copies[25][2 * CHUNK] ^= 1;
    assert_repairable(&open(&copies), &data, &[0]);
}

/// A disk with a bad stretch.
struct Failing(Cursor<Vec<u8>>, Range<u64>);

impl Read for Failing {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        let start = self.0.position();
        if start < self.1.end && self.1.start < start + bytes.len() as u64 {
            return Err(io::Error::other("bad sector"));
        }
        self.0.read(bytes)
    }
}

impl Seek for Failing {
    fn seek(&mut self, place: SeekFrom) -> io::Result<u64> {
        self.0.seek(place)
    }
}

#[test]
fn a_read_error_is_an_erasure() {
    let (data, shards) = stored();
    let failing = (0..).zip(shards).map(|(index, shard): (u64, _)| {
        let bad = index * CHUNK as u64..index * CHUNK as u64 + 512;
        (index.to_string().into(), Failing(Cursor::new(shard), bad))
    });
    assert_repairable(&ShardSet::from_readers(failing).unwrap(), &data, &Vec::from_iter(0..16));
}

#[test]
fn a_wrong_chunk_with_a_right_checksum_is_located_or_fails_the_hash() {
    let (data, mut shards) = stored();
    shards[2][CHUNK] ^= 1;
    reseal(&mut shards[2], 1);
    assert_repairable(&open(&shards[1..]), &data, &[2]);

    let without_parities = [&shards[..6], &shards[7..13]].concat();
    let error = open(&without_parities).join(io::sink(), &Work::new()).unwrap_err();
    assert!(error.to_string().contains("fails its hash"), "{error}");
}

#[test]
fn beyond_repair_the_rest_keeps_its_offsets() {
    let (mut data, mut shards) = stored();
    for shard in [0, 1, 2, 5, 8] {
        shards[shard][2 * CHUNK] ^= 1;
    }
    let (set, payload) = (open(&shards), CHUNK - 4);
    let start = 12 * (2 * payload - 4096);
    // Shard 8 is rebuilt from its own group.
    let lost = [start..start + 3 * payload, start + 5 * payload..start + 6 * payload];

    let mut written = Vec::new();
    let message = set.join(&mut written, &Work::new()).unwrap_err().to_string();
    let [a, b] = lost.clone().map(|range| format!("{} to {}", range.start, range.end - 1));
    assert_eq!(
        message,
        format!("bytes {a}, {b} of the file cannot be recovered; damaged shards: 0, 1, 2, 5, 8")
    );
    assert!(written == data[..start]);

    written.clear();
    assert_eq!(set.salvage(&mut written, &Work::new()).unwrap().state(), State::Lost);
    lost.into_iter().for_each(|range| data[range].fill(0));
    assert!(written == data);
}

#[test]
fn shards_that_are_all_cut_give_the_start_and_the_true_length() {
    let (mut data, mut shards) = stored();
    shards.iter_mut().for_each(|shard| shard.truncate(CHUNK));
    let (mut written, kept) = (Vec::new(), 12 * (CHUNK - 4096 - 4));
    let report = open(&shards).salvage(&mut written, &Work::new()).unwrap();
    assert!(report.lost_ranges.into_iter().eq(Some(kept as u64..data.len() as u64)));
    data[kept..].fill(0);
    assert!(written == data);
}

#[test]
fn sets_that_cannot_be_opened_say_why() {
    let refusal = |shards: Vec<Vec<u8>>| {
        ShardSet::from_readers(shards.into_iter().map(|s| ("x".into(), Cursor::new(s))))
            .unwrap_err()
    };
    let [first, second] = [b"one", b"two"].map(|data| split(&splitter(), Layout::default(), data));
    assert!(matches!(refusal([&first[2..], &second].concat()), FileError::Ambiguous { .. }));
    assert_eq!(refusal(vec![b"text".to_vec()]).to_string(), "found no shard; x is not a shard");

    let mut later = first[0].clone();
    later[8] = 2;
    let checksum = crc32fast::hash(&later[..64]);
    later[64..68].copy_from_slice(&checksum.to_le_bytes());
    assert!(refusal(vec![later]).to_string().contains("has version 2"));
}

#[test]
fn a_range_needs_only_its_own_stripes() {
    let (data, mut shards) = stored();
    shards[..5].iter_mut().for_each(|shard| shard[2 * CHUNK] ^= 1);
    let (set, work) = (open(&shards[1..]), Work::new());
    let [second, third, fourth] = [1, 2, 3].map(|stripe| 12 * (stripe * (CHUNK - 4) - 4096));
    let wide = |range: &Range<usize>| range.start as u64..range.end as u64;
    let end = data.len();
    for range in [0..0, 0..1, 7..third, second - 1..second + 1, fourth..end, end - 1..end, end..end]
    {
        let mut written = Vec::new();
        set.join_range(wide(&range), &mut written, &work).unwrap();
        assert!(written == data[range]);
    }

    let (straddling, mut written) = (wide(&(third - 3..third + 2)), Vec::new());
    let error = set.join_range(straddling.clone(), io::sink(), &work).unwrap_err().to_string();
    assert!(error.starts_with(&format!("bytes {third} to {} of", third + 1)), "{error}");
    set.salvage_range(straddling, &mut written, &work).unwrap();
    assert_eq!(written, [&data[third - 3..third], &[0, 0]].concat());
    for range in [0..end + 1, Range { start: 2, end: 1 }] {
        let refused = set.join_range(wide(&range), io::sink(), &work);
        assert!(matches!(refused, Err(FileError::BadRange { .. })));
    }
}
