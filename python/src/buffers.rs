//! NumPy's arrays as the library's buffers.

use std::io;

use numpy::{IntoPyArray, PyArray1, PyReadonlyArrayDyn, PyReadwriteArrayDyn};
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use sumrank::Symbol;
use sumrank::gf2m::{Extension, Matrix};

use crate::errors::value_error;

/// A contiguous array to read. Wider symbols come as a view of their bytes.
pub(crate) type Input<'py> = PyReadonlyArrayDyn<'py, u8>;

/// A contiguous array to write.
pub(crate) type Output<'py, T = u8> = PyReadwriteArrayDyn<'py, T>;

/// A new array of bytes.
pub(crate) type Bytes<'py> = Bound<'py, PyArray1<u8>>;

/// The lowest bit of each of eight bytes.
const LOW_BITS: u64 = 0x0101_0101_0101_0101;

/// Bits that have a byte each, as a run of bits, the lowest first.
pub(crate) fn pack_bits(bits: &[u8]) -> PyResult<Vec<u8>> {
    /// Multiplying by this adds the lowest bit of byte i to bit 56 + i, and nothing carries.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let (groups, rest) = bits.as_chunks::<8>();
    let mut last = [0; 8];
    last[..rest.len()].copy_from_slice(rest);
    let mut union = 0;
    let mut gather = |group: &[u8; 8]| {
        union |= u64::from_le_bytes(*group);
        (u64::from_le_bytes(*group).wrapping_mul(GATHER) >> 56) as u8
    };
    let mut packed = Vec::with_capacity(groups.len() + 1);
    packed.extend(groups.iter().map(&mut gather));
    packed.extend((!rest.is_empty()).then(|| gather(&last)));
    if union & !LOW_BITS == 0 { Ok(packed) } else { Err(value_error("a bit is neither 0 nor 1")) }
}

/// The inverse of [`pack_bits`].
pub(crate) fn unpack_bits(packed: &[u8], bits: &mut [u8]) {
    static SPREAD: [[u8; 8]; 256] = {
        let (mut table, mut index) = ([[0; 8]; 256], 0);
        while index < 8 * 256 {
            table[index / 8][index % 8] = ((index / 8) >> (index % 8)) as u8 & 1;
            index += 1;
        }
        table
    };
    let (groups, rest) = bits.as_chunks_mut::<8>();
    groups.iter_mut().zip(packed).for_each(|(group, &byte)| *group = SPREAD[usize::from(byte)]);
    if let Some(&byte) = packed.get(groups.len()) {
        rest.copy_from_slice(&SPREAD[usize::from(byte)][..rest.len()]);
    }
}

/// The places at which a mask is set.
pub(crate) fn marked_positions(mask: &[u8]) -> Vec<usize> {
    (0..mask.len()).filter(|&position| mask[position] != 0).collect()
}

/// A copy of some of the caller's symbols, each checked. Another thread may change the array at any
/// time, so a check of the array itself proves nothing.
pub(crate) fn checked_copy(field: Extension, symbols: &[u8]) -> PyResult<Vec<u8>> {
    let copy = symbols.to_vec();
    if Symbol::unpack(&copy, field.symbol_bytes()).all(|symbol| field.contains(symbol)) {
        Ok(copy)
    } else {
        Err(value_error("a symbol left its field: another thread is changing the array"))
    }
}

/// Appends the items, or fails where `extend` would abort. The error becomes a `MemoryError`.
pub(crate) fn try_extend<T: Copy>(buffer: &mut Vec<T>, items: &[T]) -> io::Result<()> {
    buffer.try_reserve(items.len())?;
    buffer.extend_from_slice(items);
    Ok(())
}

/// A buffer as `bytes`. Unlike the plain conversion, this raises `MemoryError`.
pub(crate) fn to_python(py: Python<'_>, buffer: Vec<u8>) -> PyResult<Py<PyBytes>> {
    let copy = |bytes: &mut [u8]| {
        bytes.copy_from_slice(&buffer);
        Ok(())
    };
    PyBytes::new_with(py, buffer.len(), copy).map(Bound::unbind)
}

pub(crate) fn each_to_python(py: Python<'_>, buffers: Vec<Vec<u8>>) -> PyResult<Vec<Py<PyBytes>>> {
    buffers.into_iter().map(|buffer| to_python(py, buffer)).collect()
}

/// The matrix whose rows, of so many symbols, lie end to end.
pub(crate) fn read_matrix(field: Extension, columns: usize, entries: &[u8]) -> Matrix {
    let width = field.symbol_bytes();
    let rows = entries.len().checked_div(columns * width).unwrap_or(0);
    Matrix::from_fn(field, (rows, columns), |i, j| Symbol::read(entries, width, i * columns + j))
}

/// The inverse of [`read_matrix`].
pub(crate) fn write_matrix<'py>(py: Python<'py>, matrix: &Matrix) -> Bytes<'py> {
    let width = matrix.field().symbol_bytes();
    let rows = (0..matrix.rows()).flat_map(|row| Symbol::pack(matrix.row(row), width));
    Vec::from_iter(rows).into_pyarray(py)
}
