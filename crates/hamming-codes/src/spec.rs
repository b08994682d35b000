//! The name of a component, as a value.

use std::path::PathBuf;
use std::sync::Arc;

use f4::Vector;
use gf2m::Symbol;

use crate::algebra::roots::Shift;

/// Names a code of a built-in family, all but its length and its alphabet.
///
/// It prints as a SPEC, and parses from one. Whether the code exists is checked when it is built.
///
/// ```
/// use hamming_codes::{AdditiveCode, Component, ComponentSpec};
///
/// let spec = ComponentSpec::bch(5).with_offset(1);
/// assert_eq!(spec, "bch:5,offset=1".parse()?);
///
/// let code = Component::from_spec(&spec, 15)?;
/// assert_eq!((code.bits(), code.to_string().as_str()), (18, "bch:5,length=15,offset=1"));
/// # Ok::<(), hamming_codes::CodeError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ComponentSpec {
    pub(crate) family: Family,
    pub(crate) offset: Option<usize>,
    pub(crate) extension_degree: Option<u32>,
    pub(crate) polynomial: Option<Vec<u32>>,
    pub(crate) distance: Option<usize>,
    pub(crate) dual: bool,
    pub(crate) length: Option<usize>,
    pub(crate) puncture: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Family {
    Bch { binary: bool, designed_distance: usize },
    Cyclic { shift: Shift, zeros: Vec<usize> },
    Goppa { kind: GoppaKind, degree: usize },
    QuadraticResidue,
    Matrix { role: MatrixRole, source: MatrixSource },
    Zero,
    Repetition,
    Full,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum GoppaKind {
    Plain,
    Binary,
    Wild,
}

/// Where a matrix is. It prints as in a SPEC, as a file's name or as `rows=…`, and parses from that.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum MatrixSource {
    /// A file, which is read when the field and the length are known.
    File(PathBuf),
    /// The rows themselves.
    Rows(Arc<[Vec<Symbol>]>),
}

/// What a matrix's rows are to its code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum MatrixRole {
    Linear,
    Additive,
    Checks,
}

impl Family {
    pub(crate) fn name(&self) -> &'static str {
        match self {
            Self::Bch { binary: false, .. } => "bch",
            Self::Bch { binary: true, .. } => "binary-bch",
            Self::Cyclic { shift: Shift::Constacyclic, .. } => "constacyclic",
            Self::Cyclic { .. } => "cyclic",
            Self::Goppa { kind: GoppaKind::Plain, .. } => "goppa",
            Self::Goppa { kind: GoppaKind::Binary, .. } => "binary-goppa",
            Self::Goppa { kind: GoppaKind::Wild, .. } => "wild-goppa",
            Self::QuadraticResidue => "qr",
            Self::Matrix { role: MatrixRole::Linear, .. } => "linear",
            Self::Matrix { role: MatrixRole::Additive, .. } => "additive",
            Self::Matrix { role: MatrixRole::Checks, .. } => "checks",
            Self::Zero => "zero",
            Self::Repetition => "repetition",
            Self::Full => "full",
        }
    }
}

impl ComponentSpec {
    pub(crate) fn of(family: Family) -> Self {
        let (offset, extension_degree, polynomial, distance, length) = Default::default();
        Self {
            family,
            offset,
            extension_degree,
            polynomial,
            distance,
            dual: false,
            length,
            puncture: 0,
        }
    }

    /// `bch:δ`: a BCH code. Up to the size of its alphabet, that is a Reed–Solomon code or as good.
    pub fn bch(designed_distance: usize) -> Self {
        Self::of(Family::Bch { binary: false, designed_distance })
    }

    /// `binary-bch:δ`: the F4-span of a binary BCH code.
    pub fn binary_bch(designed_distance: usize) -> Self {
        Self::of(Family::Bch { binary: true, designed_distance })
    }

    /// `cyclic:Z+Z+…`: the cyclic code whose zeros are the cosets of these exponents.
    pub fn cyclic(zeros: impl IntoIterator<Item = usize>) -> Self {
        Self::of(Family::Cyclic { shift: Shift::Cyclic, zeros: Vec::from_iter(zeros) })
    }

    /// `constacyclic:Z+Z+…`: the same modulo xⁿ − ω. Each exponent is 1 modulo 3.
    pub fn constacyclic(zeros: impl IntoIterator<Item = usize>) -> Self {
        Self::of(Family::Cyclic { shift: Shift::Constacyclic, zeros: Vec::from_iter(zeros) })
    }

    /// `goppa:R`: the Goppa code of an irreducible polynomial G of this degree.
    pub fn goppa(degree: usize) -> Self {
        Self::of(Family::Goppa { kind: GoppaKind::Plain, degree })
    }

    /// `binary-goppa:R`: the F4-span of the binary Goppa code.
    pub fn binary_goppa(degree: usize) -> Self {
        Self::of(Family::Goppa { kind: GoppaKind::Binary, degree })
    }

    /// `wild-goppa:R`: the quaternary Goppa code of G³.
    pub fn wild_goppa(degree: usize) -> Self {
        Self::of(Family::Goppa { kind: GoppaKind::Wild, degree })
    }

    /// `qr`: the quadratic-residue code, plain or extended.
    pub fn quadratic_residue() -> Self {
        Self::of(Family::QuadraticResidue)
    }

    /// `linear:rows=…`: the span of these rows over F4.
    pub fn linear(rows: impl IntoIterator<Item = Vector>) -> Self {
        Self::matrix(MatrixRole::Linear, rows)
    }

    /// `additive:rows=…`: their span over F2.
    pub fn additive(rows: impl IntoIterator<Item = Vector>) -> Self {
        Self::matrix(MatrixRole::Additive, rows)
    }

    /// `checks:rows=…`: the linear code with this parity-check matrix.
    pub fn checks(rows: impl IntoIterator<Item = Vector>) -> Self {
        Self::matrix(MatrixRole::Checks, rows)
    }

    fn matrix(role: MatrixRole, rows: impl IntoIterator<Item = Vector>) -> Self {
        let symbols = |row: Vector| row.iter().map(|entry| Symbol(entry.digit().into())).collect();
        let source = MatrixSource::Rows(rows.into_iter().map(symbols).collect());
        Self::of(Family::Matrix { role, source })
    }

    /// `zero`: the code whose only word is 0.
    pub fn zero() -> Self {
        Self::of(Family::Zero)
    }

    /// `repetition`: the constant words.
    pub fn repetition() -> Self {
        Self::of(Family::Repetition)
    }

    /// `full`: every word.
    pub fn full() -> Self {
        Self::of(Family::Full)
    }

    /// `offset=B`: a BCH code's consecutive zeros start at α^B.
    #[must_use]
    pub fn with_offset(self, offset: usize) -> Self {
        Self { offset: Some(offset), ..self }
    }

    /// `m=M`: a Goppa code's support lies in the extension of this degree.
    #[must_use]
    pub fn with_extension_degree(self, degree: u32) -> Self {
        Self { extension_degree: Some(degree), ..self }
    }

    /// `poly=C0+C1+…`: a Goppa code's polynomial, the constant first.
    #[must_use]
    pub fn with_polynomial(self, coefficients: impl IntoIterator<Item = u32>) -> Self {
        Self { polynomial: Some(Vec::from_iter(coefficients)), ..self }
    }

    /// `distance=D`: states the distance of a matrix's code, or of a dual, in place of a proof.
    #[must_use]
    pub fn with_distance(self, distance: usize) -> Self {
        Self { distance: Some(distance), ..self }
    }

    /// `dual`: the dual of the built code, before it is punctured, shortened or padded. That is under
    /// Σ xᵢyᵢ for a linear code, and under Tr(Σ xᵢyᵢ) for an additive one.
    #[must_use]
    pub fn dual(self) -> Self {
        Self { dual: !self.dual, ..self }
    }

    /// `length=N`: builds the code at this length, and then shortens or pads it.
    #[must_use]
    pub fn with_length(self, length: usize) -> Self {
        Self { length: Some(length), ..self }
    }

    /// `puncture=P`: drops so many of the highest positions first.
    #[must_use]
    pub fn with_puncture(self, puncture: usize) -> Self {
        Self { puncture, ..self }
    }

    /// The length to build at, for a family that has every length.
    pub(crate) fn natural_length(&self, length: usize) -> usize {
        self.length.unwrap_or(length.saturating_add(self.puncture))
    }

    /// Why no code has this name at any length, if that is so.
    pub(crate) fn fault(&self) -> Option<String> {
        let family = &self.family;
        let is_goppa = matches!(family, Family::Goppa { .. });
        let options = [
            (
                "distance",
                self.distance.is_some(),
                self.dual || matches!(family, Family::Matrix { .. }),
            ),
            ("m", self.extension_degree.is_some(), is_goppa),
            ("offset", self.offset.is_some(), matches!(family, Family::Bch { .. })),
            ("poly", self.polynomial.is_some(), is_goppa),
        ];
        match family {
            Family::Bch { designed_distance: 0, .. } => {
                Some("the designed distance must be at least 1".to_owned())
            }
            Family::Goppa { degree: 0, .. } => Some("the degree must be at least 1".to_owned()),
            Family::Cyclic { zeros, .. } if zeros.is_empty() => {
                Some(format!("{} needs a zero; without any the code is full", family.name()))
            }
            Family::Matrix { source: MatrixSource::Rows(rows), .. } if rows.is_empty() => {
                Some(format!("{} needs a row", family.name()))
            }
            _ => {
                let stray = options.iter().find(|&&(_, is_given, is_taken)| is_given && !is_taken);
                stray.map(|(name, ..)| format!("{} takes no option {name}", family.name()))
            }
        }
    }
}
