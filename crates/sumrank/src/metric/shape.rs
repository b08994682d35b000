//! The size of a block, and the field of its entries.

use std::fmt;
use std::str::FromStr;

use gf2m::kernels::PrimePower;
use gf2m::{Extension, Symbol};

use super::rank::Ranks;
use crate::error::Error;

/// The shape of a block: a matrix of M rows and N columns, with entries in GF(q).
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
    /// The bits of the greatest symbol, q^M − 1.
    symbol_bits: usize,
}

impl Shape {
    /// Binary 2×2 blocks, which are the default.
    pub const BINARY_2X2: Self = Self { rows: 2, columns: 2, q: 2, symbol_bits: 2 };

    /// The largest field of entries.
    pub const MAX_Q: usize = 256;

    /// Binary blocks of so many rows and columns.
    ///
    /// # Errors
    /// If either is not from 1 to 64.
    pub fn new(rows: usize, columns: usize) -> Result<Self, Error> {
        Self::checked(rows, columns, 2)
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
    /// If q is not a prime power up to 256, or q^M or q^N is past 2⁶⁴.
    pub fn over(self, q: usize) -> Result<Self, Error> {
        Self::checked(self.rows, self.columns, q)
    }

    fn checked(rows: usize, columns: usize, q: usize) -> Result<Self, Error> {
        let base = |q: usize| PrimePower::of(q as u64).filter(|_| q <= Self::MAX_Q);
        let Some(size) = base(q) else {
            let below = (2..q.min(Self::MAX_Q + 1)).rfind(|&other| base(other).is_some());
            let above = (q..=Self::MAX_Q).find(|&other| base(other).is_some());
            let nearest =
                Vec::from_iter(below.into_iter().chain(above).map(|other| other.to_string()));
            return Err(Error::no_such_code(format!(
                "q must be a prime power from 2 to 256, such as {}, and is {q}",
                nearest.join(" or ")
            )));
        };
        if rows == 0 || columns == 0 {
            return Err(Error::no_such_code(format!(
                "a block needs at least one row and one column, and this is {rows}x{columns}"
            )));
        }
        if let (Some(symbols), Some(_)) = (size.extended(rows), size.extended(columns)) {
            return Ok(Self {
                rows,
                columns,
                q,
                symbol_bits: symbols.order().ilog2() as usize + 1,
            });
        }
        let most = (1..).take_while(|&entries| size.extended(entries).is_some()).count();
        let (line, entries, lines) =
            if rows > most { ("column", rows, "rows") } else { ("row", columns, "columns") };
        Err(Error::no_such_code(format!(
            "a {line} of {entries} entries over GF({q}) is past the limit of 64 bits; {most} {lines} would fit"
        )))
    }

    /// For the families that read a block as a linearized polynomial.
    pub(crate) fn check_tall(self) -> Result<(), Error> {
        let Self { rows, columns, .. } = self;
        if columns <= rows {
            return Ok(());
        }
        Err(Error::no_such_code(format!(
            "a {rows}x{columns} block has more columns than rows, which this family does not take; its transpose, {columns}x{rows}, has the same ranks"
        )))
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

    /// The greatest rank of a block, which is its smaller side.
    #[inline]
    pub fn greatest_rank(self) -> usize {
        self.rows.min(self.columns)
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

    /// The bits that the greatest symbol takes. In characteristic 2 that is M·log₂ q.
    #[inline]
    pub fn symbol_bits(self) -> usize {
        self.symbol_bits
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

    /// The bits of a block's N symbols. In characteristic 2 that is M·N·log₂ q.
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

    /// The Singleton bound in bits, for a distance from 1 to the greatest weight.
    #[doc(hidden)]
    pub fn singleton_bits(self, length: usize, distance: usize) -> usize {
        let dimension =
            self.rows.max(self.columns) * (self.greatest_rank() * length + 1 - distance);
        self.bits_of(dimension * self.entry_digits())
    }

    /// The digits over GF(p) of one entry.
    #[doc(hidden)]
    pub fn entry_digits(self) -> usize {
        self.q.ilog(self.characteristic()) as usize
    }

    /// The characteristic of the field, p.
    pub fn characteristic(self) -> usize {
        PrimePower::of(self.q as u64).expect("the shape was checked").p as usize
    }

    /// ⌊log₂ p^`digits`⌋.
    #[doc(hidden)]
    pub fn bits_of(self, digits: usize) -> usize {
        match self.characteristic() {
            2 => digits,
            p => (digits as f64 * (p as f64).log2()) as usize,
        }
    }

    /// A field in which a row is a symbol, as a column is in [`Shape::field`]. It is that one if it will do.
    pub(crate) fn row_field(self) -> Extension {
        Extension::new(self.q as u64, self.rows.max(self.columns)).expect("the shape was checked")
    }

    /// The greatest column and the greatest row, as the integers Σ x_c·q^c.
    #[inline]
    pub(crate) fn greatest_vectors(self) -> [u64; 2] {
        let q = self.q as u64;
        [self.rows, self.columns].map(|entries| match q.is_power_of_two() {
            true => u64::MAX >> (64 - entries as u32 * q.ilog2()),
            false => q.pow(entries as u32) - 1,
        })
    }

    /// Checks a weight, a distance or a cost, none of which can pass ℓ times the greatest rank.
    #[doc(hidden)]
    pub fn check_weight(
        self,
        what: &'static str,
        found: usize,
        least: usize,
        length: usize,
    ) -> Result<(), Error> {
        let most = length.saturating_mul(self.greatest_rank());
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
        let greatest = self.greatest_vectors()[0];
        if self.q.is_power_of_two() && (bits == 8 * width || union_of(symbols, width) <= greatest) {
            return Ok(());
        }
        let is_outside = |symbol: Symbol| symbol.0 > greatest;
        if Symbol::unpack(symbols, width).max().is_none_or(|most| !is_outside(most)) {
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

/// The bits that are set in any symbol of a buffer, found a machine word at a time.
#[inline]
fn union_of(symbols: &[u8], width: usize) -> u64 {
    let (words, rest) = symbols.as_chunks::<8>();
    let rest = rest.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte));
    let union = words.iter().fold(rest, |union, &word| union | u64::from_le_bytes(word));
    let halves = [4, 2, 1].into_iter().filter(|&bytes| bytes >= width);
    halves.fold(union, |union, bytes| (union | union >> (8 * bytes)) & !(u64::MAX << (8 * bytes)))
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
