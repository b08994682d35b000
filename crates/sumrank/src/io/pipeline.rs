//! Runs jobs on several threads, and finishes them in the order in which they began.

use std::collections::BTreeMap;
use std::sync::{Condvar, Mutex, MutexGuard};
use std::thread;

/// How many jobs may wait for an earlier one before a worker does too.
const SLACK: usize = 4;

const POISONED: &str = "another worker has panicked";

/// Each thread `hire`s a worker, then `fill`s jobs and `work`s on them. Whichever is there when a
/// job's turn comes `finish`es it. So reading and writing overlap with the work, and memory stays
/// at a few jobs more than there are threads. A worker is made on its own thread, since the buffers
/// of two that were made on one would share cache lines.
///
/// `fill` returns false when nothing is left.
///
/// # Errors
/// The first, in the jobs' order. It ends the run, and `on_abort` is called in case another thread
/// is waiting in `fill`.
pub fn run<W: Send, J: Default + Send, E: Send>(
    threads: usize,
    on_abort: &(dyn Fn() + Sync),
    hire: impl Fn() -> Result<W, E> + Sync,
    fill: impl FnMut(&mut J) -> Result<bool, E> + Send,
    work: impl Fn(&mut W, &mut J) + Sync,
    finish: impl FnMut(&mut J) -> Result<(), E> + Send,
) -> Result<Vec<W>, E> {
    let source = Mutex::new(Source { fill, begun: 0, is_dry: false });
    let sink = Sink::new(finish);
    let serve = || {
        let _alarm = PanicAlarm(&sink);
        let (mut worker, mut job) = (hire()?, J::default());
        loop {
            let Some((number, filled)) = lock(&source).begin(&mut job) else { break };
            if filled.is_ok() {
                work(&mut worker, &mut job);
            }
            let Some(spare) = sink.exchange(number, filled.map(|()| job)) else {
                on_abort();
                break;
            };
            job = spare;
        }
        Ok(worker)
    };
    let workers = thread::scope(|scope| {
        // This thread works only if it is alone: its stack and heap lie beside what all of them read.
        let wanted = if threads > 1 { threads } else { 0 };
        // If the system has no more threads, those that did start take all the jobs.
        let spawn = |_| thread::Builder::new().spawn_scoped(scope, serve).ok();
        let started: Vec<_> = (0..wanted).map_while(spawn).collect();
        if started.is_empty() {
            return Ok(vec![serve()?]);
        }
        started.into_iter().map(|thread| thread.join().expect(POISONED)).collect()
    });
    sink.queue.into_inner().expect(POISONED).result.and(workers)
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().expect(POISONED)
}

struct Source<F> {
    fill: F,
    begun: u64,
    is_dry: bool,
}

impl<F> Source<F> {
    fn begin<J, E>(&mut self, job: &mut J) -> Option<(u64, Result<(), E>)>
    where
        F: FnMut(&mut J) -> Result<bool, E>,
    {
        let filled = if self.is_dry { Ok(false) } else { (self.fill)(job) };
        self.is_dry = !matches!(filled, Ok(true));
        self.begun += 1;
        (!matches!(filled, Ok(false))).then(|| (self.begun - 1, filled.map(drop)))
    }
}

struct Sink<F, J, E> {
    /// Apart from the queue, so that a worker can leave its job while another is writing.
    finish: Mutex<F>,
    queue: Mutex<Queue<J, E>>,
    progress: Condvar,
}

struct Queue<J, E> {
    finished: u64,
    /// Jobs that are done, or could not be filled, by their number.
    waiting: BTreeMap<u64, Result<J, E>>,
    /// Finished jobs, whose buffers can be used again.
    spare: Vec<J>,
    result: Result<(), E>,
    has_panicked: bool,
}

impl<F: FnMut(&mut J) -> Result<(), E>, J: Default, E> Sink<F, J, E> {
    fn new(finish: F) -> Self {
        let queue = Queue {
            finished: 0,
            waiting: BTreeMap::new(),
            spare: Vec::new(),
            result: Ok(()),
            has_panicked: false,
        };
        Self { finish: Mutex::new(finish), queue: Mutex::new(queue), progress: Condvar::new() }
    }

    /// Takes a job, finishes all whose turn has come, and returns one to fill unless any has failed.
    fn exchange(&self, number: u64, job: Result<J, E>) -> Option<J> {
        let mut queue = lock(&self.queue);
        queue.waiting.insert(number, job);
        while let Some(job) = queue.take_due() {
            drop(queue);
            let finished = job.and_then(|mut job| lock(&self.finish)(&mut job).map(|()| job));
            queue = lock(&self.queue);
            queue.record(finished);
            self.progress.notify_all();
        }
        let is_full = |queue: &mut Queue<J, E>| queue.waiting.len() >= SLACK && queue.is_running();
        let mut queue = self.progress.wait_while(queue, is_full).expect(POISONED);
        queue.is_running().then(|| queue.spare.pop().unwrap_or_default())
    }
}

impl<J, E> Queue<J, E> {
    fn is_running(&self) -> bool {
        self.result.is_ok() && !self.has_panicked
    }

    /// The job whose turn it is. No other is due until this one has been recorded as a success.
    fn take_due(&mut self) -> Option<Result<J, E>> {
        self.waiting.remove(&self.finished)
    }

    fn record(&mut self, finished: Result<J, E>) {
        match finished {
            Ok(job) => {
                self.finished += 1;
                self.spare.push(job);
            }
            Err(error) => self.result = Err(error),
        }
    }
}

/// Releases the workers that would wait for the job of one that has panicked.
struct PanicAlarm<'a, F, J, E>(&'a Sink<F, J, E>);

impl<F, J, E> Drop for PanicAlarm<'_, F, J, E> {
    fn drop(&mut self) {
        if thread::panicking() {
            if let Ok(mut queue) = self.0.queue.lock() {
                queue.has_panicked = true;
            }
            self.0.progress.notify_all();
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering};
    use std::time::Duration;

    use super::*;

    fn ensure(holds: bool, message: String) -> Result<(), String> {
        if holds { Ok(()) } else { Err(message) }
    }

    /// Runs 200 jobs of uneven lengths. Returns the result, the jobs finished, and how many began.
    fn run_until(
        threads: usize,
        bad_fill: u64,
        bad_finish: u64,
    ) -> (Result<u64, String>, Vec<u64>, u64) {
        let pause = |job: u64, period: u64| {
            thread::sleep(Duration::from_micros(500) * u32::from(job.is_multiple_of(period)));
        };
        let (mut begun, mut finished) = (0, Vec::new());
        let counts = run(
            threads,
            &|| (),
            || Ok(0),
            |job: &mut u64| {
                (*job, begun) = (begun, begun + 1);
                ensure(*job != bad_fill, format!("fill {job}"))?;
                Ok(*job < 200)
            },
            |count: &mut u64, job| {
                pause(*job, 7);
                *count += 1;
            },
            |job| {
                pause(*job, 11);
                ensure(*job != bad_finish, format!("finish {job}"))?;
                finished.push(*job);
                Ok(())
            },
        );
        (counts.map(|counts| counts.iter().sum()), finished, begun)
    }

    #[test]
    fn every_job_is_finished_once_and_in_order() {
        for threads in [1, 2, 9] {
            let (worked, finished, _) = run_until(threads, u64::MAX, u64::MAX);
            assert_eq!((worked.unwrap(), finished), (200, (0..200).collect()));
        }
    }

    #[test]
    fn the_earliest_error_ends_the_run() {
        for threads in [1, 2, 9] {
            for (fill, finish, message) in
                [(77, 78, "fill 77"), (78, 77, "finish 77"), (199, 77, "finish 77")]
            {
                let (worked, finished, begun) = run_until(threads, fill, finish);
                assert_eq!(worked.unwrap_err(), message);
                assert_eq!(finished, (0..77).collect::<Vec<_>>());
                assert!(begun as usize <= 78 + SLACK + threads, "{begun} jobs began");
            }
        }
    }

    #[test]
    fn a_panic_ends_an_endless_run() {
        for (bad_work, bad_finish) in [(3, 0), (0, 3)] {
            let mut numbers = 1_u64..;
            let fill =
                move |job: &mut u64| Ok(numbers.next().map(|number| *job = number).is_some());
            let work = move |(): &mut (), job: &mut u64| assert_ne!(*job, bad_work);
            let finish = move |job: &mut u64| {
                assert_ne!(*job, bad_finish);
                Ok::<_, String>(())
            };
            assert!(
                thread::spawn(move || run(3, &|| (), || Ok(()), fill, work, finish))
                    .join()
                    .is_err()
            );
        }
    }

    #[test]
    fn a_worker_that_cannot_be_made_is_reported() {
        let hired = AtomicUsize::new(0);
        let hire = || ensure(hired.fetch_add(1, Ordering::Relaxed) == 0, "no second worker".into());
        let result = run(2, &|| (), hire, |(): &mut ()| Ok(false), |(), ()| {}, |()| Ok(()));
        assert_eq!(result.unwrap_err(), "no second worker");
    }
}
