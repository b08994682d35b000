//! Between another program's symbols and ours. All fields of one size are the same field, so the two
//! differ only in their basis over F2.

use fearless_simd::prelude::*;
use gf2m::kernels::{Bytes, CHUNK, Factor, LinearMap};
use gf2m::{Backend, Extension, Symbol};

use super::ReedSolomonSymbol;

pub(super) struct Basis {
    field: Extension,
    import: LinearMap,
    export: LinearMap,
}

impl Basis {
    /// Bit i of their symbol is its coefficient of αⁱ.
    pub(super) fn of_powers(field: Extension, alpha: Symbol) -> Self {
        let powers = Vec::from_iter(field.powers(alpha).take(field.bits() as usize));
        let export = LinearMap::inverting(&powers, field.bits());
        Self { field, import: LinearMap::new(&powers), export }
    }

    /// The dual of 1, β, β², …: their symbol for x has the bits Tr(x), Tr(βx), Tr(β²x), …, from the highest.
    pub(super) fn dual_to_powers(field: Extension, beta: Symbol) -> Self {
        let theirs = |x: Symbol| {
            let powers = field.powers(beta).take(field.bits() as usize);
            Symbol(powers.fold(0, |bits, power| bits << 1 | field.trace(field.mul(power, x)).0))
        };
        let images = Vec::from_iter((0..field.bits()).map(|bit| theirs(Symbol(1 << bit))));
        let import = LinearMap::inverting(&images, field.bits());
        Self { field, import, export: LinearMap::new(&images) }
    }

    pub(super) fn bits(&self) -> u32 {
        self.field.bits()
    }

    /// The bytes that one of our symbols takes in a buffer.
    pub(super) fn symbol_bytes(&self) -> usize {
        self.field.symbol_bytes()
    }

    pub(super) fn fits_in<T: ReedSolomonSymbol>(&self) -> bool {
        self.bits() <= T::BITS
    }

    /// The position of the first integer that has too many bits to be a symbol.
    pub(super) fn first_outside<T: ReedSolomonSymbol>(&self, symbols: &[T]) -> Option<usize> {
        if self.bits() == T::BITS {
            return None;
        }
        symbols.iter().position(|&symbol| !self.field.contains(Symbol(symbol.into())))
    }

    #[inline]
    pub(super) fn import<T: ReedSolomonSymbol>(&self, symbol: T) -> Symbol {
        self.import.apply(Symbol(symbol.into()))
    }

    #[inline]
    pub(super) fn export<T: ReedSolomonSymbol>(&self, symbol: Symbol) -> T {
        T::truncated(self.export.apply(symbol).0)
    }

    /// Replaces the buffer by our form of the symbols.
    pub(super) fn import_all<T: ReedSolomonSymbol>(&self, symbols: &[T], buffer: &mut Vec<u8>) {
        let width = self.symbol_bytes();
        buffer.resize(symbols.len() * width, 0);
        let done = T::as_bytes(symbols)
            .and_then(|bytes| map_chunks(self.field.backend(), &self.import, bytes, buffer))
            .unwrap_or(0);
        for (position, &symbol) in symbols.iter().enumerate().skip(done) {
            self.import(symbol).write(buffer, width, position);
        }
    }
}

/// Maps the whole chunks of some bytes, if the back end has byte shuffles. Returns how many bytes that is.
fn map_chunks(backend: Backend, map: &LinearMap, bytes: &[u8], images: &mut [u8]) -> Option<usize> {
    let (chunks, images) = (bytes.as_chunks::<CHUNK>().0, images.as_chunks_mut::<CHUNK>().0);
    gf2m::with_shuffles!(backend, simd => simd.vectorize(
        #[inline(always)]
        || {
            let factor = Factor::of_linear_map(simd, |byte| map.apply(Symbol(byte.into())).0 as u8);
            for (image, chunk) in images.iter_mut().zip(chunks) {
                *image = factor.product(Bytes::from_slice(simd, chunk)).to_array();
            }
            chunks.len() * CHUNK
        },
    ))
}
