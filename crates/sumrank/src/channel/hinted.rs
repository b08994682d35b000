//! Damage that comes with hints of an exact cost.

use gf2m::{Extension, Span};

use super::random::{Random, scale};
use super::terms::column;
use crate::io::word_mut::WordMut;
use crate::metric::{BlockHint, BlockHints, Blocks};

#[derive(Clone, Debug)]
pub(super) struct HintedDamage {
    blocks: Blocks,
    field: Extension,
    row_field: Extension,
    cost: usize,
    /// The hints so far on each block. It is empty where the cost is 0.
    on_block: Vec<Vec<BlockHint>>,
    /// The blocks that have any.
    hinted: Vec<usize>,
    /// For the columns, and for the rows.
    spans: [Span; 2],
}

impl HintedDamage {
    pub(super) fn new(blocks: &Blocks, cost: usize) -> Self {
        let (field, row_field) = (blocks.shape().field(), blocks.shape().row_field());
        let (on_block, spans) = (
            vec![Vec::new(); if cost > 0 { blocks.length() } else { 0 }],
            [field, row_field].map(Span::new),
        );
        Self { blocks: blocks.clone(), field, row_field, cost, on_block, hinted: Vec::new(), spans }
    }

    /// Damages the word, and replaces `hints` by what is known of that.
    #[inline]
    pub(super) fn add_to(
        &mut self,
        word: &mut WordMut,
        hints: &mut BlockHints,
        random: &mut Random,
    ) {
        hints.clear();
        if self.cost == 0 {
            return;
        }
        if self.blocks.are_equal() {
            // A block that is not lost takes one hint fewer than a lost one costs.
            let rank = self.blocks.shape().greatest_rank();
            let fewest = self.cost.saturating_sub(self.on_block.len() * (rank - 1));
            let lost = fewest + random.below(self.cost / rank + 1 - fewest);
            for count in 0..lost + (self.cost - lost * rank) {
                let position =
                    self.choose_block(random, |hints| hints.is_empty() || hints.len() + 1 < rank);
                self.hint(word, position, count < lost, random);
            }
        } else {
            // Each step costs 1, and the last that a block has room for loses it.
            for _ in 0..self.cost {
                let position = self.choose_block(random, |_| true);
                let is_lost = self.on_block[position].len() + 1
                    == self.blocks.shape_of(position).greatest_rank();
                self.hint(word, position, is_lost, random);
            }
        }
        self.hinted.sort_unstable();
        for position in self.hinted.drain(..) {
            self.on_block[position].drain(..).for_each(|hint| hints.insert(position, hint));
        }
    }

    /// A block that is not lost, and has room beside its hints.
    fn choose_block(&self, random: &mut Random, has_room: impl Fn(&[BlockHint]) -> bool) -> usize {
        loop {
            let position = random.below(self.on_block.len());
            let hints = &self.on_block[position];
            if hints.first() != Some(&BlockHint::Lost) && has_room(hints) {
                return position;
            }
        }
    }

    /// Gives a block one more hint, and the damage that it explains.
    fn hint(&mut self, word: &mut WordMut, position: usize, is_lost: bool, random: &mut Random) {
        let (shape, direction) = (self.blocks.shape_of(position), random.bits());
        let hint =
            if is_lost { BlockHint::Lost } else { self.choose_hint(position, direction, random) };
        let (field, hints, [greatest_u, greatest_v]) =
            (&self.field, &mut self.on_block[position], shape.greatest_vectors());
        if hints.is_empty() {
            self.hinted.push(position);
        }
        match hint {
            BlockHint::Lost => {
                word.clear(position);
                hints.clear();
            }
            BlockHint::Column(u) => word.add_outer(field, position, u, random.vector(greatest_v)),
            BlockHint::Row(v) => {
                word.add_outer(field, position, column(field, shape, random.vector(greatest_u)), v)
            }
        }
        hints.push(hint);
    }

    /// A column or a row that is independent of the block's others. `bits` give the first one to try.
    fn choose_hint(&mut self, position: usize, mut bits: u64, random: &mut Random) -> BlockHint {
        let Self { blocks, field, row_field, on_block, spans, .. } = self;
        let (shape, is_column) = (blocks.shape_of(position), random.below(2) == 0);
        let (greatest, span) = (
            shape.greatest_vectors()[usize::from(!is_column)],
            &mut spans[usize::from(!is_column)],
        );
        let symbol = |hint: &BlockHint| match *hint {
            BlockHint::Column(u) if is_column => Some(u),
            BlockHint::Row(v) if !is_column => Some(row_field.combine(v)),
            _ => None,
        };
        span.rank_of(on_block[position].iter().filter_map(symbol));
        loop {
            let vector = 1 + scale(bits, greatest.into());
            let hint = if is_column {
                BlockHint::Column(column(field, shape, vector))
            } else {
                BlockHint::Row(vector)
            };
            if symbol(&hint).is_some_and(|symbol| !span.contains(symbol)) {
                return hint;
            }
            bits = random.bits();
        }
    }
}
