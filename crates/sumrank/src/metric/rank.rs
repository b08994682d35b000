//! The rank of one block.

use gf2m::{Extension, Span, Symbol};

use super::Shape;

/// Room to find ranks in, for blocks of one shape.
#[derive(Clone, Debug)]
pub(crate) struct Ranks {
    /// `None` over F2, where elimination needs no products.
    span: Option<Span>,
    columns: Vec<Symbol>,
    shape: Shape,
}

impl Ranks {
    pub(crate) fn new(shape: Shape, field: Extension) -> Self {
        Self {
            span: (shape.q() > 2).then(|| Span::new(field)),
            columns: Vec::with_capacity(2 * shape.columns()),
            shape,
        }
    }

    /// The rank of a block that is padded with zeros to whole machine words.
    #[inline(always)]
    pub(crate) fn of_padded(&mut self, block: &[[u8; 8]]) -> usize {
        let (width, columns) = (self.shape.symbol_bytes(), self.shape.columns());
        match (block, &self.span, width) {
            (&[bytes], None, 1) => rank_of_bytes(u64::from_le_bytes(bytes), columns),
            _ => self.of(Symbol::unpack(block.as_flattened(), width).take(columns)),
        }
    }

    /// The dimension over GF(q) of the span of these columns, which are at most 2N.
    #[inline]
    pub(crate) fn of(&mut self, columns: impl Iterator<Item = Symbol>) -> usize {
        if let Some(span) = &mut self.span {
            return span.rank_of(columns);
        }
        self.columns.clear();
        self.columns.extend(columns);
        // Each column clears its lowest bit from the later ones. No step branches on the data.
        let (mut rank, mut rest) = (0, &mut self.columns[..]);
        while let [Symbol(pivot), later @ ..] = rest {
            let lowest = *pivot & pivot.wrapping_neg();
            for Symbol(column) in &mut *later {
                *column ^= std::hint::select_unpredictable(*column & lowest != 0, *pivot, 0);
            }
            rank += usize::from(lowest != 0);
            rest = later;
        }
        rank
    }
}

/// The same elimination over F2, on all the columns at once where each is a byte.
#[inline(always)]
fn rank_of_bytes(mut block: u64, columns: usize) -> usize {
    const LOWEST_BITS: u64 = u64::MAX / 0xff;
    let mut rank = 0;
    for _ in 0..columns {
        let pivot = block & 0xff;
        block = (block ^ ((block >> (pivot | 0x80).trailing_zeros() & LOWEST_BITS) * pivot)) >> 8;
        rank += usize::from(pivot != 0);
    }
    rank
}
