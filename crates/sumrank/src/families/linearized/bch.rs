//! Sum-rank BCH codes (Martínez-Peñas, arXiv:2009.04949), on square blocks of M rows.
//!
//! Let s be the order of q modulo ℓ, so that GF(qˢ) has a primitive ℓ-th root of unity a. Let K be its
//! extension of degree M, with σ(x) = x^(qˢ), and β the least power of g that gives a normal basis of K
//! over GF(qˢ). The code at offset b is the words over GF(q^M) with
//!
//! Σ y_(i,c)·σ^(j+c)(β)·a^((b+j)·i) = 0 for each j < d − 1.
//!
//! These checks define a linearized Reed–Solomon code over K, whose decoder serves.

use std::collections::BTreeMap;
use std::sync::Arc;

use gf2m::skew::SkewRing;
use gf2m::{Backend, Extension, Matrix, Span, Symbol};
use hamming_codes::SymbolComponent;
use hamming_codes::internal::Cosets;

use super::checks::SkewChecks;
use super::{Definition, Linearized};
use crate::error::Error;
use crate::metric::{Blocks, Shape};

/// The encoder's elimination costs rows²·columns products, and this many take a few seconds.
const MAX_WORK: u64 = 1 << 32;

/// The search for the best offset takes a small rank for each offset and check.
const MAX_OFFSETS_TIMES_CHECKS: usize = 1 << 21;

#[derive(Debug)]
pub(crate) struct Zeros {
    /// GF(q^M), the field of the words.
    alphabet: Extension,
    /// K over GF(qˢ).
    large: Extension,
    /// K over GF(q^M), unless they are the same field.
    over_alphabet: Option<Extension>,
    length: usize,
    /// σ^c(β), for each c below M.
    normal_basis: Vec<Symbol>,
    offset: usize,
    count: usize,
}

impl Linearized<Zeros> {
    /// The code at the offset that gives the greatest dimension, and the least offset on a tie.
    pub(crate) fn new(
        shape: Shape,
        length: usize,
        distance: usize,
        backend: Backend,
    ) -> Result<Self, Error> {
        let (degree, count, rows) = (root_degree(shape, length)?, distance - 1, shape.rows());
        let equations = count * degree;
        if (equations as u64).saturating_pow(2).saturating_mul((rows * length) as u64) > MAX_WORK
            || length.saturating_mul(count) > MAX_OFFSETS_TIMES_CHECKS
        {
            let most = ((MAX_WORK / (rows * length) as u64).isqrt() as usize / degree)
                .min(MAX_OFFSETS_TIMES_CHECKS / length)
                + 1;
            let reason = format!(
                "at length {length} a sum-rank BCH code may have a distance up to {most}; --family sr has no such limit"
            );
            return Err(Error::no_such_code(reason));
        }
        let field = |q: u64, degree: usize| {
            Extension::new(q, degree).expect("the size was checked").with_backend(backend)
        };
        let (alphabet, large) = (
            shape.field().with_backend(backend),
            field((shape.q() as u64).pow(degree as u32), rows),
        );
        let over_alphabet = (degree > 1).then(|| field(alphabet.order() + 1, degree));
        let mut zeros = Zeros {
            alphabet,
            large,
            over_alphabet,
            length,
            normal_basis: normal_basis(large),
            offset: 0,
            count,
        };
        let cosets =
            Cosets::new(((u128::from(alphabet.order()) + 1) % length as u128) as usize, length);
        let best = (0..length).map(|offset| (zeros.redundancy(&cosets, offset), offset)).min();
        let (redundancy, offset) = best.expect("the length is at least 1");
        if redundancy == rows * length {
            let reason = format!(
                "the sum-rank BCH code of length {length} and distance {distance} has dimension 0"
            );
            return Err(Error::no_such_code(reason));
        }
        zeros.offset = offset;
        Ok(Self::of(
            zeros,
            Blocks::equal(shape, length),
            alphabet,
            rows * length - redundancy,
            distance,
        ))
    }
}

/// s, if the family has a code of this shape and length.
fn root_degree(shape: Shape, length: usize) -> Result<usize, Error> {
    let rows = shape.rows();
    let shares_factor =
        (2..=rows).any(|factor| rows.is_multiple_of(factor) && length.is_multiple_of(factor));
    // GF(qˢ) must itself be smaller than 2⁶⁴, which matters only for blocks of one entry.
    let fits = |&degree: &usize| {
        shape.field().size().extended(degree).is_some()
            && (shape.q() as u64).checked_pow(degree as u32).is_some()
    };
    let (most, p) = ((1..).take_while(fits).count(), shape.characteristic());
    let has_root =
        |&degree: &usize| ((shape.q() as u64).pow(degree as u32) - 1).is_multiple_of(length as u64);
    let reason = if shape.columns() != rows {
        format!("a sum-rank BCH code has square blocks, not {shape}")
    } else if length.is_multiple_of(p) || shares_factor {
        let rule = if p == 2 {
            "odd and coprime to".to_owned()
        } else {
            format!("coprime to p = {p} and to")
        };
        format!("the length of a sum-rank BCH code must be {rule} M = {rows}, and is {length}")
    } else if let Some(degree) = (1..=most).find(has_root) {
        return Ok(degree);
    } else {
        format!(
            "the length {length} needs a field past 2^64: it must divide {}^s − 1 for some s up to {most}",
            shape.q()
        )
    };
    Err(Error::no_such_code(reason))
}

fn normal_basis(field: Extension) -> Vec<Symbol> {
    let conjugates = |beta: Symbol| {
        Vec::from_iter((0..field.degree()).map(|c| field.frobenius(beta, c as isize)))
    };
    let mut span = Span::new(field);
    let mut candidates = field.powers(field.generator()).map(conjugates);
    candidates
        .find(|basis| span.rank_of(basis.iter().copied()) == field.degree())
        .expect("every extension has a normal basis")
}

impl Zeros {
    /// The number of independent checks over GF(Q), Q = q^M, at an offset.
    ///
    /// Read column c of the blocks as a polynomial y_c. Check j is Σ σ^(j+c)(β)·y_c(a^(b+j)) = 0, and its
    /// Qᵗ-th power is a check at the exponent (b + j)·Qᵗ. The values y_c(a^e) at the leader e of a coset
    /// C are free in a field of degree |C|, so the checks there count |C| times their rank.
    fn redundancy(&self, cosets: &Cosets, offset: usize) -> usize {
        let (rows, degree) =
            (self.normal_basis.len(), self.over_alphabet.map_or(1, |field| field.degree()));
        let mut by_leader: BTreeMap<usize, Vec<Vec<Symbol>>> = BTreeMap::new();
        for j in 0..self.count {
            let (exponent, leader) = ((offset + j) % self.length, cosets.leader(offset + j));
            // The members are leader·Qⁱ in order, and Qᵗ takes number i back to the leader if |C| divides i + t.
            let (index, size) = (
                cosets.members(leader).take_while(|&e| e != exponent).count(),
                cosets.members(leader).count(),
            );
            for t in ((size - index) % size..degree).step_by(size) {
                let conjugate = |x: Symbol| {
                    self.over_alphabet.map_or(x, |field| field.frobenius(x, t as isize))
                };
                let row = (0..rows).map(|c| conjugate(self.normal_basis[(j + c) % rows]));
                by_leader.entry(leader).or_default().push(row.collect());
            }
        }
        let rank = |checks: &[Vec<Symbol>]| {
            if checks.len() == 1 { 1 } else { Matrix::from_rows(self.large, rows, checks).rank() }
        };
        by_leader
            .iter()
            .map(|(&leader, checks)| cosets.members(leader).count() * rank(checks))
            .sum()
    }
}

impl Definition for Zeros {
    /// Block i has the class aⁱ, which σ fixes, and h_(i,c) = σ^c(β)·a^(b·i).
    fn checks(&self) -> SkewChecks {
        let field = self.large;
        let root = field.pow(field.generator(), field.order() / self.length as u64);
        let shifts = field.powers(field.pow(root, self.offset as u64)).take(self.length);
        let first_row = shifts
            .flat_map(|shift| self.normal_basis.iter().map(move |&beta| field.mul(beta, shift)));
        let classes = field.powers(root).take(self.length).collect();
        SkewChecks {
            ring: SkewRing::new(field),
            classes,
            first_row: first_row.collect(),
            count: self.count,
        }
    }

    /// Each check over K is s checks over GF(q^M), one for each coordinate.
    fn as_hamming_code(&self, checks: impl FnOnce() -> Arc<SkewChecks>) -> SymbolComponent {
        let (checks, degree) =
            (checks().matrix(), self.over_alphabet.map_or(1, |field| field.degree()));
        let expanded = Matrix::from_fn(
            self.alphabet,
            (degree * checks.rows(), checks.columns()),
            |row, column| {
                let entry = checks[(row / degree, column)];
                self.over_alphabet
                    .map_or(entry, |field| Symbol(field.coordinate(entry, row % degree)))
            },
        );
        SymbolComponent::from_checks(&expanded, 1)
            .expect("the matrix is over the field, and has columns")
    }
}
