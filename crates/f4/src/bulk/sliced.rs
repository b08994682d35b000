//! Bit-sliced arithmetic in GF(2^s), as in McBits (Bernstein, Chou and Schwabe, 2013).
//!
//! A sliced element is s consecutive [`Slice`]s, and holds one field element in each of 256 lanes.

use fearless_simd::prelude::*;
use fearless_simd::u64x4;

use crate::conway::CONWAY;
use crate::{Element, Field};

/// The number of lanes.
pub const SLICE: usize = 256;

/// One bit of each lane.
pub type Slice<S> = u64x4<S>;

#[inline(always)]
pub fn zero_slice<S: Simd>(simd: S) -> Slice<S> {
    Slice::splat(simd, 0)
}

/// The lanes in which any of the slices is set.
#[inline(always)]
pub fn any<S: Simd>(simd: S, slices: &[Slice<S>]) -> Slice<S> {
    let mut union = zero_slice(simd);
    for &slice in slices {
        union |= slice;
    }
    union
}

type InPlaceKernel<S> = fn(S, &mut [Slice<S>], &[Slice<S>]);
type Kernel<S> = fn(S, &mut [Slice<S>], &[Slice<S>], &[Slice<S>]);

/// The kernels of one field. Each is compiled for its degree, so that a product stays in registers.
#[derive(Clone, Copy, Debug)]
pub struct SlicedField<S: Simd> {
    simd: S,
    degree: usize,
    add_scaled: Kernel<S>,
    scale: InPlaceKernel<S>,
    dot: Kernel<S>,
}

impl<S: Simd> SlicedField<S> {
    pub fn new(simd: S, field: &Field) -> Self {
        macro_rules! each_degree {
            ($($degree:literal)*) => { [$(Self::of_degree::<$degree>(simd)),*] };
        }
        let fields: [Self; CONWAY.len()] =
            each_degree!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20);
        fields[field.degree() as usize - 1]
    }

    fn of_degree<const M: usize>(simd: S) -> Self {
        Self {
            simd,
            degree: M,
            add_scaled: add_scaled::<S, M>,
            scale: scale::<S, M>,
            dot: dot::<S, M>,
        }
    }

    #[inline(always)]
    pub fn simd(&self) -> S {
        self.simd
    }

    /// The number of slices in an element.
    #[inline(always)]
    pub fn degree(&self) -> usize {
        self.degree
    }

    pub fn zeros(&self, elements: usize) -> Vec<Slice<S>> {
        vec![zero_slice(self.simd); elements * self.degree]
    }

    /// Slices the elements, 256 at a time.
    pub fn pack(&self, elements: &[Element]) -> Vec<Slice<S>> {
        let mut sliced = self.zeros(elements.len().div_ceil(SLICE));
        for (index, element) in elements.iter().enumerate() {
            for (bit, slice) in
                sliced[index / SLICE * self.degree..][..self.degree].iter_mut().enumerate()
            {
                slice[index % SLICE / 64] |= u64::from(element.bits() >> bit & 1) << (index % 64);
            }
        }
        sliced
    }

    /// Adds `factor` times each of the terms to its sum.
    #[inline(always)]
    pub fn add_scaled(&self, sums: &mut [Slice<S>], factor: &[Slice<S>], terms: &[Slice<S>]) {
        (self.add_scaled)(self.simd, sums, factor, terms);
    }

    /// Multiplies each of the elements by `factor`.
    #[inline(always)]
    pub fn scale(&self, elements: &mut [Slice<S>], factor: &[Slice<S>]) {
        (self.scale)(self.simd, elements, factor);
    }

    /// Writes Σ aᵢ·bᵢ over `result`, as far as the shorter goes.
    #[inline(always)]
    pub fn dot(&self, result: &mut [Slice<S>], a: &[Slice<S>], b: &[Slice<S>]) {
        (self.dot)(self.simd, result, a, b);
    }

    /// Adds the same value in every lane.
    #[inline(always)]
    pub fn add_constant(&self, element: &mut [Slice<S>], value: Element) {
        for (bit, slice) in element.iter_mut().enumerate() {
            *slice ^= Slice::splat(self.simd, u64::from(value.bits() >> bit & 1).wrapping_neg());
        }
    }

    /// The sum over the lanes.
    #[inline(always)]
    pub fn sum_lanes(&self, element: &[Slice<S>]) -> Element {
        let mut bits = 0;
        for slice in element.iter().rev() {
            bits = bits << 1 | (slice[0] ^ slice[1] ^ slice[2] ^ slice[3]).count_ones() & 1;
        }
        Element::from_bits(bits)
    }
}

fn add_scaled<S: Simd, const M: usize>(
    simd: S,
    sums: &mut [Slice<S>],
    factor: &[Slice<S>],
    terms: &[Slice<S>],
) {
    let factor = &factor.as_chunks::<M>().0[0];
    simd.vectorize(
        #[inline(always)]
        || {
            for (sum, term) in sums.as_chunks_mut::<M>().0.iter_mut().zip(terms.as_chunks::<M>().0)
            {
                let product = product(simd, factor, term);
                for bit in 0..M {
                    sum[bit] ^= product[bit];
                }
            }
        },
    );
}

fn scale<S: Simd, const M: usize>(simd: S, elements: &mut [Slice<S>], factor: &[Slice<S>]) {
    let factor = &factor.as_chunks::<M>().0[0];
    simd.vectorize(
        #[inline(always)]
        || {
            for element in elements.as_chunks_mut::<M>().0 {
                *element = product(simd, factor, element);
            }
        },
    );
}

fn dot<S: Simd, const M: usize>(simd: S, result: &mut [Slice<S>], a: &[Slice<S>], b: &[Slice<S>]) {
    simd.vectorize(
        #[inline(always)]
        || result.copy_from_slice(&sum_of_products::<S, M>(simd, a.as_chunks().0, b.as_chunks().0)),
    );
}

/// Horner's rule over the bits of the a's, so that all the products share one reduction.
#[inline(always)]
fn sum_of_products<S: Simd, const M: usize>(
    simd: S,
    a: &[[Slice<S>; M]],
    b: &[[Slice<S>; M]],
) -> [Slice<S>; M] {
    let mut sum = [zero_slice(simd); M];
    for power in (0..M).rev() {
        times_generator(&mut sum);
        for (a, b) in a.iter().zip(b) {
            for bit in 0..M {
                sum[bit] ^= a[power] & b[bit];
            }
        }
    }
    sum
}

#[inline(always)]
fn product<S: Simd, const M: usize>(
    simd: S,
    a: &[Slice<S>; M],
    b: &[Slice<S>; M],
) -> [Slice<S>; M] {
    if M > 16 || M % 2 == 1 {
        // These fields are rare, and not worth the code.
        return sum_of_products(simd, std::slice::from_ref(a), std::slice::from_ref(b));
    }
    let mut sum = [zero_slice(simd); M];
    unrolled!(power in [15 14 13 12 11 10 9 8 7 6 5 4 3 2 1 0] => {
        if let Some(&a) = a.get(power) {
            horner_step(&mut sum, a, b);
        }
    });
    sum
}

#[inline(always)]
fn horner_step<S: Simd, const M: usize>(sum: &mut [Slice<S>; M], a: Slice<S>, b: &[Slice<S>; M]) {
    times_generator(sum);
    for bit in 0..M {
        sum[bit] ^= a & b[bit];
    }
}

#[inline(always)]
fn times_generator<S: Simd, const M: usize>(element: &mut [Slice<S>; M]) {
    let overflow = element[M - 1];
    for bit in (1..M).rev() {
        element[bit] = if CONWAY[M - 1] >> bit & 1 == 1 {
            element[bit - 1] ^ overflow
        } else {
            element[bit - 1]
        };
    }
    element[0] = overflow;
}
