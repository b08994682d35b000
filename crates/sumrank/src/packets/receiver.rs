//! From packets to bytes.

use std::sync::Arc;

use super::recovery::{Recovered, Recovery, Repairs};
use super::scheme::Scheme;
use super::window::{Gathered, REORDERING, Window};
use super::{Arrival, PacketError};
use crate::code::Code;

/// No generation has this number, so every packet is a stray there.
const PAST_THE_END: u64 = 1 << u32::BITS;

/// Gathers packets as they arrive, and recovers their generations in order.
///
/// It waits for one generation, and gathers the 32 after it too. Only [`recover`](Self::recover) and
/// [`skip_to`](Self::skip_to) move it on, so no packet can stall it or push out another. Whatever
/// arrives, it keeps at most twice as many packets as were sent for each of those generations.
#[derive(Clone, Debug)]
pub struct Receiver {
    pub(super) recovery: Arc<Recovery>,
    pub(super) window: Window,
    pub(super) chain: Chain,
    used: Gathered,
    payloads: Vec<u8>,
}

/// A generation that has been recovered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Generation<'a> {
    /// Its number, from 0.
    pub number: u32,
    /// The bytes that it was sent with.
    pub data: &'a [u8],
    /// Whether it ends the data.
    pub is_last: bool,
    /// What it took to recover it.
    pub repairs: Repairs,
}

/// The checksum that the next generation must name, unless the one before it was skipped.
#[derive(Clone, Copy, Debug)]
pub(super) struct Chain(Option<u32>);

impl Chain {
    pub(super) fn extend(
        &mut self,
        generation: u32,
        recovered: &Recovered,
    ) -> Result<(), PacketError> {
        if self.0.is_some_and(|expected| expected != recovered.preamble.previous) {
            return Err(PacketError::Foreign { generation });
        }
        self.0 = Some(recovered.checksum);
        Ok(())
    }
}

impl Receiver {
    /// The receiver for the [`Sender`](super::Sender) that has the same arguments.
    ///
    /// # Errors
    /// If there can be no such sender.
    pub fn new(code: &Code, payload_bytes: usize) -> Result<Self, PacketError> {
        Ok(Self {
            recovery: Arc::new(Recovery::new(Scheme::new(code, payload_bytes)?)?),
            window: Window::new(),
            chain: Chain(Some(0)),
            used: Gathered::default(),
            payloads: Vec::new(),
        })
    }

    /// Expects that no packet is overtaken by one so many generations later. It is taken to be from
    /// 1 to 16, and is 16 at first. With less, a generation that lacks packets
    /// [`is_due`](Self::is_due) sooner.
    #[must_use]
    pub fn with_reordering(mut self, generations: usize) -> Self {
        self.window.reordering = generations.clamp(1, REORDERING);
        self
    }

    /// The bytes of a packet, with its header and its coding vector.
    pub fn packet_bytes(&self) -> usize {
        self.recovery.scheme.format.packet_bytes()
    }

    /// Takes a packet, and says what it added.
    ///
    /// # Errors
    /// If its size or its header is impossible. The receiver is then as it was.
    pub fn insert(&mut self, packet: &[u8]) -> Result<Arrival, PacketError> {
        self.window.insert(&self.recovery.scheme, packet)
    }

    /// The number of the generation that it waits for, unless it has recovered the last.
    pub fn awaited(&self) -> Option<u32> {
        u32::try_from(self.window.first()).ok()
    }

    /// How many more independent packets that generation could take. It may need far fewer.
    pub fn missing_ranks(&self) -> usize {
        self.awaited().map_or(0, |_| self.window.missing_ranks(&self.recovery.scheme))
    }

    /// The same for each of its shots. A sender can answer with so many more packets of each.
    pub fn missing_ranks_by_shot(&self) -> Vec<usize> {
        let scheme = &self.recovery.scheme;
        match self.awaited() {
            Some(_) => self.window.missing_ranks_by_shot(scheme),
            None => vec![0; scheme.code.length()],
        }
    }

    /// Whether there is no use in waiting longer for that generation. Either no rank is missing, or
    /// most has come of two generations that are [too far on](Self::with_reordering) for it to follow.
    pub fn is_due(&self) -> bool {
        self.window.is_due(&self.recovery.scheme)
    }

    /// Recovers the generation that it waits for, and moves on to the next.
    ///
    /// It may be called at any time. But packets that have not come yet count as lost, so against a
    /// deliberate forger, wait until the generation [`is_due`](Self::is_due) or no more will come.
    ///
    /// # Errors
    /// If there are too few packets, or too much damage, or the data has ended. The receiver is then
    /// as it was, so more packets may be inserted for another try.
    pub fn recover(&mut self) -> Result<Generation<'_>, PacketError> {
        let number = self.awaited().ok_or(PacketError::Ended)?;
        let recovered = self.recovery.recover(self.window.oldest(), &mut self.payloads)?;
        self.chain.extend(number, &recovered)?;
        self.window.advance(&mut self.used);
        let (data, is_last) = (recovered.data(&self.payloads), recovered.preamble.is_last);
        if is_last {
            self.window.skip_to(PAST_THE_END);
        }
        Ok(Generation { number, data, is_last, repairs: recovered.repairs })
    }

    /// Gives up the generations before this one. A number that it has passed changes nothing.
    pub fn skip_to(&mut self, generation: u32) {
        if u64::from(generation) > self.window.first() {
            self.window.skip_to(generation.into());
            self.chain = Chain(None);
        }
    }
}
