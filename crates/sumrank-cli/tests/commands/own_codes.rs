//! The family `matrix`: codes from `--generator` and `--checks`.

use crate::support::{Ended, json, output, run, run_in};

/// Runs the command beside a file `m` that holds the matrix.
fn with_matrix(matrix: &str, arguments: &str) -> Ended {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("m"), matrix).unwrap();
    run_in(folder.path(), arguments, "")
}

#[test]
fn stored_codes_get_their_exact_distances() {
    for (blocks, file, distance, is_msrd) in [
        ("-q 5 --block 3 -l 2", "twisted-optimal", 4, true),
        ("-q 5 --block 3 -l 2", "twisted-poor", 3, false),
        ("-q 3 --blocks 3x3,2x3,2x2,1x1", "mixed-blocks", 3, false),
    ] {
        let found = json(&format!("distance {blocks} --generator tests/data/{file}.txt"));
        assert_eq!([&found["lower"], &found["upper"]], [distance, distance], "{file}");
        assert_eq!(found["msrd"], is_msrd, "{file}");
        let weight = output(&format!("weight {blocks}"), found["witness"].as_str().unwrap());
        assert_eq!(weight, format!("{distance}\n"));
    }
}

#[test]
fn one_file_gives_a_code_and_its_dual_and_the_arguments_need_no_file() {
    for (option, dimension) in [("--generator", 7), ("--checks", 13)] {
        let code = format!("-q 3 --blocks 3x3,2x3,2x2,1x1 {option} tests/data/mixed-blocks.txt");
        let counts = json(&format!("spectrum {code}"));
        let counts = counts["counts"].as_array().unwrap().iter().map(|it| it.as_u64().unwrap());
        assert_eq!(counts.sum::<u64>(), 3_u64.pow(dimension));

        let info = json(&format!("info {code}"));
        let arguments = info["arguments"].as_array().unwrap().iter().map(|it| it.as_str().unwrap());
        let arguments = Vec::from_iter(arguments).join(" ");
        assert!(arguments.contains("rows="), "{arguments}");
        assert_eq!(json(&format!("info {arguments}")), info);
    }
}

#[test]
fn each_family_keeps_its_distance_and_decodes_alike_when_read_back() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("matrix").display().to_string();
    for (blocks, rest, matrices) in [
        ("-l 5", "-d 5", "g entries h"),
        ("-q 3 -l 4", "-d 5", "g entries h"),
        ("-q 4 -l 3", "-d 3", "entries"),
        ("-q 3 -l 4", "--family plain -d 3", "g"),
        ("-q 3 -l 5", "--family first-column -d 3", "symbols g"),
        ("-q 3 -l 4", "--family columns -d 3", "symbols h"),
        ("-q 3 --block 3 -l 2", "--family lrs -d 5", "symbols entries"),
        ("-q 5 --blocks 3x3,3x2,3x1", "--family lrs -d 4", "symbols g h"),
        ("-q 4 --blocks 4x2,4x1,4x2", "--family lrs -d 3", "symbols entries"),
        ("--block 5 -l 1", "--family gabidulin -d 3", "symbols g"),
        ("-l 5", "--family sum-rank-bch -d 3", "g"),
    ] {
        let family = format!("{blocks} {rest}");
        let (distance, info) =
            (json(&format!("distance {family}")), json(&format!("info {family}")));
        let sent = output(&format!("encode {family} --random 30"), "");
        let received = output(&format!("channel {blocks} --weight {}", info["radius"]), &sent);
        let generic =
            output(&format!("decode {family} --decoder generic --output codeword"), &received);
        assert_eq!(generic, sent, "{family}");
        for matrix in matrices.split(' ') {
            output(&format!("export {family} --only {matrix} -o {path}"), "");
            let own = format!(
                "{blocks} {} {path}",
                if matrix == "h" { "--checks" } else { "--generator" }
            );
            let found = json(&format!("distance {own}"));
            for key in ["lower", "upper", "msrd"] {
                assert_eq!(found[key], distance[key], "{family}, {matrix}, {key}");
            }
            let decoded = run(&format!("decode {own} --output codeword"), &received);
            assert!(!decoded.stderr.contains("warning"), "{decoded:?}");
            assert_eq!(decoded.success(), sent, "{family}, {matrix}");
        }
    }
}

#[test]
fn rows_that_add_nothing_change_nothing() {
    for (matrix, option, dimension, distance) in [
        ("1 1 1 1", "--generator", 1, 4),
        ("0 0 0 0\n1 1 1 1\n1 1 1 1\n-1 2 2 2", "--generator", 1, 4),
        ("1 0 1 1\n0 1 1 2\n1 1 2 0", "--generator", 2, 3),
        ("1 0 1 1\n0 1 1 2\n1 1 2 0", "--checks", 2, 3),
        ("1 0 0 0\n1 1 0 0\n1 1 1 0\n1 1 1 1", "--generator", 4, 1),
        ("0 0 0 0", "--checks", 4, 1),
    ] {
        let answer = |command: &str| {
            with_matrix(matrix, &format!("{command} -q 3 --block 1 -l 4 {option} m")).success()
        };
        let info: serde_json::Value = serde_json::from_str(&answer("info --json")).unwrap();
        assert_eq!([&info["dimension"], &info["distance"]], [dimension, distance], "{matrix}");
        assert!(answer("distance").contains(&format!("upper    {distance}  (exact)")), "{matrix}");
        assert!(answer("demo").contains("was recovered"), "{matrix}");
    }
}

#[test]
fn a_bad_matrix_is_refused_with_the_cause() {
    for (matrix, options, cause) in [
        ("0 0 0 0", "--generator m", "every row is 0"),
        ("1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 0 1", "--checks m", "the checks have full rank"),
        ("1 0 1 1\n0 1 1", "--generator m", "m: line 2"),
        ("1 0 1 9", "--generator m", "not in GF(9)"),
        ("1 0 1 1 0 1 1 3", "--generator m", "not in GF(3)"),
        ("1 0 1 1 0", "--generator m", "8"),
        ("Generator matrix over GF(5)\n1 0 1 1", "--generator m", "GF(5)"),
        ("1 0 0 0", "--generator m -d 2", "has a word of weight 1"),
        ("1 0 1 1", "--generator m --family lrs", "family matrix, not lrs"),
        ("1 0 1 1", "--generator m --c1 full --c2 full", "takes no components"),
        ("", "--generator missing", "missing"),
        ("", "--generator rows=1x11", "is not a whole number"),
        ("", "--family matrix", "--generator FILE or --checks FILE"),
    ] {
        with_matrix(matrix, &format!("info -q 3 -l 2 {options}")).assert_refused(cause);
    }
}

#[test]
fn a_title_that_casts_doubt_is_a_warning() {
    let ended = with_matrix("Parity-check matrix\n1 0 1 1", "info -q 3 -l 2 --generator m");
    assert!(ended.stderr.contains("warning: m: its title names a check matrix"), "{ended:?}");
    assert!(ended.success().starts_with("dimension       2 "));
}
