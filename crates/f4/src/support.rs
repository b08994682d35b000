//! Sets of positions in a vector.

use std::fmt;

use gf2m::kernels::ones;

use crate::{BitSlice, Error};

/// A set of positions in a vector of a given length, such as those that are erased.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Support {
    length: usize,
    /// The bits past `length` are zero, which a `BitVec` would not promise.
    words: Box<[u64]>,
}

impl Support {
    /// No position of a vector of this length.
    pub fn empty(length: usize) -> Self {
        Self { length, words: vec![0; length.div_ceil(64)].into() }
    }

    /// These positions of a vector of this length.
    ///
    /// # Panics
    /// If a position is past the end of the vector.
    pub fn from_positions(length: usize, positions: impl IntoIterator<Item = usize>) -> Self {
        Self::try_from_positions(length, positions).unwrap_or_else(|error| panic!("{error}"))
    }

    /// The same, for positions that may be wrong.
    ///
    /// # Errors
    /// If a position is past the end of the vector.
    pub fn try_from_positions(
        length: usize,
        positions: impl IntoIterator<Item = usize>,
    ) -> Result<Self, Error> {
        let mut support = Self::empty(length);
        for position in positions {
            if position >= length {
                return Err(Error::no_such_position(position, length));
            }
            support.insert(position);
        }
        Ok(support)
    }

    /// The length of the vector.
    #[inline]
    pub fn length(&self) -> usize {
        self.length
    }

    /// The number of positions in the set.
    #[inline]
    pub fn count(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Whether the position is in the set.
    #[inline]
    pub fn contains(&self, position: usize) -> bool {
        position < self.length && self.words[position / 64] >> (position % 64) & 1 == 1
    }

    /// Adds a position.
    ///
    /// # Panics
    /// If the position is past the end of the vector.
    #[inline]
    pub fn insert(&mut self, position: usize) {
        assert!(position < self.length, "position {position} in a length of {}", self.length);
        self.words[position / 64] |= 1 << (position % 64);
    }

    /// Removes a position, if it is in the set.
    #[inline]
    pub fn remove(&mut self, position: usize) {
        if let Some(word) = self.words.get_mut(position / 64) {
            *word &= !(1 << (position % 64));
        }
    }

    /// Removes every position.
    #[inline]
    pub fn clear(&mut self) {
        self.words.fill(0);
    }

    /// The positions in increasing order.
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = usize> {
        self.words.iter().enumerate().flat_map(|(i, &word)| ones(word).map(move |bit| 64 * i + bit))
    }

    /// One bit for each position of the vector.
    pub fn as_bits(&self) -> &BitSlice {
        &BitSlice::from_slice(bytemuck::cast_slice(&self.words))[..self.length]
    }

    #[doc(hidden)]
    #[inline]
    pub fn words(&self) -> &[u64] {
        &self.words
    }

    /// The caller keeps the bits past the end zero.
    #[doc(hidden)]
    #[inline]
    pub fn words_mut(&mut self) -> &mut [u64] {
        &mut self.words
    }
}

impl From<&BitSlice> for Support {
    fn from(bits: &BitSlice) -> Self {
        let mut support = Self::empty(bits.len());
        BitSlice::from_slice_mut(bytemuck::cast_slice_mut(&mut support.words))[..bits.len()]
            .copy_from_bitslice(bits);
        support
    }
}

impl fmt::Debug for Support {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}
