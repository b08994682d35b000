//! `sumrank distance`.

use anyhow::Result;
use serde_json::json;
use sumrank::{BlockHints, Deadline};

use crate::clock::ClockArgs;
use crate::code_args::CodeArgs;
use crate::files::OutputArgs;
use crate::{Machine, Status, report};

/// Compute a code's exact minimum distance, with a codeword of that weight
///
/// Where the search cannot end, it prints the interval that it has proved. On binary 2x2 blocks the family sr may have a length up to 4096; for a component's Hamming distance, pair it with `zero` and halve the result.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  sumrank distance -l 25 --c1 bch:15,offset=1 --c2 cyclic:0+1+2+5\n  sumrank distance -l 255 -d 33 --seconds 5 --json\n  sumrank distance --block 4 -l 15 -d 9"
)]
pub(crate) struct Args {
    #[command(flatten)]
    clock: ClockArgs,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    code: CodeArgs,
}

impl Args {
    pub(super) fn run(self, machine: Machine) -> Result<Status> {
        let output = self.output.open()?;
        let code = self.code.build_for_search(machine)?;
        let deadline = Deadline::after(self.clock.time());
        let found = machine.in_pool(|| {
            let spinner = self.clock.spinner();
            code.search_distance_until(&deadline, |interval| {
                spinner.set_message(format!(
                    "the distance is {} to {}",
                    interval.start(),
                    interval.end()
                ));
            })
        })??;
        let (lower, upper) = (found.lower(), found.upper());
        let witness = code.shape().format_word(found.witness(), &BlockHints::new())?;
        if lower < upper && deadline.has_passed() {
            report(format_args!(
                "out of time: the distance is {lower} to {upper}; --seconds allows more"
            ));
        } else if lower < upper {
            report(format_args!(
                "the distance is {lower} to {upper}; the code is too long for a closer search in this time"
            ));
        }
        let text = if self.json {
            format!("{:#}\n", json!({ "lower": lower, "upper": upper, "witness": witness }))
        } else {
            let exact = if found.exact().is_some() { "  (exact)" } else { "" };
            format!("lower    {lower}\nupper    {upper}{exact}\nwitness  {witness}\n")
        };
        output.save(text).map(|()| Status::Success)
    }
}
