//! Sums over *profiles*, which say how many blocks of each shape have each rank.
//!
//! MacWilliams's identity and Möbius inversion both end in Σ count·Π_b P_(b, rank of b)(z), for a polynomial P
//! of each shape and rank.

use hamming_codes::Deadline;
use num_bigint::BigInt;

use crate::error::Error;
use crate::metric::{Blocks, Shape};
use crate::study::counting::{Polynomial, add_multiple, product};

/// A profile is one number, its *class*. That has a digit for each shape and each rank from 1 to its columns.
pub(super) struct Profiles {
    kinds: Vec<Kind>,
    kind_of_block: Vec<usize>,
}

struct Kind {
    shape: Shape,
    blocks: usize,
    /// What a block of each rank adds to the class, up to the most columns of any block.
    places: Vec<u64>,
}

impl Profiles {
    /// There is none unless every class fits 64 bits.
    pub(super) fn new(blocks: &Blocks) -> Option<Self> {
        let (mut kinds, mut next) = (Vec::new(), 1_u128);
        for (shape, count) in blocks.kinds() {
            let mut places = vec![0; blocks.shape().columns() + 1];
            for place in &mut places[1..=shape.columns()] {
                *place = u64::try_from(next).ok()?;
                next *= count as u128 + 1;
            }
            kinds.push(Kind { shape, blocks: count, places });
        }
        let kind_of = |shape: Shape| kinds.iter().position(|kind| kind.shape == shape);
        let kind_of_block = blocks.shapes().filter_map(kind_of).collect();
        (next <= 1 << 64).then_some(Self { kinds, kind_of_block })
    }

    /// What a block adds to the class at each rank.
    pub(super) fn class_of_rank(&self, block: usize) -> Vec<u64> {
        self.kinds[self.kind_of_block[block]].places.clone()
    }

    /// The sum, given each class in order with its count.
    pub(super) fn sum(
        &self,
        classes: &[(u64, BigInt)],
        polynomial: impl Fn(Shape, usize) -> Polynomial,
        deadline: &Deadline,
    ) -> Result<Polynomial, Error> {
        let factors = |kind: &Kind| {
            let of_rank =
                Vec::from_iter((0..=kind.shape.columns()).map(|rank| polynomial(kind.shape, rank)));
            let powers = std::iter::successors(Some(vec![1.into()]), |power: &Polynomial| {
                Some(product(power, &of_rank[0]))
            });
            Factors { powers_of_first: powers.take(kind.blocks + 1).collect(), of_rank }
        };
        let sums = Sums {
            kinds: &self.kinds,
            factors: self.kinds.iter().map(factors).collect(),
            deadline,
        };
        sums.of_kinds(self.kinds.len(), classes)
    }
}

struct Factors {
    of_rank: Vec<Polynomial>,
    powers_of_first: Vec<Polynomial>,
}

struct Sums<'a> {
    kinds: &'a [Kind],
    factors: Vec<Factors>,
    deadline: &'a Deadline,
}

impl Sums<'_> {
    /// The sum with the factors of the first so many kinds, over classes that agree in the others.
    fn of_kinds(&self, count: usize, classes: &[(u64, BigInt)]) -> Result<Polynomial, Error> {
        match count.checked_sub(1) {
            Some(kind) => self.up_to_rank(
                (kind, self.kinds[kind].shape.columns()),
                self.kinds[kind].blocks,
                classes,
            ),
            None => Ok(vec![classes.iter().map(|(_, count)| count).sum()]),
        }
    }

    /// The same with a kind's factors up to a rank, over classes that have so many blocks of those ranks. It
    /// follows Horner's rule in the polynomial of that rank.
    fn up_to_rank(
        &self,
        (kind, rank): (usize, usize),
        blocks: usize,
        classes: &[(u64, BigInt)],
    ) -> Result<Polynomial, Error> {
        let (Kind { places, blocks: most, .. }, factors) = (&self.kinds[kind], &self.factors[kind]);
        if rank == 0 {
            return Ok(product(&factors.powers_of_first[blocks], &self.of_kinds(kind, classes)?));
        }
        let digit =
            |(class, _): &(u64, BigInt)| (class / places[rank] % (*most as u64 + 1)) as usize;
        let mut groups = classes.chunk_by(|a, b| digit(a) == digit(b)).rev().peekable();
        let mut sum = Polynomial::new();
        for count in (0..=blocks).rev() {
            if self.deadline.has_passed() {
                return Err(Error::OutOfTime);
            }
            sum = product(&sum, &factors.of_rank[rank]);
            if let Some(group) = groups.next_if(|group| digit(&group[0]) == count) {
                add_multiple(
                    &mut sum,
                    &1.into(),
                    &self.up_to_rank((kind, rank - 1), blocks - count, group)?,
                );
            }
        }
        Ok(sum)
    }
}
