//! Prints the tables of `docs/performance.md`. Run it through `cargo xtask bench`.

mod binary;
mod blocks;
mod commands;
mod distances;
mod growth;
mod interleaving;
mod isal;
mod libfec;
mod measure;
mod odd_fields;
mod packets;
mod peer;
mod plain;
mod program;
mod reed_solomon;
mod sage;
mod shard_files;
mod shards;
mod table;

use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use clap::{Parser, ValueEnum};
use sumrank::f4::Backend;
use sumrank_benches::CODES;

use libfec::Libfec;
use measure::{Runner, Seconds, race};
use peer::Task;

#[derive(Parser)]
struct Args {
    /// The tables to print [default: all]
    sections: Vec<Section>,
    /// Only codes of this length
    #[arg(short, long)]
    length: Option<usize>,
    /// The back end [default: the fastest]
    #[arg(long)]
    backend: Option<Backend>,
    /// The seconds that each figure is measured for
    #[arg(long, default_value_t = measure::DEFAULT_SECONDS)]
    seconds: f64,
    /// Draw the growth with the length here
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Section {
    Peer,
    Blocks,
    ReedSolomon,
    Gabidulin,
    OddFields,
    Interleaving,
    Distances,

    Rivals,
    Large,
    Backends,
    Decoders,
    Encoding,
    Families,
    Commands,
    Growth,
    Packets,
    Storage,
    ShardFiles,
}

struct Bench {
    backend: Backend,
    libfec: Option<Libfec>,
    only_length: Option<usize>,
}

fn main() -> Result<()> {
    let args = Args::parse();
    _ = measure::TIME_PER_RUNNER.set(Duration::try_from_secs_f64(args.seconds)?);
    let backend = args.backend.unwrap_or_default();
    let bench = Bench { backend, libfec: Libfec::load(), only_length: args.length };
    println!(
        "Processor: {}. Back end: {backend}. Times are for one word, on one thread.",
        processor()
    );
    if bench.libfec.is_none() {
        println!(
            "libfec was not found, so there are no ratios. Install it with `apt-get install libfec-dev`."
        );
    }
    for section in if args.sections.is_empty() { Section::value_variants() } else { &args.sections }
    {
        match section {
            Section::Peer => bench.against_peer(),
            Section::Blocks => bench.blocks(),
            Section::ReedSolomon => reed_solomon::report(backend),
            Section::Gabidulin => bench.gabidulin(),
            Section::OddFields => bench.odd_fields(),
            Section::Interleaving => bench.interleaving(),
            Section::Distances => distances::report(backend),
            Section::Rivals => bench.rivals(),
            Section::Large => bench.largest_blocks(),
            Section::Backends => bench.backends(),
            Section::Decoders => bench.decoders(),
            Section::Encoding => bench.encoding(),
            Section::Families => bench.families(),
            Section::Commands => commands::report(&bench),
            Section::Growth => growth::report(&bench, args.plot.as_deref()),
            Section::Packets => packets::report(backend),
            Section::Storage => shards::report(backend),
            Section::ShardFiles => shard_files::report(backend),
        }?;
    }
    Ok(())
}

fn processor() -> String {
    let info = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let field = |name: &str| {
        info.lines()
            .filter_map(|line| line.split_once(':'))
            .find(|(key, _)| key.trim() == name)
            .map(|(_, value)| value.trim())
    };
    match (field("model name"), field("cpu family"), field("model")) {
        (Some(name), Some(family), Some(model)) => {
            format!("{name} (family {family}, model {model})")
        }
        _ => std::env::consts::ARCH.to_owned(),
    }
}

fn label((length, distance): (usize, usize)) -> String {
    format!("{length}, {distance}")
}

impl Bench {
    fn codes(&self) -> impl Iterator<Item = (usize, usize)> {
        CODES.into_iter().filter(|&(length, _)| self.includes(length))
    }

    fn includes(&self, length: usize) -> bool {
        self.only_length.is_none_or(|only| only == length)
    }

    /// The runners' times, and libfec's in the same race.
    fn race_libfec<'a>(
        &'a self,
        mut runners: Vec<Runner<'a>>,
        task: impl FnOnce(&Libfec) -> Result<Task>,
    ) -> Result<(Vec<Seconds>, Option<Seconds>)> {
        let ours = runners.len();
        if let Some(libfec) = &self.libfec {
            runners.extend(task(libfec)?.runners(libfec)?);
        }
        let mut times = race(runners)?;
        let peer = times.split_off(ours).into_iter().reduce(Seconds::min);
        Ok((times, peer))
    }
}
