//! What `decode` prints of a codeword: the choice of `--output`.

use std::ops::Range;

use anyhow::Result;
use sumrank::Code;
use sumrank::internal::{WordBatch, write_message_lines};

#[derive(clap::ValueEnum, Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    Message,
    Codeword,
    Error,
}

/// Turns a batch of codewords into lines of one form.
pub(super) struct Answers<'a> {
    code: &'a Code,
    form: Form,
    /// The words as they came, and then their errors.
    errors: WordBatch,
    messages: Vec<u8>,
}

impl<'a> Answers<'a> {
    pub(super) fn new(code: &'a Code, form: Form) -> Self {
        Self { code, form, errors: WordBatch::for_code(code), messages: Vec::new() }
    }

    /// Takes the words before they are corrected.
    pub(super) fn note_received(&mut self, received: &WordBatch) {
        if self.form == Form::Error {
            self.errors.copy_from(received);
        }
    }

    /// Takes the same words afterwards.
    pub(super) fn note_decoded(&mut self, decoded: &mut WordBatch) -> Result<()> {
        self.messages.clear();
        match self.form {
            Form::Message => decoded.append_messages(self.code, &mut self.messages)?,
            Form::Codeword => {}
            Form::Error => self.errors.subtract(decoded),
        }
        Ok(())
    }

    /// Appends a line for each of these words of the batch.
    pub(super) fn write(
        &mut self,
        decoded: &mut WordBatch,
        words: Range<usize>,
        text: &mut Vec<u8>,
    ) {
        match self.form {
            Form::Message => write_message_lines(self.code, &self.messages, words, text),
            Form::Codeword => decoded.write_lines(words, text),
            Form::Error => self.errors.write_lines(words, text),
        }
    }
}
