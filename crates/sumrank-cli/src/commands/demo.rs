//! `sumrank demo`.

mod drawing;

use anyhow::Result;
use sumrank::{BlockChannel, BlockDecoder, Code, CodeSpec, Family, Shape, Symbol};

use super::info::{family, is_odd};
use crate::code_args::CodeArgs;
use crate::files::OutputArgs;
use crate::{Machine, Status};
use drawing::{Pen, paragraph, side_by_side};

/// Encode, damage to the full radius and decode, drawing the blocks as matrices
#[derive(clap::Args)]
#[command(after_help = "\
Without a code it takes -l 63 -d 24. Given only a shape or a family, it chooses a length and a distance.

Examples:
  sumrank demo --block 8
  sumrank demo -l 15 -d 7 --seed 3
  sumrank demo -q 3 --block 3 -l 26 -d 9
  sumrank demo --family lrs --block 4 -q 16 -l 15 -d 17")]
pub(crate) struct Args {
    /// Chooses the message and the error
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    code: CodeArgs,
}

impl Args {
    pub(super) fn run(self, machine: Machine) -> Result<Status> {
        let output = self.output.open()?;
        let code = &self.code.or_sized(default_size)?.build(machine)?;
        let mut decoder = code.decoder()?;
        let (sent, error) =
            (code.random_codewords(self.seed, 0..1), random_error(code, self.seed)?);
        let received = sum(code.shape(), &sent, &error);
        let mut decoded = received.clone();
        let is_recovered = decoder.correct(&mut decoded).is_ok() && decoded == sent;

        let story = Story { code, sent, error, received, decoded };
        let damaged = story.damaged_blocks()?;
        let parts = [
            story.introduction(),
            story.damage(&damaged),
            story.recovery(damaged.first().map_or(0, |damage| damage.block)),
            format!("The message was {}.\n", if is_recovered { "recovered" } else { "lost" }),
            suggestions(code),
        ];
        output.save(parts.join("\n"))?;
        Ok(if is_recovered { Status::Success } else { Status::Failure })
    }
}

/// A length and a distance at which the family has a code on such blocks, if it has any.
fn default_size(shape: Shape, family: Family, runs: usize) -> (usize, usize) {
    const SIZES: [(usize, usize); 9] =
        [(32, 13), (15, 13), (7, 7), (3, 5), (3, 3), (1, 9), (1, 5), (1, 3), (1, 1)];
    if (shape, family) == (Shape::BINARY_2X2, Family::Sr) {
        return (63, 24);
    }
    let exists = |&(length, distance): &(usize, usize)| {
        let spec = CodeSpec::new(shape, length).with_family(family).with_interleave(runs);
        spec.with_distance(distance).build().is_ok()
    };
    SIZES.into_iter().find(exists).unwrap_or((1, 1))
}

fn sum(shape: Shape, a: &[u8], b: &[u8]) -> Vec<u8> {
    let (field, width) = (shape.field(), shape.symbol_bytes());
    let pairs = Symbol::unpack(a, width).zip(Symbol::unpack(b, width));
    Symbol::pack(&Vec::from_iter(pairs.map(|(a, b)| field.add(a, b))), width)
}

/// An error at the full radius. Among equal blocks, one has rank 2 where it can, which chance seldom gives.
fn random_error(code: &Code, seed: u64) -> Result<Vec<u8>> {
    let (shape, others, radius) = (code.shape(), code.length() - 1, code.radius());
    let mut error = vec![0; code.word_bytes()];
    if !code.blocks().are_equal() {
        BlockChannel::for_blocks(code.blocks())?
            .with_weight(radius)?
            .with_seed(seed)
            .transmit(0, &mut error)?;
        return Ok(error);
    }
    let greatest = shape.greatest_rank();
    let rank = radius.min(greatest).min(2).max(radius.saturating_sub(others * greatest));
    let (first, rest) = error.split_at_mut(shape.block_bytes());
    BlockChannel::new(shape, 1)?.with_weight(rank)?.with_seed(seed).transmit(0, first)?;
    if others > 0 {
        BlockChannel::new(shape, others)?
            .with_weight(radius - rank)?
            .with_seed(seed)
            .transmit(1, rest)?;
    }
    error.rotate_right(code.length() / 3 * shape.block_bytes());
    Ok(error)
}

struct Damage {
    block: usize,
    rank: usize,
}

struct Story<'a> {
    code: &'a Code,
    sent: Vec<u8>,
    error: Vec<u8>,
    received: Vec<u8>,
    decoded: Vec<u8>,
}

impl Story<'_> {
    /// Those of the highest rank come first.
    fn damaged_blocks(&self) -> Result<Vec<Damage>> {
        let ranks = self.code.shape().ranks(&self.error)?.enumerate();
        let mut damaged = Vec::from_iter(
            ranks.filter(|&(_, rank)| rank > 0).map(|(block, rank)| Damage { block, rank }),
        );
        damaged.sort_by_key(|damage| std::cmp::Reverse(damage.rank));
        Ok(damaged)
    }

    fn introduction(&self) -> String {
        let (code, shape) = (self.code, self.code.shape());
        let entries =
            if shape.q() == 2 { "of bits".to_owned() } else { format!("over GF({})", shape.q()) };
        let matrices = if code.length() == 1 { "matrix" } else { "matrices" };
        let sizes =
            if code.blocks().are_equal() { shape.to_string() } else { code.blocks().to_string() };
        let (capacity, whatever) = if is_odd(code) {
            (
                format!(
                    "{} entries carry a message of {}",
                    code.blocks().entries(),
                    code.dimension()
                ),
                "entries that changes",
            )
        } else {
            let bits = code.blocks().entries() * shape.q().ilog2() as usize;
            (format!("{bits} bits carry a message of {}", code.bits()), "bits that flips")
        };
        let beyond = match code.reach() {
            reach if reach > code.radius() => {
                format!(" Being interleaved, it corrects most of those up to {reach}.")
            }
            _ => String::new(),
        };
        paragraph(&format!(
            "A word of this code (family {}) is {}: {sizes} {matrices} {entries}. Its {capacity}. \
             The distance is {}, so it corrects every error whose ranks add up to {} or less, however many {whatever}.{beyond}",
            family(code),
            counted(code.length(), "block"),
            code.distance(),
            code.radius(),
        ))
    }

    /// What the error does, as the Hamming metric sees it.
    fn changes(&self) -> String {
        let (shape, field) = (self.code.shape(), self.code.shape().field());
        if !is_odd(self.code) {
            let flips = self.error.iter().map(|byte| byte.count_ones() as usize).sum();
            return format!("flips {}", counted(flips, "bit"));
        }
        let nonzero =
            |column| (0..shape.rows()).filter(|&row| field.coordinate(column, row) != 0).count();
        match Symbol::unpack(&self.error, shape.symbol_bytes()).map(nonzero).sum() {
            1_usize => "changes 1 entry".to_owned(),
            count => format!("changes {count} entries"),
        }
    }

    fn damage(&self, damaged: &[Damage]) -> String {
        if damaged.is_empty() {
            return paragraph(
                "1. Encode a random message. Below distance 3 no error can be corrected, so add none.",
            );
        }
        let pen = Pen::new(self.code.blocks());
        let panel = |&Damage { block, rank }: &Damage| {
            [vec![format!("block {block}"), format!("rank {rank}")], pen.error(&self.error, block)]
                .concat()
        };
        let (picture, shown) = side_by_side(damaged.iter().map(panel), &[]);
        let which = if shown < damaged.len() {
            format!(" Here are {shown} of them.")
        } else {
            String::new()
        };
        let text = format!(
            "1. Encode a random message, and add an error. It {} in {}, yet its sum-rank weight is only {}.{which}{}",
            self.changes(),
            counted(damaged.len(), "block"),
            self.code.radius(),
            pen.note(),
        );
        format!("{}\n{picture}", paragraph(&text))
    }

    fn recovery(&self, block: usize) -> String {
        let pen = Pen::new(self.code.blocks());
        let panels = [
            ("sent", pen.block(&self.sent, block)),
            ("error", pen.error(&self.error, block)),
            ("received", pen.block(&self.received, block)),
            ("decoded", pen.block(&self.decoded, block)),
        ];
        let panels =
            panels.into_iter().map(|(title, rows)| [vec![title.to_owned()], rows].concat());
        let text = format!("2. Decode, knowing only the received word. This is block {block}.");
        format!("{}\n{}", paragraph(&text), side_by_side(panels, &['+', '=', '→']).0)
    }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn suggestions(code: &Code) -> String {
    let another = match (code.shape().rows(), family(code)) {
        (..8, Family::Sr) => ("demo --block 8", "larger blocks gain more"),
        (_, Family::Sr) => ("demo --family lrs --block 4 -q 16", "another family of codes"),
        _ => ("demo --block 8", "the default family"),
    };
    let commands = [
        another,
        ("design -l 64 -d 17", "the largest code of a distance"),
        ("encode --help", "how to protect your own data"),
    ];
    let lines = commands.map(|(command, purpose)| format!("  sumrank {command:<34}# {purpose}\n"));
    format!("Try next:\n{}", lines.concat())
}
