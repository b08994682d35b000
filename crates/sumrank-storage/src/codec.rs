//! The code of a layout, and what it does to a stripe.

use std::fmt;
use std::sync::{Arc, OnceLock};

use gf2m::{Backend, Extension, Matrix, RowProduct};
use sumrank::interleaved::InterleavedDecoder;

use crate::buffers::{check_lengths, slices};
use crate::checks::check_matrix;
use crate::plan::{Plan, combinations};
use crate::survival::Losses;
use crate::{Error, Layout, Role, Survival};

/// The erasure code of a [`Layout`]. It is cheap to clone, and threads can share it.
///
/// Its methods work in place on a *stripe*: one buffer for each shard, in the layout's order. The
/// buffers have any one length, which must be a multiple of [`Codec::symbol_bytes`]. A method that
/// fails leaves them as they were.
#[derive(Clone)]
pub struct Codec(Arc<Tables>);

struct Tables {
    layout: Layout,
    checks: Matrix,
    /// The parities, as combinations of the data shards.
    parities: Matrix,
    encoding: Plan,
    decoder: OnceLock<InterleavedDecoder>,
}

impl Codec {
    /// The code of a layout, on the fastest back end.
    ///
    /// # Errors
    /// If the layout is past the limits. The error has the nearest that works.
    pub fn new(layout: Layout) -> Result<Self, Error> {
        Self::new_on(layout, Backend::default())
    }

    /// The same code on another back end, which changes no result.
    ///
    /// # Errors
    /// As [`Codec::new`].
    pub fn new_on(layout: Layout, backend: Backend) -> Result<Self, Error> {
        let (q, degree) = layout.field()?;
        let field = Extension::new(q as u64, degree).expect("it has 8 or 16 bits");
        let checks = check_matrix(layout, field.with_backend(backend));
        let is_data = |&shard: &usize| layout.role(shard) == Some(Role::Data);
        let (data, others): (Vec<_>, Vec<_>) = (0..layout.shard_count()).partition(is_data);
        let parities = combinations(&checks, &data, &others);
        let encoding = Plan::new(layout, data, others, &parities);
        Ok(Self(Arc::new(Tables { layout, checks, parities, encoding, decoder: OnceLock::new() })))
    }

    /// The layout.
    pub fn layout(&self) -> Layout {
        self.0.layout
    }

    /// The bytes of a symbol: 1 over GF(2⁸), and 2 for the layouts that need GF(2¹⁶).
    pub fn symbol_bytes(&self) -> usize {
        self.0.checks.field().symbol_bytes()
    }

    /// The indices of the data shards, in order.
    pub fn data_shards(&self) -> impl ExactSizeIterator<Item = usize> + '_ {
        self.0.encoding.sources().iter().copied()
    }

    /// Writes the parities of a stripe, from its data shards.
    ///
    /// # Errors
    /// If the buffers are not a stripe.
    pub fn encode(&self, stripe: &mut [impl AsMut<[u8]>]) -> Result<(), Error> {
        self.0.encoding.rebuild(stripe)
    }

    /// The plan from the data shards to the parities, for callers who hold the two apart.
    pub fn encoding(&self) -> &Plan {
        &self.0.encoding
    }

    /// Overwrites the lost shards of a stripe with their true contents. To rebuild only some of
    /// them, or the same ones in many stripes, make a [`plan`](Self::plan). A lost shard's buffer
    /// must have the full length too.
    ///
    /// # Errors
    /// If the buffers are not a stripe, or the losses cannot be survived.
    pub fn rebuild(&self, stripe: &mut [impl AsMut<[u8]>], lost: &[usize]) -> Result<(), Error> {
        self.plan(lost, lost)?.rebuild(stripe)
    }

    /// Plans to rebuild the `wanted` shards from the fewest others, none of which is `lost`. The plan's
    /// targets are in increasing order, whatever the order of `wanted`.
    ///
    /// A wanted shard that is not lost is rebuilt too, if the others are enough for that. If they are
    /// not, this is [`Codec::plan_read`], where such a shard is only read.
    ///
    /// # Errors
    /// If an index is past the last shard, or a wanted shard is lost and cannot be rebuilt. One whose
    /// own group can rebuild it is never refused, whatever is lost elsewhere.
    pub fn plan(&self, lost: &[usize], wanted: &[usize]) -> Result<Plan, Error> {
        self.plan_read(&[lost, wanted].concat(), wanted).or_else(|_| self.plan_read(lost, wanted))
    }

    /// Plans to get the `wanted` shards with the fewest reads. Those that are `lost` are the targets,
    /// and those that are present are only read, so they are among the sources.
    ///
    /// # Errors
    /// As [`Codec::plan`].
    pub fn plan_read(&self, lost: &[usize], wanted: &[usize]) -> Result<Plan, Error> {
        let losses = Losses::new(self.layout(), lost)?;
        let wanted = Losses::new(self.layout(), wanted)?.shards();
        let (targets, present): (Vec<_>, Vec<_>) =
            wanted.into_iter().partition(|&shard| losses.contains(shard));
        let sources = losses.fewest_sources(&targets, &present)?;
        let combinations = combinations(&self.0.checks, &sources, &targets);
        Ok(Plan::new(self.layout(), sources, targets, &combinations))
    }

    /// The parities that depend on a data shard, in order: its group's, and the global ones.
    ///
    /// # Errors
    /// If the index is not that of a data shard.
    pub fn parities_of(&self, index: usize) -> Result<Vec<usize>, Error> {
        let layout = self.layout();
        layout.check_index(index)?;
        let group = layout.group_of(index).filter(|_| layout.role(index) == Some(Role::Data));
        let members = layout.members(group.ok_or(Error::NotData { index })?);
        Ok(members.skip(layout.group_size).chain(layout.global_parities()).collect())
    }

    /// Replaces one data shard of a stripe, and brings its group's parities and the global ones up
    /// to date. No other shard is read, so their buffers may be empty.
    ///
    /// # Errors
    /// If the index is not that of a data shard, or a buffer that is used has another length.
    pub fn update(
        &self,
        stripe: &mut [impl AsMut<[u8]>],
        index: usize,
        contents: &[u8],
    ) -> Result<(), Error> {
        self.layout().check_index(index)?;
        self.layout().check_count(stripe.len())?;
        let changed = self.parities_of(index)?;
        // Every parity of a data shard comes after it.
        let (old, later) = stripe[index..].split_first_mut().expect("the index was checked");
        let later = (index + 1..).zip(later).filter(|(shard, _)| changed.contains(shard));
        let mut parities = Vec::from_iter(later.map(|(_, buffer)| buffer.as_mut()));
        self.update_parities(index, old.as_mut(), contents, &mut parities)?;
        old.as_mut().copy_from_slice(contents);
        Ok(())
    }

    /// The same without a stripe. It takes a data shard's old and new contents, and just the buffers
    /// that [`Codec::parities_of`] names, which it changes.
    ///
    /// # Errors
    /// As [`Codec::update`], and if a parity is missing or spare.
    pub fn update_parities(
        &self,
        index: usize,
        old: &[u8],
        new: &[u8],
        parities: &mut [impl AsMut<[u8]>],
    ) -> Result<(), Error> {
        let (changed, mut buffers) = (self.parities_of(index)?, slices(parities));
        if buffers.len() != changed.len() {
            return Err(Error::ShardCount { expected: changed.len(), found: buffers.len() });
        }
        let lengths = changed.iter().copied().zip(buffers.iter().map(|buffer| buffer.len()));
        let lengths = lengths.chain([(index, old.len()), (index, new.len())]);
        check_lengths(lengths, self.symbol_bytes())?;

        // A parity changes by its factor times (old + new).
        let Tables { parities, encoding, .. } = &*self.0;
        let place = |shards: &[usize], shard| shards.partition_point(|&other| other < shard);
        let factors = Matrix::from_fn(parities.field(), (changed.len(), 2), |at, _| {
            parities[(place(encoding.targets(), changed[at]), place(encoding.sources(), index))]
        });
        RowProduct::new(&factors).add(&[old, new], &mut buffers);
        Ok(())
    }

    /// Whether all the data can be recovered after the loss of these shards. It can when the global
    /// parities that remain are as many as the groups' losses beyond their local parities.
    ///
    /// # Errors
    /// If an index is past the last shard.
    pub fn survives(&self, lost: &[usize]) -> Result<bool, Error> {
        Ok(Losses::new(self.layout(), lost)?.are_survived())
    }

    /// How many patterns of losses are survived. Entry i is for i lost shards, up to the number of
    /// parities, beyond which none is.
    pub fn survival(&self) -> Vec<Survival> {
        crate::survival::count(self.layout())
    }

    pub(crate) fn decoder(&self) -> &InterleavedDecoder {
        self.0.decoder.get_or_init(|| {
            let blocks = vec![1; self.layout().shard_count()];
            InterleavedDecoder::new(&self.0.checks, &blocks).expect("each shard is a block")
        })
    }
}

impl fmt::Debug for Codec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Codec").field(&self.layout()).finish()
    }
}
