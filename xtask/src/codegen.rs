//! Writes the generated source files, or checks that they are current.

use anyhow::{Result, ensure};
use xshell::Shell;

use crate::{catalogue, conway};

pub(crate) fn run(shell: &Shell, check: bool) -> Result<()> {
    let files = [
        ("crates/f4/src/conway.rs", conway::source()),
        ("crates/sumrank-tables/data/catalogue.txt", catalogue::source()),
    ];
    for (path, text) in files {
        if check {
            ensure!(shell.read_file(path)? == text, "{path} is stale: run `cargo xtask codegen`");
        } else {
            shell.write_file(path, text)?;
        }
    }
    Ok(())
}
