//! From a file to its shards.

use std::ffi::OsStr;
use std::fs::{self, File, Metadata};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use sumrank::internal::run_pipeline;

use super::access::Access;
use super::format::{CHECKSUM, Extent, HEADER};
use super::spare::spare_folders;
use super::staging::Staging;
use super::{Description, FileError, Work, disk};
use crate::{Codec, Error, Layout};

/// Splits files into shards. The same bytes always give the same shards.
#[derive(Clone, Debug)]
pub struct Splitter {
    blank: Description,
    overwrites: bool,
    model: Option<Access>,
    source: Option<Arc<File>>,
}

/// The shards that were written.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Split {
    /// The file that they hold.
    pub description: Description,
    /// Their files, in the layout's order.
    pub paths: Vec<PathBuf>,
    /// Whether the file changed while it was read, so that the shards may hold a mix of two versions.
    /// Only [`Splitter::split_file`] and [`Splitter::with_source`] can tell.
    pub source_changed: bool,
}

impl Split {
    /// How many whole folders may be lost, whichever they are.
    pub fn spare_folders(&self) -> usize {
        spare_folders(self.description.layout, self.paths.iter().map(PathBuf::as_path).enumerate())
    }
}

trait Sink: Read + Write + Seek + Send {}

impl<T: Read + Write + Seek + Send> Sink for T {}

/// A shard that is being written, with the name that errors give it.
type Output<'a> = (PathBuf, &'a mut dyn Sink);

/// For each shard, a payload and its checksum.
#[derive(Default)]
struct Stripe {
    extent: Extent,
    data: Vec<u8>,
    parities: Vec<u8>,
    checksums: Vec<u32>,
}

impl Splitter {
    /// The splitter for a layout, with chunks of 64 KiB, or smaller ones past 64 shards.
    ///
    /// # Errors
    /// If the layout is past the limits.
    pub fn new(layout: Layout) -> Result<Self, Error> {
        layout.field()?;
        Ok(Self {
            blank: Description::unfinished(layout),
            overwrites: false,
            model: None,
            source: None,
        })
    }

    /// Chunks of another size. With smaller ones, scattered bad sectors share a stripe less often.
    ///
    /// # Errors
    /// Unless it is a power of 2 from 4 KiB to 256 KiB, and a stripe is at most 4 MiB.
    pub fn with_chunk_bytes(self, chunk_bytes: usize) -> Result<Self, FileError> {
        let blank = Description { chunk_bytes, ..self.blank };
        if !blank.is_valid() {
            let most = Description::most_chunk_bytes(blank.layout);
            return Err(FileError::ChunkSize { found: chunk_bytes, most });
        }
        Ok(Self { blank, ..self })
    }

    /// Whether earlier shards of the same name are replaced. By default they are an error.
    #[must_use]
    pub fn with_overwrite(self, overwrites: bool) -> Self {
        Self { overwrites, ..self }
    }

    /// Lets those read the shards who can read this file. By default only their owner can.
    ///
    /// Metadata do not show an access control list, whose mask then passes for the group's rights. So
    /// prefer [`Splitter::with_source`].
    #[must_use]
    pub fn readable_like(self, file: Metadata) -> Self {
        Self { model: Some(Access::without_acl(file)), ..self }
    }

    /// Says which file the input comes from. The shards are then no more readable than it, and
    /// [`Split::source_changed`] tells whether it changed.
    ///
    /// # Errors
    /// If the file's permissions cannot be read.
    pub fn with_source(self, file: &File) -> io::Result<Self> {
        let (model, source) = (Access::of(file)?, Arc::new(file.try_clone()?));
        Ok(Self { model: Some(model), source: Some(source), ..self })
    }

    /// Splits a file into shards that have its name, and are no more readable than it.
    ///
    /// # Errors
    /// As [`Splitter::split`].
    pub fn split_file(
        &self,
        path: &Path,
        folder: &Path,
        work: &Work<'_>,
    ) -> Result<Split, FileError> {
        let failed = FileError::io("read", path);
        let file = File::open(path).map_err(&failed)?;
        let splitter = self.clone().with_source(&file).map_err(&failed)?;
        match splitter.split(file, folder, path.file_name().unwrap_or_default(), work) {
            Err(FileError::Stream(error)) => Err(failed(error)),
            result => result,
        }
    }

    /// Writes `NAME.000.shard` and onwards in a folder, which is made if it is missing. No shard
    /// gets its name until all are whole and synced. If the work ends between the first name and the
    /// last, [`ShardSet::repair`](super::ShardSet::repair) finishes it.
    ///
    /// # Errors
    /// If reading or writing fails, or a shard of this name exists.
    pub fn split(
        &self,
        mut input: impl Read + Send,
        folder: &Path,
        name: impl AsRef<OsStr>,
        work: &Work<'_>,
    ) -> Result<Split, FileError> {
        let name = checked_name(name.as_ref())?;
        disk::make_folder(folder).map_err(FileError::io("make the folder", folder))?;
        self.split_to_folders(&mut input, &[folder], name, work)
    }

    /// The same over several folders: shard i goes to folder i modulo their number. They must exist,
    /// so that a disk that is not mounted is noticed.
    ///
    /// # Errors
    /// As [`Splitter::split`], and if a folder is missing or none is given.
    pub fn split_across(
        &self,
        mut input: impl Read + Send,
        folders: &[impl AsRef<Path>],
        name: impl AsRef<OsStr>,
        work: &Work<'_>,
    ) -> Result<Split, FileError> {
        let folders = Vec::from_iter(folders.iter().map(AsRef::as_ref));
        if folders.is_empty() {
            let source = io::Error::new(io::ErrorKind::InvalidInput, "no folder was given");
            return Err(FileError::Io { action: "write the shards".to_owned(), source });
        }
        for folder in &folders {
            check_is_folder(folder).map_err(FileError::io("use the folder", folder))?;
        }
        self.split_to_folders(&mut input, &folders, checked_name(name.as_ref())?, work)
    }

    /// Writes the same shards to empty buffers or files of the caller's, one for each.
    ///
    /// # Errors
    /// If reading or writing fails, or the outputs are not as many as the shards.
    pub fn split_into(
        &self,
        mut input: impl Read + Send,
        outputs: &mut [impl Read + Write + Seek + Send],
        work: &Work<'_>,
    ) -> Result<Description, FileError> {
        self.blank.layout.check_count(outputs.len())?;
        let outputs = outputs.iter_mut().enumerate();
        let outputs = outputs.map(|(at, output)| (format!("shard {at}").into(), output as _));
        self.write(&mut input, &mut outputs.collect::<Vec<_>>(), work)
    }

    fn split_to_folders(
        &self,
        input: &mut (dyn Read + Send),
        folders: &[&Path],
        name: &OsStr,
        work: &Work<'_>,
    ) -> Result<Split, FileError> {
        let (layout, models) = (self.blank.layout, self.model.as_slice());
        let mut staging = Staging::open(folders, name, layout, self.overwrites, models)?;
        let paths = Vec::from_iter(staging.shards.iter().map(|shard| shard.path.clone()));
        let files = staging.shards.iter_mut().map(|shard| &mut shard.draft.file as _);
        let mut outputs = Vec::from_iter(paths.iter().cloned().zip(files));

        let before = self.source_stamp();
        let description = self.write(input, &mut outputs, work)?;
        let source_changed = self.source_stamp() != before;
        staging.commit(work)?;
        Ok(Split { description, paths, source_changed })
    }

    /// What any write to the source alters, if that is a regular file.
    fn source_stamp(&self) -> Option<impl PartialEq> {
        let metadata = self.source.as_ref()?.metadata().ok().filter(Metadata::is_file)?;
        // A program can put the time of modification back, and this one it cannot.
        let changed = cfg_select! {
            unix => {{
                use std::os::unix::fs::MetadataExt;
                Some((metadata.ctime(), metadata.ctime_nsec()))
            }}
            _ => { None::<()> }
        };
        Some((metadata.len(), metadata.modified().ok(), changed))
    }

    fn write(
        &self,
        input: &mut (dyn Read + Send),
        outputs: &mut [Output<'_>],
        work: &Work<'_>,
    ) -> Result<Description, FileError> {
        let (blank, codec) = (self.blank, Codec::new_on(self.blank.layout, work.backend)?);
        let metadata = self.model.as_ref().map(|model| &model.metadata);
        let total = metadata.filter(|metadata| metadata.is_file()).map(Metadata::len);
        let room_for_header = vec![0; blank.opening(0).len()];
        for_each(outputs, |_, output| output.write_all(&room_for_header))?;

        let (mut hasher, mut stripes, mut has_ended) = (blake3::Hasher::new(), 0.., false);
        run_pipeline(
            work.threads_for(&blank, 0),
            &|| (),
            || Ok(()),
            |stripe: &mut Stripe| {
                let Some(number) = stripes.next().filter(|_| !has_ended) else { return Ok(false) };
                let whole = blank.extent(number);
                stripe.data.clear();
                stripe.data.reserve_exact(whole.file_bytes);
                let read = input.take(whole.file_bytes as u64).read_to_end(&mut stripe.data);
                let read = read.map_err(FileError::Stream)?;
                has_ended = read < whole.file_bytes;
                hasher.update(&stripe.data);
                stripe.extent = Description { length: hasher.count(), ..blank }.extent(number);
                Ok(read > 0)
            },
            |(), stripe| stripe.encode(&codec),
            |stripe| {
                let payloads = stripe.payloads(&codec);
                for_each(outputs, |shard, output| {
                    output.write_all(payloads[shard])?;
                    output.write_all(&stripe.checksums[shard].to_le_bytes())
                })?;
                work.report(stripe.extent.file_end(), total)
            },
        )?;
        let description =
            Description { length: hasher.count(), hash: hasher.finalize().into(), ..blank };
        for_each(outputs, |shard, output| seal(&description, shard, output))?;
        Ok(description)
    }
}

impl Stripe {
    fn encode(&mut self, codec: &Codec) {
        let (layout, payload) = (codec.layout(), self.extent.payload);
        self.data.resize(layout.data_count() * payload, 0);
        self.parities.resize(layout.parity_count() * payload, 0);
        let mut parities = Vec::from_iter(self.parities.chunks_mut(payload));
        let encoded =
            codec.encoding().apply(&Vec::from_iter(self.data.chunks(payload)), &mut parities);
        encoded.expect("the chunks are a stripe");
        self.checksums = self.payloads(codec).into_iter().map(crc32fast::hash).collect();
    }

    /// In the layout's order.
    fn payloads(&self, codec: &Codec) -> Vec<&[u8]> {
        let (plan, mut payloads) = (codec.encoding(), vec![&[][..]; codec.layout().shard_count()]);
        let chunks =
            self.data.chunks(self.extent.payload).chain(self.parities.chunks(self.extent.payload));
        for (&shard, chunk) in plan.sources().iter().chain(plan.targets()).zip(chunks) {
            payloads[shard] = chunk;
        }
        payloads
    }
}

fn checked_name(name: &OsStr) -> Result<&OsStr, FileError> {
    let is_plain = Path::new(name).file_name() == Some(name);
    if is_plain { Ok(name) } else { Err(FileError::BadName { name: name.into() }) }
}

fn check_is_folder(path: &Path) -> io::Result<()> {
    if fs::metadata(path)?.is_dir() { Ok(()) } else { Err(io::ErrorKind::NotADirectory.into()) }
}

fn for_each(
    outputs: &mut [Output<'_>],
    mut action: impl FnMut(usize, &mut dyn Sink) -> io::Result<()>,
) -> Result<(), FileError> {
    let mut outputs = outputs.iter_mut().enumerate();
    outputs.try_for_each(|(shard, (path, output))| {
        action(shard, *output).map_err(FileError::io("write", path))
    })
}

/// The hash is known only at the end. This writes the headers, and ties each checksum to them.
fn seal(description: &Description, shard: usize, output: &mut dyn Sink) -> io::Result<()> {
    for extent in (0..description.stripes()).map(|stripe| description.extent(stripe)) {
        let (place, mut crc) =
            (SeekFrom::Start(extent.shard_offset + extent.payload as u64), [0; CHECKSUM]);
        output.seek(place)?;
        output.read_exact(&mut crc)?;
        output.seek(place)?;
        output.write_all(&description.checksum(u32::from_le_bytes(crc), shard, extent.stripe))?;
    }
    for offset in [description.shard_bytes() - HEADER as u64, 0] {
        output.seek(SeekFrom::Start(offset))?;
        output.write_all(&description.header(shard))?;
    }
    output.flush()
}
