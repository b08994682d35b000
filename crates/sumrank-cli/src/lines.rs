//! Turns each line of the input into a line of output, in constant memory.

use std::io::{self, Read, Write};

use anyhow::{Error, Result, ensure};
use sumrank::Shape;
use sumrank::hamming_codes::internal::{utf8_reader, without_comment};
use sumrank::internal::run_pipeline;

use crate::files::{Input, Output, is_binary};

/// The line that stands for a word that could not be decoded.
pub(crate) const FAILED: &[u8] = b"failed\n";

/// How many lines of this width make one job: about 256 kB, and whole batches for the decoder.
pub(crate) fn lines_per_job(width: usize) -> usize {
    // Words of up to 4,096 digits are decoded fastest 256 at a time.
    let least = if width <= 4096 { 256 } else { 1 };
    ((1 << 18) / (width + 1)).next_power_of_two().max(least)
}

/// How many lines of this width a worker takes at once, where they need only stay in the cache.
pub(crate) fn lines_per_run(width: usize) -> usize {
    ((1 << 14) / (width + 1)).clamp(1, 64)
}

/// How a command's input is cut up.
#[derive(Clone, Copy)]
pub(crate) struct Cuts {
    /// The shape of the blocks, which sets the limit on a line.
    pub(crate) shape: Shape,
    /// About so many bytes are read at a time.
    pub(crate) job_bytes: usize,
    pub(crate) threads: usize,
}

impl Cuts {
    /// For a worker that depends on the lines before.
    pub(crate) fn in_order(shape: Shape) -> Self {
        Self { shape, job_bytes: 1 << 18, threads: 1 }
    }

    /// Above the longest message or word, with separators and a hint on every block.
    fn max_line(self) -> usize {
        if self.shape == Shape::BINARY_2X2 { 4 << 20 } else { 64 << 20 }
    }
}

/// What a command does with its lines.
pub(crate) trait Worker: Send {
    /// The number of characters that the next line is expected to have, or 0 if there is no fast path.
    fn width(&self) -> usize {
        0
    }

    /// Takes a line of [`Worker::width`] characters from the start of the text, if it is spelled
    /// as we write it. This is the fast path.
    fn take_digits(&mut self, _text: &[u8], _output: &mut Vec<u8>) -> Result<bool> {
        Ok(false)
    }

    /// Takes any number of such lines at once, where each ends in a line feed, and returns how many.
    fn take_run(&mut self, _text: &[u8], _output: &mut Vec<u8>) -> Result<usize> {
        Ok(0)
    }

    /// Takes any other line, which is not blank and has lost its comment.
    fn take_line(&mut self, line: &str, output: &mut Vec<u8>) -> Result<()>;

    /// Takes the line `failed`.
    fn take_failed(&mut self, output: &mut Vec<u8>) -> Result<()> {
        output.extend_from_slice(FAILED);
        Ok(())
    }

    /// Where the first line is refused, a likelier cause that the start of the input suggests.
    fn mistaken_input(&self, start: &[u8]) -> Option<&'static str> {
        looks_binary(start).then_some("this is binary data, so --bytes is probably missing")
    }

    /// Writes whatever it has held back.
    fn flush(&mut self, _output: &mut Vec<u8>) -> Result<()> {
        Ok(())
    }
}

/// Text in a legacy code page is not UTF-8 either, but nearly all of it is printable ASCII.
pub(crate) fn looks_binary(start: &[u8]) -> bool {
    let start = &start[..start.len().min(512)];
    let is_plain = |byte: &&u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    is_binary(start) && 8 * start.iter().filter(is_plain).count() < 7 * start.len()
}

/// Names the cause where a line has the wrong number of digits.
pub(crate) fn check_width(expected: usize, found: usize, unit: &str, line: &str) -> Result<()> {
    let is_decimal =
        line.trim().bytes().all(|byte| byte.is_ascii_digit()) && !line.starts_with('0');
    let advice = if found < expected && is_decimal {
        "; a spreadsheet may have dropped leading zeros"
    } else {
        ""
    };
    ensure!(found == expected, "expected {expected} {unit}, found {found}{advice}");
    Ok(())
}

#[derive(Default)]
struct Job {
    /// The first `filled` bytes are whole lines.
    text: Vec<u8>,
    filled: usize,
    output: Vec<u8>,
    lines: u64,
    error: Option<Error>,
    /// A likelier cause of the error, if this is the start of the input.
    advice: Option<&'static str>,
}

/// Returns each thread's worker. The lines before a bad one
/// are still written.
pub(crate) fn transform<W: Worker>(
    input: Input,
    mut output: Output,
    cuts: Cuts,
    hire: impl Fn() -> Result<W> + Sync,
) -> Result<Vec<W>> {
    let (name, halt) = (input.name.clone(), input.halter());
    let mut source = Chunks { reader: utf8_reader(input)?, rest: Vec::new(), after_return: false };
    let (mut lines, mut has_written) = (0, false);
    let workers = run_pipeline(
        cuts.threads,
        &halt,
        hire,
        |job: &mut Job| Ok(source.fill(job, cuts)?),
        |worker, job| {
            job.output.clear();
            let taken = take_lines(worker, job, cuts.max_line());
            job.error = worker.flush(&mut job.output).and(taken).err();
            job.advice =
                job.error.as_ref().and_then(|_| worker.mistaken_input(&job.text[..job.filled]));
        },
        |job| {
            output.write_all(&job.output)?;
            lines += job.lines;
            has_written |= !job.output.is_empty();
            let Some(mut error) = job.error.take() else { return Ok(()) };
            if !has_written && let Some(advice) = job.advice {
                error = error.context(advice);
            }
            Err(error.context(format!("{name}, line {lines}")))
        },
    )?;
    output.commit()?;
    Ok(workers)
}

fn is_line_end(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// Whole pieces are tested first, which the compiler turns into vector code.
fn line_length(text: &[u8]) -> usize {
    const PIECE: usize = 64;
    let is_inside =
        |piece: &&[u8; PIECE]| !piece.iter().fold(false, |ends, byte| ends | is_line_end(byte));
    let start = PIECE * text.as_chunks().0.iter().take_while(is_inside).count();
    text[start..].iter().position(is_line_end).map_or(text.len(), |end| start + end)
}

fn take_lines(worker: &mut impl Worker, job: &mut Job, max_line: usize) -> Result<()> {
    let mut rest = &job.text[..job.filled];
    job.lines = 0;
    while !rest.is_empty() {
        let run = worker.take_run(rest, &mut job.output)?;
        if run > 0 {
            (rest, job.lines) = (&rest[run * (worker.width() + 1)..], job.lines + run as u64);
            continue;
        }
        job.lines += 1;
        let mut end = worker.width();
        if !(end > 0
            && rest.get(end).is_some_and(is_line_end)
            && worker.take_digits(rest, &mut job.output)?)
        {
            end = line_length(rest);
            ensure!(end <= max_line, "the line is longer than the limit of {max_line} bytes");
            take_saved_line(worker, &rest[..end], &mut job.output)?;
        }
        rest = match &rest[end..] {
            [b'\r', b'\n', after @ ..] | [_, after @ ..] | after @ [] => after,
        };
    }
    Ok(())
}

fn take_saved_line(worker: &mut impl Worker, line: &[u8], output: &mut Vec<u8>) -> Result<()> {
    // Files that were joined keep their byte-order marks, and a spreadsheet pads empty rows.
    let line = str::from_utf8(line).map_or_else(|_| String::from_utf8_lossy(line), Into::into);
    let line = without_comment(&line)?.trim_start_matches('\u{feff}');
    match line.trim_matches(|c: char| c.is_whitespace() || matches!(c, ',' | ';' | '"' | '\x1a')) {
        // Excel may name its separator on a line of its own.
        "" | "sep=" => Ok(()),
        content if content.eq_ignore_ascii_case("failed") => worker.take_failed(output),
        _ => worker.take_line(line, output),
    }
}

/// Cuts a stream at line ends.
struct Chunks<R> {
    reader: R,
    /// The start of a line that the last job could not finish.
    rest: Vec<u8>,
    /// Whether the last job ended in a carriage return, which a line feed may still follow.
    after_return: bool,
}

impl<R: Read> Chunks<R> {
    /// Waits for no more than one whole line, so that a slow source is answered at once.
    fn fill(&mut self, job: &mut Job, cuts: Cuts) -> io::Result<bool> {
        let (bytes, mut end) = (cuts.job_bytes, self.rest.len());
        job.text.resize(job.text.len().max(end), 0);
        job.text[..end].copy_from_slice(&self.rest);
        job.filled = loop {
            job.text.resize(job.text.len().max(end + bytes), 0);
            let start = end;
            end += match self.reader.read(&mut job.text[start..start + bytes]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                Ok(0) => break end,
                count => count?,
            };
            if std::mem::take(&mut self.after_return) && job.text[0] == b'\n' {
                job.text.copy_within(1..end, 0);
                end -= 1;
            }
            match job.text[start..end].iter().rposition(is_line_end) {
                Some(last) => break start + last + 1,
                None if end > cuts.max_line() => break end,
                None => {}
            }
        };
        self.rest.clear();
        self.rest.extend_from_slice(&job.text[job.filled..end]);
        self.after_return = job.text[..end].last() == Some(&b'\r');
        Ok(job.filled > 0)
    }
}
