//! Protects data as packets, which survive being lost, corrupted, mixed and reordered on the way.

use std::error::Error;

use sumrank::Code;
use sumrank::packets::{Receiver, Relay, Repairs, Sender};

const PAYLOAD_BYTES: usize = 256;

fn main() -> Result<(), Box<dyn Error>> {
    let code: Code = "--block 8 -l 32 -d 13".parse()?;
    let mut sender = Sender::new(&code, PAYLOAD_BYTES)?;
    let mut relay = Relay::new(code.shape(), PAYLOAD_BYTES)?;
    let mut receiver = Receiver::new(&code, PAYLOAD_BYTES)?;
    let data = "Any bytes at all. ".repeat(10_000).into_bytes();

    let (mut recovered, mut repairs) = (Vec::new(), Repairs::default());
    let mut pieces = data.chunks(sender.capacity()).peekable();
    while let Some(piece) = pieces.next() {
        let is_last = pieces.peek().is_none();
        let packets = if is_last { sender.send_last(piece)? } else { sender.send(piece)? };
        let mut wire = Vec::from_iter(packets.map(Vec::from));

        // A lost packet costs 1 and a corrupted one 2, of the 12 that d = 13 allows.
        wire.drain(20..26);
        wire.iter_mut().step_by(100).for_each(|packet| packet[100..].fill(0xff));
        wire.reverse();

        // The relay adds each corrupted packet to others, and it still counts only once.
        for packet in &wire {
            if let Some(mixed) = relay.forward(packet)? {
                receiver.insert(mixed)?;
            }
        }
        let generation = receiver.recover()?;
        recovered.extend_from_slice(generation.data);
        repairs += generation.repairs;
    }
    assert_eq!(recovered, data);
    let Repairs { lost, forged, .. } = repairs;
    println!("{} bytes came through, with {lost} packets lost and {forged} corrupted", data.len());
    Ok(())
}

#[test]
fn the_data_is_recovered() -> Result<(), Box<dyn Error>> {
    main()
}
