//! The simulation of a [`SumRankCode`].

use std::ops::Range;

use super::{BlockSimulation, Noise, Tally};
use crate::binary::{SumRankCode, SumRankDecoder};
use crate::error::Error;

/// The [`BlockSimulation`] of SR(C1, C2) on binary 2×2 blocks, with decoders of [`Word`](crate::Word)s.
///
/// ```
/// use sumrank::simulation::{Noise, Simulation};
/// use sumrank::{Reduction, SumRankCode};
///
/// let code = SumRankCode::bch(15, 7)?;
/// let simulation = Simulation::new(&code, Noise::Rank(0.1), 42)?;
/// let tally = simulation.run(0..1000, || code.decoder())?;
///
/// // Any decoder will do, such as the reduction around Hamming decoders of your own.
/// let mine = || Reduction::new(&code, code.c1().decoder()?, code.c2().decoder()?);
/// assert!(simulation.run(0..1000, mine)?.rate() >= tally.rate());
/// # Ok::<(), sumrank::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Simulation(BlockSimulation);

impl Simulation {
    /// The simulation of random codewords under this noise.
    ///
    /// # Errors
    /// If a weight is above 2ℓ, or a chance is not between 0 and 1.
    pub fn new(code: &SumRankCode, noise: Noise, seed: u64) -> Result<Self, Error> {
        BlockSimulation::new(&code.clone().into(), noise, seed).map(Self)
    }

    /// As [`BlockSimulation::with_error_limit`].
    #[must_use]
    pub fn with_error_limit(self, losses: u64) -> Self {
        Self(self.0.with_error_limit(losses))
    }

    /// As [`BlockSimulation::run`].
    ///
    /// # Errors
    /// If a decoder cannot be made, has another length, or is given hints and takes none.
    pub fn run<D: SumRankDecoder>(
        &self,
        words: Range<u64>,
        make_decoder: impl Fn() -> Result<D, Error> + Sync,
    ) -> Result<Tally, Error> {
        self.run_with_progress(words, make_decoder, |_| {})
    }

    /// As [`BlockSimulation::run_with_progress`].
    ///
    /// # Errors
    /// As for [`run`](Self::run).
    pub fn run_with_progress<D: SumRankDecoder>(
        &self,
        words: Range<u64>,
        make_decoder: impl Fn() -> Result<D, Error> + Sync,
        progress: impl Fn(Tally) + Sync,
    ) -> Result<Tally, Error> {
        self.0.run_with_progress(words, || self.0.code.adapt(make_decoder()?), progress)
    }
}
