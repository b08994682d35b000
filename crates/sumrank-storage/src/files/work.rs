//! How the work on files is done, which changes no result.

use std::any::Any;
use std::fmt;
use std::ops::ControlFlow;

use gf2m::Backend;

use super::{Description, FileError};

/// The stripes and the threads' tables take about this much, however many cores there are.
const MEMORY: usize = 48 << 20;

/// The stripes that may wait for an earlier one, beside those that the threads hold.
const WAITING: usize = 5;

/// How far a pass over a file has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The bytes of the file that are done. It starts again from 0 if the damage needs another pass.
    pub done: u64,
    /// The bytes of the file, unless it is still being read from a stream.
    pub total: Option<u64>,
}

type Observer<'a> = dyn Fn(Progress) -> ControlFlow<()> + Sync + 'a;

/// The threads and the back end to use, and whom to tell of the progress.
pub struct Work<'a> {
    threads: usize,
    pub(super) backend: Backend,
    observer: Box<Observer<'a>>,
    hold_interrupts: fn() -> Box<dyn Any>,
}

impl<'a> Work<'a> {
    /// A thread for each core, on the fastest back end.
    pub fn new() -> Self {
        let threads = std::thread::available_parallelism().map_or(1, usize::from);
        Self {
            threads,
            backend: Backend::default(),
            observer: Box::new(|_| ControlFlow::Continue(())),
            hold_interrupts: || Box::new(()),
        }
    }

    /// At most so many threads. With one, all the work is done on the caller's.
    #[must_use]
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Another back end.
    #[must_use]
    pub fn with_backend(self, backend: Backend) -> Self {
        Self { backend, ..self }
    }

    /// Calls this after each stripe. If it breaks, the work ends with [`FileError::Cancelled`], and
    /// no shard file is changed.
    #[must_use]
    pub fn on_progress(self, observer: impl Fn(Progress) -> ControlFlow<()> + Sync + 'a) -> Self {
        Self { observer: Box::new(observer), ..self }
    }

    /// Calls this before new shards get their names, and drops its result once they all have them.
    /// Signals belong to the program, so it is the program that holds them back in between.
    #[doc(hidden)]
    #[must_use]
    pub fn holding_interrupts(self, hold_interrupts: fn() -> Box<dyn Any>) -> Self {
        Self { hold_interrupts, ..self }
    }

    pub(super) fn hold_interrupts(&self) -> Box<dyn Any> {
        (self.hold_interrupts)()
    }

    /// As many as fit in the memory, if each has tables of its own that take so much.
    pub(super) fn threads_for(&self, description: &Description, table_bytes: usize) -> usize {
        let stripe = description.layout.shard_count() * description.chunk_bytes;
        // A thread also needs room for the syndromes, which are less than another stripe.
        self.threads.min((MEMORY - WAITING * stripe) / (2 * stripe + table_bytes)).max(1)
    }

    pub(super) fn report(&self, done: u64, total: Option<u64>) -> Result<(), FileError> {
        match (self.observer)(Progress { done, total }) {
            ControlFlow::Continue(()) => Ok(()),
            ControlFlow::Break(()) => Err(FileError::Cancelled),
        }
    }
}

impl Default for Work<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Work<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut work = f.debug_struct("Work");
        work.field("threads", &self.threads).field("backend", &self.backend).finish_non_exhaustive()
    }
}
