//! Version 1 of the shard file: its header, and where its chunks lie.
//!
//! A shard is a header, its chunks and the header again. Chunk i ends with its checksum at byte
//! (i + 1)·(chunk size), unless it is the last, so no sector of a disk lies in two chunks.

use std::ops::Range;

use crc32fast::Hasher;

use crate::Layout;

pub(super) const MAGIC: [u8; 8] = *b"SRSHARD\n";
const VERSION: u16 = 1;

pub(super) const HEADER: usize = 68;
pub(super) const CHECKSUM: usize = 4;

pub(super) const SECTOR: usize = 4096;
const MAX_CHUNK: usize = 256 << 10;
const DEFAULT_CHUNK: usize = 64 << 10;

/// This bounds the memory that a thread needs.
const MAX_STRIPE: usize = 4 << 20;

/// No offset in a shard of such a file overflows.
const MAX_LENGTH: u64 = 1 << 60;

/// Up to this many data shards, a sector in each is under 1% of a file of 10 MB.
const FEW_SHARDS: usize = 24;

/// What every shard of one file says of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Description {
    /// The layout of the shards.
    pub layout: Layout,
    /// The bytes of a whole chunk, with its checksum.
    pub chunk_bytes: usize,
    /// The bytes of the file.
    pub length: u64,
    /// The file's BLAKE3 hash.
    pub hash: [u8; 32],
}

/// What the bytes at a header's place turn out to be.
pub(super) enum Header {
    Shard(Description, usize),
    LaterVersion(u16),
    Invalid,
}

/// Where a stripe lies, in every shard and in the file.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Extent {
    pub(super) stripe: u64,
    pub(super) shard_offset: u64,
    /// The bytes of each chunk, without its checksum.
    pub(super) payload: usize,
    pub(super) file_offset: u64,
    /// The bytes of the file that it holds. Zeros fill the rest.
    pub(super) file_bytes: usize,
}

impl Extent {
    pub(super) fn file_end(&self) -> u64 {
        self.file_offset + self.file_bytes as u64
    }
}

impl Description {
    /// That of a file whose end has not been seen, so that every stripe is whole.
    pub(super) fn unfinished(layout: Layout) -> Self {
        let chunk_bytes = Self::most_chunk_bytes(layout).min(DEFAULT_CHUNK);
        Self { layout, chunk_bytes, length: MAX_LENGTH, hash: [0; 32] }
    }

    pub(super) fn most_chunk_bytes(layout: Layout) -> usize {
        MAX_CHUNK.min(1 << (MAX_STRIPE / layout.shard_count()).ilog2())
    }

    pub(super) fn is_valid(&self) -> bool {
        self.layout.field().is_ok()
            && self.chunk_bytes.is_power_of_two()
            && (SECTOR..=Self::most_chunk_bytes(self.layout)).contains(&self.chunk_bytes)
            && self.length <= MAX_LENGTH
    }

    /// The hash in hex, as `b3sum` prints it.
    pub fn hash_hex(&self) -> String {
        blake3::Hash::from_bytes(self.hash).to_string()
    }

    /// The bytes of each shard file.
    pub fn shard_bytes(&self) -> u64 {
        let last = self.stripes().checked_sub(1).map(|stripe| self.extent(stripe));
        let end = |last: Extent| last.shard_offset + (last.payload + CHECKSUM) as u64;
        last.map_or(self.lead() as u64, end) + HEADER as u64
    }

    /// The number of chunks in each shard.
    pub fn stripes(&self) -> u64 {
        self.stripes_holding(&(0..self.length)).end
    }

    /// The stripes that hold these bytes of the file.
    pub(super) fn stripes_holding(&self, bytes: &Range<u64>) -> Range<u64> {
        let stripe_of = |offset: u64| {
            let in_shard = offset / self.layout.data_count() as u64 + self.lead() as u64;
            in_shard / (self.chunk_bytes - CHECKSUM) as u64
        };
        if bytes.is_empty() { 0..0 } else { stripe_of(bytes.start)..stripe_of(bytes.end - 1) + 1 }
    }

    /// The bytes before the first chunk. Where that is cheap the header has a sector to itself, so
    /// that the start of every shard can be lost at once.
    fn lead(&self) -> usize {
        let is_cheap = self.layout.data_count() <= FEW_SHARDS && self.chunk_bytes > SECTOR;
        if is_cheap { SECTOR } else { HEADER }
    }

    /// The stripe is one of [`Description::stripes`].
    pub(super) fn extent(&self, stripe: u64) -> Extent {
        let (data, lead) = (self.layout.data_count(), self.lead());
        let (shard_offset, room, earlier) = if stripe == 0 {
            (lead as u64, self.chunk_bytes - CHECKSUM - lead, 0)
        } else {
            let room = self.chunk_bytes - CHECKSUM;
            (stripe * self.chunk_bytes as u64, room, stripe * room as u64 - lead as u64)
        };
        let file_offset = earlier * data as u64;
        let file_bytes = (self.length - file_offset).min((room * data) as u64) as usize;
        // An even payload is whole symbols in either field.
        let payload = file_bytes.div_ceil(data).next_multiple_of(2);
        Extent { stripe, shard_offset, payload, file_offset, file_bytes }
    }

    pub(super) fn header(&self, shard: usize) -> [u8; HEADER] {
        let Layout { groups, group_size, local, global } = self.layout;
        let numbers = [VERSION.into(), shard, groups, group_size, local, global];
        let mut header = [0; HEADER];
        header[..8].copy_from_slice(&MAGIC);
        header[8..20].copy_from_slice(numbers.map(|n| (n as u16).to_le_bytes()).as_flattened());
        header[20..24].copy_from_slice(&(self.chunk_bytes as u32).to_le_bytes());
        header[24..32].copy_from_slice(&self.length.to_le_bytes());
        header[32..64].copy_from_slice(&self.hash);
        let checksum = crc32fast::hash(&header[..64]);
        header[64..].copy_from_slice(&checksum.to_le_bytes());
        header
    }

    /// The header, and the zeros up to the first chunk.
    pub(super) fn opening(&self, shard: usize) -> Vec<u8> {
        let mut opening = self.header(shard).to_vec();
        opening.resize(self.lead(), 0);
        opening
    }

    /// Ties the CRC-32 of a chunk's payload to its file, its shard and its stripe.
    pub(super) fn checksum(&self, payload_crc: u32, shard: usize, stripe: u64) -> [u8; CHECKSUM] {
        let mut hasher = Hasher::new_with_initial(payload_crc);
        hasher.update(&self.header(shard)[..HEADER - CHECKSUM]);
        hasher.update(&stripe.to_le_bytes());
        hasher.finalize().to_le_bytes()
    }
}

impl Header {
    /// Every version starts with the magic and its number, and has their checksum at byte 64.
    pub(super) fn parse(bytes: &[u8; HEADER]) -> Self {
        if bytes[..8] != MAGIC || bytes[64..] != crc32fast::hash(&bytes[..64]).to_le_bytes() {
            return Self::Invalid;
        }
        let [version, numbers @ ..]: [u16; 6] =
            std::array::from_fn(|at| u16::from_le_bytes(bytes[8..].as_chunks().0[at]));
        if version != VERSION {
            return Self::LaterVersion(version);
        }
        let [shard, groups, group_size, local, global] = numbers.map(usize::from);
        let description = Description {
            layout: Layout { groups, group_size, local, global },
            chunk_bytes: u32::from_le_bytes(bytes[20..].as_chunks().0[0]) as usize,
            length: u64::from_le_bytes(bytes[24..].as_chunks().0[0]),
            hash: bytes[32..].as_chunks().0[0],
        };
        if description.is_valid() && shard < description.layout.shard_count() {
            Self::Shard(description, shard)
        } else {
            Self::Invalid
        }
    }
}
