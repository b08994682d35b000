//! The commands `tables`, `distance`, `bounds` and `design`.

use serde_json::Value;
use snapbox::cmd::{Command, OutputAssert, cargo_bin};

fn sumrank(arguments: &str) -> OutputAssert {
    Command::new(cargo_bin!("sumrank")).args(arguments.split(' ')).assert()
}

fn stdout(arguments: &str) -> String {
    String::from_utf8(sumrank(arguments).success().get_output().stdout.clone()).unwrap()
}

fn json(arguments: &str) -> Value {
    serde_json::from_str(&stdout(&format!("{arguments} --json"))).unwrap()
}

fn stderr(run: &OutputAssert) -> String {
    String::from_utf8(run.get_output().stderr.clone()).unwrap()
}

#[test]
fn tables_prints_the_three_tables_and_the_examples() {
    let text = stdout("tables");
    assert!(
        ["Table 1", "Table 2", "Table 3", "Example 2.4", "erratum 2"]
            .iter()
            .all(|part| text.contains(part))
    );
}

#[test]
fn a_table_comes_in_each_format() {
    let csv = stdout("tables 1 --format csv");
    assert!(csv.starts_with("length,distance,bits,paper_bits,sum_rank_bch_bits,singleton_bits,"));
    assert!(csv.contains("\n15,9,26,26,16,44,10,bch:9,bch:5,agrees\n"));
    assert!(stdout("tables 3 --format markdown").contains("\n| 15 | 4 | 44 | 44 | 40 | 54 | 4 |"));
    assert!(stdout("tables 2 --format latex").contains("& bits & paper\\_bits &"));
    assert!(stdout("tables 1 -l 8 --format csv").contains("\n8,4,"));
}

#[test]
fn the_plot_tells_bounds_from_codes() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("bounds.svg");
    Command::new(cargo_bin!("sumrank"))
        .args(["tables", "bounds", "--plot"])
        .arg(&path)
        .assert()
        .success();
    let svg = std::fs::read_to_string(path).unwrap();
    assert!(
        svg.contains("Theorem 4.2: existence bound") && svg.contains("255: codes that we decode")
    );
}

#[test]
fn the_witness_does_not_depend_on_the_threads() {
    for (code, distance) in [("-l 30 --c1 qr --c2 qr", 12), ("-l 63 --c1 bch:11 --c2 bch:9", 11)] {
        let [one, three] = [1, 3]
            .map(|threads| json(&format!("distance {code} --seconds 1000 --threads {threads}")));
        assert_eq!(one, three);
        assert_eq!([&one["lower"], &one["upper"]], [distance, distance]);
        let witness = one["witness"].as_str().unwrap();
        assert_eq!(witness.parse::<sumrank::Word>().unwrap().weight(), distance);
    }
}

#[test]
fn a_search_out_of_time_says_so() {
    for command in ["distance", "design"] {
        let run = sumrank(&format!("{command} -l 255 -d 65 --seconds 0")).success();
        assert!(stderr(&run).contains("out of time") && !run.get_output().stdout.is_empty());
    }
}

#[test]
fn bounds_are_decimal_strings_or_null() {
    let bounds = json("bounds -q 3 --blocks 3x3,2x3,1x1 -d 4");
    assert_eq!([&bounds["singleton"], &bounds["sphere_packing"]], ["2187", "96734"]);
    assert!(bounds["total_distance"].is_null() && bounds["best"] == "singleton");
    assert_eq!(json("bounds -l 3 -d 5"), json("bounds --blocks 2x2^3 -d 5"));
    assert!(stderr(&sumrank("bounds -d 3").failure()).contains("must give the number of blocks"));
}

#[test]
fn a_design_over_an_odd_field_is_measured_by_its_dimension() {
    // The ternary Golay code is perfect.
    let golay = json("design -q 3 --block 1 -l 11 -d 5");
    assert_eq!([&golay["sphere_packing_dimension"], &golay["best_bound_dimension"]], [6, 6]);
    let text = stdout("design -q 5 --block 2 -l 4 -d 5 --family any");
    assert!(
        text.contains("The dimension of each family")
            && text.contains("\nlrs                          8\n")
    );
}

#[test]
fn a_design_is_a_code_that_info_accepts() {
    let design = json("design -l 12 -d 8");
    let [c1, c2] = ["c1", "c2"].map(|key| design[key]["spec"].as_str().unwrap());
    let info = json(&format!("info -l 12 --c1 {c1} --c2 {c2}"));
    assert_eq!(info["bits"], 23);
    assert!(info.as_object().unwrap().iter().all(|(key, value)| design[key] == *value));
    assert_eq!(json("design -l 255 -d 33")["gf16_bch_bits"], 784);
}

#[test]
fn a_design_of_any_family_is_the_largest_and_its_arguments_name_it() {
    for (code, family) in
        [("-l 255 -d 33", "plain"), ("--block 8 -l 32 -d 13", "sr"), ("-q 16 -l 15 -d 9", "lrs")]
    {
        let design = json(&format!("design {code} --family any"));
        let bits =
            design["families"].as_object().unwrap().values().map(|found| found["bits"].as_u64());
        assert_eq!(
            (design["family"].as_str(), design["bits"].as_u64()),
            (Some(family), bits.max().unwrap())
        );
        let arguments = Vec::from_iter(
            design["arguments"].as_array().unwrap().iter().filter_map(Value::as_str),
        );
        assert_eq!(json(&format!("info {}", arguments.join(" ")))["bits"], design["bits"]);
    }
    assert_eq!(json("design --block 8 -l 32 --bits 1800")["distance"], 13);
    assert_eq!(json("design --family gabidulin --block 16 --bits 128")["distance"], 9);
}

#[test]
fn bad_input_is_named() {
    for (arguments, cause) in [
        ("design -l 0 -d 1", "the length must be at least 1"),
        ("design -l 5 -d 11", "the distance must be between 1 and 10"),
        ("design -l 5 -d 3 --seconds -1", "number of seconds"),
        ("design -l 5 --bits 21", "from 1 to 20 bits"),
        ("design -l 5 -d 3 --family lrs", "--family sr"),
        ("design -d 3 --family any", "must give the number of blocks"),
        ("distance -l 5 -d 3 --seconds nan", "number of seconds"),
        ("distance -l 5000 -d 3", "the limit is 4096"),
        ("tables 1 -l 70000", "the limit is 65535"),
        ("tables 2 -l 63", "only table 1"),
        ("tables 2 --plot x.svg", "only the table `bounds`"),
    ] {
        assert!(stderr(&sumrank(arguments).code(2)).contains(cause), "{arguments}");
    }
}

#[test]
fn the_spectrum_lists_every_weight() {
    assert_eq!(json("spectrum -l 2 -d 1")["counts"], serde_json::json!([1, 18, 93, 108, 36]));
    assert_eq!(
        stdout("spectrum -l 3 --c1 repetition --c2 zero"),
        "weight  count\n     0  1\n     6  3\n"
    );
    assert!(stderr(&sumrank("spectrum -l 63 -d 24").code(2)).contains("the budget"));
}

#[test]
fn the_examples_give_arguments_that_name_their_codes() {
    let table = stdout("tables examples --format csv");
    let rows: Vec<_> =
        csv::Reader::from_reader(table.as_bytes()).into_records().flatten().collect();
    let is_dimension =
        |row: &&csv::StringRecord| row[1].contains(", length") && row[1].ends_with("bits");
    let codes: Vec<_> = rows.iter().filter(is_dimension).filter(|row| !row[5].is_empty()).collect();
    assert_eq!(codes.len(), 20);
    for row in codes {
        assert_eq!(json(&format!("info {}", &row[5]))["bits"].to_string(), row[2]);
    }
}

#[test]
fn distance_takes_a_matrix_that_is_too_hard_for_other_commands() {
    let code = "-l 64 --c1 zero --c2 linear:tests/data/random-64-32.txt";
    assert!(stderr(&sumrank(&format!("info {code}")).code(2)).contains("distance=D"));
    let found = json(&format!("distance {code} --seconds 0"));
    assert!(found["lower"].as_u64().unwrap() <= 28 && found["upper"].as_u64().unwrap() >= 28);
}
