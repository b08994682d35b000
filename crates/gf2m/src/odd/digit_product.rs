//! A fixed matrix over a small odd field, written out over GF(p), so that its product is sums in 16-bit lanes.

use std::sync::Arc;

use fearless_simd::prelude::*;
use fearless_simd::u16x32;

use crate::{Backend, Matrix, Symbol, dispatch};

/// The digits of a product that are summed together.
const LANES: usize = 32;
/// An entry becomes n² digits, so past this degree logarithms are as quick.
const MAX_DEGREE: usize = 6;
const MAX_ELEMENTS: u64 = 1 << 12;
/// A lane then has room for many products before it is reduced.
const MAX_CHARACTERISTIC: u64 = 31;
const MAX_DIGITS: usize = 1 << 19;

/// A clone shares the tables.
#[derive(Clone)]
pub(crate) struct DigitProduct {
    tables: Arc<Tables>,
    backend: Backend,
    /// The digits of the vector, symbol by symbol; and digit 0 of each row's product, then digit 1, and so on.
    vector: Vec<u16>,
    sums: Vec<[u16; LANES]>,
}

struct Tables {
    p: u16,
    /// So many products of two digits can be added to a digit.
    room: usize,
    /// ⌊2¹⁶/p⌋.
    reciprocal: u16,
    degree: usize,
    rows: usize,
    symbol_bytes: usize,
    /// The digits of each element.
    digits: Vec<[u16; 8]>,
    /// For each part of the sums, what each digit of the vector adds to it.
    terms: Vec<Vec<[u16; LANES]>>,
}

impl DigitProduct {
    /// There is none where the field or the matrix is too large.
    pub(crate) fn new(matrix: &Matrix) -> Option<Self> {
        let (field, rows) = (matrix.field(), matrix.rows());
        let (p, degree) = (field.characteristic(), field.size().degree as usize);
        let (outputs, inputs) = (rows * degree, matrix.columns() * degree);
        let is_small =
            degree <= MAX_DEGREE && p <= MAX_CHARACTERISTIC && field.order() < MAX_ELEMENTS;
        if p == 2 || !is_small || outputs.saturating_mul(inputs) > MAX_DIGITS {
            return None;
        }
        let digits_of = |x: u64| std::array::from_fn(|i| (x / p.pow(i as u32) % p) as u16);
        let digits = Vec::from_iter((0..=field.order()).map(digits_of));
        let mut terms = vec![vec![[0; LANES]; inputs]; outputs.div_ceil(LANES)];
        for (input, row) in (0..inputs).flat_map(|input| (0..rows).map(move |row| (input, row))) {
            let image =
                field.mul(matrix[(row, input / degree)], Symbol(p.pow((input % degree) as u32)));
            for (output, &digit) in (row..outputs).step_by(rows).zip(&digits[image.0 as usize]) {
                terms[output / LANES][input][output % LANES] = digit;
            }
        }
        let sums = vec![[0; LANES]; terms.len()];
        let tables = Tables {
            p: p as u16,
            room: ((u64::from(u16::MAX) - p) / (p - 1).pow(2)) as usize,
            reciprocal: ((1 << 16) / p) as u16,
            degree,
            rows,
            symbol_bytes: field.symbol_bytes(),
            digits,
            terms,
        };
        Some(Self {
            tables: Arc::new(tables),
            backend: field.backend(),
            vector: vec![0; inputs + 8],
            sums,
        })
    }

    /// As [`PreparedMatrix::multiply`](crate::kernels::PreparedMatrix::multiply).
    pub(crate) fn multiply(&mut self, vector: &[u8], product: &mut [Symbol]) {
        let Tables { p, room, reciprocal, degree, rows, symbol_bytes, ref digits, ref terms } =
            *self.tables;
        // Each symbol's digits overwrite the zeros at the end of the one before.
        let mut write = |index: usize, symbol: usize| {
            self.vector[index * degree..][..8].copy_from_slice(&digits[symbol])
        };
        match symbol_bytes {
            1 => vector.iter().enumerate().for_each(|(index, &byte)| write(index, byte.into())),
            _ => Symbol::unpack(vector, 2)
                .enumerate()
                .for_each(|(index, symbol)| write(index, symbol.0 as usize)),
        }
        let (vector, sums) = (&self.vector[..vector.len() / symbol_bytes * degree], &mut self.sums);

        dispatch!(self.backend, simd => {
            for (sums, terms) in sums.iter_mut().zip(terms) {
                *sums = [0; LANES];
                for (part, vector) in vector.chunks(room).enumerate() {
                    let mut lanes = u16x32::simd_from(simd, *sums);
                    for (&digit, terms) in vector.iter().zip(&terms[part * room..]) {
                        lanes += u16x32::load_array_ref(simd, terms) * digit;
                    }
                    lanes.store_array(sums);
                    for sum in &mut *sums {
                        // Barrett's reduction.
                        let quotient = ((u32::from(*sum) * u32::from(reciprocal)) >> 16) as u16;
                        let below_twice = sum.wrapping_sub(quotient.wrapping_mul(p));
                        *sum = below_twice.min(below_twice.wrapping_sub(p));
                    }
                }
            }
            let sums = sums.as_flattened_mut();
            for digit in (1..degree).rev() {
                let (lower, higher) = sums.split_at_mut(digit * rows);
                for (lower, &higher) in lower[(digit - 1) * rows..].iter_mut().zip(&*higher) {
                    *lower = lower.wrapping_add(higher.wrapping_mul(p));
                }
            }
            for (symbol, &sum) in product.iter_mut().zip(&sums[..rows]) {
                *symbol = Symbol(sum.into());
            }
        });
    }
}
