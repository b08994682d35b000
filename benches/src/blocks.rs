//! The codes on larger blocks, and the paper's baselines, beside their peers.

use std::time::Instant;

use anyhow::Result;
use sumrank::{BlockDecoder, Code, CodeSpec, Family, Shape};
use sumrank_benches::BlockWorkload;

use crate::measure::{BATCH, Runner, in_place, race};
use crate::peer::Task;
use crate::table::{Table, beside, share, time};
use crate::{Bench, label, program, sage};

const BESIDE_LIBFEC: [&str; 5] = [
    "--block 8 -l 255 -d 33",
    "--block 4 -l 15 -d 9",
    "--block 1 -q 256 -l 255 -d 33",
    "--family lrs -q 256 -l 255 -d 33",
    "--family lrs --block 4 -q 16 -l 15 -d 17",
];

const LARGEST: [&str; 2] =
    ["--block 16 -l 4095 -d 129", "--family lrs --block 8 -q 256 -l 255 -d 129"];

pub(crate) const NAME: &str = "code                                       ";

pub(crate) fn singly<'a>(
    BlockWorkload { code, sent, .. }: &'a BlockWorkload,
    input: &'a [u8],
) -> Result<Runner<'a>> {
    let mut decoder = code.decoder()?;
    Ok(in_place((input, sent), (code.batch_size(), code.word_bytes()), move |words| {
        words.chunks_mut(code.word_bytes()).for_each(|word| _ = decoder.correct(word));
    }))
}

pub(crate) fn batched(
    BlockWorkload { code, sent, received }: &BlockWorkload,
) -> Result<Runner<'_>> {
    let (mut decoder, mut outcomes) = (code.decoder()?, vec![Ok(0); BATCH.max(code.batch_size())]);
    Ok(in_place((received, sent), (code.batch_size(), code.word_bytes()), move |words| {
        _ = decoder.correct_batch(words, &[], &mut outcomes[..words.len() / code.word_bytes()]);
    }))
}

fn encoding(BlockWorkload { code, sent, received }: &BlockWorkload) -> Result<Runner<'_>> {
    let size = sent.len().min(code.batch_size() * code.word_bytes());
    let messages = code.messages(&sent[..size])?;
    Ok(in_place(
        (&received[..size], &sent[..size]),
        (code.batch_size(), code.word_bytes()),
        move |words| {
            _ = code.encode_into(&messages, words);
        },
    ))
}

impl Bench {
    pub(crate) fn block_workload(&self, spec: &CodeSpec) -> Result<BlockWorkload> {
        Ok(BlockWorkload::new(spec.build_on(self.backend)?)?)
    }

    fn chosen(&self, names: &[&'static str]) -> Result<Vec<(String, CodeSpec)>> {
        let named = names.iter().map(|&name| Ok((name.to_owned(), name.parse::<CodeSpec>()?)));
        let mut specs = named.collect::<Result<Vec<_>>>()?;
        specs.retain(|(_, spec)| self.includes(spec.length()));
        Ok(specs)
    }

    pub(crate) fn blocks(&self) -> Result<()> {
        let headings = [
            NAME,
            "libfec",
            "one at a time",
            "in batches",
            "decode --bytes",
            "encoding",
            "no errors",
        ];
        let table = Table::new("Larger blocks at the full radius", &headings);
        for (name, spec) in self.chosen(&BESIDE_LIBFEC)? {
            let workload = &self.block_workload(&spec)?;
            let runners = vec![
                singly(workload, &workload.received)?,
                batched(workload)?,
                program::decode_stream(&workload.code)?,
                encoding(workload)?,
                singly(workload, &workload.sent)?,
            ];
            let (times, peer) =
                self.race_libfec(runners, |libfec| Task::like(libfec, &workload.code))?;
            let ratios = times[..3].iter().map(|&seconds| beside(seconds, peer));
            let shares = times[3..].iter().map(|&seconds| share(seconds, times[0]));
            table.labelled_row(
                name,
                [peer.map_or_else(|| "not found".to_owned(), time)]
                    .into_iter()
                    .chain(ratios)
                    .chain(shares),
            );
        }
        Ok(())
    }

    pub(crate) fn gabidulin(&self) -> Result<()> {
        let table = Table::new(
            "Gabidulin codes at the full radius",
            &["--block, -d", "SageMath", "one at a time"],
        );
        for (size, distance) in [(16, 9), (64, 17)] {
            let spec = CodeSpec::new(Shape::square(size)?, 1).with_family(Family::Gabidulin);
            let workload = &self.block_workload(&spec.with_distance(distance))?;
            let (ours, peer) = (
                race(vec![singly(workload, &workload.received)?])?[0],
                sage::gabidulin(&workload.code)?,
            );
            let peer_time = peer.map_or_else(|| "not found".to_owned(), time);
            table.row(&[label((size, distance)), peer_time, beside(ours, peer)]);
        }
        Ok(())
    }

    /// The paper's own comparison.
    pub(crate) fn rivals(&self) -> Result<()> {
        let headings =
            ["-l, -d", "BCH-type, bits", "a word decoded", "sum-rank BCH, bits", "a word decoded"];
        let table = Table::new("BCH-type codes beside sum-rank BCH codes", &headings);
        for (length, distance) in
            [(63, 24), (255, 33)].into_iter().filter(|code| self.includes(code.0))
        {
            let spec = CodeSpec::new(Shape::BINARY_2X2, length).with_distance(distance);
            let (ours, rival) = (
                &self.block_workload(&spec)?,
                &self.block_workload(&spec.with_family(Family::SumRankBch))?,
            );
            let times = race(vec![singly(ours, &ours.received)?, singly(rival, &rival.received)?])?;
            let cells = [ours, rival]
                .into_iter()
                .zip(times)
                .flat_map(|(workload, seconds)| [workload.code.bits().to_string(), time(seconds)]);
            table.labelled_row(label((length, distance)), cells);
        }
        Ok(())
    }

    pub(crate) fn largest_blocks(&self) -> Result<()> {
        let table = Table::new("Large codes", &[NAME, "ready", "a word encoded", "a word decoded"]);
        for (name, spec) in self.chosen(&LARGEST)? {
            let start = Instant::now();
            let code = spec.build_on(self.backend)?;
            use_once(&code)?;
            let (ready, workload) = (start.elapsed().as_secs_f64(), &BlockWorkload::new(code)?);
            let times = race(vec![encoding(workload)?, singly(workload, &workload.received)?])?;
            table.labelled_row(name, [ready].into_iter().chain(times).map(time));
        }
        let table = Table::new(
            "Growth with the length at d = 33",
            &["--block", "ℓ = 255", "ℓ = 2550", "ℓ = 25500"],
        );
        for size in [4, 8, 16] {
            let workload = |length| {
                self.block_workload(&CodeSpec::new(Shape::square(size)?, length).with_distance(33))
            };
            let workloads =
                [255, 2550, 25500].map(workload).into_iter().collect::<Result<Vec<_>>>()?;
            let runners = workloads.iter().map(|workload| singly(workload, &workload.received));
            table.labelled_row(
                size.to_string(),
                race(runners.collect::<Result<_>>()?)?.into_iter().map(time),
            );
        }
        Ok(())
    }
}

/// A code makes its tables when they are first needed.
fn use_once(code: &Code) -> Result<()> {
    let mut word = code.encode(&vec![0; code.message_bytes(1)])?;
    Ok(code.decoder()?.correct(&mut word).map(drop)?)
}
