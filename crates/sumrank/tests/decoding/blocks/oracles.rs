//! The fast decoders against the plain ones, inside the radius and outside it.

use fastrand::Rng;
use sumrank::{
    Backend, BlockHints, Channel, Code, CodeSpec, ComponentSpec, Shape, SumRankCode,
    SumRankDecoder, SymbolComponent, Word,
};

use super::support::{case, code, random_codewords};
use super::{plain_multistage, plain_welch_berlekamp};

#[test]
fn multistage_decoding_agrees_with_its_plain_version() {
    let (rng, mut second_thresholds) = (&mut Rng::with_seed(7), 0);
    for arguments in [
        "--block 4 -l 15 -d 9",
        "--block 5 -l 6 -d 17",
        "--block 6x4 -l 9 -d 12",
        "--block 3 -q 4 -l 5 -d 7",
        "--block 3 -l 3 -d 5",
        "--block 4 -l 6 -d 15",
        "--block 4x3 -l 12 --component bch:3 --component bch:5 --component bch:9",
        "--block 3 -q 3 -l 8 -d 9",
        "--block 3 -q 5 -l 5 --component bch:2 --component bch:3 --component bch:5",
        "-q 9 -l 6 -d 6",
        "-q 7 -l 9 -d 8",
    ] {
        let code = code(arguments);
        let mut decoder = code.decoder().unwrap();
        for round in 0..200 {
            let (_, mut word, hints) = case(&code, round % 2 == 0, rng);
            let plain = plain_multistage::decode(&code, &word, &hints);
            second_thresholds +=
                usize::from(plain.as_ref().is_some_and(|plain| plain.needed_second_threshold));
            assert_eq!(
                decoder.correct_with_hints(&mut word, &hints).ok().map(|_| word),
                plain.map(|plain| plain.codeword),
                "{arguments}"
            );
        }
    }
    assert!(second_thresholds > 10, "only {second_thresholds} words needed a second threshold");
}

#[test]
fn the_key_equation_agrees_with_welch_berlekamp_on_every_back_end() {
    let rng = &mut Rng::with_seed(8);
    for arguments in [
        "-q 4 -l 3 -d 3",
        "-q 4 -l 3 -d 6",
        "-q 4 -l 3 -d 1",
        "--block 4x3 -q 4 -l 3 -d 5",
        "--block 6 -l 1 -d 4",
        "--block 40x9 -l 1 -d 7",
        "--block 5x2 -q 256 -l 6 -d 7",
        "-q 256 -l 12 -d 9",
        "-q 3 --block 4 -l 2 -d 6",
        "-q 5 --block 3 -l 4 -d 7",
        "-q 7 --block 12x3 -l 3 -d 5",
        "-q 9 -l 8 -d 9",
        "-q 25 -l 6 -d 7",
        "-q 251 -l 9 -d 10",
    ] {
        let spec: CodeSpec = format!("--family lrs {arguments}").parse().unwrap();
        for code in Backend::available().map(|backend| spec.build_on(backend).unwrap()) {
            let mut decoder = code.decoder().unwrap();
            for _ in 0..25 {
                let (_, mut word, _) = case(&code, false, rng);
                let plain = plain_welch_berlekamp::decode(&code, &word);
                assert_eq!(decoder.correct(&mut word).ok().map(|_| word), plain, "{arguments}");
            }
        }
    }
}

#[test]
fn on_binary_2x2_blocks_multistage_is_two_step_decoding() {
    let (rng, shape) = (&mut Rng::with_seed(9), Shape::BINARY_2X2);
    for (length, deltas) in [(5, [3, 2]), (15, [7, 4]), (15, [4, 8]), (63, [12, 6]), (100, [9, 5])]
    {
        let specs = deltas.map(ComponentSpec::bch);
        let general = Code::from_components(
            shape,
            specs.each_ref().map(|spec| SymbolComponent::new(spec, shape.field(), length).unwrap()),
        )
        .unwrap();
        let tuned = CodeSpec::new(shape, length).with_components(specs).build().unwrap();
        let binary: &SumRankCode = tuned.as_binary().unwrap();
        assert_eq!(
            random_codewords(&general, 19, &mut rng.clone()),
            random_codewords(&tuned, 19, rng)
        );
        let (mut multistage, mut two_step) =
            (general.decoder().unwrap(), binary.decoder().unwrap());
        for number in 0..400 {
            let channel = Channel::new(length, rng.usize(..=binary.radius() + 2), 0).unwrap();
            let mut word = binary.random_codeword(0, number);
            let hints =
                channel.with_hints(rng.usize(..4)).unwrap().transmit(number, &mut word).unwrap();
            let mut symbols = word.to_symbols();
            let is_corrected =
                multistage.correct_with_hints(&mut symbols, &BlockHints::from(&hints)).is_ok();
            assert_eq!(is_corrected, two_step.correct_with_hints(&mut word, &hints).is_ok());
            assert_eq!(Word::from_symbols(&symbols), Ok(word));
        }
    }
}
