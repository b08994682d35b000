//! The generations that a receiver is gathering.

use std::collections::{HashMap, VecDeque};

use super::scheme::Scheme;
use super::shot::{Arrival, Shot};
use super::{Header, PacketError};

/// Packets may come in any order, so long as none is overtaken by one this many generations later.
pub(super) const REORDERING: usize = 16;

/// A generation can expect no more packets once so many later ones have overtaken it.
const WITNESSES: usize = 2;

/// The witnesses start [`REORDERING`] generations on, and are whole before as many again have begun.
const GENERATIONS: usize = 2 * REORDERING + WITNESSES - 1;

/// The packets that came for one generation.
#[derive(Clone, Debug, Default)]
pub(super) struct Gathered {
    pub(super) number: u32,
    /// Only those that have had a packet, so that the memory follows what has come.
    shots: Vec<Shot>,
    /// The index among those of each shot's number.
    indices: HashMap<u16, usize>,
    /// The sum of the shots' ranks.
    pub(super) rank: usize,
}

impl Gathered {
    /// The shot of a block, unless none of its packets has come.
    pub(super) fn shot(&self, block: usize) -> Option<&Shot> {
        self.indices.get(&(block as u16)).map(|&index| &self.shots[index])
    }
}

/// A run of generations that only its owner moves on, and never a packet.
#[derive(Clone, Debug)]
pub(super) struct Window {
    /// From 1 to [`REORDERING`].
    pub(super) reordering: usize,
    first: u64,
    generations: VecDeque<Gathered>,
    /// The buffers of a past generation, for the next new shots.
    spare: Vec<Shot>,
}

impl Window {
    pub(super) fn new() -> Self {
        Self { reordering: REORDERING, first: 0, generations: VecDeque::new(), spare: Vec::new() }
    }

    pub(super) fn first(&self) -> u64 {
        self.first
    }

    pub(super) fn insert(
        &mut self,
        scheme: &Scheme,
        packet: &[u8],
    ) -> Result<Arrival, PacketError> {
        let (format, shots) = (&scheme.format, scheme.code.length());
        let packet = format.parse(packet)?;
        let Header { generation, shot } = packet.header;
        if usize::from(shot) >= shots {
            return Err(PacketError::NoSuchShot { shot, shots });
        }
        let ahead = u64::from(generation).checked_sub(self.first);
        let Some(ahead) = ahead.filter(|&ahead| ahead < GENERATIONS as u64) else {
            return Ok(Arrival::Stray);
        };
        self.extend_to(ahead as usize);
        let gathered = &mut self.generations[ahead as usize];
        let index = *gathered.indices.entry(shot).or_insert_with(|| {
            gathered.shots.push(self.spare.pop().unwrap_or_else(|| Shot::new(format)));
            gathered.shots.len() - 1
        });
        let arrival = gathered.shots[index].insert(format, packet);
        gathered.rank += usize::from(arrival == Arrival::New);
        Ok(arrival)
    }

    fn extend_to(&mut self, ahead: usize) {
        while self.generations.len() <= ahead {
            let number = (self.first + self.generations.len() as u64) as u32;
            self.generations.push_back(Gathered { number, ..Gathered::default() });
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.generations.is_empty()
    }

    pub(super) fn oldest(&mut self) -> &Gathered {
        self.extend_to(0);
        &self.generations[0]
    }

    pub(super) fn missing_ranks(&self, scheme: &Scheme) -> usize {
        scheme.packets() - self.generations.front().map_or(0, |oldest| oldest.rank)
    }

    pub(super) fn missing_ranks_by_shot(&self, scheme: &Scheme) -> Vec<usize> {
        let rank = |block| Some(self.generations.front()?.shot(block)?.rank());
        let missing = |block| scheme.format.columns - rank(block).unwrap_or(0);
        (0..scheme.code.length()).map(missing).collect()
    }

    /// Whether the oldest generation has full rank, or can expect no more packets.
    pub(super) fn is_due(&self, scheme: &Scheme) -> bool {
        self.missing_ranks(scheme) == 0 || self.is_overtaken(scheme) || self.is_filling(scheme)
    }

    /// A witness has as many packets as hold its data, and more than the guarantee lets a forger send.
    fn is_overtaken(&self, scheme: &Scheme) -> bool {
        let least = scheme.data_positions.len().max(scheme.code.radius() + 1);
        let later = self.generations.iter().skip(self.reordering);
        later.filter(|later| later.rank >= least).count() >= WITNESSES
    }

    /// A code of a low rate can lose so much that no generation is a witness. The window must then move
    /// before it overflows: once every generation has enough packets, as far as the last witness could be.
    fn is_filling(&self, scheme: &Scheme) -> bool {
        let has_enough = |gathered: &&Gathered| gathered.rank >= scheme.data_positions.len();
        self.generations.iter().take_while(has_enough).count() >= REORDERING + WITNESSES
    }

    /// Moves on by one, and exchanges the oldest generation for a used one, whose buffers it keeps.
    pub(super) fn advance(&mut self, used: &mut Gathered) {
        self.extend_to(0);
        let oldest = self.generations.pop_front().expect("it was extended");
        self.first += 1;
        let mut shots = std::mem::replace(used, oldest).shots;
        shots.iter_mut().for_each(Shot::clear);
        self.spare = shots;
    }

    /// Drops the generations before this one, which is not before the first.
    pub(super) fn skip_to(&mut self, first: u64) {
        let skipped = (first - self.first).min(self.generations.len() as u64);
        self.generations.drain(..skipped as usize);
        self.first = first;
    }
}
