//! A file to read, or standard input.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result};

use super::halt::Halt;
use super::identity::{Identity, Standard};
use super::named;

#[derive(clap::Args)]
#[command(next_help_heading = None::<&str>)]
pub(crate) struct InputArgs {
    /// The input [default: standard input]
    file: Option<PathBuf>,
}

impl InputArgs {
    pub(crate) fn open(&self) -> Result<Input> {
        Input::open(self.file.as_deref())
    }
}

/// An open input, whose errors give its name.
pub(crate) struct Input {
    pub(crate) name: String,
    pub(super) identity: Option<Identity>,
    file: Option<Arc<File>>,
    reader: Box<dyn Read + Send>,
    halt: Halt,
    /// A terminal reports its end once for each Ctrl-D, and would wait if it were asked again.
    has_ended: bool,
}

impl Input {
    pub(crate) fn open(path: Option<&Path>) -> Result<Self> {
        let halt = Halt::default();
        let (name, identity, file) = match named(path) {
            Some(path) => {
                (path.display().to_string(), Identity::of_path(path), File::open(path).map(Some))
            }
            None => {
                let identity = Identity::of_standard(Standard::Input);
                ("standard input".to_owned(), identity, standard_input())
            }
        };
        let file = file.with_context(|| format!("cannot read {name}"))?.map(Arc::new);
        let reader = match &file {
            Some(file) => halt.guard(Arc::clone(file)),
            None => Box::new(io::stdin()),
        };
        Ok(Self { name, identity, file, reader, halt, has_ended: false })
    }

    /// What it reads from. Standard input is a file only on Unix.
    pub(crate) fn file(&self) -> Option<&File> {
        self.file.as_deref()
    }

    /// A function that fails a read which is waiting on another thread.
    pub(crate) fn halter(&self) -> impl Fn() + Sync + use<> {
        let halt = self.halt.clone();
        move || halt.raise()
    }
}

/// As a file it has no buffer, whose contents a poll would not see.
fn standard_input() -> io::Result<Option<File>> {
    cfg_select! {
        unix => { Ok(Some(std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned()?.into())) }
        _ => { Ok(None) }
    }
}

impl Read for Input {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        if self.has_ended || bytes.is_empty() {
            return Ok(0);
        }
        let count = self.reader.read(bytes).map_err(|error| {
            io::Error::new(error.kind(), format!("cannot read {}: {error}", self.name))
        })?;
        self.has_ended = count == 0;
        Ok(count)
    }
}
