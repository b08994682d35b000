//! The dense alternant decoder, for processors with GFNI and locators in GF(256).
//!
//! Each word of a batch has a byte lane. One instruction multiplies or inverts in every lane, so nothing walks
//! over roots, and nothing branches on a word: the locator and the evaluator are found at every position, and
//! divided under a mask. Words are corrected where they lie, as bytes in any basis.

mod lanes;
mod suspects;
mod transposition;

use fearless_simd::prelude::*;
use gf2m::kernels::{AesField, ByteField, ByteMatrix, Vector, WithByteField, with_byte_field};
use gf2m::{Backend, Element};

use crate::DecodeError;
use crate::algebra::alternant::Alternant;
use lanes::LaneDecoder;
pub use suspects::{DenseChecks, Suspect, SuspectDecoder};
pub use transposition::Transposition;

/// The most lanes of any vector. A batch of so many words wastes none.
pub const MAX_LANES: usize = 64;
/// The fewest words that repay the lanes.
pub const LEAST_DENSE_WORDS: usize = 8;

/// A decoder of words that lie end to end as bytes. It allocates nothing.
pub trait DenseDecoder: Send + Sync {
    /// Corrects a word for each outcome. An outcome is the number of errors outside the word's erasures,
    /// or a failure if the word is left as it was.
    fn correct(
        &mut self,
        words: &mut [u8],
        erased: Erasures,
        outcomes: &mut [Result<usize, DecodeError>],
    );
}

/// The erased positions of each word. If there are none, either list may be empty.
#[derive(Clone, Copy, Debug)]
pub enum Erasures<'a> {
    /// A list of different positions for each word.
    Lists(&'a [Vec<usize>]),
    /// A bit for each position, in so many machine words for each word.
    Marks(&'a [u64], usize),
}

/// Where the symbols of a word are among its bytes.
pub(crate) struct Layout<'a> {
    pub(crate) word_bytes: usize,
    /// The element of the checks' field that each bit of a symbol stands for.
    pub(crate) basis: &'a [Element],
    /// The byte of a position's bit, and its place in that byte.
    pub(crate) place: &'a dyn Fn(usize, usize) -> (usize, u32),
}

/// Whether the checks and the back end allow it. Damage at the locator 0 has no root, so that is left out.
pub(crate) fn is_possible(checks: &Alternant, backend: Backend) -> bool {
    backend.has_gfni() && fits(checks)
}

fn fits(checks: &Alternant) -> bool {
    let is_subfield = checks.field.size().p == 2 && 8_u32.is_multiple_of(checks.field.degree());
    // A lane counts its steps in a byte.
    let has_few_syndromes = (1..usize::from(u8::MAX)).contains(&checks.syndromes);
    is_subfield && has_few_syndromes && checks.is_whole_code && checks.zero_position().is_none()
}

/// The decoder, if it [is possible](is_possible).
pub(crate) fn decoder(
    checks: &Alternant,
    layout: Layout,
    backend: Backend,
) -> Option<Box<dyn DenseDecoder>> {
    with_byte_field(
        backend,
        Request { checks: Some(checks).filter(|checks| fits(checks))?, layout },
    )
}

pub(super) struct Request<'a> {
    pub(super) checks: &'a Alternant,
    pub(super) layout: Layout<'a>,
}

impl WithByteField for Request<'_> {
    type Output = Box<dyn DenseDecoder>;

    fn make<F: ByteField>(self, field: F) -> Self::Output {
        Box::new(Dense::new(field, self.checks, &self.layout))
    }
}

/// What one byte of a word has of one position.
#[derive(Clone, Copy)]
struct Tap {
    byte: usize,
    position: usize,
    /// From the byte to its part of y·v, and from e·v to its part of the byte.
    load: ByteMatrix,
    store: ByteMatrix,
}

struct Dense<F: ByteField> {
    field: F,
    taps: Vec<Tap>,
    /// For each position, a map that takes e·v to 0 just where e is in the alphabet. There are none if all are.
    strays: Vec<ByteMatrix>,
    bytes: Transposition<F>,
    decoder: LaneDecoder<F>,
}

impl<F: ByteField> Dense<F> {
    fn new(field: F, checks: &Alternant, layout: &Layout) -> Self {
        let aes = AesField::around(checks.field).expect("it is a subfield");
        let coordinates =
            ByteMatrix::coordinates_in(layout.basis.iter().map(|&unit| aes.embed(unit)));
        let (mut taps, mut strays, bits) = (Vec::new(), Vec::new(), layout.basis.len());
        for (position, &multiplier) in checks.multipliers.iter().enumerate() {
            let (v, places) = (
                aes.embed(multiplier),
                Vec::from_iter((0..bits).map(|bit| (layout.place)(position, bit))),
            );
            let inverse = AesField::inverse(v);
            let error = ByteMatrix::new(|scaled| coordinates.apply(AesField::mul(scaled, inverse)));
            let mut bytes = Vec::from_iter(places.iter().map(|&(byte, _)| byte));
            bytes.dedup();
            for byte in bytes {
                let own = || {
                    places
                        .iter()
                        .enumerate()
                        .filter(move |(_, place)| place.0 == byte)
                        .map(|(bit, place)| (bit, place.1))
                };
                let load = |mask: u8| {
                    own()
                        .find(|&(_, place)| mask == 1 << place)
                        .map_or(0, |(bit, _)| AesField::mul(aes.embed(layout.basis[bit]), v))
                };
                let store = |scaled: u8| {
                    own().map(|(bit, place)| (error.apply(scaled) >> bit & 1) << place).sum()
                };
                taps.push(Tap {
                    byte,
                    position,
                    load: ByteMatrix::new(load),
                    store: ByteMatrix::new(store),
                });
            }
            if bits < checks.field.degree() as usize {
                strays.push(ByteMatrix::new(|scaled| error.apply(scaled) >> bits));
            }
        }
        Self {
            field,
            taps,
            strays,
            bytes: Transposition::new(field, layout.word_bytes),
            decoder: LaneDecoder::new(field, checks, aes),
        }
    }

    /// One word to a lane. `first` is the index of the first among the erasures.
    #[inline(always)]
    fn correct_lanes(
        &mut self,
        words: &mut [u8],
        (erased, first): (Erasures, usize),
        outcomes: &mut [Result<usize, DecodeError>],
    ) {
        let Self { field, taps, strays, bytes, decoder } = self;
        let zero = Vector::<F>::splat(field.simd(), 0);
        let (rows, symbols) = (bytes.load(words), &mut decoder.symbols[..]);
        symbols.fill(zero);
        for tap in &*taps {
            symbols[tap.position] ^= field.map(tap.load, rows[tap.byte]);
        }
        decoder.load_erasures(erased, first..first + outcomes.len());
        let Some((mut found, counts)) = decoder.find_errors() else {
            return outcomes.iter_mut().enumerate().for_each(|(lane, outcome)| {
                *outcome =
                    decoder.has_few_erasures(lane).then_some(0).ok_or(DecodeError::BeyondRadius)
            });
        };

        let mut stray = zero;
        for (&matrix, &error) in strays.iter().zip(&decoder.symbols) {
            stray |= field.map(matrix, error);
        }
        found &= stray.simd_eq(0).select(!zero, zero);
        let rows = bytes.cleared_rows();
        for tap in &*taps {
            rows[tap.byte] ^= field.map(tap.store, decoder.symbols[tap.position]) & found;
        }
        bytes.add_to(words);
        for ((outcome, &found), &count) in
            outcomes.iter_mut().zip(found.as_slice()).zip(counts.as_slice())
        {
            *outcome = (found != 0).then_some(count.into()).ok_or(DecodeError::BeyondRadius);
        }
    }
}

impl<F: ByteField> DenseDecoder for Dense<F> {
    fn correct(
        &mut self,
        words: &mut [u8],
        erased: Erasures,
        outcomes: &mut [Result<usize, DecodeError>],
    ) {
        let lanes = Vector::<F>::LEN;
        let groups =
            words.chunks_mut(lanes * self.bytes.word_bytes()).zip(outcomes.chunks_mut(lanes));
        for (index, (words, outcomes)) in groups.enumerate() {
            self.field.run(
                #[inline(always)]
                || self.correct_lanes(words, (erased, index * lanes), outcomes),
            );
        }
    }
}
