//! Takes batches of quaternary words to the [dense decoder](crate::decoders::dense), as the bytes of their planes.

use f4::limbs::Limb;
use gf2m::{Backend, Element};

use super::sliced::BatchDecoder;
use crate::DecodeError;
use crate::algebra::alternant::Alternant;
use crate::decoders::dense::{self, DenseDecoder, Erasures, Layout};
use crate::decoders::engine::Engine;
use crate::traits::batch::Batch;

/// A limb is the bytes of its low plane, and then those of its high one.
const PLANE_BYTES: usize = Limb::SYMBOLS / 8;

pub(super) fn is_possible(checks: &Alternant, backend: Backend) -> bool {
    dense::is_possible(checks, backend) && checks.field.degree() > 1
}

pub(super) fn decoder(checks: &Alternant, backend: Backend) -> Option<Box<dyn BatchDecoder>> {
    let word_bytes = 2 * PLANE_BYTES * checks.locators.len().div_ceil(Limb::SYMBOLS);
    let place = &|position: usize, plane: usize| {
        let (limb, offset) = (position / Limb::SYMBOLS, position % Limb::SYMBOLS);
        ((2 * limb + plane) * PLANE_BYTES + offset / 8, offset as u32 % 8)
    };
    let layout = Layout { word_bytes, basis: &[Element::ONE, checks.omega()], place };
    let decoder = dense::decoder(checks, layout, backend)?;
    Some(Box::new(Planes { decoder, bytes: Vec::new(), outcomes: Vec::new() }))
}

struct Planes {
    decoder: Box<dyn DenseDecoder>,
    bytes: Vec<[[u8; PLANE_BYTES]; 2]>,
    outcomes: Vec<Result<usize, DecodeError>>,
}

impl BatchDecoder for Planes {
    fn correct(&mut self, batch: &mut Batch, _: &mut dyn Engine) {
        self.bytes.clear();
        self.bytes.extend(
            batch.limbs.iter().map(|limb| [limb.low.to_le_bytes(), limb.high.to_le_bytes()]),
        );
        self.outcomes.resize(batch.count(), Ok(0));
        let (words, erased) = (
            self.bytes.as_flattened_mut().as_flattened_mut(),
            Erasures::Marks(&batch.marks, batch.width()),
        );
        self.decoder.correct(words, erased, &mut self.outcomes);

        for (limb, &[low, high]) in batch.limbs.iter_mut().zip(&self.bytes) {
            *limb = Limb { low: u64::from_le_bytes(low), high: u64::from_le_bytes(high) };
        }
        batch
            .decoded
            .iter_mut()
            .zip(&self.outcomes)
            .for_each(|(decoded, outcome)| *decoded &= outcome.is_ok());
    }
}
