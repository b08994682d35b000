//! An interleaved word at its reach, beside as many single words at their radius.

use anyhow::Result;
use sumrank::{BlockDecoder, CodeSpec};
use sumrank_benches::BlockWorkload;

use crate::Bench;
use crate::blocks::{NAME, singly};
use crate::measure::race;
use crate::table::{Table, time};

const RUNS: usize = 4;
/// The code of one run, and the block of all the runs.
const CODES: [(&str, &str); 2] = [
    ("--family lrs --block 1 -q 256 -l 255 -d 33", "4x1"),
    ("--family lrs --block 4 -q 16 -l 15 -d 17", "16x4"),
];

impl Bench {
    pub(crate) fn interleaving(&self) -> Result<()> {
        let headings = [NAME, "radius, reach", "4 single words", "one of 4 runs", "ratio of times"];
        let table = Table::new("Interleaved words", &headings);
        for (name, block) in CODES {
            let single = &self.block_workload(&name.parse()?)?;
            let spec: CodeSpec = format!("{name} --block {block} --interleave {RUNS}").parse()?;
            let interleaved = &decodable(self.block_workload(&spec)?)?;
            let times = race(vec![
                singly(single, &single.received)?,
                singly(interleaved, &interleaved.received)?,
            ])?;
            let (apart, code) = (times[0] * RUNS as f64, &interleaved.code);
            let weights = format!("{}, {}", code.radius(), code.reach());
            table.row(&[
                name,
                &weights,
                &time(apart),
                &time(times[1]),
                &format!("{:.2}", times[1] / apart),
            ]);
        }
        Ok(())
    }
}

/// Past the radius a few words are lost. The race checks every word, so they are left out.
fn decodable(BlockWorkload { code, sent, received }: BlockWorkload) -> Result<BlockWorkload> {
    let (mut decoder, size) = (code.decoder()?, code.word_bytes());
    let mut kept = BlockWorkload { code, sent: Vec::new(), received: Vec::new() };
    for (sent, received) in sent.chunks(size).zip(received.chunks(size)) {
        if decoder.correct(&mut received.to_vec()).is_ok() {
            kept.sent.extend(sent);
            kept.received.extend(received);
        }
    }
    Ok(kept)
}
