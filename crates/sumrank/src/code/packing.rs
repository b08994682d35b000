//! Symbols as a run of their digits over GF(p), the lowest first. Messages are stored so.
//!
//! Bits go eight to a byte, the lowest first. Any other digit takes a byte.

use gf2m::{Extension, Symbol};

/// Writes over a buffer of symbols those that start at this digit.
pub(crate) fn read_symbols(field: Extension, (bytes, start): (&[u8], usize), symbols: &mut [u8]) {
    let (bits, width) = (field.bits() as usize, field.symbol_bytes());
    if let p @ 3.. = field.characteristic() {
        for (index, digits) in
            bytes[start..].chunks(field.prime_degree()).take(symbols.len() / width).enumerate()
        {
            Symbol(digits.iter().rfold(0, |sum, &digit| sum * p + u64::from(digit)))
                .write(symbols, width, index);
        }
        return;
    }
    if bits == 8 * width && start.is_multiple_of(8) {
        return symbols.copy_from_slice(&bytes[start / 8..][..symbols.len()]);
    }
    let mut source = bytes[start / 8..].iter().map(|&byte| u128::from(byte));
    let (mut pending, mut held) = (source.next().unwrap_or(0) >> (start % 8), 8 - start % 8);
    for symbol in symbols.chunks_exact_mut(width) {
        while held < bits {
            (pending, held) = (pending | source.next().unwrap_or(0) << held, held + 8);
        }
        Symbol(pending as u64 & field.order()).write(symbol, width, 0);
        (pending, held) = (pending >> bits, held - bits);
    }
}

/// Writes the symbols from this digit on. It keeps the bits before, and makes the rest of the last byte 0.
pub(crate) fn write_symbols(field: Extension, symbols: &[u8], (bytes, start): (&mut [u8], usize)) {
    let (bits, width) = (field.bits() as usize, field.symbol_bytes());
    if let p @ 3.. = field.characteristic() {
        for (Symbol(mut rest), digits) in
            Symbol::unpack(symbols, width).zip(bytes[start..].chunks_mut(field.prime_degree()))
        {
            digits.iter_mut().for_each(|digit| (*digit, rest) = ((rest % p) as u8, rest / p));
        }
        return;
    }
    if bits == 8 * width && start.is_multiple_of(8) {
        return bytes[start / 8..][..symbols.len()].copy_from_slice(symbols);
    }
    let (mut index, mut held) = (start / 8, start % 8);
    let mut pending = if held > 0 { u128::from(bytes[index] & ((1 << held) - 1)) } else { 0 };
    for Symbol(symbol) in Symbol::unpack(symbols, width) {
        (pending, held) = (pending | u128::from(symbol) << held, held + bits);
        while held >= 8 {
            bytes[index] = pending as u8;
            (index, pending, held) = (index + 1, pending >> 8, held - 8);
        }
    }
    if held > 0 {
        bytes[index] = pending as u8;
    }
}
