//! What the commands gain from a second thread, and what a byte stream costs.

use std::fs::{self, File};
use std::process::Command;

use anyhow::{Result, ensure};
use sumrank::SumRankCode;

use crate::measure::{Runner, batched, race};
use crate::program::{LargeFile, command, program, run};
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
        let (words, radius) = (file.words.to_string(), code.radius().to_string());
        let gain = |name: &str, arguments: &[&str]| -> Result<String> {
            let runner = |threads: usize| -> Result<Runner> {
                let (mut command, file) = (command(name, code, threads)?, &file);
                command.args(arguments);
                Ok(Box::new(move || Ok((1, run(command.stdin(file.open()?))?))))
            };
            let times = race(vec![runner(1)?, runner(2)?])?;
            Ok(format!("{:.2}×", times[0] / times[1]))
        };
        let times = race(vec![batched(code.decoder()?, &workload), stream(code, file.words)?])?;
        let (library, stream) = (times[0], times[1]);
        table.row(&[
            label((length, distance)),
            gain("decode", &["--output", "codeword"])?,
            gain("encode", &["--random", &words])?,
            gain("simulate", &["--channel", "weight", "--points", &radius, "--words", &words])?,
            format!("{} ({:.0}%)", time(stream), 100.0 * library / stream),
        ]);
    }
    Ok(())
}

/// Decodes a stream of about so many words, each with an error at the full radius.
fn stream(code: &SumRankCode, words: usize) -> Result<Runner<'static>> {
    let directory = tempfile::tempdir()?;
    let [data, stream] = ["data", "stream"].map(|name| directory.path().join(name));
    fs::write(
        &data,
        (0..words * code.bits() / 8).map(|index| (index % 251) as u8).collect::<Vec<_>>(),
    )?;
    run(command("encode", code, 2)?.arg("--bytes").arg(&data).arg("-o").arg(&stream))?;
    run(channel(code)?.arg(&stream).arg("-o").arg(&stream))?;
    let mut decode = command("decode", code, 1)?;
    decode.arg("--bytes").arg(&stream);
    Ok(Box::new(move || {
        let elapsed = run(decode.stdout(File::create(directory.path().join("decoded"))?))?;
        ensure!(
            fs::read(&data)? == fs::read(directory.path().join("decoded"))?,
            "the stream was decoded wrongly"
        );
        Ok((words, elapsed))
    }))
}

fn channel(code: &SumRankCode) -> Result<Command> {
    let mut command = Command::new(program()?);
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
