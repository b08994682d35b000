//! What it costs to decode other software's Reed–Solomon words, beside our own.

use anyhow::Result;
use sumrank::hamming_codes::{ReedSolomon, ReedSolomonSpec};
use sumrank::{Backend, CodeSpec};
use sumrank_benches::BlockWorkload;

use crate::blocks;
use crate::measure::{BATCH, Runner, in_place, race};
use crate::table::{Table, time};

const OUR_CODE: &str = "--block 1 -q 256 -l 255 -d 33";
const NAMES: [&str; 2] = ["ccsds", "ccsds-dual"];

pub(crate) fn report(backend: Backend) -> Result<()> {
    let workload = &BlockWorkload::new(OUR_CODE.parse::<CodeSpec>()?.build_on(backend)?)?;
    let mut runners =
        vec![blocks::singly(workload, &workload.received)?, blocks::batched(workload)?];
    for name in NAMES {
        runners.extend(decoding(&ReedSolomonSpec::named(name)?.build_on(backend)?, workload)?);
    }
    #[cfg(feature = "peers")]
    runners.push(fec_crate(workload)?);
    let times = race(runners)?;
    let table = Table::new(
        "(255, 223) Reed–Solomon words with 16 errors",
        &["code                         ", "one at a time", "in batches", "speed in batches"],
    );
    for (name, pair) in [OUR_CODE].into_iter().chain(NAMES).zip(times.chunks(2)) {
        let speed = format!("{:.0}%", 100.0 * times[1] / pair[1]);
        table.row(&[name.to_owned(), time(pair[0]), time(pair[1]), speed]);
    }
    if let [peer] = times.as_chunks::<2>().1 {
        table.row(&[
            "ccsds, by the crate fec",
            &time(*peer),
            "",
            &format!("{:.2}%", 100.0 * times[1] / peer),
        ]);
    }
    Ok(())
}

/// Words of the code that have the workload's data, and the same with its errors.
fn sent_and_received(code: &ReedSolomon, workload: &BlockWorkload) -> Result<[Vec<u8>; 2]> {
    let mut sent = workload.sent.clone();
    code.encode_in_place(&mut sent)?;
    let errors = workload.sent.iter().zip(&workload.received).map(|(a, b)| a ^ b);
    let received = sent.iter().zip(errors).map(|(symbol, error)| symbol ^ error).collect();
    Ok([sent, received])
}

/// It returns the data alone, so the checks are not compared.
#[cfg(feature = "peers")]
fn fec_crate(workload: &BlockWorkload) -> Result<Runner<'static>> {
    let [mut expected, received] =
        sent_and_received(&ReedSolomonSpec::named("ccsds")?.build()?, workload)?;
    let mut decoder = fec::reed_solomon::Decoder::new_ccsds();
    let (length, mut data) = (decoder.block_length(), vec![0; decoder.message_length()]);
    for (expected, received) in expected.chunks_mut(length).zip(received.chunks(length)) {
        expected[data.len()..].copy_from_slice(&received[data.len()..]);
    }
    Ok(in_place((received, expected), (BATCH, length), move |words| {
        for word in words.chunks_mut(length) {
            _ = decoder.decode(word, &mut data);
            word[..data.len()].copy_from_slice(&data);
        }
    }))
}

/// One at a time and in batches.
fn decoding(code: &ReedSolomon, workload: &BlockWorkload) -> Result<[Runner<'static>; 2]> {
    let (length, [sent, received]) = (code.length(), sent_and_received(code, workload)?);

    let mut decoder = code.decoder();
    let singly = in_place((received.clone(), sent.clone()), (BATCH, length), move |words| {
        words.chunks_mut(length).for_each(|word| _ = decoder.correct(word, &[]));
    });
    let (mut decoder, mut outcomes) = (code.decoder(), [Ok(0); BATCH]);
    let batched = in_place((received, sent), (BATCH, length), move |words| {
        _ = decoder.correct_batch(words, &[], &mut outcomes);
    });
    Ok([singly, batched])
}
