//! The `sumrank` command: arguments, text in and out, progress and plots. It holds no mathematics.

mod bytes;
mod clock;
mod code_args;
mod commands;
mod files;
mod lines;
mod numbers;
mod packets;
mod plots;
mod results;
mod shard_files;
mod table_format;
mod word_lines;

use std::ffi::OsString;
use std::io::{self, Write};

use clap::Parser;
use sumrank::BlockDecoder;
use sumrank::f4::Backend;
use sumrank::stream::CorrectionTally;

/// Error-correcting codes in the sum-rank metric.
///
/// A word is a sequence of matrices, its blocks, written as a line of hex digits. A message is a line of 0 and 1, or of
/// digits below p over a field of odd characteristic p.
#[derive(Parser)]
#[command(name = "sumrank", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
    #[command(flatten)]
    machine: Machine,
}

const EXAMPLES: &str = "\
Examples:
  sumrank demo
  sumrank info -l 255 -d 33
  sumrank encode -l 255 -d 33 --random 1000 | sumrank channel --weight 16 |
    sumrank decode -l 255 -d 33
  sumrank demo --block 8 -l 32 -d 13
  sumrank demo -q 3 --block 3 -l 26 -d 9

Exit status: 0 for success, 1 where a word could not be decoded or a check failed, 2 for bad usage or input.";

/// How the work is done. It changes no result.
#[derive(clap::Args, Clone, Copy)]
#[command(next_help_heading = "Machine")]
struct Machine {
    /// How many threads to use [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// The instruction set: auto, portable, sse4.2, avx2, avx2+gfni or avx512
    #[arg(long, global = true, default_value = "auto", value_name = "NAME")]
    backend: Backend,
}

impl Machine {
    fn threads(self) -> usize {
        self.threads.map_or_else(
            || std::thread::available_parallelism().map_or(1, usize::from),
            usize::from,
        )
    }

    /// Runs library code that uses rayon on the chosen number of threads.
    fn in_pool<R: Send>(self, work: impl FnOnce() -> R + Send) -> anyhow::Result<R> {
        Ok(rayon::ThreadPoolBuilder::new().num_threads(self.threads()).build()?.install(work))
    }
}

/// How a command ended, if its usage and input were good.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Success,
    /// A word could not be decoded, or a check failed.
    Failure,
}

/// Writes a line to standard error, which may be closed.
fn report(message: impl std::fmt::Display) {
    let _ = writeln!(io::stderr(), "sumrank: {message}");
}

/// Shows how near the damage has come to what can be corrected.
fn report_corrections(corrections: CorrectionTally, decoder: &dyn BlockDecoder) {
    let (words, weight) = (corrections.words(), corrections.greatest_weight());
    let (radius, reach) = (decoder.radius(), decoder.reach());
    let beyond = if reach > radius { format!(", reach {reach}") } else { String::new() };
    report(format_args!(
        "{words} words corrected, greatest weight {weight}, radius {radius}{beyond}"
    ));
}

/// Runs the command, and returns its exit status. The first argument is the program's name.
#[doc(hidden)]
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let status = match Cli::try_parse_from(arguments) {
        Ok(Cli { command, machine }) => exit_status(command.run(machine)),
        Err(usage) => {
            let _ = usage.print();
            if usage.use_stderr() { 2 } else { 0 }
        }
    };
    // A host such as Python does not flush Rust's buffer when it exits.
    let _ = io::stdout().flush();
    status
}

fn exit_status(ended: anyhow::Result<Status>) -> u8 {
    match ended {
        Ok(Status::Success) => 0,
        Ok(Status::Failure) => 1,
        Err(error) if error.chain().any(is_closed_pipe) => 0,
        Err(error) => {
            report(format_args!("{error:#}"));
            2
        }
    }
}

fn is_closed_pipe(cause: &(dyn std::error::Error + 'static)) -> bool {
    cause.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}
