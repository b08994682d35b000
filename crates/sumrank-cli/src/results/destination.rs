//! Where results go: a table for people as they come, then the CSV and the plot.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::Result;
use sumrank::simulation::Tally;

use super::{Results, Run, Shards, write};
use crate::files::Output;

/// Where `simulate` and `merge` write.
#[derive(clap::Args)]
#[command(next_help_heading = None::<&str>)]
pub(crate) struct ResultArgs {
    /// Draw the error rates
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    /// Write the CSV here, and the table to standard output [default: the CSV goes to standard
    /// output unless that is a terminal, and the table to standard error]
    #[arg(short = 'o', value_name = "FILE.csv")]
    destination: Option<PathBuf>,
}

impl ResultArgs {
    /// Opens the files now, so that a bad path does not waste a long run.
    pub(crate) fn open(&self) -> Result<Destination> {
        let path = self.destination.as_deref();
        let csv = (path.is_some() || !io::stdout().is_terminal()).then(|| Output::open(path));
        let plot = self.plot.as_deref().map(|path| Output::open(Some(path)));
        let is_stdout_free =
            path.is_some() && [path, self.plot.as_deref()].into_iter().flatten().all(is_file);
        let table: Box<dyn Write + Send> =
            if is_stdout_free { Box::new(io::stdout()) } else { Box::new(io::stderr()) };
        Ok(Destination { table, csv: csv.transpose()?, plot: plot.transpose()? })
    }
}

fn is_file(path: &Path) -> bool {
    path != "-" && path != "/dev/stdout"
}

pub(crate) struct Destination {
    table: Box<dyn Write + Send>,
    csv: Option<Output>,
    plot: Option<Output>,
}

impl Destination {
    /// A table that nobody reads is no reason to lose the CSV.
    pub(crate) fn print(&mut self, line: &str) {
        let _ = writeln!(self.table, "{}", line.trim_end());
    }

    pub(crate) fn print_heading(&mut self, run: &Run, shards: &Shards, is_timed: bool) {
        let Run { channel, loss, length, specs: [c1, c2], decoder, seed, .. } = run;
        let loss = if *loss > 0.0 { format!(" --loss {loss}") } else { String::new() };
        self.print(&format!("# -l {length} --c1 {c1} --c2 {c2} --decoder {decoder}"));
        self.print(&format!("# --channel {channel}{loss} --seed {seed}, shard {shards}"));
        let speed = if is_timed { "words/s" } else { "" };
        self.print_cells(["point", "words", "failed", "wrong", "rate", "95% interval", speed]);
    }

    pub(crate) fn print_row(&mut self, point: f64, tally: Tally, time: Option<Duration>) {
        let (low, high) = tally.interval().into_inner();
        let speed =
            time.map(|time| format!("{:.0}", tally.words() as f64 / time.as_secs_f64().max(1e-9)));
        self.print_cells([
            &point.to_string(),
            &tally.words().to_string(),
            &tally.failed().to_string(),
            &tally.wrong().to_string(),
            &format!("{:.2e}", tally.rate()),
            &format!("{low:.2e} .. {high:.2e}"),
            &speed.unwrap_or_default(),
        ]);
    }

    fn print_cells(&mut self, [point, words, failed, wrong, rate, interval, speed]: [&str; 7]) {
        self.print(&format!(
            "{point:>8} {words:>12} {failed:>10} {wrong:>10} {rate:>9} {interval:>20} {speed:>10}"
        ));
    }

    /// The CSV goes first, since the plot can be made again from it.
    pub(crate) fn save(self, results: &Results) -> Result<()> {
        if let Some(mut output) = self.csv {
            output.write_all(&write::to_csv(results)?)?;
            output.commit()?;
        }
        if let Some(mut output) = self.plot {
            output.write_all(results.plot()?.as_bytes())?;
            output.commit()?;
        }
        Ok(())
    }
}
