//! Times the `sumrank` command, from the start of its process to the end.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use sumrank::{SumRankCode, Word};
use sumrank_benches::Workload;

use crate::measure::Runner;

/// A file of some 64 MB: the words as text, over and over.
pub(crate) struct LargeFile {
    file: tempfile::NamedTempFile,
    pub(crate) words: usize,
}

impl LargeFile {
    pub(crate) fn new(words: &[Word]) -> Result<Self> {
        let text: String = words.iter().map(|word| format!("{word}\n")).collect();
        let repeats = (64 << 20) / text.len();
        let file = tempfile::NamedTempFile::new()?;
        let mut writer = BufWriter::new(file.as_file());
        (0..repeats).try_for_each(|_| writer.write_all(text.as_bytes()))?;
        writer.into_inner().map_err(|error| error.into_error())?.sync_all()?;
        Ok(Self { file, words: repeats * words.len() })
    }

    pub(crate) fn open(&self) -> Result<File> {
        Ok(self.file.reopen()?)
    }
}

/// The `sumrank` that was built beside this program.
pub(crate) fn program() -> Result<PathBuf> {
    Ok(std::env::current_exe()?.with_file_name("sumrank"))
}

/// The `sumrank` command, with arguments that name the code and its back end.
pub(crate) fn command(name: &str, code: &SumRankCode, threads: usize) -> Result<Command> {
    let mut command = Command::new(program()?);
    command.args([
        name,
        "-l",
        &code.length().to_string(),
        "--c1",
        &code.c1().to_string(),
        "--c2",
        &code.c2().to_string(),
    ]);
    command.args(["--backend", &code.backend().to_string(), "--threads", &threads.to_string()]);
    command.stdout(Stdio::null()).stderr(Stdio::null());
    Ok(command)
}

pub(crate) fn run(command: &mut Command) -> Result<Duration> {
    run_together(std::slice::from_mut(command))
}

/// The time until the last has ended.
pub(crate) fn run_together(commands: &mut [Command]) -> Result<Duration> {
    let start = Instant::now();
    let children = commands.iter_mut().map(Command::spawn).collect::<Result<Vec<_>, _>>()?;
    for (mut child, command) in children.into_iter().zip(commands) {
        ensure!(child.wait()?.success(), "{command:?} failed");
    }
    Ok(start.elapsed())
}

/// `sumrank decode --output codeword`, from one file to another.
pub(crate) fn decode(workload: &Workload) -> Result<Runner<'_>> {
    let input = LargeFile::new(&workload.received)?;
    let mut command = command("decode", &workload.code, 1)?;
    command.args(["--output", "codeword"]);
    let expected: String = workload.sent.iter().map(|word| format!("{word}\n")).collect();
    Ok(Box::new(move || {
        let output = tempfile::NamedTempFile::new()?;
        let elapsed = run(command.stdin(input.open()?).stdout(output.reopen()?))?;
        let written = std::fs::read(output.path())?;
        ensure!(
            written.len() / (workload.code.length() + 1) == input.words,
            "the command lost words"
        );
        ensure!(
            written.chunks(expected.len()).all(|part| part == expected.as_bytes()),
            "the command decoded wrongly"
        );
        Ok((input.words, elapsed))
    }))
}
