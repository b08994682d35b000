//! The choice of instruction set, made at run time.

use std::fmt;
use std::str::FromStr;

use fearless_simd::{Level, Simd};

use crate::Error;

/// An instruction set for the bulk operations. Holding one proves that this processor runs it.
///
/// Every back end gives the same results. The default is the fastest; one also parses from its
/// name (`portable`, `sse4.2`, `avx2`, `avx2+gfni`, `avx512`) or from `auto`.
#[derive(Clone, Copy, Debug)]
pub struct Backend {
    token: Token,
    /// GFNI comes with AVX-512, and on some processors with AVX2 alone.
    has_gfni: bool,
}

/// The token of each instruction set that kernels are compiled for.
#[derive(Clone, Copy, Debug)]
pub enum Token {
    /// What every processor of the target has.
    Portable,
    /// x86-64-v2, which has byte shuffles on 16-byte vectors, as aarch64 does.
    #[cfg(target_arch = "x86_64")]
    Sse4_2(fearless_simd::Sse4_2),
    /// x86-64-v3.
    #[cfg(target_arch = "x86_64")]
    Avx2(fearless_simd::Avx2),
    /// The AVX-512 of Ice Lake and Zen 4, with GFNI.
    #[cfg(target_arch = "x86_64")]
    Avx512(fearless_simd::Avx512),
}

/// What an instruction set can do. Kernels test these in `const` blocks, so that none is compiled
/// for a set that cannot run it well.
pub trait Isa: Simd {
    /// One instruction looks each byte up in a table of sixteen.
    const BYTE_SHUFFLES: bool;
    /// One instruction multiplies each byte by an 8×8 binary matrix.
    const GFNI: bool = false;
}

cfg_select! {
    all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2") => {
        /// The vectors that every processor of the target has.
        pub type Portable = fearless_simd::Sse2;
        const PORTABLE_SHUFFLES: bool = false;
        const PORTABLE_OF: fn(Level) -> Option<Portable> = Level::as_sse2;
    }
    all(target_arch = "aarch64", target_feature = "neon") => {
        /// The vectors that every processor of the target has.
        pub type Portable = fearless_simd::Neon;
        const PORTABLE_SHUFFLES: bool = true;
        const PORTABLE_OF: fn(Level) -> Option<Portable> = Level::as_neon;
    }
    all(target_arch = "wasm32", target_feature = "simd128") => {
        /// The vectors that every processor of the target has.
        pub type Portable = fearless_simd::WasmSimd128;
        const PORTABLE_SHUFFLES: bool = true;
        const PORTABLE_OF: fn(Level) -> Option<Portable> = Level::as_wasm_simd128;
    }
    _ => {
        /// Plain words, on a target without vectors.
        pub type Portable = fearless_simd::Fallback;
        const PORTABLE_SHUFFLES: bool = false;
        const PORTABLE_OF: fn(Level) -> Option<Portable> = |_| Some(Portable::new());
    }
}

impl Isa for Portable {
    const BYTE_SHUFFLES: bool = PORTABLE_SHUFFLES;
}

#[cfg(target_arch = "x86_64")]
impl Isa for fearless_simd::Sse4_2 {
    const BYTE_SHUFFLES: bool = true;
}

#[cfg(target_arch = "x86_64")]
impl Isa for fearless_simd::Avx2 {
    const BYTE_SHUFFLES: bool = true;
}

#[cfg(target_arch = "x86_64")]
impl Isa for fearless_simd::Avx512 {
    const BYTE_SHUFFLES: bool = true;
    const GFNI: bool = true;
}

/// The token of the portable back end.
#[inline(always)]
pub fn portable_token() -> Portable {
    PORTABLE_OF(Level::baseline()).expect("every processor of the target has these vectors")
}

impl Backend {
    /// The back end that runs everywhere.
    pub const PORTABLE: Self = Self { token: Token::Portable, has_gfni: false };

    /// Those that this processor runs, the slowest first.
    pub fn available() -> impl Iterator<Item = Self> {
        #[cfg(target_arch = "x86_64")]
        let detected = {
            let level = Level::new();
            let of = |token: Option<Token>, has_gfni: bool| Some(Self { token: token?, has_gfni });
            [
                of(level.as_sse4_2().map(Token::Sse4_2), false),
                of(level.as_avx2().map(Token::Avx2), false),
                of(
                    level.as_avx2().map(Token::Avx2).filter(|_| is_x86_feature_detected!("gfni")),
                    true,
                ),
                of(level.as_avx512().map(Token::Avx512), true),
            ]
        };
        #[cfg(not(target_arch = "x86_64"))]
        let detected: [Option<Self>; 0] = [];
        std::iter::once(Self::PORTABLE).chain(detected.into_iter().flatten())
    }

    fn name(self) -> &'static str {
        match self.token {
            Token::Portable => "portable",
            #[cfg(target_arch = "x86_64")]
            Token::Sse4_2(_) => "sse4.2",
            #[cfg(target_arch = "x86_64")]
            Token::Avx2(_) => {
                if self.has_gfni {
                    "avx2+gfni"
                } else {
                    "avx2"
                }
            }
            #[cfg(target_arch = "x86_64")]
            Token::Avx512(_) => "avx512",
        }
    }

    /// The token that [`dispatch!`](crate::dispatch) matches on.
    #[doc(hidden)]
    #[inline(always)]
    pub fn token(self) -> Token {
        self.token
    }

    /// Whether one instruction multiplies pairs of bytes as elements of GF(256).
    #[doc(hidden)]
    #[inline]
    pub fn has_gfni(self) -> bool {
        self.has_gfni
    }

    /// [`Isa::BYTE_SHUFFLES`], at run time.
    #[doc(hidden)]
    pub fn has_byte_shuffles(self) -> bool {
        self != Self::PORTABLE || PORTABLE_SHUFFLES
    }

    /// Whether one instruction multiplies two binary polynomials of 64 terms. Where this holds, the
    /// processor has SSE4.2 and PCLMULQDQ.
    #[doc(hidden)]
    #[inline]
    pub fn has_carryless_product(self) -> bool {
        cfg_select! {
            target_arch = "x86_64" => {
                self != Self::PORTABLE && is_x86_feature_detected!("pclmulqdq")
            }
            _ => { false }
        }
    }

    /// Whether one instruction works on 32 bytes, and not on 16.
    #[doc(hidden)]
    pub fn has_wide_vectors(self) -> bool {
        cfg_select! {
            target_arch = "x86_64" => { matches!(self.token, Token::Avx2(_) | Token::Avx512(_)) }
            _ => { false }
        }
    }

    /// Whether wide vectors run on a processor that has AVX-512. Such a processor is taken to
    /// shuffle faster, beside its loads, even where only AVX2 is used.
    #[doc(hidden)]
    pub fn has_fast_shuffles(self) -> bool {
        cfg_select! {
            target_arch = "x86_64" => {
                self.has_wide_vectors() && Level::new().as_avx512().is_some()
            }
            _ => { false }
        }
    }
}

/// Runs `$body` compiled for `$backend`, with `$simd` bound to its token. Only code that is
/// inlined into the body gains the instructions, so kernels are `#[inline(always)]`.
///
/// `dispatch!(gates: …)` is for kernels of logic gates alone, to which SSE4.2 adds nothing. That
/// back end then shares the portable one's code.
#[doc(hidden)]
#[macro_export]
macro_rules! dispatch {
    (gates: $backend:expr, $simd:pat => $body:expr) => {
        match $backend.token() {
            #[cfg(target_arch = "x86_64")]
            $crate::kernels::Token::Avx2(token) => $crate::dispatch!(@with token, $simd => $body),
            #[cfg(target_arch = "x86_64")]
            $crate::kernels::Token::Avx512(token) => $crate::dispatch!(@with token, $simd => $body),
            _ => {
                let $simd = $crate::kernels::portable_token();
                $body
            }
        }
    };
    (@with $token:ident, $simd:pat => $body:expr) => {
        $crate::kernels::Simd::vectorize(
            $token,
            #[inline(always)]
            || {
                let $simd = $token;
                $body
            },
        )
    };
    ($backend:expr, $simd:pat => $body:expr) => {
        match $backend.token() {
            $crate::kernels::Token::Portable => {
                let $simd = $crate::kernels::portable_token();
                $body
            }
            #[cfg(target_arch = "x86_64")]
            $crate::kernels::Token::Sse4_2(token) => $crate::dispatch!(@with token, $simd => $body),
            #[cfg(target_arch = "x86_64")]
            $crate::kernels::Token::Avx2(token) => $crate::dispatch!(@with token, $simd => $body),
            #[cfg(target_arch = "x86_64")]
            $crate::kernels::Token::Avx512(token) => $crate::dispatch!(@with token, $simd => $body),
        }
    };
}

impl Default for Backend {
    fn default() -> Self {
        Self::available().last().unwrap_or(Self::PORTABLE)
    }
}

impl PartialEq for Backend {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        std::mem::discriminant(&self.token) == std::mem::discriminant(&other.token)
            && self.has_gfni == other.has_gfni
    }
}

impl Eq for Backend {}

impl FromStr for Backend {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        if name == "auto" {
            return Ok(Self::default());
        }
        Self::available().find(|backend| backend.name() == name).ok_or_else(|| {
            let available = Self::available().map(Self::name).collect::<Vec<_>>().join(", ");
            Error::NoSuchBackend { name: name.to_owned(), available }
        })
    }
}

impl fmt::Display for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
