//! The search for the largest code that can be decoded.
//!
//! SR(C1, …, CN) has distance d once each Ci has distance ⌈d/i⌉, and its decoder reaches that. So each
//! component is chosen alone.

mod components;
mod parents;
mod search;

use std::cell::Cell;
use std::time::Duration;

use sumrank::{Deadline, Error, SumRankCode};

use crate::Parameters;
pub(crate) use components::linear_component;
pub use search::{BlockDesign, CodeSearch};

/// The result of [`design`].
#[derive(Clone, Debug)]
pub struct Design {
    code: SumRankCode,
    is_complete: bool,
}

impl Design {
    /// The largest code found. Its decoder reaches the full radius, and its SPECs name no file.
    pub fn code(&self) -> &SumRankCode {
        &self.code
    }

    /// Whether the search ended before the time did.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }
}

/// The largest code of binary 2×2 blocks of this length and at least this distance, among the built-in families and a
/// catalogue of short codes, each shortened, punctured or padded. A later release may find more.
///
/// It stops looking after `time`, and is never worse than [`SumRankCode::bch`]. [`CodeSearch`]
/// serves every shape and family.
///
/// # Errors
/// If the code that it falls back on, [`SumRankCode::bch`], cannot be built.
pub fn design(parameters: Parameters, time: Duration) -> Result<Design, Error> {
    let clock = Clock::new(Deadline::after(time));
    let code = binary(parameters.length(), parameters.distance(), &clock)?;
    Ok(Design { code, is_complete: !clock.has_run_out.get() })
}

fn binary(length: usize, distance: usize, clock: &Clock) -> Result<SumRankCode, Error> {
    let component = |distance| components::quaternary(length, distance, clock);
    SumRankCode::new(component(distance)?, component(distance.div_ceil(2))?)
}

/// A deadline that remembers whether it cut a search short.
struct Clock {
    deadline: Deadline,
    has_run_out: Cell<bool>,
    /// How many more symbols the codes that are built after the deadline may have in all.
    overtime: Cell<usize>,
}

impl Clock {
    fn new(deadline: Deadline) -> Self {
        /// It takes a fraction of a second, and is enough to finish a bisection among short codes.
        const OVERTIME: usize = 1 << 18;
        Self { deadline, has_run_out: Cell::new(false), overtime: Cell::new(OVERTIME) }
    }

    /// Whether one more default code of so many symbols may be built.
    fn allows_code(&self, symbols: usize) -> bool {
        let spend = |left| self.overtime.set(left);
        self.has_time() || self.overtime.get().checked_sub(symbols).map(spend).is_some()
    }

    fn has_time(&self) -> bool {
        self.has_run_out.set(self.deadline.has_passed());
        !self.has_run_out.get()
    }
}
