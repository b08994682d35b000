//! A code as a binary linear code: its generator matrix and its parity-check matrix.

use f4::BitVec;
use f4::limbs::Limb;
use gf2m::Symbol;
use hamming_codes::internal::Rows;

use crate::code::Code;
use crate::error::Error;
use crate::metric::Shape;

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
    /// If a word has more than [`Code::MAX_BINARY_COLUMNS`] bits.
    pub fn binary_generator_matrix(&self) -> Result<Vec<BitVec>, Error> {
        /// A multiple of 8, so that few words are held at once.
        const GROUP: usize = 64;
        let (shape, columns) = (self.shape(), self.word_bits());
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
            rows.extend(words.chunks(self.word_bytes()).map(|word| entries_of(shape, word)));
        }
        Ok(rows)
    }

    /// The rows of a parity-check matrix over F2, of full rank, with the columns of the generator matrix.
    ///
    /// # Errors
    /// As for [`Code::binary_generator_matrix`].
    pub fn binary_check_matrix(&self) -> Result<Vec<BitVec>, Error> {
        // A limb holds any 128 bits. Each column of padding gives a check of its own, which is dropped.
        let (columns, limbs) = (self.word_bits(), self.word_bits().div_ceil(128));
        let mut generator = Rows::new(limbs * Limb::SYMBOLS);
        for mut row in self.binary_generator_matrix()? {
            row.resize(128 * limbs, false);
            let pairs = row.as_raw_slice().as_chunks().0.iter();
            generator.push(&Vec::from_iter(pairs.map(|&[low, high]| Limb { low, high })));
        }
        let check = |limbs: &[Limb]| {
            let mut row =
                BitVec::from_vec(limbs.iter().flat_map(|limb| [limb.low, limb.high]).collect());
            row.truncate(columns);
            row.any().then_some(row)
        };
        Ok(generator.dual().iter().filter_map(check).collect())
    }

    pub(crate) fn word_bits(&self) -> usize {
        self.length() * self.shape().block_bits()
    }

    /// The codewords of the messages that have one of these bits set, end to end.
    pub(crate) fn basis_words(&self, bits: std::ops::Range<usize>) -> Vec<u8> {
        let mut messages = vec![0; self.message_bytes(bits.len())];
        let mut words = vec![0; bits.len() * self.word_bytes()];
        for (index, bit) in bits.enumerate() {
            let place = index * self.bits() + bit;
            messages[place / 8] |= 1 << (place % 8);
        }
        self.encode_into(&messages, &mut words).expect("there is a message for each word");
        words
    }
}

/// The column of the lowest bit of an entry, within its block.
pub(crate) fn entry_place(shape: Shape, row: usize, column: usize) -> usize {
    (row * shape.columns() + column) * shape.q().ilog2() as usize
}

/// The columns at which a word has ones.
pub(crate) fn ones_of(shape: Shape, word: &[u8]) -> impl Iterator<Item = usize> {
    let (field, entry_bits) = (shape.field(), shape.q().ilog2() as usize);
    let symbols = Symbol::unpack(word, shape.symbol_bytes()).enumerate();
    symbols.filter(|&(_, symbol)| symbol != Symbol::ZERO).flat_map(move |(index, symbol)| {
        let (start, column) =
            (index / shape.columns() * shape.block_bits(), index % shape.columns());
        let coordinates = field.coordinates(symbol);
        let ones = (0..shape.symbol_bits()).filter(move |bit| coordinates >> bit & 1 == 1);
        ones.map(move |bit| start + entry_place(shape, bit / entry_bits, column) + bit % entry_bits)
    })
}

fn entries_of(shape: Shape, word: &[u8]) -> BitVec {
    let mut row = BitVec::repeat(false, word.len() / shape.block_bytes() * shape.block_bits());
    ones_of(shape, word).for_each(|place| row.set(place, true));
    row
}
