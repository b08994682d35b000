//! Streams and simulations of codes on other blocks.

use crate::Sandbox;

const FIXTURE: &str = include_str!("../data/simulation-v3.csv");
const RUN: &str = "simulate --block 4 -l 15 -d 9 --channel network --loss 0.02 --points 0.05,0.2 --words 500 --seed 3";

#[test]
fn a_file_survives_the_channel() {
    let sandbox = Sandbox::new();
    let data = String::from_iter((0..50_000).map(|number| format!("{number}\n")));
    sandbox.write("data", &data);
    sandbox.succeeds("encode --block 5x3 -l 31 -d 9 --bytes data -o stream");
    sandbox.succeeds("channel --block 5x3 -l 31 --weight 4 --bytes stream -o stream");
    assert!(sandbox.succeeds("decode --block 5x3 -l 31 -d 9 --bytes stream") == data.as_bytes());
    sandbox.fails("decode --block 5 -l 31 -d 9 --bytes stream", 1, "the code is wrong");
}

#[test]
fn version_3_is_the_same_on_any_threads_and_shards() {
    let sandbox = Sandbox::new();
    for threads in [1, 3] {
        assert_eq!(sandbox.succeeds(&format!("{RUN} --threads {threads}")), FIXTURE.as_bytes());
    }
    for shard in 1..=3 {
        sandbox.succeeds(&format!("{RUN} --shard {shard}/3 -o {shard}.csv"));
    }
    assert_eq!(sandbox.succeeds("merge 3.csv 1.csv 2.csv"), FIXTURE.as_bytes());
}

#[test]
fn runs_of_different_families_are_drawn_together_and_never_added() {
    let sandbox = Sandbox::new();
    let rest = "--channel rank --points 0.2,0.3 --words 300";
    sandbox
        .succeeds(&format!("simulate --family lrs -q 16 -l 15 -d 7 {rest} --errors 20 -o lrs.csv"));
    sandbox.succeeds(&format!("simulate -l 15 -d 7 {rest} -o sr.csv"));
    assert_eq!(sandbox.succeeds("merge lrs.csv"), sandbox.read("lrs.csv"));
    sandbox.fails("merge sr.csv lrs.csv", 2, "its code is lrs, 2x2 over GF(16), not sr, 2x2");
    sandbox.succeeds("plot sr.csv lrs.csv -o both.svg");
    assert!(
        sandbox
            .read_text("both.svg")
            .contains("lrs, 2x2 over GF(16), ℓ = 15, 192 bits, distance 7")
    );

    for (text, cause) in [
        (FIXTURE.replace("4x4", "4x0"), "line 2"),
        (FIXTURE.replace("4x4", "5x4"), "rounded or edited"),
        (FIXTURE.replace(",sr,", ",rs,"), "is not a family"),
    ] {
        sandbox.write("edited.csv", text);
        sandbox.fails("merge edited.csv", 2, cause);
    }
}
