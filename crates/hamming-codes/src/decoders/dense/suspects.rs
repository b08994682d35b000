//! Dense decoding of a Reed–Solomon code where the errors are sought at a few positions of each word, its *suspects*.
//!
//! Multistage decoding learns them from its first component. The others then cost little more than their syndromes.

use std::sync::Arc;

use fearless_simd::prelude::*;
use gf2m::kernels::{AesField, ByteField, Vector};

use super::lanes::LaneDecoder;
use crate::algebra::alternant::Alternant;

/// The checks Σ cᵢ·Xᵢ^(offset + j) = 0 of a code over the field of its locators, which is a subfield of GF(256).
#[derive(Clone, Debug)]
pub struct DenseChecks {
    checks: Arc<Alternant>,
    aes: AesField,
    offset: usize,
}

impl DenseChecks {
    /// There are none unless the checks have that form.
    pub(crate) fn new(checks: &Arc<Alternant>, alphabet_bits: u32) -> Option<Self> {
        let Alternant { field, locators, multipliers, .. } = &**checks;
        if !super::fits(checks) || field.degree() != alphabet_bits {
            return None;
        }
        let is_offset = |&offset: &usize| {
            locators.iter().zip(multipliers).all(|(&x, &v)| field.pow(x, offset) == v)
        };
        let offset = (0..field.order()).find(is_offset)?;
        Some(Self { checks: checks.clone(), aes: AesField::around(field)?, offset })
    }

    /// The embedding of their field.
    pub fn aes(&self) -> AesField {
        self.aes
    }

    /// The image of each Xᵢ.
    pub fn locators(&self) -> Vec<u8> {
        self.checks.locators.iter().map(|&x| self.aes.embed(x)).collect()
    }
}

/// One position of each lane's word. A lane that has none has the locator 0.
#[expect(missing_debug_implementations, reason = "only the kernels hold one")]
#[derive(Clone, Copy)]
pub struct Suspect<F: ByteField> {
    /// X.
    pub locator: Vector<F>,
    /// All ones where it is erased.
    pub erased: Vector<F>,
    /// Its error.
    pub error: Vector<F>,
}

/// Decodes one word in each lane. Every byte is an element of the field of AES.
#[expect(missing_debug_implementations, reason = "only the kernels hold one")]
pub struct SuspectDecoder<F: ByteField> {
    field: F,
    offset: usize,
    multipliers: Vec<u8>,
    decoder: LaneDecoder<F>,
}

impl<F: ByteField> SuspectDecoder<F> {
    /// The decoder of these checks.
    pub fn new(field: F, DenseChecks { checks, aes, offset }: &DenseChecks) -> Self {
        let multipliers = checks.multipliers.iter().map(|&v| aes.embed(v)).collect();
        Self { field, offset: *offset, multipliers, decoder: LaneDecoder::new(field, checks, *aes) }
    }

    /// Takes the symbols that were received at one position.
    #[inline(always)]
    pub fn set(&mut self, position: usize, symbols: Vector<F>) {
        let multiplier = Vector::<F>::splat(self.field.simd(), self.multipliers[position]);
        self.decoder.symbols[position] = self.field.mul(symbols, multiplier);
    }

    /// To be called once every position is set.
    #[inline(always)]
    pub fn take_syndromes(&mut self) {
        self.decoder.take_syndromes();
    }

    /// Searches the whole word, and makes suspects of the errors that it finds, as far as there is room.
    /// Returns how many of them are in use.
    #[inline(always)]
    pub fn find_suspects(&mut self, suspects: &mut [Suspect<F>]) -> usize {
        let zero = Vector::<F>::splat(self.field.simd(), 0);
        self.decoder.erasures = zero;
        let degree = self.decoder.solve().degree;
        self.decoder.find_values(degree);
        let count = degree.min(suspects.len());
        suspects.iter_mut().for_each(|suspect| suspect.locator = zero);
        for (&error, &locator) in self.decoder.symbols.iter().zip(&self.decoder.locators) {
            let locators = suspects[..count].iter_mut().map(|suspect| &mut suspect.locator);
            push_front::<F>(locators, zero + locator, error);
        }
        count
    }

    /// Takes the suspects' errors out of the word.
    #[inline(always)]
    pub fn subtract(&mut self, suspects: &[Suspect<F>]) {
        let field = self.field;
        for suspect in suspects {
            let mut term = field.mul(suspect.error, power(field, suspect.locator, self.offset));
            for syndrome in self.decoder.syndromes_mut() {
                *syndrome ^= term;
                term = field.mul(term, suspect.locator);
            }
        }
    }

    /// Writes the suspects' errors. Returns all ones in the lanes that have an error within reach at those alone.
    #[inline(always)]
    pub fn find_errors(&mut self, suspects: &mut [Suspect<F>]) -> Vector<F> {
        let (field, zero) = (self.field, Vector::<F>::splat(self.field.simd(), 0));
        let (decoder, mut erasures) = (&mut self.decoder, zero);
        let room = decoder.count.min(suspects.len());
        for suspect in &*suspects {
            push_front::<F>(decoder.erased[..room].iter_mut(), suspect.locator, suspect.erased);
            erasures += suspect.erased & 1;
        }
        decoder.erasures = erasures;

        let (solution, mut roots) = (decoder.solve(), zero);
        for suspect in suspects {
            let (is_root, scaled) = decoder.value_at(suspect.locator, solution.degree);
            suspect.error =
                field.mul(scaled, field.inverse(power(field, suspect.locator, self.offset)));
            roots += is_root & 1;
        }
        solution.is_near & roots.simd_eq(solution.length).select(!zero, zero)
    }
}

/// In the lanes where `condition` is not 0, puts an item at the front of a list, and drops its last.
#[inline(always)]
fn push_front<'a, F: ByteField>(
    list: impl Iterator<Item = &'a mut Vector<F>>,
    mut item: Vector<F>,
    condition: Vector<F>,
) {
    let stays = condition.simd_eq(0);
    for place in list {
        (*place, item) = (stays.select(*place, item), *place);
    }
}

#[inline(always)]
fn power<F: ByteField>(field: F, mut x: Vector<F>, mut exponent: usize) -> Vector<F> {
    let mut power = Vector::<F>::splat(field.simd(), 1);
    while exponent > 0 {
        if exponent % 2 == 1 {
            power = field.mul(power, x);
        }
        (x, exponent) = (field.mul(x, x), exponent / 2);
    }
    power
}
