//! Times one way of processing a workload, and checks what it gives.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use sumrank::{SumRankCode, SumRankDecoder, Word};
use sumrank_benches::Workload;

use crate::libfec::Libfec;

/// Seconds for one word.
pub(crate) type Seconds = f64;

/// Passes are repeated for this long, and at least twice.
const PATIENCE: Duration = Duration::from_millis(400);

/// The words are restored in groups of this many, outside the timing.
const GROUP: usize = 256;

/// The fastest pass, since other work on the machine only ever adds time.
pub(crate) fn fastest(words: usize, mut pass: impl FnMut() -> Result<Duration>) -> Result<Seconds> {
    let start = Instant::now();
    let mut best = pass()?.min(pass()?);
    while start.elapsed() < PATIENCE {
        best = best.min(pass()?);
    }
    Ok(best.as_secs_f64() / words as f64)
}

fn in_place<W: Clone + PartialEq>(
    input: &[W],
    expected: &[W],
    mut process: impl FnMut(&mut [W]),
) -> Result<Seconds> {
    let mut group = input[..GROUP.min(input.len())].to_vec();
    fastest(input.len(), || {
        let mut total = Duration::ZERO;
        for (input, expected) in input.chunks(GROUP).zip(expected.chunks(GROUP)) {
            let group = &mut group[..input.len()];
            group.clone_from_slice(input);
            let start = Instant::now();
            process(group);
            total += start.elapsed();
            ensure!(group == expected, "a word was decoded wrongly");
        }
        Ok(total)
    })
}

pub(crate) fn singly(
    decoder: &mut impl SumRankDecoder,
    input: &[Word],
    expected: &[Word],
) -> Result<Seconds> {
    in_place(input, expected, |words| words.iter_mut().for_each(|word| _ = decoder.correct(word)))
}

pub(crate) fn batched(
    decoder: &mut impl SumRankDecoder,
    input: &[Word],
    expected: &[Word],
) -> Result<Seconds> {
    let mut outcomes = Vec::new();
    in_place(input, expected, |words| decoder.correct_batch(words, &mut outcomes))
}

pub(crate) fn encoding(Workload { code, sent, .. }: &Workload) -> Result<Seconds> {
    let messages = sent.iter().map(|word| code.message(word)).collect::<Result<Vec<_>, _>>()?;
    let mut messages = messages.iter().cycle();
    let zeros = vec![Word::zeros(code.length()); sent.len()];
    in_place(&zeros, sent, |words| {
        words
            .iter_mut()
            .zip(&mut messages)
            .for_each(|(word, message)| _ = code.encode_into(message, word));
    })
}

/// Only libfec's own calls are timed, and not the conversion to its form of a word.
pub(crate) fn peer(libfec: &Libfec, workload: &Workload) -> Result<Seconds> {
    let mut peer = libfec.decoder(&workload.code)?;
    let [received, sent] = [&workload.received, &workload.sent]
        .map(|words| words.iter().map(|word| peer.convert(word)).collect::<Vec<_>>());
    in_place(&received, &sent, |words| words.iter_mut().for_each(|word| peer.correct(word)))
}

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

/// From the start of the process to its end.
pub(crate) fn run(command: &mut Command) -> Result<Duration> {
    let start = Instant::now();
    ensure!(command.status()?.success(), "{command:?} failed");
    Ok(start.elapsed())
}

/// `sumrank decode --output codeword`, from one file to another.
pub(crate) fn decode_command(
    workload: &Workload,
    input: &LargeFile,
    threads: usize,
) -> Result<Seconds> {
    let mut command = command("decode", &workload.code, threads)?;
    command.args(["--output", "codeword"]);
    let expected: String = workload.sent.iter().map(|word| format!("{word}\n")).collect();
    fastest(input.words, || {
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
        Ok(elapsed)
    })
}
