//! A block's skew shift register in each lane, with masks in the place of branches.

use fearless_simd::prelude::*;
use gf2m::kernels::{ByteField, ByteMatrix, Vector};

/// A block has at most 8 columns, and a register predicts only while twice its length is below the level.
const TERMS: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct Register<F: ByteField> {
    /// Twice its length.
    pub(super) cost: Vector<F>,
    /// λₗ, (xᵏ·B)ₗ and θˡ(s_(i−l)), for l from 1, where term i is the next.
    connection: [Vector<F>; TERMS - 1],
    correction: [Vector<F>; TERMS - 1],
    history: [Vector<F>; TERMS - 1],
}

impl<F: ByteField> Register<F> {
    #[inline(always)]
    pub(super) fn new(field: F) -> Self {
        let zero = Vector::<F>::splat(field.simd(), 0);
        Self {
            cost: zero,
            connection: [zero; _],
            correction: [zero + 1, zero, zero],
            history: [zero; _],
        }
    }

    /// Σ λₗ·θˡ(s_(i−l)).
    #[inline(always)]
    pub(super) fn prediction(&self, field: F) -> Vector<F> {
        let Self { connection: [a, b, c], history: [x, y, z], .. } = *self;
        field.mul(a, x) ^ field.mul(b, y) ^ field.mul(c, z)
    }

    /// What a term other than the prediction adds to the cost, which becomes 2·level − cost.
    #[inline(always)]
    pub(super) fn rise(&self, field: F, level: u8) -> Vector<F> {
        let level = Vector::<F>::splat(field.simd(), level);
        let half = level.max(self.cost) - self.cost;
        half + half
    }

    /// Takes the error at this level: Λ ← Λ − Δ·xᵏ·B, and where that lengthens Λ, B ← (the old Λ)/Δ.
    #[inline(always)]
    pub(super) fn push(&mut self, field: F, twist: ByteMatrix, level: u8, term: Vector<F>) {
        let (zero, discrepancy) =
            (Vector::<F>::splat(field.simd(), 0), term ^ self.prediction(field));
        let rise = discrepancy.simd_eq(0).select(zero, self.rise(field, level));
        let (grows, inverse) = (rise.simd_ne(0), field.inverse(discrepancy));
        self.cost += rise;

        let (mut kept, mut seen) = (grows.select(inverse, zero), term);
        for l in 0..TERMS - 1 {
            let (coefficient, correction, earlier) =
                (self.connection[l], self.correction[l], self.history[l]);
            self.connection[l] = coefficient ^ field.mul(discrepancy, correction);
            (self.correction[l], self.history[l]) =
                (field.map(twist, kept), field.map(twist, seen));
            (kept, seen) = (grows.select(field.mul(inverse, coefficient), correction), earlier);
        }
    }
}
