//! Random terms u·vᵀ, and blocks of a given rank.

use gf2m::{Extension, Span, Symbol};

use super::random::Random;
use crate::io::word_mut::WordMut;
use crate::metric::Shape;

/// The column of a block that has this number, from 0 to the block's greatest. Where the block has every row,
/// that is the symbol itself.
#[inline]
pub(crate) fn column(field: &Extension, shape: Shape, number: u64) -> Symbol {
    if shape.rows() == field.degree() { Symbol(number) } else { field.combine(number) }
}

/// Draws uniformly from the blocks of one rank r, as Σ uᵢ·vᵢᵀ with r independent u and r independent
/// v. Each such block is a sum in equally many ways.
#[derive(Clone, Debug)]
pub(super) struct RandomBlocks {
    field: Extension,
    row_field: Extension,
    us: Span,
    vs: Span,
}

impl RandomBlocks {
    pub(super) fn new(enclosing: Shape) -> Self {
        let (field, row_field) = (enclosing.field(), enclosing.row_field());
        Self { field, row_field, us: Span::new(field), vs: Span::new(row_field) }
    }

    pub(super) fn add_to(
        &mut self,
        word: &mut WordMut,
        (position, shape): (usize, Shape),
        rank: usize,
        random: &mut Random,
    ) {
        let (Self { field, row_field, us, vs }, [greatest_u, greatest_v]) =
            (self, shape.greatest_vectors());
        us.clear();
        vs.clear();
        for _ in 0..rank {
            let u = independent_vector(us, greatest_u, random, |u| column(field, shape, u));
            let v = independent_vector(vs, greatest_v, random, |v| row_field.combine(v));
            word.add_outer(field, position, column(field, shape, u), v);
        }
    }
}

/// Draws a vector up to `greatest` whose symbol is not in the span, and adds that.
fn independent_vector(
    span: &mut Span,
    greatest: u64,
    random: &mut Random,
    symbol_of: impl Fn(u64) -> Symbol,
) -> u64 {
    loop {
        let vector = random.nonzero_vector(greatest);
        if span.insert(symbol_of(vector)) {
            return vector;
        }
    }
}
