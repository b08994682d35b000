//! What the tests share. Matrices are hex digits here, and owe nothing to the crate's formulas.

use std::io::Write;

use proptest::test_runner::{Config, RngSeed};
use sumrank::f4::{Backend, BitVec};
use sumrank::hamming_codes::Component;
use sumrank::{Block, Channel, SumRankCode, SumRankDecoder, Word};

pub(crate) const ADDITIVE: &str = "additive:tests/data/additive-13-7.5-5.txt";

/// Every family, in either place, with C1 first and with C2 first.
pub(crate) const MIXED_CODES: [(usize, &str, &str); 16] = [
    (1, "zero", "full"),
    (1, "full", "full"),
    (7, "repetition", "zero"),
    (15, "zero", "bch:5"),
    (15, "bch:2", "full"),
    (15, "bch:7", "bch:4"),
    (15, "bch:4", "bch:8"),
    (13, "linear:rows=1111111100000+0000012312311", ADDITIVE),
    (13, ADDITIVE, "bch:3"),
    (21, "constacyclic:1+7", "cyclic:1+2+3+5"),
    (31, "qr,length=30", "bch:8,length=31"),
    (32, "binary-goppa:2", "binary-bch:9,length=31"),
    (64, "wild-goppa:4", "wild-goppa:2"),
    (66, "goppa:5,length=64", "bch:12,length=255,puncture=2"),
    (130, "bch:21", "bch:14"),
    (255, "bch:33", "bch:17"),
];

pub(crate) fn code(length: usize, c1: &str, c2: &str) -> SumRankCode {
    let [c1, c2] = [c1, c2].map(|spec| Component::new(spec, length).unwrap());
    SumRankCode::new(c1, c2).unwrap()
}

/// The back ends that run here. The others are named past the test harness's capture.
pub(crate) fn backends() -> Vec<Backend> {
    static REPORT: std::sync::Once = std::sync::Once::new();
    REPORT.call_once(|| {
        for name in ["avx2", "avx512"].into_iter().filter(|name| name.parse::<Backend>().is_err()) {
            let _ = writeln!(std::io::stderr(), "skipped: this processor does not run {name}");
        }
    });
    Backend::available().collect()
}

pub(crate) fn both_decoders(code: &SumRankCode) -> [Box<dyn SumRankDecoder>; 2] {
    [Box::new(code.decoder().unwrap()), Box::new(code.reduction_decoder().unwrap())]
}

pub(crate) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..Config::default() }
}

pub(crate) fn word(digits: &str) -> Word {
    digits.parse().unwrap()
}

pub(crate) fn word_of(digits: impl IntoIterator<Item = u8>) -> Word {
    digits.into_iter().map(|digit| Block::from_digit(digit).unwrap()).collect()
}

pub(crate) fn message(bits: &str) -> BitVec {
    bits.chars().map(|bit| bit == '1').collect()
}

/// The rank of a digit's matrix, by Gaussian elimination on its two rows.
pub(crate) fn rank(digit: u8) -> usize {
    let (top, bottom) = (digit >> 2, digit & 3);
    let reduced = bottom.min(bottom ^ top);
    usize::from(top != 0) + usize::from(reduced != 0)
}

/// Every word of a short length.
pub(crate) fn all_words(length: usize) -> impl Iterator<Item = Word> {
    (0..1 << (4 * length))
        .map(move |n: usize| word_of((0..length).map(|i| (n >> (4 * i) & 15) as u8)))
}

pub(crate) fn all_codewords(code: &SumRankCode) -> Vec<Word> {
    let encode = |n: u64| {
        code.encode(&BitVec::from_iter((0..code.bits()).map(|bit| n >> bit & 1 == 1))).unwrap()
    };
    (0..1 << code.bits()).map(encode).collect()
}

/// A random codeword, and the same with an error of this weight or the greatest there is.
pub(crate) fn damaged(code: &SumRankCode, weight: usize, number: usize) -> (Word, Word) {
    let sent = code.random_codeword(1, number as u64);
    let mut received = sent.clone();
    let mut channel = Channel::new(code.length(), weight.min(2 * code.length()), 2).unwrap();
    channel.transmit(number as u64, &mut received).unwrap();
    (sent, received)
}

/// What the decoder makes of each word. It must give the same singly and in a batch, and leave a
/// word alone where it fails.
pub(crate) fn decode_all(decoder: &mut dyn SumRankDecoder, words: &[Word]) -> Vec<Option<Word>> {
    let (mut batch, mut outcomes) = (words.to_vec(), Vec::new());
    decoder.correct_batch(&mut batch, &mut outcomes);
    assert_eq!(outcomes.len(), words.len());
    let answer = |((received, in_batch), outcome): ((&Word, Word), _)| {
        let mut single = received.clone();
        assert_eq!((decoder.correct(&mut single), &single), (outcome, &in_batch), "{received}");
        assert!(outcome.is_ok() || single == *received, "{received}");
        outcome.ok().map(|()| single)
    };
    words.iter().zip(batch).zip(outcomes).map(answer).collect()
}
