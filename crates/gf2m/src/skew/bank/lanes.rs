//! Skew Berlekamp–Massey with a register in each byte of a vector. Masks take the place of its branches.

use fearless_simd::prelude::*;

use crate::kernels::{BitMasks, Bytes, CHUNK, Factor, Isa, LaneField};
use crate::skew::SkewRing;
use crate::{Field, Symbol};

/// The greatest length in lanes, which is enough for a block of 8 columns.
const LONGEST: usize = 3;

pub(super) trait LaneRegisters: Send {
    /// As [`RegisterBank::push`](super::RegisterBank::push), after so many steps and with so many
    /// registers in use.
    fn push(&mut self, steps: usize, in_use: usize, terms: &mut [Symbol], waiting: &[bool]);
}

/// Registers that are right up to this length, if the field and the back end allow them.
pub(super) fn registers(ring: &SkewRing, longest: usize) -> Option<Box<dyn LaneRegisters>> {
    let (bits, backend) = (ring.field().bits(), ring.field().backend());
    if ring.field().characteristic() != 2 || bits > u8::BITS || longest > LONGEST {
        return None;
    }
    let field = Field::of_degree(bits).ok()?;
    crate::with_shuffles!(backend, simd => Box::new(InLanes::new(simd, field, ring, longest)) as _)
}

struct InLanes<S: Isa> {
    simd: S,
    field: LaneField<S>,
    /// The automorphism θ, as a map of bytes.
    twist: Factor<S, 2>,
    longest: usize,
    chunks: Vec<Registers<S>>,
}

/// 32 registers. Each array has the terms for l = 1, 2, and so on.
#[derive(Clone, Copy)]
struct Registers<S: Isa> {
    /// The connection polynomial Λ.
    connection: [Bytes<S>; LONGEST],
    /// x·B, which a discrepancy subtracts from Λ.
    correction: [Bytes<S>; LONGEST],
    /// θˡ(s_(i−l)), after i terms.
    history: [Bytes<S>; LONGEST],
    /// L and i.
    length: Bytes<S>,
    count: Bytes<S>,
    prediction: Bytes<S>,
}

impl<S: Isa> InLanes<S> {
    fn new(simd: S, field: &Field, ring: &SkewRing, longest: usize) -> Self {
        let twist = Factor::of_linear_map(simd, |byte| {
            ring.twist(Symbol(u64::from(byte) & ring.field().order()), 1).0 as u8
        });
        Self { simd, field: LaneField::new(simd, field), twist, longest, chunks: Vec::new() }
    }

    /// The registers of so many zeros, where B is a power of x.
    #[inline(always)]
    fn of_zeros(&self, steps: usize) -> Registers<S> {
        let zero = Bytes::splat(self.simd, 0);
        let mut correction = [zero; LONGEST];
        if let Some(term) = correction.get_mut(steps) {
            *term = zero + 1;
        }
        let (zeros, count) = ([zero; LONGEST], zero + steps as u8);
        Registers {
            connection: zeros,
            correction,
            history: zeros,
            length: zero,
            count,
            prediction: zero,
        }
    }

    /// `has_term` is 1 or 0 in each lane.
    #[inline(always)]
    fn step(&mut self, chunk: usize, term: Bytes<S>, has_term: Bytes<S>) -> Bytes<S> {
        let (field, twist, zero) = (&self.field, &self.twist, Bytes::splat(self.simd, 0));
        let Registers { connection, correction, history, length, count, prediction } =
            &mut self.chunks[chunk];
        let waits = has_term.simd_eq(0);
        let term = waits.select(zero, term);
        let discrepancy = term ^ *prediction;
        let grows = discrepancy.simd_ne(0) & (*length + *length).simd_le(*count);
        *count += has_term;
        *length = grows.select(*count - *length, *length);

        let inverse = field.inverse(discrepancy);
        let (by_discrepancy, by_inverse) = (field.multiples(discrepancy), field.multiples(inverse));
        // The terms of the new B and of the old history that move up to place l.
        let (mut lower, mut later) = (grows.select(inverse, zero), term);
        let mut masks = [BitMasks::of(zero); LONGEST];
        for l in 0..self.longest {
            let kept = grows.select(by_inverse.times(connection[l]), correction[l]);
            connection[l] ^= by_discrepancy.times(correction[l]);
            correction[l] = waits.select(correction[l], twist.product(lower));
            (lower, later, history[l]) = (kept, history[l], twist.product(later));
            masks[l] = BitMasks::of(history[l]);
        }
        *prediction = field.dot(&masks[..self.longest], connection);
        *prediction
    }
}

impl<S: Isa> LaneRegisters for InLanes<S> {
    fn push(&mut self, steps: usize, in_use: usize, terms: &mut [Symbol], waiting: &[bool]) {
        let simd = self.simd;
        self.chunks.truncate(in_use.div_ceil(CHUNK));
        simd.vectorize(
            #[inline(always)]
            || {
                self.chunks.resize(terms.len().div_ceil(CHUNK), self.of_zeros(steps));
                for (chunk, terms) in terms.chunks_mut(CHUNK).enumerate() {
                    // The lanes that are still spare take zeros.
                    let (mut bytes, mut has_term) = ([0; CHUNK], [1; CHUNK]);
                    for (byte, term) in bytes.iter_mut().zip(&*terms) {
                        *byte = term.0 as u8;
                    }
                    for (has_term, &waits) in
                        has_term.iter_mut().zip(waiting.iter().skip(chunk * CHUNK))
                    {
                        *has_term = (!waits).into();
                    }
                    let predictions = self.step(
                        chunk,
                        Bytes::load_array(simd, bytes),
                        Bytes::load_array(simd, has_term),
                    );
                    for (term, byte) in terms.iter_mut().zip(predictions.to_array()) {
                        *term = Symbol(byte.into());
                    }
                }
            },
        );
    }
}
