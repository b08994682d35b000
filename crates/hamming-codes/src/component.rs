//! A code chosen at run time, with its decoders.

mod check_matrix;
pub(crate) mod construction;
mod parity;
mod search;

use std::borrow::Borrow;
use std::cell::RefCell;
use std::fmt;
use std::sync::{Arc, OnceLock};

use f4::limbs::add_limbs;
use f4::{Backend, BitSlice, BitVec, Vector};

use crate::algebra::echelon::MAX_COLUMNS;
use crate::algebra::fit::MAX_LENGTH;
use crate::decoders::engine::{Engine, EngineMaker};
use crate::decoders::information_sets::Plan;
use crate::decoders::quaternary;
use crate::decoders::syndrome_table::SyndromeTable;
use crate::decoders::trivial::{Full, Repetition, Zero};
use crate::distance::Proof;
use crate::{AdditiveCode, CodeError, ComponentSpec, Decoder, Fitted, WrongLength};
use construction::Construction;

/// A quaternary code of any built-in family. It is immutable, and cheap to clone.
///
/// It is named by a SPEC, and prints as one that leaves nothing to a default.
///
/// | SPEC | code |
/// |---|---|
/// | `bch:δ[,offset=B]` | BCH with designed distance δ |
/// | `binary-bch:δ[,offset=B]` | the F4-span of a binary BCH code |
/// | `cyclic:Z+Z+…`, `constacyclic:Z+Z+…` | the code whose zeros are these cosets |
/// | `goppa:R`, `binary-goppa:R`, `wild-goppa:R` | Goppa, of degree R; `m=M` and `poly=C0+C1+…` are options |
/// | `qr` | quadratic-residue, plain or extended |
/// | `linear:FILE`, `additive:FILE` | the span of a matrix over F4 or F2; `rows=0123+1302` may replace FILE, and `distance=D` states the distance |
/// | `checks:FILE` | the linear code with this parity-check matrix |
/// | `zero`, `repetition`, `full` | the trivial codes |
///
/// Any SPEC takes `,length=N` to build at length N and then shorten or pad, and `,puncture=P` to
/// drop the P highest positions first. `,dual` takes the dual before either. [`ComponentSpec`] is the
/// same as a value.
///
/// Order a word's bits by position, x0 before x1. Its message is its bits at the pivots of the
/// reduced generator matrix: for a BCH code, the first symbols.
#[derive(Clone)]
pub struct Component {
    built: Arc<Construction>,
    warnings: Arc<[String]>,
    distance: Option<usize>,
    backend: Backend,
    /// Made for the first decoder, since many codes are only measured or encoded.
    tables: Arc<OnceLock<Prepared>>,
}

type Prepared = Result<Arc<dyn EngineMaker>, CodeError>;

impl Component {
    /// The greatest length.
    pub const MAX_LENGTH: usize = MAX_LENGTH;

    /// The code of this length that a SPEC names. `linear:FILE` and `additive:FILE` read the file.
    ///
    /// # Errors
    /// If the SPEC or its file cannot be read, no such code exists, or a limit is passed.
    pub fn new(spec: &str, length: usize) -> Result<Self, CodeError> {
        Self::from_spec(&spec.parse()?, length)
    }

    /// The same from a typed spec, which can also hold a matrix's rows.
    ///
    /// ```
    /// use hamming_codes::{AdditiveCode, Component, ComponentSpec};
    ///
    /// let rows = ["100122".parse()?, "010212".parse()?, "001221".parse()?];
    /// let hexacode = Component::from_spec(&ComponentSpec::linear(rows), 6)?;
    /// assert_eq!((hexacode.bits(), hexacode.distance()), (6, Some(4)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Component::new`].
    pub fn from_spec(spec: &ComponentSpec, length: usize) -> Result<Self, CodeError> {
        Self::build(spec, length, Proof::Exact)
    }

    /// The same, for a code that is to be studied and not decoded. Where its exact distance would
    /// take too long to find, it gets the lower bound that was proved, and is not refused.
    ///
    /// # Errors
    /// As for [`Component::new`], but never [`CodeError::UnknownDistance`].
    pub fn from_spec_with_any_distance(
        spec: &ComponentSpec,
        length: usize,
    ) -> Result<Self, CodeError> {
        Self::build(spec, length, Proof::AnyLowerBound)
    }

    /// The component with the codewords of your own code, whose distance it takes as stated. Its
    /// messages are the bits at the pivots, which may not be how that code encodes.
    ///
    /// # Errors
    /// If the length is past 2,048, or a short search refutes the distance.
    pub fn from_code(code: &dyn AdditiveCode) -> Result<Self, CodeError> {
        CodeError::check_limit("the length of a generator matrix", code.length(), MAX_COLUMNS)?;
        let spec = match code.distance() {
            _ if code.bits() == 0 => ComponentSpec::zero(),
            Some(distance) => ComponentSpec::additive(code.basis()).with_distance(distance),
            None => ComponentSpec::additive(code.basis()),
        };
        Self::from_spec(&spec, code.length())
    }

    fn build(spec: &ComponentSpec, length: usize, proof: Proof) -> Result<Self, CodeError> {
        spec.check()?;
        let field = gf2m::Extension::new(4, 1).expect("F4 is a field");
        let (spec, warnings) = spec.with_matrix_read(field, length)?;
        let built = Construction::new(&spec, length, proof)?;
        let distance =
            (built.code.bits() > 0).then(|| built.fit.distance(built.distance)).transpose()?;
        Ok(Self {
            built: Arc::new(built),
            warnings: warnings.into(),
            distance,
            backend: Backend::default(),
            tables: Arc::default(),
        })
    }

    /// The same code, encoded and decoded on another back end.
    #[must_use]
    pub fn with_backend(&self, backend: Backend) -> Self {
        let tables = if backend == self.backend { self.tables.clone() } else { Arc::default() };
        Self { backend, tables, ..self.clone() }
    }

    /// Its spec, with nothing left to a default.
    pub fn spec(&self) -> &ComponentSpec {
        &self.built.spec
    }

    /// One line for each sign that the file of its matrix means another code, such as a title that
    /// names a check matrix where a generator was read.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The back end that encodes and decodes it.
    pub fn backend(&self) -> Backend {
        self.backend
    }

    /// Whether the distance was given by `distance=D`, and not proved.
    pub fn distance_is_stated(&self) -> bool {
        self.built.spec.distance.is_some()
    }

    /// A decoder for errors and erasures that reaches the code's distance.
    ///
    /// # Errors
    /// If the code has no algebraic decoder, and one by information sets would pass its budget.
    pub fn decoder(&self) -> Result<Decoder, CodeError> {
        let Construction { fit, distance: inner_distance, .. } = *self.built;
        let Some(distance) = self.distance else {
            return Ok(Decoder::new(fit.length, 2 * fit.length + 1, Box::new(Zero)));
        };
        let inner = Decoder::new(fit.inner_length(), inner_distance, self.inner_engine()?);
        if fit.puncture == 0 && fit.inner_length() == fit.length {
            return Ok(inner);
        }
        Ok(Decoder::new(
            fit.length,
            distance,
            Box::new(Fitted::new(inner, fit.length, fit.puncture)?),
        ))
    }

    fn inner_engine(&self) -> Result<Box<dyn Engine>, CodeError> {
        let Construction { code, distance, alternant, .. } = &*self.built;
        if code.bits() == 2 * code.length() {
            return Ok(Box::new(Full));
        }
        if code.bits() == 2 && *distance == code.length() {
            return Ok(Box::new(Repetition::new(&code.basis())));
        }
        let tables = self.tables.get_or_init(|| {
            let tables = match alternant {
                Some(checks) => quaternary::prepare(checks, code, self.backend),
                None => Arc::new(Plan::new(&code.basis(), *distance, self.backend)?),
            };
            Ok(SyndromeTable::in_front_of(tables, code, *distance, self.backend))
        });
        Ok(tables.clone()?.engine())
    }

    /// Gives `finish` the word plus the inner codeword that has the same message.
    #[inline]
    fn with_residue<W: Borrow<Vector>, R>(
        &self,
        word: W,
        finish: impl FnOnce(&Vector, W) -> R,
    ) -> R {
        thread_local! {
            static SCRATCH: RefCell<[Vector; 2]> = RefCell::default();
        }
        let code = &self.built.code;
        SCRATCH.with_borrow_mut(|scratch| {
            // Two vectors, so that the two components of a sum-rank code each keep theirs.
            if scratch[0].len() != code.length() {
                scratch.swap(0, 1);
            }
            let [residue, _] = scratch;
            if residue.len() != code.length() {
                *residue = Vector::zeros(code.length());
            }
            residue.fill_from(word.borrow().limbs());
            code.clear_message(residue.limbs_mut(), self.backend);
            residue.keep_first(self.built.fit.shared());
            finish(residue, word)
        })
    }
}

impl AdditiveCode for Component {
    #[inline]
    fn length(&self) -> usize {
        self.built.fit.length
    }

    #[inline]
    fn bits(&self) -> usize {
        self.built.code.bits()
    }

    fn distance(&self) -> Option<usize> {
        self.distance
    }

    fn encode_into(&self, message: &BitSlice, codeword: &mut Vector) -> Result<(), WrongLength> {
        WrongLength::check(self.bits(), message.len())?;
        WrongLength::check(self.length(), codeword.len())?;
        self.built.code.place_message(message, codeword.limbs_mut());
        self.with_residue(codeword, |checks, codeword| {
            add_limbs(codeword.limbs_mut(), checks.limbs());
        });
        Ok(())
    }

    fn message_into(&self, codeword: &Vector, message: &mut BitSlice) -> Result<(), WrongLength> {
        WrongLength::check(self.length(), codeword.len())?;
        WrongLength::check(self.bits(), message.len())?;
        self.built.code.read_message(codeword.limbs(), message);
        Ok(())
    }

    fn contains(&self, word: &Vector) -> bool {
        word.len() == self.length()
            && word.is_zero_from(self.built.fit.shared())
            && self.with_residue(word, |residue, _| residue.is_zero_from(0))
    }
}

/// The message of a codeword of the component's length, as pieces of up to 64 bits with their sizes.
#[inline(always)]
pub fn message_pieces(code: &Component, codeword: &Vector) -> impl Iterator<Item = (u64, usize)> {
    code.built.code.message_pieces(codeword.limbs())
}

/// Two components are equal if they have the same codewords. They then also have the same messages.
impl PartialEq for Component {
    fn eq(&self, other: &Self) -> bool {
        let shares_row = |bit: usize| {
            let mut message = BitVec::repeat(false, self.bits());
            message.set(bit, true);
            self.encode(&message).is_ok_and(|row| other.contains(&row))
        };
        (self.length(), self.bits()) == (other.length(), other.bits())
            && (self.spec() == other.spec() || (0..self.bits()).all(shares_row))
    }
}

impl Eq for Component {}

impl fmt::Display for Component {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.spec().fmt(f)
    }
}

impl fmt::Debug for Component {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Component").field(&self.to_string()).field(&self.length()).finish()
    }
}
