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
    let times = race(runners)?;
    let table = Table::new(
        "(255, 223) Reed–Solomon words with 16 errors",
        &["code                         ", "one at a time", "in batches", "speed in batches"],
    );
    for (name, pair) in [OUR_CODE].into_iter().chain(NAMES).zip(times.chunks(2)) {
        let speed = format!("{:.0}%", 100.0 * times[1] / pair[1]);
        table.row(&[name.to_owned(), time(pair[0]), time(pair[1]), speed]);
    }
    Ok(())
}

/// One at a time and in batches, on words that have the workload's data and errors.
fn decoding(code: &ReedSolomon, workload: &BlockWorkload) -> Result<[Runner<'static>; 2]> {
    let (length, mut sent) = (code.length(), workload.sent.clone());
    code.encode_in_place(&mut sent)?;
    let errors = workload.sent.iter().zip(&workload.received).map(|(a, b)| a ^ b);
    let received = Vec::from_iter(sent.iter().zip(errors).map(|(symbol, error)| symbol ^ error));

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
