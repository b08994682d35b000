//! Reed–Solomon codes as other software writes them.
//!
//! Only the spelling differs from a [`SymbolComponent`]'s. The symbols are in another basis, which
//! [`basis`] undoes. And a word c₀, c₁, … is the polynomial Σ cᵢ·xⁿ⁻¹⁻ⁱ, whose roots are the inverses
//! of those of Σ cᵢ·xⁱ, so inverting the roots takes the place of reversing every word.

mod basis;
mod decoder;
mod spec;
mod symbol;

use std::fmt;
use std::sync::Arc;

use gf2m::{Backend, Symbol};

use crate::{CodeError, EncodeError, SymbolCode, SymbolComponent, WrongLength};
use basis::Basis;
pub use decoder::ReedSolomonDecoder;
pub use spec::ReedSolomonSpec;
pub use symbol::ReedSolomonSymbol;

/// A Reed–Solomon code with the words of libfec, `reedsolo`, CCSDS, DVB, QR codes and the like. It is
/// immutable, and cheap to clone.
///
/// A word is its data and then its parity, with the highest coefficient first. It is a slice of
/// bytes or of `u16`, with one symbol in each. [`ReedSolomonSpec`] has the parameters.
///
/// ```
/// use hamming_codes::ReedSolomon;
///
/// let code = ReedSolomon::new(9, 5)?;
/// let mut word = code.encode(b"hello")?;
///
/// word[0] = b'j'; // One error,
/// word[3..5].fill(0); // and two erasures.
/// assert_eq!(code.decoder().correct(&mut word, &[3, 4])?, 1);
/// assert_eq!(&word[..5], b"hello");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct ReedSolomon {
    spec: ReedSolomonSpec,
    basis: Arc<Basis>,
    /// The same code in our basis.
    component: SymbolComponent,
}

impl ReedSolomon {
    /// The code of bytes that has the default of every other [parameter](ReedSolomonSpec), as
    /// `reedsolo`, DVB and QR codes do.
    ///
    /// # Errors
    /// Unless 0 < `dimension` < `length` ≤ 255.
    pub fn new(length: usize, dimension: usize) -> Result<Self, CodeError> {
        ReedSolomonSpec::new(length, dimension).build()
    }

    /// A standard's code, as in [`ReedSolomonSpec::named`].
    ///
    /// # Errors
    /// If the name is not `ccsds`, `ccsds-dual` or `dvb`.
    pub fn named(name: &str) -> Result<Self, CodeError> {
        ReedSolomonSpec::named(name)?.build()
    }

    /// The code with as much parity, and less data.
    ///
    /// # Errors
    /// If the length is greater than this code's, or leaves no data.
    pub fn shortened(&self, length: usize) -> Result<Self, CodeError> {
        self.spec.shortened(length)?.build_on(self.backend())
    }

    /// The number of symbols in a word.
    pub fn length(&self) -> usize {
        self.component.length()
    }

    /// The number of those that are data.
    pub fn dimension(&self) -> usize {
        self.component.dimension()
    }

    /// One more than the number of parity symbols. It corrects e errors and s erasures whenever
    /// 2e + s is below this.
    pub fn distance(&self) -> usize {
        self.length() - self.dimension() + 1
    }

    /// The number of bits in a symbol.
    pub fn bits(&self) -> u32 {
        self.component.field().bits()
    }

    /// The field's primitive polynomial.
    pub fn modulus(&self) -> u32 {
        let field = self.component.field();
        let conway = 1 << field.bits() | field.pow(field.generator(), field.bits().into()).0 as u32;
        self.spec.modulus.unwrap_or(conway)
    }

    /// The index of the generator polynomial's first root.
    pub fn first_root(&self) -> usize {
        self.spec.first_root
    }

    /// The logarithm of the ratio of its roots.
    pub fn root_step(&self) -> usize {
        self.spec.root_step
    }

    /// The back end that encodes and decodes it.
    pub fn backend(&self) -> Backend {
        self.component.field().backend()
    }

    /// The words of some data, end to end. Each takes [`dimension`](Self::dimension) symbols of it.
    ///
    /// # Errors
    /// If the data does not fill whole words, or is not symbols of this code.
    pub fn encode<T: ReedSolomonSymbol>(&self, data: &[T]) -> Result<Vec<T>, EncodeError> {
        let (length, dimension) = (self.length(), self.dimension());
        check_whole(dimension, data.len())?;
        self.check_data(data, dimension)?;
        let mut words = vec![T::default(); data.len() / dimension * length];
        for (word, data) in words.chunks_exact_mut(length).zip(data.chunks_exact(dimension)) {
            word[..dimension].copy_from_slice(data);
        }
        self.write_parity(&mut words);
        Ok(words)
    }

    /// Writes the parity of words that lie end to end, and have their data already.
    ///
    /// # Errors
    /// If the buffer is not whole words, or the data is not symbols of this code. Nothing has then
    /// changed.
    pub fn encode_in_place<T: ReedSolomonSymbol>(
        &self,
        words: &mut [T],
    ) -> Result<(), EncodeError> {
        check_whole(self.length(), words.len())?;
        self.check_data(words, self.length())?;
        self.write_parity(words);
        Ok(())
    }

    /// A decoder of errors and erasures.
    pub fn decoder(&self) -> ReedSolomonDecoder {
        let decoder = self.component.decoder().expect("an alternant code has a decoder");
        ReedSolomonDecoder::new(self.basis.clone(), self.length(), decoder)
    }

    /// Checks the data at the start of each `stride` symbols.
    fn check_data<T: ReedSolomonSymbol>(
        &self,
        buffer: &[T],
        stride: usize,
    ) -> Result<(), EncodeError> {
        if !self.basis.fits_in::<T>() {
            return Err(EncodeError::SymbolsTooWide { bits: self.bits() });
        }
        for (index, part) in buffer.chunks_exact(stride).enumerate() {
            if let Some(position) = self.basis.first_outside(&part[..self.dimension()]) {
                return Err(EncodeError::OutsideField { position: index * stride + position });
            }
        }
        Ok(())
    }

    fn write_parity<T: ReedSolomonSymbol>(&self, words: &mut [T]) {
        let (mut encoder, width) = (self.component.encoder().clone(), self.basis.symbol_bytes());
        let (mut message, mut codeword) = (Vec::new(), vec![0; self.length() * width]);
        for word in words.chunks_exact_mut(self.length()) {
            let (data, parity) = word.split_at_mut(self.dimension());
            self.basis.import_all(data, &mut message);
            encoder.encode(&message, &mut codeword);
            let checks = Symbol::unpack(&codeword[message.len()..], width);
            for (place, check) in parity.iter_mut().zip(checks) {
                *place = self.basis.export(check);
            }
        }
    }
}

/// Checks that so many symbols are whole parts of this size.
fn check_whole(part: usize, symbols: usize) -> Result<(), WrongLength> {
    WrongLength::check(symbols.next_multiple_of(part), symbols)
}

impl fmt::Debug for ReedSolomon {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("ReedSolomon").field(&self.spec).finish()
    }
}
