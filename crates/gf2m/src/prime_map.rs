//! Maps of symbols that are linear over the prime field, in any characteristic.

use std::fmt;

use crate::linear_map::LinearMap;
use crate::odd::{DigitMatrix, OddField};
use crate::{Extension, Matrix, Symbol};

/// An odd field of up to so many elements has every image in a table.
const MAX_TABLE: u64 = 1 << 13;

/// A map that is linear over GF(p). Its arguments and images have no more digits than the symbols of
/// the field that it was made with.
#[derive(Clone)]
pub struct PrimeMap(Form);

#[derive(Clone)]
enum Form {
    Bits(LinearMap),
    Table(Vec<u16>),
    Digits(&'static OddField, DigitMatrix),
}

impl PrimeMap {
    /// The map that takes pⁱ to `images[i]`, and ignores the digits past those.
    pub fn new(field: &Extension, images: &[Symbol]) -> Self {
        let Some(odd) = field.odd() else { return Self(Form::Bits(LinearMap::new(images))) };
        let map = Self(Form::Digits(odd, odd.digits.matrix(images)));
        if field.order() >= MAX_TABLE {
            return map;
        }
        Self(Form::Table((0..=field.order()).map(|x| map.apply(Symbol(x)).0 as u16).collect()))
    }

    /// A map that takes `images[i]` back to pⁱ. The images are independent. Outside their span the
    /// values mean nothing.
    pub fn inverting(field: &Extension, images: &[Symbol]) -> Self {
        let Some(odd) = field.odd() else {
            return Self(Form::Bits(LinearMap::inverting(images, field.bits())));
        };
        // Reducing the rows (image, argument) leaves beside each pivot what that digit stands for.
        let (p, degree) = (field.characteristic(), field.prime_degree());
        let prime_field = Extension::new(p, 1).expect("p is a prime");
        let mut pairs =
            Matrix::from_fn(prime_field, (images.len(), degree + images.len()), |row, at| {
                Symbol(if at < degree {
                    odd.digits_at(images[row].0, at, 1)
                } else {
                    (at == degree + row).into()
                })
            });
        let mut arguments = vec![Symbol::ZERO; degree];
        for (row, pivot) in pairs.reduce().into_iter().enumerate() {
            let digits = pairs.row(row)[degree..].iter();
            arguments[pivot] = Symbol(digits.rfold(0, |number, digit| number * p + digit.0));
        }
        Self::new(field, &arguments)
    }

    /// The image of an argument.
    #[inline(always)]
    pub fn apply(&self, argument: Symbol) -> Symbol {
        match &self.0 {
            Form::Bits(map) => map.apply(argument),
            Form::Table(images) => Symbol(images[argument.0 as usize].into()),
            Form::Digits(field, matrix) => field.digits.apply(matrix, argument),
        }
    }
}

impl fmt::Debug for PrimeMap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PrimeMap").finish_non_exhaustive()
    }
}
