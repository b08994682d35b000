//! The channels that can be simulated.

use gf2m::Extension;

use super::packets::{Chances, PacketNetwork};
use super::relay::Relay;
use crate::channel::BlockChannel;
use crate::channel::random::{Purpose, Random, Trials, derive_seed};
use crate::channel::terms::column;
use crate::code::Code;
use crate::error::Error;
use crate::io::word_mut::WordMut;
use crate::metric::{BlockHints, Blocks};

/// A channel, at one level of noise.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Noise {
    /// An error drawn uniformly from those of this sum-rank weight.
    Weight(usize),
    /// Each block has, with this chance, an error drawn uniformly from those of rank 1.
    Rank(f64),
    /// Each block is a shot of N packets, which crosses one relay. The relay sends on N
    /// independent random combinations of what it holds. The decoder must take hints.
    Network {
        /// The chance that the relay also holds a uniformly random packet.
        injection: f64,
        /// The chance that each packet that it sends is lost.
        loss: f64,
    },
    /// Each bit of each symbol is flipped with this chance. It needs characteristic 2.
    Bits(f64),
    /// Each word is a whole generation of [`packets`](crate::packets), which crosses one relay. Its
    /// receiver has decoders of its own, so the run's decoder is not used.
    Packets {
        /// The chance that each packet that the relay sends gets a random payload.
        forgery: f64,
        /// The chance that it is lost.
        loss: f64,
    },
    /// Each entry of each block is replaced by another with this chance.
    Symbols(f64),
}

impl Noise {
    /// Gives each noise its own words. The numbers never change.
    pub(super) fn mix_into(self, seed: u64) -> u64 {
        let bits = |chance: f64| chance.abs().to_bits(); // −0 is 0.
        let parts = match self {
            Self::Weight(weight) => [1, weight as u64, 0],
            Self::Rank(chance) => [2, bits(chance), 0],
            Self::Network { injection, loss } => [3, bits(injection), bits(loss)],
            Self::Bits(chance) => [4, bits(chance), 0],
            Self::Packets { forgery, loss } => [5, bits(forgery), bits(loss)],
            Self::Symbols(chance) => [6, bits(chance), 0],
        };
        parts.into_iter().fold(seed, derive_seed)
    }
}

/// A noise, made ready for one code.
#[derive(Clone, Debug)]
pub(super) enum Medium {
    Words(Box<Link>),
    Generations(Box<PacketNetwork>),
}

/// A noise that damages single words of the same blocks.
#[derive(Clone, Debug)]
pub(super) struct Link {
    blocks: Blocks,
    field: Extension,
    seed: u64,
    source: Source,
}

#[derive(Clone, Debug)]
enum Source {
    Weight(Box<BlockChannel>),
    Rank(Trials),
    Network(Box<Relay>),
    Bits(Trials),
    Symbols(Trials),
}

impl Medium {
    pub(super) fn new(noise: Noise, code: &Code, seed: u64) -> Result<Self, Error> {
        let (blocks, shape, length) = (code.blocks(), code.shape(), code.length());
        let source = match noise {
            Noise::Weight(weight) => Source::Weight(
                BlockChannel::for_blocks(blocks)?.with_weight(weight)?.with_seed(seed).into(),
            ),
            Noise::Rank(chance) => {
                Source::Rank(Trials::new(length, checked("the chance of an error", chance)?))
            }
            Noise::Network { injection, loss } => {
                let injections =
                    Trials::new(length, checked("the chance of an injection", injection)?);
                let losses =
                    Trials::new(shape.columns() * length, checked("the chance of a loss", loss)?);
                Source::Network(Relay::new(blocks, injections, losses).into())
            }
            Noise::Symbols(chance) => Source::Symbols(Trials::new(
                shape.rows() * shape.columns() * length,
                checked("the chance of a wrong entry", chance)?,
            )),
            Noise::Bits(_) if shape.characteristic() != 2 => {
                let q = shape.q();
                return Err(Error::unsupported(format!(
                    "the channel bits needs a field of characteristic 2, and this is GF({q}); the channel symbols takes any"
                )));
            }
            Noise::Bits(chance) => Source::Bits(Trials::new(
                shape.block_bits() * length,
                checked("the chance of a flip", chance)?,
            )),
            Noise::Packets { forgery, loss } => {
                let (forgery, loss) = (
                    checked("the chance of a forgery", forgery)?,
                    checked("the chance of a loss", loss)?,
                );
                return Ok(Self::Generations(
                    PacketNetwork::new(code, Chances { forgery, loss })?.into(),
                ));
            }
        };
        Ok(Self::Words(Link { blocks: blocks.clone(), field: shape.field(), seed, source }.into()))
    }
}

impl Link {
    pub(super) fn gives_hints(&self) -> bool {
        matches!(self.source, Source::Network(_))
    }

    /// Damages the word that has this number, and replaces `hints` if it gives any.
    #[inline]
    pub(super) fn transmit(&mut self, number: u64, word: WordMut, hints: &mut BlockHints) {
        let random = || Random::new(self.seed, Purpose::Channel, number);
        match &mut self.source {
            Source::Weight(channel) => channel.damage(number, word, hints),
            Source::Rank(hits) => {
                add_rank_one_errors(hits, &self.blocks, &self.field, &mut random(), word)
            }
            Source::Network(relay) => relay.transmit(&mut random(), word, hints),
            Source::Bits(flips) => flip_bits(flips, &self.blocks, &self.field, &mut random(), word),
            Source::Symbols(hits) => {
                replace_entries(hits, &self.blocks, &self.field, &mut random(), word)
            }
        }
    }
}

fn add_rank_one_errors(
    hits: &Trials,
    blocks: &Blocks,
    field: &Extension,
    random: &mut Random,
    mut word: WordMut,
) {
    let mut start = 0;
    while let Some(position) = hits.next_success(start, random) {
        let shape = blocks.shape_of(position);
        let [u, v] = shape.greatest_vectors().map(|greatest| random.nonzero_vector(greatest));
        word.add_outer(field, position, column(field, shape, u), v);
        start = position + 1;
    }
}

/// A block's trials are bit 0 of each of its symbols, then bit 1, and so on. Those of its padding do nothing.
fn flip_bits(
    flips: &Trials,
    blocks: &Blocks,
    field: &Extension,
    random: &mut Random,
    mut word: WordMut,
) {
    // A word has fewer than 2³² bits, and a short division is faster.
    let (block_bits, columns) =
        (blocks.shape().block_bits() as u32, blocks.shape().columns() as u32);
    let mut start = 0;
    while let Some(trial) = flips.next_success(start, random) {
        let (position, place) = ((trial as u32 / block_bits) as usize, trial as u32 % block_bits);
        let (shape, bit, index) =
            (blocks.shape_of(position), place / columns, (place % columns) as usize);
        if index < shape.columns() && (bit as usize) < shape.symbol_bits() {
            word.add(field, position, index, column(field, shape, 1 << bit));
        }
        start = trial + 1;
    }
}

/// A block's trials are its entries, row by row. Those of its padding do nothing.
fn replace_entries(
    hits: &Trials,
    blocks: &Blocks,
    field: &Extension,
    random: &mut Random,
    mut word: WordMut,
) {
    let (rows, columns, mut start) = (blocks.shape().rows(), blocks.shape().columns(), 0);
    while let Some(trial) = hits.next_success(start, random) {
        let (position, row, index) =
            (trial / columns / rows, trial / columns % rows, trial % columns);
        if row < blocks.shape_of(position).rows() && index < blocks.shape_of(position).columns() {
            let difference = random.nonzero_vector(field.q() - 1);
            word.add(field, position, index, field.combine(difference * field.q().pow(row as u32)));
        }
        start = trial + 1;
    }
}

fn checked(what: &'static str, chance: f64) -> Result<f64, Error> {
    if (0.0..=1.0).contains(&chance) {
        Ok(chance)
    } else {
        Err(Error::NotAChance { what, found: format!("{chance:?}") })
    }
}
