//! What the conformance check reports.

use std::fmt;

use f4::{Support, Vector};

use super::case::Case;

/// A way in which a decoder breaks its contract.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// Its length is not the code's.
    #[error("the decoder's length is not the code's")]
    OtherLength,
    /// The damage was within its radius, and it failed or returned another word.
    #[error("the decoder did not correct damage within its radius")]
    NotCorrected,
    /// It reported a success, and left a word that is not in the code.
    #[error("the decoder returned a word that is not a codeword")]
    NotACodeword,
    /// It returned a codeword that is farther from the word than its radius.
    #[error("the decoder returned a codeword beyond its radius")]
    BeyondRadius,
    /// It failed, and did not leave the word as it was.
    #[error("the decoder failed, and changed the word")]
    ChangedOnFailure,
    /// It reported a success for a word, or for erasures, of the wrong length.
    #[error("the decoder accepted a wrong length")]
    AcceptedWrongLength,
    /// A batch gave other words or outcomes than single calls did.
    #[error("a batch was not decoded as its words are one by one")]
    BatchDiffers,
    /// It panicked.
    #[error("the decoder panicked")]
    Panicked,
}

/// A word on which a decoder breaks its contract.
#[derive(Clone, PartialEq, Eq)]
pub struct Counterexample {
    fault: Fault,
    sent: Vector,
    received: Vector,
    erased: Option<Support>,
    batch_size: Option<usize>,
}

impl Counterexample {
    pub(super) fn new(fault: Fault, case: Case, erasures: bool, batch_size: Option<usize>) -> Self {
        let received = case.received();
        Self {
            fault,
            sent: case.sent,
            received,
            erased: erasures.then_some(case.erased),
            batch_size,
        }
    }

    /// What the decoder did wrong.
    pub fn fault(&self) -> Fault {
        self.fault
    }

    /// The codeword that was damaged.
    pub fn sent(&self) -> &Vector {
        &self.sent
    }

    /// The word that the decoder was given.
    pub fn received(&self) -> &Vector {
        &self.received
    }

    /// The erasures that it was given, if the method takes any.
    pub fn erased(&self) -> Option<&Support> {
        self.erased.as_ref()
    }

    /// The number of words in the batch, if the fault showed only in a batch.
    pub fn batch_size(&self) -> Option<usize> {
        self.batch_size
    }
}

impl fmt::Display for Counterexample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { fault, sent, received, erased, batch_size } = self;
        let wrong = (sent + received).support();
        write!(f, "{fault}: sent {sent}, received {received}, which differ at {wrong:?}")?;
        if let Some(erased) = erased {
            write!(f, ", with erasures at {erased:?}")?;
        }
        batch_size.map_or(Ok(()), |size| write!(f, ", in a batch of {size}"))
    }
}

/// The same as `Display`, since this is what `unwrap` shows in a test.
impl fmt::Debug for Counterexample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Counterexample {}
