//! Stored words and messages, computed without this crate. They must keep their meaning.

use sumrank::f4::{F4, Vector};
use sumrank::hamming_codes::{AdditiveCode, Component, HammingDecoder};
use sumrank::{SumRankCode, Word};

use crate::support::{backends, both_decoders, code, damaged, decode_all, message, word};

#[test]
fn example_4_1_digit_for_digit() {
    let text = |name: &str| {
        let mut lines = include_str!("../data/example-4.1.txt").lines();
        lines.find_map(|line| line.strip_prefix(name)).unwrap().trim()
    };
    let vector = |name: &str| text(name).parse::<Vector>().unwrap();
    let sent = Word::from_coefficients(vector("c1"), vector("c2")).unwrap();
    let error = Word::from_coefficients(vector("e1"), vector("e2")).unwrap();
    let received = &sent + &error;
    assert_eq!([sent.to_string(), received.to_string()], [text("codeword"), text("received")]);
    assert_eq!(error.weight(), 11);

    for backend in backends() {
        let code = code(63, "bch:24,offset=0", "bch:16,offset=0").with_backend(backend);
        assert_eq!((code.c1().bits(), code.distance()), (44, 24));
        for mut decoder in both_decoders(&code) {
            assert_eq!(decode_all(&mut *decoder, &[word(text("received"))]), [Some(sent.clone())]);
        }
        let evaluations = F4::NONZERO.map(|beta| received.a2() + &error.a1().scaled(beta));
        assert_eq!(evaluations.each_ref().map(|y| (y + sent.a2()).weight()), [7, 7, 8]);
        let [mut first, ..] = evaluations;
        code.c2().decoder().unwrap().correct(&mut first).unwrap();
        assert_eq!(&first, sent.a2());
    }
}

#[test]
fn every_default_code() {
    let mut reader = csv::Reader::from_reader(&include_bytes!("../data/default-codes.csv")[..]);
    let rows: Vec<_> = reader.records().map(Result::unwrap).collect();
    assert_eq!(rows.len(), 24);
    for (row, backend) in rows.iter().flat_map(|row| backends().into_iter().map(move |b| (row, b)))
    {
        let [length, distance, bits] = [0, 1, 2].map(|column| row[column].parse().unwrap());
        let code = SumRankCode::bch(length, distance).unwrap().with_backend(backend);
        assert_eq!([code.c1(), code.c2()].map(Component::to_string), [&row[3], &row[4]]);
        assert!(
            code.bits() == bits && code.distance() >= distance && bits <= code.singleton_bits()
        );
        assert_eq!(code.encode(&message(&row[5])).unwrap().to_string(), &row[6]);
        assert_eq!(code.message(&word(&row[6])), Ok(message(&row[5])));

        let (sent, received) = damaged(&code, code.radius(), 0);
        assert_eq!(decode_all(&mut code.decoder().unwrap(), &[received]), [Some(sent)]);
    }
}

/// The messages were computed apart, in Python, from the published SplitMix64 and xoshiro256++.
#[test]
fn a_seed_gives_the_same_codewords_in_every_release() {
    let code = SumRankCode::bch(15, 7).unwrap();
    for (seed, number, bits) in [
        (0, 0, "1100101101000111100101001001011111"),
        (0, 1, "0000111101110011100000001110111101"),
        (42, 1000, "0110100101111011111001000111111001"),
    ] {
        assert_eq!(code.encode(&message(bits)), Ok(code.random_codeword(seed, number)));
    }
}
