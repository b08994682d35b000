//! Cyclotomic cosets, and runs of consecutive exponents in their unions.

use std::cmp::Reverse;

/// The orbits of the exponents modulo n under multiplication by q, which is prime to n.
#[derive(Clone, Debug)]
pub struct Cosets {
    multiplier: usize,
    /// The least member of each exponent's coset.
    leaders: Vec<usize>,
    /// The size of each coset, at its leader.
    sizes: Vec<usize>,
}

impl Cosets {
    /// The q-cyclotomic cosets modulo n.
    pub fn new(q: usize, n: usize) -> Self {
        let mut cosets = Self { multiplier: q, leaders: vec![0; n], sizes: vec![0; n] };
        let mut seen = vec![false; n];
        for leader in 0..n {
            let mut member = leader;
            while !std::mem::replace(&mut seen[member], true) {
                cosets.leaders[member] = leader;
                cosets.sizes[leader] += 1;
                member = product_modulo(member, q, n);
            }
        }
        cosets
    }

    /// The least member of an exponent's coset.
    pub fn leader(&self, exponent: usize) -> usize {
        self.leaders[exponent % self.leaders.len()]
    }

    /// The members of an exponent's coset.
    pub fn members(&self, exponent: usize) -> impl Iterator<Item = usize> {
        let (leader, n) = (self.leader(exponent), self.leaders.len());
        std::iter::successors(Some(leader), move |member| {
            Some(product_modulo(*member, self.multiplier, n))
        })
        .take(self.sizes[leader])
    }

    /// For each exponent, whether it is in the coset of one of these.
    pub fn closure(&self, exponents: impl IntoIterator<Item = usize>) -> Vec<bool> {
        let mut chosen = vec![false; self.leaders.len()];
        for exponent in exponents {
            chosen[self.leader(exponent)] = true;
        }
        self.leaders.iter().map(|&leader| chosen[leader]).collect()
    }

    /// The least offset at which `count` consecutive exponents have the smallest closure.
    pub fn best_offset(&self, count: usize) -> usize {
        self.best_offset_along(0, 1, count)
    }

    /// The same for the exponents `first` + `stride`·j, where `stride` divides n. It returns j.
    pub fn best_offset_along(&self, first: usize, stride: usize, count: usize) -> usize {
        let n = self.leaders.len() / stride;
        let count = count.min(n);
        let leader = |index: usize| self.leader(first + stride * index);
        let mut hits = vec![0_usize; self.leaders.len()];
        let (mut size, mut best) = (0, (usize::MAX, 0));
        for end in 0..n + count {
            if let Some(offset) = end.checked_sub(count) {
                best = best.min((size, offset));
            }
            let entering = leader(end);
            size += if hits[entering] == 0 { self.sizes[entering] } else { 0 };
            hits[entering] += 1;
            if let Some(leaving) = end.checked_sub(count).map(leader) {
                hits[leaving] -= 1;
                size -= if hits[leaving] == 0 { self.sizes[leaving] } else { 0 };
            }
        }
        best.1
    }
}

/// The product may pass 32 bits.
fn product_modulo(a: usize, b: usize, n: usize) -> usize {
    (a as u64 * b as u64 % n as u64) as usize
}

/// The multiplicative order of q modulo n, if it is at most `limit`.
pub(crate) fn order(q: usize, n: usize, limit: u32) -> Option<u32> {
    (1..=limit).find(|&exponent| ((q as u64).pow(exponent) - 1).is_multiple_of(n as u64))
}

/// The exponents `first`, `first + step`, …, `count` of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Progression {
    pub(crate) first: usize,
    pub(crate) step: usize,
    pub(crate) count: usize,
}

impl Progression {
    /// The progression that starts at `first` in a set that does not hold the whole progression.
    pub(crate) fn starting_at(first: usize, step: usize, set: &[bool]) -> Self {
        let endless = Self { first, step, count: set.len() };
        Self { count: endless.exponents(set.len()).take_while(|&e| set[e]).count(), ..endless }
    }

    /// The longest progression with one of the steps, the earliest on a tie. `members` lists the set.
    pub(crate) fn longest(
        set: &[bool],
        members: &[usize],
        steps: impl Iterator<Item = usize>,
    ) -> Self {
        let n = set.len();
        let runs = steps.flat_map(|step| {
            let starts = members.iter().filter(move |&&first| !set[(first + n - step % n) % n]);
            starts.map(move |&first| Self::starting_at(first, step, set))
        });
        runs.min_by_key(|run| Reverse(run.count)).unwrap_or(Self { first: 0, step: 1, count: 0 })
    }

    pub(crate) fn exponents(self, n: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(self.first), move |e| Some((e + self.step) % n)).take(self.count)
    }
}

pub(crate) fn greatest_common_divisor(a: usize, b: usize) -> usize {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}
