//! GFNI, which multiplies or inverts a vector of bytes in one instruction, in the field of AES.
//!
//! A kernel is written once on [`ByteField`], whatever the width of its vectors. [`Model`] does the same with
//! scalars, so that such a kernel is tested on any machine.

use fearless_simd::prelude::*;

use crate::backend::{Portable, portable_token};
use crate::{Backend, Element, Extension, Field, Symbol};

/// A vector of bytes of a [`ByteField`].
pub type Vector<F> = <<F as ByteField>::Simd as Simd>::u8s;

/// Vectors of elements of GF(256) modulo x⁸ + x⁴ + x³ + x + 1. Holding one proves that the processor runs it.
pub trait ByteField: Copy + Send + Sync + 'static {
    /// The instruction set of its other operations.
    type Simd: Simd;

    /// The token of that.
    fn simd(self) -> Self::Simd;

    /// Runs a kernel. Only code that is inlined into it gains the instructions.
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R;

    /// The product in each lane.
    fn mul(self, a: Vector<Self>, b: Vector<Self>) -> Vector<Self>;

    /// The inverse in each lane, or 0 for 0.
    fn inverse(self, x: Vector<Self>) -> Vector<Self>;

    /// The image of each byte.
    fn map(self, matrix: ByteMatrix, x: Vector<Self>) -> Vector<Self>;
}

/// A map from a byte to a byte that is linear over F2. Byte 7 − i is the row of bit i.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ByteMatrix(u64);

impl ByteMatrix {
    /// The map that takes each byte to itself.
    pub const IDENTITY: Self = Self(0x0102_0408_1020_4080);

    /// The map that takes each byte with one bit to its `image`.
    pub fn new(image: impl Fn(u8) -> u8) -> Self {
        let row = |row: usize| (0..8).map(|bit| (image(1 << bit) >> (7 - row) & 1) << bit).sum();
        Self(u64::from_le_bytes(std::array::from_fn(row)))
    }

    /// The map from a byte to its coordinates, in a basis that starts with these independent bytes.
    pub fn coordinates_in(start: impl Iterator<Item = u8>) -> Self {
        let mut span = vec![0];
        for unit in start.chain((0..8).map(|bit| 1 << bit)) {
            if !span.contains(&unit) {
                span.extend(span.clone().into_iter().map(|x| x ^ unit));
            }
        }
        Self::new(|bit| span.iter().position(|&x| x == bit).expect("it spans all bytes") as u8)
    }

    /// The image of one byte.
    pub fn apply(self, x: u8) -> u8 {
        self.0
            .to_le_bytes()
            .iter()
            .fold(0, |image, row| image << 1 | (row & x).count_ones() as u8 & 1)
    }
}

/// GF(256) as GFNI has it, and one of our fields inside it.
#[derive(Clone, Copy, Debug)]
pub struct AesField {
    embedding: ByteMatrix,
}

impl AesField {
    /// There is none unless the field is a subfield of GF(256).
    pub fn around(field: &Field) -> Option<Self> {
        let subfield = Extension::new(2, 8).ok()?.subfield(field.degree())?;
        // x + 1 is a root of Conway's polynomial there.
        let power = |exponent: u32| (0..exponent).fold(1, |power, _| Self::mul(power, 3));
        let from_conway = ByteMatrix::new(|bit| power(bit.ilog2()));
        let image = |bit: u8| {
            from_conway.apply(subfield.embed(Symbol(u64::from(bit) & field.order() as u64)).0 as u8)
        };
        Some(Self { embedding: ByteMatrix::new(image) })
    }

    /// The image of an element of our field.
    pub fn embed(self, x: Element) -> u8 {
        self.embedding.apply(x.bits() as u8)
    }

    /// A map that takes each of those images back.
    pub fn restriction(self) -> ByteMatrix {
        ByteMatrix::coordinates_in((0..8).map(|bit| self.embedding.apply(1 << bit)))
    }

    /// The product of two bytes.
    pub fn mul(a: u8, b: u8) -> u8 {
        (0..8).rev().fold(0, |product: u8, bit| {
            (product << 1) ^ ((product >> 7) * 0x1b) ^ ((b >> bit & 1) * a)
        })
    }

    /// x²⁵⁴, which is 1/x, or 0 for 0.
    pub fn inverse(x: u8) -> u8 {
        let squares =
            std::iter::successors(Some(Self::mul(x, x)), |&square| Some(Self::mul(square, square)));
        squares.take(7).fold(1, Self::mul)
    }
}

/// The instructions, one lane at a time.
#[derive(Clone, Copy, Debug)]
pub struct Model;

impl ByteField for Model {
    type Simd = Portable;

    fn simd(self) -> Portable {
        portable_token()
    }

    fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        kernel()
    }

    fn mul(self, a: Vector<Self>, b: Vector<Self>) -> Vector<Self> {
        Vector::<Self>::from_fn(self.simd(), |lane| AesField::mul(a[lane], b[lane]))
    }

    fn inverse(self, x: Vector<Self>) -> Vector<Self> {
        Vector::<Self>::from_fn(self.simd(), |lane| AesField::inverse(x[lane]))
    }

    fn map(self, matrix: ByteMatrix, x: Vector<Self>) -> Vector<Self> {
        Vector::<Self>::from_fn(self.simd(), |lane| matrix.apply(x[lane]))
    }
}

/// Something that can be made from any [`ByteField`].
pub trait WithByteField {
    /// What is made.
    type Output;

    /// Makes it.
    fn make<F: ByteField>(self, field: F) -> Self::Output;
}

/// Makes it from the instructions of a back end, if that has them.
#[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
pub fn with_byte_field<W: WithByteField>(backend: Backend, maker: W) -> Option<W::Output> {
    match backend.token() {
        #[cfg(target_arch = "x86_64")]
        crate::backend::Token::Avx512(simd) => Some(maker.make(x86::Wide(simd))),
        #[cfg(target_arch = "x86_64")]
        crate::backend::Token::Avx2(simd) if backend.has_gfni() => {
            Some(maker.make(x86::Narrow(simd)))
        }
        _ => None,
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::{
        _mm256_gf2p8affine_epi64_epi8, _mm256_gf2p8affineinv_epi64_epi8, _mm256_gf2p8mul_epi8,
        _mm256_set1_epi64x, _mm512_gf2p8affine_epi64_epi8, _mm512_gf2p8affineinv_epi64_epi8,
        _mm512_gf2p8mul_epi8, _mm512_set1_epi64,
    };

    use fearless_simd::prelude::*;
    use fearless_simd::{Avx2, Avx512};

    use super::{ByteField, ByteMatrix, Vector};

    /// 64 lanes. The token of AVX-512 includes GFNI.
    #[derive(Clone, Copy)]
    pub(super) struct Wide(pub(super) Avx512);

    /// 32 lanes. One is made only for a back end that has detected GFNI.
    #[derive(Clone, Copy)]
    pub(super) struct Narrow(pub(super) Avx2);

    /// The three instructions at one width.
    macro_rules! instructions {
        ($mul:ident, $inverse:ident, $map:ident, $splat:ident) => {
            #[inline(always)]
            fn simd(self) -> Self::Simd {
                self.0
            }

            #[inline(always)]
            fn mul(self, a: Vector<Self>, b: Vector<Self>) -> Vector<Self> {
                // SAFETY: `self` proves that the processor has GFNI at this width.
                unsafe { $mul(a.into(), b.into()) }.simd_into(self.0)
            }

            #[inline(always)]
            fn inverse(self, x: Vector<Self>) -> Vector<Self> {
                // SAFETY: as for `mul`.
                unsafe { $inverse::<0>(x.into(), $splat(ByteMatrix::IDENTITY.0 as i64)) }
                    .simd_into(self.0)
            }

            #[inline(always)]
            fn map(self, matrix: ByteMatrix, x: Vector<Self>) -> Vector<Self> {
                // SAFETY: as for `mul`.
                unsafe { $map::<0>(x.into(), $splat(matrix.0 as i64)) }.simd_into(self.0)
            }
        };
    }

    #[expect(unsafe_code, reason = "a trait's methods cannot enable target features")]
    impl ByteField for Wide {
        type Simd = Avx512;

        #[inline(always)]
        fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
            self.0.vectorize(kernel)
        }

        instructions!(
            _mm512_gf2p8mul_epi8,
            _mm512_gf2p8affineinv_epi64_epi8,
            _mm512_gf2p8affine_epi64_epi8,
            _mm512_set1_epi64
        );
    }

    #[expect(unsafe_code, reason = "fearless_simd has no token for GFNI beside AVX2")]
    impl ByteField for Narrow {
        type Simd = Avx2;

        #[inline(always)]
        fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
            #[target_feature(
                enable = "avx2,bmi1,bmi2,cmpxchg16b,f16c,fma,fxsr,lzcnt,movbe,popcnt,xsave,gfni"
            )]
            fn with_gfni<R>(kernel: impl FnOnce() -> R) -> R {
                kernel()
            }
            // SAFETY: the token proves x86-64-v3, and the back end has detected GFNI.
            unsafe { with_gfni(kernel) }
        }

        instructions!(
            _mm256_gf2p8mul_epi8,
            _mm256_gf2p8affineinv_epi64_epi8,
            _mm256_gf2p8affine_epi64_epi8,
            _mm256_set1_epi64x
        );
    }
}
