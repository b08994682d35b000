//! The sender, the relay and the receiver of packets, beside the `rlnc` crate's decoder.

use std::time::Instant;

use anyhow::{Result, ensure};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use sumrank::packets::{Receiver, Relay, Sender};
use sumrank::{Backend, Code, CodeSpec, Shape};

use crate::measure::{Runner, race};
use crate::table::{Table, beside, time};

const PAYLOAD: usize = 1400;

/// The generations that each runner goes round, so that a branch predictor cannot learn their damage.
const GENERATIONS: usize = 10;

/// A receiver allocates its buffers in its first generations, which are not timed.
const WARM_UP: usize = 2;

#[derive(Clone, Copy)]
enum Damage {
    Lost(usize),
    Forged(usize),
    /// One error is added to all of them, so the receiver must decode word by word.
    ForgedAlike(usize),
}

pub(crate) fn report(backend: Backend) -> Result<()> {
    let code = &CodeSpec::new(Shape::square(8)?, 32).with_distance(13).build_on(backend)?;
    let sender = Sender::new(code, PAYLOAD)?;
    let data = &random_bytes(GENERATIONS * sender.capacity());
    let ours = [
        ("Receiver, nothing wrong", receiver(code, data, Damage::Lost(0))?),
        ("Receiver, 12 packets lost", receiver(code, data, Damage::Lost(12))?),
        ("Receiver, 20 packets forged", receiver(code, data, Damage::Forged(20))?),
        ("Receiver, 6 forged with one error", receiver(code, data, Damage::ForgedAlike(6))?),
        ("Sender", sending(sender.clone(), data)),
        ("Relay", relaying(code, data)?),
    ];
    #[cfg_attr(not(feature = "peers"), expect(unused_mut, reason = "only the peer adds rows"))]
    let mut rows =
        Vec::from_iter(ours.map(|(label, runner)| (label.to_owned(), sender.capacity(), runner)));
    let (receivers, first_peer) = (0..4, rows.len());
    if cfg!(not(feature = "peers")) {
        println!(
            "rlnc was not built in, so there are no ratios. Run this through `cargo xtask bench`."
        );
    }
    #[cfg(feature = "peers")]
    {
        let (size, count) = (code.shape().columns(), code.length());
        let label = format!("rlnc's decoder, {count} × {size} packets");
        rows.push((label, count * size * PAYLOAD, peer(size, count)?));
    }

    let (labels, runners): (Vec<_>, Vec<_>) =
        rows.into_iter().map(|(label, bytes, runner)| ((label, bytes), runner)).unzip();
    let times = race(runners)?;
    let title = format!(
        "A generation of --block 8 -l 32 -d 13, in 256 mixed packets of 1,400 bytes, on {backend}"
    );
    let table = Table::new(&title, &["work                             ", "time", "GB/s of data"]);
    for (index, ((label, bytes), &seconds)) in labels.into_iter().zip(&times).enumerate() {
        let shown = if receivers.contains(&index) {
            beside(seconds, times.get(first_peer).copied())
        } else {
            time(seconds)
        };
        table.row(&[label, shown, format!("{:.3}", bytes as f64 / seconds / 1e9)]);
    }
    Ok(())
}

fn random_bytes(count: usize) -> Vec<u8> {
    let mut bytes = vec![0; count];
    Xoshiro256PlusPlus::seed_from_u64(1).fill_bytes(&mut bytes);
    bytes
}

/// The packets of each generation in a random order, after relays that have mixed whole shots.
fn mixed(code: &Code, data: &[u8], random: &mut impl Rng) -> Result<Vec<Vec<Vec<u8>>>> {
    let (mut sender, mut generations) = (Sender::new(code, PAYLOAD)?, Vec::new());
    for piece in data.chunks(sender.capacity()) {
        let mut packets = Vec::from_iter(sender.send(piece)?.map(Vec::from));
        for _ in 0..4 {
            let mut relay = Relay::new(code.shape(), PAYLOAD)?.with_seed(random.next_u64());
            for packet in &mut packets {
                *packet = relay.forward(packet)?.unwrap_or_default().to_vec();
            }
            packets.sort_by_cached_key(|_| random.next_u64());
        }
        generations.push(packets);
    }
    Ok(generations)
}

/// Times every `insert` and `recover`, and checks the data.
fn receiver<'a>(code: &Code, data: &'a [u8], damage: Damage) -> Result<Runner<'a>> {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(2);
    let (mut generations, error) = (mixed(code, data, random)?, random_bytes(PAYLOAD));
    for packets in &mut generations {
        let payloads = packets.iter_mut().filter_map(|packet| packet.last_chunk_mut::<PAYLOAD>());
        match damage {
            Damage::Lost(count) => drop(packets.drain(..count)),
            Damage::Forged(count) => {
                payloads.take(count).for_each(|payload| random.fill_bytes(payload))
            }
            Damage::ForgedAlike(count) => {
                let add = |payload: &mut [u8; _]| {
                    payload.iter_mut().zip(&error).for_each(|(a, b)| *a ^= b)
                };
                payloads.take(count).for_each(add);
            }
        }
    }
    let fresh = Receiver::new(code, PAYLOAD)?;
    Ok(Box::new(move || {
        let (mut receiver, mut elapsed) = (fresh.clone(), Vec::new());
        for (packets, piece) in generations.iter().zip(data.chunks(data.len() / GENERATIONS)) {
            let start = Instant::now();
            packets.iter().try_for_each(|packet| receiver.insert(packet).map(drop))?;
            let recovered = receiver.recover()?.data;
            elapsed.push(start.elapsed());
            ensure!(recovered == piece, "a generation was recovered wrongly");
        }
        Ok((GENERATIONS - WARM_UP, elapsed[WARM_UP..].iter().sum()))
    }))
}

fn sending(mut sender: Sender, data: &[u8]) -> Runner<'_> {
    Box::new(move || {
        let start = Instant::now();
        for piece in data.chunks(sender.capacity()) {
            std::hint::black_box(sender.send(piece)?.last());
        }
        Ok((GENERATIONS, start.elapsed()))
    })
}

/// It sends one combination for each packet that it takes.
fn relaying<'a>(code: &Code, data: &[u8]) -> Result<Runner<'a>> {
    let mut packets = mixed(code, data, &mut Xoshiro256PlusPlus::seed_from_u64(3))?.concat();
    let mut relay = Relay::new(code.shape(), PAYLOAD)?;
    Ok(Box::new(move || {
        // The second byte of the generation's number makes them new to the relay.
        packets.iter_mut().for_each(|packet| packet[2] = packet[2].wrapping_add(1));
        let start = Instant::now();
        for packet in &packets {
            ensure!(relay.forward(packet)?.is_some(), "a packet was not forwarded");
        }
        Ok((GENERATIONS, start.elapsed()))
    }))
}

/// Decodes `count` generations of `size` packets, from as many dense combinations as that takes. With
/// one for each of our shots, both sides undo the same amount of mixing.
#[cfg(feature = "peers")]
fn peer<'a>(size: usize, count: usize) -> Result<Runner<'a>> {
    use anyhow::anyhow;
    use rlnc::full::{Decoder, Encoder};

    // It ends the data with one byte of its own.
    let (data, failed) = (random_bytes(size * PAYLOAD - 1), |error| anyhow!("rlnc: {error}"));
    let encoder = Encoder::new(data.clone(), size).map_err(failed)?;
    let random = &mut <rand::rngs::StdRng as rand::SeedableRng>::seed_from_u64(1);
    let mut generation = || Vec::from_iter((0..size + 4).map(|_| encoder.code(random)));
    let generations = Vec::from_iter((0..count).map(|_| generation()));
    Ok(Box::new(move || {
        let mut elapsed = std::time::Duration::ZERO;
        for packets in &generations {
            let start = Instant::now();
            let mut decoder = Decoder::new(PAYLOAD, size).map_err(failed)?;
            packets
                .iter()
                .any(|packet| decoder.decode(packet).is_ok() && decoder.is_already_decoded());
            let decoded = decoder.get_decoded_data().map_err(failed)?;
            elapsed += start.elapsed();
            ensure!(decoded == data, "rlnc decoded wrongly");
        }
        Ok((1, elapsed))
    }))
}
