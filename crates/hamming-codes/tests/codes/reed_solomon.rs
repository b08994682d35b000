//! Reed–Solomon codes against libfec's words, and against long division by shifts and additions.

use hamming_codes::{DecodeError, EncodeError, ReedSolomon, ReedSolomonSpec, WrongLength};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use serde_json::Value;

use crate::support::backends;

#[derive(Clone, Copy, Debug)]
struct Parameters {
    length: usize,
    dimension: usize,
    modulus: u32,
    first_root: usize,
    root_step: usize,
}

impl Parameters {
    fn new([length, dimension, modulus, first_root, root_step]: [usize; 5]) -> Self {
        Self { length, dimension, modulus: modulus as u32, first_root, root_step }
    }

    fn bits(self) -> u32 {
        self.modulus.ilog2()
    }

    fn spec(self) -> ReedSolomonSpec {
        ReedSolomonSpec::new(self.length, self.dimension)
            .with_bits(self.bits())
            .with_modulus(self.modulus)
            .with_first_root(self.first_root)
            .with_root_step(self.root_step)
    }

    fn mul(self, a: u16, b: u16) -> u16 {
        let doubled = |x: u32| (x << 1).min(x << 1 ^ self.modulus);
        let step = |sum, bit: u32| doubled(sum) ^ u32::from(a * (b >> bit & 1));
        (0..self.bits()).rev().fold(0, step) as u16
    }

    fn power(self, base: u16, exponent: usize) -> u16 {
        (0..exponent).fold(1, |power, _| self.mul(power, base))
    }

    /// The data, and its remainder by the generator polynomial.
    fn encode(self, data: &[u16]) -> Vec<u16> {
        let step = self.power(2, self.root_step);
        let (mut generator, mut root) = (vec![1], self.power(step, self.first_root));
        for _ in self.dimension..self.length {
            generator.push(0);
            for index in (1..generator.len()).rev() {
                generator[index] ^= self.mul(generator[index - 1], root);
            }
            root = self.mul(root, step);
        }
        let mut rest = data.to_vec();
        rest.resize(self.length, 0);
        for index in 0..self.dimension {
            let factor = rest[index];
            for (term, &coefficient) in rest[index..].iter_mut().zip(&generator) {
                *term ^= self.mul(factor, coefficient);
            }
        }
        [data, &rest[self.dimension..]].concat()
    }
}

struct Dice(Xoshiro256PlusPlus);

impl Dice {
    fn new() -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(1))
    }

    fn below(&mut self, bound: usize) -> usize {
        (self.0.next_u64() % bound as u64) as usize
    }

    fn symbols(&mut self, bits: u32, count: usize) -> Vec<u16> {
        (0..count).map(|_| self.below(1 << bits) as u16).collect()
    }

    /// Returns the erasures, of which about half keep their symbol.
    fn damage(
        &mut self,
        word: &mut [u16],
        bits: u32,
        errors: usize,
        erasures: usize,
    ) -> Vec<usize> {
        let mut all = Vec::from_iter(0..word.len());
        let mut chosen =
            Vec::from_iter((0..errors + erasures).map(|_| all.swap_remove(self.below(all.len()))));
        for (index, &position) in chosen.iter().enumerate() {
            if index < errors || self.below(2) == 0 {
                word[position] ^= 1 + self.below((1 << bits) - 1) as u16;
            }
        }
        chosen.split_off(errors)
    }
}

fn bytes(symbols: &[u16]) -> Vec<u8> {
    symbols.iter().map(|&symbol| symbol.try_into().unwrap()).collect()
}

/// Damages copies of a codeword at the edge of the budget, and decodes them singly and together.
fn assert_decodes(code: &ReedSolomon, sent: &[u16], copies: usize) {
    let (dice, parity) = (&mut Dice::new(), code.distance() - 1);
    let (mut received, mut erased, mut expected) = (sent.repeat(copies), Vec::new(), Vec::new());
    for (index, word) in received.chunks_mut(code.length()).enumerate() {
        let errors = [parity / 2, 0, dice.below(parity / 2 + 1)][index % 3];
        erased.push(dice.damage(word, code.bits(), errors, parity - 2 * errors));
        expected.push(Ok(errors));
    }
    let mut decoder = code.decoder();
    for ((word, erased), expected) in received.chunks(code.length()).zip(&erased).zip(&expected) {
        let mut word = word.to_vec();
        assert_eq!(decoder.correct(&mut word, erased), *expected, "{code:?}");
        assert_eq!(word, sent, "{code:?}");
    }
    let mut outcomes = vec![Ok(usize::MAX); copies];
    if code.bits() <= 8 {
        let mut words = bytes(&received);
        decoder.correct_batch(&mut words, &erased, &mut outcomes).unwrap();
        assert_eq!((words, &outcomes), (bytes(sent).repeat(copies), &expected), "{code:?}");
    }
    decoder.correct_batch(&mut received, &erased, &mut outcomes).unwrap();
    assert_eq!((received, outcomes), (sent.repeat(copies), expected), "{code:?}");
}

#[test]
fn the_words_of_libfec_are_encoded_and_decoded() {
    let cases: Vec<Value> =
        serde_json::from_str(include_str!("../data/reed-solomon.json")).unwrap();
    assert_eq!(cases.len(), 7);
    for case in cases {
        let sent: Vec<u16> = serde_json::from_value(case["codeword"].clone()).unwrap();
        let keys = ["length", "dimension", "modulus", "first_root", "root_step"];
        let given = case
            .get("modulus")
            .map(|_| Parameters::new(keys.map(|key| case[key].as_u64().unwrap() as usize)).spec());
        let named = case["name"].as_str().map(|name| ReedSolomonSpec::named(name).unwrap());
        for (spec, backend) in given
            .iter()
            .chain(&named)
            .flat_map(|spec| backends().into_iter().map(move |b| (spec, b)))
        {
            let code = spec.build_on(backend).unwrap();
            let data = &sent[..code.dimension()];
            assert_eq!(code.encode(data).unwrap(), sent, "{code:?}");
            if code.bits() <= 8 {
                assert_eq!(code.encode(&bytes(data).repeat(2)).unwrap(), bytes(&sent).repeat(2));
            }
            assert_decodes(&code, &sent, 70);
        }
    }
}

#[test]
fn every_size_of_symbol_agrees_with_long_division() {
    let codes = [
        [2, 1, 0xd, 7, 6],
        [7, 3, 0xd, 1, 3],
        [15, 14, 0x19, 14, 2],
        [15, 9, 0x19, 3, 7],
        [31, 1, 0x3d, 30, 5],
        [63, 51, 0x43, 1, 1],
        [100, 80, 0x89, 64, 126],
        [255, 251, 0x11d, 0, 1],
        [255, 55, 0x1f5, 120, 254],
        [511, 491, 0x211, 2, 3],
        [528, 514, 0x409, 0, 1],
        [70, 60, 0x805, 2000, 5],
        [300, 250, 0x1053, 1, 11],
        [90, 60, 0x201b, 9, 4000],
        [90, 61, 0x4443, 0, 5],
        [400, 390, 0x8003, 32767, 2],
        [1000, 968, 0x1100b, 1, 1],
        // These are long enough to be encoded by the reciprocal of the generator.
        [3100, 1500, 0x1053, 5, 2],
        [3300, 1100, 0x1100b, 60000, 7],
    ];
    for parameters in codes.map(Parameters::new) {
        let data = Dice::new().symbols(parameters.bits(), parameters.dimension);
        let sent = parameters.encode(&data);
        for backend in backends() {
            let code = parameters.spec().build_on(backend).unwrap();
            let mut word = data.clone();
            word.resize(code.length(), u16::MAX);
            code.encode_in_place(&mut word).unwrap();
            assert_eq!(word, sent, "{code:?}");
            assert_decodes(&code, &sent, if code.length() > 1000 { 3 } else { 40 });
        }
    }
}

#[test]
fn exactly_the_primitive_moduli_are_taken() {
    // φ(2ˢ − 1)/s polynomials of degree s are primitive.
    for (bits, count) in [(3, 2), (4, 2), (5, 6), (6, 6), (8, 16)] {
        let all = (1 << bits..2 << bits).map(|modulus| Parameters::new([7, 4, modulus, 1, 1]));
        let taken = Vec::from_iter(all.filter_map(|it| Some((it, it.spec().build().ok()?))));
        assert_eq!(taken.len(), count);
        for (parameters, code) in taken {
            assert_eq!(code.encode(&[1, 2, 3, 7]).unwrap(), parameters.encode(&[1, 2, 3, 7]));
        }
    }
}

#[test]
fn any_word_gives_the_codeword_within_reach_or_is_left_alone() {
    let parameters = Parameters::new([6, 2, 0xd, 5, 3]);
    let codewords = Vec::from_iter((0..64).map(|data| parameters.encode(&[data / 8, data % 8])));
    let (dice, count) = (&mut Dice::new(), 5000);
    let received = dice.symbols(3, 6 * count);
    let erased = Vec::from_iter((0..count).map(|index| dice.damage(&mut [0; 6], 3, 0, index % 7)));
    let (mut words, mut outcomes) = (received.clone(), vec![Ok(0); count]);
    let mut decoder = parameters.spec().build().unwrap().decoder();
    decoder.correct_batch(&mut words, &erased, &mut outcomes).unwrap();
    for (index, (word, erased)) in received.chunks(6).zip(&erased).enumerate() {
        let errors = |codeword: &[u16]| {
            (0..6).filter(|at| !erased.contains(at) && codeword[*at] != word[*at]).count()
        };
        let expected = match codewords.iter().find(|near| 2 * errors(near) + erased.len() < 5) {
            Some(codeword) => (&codeword[..], Ok(errors(codeword))),
            None => (word, Err(DecodeError::BeyondRadius)),
        };
        assert_eq!((&words[6 * index..][..6], outcomes[index]), expected);
    }
}

#[test]
fn a_shortened_word_is_a_whole_one_without_its_leading_zeros() {
    let code = ReedSolomon::named("ccsds-dual").unwrap();
    let data = bytes(&Dice::new().symbols(8, 128));
    let whole = code.encode(&[&[0; 95], &data[..]].concat()).unwrap();
    assert_eq!(code.shortened(160).unwrap().encode(&data).unwrap(), whole[95..]);
    for length in [32, 256] {
        let error = code.shortened(length).unwrap_err().to_string();
        assert!(error.contains("must be from 33 to 255"), "{error}");
    }
}

#[test]
fn bad_parameters_are_named() {
    let spec = ReedSolomonSpec::new(15, 11);
    for (spec, cause) in [
        (spec.with_bits(2), "bits in a symbol must be from 3 to 16, and is 2"),
        (spec.with_bits(17), "bits in a symbol must be from 3 to 16, and is 17"),
        (spec.with_bits(3), "with symbols of 3 bits, the length must be from 2 to 7"),
        (ReedSolomonSpec::new(0, 0), "the length must be from 2 to 255, and is 0"),
        (ReedSolomonSpec::new(15, 0), "the dimension must be from 1 to 14, and is 0"),
        (ReedSolomonSpec::new(15, 15), "the dimension must be from 1 to 14, and is 15"),
        (spec.with_modulus(0x1d), "degree 8, so be from 0x100 to 0x1ff, and is 0x1d"),
        (spec.with_modulus(0x11b), "the modulus 0x11b is not primitive"),
        (spec.with_first_root(256), "the first root must be from 0 to 255"),
        (spec.with_root_step(0), "the root step must be from 1 to 254"),
        (spec.with_root_step(3), "the root step must be coprime to 255"),
    ] {
        let error = spec.build().unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
    assert!(ReedSolomon::named("qr").unwrap_err().to_string().contains("ccsds-dual and dvb"));
}

#[test]
fn bad_words_are_refused_and_left_alone() {
    let wrong_length = |expected, found| WrongLength::check(expected, found).unwrap_err();
    let code = ReedSolomonSpec::new(7, 3).with_bits(3).build().unwrap();
    assert_eq!(code.encode(&[0_u8; 4]), Err(wrong_length(6, 4).into()));
    assert_eq!(code.encode(&[0_u8, 0, 0, 0, 8, 0]), Err(EncodeError::OutsideField { position: 4 }));
    assert_eq!(code.encode_in_place(&mut [0_u8; 8]), Err(wrong_length(14, 8).into()));
    assert_eq!(code.encode::<u8>(&[]), Ok(Vec::new()));

    // The first word could be corrected.
    let (mut decoder, mut received) = (code.decoder(), [0_u8; 14]);
    received[0] = 1;
    let mut refusal = |mut words: [u8; 14], erased: &[Vec<usize>], count: usize| {
        let before = words;
        let error = decoder.correct_batch(&mut words, erased, &mut vec![Ok(0); count]).unwrap_err();
        assert_eq!(words, before);
        error.to_string()
    };
    assert_eq!(refusal(received, &[], 3), "expected length 21, found 14");
    assert_eq!(refusal(received, &[vec![]], 2), "expected length 2, found 1");
    assert!(refusal(received, &[vec![], vec![7]], 2).contains("erased position 7"));
    assert!(refusal(received, &[vec![], vec![2, 2]], 2).contains("erased position 2"));
    received[9] = 8;
    assert!(refusal(received, &[], 2).contains("position 9 is outside"));
    assert_eq!(decoder.correct(&mut [0_u8; 6], &[]), Err(wrong_length(7, 6).into()));
    assert_eq!(decoder.correct(&mut [0_u8; 7], &[2]), Ok(0));

    let wide = ReedSolomonSpec::new(7, 3).with_bits(10).build().unwrap();
    let cause = "symbols of 10 bits do not fit in bytes: give them as u16";
    assert_eq!(wide.encode(&[0_u8; 3]).unwrap_err().to_string(), cause);
    assert_eq!(wide.decoder().correct(&mut [0_u8; 7], &[]).unwrap_err().to_string(), cause);
}
