//! Both decoders against exhaustive search.

use sumrank::{Block, SumRankCode, Word};

use crate::support::{all_codewords, all_words, backends, both_decoders, code, decode_all, rank};

#[test]
fn every_word_of_tiny_codes() {
    for (length, c1, c2) in [
        (1, "zero", "full"),
        (2, "repetition", "zero"),
        (3, "bch:3", "bch:2"),
        (3, "zero", "repetition"),
        (4, "bch:4", "bch:2"),
        (4, "goppa:2", "repetition"),
        (4, "additive:rows=1111", "additive:rows=1230+0111+3021"),
        (4, "bch:3", "zero"),
    ] {
        let code = code(length, c1, c2);
        let (words, codewords): (Vec<Word>, _) =
            (all_words(length).collect(), all_codewords(&code));
        let number =
            |word: &Word| word.iter().rev().fold(0, |n, b| n << 4 | usize::from(b.digit()));
        let weight = |n: usize| (0..length).map(|i| rank((n >> (4 * i) & 15) as u8)).sum::<usize>();
        assert!(codewords[1..].iter().all(|word| weight(number(word)) >= code.distance()));
        assert_eq!(words.iter().filter(|word| code.contains(word)).count(), codewords.len());

        for mut decoder in both_decoders(&code) {
            let mut expected = vec![None; words.len()];
            for error in (0..words.len()).filter(|&error| weight(error) <= decoder.radius()) {
                for codeword in &codewords {
                    expected[number(codeword) ^ error] = Some(codeword.clone());
                }
            }
            assert!(decode_all(&mut *decoder, &words) == expected, "{c1} with {c2}");
        }
    }
}

/// Adds to the word every error of at most this weight that starts at `from` or later.
fn add_errors(word: &mut Word, from: usize, weight: usize, found: &mut Vec<Word>) {
    found.push(word.clone());
    for position in from..word.len() {
        let sent = word.get(position);
        for error in Block::all().skip(1).filter(|error| rank(error.digit()) <= weight) {
            word.set(position, sent + error);
            add_errors(word, position + 1, weight - rank(error.digit()), found);
        }
        word.set(position, sent);
    }
}

#[test]
fn every_error_up_to_the_radius_at_length_15() {
    let code: SumRankCode = code(15, "bch:7", "bch:5");
    let sent = code.random_codeword(3, 0);
    let mut received = Vec::new();
    add_errors(&mut sent.clone(), 0, 3, &mut received);
    // The coefficients of (1 + 9x + 6x²)¹⁵, up to x³.
    assert_eq!(received.len(), 1 + 135 + 8_595 + 343_035);
    for backend in backends() {
        for mut decoder in both_decoders(&code.with_backend(backend)) {
            for words in received.chunks(1000) {
                assert!(decode_all(&mut *decoder, words).iter().all(|c| c.as_ref() == Some(&sent)));
            }
        }
    }
}
