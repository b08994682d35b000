//! Linearized Reed–Solomon codes (Martínez-Peñas, 2018), of which a Gabidulin code has one block.
//!
//! A codeword is the values of a skew polynomial of degree below k at N points in each of ℓ classes.
//! Its distance is N·ℓ − k + 1, which meets the Singleton bound.

use std::collections::BTreeMap;
use std::sync::Arc;

use gf2m::kernels::PrimePower;
use gf2m::skew::{Point, SkewRing};
use gf2m::{Backend, Extension, Matrix, Span, Symbol};
use hamming_codes::SymbolComponent;
use hamming_codes::internal::check_length;

use super::checks::{SkewChecks, moore_matrix};
use super::{Definition, Linearized};
use crate::error::Error;
use crate::metric::{Blocks, Shape};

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
    pub(crate) fn standard(blocks: &Blocks) -> Result<Vec<Self>, Error> {
        let (shape, length) = (blocks.shape(), blocks.length());
        if length >= shape.q() {
            // Up to the limit, any prime power will do.
            let will_do = |&q: &usize| {
                if q > Shape::MAX_Q {
                    q.is_power_of_two()
                } else {
                    PrimePower::of(q as u64).is_some()
                }
            };
            let least = (length + 1..).find(will_do).expect("there is a greater power of 2");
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
            .zip(blocks.shapes())
            .map(|(class, shape)| {
                Self::new(class, field.powers(field.generator()).take(shape.columns()))
            })
            .collect())
    }
}

#[derive(Debug)]
pub(crate) struct Evaluations {
    ring: SkewRing,
    blocks: Vec<EvaluationBlock>,
    /// The most points of a block.
    columns: usize,
    /// The dimension over GF(q^M), k.
    dimension: usize,
}

impl Linearized<Evaluations> {
    pub(crate) fn new(
        sizes: Blocks,
        blocks: Vec<EvaluationBlock>,
        distance: usize,
        backend: Backend,
    ) -> Result<Self, Error> {
        let (shape, field) = (sizes.shape(), sizes.shape().field().with_backend(backend));
        check_length(sizes.length())?;
        shape.check_tall()?;
        sizes.check_weight("the distance", distance, 1)?;
        check_blocks(field, &sizes, &blocks)?;
        let dimension = sizes.greatest_weight() + 1 - distance;
        let definition =
            Evaluations { ring: SkewRing::new(field), blocks, columns: shape.columns(), dimension };
        Ok(Self::of(definition, sizes, field, dimension, distance))
    }
}

fn check_blocks(field: Extension, sizes: &Blocks, blocks: &[EvaluationBlock]) -> Result<(), Error> {
    let (mut span, mut by_norm) = (Span::new(field), BTreeMap::new());
    for (index, EvaluationBlock { class, points }) in blocks.iter().enumerate() {
        let columns = sizes.shape_of(index).columns();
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

    /// A symbol for each point, as a word with the padding of its narrow blocks.
    fn padded(&self, symbols: &[Symbol]) -> Vec<Symbol> {
        let (mut word, mut symbols) =
            (vec![Symbol::ZERO; self.blocks.len() * self.columns], symbols.iter());
        for (columns, block) in word.chunks_mut(self.columns).zip(&self.blocks) {
            columns[..block.points.len()]
                .iter_mut()
                .zip(&mut symbols)
                .for_each(|(place, &symbol)| *place = symbol);
        }
        word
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
                point.value = field.add_product(ring.operate(*point), field.neg(root), point.value);
            }
            triangle.push(values);
        }
        let mut dual = vec![Symbol::ONE; points.len()];
        for (first, values) in triangle.iter().enumerate().rev() {
            let rest = field.dot(&values[1..], &dual[first + 1..]);
            dual[first] =
                field.div(field.neg(rest), values[0]).expect("the points are independent");
        }
        dual
    }
}

impl Definition for Evaluations {
    /// With τ = σ⁻¹ and D(w) = τ(a·w), Σ Dʲ(h)·Eⁱ(β) is τʲ of Σ h·Eⁱ⁺ʲ(β), which is 0 for i + j < n − 1.
    fn checks(&self) -> SkewChecks {
        let (ring, first_row) = (self.ring.opposite(), self.dual_vector());
        let classes = self.blocks.iter().map(|block| ring.twist(block.class, 1)).collect();
        SkewChecks {
            ring,
            classes,
            count: first_row.len() - self.dimension,
            first_row: self.padded(&first_row),
        }
    }

    fn as_hamming_code(&self, checks: impl FnOnce() -> Arc<SkewChecks>) -> SymbolComponent {
        // Whichever matrix has the fewer rows is the quicker to reduce.
        let (field, symbols) = (*self.ring.field(), self.blocks.len() * self.columns);
        let code = if 2 * self.dimension <= self.points().count() {
            let values = moore_matrix(&self.ring, self.points(), self.dimension);
            let rows = (0..self.dimension).map(|row| self.padded(values.row(row)));
            SymbolComponent::from_generator(&Matrix::from_rows(field, symbols, rows), 1)
        } else {
            // Each symbol of padding is 0, by a check of its own.
            let checks = checks();
            let (matrix, padding) =
                (checks.matrix(), (0..symbols).filter(|&at| checks.first_row[at] == Symbol::ZERO));
            let units = padding
                .map(|place| Vec::from_iter((0..symbols).map(|at| Symbol((at == place).into()))));
            let rows = (0..checks.count).map(|row| matrix.row(row).to_vec()).chain(units);
            SymbolComponent::from_checks(&Matrix::from_rows(field, symbols, rows), 1)
        };
        code.expect("the matrix is over the field, and has columns")
    }
}
