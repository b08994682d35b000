//! Ends a wait for input, so that one thread's error is not held back by another thread's read.

use std::fs::File;
use std::io::{self, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// Once raised, it fails a read that is waiting for a terminal or a pipe.
#[derive(Clone, Default)]
pub(super) struct Halt(Arc<AtomicBool>);

impl Halt {
    pub(super) fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub(super) fn guard(&self, file: Arc<File>) -> Box<dyn Read + Send> {
        Box::new(Guarded { file, halt: self.clone() })
    }
}

struct Guarded {
    file: Arc<File>,
    halt: Halt,
}

impl Read for Guarded {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        while stays_idle(&self.file) {
            if self.halt.0.load(Ordering::Relaxed) {
                return Err(io::Error::other("the command has failed"));
            }
        }
        self.file.read(bytes)
    }
}

/// Whether nothing comes for a twentieth of a second. If that cannot be told, the read just waits.
fn stays_idle(file: &File) -> bool {
    cfg_select! {
        unix => {
            use rustix::event::{PollFd, PollFlags, Timespec, poll};
            let wait = Timespec { tv_sec: 0, tv_nsec: 50_000_000 };
            poll(&mut [PollFd::new(file, PollFlags::IN)], Some(&wait)) == Ok(0)
        }
        _ => {
            let _ = file;
            false
        }
    }
}
