//! MacWilliams's identity for the sum-rank metric.
//!
//! For a block Y of rank r, let P_r(z) = Σ_X (−1)^⟨X,Y⟩·z^rank(X), over all blocks X. If the dual has
//! B(n) words with n_r blocks of each rank r, then Poisson summation gives
//!
//! Σ_w A_w·z^w = Σ_n B(n)·Π_r P_r^(n_r) / |dual|.
//!
//! The coefficient of z^k in P_r is Delsarte's q-Krawtchouk number
//! Σ_j (−1)^(k−j)·q^(jM + C(k−j, 2))·[N − j, k − j]·[N − r, j], with Gaussian binomials.

use hamming_codes::Deadline;
use num_bigint::{BigInt, BigUint};

use crate::error::Error;
use crate::metric::Shape;

/// Coefficients, the constant first.
type Polynomial = Vec<BigInt>;

/// With these, a word's class has n_1, n_2, …, n_N as its digits in base ℓ + 1.
pub(super) fn class_of_rank(shape: Shape, length: usize) -> Vec<u64> {
    let places = (0..shape.columns() as u32).map(|place| (length as u64 + 1).pow(place));
    [0].into_iter().chain(places).collect()
}

/// The counts A_w, given each class of the dual in order, with its number of words.
pub(super) fn transform(
    shape: Shape,
    length: usize,
    classes: &[(u64, u64)],
    deadline: &Deadline,
) -> Result<Vec<BigUint>, Error> {
    let polynomials = rank_polynomials(shape);
    let mut powers_of_p0 = vec![vec![BigInt::from(1)]];
    for exponent in 0..length {
        let mut power = powers_of_p0[exponent].clone();
        multiply(&mut power, &polynomials[0]);
        powers_of_p0.push(power);
    }
    let sums = Sums {
        polynomials,
        powers_of_p0,
        places: class_of_rank(shape, length),
        base: length as u64 + 1,
        deadline,
    };
    let dual_bits = classes.iter().map(|&(_, count)| count).sum::<u64>().ilog2();
    let count = |sum: BigInt| BigUint::try_from(sum >> dual_bits).expect("a count is not negative");
    Ok(sums.up_to_rank(shape.columns(), length, classes)?.into_iter().map(count).collect())
}

struct Sums<'a> {
    polynomials: Vec<Polynomial>,
    powers_of_p0: Vec<Polynomial>,
    places: Vec<u64>,
    base: u64,
    deadline: &'a Deadline,
}

impl Sums<'_> {
    /// Σ B(n)·Π P_r^(n_r) with r up to `rank`, over classes that have so many blocks of those ranks and
    /// agree in the higher ones. It follows Horner's rule in P_rank.
    fn up_to_rank(
        &self,
        rank: usize,
        blocks: usize,
        classes: &[(u64, u64)],
    ) -> Result<Polynomial, Error> {
        if rank == 0 {
            return Ok(self.powers_of_p0[blocks].iter().map(|term| term * classes[0].1).collect());
        }
        let digit = |&(class, _): &(u64, u64)| (class / self.places[rank] % self.base) as usize;
        let mut groups = classes.chunk_by(|a, b| digit(a) == digit(b)).rev().peekable();
        let mut sum = Polynomial::new();
        for count in (0..=blocks).rev() {
            if self.deadline.has_passed() {
                return Err(Error::OutOfTime);
            }
            multiply(&mut sum, &self.polynomials[rank]);
            if let Some(group) = groups.next_if(|group| digit(&group[0]) == count) {
                let terms = self.up_to_rank(rank - 1, blocks - count, group)?;
                sum.resize(terms.len(), BigInt::ZERO);
                sum.iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
            }
        }
        Ok(sum)
    }
}

/// P_0 to P_N.
fn rank_polynomials(shape: Shape) -> Vec<Polynomial> {
    let (columns, entry_bits) = (shape.columns(), shape.q().ilog2() as usize);
    // [n, k] = [n − 1, k − 1] + q^k·[n − 1, k].
    let mut gaussian = vec![vec![BigInt::ZERO; columns + 1]; columns + 1];
    gaussian.iter_mut().for_each(|row| row[0] = 1.into());
    for n in 1..=columns {
        for k in 1..=n {
            gaussian[n][k] = &gaussian[n - 1][k - 1] + (&gaussian[n - 1][k] << (k * entry_bits));
        }
    }
    let coefficient = |rank: usize, k: usize| {
        let term = |j: usize| {
            let exponent = j * shape.rows() + (k - j) * (k - j).saturating_sub(1) / 2;
            let size = (&gaussian[columns - j][k - j] * &gaussian[columns - rank][j])
                << (exponent * entry_bits);
            if (k - j).is_multiple_of(2) { size } else { -size }
        };
        (0..=k).map(term).sum()
    };
    (0..=columns).map(|rank| (0..=columns).map(|k| coefficient(rank, k)).collect()).collect()
}

/// Multiplies by a factor whose constant is 1.
fn multiply(polynomial: &mut Polynomial, factor: &Polynomial) {
    let terms = polynomial.len();
    if terms == 0 {
        return;
    }
    polynomial.resize(terms + factor.len() - 1, BigInt::ZERO);
    for degree in (0..terms).rev() {
        let (lower, higher) = polynomial.split_at_mut(degree + 1);
        higher.iter_mut().zip(&factor[1..]).for_each(|(sum, term)| *sum += &lower[degree] * term);
    }
}
