//! Where a command reads and writes.

mod halt;
mod identity;
mod input;
mod interrupts;
mod output;
mod replacement;
mod terminal;

use std::path::Path;

pub(crate) use input::{Input, InputArgs};
pub(crate) use interrupts::hold_interrupts;
pub(crate) use output::{Output, OutputArgs};
pub(crate) use terminal::TextIfTerminal;

/// `-` is the standard stream.
fn named(path: Option<&Path>) -> Option<&Path> {
    path.filter(|path| *path != Path::new("-"))
}

/// Whether these bytes, which may start or end inside a character, are not UTF-8 text.
pub(crate) fn is_binary(bytes: &[u8]) -> bool {
    let is_control = |byte: &u8| byte.is_ascii_control() && !b"\t\n\x0c\r\x1a".contains(byte);
    let is_continuation = |byte: &&u8| matches!(byte, 0x80..=0xbf);
    let start = bytes.iter().take(3).take_while(is_continuation).count();
    let is_invalid =
        str::from_utf8(&bytes[start..]).is_err_and(|error| error.error_len().is_some());
    is_invalid || bytes.iter().any(is_control)
}
