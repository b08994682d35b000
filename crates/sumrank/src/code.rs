//! One value for a code of any family and shape.

mod built_in;
mod matrices;
mod messages;
pub(crate) mod packing;
mod spec;
mod spec_text;
mod traits;
mod validated;

use std::any::Any;
use std::fmt;
use std::sync::{Arc, OnceLock};

use gf2m::Backend;
use hamming_codes::internal::{LinearCode, check_length};
use hamming_codes::{Distance, SymbolComponent, SymbolDecoder};

use crate::error::Error;
use crate::metric::{Blocks, Shape};
pub(crate) use built_in::BuiltIn;
use built_in::Custom;
pub(crate) use matrices::over_largest_field;
pub(crate) use spec::Rows;
pub use spec::{CodeSpec, Family};
pub use traits::{BlockDecoder, BoxedDecoder, Construction, Correction};
use validated::Validated;

/// A sum-rank code of any family, on blocks of any [`Shape`]. It is immutable, and cheap to clone.
///
/// It is built from a [`CodeSpec`], prints as one that leaves nothing to a default, and parses from one.
///
/// Its methods take any number of words, end to end in a buffer of bytes. Their messages lie end to
/// end as a run of bits, the lowest bit of a byte first, with zeros up to a whole byte at the end.
/// Over an odd field a message is no run of bits: see [`Code::encode_digits`].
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
    blocks: Blocks,
    digits: usize,
    bits: usize,
    backend: Backend,
    warnings: Arc<[String]>,
    /// Its matrices, which are made for the first search that needs them.
    linear: Arc<OnceLock<Result<Arc<LinearCode>, Error>>>,
}

impl Code {
    /// The spec leaves nothing to a default. A code that has parts of the user's own has none.
    pub(crate) fn new(parts: impl BuiltIn, spec: Option<CodeSpec>, backend: Backend) -> Self {
        let (blocks, digits, (warnings, linear)) =
            (parts.blocks(), parts.digits(), Default::default());
        let bits = blocks.shape().bits_of(digits);
        Self {
            parts: Arc::new(parts),
            spec: spec.map(Arc::new),
            blocks,
            digits,
            bits,
            backend,
            warnings,
            linear,
        }
    }

    pub(crate) fn with_warnings(self, warnings: Vec<String>) -> Self {
        Self { warnings: warnings.into(), ..self }
    }

    /// Its construction, if that has this type.
    #[inline]
    pub(crate) fn parts<T: BuiltIn>(&self) -> Option<&T> {
        (&*self.parts as &dyn Any).downcast_ref()
    }

    /// A code of a family of your own.
    ///
    /// # Errors
    /// If its length, dimension or distance is impossible, or its field is odd.
    pub fn custom(construction: impl Construction + 'static) -> Result<Self, Error> {
        let (shape, length, bits) =
            (construction.shape(), construction.length(), construction.bits());
        check_length(length)?;
        if shape.characteristic() != 2 {
            return Err(Error::no_such_code(
                "a family of your own needs characteristic 2; Code::from_generator takes any field",
            ));
        }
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

    /// The signs that a file which it was read from means something else, such as a title that names a
    /// check matrix above a generator.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The shape of each block.
    #[inline]
    pub fn blocks(&self) -> &Blocks {
        &self.blocks
    }

    /// The shape of its blocks, or the enclosing one if they differ.
    #[inline]
    pub fn shape(&self) -> Shape {
        self.blocks.shape()
    }

    /// ℓ, the number of blocks in a word.
    #[inline]
    pub fn length(&self) -> usize {
        self.blocks.length()
    }

    /// The dimension over GF(q), rounded down for a family of your own that is not linear over it.
    pub fn dimension(&self) -> usize {
        self.digits / self.shape().entry_digits()
    }

    /// The dimension over GF(p), which is the number of digits in a message.
    #[inline]
    pub fn digits(&self) -> usize {
        self.digits
    }

    /// ⌊log₂ of the number of codewords⌋. In characteristic 2 it is the number of bits in a message.
    #[inline]
    pub fn bits(&self) -> usize {
        self.bits
    }

    /// d, a lower bound on the minimum sum-rank distance. It is proved, unless you stated it.
    pub fn distance(&self) -> usize {
        self.parts.distance()
    }

    /// ⌊(d − 1)/2⌋, the weight that its decoder always corrects.
    pub fn radius(&self) -> usize {
        (self.distance() - 1) / 2
    }

    /// The greatest weight that its decoder tries. It is above the radius only for an interleaved code.
    pub fn reach(&self) -> usize {
        self.parts.reach()
    }

    /// The part of the distance that does not rest on what you stated.
    #[cfg_attr(
        not(any(feature = "random", feature = "spectrum")),
        expect(dead_code, reason = "only the searches ask")
    )]
    pub(crate) fn proved_distance(&self) -> usize {
        self.parts.proved_distance()
    }

    /// The Singleton bound on the dimension of any code of these blocks and this distance. On equal blocks
    /// with N ≤ M it is M·(N·ℓ − d + 1).
    pub fn singleton_dimension(&self) -> usize {
        self.blocks.singleton_dimension(self.distance())
    }

    /// The distance at which a code of its dimension meets the Singleton bound, if there is one.
    pub(crate) fn optimal_distance(&self) -> Option<usize> {
        let digits = |distance: &usize| {
            self.blocks.singleton_dimension(*distance) * self.shape().entry_digits()
        };
        let distances = Vec::from_iter(1..=self.blocks.greatest_weight());
        distances
            .binary_search_by(|distance| self.digits.cmp(&digits(distance)))
            .ok()
            .map(|index| distances[index])
    }

    /// Whether it is a *maximum sum-rank distance* code, one that meets the Singleton bound, given what a
    /// [search](Code::search_distance) has proved of its distance. It is `None` where that leaves it open.
    pub fn is_msrd<W>(&self, found: &Distance<W>) -> Option<bool> {
        match self.optimal_distance() {
            Some(distance) if distance <= found.lower() => Some(true),
            Some(distance) if distance <= found.upper() => None,
            _ => Some(false),
        }
    }

    /// The Singleton bound in bits.
    pub fn singleton_bits(&self) -> usize {
        self.shape().bits_of(self.singleton_dimension() * self.shape().entry_digits())
    }

    /// The back end that encodes and decodes it.
    pub fn backend(&self) -> Backend {
        self.backend
    }

    /// The bytes that one word takes.
    #[inline]
    pub fn word_bytes(&self) -> usize {
        self.blocks.word_bytes()
    }

    /// How many words to encode or decode together, for the most speed with little memory.
    pub fn batch_size(&self) -> usize {
        self.parts.batch_size()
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
        Validated { blocks: self.blocks.clone(), decoder }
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
