//! `sumrank weight`.

use std::io::Write;

use anyhow::{Result, ensure};
use sumrank::internal::WordBatch;
use sumrank::{Backend, Shape};

use crate::code_args::BlocksArgs;
use crate::files::{InputArgs, OutputArgs};
use crate::lines::{self, Cuts, Worker};
use crate::word_lines::WordReader;
use crate::{Machine, Status, report};

/// Print each word's sum-rank weight
///
/// With -l or --blocks it refuses a word of another length. Without, it warns if the lengths differ.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  echo 009000000000f00 | sumrank weight\n  echo ffff 1248 0000 | sumrank weight --block 4\n  echo 13 00 21 1 | sumrank weight -q 3 --blocks 2x2,1x2^2,1x1"
)]
pub(crate) struct Args {
    #[command(flatten)]
    blocks: BlocksArgs,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    output: OutputArgs,
}

impl Args {
    pub(super) fn run(self, machine: Machine) -> Result<Status> {
        let blocks = self.blocks.blocks_or(0)?;
        let (shape, backend) = (blocks.shape(), machine.backend);
        let scale = || {
            Ok(Scale {
                shape,
                backend,
                reader: WordReader::new(&blocks),
                words: WordBatch::for_blocks(&blocks, backend),
                fixed_length: self.blocks.has_length().then_some(blocks.length()),
                has_warned: false,
            })
        };
        lines::transform(self.input.open()?, self.output.open()?, Cuts::in_order(shape), scale)?;
        Ok(Status::Success)
    }
}

struct Scale {
    shape: Shape,
    backend: Backend,
    reader: WordReader,
    words: WordBatch,
    fixed_length: Option<usize>,
    has_warned: bool,
}

impl Scale {
    fn weigh(&mut self, output: &mut Vec<u8>) -> Result<()> {
        for index in 0..self.words.count() {
            writeln!(output, "{}", self.words.weight(index))?;
        }
        self.words.clear();
        Ok(())
    }
}

impl Worker for Scale {
    fn width(&self) -> usize {
        self.words.line_width()
    }

    fn take_digits(&mut self, text: &[u8], output: &mut Vec<u8>) -> Result<bool> {
        Ok(self.words.push_digits(text) && self.weigh(output).map(|()| true)?)
    }

    fn take_run(&mut self, text: &[u8], output: &mut Vec<u8>) -> Result<usize> {
        let count = self.words.push_lines(text, lines::lines_per_run(self.width()));
        self.weigh(output).map(|()| count)
    }

    fn mistaken_input(&self, start: &[u8]) -> Option<&'static str> {
        lines::looks_binary(start).then_some("this is binary data, and weight reads only text")
    }

    fn take_line(&mut self, line: &str, output: &mut Vec<u8>) -> Result<()> {
        let before = self.words.length();
        let (word, now) = self.reader.read_plain(line, self.fixed_length)?;
        ensure!(now > 0, "this line has no digits");
        if before != 0 && before != now && !self.has_warned {
            self.has_warned = true;
            report(format_args!(
                "warning: the lines differ in length, with {before} blocks and then {now}: \
                 an index column would count as blocks, and -l checks the length"
            ));
        }
        if before != now {
            self.words = WordBatch::new(self.shape, now, self.backend);
        }
        self.words.push(&word);
        self.weigh(output)
    }
}
