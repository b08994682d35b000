//! Every family's decoder passes the conformance check, on every back end.

use hamming_codes::{
    AdditiveCode, Conformance, ErasureDecoder, ErrorsOnly, Fitted, HammingDecoder,
};

use crate::support::{backends, code};

/// Enough for one batch of 300.
const FULL: usize = 400;

fn conform(words: usize, codes: &[(&str, usize)]) {
    for &(spec, length) in codes {
        let code = code(spec, length);
        for (backend, seed) in backends().into_iter().zip(0..) {
            let mut decoder = code.with_backend(backend).decoder().unwrap();
            if let Some(distance) = code.distance() {
                let reach = (decoder.radius(), decoder.erasure_distance());
                assert_eq!(reach, ((distance - 1) / 2, distance), "{spec} at {length}");
            }
            let check = Conformance::new().with_seed(seed).with_words(words);
            if let Err(found) = check.check_with_erasures(&code, &mut decoder) {
                panic!("{spec} at length {length} on {backend}: {found}");
            }
        }
    }
}

#[test]
fn bch() {
    conform(FULL, &[("bch:2", 3), ("bch:3", 3), ("bch:3", 5), ("bch:2", 15), ("bch:7", 15)]);
    conform(FULL, &[("bch:11", 15), ("bch:4", 17), ("bch:7", 21), ("bch:12", 31), ("bch:9", 51)]);
    conform(FULL, &[("bch:3", 63), ("bch:12", 63), ("bch:24", 63), ("bch:43", 63), ("bch:9", 85)]);
    conform(FULL, &[("bch:17", 255), ("bch:33", 255), ("bch:34", 255)]);
}

/// The limits are on the length, 16 with erasures and 256 without, and on the checks and errors.
#[test]
fn on_both_sides_of_the_syndrome_table_s_limits() {
    conform(600, &[("bch:4", 15), ("bch:5", 15), ("bch:4", 16), ("bch:4", 17), ("bch:6", 9)]);
    conform(600, &[("bch:4", 63), ("bch:5", 63), ("bch:3", 256), ("bch:3,length=341", 257)]);
}

#[test]
fn bch_over_each_large_field() {
    conform(FULL, &[("bch:5,length=11", 11), ("bch:6,length=65", 65), ("bch:4,length=43", 43)]);
    conform(FULL, &[("bch:5,length=257", 257), ("bch:4,length=19", 19), ("bch:5,length=25", 25)]);
}

#[test]
fn long_bch() {
    conform(100, &[("bch:66", 255), ("bch:130", 255), ("bch:33", 1023), ("bch:65", 1023)]);
    conform(21, &[("bch:129", 4095), ("bch:20", 16_383), ("bch:24", 65_535)]);
}

#[test]
fn bch_at_every_kind_of_offset() {
    for (delta, length) in [(4, 15), (7, 15), (4, 17), (11, 63), (10, 255)] {
        for offset in [0, 1, 2, length - 1] {
            conform(100, &[(&format!("bch:{delta},offset={offset}"), length)]);
        }
    }
}

#[test]
fn extended_bch() {
    conform(FULL, &[("bch:2,length=4", 4), ("bch:4", 4), ("bch:8", 16), ("bch:10", 64)]);
    conform(100, &[("bch:16,length=16", 16), ("bch:32", 256), ("bch:12,length=1024", 1024)]);
}

#[test]
fn binary_bch() {
    conform(FULL, &[("binary-bch:3", 7), ("binary-bch:5", 15), ("binary-bch:5", 23)]);
    conform(FULL, &[("binary-bch:7", 31), ("binary-bch:6,length=32", 32), ("binary-bch:9", 63)]);
    conform(FULL, &[("binary-bch:11", 127), ("binary-bch:8,length=128", 128)]);
    conform(100, &[("binary-bch:13", 255), ("binary-bch:9,offset=3", 511), ("binary-bch:7", 2047)]);
}

#[test]
fn cyclic_and_constacyclic() {
    conform(FULL, &[("cyclic:1", 5), ("cyclic:1", 17), ("cyclic:0+1", 13), ("cyclic:1+2+3", 15)]);
    conform(FULL, &[("cyclic:1+2+3+7+21", 85), ("cyclic:7+14+21+28+5", 255)]);
    conform(FULL, &[("constacyclic:1", 5), ("constacyclic:1+7", 21), ("constacyclic:1+4+7", 85)]);
    conform(100, &[("constacyclic:1+7+10", 341)]);
}

#[test]
fn goppa() {
    conform(FULL, &[("goppa:1", 3), ("goppa:1", 15), ("goppa:2", 16), ("goppa:3", 16)]);
    conform(FULL, &[("goppa:6", 64), ("goppa:5", 50), ("goppa:4,m=5", 40), ("goppa:2,m=10", 30)]);
    conform(100, &[("goppa:32", 256), ("goppa:12", 1024), ("goppa:8", 4096)]);
}

#[test]
fn binary_and_wild_goppa() {
    conform(FULL, &[("binary-goppa:1", 7), ("binary-goppa:2", 16), ("binary-goppa:2", 32)]);
    conform(FULL, &[("binary-goppa:4", 64), ("binary-goppa:10", 64), ("binary-goppa:6", 128)]);
    conform(FULL, &[("wild-goppa:1", 15), ("wild-goppa:2", 64), ("wild-goppa:4", 64)]);
    conform(100, &[("binary-goppa:5", 512), ("wild-goppa:5", 256)]);
}

#[test]
fn quadratic_residue() {
    for length in [3, 4, 5, 6, 7, 8, 11, 12, 13, 14, 17, 18, 19, 20, 23, 24, 29, 30] {
        conform(100, &[("qr", length)]);
    }
}

#[test]
fn from_a_matrix() {
    conform(FULL, &[("linear:rows=100122+010212+001221", 6), ("additive:rows=11111", 5)]);
    conform(FULL, &[("additive:tests/data/additive-12-3.5-8.txt", 12)]);
    conform(FULL, &[("additive:tests/data/additive-13-7.5-5.txt", 13)]);
    conform(FULL, &[("linear:tests/data/matrices/plain.txt,distance=5", 15)]);
    let rows = ["0123", "1302", "3311"].map(|row| row.repeat(20)).join("+");
    conform(100, &[(&format!("additive:rows={rows}"), 80), (&format!("linear:rows={rows}"), 80)]);
}

#[test]
fn trivial() {
    for length in [1, 2, 7, 64, 65] {
        conform(100, &[("zero", length), ("repetition", length), ("full", length)]);
    }
}

#[test]
fn shortened_punctured_and_padded() {
    let additive = "additive:tests/data/additive-13-7.5-5.txt";
    let parents = [
        ("bch:7", 63),
        ("bch:6", 64),
        ("binary-bch:5", 31),
        ("cyclic:1+2+3", 85),
        ("constacyclic:1+7", 21),
        ("goppa:4", 64),
        ("binary-goppa:2", 32),
        ("wild-goppa:1", 15),
        ("qr", 14),
        (additive, 13),
        ("repetition", 9),
    ];
    for (family, built) in parents {
        for (puncture, length) in
            [(0, built - 3), (0, built + 3), (2, built - 2), (1, built - 4), (2, built + 2)]
        {
            conform(100, &[(&format!("{family},length={built},puncture={puncture}"), length)]);
        }
    }
    conform(FULL, &[("bch:21", 100), ("bch:24", 66), ("bch:9,length=4095", 70)]);
    conform(100, &[("bch:41", 1000), ("bch:5,length=1048575", 200), ("full,length=3", 5)]);
}

#[test]
fn repetition_codes_of_other_families() {
    for (spec, length) in [
        ("bch:800", 1023),
        ("bch:60000", 65535),
        ("linear:rows=12312", 5),
        ("additive:rows=1123+2311", 4),
    ] {
        assert_eq!((code(spec, length).bits(), code(spec, length).distance()), (2, Some(length)));
        conform(10, &[(spec, length)]);
    }
}

#[test]
fn adaptors_keep_the_contract() {
    let parent = code("bch:9,offset=1", 63);
    let errors_only = || ErrorsOnly::new(parent.decoder().unwrap());
    let check = Conformance::new().with_words(FULL);
    check.check_with_erasures(&parent, &mut errors_only()).unwrap();
    for (length, puncture, radius) in [(50, 0, 4), (70, 0, 4), (61, 2, 1)] {
        let fitted = code(&format!("bch:9,offset=1,length=63,puncture={puncture}"), length);
        let mut decoder = Fitted::new(errors_only(), length, puncture).unwrap();
        assert_eq!(decoder.radius(), radius);
        check.check_with_erasures(&fitted, &mut decoder).unwrap();
    }
}
