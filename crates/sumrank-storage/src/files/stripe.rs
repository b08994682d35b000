//! One stripe of the shards: read, checked and rebuilt.

use std::ops::Range;

use super::dispute::{Dispute, Guess};
use super::format::{CHECKSUM, Extent};
use super::{Description, ShardSet};
use crate::survival::Losses;
use crate::{Codec, Plan};

/// What a pass must recover.
#[derive(Clone, Copy)]
pub(super) enum Scope {
    Everything,
    /// These bytes of the file, for which no other stripe is read.
    Bytes {
        start: u64,
        end: u64,
    },
    /// One shard of this group, for which other groups are read only where this one is not enough.
    Local {
        shard: usize,
        group: usize,
    },
}

impl Scope {
    /// The bytes of the file that the pass goes over.
    pub(super) fn bytes(self, file: &Description) -> Range<u64> {
        match self {
            Self::Bytes { start, end } => start..end,
            Self::Everything | Self::Local { .. } => 0..file.length,
        }
    }
}

/// The chunks of one stripe, as far as they can be recovered.
#[derive(Default)]
pub(super) struct Stripe {
    pub(super) extent: Extent,
    /// For each shard, a payload and the room of its checksum.
    chunks: Vec<u8>,
    /// The shards that no copy gave, in order.
    erased: Vec<usize>,
    /// The shards that could not be rebuilt either, in order.
    lost: Vec<usize>,
    /// The members whose chunk is of no use.
    pub(super) bad_members: Vec<usize>,
    /// While there is one, the payloads are not to be trusted.
    pub(super) dispute: Option<Dispute>,
}

impl Stripe {
    pub(super) fn payload(&self, shard: usize) -> Option<&[u8]> {
        let start = shard * (self.extent.payload + CHECKSUM);
        self.lost
            .binary_search(&shard)
            .is_err()
            .then(|| &self.chunks[start..][..self.extent.payload])
    }

    fn payloads(&self) -> Vec<&[u8]> {
        let payload = self.extent.payload;
        self.chunks.chunks(payload + CHECKSUM).map(|chunk| &chunk[..payload]).collect()
    }

    fn payloads_mut(&mut self) -> Vec<&mut [u8]> {
        let payload = self.extent.payload;
        self.chunks.chunks_mut(payload + CHECKSUM).map(|chunk| &mut chunk[..payload]).collect()
    }

    /// The file's bytes in each data shard: their range in the file, and they unless they are lost.
    pub(super) fn pieces<'a>(
        &'a self,
        codec: &'a Codec,
    ) -> impl Iterator<Item = (Range<u64>, Option<&'a [u8]>)> {
        self.pieces_within(codec, self.extent.file_offset..self.extent.file_end())
    }

    /// The same, cut down to a range of the file.
    pub(super) fn pieces_within<'a>(
        &'a self,
        codec: &'a Codec,
        wanted: Range<u64>,
    ) -> impl Iterator<Item = (Range<u64>, Option<&'a [u8]>)> {
        let Extent { payload, file_offset, .. } = self.extent;
        let end = wanted.end.min(self.extent.file_end());
        let offsets = (file_offset..end).step_by(payload);
        offsets.zip(codec.data_shards()).filter_map(move |(offset, shard)| {
            let range = offset.max(wanted.start)..end.min(offset + payload as u64);
            let within = (range.start - offset) as usize..(range.end - offset) as usize;
            (range.start < range.end).then(|| (range, self.payload(shard).map(|p| &p[within])))
        })
    }

    /// The ways to read it, if it is in dispute.
    pub(super) fn guesses(&self, codec: &Codec) -> Vec<Guess> {
        let guesses = self.dispute.as_ref().map(|dispute| dispute.guesses(codec, &self.payloads()));
        guesses.unwrap_or_default()
    }

    /// The stripe as it was meant to be written, if the guess is right.
    pub(super) fn settled(&self, codec: &Codec, guess: &Guess) -> Self {
        let mut settled =
            Self { extent: self.extent, chunks: self.chunks.clone(), ..Self::default() };
        let mut payloads = settled.payloads_mut();
        if let Some(dispute) = &self.dispute {
            dispute.apply(codec, guess, &mut payloads);
        }
        // The hash does not vouch for the zeros after the file's end.
        let Extent { payload, file_bytes, .. } = self.extent;
        for (place, shard) in codec.data_shards().enumerate() {
            payloads[shard][file_bytes.saturating_sub(place * payload).min(payload)..].fill(0);
        }
        codec.encode(&mut payloads).expect("the chunks are a stripe");
        settled
    }

    /// Ends the dispute by this guess, and blames the members that differ from it.
    pub(super) fn settle(&mut self, set: &ShardSet, codec: &Codec, guess: &Guess) {
        let settled = self.settled(codec, guess);
        let shards = 0..codec.layout().shard_count();
        let wrong = shards.filter(|&shard| self.payload(shard) != settled.payload(shard));
        let blamed = Vec::from_iter(wrong.flat_map(|shard| set.copies(shard)));
        self.bad_members.extend(blamed);
        self.bad_members.sort_unstable();
        self.bad_members.dedup();
        (self.chunks, self.dispute) = (settled.chunks, None);
    }

    pub(super) fn give_up(&mut self, codec: &Codec) {
        (self.lost, self.dispute) = ((0..codec.layout().shard_count()).collect(), None);
    }
}

/// What one thread keeps from stripe to stripe.
pub(super) struct Reader<'a> {
    set: &'a ShardSet,
    codec: &'a Codec,
    /// The last plan, with the erasures that it is for. Most stripes have the same.
    plan: Option<(Vec<usize>, Plan)>,
    /// Room for a second copy of a chunk.
    spare: Vec<u8>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(set: &'a ShardSet, codec: &'a Codec) -> Self {
        Self { set, codec, plan: None, spare: Vec::new() }
    }

    pub(super) fn recover(&mut self, stripe: &mut Stripe, scope: Scope) {
        let layout = self.codec.layout();
        let mut group_disagrees = false;
        if let Scope::Local { shard, group } = scope {
            self.read(stripe, layout.members(group));
            if !stripe.erased.contains(&shard) {
                return;
            }
            if stripe.erased.len() <= layout.local {
                if self.rebuild_in_group(stripe, group) {
                    return;
                }
                group_disagrees = true;
            }
        }
        self.read(stripe, 0..layout.shard_count());
        let losses = Losses::new(layout, &stripe.erased).expect("they are shards");
        if losses.are_survived() {
            self.rebuild(stripe, stripe.erased.clone());
            stripe.dispute = Dispute::find(self.codec, &stripe.payloads(), &stripe.erased);
        } else if group_disagrees {
            stripe.give_up(self.codec);
        } else {
            let local;
            (local, stripe.lost) = stripe.erased.iter().partition(|&&shard| losses.is_local(shard));
            self.rebuild(stripe, local);
        }
    }

    /// Starts afresh, with the chunks of these shards.
    fn read(&mut self, stripe: &mut Stripe, shards: Range<usize>) {
        let size = stripe.extent.payload + CHECKSUM;
        stripe.chunks.resize(self.codec.layout().shard_count() * size, 0);
        for list in [&mut stripe.erased, &mut stripe.lost, &mut stripe.bad_members] {
            list.clear();
        }
        stripe.dispute = None;
        shards.for_each(|shard| self.read_copies(stripe, shard));
    }

    /// Reads every copy of a shard's chunk, and keeps the first good one.
    fn read_copies(&mut self, stripe: &mut Stripe, shard: usize) {
        let size = stripe.extent.payload + CHECKSUM;
        let (kept, mut has_good) = (&mut stripe.chunks[shard * size..][..size], false);
        for member in self.set.copies(shard) {
            let file = &self.set.members[member].file;
            let read =
                |chunk| file.read_chunk((&self.set.description, shard), &stripe.extent, chunk);
            let is_good = if has_good {
                self.spare.resize(size, 0);
                read(&mut self.spare) && self.spare == kept
            } else {
                read(kept)
            };
            has_good |= is_good;
            if !is_good {
                stripe.bad_members.push(member);
            }
        }
        if !has_good {
            stripe.erased.push(shard);
        }
    }

    /// Rebuilds a group's erased shards, and says whether any shards that it has to spare agree.
    fn rebuild_in_group(&mut self, stripe: &mut Stripe, group: usize) -> bool {
        let layout = self.codec.layout();
        let present = layout.members(group).filter(|shard| !stripe.erased.contains(shard));
        let spare = Vec::from_iter(present.skip(layout.group_size));
        let copy_spare = |stripe: &Stripe| {
            Vec::from_iter(spare.iter().map(|&shard| stripe.payload(shard).map(<[u8]>::to_vec)))
        };
        let received = copy_spare(stripe);
        let mut targets = [&stripe.erased[..], &spare].concat();
        targets.sort_unstable();
        self.rebuild(stripe, targets);
        copy_spare(stripe) == received
    }

    fn rebuild(&mut self, stripe: &mut Stripe, targets: Vec<usize>) {
        if targets.is_empty() {
            return;
        }
        self.plan.take_if(|(erased, plan)| *erased != stripe.erased || plan.targets() != targets);
        let (_, plan) = self.plan.get_or_insert_with(|| {
            let plan = self.codec.plan(&stripe.erased, &targets);
            (stripe.erased.clone(), plan.expect("the targets can be rebuilt"))
        });
        plan.rebuild(&mut stripe.payloads_mut()).expect("the chunks are a stripe");
    }
}
