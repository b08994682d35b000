//! A word's hints, reduced to a basis for each block.

use std::ops::Range;

use gf2m::{Extension, Span, Symbol};

use super::{BlockHint, BlockHints, Blocks};

/// The independent hints of one word. Loading another word's reuses its memory.
#[derive(Clone, Debug)]
pub(crate) struct ReducedHints {
    field: Extension,
    blocks: Blocks,
    row_field: Extension,
    column_span: Span,
    row_span: Span,
    entries: Vec<Entry>,
    us: Vec<Symbol>,
    /// N entries for each v, as symbols of the subfield GF(q).
    vs: Vec<Symbol>,
    cost: usize,
}

#[derive(Clone, Debug)]
struct Entry {
    block: usize,
    us: Range<usize>,
    vs: Range<usize>,
    is_lost: bool,
}

/// The independent hints on one block. A lost block has the unit vectors as its v, or as its u if it is wide.
#[derive(Clone, Copy, Debug)]
pub(crate) struct HintedBlock<'a> {
    pub(crate) block: usize,
    pub(crate) us: &'a [Symbol],
    vs: &'a [Symbol],
    columns: usize,
    is_lost: bool,
}

impl<'a> HintedBlock<'a> {
    /// Each v, in echelon form: its first nonzero entry is 1, and every later v is 0 there.
    pub(crate) fn vs(self) -> impl ExactSizeIterator<Item = &'a [Symbol]> {
        self.vs.chunks_exact(self.columns)
    }

    pub(crate) fn cost(self) -> usize {
        self.us.len() + self.vs().len()
    }

    pub(crate) fn is_lost(self) -> bool {
        self.is_lost
    }
}

impl ReducedHints {
    pub(crate) fn new(blocks: &Blocks, field: Extension) -> Self {
        let ((entries, us, vs), row_field) = (Default::default(), blocks.shape().row_field());
        let (column_span, row_span) = (Span::new(field), Span::new(row_field));
        Self {
            field,
            blocks: blocks.clone(),
            row_field,
            column_span,
            row_span,
            entries,
            us,
            vs,
            cost: 0,
        }
    }

    /// Takes hints that have been checked against the shape.
    #[inline]
    pub(crate) fn load(&mut self, hints: &BlockHints) {
        self.entries.clear();
        self.us.clear();
        self.vs.clear();
        self.cost = 0;
        hints.by_block().for_each(|hints| self.add_block(hints));
    }

    fn add_block(&mut self, hints: &[(usize, BlockHint)]) {
        let Self { field, blocks, row_field, column_span, row_span, entries, us, vs, cost } = self;
        let (block, first_u, first_v) = (hints[0].0, us.len(), vs.len());
        let column = |&(_, hint)| if let BlockHint::Column(u) = hint { Some(u) } else { None };
        let row = |&(_, hint)| {
            if let BlockHint::Row(v) = hint { Some(row_field.combine(v)) } else { None }
        };

        column_span.clear();
        us.extend(hints.iter().filter_map(column).filter(|&u| column_span.insert(u)));
        let (shape, independent) = (
            blocks.shape_of(block),
            us.len() - first_u + row_span.rank_of(hints.iter().filter_map(row)),
        );
        let is_lost = independent >= shape.greatest_rank()
            || hints.iter().any(|&(_, hint)| hint == BlockHint::Lost);
        if is_lost {
            let (u_count, v_count) = if shape.rows() < shape.columns() {
                (shape.rows(), 0)
            } else {
                (0, shape.columns())
            };
            us.truncate(first_u);
            us.extend(field.powers(field.generator()).take(u_count));
            row_span.rank_of(row_field.powers(row_field.generator()).take(v_count));
        }
        for (_, v) in row_span.basis() {
            vs.extend(
                (0..blocks.shape().columns()).map(|c| field.embed(row_field.coordinate(v, c))),
            );
        }
        *cost += us.len() - first_u + row_span.dimension();
        entries.push(Entry { block, us: first_u..us.len(), vs: first_v..vs.len(), is_lost });
    }

    /// The total cost of the hints, ρ.
    #[inline]
    pub(crate) fn cost(&self) -> usize {
        self.cost
    }

    /// The hinted blocks, in order.
    #[inline]
    pub(crate) fn blocks(&self) -> impl Iterator<Item = HintedBlock<'_>> + Clone {
        self.entries.iter().map(|entry| self.view(entry))
    }

    /// The hints on a block, if it has any.
    #[inline]
    pub(crate) fn get(&self, block: usize) -> Option<HintedBlock<'_>> {
        let index = self.entries.binary_search_by_key(&block, |entry| entry.block).ok()?;
        Some(self.view(&self.entries[index]))
    }

    fn view(&self, entry: &Entry) -> HintedBlock<'_> {
        let (us, vs) = (&self.us[entry.us.clone()], &self.vs[entry.vs.clone()]);
        HintedBlock {
            block: entry.block,
            us,
            vs,
            columns: self.blocks.shape().columns(),
            is_lost: entry.is_lost,
        }
    }
}
