//! Reads results from CSV, as we write it or as a spreadsheet or an editor saves it again.

use std::collections::BTreeMap;
use std::io::Read;

use anyhow::{Context, Result, anyhow, bail, ensure};
use clap::ValueEnum;
use csv::{ReaderBuilder, StringRecord, Trim};
use sumrank::hamming_codes::internal::utf8_reader;
use sumrank::simulation::Tally;
use sumrank::{Blocks, Family, Shape};

use super::code_name::NONE;
use super::{ChannelKind, CodeName, Experiment, MAX_POINTS, MAX_WORDS, Results, Shards};

const MAX_BYTES: usize = 64 << 20;

/// Gives `take` the results in a file. Files that were joined end to end hold several.
pub(crate) fn read(source: impl Read, mut take: impl FnMut(Results) -> Result<()>) -> Result<()> {
    let text = read_text(source)?;
    let (skipped, table, delimiter) = find_table(&text)?;
    let mut reader = ReaderBuilder::new()
        .delimiter(delimiter)
        .flexible(true)
        .trim(Trim::All)
        .from_reader(table.as_bytes());
    let header = reader.headers()?.clone();
    let mut parts = BTreeMap::<[String; 2], Part>::new();
    for record in reader.records() {
        let record = record?;
        let row = NamedCells { header: &header, record: &record };
        if row.is_note() {
            continue;
        }
        let line = || skipped + line_number(table, &record);
        row.add_to(&mut parts).with_context(|| format!("line {}", line()))?;
    }
    ensure!(!parts.is_empty(), "the table has no rows");
    parts.into_iter().try_for_each(|([shards, run], part)| take(part.check(&shards, &run)?))
}

/// The text in UTF-8, with every line end as `\n`.
fn read_text(source: impl Read) -> Result<String> {
    let mut bytes = Vec::new();
    utf8_reader(source)?.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    ensure!(bytes.len() <= MAX_BYTES, "the file is over the limit of {} MiB", MAX_BYTES >> 20);
    // Our columns are ASCII, so a legacy code page can only touch what someone has added.
    let text = String::from_utf8_lossy(&bytes).replace("\r\n", "\n").replace('\r', "\n");
    if let Some(index) = text.lines().position(|line| line.contains('\0')) {
        bail!(
            "line {}: this is not text; was UTF-16 added to a file that has another encoding?",
            index + 1
        );
    }
    // Files that were joined keep their byte-order marks, and Windows ends them with Ctrl-Z.
    Ok(text.replace(['\u{feff}', '\u{1a}'], ""))
}

/// Skips any title. Returns the number of lines skipped, the rest, and its delimiter.
fn find_table(text: &str) -> Result<(usize, &str, u8)> {
    let mut start = 0;
    for (skipped, line) in text.split_inclusive('\n').enumerate() {
        let is_header = |delimiter: &u8| {
            let cells =
                line.split(char::from(*delimiter)).map(|cell| cell.trim().trim_matches('"'));
            cells.filter(|cell| is_named(cell, "point") || is_named(cell, "failed")).count() >= 2
        };
        if let Some(delimiter) = b",;\t|".iter().copied().find(is_header) {
            return Ok((skipped, &text[start..], delimiter));
        }
        start += line.len();
    }
    bail!("not a simulation's CSV: no line names the columns point and failed")
}

fn is_named(cell: &str, name: &str) -> bool {
    cell.eq_ignore_ascii_case(name)
}

/// The parser's own count puts a record at the first of the blank lines above it.
fn line_number(table: &str, record: &StringRecord) -> usize {
    let (line, byte) = record.position().map_or((0, 0), |at| (at.line(), at.byte()));
    line as usize + table.bytes().skip(byte as usize).take_while(|&byte| byte == b'\n').count()
}

/// The rows so far that have one `shards` and one `run`.
struct Part {
    experiment: Experiment,
    tallies: Vec<Tally>,
}

impl Part {
    fn check(self, shards: &str, fingerprint: &str) -> Result<Results> {
        let Self { experiment, tallies } = self;
        let shards: Shards = shards.parse()?;
        let expected = shards.words(experiment.words);
        let has_every_point = experiment.fingerprint() == fingerprint;
        let is_whole = |tally: &Tally| {
            let ended_early = experiment.errors == Some(tally.lost());
            tally.words() == expected || (ended_early && tally.words() < expected)
        };
        // An edited setting is the likelier cause, and the fingerprint shows that.
        if has_every_point && let Some(tally) = tallies.iter().find(|tally| !is_whole(tally)) {
            bail!(
                "shard {shards} has {expected} words at each point, but a row says {}",
                tally.words()
            );
        }
        Ok(Results { experiment, shards, tallies, has_every_point })
    }
}

/// A row of the table, whose cells are found by the names of their columns.
struct NamedCells<'a> {
    header: &'a StringRecord,
    record: &'a StringRecord,
}

impl NamedCells<'_> {
    /// Whether it is blank, a comment, or the header again.
    fn is_note(&self) -> bool {
        let first = self.record.iter().find(|cell| !cell.is_empty());
        first.is_none_or(|cell| cell.starts_with('#'))
            || self.cell("point").is_ok_and(|cell| is_named(cell, "point"))
    }

    fn add_to(&self, parts: &mut BTreeMap<[String; 2], Part>) -> Result<()> {
        let version = self.count("version")?;
        ensure!(
            matches!(version, 1..=4),
            "the version is {version}, and this release reads 1 to 4"
        );
        let (experiment, point) = (self.settings(version)?, self.number("point")?);
        let tally = Tally::new(self.count("words")?, self.count("failed")?, self.count("wrong")?)
            .context("failed and wrong add up to more than words")?;
        let key = [self.shards()?.to_string(), self.cell("run")?.to_ascii_lowercase()];
        let part = parts
            .entry(key)
            .or_insert_with(|| Part { experiment: experiment.clone(), tallies: Vec::new() });
        part.experiment.check_same_settings(&experiment)?;
        ensure!(
            !part.experiment.points.contains(&point),
            "the shards overlap: point {point} came before"
        );
        ensure!(part.tallies.len() < MAX_POINTS, "a run has at most {MAX_POINTS} points");
        part.experiment.points.push(point);
        part.tallies.push(tally);
        Ok(())
    }

    fn shards(&self) -> Result<Shards> {
        let cell = self.cell("shards")?;
        cell.to_ascii_lowercase().parse().with_context(|| quoted("shards", cell))
    }

    fn settings(&self, version: u64) -> Result<Experiment> {
        let (channel, seed) = (self.cell("channel")?, self.cell("seed")?);
        let digits = seed.strip_prefix(['s', 'S']).and_then(|digits| digits.parse().ok());
        Ok(Experiment {
            channel: ChannelKind::from_str(channel, true).map_err(|_| {
                anyhow!(
                    "{}: not weight, rank, network, bits, symbols or packets",
                    quoted("channel", channel)
                )
            })?,
            loss: self.number("loss")?,
            code: self.code(version)?,
            decoder: self.name("decoder")?,
            seed: digits.with_context(|| {
                format!("{}: not s and digits, so it may have been rounded", quoted("seed", seed))
            })?,
            words: self.count("run_words")?,
            errors: match version {
                1 => None,
                2 => Some(self.count("run_errors")?),
                _ => self.count_or_none("run_errors")?,
            },
            points: Vec::new(),
        })
    }

    fn code(&self, version: u64) -> Result<CodeName> {
        let length = self.size("length")?;
        if version < 3 {
            let components = vec![self.name("c1")?, self.name("c2")?];
            let blocks = Blocks::equal(Shape::BINARY_2X2, length);
            return Ok(CodeName::new(Family::Sr, blocks, components, None));
        }
        let blocks = match version {
            3 => Blocks::equal(self.cell("block")?.parse()?, length),
            _ => self.cell("blocks")?.parse::<Blocks>()?,
        };
        ensure!(
            blocks.length() == length,
            "length is {length}, and there are {} blocks",
            blocks.length()
        );
        let code = CodeName::new(
            self.cell("family")?.to_ascii_lowercase().parse()?,
            blocks.over(self.size("q")?)?,
            self.names("components")?,
            self.count_or_none("distance")?,
        );
        if version == 3 {
            return Ok(code);
        }
        Ok(CodeName {
            interleave: self.size("interleave")?,
            generator: self.name_or_none("generator")?,
            checks: self.name_or_none("checks")?,
            ..code
        })
    }

    fn cell(&self, column: &str) -> Result<&str> {
        let mut places = self.header.iter().enumerate().filter(|(_, cell)| is_named(cell, column));
        let (index, _) = places.next().with_context(|| format!("there is no column {column}"))?;
        ensure!(places.next().is_none(), "two columns are named {column}");
        let cell = self.record.get(index).filter(|cell| !cell.is_empty());
        cell.with_context(|| format!("{column} is missing"))
    }

    fn name(&self, column: &str) -> Result<String> {
        checked_name(column, self.cell(column)?)
    }

    fn names(&self, column: &str) -> Result<Vec<String>> {
        let names = self.cell(column)?.split_whitespace().filter(|name| !is_named(name, NONE));
        names.map(|name| checked_name(column, name)).collect()
    }

    fn name_or_none(&self, column: &str) -> Result<Option<String>> {
        Ok(Some(self.name(column)?).filter(|name| !is_named(name, NONE)))
    }

    fn size(&self, column: &str) -> Result<usize> {
        Ok(usize::try_from(self.count(column)?)?)
    }

    fn count_or_none(&self, column: &str) -> Result<Option<u64>> {
        if is_named(self.cell(column)?, NONE) { Ok(None) } else { self.count(column).map(Some) }
    }

    /// A decimal comma is fine. The run's fingerprint shows a number that is misread or rounded.
    fn number(&self, column: &str) -> Result<f64> {
        let cell = self.cell(column)?;
        let number = cell.replace(',', ".").parse::<f64>().ok();
        let number = number.filter(|number| (0.0..=MAX_WORDS as f64).contains(number));
        number
            .map(f64::abs)
            .with_context(|| format!("{}: not a weight or a probability", quoted(column, cell)))
    }

    /// `12.0` is 12, but `12.000` may be twelve thousand, and `1.2E+11` may be rounded.
    fn count(&self, column: &str) -> Result<u64> {
        let cell = self.cell(column)?;
        let digits = match cell.split_once(['.', ',']) {
            Some((whole, "0" | "00")) => whole,
            _ => cell,
        };
        digits.parse().ok().filter(|&count| count <= MAX_WORDS).with_context(|| {
            format!(
                "{}: a count must be plain digits, with no separator or exponent, up to 10^15",
                quoted(column, cell)
            )
        })
    }
}

/// Text that is written out again, and so must not start like a formula.
fn checked_name(column: &str, text: &str) -> Result<String> {
    let is_name = text.starts_with(|first: char| first.is_ascii_alphabetic())
        && text.bytes().all(|byte| byte.is_ascii_graphic());
    ensure!(is_name, "{}: not a name that simulate writes", quoted(column, text));
    Ok(text.to_owned())
}

fn quoted(column: &str, cell: &str) -> String {
    format!("{column} is {:?}", cell.chars().take(40).collect::<String>())
}
