//! The name of a sum-rank code, as a value.

use gf2m::Matrix;
use hamming_codes::ComponentSpec;
use hamming_codes::internal::MatrixSource;

use crate::metric::{Blocks, Shape};

/// A way to build a sum-rank code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Family {
    /// `sr`: Chen, Qi and Cheng's SR(C1, …, CN), from N Hamming-metric codes over GF(q^M).
    #[default]
    Sr,
    /// `plain`: a Hamming-metric code over GF(q^(MN)), with one symbol to a block.
    Plain,
    /// `first-column`: a Hamming-metric code in column 0, and zeros in the others.
    FirstColumn,
    /// `columns`: a Hamming-metric code of length N·ℓ, with one symbol to a column.
    Columns,
    /// `lrs`: a linearized Reed–Solomon code, which meets the Singleton bound, and needs ℓ < q.
    Lrs,
    /// `gabidulin`: the same with one block.
    Gabidulin,
    /// `sum-rank-bch`: Martínez-Peñas's subfield subcodes of linearized Reed–Solomon codes.
    SumRankBch,
    /// `matrix`: any code, from its generator matrix or its check matrix.
    Matrix,
}

impl Family {
    /// Every family, the paper's construction first.
    pub const ALL: &[Self] = &[
        Self::Sr,
        Self::Plain,
        Self::FirstColumn,
        Self::Columns,
        Self::Lrs,
        Self::Gabidulin,
        Self::SumRankBch,
        Self::Matrix,
    ];

    /// The name that it prints as, and parses from.
    pub fn name(self) -> &'static str {
        match self {
            Self::Sr => "sr",
            Self::Plain => "plain",
            Self::FirstColumn => "first-column",
            Self::Columns => "columns",
            Self::Lrs => "lrs",
            Self::Gabidulin => "gabidulin",
            Self::SumRankBch => "sum-rank-bch",
            Self::Matrix => "matrix",
        }
    }
}

/// Names a [`Code`](crate::Code): its blocks, a family, and a distance, components or a matrix.
///
/// It prints as the arguments of the `sumrank` command, and parses from them. Whether the code exists
/// is checked when it is built.
///
/// ```
/// use sumrank::{CodeSpec, Family, Shape};
///
/// let spec = CodeSpec::new(Shape::square(4)?.over(16)?, 15).with_family(Family::Lrs).with_distance(17);
/// assert_eq!(spec, "--family lrs --block 4 -q 16 -l 15 -d 17".parse()?);
/// assert_eq!(spec.build()?.bits(), 704);
/// # Ok::<(), sumrank::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct CodeSpec {
    pub(crate) blocks: Blocks,
    pub(crate) family: Family,
    pub(crate) distance: Option<usize>,
    pub(crate) components: Vec<ComponentSpec>,
    pub(crate) matrix: Option<Rows>,
    pub(crate) interleave: usize,
}

/// The matrix that names a code.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Rows {
    pub(crate) source: MatrixSource,
    pub(crate) are_checks: bool,
}

impl CodeSpec {
    /// A code of so many blocks of this shape, in the family `sr`. It still needs a distance, or components.
    pub fn new(shape: Shape, length: usize) -> Self {
        Self::of_blocks(Blocks::equal(shape, length))
    }

    /// The same for blocks of any sizes, which the families `lrs` and `matrix` take.
    pub fn of_blocks(blocks: Blocks) -> Self {
        Self {
            blocks,
            family: Family::Sr,
            distance: None,
            components: Vec::new(),
            matrix: None,
            interleave: 1,
        }
    }

    /// The same in another family.
    #[must_use]
    pub fn with_family(self, family: Family) -> Self {
        Self { family, ..self }
    }

    /// The family's code of at least this distance. For `sr`, Ci is then `bch:⌈d/i⌉`. For `matrix` it
    /// states the distance, in place of a proof.
    #[must_use]
    pub fn with_distance(self, distance: usize) -> Self {
        Self { distance: Some(distance), ..self }
    }

    /// The code of these components, in place of a distance: C1 to CN for `sr`, or the one
    /// Hamming-metric code of `plain`, `first-column` or `columns`.
    #[must_use]
    pub fn with_components(self, components: impl IntoIterator<Item = ComponentSpec>) -> Self {
        Self { components: Vec::from_iter(components), ..self }
    }

    /// The same spec with these components, which leave nothing to a default.
    pub(crate) fn settled<'a>(&self, components: impl Iterator<Item = &'a ComponentSpec>) -> Self {
        Self { distance: None, components: components.cloned().collect(), ..self.clone() }
    }

    /// The span of these rows, in the family `matrix`. [`Code::from_generator`](crate::Code::from_generator)
    /// says what a row is.
    #[must_use]
    pub fn with_generator(self, rows: &Matrix) -> Self {
        self.with_rows(MatrixSource::of(rows), false)
    }

    /// The words that are orthogonal to these rows, in the family `matrix`.
    #[must_use]
    pub fn with_checks(self, rows: &Matrix) -> Self {
        self.with_rows(MatrixSource::of(rows), true)
    }

    /// Either of those, from rows that may be in a file.
    #[doc(hidden)]
    #[must_use]
    pub fn with_rows(self, source: MatrixSource, are_checks: bool) -> Self {
        Self { family: Family::Matrix, matrix: Some(Rows { source, are_checks }), ..self }
    }

    /// For `lrs` and `gabidulin`: cuts the rows of each block into so many *runs*, each of which holds a
    /// word of the code with fewer rows. They are decoded together, past half the distance.
    #[must_use]
    pub fn with_interleave(self, runs: usize) -> Self {
        Self { interleave: runs, ..self }
    }

    /// The number of runs, which is 1 unless the code is interleaved.
    pub fn interleave(&self) -> usize {
        self.interleave
    }

    /// The shape of each block.
    pub fn blocks(&self) -> &Blocks {
        &self.blocks
    }

    /// The shape of the blocks, or the enclosing one if they differ.
    pub fn shape(&self) -> Shape {
        self.blocks.shape()
    }

    /// The number of blocks.
    pub fn length(&self) -> usize {
        self.blocks.length()
    }

    /// The family.
    pub fn family(&self) -> Family {
        self.family
    }

    /// The distance that was asked for, if any.
    pub fn distance(&self) -> Option<usize> {
        self.distance
    }

    /// The components that were given, if any.
    pub fn components(&self) -> &[ComponentSpec] {
        &self.components
    }
}
