//! The `--bytes` forms of `encode`, `channel` and `decode`.

use std::ops::Range;

use anyhow::{Context, Result, ensure};
use sumrank::stream::{Codec, Report, StreamError, Tolerance};
use sumrank::{BlockChannel, BoxedDecoder, Code};

use crate::files::{Input, Output, TextIfTerminal};
use crate::{Machine, Status, report, report_corrections};

fn codec(machine: Machine, halt: &(dyn Fn() + Sync)) -> Codec<'_> {
    Codec::new().with_threads(machine.threads()).on_abort(halt)
}

pub(crate) fn encode(
    code: &Code,
    input: Input,
    mut output: Output,
    machine: Machine,
) -> Result<()> {
    codec(machine, &input.halter()).encode(code, input, &mut output)?;
    output.commit()
}

pub(crate) fn transmit(
    channel: &BlockChannel,
    mut input: Input,
    mut output: Output,
    machine: Machine,
) -> Result<()> {
    let halt = input.halter();
    if let Err(error) = codec(machine, &halt).transmit(channel, &mut input, &mut output) {
        return Err(error.downcast::<StreamError>()?).context(input.name);
    }
    output.commit()
}

pub(crate) fn decode(
    code: &Code,
    make_decoder: impl Fn() -> Result<BoxedDecoder, sumrank::Error> + Sync,
    tolerance: Tolerance,
    mut input: Input,
    mut output: Output,
    machine: Machine,
) -> Result<Status> {
    ensure!(
        tolerance != Tolerance::Damage || !output.replaces(&input),
        "--keep-going would replace the stream by a part of its data: give -o another file"
    );
    let (decoder, halt) = (make_decoder()?, input.halter());
    let codec = codec(machine, &halt).with_tolerance(tolerance);
    let found = match codec.decode(code, make_decoder, &mut input, TextIfTerminal(&mut output)) {
        Ok(found) => found,
        Err(error) => {
            let error = error.downcast::<StreamError>()?;
            let advice = match error {
                StreamError::Extended { .. } if output.replaced_file().is_none() => {
                    "all of its data was written"
                }
                _ => "--keep-going saves what it can",
            };
            report(format_args!("{}: {error}; {advice}", input.name));
            return Ok(Status::Failure);
        }
    };
    if !found.is_intact() && size(found.lost_ranges()) == found.bytes() {
        report(format_args!("{}: nothing was recovered; is the code right?", input.name));
        return Ok(Status::Failure);
    }
    output.commit()?;
    report_damage(&input.name, &found);
    report(format_args!("{} words decoded into {} bytes", found.words(), found.bytes()));
    report_corrections(found.corrections(), &decoder);
    Ok(if found.is_intact() { Status::Success } else { Status::Failure })
}

fn report_damage(name: &str, found: &Report) {
    for Range { start, end } in found.lost_ranges() {
        report(format_args!("{name}: bytes {start} to {} are lost, and written as zeros", end - 1));
    }
    for range in
        found.unchecked_ranges().iter().filter(|range| !found.lost_ranges().contains(range))
    {
        let (first, last) = (range.start, range.end - 1);
        report(format_args!(
            "{name}: no checksum confirms what was saved of bytes {first} to {last}"
        ));
    }
    if let Some(error) = found.bad_end() {
        report(format_args!("{name}: {error}"));
    }
    if found.padding() > 0 {
        let count = found.padding();
        report(format_args!("warning: {name}: ignored {count} bytes of padding after the stream"));
    }
}

fn size(ranges: &[Range<u64>]) -> u64 {
    ranges.iter().map(|range| range.end - range.start).sum()
}
