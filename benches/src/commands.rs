//! What the commands gain from a second thread, and what a byte stream costs.

use std::fs::{self, File};
use std::process::Command;

use anyhow::{Result, ensure};
use sumrank::SumRankCode;
use sumrank_benches::Workload;

use crate::measure::{self, LargeFile, Seconds, command, fastest, run};
use crate::table::{Table, time};
use crate::{Bench, label};

pub(crate) fn report(bench: &Bench) -> Result<()> {
    let headings =
        ["-l, -d", "decode", "encode --random", "simulate", "decode --bytes, one thread"];
    let table = Table::new(
        "Speed on two threads over that on one; and a stream's speed over that of batches",
        &headings,
    );
    for (length, distance) in bench.codes() {
        let workload = bench.workload(length, distance)?;
        let (code, file) = (&workload.code, LargeFile::new(&workload.received)?);
        let (words, radius) = ((4 * file.words).to_string(), code.radius().to_string());
        let gain = |name: &str, arguments: &[&str]| -> Result<String> {
            let [one, two] = [1, 2].map(|threads| {
                let mut command = command(name, code, threads)?;
                command.args(arguments);
                fastest(1, || run(command.stdin(file.open()?)))
            });
            Ok(format!("{:.2}×", one? / two?))
        };
        let library = measure::batched(&mut code.decoder()?, &workload.received, &workload.sent)?;
        let stream = stream(&workload, file.words)?;
        table.row(&[
            label((length, distance)),
            gain("decode", &["--output", "codeword"])?,
            gain("encode", &["--random", &words])?,
            gain(
                "simulate",
                &["--channel", "weight", "--points", &radius, "--words", &file.words.to_string()],
            )?,
            format!("{} ({:.0}%)", time(stream), 100.0 * library / stream),
        ]);
    }
    Ok(())
}

/// Decodes a stream of about so many words, each with an error at the full radius.
fn stream(Workload { code, .. }: &Workload, words: usize) -> Result<Seconds> {
    let directory = tempfile::tempdir()?;
    let [data, stream, decoded] =
        ["data", "stream", "decoded"].map(|name| directory.path().join(name));
    fs::write(
        &data,
        (0..words * code.bits() / 8).map(|index| (index % 251) as u8).collect::<Vec<_>>(),
    )?;
    run(command("encode", code, 2)?.arg("--bytes").arg(&data).arg("-o").arg(&stream))?;
    run(channel(code)?.arg(&stream).arg("-o").arg(&stream))?;
    let mut decode = command("decode", code, 1)?;
    decode.arg("--bytes").arg(&stream);
    let seconds = fastest(words, || run(decode.stdout(File::create(&decoded)?)))?;
    ensure!(fs::read(data)? == fs::read(decoded)?, "the stream was decoded wrongly");
    Ok(seconds)
}

fn channel(code: &SumRankCode) -> Result<Command> {
    let mut command = Command::new(measure::program()?);
    command.args([
        "channel",
        "--bytes",
        "-l",
        &code.length().to_string(),
        "--weight",
        &code.radius().to_string(),
    ]);
    Ok(command)
}
