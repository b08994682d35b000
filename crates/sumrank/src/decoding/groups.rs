//! Cuts a batch into the groups that a decoder takes together.

use crate::code::Correction;
use crate::metric::BlockHints;

type Batch<'a> = (&'a mut [u8], &'a [BlockHints], &'a mut [Correction]);

/// The words, hints and outcomes of each group of `size` words. A batch without hints gives each none.
#[inline]
pub(crate) fn groups<'a>(
    size: usize,
    word_bytes: usize,
    (words, hints, outcomes): Batch<'a>,
) -> impl Iterator<Item = Batch<'a>> {
    let mut hints = hints.chunks(size);
    let groups = words.chunks_mut(size * word_bytes).zip(outcomes.chunks_mut(size));
    groups.map(move |(words, outcomes)| (words, hints.next().unwrap_or_default(), outcomes))
}
