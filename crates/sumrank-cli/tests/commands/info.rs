//! `sumrank info`, and the help.

use serde_json::{Value, json};

use crate::support::output;

fn info(code: &str) -> Value {
    serde_json::from_str(&output(&format!("info {code} --json --backend portable"), "")).unwrap()
}

#[test]
fn the_keys_never_change() {
    let expected = json!({
        "length": 15, "bits": 8, "distance": 20, "radius": 9, "singleton_bits": 22,
        "backend": "portable",
        "c1": { "spec": "zero", "bits": 0, "distance": null, "distance_stated": false },
        "c2": { "spec": "bch:10,length=15,offset=1", "bits": 8, "distance": 10, "distance_stated": false },
        "block": [2, 2], "q": 2, "family": "sr",
        "components": [
            { "spec": "zero", "bits": 0, "distance": null, "distance_stated": false },
            { "spec": "bch:10,length=15,offset=1", "bits": 8, "distance": 10, "distance_stated": false },
        ],
        "arguments": ["-l", "15", "--component", "zero", "--component", "bch:10,length=15,offset=1"],
        "dimension": 8, "reach": 9,
    });
    assert_eq!(info("-l 15 -d 20"), expected);
}

#[test]
fn the_specs_name_the_same_code_when_passed_back() {
    for code in [
        "-l 100 -d 21",
        "-l 31 --c1 qr,length=30 --c2 binary-bch:7",
        "-l 20 --c1 wild-goppa:1,puncture=2 --c2 constacyclic:4,length=21",
        "-l 5 --c1 additive:rows=0123+1302,length=4,distance=2 --c2 repetition,length=3",
    ] {
        let first = info(code);
        let [c1, c2] = ["c1", "c2"].map(|key| first[key]["spec"].as_str().unwrap());
        let explicit = format!("-l {} --c1 {c1} --c2 {c2}", first["length"]);
        assert_eq!(info(&explicit), first);
        let words = |code: &str| output(&format!("encode {code} --random 5"), "");
        assert_eq!(words(&explicit), words(code));
    }
}

#[test]
fn a_stated_distance_is_marked() {
    let text = output("info -l 4 --c1 linear:rows=1111,distance=4 --c2 bch:2", "");
    let marked: Vec<&str> = text.lines().filter(|line| line.contains("stated")).collect();
    assert!(matches!(marked[..], [line] if line.starts_with("c1")), "{text}");
}

#[test]
fn each_help_has_an_example() {
    for command in ["", "demo", "info", "encode", "channel", "decode", "weight", "export"] {
        let help = output(&format!("{command} --help"), "");
        assert!(help.split_once("Example").unwrap().1.contains(&format!("sumrank {command}")));
    }
}
