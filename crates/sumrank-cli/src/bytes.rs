//! The `--bytes` forms of `encode`, `channel` and `decode`. Each frame is a job for a thread.

use std::io::{Read, Write};

use anyhow::{Context, Result, ensure};
use sumrank::f4::Backend;
use sumrank::internal::{
    DecodedFrame, FrameDecoder, FrameEncoder, Layout, Sealer, Verifier, pack_words, unpack_words,
};
use sumrank::stream::StreamError;
use sumrank::{Channel, SumRankCode, SumRankDecoder, Word};

use crate::files::{Input, Output};
use crate::lines::words_per_job;
use crate::{Machine, Status, pipeline, report};

pub(crate) fn encode(
    code: &SumRankCode,
    mut input: Input,
    mut output: Output,
    machine: Machine,
) -> Result<()> {
    let (capacity, halt) = (Layout::new(code).capacity(), input.halt.clone());
    let (mut sealer, mut data, mut has_ended) = (Sealer::new(code), Vec::new(), false);
    pipeline::run(
        machine.threads(),
        &halt,
        || Ok(FrameEncoder::new(code)),
        |(envelope, _): &mut (Vec<u8>, Vec<u8>)| {
            if has_ended {
                return Ok(false);
            }
            has_ended = read_up_to(capacity, &mut input, &mut data)? < capacity;
            sealer.seal(&data, envelope);
            Ok(true)
        },
        |encoder, (envelope, stored)| encoder.encode(envelope, stored),
        |(_, stored)| Ok(output.write_all(stored)?),
    )?;
    output.commit()
}

pub(crate) fn decode<D: SumRankDecoder + Send>(
    code: &SumRankCode,
    make_decoder: impl Fn() -> Result<D> + Sync,
    mut input: Input,
    mut output: Output,
    machine: Machine,
) -> Result<Status> {
    let (frame_bytes, halt) = (Layout::new(code).frame_bytes(), input.halt.clone());
    let (mut verifier, mut written) = (Verifier::new(code), 0_u64);
    let result = pipeline::run(
        machine.threads(),
        &halt,
        || Ok(FrameDecoder::new(code, make_decoder()?)?),
        |(stored, _): &mut (Vec<u8>, DecodedFrame)| {
            Ok(read_up_to(frame_bytes, &mut input, stored)? > 0)
        },
        |decoder, (stored, frame)| decoder.decode(stored, frame),
        |(_, frame)| {
            let data = verifier.accept(frame)?;
            written += data.len() as u64;
            Ok(output.write_all(data)?)
        },
    );
    match result.and_then(|_| Ok(verifier.finish()?)) {
        Ok(words) => {
            output.commit()?;
            report(format_args!("{words} words decoded into {written} bytes"));
            Ok(Status::Success)
        }
        Err(error) => {
            report(format_args!("{}: {}", input.name, error.downcast::<StreamError>()?));
            Ok(Status::Failure)
        }
    }
}

/// Damages words of this length.
pub(crate) fn transmit(
    channel: Channel,
    length: usize,
    mut input: Input,
    mut output: Output,
    machine: Machine,
) -> Result<()> {
    let (word_bytes, mut words, halt) = (length.div_ceil(2), 0, input.halt.clone());
    let sender = Sender { channel, word: [Word::zeros(length)], backend: machine.backend };
    pipeline::run(
        machine.threads(),
        &halt,
        || Ok(sender.clone()),
        |job: &mut Transmission| {
            let size = read_up_to(words_per_job(length) * word_bytes, &mut input, &mut job.sent)?;
            job.first = words;
            words += (size / word_bytes) as u64;
            let (name, spare) = (&input.name, size % word_bytes);
            ensure!(
                spare == 0,
                "{name}: word {words} has {spare} of its {word_bytes} bytes: the stream is cut, or its length is not {length}"
            );
            Ok(size > 0)
        },
        Sender::send,
        |job| Ok(output.write_all(&job.received)?),
    )?;
    output.commit()
}

#[derive(Default)]
struct Transmission {
    /// The number of the first word.
    first: u64,
    sent: Vec<u8>,
    received: Vec<u8>,
}

#[derive(Clone)]
struct Sender {
    channel: Channel,
    word: [Word; 1],
    backend: Backend,
}

impl Sender {
    fn send(&mut self, job: &mut Transmission) {
        job.received.clear();
        let starts = (0..job.sent.len()).step_by(self.word[0].len().div_ceil(2));
        for (number, start) in (job.first..).zip(starts) {
            unpack_words(&job.sent[start..], &mut self.word, self.backend);
            self.channel.transmit(number, &mut self.word[0]).expect("the lengths agree");
            pack_words(&self.word, &mut job.received, self.backend);
        }
    }
}

/// Replaces `bytes` by the next `count`, or by fewer at the end, and returns how many.
fn read_up_to(count: usize, input: &mut Input, bytes: &mut Vec<u8>) -> Result<usize> {
    bytes.clear();
    let read = input.reader.by_ref().take(count as u64).read_to_end(bytes);
    read.with_context(|| format!("cannot read {}", input.name))
}
