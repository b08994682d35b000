//! The streams of a [`SumRankCode`].

use std::io::{self, Read, Write};

use hamming_codes::WrongLength;

use super::frames::FrameDecoder;
use super::{BlockReader, BlockWriter, Report, Tolerance};
use crate::binary::adaptor::BinaryDecoder;
use crate::binary::{SumRankCode, SumRankDecoder, TwoStep};
use crate::code::Code;

/// The [`BlockWriter`] of SR(C1, C2) on binary 2×2 blocks.
///
/// Call [`finish`](Self::finish) at the end: without it the stream reads as cut short.
#[derive(Debug)]
pub struct Writer<W>(BlockWriter<W>);

impl<W: Write> Writer<W> {
    /// A writer that sends its codewords to the sink.
    pub fn new(code: &SumRankCode, sink: W) -> Self {
        Self(BlockWriter::new(&code.clone().into(), sink))
    }

    /// Writes the last frame, flushes the sink, and returns it.
    ///
    /// # Errors
    /// If the sink fails.
    pub fn finish(self) -> io::Result<W> {
        self.0.finish()
    }
}

impl<W: Write> Write for Writer<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// The [`BlockReader`] of SR(C1, C2) on binary 2×2 blocks, with a decoder of [`Word`](crate::Word)s.
#[derive(Debug)]
pub struct Reader<R, D = TwoStep>(BlockReader<R, BinaryDecoder<D>>);

impl<R: Read, D: SumRankDecoder> Reader<R, D> {
    /// A reader of the stream in the source, with any decoder of the code.
    ///
    /// # Errors
    /// If the decoder does not have the code's length.
    pub fn new(code: &SumRankCode, decoder: D, source: R) -> Result<Self, WrongLength> {
        WrongLength::check(code.length(), decoder.length())?;
        let (decoder, code) = (BinaryDecoder::new(code, decoder), &Code::from(code.clone()));
        Ok(Self(BlockReader::around(code, FrameDecoder::new(code, decoder), source)))
    }

    /// Reads with this tolerance, in place of [`Tolerance::Strict`].
    #[must_use]
    pub fn with_tolerance(self, tolerance: Tolerance) -> Self {
        Self(self.0.with_tolerance(tolerance))
    }

    /// What it has found so far, which is everything once it has reported the end.
    pub fn report(&self) -> &Report {
        self.0.report()
    }
}

impl<R: Read, D: SumRankDecoder> Read for Reader<R, D> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }
}
