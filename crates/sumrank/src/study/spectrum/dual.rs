//! The spectrum from the words of the dual, by MacWilliams's identity.
//!
//! For a block Y of rank r, let P_r(z) = Σ_X χ(⟨X, Y⟩)·z^rank(X), over all blocks X. If the dual has B(n) words of
//! each profile n, then Poisson summation gives Σ A_w·z^w = Σ B(n)·Π_b P_(n_b) / |dual|. It needs the profiles,
//! and does not hold for their sums.

use gf2m::{Extension, Matrix, Symbol};
use hamming_codes::Deadline;
use hamming_codes::internal::LinearCode;

use super::profiles::Profiles;
use crate::code::Code;
use crate::error::Error;
use crate::metric::Shape;
use crate::study::counting::{Polynomial, power, rank_krawtchouk};
use crate::study::listing::Lines;

pub(super) fn spectrum(
    code: &Code,
    profiles: &Profiles,
    deadline: &Deadline,
) -> Result<Polynomial, Error> {
    let lines = match code.linear_code() {
        // The dual over GF(q^M) differs from that over GF(q) by a change of basis, which keeps the ranks.
        Ok(linear) => Lines::of_rows(code, &linear, linear.checks()),
        Err(_) => Lines::over_prime_field(code, trace_dual(code)?),
    };
    let counts = lines.count(|block| profiles.class_of_rank(block), deadline);
    let classes = counts.classes().ok_or(Error::OutOfTime)?;
    let polynomial = |shape: Shape, rank: usize| {
        if rank > shape.greatest_rank() { Vec::new() } else { rank_krawtchouk(shape, rank) }
    };
    let size = power(code.shape().characteristic(), code.word_digits() - code.digits());
    Ok(profiles.sum(&classes, polynomial, deadline)?.into_iter().map(|sum| sum / &size).collect())
}

/// For a code that is linear only over GF(p): a basis of the words Y with Tr Σ X_ij·Y_ij = 0 for each codeword X,
/// where the trace goes from GF(q) to GF(p).
fn trace_dual(code: &Code) -> Result<Vec<Vec<Symbol>>, Error> {
    let (shape, generator) = (code.shape(), code.prime_generator_matrix()?);
    let (p, digits) = (shape.characteristic() as u64, shape.entry_digits());
    let entries = Extension::new(p, digits).expect("it is GF(q)");
    let entry =
        |digits: &[Symbol]| Symbol(digits.iter().rfold(0, |number, digit| number * p + digit.0));
    let traces =
        Matrix::from_fn(generator.field(), (generator.rows(), generator.columns()), |row, at| {
            let x = entry(&generator.row(row)[at - at % digits..][..digits]);
            entries.trace(entries.mul(x, Symbol(p.pow((at % digits) as u32))))
        });
    let (kernel, scalars) =
        (traces.kernel(), Extension::new(shape.q() as u64, 1).expect("it is GF(q)"));
    let rows =
        (0..kernel.rows()).map(|row| Vec::from_iter(kernel.row(row).chunks(digits).map(entry)));
    let vectors = Matrix::from_rows(scalars, code.blocks().entries(), rows);
    Ok(LinearCode::zero(code.blocks().space(shape.field()), scalars).words_of(&vectors).collect())
}
