//! A node between the sender and the receiver, which mixes packets and knows no code.

use std::collections::{HashMap, VecDeque};

use gf2m::{Extension, RowProduct, Span};

use super::format::Format;
use super::shot::{Arrival, Shot};
use super::{Header, PacketError};
use crate::channel::random::{Purpose, Random};
use crate::metric::Shape;

/// The limits on what a relay holds.
const MAX_SHOTS: usize = 4096;
const MAX_BYTES: usize = 64 << 20;

/// Keeps the span of each shot's packets, and sends seeded random combinations from it.
///
/// It holds the 4,096 shots that began last, or as many as fit in 64 MiB. So a forged header costs
/// one of those places, whatever generation it names.
///
/// ```
/// use sumrank::packets::{Receiver, Relay, Sender};
///
/// let code = "--block 8 -l 32 -d 13".parse()?;
/// let (mut sender, mut receiver) = (Sender::new(&code, 1400)?, Receiver::new(&code, 1400)?);
/// let mut relay = Relay::new(code.shape(), 1400)?.with_seed(7);
/// for packet in sender.send_last(b"any bytes")? {
///     if let Some(mixed) = relay.forward(packet)? {
///         receiver.insert(mixed)?;
///     }
/// }
/// assert_eq!(receiver.missing_ranks(), 0);
/// assert_eq!(receiver.recover()?.data, b"any bytes");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Relay {
    format: Format,
    /// Its symbols are the 2N factors of a combination: the packets', and then the deviations'.
    factors: Extension,
    random: Random,
    shots: HashMap<Header, Held>,
    oldest_first: VecDeque<Header>,
    packet: Vec<u8>,
}

#[derive(Clone, Debug)]
struct Held {
    shot: Shot,
    /// The factors of the combinations that have been sent.
    sent: Span,
}

impl Relay {
    /// The relay for packets of this shape and payload, with the seed 0.
    ///
    /// # Errors
    /// If no sender could have them.
    pub fn new(shape: Shape, payload_bytes: usize) -> Result<Self, PacketError> {
        let format = Format::new(shape, payload_bytes, 1, 1)?;
        Ok(Self {
            factors: Extension::new(format.field.q(), 2 * format.columns)
                .expect("it has at most 32 bits"),
            random: Random::new(0, Purpose::Channel, 0),
            shots: HashMap::new(),
            oldest_first: VecDeque::new(),
            packet: vec![0; format.packet_bytes()],
            format,
        })
    }

    /// Draws its combinations from this seed. Relays that work side by side need different ones, or
    /// they would send the same packets.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { random: Random::new(seed, Purpose::Channel, 0), ..self }
    }

    /// Takes a packet, and returns a combination to send on, unless the packet added nothing.
    ///
    /// # Errors
    /// As for [`insert`](Self::insert).
    pub fn forward(&mut self, packet: &[u8]) -> Result<Option<&[u8]>, PacketError> {
        let is_useful = self.insert(packet)? != Arrival::Redundant;
        Ok(Header::read(packet).filter(|_| is_useful).and_then(|header| self.mix(header)))
    }

    /// Takes a packet, and says what it added.
    ///
    /// # Errors
    /// If its size, its version or its coding vector is impossible. The relay is then as it was.
    pub fn insert(&mut self, packet: &[u8]) -> Result<Arrival, PacketError> {
        let packet = self.format.parse(packet)?;
        if let Some(held) = self.shots.get_mut(&packet.header) {
            return Ok(held.shot.insert(&self.format, packet));
        }
        let mut held = self.make_room();
        let arrival = held.shot.insert(&self.format, packet);
        self.shots.insert(packet.header, held);
        self.oldest_first.push_back(packet.header);
        Ok(arrival)
    }

    /// An empty shot. Once the relay is full, it has the buffers of the oldest.
    fn make_room(&mut self) -> Held {
        let shot_bytes = 2 * self.format.columns * self.format.payload_bytes;
        let is_full = self.shots.len() >= MAX_SHOTS.min(MAX_BYTES / shot_bytes);
        let oldest = self.oldest_first.pop_front_if(|_| is_full);
        let Some(mut held) = oldest.and_then(|header| self.shots.remove(&header)) else {
            return Held { shot: Shot::new(&self.format), sent: Span::new(self.factors) };
        };
        held.shot.clear();
        held.sent.clear();
        held
    }

    /// A random combination of the packets of one shot, unless it holds none.
    ///
    /// It is independent of those that were made before, for as long as the span allows. So a relay
    /// that makes one for each packet that is not redundant loses no rank, as blind sums often would.
    pub fn mix(&mut self, header: Header) -> Option<&[u8]> {
        let Self { format, factors, random, shots, packet, .. } = self;
        let (Held { shot, sent }, field) = (shots.get_mut(&header)?, &format.field);
        let (rank, deviations) = (shot.rank(), shot.deviations.dimension());
        if rank + deviations == 0 {
            return None;
        }
        let power = |exponent: usize| field.q().pow(exponent as u32);
        let in_use = power(rank) - 1 + (power(deviations) - 1) * power(format.columns);
        let is_exhausted = sent.dimension() == rank + deviations;
        let drawn = std::iter::repeat_with(|| random.bits() & in_use)
            .find(|&drawn| drawn != 0 && (is_exhausted || sent.insert(factors.combine(drawn))))?;
        let [of_packets, of_deviations] =
            [drawn % power(format.columns), drawn / power(format.columns)]
                .map(|part| format.entries(field.combine(part)));

        let terms = || of_packets.clone().zip(shot.packets(format));
        let coding = terms().map(|(factor, (coding, _))| field.mul(factor, coding)).sum();
        let payloads = terms().map(|(factor, (_, payload))| (factor, payload));
        let terms = payloads.chain(of_deviations.zip(shot.deviations.basis(format)));
        RowProduct::combine(field, terms, format.begin(header, coding, packet));
        Some(packet)
    }
}
