//! Shards in memory: bare stripes, and shards that describe themselves.

use std::hint::black_box;
use std::io::{self, Cursor, Read, Seek, SeekFrom, Write};
use std::ops::ControlFlow;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyBytes;
use sumrank_storage::files::{Condition, FileError, ShardSet, Splitter, Work};
use sumrank_storage::{BigUint, Error};

use crate::buffers::{each_to_python, to_python, try_extend};
use crate::errors::{decode_error, value_error};
use crate::work::{Halt, Threads, count, until_halted};

/// The library's own buffers for a pass over a file fit in this. It cannot fail to allocate them
/// without an abort, so the room is tried first.
const PASS_BYTES: usize = 64 << 20;

/// The fields of Python's `Layout`.
#[derive(FromPyObject, IntoPyObject)]
pub(crate) struct Layout {
    groups: usize,
    group_size: usize,
    local: usize,
    global_: usize,
}

impl From<Layout> for sumrank_storage::Layout {
    fn from(Layout { groups, group_size, local, global_ }: Layout) -> Self {
        Self { groups, group_size, local, global: global_ }
    }
}

fn exception(error: Error) -> PyErr {
    match error {
        Error::Unrecoverable { .. } | Error::Unlocatable => decode_error(error),
        _ => value_error(error),
    }
}

fn file_exception(error: FileError) -> PyErr {
    match error {
        FileError::Lost(_) | FileError::NoShards { .. } => decode_error(error),
        // In memory, only an allocation can fail.
        FileError::Stream(source) | FileError::Io { source, .. } => source.into(),
        _ => value_error(error),
    }
}

/// An empty buffer with this capacity, or else the error that becomes a `MemoryError`.
fn room_for(bytes: usize) -> io::Result<Vec<u8>> {
    let mut buffer = Vec::new();
    buffer.try_reserve_exact(bytes)?;
    Ok(buffer)
}

fn check_room(bytes: usize) -> io::Result<()> {
    black_box(room_for(bytes)).map(drop)
}

/// A file in memory, whose writes fail when the memory runs out.
struct MemoryFile(Cursor<Vec<u8>>);

impl MemoryFile {
    fn with_capacity(bytes: usize) -> io::Result<Self> {
        room_for(bytes).map(Cursor::new).map(Self)
    }
}

impl Write for MemoryFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let end = (self.0.position() as usize).saturating_add(bytes.len());
        let buffer = self.0.get_mut();
        buffer.try_reserve(end.saturating_sub(buffer.len()))?;
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Read for MemoryFile {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        self.0.read(bytes)
    }
}

impl Seek for MemoryFile {
    fn seek(&mut self, place: SeekFrom) -> io::Result<u64> {
        self.0.seek(place)
    }
}

#[pyclass(frozen, module = "sumrank._native")]
pub(crate) struct Codec(sumrank_storage::Codec);

#[pymethods]
impl Codec {
    #[new]
    fn new(py: Python<'_>, layout: Layout) -> PyResult<Self> {
        py.detach(|| sumrank_storage::Codec::new(layout.into())).map(Self).map_err(exception)
    }

    fn encoding(&self) -> Plan {
        self.wrap(self.0.encoding().clone())
    }

    fn plan(&self, py: Python<'_>, lost: Vec<usize>, wanted: Vec<usize>) -> PyResult<Plan> {
        py.detach(|| self.0.plan(&lost, &wanted)).map(|plan| self.wrap(plan)).map_err(exception)
    }

    fn plan_read(&self, py: Python<'_>, lost: Vec<usize>, wanted: Vec<usize>) -> PyResult<Plan> {
        let planned = py.detach(|| self.0.plan_read(&lost, &wanted));
        planned.map(|plan| self.wrap(plan)).map_err(exception)
    }

    fn locate(
        &self,
        py: Python<'_>,
        stripe: Vec<PyBackedBytes>,
        lost: Vec<usize>,
    ) -> PyResult<Vec<usize>> {
        // It holds the syndromes, as much again of what they leave unexplained, and one more row.
        let length = stripe.first().map_or(0, |shard| shard.len());
        check_room(length.saturating_mul(2 * self.0.layout().parity_count() + 1))?;
        py.detach(|| self.0.locate(&stripe, &lost)).map_err(exception)
    }

    fn parities_of(&self, index: usize) -> PyResult<Vec<usize>> {
        self.0.parities_of(index).map_err(exception)
    }

    fn update_parities(
        &self,
        py: Python<'_>,
        index: usize,
        old: &[u8],
        new: &[u8],
        parities: Vec<PyBackedBytes>,
    ) -> PyResult<Vec<Py<PyBytes>>> {
        let mut updated = vec![Vec::new(); parities.len()];
        py.detach(|| {
            updated.iter_mut().zip(&parities).try_for_each(|(copy, old)| try_extend(copy, old))?;
            self.0.update_parities(index, old, new, &mut updated).map_err(exception)
        })?;
        each_to_python(py, updated)
    }

    fn survives(&self, lost: Vec<usize>) -> PyResult<bool> {
        self.0.survives(&lost).map_err(exception)
    }

    fn survival(&self, py: Python<'_>) -> Vec<(BigUint, BigUint)> {
        let counts = py.detach(|| self.0.survival());
        counts.into_iter().map(|count| (count.survived, count.patterns)).collect()
    }
}

impl Codec {
    fn wrap(&self, plan: sumrank_storage::Plan) -> Plan {
        Plan { plan, symbol_bytes: self.0.symbol_bytes() }
    }
}

#[pyclass(frozen, module = "sumrank._native")]
pub(crate) struct Plan {
    plan: sumrank_storage::Plan,
    #[pyo3(get)]
    symbol_bytes: usize,
}

#[pymethods]
impl Plan {
    #[getter]
    fn sources(&self) -> &[usize] {
        self.plan.sources()
    }

    #[getter]
    fn targets(&self) -> &[usize] {
        self.plan.targets()
    }

    fn apply(&self, py: Python<'_>, sources: Vec<PyBackedBytes>) -> PyResult<Vec<Py<PyBytes>>> {
        let length = sources.first().map_or(0, |shard| shard.len());
        let mut targets = vec![Vec::new(); self.plan.targets().len()];
        py.detach(|| {
            for target in &mut targets {
                *target = room_for(length)?;
                target.resize(length, 0);
            }
            self.plan.apply(&sources, &mut targets).map_err(exception)
        })?;
        each_to_python(py, targets)
    }
}

/// Runs a pass over a file, which Ctrl-C cancels.
fn with_work<R: Send>(
    py: Python<'_>,
    threads: Threads,
    pass: impl FnOnce(&Work<'_>) -> Result<R, FileError> + Send,
) -> PyResult<R> {
    check_room(PASS_BYTES)?;
    let halt = Halt::new();
    let go_on = |_| if halt.is_set() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
    until_halted(py, (Some(1), &halt), || {
        pass(&Work::new().with_threads(count(threads)).on_progress(go_on)).map_err(file_exception)
    })
}

#[pyfunction]
pub(crate) fn split(
    py: Python<'_>,
    data: &[u8],
    layout: Layout,
    chunk_bytes: Option<usize>,
    threads: Threads,
) -> PyResult<Vec<Py<PyBytes>>> {
    let layout = sumrank_storage::Layout::from(layout);
    let splitter = Splitter::new(layout).map_err(exception)?;
    let splitter = chunk_bytes.into_iter().try_fold(splitter, Splitter::with_chunk_bytes);
    let splitter = splitter.map_err(file_exception)?;

    // Checksums take under a thousandth, and the headers under two sectors.
    let payloads = data.len().div_ceil(layout.data_count());
    let shard = |_| MemoryFile::with_capacity(payloads + payloads / 1000 + 8192);
    let mut shards = (0..layout.shard_count()).map(shard).collect::<io::Result<Vec<_>>>()?;
    with_work(py, threads, |work| splitter.split_into(data, &mut shards, work))?;
    each_to_python(py, shards.into_iter().map(|shard| shard.0.into_inner()).collect())
}

/// The fields of Python's `Report`.
#[derive(IntoPyObject)]
pub(crate) struct Report {
    state: String,
    length: u64,
    layout: Layout,
    chunk_bytes: usize,
    missing: Vec<usize>,
    damaged: Vec<usize>,
    lost_ranges: Vec<(u64, u64)>,
    fails_hash: bool,
}

/// Reads the shards. `action` is `verify`, which returns no data, `join` or `salvage`. The last two
/// may have the start and the end of a range.
#[pyfunction]
pub(crate) fn join(
    py: Python<'_>,
    shards: Vec<PyBackedBytes>,
    action: &str,
    range: Option<(u64, u64)>,
    threads: Threads,
) -> PyResult<(Py<PyBytes>, Report)> {
    let stored: usize = shards.iter().map(|shard| shard.len()).sum();
    let named = |(index, shard)| (format!("item {index}").into(), Cursor::new(shard));
    let shards = py.detach(|| ShardSet::from_readers(shards.into_iter().enumerate().map(named)));
    let shards = shards.map_err(file_exception)?;

    let range = range.map(|(start, end)| start..end);
    let length =
        range.as_ref().map_or(shards.description().length, |r| r.end.saturating_sub(r.start));
    // A header may claim any length, and no more can be recovered than was stored.
    let expected = if action == "verify" { 0 } else { length.min(stored as u64) as usize };
    let mut data = MemoryFile::with_capacity(expected)?;
    let found = with_work(py, threads, |work| match (action, range) {
        ("verify", _) => shards.verify(work),
        ("salvage", None) => shards.salvage(&mut data, work),
        ("salvage", Some(range)) => shards.salvage_range(range, &mut data, work),
        (_, None) => shards.join(&mut data, work),
        (_, Some(range)) => shards.join_range(range, &mut data, work),
    })?;
    let sumrank_storage::Layout { groups, group_size, local, global } = found.description.layout;
    let report = Report {
        state: found.state().to_string(),
        length: found.description.length,
        layout: Layout { groups, group_size, local, global_: global },
        chunk_bytes: found.description.chunk_bytes,
        missing: found.indices(Condition::Missing),
        damaged: found.indices(Condition::Damaged),
        lost_ranges: found.lost_ranges.iter().map(|range| (range.start, range.end)).collect(),
        fails_hash: found.fails_hash,
    };
    Ok((to_python(py, data.0.into_inner())?, report))
}
