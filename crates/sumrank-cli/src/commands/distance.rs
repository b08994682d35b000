//! `sumrank distance`.

use anyhow::Result;
use serde_json::json;
use sumrank::{BlockHints, Code, Deadline};

use crate::clock::ClockArgs;
use crate::code_args::QueryArgs;
use crate::{Machine, Status, report};

/// Compute a code's exact minimum distance, with a codeword of that weight
///
/// Where the search cannot end, it prints the interval that it has proved. On binary 2x2 blocks the family sr may have a length up to 4096; for a component's Hamming distance, pair it with `zero` and halve the result.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  sumrank distance -l 25 --c1 bch:15,offset=1 --c2 cyclic:0+1+2+5\n  sumrank distance -l 255 -d 33 --seconds 5 --json\n  sumrank distance --block 4 -l 15 -d 9\n  sumrank distance -q 3 --blocks 2x2,1x1 --generator rows=10011+01201"
)]
pub(crate) struct Args {
    #[command(flatten)]
    clock: ClockArgs,
    #[command(flatten)]
    query: QueryArgs,
}

impl Args {
    pub(super) fn run(self, machine: Machine) -> Result<Status> {
        let output = self.query.output.open()?;
        let code = self.query.code.build_for_search(machine)?;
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
        let witness = code.blocks().format_word(found.witness(), &BlockHints::new())?;
        if lower < upper && deadline.has_passed() {
            report(format_args!(
                "out of time: the distance is {lower} to {upper}; --seconds allows more"
            ));
        } else if lower < upper {
            report(format_args!(
                "the distance is {lower} to {upper}; the code is too long for a closer search in this time"
            ));
        }
        let is_msrd = code.is_msrd(&found);
        let text = if self.query.json {
            format!(
                "{:#}\n",
                json!({ "lower": lower, "upper": upper, "witness": witness, "msrd": is_msrd })
            )
        } else {
            let exact = if found.exact().is_some() { "  (exact)" } else { "" };
            format!(
                "lower    {lower}\nupper    {upper}{exact}\nwitness  {witness}\n{}",
                msrd_line(&code, is_msrd)
            )
        };
        output.save(text).map(|()| Status::Success)
    }
}

fn msrd_line(code: &Code, is_msrd: Option<bool>) -> &'static str {
    match is_msrd {
        Some(true) => "msrd     yes  (it meets the Singleton bound)\n",
        // Nearly all of the paper's binary codes are far below the bound, and their three lines are fixed.
        _ if code.as_binary().is_some() => "",
        Some(false) => "msrd     no  (it is below the Singleton bound)\n",
        None => "msrd     unknown  (the interval leaves that open)\n",
    }
}
