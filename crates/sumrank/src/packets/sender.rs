//! From bytes to packets.

use std::slice::ChunksExact;
use std::sync::Arc;

use gf2m::RowProduct;

use super::contents::{PREAMBLE, Preamble};
use super::scheme::Scheme;
use super::{Header, PacketError};
use crate::code::Code;
use crate::io::unmixing::unit;

/// Turns data into numbered generations of packets.
///
/// Cut the data into pieces of at most its [`capacity`](Self::capacity). Give the last piece to
/// [`send_last`](Self::send_last), and those before it to [`send`](Self::send).
#[derive(Clone, Debug)]
pub struct Sender {
    pub(super) encoder: Arc<Encoder>,
    /// The number of the next generation, unless the last has been sent.
    next: Option<u32>,
    previous_checksum: u32,
    outgoing: Outgoing,
}

/// The buffers of one generation.
#[derive(Clone, Debug, Default)]
pub(super) struct Outgoing {
    number: u32,
    /// The preamble and the data at first, and then all the payloads.
    pub(super) payloads: Vec<u8>,
    pub(super) packets: Vec<u8>,
}

#[derive(Debug)]
pub(super) struct Encoder {
    scheme: Scheme,
    /// From the data packets to the spare ones.
    spares: RowProduct,
}

impl Sender {
    /// The sender whose packets have payloads of this size.
    ///
    /// # Errors
    /// If the code's symbols are not of 8 or 16 bits, the payload is not whole symbols, or a
    /// generation would be past the limits.
    pub fn new(code: &Code, payload_bytes: usize) -> Result<Self, PacketError> {
        let scheme = Scheme::new(code, payload_bytes)?;
        let spares = RowProduct::new(&scheme.checks.select_columns(&scheme.data_positions));
        let encoder = Arc::new(Encoder { scheme, spares });
        Ok(Self { encoder, next: Some(0), previous_checksum: 0, outgoing: Outgoing::default() })
    }

    /// The most bytes that one generation carries.
    pub fn capacity(&self) -> usize {
        self.encoder.scheme.contents_bytes() - PREAMBLE
    }

    /// The bytes of a packet, with its header and its coding vector.
    pub fn packet_bytes(&self) -> usize {
        self.encoder.scheme.format.packet_bytes()
    }

    /// The number of packets in a generation.
    pub fn packet_count(&self) -> usize {
        self.encoder.scheme.packets()
    }

    /// How many of those are spare. The others hold the data as it is.
    pub fn spare_count(&self) -> usize {
        self.encoder.scheme.spare_positions.len()
    }

    /// The packets of the next generation, in order. More data must follow it.
    ///
    /// # Errors
    /// If the bytes are more than the [`capacity`](Self::capacity), or the data has ended.
    pub fn send(&mut self, data: &[u8]) -> Result<ChunksExact<'_, u8>, PacketError> {
        self.send_one(data, false)
    }

    /// The packets of the generation that ends the data. It may be empty.
    ///
    /// # Errors
    /// As for [`send`](Self::send).
    pub fn send_last(&mut self, data: &[u8]) -> Result<ChunksExact<'_, u8>, PacketError> {
        self.send_one(data, true)
    }

    fn send_one(&mut self, data: &[u8], is_last: bool) -> Result<ChunksExact<'_, u8>, PacketError> {
        if data.len() > self.capacity() {
            return Err(PacketError::TooMuchData { capacity: self.capacity(), found: data.len() });
        }
        let mut outgoing = std::mem::take(&mut self.outgoing);
        outgoing.payloads.resize(PREAMBLE, 0);
        outgoing.payloads.extend_from_slice(data);
        self.seal(&mut outgoing, is_last)?;
        self.encoder.encode(&mut outgoing);
        self.outgoing = outgoing;
        Ok(self.outgoing.packets.chunks_exact(self.packet_bytes()))
    }

    /// Gives a generation its number, and writes the preamble before its data.
    pub(super) fn seal(
        &mut self,
        outgoing: &mut Outgoing,
        is_last: bool,
    ) -> Result<(), PacketError> {
        let Outgoing { number, payloads, .. } = outgoing;
        *number = self.next.filter(|&next| is_last || next < u32::MAX).ok_or(PacketError::Ended)?;
        let preamble = Preamble {
            is_last,
            length: payloads.len() - PREAMBLE,
            previous: self.previous_checksum,
        };
        self.previous_checksum = self.encoder.scheme.checksums.seal(*number, preamble, payloads);
        self.next = (!is_last).then(|| *number + 1);
        Ok(())
    }
}

impl Encoder {
    /// Extends sealed contents with zeros and the spare payloads, and writes the packets.
    pub(super) fn encode(&self, Outgoing { number, payloads, packets }: &mut Outgoing) {
        let (scheme, format) = (&self.scheme, &self.scheme.format);
        payloads.resize(scheme.packets() * format.payload_bytes, 0);
        let (data, spare) = payloads.split_at_mut(scheme.contents_bytes());
        self.spares.apply_flat(data, spare);

        packets.resize(scheme.packets() * format.packet_bytes(), 0);
        let places = packets.chunks_exact_mut(format.packet_bytes());
        for (position, (payload, packet)) in
            scheme.rows(payloads).into_iter().zip(places).enumerate()
        {
            let header = Header { generation: *number, shot: (position / format.columns) as u16 };
            format
                .begin(header, unit(&format.field, position % format.columns), packet)
                .copy_from_slice(payload);
        }
    }
}
