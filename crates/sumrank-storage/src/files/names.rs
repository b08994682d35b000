//! The names that shard files and their drafts are given. Reading a shard never relies on its name.

use std::ffi::OsStr;
use std::io;
use std::path::{Path, PathBuf};

const EXTENSION: &str = "shard";

const DRAFT_PREFIX: &str = ".sumrank-";

/// The random letters in a draft's name.
pub(super) const DRAFT_LETTERS: usize = 6;

/// A draft's name stays within what every file system takes, however long its target's is.
const MAX_TAG_BYTES: usize = 100;

/// What a draft's name says of it. The strings are the [`tag`] of its shard's NAME.
#[derive(Clone, Debug)]
pub(super) enum DraftName {
    /// `.sumrank-XXXXXX`. Release 1.0.0 left the drafts of shards under such names too.
    Plain,
    /// `.sumrank-split-XXXXXX-NAME`.
    Split(String),
    /// `.sumrank-repair-XXXXXX-NAME`.
    Repair(String),
}

impl DraftName {
    /// What comes before the random letters, and what after.
    pub(super) fn affixes(&self) -> (String, String) {
        match self {
            Self::Plain => (DRAFT_PREFIX.to_owned(), String::new()),
            Self::Split(tag) => (format!("{DRAFT_PREFIX}split-"), format!("-{tag}")),
            Self::Repair(tag) => (format!("{DRAFT_PREFIX}repair-"), format!("-{tag}")),
        }
    }

    pub(super) fn parse(path: &Path) -> Option<Self> {
        let rest = path.file_name()?.to_str()?.strip_prefix(DRAFT_PREFIX)?;
        let is_random = |letters: &str| {
            letters.len() == DRAFT_LETTERS && letters.bytes().all(|b| b.is_ascii_alphanumeric())
        };
        match Vec::from_iter(rest.splitn(3, '-'))[..] {
            [letters] if is_random(letters) => Some(Self::Plain),
            ["split", letters, tag] if is_random(letters) => Some(Self::Split(tag.to_owned())),
            ["repair", letters, tag] if is_random(letters) => Some(Self::Repair(tag.to_owned())),
            _ => None,
        }
    }

    pub(super) fn tag(&self) -> Option<&str> {
        match self {
            Self::Plain => None,
            Self::Split(tag) | Self::Repair(tag) => Some(tag),
        }
    }

    pub(super) fn is_for(&self, name: &OsStr) -> bool {
        self.tag().is_some_and(|own| own == tag(name))
    }
}

/// A short text that stands for a name: the name itself, or else the start of its hash.
pub(super) fn tag(name: &OsStr) -> String {
    match name.to_str() {
        Some(text) if text.len() <= MAX_TAG_BYTES => text.to_owned(),
        _ => blake3::hash(name.as_encoded_bytes()).to_hex()[..16].to_owned(),
    }
}

/// `NAME.007.shard` in a folder.
pub(super) fn shard_path(folder: &Path, name: &OsStr, shard: usize) -> PathBuf {
    let mut name = name.to_owned();
    name.push(format!(".{shard:03}.{EXTENSION}"));
    folder.join(name)
}

/// The NAME and the index of a path that [`shard_path`] could have made.
pub(super) fn parse(path: &Path) -> Option<(&OsStr, usize)> {
    let stem =
        Path::new(path.file_stem().filter(|_| path.extension() == Some(EXTENSION.as_ref()))?);
    let digits = stem.extension()?.to_str()?;
    let is_index = digits.len() == 3 && digits.bytes().all(|byte| byte.is_ascii_digit());
    Some((stem.file_stem()?, digits.parse().ok().filter(|_| is_index)?))
}

/// `NAME.007.1.shard`, or the first such name that is free. If that is too long, NAME's tag stands in.
pub(super) fn aside(path: &Path) -> PathBuf {
    let first_free = |path: &Path| {
        let mut names =
            (1_u64..).map(|number| path.with_extension(format!("{number}.{EXTENSION}")));
        names.find(|name| !is_taken(name)).expect("the numbers do not end")
    };
    let aside = first_free(path);
    match (aside.symlink_metadata(), parse(path)) {
        (Err(error), Some((name, shard))) if error.kind() == io::ErrorKind::InvalidFilename => {
            first_free(&shard_path(folder_of(path), tag(name).as_ref(), shard))
        }
        _ => aside,
    }
}

/// Whether anything has this name, even a link that leads nowhere.
pub(super) fn is_taken(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

/// The folder that holds a file, which is `.` for a bare name.
pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
