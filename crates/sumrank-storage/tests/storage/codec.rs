//! Encoding, updating and locating, in memory.

use std::ops::Range;

use sumrank_storage::files::Splitter;
use sumrank_storage::{Backend, Codec, Error, Layout};

use crate::support::{layout, random_bytes, random_stripe};

const LAYOUTS: [[usize; 4]; 4] = [[2, 6, 1, 2], [1, 10, 4, 0], [3, 5, 2, 4], [1, 8, 6, 0]];

#[test]
fn every_back_end_and_length_gives_the_same_parities() {
    for layout in LAYOUTS.map(layout) {
        let portable = Codec::new_on(layout, Backend::PORTABLE).unwrap();
        for codec in Backend::available().map(|b| Codec::new_on(layout, b).unwrap()) {
            for len in [0, 1, 7, 33, 700, 5001].map(|symbols| symbols * codec.symbol_bytes()) {
                assert_eq!(random_stripe(&codec, len), random_stripe(&portable, len));
            }
        }
    }
}

#[test]
fn an_update_is_an_encoding_that_reads_no_other_data() {
    for layout in LAYOUTS.map(layout) {
        let codec = Codec::new(layout).unwrap();
        for index in codec.data_shards() {
            let (mut expected, new) = (random_stripe(&codec, 100), random_bytes(100, 99));
            let is_used = |shard: usize| {
                let is_near =
                    layout.group_of(shard).is_none_or(|g| layout.group_of(index) == Some(g));
                shard == index || is_near && !codec.data_shards().any(|data| data == shard)
            };
            let used = |stripe: &[Vec<u8>]| -> Vec<Vec<u8>> {
                (0..stripe.len())
                    .map(|s| if is_used(s) { stripe[s].clone() } else { vec![] })
                    .collect()
            };
            let mut stripe = used(&expected);
            codec.update(&mut stripe, index, &new).unwrap();
            let changed = codec.parities_of(index).unwrap();
            let pick =
                |stripe: &[Vec<u8>]| Vec::from_iter(changed.iter().map(|&s| stripe[s].clone()));
            let mut parities = pick(&expected);
            codec.update_parities(index, &expected[index], &new, &mut parities).unwrap();
            assert_eq!(parities, pick(&stripe));
            expected[index] = new;
            codec.encode(&mut expected).unwrap();
            assert_eq!(stripe, used(&expected));
        }
    }
}

#[test]
fn corrupt_shards_are_located() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for layout in LAYOUTS.map(layout) {
        let (codec, checks) = (Codec::new(layout).unwrap(), layout.local + layout.global);
        let stored = random_stripe(&codec, 300);
        for _ in 0..300 {
            // Errors in one and the same byte are dependent, and reach only half the distance.
            let (erased, is_dependent) = (rng.usize(..checks), rng.bool());
            let count = if is_dependent { (checks - erased) / 2 } else { checks - erased - 1 };
            let mut shards = rng.choose_multiple(0..layout.shard_count(), erased + count);
            rng.shuffle(&mut shards);
            let (lost, corrupt) = shards.split_at_mut(erased);
            corrupt.sort_unstable();
            let mut stripe = stored.clone();
            lost.iter().for_each(|&shard| stripe[shard].fill(0));
            for &shard in &*corrupt {
                stripe[shard][if is_dependent { 7 } else { 10 * shard }] ^= rng.u8(1..);
            }
            assert_eq!(codec.locate(&stripe, lost).as_deref(), Ok(&*corrupt), "{layout}");
            assert_eq!(codec.correct(&mut stripe, lost).as_deref(), Ok(&*corrupt));
            assert_eq!(stripe, stored);
        }
    }
}

#[test]
fn too_much_corruption_is_an_error_that_changes_nothing() {
    let codec = Codec::new(Layout::default()).unwrap();
    let mut stripe = random_stripe(&codec, 300);
    (0..5).for_each(|shard| stripe[shard] = random_bytes(300, 100 + shard as u64));
    let before = stripe.clone();
    assert_eq!(codec.correct(&mut stripe, &[]), Err(Error::Unlocatable));
    assert!(matches!(codec.correct(&mut stripe, &[0, 1, 2, 3]), Err(Error::Unrecoverable { .. })));
    assert_eq!(stripe, before);
}

#[test]
fn a_layout_past_the_limits_names_the_nearest_that_works() {
    let nearest = |numbers| match Splitter::new(layout(numbers)) {
        Err(Error::NoSuchLayout { nearest, .. }) => Some(nearest),
        _ => None,
    };
    for (asked, expected) in [
        ([15, 6, 1, 4], [14, 6, 1, 4]),
        ([2, 16, 1, 4], [2, 15, 1, 4]),
        ([2, 6, 1, 5], [2, 6, 1, 4]),
        ([2, 3, 1, 9], [2, 3, 1, 8]),
        ([0, 6, 1, 2], [1, 6, 1, 2]),
        ([1, 254, 4, 0], [1, 252, 4, 0]),
        ([2, 6, 0, 0], [2, 6, 1, 0]),
    ] {
        assert_eq!(nearest(asked), Some(layout(expected)));
    }
    let values = [0, 1, 5, 300, usize::MAX];
    for index in 0..values.len().pow(4) {
        let asked = [1, 5, 25, 125].map(|place| values[index / place % 5]);
        if let Some(Layout { groups, group_size, local, global }) = nearest(asked) {
            assert_eq!(nearest([groups, group_size, local, global]), None);
        }
    }
}

#[test]
fn bad_buffers_are_named() {
    let codec = Codec::new(layout([2, 6, 1, 4])).unwrap();
    let mut stripe = random_stripe(&codec, 4);
    let errors = [
        (codec.encode(&mut stripe[1..]), "expected 18 shards, found 17"),
        (codec.encode(&mut [[0; 3]; 18]), "must be even, and is 3"),
        (codec.rebuild(&mut stripe, &[18]), "there is no shard 18"),
        (codec.rebuild(&mut stripe, &[5, 0, 1, 2, 3, 4]), "shards 0, 1, 2, 3, 4, 5 cannot"),
        (codec.update(&mut stripe, 6, &[0; 4]), "shard 6 is a parity"),
        (codec.update(&mut stripe, 0, &[0; 6]), "expected 4 bytes in shard 0, found 6"),
        (codec.update_parities(0, &[], &[], &mut [[]; 4]), "expected 5 shards, found 4"),
        (codec.encoding().apply(&stripe[..12], &mut [[0; 2]; 6]), "4 bytes in shard 6, found 2"),
        (codec.locate(&stripe[..3], &[]).map(drop), "expected 18 shards, found 3"),
    ];
    for (result, cause) in errors {
        let message = result.unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    assert_eq!(stripe, random_stripe(&codec, 4));
}

#[test]
fn a_wanted_shard_that_is_present_is_only_read() {
    let codec = Codec::new(Layout::default()).unwrap();
    let plan = codec.plan(&[3], &[0, 1, 2, 3, 4, 5]).unwrap();
    assert_eq!((plan.sources(), plan.targets()), (&[0, 1, 2, 4, 5, 6][..], &[3][..]));
    assert_eq!(codec.plan(&[], &[3]).unwrap().targets(), [3]);
    assert_eq!(codec.plan_read(&[], &[3]).unwrap().sources(), [3]);
}

#[test]
fn a_range_may_start_and_end_inside_a_symbol() {
    for codec in LAYOUTS.map(|numbers| Codec::new(layout(numbers)).unwrap()) {
        let (stripe, plan) = (random_stripe(&codec, 8), codec.plan(&[0, 1, 2], &[1]).unwrap());
        let read = |shard: usize, bytes: Range<u64>| {
            Ok::<_, Error>(&stripe[shard][bytes.start as usize..(bytes.end as usize).min(8)])
        };
        for (start, end) in (0..=8).flat_map(|end| (0..=end).map(move |start| (start, end))) {
            let part = plan.apply_range(start as u64..end as u64, read).unwrap();
            assert_eq!(part, [&stripe[1][start..end]]);
        }
        assert!(matches!(plan.apply_range(2..10, read), Err(Error::ShardLength { .. })));
        let backwards = plan.apply_range(Range { start: 3, end: 2 }, read);
        assert!(matches!(backwards, Err(Error::BadRange { .. })));
    }
}
