//! Many files on several disks.

use std::fs;

use serde_json::{Value, json};

use crate::{Ended, Sandbox};

const TWO_AND_ONE: &str = "--groups 1 --group-size 2 --global 0";

/// The files `monday` and `tuesday`, each across the folders a, b and c.
fn backed_up() -> Sandbox {
    let sandbox = Sandbox::new();
    ["a", "b", "c"].iter().for_each(|disk| fs::create_dir(sandbox.0.path().join(disk)).unwrap());
    for name in ["monday", "tuesday"] {
        sandbox.write(name, format!("the work of {name}"));
        let summary = sandbox.text(&format!("split {name} {TWO_AND_ONE} --across a b c"));
        assert!(summary.ends_with("folders   any 1 of the 3 may be lost\n"), "{summary}");
    }
    sandbox
}

impl Sandbox {
    fn text(&self, arguments: &str) -> String {
        String::from_utf8(self.succeeds(arguments)).unwrap()
    }

    fn remove(&self, paths: &[&str]) {
        paths.iter().for_each(|path| fs::remove_file(self.0.path().join(path)).unwrap());
    }
}

#[test]
fn a_replaced_disk_is_filled_again() {
    let sandbox = backed_up();
    sandbox.remove(&["b/monday.001.shard", "b/tuesday.001.shard"]);
    let Ended { status, stdout, .. } = sandbox.run("verify a b c --name monday");
    assert!(status == Some(1) && String::from_utf8(stdout).unwrap().contains("none of the 3 may"));
    assert_eq!(
        sandbox.text("repair --all a b c"),
        "monday: rebuilt shard 1: b/monday.001.shard\n\
         tuesday: rebuilt shard 1: b/tuesday.001.shard\n"
    );
    assert_eq!(sandbox.text("verify --all a b c").matches("any 1 of the 3").count(), 2);
    assert_eq!(sandbox.text("join b c --name tuesday"), "the work of tuesday");
}

#[test]
fn a_scrub_misses_no_file() {
    let sandbox = backed_up();
    sandbox.remove(&["a/monday.000.shard", "b/monday.001.shard"]);
    sandbox.fails("verify a b c", 0, "passed over the shards of monday: give --all");
    sandbox.write("a/ruin.000.shard", "");
    sandbox.remove(&["c/tuesday.002.shard"]);
    sandbox.fails("repair --all a b c", 1, "not intact: 2 of 3 files");

    let Ended { status, stdout, .. } = sandbox.run("verify --all a b c --json");
    let files: Vec<Value> = serde_json::from_slice(&stdout).unwrap();
    let states = Value::from_iter(files.iter().map(|file| json!([file["name"], file["state"]])));
    let expected = json!([["monday", "lost"], ["tuesday", "intact"], ["ruin", "lost"]]);
    assert_eq!((status, states, &files[1]["spare_folders"]), (Some(1), expected, &json!(1)));
}

#[test]
fn a_range_is_joined() {
    let sandbox = backed_up();
    for (range, part) in [("4:8", "work"), (":3", "the"), ("12:", "monday"), ("5:5", "")] {
        let Ended { stdout, stderr, .. } =
            sandbox.run(&format!("join a c --name monday --range {range}"));
        assert!(
            stdout == part.as_bytes() && stderr.contains("cannot be checked by the file's hash")
        );
    }
}

#[test]
fn bad_usage_is_named() {
    let sandbox = backed_up();
    fs::create_dir(sandbox.0.path().join("empty")).unwrap();
    sandbox.fails("split monday --name x --across a b", 0, "the loss of one folder can lose");
    for (arguments, cause) in [
        ("split monday --across a absent", "cannot use the folder absent"),
        ("split monday --across a monday", "cannot use the folder monday"),
        ("split monday --across a -o b", "cannot be used with"),
        ("verify a b c", "give --all for every file, or --name for one"),
        ("join a b c", "give --name"),
        ("join a b c --name friday", "found no shard of friday, but those of monday, tuesday"),
        ("verify --all empty", "found no shard"),
        ("verify --all a b c -o b/tuesday.001.shard", "is one of the shards"),
        ("repair --all a --only 1", "cannot be used with"),
        ("join a b --name monday --range 4:19", "4:19 is not a range of the file, which has 18"),
        ("join a b --name monday --range 4", "expected START:END"),
        ("join a b --name monday --range 4:x", "x is not a number"),
    ] {
        sandbox.fails(arguments, 2, cause);
    }
    sandbox.succeeds("verify --all a b c");
}
