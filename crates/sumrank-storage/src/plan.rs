//! A repair, solved once for many stripes.

use std::ops::Range;

use gf2m::{Matrix, RowProduct};

use crate::buffers::{check_lengths, slices};
use crate::{Error, Layout};

/// The way to compute some shards, the *targets*, from others, the *sources*.
///
/// ```
/// use sumrank_storage::{Codec, Layout};
///
/// let codec = Codec::new(Layout { groups: 3, group_size: 2, local: 1, global: 1 })?;
/// let plan = codec.plan(&[3, 7], &[3])?;
/// assert_eq!(plan.sources(), [4, 5]);
///
/// let mut rebuilt = [0; 2];
/// plan.apply(&[[1, 2], [3, 2]], &mut [&mut rebuilt])?;
/// assert_eq!(rebuilt, [1 ^ 3, 0]); // A single local parity is the XOR of its group.
/// # Ok::<(), sumrank_storage::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Plan {
    layout: Layout,
    symbol_bytes: usize,
    sources: Vec<usize>,
    targets: Vec<usize>,
    product: RowProduct,
}

impl Plan {
    pub(crate) fn new(
        layout: Layout,
        sources: Vec<usize>,
        targets: Vec<usize>,
        combinations: &Matrix,
    ) -> Self {
        let symbol_bytes = combinations.field().symbol_bytes();
        Self { layout, symbol_bytes, sources, targets, product: RowProduct::new(combinations) }
    }

    /// The indices of the shards to read, in increasing order.
    pub fn sources(&self) -> &[usize] {
        &self.sources
    }

    /// The indices of the shards that are written, in increasing order.
    pub fn targets(&self) -> &[usize] {
        &self.targets
    }

    /// Writes the targets from the sources, each in the order of their indices.
    ///
    /// The buffers must start where a symbol starts. Where a symbol has two bytes, parts of the
    /// shards from an odd offset give wrong bytes, and no error: use [`Plan::apply_range`] for parts.
    ///
    /// # Errors
    /// If a buffer is missing or spare, or has another length.
    pub fn apply(
        &self,
        sources: &[impl AsRef<[u8]>],
        targets: &mut [impl AsMut<[u8]>],
    ) -> Result<(), Error> {
        let sources: Vec<&[u8]> = sources.iter().map(AsRef::as_ref).collect();
        self.run(&sources, &mut slices(targets))
    }

    /// Does the same in a whole stripe, which has a buffer for every shard. Those of the shards
    /// that are neither sources nor targets may be empty.
    ///
    /// # Errors
    /// As [`Plan::apply`].
    pub fn rebuild(&self, stripe: &mut [impl AsMut<[u8]>]) -> Result<(), Error> {
        self.layout.check_count(stripe.len())?;
        let mut sources = Vec::with_capacity(self.sources.len());
        let mut targets = Vec::with_capacity(self.targets.len());
        for (index, buffer) in stripe.iter_mut().enumerate() {
            if self.sources.get(sources.len()) == Some(&index) {
                sources.push(&*buffer.as_mut());
            } else if self.targets.get(targets.len()) == Some(&index) {
                targets.push(buffer.as_mut());
            }
        }
        self.run(&sources, &mut targets)
    }

    /// Returns one range of bytes of each target. The range may start and end anywhere, since `read`
    /// is asked for whole symbols: it takes a source's index and a range, and returns those bytes.
    ///
    /// ```
    /// use sumrank_storage::{Codec, Error, Layout};
    ///
    /// let codec = Codec::new(Layout { global: 4, ..Layout::default() })?;
    /// let mut shards = vec![*b"0123456789"; 18];
    /// codec.encode(&mut shards)?;
    ///
    /// let part = codec.plan(&[0, 1], &[0])?.apply_range(3..6, |shard, bytes| {
    ///     assert_eq!(bytes, 2..6); // This layout has symbols of two bytes.
    ///     Ok::<_, Error>(&shards[shard][bytes.start as usize..bytes.end as usize])
    /// })?;
    /// assert_eq!(part, [b"345"]);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If `read` fails or returns another number of bytes, or the range ends before it starts.
    pub fn apply_range<Bytes: AsRef<[u8]>, E: From<Error>>(
        &self,
        range: Range<u64>,
        mut read: impl FnMut(usize, Range<u64>) -> Result<Bytes, E>,
    ) -> Result<Vec<Vec<u8>>, E> {
        let symbol = self.symbol_bytes as u64;
        let bad_range = || Error::BadRange { range: range.clone() };
        let wanted = range.end.checked_sub(range.start).ok_or_else(bad_range)?;
        let start = range.start - range.start % symbol;
        let end = range.end.checked_next_multiple_of(symbol).ok_or_else(bad_range)?;
        let expected = usize::try_from(end - start).map_err(|_| bad_range())?;

        let mut sources = Vec::new();
        for &index in &self.sources {
            let bytes = read(index, start..end)?;
            let found = bytes.as_ref().len();
            if found != expected {
                return Err(Error::ShardLength { index, expected, found }.into());
            }
            sources.push(bytes);
        }
        let mut targets = Vec::from_iter(self.targets.iter().map(|_| vec![0; expected]));
        self.apply(&sources, &mut targets)?;
        for target in &mut targets {
            target.drain(..(range.start - start) as usize);
            target.truncate(wanted as usize);
        }
        Ok(targets)
    }

    fn run(&self, sources: &[&[u8]], targets: &mut [&mut [u8]]) -> Result<(), Error> {
        for (indices, found) in [(&self.sources, sources.len()), (&self.targets, targets.len())] {
            if found != indices.len() {
                return Err(Error::ShardCount { expected: indices.len(), found });
            }
        }
        let lengths = sources.iter().map(|s| s.len()).chain(targets.iter().map(|t| t.len()));
        let indices = self.sources.iter().chain(&self.targets).copied();
        check_lengths(indices.zip(lengths), self.symbol_bytes)?;
        self.product.apply(sources, targets);
        Ok(())
    }
}

/// Each target as a combination of the sources, which must determine it.
///
/// With the columns in the order (others, targets, sources), the reduced check whose pivot is a
/// target has only that target and sources in it.
pub(crate) fn combinations(checks: &Matrix, sources: &[usize], targets: &[usize]) -> Matrix {
    let is_in = |shards: &[usize], shard: &usize| shards.binary_search(shard).is_ok();
    let others = (0..checks.columns()).filter(|s| !is_in(sources, s) && !is_in(targets, s));
    let order = [&others.collect::<Vec<_>>(), targets, sources].concat();
    let mut reduced = checks.select_columns(&order);
    let (pivots, first_source) = (reduced.reduce(), order.len() - sources.len());
    let row_of = |column| pivots.binary_search(&column).expect("the sources determine the targets");
    let rows = (first_source - targets.len()..first_source).map(row_of);
    Matrix::from_rows(
        checks.field(),
        sources.len(),
        rows.map(|row| &reduced.row(row)[first_source..]),
    )
}
