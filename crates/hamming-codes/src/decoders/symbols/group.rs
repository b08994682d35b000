//! Words that are decoded together.

use std::ops::{BitOr, Sub};

use gf2m::Symbol;
use gf2m::kernels::{CHUNK, ones};

/// Words of one code, of which some are to be decoded.
#[derive(Clone, Copy, Debug)]
pub struct Group<'a> {
    /// At most [`Group::SIZE`] buffers of symbols, end to end.
    pub words: &'a [u8],
    /// The erasures of each word.
    pub erased: &'a [Vec<usize>],
    /// The words to decode.
    pub wanted: WordSet,
}

impl Group<'_> {
    /// The most words in a group.
    pub const SIZE: usize = CHUNK;
}

/// What a decoder must subtract from one symbol of a [`Group`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WrongSymbol {
    /// The word's index.
    pub word: usize,
    /// The position in it, from 0.
    pub position: usize,
    /// The difference, which is not 0.
    pub value: Symbol,
}

/// Some of the words of a [`Group`], with a bit for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WordSet(pub(super) u32);

impl WordSet {
    /// No word.
    pub const NONE: Self = Self(0);

    /// The first so many words.
    #[inline]
    pub fn first(count: usize) -> Self {
        Self(((1_u64 << count) - 1) as u32)
    }

    /// Their number.
    #[inline]
    pub fn count(self) -> usize {
        self.0.count_ones() as usize
    }

    /// Whether there are none.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// Whether this word is one of them.
    #[inline]
    pub fn contains(self, index: usize) -> bool {
        self.0 >> index & 1 == 1
    }

    /// Puts a word in.
    #[inline]
    pub fn insert(&mut self, index: usize) {
        self.0 |= 1 << index;
    }

    /// Takes a word out.
    #[inline]
    pub fn remove(&mut self, index: usize) {
        self.0 &= !(1 << index);
    }

    /// Their indices, in order.
    #[inline]
    pub fn indices(self) -> impl Iterator<Item = usize> {
        ones(self.0.into())
    }
}

impl BitOr for WordSet {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl Sub for WordSet {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

/// An algorithm that decodes a whole group for the price of a few single words.
pub(crate) trait GroupSearch: Send {
    /// Replaces the errors by those of the words that it finds one for, in any order. No wanted word has
    /// as many erasures as the distance.
    fn search(&mut self, group: Group, errors: &mut Vec<WrongSymbol>) -> Findings;
}

/// The wanted words that are in neither set have no error within reach.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Findings {
    pub(crate) found: WordSet,
    /// Those that it leaves to the decoder of single words.
    pub(crate) undecided: WordSet,
}
