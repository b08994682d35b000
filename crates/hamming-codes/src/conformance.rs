//! Checks any decoder against the contract of the decoder traits.

mod case;
mod counterexample;
mod interfaces;
mod random;
mod shrink;
mod subject;

use gf2m::Symbol;

use crate::{AdditiveCode, ErasureDecoder, HammingDecoder, SymbolComponent, SymbolDecoder};
use case::Case;
pub use counterexample::{Counterexample, Fault};
use interfaces::{Interface, Methods, OverSymbols, Quaternary};
use random::Random;
use subject::{Call, Found, Subject};

/// Small and large in turn, and most of them leave a remainder to a decoder that works in lanes.
const BATCH_SIZES: [usize; 8] = [1, 3, 17, 70, 0, 300, 64, 256];

/// A seeded test of a decoder on random words of its code, within its radius and beyond.
///
/// Within the radius the decoder must return the codeword that was sent. Beyond it, it must return
/// a codeword within the radius, or fail and leave the word alone. It must refuse a wrong length,
/// never panic, and give in a batch what it gives word by word. The first case that fails is made
/// as small as it can be while it still fails.
///
/// ```
/// use hamming_codes::{Component, Conformance, Fault};
///
/// let code = Component::new("bch:5,offset=1", 15)?;
/// Conformance::new().check_with_erasures(&code, &mut code.decoder()?)?;
///
/// // The decoder of another code does not pass.
/// let mut other = Component::new("bch:5,offset=2", 15)?.decoder()?;
/// let found = Conformance::new().with_seed(7).check(&code, &mut other).unwrap_err();
/// assert_eq!(found.fault(), Fault::NotCorrected);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Conformance {
    seed: u64,
    words: usize,
}

impl Default for Conformance {
    fn default() -> Self {
        Self { seed: 0, words: 2000 }
    }
}

impl Conformance {
    /// The check with seed 0 and a budget of 2,000 words.
    pub fn new() -> Self {
        Self::default()
    }

    /// The same check on other words. A later release may draw different ones from a seed.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the budget: this many words are decoded singly and in batches, and as many again with
    /// erasures. From 400 up, one batch has 300. Shrinking a failure decodes up to 20,000 more.
    #[must_use]
    pub fn with_words(self, words: usize) -> Self {
        Self { words, ..self }
    }

    /// Checks the methods of [`HammingDecoder`].
    ///
    /// # Errors
    /// The smallest failing case that was found.
    pub fn check(
        self,
        code: &dyn AdditiveCode,
        decoder: &mut dyn HammingDecoder,
    ) -> Result<(), Counterexample> {
        self.run(&mut Quaternary { code, methods: Methods::Errors(decoder) })
            .map_err(Found::quaternary)
    }

    /// Checks the methods of [`HammingDecoder`], and then those of [`ErasureDecoder`].
    ///
    /// # Errors
    /// The smallest failing case that was found.
    pub fn check_with_erasures(
        self,
        code: &dyn AdditiveCode,
        decoder: &mut dyn ErasureDecoder,
    ) -> Result<(), Counterexample> {
        self.check(code, decoder)?;
        self.run(&mut Quaternary { code, methods: Methods::Erasures(decoder) })
            .map_err(Found::quaternary)
    }

    /// Checks a decoder of a code over GF(2^s).
    ///
    /// # Errors
    /// The smallest failing case that was found.
    pub fn check_symbols(
        self,
        code: &SymbolComponent,
        decoder: &mut dyn SymbolDecoder,
    ) -> Result<(), Counterexample<Vec<Symbol>>> {
        self.run(&mut OverSymbols { code, decoder, takes_erasures: true })
    }

    /// Checks such a decoder on errors alone, for one that comes from Python and takes no erasures.
    #[doc(hidden)]
    pub fn check_symbols_without_erasures(
        self,
        code: &SymbolComponent,
        decoder: &mut dyn SymbolDecoder,
    ) -> Result<(), Counterexample<Vec<Symbol>>> {
        self.run(&mut OverSymbols { code, decoder, takes_erasures: false })
    }

    /// Its seed, for the check of sum-rank decoders.
    #[doc(hidden)]
    pub fn seed(self) -> u64 {
        self.seed
    }

    /// The sizes of the batches that make up its budget.
    #[doc(hidden)]
    pub fn batch_sizes(self) -> impl Iterator<Item = usize> {
        BATCH_SIZES.into_iter().cycle().scan(self.words, |left, size| {
            let size = (*left > 0).then(|| size.min(*left))?;
            *left -= size;
            Some(size)
        })
    }

    fn run(self, interface: &mut dyn Interface) -> Result<(), Found> {
        let subject = &mut Subject::new(interface)?;
        let random = &mut Random::new(self.seed);
        for size in self.batch_sizes() {
            let cases: Vec<Case> = (0..size).map(|_| subject.draw(random)).collect();
            if let Err(failure) = subject.try_cases(&cases, Call::Batch) {
                return Err(shrink::smallest(subject, cases, failure));
            }
        }
        subject.try_wrong_lengths()
    }
}
