//! Finds corrupt shards that have no checksums.

use sumrank::interleaved::{BlockVector, InterleavedError};

use crate::buffers::{check_lengths, slices};
use crate::subsets::subsets;
use crate::survival::Losses;
use crate::{Codec, Error};

/// The most sets of suspects that are tried, where the shards' errors are dependent.
pub(crate) const GUESS_BUDGET: usize = 4096;

impl Codec {
    /// The shards of a stripe that are corrupt, in order, besides those known to be `lost`.
    ///
    /// With A local and H global parities, it is certain to find c corrupt shards beside l lost
    /// ones if 2c + l ≤ A + H. If their errors are linearly independent, as those of separate
    /// accidents are, c + l < A + H is enough. Errors that are dependent, such as two in the same
    /// single byte of two shards, need a search, which gives up after 4,096 tries.
    ///
    /// # Errors
    /// If the buffers are not a stripe, or the damage is too great.
    pub fn locate(&self, stripe: &[impl AsRef<[u8]>], lost: &[usize]) -> Result<Vec<usize>, Error> {
        let mut guesses_left = GUESS_BUDGET;
        self.locate_within(
            &Vec::from_iter(stripe.iter().map(AsRef::as_ref)),
            lost,
            &mut guesses_left,
        )
    }

    /// Locates the corrupt shards and returns them, and rebuilds both them and the lost ones.
    ///
    /// # Errors
    /// As [`Codec::locate`].
    pub fn correct(
        &self,
        stripe: &mut [impl AsMut<[u8]>],
        lost: &[usize],
    ) -> Result<Vec<usize>, Error> {
        let mut stripe = slices(stripe);
        let corrupt = self.locate(&stripe, lost)?;
        self.rebuild(&mut stripe, &[lost, &corrupt].concat())?;
        Ok(corrupt)
    }

    /// As [`Codec::locate`], with a budget that several calls can share.
    pub(crate) fn locate_within(
        &self,
        stripe: &[&[u8]],
        lost: &[usize],
        guesses_left: &mut usize,
    ) -> Result<Vec<usize>, Error> {
        let layout = self.layout();
        layout.check_count(stripe.len())?;
        check_lengths(stripe.iter().map(|shard| shard.len()).enumerate(), self.symbol_bytes())?;
        let lost = Losses::new(layout, lost)?.shards();
        match self.locate_with_suspects(stripe, &lost, &[]) {
            Ok(corrupt) => return Ok(corrupt),
            Err(InterleavedError::TooManyErasures { .. }) => {
                return Err(Error::Unrecoverable { lost });
            }
            Err(_) => {}
        }
        // Once enough of the corrupt shards are erased, the errors of the rest are independent.
        // Within half the distance there is only one explanation, and the fewest suspects find it.
        let radius = (layout.local + layout.global).saturating_sub(lost.len()) / 2;
        let guesses = (1..radius).flat_map(|size| subsets(layout.shard_count(), size));
        let mut explanations = guesses.take(*guesses_left).filter_map(|guess| {
            *guesses_left -= 1;
            self.locate_with_suspects(stripe, &lost, &guess).ok()
        });
        explanations.find(|corrupt| corrupt.len() <= radius).ok_or(Error::Unlocatable)
    }

    /// The suspects, and the shards that are found corrupt once they are erased, in order.
    pub(crate) fn locate_with_suspects(
        &self,
        stripe: &[&[u8]],
        lost: &[usize],
        suspects: &[usize],
    ) -> Result<Vec<usize>, InterleavedError> {
        let whole = |&block: &usize| BlockVector { block, coordinates: 1 };
        let erasures: Vec<_> = lost.iter().chain(suspects).map(whole).collect();
        let errors = self.decoder().locate(stripe, &erasures)?;
        let mut corrupt = [suspects, &Vec::from_iter(errors.iter().map(|e| e.block))].concat();
        corrupt.sort_unstable();
        Ok(corrupt)
    }
}
