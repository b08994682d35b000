//! The blocks of a word, which may differ in size.

use std::cmp::Reverse;
use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use gf2m::{Extension, Symbol};
use hamming_codes::WrongLength;
use hamming_codes::internal::{BlockSize, Space, check_length};

use super::Shape;
use crate::error::Error;

/// The [`Shape`] of each block of a word.
///
/// In a buffer every block takes the room of the *enclosing* shape, which has the most rows and the most
/// columns of any. The entries that a block does not have are 0.
///
/// ```
/// use sumrank::Blocks;
///
/// let blocks = "2x2,1x2^2,1x1".parse::<Blocks>()?.over(3)?;
/// assert_eq!((blocks.length(), blocks.greatest_weight()), (4, 5));
///
/// let (word, _hints) = blocks.parse_word("13 00 21 1")?;
/// assert_eq!(word, [1, 3, 0, 0, 2, 1, 1, 0]);
/// assert_eq!(blocks.weight(&word)?, 2 + 0 + 1 + 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Blocks {
    enclosing: Shape,
    length: usize,
    /// `None` if they are all alike.
    shapes: Option<Arc<[Shape]>>,
}

impl Blocks {
    /// So many blocks of one shape.
    pub const fn equal(shape: Shape, length: usize) -> Self {
        Self { enclosing: shape, length, shapes: None }
    }

    /// Blocks of these shapes, in order.
    ///
    /// # Errors
    /// If there are none or over 65,535, or their fields differ.
    pub fn new(shapes: impl IntoIterator<Item = Shape>) -> Result<Self, Error> {
        let shapes = Vec::from_iter(shapes.into_iter().take(1 << 20));
        check_length(shapes.len())?;
        let q = shapes[0].q();
        if let Some(other) = shapes.iter().find(|shape| shape.q() != q) {
            return Err(Error::no_such_code(format!(
                "the blocks must have one field, and have GF({q}) and GF({})",
                other.q()
            )));
        }
        let most = |side: fn(Shape) -> usize| shapes.iter().copied().map(side).fold(1, usize::max);
        let (enclosing, length) =
            (Shape::new(most(Shape::rows), most(Shape::columns))?.over(q)?, shapes.len());
        let are_unequal = shapes.iter().any(|&shape| shape != enclosing);
        Ok(Self { enclosing, length, shapes: are_unequal.then(|| shapes.into()) })
    }

    /// Blocks of the same sizes, with entries in GF(`q`).
    ///
    /// # Errors
    /// As for [`Shape::over`].
    pub fn over(&self, q: usize) -> Result<Self, Error> {
        let enclosing = self.enclosing.over(q)?;
        let over =
            |shapes: &[Shape]| shapes.iter().map(|shape| shape.over(q)).collect::<Result<_, _>>();
        Ok(Self {
            enclosing,
            length: self.length,
            shapes: self.shapes.as_deref().map(over).transpose()?,
        })
    }

    /// The enclosing shape.
    #[inline]
    pub fn shape(&self) -> Shape {
        self.enclosing
    }

    /// The number of blocks, ℓ.
    #[inline]
    pub fn length(&self) -> usize {
        self.length
    }

    /// The size of the field of entries.
    pub fn q(&self) -> usize {
        self.enclosing.q()
    }

    /// Whether they all have one shape.
    #[inline]
    pub fn are_equal(&self) -> bool {
        self.shapes.is_none()
    }

    /// The shape of each block.
    pub fn shapes(&self) -> impl ExactSizeIterator<Item = Shape> + Clone {
        (0..self.length).map(|block| self.shape_of(block))
    }

    #[inline]
    pub(crate) fn shape_of(&self, block: usize) -> Shape {
        self.shapes.as_ref().map_or(self.enclosing, |shapes| shapes[block])
    }

    /// Each shape once, in the order of its first block, with its number of blocks.
    pub(crate) fn kinds(&self) -> Vec<(Shape, usize)> {
        let Some(shapes) = &self.shapes else { return vec![(self.enclosing, self.length)] };
        let mut kinds: Vec<(Shape, usize)> = Vec::new();
        for &shape in shapes.iter() {
            match kinds.iter_mut().find(|kind| kind.0 == shape) {
                Some((_, count)) => *count += 1,
                None => kinds.push((shape, 1)),
            }
        }
        kinds
    }

    /// The sum over the blocks of a number for each shape.
    pub(crate) fn total(&self, of_shape: impl Fn(Shape) -> usize) -> usize {
        match &self.shapes {
            Some(shapes) => shapes.iter().copied().map(of_shape).sum(),
            None => self.length.saturating_mul(of_shape(self.enclosing)),
        }
    }

    /// The greatest weight of a word: the sum of the blocks' smaller sides.
    pub fn greatest_weight(&self) -> usize {
        self.total(Shape::greatest_rank)
    }

    /// The number of entries in a word.
    #[doc(hidden)]
    pub fn entries(&self) -> usize {
        self.total(|shape| shape.rows() * shape.columns())
    }

    /// Whether all have M rows, so that a word is a vector over GF(q^M).
    pub(crate) fn have_all_rows(&self) -> bool {
        self.shapes
            .iter()
            .flat_map(|shapes| shapes.iter())
            .all(|shape| shape.rows() == self.enclosing.rows())
    }

    /// Whether they are the paper's, whose words have a form and a spelling of their own.
    #[inline]
    pub(crate) fn are_binary_2x2(&self) -> bool {
        self.enclosing == Shape::BINARY_2X2 && self.are_equal()
    }

    /// The bytes that one word takes.
    #[inline]
    pub fn word_bytes(&self) -> usize {
        self.length * self.enclosing.block_bytes()
    }

    /// The sum-rank weight of one word.
    ///
    /// # Errors
    /// If the buffer is not a word of these blocks.
    pub fn weight(&self, word: &[u8]) -> Result<usize, Error> {
        self.check_word(word)?;
        self.enclosing.weight(word)
    }

    /// The Singleton bound on the dimension over GF(q), for a distance from 1 to the greatest weight.
    ///
    /// Cutting d − 1 lines from the blocks leaves the codewords different. The longest lines go first.
    pub(crate) fn singleton_dimension(&self, distance: usize) -> usize {
        let lines = |(shape, count): (Shape, usize)| {
            (shape.rows().max(shape.columns()), shape.greatest_rank() * count)
        };
        let (mut lines, mut to_cut) =
            (Vec::from_iter(self.kinds().into_iter().map(lines)), distance - 1);
        lines.sort_unstable_by_key(|&(entries, _)| Reverse(entries));
        let left = |(entries, count): (usize, usize)| {
            let cut = to_cut.min(count);
            to_cut -= cut;
            entries * (count - cut)
        };
        lines.into_iter().map(left).sum()
    }

    /// The same blocks for the generic searches. `field` is that of the enclosing shape.
    pub(crate) fn space(&self, field: Extension) -> Space {
        let size = |shape: Shape| BlockSize { rows: shape.rows(), columns: shape.columns() };
        Space::new(field, self.shapes().map(size).collect())
    }

    /// The places in a word of the symbols that are not padding.
    pub(crate) fn own_symbols(&self) -> impl Iterator<Item = usize> {
        let own = |(block, shape): (usize, Shape)| {
            (block * self.enclosing.columns()..).take(shape.columns())
        };
        self.shapes().enumerate().flat_map(own)
    }

    /// Checks a weight, a distance or a cost, none of which can pass the greatest weight.
    #[doc(hidden)]
    pub fn check_weight(
        &self,
        what: &'static str,
        found: usize,
        least: usize,
    ) -> Result<(), Error> {
        let (most, length) = (self.greatest_weight(), self.length);
        if (least..=most).contains(&found) {
            Ok(())
        } else {
            Err(Error::OutOfRange { what, found, least, most, length })
        }
    }

    /// Checks that their words can be stored in a stream, or sent as packets.
    #[doc(hidden)]
    pub fn check_carry_bytes(&self) -> Result<(), Error> {
        let q = self.q();
        if !q.is_power_of_two() {
            Err(Error::unsupported(format!(
                "bytes and packets need a field of characteristic 2, and this is GF({q})"
            )))
        } else if !self.are_equal() {
            Err(Error::unsupported(format!(
                "bytes and packets need blocks of one size, and these are {self}"
            )))
        } else {
            Ok(())
        }
    }

    /// Checks that a buffer is one word.
    pub(crate) fn check_word(&self, word: &[u8]) -> Result<(), Error> {
        self.enclosing.check_blocks(word)?;
        WrongLength::check(self.length, word.len() / self.enclosing.block_bytes())?;
        self.check_padding(word)
    }

    /// Checks the symbols of whole words.
    #[inline]
    pub(crate) fn check_symbols(&self, words: &[u8]) -> Result<(), Error> {
        self.enclosing.check_symbols(words)?;
        if self.are_equal() { Ok(()) } else { self.check_padding(words) }
    }

    fn check_padding(&self, words: &[u8]) -> Result<(), Error> {
        let Some(shapes) = &self.shapes else { return Ok(()) };
        let (field, blocks) = (self.enclosing.field(), words.chunks(self.enclosing.block_bytes()));
        for (bytes, (block, &shape)) in blocks.zip(shapes.iter().enumerate().cycle()) {
            for (column, symbol) in Symbol::unpack(bytes, field.symbol_bytes()).enumerate() {
                let greatest =
                    if column < shape.columns() { shape.greatest_vectors()[0] } else { 0 };
                if field.coordinates(symbol) > greatest {
                    return Err(Error::bad_input(format!(
                        "block {block} is {shape}, and its column {column} is {symbol:?}, which has an entry outside that"
                    )));
                }
            }
        }
        Ok(())
    }
}

/// `3x3,1x2^7`, which leaves out q.
impl fmt::Display for Blocks {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let run = |shape: Shape, count: usize| {
            if count == 1 { shape.to_string() } else { format!("{shape}^{count}") }
        };
        let Some(shapes) = &self.shapes else { return f.pad(&run(self.enclosing, self.length)) };
        let runs = shapes.chunk_by(Shape::eq).map(|alike| run(alike[0], alike.len()));
        f.pad(&Vec::from_iter(runs).join(","))
    }
}

/// `3x3,1x2^7`, where `^7` stands for seven alike. The blocks are binary.
impl FromStr for Blocks {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let mut shapes = Vec::new();
        for run in text.split(',') {
            let (shape, count) = run.split_once('^').unwrap_or((run, "1"));
            let reason = || format!("{run:?} is not a run of blocks, such as 2x3 or 1x2^7");
            let count = count
                .trim()
                .parse()
                .ok()
                .filter(|&count: &usize| count > 0)
                .ok_or_else(|| Error::no_such_code(reason()))?;
            check_length(shapes.len().saturating_add(count))?;
            shapes.extend(std::iter::repeat_n(shape.parse::<Shape>()?, count));
        }
        Self::new(shapes)
    }
}
