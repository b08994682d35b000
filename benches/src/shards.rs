//! Shards in memory, beside ISA-L.

use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use sumrank::Backend;
use sumrank_storage::{Codec, Layout, Plan};

use crate::isal::Isal;
use crate::measure::{Runner, race_for};
use crate::plain::{self, PlainField};
use crate::table::{Table, peer_and_ratio, time};

const CHUNK: usize = 64 << 10;

/// The time of a race, for each runner.
const PATIENCE: Duration = Duration::from_millis(500);

/// A stripe's chunks, each aligned to a cache line as ISA-L recommends.
#[derive(Clone, PartialEq)]
#[repr(align(64))]
struct Chunk([u8; CHUNK]);

/// The shards that a job reads, and those that it writes, each in increasing order.
#[derive(Clone)]
struct Places {
    sources: Vec<usize>,
    targets: Vec<usize>,
}

impl From<&Plan> for Places {
    fn from(plan: &Plan) -> Self {
        Self { sources: plan.sources().to_vec(), targets: plan.targets().to_vec() }
    }
}

pub(crate) fn report(backend: Backend) -> Result<()> {
    let isal = Isal::load();
    match &isal {
        Some(isal) => {
            println!("\nISA-L {} chooses its own kernels. Ours: {backend}.", isal.version())
        }
        None => println!("\nISA-L was not found. Put conda-forge's isa-l on LD_LIBRARY_PATH."),
    }
    let table = Table::new(
        "A stripe of 64 KiB chunks, beside ISA-L's XOR or its Reed–Solomon code with as many shards",
        &["work                                   ", "ISA-L", "ours", "ratio", "GB/s read"],
    );
    let (default, wide) = (Layout::default(), Layout { global: 4, ..Layout::default() });
    let rows: [(_, _, &[usize]); 7] = [
        ("Encode 2 groups of 6, 1 local, 2 global", default, &[]),
        ("Rebuild one data shard, an XOR of 6", default, &[0]),
        ("Rebuild four data shards, 2 and 2", default, &[0, 1, 6, 7]),
        ("Rebuild four data shards, 3 and 1", default, &[0, 1, 2, 6]),
        ("Encode 10 + 4 in one group", Layout::reed_solomon(10, 4), &[]),
        ("Encode with 4 global, over GF(2¹⁶)", wide, &[]),
        ("Rebuild four data shards there", wide, &[0, 1, 2, 3]),
    ];
    for (label, layout, lost_data) in rows {
        let codec = Codec::new_on(layout, backend)?;
        let data: Vec<usize> = codec.data_shards().collect();
        let lost: Vec<usize> = lost_data.iter().map(|&at| data[at]).collect();
        let plan =
            if lost.is_empty() { codec.encoding().clone() } else { codec.plan(&lost, &lost)? };
        let (stripe, places) = (our_stripe(layout)?, Places::from(&plan));
        let read = places.sources.len() * CHUNK;
        let peer = isal.as_ref().map(|isal| match lost_data {
            [_] => Ok(runner(stripe.clone(), places.clone(), |from, to| isal.xor(from, to[0]))),
            _ => reed_solomon(isal, layout, lost_data),
        });
        let ours = runner(stripe, places, move |from, to| Ok(plan.apply(from, to)?));
        let times = race_for(PATIENCE, [ours].into_iter().chain(peer.transpose()?).collect())?;
        let [peer, ratio] = peer_and_ratio(times[0], times.get(1).copied());
        let rate = format!("{:.1}", read as f64 / times[0] / 1e9);
        table.row(&[label.to_owned(), peer, time(times[0]), ratio, rate]);
    }
    Ok(())
}

/// Random sources, and the targets that plain arithmetic makes of them. `factor` takes the index of a
/// target and that of a source.
fn plain_stripe(
    field: PlainField,
    places: &Places,
    factor: impl Fn(usize, usize) -> u32,
) -> Vec<Chunk> {
    let mut stripe = vec![Chunk([0; _]); places.sources.len() + places.targets.len()];
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    places.sources.iter().for_each(|&source| random.fill_bytes(&mut stripe[source].0));
    let (sources, targets) = pick(&mut stripe, places);
    for (target, &row) in targets.into_iter().zip(&places.targets) {
        for (source, &column) in sources.iter().zip(&places.sources) {
            field.add_scaled(target, factor(row, column), source);
        }
    }
    stripe
}

/// The factors of our code are read from the portable back end's stripes of one symbol.
fn our_stripe(layout: Layout) -> Result<Vec<Chunk>> {
    let codec = Codec::new_on(layout, "portable".parse()?)?;
    let zeros = vec![vec![0; codec.symbol_bytes()]; layout.shard_count()];
    let mut unit_stripes = vec![zeros; layout.shard_count()];
    for shard in codec.data_shards() {
        unit_stripes[shard][shard][0] = 1;
        codec.encode(&mut unit_stripes[shard])?;
    }
    let field = PlainField::with_symbol_bytes(codec.symbol_bytes());
    let factor = |parity: usize, data: usize| plain::symbol(&unit_stripes[data][parity]);
    Ok(plain_stripe(field, &codec.encoding().into(), factor))
}

/// ISA-L's Cauchy code encodes, or else rebuilds these data shards.
fn reed_solomon<'a>(isal: &'a Isal, layout: Layout, lost: &[usize]) -> Result<Runner<'a>> {
    let (data, shards) = (layout.data_count(), layout.shard_count());
    let mut places = Places { sources: (0..data).collect(), targets: (data..shards).collect() };
    let field = PlainField::with_symbol_bytes(1);
    let stripe = plain_stripe(field, &places, |row, column| field.inverse((row ^ column) as u32));
    if !lost.is_empty() {
        let sources = (0..shards).filter(|shard| !lost.contains(shard)).take(data).collect();
        places = Places { sources, targets: lost.to_vec() };
    }
    let plan = isal.plan(&places.sources, &places.targets)?;
    Ok(runner(stripe, places, move |from, to| {
        plan.apply(from, to);
        Ok(())
    }))
}

fn pick<'a>(stripe: &'a mut [Chunk], places: &Places) -> (Vec<&'a [u8]>, Vec<&'a mut [u8]>) {
    let (mut from, mut to) = (Vec::new(), Vec::new());
    for (index, Chunk(chunk)) in stripe.iter_mut().enumerate() {
        if places.sources.contains(&index) {
            from.push(&chunk[..]);
        } else if places.targets.contains(&index) {
            to.push(&mut chunk[..]);
        }
    }
    (from, to)
}

/// Makes the targets of an encoded stripe again and again, and checks them after each turn.
fn runner<'a>(
    expected: Vec<Chunk>,
    places: Places,
    apply: impl Fn(&[&[u8]], &mut [&mut [u8]]) -> Result<()> + 'a,
) -> Runner<'a> {
    const REPEATS: usize = 64;
    let mut stripe = expected.clone();
    Box::new(move || {
        let (from, mut to) = pick(&mut stripe, &places);
        to.iter_mut().for_each(|target| target.fill(0));
        let start = Instant::now();
        (0..REPEATS).try_for_each(|_| apply(&from, &mut to))?;
        let elapsed = start.elapsed();
        ensure!(stripe == expected, "a shard was computed wrongly");
        Ok((REPEATS, elapsed))
    })
}
