//! One word, as a channel changes it.

use f4::limbs::Limb;
use gf2m::{Extension, Symbol};

use crate::binary::{Block, Word};
use crate::metric::Shape;

/// A word in either of its forms.
pub(crate) enum WordMut<'a> {
    Planes(&'a mut Word),
    Symbols(Shape, &'a mut [u8]),
}

impl WordMut<'_> {
    /// A binary 2×2 block.
    #[inline]
    pub(crate) fn binary(&self, position: usize) -> Block {
        match self {
            Self::Planes(word) => word.get(position),
            Self::Symbols(_, symbols) => {
                let [first, second] = [0, 1]
                    .map(|column| Block::of_column(column, symbols[2 * position + column].into()));
                first + second
            }
        }
    }

    /// Adds to a binary 2×2 block.
    #[inline(always)]
    pub(crate) fn add_binary(&mut self, position: usize, term: Block) {
        match self {
            Self::Planes(word) => {
                let (a1, a2) = term.coefficients();
                for (part, term) in word.parts.iter_mut().zip([a1, a2]) {
                    let limb = &mut part.limbs_mut()[position / Limb::SYMBOLS];
                    *limb ^= Limb::unit(position % Limb::SYMBOLS, term);
                }
            }
            Self::Symbols(_, symbols) => {
                let block = symbols[2 * position..].iter_mut();
                block.zip(term.columns()).for_each(|(symbol, term)| *symbol ^= term);
            }
        }
    }

    /// Adds to one column of a block.
    #[inline]
    pub(crate) fn add(&mut self, field: &Extension, position: usize, column: usize, term: Symbol) {
        match self {
            Self::Planes(_) => self.add_binary(position, Block::of_column(column, term.0)),
            Self::Symbols(shape, symbols) => {
                field.subtract_at(symbols, position * shape.columns() + column, field.neg(term));
            }
        }
    }

    /// Adds u·vᵀ to a block, where v is the integer Σ v_c·q^c.
    #[inline]
    pub(crate) fn add_outer(&mut self, field: &Extension, position: usize, u: Symbol, mut v: u64) {
        let Self::Symbols(shape, _) = *self else {
            let [first, second] =
                [0, 1].map(|column| Block::of_column(column, u.0 * (v >> column & 1)));
            return self.add_binary(position, first + second);
        };
        for column in 0..shape.columns() {
            let term;
            (term, v) = match field.q() {
                2 => (Symbol(u.0 * (v & 1)), v >> 1),
                q => (field.mul(field.embed(v % q), u), v / q),
            };
            self.add(field, position, column, term);
        }
    }

    pub(crate) fn clear(&mut self, position: usize) {
        match self {
            Self::Planes(word) => word.set(position, Block::ZERO),
            Self::Symbols(shape, symbols) => {
                symbols[position * shape.block_bytes()..][..shape.block_bytes()].fill(0)
            }
        }
    }
}
