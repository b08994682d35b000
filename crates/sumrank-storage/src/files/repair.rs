//! Rebuilds missing and damaged shards, and finishes an interrupted split.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use super::access::Access;
use super::names::{self, DraftName};
use super::new_shard::{NewShard, check_apart};
use super::set::Member;
use super::stripe::Scope;
use super::{Condition, FileError, Report, ShardSet, Work, disk};
use crate::Codec;

/// What a repair found, and what it did.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Repair {
    /// The state of the shards before it.
    pub report: Report,
    /// The index and the path of each shard that was written, or was a draft and got its name.
    pub written: Vec<(usize, PathBuf)>,
    /// The old path and the new one of each file that had a missing shard's name, and was kept.
    pub moved: Vec<(PathBuf, PathBuf)>,
    /// The drafts and the replaced shards that an interrupted command had left, which are now gone.
    pub removed: Vec<PathBuf>,
}

impl ShardSet {
    /// Rebuilds every missing or damaged shard, byte for byte. None is replaced until all the new
    /// ones are whole and synced, and the file that they hold has passed its hash. It uses up the set,
    /// whose open files are then out of date.
    ///
    /// A damaged shard is replaced where it lies. A missing one goes to the one of
    /// [`ShardSet::folders`] that has the fewest, and on a tie to the one that a split would choose.
    ///
    /// # Errors
    /// If writing fails, or with [`FileError::Lost`] if the damage is beyond repair.
    pub fn repair(self, work: &Work<'_>) -> Result<Repair, FileError> {
        let mut repair = self.repair_some(Scope::Everything, &|_| true, work)?;
        let written = Vec::from_iter(repair.written.iter().map(|(_, path)| disk::location(path)));
        for path in self.obsolete.iter().filter(|path| !written.contains(&disk::location(path))) {
            disk::remove(path)?;
            repair.removed.push(path.clone());
        }
        Ok(repair)
    }

    /// Rebuilds one shard if it needs that. Other groups are read only for the stripes in which its
    /// own is not enough, so this relies on the chunks' checksums, and not on the file's hash. An
    /// error that a shard of the group had before its checksum was taken may be copied.
    ///
    /// # Errors
    /// As [`ShardSet::repair`], and if there is no such shard.
    pub fn repair_only(self, shard: usize, work: &Work<'_>) -> Result<Repair, FileError> {
        let layout = self.description.layout;
        layout.check_index(shard)?;
        let scope =
            layout.group_of(shard).map_or(Scope::Everything, |group| Scope::Local { shard, group });
        self.repair_some(scope, &|other| other == shard, work)
    }

    fn repair_some(
        &self,
        scope: Scope,
        is_wanted: &dyn Fn(usize) -> bool,
        work: &Work<'_>,
    ) -> Result<Repair, FileError> {
        if !self.is_on_disk {
            return Err(FileError::NoFolder);
        }
        let models = Vec::from_iter(self.members.iter().filter_map(|member| {
            File::open(&member.file.path).and_then(|file| Access::of(&file)).ok()
        }));
        let draft_name = DraftName::Repair(names::tag(&self.name));
        let create = |shard: usize, path: &Path| {
            NewShard::create(shard, path, self.destination(shard, path), &draft_name, &models)
        };
        let codec = self.codec(work)?;
        let wanted = || self.members.iter().filter(|member| is_wanted(member.shard));

        // What is known to be bad is rebuilt in the pass that finds the rest, so most repairs need one.
        let shards = 0..self.description.layout.shard_count();
        let missing = Vec::from_iter(shards.filter(|&s| is_wanted(s) && self.copies(s).is_empty()));
        let mut targets = Vec::new();
        for (shard, path) in self.paths_for(&missing) {
            targets.push(create(shard, &path)?);
        }
        for member in wanted().filter(|member| !member.has_whole_frame) {
            targets.push(create(member.shard, &member.file.path)?);
        }
        check_apart(&targets)?;
        let report = self.rebuild((&codec, scope), &mut targets, work)?;
        let known = targets.len();
        let is_damaged = |member: &&Member| {
            let mut found = report.shards.iter().filter(|s| s.condition == Condition::Damaged);
            found.any(|shard| shard.path.as_ref() == Some(&member.file.path))
        };
        for member in wanted().filter(|member| member.has_whole_frame).filter(is_damaged) {
            targets.push(create(member.shard, &member.file.path)?);
        }
        if targets.len() > known {
            self.rebuild((&codec, scope), &mut targets[known..], work)?;
        }

        // A damaged shard that has a missing one's name is replaced before it is moved aside.
        targets.rotate_left(missing.len());
        let mut repair =
            Repair { report, written: Vec::new(), moved: Vec::new(), removed: Vec::new() };
        let _hold = work.hold_interrupts();
        for mut target in targets {
            target.link()?;
            let NewShard { index, path, destination, draft } = &mut target;
            self.commit(*index, path, &mut repair, || draft.replace(destination))?;
        }
        for member in wanted() {
            let Some(path) = &member.due_path else { continue };
            repair.written.retain(|(_, written)| *written != member.file.path);
            let rename = || fs::rename(&member.file.path, self.destination(member.shard, path)?);
            self.commit(member.shard, path, &mut repair, rename)?;
        }
        repair.written.sort();
        Ok(repair)
    }

    /// One pass, which leaves the targets' drafts whole and synced.
    fn rebuild(
        &self,
        pass: (&Codec, Scope),
        targets: &mut [NewShard],
        work: &Work<'_>,
    ) -> Result<Report, FileError> {
        let file = &self.description;
        targets.iter_mut().try_for_each(|target| target.write(&file.opening(target.index)))?;
        let report = self.scan(pass, work, &mut |stripe| {
            for target in &mut *targets {
                if let Some(payload) = stripe.payload(target.index) {
                    let crc = crc32fast::hash(payload);
                    target.write(payload)?;
                    target.write(&file.checksum(crc, target.index, stripe.extent.stripe))?;
                }
            }
            Ok(())
        })?;
        let report = report.unless_lost()?;
        for target in targets {
            target.write(&file.header(target.index))?;
            target.sync()?;
        }
        Ok(report)
    }

    /// Whether a shard may be written over what is at this path, and through it if that is a link.
    fn may_overwrite(&self, shard: usize, path: &Path) -> bool {
        let copies = &self.members[self.copies(shard)];
        copies.iter().any(|copy| copy.file.path == path) || self.is_replaceable(path)
    }

    fn destination(&self, shard: usize, path: &Path) -> io::Result<PathBuf> {
        if self.may_overwrite(shard, path) {
            disk::destination(path)
        } else {
            disk::canonical_name(path)
        }
    }

    /// Gives a shard its name with `rename`, once anything worth keeping has been moved out of the way.
    fn commit(
        &self,
        shard: usize,
        path: &Path,
        repair: &mut Repair,
        rename: impl FnOnce() -> io::Result<()>,
    ) -> Result<(), FileError> {
        let commit = || -> io::Result<()> {
            let written = (shard, path.to_owned());
            // A split that was interrupted twice leaves two drafts of a shard.
            let is_repeated = repair.written.contains(&written);
            if names::is_taken(path) && !self.may_overwrite(shard, path) && !is_repeated {
                let aside = names::aside(path);
                fs::rename(path, &aside)?;
                repair.moved.push((path.to_owned(), aside));
            }
            rename()?;
            repair.written.extend((!is_repeated).then_some(written));
            disk::sync_folder(names::folder_of(&disk::location(path)))
        };
        commit().map_err(FileError::io("write", path))
    }
}
