//! Multistage decoding as `docs/decoders.md` proves it, with nothing kept between the levels but each
//! block's errors so far. Its registers are linear systems, and its filters are skew polynomials.

use sumrank::gf2m::skew::{Point, SkewRing};
use sumrank::gf2m::{Extension, Matrix};
use sumrank::{BlockHint, BlockHints, Code, Symbol, SymbolCode, SymbolDecoder};

use super::support::{difference, entry, symbols, weigh};

/// The matrix that takes a block's columns y_c to a_(N−1), …, a_0, where aⱼ = Σ y_c·σʲ(h_c).
fn to_coefficients(field: Extension, columns: usize) -> Matrix {
    let basis = Vec::from_iter(field.powers(field.generator()).take(field.degree()));
    let is_dual = |h: Symbol, c: usize| {
        (0..basis.len()).all(|i| field.trace(field.mul(h, basis[i])) == Symbol((i == c).into()))
    };
    let dual = Vec::from_iter(
        (0..columns).filter_map(|c| (0..=field.order()).map(Symbol).find(|&h| is_dual(h, c))),
    );
    Matrix::from_fn(field, (columns, columns), |i, c| {
        field.frobenius(dual[c], (columns - 1 - i) as isize)
    })
}

/// One block, as far as the levels have shown it.
#[derive(Clone)]
struct Known {
    /// The polynomials that take the hinted w, and the hinted u, to 0.
    rows: Vec<Symbol>,
    columns: Vec<Symbol>,
    is_lost: bool,
    errors: Vec<Symbol>,
}

impl Known {
    fn new(ring: &SkewRing, first_level: &[Symbol], hints: &[BlockHint]) -> Self {
        let (field, point) = (ring.field(), |value| Point::new(Symbol::ONE, value));
        let w = |v| {
            field.sum(
                first_level
                    .iter()
                    .enumerate()
                    .map(|(c, &m)| field.mul(m, field.embed(entry(field.q() as usize, v, c)))),
            )
        };
        let ws = hints.iter().filter_map(|&hint| {
            if let BlockHint::Row(v) = hint { Some(point(w(v))) } else { None }
        });
        let us = hints.iter().filter_map(|&hint| {
            if let BlockHint::Column(u) = hint { Some(point(u)) } else { None }
        });
        let (rows, columns) = (
            ring.annihilator(ws).coefficients().to_vec(),
            ring.annihilator(us).coefficients().to_vec(),
        );
        let is_lost =
            hints.contains(&BlockHint::Lost) || rows.len() + columns.len() - 2 >= first_level.len();
        Self { rows, columns, is_lost, errors: Vec::new() }
    }

    fn with(&self, error: Symbol) -> Self {
        Self { errors: [&self.errors[..], &[error]].concat(), ..self.clone() }
    }

    /// ρ + 2L, where L is the least for which Σ λ_l·θˡ(s_(i−l)) = 0 has a solution on the filtered errors.
    fn cost(&self, ring: &SkewRing, columns: usize) -> usize {
        let field = ring.field();
        let twisted = |terms: &[Symbol]| {
            Vec::from_iter(terms.iter().rev().enumerate().map(|(l, &term)| ring.twist(term, l)))
        };
        let by_rows = |(j, terms)| {
            field.dot(&Vec::from_iter(self.rows.iter().map(|&c| ring.twist(c, j))), terms)
        };
        let filtered =
            Vec::from_iter(self.errors.windows(self.rows.len()).enumerate().map(by_rows));
        let filtered = Vec::from_iter(
            filtered
                .windows(self.columns.len())
                .map(|terms| field.dot(&self.columns, &twisted(terms))),
        );
        let has_register = |&length: &usize| {
            let equations =
                Matrix::from_rows(*field, length + 1, filtered.windows(length + 1).map(twisted));
            equations.rank() == equations.select_columns(&Vec::from_iter(1..=length)).rank()
        };
        if self.is_lost {
            columns
        } else {
            self.rows.len() + self.columns.len() - 2 + 2 * (0..).find(has_register).unwrap()
        }
    }
}

pub(super) struct Decoded {
    pub(super) codeword: Vec<u8>,
    /// Whether some level was not decoded at its highest threshold.
    pub(super) needed_second_threshold: bool,
}

pub(super) fn decode(code: &Code, word: &[u8], hints: &BlockHints) -> Option<Decoded> {
    let (shape, field, columns) = (code.shape(), code.shape().field(), code.shape().columns());
    let (mut ring, mut order) = (SkewRing::new(field).opposite(), Vec::from_iter(0..columns));
    let components = code.symbol_components();
    if components.iter().zip(1..).any(|(component, i)| {
        component.distance().is_some_and(|distance| i * distance < code.distance())
    }) {
        ring = ring.opposite();
        order.reverse();
    }
    let map = to_coefficients(field, columns).transposed().select_columns(&order);
    let received = (&Matrix::from_rows(field, columns, symbols(shape, word).chunks(columns))
        * &map)
        .transposed();
    let own_hints =
        |block| Vec::from_iter(hints.iter().filter(|hint| hint.0 == block).map(|hint| hint.1));
    let mut blocks = Vec::from_iter(
        (0..code.length())
            .map(|block| Known::new(&ring, map.transposed().row(0), &own_hints(block))),
    );

    let mut needed_second_threshold = false;
    for (&component, level) in order.iter().zip(1..) {
        let (y, costs) = (
            received.row(level - 1),
            Vec::from_iter(blocks.iter().map(|block| block.cost(&ring, columns))),
        );
        // The prediction is the one error that leaves the cost as it is.
        let predict = |b: usize| {
            (0..=field.order())
                .map(Symbol)
                .find(|&error| blocks[b].with(error).cost(&ring, columns) == costs[b])
        };
        let predicted = Vec::from_iter(
            (0..code.length()).map(|b| field.sub(y[b], predict(b).unwrap_or_default())),
        );
        let attempt = |threshold: usize| {
            let (erased, mut candidate) = (
                Vec::from_iter((0..code.length()).filter(|&b| costs[b] > threshold)),
                predicted.clone(),
            );
            components[component].decoder().ok()?.correct(&mut candidate, &erased).ok()?;
            let stepped = Vec::from_iter(
                (0..code.length()).map(|b| blocks[b].with(field.sub(y[b], candidate[b]))),
            );
            (stepped.iter().map(|block| block.cost(&ring, columns)).sum::<usize>()
                < code.distance())
            .then_some(stepped)
        };
        let (tries, stepped) = (0..level)
            .rev()
            .map(attempt)
            .enumerate()
            .find_map(|(tries, found)| Some((tries, found?)))?;
        (blocks, needed_second_threshold) = (stepped, needed_second_threshold || tries > 0);
    }
    let error = &Matrix::from_rows(field, columns, blocks.iter().map(|block| &block.errors))
        * &map.inverse()?;
    let error = Vec::from_iter(
        (0..code.length()).flat_map(|block| Symbol::pack(error.row(block), shape.symbol_bytes())),
    );
    let (weight, cost) = weigh(code.blocks(), &error, hints);
    (2 * weight + cost < code.distance())
        .then(|| Decoded { codeword: difference(shape, word, &error), needed_second_threshold })
}
