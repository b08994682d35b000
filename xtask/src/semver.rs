//! Checks that no library's public API has broken since the last release.

use anyhow::{Context, Result};
use xshell::{Shell, cmd};

use crate::LIBRARIES;

/// The commit of the last release.
const RELEASE: &str = "09d3d7f";

/// The tool does not follow the items that `f4` re-exports from `gf2m`, so
/// `crates/f4/tests/algebra/released.rs` checks that crate too.
const RELEASED_F4: &str = "released";

pub(crate) fn run(shell: &Shell) -> Result<()> {
    cmd!(shell, "cargo semver-checks --version")
        .run()
        .context("install it with `cargo install --locked cargo-semver-checks`")?;
    let packages = LIBRARIES.into_iter().flat_map(|library| ["--package", library]);
    cmd!(shell, "cargo semver-checks --baseline-rev {RELEASE} --release-type minor {packages...}")
        .run()?;
    Ok(cmd!(shell, "cargo test -p f4 --test algebra {RELEASED_F4}").run()?)
}
