//! A packet, and its stored form.

use super::NetworkError;

const VERSION: u8 = 1;

/// A shot number, a coding vector and a payload.
///
/// The coding vector says which of the shot's two original packets this is the sum of.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Packet {
    shot: u16,
    /// The vector (c0, c1) as the digit c0 + 2·c1.
    pub(super) coding: u8,
    payload: Vec<u8>,
}

impl Packet {
    /// The packet with these parts.
    pub fn new(shot: u16, coding_vector: [bool; 2], payload: Vec<u8>) -> Self {
        let [c0, c1] = coding_vector.map(u8::from);
        Self { shot, coding: c0 + 2 * c1, payload }
    }

    /// The number of its shot, from 0.
    pub fn shot(&self) -> u16 {
        self.shot
    }

    /// Whether each of the shot's two original packets is in the sum.
    pub fn coding_vector(&self) -> [bool; 2] {
        [1, 2].map(|bit| self.coding & bit != 0)
    }

    /// The payload.
    pub fn payload(&self) -> &[u8] {
        &self.payload
    }

    /// The sum over F2, which is all that a relay computes.
    ///
    /// # Errors
    /// If the two differ in their shot or in their size.
    pub fn mix(&self, other: &Self) -> Result<Self, NetworkError> {
        if self.shot != other.shot {
            return Err(NetworkError::DifferentShots { first: self.shot, second: other.shot });
        }
        other.check_size(self.payload.len())?;
        let payload = self.payload.iter().zip(&other.payload).map(|(a, b)| a ^ b).collect();
        Ok(Self { shot: self.shot, coding: self.coding ^ other.coding, payload })
    }

    /// The stored form: four bytes of header, then the payload.
    pub fn to_bytes(&self) -> Vec<u8> {
        let [low, high] = self.shot.to_le_bytes();
        [&[VERSION, low, high, self.coding], self.payload()].concat()
    }

    /// Reads the stored form.
    ///
    /// # Errors
    /// If the header is cut short, or has an unknown version or an impossible coding vector.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, NetworkError> {
        match *bytes {
            [VERSION, low, high, coding @ 0..=3, ref payload @ ..] => {
                Ok(Self { shot: u16::from_le_bytes([low, high]), coding, payload: payload.into() })
            }
            [VERSION, _, _, _, ..] => {
                Err(NetworkError::Malformed { reason: "its coding vector is above 3" })
            }
            [found, _, _, _, ..] => Err(NetworkError::Version { found }),
            _ => Err(NetworkError::Malformed { reason: "it is shorter than the header's 4 bytes" }),
        }
    }

    pub(super) fn check_size(&self, expected: usize) -> Result<(), NetworkError> {
        let found = self.payload.len();
        if found == expected { Ok(()) } else { Err(NetworkError::WrongPayload { expected, found }) }
    }
}
