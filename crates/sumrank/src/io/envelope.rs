//! The header that streams and packets carry inside their codewords: a version, the length of the
//! data, and a checksum. The data follows, then zeros.

use crc32fast::Hasher;

use crate::binary::SumRankCode;
use crate::code::Code;
use crate::metric::Shape;

/// The version for binary 2×2 blocks.
const BINARY_VERSION: u8 = 1;

/// The version for any other shape, which its checksums also cover.
const SHAPED_VERSION: u8 = 2;

/// The size of the header.
pub(crate) const HEADER: usize = 9;

/// The version and the length, which the checksum covers.
const COVERED: usize = 5;

/// Why decoded messages are not an envelope.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    Version(u8),
    Corrupt,
}

/// Seals or opens a series of envelopes. Each checksum continues the one before, so an envelope
/// is valid only in its own place in its own series.
#[derive(Clone, Debug)]
pub(crate) struct Envelopes {
    version: u8,
    checksum: Hasher,
}

impl Envelopes {
    pub(crate) fn new(code: &SumRankCode) -> Self {
        Self::starting_with(BINARY_VERSION, &[code.length(), code.bits()])
    }

    pub(crate) fn for_code(code: &Code) -> Self {
        let (shape, length, bits) = (code.shape(), code.length(), code.bits());
        if shape == Shape::BINARY_2X2 {
            return Self::starting_with(BINARY_VERSION, &[length, bits]);
        }
        Self::starting_with(
            SHAPED_VERSION,
            &[length, bits, shape.rows(), shape.columns(), shape.q()],
        )
    }

    fn starting_with(version: u8, parameters: &[usize]) -> Self {
        let mut checksum = Hasher::new();
        for &parameter in parameters {
            checksum.update(&(parameter as u32).to_le_bytes());
        }
        Self { version, checksum }
    }

    pub(crate) fn version(&self) -> u8 {
        self.version
    }

    /// The length of the data, as the header gives it.
    pub(crate) fn stated_length(&self, envelope: &[u8]) -> Result<usize, Fault> {
        match *envelope {
            [version, ..] if version != self.version => Err(Fault::Version(version)),
            [_, a, b, c, d, ..] => Ok(u32::from_le_bytes([a, b, c, d]) as usize),
            _ => Err(Fault::Corrupt),
        }
    }

    /// Writes the header over the first [`HEADER`] bytes. The rest are the data.
    pub(crate) fn seal(&mut self, envelope: &mut [u8]) {
        let (header, data) = envelope.split_at_mut(HEADER);
        header[0] = self.version;
        header[1..COVERED].copy_from_slice(&(data.len() as u32).to_le_bytes());
        let checksum = self.advance(header, data);
        header[COVERED..].copy_from_slice(&checksum);
    }

    /// Replaces `envelope` by the next header and the data.
    pub(crate) fn seal_into(&mut self, data: &[u8], envelope: &mut Vec<u8>) {
        envelope.resize(HEADER, 0);
        envelope.extend_from_slice(data);
        self.seal(envelope);
    }

    /// Goes on from the checksum that a damaged envelope states, which is all that a CRC remembers.
    pub(crate) fn resume_after(&mut self, envelope: &[u8]) {
        let stated = std::array::from_fn(|index| envelope[COVERED + index]);
        self.checksum = Hasher::new_with_initial(u32::from_le_bytes(stated));
    }

    /// The data of an envelope.
    pub(crate) fn open<'a>(&mut self, envelope: &'a [u8]) -> Result<&'a [u8], Fault> {
        let (header, rest) = envelope.split_at_checked(HEADER).ok_or(Fault::Corrupt)?;
        let (data, padding) =
            rest.split_at_checked(self.stated_length(header)?).ok_or(Fault::Corrupt)?;
        let intact = self.advance(header, data) == header[COVERED..]
            && padding.iter().all(|&byte| byte == 0);
        intact.then_some(data).ok_or(Fault::Corrupt)
    }

    fn advance(&mut self, header: &[u8], data: &[u8]) -> [u8; 4] {
        self.checksum.update(&header[..COVERED]);
        self.checksum.update(data);
        self.checksum.clone().finalize().to_le_bytes()
    }
}
