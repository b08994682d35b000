//! One value for a code of any family and shape.

mod built_in;
pub(crate) mod packing;
mod spec;
mod spec_text;
mod traits;
mod validated;

use std::any::Any;
use std::fmt;
use std::sync::Arc;

use gf2m::{Backend, Matrix};
use hamming_codes::internal::check_length;
use hamming_codes::{SymbolComponent, SymbolDecoder};

use crate::error::Error;
use crate::metric::Shape;
pub(crate) use built_in::BuiltIn;
use built_in::Custom;
pub use spec::{CodeSpec, Family};
pub use traits::{BlockDecoder, BoxedDecoder, Construction, Correction};
use validated::{Validated, WordSpace};

/// A check matrix with more entries than this is refused. It would take 512 MiB.
const MAX_CHECK_ENTRIES: usize = 1 << 26;

/// A sum-rank code of any family, on blocks of any [`Shape`]. It is immutable, and cheap to clone.
///
/// It is built from a [`CodeSpec`], prints as one that leaves nothing to a default, and parses from one.
///
/// Its methods take any number of words, end to end in a buffer of bytes. Their messages lie end to
/// end as a run of bits, the lowest bit of a byte first, with zeros up to a whole byte at the end.
///
/// ```
/// use sumrank::{BlockDecoder, CodeSpec, Shape};
///
/// let code = CodeSpec::new(Shape::square(8)?, 32).with_distance(13).build()?;
/// assert_eq!((code.bits(), code.radius()), (1800, 6));
///
/// let message = vec![0x5a; code.message_bytes(1)];
/// let mut word = code.encode(&message)?;
///
/// // All 64 bits of a block flip, in six blocks. Each error has rank 1.
/// word[..6 * 8].iter_mut().for_each(|column| *column ^= 0xff);
///
/// assert_eq!(code.decoder()?.correct(&mut word)?, 6);
/// assert_eq!(code.messages(&word)?, message);
/// # Ok::<(), sumrank::Error>(())
/// ```
#[derive(Clone)]
pub struct Code {
    parts: Arc<dyn BuiltIn>,
    spec: Option<Arc<CodeSpec>>,
    space: WordSpace,
    bits: usize,
    backend: Backend,
}

impl Code {
    /// The spec leaves nothing to a default. A code that has parts of the user's own has none.
    pub(crate) fn new(parts: impl BuiltIn, spec: Option<CodeSpec>, backend: Backend) -> Self {
        let (space, bits) =
            (WordSpace { shape: parts.shape(), length: parts.length() }, parts.bits());
        Self { parts: Arc::new(parts), spec: spec.map(Arc::new), space, bits, backend }
    }

    /// Its construction, if that has this type.
    #[inline]
    pub(crate) fn parts<T: BuiltIn>(&self) -> Option<&T> {
        (&*self.parts as &dyn Any).downcast_ref()
    }

    /// A code of a family of your own.
    ///
    /// # Errors
    /// If its length, dimension or distance is impossible.
    pub fn custom(construction: impl Construction + 'static) -> Result<Self, Error> {
        let (shape, length, bits) =
            (construction.shape(), construction.length(), construction.bits());
        check_length(length)?;
        shape.check_weight("the distance", construction.distance(), 1, length)?;
        let code = Self::new(Custom(construction), None, Backend::default());
        if !(1..=code.singleton_bits()).contains(&bits) {
            let reason = format!(
                "the dimension must be from 1 to {} bits, and is {bits}",
                code.singleton_bits()
            );
            return Err(Error::no_such_code(reason));
        }
        Ok(code)
    }

    /// Its spec, with nothing left to a default, unless it has parts of your own.
    pub fn spec(&self) -> Option<&CodeSpec> {
        self.spec.as_deref()
    }

    /// The Hamming-metric codes that it is made of: C1 to CN, one, or none. SR(C1, C2) on binary 2×2
    /// blocks has none here, since [`as_binary`](Self::as_binary) gives its quaternary ones.
    pub fn symbol_components(&self) -> &[SymbolComponent] {
        self.parts.components()
    }

    /// The shape of its blocks.
    #[inline]
    pub fn shape(&self) -> Shape {
        self.space.shape
    }

    /// ℓ, the number of blocks in a word.
    #[inline]
    pub fn length(&self) -> usize {
        self.space.length
    }

    /// The dimension over F2, which is the number of bits in a message.
    #[inline]
    pub fn bits(&self) -> usize {
        self.bits
    }

    /// d, a proved lower bound on the minimum sum-rank distance.
    pub fn distance(&self) -> usize {
        self.parts.distance()
    }

    /// ⌊(d − 1)/2⌋, the weight that its decoder always corrects.
    pub fn radius(&self) -> usize {
        (self.distance() - 1) / 2
    }

    /// The Singleton bound on the bits of any code of this shape, length and distance: those of
    /// N·ℓ − d + 1 symbols.
    pub fn singleton_bits(&self) -> usize {
        self.shape().singleton_bits(self.length(), self.distance())
    }

    /// The back end that encodes and decodes it.
    pub fn backend(&self) -> Backend {
        self.backend
    }

    /// The bytes that one word takes.
    #[inline]
    pub fn word_bytes(&self) -> usize {
        self.space.word_bytes()
    }

    /// The bytes that the messages of so many words take.
    #[inline]
    pub fn message_bytes(&self, words: usize) -> usize {
        words.saturating_mul(self.bits).div_ceil(8)
    }

    /// How many words to encode or decode together, for the most speed with little memory.
    pub fn batch_size(&self) -> usize {
        self.parts.batch_size()
    }

    /// The codewords of as many messages as the bytes hold. Where a message has fewer than 8 bits, the
    /// padding of the last byte counts as messages too: [`Code::encode_into`] takes an exact number.
    ///
    /// # Errors
    /// If a whole byte is left over.
    pub fn encode(&self, messages: &[u8]) -> Result<Vec<u8>, Error> {
        let count = (8 * messages.len() / self.bits).max(usize::from(!messages.is_empty()));
        let mut words = vec![0; count * self.word_bytes()];
        self.encode_into(messages, &mut words).map(|()| words)
    }

    /// Writes over each word the codeword of its message.
    ///
    /// # Errors
    /// If the buffers are not those of the same number of words.
    pub fn encode_into(&self, messages: &[u8], words: &mut [u8]) -> Result<(), Error> {
        self.check_sizes(messages, words)?;
        self.parts.encode(messages, words);
        Ok(())
    }

    /// The messages of codewords, without checking that they are codewords.
    ///
    /// # Errors
    /// If the buffer is not whole words, or has a symbol outside the field.
    pub fn messages(&self, words: &[u8]) -> Result<Vec<u8>, Error> {
        let mut messages = vec![0; self.message_bytes(self.space.count(words)?)];
        self.messages_into(words, &mut messages).map(|()| messages)
    }

    /// Writes the messages of codewords over `messages`.
    ///
    /// # Errors
    /// If the buffers are not those of the same number of words, or a symbol is outside the field.
    pub fn messages_into(&self, words: &[u8], messages: &mut [u8]) -> Result<(), Error> {
        self.check_sizes(messages, words)?;
        self.shape().check_symbols(words)?;
        messages.fill(0);
        self.parts.read_messages(words, messages);
        Ok(())
    }

    fn check_sizes(&self, messages: &[u8], words: &[u8]) -> Result<(), Error> {
        let count = self.space.count(words)?;
        let (expected, found) = (self.message_bytes(count), messages.len());
        if expected == found {
            return Ok(());
        }
        let reason = format!(
            "a message has {} bits, so {} {expected} bytes, not {found}",
            self.bits,
            if count == 1 { "it takes".to_owned() } else { format!("{count} of them take") }
        );
        Err(Error::bad_input(reason))
    }

    /// Whether this is one codeword.
    pub fn contains(&self, word: &[u8]) -> bool {
        let mut codeword = vec![0; self.word_bytes()];
        self.messages(word).is_ok_and(|message| {
            self.encode_into(&message, &mut codeword).is_ok() && codeword == word
        })
    }

    /// A parity-check matrix of full rank over GF(q^M), with a column for each symbol of a word.
    ///
    /// # Errors
    /// If the code is not known to be linear over that field, or the matrix would have over 2²⁶ entries.
    pub fn check_matrix(&self) -> Result<Matrix, Error> {
        let symbols = self.length() * self.shape().columns();
        let checks = symbols - self.bits / self.shape().symbol_bits();
        if checks * symbols > MAX_CHECK_ENTRIES {
            let reason = format!(
                "a check matrix of {checks} by {symbols} is past the limit of 2^26 entries"
            );
            return Err(Error::unsupported(reason));
        }
        let reason = "this code has no check matrix over the field of its symbols";
        self.parts.check_matrix().ok_or_else(|| Error::unsupported(reason))
    }

    /// A decoder that reaches its distance, and takes hints.
    ///
    /// # Errors
    /// If a component has no built-in decoder.
    pub fn decoder(&self) -> Result<BoxedDecoder, Error> {
        Ok(Box::new(self.validated(self.parts.decoder()?)))
    }

    /// Its decoder around your own for its [components](Self::symbol_components), in their order. Their
    /// answers are checked, and weaker ones lower the distance that it reaches.
    ///
    /// # Errors
    /// Unless there is one for each component.
    pub fn decoder_around(
        &self,
        decoders: Vec<Box<dyn SymbolDecoder + Send>>,
    ) -> Result<BoxedDecoder, Error> {
        let (expected, found) = (self.symbol_components().len(), decoders.len());
        if found != expected || found == 0 {
            return Err(Error::unsupported(format!(
                "this code takes {expected} decoders of symbols, and was given {found}"
            )));
        }
        let pairs = self.symbol_components().iter().zip(decoders);
        let checked = pairs.map(|(code, own)| code.decoder_around(own));
        Ok(Box::new(self.validated(self.parts.decoder_of(checked.collect())?)))
    }

    /// The decoder, with its input checked first.
    pub(crate) fn validated<D: BlockDecoder>(&self, decoder: D) -> impl BlockDecoder + use<D> {
        Validated { space: self.space, decoder }
    }
}

// A code never changes, so a panic cannot leave it half changed.
impl std::panic::UnwindSafe for Code {}
impl std::panic::RefUnwindSafe for Code {}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(spec) = self.spec() else {
            let (shape, length) = (self.shape(), self.length());
            return f.pad(&format!(
                "a custom code of {length} blocks of {shape} over GF({})",
                shape.q()
            ));
        };
        spec.fmt(f)
    }
}

impl fmt::Debug for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Code({self})")
    }
}
