//! Where missing shards belong.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use super::{ShardSet, disk, names};

impl ShardSet {
    /// The path for each of these shards, in their order.
    ///
    /// A shard goes back to its remains, or to a link that has its name. Otherwise it goes to the given
    /// folder that has the fewest, or with only one folder, beside the shard of the nearest index.
    pub(super) fn paths_for(&self, missing: &[usize]) -> Vec<(usize, PathBuf)> {
        let (mut placed, mut homeless) = (Vec::new(), Vec::new());
        for &shard in missing {
            let (folder, name) = self.nearest(shard);
            match self.remains_of(name, shard) {
                Some(path) => placed.push((shard, path)),
                None if self.folders.len() > 1 => homeless.push(shard),
                None => placed.push((shard, names::shard_path(folder, name, shard))),
            }
        }
        let known = self.members.iter().map(|member| member.final_path());
        let mut loads = self.loads(known.chain(placed.iter().map(|(_, path)| &**path)));
        while let Some((shard, folder)) = take_next(&mut homeless, &loads) {
            loads[folder] += 1;
            let (_, name) = self.nearest(shard);
            placed.push((shard, names::shard_path(&self.folders[folder], name, shard)));
        }
        placed.sort();
        placed
    }

    /// The folder and the NAME of the nearest shard that still has the name that it was given.
    fn nearest(&self, shard: usize) -> (&Path, &OsStr) {
        let named = self.members.iter().filter_map(|member| {
            let (name, index) = names::parse(member.final_path())?;
            (index == member.shard).then_some((member, name))
        });
        let nearest = named.min_by_key(|(member, _)| member.shard.abs_diff(shard));
        let (beside, name) = nearest.unwrap_or((&self.members[0], &self.name));
        (beside.final_path().parent().unwrap_or(Path::new("")), name)
    }

    fn remains_of(&self, name: &OsStr, shard: usize) -> Option<PathBuf> {
        let mut paths = self.ignored.iter().map(|ignored| &ignored.path);
        paths.find(|p| names::parse(p) == Some((name, shard)) && self.is_replaceable(p)).cloned()
    }

    pub(super) fn is_replaceable(&self, path: &Path) -> bool {
        self.replaceable.contains(&disk::location(path))
    }

    /// How many of these shards each given folder has, under their names or behind links.
    fn loads<'a>(&self, shards: impl Iterator<Item = &'a Path>) -> Vec<usize> {
        let folders = Vec::from_iter(self.folders.iter().map(|folder| disk::location(folder)));
        let number = |path: &Path| {
            let folder = disk::location(names::folder_of(path));
            folders.iter().position(|given| *given == folder)
        };
        let mut loads = vec![0; folders.len()];
        let homes =
            shards.filter_map(|path| number(&disk::location(path)).or_else(|| number(path)));
        homes.for_each(|folder| loads[folder] += 1);
        loads
    }
}

/// Takes out a shard, with one of the emptiest folders for it. A shard whose folder under
/// [`Splitter::split_across`](super::Splitter::split_across) is among them goes first, and goes there.
fn take_next(shards: &mut Vec<usize>, loads: &[usize]) -> Option<(usize, usize)> {
    let fewest = loads.iter().min()?;
    let folder = |shard: usize, steps: usize| (shard + steps) % loads.len();
    let mut tries = (0..loads.len()).flat_map(|steps| (0..shards.len()).map(move |at| (at, steps)));
    let (at, steps) = tries.find(|&(at, steps)| loads[folder(shards[at], steps)] == *fewest)?;
    let shard = shards.remove(at);
    Some((shard, folder(shard, steps)))
}
