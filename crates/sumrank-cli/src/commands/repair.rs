//! `sumrank repair`.

use std::fmt::Write;

use anyhow::Result;
use sumrank_storage::files::{FileError, Repair};

use crate::files::Output;
use crate::shard_files::{ALL_OR_NAME, ShardArgs, explain, work};
use crate::{Machine, Status, report};

/// Rebuild a file's missing and damaged shards, and finish an interrupted split
#[derive(clap::Args)]
#[command(after_help = "\
Given several folders, a missing shard goes to the one that has the fewest. Nothing is replaced until \
the new shards are whole and the file has passed its hash. Beyond repair nothing is changed, and the \
exit status is 1.

Examples:
  sumrank repair --all disks/*/
  sumrank repair shards/
  sumrank repair shards/ --only 3")]
pub(crate) struct Args {
    #[command(flatten)]
    shards: ShardArgs,
    /// Repair every file that has shards there
    #[arg(long, conflicts_with_all = ["name", "only"])]
    all: bool,
    /// Rebuild just this shard, from the rest of its group where that is enough. This trusts their
    /// checksums, and does not check the file's hash
    #[arg(long, value_name = "I")]
    only: Option<usize>,
}

impl Args {
    pub(super) fn run(self, machine: Machine) -> Result<Status> {
        if self.all {
            return self.run_on_all(machine);
        }
        let shards = self.shards.open(ALL_OR_NAME)?;
        let repaired = match self.only {
            Some(shard) => shards.repair_only(shard, &work(machine)),
            None => shards.repair(&work(machine)),
        };
        conclude(repaired, "", |text| Output::open(None)?.save(text))
    }

    fn run_on_all(self, machine: Machine) -> Result<Status> {
        // The repairs go on even if they cannot be printed.
        let mut output_error = None;
        let status = self.shards.for_each_file(|name, shards| {
            let repaired = shards?.repair(&work(machine));
            conclude(repaired, &format!("{}: ", name.display()), |text| {
                output_error = output_error.take().or(Output::open(None)?.save(text).err());
                Ok(())
            })
        })?;
        output_error.map_or(Ok(status), Err)
    }
}

/// Says how a repair ended, with the label before each line.
fn conclude(
    repaired: Result<Repair, FileError>,
    label: &str,
    print: impl FnOnce(String) -> Result<()>,
) -> Result<Status> {
    let repair = match repaired {
        Err(lost @ FileError::Lost(_)) => {
            report(format_args!("{label}{lost}. Nothing was changed"));
            return Ok(Status::Failure);
        }
        repaired => repaired.map_err(explain)?,
    };
    let mut text = String::new();
    for (old, new) in &repair.moved {
        let (old, new) = (old.display(), new.display());
        writeln!(text, "{label}moved {old} to {new}, since it had a missing shard's name")?;
    }
    for (shard, path) in &repair.written {
        writeln!(text, "{label}rebuilt shard {shard}: {}", path.display())?;
    }
    for path in &repair.removed {
        writeln!(text, "{label}removed {}, which an interrupted command left", path.display())?;
    }
    if text.is_empty() {
        writeln!(text, "{label}nothing needs repair")?;
    }
    print(text)?;
    Ok(Status::Success)
}
