//! The checks that every change must pass.

use anyhow::Result;
use xshell::{Shell, cmd};

use crate::LIBRARIES;

pub(crate) fn run(shell: &Shell) -> Result<()> {
    cmd!(shell, "cargo fmt --all --check").run()?;
    cmd!(shell, "cargo check --workspace --locked").run()?;
    cmd!(shell, "cargo clippy --workspace --all-targets --all-features -- -D warnings").run()?;
    crate::codegen::run(shell, true)?;
    for library in LIBRARIES {
        for features in ["--no-default-features", "--all-features"] {
            cmd!(shell, "cargo clippy -p {library} {features} -- -D warnings").run()?;
        }
    }
    cmd!(shell, "cargo doc --workspace --no-deps").env("RUSTDOCFLAGS", "-D warnings").run()?;
    build_packages(shell)?;
    // No test uses this feature. With it the libraries are built as the wheel needs them, and only once.
    cmd!(shell, "cargo test --workspace --features sumrank-python/extension").run()?;
    crate::python::check(shell)
}

/// Builds each crate from its package, against the packages of the others.
fn build_packages(shell: &Shell) -> Result<()> {
    // Cargo caches those others by version and target directory, and never refreshes them. In a
    // directory that was used before, it would build against the sources of that time.
    let target = tempfile::tempdir()?;
    let path = target.path();
    Ok(cmd!(
        shell,
        "cargo package --workspace --exclude sumrank-python --allow-dirty --target-dir {path}"
    )
    .run()?)
}
