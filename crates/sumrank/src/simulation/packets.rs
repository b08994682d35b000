//! Whole generations of packets, through the library's own sender, relay and receiver.

use super::ledger::Loss;
use crate::channel::random::{Purpose, Random};
use crate::code::Code;
use crate::error::Error;
use crate::packets::{Header, PacketError, Receiver, Relay, Sender};

/// A generation has this many more words than spare packets. Errors are then independent as surely
/// as in any longer payload, which would only take more time.
const SPARE_WORDS: usize = 16;

/// One relay mixes each shot. The link after it loses some packets, and forges some.
#[derive(Clone, Debug)]
pub(super) struct PacketNetwork {
    sender: Sender,
    relay: Relay,
    receiver: Receiver,
    columns: usize,
    payload_bytes: usize,
    chances: Chances,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Chances {
    pub(super) forgery: f64,
    pub(super) loss: f64,
}

impl PacketNetwork {
    /// The generations that a thread takes at a time.
    pub(super) const BATCH: usize = 16;

    pub(super) fn new(code: &Code, chances: Chances) -> Result<Self, Error> {
        let (shape, columns) = (code.shape(), code.shape().columns());
        let spare = code.length() * columns - code.bits() / shape.symbol_bits();
        let payload_bytes = (spare + SPARE_WORDS) * shape.symbol_bytes();
        let refusal = |error: PacketError| Error::unsupported(error.to_string());
        Ok(Self {
            sender: Sender::new(code, payload_bytes).map_err(refusal)?,
            relay: Relay::new(shape, payload_bytes).map_err(refusal)?,
            receiver: Receiver::new(code, payload_bytes).map_err(refusal)?,
            columns,
            payload_bytes,
            chances,
        })
    }

    /// Sends the generation that has this number, and says so if it is not recovered.
    pub(super) fn loss(&self, seed: u64, number: u64) -> Option<Loss> {
        let mut data = vec![0; self.sender.capacity()];
        fill(&mut data, &mut Random::new(seed, Purpose::Message, number));
        let random = &mut Random::new(seed, Purpose::Channel, number);
        let mut receiver = self.transmit(&data, random).expect("the nodes agree on the packets");
        match receiver.recover() {
            Ok(generation) if generation.data == data => None,
            result => Some(Loss { number, is_wrong: result.is_ok() }),
        }
    }

    fn transmit(&self, data: &[u8], random: &mut Random) -> Result<Receiver, PacketError> {
        let (mut sender, mut receiver) = (self.sender.clone(), self.receiver.clone());
        let (mut relay, mut packet) = (self.relay.clone().with_seed(random.bits()), Vec::new());
        let sent = Vec::from_iter(sender.send_last(data)?);
        for (packets, shot) in sent.chunks(self.columns).zip(0..=u16::MAX) {
            packets.iter().try_for_each(|packet| relay.insert(packet).map(drop))?;
            for _ in packets {
                relay
                    .mix(Header { generation: 0, shot })
                    .unwrap_or_default()
                    .clone_into(&mut packet);
                if random.fraction() < self.chances.forgery {
                    let payload_start = packet.len() - self.payload_bytes;
                    fill(&mut packet[payload_start..], random);
                }
                if random.fraction() >= self.chances.loss {
                    receiver.insert(&packet)?;
                }
            }
        }
        Ok(receiver)
    }
}

fn fill(bytes: &mut [u8], random: &mut Random) {
    for piece in bytes.chunks_mut(8) {
        piece.copy_from_slice(&random.bits().to_le_bytes()[..piece.len()]);
    }
}
