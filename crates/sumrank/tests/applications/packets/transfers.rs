//! Whole files, as packets end to end.

use fastrand::Rng;
use sumrank::packets::{Summary, Transfer};

use super::support::{Case, generations};
use crate::support::random_bytes;

const SMALL: &str = "--block 8 -l 4 -d 7";

/// What is written, and the summary or the error. They do not depend on the threads.
fn receive(case: &Case, packets: &[u8]) -> (Vec<u8>, Result<Summary, String>) {
    let [alone, together] = [1, 3].map(|threads| {
        let mut data = Vec::new();
        let result = Transfer::new().with_threads(threads).receive(
            case.receiver.clone(),
            packets,
            &mut data,
        );
        (data, result.map_err(|error| error.to_string()))
    });
    assert_eq!(alone, together);
    alone
}

#[test]
fn files_of_awkward_sizes_are_whole_generations() {
    let case = Case::new(SMALL);
    let full = case.sender.capacity();
    for (length, count) in [
        (0, 1),
        (1, 1),
        (full - 1, 1),
        (full, 1),
        (full + 1, 2),
        (2 * full, 2),
        (50 * full + 7, 51),
    ] {
        let (data, mut packets) = (random_bytes(length), Vec::new());
        Transfer::new().with_threads(3).send(case.sender.clone(), &data[..], &mut packets).unwrap();
        assert!(packets == generations(&case.sender, &data).concat().concat());
        let (received, summary) = receive(&case, &packets);
        assert!(received == data && summary.unwrap().generations == count, "{length} bytes");
    }
}

#[test]
fn packets_come_in_any_order_within_sixteen_generations() {
    let (case, random) = (Case::new(SMALL), &mut Rng::with_seed(1));
    let data = random_bytes(70 * case.sender.capacity());
    let mut sent = generations(&case.sender, &data);
    sent.iter_mut().for_each(|packets| packets.drain(..5).for_each(drop));
    let reversed = sent.chunks(16).flat_map(|run| run.concat().into_iter().rev()).collect();
    // Here the 16 generations slide along, and every packet comes twice.
    let mut delayed = Vec::new();
    for (number, packets) in sent.iter().enumerate() {
        delayed.extend(
            packets
                .iter()
                .chain(packets)
                .map(|packet| (number + random.usize(..16), number, packet.clone())),
        );
    }
    delayed.sort_by_key(|&(time, number, _)| (time, usize::MAX - number));
    for packets in [reversed, Vec::from_iter(delayed.into_iter().map(|(_, _, packet)| packet))] {
        let (received, summary) = receive(&case, &packets.concat());
        let summary = summary.unwrap();
        assert!(
            received == data && summary.repairs.lost == 5 * 70 && summary.strays == 0,
            "{summary:?}"
        );
    }
}

#[test]
fn impossible_packets_and_strays_are_skipped_and_counted() {
    let case = Case::new(SMALL);
    let data = random_bytes(3 * case.sender.capacity());
    let mut packets = generations(&case.sender, &data).concat();
    for (packet, (offset, value)) in
        [(1, (0, 1)), (2, (5, 4)), (40, (7, 2)), (41, (4, 9)), (42, (1, 20))]
    {
        packets[packet][offset] = value;
    }
    packets.last_mut().unwrap().pop();
    let (received, summary) = receive(&case, &packets.concat());
    let Summary { packets, impossible, strays, repairs, .. } = summary.unwrap();
    assert_eq!((received == data, packets, impossible, strays, repairs.lost), (true, 96, 4, 2, 6));
}

#[test]
fn a_failure_names_its_generation_and_what_came_before_is_written() {
    let case = Case::new(SMALL);
    let data = random_bytes(60 * case.sender.capacity());
    let sent = generations(&case.sender, &data);
    let fails = |generations: &[Vec<Vec<u8>>], whole: usize, message: &str| {
        let (received, error) = receive(&case, &generations.concat().concat());
        assert!(received == data[..whole * case.sender.capacity()]);
        assert!(error.as_ref().unwrap_err().starts_with(message), "{error:?}");
    };
    fails(&[], 0, "generation 0 has too few packets");
    fails(&sent[..59], 59, "generation 59 has too few packets");
    fails(&[&sent[..2], &sent[3..]].concat(), 2, "generation 2 has too few packets");
    fails(&[&sent[..2], &sent[50..]].concat(), 2, "generation 2 has too few packets");
    let other = generations(&case.sender, &random_bytes(data.len() - 1));
    fails(&[&sent[..7], &other[7..]].concat(), 7, "generation 7 belongs to other data");
    fails(&[vec![vec![0; 850]]], 0, "10 of 10 packets are impossible");
}

/// Nine copies of one packet, so that a forger can send a whole generation's worth.
const REPETITION: &str = "--block 1 -q 256 -l 9 -d 9";

#[test]
fn forged_later_generations_do_not_end_the_wait_for_the_true_packets() {
    let case = Case::new(REPETITION);
    let data = random_bytes(40 * case.sender.capacity());
    let sent = generations(&case.sender, &data);
    let forged = generations(&case.sender, &vec![7; data.len()]);
    for (numbers, count) in [(16..18, 1), (16..18, 4), (16..33, 4), (0..17, 4)] {
        let first = forged[numbers.clone()].iter().flat_map(|packets| &packets[..count]);
        // The true packets of the forged shots come last.
        let rest = sent.iter().flat_map(|packets| packets.iter().rev());
        let (received, summary) =
            receive(&case, &Vec::from_iter(first.chain(rest).flatten().copied()));
        assert!(received == data, "{count} forged in {numbers:?}: {summary:?}");
    }
}

#[test]
fn a_long_transfer_may_lose_all_but_one_packet_of_each_generation() {
    let case = Case::new(REPETITION);
    let data = random_bytes(100 * case.sender.capacity());
    let survivors =
        Vec::from_iter(generations(&case.sender, &data).into_iter().map(|mut all| all.remove(4)));
    let reordered = survivors.chunks(16).flat_map(|run| run.iter().rev().cloned()).collect();
    for packets in [reordered, survivors] {
        let (received, summary) = receive(&case, &packets.concat());
        assert!(received == data && summary.unwrap().strays == 0);
    }
}
