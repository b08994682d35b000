//! Runs jobs on several threads, and finishes them in the order in which they began.

use std::collections::BTreeMap;
use std::sync::{Condvar, Mutex};
use std::thread;

use anyhow::Result;

/// How many jobs may wait for an earlier one before a worker does too.
const SLACK: usize = 4;

/// Each worker has a thread, on which it `fill`s a job and `work`s on it. Whichever is there when
/// a job's turn comes `finish`es it. So reading and writing overlap with the work, and memory stays
/// at a few jobs more than there are threads.
///
/// `fill` returns false when nothing is left. The first error, in the jobs' order, ends the run.
pub(crate) fn run<W: Send, J: Default + Send>(
    workers: &mut [W],
    fill: impl FnMut(&mut J) -> Result<bool> + Send,
    work: impl Fn(&mut W, &mut J) + Sync,
    finish: impl FnMut(&mut J) -> Result<()> + Send,
) -> Result<()> {
    const POISONED: &str = "another worker has panicked";
    let source = Mutex::new(Source { fill, begun: 0, is_dry: false });
    let sink = Mutex::new(Sink {
        finish,
        finished: 0,
        waiting: BTreeMap::new(),
        spare: Vec::new(),
        result: Ok(()),
    });
    let progress = Condvar::new();
    let serve = |worker: &mut W| {
        let mut job = J::default();
        loop {
            let Some((number, filled)) = source.lock().expect(POISONED).begin(&mut job) else {
                return;
            };
            if filled.is_ok() {
                work(worker, &mut job);
            }
            let mut sink = sink.lock().expect(POISONED);
            sink.take(number, filled.map(|()| job));
            progress.notify_all();
            let is_full =
                |sink: &mut Sink<_, _>| sink.waiting.len() >= SLACK && sink.result.is_ok();
            let mut sink = progress.wait_while(sink, is_full).expect(POISONED);
            if sink.result.is_err() {
                return;
            }
            job = sink.spare.pop().unwrap_or_default();
        }
    };
    thread::scope(|scope| {
        if let [first, others @ ..] = workers {
            for worker in others {
                // If the system has no more threads, those that did start take all the jobs.
                let _ = thread::Builder::new().spawn_scoped(scope, || serve(worker));
            }
            serve(first);
        }
    });
    sink.into_inner().expect(POISONED).result
}

struct Source<F> {
    fill: F,
    begun: u64,
    is_dry: bool,
}

impl<F> Source<F> {
    fn begin<J>(&mut self, job: &mut J) -> Option<(u64, Result<()>)>
    where
        F: FnMut(&mut J) -> Result<bool>,
    {
        let filled = if self.is_dry { Ok(false) } else { (self.fill)(job) };
        self.is_dry = !matches!(filled, Ok(true));
        self.begun += 1;
        (!matches!(filled, Ok(false))).then(|| (self.begun - 1, filled.map(drop)))
    }
}

struct Sink<F, J> {
    finish: F,
    finished: u64,
    /// Jobs that are done, or could not be filled, by their number.
    waiting: BTreeMap<u64, Result<J>>,
    /// Finished jobs, whose buffers can be used again.
    spare: Vec<J>,
    result: Result<()>,
}

impl<F: FnMut(&mut J) -> Result<()>, J> Sink<F, J> {
    /// Takes a job, and finishes all whose turn has come.
    fn take(&mut self, number: u64, job: Result<J>) {
        self.waiting.insert(number, job);
        while self.result.is_ok()
            && let Some(job) = self.waiting.remove(&self.finished)
        {
            self.finished += 1;
            self.result =
                job.and_then(|mut job| (self.finish)(&mut job).map(|()| self.spare.push(job)));
        }
    }
}
