//! Elements as vectors of digits, one to a 16-bit lane, which the compiler turns into vector code.
//!
//! Sums of products are reduced modulo p only when a lane could overflow, and modulo the field's
//! polynomial only at the end.

use std::array;

use strength_reduce::StrengthReducedU64;

use crate::Symbol;
use crate::prime_power::PrimePower;

/// A map that is linear over GF(p): the digits of the image of each power of p.
#[derive(Clone, Debug)]
pub(crate) struct DigitMatrix(Vec<u16>);

pub(crate) trait DigitArithmetic: Send + Sync {
    /// sum + a·b.
    fn add_product(&self, sum: Symbol, a: Symbol, b: Symbol) -> Symbol;

    fn dot(&self, a: &[Symbol], b: &[Symbol]) -> Symbol;

    /// The map that takes pⁱ to `images[i]`, and ignores the digits past those.
    fn matrix(&self, images: &[Symbol]) -> DigitMatrix;

    fn apply(&self, matrix: &DigitMatrix, x: Symbol) -> Symbol;
}

/// The arithmetic modulo xⁿ + `lower_terms`, on the shortest vectors that hold n digits.
pub(super) fn arithmetic(size: PrimePower, lower_terms: u64) -> Box<dyn DigitArithmetic> {
    match size.degree {
        ..=8 => Box::new(Lanes::<8>::new(size, lower_terms)),
        9..=16 => Box::new(Lanes::<16>::new(size, lower_terms)),
        17..=24 => Box::new(Lanes::<24>::new(size, lower_terms)),
        _ => Box::new(Lanes::<40>::new(size, lower_terms)),
    }
}

struct Lanes<const W: usize> {
    p: u16,
    degree: usize,
    /// ⌊2¹⁶/p⌋, for Barrett's reduction.
    reciprocal: u16,
    /// So many products of two digits can be added to a digit.
    room: usize,
    /// For each run of k digits, the lanes of each number below pᵏ in that place; and pᵏ.
    runs: Vec<[[u16; W]; 256]>,
    run_base: StrengthReducedU64,
    /// pⁱ for each digit, and then zeros.
    places: [u64; W],
    /// x^(n+i) modulo the polynomial, for i below n − 1.
    wrapped: Vec<[u16; W]>,
}

/// N vectors of digits that are not yet reduced modulo p.
struct Sum<const W: usize, const N: usize> {
    lanes: [[u16; W]; N],
    room: usize,
}

impl<const W: usize> Lanes<W> {
    fn new(PrimePower { p, degree }: PrimePower, lower_terms: u64) -> Self {
        let run_length = 256_u32.ilog(p).min(degree) as usize;
        let lanes_of = |number: u32, first: usize| {
            let is_in_run = |i: usize| (first..first + run_length).contains(&i);
            array::from_fn(|i| {
                if is_in_run(i) { (number / p.pow((i - first) as u32) % p) as u16 } else { 0 }
            })
        };
        let run = |first: usize| array::from_fn(|number| lanes_of(number as u32, first));
        let mut lanes = Self {
            p: p as u16,
            degree: degree as usize,
            reciprocal: ((1 << 16) / p) as u16,
            room: ((u32::from(u16::MAX) - p) / (p - 1).pow(2)) as usize,
            runs: (0..degree as usize).step_by(run_length).map(run).collect(),
            run_base: StrengthReducedU64::new(p.pow(run_length as u32).into()),
            places: array::from_fn(|i| {
                if i < degree as usize { u64::from(p).pow(i as u32) } else { 0 }
            }),
            wrapped: Vec::new(),
        };
        let first = lanes.reduced(lanes.unpack(Symbol(lower_terms)).map(|digit| lanes.p - digit));
        let times_x = |power: &[u16; W]| {
            let shifted = |i: usize| if (1..lanes.degree).contains(&i) { power[i - 1] } else { 0 };
            Some(lanes.reduced(array::from_fn(|i| shifted(i) + power[lanes.degree - 1] * first[i])))
        };
        lanes.wrapped =
            std::iter::successors(Some(first), times_x).take(lanes.degree - 1).collect();
        lanes
    }

    #[inline(always)]
    fn unpack(&self, Symbol(mut x): Symbol) -> [u16; W] {
        let mut lanes = [0; W];
        for table in &self.runs {
            let (rest, run) = StrengthReducedU64::div_rem(x, self.run_base);
            lanes
                .iter_mut()
                .zip(table[usize::from(run as u8)])
                .for_each(|(lane, digit)| *lane |= digit);
            x = rest;
        }
        lanes
    }

    #[inline(always)]
    fn pack(&self, lanes: [u16; W]) -> Symbol {
        // The lanes from n on have the place 0.
        let digits = self.reduced(lanes);
        let term = |sum: u64, (&digit, &place): (&u16, &u64)| {
            sum.wrapping_add(u64::from(digit).wrapping_mul(place))
        };
        Symbol(digits.iter().zip(&self.places).fold(0, term))
    }

    #[inline(always)]
    fn reduced(&self, mut lanes: [u16; W]) -> [u16; W] {
        for lane in &mut lanes {
            let quotient = (u32::from(*lane).wrapping_mul(self.reciprocal.into()) >> 16) as u16;
            let below_twice = lane.wrapping_sub(quotient.wrapping_mul(self.p));
            *lane = below_twice.min(below_twice.wrapping_sub(self.p));
        }
        lanes
    }

    #[inline(always)]
    fn add_multiple<const N: usize>(&self, sum: &mut Sum<W, N>, digit: u16, terms: &[u16]) {
        if sum.room == 0 {
            *sum = Sum { lanes: sum.lanes.map(|lanes| self.reduced(lanes)), room: self.room };
        }
        sum.room -= 1;
        for (lane, term) in sum.lanes.as_flattened_mut().iter_mut().zip(&terms[..N * W]) {
            *lane = lane.wrapping_add(digit.wrapping_mul(*term));
        }
    }

    /// Adds a·b as polynomials.
    #[inline(always)]
    fn add_polynomial_product(&self, sum: &mut Sum<W, 2>, a: Symbol, b: Symbol) {
        let padded = [[0; W], self.unpack(b), [0; W]];
        for (shift, &digit) in self.unpack(a)[..self.degree].iter().enumerate() {
            self.add_multiple(sum, digit, &padded.as_flattened()[W - shift..]);
        }
    }

    /// The element that a polynomial of degree below 2n − 1 stands for.
    #[inline(always)]
    fn wrap(&self, sum: Sum<W, 2>) -> Symbol {
        let digits = [self.reduced(sum.lanes[0]), self.reduced(sum.lanes[1])];
        // The lanes from n on are not packed.
        self.combine(digits[0], &digits.as_flattened()[self.degree..], &self.wrapped)
    }

    /// start + Σ digit·row.
    #[inline(always)]
    fn combine(&self, start: [u16; W], digits: &[u16], rows: &[[u16; W]]) -> Symbol {
        let mut sum = Sum { lanes: [start], room: self.room };
        for (&digit, row) in digits.iter().zip(rows) {
            self.add_multiple(&mut sum, digit, row);
        }
        self.pack(sum.lanes[0])
    }
}

impl<const W: usize> DigitArithmetic for Lanes<W> {
    fn add_product(&self, sum: Symbol, a: Symbol, b: Symbol) -> Symbol {
        let (a, b) = (a.min(b), a.max(b));
        if a == Symbol::ZERO {
            return sum;
        }
        let start = if sum == Symbol::ZERO { [0; W] } else { self.unpack(sum) };
        if a.0 < self.p.into() {
            return self.combine(start, &[a.0 as u16], &[self.unpack(b)]);
        }
        let mut sum = Sum { lanes: [start, [0; W]], room: self.room };
        self.add_polynomial_product(&mut sum, a, b);
        self.wrap(sum)
    }

    fn dot(&self, a: &[Symbol], b: &[Symbol]) -> Symbol {
        let mut sum = Sum { lanes: [[0; W]; 2], room: self.room };
        for (&a, &b) in a.iter().zip(b) {
            self.add_polynomial_product(&mut sum, a, b);
        }
        self.wrap(sum)
    }

    fn matrix(&self, images: &[Symbol]) -> DigitMatrix {
        DigitMatrix(images.iter().flat_map(|&image| self.unpack(image)).collect())
    }

    fn apply(&self, matrix: &DigitMatrix, x: Symbol) -> Symbol {
        self.combine([0; W], &self.unpack(x), matrix.0.as_chunks().0)
    }
}
