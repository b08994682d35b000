//! The caller's buffers, one for each shard.

use crate::Error;

pub(crate) fn slices(buffers: &mut [impl AsMut<[u8]>]) -> Vec<&mut [u8]> {
    buffers.iter_mut().map(AsMut::as_mut).collect()
}

/// Checks that these (shard, length) have one length, of whole symbols.
pub(crate) fn check_lengths(
    mut lengths: impl Iterator<Item = (usize, usize)>,
    symbol_bytes: usize,
) -> Result<(), Error> {
    let Some((_, expected)) = lengths.next() else { return Ok(()) };
    if let Some((index, found)) = lengths.find(|&(_, found)| found != expected) {
        return Err(Error::ShardLength { index, expected, found });
    }
    if !expected.is_multiple_of(symbol_bytes) {
        return Err(Error::OddLength { found: expected });
    }
    Ok(())
}
