//! Words of 2×2 blocks, stored as two vectors over F4.

use std::ops::{Add, AddAssign, Sub, SubAssign};

use f4::Vector;
use f4::limbs::Limb;
use hamming_codes::WrongLength;

use crate::binary::Block;
use crate::binary::weight_formula::sum_of_ranks;

/// A sequence of [`Block`]s. It parses from and prints as their hex digits, block 0 first.
///
/// Like a slice, it panics at a position past its end. Sums panic where the lengths differ.
#[derive(Default, PartialEq, Eq, Hash)]
pub struct Word {
    /// a1 and a2, of one length.
    pub(crate) parts: [Vector; 2],
}

impl Word {
    /// The zero word.
    pub fn zeros(len: usize) -> Self {
        Self { parts: [Vector::zeros(len), Vector::zeros(len)] }
    }

    /// The word a2·x + a1·x².
    ///
    /// # Errors
    /// If the lengths differ.
    pub fn from_coefficients(a1: Vector, a2: Vector) -> Result<Self, WrongLength> {
        WrongLength::check(a1.len(), a2.len()).map(|()| Self { parts: [a1, a2] })
    }

    /// The coefficients of x², which in a codeword are from C1.
    pub fn a1(&self) -> &Vector {
        &self.parts[0]
    }

    /// The coefficients of x, which in a codeword are from C2.
    pub fn a2(&self) -> &Vector {
        &self.parts[1]
    }

    /// The number of blocks.
    #[inline]
    pub fn len(&self) -> usize {
        self.parts[0].len()
    }

    /// Whether the length is 0.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The block at a position.
    ///
    /// # Panics
    /// If the position is past the end.
    #[inline]
    pub fn get(&self, position: usize) -> Block {
        Block::from_coefficients(self.parts[0].get(position), self.parts[1].get(position))
    }

    /// Replaces the block at a position.
    ///
    /// # Panics
    /// If the position is past the end.
    #[inline]
    pub fn set(&mut self, position: usize, block: Block) {
        let (a1, a2) = block.coefficients();
        self.parts[0].set(position, a1);
        self.parts[1].set(position, a2);
    }

    /// The blocks in order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Block> + ExactSizeIterator {
        (0..self.len()).map(|position| self.get(position))
    }

    /// The sum-rank weight: the sum of the blocks' ranks.
    pub fn weight(&self) -> usize {
        self.limb_pairs().map(|[a1, a2]| sum_of_ranks(a1, a2)).sum()
    }

    /// Each 64 symbols of a1, beside those of a2.
    #[inline(always)]
    pub(crate) fn limb_pairs(&self) -> impl Iterator<Item = [Limb; 2]> {
        self.a1().limbs().iter().zip(self.a2().limbs()).map(|(&a1, &a2)| [a1, a2])
    }
}

impl Clone for Word {
    fn clone(&self) -> Self {
        Self { parts: self.parts.clone() }
    }

    /// Allocates only where the lengths differ.
    #[inline]
    fn clone_from(&mut self, source: &Self) {
        self.parts.clone_from(&source.parts);
    }
}

/// In characteristic 2, a difference is a sum. Either operand may be owned or borrowed.
macro_rules! sum_operators {
    ($Operator:ident::$operate:ident, $Assign:ident::$assign:ident) => {
        impl $Assign<&Word> for Word {
            #[inline]
            fn $assign(&mut self, other: &Word) {
                self.parts[0].add_assign(&other.parts[0]);
                self.parts[1].add_assign(&other.parts[1]);
            }
        }

        impl $Assign for Word {
            fn $assign(&mut self, other: Word) {
                self.$assign(&other);
            }
        }

        sum_operators!($Operator::$operate, $assign, Word, Word);
        sum_operators!($Operator::$operate, $assign, Word, &Word);
        sum_operators!($Operator::$operate, $assign, &Word, Word);
        sum_operators!($Operator::$operate, $assign, &Word, &Word);
    };
    ($Operator:ident::$operate:ident, $assign:ident, $Left:ty, $Right:ty) => {
        impl $Operator<$Right> for $Left {
            type Output = Word;

            fn $operate(self, other: $Right) -> Word {
                let mut sum = Word::clone(&self);
                sum.$assign(other);
                sum
            }
        }
    };
}

sum_operators!(Add::add, AddAssign::add_assign);
sum_operators!(Sub::sub, SubAssign::sub_assign);

impl FromIterator<Block> for Word {
    fn from_iter<I: IntoIterator<Item = Block>>(blocks: I) -> Self {
        let (a1, a2): (Vec<_>, Vec<_>) = blocks.into_iter().map(Block::coefficients).unzip();
        Self { parts: [a1, a2].map(Vector::from_iter) }
    }
}
