//! The baselines `plain`, `first-column` and `columns`: one Hamming-metric code, laid over the blocks.
//!
//! A block of rank at least 1 holds at most so many of the code's symbols, so a sum-rank error of
//! weight w makes at most that many times w Hamming errors. The symbols of a hinted block are erased.

use std::slice;
use std::sync::Arc;

use gf2m::kernels::PrimeMap;
use gf2m::{Backend, Extension, Matrix, Symbol};
use hamming_codes::{
    ComponentSpec, SymbolCode, SymbolComponent, SymbolComponentDecoder, SymbolDecoder,
};

use super::sr::Sr;
use super::systematic::MessageCoder;
use crate::code::{BoxedDecoder, BuiltIn, Code};
use crate::decoding::acceptance::{BoundedDistance, DamageSearch, Reach};
use crate::error::Error;
use crate::metric::damage::Damage;
use crate::metric::reduced_hints::ReducedHints;
use crate::metric::{Blocks, Shape};

/// A block of the family `plain` has at most this many bits.
const MAX_PLAIN_BITS: usize = 16;

/// Where the Hamming-metric code's symbols go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Placement {
    /// A block is the symbol Σ y_c·G^c, where G generates GF(q^(MN)).
    Plain,
    /// A block has a symbol in column 0, and zeros.
    FirstColumn,
    /// Each column is a symbol.
    Columns,
}

impl Placement {
    fn symbols_per_block(self, shape: Shape) -> usize {
        if self == Self::Columns { shape.columns() } else { 1 }
    }

    /// The Hamming distance that gives this sum-rank distance.
    pub(crate) fn designed_distance(self, shape: Shape, distance: usize) -> usize {
        self.symbols_per_block(shape) * (distance - 1) + 1
    }
}

#[derive(Debug)]
pub(crate) struct Baseline {
    mapping: Arc<Mapping>,
    length: usize,
    code: SymbolComponent,
    distance: usize,
}

/// Between a word and the Hamming-metric code's.
#[derive(Debug)]
struct Mapping {
    placement: Placement,
    shape: Shape,
    /// GF(q^M), the field of the columns.
    field: Extension,
    /// The field of the Hamming-metric code.
    alphabet: Extension,
    /// For `plain`: from the number that has a block's columns as its digits to its symbol, and back.
    maps: [PrimeMap; 2],
}

impl Baseline {
    pub(crate) fn new(
        placement: Placement,
        (shape, length): (Shape, usize),
        spec: &ComponentSpec,
        backend: Backend,
    ) -> Result<Self, Error> {
        shape.check_tall()?;
        let block_bits =
            ((shape.rows() * shape.columns()) as f64 * (shape.q() as f64).log2()).ceil() as usize;
        if placement != Placement::Plain {
            Sr::check_shape(shape)?;
        } else if block_bits > MAX_PLAIN_BITS {
            let reason = format!(
                "the family plain needs blocks of at most 16 bits, and these have {block_bits}; sr and columns take larger ones"
            );
            return Err(Error::no_such_code(reason));
        }
        let mapping = Mapping::new(placement, shape, backend);
        let symbols = placement.symbols_per_block(shape);
        let code = SymbolComponent::new(spec, mapping.alphabet, symbols * length)?;
        let reason = || {
            format!(
                "{spec} has dimension 0 at length {}; this family has distances up to {length}",
                code.length()
            )
        };
        let distance =
            code.distance().ok_or_else(|| Error::no_such_code(reason()))?.div_ceil(symbols);
        Ok(Self { mapping: Arc::new(mapping), length, code, distance })
    }

    fn decoder_around(&self, decoder: SymbolComponentDecoder) -> BoundedDistance<BaselineSearch> {
        let Mapping { placement, shape, field, .. } = *self.mapping;
        let distance = decoder.erasure_distance().div_ceil(placement.symbols_per_block(shape));
        let search = BaselineSearch {
            mapping: self.mapping.clone(),
            decoder,
            symbols: self.room(),
            erased: Vec::new(),
        };
        BoundedDistance::new(search, &self.blocks(), field, distance)
    }

    /// The greatest sum-rank weight of an error that has so many Hamming errors in the component.
    fn weight_of(&self, errors: usize) -> usize {
        let columns = self.mapping.shape.columns();
        match self.mapping.placement {
            Placement::Plain => errors * columns,
            // The other columns are known to be 0, so any damage to them is undone.
            Placement::FirstColumn => errors + (columns - 1) * self.length,
            Placement::Columns => errors,
        }
    }

    /// Room for a word of the Hamming-metric code.
    fn room(&self) -> Vec<u8> {
        vec![0; self.code.length() * self.mapping.alphabet.symbol_bytes()]
    }

    fn word_bytes(&self) -> usize {
        self.length * self.mapping.shape.block_bytes()
    }
}

impl Code {
    /// For `plain`, `first-column` and `columns`: the component's decoder, to its own Hamming radius. It corrects
    /// all that [`Code::decoder`] does and more, so it is the fair one to compare with.
    ///
    /// # Errors
    /// If the code is of another family, or its component has no decoder.
    pub fn hamming_decoder(&self) -> Result<BoxedDecoder, Error> {
        let reason = "the Hamming decoder is only for the families plain, first-column and columns";
        let code = self.parts::<Baseline>().ok_or_else(|| Error::unsupported(reason))?;
        let decoder = code.code.decoder()?;
        let reach = Reach::Hamming(code.weight_of((decoder.erasure_distance() - 1) / 2));
        Ok(Box::new(self.validated(code.decoder_around(decoder).reaching(reach))))
    }
}

impl Mapping {
    fn new(placement: Placement, shape: Shape, backend: Backend) -> Self {
        let field = shape.field().with_backend(backend);
        let degree = if placement == Placement::Plain { shape.columns() } else { 1 };
        let alphabet = Extension::new(field.order() + 1, degree)
            .expect("the size was checked")
            .with_backend(backend);
        let units = (0..alphabet.size().degree).map(|digit| alphabet.characteristic().pow(digit));
        let images = Vec::from_iter(units.map(|unit| alphabet.combine(unit)));
        let maps = [PrimeMap::new(&alphabet, &images), PrimeMap::inverting(&alphabet, &images)];
        Self { placement, shape, field, alphabet, maps }
    }

    /// The Hamming-metric word in a word.
    fn gather(&self, word: &[u8], symbols: &mut [u8]) {
        if self.placement == Placement::Columns {
            return symbols.copy_from_slice(word);
        }
        for (position, block) in word.chunks_exact(self.shape.block_bytes()).enumerate() {
            let columns =
                Symbol::unpack(block, self.shape.symbol_bytes()).take(self.alphabet.degree());
            let number =
                columns.zip(0..).map(|(column, c)| column.0 * self.alphabet.q().pow(c)).sum();
            self.maps[0].apply(Symbol(number)).write(
                symbols,
                self.alphabet.symbol_bytes(),
                position,
            );
        }
    }

    /// The block that holds a position, and what a symbol there puts in each of its columns.
    #[inline]
    fn place(
        &self,
        position: usize,
        symbol: Symbol,
    ) -> (usize, impl Iterator<Item = (usize, Symbol)>) {
        let symbols = self.placement.symbols_per_block(self.shape);
        let (first, Symbol(number)) = (position % symbols, self.maps[1].apply(symbol));
        let column = move |c: usize| (first + c, Symbol(self.alphabet.entry(number, c)));
        (position / symbols, (0..self.alphabet.degree()).map(column))
    }
}

impl BuiltIn for Baseline {
    fn components(&self) -> &[SymbolComponent] {
        slice::from_ref(&self.code)
    }

    fn decoder_of(&self, mut decoders: Vec<SymbolComponentDecoder>) -> Result<BoxedDecoder, Error> {
        Ok(Box::new(self.decoder_around(decoders.remove(0))))
    }

    fn blocks(&self) -> Blocks {
        Blocks::equal(self.mapping.shape, self.length)
    }

    fn proved_distance(&self) -> usize {
        if self.code.distance_is_stated() { 1 } else { self.distance }
    }

    fn digits(&self) -> usize {
        self.code.dimension() * self.mapping.alphabet.prime_degree()
    }

    fn distance(&self) -> usize {
        self.distance
    }

    fn encode(&self, messages: &[u8], words: &mut [u8]) {
        let (mut coder, mut symbols, shape) =
            (MessageCoder::new(&self.code), self.room(), self.mapping.shape);
        words.fill(0);
        for (index, word) in words.chunks_exact_mut(self.word_bytes()).enumerate() {
            coder.encode((messages, index * coder.digits), &mut symbols);
            for (position, symbol) in
                Symbol::unpack(&symbols, self.mapping.alphabet.symbol_bytes()).enumerate()
            {
                let (block, columns) = self.mapping.place(position, symbol);
                columns.for_each(|(c, column)| {
                    column.write(word, shape.symbol_bytes(), block * shape.columns() + c)
                });
            }
        }
    }

    fn read_messages(&self, words: &[u8], messages: &mut [u8]) {
        let (mut coder, mut symbols) = (MessageCoder::new(&self.code), self.room());
        for (index, word) in words.chunks_exact(self.word_bytes()).enumerate() {
            self.mapping.gather(word, &mut symbols);
            coder.read_message(&symbols, (messages, index * coder.digits));
        }
    }

    fn decoder(&self) -> Result<BoxedDecoder, Error> {
        self.decoder_of(vec![self.code.decoder()?])
    }

    fn check_matrix(&self) -> Option<Matrix> {
        let (Mapping { placement, shape, field, alphabet, .. }, checks) =
            (&*self.mapping, self.code.check_matrix());
        let (columns, degree, symbols) =
            (shape.columns(), alphabet.degree(), self.length * shape.columns());
        let size = (symbols - self.code.dimension() * degree, symbols);
        let basis = Vec::from_iter(alphabet.powers(alphabet.generator()).take(degree));
        Some(Matrix::from_fn(*field, size, |row, position| {
            let (block, column) = (position / columns, position % columns);
            match placement {
                Placement::Columns => checks[(row, position)],
                Placement::Plain => Symbol(alphabet.coordinate(
                    alphabet.mul(checks[(row / degree, block)], basis[column]),
                    row % degree,
                )),
                Placement::FirstColumn if column == 0 && row < checks.rows() => {
                    checks[(row, block)]
                }
                // Each other column is 0, by a check of its own.
                Placement::FirstColumn => {
                    Symbol((column > 0 && row == checks.rows() + position - block - 1).into())
                }
            }
        }))
    }
}

struct BaselineSearch {
    mapping: Arc<Mapping>,
    decoder: SymbolComponentDecoder,
    symbols: Vec<u8>,
    erased: Vec<usize>,
}

impl DamageSearch for BaselineSearch {
    fn find(&mut self, word: &[u8], known: &ReducedHints, damage: &mut Damage) -> bool {
        let mapping @ Mapping { placement, shape, .. } = &*self.mapping;
        let symbols = placement.symbols_per_block(*shape);
        mapping.gather(word, &mut self.symbols);
        self.erased.clear();
        self.erased.extend(
            known.blocks().flat_map(|hints| hints.block * symbols..(hints.block + 1) * symbols),
        );
        let Some(errors) = self.decoder.find_errors(&self.symbols, &self.erased) else {
            return false;
        };
        for error in errors {
            let (block, columns) = mapping.place(error.position, error.value);
            columns.for_each(|(column, value)| damage.add(block, column, value));
        }
        if *placement == Placement::FirstColumn {
            for (position, value) in Symbol::unpack(word, shape.symbol_bytes()).enumerate() {
                if value != Symbol::ZERO && !position.is_multiple_of(shape.columns()) {
                    damage.add(position / shape.columns(), position % shape.columns(), value);
                }
            }
        }
        true
    }
}
