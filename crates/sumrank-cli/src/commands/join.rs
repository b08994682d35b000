//! `sumrank join`.

use std::str::FromStr;

use anyhow::Result;
use sumrank_storage::files::{FileError, State};

use crate::files::OutputArgs;
use crate::shard_files::{ShardArgs, check_is_no_shard, explain, faults, work};
use crate::{Machine, Status, report};

/// Write a file again from its shards
#[derive(clap::Args)]
#[command(after_help = "\
It rebuilds what is missing or damaged as it goes, and checks the file's hash. Beyond repair it \
names the shards and the bytes that are lost, and exits with status 1.

Examples:
  sumrank join shards/ -o backup.tar
  sumrank join disks/*/ --name monday.tar --range 1024:4096 -o part")]
pub(crate) struct Args {
    #[command(flatten)]
    shards: ShardArgs,
    #[command(flatten)]
    output: OutputArgs,
    /// Write all that can be recovered at its true offset, with zeros for what is lost
    #[arg(long)]
    keep_going: bool,
    /// Write only the bytes from START up to END, either of which may be left out. The hash is not checked
    #[arg(long, value_name = "START:END")]
    range: Option<ByteRange>,
}

#[derive(Clone, Copy)]
struct ByteRange {
    start: u64,
    /// It is exclusive. Without one, the range ends with the file.
    end: Option<u64>,
}

impl FromStr for ByteRange {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (start, end) = text.split_once(':').ok_or("expected START:END, such as 1024:4096")?;
        let offset = |digits: &str| {
            let parsed = (!digits.is_empty()).then(|| digits.parse()).transpose();
            parsed.map_err(|_| format!("{digits} is not a number of bytes"))
        };
        Ok(Self { start: offset(start)?.unwrap_or(0), end: offset(end)? })
    }
}

impl Args {
    pub(super) fn run(self, machine: Machine) -> Result<Status> {
        let shards = self.shards.open("give --name to choose a file")?;
        let mut output = self.output.open_binary()?;
        check_is_no_shard(&output, &shards)?;
        let length = shards.description().length;
        let range = self.range.map(|ByteRange { start, end }| start..end.unwrap_or(length));
        let joined = match (range, self.keep_going) {
            (None, false) => shards.join(&mut output, &work(machine)),
            (None, true) => shards.salvage(&mut output, &work(machine)),
            (Some(range), false) => shards.join_range(range, &mut output, &work(machine)),
            (Some(range), true) => shards.salvage_range(range, &mut output, &work(machine)),
        };
        let found = match joined {
            Err(lost @ FileError::Lost(_)) => {
                report(format_args!("{lost}. With --keep-going the rest is written"));
                return Ok(Status::Failure);
            }
            joined => joined.map_err(explain)?,
        };
        output.commit()?;
        let subject = if self.range.is_some() { "range" } else { "file" };
        if self.range.is_some() {
            report("the range was checked by its chunks, and cannot be checked by the file's hash");
        }
        let faults = faults(&found).join("; ");
        match found.state() {
            State::Intact => {}
            State::Repairable => report(format_args!("the {subject} is whole, despite {faults}")),
            _ => {
                if found.fails_hash {
                    report("the file fails its hash, so any of it may be wrong");
                }
                for range in found.lost_ranges.iter().filter(|_| !found.fails_hash) {
                    report(format_args!("bytes {} to {} are lost", range.start, range.end - 1));
                }
                report(format_args!("the {subject} is not whole; {faults}"));
                return Ok(Status::Failure);
            }
        }
        Ok(Status::Success)
    }
}
