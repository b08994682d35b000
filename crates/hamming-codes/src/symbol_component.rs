//! A linear code over any field that is chosen at run time, with its decoders.

mod construction;
mod matrix;

use std::fmt;
use std::sync::{Arc, OnceLock};

use gf2m::{Extension, Matrix, Symbol};

use crate::algebra::alternant::Alternant;
use crate::algebra::fit::Fit;
use crate::algebra::symbol_encoder::SymbolEncoder;
use crate::algebra::symbol_parity::Parity;
use crate::decoders::dense::DenseChecks;
use crate::decoders::symbols::adaptors::{PlugIn, Refitted, Verified};
use crate::decoders::symbols::algebraic::{self, Prototype};
use crate::decoders::symbols::generic::Generic;
use crate::decoders::symbols::{ErrorSearch, trivial};
use crate::distance::Proof;
use crate::{
    CodeError, ComponentSpec, EncodeError, SymbolCode, SymbolComponentDecoder, SymbolDecoder,
    WrongLength,
};
use construction::{Construction, Decoding};

/// A linear code over any finite field: Reed–Solomon, BCH, Goppa, or one of your own. It is
/// immutable, and cheap to clone.
///
/// A message is a codeword's symbols at the pivots of the reduced generator matrix. For a BCH code
/// those are the first ones.
///
/// ```
/// use hamming_codes::gf2m::{Extension, Symbol};
/// use hamming_codes::{ComponentSpec, SymbolCode, SymbolComponent, SymbolDecoder};
///
/// // The Reed–Solomon code [255, 223, 33] over GF(256).
/// let code = SymbolComponent::new(&ComponentSpec::bch(33), Extension::new(256, 1)?, 255)?;
/// let sent = code.encode(&vec![Symbol(7); code.dimension()])?;
///
/// let mut word = sent.clone();
/// word[..20].fill(Symbol::ZERO); // Twelve errors, and eight erasures.
/// code.decoder()?.correct(&mut word, &[0, 1, 2, 3, 4, 5, 6, 7])?;
/// assert_eq!(word, sent);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct SymbolComponent {
    field: Extension,
    distance: Option<usize>,
    built: Arc<Built>,
    warnings: Arc<[String]>,
}

struct Built {
    construction: Construction,
    encoder: OnceLock<SymbolEncoder>,
    decoder: OnceLock<Box<dyn Prototype>>,
    generic_decoder: OnceLock<Result<Generic, CodeError>>,
}

impl SymbolComponent {
    /// The code of this length that a spec names, on the back end of the field. The families are
    /// `bch`, `goppa`, `linear`, `checks`, `zero`, `repetition` and `full`, and each has its `dual`.
    ///
    /// ```
    /// use hamming_codes::gf2m::Extension;
    /// use hamming_codes::{SymbolCode, SymbolComponent};
    ///
    /// let tetracode = SymbolComponent::new(&"linear:rows=1011+0112".parse()?, Extension::new(3, 1)?, 4)?;
    /// assert_eq!((tetracode.dimension(), tetracode.distance()), (2, Some(3)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If no such code exists, a short search cannot find the distance of a matrix's code or refutes the
    /// stated one, the field of another family has more than 16 bits, or another limit is passed.
    pub fn new(spec: &ComponentSpec, field: Extension, length: usize) -> Result<Self, CodeError> {
        Self::of_spec(spec, field, length, Proof::Exact)
    }

    /// As [`SymbolComponent::new`], but a distance that is too costly to find is the lower bound that
    /// was proved.
    ///
    /// # Errors
    /// As for that, but never [`CodeError::UnknownDistance`].
    #[doc(hidden)]
    pub fn with_any_distance(
        spec: &ComponentSpec,
        field: Extension,
        length: usize,
    ) -> Result<Self, CodeError> {
        Self::of_spec(spec, field, length, Proof::AnyLowerBound)
    }

    fn of_spec(
        spec: &ComponentSpec,
        field: Extension,
        length: usize,
        proof: Proof,
    ) -> Result<Self, CodeError> {
        let (construction, warnings) = Construction::new(spec, field, length, proof)?;
        Ok(Self { warnings: warnings.into(), ..Self::of(field, construction)? })
    }

    /// The words that are 0, as polynomials Σ cᵢ·xⁱ, at first·stepʲ for each of their checks j. The step
    /// is primitive, and the size is their length and their dimension.
    pub(crate) fn reed_solomon(
        field: Extension,
        size: (usize, usize),
        first: Symbol,
        step: Symbol,
    ) -> Result<Self, CodeError> {
        Self::of(field, Construction::reed_solomon(field, size, first, step)?)
    }

    /// The span of a matrix's rows, whose distance you state.
    ///
    /// # Errors
    /// If the matrix has no columns or an entry outside its field, or the distance is 0, or a short search
    /// finds a lighter word. A distance of 1 starts no search.
    pub fn from_generator(rows: &Matrix, distance: usize) -> Result<Self, CodeError> {
        Self::of_matrix(rows, distance, || Parity::from_generator(rows.clone()))
    }

    /// The code with this parity-check matrix, whose distance you state.
    ///
    /// # Errors
    /// As for [`SymbolComponent::from_generator`].
    pub fn from_checks(rows: &Matrix, distance: usize) -> Result<Self, CodeError> {
        Self::of_matrix(rows, distance, || Parity::from_checks(rows))
    }

    /// The component with the codewords of your own code. Its messages are the symbols at the pivots,
    /// which may not be how that code encodes.
    ///
    /// # Errors
    /// If it refuses a message, or a codeword has another length, and as for [`SymbolComponent::from_generator`].
    pub fn from_code(code: &dyn SymbolCode) -> Result<Self, CodeError> {
        let unit =
            |index| Vec::from_iter((0..code.dimension()).map(|at| Symbol((at == index).into())));
        let rows = (0..code.dimension())
            .map(|index| code.encode(&unit(index)))
            .collect::<Result<Vec<_>, _>>()
            .map_err(|error| CodeError::no_such_code(format!("it refuses a message: {error}")))?;
        if let Some(row) = rows.iter().find(|row| row.len() != code.length()) {
            let reason = format!("a codeword has length {}, not {}", row.len(), code.length());
            return Err(CodeError::no_such_code(reason));
        }
        Self::from_generator(
            &Matrix::from_rows(code.field(), code.length(), rows),
            code.distance().unwrap_or(1),
        )
    }

    fn of_matrix(
        rows: &Matrix,
        distance: usize,
        parity: impl FnOnce() -> Parity,
    ) -> Result<Self, CodeError> {
        let (field, length) = (rows.field(), rows.columns());
        let mut entries = (0..rows.rows()).flat_map(|row| rows.row(row));
        if let Some(entry) = entries.find(|&&entry| !field.contains(entry)) {
            return Err(CodeError::no_such_code(format!(
                "the entry {entry:?} is not in {field:?}"
            )));
        }
        if length == 0 {
            return Err(CodeError::no_such_code("the length must be at least 1"));
        }
        let code = Construction::of_parity(parity(), Fit::new(length, 0, length)?);
        let singleton = length + 1 - code.dimension;
        if code.dimension > 0 && !(1..=singleton).contains(&distance) {
            let reason = format!("the distance must be from 1 to {singleton}, and is {distance}");
            return Err(CodeError::no_such_code(reason));
        }
        Self::of(field, code.searched(Some(distance), Proof::Exact)?)
    }

    fn of(field: Extension, construction: Construction) -> Result<Self, CodeError> {
        let Construction { fit, dimension, distance, .. } = construction;
        let distance = (dimension > 0).then(|| fit.distance(distance)).transpose()?;
        let (encoder, decoder, generic_decoder) = Default::default();
        let built = Built { construction, encoder, decoder, generic_decoder };
        Ok(Self { field, distance, built: Arc::new(built), warnings: Arc::default() })
    }

    /// Its spec, with nothing left to a default, unless it was made from a matrix.
    pub fn spec(&self) -> Option<&ComponentSpec> {
        self.built.construction.spec.as_ref()
    }

    /// One line for each sign that the file of its matrix means another code, such as a title that
    /// names a check matrix where a generator was read.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Whether the distance was given by its maker, and not proved.
    #[doc(hidden)]
    pub fn distance_is_stated(&self) -> bool {
        match &self.built.construction {
            Construction { spec: Some(spec), .. } => spec.distance.is_some(),
            Construction { decoding: Decoding::Generic, distance, .. } => *distance > 1,
            Construction { .. } => false,
        }
    }

    /// The message of a codeword, without checking that it is one.
    ///
    /// # Errors
    /// If the word has the wrong length.
    pub fn message(&self, codeword: &[Symbol]) -> Result<Vec<Symbol>, WrongLength> {
        WrongLength::check(self.length(), codeword.len())?;
        Ok(self.encoder().parity().message_positions.iter().map(|&at| codeword[at]).collect())
    }

    /// Whether this is a codeword. A word of another length or field is not.
    pub fn contains(&self, word: &[Symbol]) -> bool {
        self.message(word).is_ok_and(|message| self.encode(&message).is_ok_and(|ours| ours == word))
    }

    /// A parity-check matrix of full rank.
    pub fn check_matrix(&self) -> Matrix {
        self.encoder().parity().check_matrix(self.built.construction.fit.shared(), self.length())
    }

    /// The encoder of buffers, which is cloned for use.
    #[doc(hidden)]
    pub fn encoder(&self) -> &SymbolEncoder {
        let Built { construction, encoder, .. } = &*self.built;
        encoder.get_or_init(|| {
            SymbolEncoder::new(
                (construction.parity)(),
                construction.fit.shared(),
                self.alternant().map(|checks| &**checks),
            )
        })
    }

    /// A decoder for errors and erasures that reaches the code's distance.
    ///
    /// # Errors
    /// If the code has no algebraic decoder, and a search from its matrices would pass its budget.
    pub fn decoder(&self) -> Result<SymbolComponentDecoder, CodeError> {
        let Construction { fit, dimension, ref decoding, .. } = self.built.construction;
        let width = self.field.symbol_bytes();
        let Some(distance) = self.distance else {
            return Ok(
                self.decoder_of(2 * fit.length + 1, Box::new(trivial::Zero { field: self.field }))
            );
        };
        let mut search: Box<dyn ErrorSearch> = match decoding {
            _ if dimension == fit.inner_length() => Box::new(trivial::Full),
            Decoding::Majority => {
                Box::new(trivial::Repetition::new(self.field, fit.inner_length()))
            }
            Decoding::Alternant(checks) => {
                self.built.decoder.get_or_init(|| algebraic::prepare(checks, self.field)).clone()
            }
            Decoding::Generic => {
                let prepare =
                    || matrix::decoder(self.encoder().parity(), self.built.construction.distance);
                Box::new(self.built.generic_decoder.get_or_init(prepare).clone()?)
            }
        };
        let is_refitted = fit.puncture > 0 || fit.shared() < fit.length;
        if is_refitted {
            search = Box::new(Refitted::new(search, fit, width));
        }
        let has_other_checks = self.alternant().is_some_and(|checks| !checks.is_whole_code);
        if is_refitted || has_other_checks {
            let encoder = has_other_checks.then(|| self.encoder().clone());
            search = Box::new(Verified::new(search, self.field, distance, encoder));
        }
        Ok(self.decoder_of(distance, search))
    }

    /// Your own decoder of this code, with its input checked first and its answers checked after.
    pub fn decoder_around(&self, decoder: Box<dyn SymbolDecoder + Send>) -> SymbolComponentDecoder {
        let distance =
            decoder.erasure_distance().clamp(1, self.distance.unwrap_or(2 * self.length() + 1));
        let plug_in = Box::new(PlugIn { decoder, field: self.field, symbols: Vec::new() });
        let encoder = Some(self.encoder().clone());
        self.decoder_of(distance, Box::new(Verified::new(plug_in, self.field, distance, encoder)))
    }

    fn decoder_of(&self, distance: usize, search: Box<dyn ErrorSearch>) -> SymbolComponentDecoder {
        SymbolComponentDecoder::new(self.field, self.length(), distance, search)
    }

    /// Its checks, if it is a Reed–Solomon code that the dense decoder takes.
    #[doc(hidden)]
    pub fn dense_checks(&self) -> Option<DenseChecks> {
        DenseChecks::new(self.alternant()?, self.field.bits())
    }

    pub(crate) fn alternant(&self) -> Option<&Arc<Alternant>> {
        match &self.built.construction.decoding {
            Decoding::Alternant(checks) => Some(checks),
            Decoding::Majority | Decoding::Generic => None,
        }
    }
}

impl SymbolCode for SymbolComponent {
    fn field(&self) -> Extension {
        self.field
    }

    fn length(&self) -> usize {
        self.built.construction.fit.length
    }

    fn dimension(&self) -> usize {
        self.built.construction.dimension
    }

    fn distance(&self) -> Option<usize> {
        self.distance
    }

    fn encode(&self, message: &[Symbol]) -> Result<Vec<Symbol>, EncodeError> {
        WrongLength::check(self.dimension(), message.len())?;
        if let Some(position) = message.iter().position(|&symbol| !self.field.contains(symbol)) {
            return Err(EncodeError::OutsideField { position });
        }
        let width = self.field.symbol_bytes();
        let mut word = vec![0; self.length() * width];
        self.encoder().clone().encode(&Symbol::pack(message, width), &mut word);
        Ok(Symbol::unpack(&word, width).collect())
    }
}

impl fmt::Debug for SymbolComponent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (spec, size) =
            (self.spec().map(ToString::to_string), (self.length(), self.dimension()));
        f.debug_tuple("SymbolComponent").field(&spec).field(&self.field).field(&size).finish()
    }
}
