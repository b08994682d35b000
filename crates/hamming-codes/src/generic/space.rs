//! The words of some blocks, and their weight.

use gf2m::{Extension, Span, Symbol};

/// The size of one block.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BlockSize {
    /// M_b, which is at most the degree of the field.
    pub rows: usize,
    /// N_b.
    pub columns: usize,
}

/// A word is the columns of each block as symbols, padded with zeros to the most columns.
#[derive(Clone, Debug)]
pub struct Space {
    /// GF(q^M) over GF(q).
    pub field: Extension,
    /// The size of each block. There is at least one.
    pub sizes: Vec<BlockSize>,
    /// The most columns of a block.
    pub columns: usize,
}

impl Space {
    /// The space of these blocks.
    pub fn new(field: Extension, sizes: Vec<BlockSize>) -> Self {
        Self { field, columns: sizes.iter().map(|size| size.columns).max().unwrap_or(1), sizes }
    }

    /// The Hamming metric on so many symbols of a field.
    pub fn hamming(field: Extension, length: usize) -> Self {
        Self::new(field, vec![BlockSize { rows: field.degree(), columns: 1 }; length])
    }

    /// The number of symbols in a word, with its padding.
    pub fn symbols(&self) -> usize {
        self.sizes.len() * self.columns
    }

    /// The sum of the ranks of a word's blocks. `span` is scratch space.
    pub fn weight(&self, word: &[Symbol], span: &mut Span) -> usize {
        if self.columns == 1 {
            return word.iter().filter(|&&symbol| symbol != Symbol::ZERO).count();
        }
        word.chunks(self.columns).map(|block| span.rank_of(block.iter().copied())).sum()
    }

    /// The number of subspaces of GF(q)ⁿ of each dimension: the Gaussian binomials.
    pub(super) fn subspace_counts(&self, n: usize) -> Vec<f64> {
        let q = self.field.q() as f64;
        let mut counts = vec![1.0];
        for k in 0..n {
            counts.push(counts[k] * (power(q, n - k) - 1.0) / (power(q, k + 1) - 1.0));
        }
        counts
    }

    /// The number of blocks of one size that have each rank.
    pub(super) fn rank_counts(&self, BlockSize { rows, columns }: BlockSize) -> Vec<f64> {
        let (q, mut independent) = (self.field.q() as f64, 1.0);
        let counts = self.subspace_counts(columns).into_iter().take(rows + 1).enumerate();
        let of_rank = |(rank, subspaces): (usize, f64)| {
            let count = subspaces * independent;
            independent *= power(q, rows) - power(q, rank);
            count
        };
        counts.map(of_rank).collect()
    }
}

/// By products alone, which every processor rounds alike.
pub(super) fn power(base: f64, exponent: usize) -> f64 {
    (0..exponent).fold(1.0, |power, _| power * base)
}

/// The coefficients of a product of polynomials, up to a degree. They count the ways to share a weight
/// among blocks.
pub(super) fn product_up_to(degree: usize, factors: impl Iterator<Item = Vec<f64>>) -> Vec<f64> {
    let mut product = vec![0.0; degree + 1];
    product[0] = 1.0;
    for factor in factors {
        for total in (0..=degree).rev() {
            let terms = factor.iter().zip(product[..=total].iter().rev());
            product[total] = terms.map(|(a, b)| a * b).sum::<f64>().min(f64::MAX);
        }
    }
    product
}
