//! The span over GF(q) of the packets that came for one shot, which relays and receivers both keep.

use gf2m::{RowProduct, Symbol};

use super::format::{Format, Packet};
use super::payload_span::PayloadSpan;
use crate::io::unmixing::{CodingVectors, Unmixing, Vector};

/// What a packet added to those of its shot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Arrival {
    /// It is no combination of the earlier packets, so one rank fewer is missing.
    New,
    /// It is a combination of earlier packets, or its shot is so damaged that it could not help.
    Redundant,
    /// Its coding vector is a combination of earlier ones and its payload is not, so it or one of
    /// them is wrong. It is kept, since that helps to undo the damage.
    Conflicting,
    /// Its generation is past, or too far ahead. It is dropped.
    Stray,
}

/// The packets that were new, as they came, and the deviations. There are at most N of each.
#[derive(Clone, Debug)]
pub(super) struct Shot {
    coding_vectors: CodingVectors,
    payloads: Vec<u8>,
    pub(super) deviations: PayloadSpan,
}

impl Shot {
    pub(super) fn new(format: &Format) -> Self {
        let (payloads, deviations) = Default::default();
        Self { coding_vectors: CodingVectors::new(format.field), payloads, deviations }
    }

    pub(super) fn clear(&mut self) {
        self.coding_vectors.clear();
        self.payloads.clear();
        self.deviations.clear();
    }

    /// The rank of the coding vectors.
    pub(super) fn rank(&self) -> usize {
        self.coding_vectors.kept().len()
    }

    /// The coding vector and the payload of each packet that was new.
    pub(super) fn packets<'a>(
        &'a self,
        format: &Format,
    ) -> impl Iterator<Item = (Vector, &'a [u8])> + use<'a> {
        self.coding_vectors
            .kept()
            .iter()
            .copied()
            .zip(self.payloads.chunks_exact(format.payload_bytes))
    }

    pub(super) fn insert(&mut self, format: &Format, packet: Packet) -> Arrival {
        if let Some(factors) = self.coding_vectors.insert(&format.field, packet.coding) {
            let earlier =
                format.entries(factors).zip(self.payloads.chunks_exact(format.payload_bytes));
            let deviates =
                self.deviations.insert(format, earlier.chain([(Symbol::ONE, packet.payload)]));
            return if deviates { Arrival::Conflicting } else { Arrival::Redundant };
        }
        self.payloads.reserve_exact(format.columns * format.payload_bytes - self.payloads.len());
        self.payloads.extend_from_slice(packet.payload);
        Arrival::New
    }

    /// Writes the N payloads that were sent, as far as they are known, and leaves the erasures in
    /// `unmixing`.
    pub(super) fn unmix(&self, format: &Format, unmixing: &mut Unmixing, rows: &mut [&mut [u8]]) {
        unmixing.solve(&self.coding_vectors);
        for (row, &factors) in rows.iter_mut().zip(unmixing.factors()) {
            let payloads = self.payloads.chunks_exact(format.payload_bytes);
            RowProduct::combine(&format.field, format.entries(factors).zip(payloads), row);
        }
    }

    /// The fewest wrong packets that explain what came, given the payloads that were sent.
    pub(super) fn count_forged(&self, format: &Format, sent: &[&mut [u8]]) -> usize {
        let mut errors = self.deviations.clone();
        for (coding, payload) in self.packets(format) {
            let expected = format.entries(coding).zip(sent.iter().map(|row| &**row));
            errors.insert(format, expected.chain([(Symbol::ONE, payload)]));
        }
        errors.dimension()
    }
}
