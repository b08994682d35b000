//! `sumrank channel`.

use anyhow::Result;
use sumrank::internal::WordBatch;
use sumrank::{Backend, BlockChannel, BlockHints, Blocks, Shape};

use crate::code_args::BlocksArgs;
use crate::files::{InputArgs, OutputArgs};
use crate::lines::{self, Cuts, FAILED, Worker};
use crate::word_lines::WordReader;
use crate::{Machine, Status, bytes};

/// Add to each word a random error of one sum-rank weight
///
/// Without -l or --blocks, every word must have the length of the first.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  sumrank encode -l 15 -d 7 --random 3 | sumrank channel --weight 2 --erasures 2\n  sumrank encode --block 4 -l 15 -d 9 --random 3 | sumrank channel --block 4 --weight 4\n  sumrank channel --weight 16 --bytes -l 255 photo.sr -o damaged.sr"
)]
pub(crate) struct Args {
    /// The error's sum-rank weight
    #[arg(long, value_name = "W")]
    weight: usize,
    /// Also do damage that comes with hints of this cost
    #[arg(long, value_name = "R", default_value_t = 0)]
    erasures: usize,
    /// The same seed gives the same errors
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    blocks: BlocksArgs,
    /// Read and write a binary stream of words, whose length -l gives
    #[arg(long, conflicts_with = "erasures")]
    bytes: bool,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    output: OutputArgs,
}

impl Args {
    pub(super) fn run(self, machine: Machine) -> Result<Status> {
        if self.bytes {
            let channel = self.channel(&self.blocks.blocks()?)?;
            bytes::transmit(&channel, self.input.open()?, self.output.open_binary()?, machine)?;
            return Ok(Status::Success);
        }
        let blocks = self.blocks.blocks_or(0)?;
        let shape = blocks.shape();
        let channel = self.blocks.has_length().then(|| self.channel(&blocks)).transpose()?;
        let sender = || {
            Ok(Sender {
                args: &self,
                shape,
                backend: machine.backend,
                reader: WordReader::new(&blocks),
                channel: channel.clone(),
                words: WordBatch::for_blocks(&blocks, machine.backend),
                hints: BlockHints::new(),
                sent: 0,
            })
        };
        // A word's error depends on how many came before it.
        lines::transform(self.input.open()?, self.output.open()?, Cuts::in_order(shape), sender)?;
        Ok(Status::Success)
    }

    fn channel(&self, blocks: &Blocks) -> Result<BlockChannel> {
        let channel = BlockChannel::for_blocks(blocks)?.with_seed(self.seed);
        Ok(channel.with_weight(self.weight)?.with_hints(self.erasures)?)
    }
}

struct Sender<'a> {
    args: &'a Args,
    shape: Shape,
    backend: Backend,
    reader: WordReader,
    /// Made once the length is known.
    channel: Option<BlockChannel>,
    words: WordBatch,
    hints: BlockHints,
    sent: u64,
}

impl Sender<'_> {
    fn send(&mut self, output: &mut Vec<u8>) -> Result<()> {
        let channel = match &mut self.channel {
            Some(channel) => channel,
            none => {
                none.insert(self.args.channel(&Blocks::equal(self.shape, self.words.length()))?)
            }
        };
        let count = self.words.count();
        for index in 0..count {
            channel.transmit_in(self.sent, &mut self.words, index, &mut self.hints);
            self.sent += 1;
            if self.args.erasures > 0 {
                self.words.write_hinted_line(index, &self.hints, output);
            }
        }
        if self.args.erasures == 0 {
            self.words.write_lines(0..count, output);
        }
        self.words.clear();
        Ok(())
    }
}

impl Worker for Sender<'_> {
    fn width(&self) -> usize {
        self.words.line_width()
    }

    fn take_digits(&mut self, text: &[u8], output: &mut Vec<u8>) -> Result<bool> {
        Ok(self.words.push_digits(text) && self.send(output).map(|()| true)?)
    }

    fn take_run(&mut self, text: &[u8], output: &mut Vec<u8>) -> Result<usize> {
        match self.words.push_lines(text, lines::lines_per_run(self.width())) {
            0 => Ok(0),
            count => self.send(output).map(|()| count),
        }
    }

    fn take_line(&mut self, line: &str, output: &mut Vec<u8>) -> Result<()> {
        let expected = self.channel.as_ref().map(BlockChannel::length);
        let (word, length) = self.reader.read_plain(line, expected)?;
        if expected.is_none() {
            self.words = WordBatch::new(self.shape, length, self.backend);
        }
        self.words.push(&word);
        self.send(output)
    }

    fn take_failed(&mut self, output: &mut Vec<u8>) -> Result<()> {
        self.sent += 1;
        output.extend_from_slice(FAILED);
        Ok(())
    }
}
