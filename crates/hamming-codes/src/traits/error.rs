//! What can go wrong in naming, building and decoding a code.

/// A word, message or set of erasures whose length is not the code's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("expected length {expected}, found {found}")]
pub struct WrongLength {
    expected: usize,
    found: usize,
}

impl WrongLength {
    /// Compares two lengths.
    ///
    /// # Errors
    /// If they differ.
    #[inline]
    pub fn check(expected: usize, found: usize) -> Result<(), Self> {
        if expected == found { Ok(()) } else { Err(Self { expected, found }) }
    }

    /// The length that was needed.
    pub fn expected(&self) -> usize {
        self.expected
    }

    /// The length that came.
    pub fn found(&self) -> usize {
        self.found
    }
}

/// Why a message of symbols was not encoded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EncodeError {
    /// The message has the wrong length.
    #[error(transparent)]
    WrongLength(#[from] WrongLength),
    /// The message has a symbol that is not in the code's field.
    #[error("the symbol at position {position} of the message is outside the code's field")]
    OutsideField {
        /// Its position, from 0.
        position: usize,
    },
    /// The symbols came as bytes, and the code's have more bits.
    #[error("symbols of {bits} bits do not fit in bytes: give them as u16")]
    #[non_exhaustive]
    SymbolsTooWide {
        /// The bits of the code's symbols.
        bits: u32,
    },
}

/// What became of one word.
pub type Outcome = Result<(), DecodeError>;

#[inline]
pub(crate) fn outcome(corrected: bool) -> Outcome {
    if corrected { Ok(()) } else { Err(DecodeError::BeyondRadius) }
}

/// Why a word was not decoded. The word is then as it was.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DecodeError {
    /// No codeword lies within the decoder's radius.
    #[error("no codeword lies within the decoder's radius")]
    BeyondRadius,
    /// The word, or what came with it, has the wrong length.
    #[error(transparent)]
    WrongLength(#[from] WrongLength),
    /// The word came with knowledge of the damage that this decoder cannot use.
    #[error("this decoder takes no erasures or hints")]
    ErasuresUnsupported,
    /// The word has a symbol that is not in the code's field.
    #[error("the symbol at position {position} is outside the code's field")]
    #[non_exhaustive]
    OutsideField {
        /// Its position, from 0.
        position: usize,
    },
    /// An erasure is past the end of the word, or is listed twice.
    #[error("the erased position {position} is past the end of the word, or is listed twice")]
    #[non_exhaustive]
    BadErasure {
        /// The position.
        position: usize,
    },
    /// The symbols came as bytes, and the code's have more bits.
    #[error("symbols of {bits} bits do not fit in bytes: give them as u16")]
    #[non_exhaustive]
    SymbolsTooWide {
        /// The bits of the code's symbols.
        bits: u32,
    },
}

/// Why a code or its decoder cannot be made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CodeError {
    /// The text is not a SPEC.
    #[error("cannot read the spec {spec:?}: {reason}")]
    #[non_exhaustive]
    Spec {
        /// The text, cut short if it is long.
        spec: String,
        /// What is wrong with it.
        reason: String,
    },
    /// No code has these parameters.
    #[error("no such code: {reason}")]
    #[non_exhaustive]
    NoSuchCode {
        /// Which parameter is at fault.
        reason: String,
    },
    /// A size is past a stated limit.
    #[error("{what} is {found}, and the limit is {limit}")]
    #[non_exhaustive]
    Limit {
        /// The quantity.
        what: &'static str,
        /// Its value.
        found: u64,
        /// Its greatest allowed value.
        limit: u64,
    },
    /// A generator matrix cannot be read.
    #[error("{file}: {reason}")]
    #[non_exhaustive]
    Matrix {
        /// The file's name.
        file: String,
        /// The cause, with the line where there is one.
        reason: String,
    },
    /// Computing the distance would pass the budget.
    #[error(
        "the distance lies between {lower} and {upper}, and would take too long to compute: \
         state it with distance=D"
    )]
    #[non_exhaustive]
    UnknownDistance {
        /// What was proved.
        lower: usize,
        /// The weight of the lightest codeword found.
        upper: usize,
    },
    /// No decoder reaches the radius within the budget.
    #[error(
        "no decoder for this code: correcting {radius} errors from its matrices takes about \
         2^{} steps a word, and the budget is 2^{}", .steps.ilog2(), .budget.ilog2()
    )]
    #[non_exhaustive]
    NoDecoder {
        /// The radius that the code's distance asks for.
        radius: usize,
        /// The work for one word, at worst.
        steps: u64,
        /// The most work allowed.
        budget: u64,
    },
    /// No longer returned: a code that is known only by a matrix is decoded from it, or gets
    /// [`CodeError::NoDecoder`].
    #[error("no decoder is built in for a code that is given by a matrix: plug one in")]
    NeedsPlugIn,
}

impl CodeError {
    pub(crate) fn no_such_code(reason: impl Into<String>) -> Self {
        Self::NoSuchCode { reason: reason.into() }
    }

    pub(crate) fn check_limit(what: &'static str, found: usize, limit: usize) -> Result<(), Self> {
        let (found, limit) = (found as u64, limit as u64);
        if found <= limit { Ok(()) } else { Err(Self::Limit { what, found, limit }) }
    }
}
