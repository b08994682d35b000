//! A stripe whose chunks pass their checksums and yet disagree, as after a bit flipped in memory.
//!
//! 1. Locate the corrupt shards in the whole stripe. Where that fails, halve the stretch and try each
//!    half, down to single positions. So errors at different offsets do not add up.
//! 2. A position that still fails is a *doubt*: several sets of suspects explain it equally well.
//! 3. Each way to read the stripe is a [`Guess`], and only the file's hash can choose among them.

use std::ops::Range;

use crate::Codec;
use crate::locate::GUESS_BUDGET;
use crate::subsets::subsets;

/// The most stretches of one stripe that are decoded. What is left is in doubt.
const STRETCH_BUDGET: usize = 4096;

/// The suspects for all the doubts together are found from this many of them.
const SAMPLED_DOUBTS: usize = 32;

/// Up to this many doubts may each have suspects of their own.
const SEPARATE_DOUBTS: usize = 4;

/// The most guesses in which they do.
const SEPARATE_GUESSES: usize = 1024;

/// Shards that are taken to be wrong, in order.
type Suspects = Vec<usize>;

/// A way to read a disputed stripe.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Guess {
    /// The data shards are right, whatever the parities say.
    AsItStands,
    /// What was located is corrected, and the doubts take these suspects in turn. Without any, the
    /// data at the doubts stands.
    Decoded(Vec<Suspects>),
}

impl Guess {
    pub(super) const LIKELIEST: Self = Self::Decoded(Vec::new());
}

pub(super) struct Dispute {
    erased: Vec<usize>,
    /// The corrupt shards of each stretch of bytes where they could be told.
    located: Vec<(Suspects, Range<usize>)>,
    /// The other stretches that disagree, in order.
    doubts: Vec<Range<usize>>,
}

impl Dispute {
    /// That among these payloads, if they disagree. The erased ones have been rebuilt.
    pub(super) fn find(codec: &Codec, payloads: &[&[u8]], erased: &[usize]) -> Option<Self> {
        if codec.decoder().locate(payloads, &[]).is_ok_and(|errors| errors.is_empty()) {
            return None;
        }
        let mut dispute = Self { erased: erased.to_vec(), located: Vec::new(), doubts: Vec::new() };
        let (symbol, whole) = (codec.symbol_bytes(), 0..payloads[0].len());
        let (mut for_whole, mut for_positions) = (GUESS_BUDGET, GUESS_BUDGET);
        let mut pending = vec![whole.clone()];
        for _ in 0..STRETCH_BUDGET {
            let Some(bytes) = pending.pop() else { break };
            let is_position = bytes.len() == symbol;
            // In between, halving is cheaper than guessing.
            let guesses_left = match (bytes == whole, is_position) {
                (true, _) => &mut for_whole,
                (false, true) => &mut for_positions,
                (false, false) => &mut 0,
            };
            let rows = Vec::from_iter(payloads.iter().map(|payload| &payload[bytes.clone()]));
            match codec.locate_within(&rows, erased, guesses_left) {
                Ok(corrupt) if corrupt.is_empty() => {}
                Ok(corrupt) => dispute.located.push((corrupt, bytes)),
                Err(_) if is_position => dispute.doubts.push(bytes),
                Err(_) => {
                    let middle = bytes.start + bytes.len() / symbol / 2 * symbol;
                    pending.extend([middle..bytes.end, bytes.start..middle]);
                }
            }
        }
        dispute.doubts.extend(pending.into_iter().rev());
        Some(dispute)
    }

    pub(super) fn has_doubts(&self) -> bool {
        !self.doubts.is_empty()
    }

    /// The ways to read it, the likelier first.
    pub(super) fn guesses(&self, codec: &Codec, payloads: &[&[u8]]) -> Vec<Guess> {
        let mut guesses = vec![Guess::LIKELIEST];
        if !self.located.is_empty() {
            guesses.push(Guess::AsItStands);
        }
        if self.has_doubts() {
            let sample = &self.doubts[..self.doubts.len().min(SAMPLED_DOUBTS)];
            let for_all = self.explanations(codec, payloads, sample);
            guesses.extend(for_all.into_iter().map(|suspects| Guess::Decoded(vec![suspects])));
        }
        if (2..=SEPARATE_DOUBTS).contains(&self.doubts.len()) {
            let mut choices = vec![Vec::new()];
            for doubt in self.doubts.chunks(1) {
                let options = self.explanations(codec, payloads, doubt);
                let longer = choices.iter().flat_map(|earlier: &Vec<Suspects>| {
                    options.chunks(1).map(move |next| [earlier, next].concat())
                });
                choices = longer.take(SEPARATE_GUESSES).collect();
            }
            guesses.extend(choices.into_iter().map(Guess::Decoded));
        }
        guesses
    }

    /// The smallest sets of suspects without which the shards agree at the start of each doubt.
    fn explanations(
        &self,
        codec: &Codec,
        payloads: &[&[u8]],
        doubts: &[Range<usize>],
    ) -> Vec<Suspects> {
        let (layout, symbol) = (codec.layout(), codec.symbol_bytes());
        let gather = |payload: &&[u8]| -> Vec<u8> {
            doubts.iter().flat_map(|doubt| &payload[doubt.start..][..symbol]).copied().collect()
        };
        let sample = Vec::from_iter(payloads.iter().map(gather));
        let rows = Vec::from_iter(sample.iter().map(Vec::as_slice));

        let sets = (1..=layout.parity_count()).flat_map(|size| subsets(layout.shard_count(), size));
        let mut found = Vec::<Suspects>::new();
        for suspects in sets.take(GUESS_BUDGET) {
            if found.first().is_some_and(|first| first.len() < suspects.len()) {
                break;
            }
            let corrupt = codec.locate_with_suspects(&rows, &self.erased, &suspects);
            if corrupt.is_ok_and(|corrupt| corrupt == suspects) {
                found.push(suspects);
            }
        }
        found
    }

    /// Rebuilds the shards that a guess takes to be wrong, each just where it does.
    pub(super) fn apply(&self, codec: &Codec, guess: &Guess, payloads: &mut [&mut [u8]]) {
        let Guess::Decoded(suspects) = guess else { return };
        let located = self.located.iter().map(|(corrupt, bytes)| (corrupt, bytes));
        let mut stretches =
            Vec::from_iter(located.chain(suspects.iter().cycle().zip(&self.doubts)));
        stretches.sort_by_key(|&(suspects, _)| suspects);
        for alike in stretches.chunk_by(|a, b| a.0 == b.0) {
            let wrong = [&self.erased[..], alike[0].0].concat();
            // A guess that was made for another stripe may ask too much of this one.
            let Ok(plan) = codec.plan(&wrong, &wrong) else { continue };
            for &(_, bytes) in alike {
                let mut rows = Vec::from_iter(payloads.iter_mut().map(|p| &mut p[bytes.clone()]));
                plan.rebuild(&mut rows).expect("a stretch is whole symbols of a stripe");
            }
        }
    }
}
