//! The shape of a block, and what needs no code: ranks, and the entries of symbols.

use pyo3::prelude::*;
use sumrank::Symbol;
use sumrank::gf2m::Extension;

use crate::buffers::{Input, Output};
use crate::errors::value_error;
use crate::work::{Halt, Threads, in_pieces};

/// The blocks in one piece of a batch.
const PIECE: usize = 1 << 13;

#[pyclass(frozen, module = "sumrank._native")]
pub(crate) struct Shape(pub(crate) sumrank::Shape);

#[pymethods]
impl Shape {
    #[new]
    fn new(block: (usize, usize), q: usize) -> PyResult<Self> {
        let shape = sumrank::Shape::new(block.0, block.1).and_then(|shape| shape.over(q));
        shape.map(Self).map_err(value_error)
    }

    #[getter]
    fn block(&self) -> (usize, usize) {
        (self.0.rows(), self.0.columns())
    }

    #[getter]
    fn q(&self) -> usize {
        self.0.q()
    }

    fn ranks(&self, blocks: Input<'_>, mut ranks: Output<'_>, threads: Threads) -> PyResult<()> {
        let pieces = blocks.as_slice()?.chunks(PIECE * self.0.block_bytes());
        let pieces = pieces.zip(ranks.as_slice_mut()?.chunks_mut(PIECE));
        in_pieces(blocks.py(), (threads, &Halt::new()), pieces, |(blocks, places)| {
            // Another thread may change the array after the library has checked it.
            let blocks = blocks.to_vec();
            let ranks = self.0.ranks(&blocks).map_err(value_error)?;
            places.iter_mut().zip(ranks).for_each(|(place, rank)| *place = rank as u8);
            Ok(())
        })
    }

    /// Replaces each symbol by its coordinates x_c over GF(q), as the integer Σ x_c·q^c.
    fn to_coordinates(&self, symbols: Output<'_>) -> PyResult<()> {
        self.replace_each(symbols, |field, symbol| Symbol(field.coordinates(symbol)))
    }

    /// The inverse of `to_coordinates`.
    fn combine(&self, coordinates: Output<'_>) -> PyResult<()> {
        self.replace_each(coordinates, |field, Symbol(coordinates)| field.combine(coordinates))
    }
}

impl Shape {
    fn replace_each(
        &self,
        mut symbols: Output<'_>,
        map: fn(&Extension, Symbol) -> Symbol,
    ) -> PyResult<()> {
        let (py, field, width) = (symbols.py(), self.0.field(), self.0.symbol_bytes());
        let pieces = symbols.as_slice_mut()?.chunks_mut(PIECE * width);
        in_pieces(py, (Some(1), &Halt::new()), pieces, |piece| {
            for index in 0..piece.len() / width {
                map(&field, Symbol::read(piece, width, index)).write(piece, width, index);
            }
            Ok(())
        })
    }
}

/// The modulus of GF(`p`^`degree`), whose digit i in base p is the coefficient of xⁱ.
#[pyfunction]
#[pyo3(signature = (degree, p = 2))]
pub(crate) fn conway_polynomial(degree: usize, p: u64) -> PyResult<u128> {
    let field = Extension::new(p, degree).map_err(value_error)?;
    let lower_terms = field.neg(field.pow(field.generator(), degree as u64));
    Ok(u128::from(field.order()) + 1 + u128::from(lower_terms.0))
}
