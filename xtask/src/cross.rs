//! Checks that the libraries and the command compile for other processors and systems.

use std::path::Path;

use anyhow::Result;
use xshell::{Shell, cmd};

use crate::LIBRARIES;

/// Each target, and whether the command is meant to run there too.
const TARGETS: [(&str, bool); 6] = [
    ("aarch64-unknown-linux-gnu", true),
    ("i686-unknown-linux-gnu", true),
    ("armv7-unknown-linux-gnueabihf", true),
    ("wasm32-unknown-unknown", false),
    ("x86_64-pc-windows-msvc", true),
    ("aarch64-apple-darwin", true),
];

/// With `build_std`, a target that is not installed is checked on a standard library built from its source.
pub(crate) fn run(shell: &Shell, build_std: bool) -> Result<()> {
    // BLAKE3 would otherwise want a C compiler for each target.
    shell.set_var("CARGO_FEATURE_PURE", "1");
    let mut missing = Vec::new();
    for (target, has_command) in TARGETS {
        let folder = cmd!(shell, "rustc --print target-libdir --target {target}").read()?;
        let is_installed = Path::new(&folder).exists();
        if !is_installed && !build_std {
            missing.push(target);
            continue;
        }
        let crates = LIBRARIES.into_iter().chain(has_command.then_some("sumrank-cli"));
        let (packages, flag) =
            (crates.flat_map(|name| ["--package", name]), (!is_installed).then_some("-Zbuild-std"));
        let check = cmd!(shell, "cargo check --target {target} {flag...} {packages...}");
        if is_installed { check } else { check.env("RUSTC_BOOTSTRAP", "1") }.run()?;
    }
    if !missing.is_empty() {
        println!(
            "Not checked, since they are not installed: rustup target add {}",
            missing.join(" ")
        );
    }
    Ok(())
}
