//! From the shards back to the file.

use std::io::{self, Read, Write};
use std::ops::Range;

use super::stripe::Scope;
use super::{FileError, Report, ShardSet, State, Work};

/// What to do at the first byte that cannot be recovered.
#[derive(Clone, Copy, PartialEq, Eq)]
enum AtLoss {
    StopWriting,
    WriteZeros,
}

impl ShardSet {
    /// Reads everything, and says what state it is in. A lost file is a report, and not an error.
    ///
    /// # Errors
    /// If the work is cancelled.
    pub fn verify(&self, work: &Work<'_>) -> Result<Report, FileError> {
        self.scan((&self.codec(work)?, Scope::Everything), work, &mut |_| Ok(()))
    }

    /// Writes the file, and checks its hash.
    ///
    /// # Errors
    /// If writing fails, or with [`FileError::Lost`] if the damage is beyond repair. What has been
    /// written then is the part before the first loss.
    pub fn join(
        &self,
        mut output: impl Write + Send,
        work: &Work<'_>,
    ) -> Result<Report, FileError> {
        self.write(Scope::Everything, &mut output, AtLoss::StopWriting, work)?.unless_lost()
    }

    /// Writes all that can be recovered at its true offset, with zeros for the report's lost ranges.
    ///
    /// # Errors
    /// If writing fails.
    pub fn salvage(
        &self,
        mut output: impl Write + Send,
        work: &Work<'_>,
    ) -> Result<Report, FileError> {
        self.write(Scope::Everything, &mut output, AtLoss::WriteZeros, work)
    }

    /// Writes a range of the file's bytes, from only the stripes that hold them. It checks their chunks
    /// and their parities, and cannot check the hash. The report covers just those stripes.
    ///
    /// # Errors
    /// As [`ShardSet::join`], and if the range is not within the file.
    pub fn join_range(
        &self,
        range: Range<u64>,
        mut output: impl Write + Send,
        work: &Work<'_>,
    ) -> Result<Report, FileError> {
        self.write(self.scope_of(range)?, &mut output, AtLoss::StopWriting, work)?.unless_lost()
    }

    /// The same, with zeros for the report's lost ranges.
    ///
    /// # Errors
    /// If writing fails, or the range is not within the file.
    pub fn salvage_range(
        &self,
        range: Range<u64>,
        mut output: impl Write + Send,
        work: &Work<'_>,
    ) -> Result<Report, FileError> {
        self.write(self.scope_of(range)?, &mut output, AtLoss::WriteZeros, work)
    }

    fn scope_of(&self, range: Range<u64>) -> Result<Scope, FileError> {
        let (Range { start, end }, length) = (range.clone(), self.description.length);
        if start > end || end > length {
            return Err(FileError::BadRange { range, length });
        }
        Ok(Scope::Bytes { start, end })
    }

    fn write(
        &self,
        scope: Scope,
        output: &mut (dyn Write + Send),
        at_loss: AtLoss,
        work: &Work<'_>,
    ) -> Result<Report, FileError> {
        let (codec, wanted) = (self.codec(work)?, scope.bytes(&self.description));
        let mut written = wanted.start;
        let report = self.scan((&codec, scope), work, &mut |stripe| {
            for (range, bytes) in stripe.pieces_within(&codec, wanted.clone()) {
                match bytes {
                    Some(bytes) if range.start == written => output.write_all(bytes),
                    None if at_loss == AtLoss::WriteZeros => {
                        write_zeros(output, range.end - written)
                    }
                    _ => break,
                }
                .map_err(FileError::Stream)?;
                written = range.end;
            }
            Ok(())
        })?;
        if at_loss == AtLoss::WriteZeros {
            write_zeros(output, wanted.end - written).map_err(FileError::Stream)?;
        }
        output.flush().map_err(FileError::Stream)?;
        Ok(report)
    }
}

impl Report {
    pub(super) fn unless_lost(self) -> Result<Self, FileError> {
        if self.state() == State::Lost { Err(FileError::Lost(Box::new(self))) } else { Ok(self) }
    }
}

fn write_zeros(output: &mut dyn Write, count: u64) -> io::Result<()> {
    io::copy(&mut io::repeat(0).take(count), output).map(drop)
}
