//! `sumrank merge`.

use std::path::PathBuf;

use anyhow::{Context, Result};

use crate::files::Input;
use crate::results::{self, ResultArgs, Results};
use crate::{Status, report};

/// Add up the shards of a simulation
#[derive(clap::Args)]
#[command(after_help = "\
Where shards are missing it names them, writes the sum of the rest, and exits with status 1.

Example:
  sumrank merge shard-*.csv -o all.csv --plot all.svg")]
pub(crate) struct Args {
    /// What `simulate` or `merge` wrote [default: standard input]
    #[arg(value_name = "FILE.csv", default_value = "-", hide_default_value = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    output: ResultArgs,
}

impl Args {
    pub(super) fn run(self) -> Result<Status> {
        let mut total: Option<Results> = None;
        for path in &self.files {
            let Input { name, reader, .. } = Input::open(Some(path))?;
            let add = |part| match &mut total {
                Some(total) => total.merge(part),
                None => {
                    total = Some(part);
                    Ok(())
                }
            };
            results::read(reader, add).context(name)?;
        }
        let total = total.context("there is nothing to merge")?;

        let mut destination = self.output.open()?;
        destination.print_heading(&total.run, &total.shards, false);
        total.rows().for_each(|(point, tally)| destination.print_row(point, tally, None));
        destination.save(&total)?;
        Ok(match total.shards.missing() {
            None => Status::Success,
            Some(missing) => {
                report(format_args!("missing shards: {missing}"));
                Status::Failure
            }
        })
    }
}
