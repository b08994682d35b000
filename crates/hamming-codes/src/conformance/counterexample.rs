//! What the conformance check reports.

use std::fmt;

use f4::{Support, Vector};
use gf2m::Symbol;

use super::case::Case;
use super::interfaces::to_vector;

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
    /// A sum-rank decoder corrected a word, and reported another weight than its error has.
    #[error("the decoder reported the wrong weight")]
    WrongWeight,
    /// A sum-rank decoder refused a whole batch, though all of it was well formed.
    #[error("the decoder refused well-formed words")]
    RefusedGoodInput,
}

/// A word on which a decoder breaks its contract. `W` is the type of its words.
#[derive(Clone, PartialEq, Eq)]
pub struct Counterexample<W = Vector> {
    fault: Fault,
    sent: W,
    received: W,
    erased: Option<Support>,
    batch_size: Option<usize>,
}

impl Counterexample<Vec<Symbol>> {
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

    pub(super) fn quaternary(self) -> Counterexample {
        let Self { fault, sent, received, erased, batch_size } = self;
        Counterexample {
            fault,
            sent: to_vector(&sent),
            received: to_vector(&received),
            erased,
            batch_size,
        }
    }
}

impl<W> Counterexample<W> {
    /// What the decoder did wrong.
    pub fn fault(&self) -> Fault {
        self.fault
    }

    /// The codeword that was damaged.
    pub fn sent(&self) -> &W {
        &self.sent
    }

    /// The word that the decoder was given.
    pub fn received(&self) -> &W {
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

    /// Writes the report, given the two words as text and the positions at which they differ.
    fn describe(
        &self,
        f: &mut fmt::Formatter<'_>,
        [sent, received]: [String; 2],
        wrong: &Support,
    ) -> fmt::Result {
        write!(f, "{}: sent {sent}, received {received}, which differ at {wrong:?}", self.fault)?;
        if let Some(erased) = &self.erased {
            write!(f, ", with erasures at {erased:?}")?;
        }
        self.batch_size.map_or(Ok(()), |size| write!(f, ", in a batch of {size}"))
    }
}

impl fmt::Display for Counterexample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { sent, received, .. } = self;
        self.describe(f, [sent, received].map(Vector::to_string), &(sent + received).support())
    }
}

impl fmt::Display for Counterexample<Vec<Symbol>> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { sent, received, .. } = self;
        let wrong = (0..sent.len()).filter(|&at| sent[at] != received[at]);
        let words = [sent, received].map(|word| {
            format!(
                "[{}]",
                Vec::from_iter(word.iter().map(|symbol| format!("{:x}", symbol.0))).join(" ")
            )
        });
        self.describe(f, words, &Support::from_positions(sent.len(), wrong))
    }
}

/// The same as `Display`, since this is what `unwrap` shows in a test.
impl<W> fmt::Debug for Counterexample<W>
where
    Self: fmt::Display,
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl<W> std::error::Error for Counterexample<W> where Self: fmt::Display {}
