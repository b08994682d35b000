//! Words on their way between text or a stream, a channel, an encoder and a decoder.

use std::ops::Range;

use gf2m::{Backend, Symbol};
use hamming_codes::DecodeError;

use crate::binary::messages::{MessageSource, append_messages};
use crate::binary::symbols::{read_words, write_words};
use crate::binary::{self, Word};
use crate::code::{BlockDecoder, Code, Correction};
use crate::error::Error;
use crate::io::packed;
use crate::io::text::hex;
use crate::metric::{BlockHints, Blocks, Shape};

/// Any number of words of the same blocks. Its memory is used again for the next ones.
///
/// Binary 2×2 blocks are held as bit planes. Their text, their streams and SR(C1, C2) all work on
/// those, so such words are never spread into symbols. This is the one place that knows of both forms.
#[derive(Clone, Debug)]
pub struct WordBatch {
    blocks: Blocks,
    /// The enclosing shape, and the length.
    shape: Shape,
    length: usize,
    backend: Backend,
    count: usize,
    /// For binary 2×2 blocks, the words, and perhaps spare ones after them.
    planes: Option<Vec<Word>>,
    /// The words of any other shape, and perhaps spare ones; or room to spread the planes into.
    symbols: Vec<u8>,
    messages: MessageSource,
    digits: Vec<u8>,
}

impl WordBatch {
    /// An empty batch.
    pub fn new(shape: Shape, length: usize, backend: Backend) -> Self {
        Self::for_blocks(&Blocks::equal(shape, length), backend)
    }

    /// An empty batch for blocks of any sizes.
    pub fn for_blocks(blocks: &Blocks, backend: Backend) -> Self {
        let (shape, length, planes) =
            (blocks.shape(), blocks.length(), blocks.are_binary_2x2().then(Vec::new));
        let (symbols, messages, digits) = Default::default();
        Self {
            blocks: blocks.clone(),
            shape,
            length,
            backend,
            count: 0,
            planes,
            symbols,
            messages,
            digits,
        }
    }

    /// An empty batch for the words of a code.
    pub fn for_code(code: &Code) -> Self {
        Self::for_blocks(code.blocks(), code.backend())
    }

    /// The number of words.
    #[inline]
    pub fn count(&self) -> usize {
        self.count
    }

    /// The number of blocks in a word.
    #[inline]
    pub fn length(&self) -> usize {
        self.length
    }

    /// Removes every word.
    #[inline]
    pub fn clear(&mut self) {
        self.count = 0;
    }

    #[inline]
    fn bytes_of(&self, words: Range<usize>) -> Range<usize> {
        let word_bytes = self.length * self.shape.block_bytes();
        words.start * word_bytes..words.end * word_bytes
    }

    /// Makes room for so many words in all.
    #[inline]
    fn reserve(&mut self, count: usize) {
        let bytes = self.bytes_of(0..count).end;
        match &mut self.planes {
            Some(words) if words.len() < count => words.resize(count, Word::zeros(self.length)),
            None if self.symbols.len() < bytes => self.symbols.resize(bytes, 0),
            _ => {}
        }
    }

    /// Makes it so many words, which the caller then writes.
    fn reset(&mut self, count: usize) {
        self.reserve(count);
        self.count = count;
    }

    /// Adds one word, whose symbols are in the field.
    pub fn push(&mut self, symbols: &[u8]) {
        let index = self.count;
        let bytes = self.bytes_of(index..index + 1);
        self.reset(index + 1);
        match &mut self.planes {
            Some(words) => read_words(symbols, &mut words[index..=index], self.backend),
            None => self.symbols[bytes].copy_from_slice(symbols),
        }
    }

    /// Some of the words, end to end as a [`Code`] takes them.
    pub fn symbols(&mut self, words: Range<usize>) -> &mut [u8] {
        let bytes = self.bytes_of(words.clone());
        if let Some(planes) = &self.planes {
            self.symbols.resize(self.symbols.len().max(bytes.end), 0);
            write_words(&planes[words], &mut self.symbols[bytes.clone()], self.backend);
        }
        &mut self.symbols[bytes]
    }

    /// Lends all the words as symbols, to be changed.
    fn change_symbols<R>(&mut self, change: impl FnOnce(&mut [u8]) -> R) -> R {
        let result = change(self.symbols(0..self.count));
        if let Some(words) = &mut self.planes {
            read_words(&self.symbols, &mut words[..self.count], self.backend);
        }
        result
    }

    #[cfg(feature = "random")]
    #[inline]
    pub(crate) fn word_mut(&mut self, index: usize) -> crate::io::word_mut::WordMut<'_> {
        let bytes = self.bytes_of(index..index + 1);
        match &mut self.planes {
            Some(words) => crate::io::word_mut::WordMut::Planes(&mut words[index]),
            None => crate::io::word_mut::WordMut::Symbols(self.shape, &mut self.symbols[bytes]),
        }
    }

    pub(crate) fn make_zero(&mut self, index: usize) {
        let bytes = self.bytes_of(index..index + 1);
        match &mut self.planes {
            Some(words) => words[index] = Word::zeros(self.length),
            None => self.symbols[bytes].fill(0),
        }
    }

    /// Takes the words of another batch of this shape and length.
    pub fn copy_from(&mut self, other: &Self) {
        self.reset(other.count);
        let (count, bytes) = (self.count, self.bytes_of(0..self.count));
        match (&mut self.planes, &other.planes) {
            (Some(ours), Some(theirs)) => ours[..count].clone_from_slice(&theirs[..count]),
            _ => self.symbols[bytes.clone()].copy_from_slice(&other.symbols[bytes]),
        }
    }

    /// Subtracts from each word that of another batch.
    pub fn subtract(&mut self, other: &Self) {
        let (count, bytes) = (self.count, self.bytes_of(0..self.count));
        match (&mut self.planes, &other.planes) {
            (Some(ours), Some(theirs)) => {
                ours[..count].iter_mut().zip(theirs).for_each(|(a, b)| *a += b)
            }
            _ if !self.shape.q().is_power_of_two() => {
                let (field, terms) = (
                    self.shape.field(),
                    Symbol::unpack(&other.symbols[bytes], self.shape.symbol_bytes()),
                );
                terms
                    .enumerate()
                    .for_each(|(at, term)| field.subtract_at(&mut self.symbols, at, term));
            }
            _ => self.symbols[bytes].iter_mut().zip(&other.symbols).for_each(|(a, b)| *a ^= b),
        }
    }

    /// Whether another batch has the same word at this index.
    #[inline]
    pub fn agrees_with(&self, other: &Self, index: usize) -> bool {
        let bytes = self.bytes_of(index..index + 1);
        match (&self.planes, &other.planes) {
            (Some(ours), Some(theirs)) => ours[index] == theirs[index],
            _ => self.symbols[bytes.clone()] == other.symbols[bytes],
        }
    }

    /// The sum-rank weight of one word.
    #[inline]
    pub fn weight(&self, index: usize) -> usize {
        match &self.planes {
            Some(words) => words[index].weight(),
            None => {
                let word = &self.symbols[self.bytes_of(index..index + 1)];
                self.shape.weight(word).expect("a batch holds only symbols of its field")
            }
        }
    }

    /// Makes it the codewords of so many messages, which take exactly these bytes.
    pub fn encode(&mut self, code: &Code, messages: &[u8], count: usize) {
        self.reset(count);
        if let (Some(words), Some(code)) = (&mut self.planes, code.as_binary()) {
            self.messages.load(messages, count * code.bits());
            for (index, word) in words[..count].iter_mut().enumerate() {
                self.messages.encode(code, index, word);
            }
        } else {
            self.change_symbols(|words| code.encode_stored(messages, words))
                .expect("the batch and the messages have the code's sizes");
        }
    }

    /// Appends the messages of its codewords, then zeros up to a whole byte.
    ///
    /// # Errors
    /// If a faulty decoder has left a symbol outside the field.
    pub fn append_messages(&mut self, code: &Code, bytes: &mut Vec<u8>) -> Result<(), Error> {
        if let (Some(words), Some(code)) = (&self.planes, code.as_binary()) {
            append_messages(code, &words[..self.count], bytes);
            return Ok(());
        }
        let start = bytes.len();
        bytes.resize(start + code.message_bytes(self.count), 0);
        code.read_stored(self.symbols(0..self.count), &mut bytes[start..])
    }

    /// Corrects the words, and replaces `outcomes` by what became of each.
    ///
    /// # Errors
    /// As for [`BlockDecoder::correct_batch`].
    pub fn correct(
        &mut self,
        decoder: &mut dyn BlockDecoder,
        hints: &[BlockHints],
        outcomes: &mut Vec<Correction>,
    ) -> Result<(), Error> {
        outcomes.resize(self.count, Err(DecodeError::BeyondRadius));
        if let Some(words) = &mut self.planes
            && decoder.correct_in_own_form(words, hints, outcomes)
        {
            return Ok(());
        }
        // A faulty plug-in may skip a result.
        outcomes.fill(Err(DecodeError::BeyondRadius));
        self.change_symbols(|words| decoder.correct_batch(words, hints, outcomes))
    }

    /// The number of characters in the line that a word is written as.
    #[inline]
    pub fn line_width(&self) -> usize {
        if self.planes.is_some() {
            self.length
        } else {
            self.blocks
                .total(|shape| shape.columns() * hex::symbol_digits(self.shape) + 1)
                .saturating_sub(1)
        }
    }

    /// Adds the word at the start of the text, if it is spelled as we write it, in either case.
    #[inline]
    pub fn push_digits(&mut self, text: &[u8]) -> bool {
        let (index, bytes) = (self.count, self.bytes_of(self.count..self.count + 1));
        self.reserve(index + 1);
        let Self { shape, backend, digits, .. } = self;
        let is_word = match &mut self.planes {
            Some(words) => binary::text::read_word(text, &mut words[index], *backend),
            // Blocks of unequal sizes are left to the reader of any spelling.
            None if !self.blocks.are_equal() => false,
            None => hex::read_word(*shape, text, &mut self.symbols[bytes], digits, *backend),
        };
        self.count += usize::from(is_word);
        is_word
    }

    /// Adds such words for as long as each ends in a line feed, until it has `most` in all. Returns
    /// how many it added.
    pub fn push_lines(&mut self, mut text: &[u8], most: usize) -> usize {
        let (before, width) = (self.count, self.line_width());
        if width == 0 {
            return 0;
        }
        self.reserve(most);
        if let Some(words) = &mut self.planes {
            self.count += binary::text::read_lines(text, &mut words[before..most], self.backend);
            return self.count - before;
        }
        while self.count < most && text.get(width) == Some(&b'\n') && self.push_digits(text) {
            text = &text[width + 1..];
        }
        self.count - before
    }

    /// Appends some of the words, each as a line.
    pub fn write_lines(&mut self, words: Range<usize>, text: &mut Vec<u8>) {
        if let Some(planes) = &self.planes {
            return binary::text::write_lines(&planes[words], text, self.backend);
        }
        for index in words {
            let word = &self.symbols[self.bytes_of(index..index + 1)];
            if self.blocks.are_equal() {
                hex::write_word(self.shape, word, text, &mut self.digits, self.backend);
            } else {
                hex::write_unequal_word(&self.blocks, word, text);
            }
            text.push(b'\n');
        }
    }

    /// Appends one word as a line, with hints that fit it.
    pub fn write_hinted_line(&mut self, index: usize, hints: &BlockHints, text: &mut Vec<u8>) {
        let start = text.len();
        self.write_lines(index..index + 1, text);
        if !hints.is_empty() {
            text.pop();
            crate::io::text::add_hints(&self.blocks, hints, text, start);
            text.push(b'\n');
        }
    }

    /// Makes it the first `count` words of a stream.
    pub(crate) fn unpack(&mut self, stored: &[u8], count: usize) {
        self.reset(count);
        let bytes = self.bytes_of(0..count);
        match &mut self.planes {
            Some(words) => packed::unpack_words(stored, &mut words[..count], self.backend),
            None => {
                packed::unpack_symbols(self.shape, self.length, stored, &mut self.symbols[bytes])
            }
        }
    }

    /// Appends the words as a stream holds them.
    pub(crate) fn pack(&self, stored: &mut Vec<u8>) {
        let bytes = self.bytes_of(0..self.count);
        match &self.planes {
            Some(words) => packed::pack_words(&words[..self.count], stored, self.backend),
            None => packed::pack_symbols(self.shape, self.length, &self.symbols[bytes], stored),
        }
    }
}
