//! Patterns of losses, against the condition that no code of a layout can beat.

use sumrank::gf2m::{Extension, Matrix, Symbol};
use sumrank_storage::{BigUint, Codec, Error, Layout};

use crate::support::{layout, random_stripe};

/// Σ max(0, lost in a group − A) + (global parities lost) ≤ H.
fn is_survivable(layout: Layout, lost: &[usize]) -> bool {
    let width = layout.group_size + layout.local;
    let in_group = |group| lost.iter().filter(|&shard| shard / width == group).count();
    let excess: usize = (0..layout.groups).map(|g| in_group(g).saturating_sub(layout.local)).sum();
    excess + lost.iter().filter(|&&shard| shard >= layout.groups * width).count() <= layout.global
}

fn members(set: usize) -> Vec<usize> {
    (0..usize::BITS as usize).filter(|shard| set >> shard & 1 == 1).collect()
}

fn check_pattern(codec: &Codec, stored: &[Vec<u8>], lost: &[usize]) -> bool {
    let expected = is_survivable(codec.layout(), lost);
    assert_eq!(codec.survives(lost), Ok(expected));
    let mut stripe = stored.to_vec();
    lost.iter().for_each(|&shard| stripe[shard].fill(0xaa));
    match codec.rebuild(&mut stripe, lost) {
        Ok(()) => assert!(expected && stripe == stored, "{codec:?} without {lost:?}"),
        Err(error) => assert!(!expected && matches!(error, Error::Unrecoverable { .. })),
    }
    expected
}

#[test]
fn every_pattern_of_small_layouts() {
    let layouts = [
        [2, 6, 1, 2],
        [1, 10, 4, 0],
        [3, 2, 1, 0],
        [3, 3, 1, 1],
        [2, 3, 2, 3],
        [2, 3, 1, 4],
        [3, 2, 1, 4],
        [2, 4, 0, 3],
        [2, 2, 1, 8],
        [1, 1, 1, 0],
    ];
    for layout in layouts.map(layout) {
        let codec = Codec::new(layout).unwrap();
        let stored = random_stripe(&codec, 10);
        let mut counts = vec![(0_u32, 0_u32); layout.shard_count() + 1];
        for lost in (0..1 << layout.shard_count()).map(members) {
            counts[lost.len()].0 += u32::from(check_pattern(&codec, &stored, &lost));
            counts[lost.len()].1 += 1;
        }
        let counted = codec.survival().into_iter().map(|s| (s.survived, s.patterns));
        let (within, beyond) = counts.split_at(layout.parity_count() + 1);
        assert!(counted.eq(within.iter().map(|&(a, b)| (BigUint::from(a), BigUint::from(b)))));
        assert!(beyond.iter().all(|&(survived, _)| survived == 0));
    }
}

#[test]
fn seeded_patterns_of_the_largest_layouts() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let layouts = [
        [14, 15, 1, 4],
        [14, 12, 4, 4],
        [14, 14, 2, 2],
        [3, 250, 6, 2],
        [249, 3, 1, 2],
        [1, 200, 56, 0],
        [3, 255, 1, 1],
    ];
    for layout in layouts.map(layout) {
        let codec = Codec::new(layout).unwrap();
        let (stored, width) = (random_stripe(&codec, 6), layout.group_size + layout.local);
        for round in 0..if layout.shard_count() < 250 { 300 } else { 20 } {
            // Every local parity is used up, and then every global one, or one more.
            let group = |g: usize| rng.choose_multiple(g * width..(g + 1) * width, layout.local);
            let mut lost: Vec<usize> = (0..layout.groups).flat_map(group).collect();
            let among = if round % 4 < 2 { 0 } else { (layout.groups - 1) * width };
            let others = (among..layout.shard_count()).filter(|shard| !lost.contains(shard));
            let further = rng.choose_multiple(others, layout.global + round % 2);
            lost.extend(further);
            assert_eq!(check_pattern(&codec, &stored, &lost), round % 2 == 0);
        }
        assert!(codec.survival()[layout.local + layout.global].share() == 1.0);
    }
}

#[test]
fn no_plan_could_read_fewer_shards() {
    for layout in [[2, 2, 1, 2], [2, 2, 2, 1], [3, 2, 1, 0]].map(layout) {
        let (codec, shards) = (Codec::new(layout).unwrap(), layout.shard_count());
        // Random stripes span the code, so some shards determine others if those add no rank.
        let stored = random_stripe(&codec, 24);
        let rank = |set: usize| {
            let row =
                |shard: usize| Vec::from_iter(stored[shard].iter().map(|&x| Symbol(x.into())));
            Matrix::from_rows(Extension::new(2, 8).unwrap(), 24, members(set).into_iter().map(row))
                .rank()
        };
        let ranks: Vec<usize> = (0..1 << shards).map(rank).collect();
        let pairs = (0..1 << shards).flat_map(|lost| (0..1 << shards).map(move |w| (lost, w)));
        // Every small set of lost shards is wanted, alone or with some that are present.
        let is_tried = |&(lost, wanted): &(usize, usize)| {
            (wanted & lost).count_ones() <= 2 && (wanted & !lost == 0 || (lost + wanted) % 13 == 0)
        };
        for (lost, wanted) in pairs.filter(is_tried) {
            let enough = (0..1 << shards).filter(|&read| {
                read & lost == 0
                    && wanted & !lost & !read == 0
                    && ranks[read | wanted] == ranks[read]
            });
            let fewest = enough.map(|read| read.count_ones() as usize).min();
            let plan = codec.plan_read(&members(lost), &members(wanted)).ok();
            assert_eq!(plan.as_ref().map(|plan| plan.sources().len()), fewest);
            if let Some(plan) = plan {
                let pick =
                    |shards: &[usize]| Vec::from_iter(shards.iter().map(|&s| stored[s].clone()));
                let mut rebuilt = vec![vec![0; 24]; plan.targets().len()];
                plan.apply(&pick(plan.sources()), &mut rebuilt).unwrap();
                assert_eq!(rebuilt, pick(&members(wanted & lost)));
                assert!(plan.sources().iter().all(|shard| lost >> shard & 1 == 0));
            }
        }
    }
}
