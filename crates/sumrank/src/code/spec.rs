//! The name of a sum-rank code, as a value.

use hamming_codes::ComponentSpec;

use crate::metric::Shape;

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
        }
    }
}

/// Names a [`Code`](crate::Code): a shape, a length, a family, and a distance or components.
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
    pub(crate) shape: Shape,
    pub(crate) length: usize,
    pub(crate) family: Family,
    pub(crate) distance: Option<usize>,
    pub(crate) components: Vec<ComponentSpec>,
}

impl CodeSpec {
    /// A code of so many blocks of this shape, in the family `sr`. It still needs a distance, or components.
    pub fn new(shape: Shape, length: usize) -> Self {
        Self { shape, length, family: Family::Sr, distance: None, components: Vec::new() }
    }

    /// The same in another family.
    #[must_use]
    pub fn with_family(self, family: Family) -> Self {
        Self { family, ..self }
    }

    /// The family's code of at least this distance. For `sr`, Ci is then `bch:⌈d/i⌉`.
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

    /// The shape of the blocks.
    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// The number of blocks.
    pub fn length(&self) -> usize {
        self.length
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
