//! The choice of instruction set, made at run time.

use std::fmt;
use std::str::FromStr;

use crate::Error;

/// An instruction set for the bulk operations. Holding one proves that this processor runs it.
///
/// Every back end gives the same results. The default is the fastest; one also parses from its
/// name (`portable`, `avx2`, `avx512`) or from `auto`.
#[derive(Clone, Copy, Debug)]
pub struct Backend(Isa);

/// The token of each instruction set that kernels are compiled for.
#[derive(Clone, Copy, Debug)]
pub enum Isa {
    /// What every processor of the target has.
    Portable,
    /// x86-64-v3.
    #[cfg(target_arch = "x86_64")]
    Avx2(fearless_simd::Avx2),
    /// The AVX-512 of Ice Lake and Zen 4, with GFNI.
    #[cfg(target_arch = "x86_64")]
    Avx512(fearless_simd::Avx512),
}

impl Backend {
    /// The back end that runs everywhere.
    pub const PORTABLE: Self = Self(Isa::Portable);

    /// Those that this processor runs, the slowest first.
    pub fn available() -> impl Iterator<Item = Self> {
        #[cfg(target_arch = "x86_64")]
        let wider = {
            let level = fearless_simd::Level::new();
            [level.as_avx2().map(Isa::Avx2), level.as_avx512().map(Isa::Avx512)]
        };
        #[cfg(not(target_arch = "x86_64"))]
        let wider: [Option<Isa>; 0] = [];
        std::iter::once(Isa::Portable).chain(wider.into_iter().flatten()).map(Self)
    }

    fn name(self) -> &'static str {
        match self.0 {
            Isa::Portable => "portable",
            #[cfg(target_arch = "x86_64")]
            Isa::Avx2(_) => "avx2",
            #[cfg(target_arch = "x86_64")]
            Isa::Avx512(_) => "avx512",
        }
    }

    #[doc(hidden)]
    #[inline(always)]
    pub fn isa(self) -> Isa {
        self.0
    }
}

/// Runs `$body` compiled for `$backend`, with `$simd` bound to its token. Only code that is
/// inlined into the body gains the instructions, so kernels are `#[inline(always)]`.
#[doc(hidden)]
#[macro_export]
macro_rules! dispatch {
    ($backend:expr, $simd:pat => $body:expr) => {
        match $backend.isa() {
            $crate::bulk::Isa::Portable => {
                let $simd = $crate::bulk::portable_token();
                $body
            }
            #[cfg(target_arch = "x86_64")]
            $crate::bulk::Isa::Avx2(token) => $crate::dispatch!(@with token, $simd => $body),
            #[cfg(target_arch = "x86_64")]
            $crate::bulk::Isa::Avx512(token) => $crate::dispatch!(@with token, $simd => $body),
        }
    };
    (@with $token:ident, $simd:pat => $body:expr) => {
        $crate::bulk::Simd::vectorize(
            $token,
            #[inline(always)]
            || {
                let $simd = $token;
                $body
            },
        )
    };
}

/// The vectors that every processor of the target has: SSE2, NEON or plain words.
#[inline(always)]
pub fn portable_token() -> impl fearless_simd::Simd {
    cfg_select! {
        all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2") => {
            fearless_simd::Level::baseline().as_sse2().expect("the target has SSE2")
        }
        all(target_arch = "aarch64", target_feature = "neon") => {
            fearless_simd::Level::baseline().as_neon().expect("the target has NEON")
        }
        all(target_arch = "wasm32", target_feature = "simd128") => {
            fearless_simd::Level::baseline().as_wasm_simd128().expect("the target has SIMD128")
        }
        _ => { fearless_simd::Fallback::new() }
    }
}

impl Default for Backend {
    fn default() -> Self {
        Self::available().last().unwrap_or(Self::PORTABLE)
    }
}

impl PartialEq for Backend {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        std::mem::discriminant(&self.0) == std::mem::discriminant(&other.0)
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
