//! Decoding as a [`Read`] adaptor.

use std::collections::VecDeque;
use std::fmt;
use std::io::{self, Read};

use super::frames::{DecodedFrame, FrameDecoder};
use super::layout::Layout;
use super::verifier::Verifier;
use super::{Report, StreamError, Tolerance};
use crate::code::{BlockDecoder, BoxedDecoder, Code};
use crate::error::Error;

/// Corrects a stream, and yields only bytes that have passed their checksum.
///
/// It reports the end only where the stream was whole. Otherwise that read, and every later one,
/// fails with a [`StreamError`]. After an error of the source, reading may go on.
/// [`with_tolerance`](Self::with_tolerance) makes it less strict.
pub struct BlockReader<R, D = BoxedDecoder> {
    source: R,
    frame_bytes: usize,
    decoder: FrameDecoder<D>,
    verifier: Verifier,
    stored: Vec<u8>,
    frame: DecodedFrame,
    ready: VecDeque<u8>,
    /// How the stream ended, once it has.
    verdict: Option<Result<(), StreamError>>,
}

impl<R: Read, D: BlockDecoder> BlockReader<R, D> {
    /// A reader of the stream in the source, with any decoder of the code.
    ///
    /// # Errors
    /// If the decoder does not take the code's words.
    pub fn new(code: &Code, decoder: D, source: R) -> Result<Self, Error> {
        Ok(Self::around(code, FrameDecoder::checked(code, decoder)?, source))
    }

    pub(super) fn around(code: &Code, decoder: FrameDecoder<D>, source: R) -> Self {
        Self {
            source,
            frame_bytes: Layout::new(code).frame_bytes(),
            decoder,
            verifier: Verifier::new(code),
            stored: Vec::new(),
            frame: DecodedFrame::default(),
            ready: VecDeque::new(),
            verdict: None,
        }
    }

    /// Reads with this tolerance, in place of [`Tolerance::Strict`].
    #[must_use]
    pub fn with_tolerance(mut self, tolerance: Tolerance) -> Self {
        self.verifier.tolerance = tolerance;
        self
    }

    /// What it has found so far, which is everything once it has reported the end.
    pub fn report(&self) -> &Report {
        &self.verifier.report
    }

    fn read_frame(&mut self) -> io::Result<()> {
        let missing = self.frame_bytes - self.stored.len();
        self.source.by_ref().take(missing as u64).read_to_end(&mut self.stored)?;
        if self.stored.is_empty() {
            self.verdict = Some(self.verifier.finish());
            return Ok(());
        }
        self.decoder.decode(&self.stored, &mut self.frame);
        self.stored.clear();
        match self.verifier.accept(&mut self.frame) {
            Ok(data) => self.ready.extend(data),
            Err(error) => self.verdict = Some(Err(error)),
        }
        if self.verifier.is_settled() {
            self.verdict = Some(self.verifier.finish());
        }
        Ok(())
    }
}

impl<R: Read, D: BlockDecoder> Read for BlockReader<R, D> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.ready.is_empty() && !buffer.is_empty() {
            match &self.verdict {
                Some(Ok(())) => return Ok(0),
                Some(Err(error)) => return Err(error.clone().into()),
                None => self.read_frame()?,
            }
        }
        self.ready.read(buffer)
    }
}

impl<R, D> fmt::Debug for BlockReader<R, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("BlockReader").field("report", &self.verifier.report).finish_non_exhaustive()
    }
}
