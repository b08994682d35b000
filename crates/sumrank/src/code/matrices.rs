//! A code's generator and parity-check matrices: over GF(p), over GF(q) and over GF(q^M).

use std::sync::Arc;

use f4::limbs::Limb;
use f4::{BitVec, store};
use gf2m::{Extension, Matrix, Symbol};
use hamming_codes::internal::{LinearCode, Rows, Space};

use super::Code;
use crate::error::Error;
use crate::metric::Blocks;

/// A matrix with more entries than this is refused. It would take 512 MiB.
const MAX_ENTRIES: u64 = 1 << 26;
/// Elimination costs rows²·columns products, and this many take some seconds.
const MAX_ELIMINATION: u64 = 1 << 33;

impl Code {
    /// The most bits that a word may have for its binary matrices, which then take up to 32 MiB.
    pub const MAX_BINARY_COLUMNS: usize = 1 << 14;

    /// The rows of the generator matrix over F2: the codewords of the messages that have one bit set.
    ///
    /// A block takes M·N·log₂ q columns: its entries row by row, each with its lowest bit first.
    ///
    /// ```
    /// let code: sumrank::Code = "--family first-column -l 2 -d 2".parse()?;
    /// let rows = code.binary_generator_matrix()?;
    /// assert_eq!(sumrank::message::to_text(&rows[0]), "10001000");
    /// assert_eq!((rows.len(), code.binary_check_matrix()?.len()), (2, 6));
    /// # Ok::<(), sumrank::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a word has more than [`Code::MAX_BINARY_COLUMNS`] bits, or the field is odd.
    pub fn binary_generator_matrix(&self) -> Result<Vec<BitVec>, Error> {
        /// A multiple of 8, so that few words are held at once.
        const GROUP: usize = 64;
        self.check_bits()?;
        let (shape, columns) = (self.shape(), self.word_digits());
        if columns > Self::MAX_BINARY_COLUMNS {
            return Err(Error::unsupported(format!(
                "a word has {columns} bits, and the limit for a binary matrix is {}, which {} such blocks meet",
                Self::MAX_BINARY_COLUMNS,
                Self::MAX_BINARY_COLUMNS / shape.block_bits(),
            )));
        }
        let mut rows = Vec::with_capacity(self.bits());
        for first in (0..self.bits()).step_by(GROUP) {
            let words = self.basis_words(first..self.bits().min(first + GROUP));
            let bits = |word| {
                BitVec::from_iter(entry_digits(&self.blocks, word).into_iter().map(|bit| bit == 1))
            };
            rows.extend(words.chunks(self.word_bytes()).map(bits));
        }
        Ok(rows)
    }

    /// The rows of a parity-check matrix over F2, of full rank, with the columns of the generator matrix.
    ///
    /// # Errors
    /// As for [`Code::binary_generator_matrix`].
    pub fn binary_check_matrix(&self) -> Result<Vec<BitVec>, Error> {
        // A limb holds any 128 bits. Each column of padding gives a check of its own, which is dropped.
        let (columns, limbs) = (self.word_digits(), self.word_digits().div_ceil(128));
        let mut generator = Rows::new(limbs * Limb::SYMBOLS);
        for mut row in self.binary_generator_matrix()? {
            row.resize(128 * limbs, false);
            let words = Vec::from_iter(store::joined(row.as_raw_slice().iter().copied()));
            let pairs = words.as_chunks().0.iter();
            generator.push(&Vec::from_iter(pairs.map(|&[low, high]| Limb { low, high })));
        }
        let check = |limbs: &[Limb]| {
            let (mut row, mut words) = (
                BitVec::repeat(false, columns),
                limbs.iter().flat_map(|limb| [limb.low, limb.high]),
            );
            row.as_raw_mut_slice().fill_with(store::splitting(|| words.next().unwrap_or(0)));
            row.any().then_some(row)
        };
        Ok(generator.dual().iter().filter_map(check).collect())
    }

    /// The same generator matrix over GF(p), in any characteristic. Its kernel is a check matrix.
    #[doc(hidden)]
    pub fn prime_generator_matrix(&self) -> Result<Matrix, Error> {
        check_size("a generator matrix", self.digits, self.word_digits(), true)?;
        let prime_field =
            Extension::new(self.shape().characteristic() as u64, 1).expect("p is a prime");
        let row = |word| {
            Vec::from_iter(
                entry_digits(&self.blocks, word).into_iter().map(|digit| Symbol(digit.into())),
            )
        };
        let words = self.basis_words(0..self.digits);
        Ok(Matrix::from_rows(
            prime_field,
            self.word_digits(),
            words.chunks(self.word_bytes()).map(row),
        ))
    }

    /// The reduced generator matrix over GF(q). A row is the entries of a word, block by block and row by row.
    ///
    /// ```
    /// let code: sumrank::Code = "-q 3 --family gabidulin --block 2 -d 2".parse()?;
    /// let generator = code.generator_matrix()?;
    /// assert_eq!((generator.rows(), generator.columns()), (2, 4));
    /// assert_eq!(sumrank::Code::from_generator(code.blocks(), &generator)?.distance(), 2);
    /// # Ok::<(), sumrank::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the matrix is too large to reduce, or a family of your own is not linear over GF(q).
    pub fn generator_matrix(&self) -> Result<Matrix, Error> {
        check_size("a generator matrix", self.dimension(), self.blocks.entries(), true)?;
        Ok(self.linear_code()?.over_entries().generator().clone())
    }

    /// The reduced generator matrix over GF(q^M). A row is the symbols of a word, without any padding.
    ///
    /// # Errors
    /// If the matrix is too large to reduce, or the code is not linear over that field.
    pub fn symbol_generator_matrix(&self) -> Result<Matrix, Error> {
        let (shape, symbols) = (self.shape(), self.blocks.total(|shape| shape.columns()));
        check_size("a generator matrix", self.dimension() / shape.rows(), symbols, true)?;
        let code = self.linear_code()?;
        if code.scalars().degree() < shape.rows() {
            return Err(Error::unsupported(format!(
                "this code is not linear over {:?}, the field of its symbols",
                shape.field()
            )));
        }
        let mut rows = code.generator().clone();
        rows.reduce();
        Ok(rows)
    }

    /// A parity-check matrix of full rank over GF(q^M), with a column for each symbol of a word in its buffer.
    ///
    /// # Errors
    /// If the code is not known to be linear over that field, or the matrix would have over 2²⁶ entries.
    pub fn check_matrix(&self) -> Result<Matrix, Error> {
        let symbols = self.length() * self.shape().columns();
        check_size(
            "a check matrix",
            symbols - self.dimension() / self.shape().rows(),
            symbols,
            false,
        )?;
        let reason = "this code has no check matrix over the field of its symbols";
        self.parts.check_matrix().ok_or_else(|| Error::unsupported(reason))
    }

    /// The digits over GF(p) of a word's entries.
    pub(crate) fn word_digits(&self) -> usize {
        self.blocks.entries() * self.shape().entry_digits()
    }

    /// The code for the generic searches, over the larger of GF(q^M) and GF(q) that it is known to be linear over.
    pub(crate) fn linear_code(&self) -> Result<Arc<LinearCode>, Error> {
        let make =
            || self.parts.linear_code().map_or_else(|| self.make_linear_code().map(Arc::new), Ok);
        self.linear.get_or_init(make).clone()
    }

    fn make_linear_code(&self) -> Result<LinearCode, Error> {
        /// A code of so few digits is quicker to span than to check.
        const FEW_DIGITS: usize = 64;
        let field = self.shape().field().with_backend(self.backend);
        let (space, symbols) = (self.blocks.space(field), self.length() * self.shape().columns());
        if self.digits > FEW_DIGITS {
            // The searches keep the checks, their transpose, and an elimination of twice their size.
            check_size(
                "four times a check matrix",
                symbols - self.dimension() / field.degree(),
                4 * symbols,
                false,
            )?;
            if let Some(checks) = self.parts.check_matrix() {
                return Ok(match self.blocks.are_equal() {
                    true => LinearCode::from_independent_checks(space, checks),
                    false => LinearCode::from_checks(
                        space,
                        checks.select_columns(&Vec::from_iter(self.blocks.own_symbols())),
                    ),
                });
            }
            if field.q() == 2 {
                check_size(
                    "four times a check matrix",
                    self.word_digits() - self.digits,
                    4 * self.word_digits(),
                    false,
                )?;
                let (checks, f2) =
                    (self.binary_check_matrix()?, Extension::new(2, 1).expect("it is a field"));
                let size = (checks.len(), self.word_digits());
                return Ok(LinearCode::from_independent_checks(
                    space,
                    Matrix::from_fn(f2, size, |row, at| Symbol(checks[row][at].into())),
                ));
            }
        }
        check_size("a generator matrix", self.digits, self.blocks.entries(), true)?;
        let words = self.basis_words(0..self.digits);
        let words = words
            .chunks(self.word_bytes())
            .map(|word| Symbol::unpack(word, field.symbol_bytes()).collect());
        let reason =
            || Error::unsupported(format!("this code is not linear over GF({})", field.q()));
        over_largest_field(&space, &Vec::from_iter(words), self.digits).ok_or_else(reason)
    }
}

/// The digits over GF(p) of a word's entries, block by block and row by row, each with its lowest first.
fn entry_digits(blocks: &Blocks, word: &[u8]) -> Vec<u8> {
    let (enclosing, field) = (blocks.shape(), blocks.shape().field());
    let (p, count) = (field.characteristic(), enclosing.entry_digits());
    let mut digits = vec![0; blocks.entries() * count];
    let mut start = 0;
    for (shape, block) in blocks.shapes().zip(word.chunks(enclosing.block_bytes())) {
        for (column, symbol) in Symbol::unpack(block, field.symbol_bytes()).enumerate() {
            let (mut rest, mut place) = (field.coordinates(symbol), 0);
            while rest > 0 {
                digits
                    [start + (place / count * shape.columns() + column) * count + place % count] =
                    (rest % p) as u8;
                (rest, place) = (rest / p, place + 1);
            }
        }
        start += shape.rows() * shape.columns() * count;
    }
    digits
}

/// The span of words that has so many digits, over GF(q^M) if it is linear over that, or else over GF(q).
pub(crate) fn over_largest_field(
    space: &Space,
    words: &[Vec<Symbol>],
    digits: usize,
) -> Option<LinearCode> {
    let field = space.field;
    let has_all_rows = space.sizes.iter().all(|size| size.rows == field.degree());
    let entries = Extension::new(field.q(), 1).expect("it is a subfield");
    let fields = has_all_rows.then_some(field).into_iter().chain([entries]);
    fields.filter(|scalars| digits.is_multiple_of(scalars.prime_degree())).find_map(|scalars| {
        let code =
            LinearCode::from_generator(space.clone(), LinearCode::vectors(space, scalars, words));
        (code.dimension() * scalars.prime_degree() == digits).then_some(code)
    })
}

/// Refuses a matrix that is too large to hold, or to reduce.
fn check_size(what: &str, rows: usize, columns: usize, is_reduced: bool) -> Result<(), Error> {
    let entries = rows as u64 * columns as u64;
    let limit = if entries > MAX_ENTRIES {
        "2^26 entries"
    } else if is_reduced && entries * rows as u64 > MAX_ELIMINATION {
        "2^33 steps of elimination"
    } else {
        return Ok(());
    };
    Err(Error::unsupported(format!("{what} of {rows} by {columns} is past the limit of {limit}")))
}
