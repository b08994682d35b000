//! How many whole folders may be lost, with all the shards in them.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::path::Path;

use super::{disk, names};
use crate::Layout;
use crate::subsets::subsets;
use crate::survival::Losses;

/// The most sets of folders of one size that are tried, where shards have copies.
const SET_BUDGET: usize = 20_000;

/// For each shard, the numbers of the folders that hold a good copy of it.
struct Spread {
    layout: Layout,
    homes: Vec<Vec<usize>>,
}

/// The most folders that may be lost, whichever they are, given each good copy's index and path.
pub(super) fn spare_folders<'a>(
    layout: Layout,
    copies: impl Iterator<Item = (usize, &'a Path)>,
) -> usize {
    let (mut numbers, mut homes) = (HashMap::new(), vec![Vec::new(); layout.shard_count()]);
    for (shard, path) in copies {
        let (folder, next) = (names::folder_of(&disk::location(path)).to_owned(), numbers.len());
        homes[shard].push(*numbers.entry(folder).or_insert(next));
    }
    let spread = Spread { layout, homes };
    let mut spare = spread.fewest_fatal().saturating_sub(1);
    if spread.homes.iter().any(|folders| folders.len() > 1) {
        while spare + 1 < numbers.len() && spread.survives_any(spare + 1, numbers.len()) {
            spare += 1;
        }
    }
    spare
}

impl Spread {
    /// The fewest folders whose loss is fatal, if each shard had only its first copy.
    ///
    /// A loss is fatal just if some t ≤ H + 1 groups and the global parities together lose more
    /// than t·A + H shards. For given groups, the fullest folders get there soonest.
    fn fewest_fatal(&self) -> usize {
        let layout @ Layout { groups, local, global, .. } = self.layout;
        let floor = self.fewest_to_lose(0..layout.shard_count(), local + global + 1);
        let mut fewest = usize::MAX;
        for chosen in (1..=global + 1).flat_map(|count| subsets(groups, count)) {
            let members = chosen.iter().flat_map(|&group| layout.members(group));
            let shards = members.chain(layout.global_parities());
            fewest = fewest.min(self.fewest_to_lose(shards, chosen.len() * local + global + 1));
            if fewest == floor {
                break;
            }
        }
        fewest
    }

    /// The fewest folders without which `count` of these shards are missing.
    fn fewest_to_lose(&self, shards: impl Iterator<Item = usize>, count: usize) -> usize {
        let mut folders = Vec::from_iter(shards.map(|shard| self.homes[shard].first()));
        folders.sort_unstable();
        let mut lost = folders.partition_point(Option::is_none);
        let mut loads = Vec::from_iter(folders[lost..].chunk_by(PartialEq::eq).map(<[_]>::len));
        loads.sort_unstable_by_key(|&load| Reverse(load));
        let is_needed = |load: &&usize| {
            let is_short = lost < count;
            lost += **load;
            is_short
        };
        loads.iter().take_while(is_needed).count()
    }

    /// Whether every loss of `count` of the folders is shown to be survived, within the budget.
    fn survives_any(&self, count: usize, folders: usize) -> bool {
        let survives = |gone: Vec<usize>| {
            let is_lost = |&shard: &usize| self.homes[shard].iter().all(|home| gone.contains(home));
            let lost = Vec::from_iter((0..self.homes.len()).filter(is_lost));
            Losses::new(self.layout, &lost).is_ok_and(|losses| losses.are_survived())
        };
        let mut sets = subsets(folders, count);
        sets.by_ref().take(SET_BUDGET).all(survives) && sets.next().is_none()
    }
}
