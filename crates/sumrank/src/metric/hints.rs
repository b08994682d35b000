//! What a receiver may know about the damage to a word, for blocks of any shape.

use gf2m::Symbol;

use super::reduced_hints::ReducedHints;
use super::{Blocks, Shape};

use crate::error::Error;

/// Something known about the damage to one block.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum BlockHint {
    /// The block may be anything.
    Lost,
    /// It carries an extra term u·vᵀ, and this is the column u.
    Column(Symbol),
    /// It carries an extra term u·vᵀ, and this is the row v, as the integer Σ v_c·q^c.
    Row(u64),
}

/// The hints that come with one word. A block may have any number.
///
/// A block's hints *cost* the number of its independent u plus that of its independent v. At its
/// smaller side the block is lost, and costs that. With hints of total cost ρ, an error of weight w besides is corrected
/// whenever 2w + ρ < d.
///
/// ```
/// use sumrank::{BlockHint, BlockHints, Shape};
///
/// let rows = [0b011, 0b110, 0b101].map(|v| (5, BlockHint::Row(v)));
/// let mut hints = BlockHints::from_iter(rows);
/// hints.insert(9, BlockHint::Lost);
/// assert_eq!(hints.cost(Shape::square(4)?)?, 2 + 4);
/// # Ok::<(), sumrank::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct BlockHints(Vec<(usize, BlockHint)>);

impl BlockHints {
    /// No hints.
    pub const fn new() -> Self {
        Self(Vec::new())
    }

    /// Adds a hint on a block, unless it is there already.
    pub fn insert(&mut self, block: usize, hint: BlockHint) {
        if let Err(place) = self.0.binary_search(&(block, hint)) {
            self.0.insert(place, (block, hint));
        }
    }

    /// Removes every hint, and keeps the memory.
    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// Whether there are none.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Each hint with its block, in the order of the blocks.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (usize, BlockHint)> + Clone {
        self.0.iter().copied()
    }

    /// ρ, for blocks of this shape.
    ///
    /// # Errors
    /// If a u or a v is 0, or too large for the shape.
    pub fn cost(&self, shape: Shape) -> Result<usize, Error> {
        Blocks::equal(shape, usize::MAX).cost(self)
    }

    /// The hints of each hinted block.
    pub(crate) fn by_block(&self) -> impl Iterator<Item = &[(usize, BlockHint)]> {
        self.0.chunk_by(|a, b| a.0 == b.0)
    }

    /// Checks that they fit a word of these blocks.
    pub(crate) fn check(&self, blocks: &Blocks) -> Result<(), Error> {
        let length = blocks.length();
        for (block, hint) in self.iter() {
            if block >= length {
                let reason = format!(
                    "a hint names block {block}, but blocks count from 0 and the word has {length}"
                );
                return Err(Error::bad_input(reason));
            }
            let (enclosing, shape) = (blocks.shape(), blocks.shape_of(block));
            let (name, value, greatest) = match hint {
                BlockHint::Lost => continue,
                BlockHint::Column(Symbol(u)) => ('u', u, enclosing.greatest_vectors()[0]),
                BlockHint::Row(v) => ('v', v, shape.greatest_vectors()[1]),
            };
            if !(1..=greatest).contains(&value) {
                let reason = format!(
                    "the hint {block}:{name}{value:x} is out of range: {name} must be from 1 to {greatest:x}, in hex"
                );
                return Err(Error::bad_input(reason));
            }
            if let BlockHint::Column(u) = hint
                && shape.rows() < enclosing.rows()
                && enclosing.field().coordinates(u) > shape.greatest_vectors()[0]
            {
                return Err(Error::bad_input(format!(
                    "the hint {block}:u{u:x} has an entry below the rows of its {shape} block"
                )));
            }
        }
        Ok(())
    }
}

impl Blocks {
    /// The cost ρ of hints on these blocks.
    ///
    /// # Errors
    /// If a hint does not fit its block.
    pub fn cost(&self, hints: &BlockHints) -> Result<usize, Error> {
        hints.check(self)?;
        let mut known = ReducedHints::new(self, self.shape().field());
        known.load(hints);
        Ok(known.cost())
    }
}

impl FromIterator<(usize, BlockHint)> for BlockHints {
    fn from_iter<I: IntoIterator<Item = (usize, BlockHint)>>(items: I) -> Self {
        let mut hints = Vec::from_iter(items);
        hints.sort_unstable();
        hints.dedup();
        Self(hints)
    }
}
