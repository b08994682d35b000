//! A fixed matrix times a vector, over any field up to 64 bits.

use std::fmt;
use std::sync::Arc;

use super::{Split, VectorProduct, by_columns};
use crate::odd::{DigitProduct, Tables};
use crate::{Extension, Field, Matrix, Symbol};

/// Past this many bits there are no byte shuffles, and a dot product needs only one reduction.
const MAX_SHUFFLED_BITS: u32 = 16;

/// A matrix that is ready to multiply vectors. A clone shares its tables.
#[derive(Clone)]
pub struct PreparedMatrix(Method);

#[derive(Clone)]
enum Method {
    Columns {
        kernel: Box<dyn VectorProduct>,
        product: Split,
    },
    Rows {
        matrix: Arc<Matrix>,
        vector: Vec<Symbol>,
    },
    Digits(DigitProduct),
    /// In any other odd field that has tables: the logarithms of the entries, row by row, and of the vector.
    Logarithms {
        tables: &'static Tables,
        width: usize,
        entries: Arc<[u32]>,
        vector: Vec<u32>,
    },
}

impl PreparedMatrix {
    /// Prepares a matrix for the back end of its field.
    pub fn new(matrix: Matrix) -> Self {
        let (field, size) = (matrix.field(), (matrix.rows(), matrix.columns()));
        if let Some(product) = DigitProduct::new(&matrix) {
            return Self(Method::Digits(product));
        }
        if let Some(tables) = field.odd().and_then(|odd| odd.tables.as_ref()) {
            let entries =
                (0..size.0).flat_map(|row| matrix.row(row)).map(|&entry| tables.log(entry));
            let (width, vector) = (field.symbol_bytes(), vec![0; size.1]);
            return Self(Method::Logarithms { tables, width, entries: entries.collect(), vector });
        }
        Self(match tabled(field) {
            Some(tabled) => {
                let kernel = by_columns(field.backend(), tabled, size, &mut |column, entries| {
                    (0..)
                        .zip(entries)
                        .for_each(|(row, entry)| *entry = matrix[(row, column)].element());
                });
                Method::Columns { kernel, product: Split::zeros(tabled, size.0) }
            }
            None => Method::Rows { vector: vec![Symbol::ZERO; size.1], matrix: Arc::new(matrix) },
        })
    }

    /// Writes the product over `product`, which has a place for each row. The vector is a buffer of
    /// symbols, and zeros stand for any that are missing at its end.
    pub fn multiply(&mut self, vector: &[u8], product: &mut [Symbol]) {
        match &mut self.0 {
            Method::Columns { kernel, product: split } => {
                kernel.multiply(vector, split);
                split.unpack(product);
            }
            Method::Digits(digits) => digits.multiply(vector, product),
            Method::Logarithms { tables, width, entries, vector: logs } => {
                let (columns, logs) = (logs.len(), &mut logs[..vector.len() / *width]);
                logs.iter_mut()
                    .zip(Symbol::unpack(vector, *width))
                    .for_each(|(log, symbol)| *log = tables.log(symbol));
                for (row, sum) in product.iter_mut().enumerate() {
                    *sum = tables.dot_of_logs(&entries[row * columns..][..logs.len()], logs);
                }
            }
            Method::Rows { matrix, vector: symbols } => {
                let (field, width) = (matrix.field(), matrix.field().symbol_bytes());
                let symbols = &mut symbols[..vector.len() / width];
                (0..)
                    .zip(&mut *symbols)
                    .for_each(|(at, symbol)| *symbol = Symbol::read(vector, width, at));
                (0..)
                    .zip(product)
                    .for_each(|(row, sum)| *sum = field.dot(matrix.row(row), symbols));
            }
        }
    }
}

impl fmt::Debug for PreparedMatrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PreparedMatrix").finish_non_exhaustive()
    }
}

fn tabled(field: Extension) -> Option<&'static Field> {
    (field.bits() <= MAX_SHUFFLED_BITS).then(|| Field::of_degree(field.bits()).ok())?
}
