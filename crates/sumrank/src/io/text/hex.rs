//! Words of any shape but binary 2×2, as we write them: hex symbols, and a space between blocks.
//!
//! Each step is a plain loop over the whole word, which the compiler turns into vector code: the
//! spaces, the digits, and the symbols.

use gf2m::{Backend, Symbol};

use crate::metric::{Blocks, Shape};

/// A block of up to so many digits is moved by one copy of this size, which runs on past it.
const SHORT_BLOCK: usize = 16;

pub(crate) const HEX_DIGITS: &[u8; 16] = b"0123456789abcdef";

/// The hex digits of a symbol.
#[inline]
pub(crate) fn symbol_digits(shape: Shape) -> usize {
    shape.symbol_bits().div_ceil(4)
}

/// The hex digits of a block.
#[inline]
pub(crate) fn block_digits(shape: Shape) -> usize {
    shape.columns() * symbol_digits(shape)
}

#[inline]
pub(crate) fn line_width(shape: Shape, length: usize) -> usize {
    (length * (block_digits(shape) + 1)).saturating_sub(1)
}

/// Reads the word from the start of the text, if it is spelled so. Otherwise the word is left with
/// any value. `digits` is scratch space.
pub(crate) fn read_word(
    shape: Shape,
    text: &[u8],
    word: &mut [u8],
    digits: &mut Vec<u8>,
    backend: Backend,
) -> bool {
    let (length, size) = (word.len() / shape.block_bytes(), block_digits(shape));
    if text.len() < line_width(shape, length) {
        return false;
    }
    digits.resize(length * size + SHORT_BLOCK, 0);
    let is_spelled_so = gf2m::dispatch!(backend, _ => {
        let separators = text[..line_width(shape, length)].iter().skip(size).step_by(size + 1);
        let mut faults = separators.fold(0, |faults, &separator| faults | separator ^ b' ');
        copy_blocks(length, size, (text, size + 1), (digits, size));
        let digits = &mut digits[..length * size];
        for digit in &mut *digits {
            let (decimal, letter) = (digit.wrapping_sub(b'0'), (*digit | 0x20).wrapping_sub(b'a'));
            faults |= u8::from(decimal > 9) & u8::from(letter > 5);
            *digit = decimal.min(letter.wrapping_add(10));
        }
        join_digits(shape, digits, word);
        faults == 0
    });
    is_spelled_so && shape.check_symbols(word).is_ok()
}

/// Appends the word. `digits` is scratch space.
pub(crate) fn write_word(
    shape: Shape,
    word: &[u8],
    text: &mut Vec<u8>,
    digits: &mut Vec<u8>,
    backend: Backend,
) {
    let (length, size, start) = (word.len() / shape.block_bytes(), block_digits(shape), text.len());
    digits.resize(length * size + SHORT_BLOCK, 0);
    text.resize(start + length * (size + 1) + SHORT_BLOCK, 0);
    let line = &mut text[start..];
    gf2m::dispatch!(backend, _ => {
        split_symbols(shape, word, digits);
        for digit in &mut digits[..] {
            *digit = digit.wrapping_add(if *digit > 9 { b'a' - 10 } else { b'0' });
        }
        copy_blocks(length, size, (digits, size), (line, size + 1));
        line.chunks_exact_mut(size + 1).for_each(|block| block[size] = b' ');
    });
    text.truncate(start + line_width(shape, length));
}

/// Appends a word whose blocks differ in size. Each has only its own columns.
pub(crate) fn write_unequal_word(blocks: &Blocks, word: &[u8], text: &mut Vec<u8>) {
    let (enclosing, digits) = (blocks.shape(), symbol_digits(blocks.shape()));
    for (shape, block) in blocks.shapes().zip(word.chunks(enclosing.block_bytes())) {
        for Symbol(symbol) in Symbol::unpack(block, enclosing.symbol_bytes()).take(shape.columns())
        {
            text.extend(
                (0..digits).rev().map(|place| HEX_DIGITS[(symbol >> (4 * place)) as usize & 15]),
            );
        }
        text.push(b' ');
    }
    text.pop();
}

/// Copies so many blocks of `size` digits. Each buffer comes with the step from one block to the next.
#[inline(always)]
fn copy_blocks(
    count: usize,
    size: usize,
    (from, from_step): (&[u8], usize),
    (to, to_step): (&mut [u8], usize),
) {
    let mut copied = 0;
    if size <= SHORT_BLOCK {
        let sources = from.windows(SHORT_BLOCK).step_by(from_step).take(count);
        for source in sources {
            to[copied * to_step..][..SHORT_BLOCK].copy_from_slice(source);
            copied += 1;
        }
    }
    for block in copied..count {
        to[block * to_step..][..size].copy_from_slice(&from[block * from_step..][..size]);
    }
}

/// A symbol is written with its highest digit first. The common sizes have loops of their own.
#[inline(always)]
fn join_digits(shape: Shape, digits: &[u8], symbols: &mut [u8]) {
    let byte = |pair: [u8; 2]| (u16::from_le_bytes(pair).wrapping_mul(0x1001) >> 8) as u8;
    match symbol_digits(shape) {
        1 => symbols.copy_from_slice(digits),
        count @ (2 | 4) => {
            symbols
                .iter_mut()
                .zip(digits.as_chunks().0)
                .for_each(|(symbol, &pair)| *symbol = byte(pair));
            if count == 4 {
                symbols
                    .as_chunks_mut()
                    .0
                    .iter_mut()
                    .for_each(|bytes| *bytes = u16::from_be_bytes(*bytes).to_le_bytes());
            }
        }
        count => {
            for (index, digits) in digits.chunks_exact(count).enumerate() {
                let value = digits.iter().fold(0, |value, &digit| value << 4 | u64::from(digit));
                Symbol(value).write(symbols, shape.symbol_bytes(), index);
            }
        }
    }
}

/// The inverse of [`join_digits`], over the start of `digits`.
#[inline(always)]
fn split_symbols(shape: Shape, symbols: &[u8], digits: &mut [u8]) {
    let pair = |byte: u8| (u16::from(byte) >> 4 | u16::from(byte & 15) << 8).to_le_bytes();
    match symbol_digits(shape) {
        1 => digits[..symbols.len()].copy_from_slice(symbols),
        count @ (2 | 4) => {
            digits
                .as_chunks_mut()
                .0
                .iter_mut()
                .zip(symbols)
                .for_each(|(digits, &byte)| *digits = pair(byte));
            if count == 4 {
                digits.as_chunks_mut().0.iter_mut().for_each(|four| {
                    *four = u32::from_le_bytes(*four).rotate_left(16).to_le_bytes()
                });
            }
        }
        count => {
            for (Symbol(value), digits) in
                Symbol::unpack(symbols, shape.symbol_bytes()).zip(digits.chunks_exact_mut(count))
            {
                for (place, digit) in digits.iter_mut().rev().enumerate() {
                    *digit = (value >> (4 * place)) as u8 & 15;
                }
            }
        }
    }
}
