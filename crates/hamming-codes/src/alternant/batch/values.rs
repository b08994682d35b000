//! Chien's search and Forney's formula, with a word in each lane.
//!
//! Evaluating a polynomial at fixed points is a linear map over F2. The values come out as vectors
//! over F4, so the error, their quotient, is whichever of 0, 1, ω and ω² takes one to the other.

use f4::bulk::{BitMatrix, Simd, Slice, SlicedField, zero_slice};
use f4::{Element, F4};

use super::key_equation::KeyEquation;
use super::lanes;
use crate::alternant::Alternant;

/// This many positions are evaluated together, so that their values stay in the first-level cache.
const BLOCK: usize = 32;

pub(super) struct Values {
    degree: usize,
    count: usize,
    /// For each block of positions.
    maps: Vec<Maps>,
}

/// From coefficients to the values at each 1/X.
struct Maps {
    /// The positions whose locator is not 0.
    positions: Vec<usize>,
    even_terms: BitMatrix,
    odd_terms: BitMatrix,
    /// To Ω(1/X)/v.
    evaluator: BitMatrix,
}

pub(super) struct ValuesScratch<S: Simd> {
    /// The even terms of Λ, and the odd ones.
    terms: [Vec<Slice<S>>; 2],
    /// The values of those, and of Ω.
    values: [Vec<Slice<S>>; 3],
}

impl Values {
    pub(super) fn new(checks: &Alternant) -> Self {
        let (field, count, degree) =
            (checks.field, checks.syndromes, checks.field.degree() as usize);
        let coordinates = coordinates_over_f4(checks);
        let inverse = |x: Element| field.div(Element::ONE, x).unwrap_or_default();
        let maps = |positions: &[usize]| {
            let map = |exponents: Vec<usize>, scale: &dyn Fn(usize) -> Element| {
                let mut map = BitMatrix::zeros(exponents.len() * degree, positions.len() * degree);
                for (slot, &position) in positions.iter().enumerate() {
                    for (term, &exponent) in exponents.iter().enumerate() {
                        let power = field.mul(
                            field.pow(inverse(checks.locators[position]), exponent),
                            scale(position),
                        );
                        for bit in 0..degree {
                            let value = field.mul(power, Element::from_bits(1 << bit));
                            map.connect(
                                term * degree + bit,
                                slot * degree,
                                coordinates[value.bits() as usize],
                            );
                        }
                    }
                }
                map
            };
            Maps {
                positions: positions.to_vec(),
                even_terms: map((0..=count).step_by(2).collect(), &|_| Element::ONE),
                odd_terms: map((1..=count).step_by(2).collect(), &|_| Element::ONE),
                evaluator: map((0..count).collect(), &|position| {
                    inverse(checks.multipliers[position])
                }),
            }
        };
        let positions: Vec<usize> =
            (0..checks.locators.len()).filter(|&at| checks.locators[at] != Element::ZERO).collect();
        Self { degree, count, maps: positions.chunks(BLOCK).map(maps).collect() }
    }

    pub(super) fn scratch<S: Simd>(&self, field: &SlicedField<S>) -> ValuesScratch<S> {
        ValuesScratch {
            terms: [(); 2].map(|()| field.zeros(self.count / 2 + 1)),
            values: [(); 3].map(|()| field.zeros(BLOCK)),
        }
    }

    /// Writes each lane's error over `error`, and returns the lanes that have none within reach.
    #[inline(always)]
    pub(super) fn find<S: Simd>(
        &self,
        simd: S,
        key: &mut KeyEquation<S>,
        scratch: &mut ValuesScratch<S>,
        error: &mut [Slice<S>],
    ) -> Slice<S> {
        let (degree, mut failed) = (self.degree, zero_slice(simd));
        scratch.terms.iter_mut().for_each(Vec::clear);
        for (exponent, coefficient) in key.locator().chunks_exact(degree).enumerate() {
            scratch.terms[exponent % 2].extend_from_slice(coefficient);
        }
        error.fill(zero_slice(simd));
        for maps in &self.maps {
            let [even, odd, evaluator] = scratch
                .values
                .each_mut()
                .map(|values| &mut values[..maps.positions.len() * degree]);
            maps.even_terms.apply(simd, &scratch.terms[0], even);
            maps.odd_terms.apply(simd, &scratch.terms[1], odd);
            maps.evaluator.apply(simd, key.evaluator(), evaluator);
            let values = even
                .chunks_exact(degree)
                .zip(odd.chunks_exact(degree))
                .zip(evaluator.chunks_exact(degree));
            for (&position, ((even, odd), evaluator)) in maps.positions.iter().zip(values) {
                let (is_root, [not_zero, not_one, not_omega, not_omega_squared]) =
                    compare(simd, even, odd, evaluator);
                let [low, high] = lanes::planes_of(position);
                error[low] = is_root & !(not_one & not_omega_squared);
                error[high] = is_root & !(not_omega & not_omega_squared);
                failed |= is_root & not_zero & not_one & not_omega & not_omega_squared;
                key.count_root(is_root);
            }
        }
        failed | key.failed()
    }
}

/// The lanes where `even` equals `odd`; and for each symbol c, those where `evaluator` ≠ c·`odd`.
#[inline(always)]
fn compare<S: Simd>(
    simd: S,
    even: &[Slice<S>],
    odd: &[Slice<S>],
    evaluator: &[Slice<S>],
) -> (Slice<S>, [Slice<S>; 4]) {
    let (mut not_root, mut differs) = (zero_slice(simd), [zero_slice(simd); 4]);
    let coordinates = even.as_chunks().0.iter().zip(odd.as_chunks().0).zip(evaluator.as_chunks().0);
    for ((&[even_low, even_high], &[low, high]), &[x0, x1]) in coordinates {
        not_root |= even_low ^ low | even_high ^ high;
        differs[0] |= x0 | x1;
        differs[1] |= x0 ^ low | x1 ^ high;
        differs[2] |= x0 ^ high | x1 ^ low ^ high;
        differs[3] |= x0 ^ low ^ high | x1 ^ low;
    }
    (!not_root, differs)
}

/// For each element, its digits in the basis 1, g, g², … over F4.
fn coordinates_over_f4(checks: &Alternant) -> Vec<u32> {
    let field = checks.field;
    let mut coordinates = vec![0; field.order() + 1];
    for digits in 0..=field.order() {
        let term = |power: usize| {
            field.mul(
                field.embed(F4::ALL[digits >> (2 * power) & 3]).unwrap_or_default(),
                field.exp(power),
            )
        };
        let element: Element = (0..field.degree() as usize / 2).map(term).sum();
        coordinates[element.bits() as usize] = digits as u32;
    }
    coordinates
}
