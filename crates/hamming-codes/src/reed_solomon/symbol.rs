//! The integers that a caller holds symbols in.

/// `u8` or `u16`, which holds one symbol of a [`ReedSolomon`](crate::ReedSolomon) code in its low bits.
pub trait ReedSolomonSymbol: sealed::Integer {}

impl ReedSolomonSymbol for u8 {}
impl ReedSolomonSymbol for u16 {}

mod sealed {
    use std::ops::BitXorAssign;

    pub trait Integer: Copy + Default + Into<u64> + BitXorAssign {
        const BITS: u32;

        /// The low bits of a value.
        fn truncated(value: u64) -> Self;

        /// The same slice, if it is one of bytes.
        fn as_bytes(symbols: &[Self]) -> Option<&[u8]>;

        fn as_bytes_mut(symbols: &mut [Self]) -> Option<&mut [u8]>;
    }

    impl Integer for u8 {
        const BITS: u32 = u8::BITS;

        #[inline]
        fn truncated(value: u64) -> Self {
            value as u8
        }

        #[inline]
        fn as_bytes(symbols: &[Self]) -> Option<&[u8]> {
            Some(symbols)
        }

        #[inline]
        fn as_bytes_mut(symbols: &mut [Self]) -> Option<&mut [u8]> {
            Some(symbols)
        }
    }

    impl Integer for u16 {
        const BITS: u32 = u16::BITS;

        #[inline]
        fn truncated(value: u64) -> Self {
            value as u16
        }

        #[inline]
        fn as_bytes(_: &[Self]) -> Option<&[u8]> {
            None
        }

        #[inline]
        fn as_bytes_mut(_: &mut [Self]) -> Option<&mut [u8]> {
            None
        }
    }
}
