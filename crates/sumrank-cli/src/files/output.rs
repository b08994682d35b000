//! A file to write, or standard output.

use std::fs::{self, OpenOptions};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use sumrank_storage::files::{folder_of, follow_links};

use super::identity::{Identity, Standard};
use super::replacement::Replacement;
use super::{Input, named};

/// Names that promise another format than SVG.
const OTHER_FORMATS: [&str; 14] = [
    "png", "jpg", "jpeg", "gif", "bmp", "tif", "tiff", "webp", "pdf", "eps", "ps", "svgz", "tex",
    "csv",
];

#[derive(clap::Args)]
#[command(next_help_heading = None::<&str>)]
pub(crate) struct OutputArgs {
    /// Write here and not to standard output. The file is replaced only once all of it is written
    #[arg(short = 'o', value_name = "FILE")]
    destination: Option<PathBuf>,
}

impl OutputArgs {
    pub(crate) fn open(&self) -> Result<Output> {
        Output::open(self.destination.as_deref())
    }

    pub(crate) fn open_binary(&self) -> Result<Output> {
        let output = self.open()?;
        ensure!(
            !output.is_terminal,
            "a binary stream is not written to a terminal: give -o FILE, or redirect the output"
        );
        Ok(output)
    }

    pub(crate) fn open_svg(&self) -> Result<Output> {
        Output::open_svg(self.destination.as_deref())
    }
}

/// An open output, unbuffered. A file keeps its old contents until [`Output::commit`].
///
/// Open it before the work starts: whatever can be known to fail, fails then.
pub(crate) struct Output {
    name: String,
    sink: Sink,
    identity: Option<Identity>,
    is_terminal: bool,
}

enum Sink {
    StandardOutput,
    /// A device, a pipe or an open descriptor, none of which can be replaced.
    Direct(Box<dyn Write + Send>),
    Replacement(Replacement),
}

impl Output {
    pub(crate) fn open(path: Option<&Path>) -> Result<Self> {
        let Some(path) = named(path) else { return Ok(Self::standard("standard output".into())) };
        Self::open_path(path).with_context(|| format!("cannot write {}", path.display()))
    }

    pub(crate) fn open_svg(path: Option<&Path>) -> Result<Self> {
        if let Some(path) = path
            && let Some(extension) = path.extension()
        {
            ensure!(
                !OTHER_FORMATS.iter().any(|format| extension.eq_ignore_ascii_case(format)),
                "cannot write {}: a figure is SVG, so name it {}",
                path.display(),
                path.with_extension("svg").display()
            );
        }
        Self::open(path)
    }

    fn standard(name: String) -> Self {
        let identity = Identity::of_standard(Standard::Output);
        Self { name, sink: Sink::StandardOutput, identity, is_terminal: io::stdout().is_terminal() }
    }

    fn open_path(path: &Path) -> io::Result<Self> {
        let (name, identity) = (path.display().to_string(), Identity::of_path(path));
        let is_special = match fs::metadata(path) {
            Ok(metadata) => !metadata.is_file(),
            Err(error) if error.kind() == io::ErrorKind::NotFound => false,
            Err(error) => return Err(error),
        };
        if !is_special && let Some(target) = follow_links(path)? {
            let folder = fs::canonicalize(folder_of(&target))?;
            let identity =
                identity.or(target.file_name().map(|name| Identity::Path(folder.join(name))));
            let sink = Sink::Replacement(Replacement::open(target)?);
            return Ok(Self { name, sink, identity, is_terminal: false });
        }
        // To open a standard stream again would lose its offset in the file behind it.
        let is = |stream| identity.is_some() && identity == Identity::of_standard(stream);
        if is(Standard::Output) {
            return Ok(Self::standard(name));
        }
        let (is_terminal, writer): (_, Box<dyn Write + Send>) = if is(Standard::Error) {
            (io::stderr().is_terminal(), Box::new(io::stderr()))
        } else {
            let file = OpenOptions::new().write(true).append(!is_special).open(path)?;
            (file.is_terminal(), Box::new(file))
        };
        Ok(Self { name, sink: Sink::Direct(writer), identity, is_terminal })
    }

    pub(crate) fn is_terminal(&self) -> bool {
        self.is_terminal
    }

    pub(crate) fn is_standard_output(&self) -> bool {
        matches!(self.sink, Sink::StandardOutput)
    }

    /// The file that a commit replaces. Without one, what is written is seen at once.
    pub(crate) fn replaced_file(&self) -> Option<&Path> {
        match &self.sink {
            Sink::Replacement(replacement) => Some(replacement.target()),
            _ => None,
        }
    }

    pub(crate) fn replaces(&self, input: &Input) -> bool {
        self.replaced_file().is_some() && self.identity == input.identity
    }

    /// Fails if one output would take the place of the other.
    pub(crate) fn check_apart_from(&self, other: &Self) -> Result<()> {
        let is_replaced = self.replaced_file().or(other.replaced_file()).is_some();
        ensure!(
            !is_replaced || self.identity != other.identity,
            "{} and {} are the same file, and each output needs its own",
            self.name,
            other.name
        );
        Ok(())
    }

    /// Writes the whole contents, and commits.
    pub(crate) fn save(mut self, contents: impl AsRef<[u8]>) -> Result<()> {
        self.write_all(contents.as_ref())?;
        self.commit()
    }

    pub(crate) fn commit(mut self) -> Result<()> {
        self.flush()?;
        if let Sink::Replacement(replacement) = self.sink {
            replacement.commit().with_context(|| format!("cannot write {}", self.name))?;
        }
        Ok(())
    }

    fn with_writer<T>(
        &mut self,
        action: impl FnOnce(&mut dyn Write) -> io::Result<T>,
    ) -> io::Result<T> {
        let result = match &mut self.sink {
            Sink::StandardOutput => action(&mut io::stdout()),
            Sink::Direct(writer) => action(writer),
            Sink::Replacement(replacement) => action(replacement.draft()),
        };
        result.map_err(|error| {
            io::Error::new(error.kind(), format!("cannot write {}: {error}", self.name))
        })
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.with_writer(|writer| writer.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.with_writer(|writer| writer.flush())
    }
}
