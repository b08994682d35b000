//! A word's hints, reduced to a basis for each block.

use std::ops::Range;

use gf2m::{Extension, Span, Symbol};

use super::{BlockHint, BlockHints, Shape};

/// The independent hints of one word. Loading another word's reuses its memory.
#[derive(Clone, Debug)]
pub(crate) struct ReducedHints {
    field: Extension,
    /// The number of columns in a block, N.
    columns: usize,
    span: Span,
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
}

/// The independent hints on one block. A lost block has the N unit vectors as its v, and no u.
#[derive(Clone, Copy, Debug)]
pub(crate) struct HintedBlock<'a> {
    pub(crate) block: usize,
    pub(crate) us: &'a [Symbol],
    vs: &'a [Symbol],
    columns: usize,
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
        self.cost() == self.columns
    }
}

impl ReducedHints {
    pub(crate) fn new(shape: Shape, field: Extension) -> Self {
        let (entries, us, vs) = Default::default();
        Self { field, columns: shape.columns(), span: Span::new(field), entries, us, vs, cost: 0 }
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
        let Self { field, columns, span, entries, us, vs, cost } = self;
        let (first_u, first_v) = (us.len(), vs.len());
        let column = |&(_, hint)| if let BlockHint::Column(u) = hint { Some(u) } else { None };
        let row =
            |&(_, hint)| if let BlockHint::Row(v) = hint { Some(field.combine(v)) } else { None };
        span.clear();
        us.extend(hints.iter().filter_map(column).filter(|&u| span.insert(u)));
        let independent = us.len() - first_u + span.rank_of(hints.iter().filter_map(row));
        if independent >= *columns || hints.iter().any(|&(_, hint)| hint == BlockHint::Lost) {
            us.truncate(first_u);
            span.rank_of(field.powers(field.generator()).take(*columns));
        }
        for (_, v) in span.basis() {
            vs.extend((0..*columns).map(|c| field.embed(field.coordinate(v, c))));
        }
        *cost += us.len() - first_u + span.dimension();
        entries.push(Entry { block: hints[0].0, us: first_u..us.len(), vs: first_v..vs.len() });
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
        HintedBlock { block: entry.block, us, vs, columns: self.columns }
    }
}
