//! Messages to and from text and bytes.
//!
//! ```
//! use sumrank::{SumRankCode, message};
//!
//! let code = SumRankCode::bch(15, 7)?; // 34 bits
//! let codeword = code.encode(&message::from_bytes(b"Hi", code.bits())?)?;
//! assert_eq!(message::to_bytes(&code.message(&codeword)?), b"Hi\0\0\0");
//!
//! assert_eq!(message::to_text(&message::from_text("[0, 1, 1]")?), "011");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use f4::{BitSlice, BitVec};
use hamming_codes::WrongLength;

use crate::error::ParseError;
use crate::io::messages::write_digits;
use crate::io::text::{Alphabet, digits, message_digits};

/// Reads a line of `0` and `1`, which may have separators, or a list such as `[0, 1, 1]`.
///
/// # Errors
/// At anything else.
pub fn from_text(line: &str) -> Result<BitVec, ParseError> {
    Ok(digits(line, Alphabet::Bits)?.into_iter().map(|bit| bit == Some(1)).collect())
}

/// The bits as `0` and `1`.
pub fn to_text(message: &BitSlice) -> String {
    message.iter().map(|bit| if *bit { '1' } else { '0' }).collect()
}

/// Reads a line of digits over GF(`p`), as [`Code::encode_digits`](crate::Code::encode_digits) takes them. Each
/// is in hex, with as many characters as p − 1 has, or the line is a list of numbers such as `[0, 16, 2]`.
///
/// # Errors
/// At anything else.
pub fn digits_from_text(line: &str, p: usize) -> Result<Vec<u8>, ParseError> {
    message_digits(line, p)
}

/// The line that [`digits_from_text`] reads.
pub fn digits_to_text(digits: &[u8], p: usize) -> String {
    let mut text = Vec::new();
    write_digits(digits, p, &mut text);
    text.into_iter().map(char::from).collect()
}

/// The message of so many bits that starts with these bytes, and goes on with zeros. The lowest
/// bit of a byte comes first, as in a stream.
///
/// # Errors
/// If there are more than ⌈bits/8⌉ bytes, or a bit past the message's end is set.
pub fn from_bytes(bytes: &[u8], bits: usize) -> Result<BitVec, WrongLength> {
    let mut message: BitVec =
        bytes.iter().flat_map(|byte| (0..8).map(move |bit| byte >> bit & 1 == 1)).collect();
    if bytes.len() > bits.div_ceil(8) || message.last_one().is_some_and(|last| last >= bits) {
        WrongLength::check(bits, message.len())?;
    }
    message.resize(bits, false);
    Ok(message)
}

/// The bits as bytes, the lowest bit first, with zeros up to a whole byte.
pub fn to_bytes(message: &BitSlice) -> Vec<u8> {
    let byte = |bits: &BitSlice| bits.iter_ones().map(|bit| 1 << bit).sum::<u8>();
    message.chunks(8).map(byte).collect()
}
