//! Multistage decoding (after Blokh and Zyablov): level i decodes the i-th component.
//!
//! By then each block's error is known at i − 1 levels. The *cost* of block b is c = ρ_b + 2L, for its
//! hints and the length of its shift register. At level i:
//!
//! 1. where c < i, subtract the error that the register predicts;
//! 2. for a threshold h < i, erase the blocks with c > h, and decode errors and erasures;
//! 3. a wrong prediction makes the cost 2i − c. Accept the codeword if the costs then sum to less than d.
//!
//! On average over h, a block adds at most (its new cost)/i to 2e + s. The true costs sum to less than
//! d ≤ i·dᵢ, so some h has 2e + s < dᵢ. Two codewords differ in dᵢ blocks, in each of which their costs
//! sum to at least 2i, so no other is accepted. `docs/decoders.md` has more.

use gf2m::skew::SkewRing;
use hamming_codes::SymbolComponentDecoder;
use hamming_codes::internal::{Group, WordSet};

use super::Order;
use super::coefficients::{CoefficientRows, cached_words};
use super::progress::Progress;
use crate::decoding::acceptance::GroupDamageSearch;
use crate::metric::damage::Damage;
use crate::metric::reduced_hints::ReducedHints;

/// It takes a group of words through each level together, as the components' decoders prefer.
pub(super) struct Multistage {
    rows: CoefficientRows,
    /// For each level, its component's index and decoder.
    levels: Vec<(usize, SymbolComponentDecoder)>,
    group_size: usize,
    progress: Progress,
    erased: [Vec<usize>; Group::SIZE],
}

impl Multistage {
    pub(super) fn new(
        rows: CoefficientRows,
        decoders: Vec<SymbolComponentDecoder>,
        order: Order,
        distance: usize,
    ) -> Self {
        let group_size = if decoders.iter().any(SymbolComponentDecoder::gains_from_groups) {
            Group::SIZE
        } else {
            cached_words(rows.word_bytes()).min(Group::SIZE)
        };
        // From one level to the next the power of q falls if C1 is first, and rises if it is last.
        let (mut levels, mut ring) = (
            Vec::from_iter(decoders.into_iter().enumerate()),
            SkewRing::new(rows.map.matrix.field()),
        );
        match order {
            Order::C1First => ring = ring.opposite(),
            Order::CnFirst => levels.reverse(),
        }
        let progress = Progress::new(ring, rows.length(), levels.len(), distance);
        Self { rows, levels, group_size, progress, erased: Default::default() }
    }
}

impl GroupDamageSearch for Multistage {
    fn group_size(&self) -> usize {
        self.group_size
    }

    fn find_all(
        &mut self,
        words: &[u8],
        known: &[ReducedHints],
        mut alive: WordSet,
        damage: &mut Damage,
    ) -> WordSet {
        let Self { rows, levels, progress, erased, .. } = self;
        rows.load(words);
        progress.start(known, alive, rows.map.matrix.row(levels[0].0), damage);
        for ((component, decoder), level) in levels.iter_mut().zip(1..) {
            let words = rows.words_mut(*component, known.len());
            progress.subtract_predictions(level, alive, words);
            let mut pending = std::mem::replace(&mut alive, WordSet::NONE);
            while !pending.is_empty() {
                let wanted = progress.erase_for_next_threshold(pending, erased);
                let found = decoder.find_errors_in_group(Group { words, erased, wanted });
                let accepted = progress.accept(level, found, damage);
                (alive, pending) = (alive | accepted, wanted - accepted);
            }
            if alive.is_empty() {
                break;
            }
            progress.finish_level(level, &rows.map.to_block[*component], damage);
        }
        alive
    }
}
