//! The sender, the relay and the receiver of packets. Threads that share one take turns.

use std::io::{self, Read, Write};
use std::sync::Mutex;

use pyo3::prelude::*;
use pyo3::types::PyBytes;
use sumrank::packets::{self, Arrival, Header, PacketError, Transfer, TransferError};

use crate::buffers::{to_python, try_extend};
use crate::code::Code;
use crate::errors::{decode_error, value_error};
use crate::shape::Shape;
use crate::work::{Halt, Threads, count, lock, until_halted};

fn exception(error: PacketError) -> PyErr {
    match error {
        PacketError::TooFewPackets { .. }
        | PacketError::TooMuchDamage { .. }
        | PacketError::Foreign { .. } => decode_error(error),
        _ => value_error(error),
    }
}

fn transfer_exception(error: TransferError) -> PyErr {
    match error {
        TransferError::Packets(error) => exception(error),
        TransferError::Io(error) => error.into(),
        _ => decode_error(error),
    }
}

fn name(arrival: Arrival) -> String {
    format!("{arrival:?}").to_lowercase()
}

#[pyclass(frozen, module = "sumrank._native")]
pub(crate) struct Sender {
    sender: Mutex<packets::Sender>,
    /// Its capacity, the bytes of a packet, and the numbers of packets and of spare ones.
    #[pyo3(get)]
    sizes: (usize, usize, usize, usize),
}

#[pymethods]
impl Sender {
    #[new]
    fn new(py: Python<'_>, code: &Code, payload: usize) -> PyResult<Self> {
        let sender = py.detach(|| packets::Sender::new(&code.0, payload)).map_err(exception)?;
        let sizes =
            (sender.capacity(), sender.packet_bytes(), sender.packet_count(), sender.spare_count());
        Ok(Self { sender: Mutex::new(sender), sizes })
    }

    fn send(&self, py: Python<'_>, data: &[u8], is_last: bool) -> PyResult<Vec<Vec<u8>>> {
        py.detach(|| {
            let mut sender = lock(&self.sender);
            let packets = if is_last { sender.send_last(data) } else { sender.send(data) };
            Ok(packets.map_err(exception)?.map(<[u8]>::to_vec).collect())
        })
    }
}

#[pyclass(frozen, module = "sumrank._native")]
pub(crate) struct Relay(Mutex<packets::Relay>);

#[pymethods]
impl Relay {
    #[new]
    fn new(shape: &Shape, payload: usize, seed: u64) -> PyResult<Self> {
        let relay = packets::Relay::new(shape.0, payload).map_err(exception)?;
        Ok(Self(Mutex::new(relay.with_seed(seed))))
    }

    fn forward(&self, packet: &[u8]) -> PyResult<Option<Vec<u8>>> {
        Ok(lock(&self.0).forward(packet).map_err(exception)?.map(<[u8]>::to_vec))
    }

    fn insert(&self, packet: &[u8]) -> PyResult<String> {
        lock(&self.0).insert(packet).map(name).map_err(exception)
    }

    fn mix(&self, generation: u32, shot: u16) -> Option<Vec<u8>> {
        lock(&self.0).mix(Header { generation, shot }).map(<[u8]>::to_vec)
    }
}

#[pyclass(frozen, module = "sumrank._native")]
pub(crate) struct Receiver(Mutex<packets::Receiver>);

/// The fields of Python's `Generation`.
#[derive(IntoPyObject)]
struct Generation {
    number: u32,
    data: Vec<u8>,
    is_last: bool,
    lost: u64,
    forged: u64,
}

#[pymethods]
impl Receiver {
    #[new]
    fn new(py: Python<'_>, code: &Code, payload: usize, reordering: usize) -> PyResult<Self> {
        let receiver = py.detach(|| packets::Receiver::new(&code.0, payload)).map_err(exception)?;
        Ok(Self(Mutex::new(receiver.with_reordering(reordering))))
    }

    fn insert(&self, packet: &[u8]) -> PyResult<String> {
        lock(&self.0).insert(packet).map(name).map_err(exception)
    }

    #[getter]
    fn awaited(&self) -> Option<u32> {
        lock(&self.0).awaited()
    }

    #[getter]
    fn missing_ranks(&self) -> usize {
        lock(&self.0).missing_ranks()
    }

    #[getter]
    fn missing_ranks_by_shot(&self) -> Vec<usize> {
        lock(&self.0).missing_ranks_by_shot()
    }

    #[getter]
    fn is_due(&self) -> bool {
        lock(&self.0).is_due()
    }

    fn recover(&self, py: Python<'_>) -> PyResult<Generation> {
        py.detach(|| {
            let mut receiver = lock(&self.0);
            let packets::Generation { number, data, is_last, repairs, .. } =
                receiver.recover().map_err(exception)?;
            Ok(Generation {
                number,
                data: data.to_vec(),
                is_last,
                lost: repairs.lost,
                forged: repairs.forged,
            })
        })
    }

    fn skip_to(&self, generation: u32) {
        lock(&self.0).skip_to(generation);
    }
}

/// Bytes whose reading fails after Ctrl-C.
struct Source<'a>(&'a [u8], &'a Halt);

impl Read for Source<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.1.is_set() { Err(io::ErrorKind::Other.into()) } else { self.0.read(buffer) }
    }
}

/// Bytes whose writing fails when the memory runs out.
struct Sink(Vec<u8>);

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        try_extend(&mut self.0, bytes).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// From data to all its packets, end to end, or else back.
#[pyfunction]
pub(crate) fn transfer(
    py: Python<'_>,
    code: &Code,
    input: &[u8],
    payload: usize,
    is_sending: bool,
    threads: Threads,
) -> PyResult<Py<PyBytes>> {
    let halt = Halt::new();
    let Sink(output) = until_halted(py, (Some(1), &halt), || {
        let transfer = Transfer::new().with_threads(count(threads));
        let (source, mut output) = (Source(input, &halt), Sink(Vec::new()));
        let done = if is_sending {
            let sender = packets::Sender::new(&code.0, payload).map_err(exception)?;
            transfer.send(sender, source, &mut output)
        } else {
            let receiver = packets::Receiver::new(&code.0, payload).map_err(exception)?;
            transfer.receive(receiver, source, &mut output).map(drop)
        };
        done.map(|()| output).map_err(transfer_exception)
    })?;
    to_python(py, output)
}
