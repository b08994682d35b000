//! The conformance check catches each kind of fault, and shrinks the case that shows it.

use hamming_codes::f4::{F4, Support, Vector};
use hamming_codes::{
    Component, Conformance, Counterexample, DecodeError, Decoder, ErasureDecoder, Fault,
    HammingDecoder, Outcome,
};

use crate::support::code;

#[derive(Clone, Copy, PartialEq)]
enum Flaw {
    ClaimsOneMoreError,
    ClaimsOneErrorTooFew,
    ClaimsOneMoreErasure,
    MissesTheLastPosition,
    IgnoresAnErasureAtZero,
    NeverFails,
    ScribblesOnFailure,
    PanicsOnThreeErrors,
    TakesAnyLength,
    SkipsTheFortiethWord,
    KeepsOldOutcomes,
}

/// The decoder of a code of distance 7, with one flaw.
struct Flawed(Decoder, Flaw);

impl HammingDecoder for Flawed {
    fn length(&self) -> usize {
        self.0.length()
    }

    fn radius(&self) -> usize {
        match self.1 {
            Flaw::ClaimsOneMoreError => 4,
            Flaw::ClaimsOneErrorTooFew => 2,
            _ => 3,
        }
    }

    fn correct(&mut self, word: &mut Vector) -> Outcome {
        let received = word.clone();
        let outcome = self.0.correct(word);
        match (self.1, outcome) {
            (Flaw::MissesTheLastPosition, Ok(())) if word.get(14) != received.get(14) => {
                *word = received;
                return Err(DecodeError::BeyondRadius);
            }
            (Flaw::NeverFails, Err(DecodeError::BeyondRadius))
            | (Flaw::TakesAnyLength, Err(DecodeError::WrongLength(_))) => return Ok(()),
            (Flaw::ScribblesOnFailure, Err(_)) => *word = word.scaled(F4::OMEGA),
            (Flaw::PanicsOnThreeErrors, _) => assert!((&received + word).weight() < 3),
            _ => {}
        }
        outcome
    }

    fn correct_batch(&mut self, words: &mut [Vector], outcomes: &mut Vec<Outcome>) {
        if self.1 != Flaw::KeepsOldOutcomes {
            outcomes.clear();
        }
        for (index, word) in words.iter_mut().enumerate() {
            let skipped = self.1 == Flaw::SkipsTheFortiethWord && index == 39;
            outcomes.push(if skipped {
                Err(DecodeError::BeyondRadius)
            } else {
                self.correct(word)
            });
        }
    }
}

impl ErasureDecoder for Flawed {
    fn erasure_distance(&self) -> usize {
        7 + usize::from(self.1 == Flaw::ClaimsOneMoreErasure)
    }

    fn correct_with_erasures(&mut self, word: &mut Vector, erased: &Support) -> Outcome {
        if self.1 == Flaw::IgnoresAnErasureAtZero && erased.contains(0) {
            return Err(DecodeError::BeyondRadius);
        }
        self.0.correct_with_erasures(word, erased)
    }
}

fn bch() -> Component {
    code("bch:7,offset=0", 15)
}

fn caught(flaw: Flaw, fault: Fault) -> Counterexample {
    let mut decoder = Flawed(bch().decoder().unwrap(), flaw);
    let found = Conformance::new().check_with_erasures(&bch(), &mut decoder).unwrap_err();
    assert_eq!(found.fault(), fault, "{found}");
    found
}

#[test]
fn a_false_radius_is_shown_on_the_zero_word_at_the_least_weight() {
    for (flaw, fault, weight) in [
        (Flaw::ClaimsOneMoreError, Fault::NotCorrected, 4),
        (Flaw::ClaimsOneErrorTooFew, Fault::BeyondRadius, 3),
        (Flaw::NeverFails, Fault::NotACodeword, 4),
        (Flaw::ScribblesOnFailure, Fault::ChangedOnFailure, 4),
        (Flaw::PanicsOnThreeErrors, Fault::Panicked, 3),
    ] {
        let found = caught(flaw, fault);
        assert_eq!((found.sent().weight(), found.received().weight()), (0, weight), "{found}");
        assert_eq!((found.erased(), found.batch_size()), (None, None));
    }
}

#[test]
fn a_fault_at_one_position_shrinks_to_that_position() {
    assert_eq!(
        caught(Flaw::MissesTheLastPosition, Fault::NotCorrected).to_string(),
        "the decoder did not correct damage within its radius: sent 000000000000000, \
         received 000000000000001, which differ at {14}"
    );
    let found = caught(Flaw::IgnoresAnErasureAtZero, Fault::NotCorrected);
    assert_eq!(found.erased().unwrap().iter().collect::<Vec<_>>(), [0]);
    assert_eq!(found.received().weight(), 0);
}

#[test]
fn a_false_erasure_distance_is_caught() {
    let found = caught(Flaw::ClaimsOneMoreErasure, Fault::NotCorrected);
    assert_eq!(2 * found.received().weight() + found.erased().unwrap().count(), 7, "{found}");
}

#[test]
fn faults_of_batches_shrink_to_the_least_batch() {
    assert_eq!(caught(Flaw::SkipsTheFortiethWord, Fault::BatchDiffers).batch_size(), Some(40));
    assert_eq!(caught(Flaw::KeepsOldOutcomes, Fault::BatchDiffers).batch_size(), Some(1));
}

#[test]
fn wrong_lengths_are_caught() {
    assert!(caught(Flaw::TakesAnyLength, Fault::AcceptedWrongLength).received().is_empty());
    let found = Conformance::new().check(&code("bch:7", 17), &mut bch().decoder().unwrap());
    assert_eq!(found.unwrap_err().fault(), Fault::OtherLength);
}

#[test]
fn a_seed_gives_one_result() {
    let run = |seed: u64| {
        let mut decoder = Flawed(bch().decoder().unwrap(), Flaw::ClaimsOneMoreError);
        Conformance::new().with_seed(seed).check(&bch(), &mut decoder).unwrap_err()
    };
    assert_eq!(run(1), run(1));
    assert_ne!(run(1), run(2));
}
