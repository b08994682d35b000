//! Undoes the mixing of one shot's packets, after Silva, Kschischang and Kötter (arXiv:0711.0708).
//!
//! It sees only the coding vectors, and says how to combine the payloads, so it serves payloads of any
//! kind. A coding vector that is missing from the span is their *erasure*. A combination whose coding
//! vector is zero, and whose payload is not, is their *deviation*: it shows that some packet was wrong.

use gf2m::{Extension, Span, Symbol};

/// A vector of N entries over GF(q), held as the symbol that has them as its coordinates.
pub(crate) type Vector = Symbol;

/// The vector that is 1 at this place, and 0 at the others.
#[inline]
pub(crate) fn unit(field: &Extension, place: usize) -> Vector {
    field.combine(field.q().pow(place as u32))
}

/// The coding vectors of the packets that are *kept*, which are those that were independent as they came.
#[derive(Clone, Debug)]
pub(crate) struct CodingVectors {
    kept: Vec<Vector>,
    /// Vector i is there as the image of unit vector i, so a preimage says how to combine the packets.
    span: Span,
}

impl CodingVectors {
    pub(crate) fn new(field: Extension) -> Self {
        Self { kept: Vec::new(), span: Span::new(field) }
    }

    pub(crate) fn clear(&mut self) {
        self.kept.clear();
        self.span.clear();
    }

    pub(crate) fn kept(&self) -> &[Vector] {
        &self.kept
    }

    /// Keeps the vector, or else returns its factors over those that were kept. The same combination of
    /// their payloads, less its own, is then a deviation unless it is zero.
    #[inline]
    pub(crate) fn insert(&mut self, field: &Extension, coding: Vector) -> Option<Vector> {
        let factors = self.span.preimage(coding);
        if factors.is_none() {
            self.span.insert_image(coding, unit(field, self.kept.len()));
            self.kept.push(coding);
        }
        factors
    }
}

/// How the N payloads that were sent follow from those that were kept. It can be used again and again.
#[derive(Clone, Debug)]
pub(crate) struct Unmixing {
    field: Extension,
    whole: CodingVectors,
    rank: usize,
    factors: Vec<Vector>,
}

impl Unmixing {
    pub(crate) fn new(field: Extension, columns: usize) -> Self {
        let (whole, factors) = (CodingVectors::new(field), vec![Symbol::ZERO; columns]);
        Self { field, whole, rank: 0, factors }
    }

    /// Makes up for the missing packets with the first unit vectors that do so, and payloads of zeros.
    pub(crate) fn solve(&mut self, arrived: &CodingVectors) {
        let Self { field, whole, rank, factors } = self;
        let units = (0..factors.len()).map(|column| unit(field, column));
        *rank = arrived.kept.len();
        whole.clear();
        for coding in arrived.kept.iter().copied().chain(units.clone()) {
            if whole.kept.len() < factors.len() {
                whole.insert(field, coding);
            }
        }
        for (factors, unit) in factors.iter_mut().zip(units) {
            *factors = whole.span.preimage(unit).expect("the span is whole");
        }
    }

    /// For each payload that was sent, its factors over the kept ones and then over the missing ones.
    pub(crate) fn factors(&self) -> &[Vector] {
        &self.factors
    }

    /// The true payload of each missing packet is an error along some vector v. These are the v, each as
    /// the integer Σ v_c·q^c.
    pub(crate) fn erasures(&self) -> impl ExactSizeIterator<Item = u64> {
        let Self { field, factors, .. } = self;
        (self.rank..factors.len()).map(move |missing| {
            factors
                .iter()
                .rev()
                .fold(0, |v, &of_column| v * field.q() + field.coordinate(of_column, missing))
        })
    }
}
