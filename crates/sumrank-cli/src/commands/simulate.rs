//! `sumrank simulate`.

use std::time::Instant;

use anyhow::{Result, bail, ensure};
use indicatif::{ProgressBar, ProgressStyle};
use sumrank::Code;
use sumrank::simulation::{BlockSimulation, Noise};

use super::decode::Algorithm;
use crate::code_args::CodeArgs;
use crate::numbers::{Levels, count, level, levels};
use crate::results::{
    ChannelKind, CodeName, Experiment, MAX_POINTS, ResultArgs, Results, Shard, Shards,
};
use crate::{Machine, Status};

/// Measure error rates on a random channel
#[derive(clap::Args)]
#[command(after_help = "\
Finished points outlive an interrupt: they go to standard output one by one, or with -o to \
FILE.csv.partial until the run ends.

Examples:
  sumrank simulate -l 63 -d 24 --channel rank --points 0.08:0.02:0.16 \\
    --words 1e6 --errors 100 --plot rates.svg
  sumrank simulate --block 8 -l 32 -d 13 --channel weight --points 6,7 --words 1000
  sumrank simulate --family lrs --interleave 4 -q 3 --block 16x4 -l 2 -d 6 \\
    --channel weight --points 2:1:5 --words 1e4
  sumrank simulate -l 63 -d 24 --channel network --loss 0.05 \\
    --points 0.02,0.05 --words 1e5 --shard 1/4 -o 1.csv")]
pub(crate) struct Args {
    /// The channel
    #[arg(long, value_enum, value_name = "KIND")]
    channel: ChannelKind,
    /// The levels of noise. A:STEP:B is a range with both its ends
    #[arg(long, required = true, value_delimiter = ',', value_name = "X,X,…", value_parser = levels)]
    points: Vec<Levels>,
    /// The number of words at each point, over all the shards, such as 5000 or 1e6
    #[arg(long, value_name = "N", value_parser = count)]
    words: u64,
    /// End a point early, once N words are lost
    #[arg(long, value_name = "N", value_parser = count)]
    errors: Option<u64>,
    /// On the network and packets channels, the probability that a packet is lost
    #[arg(long, value_name = "P", default_value_t = 0.0, value_parser = level)]
    loss: f64,
    /// The same seed gives the same counts
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// Run only part I of N, counting from 1; `merge` adds up the parts
    #[arg(long, value_name = "I/N", default_value = "1/1")]
    shard: Shard,
    /// The algorithm
    #[arg(long, value_enum, default_value_t, value_name = "NAME")]
    decoder: Algorithm,
    #[command(flatten)]
    output: ResultArgs,
    #[command(flatten)]
    code: CodeArgs,
}

impl Args {
    pub(super) fn run(self, machine: Machine) -> Result<Status> {
        let points = self.points()?;
        self.check()?;
        let mut destination = self.output.open()?;
        let code = &self.code.build(machine)?;
        // Every point is checked before any is run, and none is kept, since each holds tables.
        points.iter().try_for_each(|&point| self.simulation(code, point).map(drop))?;
        self.decoder.check(code)?;

        let mut results = Results {
            experiment: self.describe(code, &points),
            shards: Shards::from(self.shard),
            tallies: Vec::new(),
            has_every_point: true,
        };
        let (version, backend) = (env!("CARGO_PKG_VERSION"), code.backend());
        let threads = machine.threads();
        destination.print(&format!("# sumrank {version}, --backend {backend} --threads {threads}"));
        destination.print_heading(&results, true);

        let words = results.shards.words(self.words);
        let bar = ProgressBar::new(words * points.len() as u64)
            .with_style(ProgressStyle::with_template("{wide_bar} {percent}%, {eta} left")?);
        machine.in_pool(|| {
            for (finished, &point) in (1..).zip(&points) {
                let start = Instant::now();
                let tally = self.simulation(code, point)?.run_with_progress(
                    self.shard.words(self.words),
                    || self.decoder.build(code),
                    |batch| bar.inc(batch.words()),
                )?;
                let time = start.elapsed();
                results.tallies.push(tally);
                bar.set_position(finished * words);
                bar.suspend(|| {
                    let kept = destination.keep(&results);
                    destination.print_row(point, tally, Some(time));
                    kept
                })?;
            }
            anyhow::Ok(())
        })??;
        bar.finish_and_clear();
        destination.save(&results, || Some(code.clone()))?;
        Ok(Status::Success)
    }

    fn points(&self) -> Result<Vec<f64>> {
        let points: Vec<f64> = self.points.iter().flat_map(|levels| &levels.0).copied().collect();
        ensure!(points.len() <= MAX_POINTS, "a run has at most {MAX_POINTS} points");
        for (index, point) in points.iter().enumerate() {
            ensure!(!points[..index].contains(point), "point {point} is given twice");
        }
        Ok(points)
    }

    fn check(&self) -> Result<()> {
        ensure!(
            self.errors.is_none() || Shards::from(self.shard).missing().is_none(),
            "--errors cannot be used with --shard, since a shard does not know what the others lose"
        );
        match (self.channel, self.decoder) {
            (ChannelKind::Network, Algorithm::Reduction) => bail!(sumrank::Error::HintsUnsupported),
            (ChannelKind::Packets, Algorithm::Hamming | Algorithm::Generic) => {
                bail!(
                    "the receiver of --channel packets has decoders of its own: leave out --decoder"
                )
            }
            (ChannelKind::Network | ChannelKind::Packets, _) => {}
            _ => ensure!(self.loss == 0.0, "--loss is for --channel network or packets"),
        }
        Ok(())
    }

    fn simulation(&self, code: &Code, point: f64) -> Result<BlockSimulation> {
        let simulation = BlockSimulation::new(code, self.noise(point)?, self.seed)?;
        Ok(simulation.with_error_limit(self.errors.unwrap_or(u64::MAX)))
    }

    fn noise(&self, point: f64) -> Result<Noise> {
        Ok(match self.channel {
            ChannelKind::Weight => {
                ensure!(point.fract() == 0.0, "a weight is a whole number, and {point} is not");
                Noise::Weight(point as usize)
            }
            ChannelKind::Rank => Noise::Rank(point),
            ChannelKind::Bits => Noise::Bits(point),
            ChannelKind::Symbols => Noise::Symbols(point),
            ChannelKind::Network => Noise::Network { injection: point, loss: self.loss },
            ChannelKind::Packets => Noise::Packets { forgery: point, loss: self.loss },
        })
    }

    fn describe(&self, code: &Code, points: &[f64]) -> Experiment {
        Experiment {
            channel: self.channel,
            loss: self.loss,
            code: CodeName::of(code),
            decoder: self.decoder.name(code).to_owned(),
            seed: self.seed,
            words: self.words,
            errors: self.errors,
            points: points.to_vec(),
        }
    }
}
