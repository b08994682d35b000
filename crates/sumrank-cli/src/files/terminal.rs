//! Keeps binary data from a terminal.

use std::io::{self, Write};

use super::{Output, is_binary};

/// Decoded bytes may be text, which a terminal can show.
pub(crate) struct TextIfTerminal<'a>(pub(crate) &'a mut Output);

impl Write for TextIfTerminal<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.0.is_terminal() && is_binary(bytes) {
            return Err(io::Error::other(
                "binary data is not written to a terminal: give -o FILE, or redirect the output",
            ));
        }
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
