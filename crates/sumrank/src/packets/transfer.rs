//! Whole files, as packets end to end, on several threads.

use std::fmt;
use std::io::{self, BufReader, Read, Write};

use super::contents::PREAMBLE;
use super::recovery::Recovered;
use super::sender::Outgoing;
use super::window::Gathered;
use super::{Arrival, PacketError, Receiver, Repairs, Sender, TransferError};
use crate::io::pipeline;

const READ_BUFFER: usize = 1 << 16;

/// Turns a whole source into packets that lie end to end, or back, on several threads.
///
/// ```
/// use sumrank::packets::{Receiver, Sender, Transfer};
///
/// let code = "--block 8 -l 32 -d 13".parse()?;
/// let (mut packets, mut data) = (Vec::new(), Vec::new());
/// Transfer::new().send(Sender::new(&code, 1400)?, &b"any bytes"[..], &mut packets)?;
///
/// let receiver = Receiver::new(&code, 1400)?;
/// let rest = &packets[10 * receiver.packet_bytes()..];
/// let summary = Transfer::new().receive(receiver, rest, &mut data)?;
/// assert_eq!((&data[..], summary.repairs.lost), (&b"any bytes"[..], 10));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy)]
pub struct Transfer<'a> {
    threads: usize,
    on_abort: &'a (dyn Fn() + Sync),
}

/// What became of the packets of a file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// The packets that were read. One that is cut short at the end counts too.
    pub packets: u64,
    /// Those that were skipped, because they are cut short or their header is impossible.
    pub impossible: u64,
    /// Those that came after their generation was done, or far too early, or belong past the end.
    pub strays: u64,
    /// The generations of the file.
    pub generations: u64,
    /// What was repaired in all of them.
    pub repairs: Repairs,
}

#[derive(Default)]
struct Incoming {
    gathered: Gathered,
    payloads: Vec<u8>,
    outcome: Option<Result<Recovered, PacketError>>,
}

impl<'a> Transfer<'a> {
    /// A transfer with one thread for each core.
    pub fn new() -> Self {
        Self {
            threads: std::thread::available_parallelism().map_or(1, usize::from),
            on_abort: &|| (),
        }
    }

    /// Uses so many threads. With 0 or 1, it works on the caller's.
    #[must_use]
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Calls `wake` when the work fails before the source ends. Another thread may be waiting for
    /// the source then, so `wake` should end that read.
    #[must_use]
    pub fn on_abort(self, wake: &'a (dyn Fn() + Sync)) -> Self {
        Self { on_abort: wake, ..self }
    }

    /// Reads the data to its end, and writes its packets in order.
    ///
    /// # Errors
    /// If reading or writing fails, or the sender's data has ended already.
    pub fn send(
        &self,
        sender: Sender,
        mut data: impl Read + Send,
        mut packets: impl Write + Send,
    ) -> Result<(), TransferError> {
        self.encode(sender, &mut data, &mut packets)
    }

    /// Reads packets to their end, in any order within 16 generations, and writes the data. It skips
    /// and counts those that are impossible.
    ///
    /// # Errors
    /// If reading or writing fails, or a generation cannot be recovered. What has been written then
    /// is the data of the generations before it.
    pub fn receive(
        &self,
        receiver: Receiver,
        mut packets: impl Read + Send,
        mut data: impl Write + Send,
    ) -> Result<Summary, TransferError> {
        let mut summary = Summary::default();
        match self.decode(receiver, &mut packets, &mut data, &mut summary) {
            Err(TransferError::Packets(source)) if 2 * summary.impossible > summary.packets => {
                let Summary { impossible, packets, .. } = summary;
                Err(TransferError::NotPackets { impossible, packets, source })
            }
            result => result.map(|()| summary),
        }
    }

    fn encode(
        &self,
        mut sender: Sender,
        input: &mut (dyn Read + Send),
        output: &mut (dyn Write + Send),
    ) -> Result<(), TransferError> {
        let (encoder, capacity) = (sender.encoder.clone(), sender.capacity());
        // One byte is read ahead, to know whether a full generation is the last.
        let (mut ahead, mut has_ended) = (None, false);
        let fill = |job: &mut Outgoing| -> Result<bool, TransferError> {
            if has_ended {
                return Ok(false);
            }
            job.payloads.resize(PREAMBLE, 0);
            job.payloads.extend(ahead);
            let room = PREAMBLE + capacity + 1 - job.payloads.len();
            has_ended = input.take(room as u64).read_to_end(&mut job.payloads)? < room;
            ahead = if has_ended { None } else { job.payloads.pop() };
            sender.seal(job, has_ended)?;
            Ok(true)
        };
        let work = |(): &mut (), job: &mut Outgoing| encoder.encode(job);
        let finish = |job: &mut Outgoing| Ok(output.write_all(&job.packets)?);
        pipeline::run(self.threads, self.on_abort, || Ok(()), fill, work, finish)?;
        Ok(output.flush()?)
    }

    fn decode(
        &self,
        mut receiver: Receiver,
        input: &mut (dyn Read + Send),
        output: &mut (dyn Write + Send),
        summary: &mut Summary,
    ) -> Result<(), TransferError> {
        let Receiver { recovery, window, chain, .. } = &mut receiver;
        let (scheme, mut input) = (&recovery.scheme, BufReader::with_capacity(READ_BUFFER, input));
        let (mut packet, mut has_ended) = (Vec::new(), false);
        let fill = |job: &mut Incoming| -> Result<bool, TransferError> {
            while !has_ended && !window.is_due(scheme) {
                has_ended = !read_packet(&mut input, scheme.format.packet_bytes(), &mut packet)?;
                if !packet.is_empty() {
                    let arrival = window.insert(scheme, &packet);
                    summary.packets += 1;
                    summary.impossible += u64::from(arrival.is_err());
                    summary.strays += u64::from(arrival == Ok(Arrival::Stray));
                }
            }
            let has_more = !window.is_empty();
            if has_more {
                window.advance(&mut job.gathered);
            }
            Ok(has_more)
        };
        let work = |(): &mut (), job: &mut Incoming| {
            job.outcome = Some(recovery.recover(&job.gathered, &mut job.payloads));
        };
        let (mut is_whole, mut past_the_end) = (false, 0);
        let finish = |job: &mut Incoming| {
            if is_whole {
                past_the_end += job.gathered.rank as u64;
                return Ok(());
            }
            let recovered = job.outcome.take().expect("the job was worked on")?;
            chain.extend(job.gathered.number, &recovered)?;
            is_whole = recovered.preamble.is_last;
            summary.generations += 1;
            summary.repairs += recovered.repairs;
            Ok(output.write_all(recovered.data(&job.payloads))?)
        };
        pipeline::run(self.threads, self.on_abort, || Ok(()), fill, work, finish)?;
        summary.strays += past_the_end;
        output.flush()?;
        if !is_whole {
            // Nothing came of the next generation, so this is its error.
            receiver.recover()?;
        }
        Ok(())
    }
}

impl Default for Transfer<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Transfer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Transfer").field("threads", &self.threads).finish_non_exhaustive()
    }
}

/// Whether a whole packet came. One that is cut short is left in `packet`.
fn read_packet(input: &mut impl Read, bytes: usize, packet: &mut Vec<u8>) -> io::Result<bool> {
    packet.clear();
    Ok(input.take(bytes as u64).read_to_end(packet)? == bytes)
}
