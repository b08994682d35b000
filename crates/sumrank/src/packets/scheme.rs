//! What a sender and a receiver agree on: the code, the payload, and which packets hold the data.

use gf2m::Matrix;

use super::PacketError;
use super::contents::{Checksums, PREAMBLE};
use super::format::Format;
use crate::code::Code;

/// The limit on spare packets times packets. The work on each byte grows with the first.
const MAX_CHECK_ENTRIES: usize = 1 << 20;

/// Position b·N + c is the sender's packet c of shot b.
#[derive(Debug)]
pub(super) struct Scheme {
    pub(super) code: Code,
    pub(super) format: Format,
    /// The first information set, in order.
    pub(super) data_positions: Vec<usize>,
    /// The other positions, in order.
    pub(super) spare_positions: Vec<usize>,
    /// Row i is 1 at spare position i, and 0 at the others.
    pub(super) checks: Matrix,
    pub(super) checksums: Checksums,
}

impl Scheme {
    pub(super) fn new(code: &Code, payload_bytes: usize) -> Result<Self, PacketError> {
        code.blocks().check_carry_bytes().map_err(PacketError::unsuitable)?;
        let (shape, field) =
            (code.shape(), Format::field_of(code.shape())?.with_backend(code.backend()));
        let (packets, dimension) =
            (code.length() * shape.columns(), code.bits() / field.bits() as usize);
        let spare = packets - dimension;
        if spare.saturating_mul(packets) > MAX_CHECK_ENTRIES {
            return Err(PacketError::unsuitable(format!(
                "it has {spare} spare packets in {packets}, and their product must be at most 2^20"
            )));
        }
        let checks = code.check_matrix().map_err(PacketError::unsuitable)?;
        let least_bytes = (PREAMBLE + 1).div_ceil(dimension.max(1));
        let format =
            Format { field, ..Format::new(shape, payload_bytes, code.length(), least_bytes)? };
        if checks.columns() != packets || checks.field() != field {
            return Err(PacketError::unsuitable(
                "its check matrix does not match its shape and length",
            ));
        }

        // The last independent columns of the checks leave the first information set.
        let mut reversed = checks.select_columns(&Vec::from_iter((0..packets).rev()));
        let spare_positions: Vec<_> =
            reversed.reduce().iter().rev().map(|pivot| packets - 1 - pivot).collect();
        if spare_positions.len() != spare || dimension == 0 {
            return Err(PacketError::unsuitable("its check matrix does not match its dimension"));
        }
        let data_positions = (0..packets).filter(|at| spare_positions.binary_search(at).is_err());
        let entry = |row: usize, column: usize| reversed[(spare - 1 - row, packets - 1 - column)];
        let parameters = [
            field.q() as usize,
            field.degree(),
            shape.columns(),
            code.length(),
            dimension,
            payload_bytes,
        ];
        Ok(Self {
            code: code.clone(),
            format,
            data_positions: data_positions.collect(),
            spare_positions,
            checks: Matrix::from_fn(field, (spare, packets), entry),
            checksums: Checksums::new(&parameters),
        })
    }

    pub(super) fn packets(&self) -> usize {
        self.checks.columns()
    }

    /// The bytes of the data packets' payloads.
    pub(super) fn contents_bytes(&self) -> usize {
        self.data_positions.len() * self.format.payload_bytes
    }

    /// The rows of a buffer that has the data packets' payloads and then the spare ones', in the
    /// order of their positions.
    pub(super) fn rows<'a>(&self, payloads: &'a mut [u8]) -> Vec<&'a mut [u8]> {
        let mut rows: Vec<&mut [u8]> = (0..self.packets()).map(|_| &mut [][..]).collect();
        let positions = self.data_positions.iter().chain(&self.spare_positions);
        for (&position, row) in positions.zip(payloads.chunks_mut(self.format.payload_bytes)) {
            rows[position] = row;
        }
        rows
    }
}
