//! Decodes each word of a generation alone. It is slower than decoding them together, and it keeps
//! the guarantee against a forger whose errors depend on each other.

use gf2m::Symbol;

use super::scheme::Scheme;
use super::shot::Shot;
use crate::code::BlockDecoder;
use crate::interleaved::BlockVector;
use crate::metric::{BlockHint, BlockHints};

/// The words that are decoded in one call. Too much damage nearly always shows in the first.
const BATCH: usize = 64;

/// Makes the rows those of codewords, or gives up at the first word that cannot be decoded.
pub(super) fn correct(
    scheme: &Scheme,
    shots: &[&Shot],
    erasures: &[BlockVector],
    rows: &mut [&mut [u8]],
) -> Option<()> {
    let (format, code) = (&scheme.format, &scheme.code);
    let (width, mut decoder) = (format.field.symbol_bytes(), code.decoder().ok()?);
    let mut deviations: Vec<(usize, &[u8])> = Vec::new();
    for (block, shot) in shots.iter().enumerate() {
        deviations.extend(shot.deviations.basis(format).map(|payload| (block, payload)));
    }
    // An erasure gives all the words one v. A deviation gives each word its own u.
    let hints_of = |word: usize| -> BlockHints {
        let us = deviations.iter().map(|&(block, payload)| (block, format.symbol(payload, word)));
        let us =
            us.filter(|&(_, u)| u != Symbol::ZERO).map(|(block, u)| (block, BlockHint::Column(u)));
        erasures
            .iter()
            .map(|erasure| (erasure.block, BlockHint::Row(erasure.coordinates)))
            .chain(us)
            .collect()
    };

    let (count, mut words) = (format.payload_bytes / width, Vec::new());
    for batch in (0..count).step_by(BATCH).map(|first| first..count.min(first + BATCH)) {
        words.resize(batch.len() * code.word_bytes(), 0);
        for (word, index) in words.chunks_exact_mut(code.word_bytes()).zip(batch.clone()) {
            for (position, row) in rows.iter().enumerate() {
                Symbol::read(row, width, index).write(word, width, position);
            }
        }
        let (hints, mut outcomes) =
            (Vec::from_iter(batch.clone().map(hints_of)), vec![Ok(0); batch.len()]);
        decoder.correct_batch(&mut words, &hints, &mut outcomes).ok()?;
        if outcomes.iter().any(Result::is_err) {
            return None;
        }
        for (word, index) in words.chunks_exact(code.word_bytes()).zip(batch) {
            for (position, row) in rows.iter_mut().enumerate() {
                Symbol::read(word, width, position).write(row, width, index);
            }
        }
    }
    Some(())
}
