//! `sumrank decode --list`.

use anyhow::Result;
use sumrank::internal::WordBatch;
use sumrank::{Code, ListDecoder};

use super::answers::{Answers, Form};
use super::report_counts;
use crate::files::{InputArgs, Output};
use crate::lines::{self, Cuts, FAILED, Worker};
use crate::word_lines::WordReader;
use crate::{Machine, Status, report};

/// One word may take a second, and its list many megabytes.
const LINES_PER_JOB: usize = 8;

pub(super) fn run(
    code: &Code,
    radius: usize,
    form: Form,
    input: &InputArgs,
    output: Output,
    machine: Machine,
) -> Result<Status> {
    // A radius that is past the budget is refused before any input is awaited.
    code.list_decoder(radius)?;
    let job_bytes = LINES_PER_JOB * (WordBatch::for_code(code).line_width() + 1);
    let cuts = Cuts { shape: code.shape(), job_bytes, threads: machine.threads() };
    let reader = WordReader::new(code.blocks());
    let lister = || {
        Ok(Lister {
            length: code.length(),
            reader: &reader,
            decoder: code.list_decoder(radius)?,
            batch: WordBatch::for_code(code),
            answers: Answers::new(code, form),
            listed: 0,
            failed: 0,
            longest: 0,
        })
    };
    let listers = lines::transform(input.open()?, output, cuts, lister)?;

    let listed = listers.iter().map(|lister| lister.listed).sum();
    let status = report_counts(listed, listers.iter().map(|lister| lister.failed).sum());
    let longest = listers.iter().map(|lister| lister.longest).max().unwrap_or(0);
    report(format_args!("longest list {longest}, radius {radius}"));
    Ok(status)
}

struct Lister<'a> {
    length: usize,
    reader: &'a WordReader,
    decoder: ListDecoder,
    batch: WordBatch,
    answers: Answers<'a>,
    listed: u64,
    failed: u64,
    longest: usize,
}

impl Worker for Lister<'_> {
    fn take_line(&mut self, line: &str, output: &mut Vec<u8>) -> Result<()> {
        let (word, hints) = self.reader.read(line, Some(self.length))?;
        let list = self.decoder.list(&word, &hints)?;
        if list.is_empty() {
            return self.take_failed(output);
        }
        (self.listed, self.longest) = (self.listed + 1, self.longest.max(list.len()));

        let Self { batch, answers, .. } = self;
        batch.clear();
        list.iter().for_each(|_| batch.push(&word));
        answers.note_received(batch);
        batch.clear();
        list.iter().for_each(|neighbour| batch.push(&neighbour.codeword));
        answers.note_decoded(batch)?;
        for index in 0..list.len() {
            if index > 0 {
                output.pop();
                output.extend_from_slice(b" | ");
            }
            answers.write(batch, index..index + 1, output);
        }
        Ok(())
    }

    fn take_failed(&mut self, output: &mut Vec<u8>) -> Result<()> {
        self.failed += 1;
        output.extend_from_slice(FAILED);
        Ok(())
    }
}
