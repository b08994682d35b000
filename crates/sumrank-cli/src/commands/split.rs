//! `sumrank split`.

use std::ffi::OsString;
use std::fmt::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};
use sumrank_storage::files::{Split, Splitter};
use sumrank_storage::{Codec, Error, Layout};

use crate::files::{Input, Output};
use crate::shard_files::{allow_many_files, explain, folders_line, work};
use crate::{Machine, Status, report};

/// The summary gives the share that is survived for at most this many numbers of losses.
const SURVIVAL_LINES: usize = 12;

/// Split a file into shards, some of which may then be lost
#[derive(clap::Args)]
#[command(after_help = "\
It writes NAME.000.shard and onwards: for each group its data shards and its local parities, \
and then the global parities. If the file changes while it is read, the exit status is 1.

Examples:
  sumrank split backup.tar --across disks/*/
  sumrank split backup.tar -o shards/
  tar c photos | sumrank split - --name photos.tar -o shards/
  sumrank split backup.tar --groups 1 --group-size 10 --local 4 --global 0")]
pub(crate) struct Args {
    /// The file, or - for standard input
    #[arg(default_value = "-")]
    file: PathBuf,
    /// The number of groups
    #[arg(long, value_name = "G", default_value_t = Layout::default().groups)]
    groups: usize,
    /// The data shards in each group, which is how many a repair reads
    #[arg(long, value_name = "R", default_value_t = Layout::default().group_size)]
    group_size: usize,
    /// The parities of each group
    #[arg(long, value_name = "A", default_value_t = Layout::default().local)]
    local: usize,
    /// The parities of the whole file
    #[arg(long, value_name = "H", default_value_t = Layout::default().global)]
    global: usize,
    /// The folder for the shards, which is made if it is missing [default: the current one]
    #[arg(short = 'o', value_name = "DIR")]
    folder: Option<PathBuf>,
    /// Deal the shards out to these folders in turn. They must exist
    #[arg(long, value_name = "DIR", num_args = 1.., conflicts_with = "folder")]
    across: Vec<PathBuf>,
    /// The start of the shards' names [default: the file's name, or stdin]
    #[arg(long)]
    name: Option<OsString>,
    /// Replace earlier shards of that name
    #[arg(long)]
    force: bool,
}

impl Args {
    pub(super) fn run(self, machine: Machine) -> Result<Status> {
        let Self { groups, group_size, local, global, .. } = self;
        let layout = Layout { groups, group_size, local, global };
        let mut splitter = Splitter::new(layout).map_err(as_flags)?.with_overwrite(self.force);
        let input = Input::open(Some(&self.file))?;
        let path = Some(&*self.file).filter(|path| *path != Path::new("-"));
        let source = input.name.clone();
        if let Some(file) = input.file() {
            let is_folder = file.metadata().is_ok_and(|metadata| metadata.is_dir());
            ensure!(!is_folder, "{source} is a folder: pipe it through tar");
            splitter =
                splitter.with_source(file).with_context(|| format!("cannot read {source}"))?;
        }
        let name =
            self.name.as_deref().or(path.and_then(Path::file_name)).unwrap_or("stdin".as_ref());
        allow_many_files();
        let split = if self.across.is_empty() {
            splitter.split(input, &self.folder.unwrap_or_default(), name, &work(machine))
        } else {
            splitter.split_across(input, &self.across, name, &work(machine))
        };
        let split = split.map_err(explain)?;

        let mut text = summary(&split)?;
        if !self.across.is_empty() {
            let spare = split.spare_folders();
            text += &folders_line(spare, self.across.len());
            if spare == 0 {
                report("the loss of one folder can lose the file: give more folders or parities");
            }
        }
        if split.source_changed {
            report(format_args!(
                "{source} changed while it was read, so the shards may mix versions"
            ));
        }
        Output::open(None)?.save(text)?;
        Ok(if split.source_changed { Status::Failure } else { Status::Success })
    }
}

fn as_flags(error: Error) -> anyhow::Error {
    let Error::NoSuchLayout { limit, nearest, .. } = error else { return error.into() };
    let Layout { groups, group_size, local, global } = nearest;
    anyhow!(
        "this layout has no code: {limit}. The nearest that works is \
         --groups {groups} --group-size {group_size} --local {local} --global {global}"
    )
}

fn summary(Split { description, paths, .. }: &Split) -> Result<String> {
    let (layout, mut text) = (description.layout, String::new());
    let (first, last) = (paths[0].display(), paths[paths.len() - 1].display());
    writeln!(text, "shards    {} of {} bytes each", paths.len(), description.shard_bytes())?;
    writeln!(text, "          {first} to {last}\nlayout    {layout}")?;
    let overhead = 100.0 * layout.parity_count() as f64 / layout.data_count() as f64;
    writeln!(text, "overhead  {overhead:.1}%")?;

    let codec = Codec::new(layout)?;
    let reads = |shard| codec.plan(&[], &[shard]).map(|plan| plan.sources().len());
    let (of_data, of_last) = (reads(0)?, reads(layout.shard_count() - 1)?);
    write!(text, "repair    one lost shard is rebuilt from {of_data} of the others")?;
    if of_last != of_data {
        write!(text, ", a global parity from {of_last}")?;
    }

    let survival = codec.survival();
    let certain = survival.iter().take_while(|s| s.survived == s.patterns).count() - 1;
    writeln!(text, "\nsurvives  the loss of any {certain}")?;
    for (lost, counts) in survival.iter().enumerate().skip(certain + 1).take(SURVIVAL_LINES) {
        // Rounded down, so that nothing short of all is shown as 100%.
        let hundredths = u32::try_from(&counts.survived * 10_000_u32 / &counts.patterns)?;
        write!(text, "          {:.2}% of the losses of {lost}", f64::from(hundredths) / 100.0)?;
        if counts.patterns.bits() <= u64::BITS.into() {
            write!(text, " ({} of {})", counts.survived, counts.patterns)?;
        }
        writeln!(text)?;
    }
    writeln!(text, "          no loss of {} or more", survival.len())?;
    Ok(text)
}
