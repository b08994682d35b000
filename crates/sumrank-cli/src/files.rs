//! Where a command reads and writes.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use atomic_write_file::AtomicWriteFile;

use crate::halt::Halt;

#[derive(clap::Args)]
#[command(next_help_heading = None::<&str>)]
pub(crate) struct InputArgs {
    /// The input [default: standard input]
    file: Option<PathBuf>,
}

/// An open input, with the name that errors give it.
pub(crate) struct Input {
    pub(crate) name: String,
    pub(crate) reader: Box<dyn Read + Send>,
    pub(crate) halt: Halt,
}

impl InputArgs {
    pub(crate) fn open(&self) -> Result<Input> {
        Input::open(self.file.as_deref())
    }
}

impl Input {
    pub(crate) fn open(path: Option<&Path>) -> Result<Self> {
        let halt = Halt::default();
        let (name, reader) = match named(path) {
            Some(path) => {
                (path.display().to_string(), File::open(path).map(|file| halt.guard(file)))
            }
            None => ("standard input".to_owned(), halt.guard_standard_input()),
        };
        Ok(Self { reader: reader.with_context(|| format!("cannot read {name}"))?, name, halt })
    }
}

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

    pub(crate) fn write_all(&self, text: impl AsRef<[u8]>) -> Result<()> {
        let mut output = self.open()?;
        output.write_all(text.as_ref())?;
        output.commit()
    }
}

/// An open output, unbuffered. A file keeps its old contents until [`Output::commit`].
pub(crate) struct Output {
    name: String,
    sink: Sink,
}

enum Sink {
    Direct(Box<dyn Write + Send>),
    Replacement(AtomicWriteFile),
}

impl Output {
    pub(crate) fn open(path: Option<&Path>) -> Result<Self> {
        let Some(path) = named(path) else {
            return Ok(Self {
                name: "standard output".to_owned(),
                sink: Sink::Direct(Box::new(io::stdout())),
            });
        };
        let name = path.display().to_string();
        Ok(Self { sink: Sink::open(path).with_context(|| format!("cannot write {name}"))?, name })
    }

    pub(crate) fn commit(mut self) -> Result<()> {
        self.flush()?;
        match self.sink {
            Sink::Direct(_) => Ok(()),
            Sink::Replacement(file) => {
                file.commit().with_context(|| format!("cannot write {}", self.name))
            }
        }
    }

    fn with_writer<T>(
        &mut self,
        action: impl FnOnce(&mut dyn Write) -> io::Result<T>,
    ) -> io::Result<T> {
        let result = match &mut self.sink {
            Sink::Direct(writer) => action(writer),
            Sink::Replacement(file) => action(file),
        };
        result.map_err(|error| {
            io::Error::new(error.kind(), format!("cannot write {}: {error}", self.name))
        })
    }
}

impl Sink {
    fn open(path: &Path) -> io::Result<Self> {
        match fs::metadata(path) {
            // A device or a pipe cannot be replaced.
            Ok(existing) if !existing.is_file() => {
                Ok(Self::Direct(Box::new(OpenOptions::new().write(true).open(path)?)))
            }
            // Through a link, it is the target that is replaced.
            Ok(_) => AtomicWriteFile::open(fs::canonicalize(path)?).map(Self::Replacement),
            Err(_) => AtomicWriteFile::open(path).map(Self::Replacement),
        }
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

/// `-` is the standard stream.
fn named(path: Option<&Path>) -> Option<&Path> {
    path.filter(|path| *path != Path::new("-"))
}
