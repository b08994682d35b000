//! The bytes of a packet. They depend only on the shape and the size of the payload.

use gf2m::{Extension, Symbol};

use super::PacketError;
use crate::io::unmixing::Vector;
use crate::metric::{Blocks, Shape};

const VERSION: u8 = 2;

/// The limit on the payloads of one generation, which bounds everyone's memory.
const MAX_GENERATION_BYTES: usize = 1 << 24;

/// The shot that a packet belongs to. Only packets with the same header can be mixed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Header {
    /// The generation, from 0.
    pub generation: u32,
    /// The shot within it, from 0.
    pub shot: u16,
}

impl Header {
    /// The bytes before a packet's coding vector.
    pub const BYTES: usize = 7;

    /// The header of a packet, unless that is too short or has another version.
    pub fn read(packet: &[u8]) -> Option<Self> {
        let [VERSION, a, b, c, d, low, high, ..] = *packet else { return None };
        Some(Self {
            generation: u32::from_le_bytes([a, b, c, d]),
            shot: u16::from_le_bytes([low, high]),
        })
    }

    /// The first bytes of its packets.
    pub fn to_bytes(self) -> [u8; Self::BYTES] {
        let ([a, b, c, d], [low, high]) = (self.generation.to_le_bytes(), self.shot.to_le_bytes());
        [VERSION, a, b, c, d, low, high]
    }
}

/// The parts of a packet.
#[derive(Clone, Copy, Debug)]
pub(super) struct Packet<'a> {
    pub(super) header: Header,
    pub(super) coding: Vector,
    pub(super) payload: &'a [u8],
}

#[derive(Clone, Debug)]
pub(super) struct Format {
    pub(super) field: Extension,
    /// N, the packets of a shot.
    pub(super) columns: usize,
    pub(super) payload_bytes: usize,
}

impl Format {
    /// For generations of so many shots, whose payloads must have at least `least_bytes`.
    pub(super) fn new(
        shape: Shape,
        payload_bytes: usize,
        shots: usize,
        least_bytes: usize,
    ) -> Result<Self, PacketError> {
        let (field, columns) = (Self::field_of(shape)?, shape.columns());
        let symbol_bytes = field.symbol_bytes();
        let least = least_bytes.next_multiple_of(symbol_bytes);
        let most = MAX_GENERATION_BYTES / (shots * columns) / symbol_bytes * symbol_bytes;
        if !(least..=most).contains(&payload_bytes) || !payload_bytes.is_multiple_of(symbol_bytes) {
            return Err(PacketError::PayloadSize {
                found: payload_bytes,
                symbol_bytes,
                least,
                most,
            });
        }
        Ok(Self { field, columns, payload_bytes })
    }

    pub(super) fn field_of(shape: Shape) -> Result<Extension, PacketError> {
        Blocks::equal(shape, 1)
            .check_carry_bytes()
            .and_then(|()| shape.check_tall())
            .map_err(PacketError::unsuitable)?;
        match shape.field().bits() {
            8 | 16 => Ok(shape.field()),
            bits => Err(PacketError::SymbolSize { bits }),
        }
    }

    fn payload_offset(&self) -> usize {
        Header::BYTES + self.columns * self.field.symbol_bytes()
    }

    pub(super) fn packet_bytes(&self) -> usize {
        self.payload_offset() + self.payload_bytes
    }

    pub(super) fn parse<'a>(&self, packet: &'a [u8]) -> Result<Packet<'a>, PacketError> {
        if packet.len() != self.packet_bytes() {
            return Err(PacketError::WrongSize {
                expected: self.packet_bytes(),
                found: packet.len(),
            });
        }
        let header = Header::read(packet).ok_or(PacketError::Version { found: packet[0] })?;
        let (field, q, mut coordinates) = (&self.field, self.field.q(), 0);
        for column in (0..self.columns).rev() {
            let entry = field.coordinates(self.symbol(&packet[Header::BYTES..], column));
            if entry >= q {
                return Err(PacketError::CodingVector { q });
            }
            coordinates = coordinates * q + entry;
        }
        Ok(Packet {
            header,
            coding: field.combine(coordinates),
            payload: &packet[self.payload_offset()..],
        })
    }

    /// Writes the start of a packet, and returns the place of its payload.
    pub(super) fn begin<'a>(
        &self,
        header: Header,
        coding: Vector,
        packet: &'a mut [u8],
    ) -> &'a mut [u8] {
        let (start, payload) = packet.split_at_mut(self.payload_offset());
        start[..Header::BYTES].copy_from_slice(&header.to_bytes());
        for (column, entry) in self.entries(coding).enumerate() {
            entry.write(&mut start[Header::BYTES..], self.field.symbol_bytes(), column);
        }
        payload
    }

    #[inline]
    pub(super) fn symbol(&self, row: &[u8], index: usize) -> Symbol {
        Symbol::read(row, self.field.symbol_bytes(), index)
    }

    /// One entry of a vector, as a symbol of the subfield GF(q).
    #[inline]
    pub(super) fn entry(&self, vector: Vector, place: usize) -> Symbol {
        self.field.embed(self.field.coordinate(vector, place))
    }

    pub(super) fn entries(&self, vector: Vector) -> impl Iterator<Item = Symbol> + Clone {
        (0..self.columns).map(move |place| self.entry(vector, place))
    }
}
