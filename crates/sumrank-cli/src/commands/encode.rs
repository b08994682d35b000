//! `sumrank encode`.

use std::io::Write;
use std::ops::Range;

use anyhow::Result;
use sumrank::Code;
use sumrank::internal::{MessageBatch, WordBatch, run_pipeline};

use crate::code_args::CodeArgs;
use crate::files::{InputArgs, Output, OutputArgs};
use crate::lines::{self, Cuts, Worker, lines_per_job};
use crate::packets::PacketArgs;
use crate::{Machine, Status, bytes};

/// Turn messages into codewords, systematically
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  echo 000011 | sumrank encode -l 3 -d 3\n  sumrank encode -l 63 -d 24 --random 10 --seed 1\n  sumrank encode --block 4 -l 15 -d 9 --random 3\n  echo 110012102020 | sumrank encode --family lrs -q 3 --block 4 -l 2 -d 6\n  sumrank encode -l 255 -d 33 --bytes photo.jpg -o photo.sr\n  sumrank encode --block 8 -l 32 -d 13 --packets photo.jpg -o photo.packets"
)]
pub(crate) struct Args {
    /// Read nothing, and write N random codewords
    #[arg(long, value_name = "N", conflicts_with_all = ["file", "packets", "payload"])]
    random: Option<u64>,
    /// The same seed gives the same random codewords
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// Read any bytes, and write a binary stream of codewords. Q must be a power of two
    #[arg(long, conflicts_with = "random")]
    bytes: bool,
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
        let output = if self.bytes || self.packets.is_on {
            self.output.open_binary()?
        } else {
            self.output.open()?
        };
        let code = &self.code.build(machine)?;
        if let Some(count) = self.random {
            write_random(code, count, self.seed, output, machine)?;
        } else if self.packets.is_on {
            self.packets.encode(code, &self.input, output, machine)?;
        } else if self.bytes {
            bytes::encode(code, self.input.open()?, output, machine)?;
        } else {
            let job_bytes = words_per_job(code) * (code.digits() + 1);
            let cuts = Cuts { shape: code.shape(), job_bytes, threads: machine.threads() };
            lines::transform(self.input.open()?, output, cuts, || Ok(Encoder::new(code)))?;
        }
        Ok(Status::Success)
    }
}

fn words_per_job(code: &Code) -> usize {
    lines_per_job(WordBatch::for_code(code).line_width())
}

fn write_random(
    code: &Code,
    count: u64,
    seed: u64,
    mut output: Output,
    machine: Machine,
) -> Result<()> {
    let mut next = 0_u64;
    run_pipeline(
        machine.threads(),
        &|| (),
        || Ok(Encoder::new(code)),
        |(numbers, _): &mut (Range<u64>, Vec<u8>)| {
            *numbers = next..count.min(next.saturating_add(words_per_job(code) as u64));
            next = numbers.end;
            Ok(!numbers.is_empty())
        },
        |encoder, (numbers, text)| {
            text.clear();
            for first in numbers.clone().step_by(code.batch_size()) {
                let end = numbers.end.min(first.saturating_add(code.batch_size() as u64));
                encoder.messages.fill_random(seed, first..end);
                encoder.encode(text);
            }
        },
        |(_, text)| output.write_all(text),
    )?;
    output.commit()
}

/// Gathers messages into batches, and encodes them.
struct Encoder<'a> {
    code: &'a Code,
    batch_size: usize,
    messages: MessageBatch,
    words: WordBatch,
}

impl<'a> Encoder<'a> {
    fn new(code: &'a Code) -> Self {
        let (messages, words) = (MessageBatch::for_code(code), WordBatch::for_code(code));
        Self { code, batch_size: code.batch_size(), messages, words }
    }

    fn encode(&mut self, output: &mut Vec<u8>) {
        let count = self.messages.count();
        self.words.encode(self.code, self.messages.bytes(), count);
        self.words.write_lines(0..count, output);
        self.messages.clear();
    }

    fn encode_if_full(&mut self, output: &mut Vec<u8>) {
        if self.messages.count() == self.batch_size {
            self.encode(output);
        }
    }
}

impl Worker for Encoder<'_> {
    fn width(&self) -> usize {
        self.code.digits()
    }

    fn take_digits(&mut self, text: &[u8], output: &mut Vec<u8>) -> Result<bool> {
        let is_message = self.messages.push_digits(text, self.code.backend());
        self.encode_if_full(output);
        Ok(is_message)
    }

    fn take_run(&mut self, text: &[u8], output: &mut Vec<u8>) -> Result<usize> {
        let count = self.messages.push_lines(text, self.batch_size, self.code.backend());
        self.encode_if_full(output);
        Ok(count)
    }

    fn mistaken_input(&self, start: &[u8]) -> Option<&'static str> {
        if self.code.shape().characteristic() != 2 {
            return lines::looks_binary(start).then_some("this is binary data, and not messages");
        }
        // Messages are mostly 0 and 1, whatever separates them, and have more than a few.
        let lines = start.split(|&byte| byte == b'\n').filter(|line| !line.starts_with(b"#"));
        let symbols = lines.flatten().filter(|byte| byte.is_ascii_alphanumeric()).take(512);
        let (bits, others): (Vec<u8>, Vec<u8>) = symbols.partition(|&byte| b"01".contains(byte));
        (lines::looks_binary(start) || bits.len() < others.len().max(3))
            .then_some("these are not messages, so --bytes is probably missing")
    }

    fn take_line(&mut self, line: &str, output: &mut Vec<u8>) -> Result<()> {
        let p = self.code.shape().characteristic();
        let message = sumrank::message::digits_from_text(line, p)?;
        let unit = if p == 2 { "bits" } else { "digits" };
        lines::check_width(self.code.digits(), message.len(), unit, line)?;
        self.messages.push(message);
        self.encode_if_full(output);
        Ok(())
    }

    fn take_failed(&mut self, output: &mut Vec<u8>) -> Result<()> {
        self.encode(output);
        output.extend_from_slice(lines::FAILED);
        Ok(())
    }

    fn flush(&mut self, output: &mut Vec<u8>) -> Result<()> {
        self.encode(output);
        Ok(())
    }
}
