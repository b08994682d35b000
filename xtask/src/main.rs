//! The workspace's own tasks, run as `cargo xtask TASK`.

mod ci;
mod codegen;
mod conway;

use std::path::Path;

use anyhow::Result;
use clap::Parser;
use xshell::{Shell, cmd};

#[derive(Parser)]
enum Task {
    /// Derive the generated source files.
    Codegen {
        /// Write nothing, and fail if a file is out of date.
        #[arg(long)]
        check: bool,
    },
    /// Run the criterion benchmarks, then compare our decoders with libfec.
    Bench {
        /// Print the tables only.
        #[arg(long)]
        tables: bool,
    },
    /// Run every check that a change must pass.
    Ci,
}

fn main() -> Result<()> {
    let shell = Shell::new()?;
    shell.change_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(".."));
    match Task::parse() {
        Task::Codegen { check } => codegen::run(&shell, check),
        Task::Bench { tables } => bench(&shell, tables),
        Task::Ci => ci::run(&shell),
    }
}

fn bench(shell: &Shell, tables_only: bool) -> Result<()> {
    cmd!(shell, "cargo build --release -p sumrank-cli -p sumrank-benches").run()?;
    if !tables_only {
        cmd!(shell, "cargo bench -p sumrank-benches --bench codes").run()?;
    }
    Ok(cmd!(shell, "cargo run --release --quiet -p sumrank-benches").run()?)
}
