//! The check of sum-rank decoders: it passes ours, and finds each way of breaking the contract.

use sumrank::hamming_codes::{Conformance, ErrorsOnly, Fault};
use sumrank::{
    BlockConformance, BlockDecoder, BlockHints, BoxedDecoder, Correction, DecodeError, Error,
    TwoStep,
};

use super::support::code;

#[test]
fn the_built_in_decoders_conform() {
    for arguments in [
        "-l 15 -d 8",
        "-l 1 -d 1",
        "--block 4x3 -l 9 -d 6",
        "--block 2 -q 4 -l 5 -d 4",
        "--family lrs --block 3 -q 8 -l 4 -d 7",
        "--family columns --block 4x2 -l 7 -d 5",
    ] {
        let code = code(arguments);
        Conformance::new()
            .with_words(500)
            .check_blocks(&code, &mut code.decoder().unwrap())
            .unwrap();
    }
}

#[test]
fn an_adapted_decoder_reports_what_it_reaches() {
    let code = code("-l 15 -d 8");
    let binary = code.as_binary().unwrap();
    let [c1, c2] = [binary.c1(), binary.c2()].map(|component| || component.decoder().unwrap());
    let reach = |decoder: &mut dyn BlockDecoder| {
        Conformance::new().check_blocks(&code, decoder).unwrap();
        (decoder.distance(), decoder.radius())
    };
    assert_eq!(reach(&mut code.adapt(TwoStep::new(binary, c1(), c2()).unwrap()).unwrap()), (8, 3));
    let without_erasures = TwoStep::new(binary, ErrorsOnly::new(c1()), c2()).unwrap();
    assert_eq!(reach(&mut code.adapt(without_erasures).unwrap()), (4, 3));
    assert_eq!(reach(&mut code.adapt(binary.reduction_decoder().unwrap()).unwrap()), (5, 2));
}

/// A decoder that has this fault.
struct Faulty(BoxedDecoder, Fault);

impl BlockDecoder for Faulty {
    fn distance(&self) -> usize {
        match self.1 {
            Fault::NotCorrected => self.0.distance() + 2,
            Fault::BeyondRadius => self.0.distance() - 2,
            _ => self.0.distance(),
        }
    }

    fn correct_batch(
        &mut self,
        words: &mut [u8],
        hints: &[BlockHints],
        outcomes: &mut [Correction],
    ) -> Result<(), Error> {
        self.0.correct_batch(words, hints, outcomes)?;
        match (self.1, &mut *outcomes) {
            (Fault::NotACodeword, [outcome @ Err(_)]) => *outcome = Ok(0),
            (Fault::ChangedOnFailure, [Err(_)]) => words[0] ^= 1,
            (Fault::WrongWeight, [Ok(weight @ 2)]) => *weight = 1,
            (Fault::BatchDiffers, [_, _, outcome, ..]) => *outcome = Ok(99),
            (Fault::RefusedGoodInput, [Err(_)]) => return Err(DecodeError::BeyondRadius.into()),
            (Fault::Panicked, [Ok(2)]) => panic!("on purpose"),
            _ => {}
        }
        Ok(())
    }
}

#[test]
fn each_fault_is_found_with_its_word() {
    let code = code("--block 4x2 -l 9 -d 7");
    for fault in [
        Fault::NotCorrected,
        Fault::NotACodeword,
        Fault::BeyondRadius,
        Fault::ChangedOnFailure,
        Fault::WrongWeight,
        Fault::BatchDiffers,
        Fault::RefusedGoodInput,
        Fault::Panicked,
    ] {
        let decoder = &mut Faulty(code.decoder().unwrap(), fault);
        let found = Conformance::new().check_blocks(&code, decoder).unwrap_err();
        assert_eq!(found.fault(), fault);
        let received = code.shape().format_word(found.received(), found.hints()).unwrap();
        assert!(code.contains(found.sent()) && found.to_string().ends_with(&received), "{found}");
    }
}
