//! `sumrank spectrum`.

use anyhow::Result;
use sumrank::BigUint;

use crate::clock::spinner;
use crate::code_args::QueryArgs;
use crate::{Machine, Status};

/// Count the codewords of each sum-rank weight, exactly
///
/// It lists the words of the code or of its dual, counts those in each support, or uses the formula for a code that meets the Singleton bound. It refuses a code for which each would take over 2^36 steps, or about a minute. In JSON, `counts` lists every weight from 0.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  sumrank spectrum -l 15 -d 7
  sumrank spectrum --family gabidulin --block 4 -d 3
  sumrank spectrum -q 3 --blocks 2x2,1x1 --checks rows=10011+01201
  sumrank spectrum -l 63 -d 3 --json")]
pub(crate) struct Args {
    #[command(flatten)]
    query: QueryArgs,
}

impl Args {
    pub(super) fn run(self, machine: Machine) -> Result<Status> {
        let output = self.query.output.open()?;
        let code = self.query.code.build_for_search(machine)?;
        let counts = machine.in_pool(|| {
            let _spinner = spinner("{spinner} {elapsed}: counting");
            code.spectrum()
        })??;
        let text = if self.query.json {
            // JSON's integers have no limit, but those of `serde_json` do.
            let counts = counts.iter().map(BigUint::to_string).collect::<Vec<_>>().join(", ");
            let (length, bits) = (code.length(), code.bits());
            format!(
                "{{\n  \"length\": {length},\n  \"bits\": {bits},\n  \"counts\": [{counts}]\n}}\n"
            )
        } else {
            let occurring = counts.iter().enumerate().filter(|(_, count)| **count != BigUint::ZERO);
            let rows = occurring.map(|(weight, count)| format!("{weight:>6}  {count}\n"));
            format!("weight  count\n{}", rows.collect::<String>())
        };
        output.save(text).map(|()| Status::Success)
    }
}
