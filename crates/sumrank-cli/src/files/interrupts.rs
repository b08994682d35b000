//! Holds Ctrl-C and SIGTERM back while files get their names, so that either all do or none.
//!
//! It uses handlers and not a mask, since a host such as Python has other threads to take a signal.

use std::any::Any;
use std::ffi::c_int;
use std::fs;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

struct Handlers {
    /// While this is set, a signal ends the process as it would without a handler.
    is_released: Arc<AtomicBool>,
    /// The number of the signal that is waiting, or 0.
    waiting: Arc<AtomicUsize>,
}

static HANDLERS: LazyLock<Handlers> = LazyLock::new(|| {
    let (is_released, waiting) = (Arc::new(AtomicBool::new(true)), Arc::default());
    for signal in [SIGINT, SIGTERM].into_iter().filter(|&signal| !is_ignored(signal)) {
        // If this is refused, an interrupt is as a kill, which a repair makes good.
        _ = flag::register_conditional_default(signal, Arc::clone(&is_released))
            .and_then(|_| flag::register_usize(signal, Arc::clone(&waiting), signal as usize));
    }
    Handlers { is_released, waiting }
});

struct Hold;

/// A signal that comes before the result is dropped takes effect then.
pub(crate) fn hold_interrupts() -> Box<dyn Any> {
    HANDLERS.is_released.store(false, SeqCst);
    Box::new(Hold)
}

impl Drop for Hold {
    fn drop(&mut self) {
        HANDLERS.is_released.store(true, SeqCst);
        if let signal @ 1.. = HANDLERS.waiting.swap(0, SeqCst) {
            _ = low_level::emulate_default_handler(signal as c_int);
        }
    }
}

/// A shell starts a background job with Ctrl-C ignored, and a handler would undo that. Only Linux
/// tells this without `unsafe`.
fn is_ignored(signal: c_int) -> bool {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let mask = mask.and_then(|hex| u128::from_str_radix(hex.trim(), 16).ok());
    mask.is_some_and(|mask| mask >> (signal - 1) & 1 == 1)
}
