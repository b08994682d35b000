//! From messages to codewords and back: as packed bits, or over any field as digits.

use std::ops::Range;

use super::Code;
use crate::error::Error;

impl Code {
    /// The bytes that the messages of so many words take. Over an odd field that is one for each digit.
    #[inline]
    pub fn message_bytes(&self, words: usize) -> usize {
        let digits = words.saturating_mul(self.digits);
        if self.has_bits() { digits.div_ceil(8) } else { digits }
    }

    /// The codewords of as many messages as the bytes hold. Where a message has fewer than 8 bits, the
    /// padding of the last byte counts as messages too: [`Code::encode_into`] takes an exact number.
    ///
    /// # Errors
    /// If a whole byte is left over, or the field is odd.
    pub fn encode(&self, messages: &[u8]) -> Result<Vec<u8>, Error> {
        self.check_bits()?;
        let count = (8 * messages.len() / self.bits).max(usize::from(!messages.is_empty()));
        let mut words = vec![0; count * self.word_bytes()];
        self.encode_into(messages, &mut words).map(|()| words)
    }

    /// Writes over each word the codeword of its message.
    ///
    /// # Errors
    /// If the buffers are not those of the same number of words, or the field is odd.
    pub fn encode_into(&self, messages: &[u8], words: &mut [u8]) -> Result<(), Error> {
        self.check_bits()?;
        self.encode_stored(messages, words)
    }

    /// The messages of codewords, without checking that they are codewords.
    ///
    /// # Errors
    /// If the buffer is not whole words, a symbol is outside the field, or the field is odd.
    pub fn messages(&self, words: &[u8]) -> Result<Vec<u8>, Error> {
        let mut messages = vec![0; self.message_bytes(self.blocks.count(words)?)];
        self.messages_into(words, &mut messages).map(|()| messages)
    }

    /// Writes the messages of codewords over `messages`.
    ///
    /// # Errors
    /// As for [`Code::messages`], and if the buffers are not those of the same number of words.
    pub fn messages_into(&self, words: &[u8], messages: &mut [u8]) -> Result<(), Error> {
        self.check_bits()?;
        self.read_stored(words, messages)
    }

    fn check_sizes(&self, messages: &[u8], words: &[u8]) -> Result<(), Error> {
        let count = self.blocks.count(words)?;
        let (expected, found) = (self.message_bytes(count), messages.len());
        if expected == found {
            return Ok(());
        }
        let reason = format!(
            "a message has {} bits, so {} {expected} bytes, not {found}",
            self.bits,
            if count == 1 { "it takes".to_owned() } else { format!("{count} of them take") }
        );
        Err(Error::bad_input(reason))
    }

    /// Whether this is one codeword.
    pub fn contains(&self, word: &[u8]) -> bool {
        let (mut message, mut codeword) =
            (vec![0; self.message_bytes(1)], vec![0; self.word_bytes()]);
        self.read_stored(word, &mut message).is_ok()
            && self.encode_stored(&message, &mut codeword).is_ok()
            && codeword == word
    }

    /// The codewords of messages that are given as their digits over GF(p), one to a byte. A message has
    /// [`Code::digits`] of them. It serves every field.
    ///
    /// ```
    /// let code: sumrank::Code = "-q 3 --block 1 -l 4 -d 4".parse()?;
    /// assert_eq!(code.encode_digits(&[2, 1])?, [2, 2, 2, 2, 1, 1, 1, 1]);
    /// assert_eq!(code.message_digits(&[2, 2, 2, 2])?, [2]);
    /// # Ok::<(), sumrank::Error>(())
    /// ```
    ///
    /// # Errors
    /// If they are not whole messages, or a digit is not below p.
    pub fn encode_digits(&self, digits: &[u8]) -> Result<Vec<u8>, Error> {
        let (p, count) = (self.shape().characteristic(), digits.len() / self.digits);
        if !digits.len().is_multiple_of(self.digits) {
            return Err(Error::bad_input(format!(
                "a message has {} digits, so {} are not whole messages",
                self.digits,
                digits.len()
            )));
        }
        if let Some(index) = digits.iter().position(|&digit| usize::from(digit) >= p) {
            return Err(Error::bad_input(format!(
                "digit {index} is {}, which is outside GF({p})",
                digits[index]
            )));
        }
        let byte = |bits: &[u8]| bits.iter().rfold(0, |byte, bit| byte << 1 | bit);
        let packed = (p == 2).then(|| Vec::from_iter(digits.chunks(8).map(byte)));
        let mut words = vec![0; count * self.word_bytes()];
        self.encode_stored(packed.as_deref().unwrap_or(digits), &mut words).map(|()| words)
    }

    /// The digits of the messages of codewords, without checking that they are codewords.
    ///
    /// # Errors
    /// As for [`Code::messages`], but over any field.
    pub fn message_digits(&self, words: &[u8]) -> Result<Vec<u8>, Error> {
        let count = self.blocks.count(words)?;
        let mut stored = vec![0; self.message_bytes(count)];
        self.read_stored(words, &mut stored)?;
        let bit = |index: usize| stored[index / 8] >> (index % 8) & 1;
        Ok(if self.has_bits() { (0..count * self.digits).map(bit).collect() } else { stored })
    }

    /// [`Code::encode_into`] over any field, for messages that are known to have digits below p.
    #[doc(hidden)]
    pub fn encode_stored(&self, messages: &[u8], words: &mut [u8]) -> Result<(), Error> {
        self.check_sizes(messages, words)?;
        self.parts.encode(messages, words);
        Ok(())
    }

    /// [`Code::messages_into`] over any field.
    #[doc(hidden)]
    pub fn read_stored(&self, words: &[u8], messages: &mut [u8]) -> Result<(), Error> {
        self.check_sizes(messages, words)?;
        self.blocks.check_symbols(words)?;
        messages.fill(0);
        self.parts.read_messages(words, messages);
        Ok(())
    }

    /// The codewords of the messages that have a 1 at one of these digits, end to end.
    pub(crate) fn basis_words(&self, digits: Range<usize>) -> Vec<u8> {
        let mut messages = vec![0; self.message_bytes(digits.len())];
        let mut words = vec![0; digits.len() * self.word_bytes()];
        let per_byte = if self.has_bits() { 8 } else { 1 };
        for (index, digit) in digits.enumerate() {
            let place = index * self.digits + digit;
            messages[place / per_byte] |= 1 << (place % per_byte);
        }
        self.parts.encode(&messages, &mut words);
        words
    }

    #[inline]
    fn has_bits(&self) -> bool {
        self.shape().q().is_power_of_two()
    }

    pub(super) fn check_bits(&self) -> Result<(), Error> {
        if self.has_bits() {
            return Ok(());
        }
        let (q, p) = (self.shape().q(), self.shape().characteristic());
        Err(Error::unsupported(format!(
            "a message over GF({q}) is digits over GF({p}), and this call is for packed bits; encode_digits and message_digits take any field"
        )))
    }
}
