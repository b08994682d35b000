//! Encodes and decodes whole streams on several threads. Each frame is a job for one of them.

use std::fmt;
use std::io::{self, Read, Write};

use super::error::invalid_input;
use super::frames::{DecodedFrame, FrameDecoder, FrameEncoder};
use super::layout::Layout;
use super::verifier::Verifier;
use super::{Report, Tolerance};
use crate::code::{BlockDecoder, Code};
use crate::error::Error;
use crate::io::envelope::Envelopes;
use crate::io::pipeline;

/// Copies a whole source to a sink, encoding or decoding it on several threads.
///
/// ```
/// use sumrank::Code;
/// use sumrank::stream::Codec;
///
/// let code: Code = "--block 8 -l 32 -d 13".parse()?;
/// let codec = Codec::new().with_threads(4);
/// let (mut stored, mut data) = (Vec::new(), Vec::new());
/// codec.encode(&code, &b"any bytes"[..], &mut stored)?;
///
/// stored[3] ^= 0x01;
/// let report = codec.decode(&code, || code.decoder(), &stored[..], &mut data)?;
/// assert_eq!(data, b"any bytes");
/// assert_eq!(report.corrections().words(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy)]
pub struct Codec<'a> {
    pub(super) threads: usize,
    tolerance: Tolerance,
    pub(super) on_abort: &'a (dyn Fn() + Sync),
}

impl<'a> Codec<'a> {
    /// A strict codec with one thread for each core.
    pub fn new() -> Self {
        let threads = std::thread::available_parallelism().map_or(1, usize::from);
        Self { threads, tolerance: Tolerance::Strict, on_abort: &|| () }
    }

    /// Uses so many threads. With 0 or 1, it works on the caller's.
    #[must_use]
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Decodes with this tolerance.
    #[must_use]
    pub fn with_tolerance(self, tolerance: Tolerance) -> Self {
        Self { tolerance, ..self }
    }

    /// Calls `wake` when the work ends before the source does. Another thread may be waiting for
    /// the source then, and the call returns only once that read has. So `wake` should end the
    /// read, for example by shutting a socket down.
    #[must_use]
    pub fn on_abort(self, wake: &'a (dyn Fn() + Sync)) -> Self {
        Self { on_abort: wake, ..self }
    }

    /// Writes the stream that a [`BlockWriter`](super::BlockWriter) would.
    ///
    /// # Errors
    /// If the source or the sink fails, or the code has an odd field or unequal blocks.
    pub fn encode(
        &self,
        code: &Code,
        mut source: impl Read + Send,
        mut sink: impl Write + Send,
    ) -> io::Result<()> {
        code.blocks().check_carry_bytes().map_err(invalid_input)?;
        let capacity = Layout::new(code).capacity();
        let (mut envelopes, mut data, mut has_ended) =
            (Envelopes::for_code(code), Vec::new(), false);
        pipeline::run(
            self.threads,
            self.on_abort,
            || Ok(FrameEncoder::new(code)),
            |(envelope, _): &mut (Vec<u8>, Vec<u8>)| {
                if has_ended {
                    return Ok(false);
                }
                has_ended = read_up_to(capacity, &mut source, &mut data)? < capacity;
                envelopes.seal_into(&data, envelope);
                Ok(true)
            },
            |encoder, (envelope, stored)| encoder.encode(envelope, stored),
            |(_, stored)| sink.write_all(stored),
        )?;
        sink.flush()
    }

    /// Writes the data that a [`BlockReader`](super::BlockReader) would yield. It makes one decoder for each
    /// thread.
    ///
    /// # Errors
    /// If the source or the sink fails. An error of kind `InvalidData` holds a
    /// [`StreamError`](super::StreamError), and one of kind `InvalidInput` says why a decoder
    /// cannot be used.
    pub fn decode<D: BlockDecoder + Send>(
        &self,
        code: &Code,
        make_decoder: impl Fn() -> Result<D, Error> + Sync,
        mut source: impl Read + Send,
        mut sink: impl Write + Send,
    ) -> io::Result<Report> {
        code.blocks().check_carry_bytes().map_err(invalid_input)?;
        let layout = Layout::new(code);
        let mut verifier = Verifier::new(code);
        verifier.tolerance = self.tolerance;
        let frame_decoder = || FrameDecoder::checked(code, make_decoder()?);
        let ended = pipeline::run(
            self.threads,
            self.on_abort,
            || Ok(frame_decoder().map_err(invalid_input)?),
            |(stored, _): &mut (Vec<u8>, DecodedFrame)| {
                Ok(read_up_to(layout.frame_bytes(), &mut source, stored)? > 0)
            },
            |decoder, (stored, frame)| decoder.decode(stored, frame),
            |(_, frame)| {
                sink.write_all(verifier.accept(frame).map_err(io::Error::from)?)?;
                if verifier.is_settled() { Err(Stop::Settled) } else { Ok(()) }
            },
        );
        if let Err(Stop::Failed(error)) = ended {
            return Err(error);
        }
        sink.flush()?;
        verifier.finish()?;
        Ok(verifier.report)
    }
}

/// Why decoding stops before the source runs out.
enum Stop {
    Failed(io::Error),
    /// The rest is a tail, which may be endless.
    Settled,
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Self {
        Self::Failed(error)
    }
}

impl Default for Codec<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Codec<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Codec")
            .field("threads", &self.threads)
            .field("tolerance", &self.tolerance)
            .finish_non_exhaustive()
    }
}

/// Replaces `bytes` by the next `count`, or by fewer at the end, and returns how many.
pub(super) fn read_up_to(
    count: usize,
    source: &mut impl Read,
    bytes: &mut Vec<u8>,
) -> io::Result<usize> {
    bytes.clear();
    source.take(count as u64).read_to_end(bytes)
}
