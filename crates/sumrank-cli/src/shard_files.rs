//! What `split`, `join`, `verify` and `repair` share.

use std::ffi::{OsStr, OsString};
use std::fs;
use std::ops::ControlFlow;
use std::path::PathBuf;

use anyhow::{Result, anyhow, bail, ensure};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use sumrank_storage::files::{Condition, FileError, Ignored, Inventory, Report, ShardSet, Work};

use crate::files::{Output, hold_interrupts};
use crate::{Machine, Status, report};

/// No more of the ignored files are named, nor of those that were passed over.
const NAMED_FILES: usize = 8;

/// What a command that has `--all` says where there are several files.
pub(crate) const ALL_OR_NAME: &str = "give --all for every file, or --name for one";

#[derive(clap::Args)]
pub(crate) struct ShardArgs {
    /// The shards, under any names. A folder stands for the files in it
    #[arg(value_name = "SHARD", required = true)]
    paths: Vec<PathBuf>,
    /// Take the file whose shards are NAME.000.shard and onwards [default: the one with the most]
    #[arg(long)]
    name: Option<OsString>,
}

impl ShardArgs {
    /// The shards of one file. The advice says how to reach any others.
    pub(crate) fn open(&self, advice: &str) -> Result<ShardSet> {
        allow_many_files();
        let shards = match &self.name {
            Some(name) => self.inventory()?.file(name)?,
            None => match ShardSet::open(&self.paths) {
                Err(several @ FileError::Ambiguous { .. }) => bail!("{several}, or {advice}"),
                opened => opened?,
            },
        };
        report_ignored(shards.ignored());
        if let others @ [_, ..] = shards.other_files() {
            let named = others.iter().take(NAMED_FILES).map(|name| name.display().to_string());
            let more = others.len().checked_sub(NAMED_FILES).filter(|&more| more > 0);
            let names = Vec::from_iter(named.chain(more.map(|more| format!("and {more} more"))));
            report(format_args!("passed over the shards of {}: {advice}", names.join(", ")));
        }
        Ok(shards)
    }

    /// Does a job for every file. One that fails is reported, and does not stop the others.
    pub(crate) fn for_each_file(
        &self,
        mut job: impl FnMut(&OsStr, Result<ShardSet>) -> Result<Status>,
    ) -> Result<Status> {
        allow_many_files();
        let (inventory, mut files, mut failures) = (self.inventory()?, 0, 0);
        for (name, shards) in inventory.files() {
            let shards = match shards {
                Err(ruined @ FileError::NoShards { .. }) => Err(ruined.into()),
                // Any other error is the process's, and the file must not be taken for lost.
                opened => Ok(opened.inspect(|shards| report_ignored(shards.ignored()))?),
            };
            let ended = job(name, shards);
            if let Err(error) = &ended {
                report(format_args!("{}: {error:#}", name.display()));
            }
            files += 1;
            failures += usize::from(!matches!(ended, Ok(Status::Success)));
        }
        if failures > 0 {
            report(format_args!("not intact: {failures} of {files} files"));
            return Ok(Status::Failure);
        }
        Ok(Status::Success)
    }

    fn inventory(&self) -> Result<Inventory> {
        let inventory = Inventory::open(&self.paths)?;
        report_ignored(&inventory.ignored());
        Ok(inventory)
    }
}

fn report_ignored(files: &[Ignored]) {
    for ignored in files.iter().take(NAMED_FILES) {
        report(format_args!("ignored: {ignored}"));
    }
    if files.len() > NAMED_FILES {
        report(format_args!("ignored: {} more files", files.len() - NAMED_FILES));
    }
}

/// The line of `split` and `verify` on the loss of whole folders.
pub(crate) fn folders_line(spare: usize, folders: usize) -> String {
    match spare {
        0 => format!("folders   none of the {folders} may be lost\n"),
        _ => format!("folders   any {spare} of the {folders} may be lost\n"),
    }
}

/// A repair holds each shard open, and a draft for each. Many systems allow only 256 or 1,024 files
/// until a process asks for more.
pub(crate) fn allow_many_files() {
    #[cfg(unix)]
    {
        use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};

        const WANTED: u64 = 10_000;
        let Rlimit { current, maximum } = getrlimit(Resource::Nofile);
        if current.is_some_and(|current| current < WANTED) {
            let current = Some(maximum.map_or(WANTED, |maximum| maximum.min(WANTED)));
            // If this is refused and the limit matters, opening a file will say so.
            _ = setrlimit(Resource::Nofile, Rlimit { current, maximum });
        }
    }
}

pub(crate) fn check_is_no_shard(output: &Output, shards: &ShardSet) -> Result<()> {
    if let Some(target) = output.replaced_file().and_then(|path| fs::canonicalize(path).ok()) {
        let mut paths = shards.paths().filter_map(|(_, path)| fs::canonicalize(path).ok());
        ensure!(!paths.any(|path| path == target), "{} is one of the shards", target.display());
    }
    Ok(())
}

/// Work that shows a bar on standard error, if that is a terminal, until it is dropped.
pub(crate) fn work(machine: Machine) -> Work<'static> {
    let style = |template| ProgressStyle::with_template(template).expect("the template is valid");
    let bar = ProgressBar::no_length()
        .with_style(style("{spinner} {decimal_bytes}, {decimal_bytes_per_sec}"))
        .with_finish(ProgressFinish::AndClear);
    let work = Work::new().with_threads(machine.threads()).with_backend(machine.backend);
    work.holding_interrupts(hold_interrupts).on_progress(move |progress| {
        if let (Some(total), None) = (progress.total, bar.length()) {
            bar.set_style(style("{wide_bar} {percent}%, {decimal_bytes_per_sec}, {eta} left"));
            bar.set_length(total);
        }
        bar.set_position(progress.done);
        ControlFlow::Continue(())
    })
}

/// The library's error, in the command's terms.
pub(crate) fn explain(error: FileError) -> anyhow::Error {
    match error {
        // As itself, a closed pipe is still seen to be one.
        FileError::Stream(error) => error.into(),
        FileError::Exists { .. } => {
            anyhow!("{error}: give --force to replace the shards of that name")
        }
        _ => error.into(),
    }
}

/// Such as "missing shards: 3, 7" and "damaged shards: 0".
pub(crate) fn faults(report: &Report) -> Vec<String> {
    let describe = |condition| {
        let indices: Vec<_> = report.indices(condition).iter().map(usize::to_string).collect();
        (!indices.is_empty()).then(|| format!("{condition} shards: {}", indices.join(", ")))
    };
    [Condition::Missing, Condition::Damaged, Condition::Draft]
        .into_iter()
        .filter_map(describe)
        .collect()
}
