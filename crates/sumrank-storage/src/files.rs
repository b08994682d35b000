//! Shard files, as `sumrank split` writes them and `join`, `verify` and `repair` read them.
//!
//! A shard file says which file, layout and place it belongs to, whatever its own name is. It is a
//! run of *chunks*, each with a checksum, and chunk i of every shard makes stripe i. A bad sector
//! therefore costs one shard of one stripe. `docs/storage.md` gives the format.
//!
//! ```
//! use sumrank_storage::Layout;
//! use sumrank_storage::files::{ShardSet, Splitter, State, Work};
//!
//! let (folder, work) = (tempfile::tempdir()?, Work::new());
//! let split = Splitter::new(Layout::default())?.split(&b"any bytes"[..], folder.path(), "notes", &work)?;
//! std::fs::remove_file(&split.paths[3])?;
//!
//! let shards = ShardSet::open([folder.path()])?;
//! assert_eq!(shards.verify(&work)?.state(), State::Repairable);
//! let mut joined = Vec::new();
//! shards.join(&mut joined, &work)?;
//! assert_eq!(joined, b"any bytes");
//! assert_eq!(shards.repair(&work)?.written, [(3, split.paths[3].clone())]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod access;
mod acl;
mod disk;
mod dispute;
mod draft;
mod entry;
mod error;
mod format;
mod inventory;
mod join;
mod names;
mod new_shard;
mod placement;
mod repair;
mod report;
mod scan;
mod set;
mod shard;
mod spare;
mod split;
mod staging;
mod stored;
mod stripe;
mod verdict;
mod work;

pub use error::FileError;
pub use format::Description;
pub use inventory::Inventory;
pub use repair::Repair;
pub use report::{Condition, Ignored, Report, ShardReport, State};
pub use set::ShardSet;
pub use split::{Split, Splitter};
pub use work::{Progress, Work};
#[doc(hidden)]
pub use {
    acl::copy_acl,
    disk::{follow_links, sync_file, sync_folder},
    draft::Draft,
    names::folder_of,
};
