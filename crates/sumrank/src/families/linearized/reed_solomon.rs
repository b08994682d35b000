//! Linearized Reed–Solomon codes (Martínez-Peñas, 2018), of which a Gabidulin code has one block.
//!
//! A codeword is the values of a skew polynomial of degree below k at N points in each of ℓ classes.
//! Its distance is N·ℓ − k + 1, which meets the Singleton bound.

use std::collections::BTreeMap;
use std::sync::Arc;

use gf2m::skew::{Point, SkewRing};
use gf2m::{Backend, Extension, Span, Symbol};
use hamming_codes::SymbolComponent;
use hamming_codes::internal::check_length;

use super::checks::{SkewChecks, moore_matrix};
use super::{Definition, Linearized};
use crate::error::Error;
use crate::metric::Shape;

/// Where one block of a linearized Reed–Solomon code is evaluated.
///
/// Its symbol c is Σ fᵢ·Eⁱ(β_c), where E(x) = a·x^q for the class a, and the β_c are its points.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct EvaluationBlock {
    class: Symbol,
    points: Vec<Symbol>,
}

impl EvaluationBlock {
    /// The block of this class, with N points that are independent over GF(q).
    pub fn new(class: Symbol, points: impl IntoIterator<Item = Symbol>) -> Self {
        Self { class, points: Vec::from_iter(points) }
    }

    /// Block b has the class gᵇ, and the points 1, g, g², ….
    pub(crate) fn standard(shape: Shape, length: usize) -> Result<Vec<Self>, Error> {
        if length >= shape.q() {
            let least = (length + 1).next_power_of_two();
            let remedy = match shape.over(least) {
                Ok(_) => format!("the least q that would do is {least}"),
                Err(_) => format!(
                    "it would need q = {least}, which is past the limits for {shape} blocks"
                ),
            };
            return Err(Error::no_such_code(format!(
                "a linearized Reed–Solomon code has fewer than q = {} blocks, not {length}: {remedy}; --family sr has any length",
                shape.q(),
            )));
        }
        let field = shape.field();
        let powers = field.powers(field.generator());
        Ok(powers
            .take(length)
            .map(|class| Self::new(class, field.powers(field.generator()).take(shape.columns())))
            .collect())
    }
}

#[derive(Debug)]
pub(crate) struct Evaluations {
    ring: SkewRing,
    blocks: Vec<EvaluationBlock>,
    /// The dimension over GF(q^M), k.
    dimension: usize,
}

impl Linearized<Evaluations> {
    pub(crate) fn new(
        shape: Shape,
        blocks: Vec<EvaluationBlock>,
        distance: usize,
        backend: Backend,
    ) -> Result<Self, Error> {
        let (field, length) = (shape.field().with_backend(backend), blocks.len());
        check_length(length)?;
        shape.check_weight("the distance", distance, 1, length)?;
        check_blocks(field, shape.columns(), &blocks)?;
        let dimension = shape.columns() * length + 1 - distance;
        let definition = Evaluations { ring: SkewRing::new(field), blocks, dimension };
        Ok(Self::of(definition, (shape, length), field, dimension, distance))
    }
}

fn check_blocks(field: Extension, columns: usize, blocks: &[EvaluationBlock]) -> Result<(), Error> {
    let (mut span, mut by_norm) = (Span::new(field), BTreeMap::new());
    for (index, EvaluationBlock { class, points }) in blocks.iter().enumerate() {
        let reason = if let Some(stray) =
            points.iter().chain([class]).find(|&&symbol| !field.contains(symbol))
        {
            format!("block {index} has {stray:?}, which is not in {field:?}")
        } else if points.len() != columns || span.rank_of(points.iter().copied()) < columns {
            format!(
                "block {index} needs {columns} points that are independent over GF({})",
                field.q()
            )
        } else if *class == Symbol::ZERO {
            format!("the class of block {index} is 0")
        } else if let Some(other) =
            by_norm.insert(field.pow(*class, field.order() / (field.q() - 1)), index)
        {
            format!(
                "the classes of blocks {other} and {index} have the same norm to GF({})",
                field.q()
            )
        } else {
            continue;
        };
        return Err(Error::no_such_code(reason));
    }
    Ok(())
}

impl Evaluations {
    fn points(&self) -> impl Iterator<Item = Point> {
        self.blocks
            .iter()
            .flat_map(|block| block.points.iter().map(|&value| Point::new(block.class, value)))
    }

    /// The h that is orthogonal to the values of every polynomial of degree below n − 1, for n points.
    ///
    /// Those are spanned by the annihilators Aⱼ of the first j points (Newton), whose values form a
    /// triangle. A_(j+1) is (x − r)·Aⱼ, where r is the root of the value of Aⱼ at point j.
    fn dual_vector(&self) -> Vec<Symbol> {
        let (ring, field) = (&self.ring, self.ring.field());
        let (mut points, mut triangle) = (Vec::from_iter(self.points()), Vec::new());
        for first in 0..points.len() - 1 {
            let values = Vec::from_iter(points[first..].iter().map(|point| point.value));
            let root = ring.root(points[first]).expect("the points are independent");
            for point in &mut points[first + 1..] {
                point.value = ring.operate(*point) + field.mul(root, point.value);
            }
            triangle.push(values);
        }
        let mut dual = vec![Symbol::ONE; points.len()];
        for (first, values) in triangle.iter().enumerate().rev() {
            let rest = field.dot(&values[1..], &dual[first + 1..]);
            dual[first] = field.div(rest, values[0]).expect("the points are independent");
        }
        dual
    }
}

impl Definition for Evaluations {
    /// With τ = σ⁻¹ and D(w) = τ(a·w), Σ Dʲ(h)·Eⁱ(β) is τʲ of Σ h·Eⁱ⁺ʲ(β), which is 0 for i + j < n − 1.
    fn checks(&self) -> SkewChecks {
        let (ring, first_row) = (self.ring.opposite(), self.dual_vector());
        let classes = self.blocks.iter().map(|block| ring.twist(block.class, 1)).collect();
        SkewChecks { ring, classes, count: first_row.len() - self.dimension, first_row }
    }

    fn as_hamming_code(&self, checks: impl FnOnce() -> Arc<SkewChecks>) -> SymbolComponent {
        // Whichever matrix has the fewer rows is the quicker to reduce.
        let code = if 2 * self.dimension <= self.points().count() {
            SymbolComponent::from_generator(
                &moore_matrix(&self.ring, self.points(), self.dimension),
                1,
            )
        } else {
            SymbolComponent::from_checks(&checks().matrix(), 1)
        };
        code.expect("the matrix is over the field, and has columns")
    }
}
