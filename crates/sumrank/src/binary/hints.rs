//! What a receiver may know about the damage to a word.

use gf2m::Symbol;

use crate::binary::Block;
use crate::metric::{BlockHint, BlockHints};

/// A nonzero vector (x0, x1) over F2, written as the digit x0 + 2·x1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Direction(u8);

impl Direction {
    /// The three directions, in the order of their digits.
    pub const ALL: [Self; 3] = [Self(1), Self(2), Self(3)];

    /// The direction with this digit, if it is 1, 2 or 3.
    pub const fn from_digit(digit: u8) -> Option<Self> {
        if matches!(digit, 1..=3) { Some(Self(digit)) } else { None }
    }

    /// The digit, 1 to 3.
    pub const fn digit(self) -> u8 {
        self.0
    }

    /// The matrix u·vᵀ, for this u.
    pub(crate) fn outer(self, v: Self) -> Block {
        Block::from_matrix(
            [1, 2].map(|row| [1, 2].map(|column| self.0 & row != 0 && v.0 & column != 0)),
        )
    }
}

/// Something known about the damage to one block.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Hint {
    /// The block may be anything. This costs 2.
    Lost,
    /// It carries an extra term u·vᵀ, and this is u. This costs 1.
    Column(Direction),
    /// It carries an extra term u·vᵀ, and this is v. This costs 1.
    Row(Direction),
}

impl Hint {
    fn cost(self) -> usize {
        if self == Self::Lost { 2 } else { 1 }
    }

    /// The extra terms that a hint of cost 1 allows: zero, and three of rank 1.
    pub(crate) fn terms(self) -> Option<[Block; 4]> {
        let [a, b, c] = match self {
            Self::Lost => return None,
            Self::Column(u) => Direction::ALL.map(|v| u.outer(v)),
            Self::Row(v) => Direction::ALL.map(|u| u.outer(v)),
        };
        Some([Block::ZERO, a, b, c])
    }

    /// The least rank that is left of an error, once the hint has explained what it can.
    pub(crate) fn unexplained(self, error: Block) -> usize {
        self.terms().map_or(0, |terms| usize::from(!terms.contains(&error)))
    }
}

/// The hints that come with one word, at most one for each block.
///
/// With hints of cost ρ, an error of weight w besides is corrected whenever 2w + ρ < d.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Hints(Vec<(usize, Hint)>);

impl Hints {
    /// No hints.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a hint. A repeated one counts once, and two different ones make the block lost.
    pub fn insert(&mut self, block: usize, hint: Hint) {
        match self.place(block) {
            Ok(place) if self.0[place].1 != hint => self.0[place].1 = Hint::Lost,
            Ok(_) => {}
            Err(place) => self.0.insert(place, (block, hint)),
        }
    }

    /// Where the block's hint is, or belongs: they are in the order of their blocks.
    fn place(&self, block: usize) -> Result<usize, usize> {
        self.0.binary_search_by_key(&block, |&(block, _)| block)
    }

    pub(crate) fn clear(&mut self) {
        self.0.clear();
    }

    /// The hint on a block, if there is one.
    pub fn get(&self, block: usize) -> Option<Hint> {
        self.place(block).ok().map(|place| self.0[place].1)
    }

    /// Whether there are none.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// ρ, the sum of the costs.
    pub fn cost(&self) -> usize {
        self.0.iter().map(|(_, hint)| hint.cost()).sum()
    }

    /// Each hinted block with its hint, in order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (usize, Hint)> {
        self.0.iter().copied()
    }

    /// The least length of a word that has every hinted block.
    pub(crate) fn least_length(&self) -> usize {
        self.0.last().map_or(0, |&(block, _)| block.saturating_add(1))
    }
}

impl FromIterator<(usize, Hint)> for Hints {
    fn from_iter<I: IntoIterator<Item = (usize, Hint)>>(items: I) -> Self {
        let mut hints = Self::new();
        let mut items = Vec::from_iter(items);
        items.sort_by_key(|&(block, _)| block);
        items.into_iter().for_each(|(block, hint)| hints.insert(block, hint));
        hints
    }
}

impl BlockHints {
    /// The same hints for binary 2×2 blocks, which they must fit.
    pub(crate) fn binary(&self) -> impl Iterator<Item = (usize, Hint)> {
        let direction = |digit: u64| Direction::ALL[digit as usize - 1];
        self.iter().map(move |(block, hint)| match hint {
            BlockHint::Lost => (block, Hint::Lost),
            BlockHint::Column(Symbol(u)) => (block, Hint::Column(direction(u))),
            BlockHint::Row(v) => (block, Hint::Row(direction(v))),
        })
    }
}

impl From<Hint> for BlockHint {
    fn from(hint: Hint) -> Self {
        match hint {
            Hint::Lost => Self::Lost,
            Hint::Column(u) => Self::Column(Symbol(u.digit().into())),
            Hint::Row(v) => Self::Row(v.digit().into()),
        }
    }
}

impl From<&Hints> for BlockHints {
    fn from(hints: &Hints) -> Self {
        hints.iter().map(|(block, hint)| (block, hint.into())).collect()
    }
}
