//! Independent errors beyond half the distance, and what a receiver says as packets arrive.

use fastrand::Rng;
use sumrank::Symbol;
use sumrank::packets::{Arrival, Header, PacketError, Receiver, Sender};
use sumrank::simulation::{BlockSimulation, Noise};

use super::support::{CODES, Case, MAIN, Packet, generations, shuffled};
use crate::support::random_bytes;

/// Mixed packets, of which some are lost, and some others are damaged and then mixed again.
fn damaged(case: &Case, lost: usize, forged: usize, random: &mut Rng) -> Vec<Packet> {
    let mut packets = shuffled(case.mixed_shots(random), random).split_off(lost);
    for packet in &mut packets[..forged] {
        case.add(packet, Symbol::ONE, &case.noise(0, random));
    }
    packets.sort();
    packets
        .chunk_by_mut(|a, b| Header::read(a) == Header::read(b))
        .for_each(|shot| case.mix(shot, random));
    random.shuffle(&mut packets);
    packets
}

#[test]
fn two_less_than_the_distance_are_always_repaired_and_counted() {
    let random = &mut Rng::with_seed(1);
    for case in CODES.map(Case::new) {
        let total = case.code.distance() - 2;
        for (lost, forged) in
            (0..=total).map(|lost| (lost, total - lost)).chain([(0, 0), (total + 1, 0)])
        {
            let (data, repairs) = case.recover(&damaged(&case, lost, forged, random)).unwrap();
            assert!(data == case.data, "{}", case.code);
            assert_eq!((repairs.lost, repairs.forged), (lost as u64, forged as u64));
        }
    }
}

#[test]
fn nearly_as_many_as_the_spare_packets_are_repaired_and_more_are_an_error() {
    let (case, random) = (Case::new(MAIN), &mut Rng::with_seed(2));
    let mut successes = |lost: usize, forged: usize| {
        let results = (0..20).map(|_| case.recover(&damaged(&case, lost, forged, random)));
        results.flatten().inspect(|(data, _)| assert!(*data == case.data)).count()
    };
    assert_eq!(
        [(0, 20), (0, 28), (14, 14), (28, 0)].map(|(lost, forged)| successes(lost, forged)),
        [20; 4]
    );
    assert!(successes(0, 29) >= 18 && successes(31, 0) >= 18);
    assert_eq!(
        [(0, 31), (0, 32), (16, 16), (31, 1), (32, 0), (0, 256)]
            .map(|(lost, forged)| successes(lost, forged)),
        [0; 6]
    );
}

#[test]
fn too_few_packets_are_told_from_too_much_damage_and_more_packets_help() {
    let (case, random) = (Case::new(MAIN), &mut Rng::with_seed(3));
    let message = |packets: &[Packet]| case.recover(packets).unwrap_err().to_string();
    assert_eq!(
        message(&[]),
        "generation 0 has too few packets: 256 of its 256 are missing, and the code repairs any 12 and at most 31"
    );
    // Three whole shots are fewer than the spare packets, and still hide a codeword.
    assert!(message(&case.sent[24..]).contains("too few packets: 24 of"));
    assert!(
        message(&damaged(&case, 5, 40, random))
            .starts_with("generation 0 has too much damage: beside 5 missing")
    );

    let mut receiver = case.receiver.clone();
    let packets = damaged(&case, 0, 10, random);
    let is_enough = |packet: &Packet| {
        receiver.insert(packet).is_ok() && receiver.recover().is_ok_and(|got| got.data == case.data)
    };
    assert!(packets.iter().position(is_enough).is_some_and(|index| (230..240).contains(&index)));
}

#[test]
fn each_packet_is_new_or_redundant_or_conflicting() {
    let random = &mut Rng::with_seed(4);
    for case in CODES.map(Case::new) {
        let mut receiver = case.receiver.clone();
        for (index, packet) in damaged(&case, 0, 0, random).iter().enumerate() {
            assert_eq!(
                (receiver.missing_ranks(), receiver.is_due()),
                (case.sent.len() - index, false)
            );
            assert_eq!(
                [packet; 2].map(|packet| receiver.insert(packet)),
                [Ok(Arrival::New), Ok(Arrival::Redundant)]
            );
        }
        assert!(case.sent.iter().all(|packet| receiver.insert(packet) == Ok(Arrival::Redundant)));
        let mut wrong = case.sent[0].clone();
        *wrong.last_mut().unwrap() ^= 2;
        assert_eq!(
            [&wrong; 2].map(|packet| receiver.insert(packet)),
            [Ok(Arrival::Conflicting), Ok(Arrival::Redundant)]
        );
        assert!(receiver.is_due());
        let generation = receiver.recover().unwrap();
        assert!(
            generation.is_last && generation.data == case.data && generation.repairs.forged == 1
        );
        assert_eq!((receiver.awaited(), receiver.insert(&wrong)), (None, Ok(Arrival::Stray)));
        assert_eq!(receiver.recover(), Err(PacketError::Ended));
    }
}

#[test]
fn forged_generation_numbers_neither_stall_the_receiver_nor_push_out_data() {
    let (case, random) = (Case::new("--block 8 -l 4 -d 7"), &mut Rng::with_seed(5));
    let data = random_bytes(40 * case.sender.capacity());
    let (mut receiver, mut received) = (case.receiver.clone().with_reordering(1), Vec::new());
    let mut take =
        |receiver: &mut Receiver| received.extend_from_slice(receiver.recover().unwrap().data);
    for (number, packets) in (0..).zip(generations(&case.sender, &data)) {
        for generation in [number + 20, number + 40, random.u32(100..), u32::MAX] {
            let mut stray = packets[3].clone();
            stray[..Header::BYTES].copy_from_slice(&Header { generation, shot: 1 }.to_bytes());
            assert_eq!(receiver.insert(&stray) == Ok(Arrival::Stray), generation != number + 20);
        }
        for packet in &packets[2..] {
            receiver.insert(packet).unwrap();
            while receiver.is_due() {
                take(&mut receiver);
            }
        }
        assert_eq!(receiver.awaited(), Some(number.saturating_sub(1)));
    }
    (0..2).for_each(|_| take(&mut receiver));
    assert!(received == data);
}

#[test]
fn a_flood_of_packets_takes_bounded_memory() {
    let (case, random) = (Case::new(MAIN), &mut Rng::with_seed(6));
    let (mut receiver, mut packet) = (case.receiver.clone(), case.sent[0].clone());
    let used = allocation_counter::measure(|| {
        for _ in 0..100_000 {
            let header = Header { generation: random.u32(..40), shot: random.u16(..32) };
            packet[..Header::BYTES].copy_from_slice(&header.to_bytes());
            packet[Header::BYTES..][..12].fill_with(|| random.u8(..2));
            random.fill(&mut packet[20..]);
            receiver.insert(&packet).unwrap();
        }
    });
    assert!(used.bytes_max < 33 * 3 * case.sent.concat().len() as u64, "{used:?}");
}

#[test]
fn a_few_packets_of_a_long_code_take_little_memory() {
    let mut receiver = Receiver::new(&"--block 16 -l 65535 -d 2".parse().unwrap(), 16).unwrap();
    let mut packet = [0; 55];
    packet[Header::BYTES] = 1;
    let used = allocation_counter::measure(|| {
        for generation in 0..33 {
            packet[..Header::BYTES].copy_from_slice(&Header { generation, shot: 65534 }.to_bytes());
            assert_eq!(receiver.insert(&packet), Ok(Arrival::New));
        }
        assert!(matches!(receiver.recover(), Err(PacketError::TooFewPackets { .. })));
    });
    assert!(used.bytes_max < 200_000, "{used:?}");
}

#[test]
fn the_missing_ranks_are_told_by_shot() {
    let random = &mut Rng::with_seed(7);
    for case in CODES.map(Case::new) {
        let (mut receiver, shots) = (case.receiver.clone(), case.mixed_shots(random));
        assert_eq!(receiver.missing_ranks_by_shot(), vec![case.columns; shots.len()]);
        let lost = Vec::from_iter(shots.iter().map(|_| random.usize(..=case.columns)));
        let (first, late): (Vec<_>, Vec<_>) =
            shots.iter().zip(&lost).map(|(shot, &lost)| shot.split_at(case.columns - lost)).unzip();
        first.concat().iter().for_each(|packet| _ = receiver.insert(packet).unwrap());
        assert_eq!(receiver.missing_ranks_by_shot(), lost);
        late.concat().iter().for_each(|packet| _ = receiver.insert(packet).unwrap());
        assert!(receiver.recover().unwrap().data == case.data);
        assert_eq!(receiver.missing_ranks_by_shot(), vec![0; shots.len()]);
    }
}

#[test]
fn a_generation_of_other_data_is_refused_and_can_be_skipped() {
    let case = Case::new("--block 8 -l 4 -d 5");
    let [ours, theirs] = [0, 1].map(|extra| {
        generations(&case.sender, &random_bytes(2 * case.sender.capacity() + 5 + extra))
    });
    let mut receiver = case.receiver.clone();
    [&ours[0], &theirs[1], &ours[2]]
        .into_iter()
        .flatten()
        .for_each(|packet| _ = receiver.insert(packet).unwrap());
    assert_eq!(receiver.recover().unwrap().number, 0);
    assert_eq!(
        receiver.recover().unwrap_err().to_string(),
        "generation 1 belongs to other data than the one before it"
    );
    receiver.skip_to(2);
    receiver.skip_to(0);
    assert_eq!(receiver.recover().unwrap().data.len(), 5);
}

#[test]
fn a_code_without_spare_packets_carries_data_and_detects_damage() {
    let code = "--block 8 -l 2 -d 1".parse().unwrap();
    let (mut sender, mut receiver) =
        (Sender::new(&code, 1).unwrap(), Receiver::new(&code, 1).unwrap());
    let mut other = receiver.clone();
    for packet in sender.send_last(b"abc").unwrap() {
        receiver.insert(packet).unwrap();
        other.insert(&[&packet[..15], &[packet[15] | 0x80]].concat()).unwrap();
    }
    assert_eq!(receiver.recover().unwrap().data, b"abc");
    assert!(matches!(other.recover(), Err(PacketError::TooMuchDamage { .. })));
}

#[test]
fn simulated_generations_are_lost_as_often_as_theory_says() {
    const GENERATIONS: f64 = 4000.0;
    // With one symbol to a block, 16 packets survive just 6 losses, or 5 that are lost or forged.
    let code = "--family lrs --block 1 -q 256 -l 16 -d 7".parse().unwrap();
    let more_than = |most: i32, chance: f64| -> f64 {
        let choices =
            |hits: i32| (0..hits).map(|at| f64::from(16 - at) / f64::from(at + 1)).product::<f64>();
        (most + 1..=16)
            .map(|hits| choices(hits) * chance.powi(hits) * (1.0 - chance).powi(16 - hits))
            .sum()
    };
    for (forgery, loss, expected) in [(0.0, 0.3, more_than(6, 0.3)), (0.3, 0.0, more_than(5, 0.3))]
    {
        let simulation = BlockSimulation::new(&code, Noise::Packets { forgery, loss }, 1).unwrap();
        let tally = simulation.run(0..GENERATIONS as u64, || code.decoder()).unwrap();
        let allowed = 4.0 * (expected * (1.0 - expected) / GENERATIONS).sqrt();
        assert!(
            tally.wrong() == 0 && (tally.rate() - expected).abs() < allowed,
            "{tally:?}, not {expected}"
        );
    }
}
