//! Damage that comes with hints of an exact cost.

use gf2m::{Extension, Span, Symbol};

use crate::channel::random::{Random, scale};
use crate::io::word_mut::WordMut;
use crate::metric::{BlockHint, BlockHints, Shape};

#[derive(Clone, Debug)]
pub(super) struct HintedDamage {
    shape: Shape,
    field: Extension,
    cost: usize,
    /// The hints so far on each block. It is empty where the cost is 0.
    on_block: Vec<Vec<BlockHint>>,
    /// The blocks that have any.
    hinted: Vec<usize>,
    span: Span,
}

impl HintedDamage {
    pub(super) fn new(shape: Shape, length: usize, cost: usize) -> Self {
        let (field, on_block) =
            (shape.field(), vec![Vec::new(); if cost > 0 { length } else { 0 }]);
        Self { shape, field, cost, on_block, hinted: Vec::new(), span: Span::new(field) }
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
        // A block that is not lost takes at most N − 1 hints.
        let columns = self.shape.columns();
        let fewest = self.cost.saturating_sub(self.on_block.len() * (columns - 1));
        let lost = fewest + random.below(self.cost / columns + 1 - fewest);
        for count in 0..lost + (self.cost - lost * columns) {
            let (position, direction) = (self.choose_block(random), random.bits());
            let hint = if count < lost {
                BlockHint::Lost
            } else {
                self.choose_hint(position, direction, random)
            };
            let [greatest_u, greatest_v] = self.shape.greatest_vectors();
            match hint {
                BlockHint::Lost => word.clear(position),
                BlockHint::Column(u) => {
                    word.add_outer(&self.field, position, u, random.vector(greatest_v))
                }
                BlockHint::Row(v) => {
                    word.add_outer(&self.field, position, Symbol(random.vector(greatest_u)), v)
                }
            }
            if self.on_block[position].is_empty() {
                self.hinted.push(position);
            }
            self.on_block[position].push(hint);
        }
        self.hinted.sort_unstable();
        for position in self.hinted.drain(..) {
            self.on_block[position].drain(..).for_each(|hint| hints.insert(position, hint));
        }
    }

    /// A block that has room for a hint.
    fn choose_block(&self, random: &mut Random) -> usize {
        loop {
            let position = random.below(self.on_block.len());
            let hints = &self.on_block[position];
            if hints.is_empty()
                || hints[0] != BlockHint::Lost && hints.len() + 1 < self.shape.columns()
            {
                return position;
            }
        }
    }

    /// A column or a row that is independent of the block's others. `bits` give the first one to try.
    fn choose_hint(&mut self, position: usize, mut bits: u64, random: &mut Random) -> BlockHint {
        let Self { shape, field, on_block, span, .. } = self;
        let is_column = random.below(2) == 0;
        let greatest = shape.greatest_vectors()[usize::from(!is_column)];
        let symbol = |hint: &BlockHint| match *hint {
            BlockHint::Column(u) if is_column => Some(u),
            BlockHint::Row(v) if !is_column => Some(field.combine(v)),
            _ => None,
        };
        span.rank_of(on_block[position].iter().filter_map(symbol));
        loop {
            let vector = 1 + scale(bits, greatest.into());
            let hint =
                if is_column { BlockHint::Column(Symbol(vector)) } else { BlockHint::Row(vector) };
            if symbol(&hint).is_some_and(|symbol| !span.contains(symbol)) {
                return hint;
            }
            bits = random.bits();
        }
    }
}
