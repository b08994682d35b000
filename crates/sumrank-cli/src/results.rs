//! The results of a simulation, or of some of its shards.

mod code_name;
mod destination;
mod figure;
mod read;
mod shards;
mod write;

use std::fmt;

use anyhow::{Result, ensure};
use clap::ValueEnum;
use sumrank::simulation::Tally;

pub(crate) use code_name::{CodeName, code_size};
pub(crate) use destination::ResultArgs;
pub(crate) use figure::Figure;
pub(crate) use read::read;
pub(crate) use shards::{Shard, Shards};

/// The most words at one point. A spreadsheet keeps every smaller integer exact.
pub(crate) const MAX_WORDS: u64 = 1_000_000_000_000_000;

pub(crate) const MAX_POINTS: usize = 1000;

#[derive(ValueEnum, Clone, Copy, PartialEq, Eq)]
pub(crate) enum ChannelKind {
    /// A point is the sum-rank weight of the error
    Weight,
    /// A point is the probability that a block has a rank-one error
    Rank,
    /// A point is the probability that a shot gets an injected packet
    Network,
    /// A point is the probability that a bit is flipped; Q must be a power of two
    Bits,
    /// A point is the probability that an entry of a block is replaced by another
    Symbols,
    /// A point is the probability that a packet is forged, and each word is a whole generation
    Packets,
}

impl fmt::Display for ChannelKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.to_possible_value().expect("no kind is skipped").get_name())
    }
}

/// Everything that decides the counts. The shards of one simulation share it.
#[derive(Clone)]
pub(crate) struct Experiment {
    pub(crate) channel: ChannelKind,
    pub(crate) loss: f64,
    pub(crate) code: CodeName,
    pub(crate) decoder: String,
    pub(crate) seed: u64,
    /// At each point, over all the shards.
    pub(crate) words: u64,
    /// A point ends early once so many words are lost.
    pub(crate) errors: Option<u64>,
    pub(crate) points: Vec<f64>,
}

impl Experiment {
    /// Each column that is the same in every row, with its value. The seed starts with a letter,
    /// so that a spreadsheet takes it for text and does not round it.
    fn settings(&self) -> Vec<(&'static str, String)> {
        let mut settings =
            vec![("channel", self.channel.to_string()), ("loss", self.loss.to_string())];
        settings.extend(self.code.settings());
        settings.extend([
            ("decoder", self.decoder.clone()),
            ("seed", format!("s{}", self.seed)),
            ("run_words", self.words.to_string()),
        ]);
        if self.version() > 1 {
            settings.push(("run_errors", code_name::or_none(self.errors)));
        }
        settings
    }

    /// The earliest version of the CSV format that can hold it.
    fn version(&self) -> u64 {
        match (self.code.binary_pair(), self.errors) {
            (Some(_), None) => 1,
            (Some(_), Some(_)) => 2,
            (None, _) if self.code.needs_version_4() => 4,
            (None, _) => 3,
        }
    }

    pub(crate) fn is_same_as(&self, other: &Self) -> bool {
        self.settings() == other.settings() && self.sorted_points() == other.sorted_points()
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
            self.settings().into_iter().map(|(_, value)| value).chain(points).collect();
        format!("r{:08x}", crc32fast::hash(parts.join("\n").as_bytes()))
    }

    fn check_same_settings(&self, other: &Self) -> Result<()> {
        let [ours, theirs] =
            [self, other].map(|run| run.code.kind().unwrap_or_else(|| "sr, 2x2".to_owned()));
        ensure!(ours == theirs, "a different run: its code is {theirs}, not {ours}");
        for ((column, ours), (_, theirs)) in self.settings().into_iter().zip(other.settings()) {
            ensure!(ours == theirs, "a different run: its {column} is {theirs}, not {ours}");
        }
        ensure!(self.errors == other.errors, "a different run: only one has --errors");
        Ok(())
    }
}

#[derive(Clone)]
pub(crate) struct Results {
    pub(crate) experiment: Experiment,
    pub(crate) shards: Shards,
    /// One for each point that is finished.
    pub(crate) tallies: Vec<Tally>,
    /// Whether the points and the settings match the fingerprint that came with them.
    pub(crate) has_every_point: bool,
}

impl Results {
    /// Adds other shards of the same run.
    pub(crate) fn merge(&mut self, other: Self) -> Result<()> {
        self.experiment.check_same_settings(&other.experiment)?;
        let has_same_points = self.experiment.sorted_points() == other.experiment.sorted_points();
        ensure!(has_same_points, "a different run: its points differ");
        self.shards.merge(&other.shards)?;
        for (point, theirs) in other.rows() {
            let index = self.experiment.points.iter().position(|&ours| ours == point);
            let ours = &mut self.tallies[index.expect("the runs have the same points")];
            *ours = *ours + theirs;
        }
        Ok(())
    }

    pub(crate) fn rows(&self) -> impl Iterator<Item = (f64, Tally)> {
        self.experiment.points.iter().copied().zip(self.tallies.iter().copied())
    }

    pub(crate) fn is_finished(&self) -> bool {
        self.tallies.len() == self.experiment.points.len()
    }

    /// What a run of only the finished points would give.
    fn finished_part(&self) -> Self {
        let mut part = self.clone();
        part.experiment.points.truncate(self.tallies.len());
        part
    }
}
