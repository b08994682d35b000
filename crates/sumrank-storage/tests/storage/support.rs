//! Stripes and shard files to damage.

use std::fs;
use std::io::Cursor;
use std::path::PathBuf;

use sumrank_storage::files::{ShardSet, Splitter, Work};
use sumrank_storage::{Codec, Layout};

pub(crate) const CHUNK: usize = 8192;

pub(crate) fn layout([groups, group_size, local, global]: [usize; 4]) -> Layout {
    Layout { groups, group_size, local, global }
}

pub(crate) fn random_bytes(count: usize, seed: u64) -> Vec<u8> {
    let mut bytes = vec![0; count];
    fastrand::Rng::with_seed(seed).fill(&mut bytes);
    bytes
}

pub(crate) fn random_stripe(codec: &Codec, len: usize) -> Vec<Vec<u8>> {
    let shards = 0..codec.layout().shard_count() as u64;
    let mut stripe: Vec<_> = shards.map(|shard| random_bytes(len, shard)).collect();
    codec.encode(&mut stripe).unwrap();
    stripe
}

/// A splitter of the default layout, whose stripes hold about 100 kB.
pub(crate) fn splitter() -> Splitter {
    Splitter::new(Layout::default()).unwrap().with_chunk_bytes(CHUNK).unwrap()
}

pub(crate) fn split(splitter: &Splitter, layout: Layout, data: &[u8]) -> Vec<Vec<u8>> {
    let mut outputs = vec![Cursor::new(Vec::new()); layout.shard_count()];
    splitter.split_into(data, &mut outputs, &Work::new()).unwrap();
    outputs.into_iter().map(Cursor::into_inner).collect()
}

pub(crate) fn open(shards: &[Vec<u8>]) -> ShardSet {
    let named = shards
        .iter()
        .enumerate()
        .map(|(at, bytes)| (at.to_string().into(), Cursor::new(bytes.clone())));
    ShardSet::from_readers(named).unwrap()
}

pub(crate) fn joined(shards: &ShardSet) -> Vec<u8> {
    let mut file = Vec::new();
    shards.join(&mut file, &Work::new().with_threads(3)).unwrap();
    file
}

/// Replaces a chunk's checksum with the one that its payload would have had.
pub(crate) fn reseal(shard: &mut [u8], stripe: usize) {
    let payload = stripe * CHUNK..(stripe + 1) * CHUNK - 4;
    let covered = [&shard[payload.clone()], &shard[..64], &(stripe as u64).to_le_bytes()].concat();
    shard[payload.end..][..4].copy_from_slice(&crc32fast::hash(&covered).to_le_bytes());
}

/// The names and contents of the files in a folder, in order.
pub(crate) fn contents(folder: &std::path::Path) -> Vec<(PathBuf, Vec<u8>)> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> = paths.map(|path| (path.clone(), fs::read(path).unwrap())).collect();
    files.sort();
    files
}
