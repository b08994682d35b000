//! The commands, one to a module.

mod bounds;
mod channel;
mod completions;
mod decode;
mod demo;
mod design;
mod distance;
mod encode;
mod export;
mod info;
mod join;
mod merge;
mod plot;
mod repair;
mod simulate;
mod spectrum;
mod split;
mod tables;
mod verify;
mod weight;

use anyhow::Result;

use crate::{Machine, Status};

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    Demo(demo::Args),
    Info(info::Args),
    Encode(encode::Args),
    Channel(channel::Args),
    Decode(decode::Args),
    Weight(weight::Args),
    Split(split::Args),
    Join(join::Args),
    Verify(verify::Args),
    Repair(repair::Args),
    Export(export::Args),
    Simulate(simulate::Args),
    Merge(merge::Args),
    Plot(plot::Args),
    Spectrum(spectrum::Args),
    Distance(distance::Args),
    Bounds(bounds::Args),
    Design(design::Args),
    Tables(tables::Args),
    Completions(completions::Args),
}

impl Command {
    pub(crate) fn run(self, machine: Machine) -> Result<Status> {
        match self {
            Self::Demo(args) => args.run(machine),
            Self::Info(args) => args.run(machine),
            Self::Encode(args) => args.run(machine),
            Self::Channel(args) => args.run(machine),
            Self::Decode(args) => args.run(machine),
            Self::Weight(args) => args.run(machine),
            Self::Split(args) => args.run(machine),
            Self::Join(args) => args.run(machine),
            Self::Verify(args) => args.run(machine),
            Self::Repair(args) => args.run(machine),
            Self::Export(args) => args.run(machine),
            Self::Simulate(args) => args.run(machine),
            Self::Merge(args) => args.run(),
            Self::Plot(args) => args.run(),
            Self::Spectrum(args) => args.run(machine),
            Self::Distance(args) => args.run(machine),
            Self::Bounds(args) => args.run(),
            Self::Design(args) => args.run(machine),
            Self::Tables(args) => args.run(machine),
            Self::Completions(args) => args.run(),
        }
    }
}
