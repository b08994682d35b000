//! Products in GF(2^s), s ≤ 64, by carry-less multiplication and Barrett's reduction.

use crate::conway::CONWAY;
use crate::{Backend, Symbol};

/// The Conway polynomial f of degree s, as F = f·x^(64−s), so that every field reduces alike.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Modulus {
    /// 64 − s.
    shift: u32,
    /// F without its leading term.
    lower_terms: u64,
    /// ⌊x¹²⁸/F⌋ without its leading term.
    reciprocal: u64,
    #[cfg_attr(not(target_arch = "x86_64"), expect(dead_code, reason = "only x86-64 has one"))]
    has_instruction: bool,
}

/// Runs `$body` with `$product` bound to the fastest carry-less product that the modulus may use.
macro_rules! with_product {
    ($modulus:expr, $product:ident => $body:expr) => {{
        #[cfg(target_arch = "x86_64")]
        if $modulus.has_instruction {
            #[expect(unsafe_code, reason = "fearless_simd's tokens leave out PCLMULQDQ")]
            // SAFETY: `has_instruction` is `Backend::has_carryless_product`, which detected both features.
            return unsafe { x86::run(#[inline(always)] |$product| $body) };
        }
        let $product = Shifts;
        $body
    }};
}

impl Modulus {
    pub(crate) fn new(degree: u32, backend: Backend) -> Self {
        let shift = u64::BITS - degree;
        let lower_terms = (CONWAY[degree as usize - 1] << shift) as u64;
        let (mut reciprocal, mut remainder) = (0, lower_terms);
        for _ in 0..u64::BITS {
            let digit = remainder >> 63;
            reciprocal = reciprocal << 1 | digit;
            remainder = remainder << 1 ^ (digit * lower_terms);
        }
        Self { shift, lower_terms, reciprocal, has_instruction: backend.has_carryless_product() }
    }

    /// P mod F is P + F·Q, where Q = ⌊⌊P/x⁶⁴⌋·⌊x¹²⁸/F⌋/x⁶⁴⌋. P is a product times x^(64−s).
    #[inline(always)]
    fn reduce(&self, product: impl Product, shifted: u128) -> Symbol {
        let high = (shifted >> 64) as u64;
        let quotient = high ^ (product.of(high, self.reciprocal) >> 64) as u64;
        Symbol((shifted ^ product.of(quotient, self.lower_terms)) as u64 >> self.shift)
    }

    #[inline]
    pub(crate) fn mul(&self, a: Symbol, b: Symbol) -> Symbol {
        with_product!(self, product => self.reduce(product, product.of(a.0 << self.shift, b.0)))
    }

    /// Σ aᵢ·bᵢ, with one reduction.
    pub(crate) fn dot(&self, a: &[Symbol], b: &[Symbol]) -> Symbol {
        with_product!(self, product => self.reduce(product, product.sum(a, b) << self.shift))
    }

    pub(crate) fn add_scaled(&self, sums: &mut [Symbol], factor: Symbol, terms: &[Symbol]) {
        with_product!(self, product => for (sum, term) in sums.iter_mut().zip(terms) {
            *sum += self.reduce(product, product.of(factor.0 << self.shift, term.0));
        })
    }
}

/// A way to multiply two polynomials over F2.
trait Product: Copy {
    fn of(self, a: u64, b: u64) -> u128;

    /// The sum of the products of two lists.
    #[inline(always)]
    fn sum(self, a: &[Symbol], b: &[Symbol]) -> u128 {
        a.iter().zip(b).fold(0, |sum, (a, b)| sum ^ self.of(a.0, b.0))
    }
}

/// The portable product, four bits at a time.
#[derive(Clone, Copy)]
struct Shifts;

impl Product for Shifts {
    fn of(self, a: u64, b: u64) -> u128 {
        let mut multiples = [0_u128; 16];
        for digit in 1..16 {
            multiples[digit] = multiples[digit / 2] << 1 ^ (u128::from(a) * (digit as u128 % 2));
        }
        (0..16).rev().fold(0, |sum, place| sum << 4 ^ multiples[(b >> (4 * place)) as usize % 16])
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::{
        __m128i, _mm_clmulepi64_si128, _mm_cvtsi64_si128, _mm_cvtsi128_si64, _mm_extract_epi64,
        _mm_set_epi64x, _mm_setzero_si128, _mm_xor_si128,
    };

    use super::Product;
    use crate::Symbol;

    /// Only [`run`] makes one, so it proves that the processor has SSE4.2 and PCLMULQDQ.
    #[derive(Clone, Copy)]
    pub(super) struct Instruction(());

    #[inline]
    #[target_feature(enable = "sse4.2,pclmulqdq")]
    pub(super) fn run<R>(body: impl FnOnce(Instruction) -> R) -> R {
        body(Instruction(()))
    }

    #[expect(unsafe_code, reason = "a trait's methods cannot enable target features")]
    impl Product for Instruction {
        #[inline(always)]
        fn of(self, a: u64, b: u64) -> u128 {
            // SAFETY: `self` proves that the processor has the features.
            unsafe { integer(one_product(a, b)) }
        }

        #[inline(always)]
        fn sum(self, a: &[Symbol], b: &[Symbol]) -> u128 {
            // SAFETY: `self` proves that the processor has the features.
            unsafe { integer(sum_of_products(a, b)) }
        }
    }

    #[inline]
    #[target_feature(enable = "sse4.2,pclmulqdq")]
    fn one_product(a: u64, b: u64) -> __m128i {
        _mm_clmulepi64_si128::<0x00>(_mm_cvtsi64_si128(a as i64), _mm_cvtsi64_si128(b as i64))
    }

    /// Two terms share each load, and the sum stays in a vector.
    #[inline]
    #[target_feature(enable = "sse4.2,pclmulqdq")]
    fn sum_of_products(a: &[Symbol], b: &[Symbol]) -> __m128i {
        let count = a.len().min(b.len());
        let ((a, a_rest), (b, b_rest)) = (a[..count].as_chunks(), b[..count].as_chunks());
        let load = |&[low, high]: &[Symbol; 2]| _mm_set_epi64x(high.0 as i64, low.0 as i64);
        let mut sum = match (a_rest, b_rest) {
            ([a], [b]) => one_product(a.0, b.0),
            _ => _mm_setzero_si128(),
        };
        for (a, b) in a.iter().zip(b) {
            let (a, b) = (load(a), load(b));
            let products = [_mm_clmulepi64_si128::<0x00>(a, b), _mm_clmulepi64_si128::<0x11>(a, b)];
            sum = _mm_xor_si128(sum, _mm_xor_si128(products[0], products[1]));
        }
        sum
    }

    #[inline]
    #[target_feature(enable = "sse4.2")]
    fn integer(halves: __m128i) -> u128 {
        let (low, high) = (_mm_cvtsi128_si64(halves) as u64, _mm_extract_epi64::<1>(halves) as u64);
        u128::from(high) << 64 | u128::from(low)
    }
}
