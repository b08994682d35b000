//! The one pass over the stripes that `join`, `verify` and `repair` share: read, check, rebuild.

use sumrank::internal::run_pipeline;

use super::dispute::Guess;
use super::stripe::{Reader, Scope, Stripe};
use super::{Condition, FileError, Report, ShardReport, ShardSet, Work};
use crate::Codec;

/// The most that a thread's plan takes for each entry of the check matrix.
const PLAN_ENTRY_BYTES: usize = 128;

impl ShardSet {
    pub(super) fn codec(&self, work: &Work<'_>) -> Result<Codec, FileError> {
        Ok(Codec::new_on(self.description.layout, work.backend)?)
    }

    /// Recovers the stripes on several threads, and gives them to `consume` in order. Those past the
    /// end of every shard are not visited, so a header cannot make the work longer than the files.
    pub(super) fn scan(
        &self,
        (codec, scope): (&Codec, Scope),
        work: &Work<'_>,
        consume: &mut (dyn FnMut(&Stripe) -> Result<(), FileError> + Send),
    ) -> Result<Report, FileError> {
        let description = self.description;
        let wanted = scope.bytes(&description);
        let stripes = description.stripes_holding(&wanted);
        let reached = self.members.iter().map(|member| member.file.stripes_reached(&description));
        let reached = reached.max().unwrap_or(0).clamp(stripes.start, stripes.end);
        let mut bad_chunks = vec![stripes.end - reached; self.members.len()];
        let mut report =
            Report { description, shards: Vec::new(), lost_ranges: Vec::new(), fails_hash: false };
        let (mut numbers, mut done) = (stripes.start..reached, wanted.start);
        let mut hasher = blake3::Hasher::new();

        let plan_bytes =
            PLAN_ENTRY_BYTES * codec.layout().parity_count() * codec.layout().shard_count();
        run_pipeline(
            work.threads_for(&description, plan_bytes),
            &|| (),
            || Ok(Reader::new(self, codec)),
            |stripe: &mut Stripe| {
                Ok(numbers
                    .next()
                    .map(|number| stripe.extent = description.extent(number))
                    .is_some())
            },
            |reader, stripe| reader.recover(stripe, scope),
            |stripe| {
                self.settle(stripe, (codec, scope), work)?;
                stripe.bad_members.iter().for_each(|&member| bad_chunks[member] += 1);
                done = stripe.extent.file_end().min(wanted.end);
                match scope {
                    Scope::Everything | Scope::Bytes { .. } => {
                        for (range, bytes) in stripe.pieces_within(codec, wanted.clone()) {
                            match bytes {
                                Some(bytes) => _ = hasher.update(bytes),
                                None => report.lose(range),
                            }
                        }
                    }
                    Scope::Local { shard, .. } if stripe.payload(shard).is_none() => {
                        report.lose(stripe.extent.file_offset..done);
                    }
                    Scope::Local { .. } => {}
                }
                consume(stripe)?;
                work.report(done - wanted.start, Some(wanted.end - wanted.start))
            },
        )?;

        report.lose(done..wanted.end);
        let shards = match scope {
            Scope::Everything | Scope::Bytes { .. } => 0..description.layout.shard_count(),
            Scope::Local { group, .. } => description.layout.members(group),
        };
        if matches!(scope, Scope::Everything) && report.lost_ranges.is_empty() {
            report.fails_hash = hasher.finalize() != description.hash;
            report.lose(0..if report.fails_hash { description.length } else { 0 });
        }
        report.shards = shards.flat_map(|shard| self.shard_reports(shard, &bad_chunks)).collect();
        Ok(report)
    }

    /// Ends a stripe's dispute as the hash decides. Where it cannot, the parities must leave no doubt.
    fn settle(
        &self,
        stripe: &mut Stripe,
        (codec, scope): (&Codec, Scope),
        work: &Work<'_>,
    ) -> Result<(), FileError> {
        let Some(dispute) = &stripe.dispute else { return Ok(()) };
        let verdict = match scope {
            Scope::Everything | Scope::Local { .. } => self.verdict(codec, work)?,
            Scope::Bytes { .. } => None,
        };
        match verdict {
            Some(reading) => stripe.settle(self, codec, reading.guess_at(stripe.extent.stripe)),
            None if dispute.has_doubts() => stripe.give_up(codec),
            None => stripe.settle(self, codec, &Guess::LIKELIEST),
        }
        Ok(())
    }

    fn shard_reports(&self, index: usize, bad_chunks: &[u64]) -> Vec<ShardReport> {
        if self.copies(index).is_empty() {
            let (condition, bad_chunks) = (Condition::Missing, self.description.stripes());
            return vec![ShardReport { index, path: None, condition, bad_chunks }];
        }
        let report = |at: usize| {
            let (member, bad_chunks) = (&self.members[at], bad_chunks[at]);
            let condition = if !member.has_whole_frame || bad_chunks > 0 {
                Condition::Damaged
            } else if member.due_path.is_some() {
                Condition::Draft
            } else {
                Condition::Intact
            };
            ShardReport { index, path: Some(member.file.path.clone()), condition, bad_chunks }
        };
        self.copies(index).map(report).collect()
    }
}
