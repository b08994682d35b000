//! The commands over odd fields, on unequal blocks and on interleaved codes.

use crate::support::{json, output, run};

/// The options that give the blocks, among those that name a code.
fn blocks_of(code: &str) -> String {
    let arguments = Vec::from_iter(code.split_whitespace());
    let is_of_blocks = |pair: &&[&str]| ["-q", "--block", "--blocks", "-l"].contains(&pair[0]);
    Vec::from_iter(arguments.chunks(2).filter(is_of_blocks).flatten().copied()).join(" ")
}

/// Each row has a code's arguments, its dimension, a message and its codeword.
fn vectors() -> Vec<[String; 4]> {
    let text = include_bytes!("../data/any-field.csv");
    let rows: Vec<_> =
        csv::Reader::from_reader(&text[..]).deserialize().map(Result::unwrap).collect();
    assert_eq!(rows.len(), 19);
    rows
}

#[test]
fn each_vector_is_encoded_and_decoded() {
    for [code, dimension, message, codeword] in vectors() {
        assert_eq!(json(&format!("info {code}"))["dimension"].to_string(), dimension, "{code}");
        assert_eq!(output(&format!("encode {code}"), &message).trim_end(), codeword, "{code}");
        assert_eq!(output(&format!("decode {code}"), &codeword).trim_end(), message, "{code}");
    }
}

#[test]
fn the_error_that_is_printed_is_the_one_that_was_added() {
    for [code, ..] in vectors() {
        let (blocks, info) = (blocks_of(&code), json(&format!("info {code}")));
        let channel = format!("channel {blocks} --weight {}", info["radius"]);
        let sent = output(&format!("encode {code} --random 20"), "");
        let errors = output(&channel, sent.replace(|c: char| c.is_ascii_hexdigit(), "0"));
        assert_eq!(
            output(&format!("decode {code} --output error"), output(&channel, &sent)),
            errors,
            "{code}"
        );
        assert_eq!(
            output(&format!("weight {blocks}"), errors),
            format!("{}\n", info["radius"]).repeat(20)
        );

        let cost = info["distance"].as_u64().unwrap() - 3;
        let hinted = output(&format!("channel {blocks} --weight 1 --erasures {cost}"), &sent);
        assert_eq!(output(&format!("decode {code} --output codeword"), hinted), sent, "{code}");
    }
}

#[test]
fn words_with_hints_decode_to_their_comments() {
    let sections = Vec::from_iter(include_str!("../data/odd-hints.txt").split("# For ").skip(1));
    assert_eq!(sections.len(), 2);
    for section in sections {
        let (title, lines) = section.split_once('\n').unwrap();
        let code = title.split_once('.').unwrap().0;
        let expected = Vec::from_iter(lines.lines().filter_map(|line| line.strip_prefix("# ")));
        let decoded = output(&format!("decode {code} --output codeword"), lines);
        assert_eq!(Vec::from_iter(decoded.lines()), expected);
    }
}

#[test]
fn the_demo_recovers_each_code_within_a_screen() {
    let others = [
        "-q 3",
        "-q 251 --block 2",
        "--family lrs --interleave 2 -q 16 --block 4x2",
        "-q 3 --blocks 3x3,2x3,2x2,1x1 --generator tests/data/mixed-blocks.txt",
    ];
    for code in vectors().into_iter().map(|[code, ..]| code).chain(others.map(String::from)) {
        let text = output(&format!("demo {code}"), "");
        assert!(text.contains("The message was recovered."), "{text}");
        assert!(text.lines().all(|line| line.chars().count() <= 80), "{text}");
    }
}

#[test]
fn an_interleaved_code_is_decoded_past_its_radius() {
    let code = "--block 4x1 -q 256 -l 255 -d 33 --family lrs --interleave 4";
    let info = json(&format!("info {code}"));
    assert_eq!([&info["radius"], &info["reach"]], [16, 25]);
    let sent = output(&format!("encode {code} --random 5"), "");
    let received = output("channel --block 4x1 -q 256 --weight 25", &sent);
    let decoded = run(&format!("decode {code} --output codeword"), received);
    assert!(decoded.stderr.contains("greatest weight 25, radius 16, reach 25"), "{decoded:?}");
    assert_eq!(decoded.success(), sent);
}

#[test]
fn the_hamming_decoder_passes_the_sum_rank_radius() {
    // Five blocks have one wrong column each, and the component has distance 13.
    let (code, word) =
        ("--family columns -l 63 -d 7 --output codeword", format!("{:0<63}", "88888"));
    assert_eq!(run(&format!("decode {code}"), &word).stdout, "failed\n");
    assert_eq!(output(&format!("decode {code} --decoder hamming"), &word), "0".repeat(63) + "\n");
}

#[test]
fn a_list_is_nearest_first_in_every_form() {
    let list = |options: &str| {
        run(&format!("decode -q 3 --block 1 -l 4 -d 4 {options}"), "1 2 2 2\n0 0 1 ?\n")
    };
    assert_eq!(list("--list 3").success(), "2 2 2 2 | 1 1 1 1\n0 0 0 0 | 1 1 1 1 | 2 2 2 2\n");
    assert_eq!(list("--list 2 --output message").success(), "2\n0 | 1\n");
    assert_eq!(list("--list 2 --output error").success(), "2 0 0 0\n0 0 1 0 | 2 2 0 2\n");
    let empty = list("--list 0");
    assert_eq!((empty.status, &*empty.stdout), (Some(1), "failed\nfailed\n"));
}

#[test]
fn what_a_code_cannot_do_is_refused_with_the_cause() {
    let (odd, unequal) = ("-q 3 -l 8 -d 5", "--family lrs -q 4 --blocks 4x2,4x4 -d 3");
    let rates = "--points 0.1 --words 10 --channel";
    for (arguments, input, cause) in [
        (format!("encode {odd} --bytes"), "data", "characteristic 2"),
        (format!("decode {odd} --bytes"), "data", "characteristic 2"),
        ("channel -q 3 -l 8 --weight 1 --bytes".to_owned(), "data", "characteristic 2"),
        (format!("encode {odd} --packets"), "data", "characteristic 2"),
        (format!("decode {odd} --packets"), "data", "characteristic 2"),
        (format!("simulate {odd} {rates} bits"), "", "characteristic 2"),
        (format!("simulate {odd} {rates} packets"), "", "characteristic 2"),
        (format!("encode {unequal} --bytes"), "data", "blocks of one size"),
        (format!("encode {unequal} --packets"), "data", "blocks of one size"),
        (format!("encode {odd}"), "0123", "line 1: digit 4 of the message is 3"),
        (format!("encode {odd}"), "222", "line 1: expected 20 digits, found 3"),
        (format!("decode {unequal}"), "0000 0000", "block 1 does not have its 4 symbols"),
        (format!("decode {odd} --decoder hamming"), "", "only for the families plain"),
        (format!("decode {odd} --list 17"), "", "between 0 and 16"),
        (format!("decode {odd} --list 1 --decoder hamming"), "", "only the generic decoder"),
        ("decode --block 8 -l 32 -d 13 --decoder generic".to_owned(), "", "steps"),
        ("decode --block 8 -l 32 -d 13 --list 6".to_owned(), "", "steps"),
        ("info --blocks 2x2,1x1 -d 2".to_owned(), "", "needs blocks of one size"),
        ("info --interleave 2 -l 3 --c1 full --c2 full".to_owned(), "", "cannot be interleaved"),
        ("weight -q 3 --blocks 2x1,1x1".to_owned(), "8 3", "block 1 is 1x1"),
        ("weight --blocks 2x2^0".to_owned(), "", "is not a run of blocks"),
    ] {
        run(&arguments, input).assert_refused(cause);
    }
}
