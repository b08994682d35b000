//! `sumrank verify`.

use std::fmt::Write as _;
use std::io::Write as _;

use anyhow::Result;
use serde_json::{Value, json};
use sumrank_storage::Layout;
use sumrank_storage::files::{Condition, Ignored, Report, ShardReport, ShardSet, State};

use crate::files::OutputArgs;
use crate::shard_files::{ALL_OR_NAME, ShardArgs, check_is_no_shard, explain, folders_line, work};
use crate::{Machine, Status};

/// Read all of a file's shards, and say whether they are intact, repairable or lost
#[derive(clap::Args)]
#[command(after_help = "\
The exit status is 0 only if they are intact. Given several folders, it says how many of them may be lost.

Examples:
  sumrank verify --all disks/*/
  sumrank verify shards/ --json")]
pub(crate) struct Args {
    #[command(flatten)]
    shards: ShardArgs,
    /// Verify every file that has shards there
    #[arg(long, conflicts_with = "name")]
    all: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    output: OutputArgs,
}

/// What was found of one file.
struct Findings {
    report: Report,
    ignored: Vec<Ignored>,
    folders: usize,
}

impl Args {
    pub(super) fn run(self, machine: Machine) -> Result<Status> {
        if self.all {
            return self.run_on_all(machine);
        }
        let (shards, output) = (self.shards.open(ALL_OR_NAME)?, self.output.open()?);
        check_is_no_shard(&output, &shards)?;
        let found = Findings::of(&shards, machine)?;
        output.save(if self.json { format!("{:#}\n", json(&found)) } else { text(&found)? })?;
        Ok(found.status())
    }

    fn run_on_all(self, machine: Machine) -> Result<Status> {
        let (mut output, mut objects, mut gap) = (self.output.open()?, Vec::new(), "");
        // A fault of the output is the whole command's, and no file's.
        let mut output_error = None;
        let status = self.shards.for_each_file(|name, shards| {
            if let Ok(shards) = &shards {
                output_error = output_error.take().or(check_is_no_shard(&output, shards).err());
            }
            let found = shards.and_then(|shards| Findings::of(&shards, machine));
            if self.json {
                let mut object = found.as_ref().map_or_else(unreadable, json);
                object["name"] = name.to_string_lossy().into();
                objects.push(object);
            } else {
                let lost = |_| Ok(format!("state     {}\n", State::Lost));
                let text = found.as_ref().map_or_else(lost, text)?;
                let written = write!(output, "{gap}name      {}\n{text}", name.display());
                output_error = output_error.take().or(written.err().map(Into::into));
                gap = "\n";
            }
            Ok(found?.status())
        })?;
        output_error.map_or(Ok(()), Err)?;
        output.save(if self.json {
            format!("{:#}\n", Value::Array(objects))
        } else {
            String::new()
        })?;
        Ok(status)
    }
}

impl Findings {
    fn of(shards: &ShardSet, machine: Machine) -> Result<Self> {
        let report = shards.verify(&work(machine)).map_err(explain)?;
        Ok(Self { report, ignored: shards.ignored().to_vec(), folders: shards.folders().len() })
    }

    fn status(&self) -> Status {
        if self.report.state() == State::Intact { Status::Success } else { Status::Failure }
    }

    /// How many folders may be lost, if there are several.
    fn spare_folders(&self) -> Option<usize> {
        (self.folders > 1).then(|| self.report.spare_folders())
    }
}

fn text(findings: &Findings) -> Result<String> {
    let found = &findings.report;
    let (file, mut text) = (&found.description, String::new());
    writeln!(text, "state     {}\nlength    {} bytes", found.state(), file.length)?;
    writeln!(text, "blake3    {}\nlayout    {}", file.hash_hex(), file.layout)?;
    if let Some(spare) = findings.spare_folders() {
        text += &folders_line(spare, findings.folders);
    }
    for shard in found.shards.iter().filter(|shard| shard.condition != Condition::Intact) {
        write!(text, "{:<10}shard {}", shard.condition, shard.index)?;
        match (&shard.path, shard.bad_chunks) {
            (None, _) => writeln!(text),
            (Some(path), _) if shard.condition == Condition::Draft => {
                writeln!(text, ", {}: a repair finishes its split", path.display())
            }
            (Some(path), 0) => writeln!(text, ", {}: a header or the size", path.display()),
            (Some(path), bad) => {
                writeln!(text, ", {}: {bad} of {} chunks", path.display(), file.stripes())
            }
        }?;
    }
    let cause = if found.fails_hash { ", which fail the hash" } else { "" };
    for range in &found.lost_ranges {
        writeln!(text, "lost      bytes {} to {}{cause}", range.start, range.end - 1)?;
    }
    Ok(text)
}

/// The object of a file of which no shard could be opened.
fn unreadable(error: &anyhow::Error) -> Value {
    json!({ "state": State::Lost.to_string(), "error": format!("{error:#}") })
}

fn json(findings: &Findings) -> Value {
    let Findings { report: found, ignored, .. } = findings;
    let Layout { groups, group_size, local, global } = found.description.layout;
    let shard = |shard: &ShardReport| {
        json!({
            "index": shard.index,
            "path": shard.path.as_ref().map(|path| path.to_string_lossy()),
            "state": shard.condition.to_string(),
            "bad_chunks": shard.bad_chunks,
        })
    };
    let other =
        |file: &Ignored| json!({ "path": file.path.to_string_lossy(), "reason": file.reason });
    json!({
        "state": found.state().to_string(),
        "length": found.description.length,
        "blake3": found.description.hash_hex(),
        "layout": { "groups": groups, "group_size": group_size, "local": local, "global": global },
        "missing": found.indices(Condition::Missing),
        "damaged": found.indices(Condition::Damaged),
        "lost_ranges": Vec::from_iter(found.lost_ranges.iter().map(|range| [range.start, range.end])),
        "fails_hash": found.fails_hash,
        "shards": Vec::from_iter(found.shards.iter().map(shard)),
        "ignored": Vec::from_iter(ignored.iter().map(other)),
        "drafts": found.indices(Condition::Draft),
        "spare_folders": findings.spare_folders(),
    })
}
