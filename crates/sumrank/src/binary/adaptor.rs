//! SR(C1, C2) on binary 2×2 blocks, with its tuned encoder and decoders, as one of the families.

use std::any::Any;
use std::mem;

use gf2m::{Backend, Matrix};
use hamming_codes::internal::Batch;
use hamming_codes::{DecodeError, Outcome, WrongLength};

use super::symbols::{read_words, write_words};
use crate::binary::messages::{MessageSource, append_messages};
use crate::binary::{Hints, SumRankCode, SumRankDecoder, Word};
use crate::code::{BlockDecoder, BoxedDecoder, BuiltIn, Code, CodeSpec, Correction};
use crate::decoding::groups::groups;
use crate::error::Error;
use crate::metric::{BlockHints, Blocks, Shape};

impl Code {
    /// The same code with quaternary components, if it is SR(C1, C2) on binary 2×2 blocks.
    pub fn as_binary(&self) -> Option<&SumRankCode> {
        self.parts::<Binary>().map(|binary| &binary.code)
    }

    /// A decoder of [`Word`]s, such as the reduction, made to take this code's buffers.
    ///
    /// # Errors
    /// If the code is not [`as_binary`](Self::as_binary), or the decoder has another length.
    pub fn adapt<D: SumRankDecoder>(
        &self,
        decoder: D,
    ) -> Result<impl BlockDecoder + use<D>, Error> {
        let reason = "this decoder is only for SR(C1, C2) on binary 2x2 blocks";
        let code = self.as_binary().ok_or_else(|| Error::unsupported(reason))?;
        WrongLength::check(code.length(), decoder.length())?;
        Ok(self.validated(BinaryDecoder::new(code, decoder)))
    }
}

impl From<SumRankCode> for Code {
    fn from(code: SumRankCode) -> Self {
        let specs = [code.c1().spec(), code.c2().spec()];
        let spec = CodeSpec::new(Shape::BINARY_2X2, code.length()).settled(specs.into_iter());
        let backend = code.backend();
        Self::new(Binary { code }, Some(spec), backend)
    }
}

#[derive(Debug)]
struct Binary {
    code: SumRankCode,
}

impl Binary {
    fn word_bytes(&self) -> usize {
        self.code.length() * Shape::BINARY_2X2.block_bytes()
    }

    /// Room for some of these words. Unless that is all of them, their messages are whole bytes.
    fn group(&self, words: &[u8]) -> Vec<Word> {
        vec![Word::zeros(self.code.length()); (words.len() / self.word_bytes()).clamp(1, 8)]
    }
}

impl BuiltIn for Binary {
    fn batch_size(&self) -> usize {
        Batch::capacity(self.code.length())
    }

    fn blocks(&self) -> Blocks {
        Blocks::equal(Shape::BINARY_2X2, self.code.length())
    }

    fn digits(&self) -> usize {
        self.code.bits()
    }

    fn distance(&self) -> usize {
        self.code.distance()
    }

    fn encode(&self, messages: &[u8], words: &mut [u8]) {
        let (mut source, mut group, mut indices) =
            (MessageSource::default(), self.group(words), 0..);
        source.load(messages, words.len() / self.word_bytes() * self.code.bits());
        for symbols in words.chunks_mut(group.len() * self.word_bytes()) {
            let group = &mut group[..symbols.len() / self.word_bytes()];
            group
                .iter_mut()
                .zip(&mut indices)
                .for_each(|(word, index)| source.encode(&self.code, index, word));
            write_words(group, symbols, self.code.backend());
        }
    }

    fn read_messages(&self, words: &[u8], messages: &mut [u8]) {
        let (mut bytes, mut group) = (Vec::with_capacity(messages.len() + 8), self.group(words));
        for symbols in words.chunks(group.len() * self.word_bytes()) {
            let group = &mut group[..symbols.len() / self.word_bytes()];
            read_words(symbols, group, self.code.backend());
            append_messages(&self.code, group, &mut bytes);
        }
        messages.copy_from_slice(&bytes);
    }

    fn decoder(&self) -> Result<BoxedDecoder, Error> {
        Ok(Box::new(BinaryDecoder::new(&self.code, self.code.decoder()?)))
    }

    /// A block with the columns y0 and y1 has the coefficients a1 = ω·y0 + y1 and a2 = ω²·y0 + y1.
    fn check_matrix(&self) -> Option<Matrix> {
        let (field, mut rows) = (Shape::BINARY_2X2.field(), Vec::new());
        for (power, component) in (1..).zip(&self.code.components) {
            let (checks, factor) = (component.check_matrix()?, field.pow(field.generator(), power));
            let spread = |&entry| [field.mul(entry, factor), entry];
            let row = |index| Vec::from_iter(checks.row(index).iter().flat_map(spread));
            rows.extend((0..checks.rows()).map(row));
        }
        Some(Matrix::from_rows(field, 2 * self.code.length(), rows))
    }
}

/// A decoder of [`Word`]s, on buffers of symbols.
pub(crate) struct BinaryDecoder<D> {
    decoder: D,
    length: usize,
    distance: usize,
    /// It is above half the distance if a plug-in takes no erasures.
    radius: usize,
    backend: Backend,
    /// A group of words as they came, and as they are corrected.
    received: Vec<Word>,
    words: Vec<Word>,
    /// The indices in the group of the words that have no hints, which are decoded together.
    plain: Vec<usize>,
    outcomes: Vec<Outcome>,
    hints: Hints,
}

impl<D: SumRankDecoder> BinaryDecoder<D> {
    pub(crate) fn new(code: &SumRankCode, decoder: D) -> Self {
        let (length, distance) = (code.length(), code.distance().min(decoder.reached_distance()));
        let radius = code.radius().min(decoder.radius());
        let (received, words, plain, outcomes, hints) = Default::default();
        Self {
            decoder,
            length,
            distance,
            radius,
            backend: code.backend(),
            received,
            words,
            plain,
            outcomes,
            hints,
        }
    }

    fn correct_group(
        &mut self,
        received: &mut [Word],
        hints: &[BlockHints],
        outcomes: &mut [Correction],
    ) {
        if hints.iter().all(BlockHints::is_empty)
            && self.decoder.correct_and_weigh(received, outcomes)
        {
            return;
        }
        let count = outcomes.len();
        if self.words.len() < count {
            self.words.resize(count, Word::zeros(self.length));
        }
        let words = &mut self.words[..count];

        // The words without hints go to the front, in order.
        self.plain.clear();
        self.plain
            .extend((0..count).filter(|&index| hints.get(index).is_none_or(BlockHints::is_empty)));
        self.plain
            .iter()
            .zip(&mut *words)
            .for_each(|(&index, word)| word.clone_from(&received[index]));
        self.decoder.correct_batch(&mut words[..self.plain.len()], &mut self.outcomes);
        let no_hints = Hints::new();
        for (place, &index) in self.plain.iter().enumerate() {
            let outcome =
                self.outcomes.get(place).copied().unwrap_or(Err(DecodeError::BeyondRadius));
            outcomes[index] = accept(outcome, &mut received[index], &mut words[place], &no_hints);
        }
        for (index, hints) in hints.iter().enumerate().filter(|(_, hints)| !hints.is_empty()) {
            self.hints.clear();
            hints.binary().for_each(|(block, hint)| self.hints.insert(block, hint));
            words[0].clone_from(&received[index]);
            let outcome = self.decoder.correct_with_hints(&mut words[0], &self.hints);
            outcomes[index] = accept(outcome, &mut received[index], &mut words[0], &self.hints);
        }
    }
}

/// Puts the codeword in the place of the received word, and returns the weight that the hints do not explain.
#[inline]
fn accept(outcome: Outcome, received: &mut Word, codeword: &mut Word, hints: &Hints) -> Correction {
    outcome?;
    // A faulty plug-in may change the length.
    WrongLength::check(received.len(), codeword.len())?;
    *received += &*codeword;
    let explained = |(block, hint): (usize, super::Hint)| {
        received.get(block).rank() - hint.unexplained(received.get(block))
    };
    let weight = received.weight() - hints.iter().map(explained).sum::<usize>();
    mem::swap(received, codeword);
    Ok(weight)
}

impl<D: SumRankDecoder> BlockDecoder for BinaryDecoder<D> {
    fn distance(&self) -> usize {
        self.distance
    }

    fn radius(&self) -> usize {
        self.radius
    }

    fn correct_batch(
        &mut self,
        words: &mut [u8],
        hints: &[BlockHints],
        outcomes: &mut [Correction],
    ) -> Result<(), Error> {
        let size = Batch::capacity(self.length);
        let word_bytes = self.length * Shape::BINARY_2X2.block_bytes();
        for (symbols, hints, outcomes) in groups(size, word_bytes, (words, hints, outcomes)) {
            let mut received = mem::take(&mut self.received);
            if received.len() < outcomes.len() {
                received.resize(outcomes.len(), Word::zeros(self.length));
            }
            let group = &mut received[..outcomes.len()];
            read_words(symbols, group, self.backend);
            self.correct_group(group, hints, outcomes);
            write_words(group, symbols, self.backend);
            self.received = received;
        }
        Ok(())
    }

    /// Its own form is a `Vec<Word>`.
    fn correct_in_own_form(
        &mut self,
        words: &mut dyn Any,
        hints: &[BlockHints],
        outcomes: &mut [Correction],
    ) -> bool {
        match words.downcast_mut::<Vec<Word>>() {
            Some(words) if words.first().is_some_and(|word| word.len() == self.length) => {
                self.correct_group(&mut words[..outcomes.len()], hints, outcomes);
                true
            }
            _ => false,
        }
    }
}
