//! `sumrank simulate`.

use std::time::Instant;

use anyhow::{Result, bail, ensure};
use indicatif::{ProgressBar, ProgressStyle};
use sumrank::SumRankCode;
use sumrank::hamming_codes::Component;
use sumrank::simulation::{Noise, Simulation, Tally};

use super::decode::Algorithm;
use crate::code_args::CodeArgs;
use crate::results::{
    ChannelKind, Destination, MAX_POINTS, MAX_WORDS, ResultArgs, Results, Run, Shard, Shards,
};
use crate::{Machine, Status};

/// Measure error rates on a random channel
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  sumrank simulate -l 63 -d 24 --channel rank --points 0.08,0.1,0.15 --words 100000 --plot rates.svg
  sumrank simulate -l 63 -d 24 --channel network --loss 0.05 --points 0.02,0.05 --words 100000 --shard 1/4 -o 1.csv")]
pub(crate) struct Args {
    /// The channel
    #[arg(long, value_enum, value_name = "KIND")]
    channel: ChannelKind,
    /// The levels of noise
    #[arg(long, required = true, value_delimiter = ',', value_name = "X,X,…", value_parser = level)]
    points: Vec<f64>,
    /// The number of words at each point, over all the shards
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=MAX_WORDS))]
    words: u64,
    /// On the network channel, the chance that a packet is lost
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

fn level(text: &str) -> Result<f64> {
    let level: f64 = text.trim().parse()?;
    ensure!(level.is_finite() && level.is_sign_positive(), "expected a weight or a chance");
    Ok(level)
}

impl Args {
    pub(super) fn run(self, machine: Machine) -> Result<Status> {
        self.check()?;
        let code = &self.code.build(machine)?;
        let simulation = |point| anyhow::Ok(Simulation::new(code, self.noise(point)?, self.seed)?);
        // Every point is checked before any is run, and none is kept, since each holds tables.
        self.points.iter().try_for_each(|&point| simulation(point).map(drop))?;
        self.decoder.check(code)?;

        let mut destination = self.output.open()?;
        let (run, shards) = (self.describe(code), Shards::from(self.shard));
        let (version, backend) = (env!("CARGO_PKG_VERSION"), code.backend());
        let threads = machine.threads();
        destination.print(&format!("# sumrank {version}, --backend {backend} --threads {threads}"));
        destination.print_heading(&run, &shards, true);

        let bar = ProgressBar::new(shards.words(self.words) * self.points.len() as u64)
            .with_style(ProgressStyle::with_template("{wide_bar} {percent}%, {eta} left")?);
        let tallies: Result<_> = machine.in_pool(|| {
            let measure =
                |point| self.measure(code, point, &simulation(point)?, &bar, &mut destination);
            self.points.iter().copied().map(measure).collect()
        })?;
        bar.finish_and_clear();
        destination.save(&Results { run, shards, tallies: tallies? })?;
        Ok(Status::Success)
    }

    fn check(&self) -> Result<()> {
        ensure!(self.points.len() <= MAX_POINTS, "a run has at most {MAX_POINTS} points");
        for (index, point) in self.points.iter().enumerate() {
            ensure!(!self.points[..index].contains(point), "point {point} is given twice");
        }
        match (self.channel, self.decoder) {
            (ChannelKind::Network, Algorithm::Reduction) => bail!(sumrank::Error::HintsUnsupported),
            (ChannelKind::Network, _) => {}
            _ => ensure!(self.loss == 0.0, "--loss is for --channel network"),
        }
        Ok(())
    }

    fn noise(&self, point: f64) -> Result<Noise> {
        Ok(match self.channel {
            ChannelKind::Weight => {
                ensure!(point.fract() == 0.0, "a weight is a whole number, and {point} is not");
                Noise::Weight(point as usize)
            }
            ChannelKind::Rank => Noise::Rank(point),
            ChannelKind::Network => Noise::Network { injection: point, loss: self.loss },
        })
    }

    fn describe(&self, code: &SumRankCode) -> Run {
        Run {
            channel: self.channel,
            loss: self.loss,
            length: code.length() as u64,
            specs: [code.c1(), code.c2()].map(spec_for_a_cell),
            decoder: self.decoder.name().to_owned(),
            seed: self.seed,
            words: self.words,
            points: self.points.clone(),
        }
    }

    fn measure(
        &self,
        code: &SumRankCode,
        point: f64,
        simulation: &Simulation,
        bar: &ProgressBar,
        destination: &mut Destination,
    ) -> Result<Tally> {
        let start = Instant::now();
        let tally = simulation.run_with_progress(
            self.shard.words(self.words),
            || self.decoder.build(code),
            |batch| bar.inc(batch.words()),
        )?;
        bar.suspend(|| destination.print_row(point, tally, Some(start.elapsed())));
        Ok(tally)
    }
}

/// A large matrix would not fit in a spreadsheet's cell, so a checksum stands for most of it.
fn spec_for_a_cell(component: &Component) -> String {
    let spec = component.to_string();
    if spec.len() <= 2000 {
        return spec;
    }
    let start: String = spec.chars().take(40).collect();
    format!("{start}...{:08x}", crc32fast::hash(spec.as_bytes()))
}
