//! The `--packets` forms of `encode` and `decode`.

use anyhow::Result;
use sumrank::Code;
use sumrank::packets::{Receiver, Repairs, Sender, Summary, Transfer, TransferError};

use crate::files::{InputArgs, Output, TextIfTerminal};
use crate::{Machine, Status, report};

#[derive(clap::Args)]
pub(crate) struct PacketArgs {
    /// Turn any bytes into network-coding packets, end to end, or those back into the bytes
    #[arg(long = "packets", id = "packets", conflicts_with = "bytes")]
    pub(crate) is_on: bool,
    /// The bytes of each packet's payload
    #[arg(
        long,
        value_name = "P",
        default_value_t = 1024,
        requires = "packets",
        conflicts_with = "bytes"
    )]
    payload: usize,
}

impl PacketArgs {
    pub(crate) fn encode(
        &self,
        code: &Code,
        input: &InputArgs,
        mut output: Output,
        machine: Machine,
    ) -> Result<()> {
        let (sender, input) = (Sender::new(code, self.payload)?, input.open()?);
        transfer(machine, &input.halter()).send(sender, input, &mut output).map_err(explain)?;
        output.commit()
    }

    pub(crate) fn decode(
        &self,
        code: &Code,
        input: &InputArgs,
        mut output: Output,
        machine: Machine,
    ) -> Result<Status> {
        let (receiver, mut input) = (Receiver::new(code, self.payload)?, input.open()?);
        let halt = input.halter();
        match transfer(machine, &halt).receive(receiver, &mut input, TextIfTerminal(&mut output)) {
            Ok(summary) => {
                output.commit()?;
                report_summary(summary);
                Ok(Status::Success)
            }
            Err(TransferError::Io(error)) => Err(error.into()),
            Err(error) => {
                report(format_args!("{}: {error}", input.name));
                Ok(Status::Failure)
            }
        }
    }
}

fn transfer(machine: Machine, halt: &(dyn Fn() + Sync)) -> Transfer<'_> {
    Transfer::new().with_threads(machine.threads()).on_abort(halt)
}

fn explain(error: TransferError) -> anyhow::Error {
    match error {
        // As itself, a closed pipe is still seen to be one.
        TransferError::Io(error) => error.into(),
        _ => error.into(),
    }
}

fn report_summary(Summary { packets, impossible, strays, generations, repairs, .. }: Summary) {
    let (Repairs { lost, forged, .. }, plural) = (repairs, if generations == 1 { "" } else { "s" });
    report(format_args!("{packets} packets decoded into {generations} generation{plural}"));
    report(format_args!("packets repaired: {lost} lost, {forged} forged"));
    if impossible + strays > 0 {
        report(format_args!(
            "packets skipped: {impossible} impossible, {strays} late or of no generation"
        ));
    }
}
