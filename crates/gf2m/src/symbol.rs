//! An element of a field of up to 64 bits, and its form in a buffer of bytes.

use std::fmt;
use std::ops::{Add, AddAssign};

use crate::Element;

/// An element of some [`Extension`](crate::Extension). Its digit i in base p is the coefficient of gⁱ,
/// where p is the field's characteristic and g its generator.
///
/// `+` is the sum in characteristic 2 only. [`Extension::add`](crate::Extension::add) serves every field.
///
/// In a buffer a symbol takes 1, 2, 4 or 8 bytes, the lowest first.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(pub u64);

impl Symbol {
    /// 0, in every field.
    pub const ZERO: Self = Self(0);
    /// 1, in every field.
    pub const ONE: Self = Self(1);

    /// The symbol at an index of a buffer whose symbols take `width` bytes each.
    ///
    /// # Panics
    /// If the index is past the end, or the width is not 1, 2, 4 or 8.
    #[doc(hidden)]
    #[inline(always)]
    pub fn read(buffer: &[u8], width: usize, index: usize) -> Self {
        Self(match width {
            1 => buffer[index].into(),
            2 => u16::from_le_bytes(buffer.as_chunks().0[index]).into(),
            4 => u32::from_le_bytes(buffer.as_chunks().0[index]).into(),
            8 => u64::from_le_bytes(buffer.as_chunks().0[index]),
            _ => panic!("a symbol takes 1, 2, 4 or 8 bytes"),
        })
    }

    /// The inverse of [`Symbol::read`].
    ///
    /// # Panics
    /// As that does.
    #[doc(hidden)]
    #[inline(always)]
    pub fn write(self, buffer: &mut [u8], width: usize, index: usize) {
        match width {
            1 => buffer[index] = self.0 as u8,
            2 => buffer.as_chunks_mut().0[index] = (self.0 as u16).to_le_bytes(),
            4 => buffer.as_chunks_mut().0[index] = (self.0 as u32).to_le_bytes(),
            8 => buffer.as_chunks_mut().0[index] = self.0.to_le_bytes(),
            _ => panic!("a symbol takes 1, 2, 4 or 8 bytes"),
        }
    }

    /// Adds this to the symbol at an index of a buffer, in characteristic 2.
    ///
    /// # Panics
    /// As [`Symbol::read`] does.
    #[doc(hidden)]
    #[inline(always)]
    pub fn add_to(self, buffer: &mut [u8], width: usize, index: usize) {
        (self + Self::read(buffer, width, index)).write(buffer, width, index);
    }

    /// The symbols of a buffer, in order.
    ///
    /// # Panics
    /// If the width is not 1, 2, 4 or 8.
    #[inline]
    pub fn unpack(buffer: &[u8], width: usize) -> impl ExactSizeIterator<Item = Self> + Clone {
        buffer.chunks_exact(width).map(move |bytes| Self::read(bytes, width, 0))
    }

    /// The buffer in which these symbols take `width` bytes each.
    ///
    /// # Panics
    /// If the width is not 1, 2, 4 or 8.
    pub fn pack(symbols: &[Self], width: usize) -> Vec<u8> {
        assert!(matches!(width, 1 | 2 | 4 | 8), "a symbol takes 1, 2, 4 or 8 bytes");
        symbols.iter().flat_map(|symbol| symbol.0.to_le_bytes().into_iter().take(width)).collect()
    }

    /// The same in place of what a buffer held.
    #[doc(hidden)]
    #[inline]
    pub fn pack_into(
        symbols: impl ExactSizeIterator<Item = Self>,
        width: usize,
        buffer: &mut Vec<u8>,
    ) {
        buffer.resize(symbols.len() * width, 0);
        symbols.enumerate().for_each(|(index, symbol)| symbol.write(buffer, width, index));
    }

    /// The same element of a [`Field`](crate::Field), which must have it.
    #[doc(hidden)]
    #[inline(always)]
    pub fn element(self) -> Element {
        Element::from_bits(self.0 as u32)
    }
}

impl From<Element> for Symbol {
    #[inline(always)]
    fn from(element: Element) -> Self {
        Self(element.bits().into())
    }
}

impl Add for Symbol {
    type Output = Self;

    #[inline(always)]
    #[expect(clippy::suspicious_arithmetic_impl, reason = "the characteristic is 2")]
    fn add(self, other: Self) -> Self {
        Self(self.0 ^ other.0)
    }
}

impl AddAssign for Symbol {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl std::iter::Sum for Symbol {
    #[inline(always)]
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}

impl fmt::LowerHex for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:#x}", self.0)
    }
}
