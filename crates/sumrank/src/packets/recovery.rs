//! From the packets that were gathered for a generation to its contents.

use std::ops::AddAssign;

use super::PacketError;
use super::contents::{PREAMBLE, Preamble};
use super::scheme::Scheme;
use super::shot::Shot;
use super::window::Gathered;
use super::word_by_word;
use crate::interleaved::{BlockVector, InterleavedDecoder, InterleavedError};
use crate::io::unmixing::Unmixing;

/// What was repaired, in packets.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Repairs {
    /// The ranks that were missing: the packets sent, less the independent ones that came.
    pub lost: u64,
    /// The fewest wrong packets that explain what came. One counts once, however far it was mixed.
    pub forged: u64,
}

impl AddAssign for Repairs {
    fn add_assign(&mut self, other: Self) {
        self.lost += other.lost;
        self.forged += other.forged;
    }
}

/// A generation that has passed its checksum.
#[derive(Clone, Copy, Debug)]
pub(super) struct Recovered {
    pub(super) preamble: Preamble,
    pub(super) checksum: u32,
    pub(super) repairs: Repairs,
}

impl Recovered {
    pub(super) fn data<'a>(&self, payloads: &'a [u8]) -> &'a [u8] {
        &payloads[PREAMBLE..][..self.preamble.length]
    }
}

#[derive(Clone, Copy)]
enum Method {
    Interleaved,
    WordByWord,
}

/// Recovers generations. Threads share one.
#[derive(Debug)]
pub(super) struct Recovery {
    pub(super) scheme: Scheme,
    interleaved: InterleavedDecoder,
}

impl Recovery {
    pub(super) fn new(scheme: Scheme) -> Result<Self, PacketError> {
        scheme.code.decoder().map_err(PacketError::unsuitable)?;
        let blocks = vec![scheme.format.columns; scheme.code.length()];
        let interleaved =
            InterleavedDecoder::new(&scheme.checks, &blocks).map_err(PacketError::unsuitable)?;
        Ok(Self { scheme, interleaved })
    }

    /// Leaves the contents at the start of `payloads`.
    pub(super) fn recover(
        &self,
        gathered: &Gathered,
        payloads: &mut Vec<u8>,
    ) -> Result<Recovered, PacketError> {
        let (scheme, generation) = (&self.scheme, gathered.number);
        let (packets, spare, guaranteed) =
            (scheme.packets(), scheme.spare_positions.len(), scheme.code.distance() - 1);
        let missing = packets - gathered.rank;
        let too_few =
            PacketError::TooFewPackets { generation, missing, packets, guaranteed, spare };
        if missing > spare {
            return Err(too_few);
        }
        let nothing = Shot::new(&scheme.format);
        let shot = |block| gathered.shot(block).unwrap_or(&nothing);
        let shots = &Vec::from_iter((0..scheme.code.length()).map(shot));
        payloads.resize(packets * scheme.format.payload_bytes, 0);
        for method in self.methods(shots, missing) {
            let mut rows = scheme.rows(payloads);
            let erasures = self.unmix(shots, &mut rows);
            let errors = match method {
                Method::Interleaved => match self.interleaved.correct(&mut rows, &erasures) {
                    Ok(errors) => Some(errors),
                    Err(InterleavedError::TooManyErasures { .. }) => return Err(too_few),
                    Err(_) => continue,
                },
                Method::WordByWord => {
                    match word_by_word::correct(scheme, shots, &erasures, &mut rows) {
                        Some(()) => None,
                        None => continue,
                    }
                }
            };
            let forged = self.count_forged(shots, &rows, errors.as_deref());
            let contents = &payloads[..scheme.contents_bytes()];
            if let Some((preamble, checksum)) = scheme.checksums.open(generation, contents) {
                let repairs = Repairs { lost: missing as u64, forged: forged as u64 };
                return Ok(Recovered { preamble, checksum, repairs });
            }
        }
        Err(PacketError::TooMuchDamage { generation, missing })
    }

    /// What to try, in order. A forger can match the checksum, so within the guarantee the first
    /// answer must be right. The interleaved decoder is right or fails up to d − 2 errors and
    /// erasures, and the guarantee allows d − 1 only where deviations show every error.
    fn methods(&self, shots: &[&Shot], missing: usize) -> &'static [Method] {
        let deviations: usize = shots.iter().map(|shot| shot.deviations.dimension()).sum();
        let distance = self.scheme.code.distance();
        if missing >= distance {
            &[Method::Interleaved]
        } else if deviations > 0 && deviations + missing == distance - 1 {
            &[Method::WordByWord, Method::Interleaved]
        } else {
            &[Method::Interleaved, Method::WordByWord]
        }
    }

    /// Writes the rows, and returns their erasures.
    fn unmix(&self, shots: &[&Shot], rows: &mut [&mut [u8]]) -> Vec<BlockVector> {
        let (format, mut erasures) = (&self.scheme.format, Vec::new());
        let mut unmixing = Unmixing::new(format.field, format.columns);
        for (block, (shot, rows)) in shots.iter().zip(rows.chunks_mut(format.columns)).enumerate() {
            shot.unmix(format, &mut unmixing, rows);
            erasures
                .extend(unmixing.erasures().map(|coordinates| BlockVector { block, coordinates }));
        }
        erasures
    }

    /// In a shot without deviations, the errors that were located are the forged packets.
    fn count_forged(
        &self,
        shots: &[&Shot],
        rows: &[&mut [u8]],
        errors: Option<&[BlockVector]>,
    ) -> usize {
        let format = &self.scheme.format;
        let count = |(block, (shot, sent)): (usize, (&&Shot, _))| match errors {
            Some(errors) if shot.deviations.dimension() == 0 => {
                errors.iter().filter(|error| error.block == block).count()
            }
            _ => shot.count_forged(format, sent),
        };
        shots.iter().zip(rows.chunks(format.columns)).enumerate().map(count).sum()
    }
}
