//! Sends the words of a stream through a channel.

use std::io::{self, Read, Write};

use f4::Backend;

use super::codec::read_up_to;
use super::error::invalid_input;
use super::{Codec, StreamError};
use crate::channel::BlockChannel;
use crate::io::batch::WordBatch;
use crate::io::packed::stored_bytes;
use crate::io::pipeline;
use crate::metric::BlockHints;

/// About as many bytes make one job.
const JOB_BYTES: usize = 1 << 17;

/// So many words are unpacked together.
const GROUP: usize = 16;

#[derive(Default)]
struct Job {
    /// The number of the first word.
    first: u64,
    sent: Vec<u8>,
    received: Vec<u8>,
}

impl Codec<'_> {
    /// Damages each word of a stream as the channel does. A stream has no room for hints, so any
    /// that the channel gives are dropped.
    ///
    /// # Errors
    /// If the source or the sink fails, or with [`StreamError::PartialWord`] if the source is not
    /// whole words of the channel's shape and length.
    pub fn transmit(
        &self,
        channel: &BlockChannel,
        mut source: impl Read + Send,
        mut sink: impl Write + Send,
    ) -> io::Result<()> {
        channel.blocks().check_carry_bytes().map_err(invalid_input)?;
        let (shape, length) = (channel.shape(), channel.length());
        let (word_bytes, mut words) = (stored_bytes(shape, length), 0);
        pipeline::run(
            self.threads,
            self.on_abort,
            || {
                Ok((
                    channel.clone(),
                    WordBatch::new(shape, length, Backend::default()),
                    BlockHints::new(),
                ))
            },
            |job: &mut Job| {
                let wanted = JOB_BYTES.next_multiple_of(word_bytes);
                let size = read_up_to(wanted, &mut source, &mut job.sent)?;
                job.first = words;
                words += (size / word_bytes) as u64;
                match size % word_bytes {
                    0 => Ok(size > 0),
                    found => {
                        Err(StreamError::PartialWord { word: words, expected: word_bytes, found }
                            .into())
                    }
                }
            },
            |(channel, batch, hints), job| {
                job.received.clear();
                for (first, start) in (job.first..)
                    .step_by(GROUP)
                    .zip((0..job.sent.len()).step_by(GROUP * word_bytes))
                {
                    let rest = &job.sent[start..];
                    batch.unpack(rest, GROUP.min(rest.len() / word_bytes));
                    for (index, number) in (0..batch.count()).zip(first..) {
                        channel.transmit_in(number, batch, index, hints);
                    }
                    batch.pack(&mut job.received);
                }
            },
            |job| sink.write_all(&job.received),
        )?;
        sink.flush()
    }
}
