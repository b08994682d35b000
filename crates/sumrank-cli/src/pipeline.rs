//! Runs jobs on several threads, and finishes them in the order in which they began.

use std::sync::{Condvar, Mutex};
use std::thread;

use anyhow::Result;

/// Each worker has a thread, on which it `fill`s its job, `work`s on it and `finish`es it. So
/// reading and writing overlap with the work, and memory stays at one job a thread.
///
/// `fill` returns false when nothing is left. The first error, in the jobs' order, ends the run.
pub(crate) fn run<W: Send, J: Default>(
    workers: &mut [W],
    fill: impl FnMut(&mut J) -> Result<bool> + Send,
    work: impl Fn(&mut W, &mut J) + Sync,
    finish: impl FnMut(&mut J) -> Result<()> + Send,
) -> Result<()> {
    const POISONED: &str = "another worker has panicked";
    let source = Mutex::new(Source { fill, begun: 0, is_dry: false });
    let sink = Mutex::new(Sink { finish, finished: 0, result: Ok(()) });
    let turn = Condvar::new();
    let serve = |worker: &mut W| {
        let mut job = J::default();
        loop {
            let Some((number, filled)) = source.lock().expect(POISONED).begin(&mut job) else {
                return;
            };
            if filled.is_ok() {
                work(worker, &mut job);
            }
            let waiting = |sink: &mut Sink<_>| sink.finished != number && sink.result.is_ok();
            let mut sink = turn.wait_while(sink.lock().expect(POISONED), waiting).expect(POISONED);
            if sink.result.is_ok() {
                sink.result = filled.and_then(|()| (sink.finish)(&mut job));
            }
            sink.finished += 1;
            turn.notify_all();
            if sink.result.is_err() {
                return;
            }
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

struct Sink<F> {
    finish: F,
    finished: u64,
    result: Result<()>,
}
