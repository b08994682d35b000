//! Protects data as packets, which survive being lost, reordered and corrupted on the way.

use std::error::Error;

use sumrank::SumRankCode;
use sumrank::network::{Packet, Receiver, Sender};

const PAYLOAD_BYTES: usize = 256;

fn main() -> Result<(), Box<dyn Error>> {
    let code = SumRankCode::bch(63, 24)?;
    let (sender, mut decoder) = (Sender::new(&code, PAYLOAD_BYTES)?, code.decoder()?);
    let data = "Any bytes at all. ".repeat(3000).into_bytes();

    let mut recovered = Vec::new();
    for generation in data.chunks(sender.capacity()) {
        let mut wire: Vec<Vec<u8>> =
            sender.send(generation)?.iter().map(Packet::to_bytes).collect();

        // A lost packet costs 1 and a corrupted one at most 3, of the 23 that d = 24 allows.
        wire.drain(20..31);
        wire.iter_mut().step_by(30).for_each(|bytes| bytes[100..].fill(0xff));
        wire.reverse();

        let mut receiver = Receiver::new(&code, PAYLOAD_BYTES)?;
        for bytes in &wire {
            receiver.insert(&Packet::from_bytes(bytes)?)?;
        }
        recovered.extend(receiver.recover(&mut decoder)?);
    }
    assert_eq!(recovered, data);
    println!("{} bytes came through, with 11 of each 126 packets lost and 4 corrupted", data.len());
    Ok(())
}

#[test]
fn the_data_is_recovered() -> Result<(), Box<dyn Error>> {
    main()
}
