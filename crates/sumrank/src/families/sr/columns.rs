//! Takes a buffer of blocks apart into N rows, one for each column of a block, and back again.
//!
//! For N a power of two, each of log₂ N rounds sends the even symbols of two vectors one way and the
//! odd ones the other. That moves the lowest bit of a symbol's index to the top.

use fearless_simd::prelude::*;
use fearless_simd::{u8x32, u16x16};
use gf2m::Backend;

use crate::metric::Shape;

/// The bytes of a vector. A row is padded to a multiple of this.
const VECTOR: usize = 32;

/// The bytes in each row of so many blocks, whose symbols have one or two bytes.
pub(crate) fn row_bytes(shape: Shape, blocks: usize) -> usize {
    (blocks * shape.symbol_bytes()).next_multiple_of(VECTOR)
}

/// Calls the function with the shape's N and its bytes to a symbol as constants.
macro_rules! for_shape {
    ($shape:expr, $backend:expr, $vectors:ident, $scalars:ident, $blocks:expr, $rows:expr) => {
        match ($shape.columns(), $shape.symbol_bytes()) {
            (2, 1) => gf2m::dispatch!($backend, simd => $vectors::<_, 2, 1>(simd, $blocks, $rows)),
            (4, 1) => gf2m::dispatch!($backend, simd => $vectors::<_, 4, 1>(simd, $blocks, $rows)),
            (8, 1) => gf2m::dispatch!($backend, simd => $vectors::<_, 8, 1>(simd, $blocks, $rows)),
            (16, 2) => gf2m::dispatch!($backend, simd => $vectors::<_, 16, 2>(simd, $blocks, $rows)),
            (columns, 1) => $scalars::<1>(columns, $blocks, $rows),
            (columns, _) => $scalars::<2>(columns, $blocks, $rows),
        }
    };
}

/// Writes column c of every block to row c. The rows lie end to end, each of [`row_bytes`].
pub(crate) fn split(shape: Shape, backend: Backend, blocks: &[u8], rows: &mut [u8]) {
    if shape.columns() == 1 {
        return rows[..blocks.len()].copy_from_slice(blocks);
    }
    for_shape!(shape, backend, split_vectors, split_scalars, blocks, rows);
}

/// The inverse of [`split`].
pub(crate) fn join(shape: Shape, backend: Backend, rows: &[u8], blocks: &mut [u8]) {
    if shape.columns() == 1 {
        return blocks.copy_from_slice(&rows[..blocks.len()]);
    }
    for_shape!(shape, backend, join_vectors, join_scalars, blocks, rows);
}

fn split_scalars<const WIDTH: usize>(columns: usize, blocks: &[u8], rows: &mut [u8]) {
    for (column, row) in rows.chunks_exact_mut(rows.len() / columns).enumerate() {
        let symbols =
            blocks.as_chunks::<WIDTH>().0.chunks_exact(columns).map(|block| block[column]);
        row.as_chunks_mut().0.iter_mut().zip(symbols).for_each(|(place, symbol)| *place = symbol);
    }
}

fn join_scalars<const WIDTH: usize>(columns: usize, blocks: &mut [u8], rows: &[u8]) {
    for (column, row) in rows.chunks_exact(rows.len() / columns).enumerate() {
        let blocks = blocks.as_chunks_mut::<WIDTH>().0.chunks_exact_mut(columns);
        blocks.zip(row.as_chunks().0).for_each(|(block, &symbol)| block[column] = symbol);
    }
}

#[inline(always)]
fn split_vectors<S: Simd, const N: usize, const WIDTH: usize>(
    simd: S,
    blocks: &[u8],
    rows: &mut [u8],
) {
    let (rows, mut padded) = (rows.as_chunks_mut::<VECTOR>().0, [[0; VECTOR]; N]);
    let stride = rows.len() / N;
    for (index, bytes) in blocks.chunks(N * VECTOR).enumerate() {
        let source = bytes.as_chunks().0.first_chunk::<N>().unwrap_or_else(|| {
            padded.as_flattened_mut()[..bytes.len()].copy_from_slice(bytes);
            &padded
        });
        let mut vectors = [u8x32::splat(simd, 0); N];
        for (vector, bytes) in vectors.iter_mut().zip(source) {
            *vector = u8x32::load_array_ref(simd, bytes);
        }
        for _ in 0..N.ilog2() {
            let before = vectors;
            for pair in 0..N / 2 {
                let (a, b) = (before[2 * pair], before[2 * pair + 1]);
                (vectors[pair], vectors[pair + N / 2]) = if WIDTH == 1 {
                    a.deinterleave(b)
                } else {
                    let (even, odd) =
                        a.bitcast::<u16x16<S>>().deinterleave(b.bitcast::<u16x16<S>>());
                    (even.bitcast(), odd.bitcast())
                };
            }
        }
        for (column, vector) in vectors.into_iter().enumerate() {
            vector.store_array(&mut rows[column * stride + index]);
        }
    }
}

#[inline(always)]
fn join_vectors<S: Simd, const N: usize, const WIDTH: usize>(
    simd: S,
    blocks: &mut [u8],
    rows: &[u8],
) {
    let rows = rows.as_chunks::<VECTOR>().0;
    let stride = rows.len() / N;
    for (index, bytes) in blocks.chunks_mut(N * VECTOR).enumerate() {
        let mut vectors = [u8x32::splat(simd, 0); N];
        for (column, vector) in vectors.iter_mut().enumerate() {
            *vector = u8x32::load_array_ref(simd, &rows[column * stride + index]);
        }
        for _ in 0..N.ilog2() {
            let before = vectors;
            for pair in 0..N / 2 {
                let (even, odd) = (before[pair], before[pair + N / 2]);
                (vectors[2 * pair], vectors[2 * pair + 1]) = if WIDTH == 1 {
                    even.interleave(odd)
                } else {
                    let (a, b) = even.bitcast::<u16x16<S>>().interleave(odd.bitcast::<u16x16<S>>());
                    (a.bitcast(), b.bitcast())
                };
            }
        }
        let mut joined = [[0; VECTOR]; N];
        for (vector, bytes) in vectors.into_iter().zip(&mut joined) {
            vector.store_array(bytes);
        }
        match bytes.as_chunks_mut().0.first_chunk_mut::<N>() {
            Some(whole) => *whole = joined,
            None => bytes.copy_from_slice(&joined.as_flattened()[..bytes.len()]),
        }
    }
}
