//! First-order filters, which remove the known terms of a sequence.
//!
//! Both algebraic decoders see the damage as a sequence sⱼ = Σ u·Dʲ(w), with a term for each part of rank
//! one. One of u and w is its column, and the other stands for its row. Here D(w) = a·θ(w) for the class a
//! of the block. With F(u) = θ(u)/a, one term obeys θ(u·Dʲw) = F(u)·Dʲ⁺¹(w). A filter uses up one place:
//!
//! | known | c | sⱼ becomes | another term's |
//! |---|---|---|---|
//! | w | D(w)/w | sⱼ₊₁ − θʲ(c)·sⱼ | w′ becomes D(w′) − c·w′ |
//! | u | u/F(u) | sⱼ₊₁ − c·θ(sⱼ) | u′ becomes u′ − c·F(u′), and w′ becomes D(w′) |
//!
//! Each takes its own term to 0 (Hörmann and Bartz, arXiv:2411.19101).

use gf2m::Symbol;
use gf2m::skew::{Point, SkewRing};

/// Which factor of the terms is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    /// The w, each as a point of class a.
    Inner,
    /// The u, each as a point of class 1/a.
    Outer,
}

/// A chain of filters on one side. Loading other terms reuses its memory.
#[derive(Clone, Debug)]
pub(crate) struct Filters {
    side: Side,
    /// The known terms. Each is left as it is after the filters before its own.
    points: Vec<Point>,
    filters: Vec<Filter>,
    /// For each filter, the later points as they reached it.
    inputs: Vec<Symbol>,
    /// For each filter, a term of the sequence that reached it.
    ends: Vec<Symbol>,
}

#[derive(Clone, Copy, Debug)]
struct Filter {
    /// The index of the point that it removes.
    point: usize,
    /// −c, so that filtering adds.
    coefficient: Symbol,
}

impl Filters {
    pub(crate) fn new(side: Side) -> Self {
        let (points, filters, inputs, ends) = Default::default();
        Self { side, points, filters, inputs, ends }
    }

    /// Makes the filters that remove these terms. One that depends on the earlier ones needs none.
    pub(crate) fn load(&mut self, ring: &SkewRing, points: impl IntoIterator<Item = Point>) {
        let (field, side) = (ring.field(), self.side);
        self.points.clear();
        self.points.extend(points);
        self.filters.clear();
        self.inputs.clear();
        for index in 0..self.points.len() {
            let (point, later) = (self.points[index], &mut self.points[index + 1..]);
            let coefficient = match side {
                Side::Inner => ring.root(point),
                Side::Outer => field.div(point.value, ring.operate(point)),
            };
            let Some(coefficient) = coefficient.map(|c| field.neg(c)) else { continue };
            self.filters.push(Filter { point: index, coefficient });
            self.inputs.extend(later.iter().map(|point| point.value));
            for point in later {
                point.value = side.filter(ring, coefficient, *point);
            }
        }
    }

    /// The number of filters, which is the number of places that they use up.
    #[inline]
    pub(crate) fn count(&self) -> usize {
        self.filters.len()
    }

    /// The −c of each filter, in order.
    pub(crate) fn coefficients(&self) -> impl DoubleEndedIterator<Item = Symbol> {
        self.filters.iter().map(|filter| filter.coefficient)
    }

    /// What they make of the known factor of another term.
    pub(crate) fn filtered(&self, ring: &SkewRing, point: Point) -> Point {
        let step =
            |point: Point, c: Symbol| Point { value: self.side.filter(ring, c, point), ..point };
        self.coefficients().fold(point, step)
    }

    /// Filters a sequence in place, and returns what is left of it, which may be nothing.
    #[inline]
    pub(crate) fn apply<'a>(
        &self,
        ring: &SkewRing,
        sequence: &'a mut [Symbol],
    ) -> &'a mut [Symbol] {
        self.coefficients().fold(sequence, |sequence, c| self.side.apply(ring, c, sequence))
    }

    /// Finds the other factor of each term, where the sequence has no terms but the known ones, and
    /// as many places as there are filters. It uses up the sequence.
    ///
    /// The sequence that reaches filter m has only the terms from m on, so its first place is
    /// Σ u·w over those if the w are known, and its last place is Σ u·Dᵏ(w) if the u are, where k is the index of
    /// the last place. That is a triangular system, for the u or for the Dᵏ(w).
    pub(crate) fn solve(
        &mut self,
        ring: &SkewRing,
        mut sequence: &mut [Symbol],
        unknowns: &mut Vec<Symbol>,
    ) {
        let field = ring.field();
        self.ends.clear();
        for filter in &self.filters {
            self.ends.push(if self.side == Side::Inner {
                sequence[0]
            } else {
                sequence[sequence.len() - 1]
            });
            sequence = self.side.apply(ring, filter.coefficient, sequence);
        }
        unknowns.clear();
        unknowns.resize(self.points.len(), Symbol::ZERO);
        let mut inputs = &self.inputs[..];
        for (filter, &end) in self.filters.iter().zip(&self.ends).rev() {
            let later = &unknowns[filter.point + 1..];
            let (earlier, own) = inputs.split_at(inputs.len() - later.len());
            let unknown =
                field.div(field.sub(end, field.dot(own, later)), self.points[filter.point].value);
            (unknowns[filter.point], inputs) =
                (unknown.expect("a point with a filter is not 0"), earlier);
        }
    }
}

impl Side {
    #[inline(always)]
    fn filter(self, ring: &SkewRing, c: Symbol, point: Point) -> Symbol {
        match self {
            Self::Inner => ring.field().add_product(ring.operate(point), c, point.value),
            Self::Outer => ring.field().add_product(point.value, c, ring.operate(point)),
        }
    }

    #[inline]
    fn apply<'a>(self, ring: &SkewRing, c: Symbol, sequence: &'a mut [Symbol]) -> &'a mut [Symbol] {
        let places = sequence.len().saturating_sub(1);
        for j in 0..places {
            sequence[j] = match self {
                Self::Inner => ring.add_twisted(sequence[j + 1], sequence[j], c, j),
                Self::Outer => ring.add_twisted(sequence[j + 1], c, sequence[j], 1),
            };
        }
        &mut sequence[..places]
    }
}
