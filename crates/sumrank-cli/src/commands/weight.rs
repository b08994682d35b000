//! `sumrank weight`.

use std::io::Write;

use anyhow::{Result, ensure};
use sumrank::Word;
use sumrank::f4::Backend;
use sumrank::internal::read_word;

use crate::files::{InputArgs, OutputArgs};
use crate::lines::{self, Worker};
use crate::{Machine, Status};

/// Print each word's sum-rank weight
#[derive(clap::Args)]
#[command(after_help = "Example:\n  echo 009000000000f00 | sumrank weight")]
pub(crate) struct Args {
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    output: OutputArgs,
}

impl Args {
    pub(super) fn run(self, machine: Machine) -> Result<Status> {
        let scale = || Ok(Scale { word: Word::default(), backend: machine.backend });
        lines::transform(self.input.open()?, self.output.open()?, 1 << 18, 1, scale)?;
        Ok(Status::Success)
    }
}

struct Scale {
    word: Word,
    backend: Backend,
}

impl Worker for Scale {
    fn width(&self) -> usize {
        self.word.len()
    }

    fn take_digits(&mut self, text: &[u8], output: &mut Vec<u8>) -> Result<bool> {
        let is_word = read_word(text, &mut self.word, self.backend);
        if is_word {
            writeln!(output, "{}", self.word.weight())?;
        }
        Ok(is_word)
    }

    fn take_line(&mut self, line: &str, output: &mut Vec<u8>) -> Result<()> {
        self.word = line.parse()?;
        ensure!(!self.word.is_empty(), "this line has no digits");
        Ok(writeln!(output, "{}", self.word.weight())?)
    }
}
