//! Criterion's view of encoding and decoding, for following a change.

use std::hint::black_box;
use std::time::Duration;

use anyhow::Result;
use criterion::{Criterion, Throughput};
use sumrank::{SumRankCode, SumRankDecoder};
use sumrank_benches::{CODES, Workload};

fn main() -> Result<()> {
    let second = Duration::from_secs(1);
    let mut criterion = Criterion::default()
        .warm_up_time(second / 4)
        .measurement_time(second)
        .sample_size(10)
        .configure_from_args();
    for (length, distance) in CODES {
        let Workload { code, sent, received } = Workload::new(SumRankCode::bch(length, distance)?);
        let messages = sent.iter().map(|word| code.message(word)).collect::<Result<Vec<_>, _>>()?;
        let (mut decoder, mut words, mut outcomes) =
            (code.decoder()?, received.clone(), Vec::new());

        let mut group = criterion.benchmark_group(format!("l{length}-d{distance}"));
        group.throughput(Throughput::Elements(words.len() as u64));
        group.bench_function("encode", |bencher| {
            bencher.iter(|| {
                messages
                    .iter()
                    .zip(&mut words)
                    .try_for_each(|(message, word)| code.encode_into(message, word))
            });
        });
        group.bench_function("decode", |bencher| {
            bencher.iter(|| {
                words.clone_from_slice(&received);
                words.iter_mut().try_for_each(|word| decoder.correct(black_box(word)))
            });
        });
        group.bench_function("decode-batch", |bencher| {
            bencher.iter(|| {
                words.clone_from_slice(&received);
                decoder.correct_batch(black_box(&mut words), &mut outcomes);
            });
        });
        group.finish();
    }
    criterion.final_summary();
    Ok(())
}
