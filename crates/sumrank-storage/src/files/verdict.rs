//! Lets the file's hash choose among the guesses at disputed stripes.
//!
//! One pass hashes several readings of the file side by side. A reading keeps to a guess until it
//! switches to another, and those with the fewest switches are kept. So one bad shard in many stripes,
//! as a bad cell of memory gives, costs no more than in one.

use std::collections::BTreeMap;

use blake3::Hasher;

use super::dispute::Guess;
use super::stripe::{Reader, Scope, Stripe};
use super::{FileError, ShardSet, Work};
use crate::Codec;

/// The readings of a file together hash about this much, within the two limits below.
const HASH_BUDGET: u64 = 2 << 30;
const MIN_READINGS: u64 = 64;
const MAX_READINGS: u64 = 1024;

/// A guess for every stripe.
#[derive(Clone, Default)]
pub(super) struct Reading {
    /// Each guess, after the stripe from which it holds.
    switches: Vec<(u64, Guess)>,
}

impl Reading {
    pub(super) fn guess_at(&self, stripe: u64) -> &Guess {
        let switch = self.switches.iter().rfind(|(from, _)| *from <= stripe);
        switch.map_or(const { &Guess::LIKELIEST }, |(_, guess)| guess)
    }
}

/// A reading, with the hash of what it has read so far.
#[derive(Clone, Default)]
struct Trial {
    reading: Reading,
    hasher: Hasher,
}

impl ShardSet {
    /// The reading that has the file's hash, if one is found. It is sought only once.
    pub(super) fn verdict(
        &self,
        codec: &Codec,
        work: &Work<'_>,
    ) -> Result<Option<&Reading>, FileError> {
        if let Some(known) = self.verdict.get() {
            return Ok(known.as_ref());
        }
        let affordable = HASH_BUDGET / self.description.length.max(1);
        let mut found = None;
        // The likeliest reading is nearly always right, so it first has a pass to itself.
        for most in [1, affordable.clamp(MIN_READINGS, MAX_READINGS) as usize] {
            let Some(trials) = self.hash_readings(codec, most, work)? else { break };
            let agrees = |trial: &Trial| trial.hasher.finalize() == self.description.hash;
            found = trials.into_iter().find(agrees).map(|trial| trial.reading);
            if found.is_some() {
                break;
            }
        }
        Ok(self.verdict.get_or_init(|| found).as_ref())
    }

    /// At most so many readings of the whole file, or `None` if a part of it is lost in all.
    fn hash_readings(
        &self,
        codec: &Codec,
        most: usize,
        work: &Work<'_>,
    ) -> Result<Option<Vec<Trial>>, FileError> {
        let (mut reader, mut stripe) = (Reader::new(self, codec), Stripe::default());
        let mut trials = vec![Trial::default()];
        for number in 0..self.description.stripes() {
            stripe.extent = self.description.extent(number);
            reader.recover(&mut stripe, Scope::Everything);
            if stripe.pieces(codec).any(|(_, bytes)| bytes.is_none()) {
                return Ok(None);
            }
            if most > 1 {
                branch(&mut trials, number, &stripe.guesses(codec), most);
            }
            let mut by_guess = BTreeMap::<_, Vec<_>>::new();
            for Trial { reading, hasher } in &mut trials {
                let guess = stripe.dispute.as_ref().map(|_| reading.guess_at(number));
                by_guess.entry(guess).or_default().push(hasher);
            }
            for (guess, mut hashers) in by_guess {
                let settled = guess.map(|guess| stripe.settled(codec, guess));
                let pieces = settled.as_ref().unwrap_or(&stripe).pieces(codec);
                for bytes in pieces.filter_map(|(_, bytes)| bytes) {
                    hashers.iter_mut().for_each(|hasher| _ = hasher.update(bytes));
                }
            }
            work.report(stripe.extent.file_end(), Some(self.description.length))?;
        }
        Ok(Some(trials))
    }
}

/// Adds the trials that switch to another guess at this stripe, and keeps the simplest.
fn branch(trials: &mut Vec<Trial>, stripe: u64, guesses: &[Guess], most: usize) {
    let switched = trials.iter().flat_map(|trial| {
        let others = guesses.iter().filter(|&guess| guess != trial.reading.guess_at(stripe));
        others.map(|guess| {
            let mut trial = trial.clone();
            trial.reading.switches.push((stripe, guess.clone()));
            trial
        })
    });
    let switched = Vec::from_iter(switched.take(most));
    if !switched.is_empty() {
        trials.extend(switched);
        trials.sort_by_cached_key(|trial| trial.reading.switches.len());
        trials.truncate(most);
    }
}
