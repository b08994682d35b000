//! What can go wrong in sending and receiving packets.

use hamming_codes::DecodeError;

/// Why a generation cannot be sent or recovered, or a packet cannot be used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NetworkError {
    /// The code cannot have payloads of this size.
    #[error("a payload must be a multiple of 16 bytes from {least} to {most}, and is {found}")]
    #[non_exhaustive]
    PayloadSize {
        /// The size asked for.
        found: usize,
        /// The least that holds any data.
        least: usize,
        /// The most that is allowed at this length.
        most: usize,
    },
    /// The data does not fit in a generation.
    #[error("a generation holds {capacity} bytes, and was given {found}")]
    #[non_exhaustive]
    TooMuchData {
        /// The most that fits.
        capacity: usize,
        /// The size of the data.
        found: usize,
    },
    /// The bytes are not a packet.
    #[error("not a packet: {reason}")]
    #[non_exhaustive]
    Malformed {
        /// What is wrong with them.
        reason: &'static str,
    },
    /// A packet, or the data in a generation, has a version that this release does not read.
    #[error("the version is {found}, not 1: this is damaged, foreign, or from a later release")]
    #[non_exhaustive]
    Version {
        /// The version that it gives.
        found: u8,
    },
    /// A packet's payload has another size than the rest.
    #[error("expected a payload of {expected} bytes, found {found}")]
    #[non_exhaustive]
    WrongPayload {
        /// The size of the others.
        expected: usize,
        /// The size of this one.
        found: usize,
    },
    /// A packet names a shot that the code does not have.
    #[error("a packet names shot {shot}, but shots count from 0 and the code has {length}")]
    #[non_exhaustive]
    NoSuchShot {
        /// The shot named.
        shot: u16,
        /// The number of shots.
        length: usize,
    },
    /// Packets of two shots cannot be mixed.
    #[error("packets of shots {first} and {second} cannot be mixed")]
    #[non_exhaustive]
    DifferentShots {
        /// The shot of one.
        first: u16,
        /// That of the other.
        second: u16,
    },
    /// One of the interleaved words cannot be decoded.
    #[error("cannot decode word {word} of the generation: {cause}")]
    #[non_exhaustive]
    Undecodable {
        /// The first that failed, counting from 0.
        word: usize,
        /// What the decoder said.
        cause: DecodeError,
    },
    /// Every word decoded, and the checksum does not match.
    #[error("the generation fails its checksum: it is miscorrected, or of another code")]
    Checksum,
}
