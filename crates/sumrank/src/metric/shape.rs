//! The size of a block, and the field of its entries.

use std::fmt;
use std::str::FromStr;

use gf2m::{Extension, Symbol};

use super::rank::Ranks;
use crate::error::Error;

/// The shape of a block: a matrix of M rows and N ≤ M columns, with entries in GF(q).
///
/// A block is stored as its N columns. Each is one [`Symbol`] of GF(q^M), whose coordinates in the
/// basis 1, g, …, g^(M−1) are the entries. A *word* is its blocks end to end, and a buffer of bytes
/// holds any number of words end to end.
///
/// ```
/// use sumrank::Shape;
///
/// let shape = Shape::new(8, 3)?;
/// assert_eq!((shape.symbol_bytes(), shape.block_bytes()), (1, 3));
///
/// // Two blocks. The first has three equal columns, and the second three independent ones.
/// assert_eq!(shape.weight(&[0xff, 0xff, 0xff, 1, 2, 4])?, 1 + 3);
/// # Ok::<(), sumrank::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Shape {
    rows: usize,
    columns: usize,
    q: usize,
}

impl Shape {
    /// Binary 2×2 blocks, which are the default.
    pub const BINARY_2X2: Self = Self { rows: 2, columns: 2, q: 2 };

    /// The largest field of entries.
    pub const MAX_Q: usize = 256;

    /// Binary blocks of so many rows and columns.
    ///
    /// # Errors
    /// If either is 0, there are more columns than rows, or more than 64 rows.
    pub fn new(rows: usize, columns: usize) -> Result<Self, Error> {
        Self { rows, columns, q: 2 }.checked()
    }

    /// Binary square blocks.
    ///
    /// # Errors
    /// If the size is not from 1 to 64.
    pub fn square(size: usize) -> Result<Self, Error> {
        Self::new(size, size)
    }

    /// Blocks of the same size, with entries in GF(`q`).
    ///
    /// # Errors
    /// If q is not a power of two up to 256, or q^M is past 2⁶⁴.
    pub fn over(self, q: usize) -> Result<Self, Error> {
        Self { q, ..self }.checked()
    }

    fn checked(self) -> Result<Self, Error> {
        let Self { rows, columns, q } = self;
        let reason = if rows == 0 || columns == 0 {
            format!("a block needs at least one row and one column, and this is {rows}x{columns}")
        } else if columns > rows {
            format!(
                "a {rows}x{columns} block has more columns than rows; its transpose, {columns}x{rows}, has the same ranks"
            )
        } else if !q.is_power_of_two() || !(2..=Self::MAX_Q).contains(&q) {
            format!("q must be 2, 4, 8, 16, 32, 64, 128 or 256, and is {q}")
        } else if let most = (Extension::MAX_BITS / q.ilog2()) as usize
            && rows > most
        {
            format!(
                "a column of {rows} entries over GF({q}) is past the limit of 64 bits; {most} rows would fit"
            )
        } else {
            return Ok(self);
        };
        Err(Error::no_such_code(reason))
    }

    /// The number of rows in a block, M.
    #[inline]
    pub fn rows(self) -> usize {
        self.rows
    }

    /// The number of columns in a block, N.
    #[inline]
    pub fn columns(self) -> usize {
        self.columns
    }

    /// The size of the field of entries.
    #[inline]
    pub fn q(self) -> usize {
        self.q
    }

    /// GF(q^M) over GF(q), the field of the columns.
    pub fn field(self) -> Extension {
        Extension::new(self.q as u64, self.rows).expect("the shape was checked")
    }

    /// The bits in one symbol: M·log₂ q.
    #[inline]
    pub fn symbol_bits(self) -> usize {
        self.rows * self.q.ilog2() as usize
    }

    /// The bytes that a symbol takes in a buffer, the lowest first: 1, 2, 4 or 8.
    #[inline]
    pub fn symbol_bytes(self) -> usize {
        self.symbol_bits().div_ceil(8).next_power_of_two()
    }

    /// The bytes that a block takes in a buffer.
    #[inline]
    pub fn block_bytes(self) -> usize {
        self.columns * self.symbol_bytes()
    }

    /// The bits in one block: M·N·log₂ q.
    #[inline]
    pub fn block_bits(self) -> usize {
        self.columns * self.symbol_bits()
    }

    /// The sum-rank weight of a buffer of blocks: the sum of their ranks.
    ///
    /// # Errors
    /// If it is not whole blocks, or has a symbol outside the field.
    pub fn weight(self, blocks: &[u8]) -> Result<usize, Error> {
        Ok(self.ranks(blocks)?.sum())
    }

    /// The rank of each block of a buffer.
    ///
    /// # Errors
    /// As for [`Shape::weight`].
    pub fn ranks(self, blocks: &[u8]) -> Result<impl Iterator<Item = usize>, Error> {
        self.check_blocks(blocks)?;
        let (mut ranks, width) = (Ranks::new(self, self.field()), self.symbol_bytes());
        let rank = move |block| ranks.of(Symbol::unpack(block, width));
        Ok(blocks.chunks_exact(self.block_bytes()).map(rank))
    }

    /// The Singleton bound, for a distance from 1 to N·ℓ: the bits of N·ℓ − d + 1 symbols.
    #[doc(hidden)]
    pub fn singleton_bits(self, length: usize, distance: usize) -> usize {
        self.symbol_bits() * (self.columns * length + 1 - distance)
    }

    /// Checks a weight, a distance or a cost, none of which can pass N·ℓ.
    #[doc(hidden)]
    pub fn check_weight(
        self,
        what: &'static str,
        found: usize,
        least: usize,
        length: usize,
    ) -> Result<(), Error> {
        let most = length.saturating_mul(self.columns);
        if (least..=most).contains(&found) {
            Ok(())
        } else {
            Err(Error::OutOfRange { what, found, least, most, length })
        }
    }

    pub(crate) fn check_blocks(self, blocks: &[u8]) -> Result<(), Error> {
        if !blocks.len().is_multiple_of(self.block_bytes()) {
            let (found, size) = (blocks.len(), self.block_bytes());
            return Err(Error::bad_input(format!(
                "{found} bytes are not whole {self} blocks, of {size} bytes each"
            )));
        }
        self.check_symbols(blocks)
    }

    /// Checks that each symbol of a buffer of whole symbols lies in the field.
    #[inline]
    pub(crate) fn check_symbols(self, symbols: &[u8]) -> Result<(), Error> {
        let (bits, width) = (self.symbol_bits(), self.symbol_bytes());
        if bits == 8 * width {
            return Ok(());
        }
        // The bits that are set anywhere, at each place of a machine word and then of a symbol.
        let (words, rest) = symbols.as_chunks::<8>();
        let rest = rest.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte));
        let union = words.iter().fold(rest, |union, &word| union | u64::from_le_bytes(word));
        let halves = [4, 2, 1].into_iter().filter(|&bytes| bytes >= width);
        let union = halves.fold(union, |union, bytes| {
            (union | union >> (8 * bytes)) & !(u64::MAX << (8 * bytes))
        });
        let is_outside = |symbol: Symbol| symbol.0 >> bits != 0;
        if !is_outside(Symbol(union)) {
            return Ok(());
        }
        let index =
            Symbol::unpack(symbols, width).take_while(|&symbol| !is_outside(symbol)).count();
        Err(Error::bad_input(format!(
            "symbol {index} is {:?}, which is outside GF({}^{}): the greatest is {:#x}",
            Symbol::read(symbols, width, index),
            self.q,
            self.rows,
            self.field().order(),
        )))
    }
}

impl Default for Shape {
    fn default() -> Self {
        Self::BINARY_2X2
    }
}

/// `8x4`, which leaves out q.
impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{}x{}", self.rows, self.columns))
    }
}

/// `8x4`, or `8` for a square. The blocks are binary.
impl FromStr for Shape {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let (rows, columns) = text.split_once(['x', 'X', '×']).unwrap_or((text, text));
        match (rows.trim().parse(), columns.trim().parse()) {
            (Ok(rows), Ok(columns)) => Self::new(rows, columns),
            _ => Err(Error::no_such_code(format!(
                "{text:?} is not the size of a block, such as 8 or 8x4"
            ))),
        }
    }
}
