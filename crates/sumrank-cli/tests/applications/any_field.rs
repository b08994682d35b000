//! Simulations over odd fields, on unequal blocks, of interleaved codes and of matrices.

use crate::Sandbox;

/// A file of each form, the arguments that wrote it, and its legend.
const RUNS: [(&str, &str, &str); 5] = [
    (
        include_str!("../data/simulation-v3-odd.csv"),
        "--family columns -q 3 -l 4 -d 3 --decoder hamming --channel symbols --points 0.05,0.1",
        "columns, 2x2 over GF(3), ℓ = 4, dimension 8, distance 3, hamming",
    ),
    (
        include_str!("../data/simulation-v4-interleaved.csv"),
        "--family lrs --interleave 4 -q 3 --block 16x4 -l 2 -d 6 --channel weight --points 3,4",
        "lrs, 16x4 over GF(3), S = 4, ℓ = 2, dimension 48, distance 6",
    ),
    (
        include_str!("../data/simulation-v4-blocks.csv"),
        "--family lrs -q 4 --blocks 4x2,4x4,4x3 -d 5 --channel network --loss 0.1 --points 0.1,0.3",
        "lrs, 4x2,4x4,4x3 over GF(4), ℓ = 3, 40 bits, distance 5, loss 0.1",
    ),
    (
        include_str!("../data/simulation-v4-generator.csv"),
        "-q 5 --block 3 -l 2 --generator rows=6.30.37.21.105.43+1.74.13.25.88.99+1.76.116.99.83.4 --channel rank --points 0.2,0.5",
        "matrix, 3x3 over GF(5), ℓ = 2, dimension 9, distance 4, generic",
    ),
    (
        include_str!("../data/simulation-v4-checks.csv"),
        "-q 3 --blocks 1x1^4 --checks rows=1011+0112 -d 3 --channel symbols --points 0.1,0.2",
        "matrix, 1x1 over GF(3), ℓ = 4, dimension 2, distance 3, generic",
    ),
];

#[test]
fn each_form_is_written_merged_in_stages_and_plotted() {
    for (fixture, arguments, legend) in RUNS {
        let (sandbox, run) = (Sandbox::new(), format!("simulate {arguments} --words 600"));
        assert_eq!(sandbox.succeeds(&run), fixture.as_bytes(), "{run}");
        for shard in 1..=3 {
            sandbox.succeeds(&format!("{run} --shard {shard}/3 -o {shard}.csv"));
        }
        sandbox.fails("merge 3.csv 1.csv -o most.csv", 1, "missing shards: 2 of 3");
        assert_eq!(sandbox.succeeds("merge most.csv 2.csv"), fixture.as_bytes(), "{run}");

        sandbox.write("stored.csv", fixture);
        sandbox.succeeds("plot stored.csv -o rates.svg");
        assert!(sandbox.read_text("rates.svg").contains(legend), "{legend}");
    }
}

#[test]
fn other_codes_are_never_added() {
    let sandbox = Sandbox::new();
    for (ours, theirs, cause) in [
        (
            "--family gabidulin --block 4x2 -d 2",
            "--family gabidulin --block 4x2 -d 2 --interleave 2",
            "S = 2",
        ),
        (
            "--family lrs -q 3 --blocks 2x2,2x1 -d 2",
            "--family lrs -q 3 --blocks 2x1,2x2 -d 2",
            "2x1,2x2",
        ),
        ("-l 1 --generator rows=1001", "-l 1 --generator rows=0110", "its generator is rows=0110"),
        ("-l 1 --generator rows=1001", "-l 1 --checks rows=1001", "its generator is none"),
    ] {
        for (shard, code) in [(1, ours), (2, theirs)] {
            let rest =
                format!("--channel rank --points 0.1 --words 10 --shard {shard}/2 -o {shard}.csv");
            sandbox.succeeds(&format!("simulate {code} {rest}"));
        }
        sandbox.fails("merge 1.csv 2.csv", 2, cause);
    }
}

#[test]
fn a_long_matrix_is_cut_short_and_a_file_is_never_opened() {
    let sandbox = Sandbox::new();
    sandbox.succeeds("export -l 15 -d 3 --only g -o long");
    sandbox.succeeds(
        "simulate -l 15 --generator long --channel weight --points 1 --words 10 -o long.csv",
    );
    assert!(sandbox.read("long.csv").len() < 500);
    assert_eq!(sandbox.succeeds("merge long.csv"), sandbox.read("long.csv"));

    sandbox.write("tetracode", "1011\n0112\n");
    sandbox.write("edited.csv", RUNS[4].0.replace("rows=1011+0112", "tetracode"));
    sandbox.succeeds("plot long.csv edited.csv -o rates.svg");
    let figure = sandbox.read_text("rates.svg");
    assert!(figure.contains("ℓ = 15, generic") && figure.contains("ℓ = 4, generic"));
}
