//! Makes a failing case smaller, for as long as it still shows the same fault.

use f4::{F4, Vector};

use super::Counterexample;
use super::case::Case;
use super::subject::{Call, Failure, Subject, blank};

/// The most words that shrinking may decode.
const BUDGET: usize = 20_000;

pub(super) fn smallest(
    subject: &mut Subject,
    cases: Vec<Case>,
    failure: Failure,
) -> Counterexample {
    let mut search = Search { subject, cases, failure, budget: BUDGET };
    if failure.call == Call::Single {
        search.cases = vec![search.cases.swap_remove(failure.index)];
        search.failure.index = 0;
    }
    search.drop_words();
    while search.simplify_word() {}
    let Search { subject, cases, failure, .. } = search;
    let batch = (failure.call == Call::Batch).then_some(cases.len());
    let case = cases.into_iter().nth(failure.index).unwrap_or_else(|| blank(0, 0));
    subject.report(failure.fault, case, batch)
}

struct Search<'a, 'b> {
    subject: &'a mut Subject<'b>,
    cases: Vec<Case>,
    failure: Failure,
    budget: usize,
}

impl Search<'_, '_> {
    /// Adopts the cases if they fail in the same way.
    fn attempt(&mut self, cases: Vec<Case>) -> bool {
        let decodings = cases.len() * if self.failure.call == Call::Batch { 2 } else { 1 };
        let Some(left) = self.budget.checked_sub(decodings) else { return false };
        self.budget = left;
        match self.subject.try_cases(&cases, self.failure.call) {
            Err(failure) if failure.fault == self.failure.fault => {
                (self.cases, self.failure) = (cases, failure);
                true
            }
            _ => false,
        }
    }

    /// Drops halves of a batch, then quarters, and so on.
    fn drop_words(&mut self) {
        let mut count = self.cases.len() / 2;
        while count > 0 {
            let mut start = 0;
            while start + count <= self.cases.len() && count < self.cases.len() {
                if !self.attempt([&self.cases[..start], &self.cases[start + count..]].concat()) {
                    start += count;
                }
            }
            count /= 2;
        }
    }

    /// Tries each simplification of the failing word once, and tells whether any was adopted.
    fn simplify_word(&mut self) -> bool {
        let Some(case) = self.cases.get(self.failure.index) else { return false };
        let erased: Vec<usize> = case.erased.iter().collect();
        let wrong: Vec<usize> = case.error.support().iter().collect();
        let mut progress = self.edit(|case| case.sent = Vector::zeros(case.sent.len()));
        for &position in erased.iter().rev() {
            progress |= self.edit(|case| {
                case.erased.remove(position);
                case.error.set(position, F4::ZERO);
            });
        }
        for &position in wrong.iter().rev() {
            for most in [F4::ZERO, F4::ONE] {
                progress |=
                    self.edit(|case| case.error.set(position, case.error.get(position).min(most)));
            }
        }
        progress
    }

    fn edit(&mut self, change: impl FnOnce(&mut Case)) -> bool {
        let (mut cases, index) = (self.cases.clone(), self.failure.index);
        change(&mut cases[index]);
        cases[index] != self.cases[index] && self.attempt(cases)
    }
}
