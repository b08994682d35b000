//! The lanes alone, against the general decoder, which the integration tests compare with a plain one.

use gf2m::kernels::{Model, with_byte_field};
use gf2m::{Backend, Symbol};

use super::*;
use crate::code::{BuiltIn, Code};
use crate::families::sr::Sr;

/// The lanes' answers for some words, with nothing left to the general decoder.
struct LanesAlone<'a>(Request, &'a mut [u8], usize);

impl WithByteField for LanesAlone<'_> {
    type Output = Vec<Correction>;

    fn make<F: ByteField>(self, field: F) -> Vec<Correction> {
        let Self(request, words, word_bytes) = self;
        let (mut lanes, mut outcomes) =
            (LaneMultistage::new(field, &request), vec![Ok(0); words.len() / word_bytes]);
        for (words, _, outcomes) in
            groups(Vector::<F>::LEN, word_bytes, (words, &[], &mut outcomes))
        {
            lanes.correct(words, outcomes);
        }
        outcomes
    }
}

/// Codewords with errors of every rank, whose ranks sum to at most one more than the radius.
fn damaged_words(code: &Code, count: u64) -> Vec<u8> {
    let (shape, field, rng) =
        (code.shape(), code.shape().field(), &mut fastrand::Rng::with_seed(28));
    let mut words = code.random_codewords(1, 0..count);
    for word in words.chunks_mut(code.word_bytes()) {
        let mut left =
            (code.radius() + 1).saturating_sub([0, 1, 1, 1, 2, rng.usize(..20)][rng.usize(..6)]);
        while left > 0 {
            let (start, rank) = (
                rng.usize(..code.length()) * shape.columns(),
                rng.usize(1..=left.min(shape.columns())),
            );
            for u in Vec::from_iter((0..rank).map(|_| Symbol(rng.u64(..=field.order())))) {
                for byte in &mut word[start..][..shape.columns()] {
                    *byte ^= field.mul(u, field.embed(rng.u64(..shape.q() as u64))).0 as u8;
                }
            }
            left -= rank;
        }
    }
    words
}

#[test]
fn the_lanes_miss_few_words_and_agree_on_the_rest() {
    for (arguments, least_percent) in [
        ("--block 8 -l 255 -d 33", 90),
        ("--block 8x5 -l 40 -d 20", 90),
        ("--block 8 -l 16 -d 16", 100),
        ("--block 4 -l 15 -d 9", 100),
        ("--block 4 -q 4 -l 85 -d 13", 90),
        ("--block 2 -q 16 -l 200 -d 60", 90),
        ("--block 4x3 -l 12 --component bch:3 --component bch:5 --component bch:9", 100),
        (
            "--block 8x3 -l 30 --component bch:9,offset=7 --component bch:5,offset=250 --component bch:3",
            90,
        ),
    ] {
        let code: Code = arguments.parse().unwrap();
        let sr = Sr::new(code.shape(), code.symbol_components().to_vec()).unwrap();
        let general = || {
            sr.decoder_of(sr.components.iter().map(|code| code.decoder().unwrap()).collect())
                .unwrap()
        };
        let request = || sr.dense_request(sr.dense_checks().expect(arguments), general());
        let (received, size) = (damaged_words(&code, 150), code.word_bytes());
        let (mut expected, mut outcomes) = (received.clone(), vec![Ok(0); 150]);
        general().correct_batch(&mut expected, &[], &mut outcomes).unwrap();

        for backend in
            Backend::available().filter(|backend| backend.has_gfni()).map(Some).chain([None])
        {
            let (mut words, mut whole) = (received.clone(), vec![Ok(0); 150]);
            let mut decoder = backend.map_or_else(
                || request().make(Model),
                |backend| with_byte_field(backend, request()).unwrap(),
            );
            decoder.correct_batch(&mut words, &[], &mut whole).unwrap();
            assert!(words == expected && whole == outcomes, "{arguments} on {backend:?}");
        }
        let found = LanesAlone(request(), &mut received.clone(), size).make(Model);
        let successes = |outcomes: &[Correction]| outcomes.iter().flatten().count();
        assert!(
            successes(&outcomes) > 100
                && 100 * successes(&found) >= least_percent * successes(&outcomes),
            "{arguments}: {} of {}",
            successes(&found),
            successes(&outcomes)
        );
    }
}
