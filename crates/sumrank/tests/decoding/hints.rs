//! Decoding with lost blocks and known directions, for 2w + ρ < d.

use sumrank::hamming_codes::{DecodeError, ErrorsOnly};
use sumrank::{Block, Channel, Direction, Hint, Hints, SumRankCode, SumRankDecoder, TwoStep, Word};

use crate::support::{MIXED_CODES, all_codewords, all_words, backends, code, rank, word};

/// The digit of u·vᵀ, whose rows are u0·v and u1·v.
fn outer(u: u8, v: u8) -> u8 {
    let row = (v & 1) << 1 | v >> 1;
    ((u & 1) * row) << 2 | ((u >> 1) * row)
}

/// The digits of the damage that a hint allows.
fn allowed(hint: Option<Hint>) -> Vec<u8> {
    match hint {
        None => vec![0],
        Some(Hint::Column(u)) => (0..4).map(|v| outer(u.digit(), v)).collect(),
        Some(Hint::Row(v)) => (0..4).map(|u| outer(u, v.digit())).collect(),
        Some(_) => (0..16).collect(),
    }
}

/// The least rank that is left of a block's error, once the hint has explained what it can.
fn left_over(error: u8, hint: Option<Hint>) -> usize {
    allowed(hint).into_iter().map(|term| rank(error ^ term)).min().unwrap()
}

pub(crate) fn unexplained(error: &Word, hints: &Hints) -> usize {
    error.iter().zip(0..).map(|(block, at)| left_over(block.digit(), hints.get(at))).sum()
}

fn directed_hints() -> impl Iterator<Item = Hint> + Clone {
    Direction::ALL.into_iter().flat_map(|known| [Hint::Column(known), Hint::Row(known)])
}

fn decode(decoder: &mut impl SumRankDecoder, received: &Word, hints: &Hints) -> Option<Word> {
    let mut word = received.clone();
    let outcome = decoder.correct_with_hints(&mut word, hints);
    assert!(outcome.is_ok() || word == *received);
    outcome.ok().map(|()| word)
}

#[test]
fn the_stored_words() {
    let lines: Vec<&str> = include_str!("../data/erasures.txt").lines().skip(1).collect();
    assert_eq!(lines.len(), 48);
    for backend in backends() {
        let mut decoder = SumRankCode::bch(15, 7).unwrap().with_backend(backend).decoder().unwrap();
        for pair in lines.chunks(2) {
            let (received, hints) = Word::parse_with_hints(pair[1]).unwrap();
            assert_eq!(decode(&mut decoder, &received, &hints), Some(word(&pair[0][2..])));
        }
    }
}

#[test]
fn every_word_of_tiny_codes_with_every_set_of_hints() {
    let choices: Vec<_> =
        [None, Some(Hint::Lost)].into_iter().chain(directed_hints().map(Some)).collect();
    let words: Vec<Word> = all_words(3).collect();
    let number = |word: &Word| word.iter().rev().fold(0, |n, b| n << 4 | usize::from(b.digit()));
    for (c1, c2) in [("bch:3", "bch:2"), ("bch:2", "additive:rows=123"), ("zero", "repetition")] {
        let code = code(3, c1, c2);
        let (mut decoder, codewords) = (code.decoder().unwrap(), all_codewords(&code));
        for chosen in 0..512 {
            let chosen = [0, 1, 2].map(|at| choices[chosen >> (3 * at) & 7]);
            let hints: Hints = (0..3).filter_map(|at| Some((at, chosen[at]?))).collect();
            let left = chosen.map(|hint| (0..16).map(|e| left_over(e, hint)).collect::<Vec<_>>());
            let weight =
                |error: usize| (0..3).map(|at| left[at][error >> (4 * at) & 15]).sum::<usize>();
            let mut expected = vec![None; words.len()];
            for error in
                (0..words.len()).filter(|&e| 2 * weight(e) + hints.cost() < code.distance())
            {
                codewords.iter().for_each(|c| expected[number(c) ^ error] = Some(c));
            }
            for (received, expected) in words.iter().zip(expected) {
                let found = decode(&mut decoder, received, &hints);
                assert_eq!(found.as_ref(), expected, "{c1}, {c2}: {received} with {hints:?}");
            }
        }
    }
}

/// At every cost, the greatest weight that is promised, and then one more.
fn assert_every_split(code: &SumRankCode, decoder: &mut impl SumRankDecoder, distance: usize) {
    for (cost, beyond) in (0..=distance).flat_map(|cost| [(cost, 0), (cost, 1)]) {
        let weight = (distance - 1).saturating_sub(cost) / 2 + beyond;
        let mut channel = Channel::new(code.length(), weight, 5).unwrap().with_hints(cost).unwrap();
        for number in 0..20 {
            let sent = code.random_codeword(cost as u64, number);
            let mut received = sent.clone();
            let hints = channel.transmit(number, &mut received).unwrap();
            let found = decode(decoder, &received, &hints);
            if 2 * weight + cost < distance {
                assert_eq!(found, Some(sent), "{code:?}: {received} with {hints:?}");
            } else if let Some(found) = found {
                let damage = 2 * unexplained(&(&found + &received), &hints) + cost;
                assert!(code.contains(&found) && damage < code.distance());
            }
        }
    }
}

#[test]
fn every_split_of_the_budget_in_every_family() {
    for (length, c1, c2) in MIXED_CODES {
        let code = code(length, c1, c2);
        let mut decoder = code.decoder().unwrap();
        assert_eq!(decoder.hint_distance(), code.distance());
        assert_every_split(&code, &mut decoder, code.distance());
    }
}

#[test]
fn every_split_of_the_budget_with_plug_ins() {
    let code = code(63, "bch:24", "bch:12");
    let (c1, c2) = (|| code.c1().decoder().unwrap(), || code.c2().decoder().unwrap());
    assert_every_split(&code, &mut TwoStep::new(&code, c1(), c2()).unwrap(), 24);
    let mut weaker = TwoStep::new(&code, c1(), ErrorsOnly::new(c2())).unwrap();
    assert_eq!((weaker.radius(), weaker.hint_distance()), (5, 12));
    assert_every_split(&code, &mut weaker, 12);
}

/// Trusting the hinted blocks fails where many hold an error, and erasing them where few do.
#[test]
fn hints_on_blocks_that_also_hold_an_error() {
    for code in [code(63, "bch:24", "bch:12"), code(63, "bch:12", "bch:24")] {
        let (mut decoder, sent) = (code.decoder().unwrap(), code.random_codeword(0, 0));
        for (with_error, offset) in (0..=7).flat_map(|q| (0..54).map(move |offset| (q, offset))) {
            let hinted = directed_hints().cycle().skip(offset).take(23 - 2 * with_error);
            let hints: Hints = hinted.enumerate().collect();
            let mut received = sent.clone();
            for (at, hint) in hints.iter() {
                let mut errors = (0..16)
                    .filter(|&e| left_over(e, Some(hint)) == usize::from(at < with_error))
                    .cycle();
                let error = Block::from_digit(errors.nth(at + offset / 6).unwrap()).unwrap();
                received.set(at, sent.get(at) + error);
            }
            assert_eq!(decode(&mut decoder, &received, &hints), Some(sent.clone()));
        }
    }
}

#[test]
fn a_repeated_hint_counts_once_and_two_make_a_block_lost() {
    let (column, row) = (Hint::Column(Direction::ALL[0]), Hint::Row(Direction::ALL[0]));
    let hints: Hints =
        [(0, column), (0, column), (1, column), (1, row), (1, row)].into_iter().collect();
    assert_eq!(hints.iter().collect::<Vec<_>>(), [(0, column), (1, Hint::Lost)]);
    assert_eq!(hints.cost(), 3);
}

#[test]
fn hints_that_cannot_be_used_are_errors() {
    let code = SumRankCode::bch(15, 7).unwrap();
    let lost = |block: usize| Hints::from_iter([(block, Hint::Lost)]);
    for (length, block) in [(15, 15), (15, usize::MAX), (14, 0)] {
        let outcome =
            code.decoder().unwrap().correct_with_hints(&mut Word::zeros(length), &lost(block));
        assert!(matches!(outcome, Err(DecodeError::WrongLength(_))));
    }
    let outcome =
        code.reduction_decoder().unwrap().correct_with_hints(&mut Word::zeros(15), &lost(0));
    assert_eq!(outcome, Err(DecodeError::ErasuresUnsupported));
}
