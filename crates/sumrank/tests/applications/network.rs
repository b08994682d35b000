use fastrand::Rng;
use sumrank::SumRankCode;
use sumrank::hamming_codes::DecodeError;
use sumrank::network::{NetworkError, Packet, Receiver, Sender};

use crate::support::{bch, code, codewords, envelopes, random_bytes, tiny_codes};

const PAYLOAD: usize = 32;

fn receiver(code: &SumRankCode, packets: &[Packet]) -> Receiver {
    let mut receiver = Receiver::new(code, PAYLOAD).unwrap();
    packets.iter().for_each(|packet| receiver.insert(packet).unwrap());
    receiver
}

fn recover(code: &SumRankCode, packets: &[Packet]) -> Result<Vec<u8>, NetworkError> {
    receiver(code, packets).recover(&mut code.decoder().unwrap())
}

fn full_generation(code: &SumRankCode) -> (Vec<u8>, Vec<Packet>) {
    let sender = Sender::new(code, PAYLOAD).unwrap();
    let data = random_bytes(sender.capacity());
    let packets = sender.send(&data).unwrap();
    (data, packets)
}

fn forged(shot: usize, random: &mut Rng) -> Packet {
    let payload = (0..PAYLOAD).map(|_| random.u8(..)).collect();
    Packet::new(shot as u16, [random.bool(), random.bool()], payload)
}

/// The sum of the packets that the bits of `subset` choose.
fn sum(packets: &[Packet], subset: usize) -> Packet {
    let chosen = packets.iter().enumerate().filter(|(index, _)| subset >> index & 1 == 1);
    let zero = packets[0].mix(&packets[0]).unwrap();
    chosen.fold(zero, |sum, (_, packet)| sum.mix(packet).unwrap())
}

/// The rank that is lost of packets 0 and 1, when only these sums arrive.
fn rank_lost(subsets: &[usize]) -> usize {
    let directions = (1..=3).filter(|&vector| subsets.iter().any(|subset| subset & 3 == vector));
    2 - directions.count().min(2)
}

#[test]
fn packets_have_the_documented_format() {
    for code in [bch(15, 7), bch(64, 5), bch(130, 9)].into_iter().chain(tiny_codes()) {
        let (data, packets) = full_generation(&code);
        let words = codewords(&code, &envelopes(&code, &[&data])[0], 4 * PAYLOAD);
        assert_eq!(packets.len(), 2 * code.length());
        for (index, packet) in packets.iter().enumerate() {
            let (shot, row) = (index / 2, index % 2);
            let mut expected = [&[1, shot as u8, 0, 1 << row][..], &[0; PAYLOAD]].concat();
            for (number, word) in words.iter().enumerate() {
                for (column, bit) in word.get(shot).matrix()[row].into_iter().enumerate() {
                    let byte = 4 + 16 * (number / 64) + 8 * column + number % 64 / 8;
                    expected[byte] |= u8::from(bit) << (number % 8);
                }
            }
            assert_eq!(packet.to_bytes(), expected);
            assert_eq!(Packet::from_bytes(&expected).as_ref(), Ok(packet));
        }
    }
}

#[test]
fn the_fixture_stays_readable_and_is_what_we_write() {
    let (code, text) = (bch(15, 7), b"Sum-rank codes protect these bytes.\n");
    let stored = include_bytes!("../data/packets-v1-l15-d7-p32.bin").chunks(4 + PAYLOAD);
    let packets: Vec<_> = stored.map(|bytes| Packet::from_bytes(bytes).unwrap()).collect();
    assert_eq!(recover(&code, &packets).unwrap(), text);
    assert_eq!(Sender::new(&code, PAYLOAD).unwrap().send(text).unwrap(), packets);
}

#[test]
fn any_size_up_to_the_capacity_round_trips() {
    let code = bch(5, 4);
    let sender = Sender::new(&code, PAYLOAD).unwrap();
    for data in (0..=sender.capacity()).map(random_bytes) {
        assert_eq!(recover(&code, &sender.send(&data).unwrap()).unwrap(), data);
    }
    let too_much = sender.send(&random_bytes(sender.capacity() + 1));
    assert!(matches!(too_much, Err(NetworkError::TooMuchData { .. })));
}

#[test]
fn every_mixture_of_one_shot_is_recovered_at_the_edge_of_the_guarantee() {
    let (code, random) = (bch(7, 6), &mut Rng::with_seed(1));
    let (data, packets) = full_generation(&code);
    for injected in 0..=2 {
        let choices = 1 << (2 + injected);
        for pattern in 0..choices * choices * choices {
            let subsets = [1, choices, choices * choices].map(|place| pattern / place % choices);
            let cost = 2 * injected + rank_lost(&subsets);
            let Some(spare) = (code.distance() - 1).checked_sub(cost) else { continue };
            if !subsets.is_sorted() {
                continue;
            }
            let held = [&packets[..2], &[forged(0, random), forged(0, random)]].concat();
            let mut arrived = packets[2..packets.len() - spare].to_vec();
            arrived.extend(subsets.map(|subset| sum(&held, subset)));
            random.shuffle(&mut arrived);
            assert_eq!(recover(&code, &arrived).as_ref(), Ok(&data), "{subsets:?}");
        }
    }
}

/// Random sums of each shot's packets, whose cost 2·injected + lost is exactly `budget`.
fn network(packets: &[Packet], budget: usize, random: &mut Rng) -> Vec<Packet> {
    let mut faults = vec![(0, 0); packets.len() / 2];
    // A network that strikes few shots strikes each several times.
    let struck = random.usize(budget.div_ceil(2).clamp(1, faults.len())..=faults.len());
    let mut left = budget;
    while left > 0 {
        let (injected, lost) = &mut faults[random.usize(..struck)];
        if left >= 2 && random.bool() {
            (*injected, left) = (*injected + 1, left - 2);
        } else if *lost < 2 {
            (*lost, left) = (*lost + 1, left - 1);
        }
    }
    random.shuffle(&mut faults);
    let mut arrived = Vec::new();
    for (shot, (injected, lost)) in faults.into_iter().enumerate() {
        let mut held = packets[2 * shot..][..2].to_vec();
        held.extend((0..injected).map(|_| forged(shot, random)));
        let draw = || (0..random.usize(..5)).map(|_| random.usize(..1 << held.len())).collect();
        let subsets: Vec<_> =
            std::iter::repeat_with(draw).find(|s: &Vec<_>| rank_lost(s) == lost).unwrap();
        arrived.extend(subsets.into_iter().map(|subset| sum(&held, subset)));
    }
    random.shuffle(&mut arrived);
    arrived
}

#[test]
fn random_networks_are_survived_within_the_guarantee_and_never_give_wrong_bytes() {
    let codes =
        [bch(15, 7), bch(70, 12), code(16, "binary-goppa:2", "goppa:3"), code(12, "qr", "bch:3")];
    for code in codes.into_iter().chain(tiny_codes()) {
        let ((data, packets), random) = (full_generation(&code), &mut Rng::with_seed(2));
        let mut failures = 0;
        for _ in 0..40 {
            let arrived = network(&packets, code.distance() - 1, random);
            assert_eq!(recover(&code, &arrived).as_ref(), Ok(&data), "{code:?}");
            match recover(&code, &network(&packets, 4 * code.distance(), random)) {
                Ok(recovered) => assert_eq!(recovered, data),
                Err(_) => failures += 1,
            }
        }
        assert!(failures > 0, "{code:?}");
    }
}

#[test]
fn late_packets_mend_a_failure() {
    let code = bch(15, 7);
    let ((data, packets), mut decoder) = (full_generation(&code), code.decoder().unwrap());
    let mut receiver = receiver(&code, &packets[7..]);
    assert!(matches!(
        receiver.recover(&mut decoder),
        Err(NetworkError::Undecodable { word: 0, .. })
    ));
    receiver.insert(&packets[0]).unwrap();
    assert_eq!(receiver.recover(&mut decoder).unwrap(), data);

    let error = receiver.recover(&mut code.reduction_decoder().unwrap()).unwrap_err();
    let unsupported = DecodeError::ErasuresUnsupported;
    assert!(matches!(error, NetworkError::Undecodable { cause, .. } if cause == unsupported));
}

#[test]
fn bad_sizes_and_packets_are_refused() {
    let code = bch(15, 7);
    for size in [0, 8, 17, 1 << 26, usize::MAX - 15] {
        assert!(matches!(Sender::new(&code, size), Err(NetworkError::PayloadSize { .. })));
        assert!(matches!(Receiver::new(&code, size), Err(NetworkError::PayloadSize { .. })));
    }
    let too_small = Sender::new(&tiny_codes()[0], 16);
    assert!(matches!(too_small, Err(NetworkError::PayloadSize { least: 32, .. })));

    for bytes in [&[][..], &[1, 0, 0], &[1, 0, 0, 4]] {
        assert!(matches!(Packet::from_bytes(bytes), Err(NetworkError::Malformed { .. })));
    }
    assert!(matches!(Packet::from_bytes(&[2; 9]), Err(NetworkError::Version { found: 2, .. })));

    let (data, packets) = full_generation(&code);
    let mut receiver = receiver(&code, &packets);
    let (stray, short) = (forged(15, &mut Rng::with_seed(3)), Packet::new(0, [true; 2], vec![1]));
    assert!(matches!(receiver.insert(&stray), Err(NetworkError::NoSuchShot { shot: 15, .. })));
    assert!(matches!(receiver.insert(&short), Err(NetworkError::WrongPayload { found: 1, .. })));
    assert!(matches!(packets[0].mix(&short), Err(NetworkError::WrongPayload { .. })));
    assert!(matches!(
        packets[0].mix(&stray),
        Err(NetworkError::DifferentShots { first: 0, second: 15, .. })
    ));
    assert_eq!(receiver.recover(&mut code.decoder().unwrap()).unwrap(), data);
    assert!(receiver.recover(&mut bch(16, 7).decoder().unwrap()).is_err());
    assert_eq!(recover(&bch(15, 5), &packets), Err(NetworkError::Checksum));
}
