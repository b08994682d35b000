//! The commands for streams and simulations, run as a user runs them.

#[cfg(target_os = "linux")]
mod access_lists;
mod any_field;
mod backups;
mod merge;
mod packets;
mod released;
mod shapes;
mod shards;
mod simulate;
mod streams;
#[cfg(target_os = "linux")]
mod system_faults;

use std::fs;

use snapbox::cmd::{Command, cargo_bin};
use tempfile::TempDir;

/// An empty directory in which to run commands.
struct Sandbox(TempDir);

struct Ended {
    status: Option<i32>,
    stdout: Vec<u8>,
    stderr: String,
}

impl Sandbox {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.0.path().join(name), contents).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap()
    }

    fn read_text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    fn run(&self, arguments: &str) -> Ended {
        let command = Command::new(cargo_bin!("sumrank")).current_dir(self.0.path());
        let output = command.args(arguments.split_whitespace()).stdin("").output().unwrap();
        let stderr = String::from_utf8(output.stderr).unwrap();
        Ended { status: output.status.code(), stdout: output.stdout, stderr }
    }

    /// What the command writes to standard output.
    #[track_caller]
    fn succeeds(&self, arguments: &str) -> Vec<u8> {
        let Ended { status, stdout, stderr } = self.run(arguments);
        assert_eq!(status, Some(0), "{arguments}: {stderr}");
        stdout
    }

    #[track_caller]
    fn fails(&self, arguments: &str, expected: i32, cause: &str) {
        let Ended { status, stderr, .. } = self.run(arguments);
        assert_eq!(status, Some(expected), "{arguments}: {stderr}");
        assert!(stderr.contains(cause), "{arguments}: {stderr}");
    }
}
