//! Sends a file through a lossy network of four hops whose relays mix packets and sometimes forge
//! them. It goes once with a sum-rank code and once with none, and meets the same faults.
//!
//! ```text
//! cargo run --release -p sumrank --example network [FILE]
//! ```

use std::error::Error;

use fastrand::Rng;
use sumrank::SumRankCode;
use sumrank::network::{Packet, Receiver, Sender};

const SHOTS: usize = 63;
const PAYLOAD_BYTES: usize = 256;
const HOPS: usize = 4;
/// The chance that a link loses a packet.
const LOSS: f64 = 0.02;
/// The chance that a relay adds a forged packet to a shot.
const FORGERY: f64 = 0.01;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// One relay and the link after it, for the packets of one shot. The relay mixes what it holds,
/// and sends that with one spare sum. It knows nothing of the code.
fn hop(shot: u16, mut held: Vec<Packet>, random: &mut Rng) -> Result<Vec<Packet>> {
    if random.f64() < FORGERY {
        let payload = (0..PAYLOAD_BYTES).map(|_| random.u8(..)).collect();
        held.push(Packet::new(shot, [random.bool(), random.bool()], payload));
    }
    if held.len() >= 2 {
        for _ in 0..2 * held.len() {
            random.shuffle(&mut held);
            held[0] = held[0].mix(&held[1])?;
        }
        held.push(held[0].mix(&held[1])?);
    }
    held.retain(|_| random.f64() >= LOSS);
    Ok(held)
}

/// What reaches the far end, in a random order.
fn network(packets: &[Packet], random: &mut Rng) -> Result<Vec<Packet>> {
    let mut arrived = Vec::new();
    for shot in packets.chunks(2) {
        let cross = |held, _| hop(shot[0].shot(), held, random);
        arrived.extend((0..HOPS).try_fold(shot.to_vec(), cross)?);
    }
    random.shuffle(&mut arrived);
    Ok(arrived)
}

/// Sends the file a generation at a time, and returns the bytes that were recovered.
fn transfer(name: &str, code: &SumRankCode, file: &[u8]) -> Result<Vec<u8>> {
    let (sender, mut decoder) = (Sender::new(code, PAYLOAD_BYTES)?, code.decoder()?);
    let generations = file.chunks(sender.capacity());
    let (count, mut lost, mut recovered) = (generations.len(), 0, Vec::new());
    for (seed, data) in (0..).zip(generations) {
        let mut receiver = Receiver::new(code, PAYLOAD_BYTES)?;
        for packet in network(&sender.send(data)?, &mut Rng::with_seed(seed))? {
            receiver.insert(&packet)?;
        }
        match receiver.recover(&mut decoder) {
            Ok(data) => recovered.extend(data),
            Err(_) => lost += 1,
        }
    }
    let verdict = if recovered == file { "arrived intact" } else { "is destroyed" };
    println!("{name}: {lost} of {count} generations lost, and the file {verdict}");
    Ok(recovered)
}

/// Whether the file survives with a code, and with none.
fn compare(file: &[u8]) -> Result<[bool; 2]> {
    println!("{} bytes cross {HOPS} hops, in generations of {SHOTS} shots", file.len());
    let coded = transfer("distance 24", &SumRankCode::bch(SHOTS, 24)?, file)?;
    // At distance 1 every word is a codeword, so the packets carry the bare data.
    let uncoded = transfer("no code    ", &SumRankCode::bch(SHOTS, 1)?, file)?;
    Ok([coded == file, uncoded == file])
}

fn sample() -> Vec<u8> {
    include_bytes!("network.rs").iter().copied().cycle().take(300_000).collect()
}

fn main() -> Result<()> {
    let file = std::env::args_os().nth(1).map_or_else(|| Ok(sample()), std::fs::read)?;
    compare(&file).map(drop)
}

#[test]
fn only_the_coded_file_survives() {
    assert_eq!(compare(&sample()).unwrap(), [true, false]);
}
