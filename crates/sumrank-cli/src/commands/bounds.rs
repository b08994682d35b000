//! `sumrank bounds`.

use anyhow::Result;
use serde_json::{Map, Value};
use sumrank::BigUint;
use sumrank_tables::{Bound, SizeBounds};

use crate::Status;
use crate::code_args::BlocksArgs;
use crate::files::OutputArgs;

/// Bound the number of codewords of any code of a shape, a length and a distance
///
/// Every value is exact. A bound that does not apply, or would take more than about a second, is shown as -.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  sumrank bounds -l 3 -d 5
  sumrank bounds -q 3 --blocks 3x3,2x3,1x1 -d 4 --json")]
pub(crate) struct Args {
    #[command(flatten)]
    blocks: BlocksArgs,
    /// The minimum sum-rank distance
    #[arg(short, long, value_name = "D")]
    distance: usize,
    /// Print JSON, where each value is a decimal string or null, and `best` names the least upper bound
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    output: OutputArgs,
}

impl Args {
    pub(super) fn run(self) -> Result<Status> {
        let (output, blocks) = (self.output.open()?, self.blocks.blocks()?);
        let bounds = SizeBounds::new(&blocks, self.distance)?;
        let text = if self.json { as_json(&bounds) } else { as_text(&bounds, blocks.q()) };
        output.save(text).map(|()| Status::Success)
    }
}

fn as_json(bounds: &SizeBounds) -> String {
    let entry =
        |&bound: &Bound| (bound.to_string(), bounds.get(bound).map(BigUint::to_string).into());
    let mut json = Map::from_iter(Bound::ALL.iter().map(entry));
    json.insert("best".to_owned(), bounds.best().map(|(bound, _)| bound.name()).into());
    format!("{:#}\n", Value::Object(json))
}

fn as_text(bounds: &SizeBounds, q: usize) -> String {
    let best = bounds.best().map(|(_, value)| value);
    let row = |&bound: &Bound| {
        let Some(value) = bounds.get(bound) else { return format!("{bound:<27}{:<11}-\n", "-") };
        let note = match bound {
            Bound::GilbertVarshamov => "  (some code is this large)",
            _ if Some(value) == best => "  (best)",
            _ => "",
        };
        format!("{bound:<27}{:<11}{value}{note}\n", bounds.dimension(bound).unwrap_or_default())
    };
    let rows = String::from_iter(Bound::ALL.iter().map(row));
    let is_whole = Bound::ALL.iter().all(|&bound| bounds.get(bound).is_some());
    let dashes = if is_whole {
        ""
    } else {
        "A bound is - if it does not apply, or is too long to compute.\n"
    };
    format!(
        "{:<27}{:<11}codewords\n{rows}\nA dimension is that of a code that is linear over GF({q}).\n{dashes}",
        "bound", "dimension"
    )
}
