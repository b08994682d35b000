//! Blocks of unequal sizes, and wide ones: their text, their channels and their simulations.

use std::collections::BTreeMap;

use sumrank::simulation::{BlockSimulation, Noise};
use sumrank::{BlockChannel, BlockHints, Blocks};

use super::matrices::random_codes;
use super::support::{code, difference, weigh};

fn blocks(text: &str, q: usize) -> Blocks {
    text.parse::<Blocks>().unwrap().over(q).unwrap()
}

#[test]
fn equal_blocks_are_a_shape_and_a_length() {
    assert_eq!(blocks("3x2,3x2^2", 2), Blocks::equal("3x2".parse().unwrap(), 3));
    assert_eq!(blocks("2, 1x2,1x2 ^6,1", 2).to_string(), "2x2,1x2^7,1x1");
    assert_eq!(code("--blocks 2x2^15 -d 7").to_string(), code("-l 15 -d 7").to_string());
    for text in
        ["", "2x2,", "2x2^0", "2x2^x", "0x1", "1x1^65536", "1x1^99999999999999999999", "65x1"]
    {
        assert!(text.parse::<Blocks>().is_err(), "{text}");
    }
}

#[test]
fn a_channel_gives_its_weight_and_its_cost_and_the_line_reads_back() {
    for blocks in [
        blocks("3x3,2x3,2x2,1x1", 3),
        blocks("2x2,1x2^3,1x1", 2),
        blocks("2x5^3", 4),
        blocks("1x4,4x1,3x3", 9),
    ] {
        for amount in 0..=blocks.greatest_weight() {
            let channel = || BlockChannel::for_blocks(&blocks).unwrap();
            let (mut errors, mut erasures) =
                (channel().with_weight(amount).unwrap(), channel().with_hints(amount).unwrap());
            for number in 0..20 {
                let mut word = vec![0; blocks.word_bytes()];
                let hints = erasures.transmit(number, &mut word).unwrap();
                assert_eq!(
                    (weigh(&blocks, &word, &hints), blocks.cost(&hints)),
                    ((0, amount), Ok(amount)),
                    "{blocks}"
                );
                let line = blocks.format_word(&word, &hints).unwrap();
                assert_eq!(blocks.parse_word(&line), Ok((word.clone(), hints)), "{line}");

                word.fill(0);
                errors.transmit(number, &mut word).unwrap();
                assert_eq!(
                    (weigh(&blocks, &word, &BlockHints::new()).0, blocks.weight(&word)),
                    (amount, Ok(amount))
                );
            }
        }
    }
}

#[test]
fn errors_of_one_weight_are_equally_likely() {
    // 9 + 3·2 + 1 have weight 1, and 6 + 9·7 + 9 + 2·3 have weight 2. Over GF(3), 32 + 2 have weight 1.
    for (blocks, weight, count) in [
        (blocks("2x2,1x2,2x1,1x1", 2), 1, 16),
        (blocks("2x2,1x2,2x1,1x1", 2), 2, 84),
        (blocks("2x2,1x1", 3), 1, 34),
    ] {
        let (mut channel, mut seen) = (
            BlockChannel::for_blocks(&blocks).unwrap().with_weight(weight).unwrap(),
            BTreeMap::new(),
        );
        for number in 0..400 * count {
            let mut word = vec![0; blocks.word_bytes()];
            channel.transmit(number, &mut word).unwrap();
            *seen.entry(word).or_insert(0) += 1;
        }
        assert!(
            seen.len() as u64 == count && seen.values().all(|times| (320..480).contains(times)),
            "{blocks}"
        );
    }
}

#[test]
fn a_line_may_be_padded_and_is_refused_if_it_does_not_fit() {
    let blocks = blocks("2x2,1x2,2x1", 3);
    for line in ["57 12 8", "5,7,1,2,8", "[[5, 7], [1, 2], [8]]", "[[5, 7], [1, 2], [8, 0]]"] {
        assert_eq!(blocks.parse_word(line).unwrap().0, [5, 7, 1, 2, 8, 0], "{line}");
    }
    for (line, cause) in [
        ("57 12", "block 2"),
        ("57 1? 8", "block 1"),
        ("57 12 811", "left after"),
        ("57 13 8", "outside"),
        ("57 12 81", "outside"),
        ("57 12 9", "greatest"),
        ("57 12 8 / 1:u3", "below the rows"),
        ("57 12 8 / 2:v3", "out of range"),
    ] {
        let error = blocks.parse_word(line).unwrap_err().to_string();
        assert!(error.contains(cause), "{line}: {error}");
    }
}

#[test]
fn every_noise_stays_inside_the_blocks_and_the_network_s_hints_explain_its_losses() {
    for (code, _) in random_codes(6).take(60) {
        let noises = [
            Noise::Rank(0.5),
            Noise::Symbols(0.3),
            Noise::Bits(0.3),
            Noise::Network { injection: 0.5, loss: 0.3 },
            Noise::Network { injection: 0.0, loss: 0.5 },
        ];
        for (noise, number) in
            noises.into_iter().flat_map(|noise| (0..5).map(move |number| (noise, number)))
        {
            let Ok(mut simulation) = BlockSimulation::new(&code, noise, 0) else {
                assert!(noise == Noise::Bits(0.3) && code.shape().characteristic() > 2);
                continue;
            };
            let sent = code.random_codewords(0, number..number + 1);
            let mut word = sent.clone();
            let hints = simulation.transmit(number, &mut word).unwrap();
            assert!(code.blocks().format_word(&word, &hints).is_ok(), "{code} under {noise:?}");
            if let Noise::Network { injection, .. } = noise {
                let (weight, _) =
                    weigh(code.blocks(), &difference(code.shape(), &word, &sent), &hints);
                assert!(weight <= if injection > 0.0 { code.length() } else { 0 }, "{code}");
            }
        }
    }
}

#[test]
fn the_symbols_channel_changes_each_entry_at_its_rate() {
    // The repetition code of one entry in each of three blocks fails when two are wrong.
    let code = code("-q 9 --block 1 -l 3 -d 3");
    let tally = BlockSimulation::new(&code, Noise::Symbols(0.1), 0)
        .unwrap()
        .run(0..20_000, || code.decoder())
        .unwrap();
    assert!(tally.interval().contains(&(3.0 * 0.01 * 0.9 + 0.001)));
}
