//! The results of a simulation, or of some of its shards.

mod destination;
mod read;
mod shards;
mod write;

use std::fmt;

use anyhow::{Result, ensure};
use clap::ValueEnum;
use sumrank::simulation::Tally;

use crate::plots::error_rates::{self, Estimate, Panel};
pub(crate) use destination::{Destination, ResultArgs};
pub(crate) use read::read;
pub(crate) use shards::{Shard, Shards};

/// The version of the CSV format.
const VERSION: &str = "1";

/// The most words at one point. A spreadsheet keeps every smaller integer exact.
pub(crate) const MAX_WORDS: u64 = 1_000_000_000_000_000;

pub(crate) const MAX_POINTS: usize = 1000;

#[derive(ValueEnum, Clone, Copy, PartialEq, Eq)]
pub(crate) enum ChannelKind {
    /// A point is the sum-rank weight of the error
    Weight,
    /// A point is the chance that a block has a rank-one error
    Rank,
    /// A point is the chance that a shot gets an injected packet
    Network,
}

impl fmt::Display for ChannelKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.to_possible_value().expect("no kind is skipped").get_name())
    }
}

/// Everything that decides the counts. The shards of one simulation share it.
#[derive(Clone)]
pub(crate) struct Run {
    pub(crate) channel: ChannelKind,
    pub(crate) loss: f64,
    pub(crate) length: u64,
    pub(crate) specs: [String; 2],
    pub(crate) decoder: String,
    pub(crate) seed: u64,
    /// At each point, over all the shards.
    pub(crate) words: u64,
    pub(crate) points: Vec<f64>,
}

impl Run {
    /// Each column that is the same in every row, with its value. The seed starts with a letter,
    /// so that a spreadsheet takes it for text and does not round it.
    fn settings(&self) -> [(&'static str, String); 8] {
        [
            ("channel", self.channel.to_string()),
            ("loss", self.loss.to_string()),
            ("length", self.length.to_string()),
            ("c1", self.specs[0].clone()),
            ("c2", self.specs[1].clone()),
            ("decoder", self.decoder.clone()),
            ("seed", format!("s{}", self.seed)),
            ("run_words", self.words.to_string()),
        ]
    }

    fn sorted_points(&self) -> Vec<f64> {
        let mut points = self.points.clone();
        points.sort_by(f64::total_cmp);
        points
    }

    /// A checksum of the settings and the points, which shows a rounded number or a missing row.
    fn fingerprint(&self) -> String {
        let points = self.sorted_points().into_iter().map(|point| point.to_string());
        let parts: Vec<_> =
            self.settings().map(|(_, value)| value).into_iter().chain(points).collect();
        format!("r{:08x}", crc32fast::hash(parts.join("\n").as_bytes()))
    }

    fn check_same_settings(&self, other: &Self) -> Result<()> {
        for ((column, ours), (_, theirs)) in self.settings().into_iter().zip(other.settings()) {
            ensure!(ours == theirs, "a different run: its {column} is {theirs}, not {ours}");
        }
        Ok(())
    }
}

pub(crate) struct Results {
    pub(crate) run: Run,
    pub(crate) shards: Shards,
    /// One for each point.
    pub(crate) tallies: Vec<Tally>,
}

impl Results {
    /// Adds other shards of the same run.
    pub(crate) fn merge(&mut self, other: Self) -> Result<()> {
        self.run.check_same_settings(&other.run)?;
        let has_same_points = self.run.sorted_points() == other.run.sorted_points();
        ensure!(has_same_points, "a different run: its points differ");
        self.shards.merge(&other.shards)?;
        for (point, theirs) in other.rows() {
            let index = self.run.points.iter().position(|&ours| ours == point);
            let ours = &mut self.tallies[index.expect("the runs have the same points")];
            *ours = *ours + theirs;
        }
        Ok(())
    }

    pub(crate) fn rows(&self) -> impl Iterator<Item = (f64, Tally)> {
        self.run.points.iter().copied().zip(self.tallies.iter().copied())
    }

    fn plot(&self) -> Result<String> {
        let Run { channel, loss, length, specs, decoder, .. } = &self.run;
        let [c1, c2] = specs.each_ref().map(|spec| match spec.char_indices().nth(32) {
            Some((end, _)) => format!("{}…", &spec[..end]),
            None => spec.clone(),
        });
        let x_label = match channel {
            ChannelKind::Weight => "sum-rank weight of the error".to_owned(),
            ChannelKind::Rank => "chance that a block has a rank-one error".to_owned(),
            ChannelKind::Network => {
                format!("chance that a shot gets an injected packet (loss {loss})")
            }
        };
        let estimate = |(x, tally): (f64, Tally)| Estimate {
            x,
            rate: tally.rate(),
            interval: tally.interval(),
        };
        error_rates::draw(&[Panel {
            title: format!("ℓ = {length}, SR({c1}; {c2}), {decoder}"),
            x_label,
            curves: Vec::new(),
            estimates: self.rows().map(estimate).collect(),
        }])
    }
}
