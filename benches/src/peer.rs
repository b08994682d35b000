//! What libfec is given to do in the place of each of our decoders.
//!
//! A word is one or more Reed–Solomon words. The first has errors, the second is erased where the first
//! had them, and the rest are clean. Only libfec's own calls are timed.

use anyhow::Result;
use sumrank::f4::{Field, Vector};
use sumrank::hamming_codes::internal::{RootsOfUnity, Scalars, Shift};
use sumrank::{Code, Family, Word};
use sumrank_benches::{Dice, Workload};

use crate::libfec::{Cell, Libfec, Parameters};
use crate::measure::{BATCH, Runner, in_place};

/// The parts of a word, end to end.
type PeerWord<C = u32> = Vec<C>;

pub(crate) struct Task {
    parts: Vec<Parameters>,
    received: Vec<PeerWord>,
    sent: Vec<PeerWord>,
}

impl Task {
    /// Two-step decoding of the same words, for the BCH-type code of this distance and of length 4^m − 1.
    ///
    /// A quaternary BCH code is a subcode of a Reed–Solomon code with the same zeros. libfec reduces
    /// exponents by repeated subtraction, which a large first root slows down. So symbol i is multiplied
    /// by α^(i·offset), which moves the zeros to 1, α, α², ….
    pub(crate) fn two_step(workload: &Workload, distance: usize) -> Result<Self> {
        let length = workload.code.length();
        let field = Field::of_degree((length + 1).ilog2())?;
        let roots =
            RootsOfUnity::new(length, Shift::Cyclic, Scalars::F4).expect("the field exists");
        let distances = [distance, distance.div_ceil(2)];
        let offsets = distances.map(|distance| roots.best_offset(distance));
        let twisted = |(part, offset): (&Vector, usize)| {
            let symbol = |(position, symbol)| {
                let factor = field.exp(position * offset % field.order());
                field.mul(field.embed(symbol).expect("the field holds F4"), factor).bits()
            };
            Vec::from_iter(part.iter().enumerate().rev().map(symbol))
        };
        let convert = |word: &Word| {
            [word.a1(), word.a2()].into_iter().zip(offsets).flat_map(twisted).collect()
        };
        Ok(Self {
            parts: distances
                .map(|distance| Parameters { field, length, checks: distance - 1 })
                .into(),
            received: workload.received.iter().map(convert).collect(),
            sent: workload.sent.iter().map(convert).collect(),
        })
    }

    /// For `sr`, the easy part alone: a word of each component. For `lrs`, one word with as many
    /// symbols and checks, in the least field that holds it.
    pub(crate) fn like(libfec: &Libfec, code: &Code) -> Result<Self> {
        let (shape, distance) = (code.shape(), code.distance());
        let parts = if code.spec().is_some_and(|spec| spec.family() == Family::Sr) {
            let (field, length) = (Field::of_degree(shape.symbol_bits() as u32)?, code.length());
            (1..=shape.columns())
                .map(|i| Parameters { field, length, checks: distance.div_ceil(i) - 1 })
                .collect()
        } else {
            let length = code.length() * shape.columns();
            vec![Parameters {
                field: Field::of_degree(length.ilog2() + 1)?,
                length,
                checks: distance - 1,
            }]
        };
        Self::random(libfec, parts, code.radius())
    }

    /// Random words of these parts, with so many errors.
    pub(crate) fn random(libfec: &Libfec, parts: Vec<Parameters>, errors: usize) -> Result<Self> {
        let codecs =
            parts.iter().map(|&part| libfec.codec::<u32>(part)).collect::<Result<Vec<_>>>()?;
        let (Parameters { field, length, .. }, mut dice) = (parts[0], Dice::default());
        let mut task = Self { parts, received: Vec::new(), sent: Vec::new() };
        for _ in 0..BATCH * 4 {
            let mut word = Vec::from_iter(
                (0..codecs.len() * length).map(|_| dice.below(field.order() + 1) as u32),
            );
            codecs.iter().zip(word.chunks_mut(length)).for_each(|(codec, part)| codec.encode(part));
            task.sent.push(word.clone());
            for position in dice.positions(length, errors) {
                for part in word.chunks_mut(length).take(2) {
                    part[position] ^= 1 + dice.below(field.order()) as u32;
                }
            }
            task.received.push(word);
        }
        Ok(task)
    }

    /// One runner for each of libfec's interfaces that the field fits. The faster one counts.
    pub(crate) fn runners<'a>(&self, libfec: &'a Libfec) -> Result<Vec<Runner<'a>>> {
        let in_bytes =
            (self.parts[0].field.degree() <= u8::BITS).then(|| self.runner::<u8>(libfec));
        in_bytes.into_iter().chain([self.runner::<u32>(libfec)]).collect()
    }

    fn runner<'a, C: Cell>(&self, libfec: &'a Libfec) -> Result<Runner<'a>> {
        let codecs =
            self.parts.iter().map(|&part| libfec.codec::<C>(part)).collect::<Result<Vec<_>>>()?;
        let narrow =
            |word: &PeerWord| word.iter().filter_map(|&cell| C::try_from(cell).ok()).collect();
        let [received, sent]: [Vec<PeerWord<C>>; 2] =
            [&self.received, &self.sent].map(|words| words.iter().map(narrow).collect());
        let length = self.parts[0].length;
        let mut positions = vec![0; length];
        let group = (4096 / length).next_power_of_two().min(BATCH);
        Ok(in_place((received, sent), (group, 1), move |words| {
            for word in words {
                let mut erasures = 0;
                for (index, (codec, part)) in codecs.iter().zip(word.chunks_mut(length)).enumerate()
                {
                    let found = codec.decode(part, &mut positions, erasures);
                    erasures = found.filter(|_| index == 0).unwrap_or(0);
                }
            }
        }))
    }
}
