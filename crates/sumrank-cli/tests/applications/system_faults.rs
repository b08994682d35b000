//! The shard commands where system calls fail or signals come, which `strace` brings about.

use std::fs;
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Output};

use crate::Sandbox;

const FORCED: &str = "split new --name file -o s --force";
const RENAMES: &str = "?rename,?renameat,renameat2";

/// The tests may have been started in the background, where Ctrl-C is ignored.
fn strace() -> Command {
    let mut command = Command::new("env");
    command.args(["--default-signal=INT", "strace"]);
    command
}

/// The file `old` split into the folder `s`, unless `strace` cannot be run.
fn with_old_shards() -> Option<Sandbox> {
    if !strace().arg("true").output().is_ok_and(|ended| ended.status.success()) {
        eprintln!("skipped: strace cannot be run");
        return None;
    }
    let sandbox = Sandbox::new();
    ["old", "new"].iter().for_each(|name| sandbox.write(name, name));
    sandbox.succeeds("split old --name file -o s");
    Some(sandbox)
}

impl Sandbox {
    /// The trace goes to the file `trace`.
    fn traced(&self, faults: &[&str], arguments: &str) -> Output {
        let mut command = strace();
        command.args(["-f", "-y", "-o", "trace"]).current_dir(self.0.path());
        command.args(faults.iter().map(|fault| format!("--inject={fault}")));
        command.arg(env!("CARGO_BIN_EXE_sumrank")).args(arguments.split(' ')).output().unwrap()
    }

    #[track_caller]
    fn assert_holds_only(&self, folder: &str, version: &str) {
        self.succeeds(&format!("verify {folder}"));
        assert_eq!(self.succeeds(&format!("join {folder}")), version.as_bytes());
        assert_eq!(fs::read_dir(self.0.path().join(folder)).unwrap().count(), 16);
    }
}

#[test]
fn an_interrupt_waits_for_the_last_rename() {
    for (name, number) in [("INT", 2), ("TERM", 15)] {
        let Some(sandbox) = with_old_shards() else { return };
        let ended = sandbox.traced(&[&format!("{RENAMES}:signal={name}:when=9")], FORCED);
        assert_eq!(ended.status.signal(), Some(number));
        sandbox.assert_holds_only("s", "new");
    }
}

#[test]
fn after_a_kill_or_an_error_at_any_rename_one_version_is_whole() {
    for fault in ["error=EIO", "error=EIO:signal=KILL"] {
        for (rename, survivor) in [(1, "old"), (2, "new"), (9, "new"), (16, "new")] {
            let Some(sandbox) = with_old_shards() else { return };
            let fault = format!("{RENAMES}:{fault}:when={rename}");
            assert!(!sandbox.traced(&[&fault], FORCED).status.success());
            assert_eq!(sandbox.succeeds("join s"), survivor.as_bytes());
            let ended = sandbox.run("verify s");
            let drafts = String::from_utf8(ended.stdout).unwrap().matches("\ndraft ").count();
            let expected = if survivor == "old" { (0, 0) } else { (1, 17 - rename) };
            assert_eq!((ended.status.unwrap(), drafts), expected, "{fault}");
            sandbox.succeeds("repair s");
            sandbox.assert_holds_only("s", survivor);

            sandbox.traced(&[&fault], "split old --name file -o s --force --groups 3");
            sandbox.succeeds(FORCED);
            sandbox.assert_holds_only("s", "new");
        }
    }
}

#[test]
fn a_first_split_that_was_killed_is_finished_under_its_name() {
    let Some(sandbox) = with_old_shards() else { return };
    sandbox.traced(&[&format!("{RENAMES}:error=EIO:signal=KILL:when=1")], "split new -o t");
    sandbox.succeeds("repair t --name new");
    sandbox.assert_holds_only("t", "new");
}

#[test]
fn drafts_behind_links_are_found() {
    let Some(sandbox) = with_old_shards() else { return };
    let at = |path: &str| sandbox.0.path().join(path);
    fs::rename(at("s"), at("disk")).and_then(|()| fs::create_dir(at("s"))).unwrap();
    for shard in fs::read_dir(at("disk")).unwrap().map(Result::unwrap) {
        std::os::unix::fs::symlink(shard.path(), at("s").join(shard.file_name())).unwrap();
    }
    sandbox.traced(&[&format!("{RENAMES}:error=EIO:signal=KILL:when=9")], FORCED);
    sandbox.succeeds("repair s");
    ["s", "disk"].iter().for_each(|folder| sandbox.assert_holds_only(folder, "new"));
}

#[test]
fn a_file_system_may_lack_hard_links_permissions_and_syncs() {
    let Some(sandbox) = with_old_shards() else { return };
    let mut lacks =
        vec!["?link,linkat:error=EPERM", "fchmod:error=ENOSYS", "fsync:error=EOPNOTSUPP"];
    // Elsewhere a plain rename is this call too.
    lacks.extend(cfg!(target_arch = "x86_64").then_some("renameat2:error=EINVAL"));
    assert!(sandbox.traced(&lacks, "split new -o t").status.success());
    fs::remove_file(sandbox.0.path().join("t/new.003.shard")).unwrap();
    for arguments in ["repair t", "join t -o joined", "join t -o old"] {
        assert!(sandbox.traced(&lacks, arguments).status.success(), "{arguments}");
    }
    sandbox.assert_holds_only("t", "new");
    assert_eq!([sandbox.read("joined"), sandbox.read("old")], [b"new"; 2]);
}

#[test]
fn every_folder_that_is_made_is_synced() {
    let Some(sandbox) = with_old_shards() else { return };
    sandbox.traced(&[], "split new -o a/b/c");
    let (trace, root) = (sandbox.read_text("trace"), sandbox.0.path().canonicalize().unwrap());
    for folder in ["", "/a", "/a/b", "/a/b/c"] {
        let name = format!("<{}{folder}>", root.display());
        assert!(
            trace.lines().any(|line| line.contains("fsync(") && line.contains(&name)),
            "{name}"
        );
    }
}

#[test]
fn a_file_that_changes_while_it_is_read_gives_status_1() {
    let Some(sandbox) = with_old_shards() else { return };
    let ended = std::thread::scope(|scope| {
        // Each shard's first write is slowed, and they all come after the file is first looked at.
        let split = scope.spawn(|| sandbox.traced(&["write:delay_enter=20000:when=1..16"], FORCED));
        while !split.is_finished() {
            sandbox.write("new", "new");
            std::thread::sleep(std::time::Duration::from_millis(5));
        }
        split.join().unwrap()
    });
    assert_eq!(ended.status.code(), Some(1));
    assert!(String::from_utf8(ended.stderr).unwrap().contains("new changed while it was read"));
}
