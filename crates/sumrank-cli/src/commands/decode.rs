//! `sumrank decode`.

use anyhow::{Result, ensure};
use sumrank::internal::{WordBatch, write_message_lines};
use sumrank::stream::CorrectionTally;
use sumrank::stream::Tolerance;
use sumrank::{BlockHints, BoxedDecoder, Code, Correction};

use crate::code_args::CodeArgs;
use crate::files::{InputArgs, OutputArgs};
use crate::lines::{self, Cuts, FAILED, Worker, lines_per_job};
use crate::packets::PacketArgs;
use crate::word_lines::WordReader;
use crate::{Machine, Status, bytes, report, report_corrections};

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
  sumrank decode -l 255 -d 33 --bytes photo.sr -o photo.jpg
  sumrank decode --block 8 -l 32 -d 13 --packets photo.packets -o photo.jpg")]
pub(crate) struct Args {
    /// The algorithm
    #[arg(long, value_enum, default_value_t, value_name = "NAME", conflicts_with = "packets")]
    decoder: Algorithm,
    /// What to print for each word
    #[arg(
        long = "output",
        value_enum,
        default_value_t,
        value_name = "WHAT",
        conflicts_with = "packets"
    )]
    form: Form,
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

#[derive(clap::ValueEnum, Clone, Copy, Default)]
pub(super) enum Algorithm {
    /// The family's own decoder, which reaches the code's radius and takes hints
    #[default]
    Auto,
    /// That decoder, for SR(C1, C2) on binary 2x2 blocks
    TwoStep,
    /// The paper's Theorem 4.1, for the same codes; its radius may be smaller
    Reduction,
}

impl Algorithm {
    /// The name of the algorithm that runs.
    pub(super) fn name(self, code: &Code) -> &'static str {
        match self {
            Self::Auto if code.as_binary().is_none() => "auto",
            Self::Auto | Self::TwoStep => "two-step",
            Self::Reduction => "reduction",
        }
    }

    pub(super) fn build(self, code: &Code) -> Result<BoxedDecoder, sumrank::Error> {
        match (self, code.as_binary()) {
            (Self::Reduction, Some(binary)) => {
                Ok(Box::new(code.adapt(binary.reduction_decoder()?)?))
            }
            (Self::Auto, _) | (Self::TwoStep, Some(_)) => code.decoder(),
            (_, None) => Err(sumrank::Error::unsupported(format!(
                "--decoder {} is only for the family sr on binary 2x2 blocks; auto decodes this code",
                self.name(code)
            ))),
        }
    }

    /// Fails if the code has no decoder, and warns if this one falls short of its radius. Returns
    /// the radius that it reaches.
    pub(super) fn check(self, code: &Code) -> Result<usize> {
        let (reached, full) = (self.build(code)?.radius(), code.radius());
        if reached < full {
            report(format_args!(
                "warning: this decoder's radius is {reached}, below the code's {full}; two-step reaches it"
            ));
        }
        Ok(reached)
    }
}

#[derive(clap::ValueEnum, Clone, Copy, Default, PartialEq, Eq)]
enum Form {
    #[default]
    Message,
    Codeword,
    Error,
}

impl Args {
    pub(super) fn run(self, machine: Machine) -> Result<Status> {
        let output = self.output.open()?;
        let code = &self.code.build(machine)?;
        if self.packets.is_on {
            return self.packets.decode(code, &self.input, output, machine);
        }
        let radius = self.decoder.check(code)?;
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

        let decoded: u64 = receivers.iter().map(|receiver| receiver.decoded).sum();
        let failed: u64 = receivers.iter().map(|receiver| receiver.failed).sum();
        report(format_args!("{decoded} of {} words decoded, {failed} failed", decoded + failed));
        report_corrections(receivers.iter().map(|receiver| receiver.corrections).sum(), radius);
        Ok(if failed == 0 { Status::Success } else { Status::Failure })
    }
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
    /// The batch as it came, where the errors are to be printed.
    received: WordBatch,
    messages: Vec<u8>,
    outcomes: Vec<Correction>,
    decoded: u64,
    failed: u64,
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
            received: WordBatch::for_code(code),
            messages: Vec::new(),
            outcomes: Vec::new(),
            decoded: 0,
            failed: 0,
            corrections: CorrectionTally::default(),
        }
    }

    fn flush_if_full(&mut self, output: &mut Vec<u8>) -> Result<()> {
        if self.batch.count() == self.batch_size { self.flush(output) } else { Ok(()) }
    }

    /// Leaves in the batch, or in `messages`, what is to be printed.
    fn decode(&mut self) -> Result<()> {
        let Self { args, code, batch, hints, received, messages, .. } = self;
        if !hints.is_empty() {
            hints.resize(batch.count(), BlockHints::new());
        }
        if args.form == Form::Error {
            received.copy_from(batch);
        }
        batch.correct(&mut *self.decoder, hints, &mut self.outcomes)?;
        messages.clear();
        match args.form {
            Form::Message => batch.append_messages(code, messages)?,
            Form::Codeword => {}
            Form::Error => batch.subtract(received),
        }
        Ok(())
    }

    /// Writes each run of decoded words at once.
    fn print(&mut self, output: &mut Vec<u8>) {
        let (code, count, mut start) = (self.code, self.outcomes.len(), 0);
        while start < count {
            let (mut end, mut corrections) = (start, self.corrections);
            while let Some(&Ok(weight)) = self.outcomes.get(end) {
                corrections.count(weight);
                end += 1;
            }
            match self.args.form {
                Form::Message => write_message_lines(code, &self.messages, start..end, output),
                Form::Codeword | Form::Error => self.batch.write_lines(start..end, output),
            }
            (self.decoded, self.corrections) = (self.decoded + (end - start) as u64, corrections);
            if end < count {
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
            let takes_hints = !matches!(self.args.decoder, Algorithm::Reduction);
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
