//! Encoding as a [`Write`] adaptor.

use std::io::{self, Write};

use super::error::invalid_input;
use super::frames::FrameEncoder;
use super::layout::Layout;
use crate::code::Code;
use crate::error::Error;
use crate::io::envelope::Envelopes;

/// Encodes what is written to it, a frame at a time.
///
/// Call [`finish`](Self::finish) at the end: without it the stream reads as cut short. The stream
/// depends only on the code and the bytes, so [`flush`](Write::flush) keeps back a part-filled frame.
#[derive(Debug)]
pub struct BlockWriter<W> {
    sink: W,
    /// Why the code cannot carry bytes, if so.
    suitability: Result<(), Error>,
    capacity: usize,
    envelopes: Envelopes,
    encoder: FrameEncoder,
    data: Vec<u8>,
    envelope: Vec<u8>,
    /// The latest frame, of which the sink has taken `sent` bytes.
    stored: Vec<u8>,
    sent: usize,
}

impl<W: Write> BlockWriter<W> {
    /// A writer that sends its codewords to the sink. With an odd field or unequal blocks, each write fails.
    pub fn new(code: &Code, sink: W) -> Self {
        Self {
            sink,
            suitability: code.blocks().check_carry_bytes(),
            capacity: Layout::new(code).capacity(),
            envelopes: Envelopes::for_code(code),
            encoder: FrameEncoder::new(code),
            data: Vec::new(),
            envelope: Vec::new(),
            stored: Vec::new(),
            sent: 0,
        }
    }

    /// Writes the last frame, flushes the sink, and returns it.
    ///
    /// # Errors
    /// If the sink fails.
    pub fn finish(mut self) -> io::Result<W> {
        self.send()?;
        self.close_frame();
        self.flush()?;
        Ok(self.sink)
    }

    fn close_frame(&mut self) {
        self.envelopes.seal_into(&self.data, &mut self.envelope);
        self.encoder.encode(&mut self.envelope, &mut self.stored);
        self.data.clear();
        self.sent = 0;
    }

    /// Unlike `write_all`, this can go on after an error such as `WouldBlock`.
    fn send(&mut self) -> io::Result<()> {
        self.suitability.clone().map_err(invalid_input)?;
        while self.sent < self.stored.len() {
            match self.sink.write(&self.stored[self.sent..]) {
                Ok(0) => return Err(io::ErrorKind::WriteZero.into()),
                Ok(count) => self.sent += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }
}

impl<W: Write> Write for BlockWriter<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.send()?;
        let count = bytes.len().min(self.capacity - self.data.len());
        self.data.extend_from_slice(&bytes[..count]);
        if self.data.len() == self.capacity {
            self.close_frame();
        }
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.send()?;
        self.sink.flush()
    }
}
