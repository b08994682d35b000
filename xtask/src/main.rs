//! The workspace's own tasks, run as `cargo xtask TASK`.

mod catalogue;
mod ci;
mod codegen;
mod cross;
mod python;
mod semver;

use std::path::Path;

use anyhow::Result;
use clap::Parser;
use xshell::{Shell, cmd};

const LIBRARIES: [&str; 6] =
    ["gf2m", "f4", "hamming-codes", "sumrank", "sumrank-storage", "sumrank-tables"];

#[derive(Parser)]
enum Task {
    /// Search for the catalogue of short codes, and write it.
    Codegen {
        /// Write nothing, and fail if a file is out of date.
        #[arg(long)]
        check: bool,
    },
    /// Run the criterion benchmarks, then compare our decoders with libfec.
    Bench {
        /// Skip criterion, and pass these on: `peer -l 255`, say. Try `-- --help`.
        #[arg(allow_hyphen_values = true)]
        arguments: Vec<String>,
    },
    /// Run every check that a change must pass.
    Ci,
    /// Check that it all compiles for 32-bit and ARM processors, WebAssembly, Windows and macOS.
    Cross {
        /// Build the standard library for the targets that are not installed. It needs `rust-src`.
        #[arg(long)]
        build_std: bool,
    },
    /// Build the Python package in an environment of its own, and check it.
    Python {
        /// Measure a release build in place of the checks.
        #[arg(long)]
        bench: bool,
    },
    /// Check the public API against the last release. It needs cargo-semver-checks.
    Semver,
}

fn main() -> Result<()> {
    let shell = Shell::new()?;
    shell.change_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(".."));
    match Task::parse() {
        Task::Codegen { check } => codegen::run(&shell, check),
        Task::Bench { arguments } => bench(&shell, &arguments),
        Task::Python { bench: false } => python::check(&shell),
        Task::Python { bench: true } => python::bench(&shell),
        Task::Cross { build_std } => cross::run(&shell, build_std),
        Task::Semver => semver::run(&shell),
        Task::Ci => ci::run(&shell),
    }
}

fn bench(shell: &Shell, arguments: &[String]) -> Result<()> {
    cmd!(shell, "cargo build --release -p sumrank-cli").run()?;
    if arguments.is_empty() {
        cmd!(shell, "cargo bench -p sumrank-benches -F criterion --bench codes").run()?;
    }
    Ok(cmd!(shell, "cargo run --release --quiet -p sumrank-benches -F peers -- {arguments...}")
        .run()?)
}
