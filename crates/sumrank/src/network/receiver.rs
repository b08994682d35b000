//! From packets to bytes.

use gf2m::Extension;
use hamming_codes::{Outcome, WrongLength};

use super::generation::{GROUP_BYTES, Generation, LANES, deinterleave};
use super::shot::Shot;
use super::{NetworkError, Packet};
use crate::binary::messages::append_messages;
use crate::binary::{Hints, SumRankCode, SumRankDecoder, Word};
use crate::io::envelope::{Envelopes, Fault};
use crate::io::unmixing::Unmixing;
use crate::metric::Shape;

/// Gathers the packets of one generation, in any order, and recovers its bytes.
///
/// Its memory does not grow with the number of packets.
#[derive(Clone, Debug)]
pub struct Receiver {
    generation: Generation,
    field: Extension,
    shots: Vec<Shot>,
}

impl Receiver {
    /// The receiver for the [`Sender`](super::Sender) that has the same arguments.
    ///
    /// # Errors
    /// If there can be no such sender.
    pub fn new(code: &SumRankCode, payload_bytes: usize) -> Result<Self, NetworkError> {
        let generation = Generation::new(code, payload_bytes)?;
        let field = Shape::BINARY_2X2.field();
        let shots = vec![Shot::new(field, generation.groups()); code.length()];
        Ok(Self { generation, field, shots })
    }

    /// Takes a packet. One that is a sum of earlier ones changes nothing.
    ///
    /// # Errors
    /// If its size or its shot cannot belong here. The receiver is then as it was.
    pub fn insert(&mut self, packet: &Packet) -> Result<(), NetworkError> {
        let (shot, length) = (packet.shot(), self.generation.code.length());
        if usize::from(shot) >= length {
            return Err(NetworkError::NoSuchShot { shot, length });
        }
        packet.check_size(self.generation.payload_bytes)?;
        let shares = packet.payload().as_chunks::<GROUP_BYTES>().0.iter();
        let shares = shares.map(|&share| u128::from_le_bytes(share));
        let shares = shares.map(|bits| [bits as u64, (bits >> LANES) as u64]);
        self.shots[usize::from(shot)].insert(&self.field, packet.coding, shares);
        Ok(())
    }

    /// The bytes that were sent. After a failure, more packets may be inserted for another try.
    ///
    /// # Errors
    /// If the damage is too great, or the decoder has another length or does not take the hints.
    pub fn recover(&self, decoder: &mut impl SumRankDecoder) -> Result<Vec<u8>, NetworkError> {
        let code = &self.generation.code;
        let mut words = vec![Word::zeros(code.length()); LANES];
        let mut envelope = Vec::new();
        let unmixing = &mut Unmixing::new(self.field, 2);
        let shots = Vec::from_iter(self.shots.iter().map(|shot| shot.unmix(unmixing)));
        for group in 0..self.generation.groups() {
            deinterleave(&Vec::from_iter(shots.iter().map(|shot| shot.blocks(group))), &mut words);
            let hinted =
                Vec::from_iter(shots.iter().enumerate().filter(|(_, shot)| shot.has_hints(group)));
            for (lane, word) in words.iter_mut().enumerate() {
                let hints = hinted.iter().flat_map(|&(block, shot)| {
                    shot.hints(group, lane).map(move |hint| (block, hint))
                });
                correct(decoder, word, &hints.collect()).map_err(|cause| {
                    NetworkError::Undecodable { word: group * LANES + lane, cause }
                })?;
            }
            append_messages(code, &words, &mut envelope);
        }
        match Envelopes::new(code).open(&envelope) {
            Ok(data) => Ok(data.to_vec()),
            Err(Fault::Version(found)) => Err(NetworkError::Version { found }),
            Err(Fault::Corrupt) => Err(NetworkError::Checksum),
        }
    }
}

fn correct(decoder: &mut impl SumRankDecoder, word: &mut Word, hints: &Hints) -> Outcome {
    let length = word.len();
    decoder.correct_with_hints(word, hints)?;
    // A faulty plug-in may change the length.
    Ok(WrongLength::check(length, word.len())?)
}
