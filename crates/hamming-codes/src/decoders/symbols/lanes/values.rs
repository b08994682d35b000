//! The roots of Λ and the values of the errors, with a word in each byte lane.

use std::hint::select_unpredictable;

use fearless_simd::prelude::*;
use gf2m::kernels::{Bytes, CHUNK, Isa, LaneTransform};
use gf2m::{Element, Symbol};

use super::key_equation::KeyEquation;
use crate::algebra::alternant::Alternant;
use crate::decoders::alternant::forney::{Forney, Root};
use crate::decoders::symbols::group::{WordSet, WrongSymbol};

/// A point x = 1/Xᵢ.
#[derive(Clone, Copy, Default)]
struct Point {
    position: u8,
    /// The transform's rows of x and of x².
    row: u8,
    row_of_square: u8,
}

/// A point, and the lanes in which it is a root.
#[derive(Clone, Copy, Default)]
struct Hit {
    lanes: u32,
    point: Point,
}

pub(super) struct Values<S: Isa> {
    forney: Forney,
    points: Vec<Point>,
    /// Λ, Λ₁ and Ω at every point, where Λ_odd(x) = x·Λ₁(x²).
    tables: [Vec<Bytes<S>>; 3],
    hits: Vec<Hit>,
}

impl<S: Isa> Values<S> {
    pub(super) fn new(transform: &LaneTransform<S>, checks: &Alternant) -> Self {
        let point = |(position, x): (usize, Element)| Point {
            position: position as u8,
            row: transform.row(x),
            row_of_square: transform.row(checks.field.mul(x, x)),
        };
        Self {
            forney: Forney::new(checks),
            points: checks.inverse_locators().map(point).collect(),
            tables: std::array::from_fn(|_| transform.zeros()),
            hits: vec![Hit::default(); checks.locators.len() + 1],
        }
    }

    /// Returns the lanes that have an error within reach, and writes those over the errors.
    #[inline(always)]
    pub(super) fn find(
        &mut self,
        transform: &LaneTransform<S>,
        key_equation: &KeyEquation<S>,
        errors: &mut Vec<WrongSymbol>,
    ) -> WordSet {
        let (locator, evaluator) = (key_equation.locator(), key_equation.evaluator());
        let mut root_counts = Bytes::splat(locator[0].simd, 0);
        if evaluator.is_empty() {
            errors.clear();
            return key_equation.solved(root_counts);
        }
        let polynomials = [(locator, 1), (&locator[1..], 2), (evaluator, 1)];
        for (rows, (terms, step)) in self.tables.iter_mut().zip(polynomials) {
            let count = terms.len().div_ceil(step);
            for (power, row) in rows[..count].iter_mut().enumerate() {
                *row = terms[power * step];
            }
            transform.evaluate(rows, count);
        }
        let values = &self.tables[0][..];
        for point in &self.points {
            root_counts =
                values[usize::from(point.row)].simd_eq(0).select(root_counts + 1, root_counts);
        }
        let solved = key_equation.solved(root_counts);
        self.list_errors(solved, errors);
        solved
    }

    /// No step branches on where the roots are.
    #[inline(always)]
    fn list_errors(&mut self, solved: WordSet, errors: &mut Vec<WrongSymbol>) {
        let ([locator, odd_part, evaluator], hits) =
            (self.tables.each_ref().map(Vec::as_slice), &mut self.hits[..]);
        let (mut filled, mut roots) = (0, 0);
        for &point in &self.points {
            let lanes = locator[usize::from(point.row)].simd_eq(0).to_bitmask() as u32 & solved.0;
            hits[filled] = Hit { lanes, point };
            filled += usize::from(lanes != 0);
            roots += lanes.count_ones() as usize;
        }
        errors.resize(roots, WrongSymbol { word: 0, position: 0, value: Symbol::ZERO });
        let (list, mut kept, mut current, mut lanes) = (&mut errors[..], 0, 0, hits[0].lanes);
        for _ in 0..roots {
            let (next, point) = (hits[current + 1].lanes, hits[current].point);
            let word = lanes.trailing_zeros() as usize % CHUNK;
            let at = |table: &[Bytes<S>], row: u8| {
                Element::from_bits(table[usize::from(row)][word].into())
            };
            // Both lack a factor x, which changes no quotient.
            let value = self.forney.value(Root {
                position: point.position.into(),
                evaluator: at(evaluator, point.row),
                odd_part: at(odd_part, point.row_of_square),
            });
            list[kept] = WrongSymbol { word, position: point.position.into(), value: value.into() };
            kept += usize::from(value != Element::ZERO);
            lanes &= lanes.wrapping_sub(1);
            current += usize::from(lanes == 0);
            lanes = select_unpredictable(lanes == 0, next, lanes);
        }
        errors.truncate(kept);
    }
}
