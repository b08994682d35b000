//! The construction SR(C1, C2), from linear components (Theorem 2.1) or additive ones (Theorem 3.1).

use std::fmt;

use f4::{Backend, BitSlice, BitVec, Vector};
use hamming_codes::{AdditiveCode, Component, ComponentSpec, WrongLength};

use crate::binary::{Reduction, TwoStep, Word};
use crate::error::Error;
use crate::metric::Shape;

/// SR(C1, C2): the words a2·x + a1·x² with a1 in C1 and a2 in C2 (Theorems 2.1 and 3.1).
///
/// It is linear over F2, immutable, and cheap to clone. A message is C1's bits, then C2's.
#[derive(Clone, Debug)]
pub struct SumRankCode {
    pub(crate) components: [Component; 2],
    distance: usize,
}

impl SumRankCode {
    /// The code of two components.
    ///
    /// # Errors
    /// If their lengths differ, or both have dimension 0.
    pub fn new(c1: Component, c2: Component) -> Result<Self, Error> {
        WrongLength::check(c1.length(), c2.length())?;
        let distance = match (c1.distance(), c2.distance()) {
            (Some(d1), Some(d2)) => d1.min(2 * d2).max(d2.min(2 * d1)),
            (Some(only), None) | (None, Some(only)) => 2 * only,
            (None, None) => return Err(Error::ZeroDimension),
        };
        Ok(Self { components: [c1, c2], distance })
    }

    /// The BCH-type code of at least this distance D: `bch:D` with `bch:⌈D/2⌉`.
    ///
    /// # Errors
    /// If the length is 0 or past [`Component::MAX_LENGTH`], or the distance is not 1 to 2ℓ.
    pub fn bch(length: usize, distance: usize) -> Result<Self, Error> {
        let bch = |delta: usize| Component::from_spec(&ComponentSpec::bch(delta.max(1)), length);
        let (c1, c2) = (bch(distance)?, bch(distance.div_ceil(2))?);
        Shape::BINARY_2X2.check_weight("the distance", distance, 1, length)?;
        Self::new(c1, c2)
    }

    /// The same code, encoded and decoded on another back end.
    #[must_use]
    pub fn with_backend(&self, backend: Backend) -> Self {
        Self { components: self.components.each_ref().map(|c| c.with_backend(backend)), ..*self }
    }

    /// The back end that encodes and decodes it.
    pub fn backend(&self) -> Backend {
        self.c1().backend()
    }

    /// The code of the coefficients of x².
    pub fn c1(&self) -> &Component {
        &self.components[0]
    }

    /// The code of the coefficients of x.
    pub fn c2(&self) -> &Component {
        &self.components[1]
    }

    /// ℓ, the number of blocks.
    #[inline]
    pub fn length(&self) -> usize {
        self.c1().length()
    }

    /// The dimension over F2.
    #[inline]
    pub fn bits(&self) -> usize {
        self.c1().bits() + self.c2().bits()
    }

    /// The lower bound d = max(min(d1, 2·d2), min(d2, 2·d1)) on the distance (Remark 2.1).
    pub fn distance(&self) -> usize {
        self.distance
    }

    /// ⌊(d − 1)/2⌋, the weight that [`SumRankCode::decoder`] always corrects.
    pub fn radius(&self) -> usize {
        (self.distance - 1) / 2
    }

    /// The Singleton-like bound 2·(2ℓ − d + 1) on the bits of any code of this length and distance.
    pub fn singleton_bits(&self) -> usize {
        Shape::BINARY_2X2.singleton_bits(self.length(), self.distance)
    }

    /// The codeword of a message.
    ///
    /// # Errors
    /// If the message has the wrong length.
    pub fn encode(&self, message: &BitSlice) -> Result<Word, WrongLength> {
        let mut codeword = Word::zeros(self.length());
        self.encode_into(message, &mut codeword).map(|()| codeword)
    }

    /// Writes the codeword of a message over `codeword`, without allocating.
    ///
    /// # Errors
    /// If either has the wrong length.
    pub fn encode_into(&self, message: &BitSlice, codeword: &mut Word) -> Result<(), WrongLength> {
        WrongLength::check(self.bits(), message.len())?;
        let (first, second) = message.split_at(self.c1().bits());
        self.c1().encode_into(first, &mut codeword.parts[0])?;
        self.c2().encode_into(second, &mut codeword.parts[1])
    }

    /// The message of a codeword, without checking that it is one.
    ///
    /// # Errors
    /// If the word has the wrong length.
    pub fn message(&self, codeword: &Word) -> Result<BitVec, WrongLength> {
        let mut message = BitVec::repeat(false, self.bits());
        self.message_into(codeword, &mut message).map(|()| message)
    }

    /// Writes the message of a codeword over `message`, without allocating.
    ///
    /// # Errors
    /// If either has the wrong length.
    pub fn message_into(&self, codeword: &Word, message: &mut BitSlice) -> Result<(), WrongLength> {
        WrongLength::check(self.bits(), message.len())?;
        let split = self.c1().bits();
        self.c1().message_into(codeword.a1(), &mut message[..split])?;
        self.c2().message_into(codeword.a2(), &mut message[split..])
    }

    /// Whether this is a codeword. A word of another length is not.
    pub fn contains(&self, word: &Word) -> bool {
        self.c1().contains(word.a1()) && self.c2().contains(word.a2())
    }

    /// A basis over F2: the codewords of the messages that have one bit set.
    pub fn basis(&self) -> Vec<Word> {
        let zeros = || Vector::zeros(self.length());
        let firsts = self.c1().basis().into_iter().map(|a1| Word { parts: [a1, zeros()] });
        let seconds = self.c2().basis().into_iter().map(|a2| Word { parts: [zeros(), a2] });
        firsts.chain(seconds).collect()
    }

    /// The two-step decoder around the built-in ones. It reaches the full radius, and takes hints.
    ///
    /// # Errors
    /// If a component has no decoder within the budget.
    pub fn decoder(&self) -> Result<TwoStep, Error> {
        Ok(TwoStep::new(self, self.c1().decoder()?, self.c2().decoder()?)?.trusted())
    }

    /// The paper's decoder around the built-in ones. Its radius may be below the code's.
    ///
    /// # Errors
    /// If a component has no decoder within the budget.
    pub fn reduction_decoder(&self) -> Result<Reduction, Error> {
        Ok(Reduction::new(self, self.c1().decoder()?, self.c2().decoder()?)?.trusted())
    }
}

/// Two codes are equal if they have the same codewords, whatever their SPECs and back ends.
impl PartialEq for SumRankCode {
    fn eq(&self, other: &Self) -> bool {
        self.components == other.components
    }
}

impl Eq for SumRankCode {}

/// It prints as `SR(C1; C2) of length ℓ`, with each component's SPEC.
impl fmt::Display for SumRankCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("SR({}; {}) of length {}", self.c1(), self.c2(), self.length()))
    }
}
