//! Plugs in a decoder for one component, checks it, and measures its error rate beside ours.

use std::error::Error;

use sumrank::f4::{F4, Vector};
use sumrank::hamming_codes::{
    Component, Conformance, DecodeError, ErrorsOnly, HammingDecoder, Outcome, WrongLength,
};
use sumrank::simulation::{Noise, Simulation};
use sumrank::{SumRankCode, TwoStep};

const LENGTH: usize = 15;

/// Decodes the repetition code by a vote.
struct Majority;

impl HammingDecoder for Majority {
    fn length(&self) -> usize {
        LENGTH
    }

    fn radius(&self) -> usize {
        (LENGTH - 1) / 2
    }

    fn correct(&mut self, word: &mut Vector) -> Outcome {
        WrongLength::check(LENGTH, word.len())?;
        let wins = |&symbol: &F4| 2 * word.iter().filter(|&vote| vote == symbol).count() > LENGTH;
        let winner = F4::ALL.into_iter().find(wins).ok_or(DecodeError::BeyondRadius)?;
        (0..LENGTH).for_each(|position| word.set(position, winner));
        Ok(())
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let code =
        SumRankCode::new(Component::new("repetition", LENGTH)?, Component::new("bch:8", LENGTH)?)?;
    Conformance::new().check(code.c1(), &mut Majority)?;

    for chance in [0.2, 0.3, 0.4] {
        let simulation = Simulation::new(&code, Noise::Rank(chance), 1)?;
        let plugged_in = || TwoStep::new(&code, ErrorsOnly::new(Majority), code.c2().decoder()?);
        let tally = simulation.run(0..20_000, plugged_in)?;
        println!(
            "chance {chance}: word error rate {:.4}, within {:.4?}",
            tally.rate(),
            tally.interval()
        );

        // Decoders of one radius agree on every word.
        assert_eq!(tally, simulation.run(0..20_000, || code.decoder())?);
    }
    Ok(())
}

#[test]
fn the_plug_in_matches_the_built_in_decoder() -> Result<(), Box<dyn Error>> {
    main()
}
