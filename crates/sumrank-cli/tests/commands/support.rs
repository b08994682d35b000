//! Runs the command.

use std::path::Path;

use snapbox::cmd::Command;

pub(crate) const PROGRAM: &str = env!("CARGO_BIN_EXE_sumrank");

/// A message of `-l 15 -d 7`, its codeword, and that with an error of weight 3.
pub(crate) const MESSAGE: &str = "0010110001100010010111010111010011";
pub(crate) const CODEWORD: &str = "9ace1ae1bef23d3";
pub(crate) const RECEIVED: &str = "0ace1ae1bef23dc";

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Ended {
    pub(crate) status: Option<i32>,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

pub(crate) fn run_in(folder: &Path, arguments: &str, input: impl AsRef<[u8]>) -> Ended {
    let command = Command::new(PROGRAM).args(arguments.split_whitespace()).current_dir(folder);
    let output = command.stdin(snapbox::Data::binary(input.as_ref())).output().unwrap();
    let text = |bytes: Vec<u8>| String::from_utf8(bytes).unwrap();
    Ended { status: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
}

pub(crate) fn run(arguments: &str, input: impl AsRef<[u8]>) -> Ended {
    run_in(Path::new("."), arguments, input)
}

/// The output of a command that must succeed.
pub(crate) fn output(arguments: &str, input: impl AsRef<[u8]>) -> String {
    run(arguments, input).success()
}

/// What a command prints with `--json`.
pub(crate) fn json(arguments: &str) -> serde_json::Value {
    serde_json::from_str(&output(&format!("{arguments} --json"), "")).unwrap()
}

impl Ended {
    #[track_caller]
    pub(crate) fn success(self) -> String {
        assert_eq!(self.status, Some(0), "{}", self.stderr);
        self.stdout
    }

    #[track_caller]
    pub(crate) fn assert_refused(&self, cause: &str) {
        assert_eq!((self.status, self.stderr.lines().count()), (Some(2), 1), "{cause}: {self:?}");
        assert!(self.stderr.contains(cause), "expected {cause:?} in {:?}", self.stderr);
    }
}
