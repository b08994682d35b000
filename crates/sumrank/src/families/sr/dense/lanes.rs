//! The levels of dense multistage decoding, and the ranks of the error that they find.

use fearless_simd::prelude::*;
use gf2m::Symbol;
use gf2m::kernels::{AesField, ByteField, ByteMatrix, Vector};
use hamming_codes::DecodeError;
use hamming_codes::internal::{Suspect, SuspectDecoder, Transposition};

use super::Request;
use super::register::Register;
use crate::code::{BlockDecoder, Correction};
use crate::families::sr::Order;

/// A symbol has at most 8 bits, so a block has at most 8 columns.
const MAX_COLUMNS: usize = 8;
/// In a word of up to so many blocks all are suspects, so none is missed.
const SHORT: usize = 16;
/// The coefficients of a block are summed in registers, so many levels at a time.
const BAND: usize = 4;

/// One symbol of a block, for each column or for each level.
type Block<F> = [Vector<F>; MAX_COLUMNS];

pub(super) struct LaneMultistage<F: ByteField> {
    field: F,
    radius: u8,
    locators: Vec<u8>,
    /// The first byte of the block that has each locator.
    starts: [u16; 256],
    /// For each band of levels and each column, from a received byte to its part of the coefficients.
    to_coefficients: Vec<[ByteMatrix; BAND]>,
    /// For each level, the block whose only coefficient is a 1 there.
    to_block: Vec<[u8; MAX_COLUMNS]>,
    /// θ, x ↦ x^q, and the way back from the field of AES.
    twist: ByteMatrix,
    frobenius: ByteMatrix,
    export: ByteMatrix,
    received: Transposition<F>,
    levels: Vec<SuspectDecoder<F>>,
    suspects: Vec<Suspect<F>>,
    registers: Vec<Register<F>>,
    /// Each suspect's error at the level at hand, and its whole error so far.
    terms: Vec<Vector<F>>,
    errors: Vec<Block<F>>,
    /// Takes those errors out of the lanes, to one list for each word.
    found: Transposition<F>,
    found_bytes: Vec<u8>,
}

impl<F: ByteField> LaneMultistage<F> {
    pub(super) fn new(field: F, Request { map, checks, order, general }: &Request) -> Self {
        let (alphabet, columns) = (map.matrix.field(), map.shape.columns());
        let (aes, locators) = (checks[0].aes(), checks[0].locators());
        let embed = |x: Symbol| aes.embed(Symbol(x.0 & alphabet.order()).element());
        let (mut components, mut direction) = (Vec::from_iter(0..columns), -1);
        if *order == Order::CnFirst {
            components.reverse();
            direction = 1;
        }
        let to_coefficient = |level: usize, column: usize| {
            let factor = components
                .get(level)
                .map_or(0, |&component| embed(map.matrix[(component, column)]));
            ByteMatrix::new(|bit| AesField::mul(factor, embed(Symbol(bit.into()))))
        };
        let bands = (0..columns)
            .step_by(BAND)
            .flat_map(|first| (0..columns).map(move |column| (first, column)));
        let inverse = map.matrix.inverse().expect("coefficients determine a block");
        let to_block = |&component: &usize| {
            std::array::from_fn(|column| {
                if column < columns { embed(inverse[(column, component)]) } else { 0 }
            })
        };
        let export = aes.restriction();
        let conjugation = |steps: isize| {
            ByteMatrix::new(|bit| {
                embed(alphabet.frobenius(Symbol(export.apply(bit).into()), steps))
            })
        };
        let mut starts = [0; 256];
        locators
            .iter()
            .enumerate()
            .for_each(|(block, &x)| starts[usize::from(x)] = (block * columns) as u16);

        let (zero, radius) = (Vector::<F>::splat(field.simd(), 0), general.radius());
        let most =
            if locators.len() <= SHORT { locators.len() } else { radius.min(locators.len()) };
        Self {
            field,
            radius: radius as u8,
            starts,
            to_coefficients: bands
                .map(|(first, column)| {
                    std::array::from_fn(|row| to_coefficient(first + row, column))
                })
                .collect(),
            to_block: components.iter().map(to_block).collect(),
            twist: conjugation(direction),
            frobenius: conjugation(1),
            export,
            received: Transposition::new(field, locators.len() * columns),
            levels: components
                .iter()
                .map(|&component| SuspectDecoder::new(field, &checks[component]))
                .collect(),
            suspects: vec![Suspect { locator: zero, erased: zero, error: zero }; most],
            registers: vec![Register::new(field); most],
            terms: vec![zero; most],
            errors: vec![[zero; _]; most],
            found: Transposition::new(field, most * MAX_COLUMNS),
            found_bytes: vec![0; Vector::<F>::LEN * most * MAX_COLUMNS],
            locators,
        }
    }

    /// Corrects up to one word for each lane. A failure means only that the word is left as it was.
    #[inline(always)]
    pub(super) fn correct(&mut self, words: &mut [u8], outcomes: &mut [Correction]) {
        let (field, zero) = (self.field, Vector::<F>::splat(self.field.simd(), 0));
        self.take_syndromes(words);
        let count = if self.locators.len() <= SHORT {
            for (suspect, &locator) in self.suspects.iter_mut().zip(&self.locators) {
                suspect.locator = zero + locator;
            }
            self.locators.len()
        } else {
            self.levels[0].find_suspects(&mut self.suspects)
        };
        self.registers[..count].fill(Register::new(field));
        self.errors[..count].fill([zero; _]);

        let (mut alive, mut total_cost) = (!zero, zero);
        for level in 1..=self.levels.len() {
            alive = self.decode_level(level as u8, count, alive, &mut total_cost);
            let (to_block, steps) =
                (self.to_block[level - 1], self.registers.iter_mut().zip(&mut self.errors));
            for ((register, error), &term) in steps.zip(&self.terms[..count]) {
                register.push(field, self.twist, level as u8, term);
                for (column, factor) in error.iter_mut().zip(to_block) {
                    *column ^= field.mul(term, Vector::<F>::splat(field.simd(), factor));
                }
            }
        }

        let mut weight = zero;
        for &error in &self.errors[..count] {
            // The sum stops just past the radius, so that it fits a byte.
            weight = (weight + self.rank(error)).min(zero + self.radius + 1);
        }
        alive = weight.simd_le(self.radius).select(alive, zero);
        self.subtract_errors(words, count, alive);
        for ((outcome, &alive), &weight) in
            outcomes.iter_mut().zip(alive.as_slice()).zip(weight.as_slice())
        {
            *outcome = (alive != 0).then_some(weight.into()).ok_or(DecodeError::BeyondRadius);
        }
    }

    #[inline(always)]
    fn take_syndromes(&mut self, words: &[u8]) {
        let (field, columns) = (self.field, self.levels.len());
        let blocks = self.received.load(words).chunks_exact(columns).take(self.locators.len());
        for (position, block) in blocks.enumerate() {
            for (levels, maps) in
                self.levels.chunks_mut(BAND).zip(self.to_coefficients.chunks_exact(columns))
            {
                let mut sums = [Vector::<F>::splat(field.simd(), 0); BAND];
                for (&column, maps) in block.iter().zip(maps) {
                    gf2m::unrolled!(row in [0 1 2 3] => {
                        sums[row] ^= field.map(maps[row], column);
                    });
                }
                gf2m::unrolled!(row in [0 1 2 3] => {
                    if let Some(level) = levels.get_mut(row) {
                        level.set(position, sums[row]);
                    }
                });
            }
        }
        for level in &mut self.levels {
            level.take_syndromes();
        }
    }

    /// Steps 1 to 3 of multistage decoding, which leave the errors in `terms`. Returns the lanes that are still alive.
    #[inline(always)]
    fn decode_level(
        &mut self,
        level: u8,
        count: usize,
        alive: Vector<F>,
        total_cost: &mut Vector<F>,
    ) -> Vector<F> {
        let (field, zero) = (self.field, Vector::<F>::splat(self.field.simd(), 0));
        let (suspects, registers, terms) =
            (&mut self.suspects[..count], &self.registers[..count], &mut self.terms[..count]);
        let decoder = &mut self.levels[usize::from(level) - 1];
        for ((suspect, register), term) in suspects.iter_mut().zip(registers).zip(&mut *terms) {
            *term = register.cost.simd_lt(level).select(register.prediction(field), zero);
            suspect.error = *term;
        }
        decoder.subtract(suspects);

        // Without hints every cost is even, and one below d is at most twice the radius.
        let (mut pending, most_cost) = (alive, zero + 2 * self.radius);
        for threshold in (0..level).step_by(2).rev() {
            for (suspect, register) in suspects.iter_mut().zip(registers) {
                suspect.erased = register.cost.simd_gt(threshold).select(!zero, zero);
            }
            let (found, mut cost) = (decoder.find_errors(suspects), *total_cost);
            for (suspect, register) in suspects.iter().zip(registers) {
                cost = suspect
                    .error
                    .simd_eq(0)
                    .select(cost, cost + register.rise(field, level))
                    .min(most_cost + 1);
            }
            let accepted = (pending & found).simd_ne(0) & cost.simd_le(most_cost);
            for (term, suspect) in terms.iter_mut().zip(&*suspects) {
                *term ^= accepted.select(suspect.error, zero);
            }
            (*total_cost, pending) =
                (accepted.select(cost, *total_cost), accepted.select(zero, pending));
            if pending.simd_eq(0).all_true() {
                break;
            }
        }
        alive & !pending
    }

    /// Each pivot p takes the later columns x to x^q·p − x·p^q, whose kernel is p·GF(q).
    #[inline(always)]
    fn rank(&self, mut block: Block<F>) -> Vector<F> {
        let (field, mut rank) = (self.field, Vector::<F>::splat(self.field.simd(), 0));
        for index in 0..self.levels.len() {
            let (pivot, is_zero) = (block[index], block[index].simd_eq(0));
            let conjugate = field.map(self.frobenius, pivot);
            for x in &mut block[index + 1..self.levels.len()] {
                *x = is_zero.select(
                    *x,
                    field.mul(field.map(self.frobenius, *x), pivot) ^ field.mul(*x, conjugate),
                );
            }
            rank = is_zero.select(rank, rank + 1);
        }
        rank
    }

    #[inline(always)]
    fn subtract_errors(&mut self, words: &mut [u8], count: usize, alive: Vector<F>) {
        let (field, rows) = (self.field, self.found.cleared_rows());
        for (row, &column) in rows.iter_mut().zip(self.errors[..count].as_flattened()) {
            *row = field.map(self.export, column) & alive;
        }
        self.found_bytes.fill(0);
        self.found.add_to(&mut self.found_bytes);

        let lists = self.found_bytes.chunks_exact(self.found.word_bytes());
        for (lane, (word, list)) in
            words.chunks_exact_mut(self.received.word_bytes()).zip(lists).enumerate()
        {
            for (suspect, error) in
                self.suspects[..count].iter().zip(list.as_chunks::<MAX_COLUMNS>().0)
            {
                // The columns that a block lacks are 0, and so is the error of an absent suspect.
                let rest =
                    &mut word[self.starts[usize::from(suspect.locator.as_slice()[lane])].into()..];
                match rest.first_chunk_mut() {
                    Some(bytes) => {
                        *bytes =
                            (u64::from_ne_bytes(*bytes) ^ u64::from_ne_bytes(*error)).to_ne_bytes()
                    }
                    None => rest.iter_mut().zip(error).for_each(|(byte, error)| *byte ^= error),
                }
            }
        }
    }
}
