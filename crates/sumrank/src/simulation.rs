//! Measures how often a decoder fails on a random channel.
//!
//! A word's codeword and damage depend only on the seed, the noise and the word's number. So the
//! counts are the same on any number of threads, and the tallies of disjoint ranges of words add
//! up to that of the whole.
//!
//! ```
//! use sumrank::Code;
//! use sumrank::simulation::{BlockSimulation, Noise};
//!
//! let code: Code = "--block 4 -l 15 -d 7".parse()?;
//! let simulation = BlockSimulation::new(&code, Noise::Rank(0.1), 42)?;
//! let tally = simulation.run(0..2000, || code.decoder())?;
//! assert!(tally.interval().contains(&0.0556)); // The chance that over 3 of 15 blocks are hit.
//! # Ok::<(), sumrank::Error>(())
//! ```

mod binary;
mod ledger;
mod noise;
mod packets;
mod relay;
mod tally;

use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};

use hamming_codes::{Deadline, DecodeError};

use crate::code::{BlockDecoder, Code, Correction};
use crate::error::Error;
use crate::io::batch::WordBatch;
use crate::io::messages::MessageBatch;
use crate::io::word_mut::WordMut;
use crate::metric::BlockHints;
pub use binary::Simulation;
use ledger::{Ledger, Loss};
use noise::Medium;
pub use noise::Noise;
use packets::PacketNetwork;
pub use tally::Tally;

/// One point of an error-rate curve: a code, a noise and a seed.
#[derive(Clone, Debug)]
pub struct BlockSimulation {
    code: Code,
    medium: Medium,
    /// The user's seed, mixed with the noise.
    seed: u64,
    loss_limit: u64,
    deadline: Deadline,
}

impl BlockSimulation {
    /// The simulation of random codewords under this noise.
    ///
    /// # Errors
    /// If a weight is above the greatest, a chance is not between 0 and 1, or the code
    /// cannot carry the packets of [`Noise::Packets`] or has no bits for [`Noise::Bits`].
    pub fn new(code: &Code, noise: Noise, seed: u64) -> Result<Self, Error> {
        let seed = noise.mix_into(seed);
        let medium = Medium::new(noise, code, seed)?;
        Ok(Self {
            code: code.clone(),
            medium,
            seed,
            loss_limit: u64::MAX,
            deadline: Deadline::never(),
        })
    }

    /// Ends a run early once the deadline has passed or is cancelled. The tally is then that of its
    /// first [`Tally::words`] words, so a later run can go on from there.
    #[must_use]
    pub fn with_deadline(self, deadline: &Deadline) -> Self {
        Self { deadline: deadline.clone(), ..self }
    }

    /// Ends a run early, with the word that brings the failed and the wrong to this number. That
    /// word is the same on any number of threads.
    #[must_use]
    pub fn with_error_limit(self, losses: u64) -> Self {
        Self { loss_limit: losses, ..self }
    }

    /// Sends, damages and decodes the words that have these numbers. With the `threads` feature
    /// it runs on the current rayon pool, and makes one decoder for each thread.
    ///
    /// # Errors
    /// If a decoder cannot be made, is for other words, or is given hints and takes none.
    pub fn run<D: BlockDecoder>(
        &self,
        words: Range<u64>,
        make_decoder: impl Fn() -> Result<D, Error> + Sync,
    ) -> Result<Tally, Error> {
        self.run_with_progress(words, make_decoder, |_| {})
    }

    /// Does what [`run`](Self::run) does, and tells `progress` the tally of each batch of words.
    /// Near a loss limit, that includes a few batches that do not count in the end.
    ///
    /// # Errors
    /// As for [`run`](Self::run).
    pub fn run_with_progress<D: BlockDecoder>(
        &self,
        words: Range<u64>,
        make_decoder: impl Fn() -> Result<D, Error> + Sync,
        progress: impl Fn(Tally) + Sync,
    ) -> Result<Tally, Error> {
        let batch_size = self.batch_size();
        let next = AtomicU64::new(words.start);
        let end_of_batch = |first: u64| first.saturating_add(batch_size as u64).min(words.end);
        let claim = |first: u64| (first < words.end).then(|| end_of_batch(first));
        let ledger = Mutex::new(Ledger::new(words.start, self.loss_limit));
        let lock = || ledger.lock().expect("nothing panics while it holds the ledger");
        let stop = || next.store(words.end, Ordering::Relaxed);
        on_each_thread(|| {
            let (mut worker, mut decoder) = (Worker::new(self), make_decoder()?);
            while !self.deadline.has_passed()
                && let Ok(first) = next.try_update(Ordering::Relaxed, Ordering::Relaxed, claim)
            {
                let batch = first..end_of_batch(first);
                let losses = worker.run(batch.clone(), &mut decoder).inspect_err(|_| stop())?;
                progress(Tally::of(batch.clone(), &losses));
                let mut ledger = lock();
                ledger.record(batch, losses);
                if ledger.is_full() {
                    stop();
                }
            }
            Ok(())
        })?;
        Ok(lock().total())
    }

    /// Does what [`run`](Self::run) does, for a decoder that must stay on the calling thread.
    #[doc(hidden)]
    pub fn run_on_this_thread(
        &self,
        words: Range<u64>,
        decoder: &mut dyn BlockDecoder,
        mut after_each_batch: impl FnMut(),
    ) -> Result<Tally, Error> {
        let (mut worker, mut ledger) =
            (Worker::new(self), Ledger::new(words.start, self.loss_limit));
        let batch_size = self.batch_size();
        for first in words.clone().step_by(batch_size) {
            if ledger.is_full() || self.deadline.has_passed() {
                break;
            }
            let batch = first..first.saturating_add(batch_size as u64).min(words.end);
            ledger.record(batch.clone(), worker.run(batch, decoder)?);
            after_each_batch();
        }
        Ok(ledger.total())
    }

    /// Does to a word the damage that a run does to the word of this number, and returns the hints.
    #[doc(hidden)]
    pub fn transmit(&mut self, number: u64, word: &mut [u8]) -> Result<BlockHints, Error> {
        let (shape, mut hints) = (self.code.shape(), BlockHints::new());
        self.code.blocks().check_word(word)?;
        let Medium::Words(link) = &mut self.medium else {
            return Err(Error::unsupported(
                "the packets channel sends whole generations, and not words",
            ));
        };
        link.transmit(number, WordMut::Symbols(shape, word), &mut hints);
        Ok(hints)
    }

    fn batch_size(&self) -> usize {
        match self.medium {
            Medium::Words(_) => self.code.batch_size(),
            Medium::Generations(_) => PacketNetwork::BATCH,
        }
    }
}

fn on_each_thread(work: impl Fn() -> Result<(), Error> + Sync) -> Result<(), Error> {
    cfg_select! {
        feature = "threads" => {
            use rayon::prelude::*;
            (0..rayon::current_num_threads()).into_par_iter().try_for_each(|_| work())
        }
        _ => { work() }
    }
}

/// One thread's scratch space.
struct Worker<'a> {
    simulation: &'a BlockSimulation,
    medium: Medium,
    messages: MessageBatch,
    sent: WordBatch,
    received: WordBatch,
    hints: Vec<BlockHints>,
    outcomes: Vec<Correction>,
}

impl<'a> Worker<'a> {
    fn new(simulation: &'a BlockSimulation) -> Self {
        let code = &simulation.code;
        Self {
            simulation,
            medium: simulation.medium.clone(),
            messages: MessageBatch::for_code(code),
            sent: WordBatch::for_code(code),
            received: WordBatch::for_code(code),
            hints: vec![BlockHints::new(); code.batch_size()],
            outcomes: Vec::new(),
        }
    }

    fn run(
        &mut self,
        numbers: Range<u64>,
        decoder: &mut dyn BlockDecoder,
    ) -> Result<Vec<Loss>, Error> {
        let Self { simulation, medium, messages, sent, received, hints, outcomes } = self;
        let link = match medium {
            Medium::Words(link) => link,
            Medium::Generations(network) => {
                return Ok(numbers
                    .filter_map(|number| network.loss(simulation.seed, number))
                    .collect());
            }
        };
        messages.fill_random(simulation.seed, numbers.clone());
        sent.encode(&simulation.code, messages.bytes(), messages.count());
        received.copy_from(sent);
        for (index, number) in numbers.clone().enumerate() {
            link.transmit(number, received.word_mut(index), &mut hints[index]);
        }
        let hints = if link.gives_hints() { &hints[..sent.count()] } else { &[] };
        received.correct(decoder, hints, outcomes)?;

        let mut losses = Vec::new();
        for (index, (number, outcome)) in numbers.zip(&*outcomes).enumerate() {
            match outcome {
                Ok(_) if received.agrees_with(sent, index) => {}
                Err(DecodeError::ErasuresUnsupported) if !hints.is_empty() => {
                    return Err(Error::HintsUnsupported);
                }
                _ => losses.push(Loss { number, is_wrong: outcome.is_ok() }),
            }
        }
        Ok(losses)
    }
}
