//! `sumrank decode`.

mod algorithm;
mod answers;
mod list;

use anyhow::{Result, ensure};
use sumrank::internal::WordBatch;
use sumrank::stream::{CorrectionTally, Tolerance};
use sumrank::{BlockHints, BoxedDecoder, Code, Correction, DecodeError};

use crate::code_args::CodeArgs;
use crate::files::{InputArgs, OutputArgs};
use crate::lines::{self, Cuts, FAILED, Worker, lines_per_job};
use crate::packets::PacketArgs;
use crate::word_lines::WordReader;
use crate::{Machine, Status, bytes, report, report_corrections};
pub(super) use algorithm::Algorithm;
use answers::{Answers, Form};

/// Correct each word, or print `failed` for it
#[derive(clap::Args)]
#[command(after_help = "\
A word whose error is beyond the radius may become another codeword, and then no failure is \
reported. Only --bytes and --packets have a checksum that catches this.

A word may have hints: ? for a lost block, and after a slash 5:u2 or 9:v1 for a known direction.

Examples:
  echo 694ae6bf9fc5c7d | sumrank decode -l 15 -d 7
  echo '97a4f329f??9d7d / 7:v3 5:v2' | sumrank decode -l 15 -d 7
  echo '0000 0000 ffff ? 0000 / 4:v1' | sumrank decode --block 4 -l 5 -d 8
  echo 1 2 2 2 | sumrank decode -q 3 --block 1 -l 4 -d 4 --list 3
  sumrank decode -l 255 -d 33 --bytes photo.sr -o photo.jpg
  sumrank decode --block 8 -l 32 -d 13 --packets photo.packets -o photo.jpg")]
pub(crate) struct Args {
    /// The algorithm
    #[arg(long, value_enum, default_value_t, value_name = "NAME", conflicts_with = "packets")]
    decoder: Algorithm,
    /// Print every codeword within R of each word, nearest first, with | between them
    #[arg(long, value_name = "R", conflicts_with_all = ["bytes", "packets"])]
    list: Option<usize>,
    /// What to print for each word [default: message, or for a list codeword]
    #[arg(long = "output", value_enum, value_name = "WHAT", conflicts_with = "packets")]
    form: Option<Form>,
    /// Read a stream that `encode --bytes` wrote, and write its bytes
    #[arg(long, conflicts_with = "form")]
    bytes: bool,
    /// Go on after damage: write zeros for the bytes that are lost, list them, and exit with 1
    #[arg(long, requires = "bytes", conflicts_with = "packets")]
    keep_going: bool,
    #[command(flatten)]
    packets: PacketArgs,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    code: CodeArgs,
}

impl Args {
    pub(super) fn run(self, machine: Machine) -> Result<Status> {
        let output = self.output.open()?;
        let code = &self.code.build(machine)?;
        if self.packets.is_on {
            return self.packets.decode(code, &self.input, output, machine);
        }
        if let Some(radius) = self.list {
            let is_generic = matches!(self.decoder, Algorithm::Auto | Algorithm::Generic);
            ensure!(is_generic, "--list has only the generic decoder: leave out --decoder");
            let form = self.form.unwrap_or(Form::Codeword);
            return list::run(code, radius, form, &self.input, output, machine);
        }
        let checked = self.decoder.check(code)?;
        let input = self.input.open()?;
        let decoder = || self.decoder.build(code);
        if self.bytes {
            let tolerance = if self.keep_going { Tolerance::Damage } else { Tolerance::Padding };
            return bytes::decode(code, decoder, tolerance, input, output, machine);
        }
        let width = WordBatch::for_code(code).line_width();
        let job_bytes = lines_per_job(width) * (width + 1);
        let cuts = Cuts { shape: code.shape(), job_bytes, threads: machine.threads() };
        let reader = WordReader::new(code.blocks());
        let receiver = || Ok(Receiver::new(&self, code, &reader, decoder()?));
        let receivers = lines::transform(input, output, cuts, receiver)?;

        let total = |count: fn(&Receiver) -> u64| receivers.iter().map(count).sum::<u64>();
        let status = report_counts(total(|it| it.decoded), total(|it| it.failed));
        report_corrections(receivers.iter().map(|receiver| receiver.corrections).sum(), &checked);
        if let untried @ 1.. = total(|it| it.untried) {
            report(format_args!(
                "{untried} words failed untried, since their hints take the decoder past its budget"
            ));
        }
        Ok(status)
    }
}

fn report_counts(decoded: u64, failed: u64) -> Status {
    report(format_args!("{decoded} of {} words decoded, {failed} failed", decoded + failed));
    if failed == 0 { Status::Success } else { Status::Failure }
}

/// Gathers words into batches, decodes them, and writes and counts the results.
struct Receiver<'a> {
    args: &'a Args,
    code: &'a Code,
    reader: &'a WordReader,
    decoder: BoxedDecoder,
    batch_size: usize,
    batch: WordBatch,
    /// Those of the batch's words, as far as the last that has any.
    hints: Vec<BlockHints>,
    answers: Answers<'a>,
    outcomes: Vec<Correction>,
    decoded: u64,
    failed: u64,
    /// Those of the failed whose hints the decoder did not take.
    untried: u64,
    corrections: CorrectionTally,
}

impl<'a> Receiver<'a> {
    fn new(args: &'a Args, code: &'a Code, reader: &'a WordReader, decoder: BoxedDecoder) -> Self {
        Self {
            args,
            code,
            reader,
            decoder,
            batch_size: code.batch_size(),
            batch: WordBatch::for_code(code),
            hints: Vec::new(),
            answers: Answers::new(code, args.form.unwrap_or(Form::Message)),
            outcomes: Vec::new(),
            decoded: 0,
            failed: 0,
            untried: 0,
            corrections: CorrectionTally::default(),
        }
    }

    fn flush_if_full(&mut self, output: &mut Vec<u8>) -> Result<()> {
        if self.batch.count() == self.batch_size { self.flush(output) } else { Ok(()) }
    }

    fn decode(&mut self) -> Result<()> {
        let Self { batch, hints, answers, .. } = self;
        if !hints.is_empty() {
            hints.resize(batch.count(), BlockHints::new());
        }
        answers.note_received(batch);
        batch.correct(&mut *self.decoder, hints, &mut self.outcomes)?;
        answers.note_decoded(batch)
    }

    /// Writes each run of decoded words at once.
    fn print(&mut self, output: &mut Vec<u8>) {
        let (count, mut start) = (self.outcomes.len(), 0);
        while start < count {
            let (mut end, mut corrections) = (start, self.corrections);
            while let Some(&Ok(weight)) = self.outcomes.get(end) {
                corrections.count(weight);
                end += 1;
            }
            self.answers.write(&mut self.batch, start..end, output);
            (self.decoded, self.corrections) = (self.decoded + (end - start) as u64, corrections);
            if end < count {
                self.untried +=
                    u64::from(self.outcomes[end] == Err(DecodeError::ErasuresUnsupported));
                self.print_failed(output);
            }
            start = end + 1;
        }
    }

    fn print_failed(&mut self, output: &mut Vec<u8>) {
        self.failed += 1;
        output.extend_from_slice(FAILED);
    }
}

impl Worker for Receiver<'_> {
    fn width(&self) -> usize {
        self.batch.line_width()
    }

    fn take_digits(&mut self, text: &[u8], output: &mut Vec<u8>) -> Result<bool> {
        Ok(self.batch.push_digits(text) && self.flush_if_full(output).map(|()| true)?)
    }

    fn take_run(&mut self, text: &[u8], output: &mut Vec<u8>) -> Result<usize> {
        let count = self.batch.push_lines(text, self.batch_size);
        self.flush_if_full(output).map(|()| count)
    }

    fn take_line(&mut self, line: &str, output: &mut Vec<u8>) -> Result<()> {
        let (word, hints) = self.reader.read(line, Some(self.code.length()))?;
        if !hints.is_empty() {
            let takes_hints = self.args.decoder != Algorithm::Reduction;
            ensure!(takes_hints, "the reduction takes no hints: use --decoder two-step");
            self.hints.resize(self.batch.count(), BlockHints::new());
            self.hints.push(hints);
        }
        self.batch.push(&word);
        self.flush_if_full(output)
    }

    fn take_failed(&mut self, output: &mut Vec<u8>) -> Result<()> {
        self.flush(output).map(|()| self.print_failed(output))
    }

    fn flush(&mut self, output: &mut Vec<u8>) -> Result<()> {
        if self.batch.count() > 0 {
            self.decode()?;
            self.print(output);
            self.batch.clear();
            self.hints.clear();
        }
        Ok(())
    }
}
