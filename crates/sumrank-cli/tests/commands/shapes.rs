//! Every command on blocks of other shapes, and in other families.

use crate::support::{json, output, run};

/// The shape, and the rest of the code.
const CODES: [(&str, &str); 10] = [
    ("--block 8", "-l 32 -d 13"),
    ("--block 1 -q 256", "-l 255 -d 33"),
    ("--block 3x2 -q 8", "-l 9 --component bch:7 --component goppa:3"),
    ("--block 16", "-l 3 -d 20"),
    ("", "--family plain -l 15 -d 7"),
    ("--block 3", "--family first-column -l 7 -d 5"),
    ("--block 5x3", "--family columns -l 7 -d 5"),
    ("--block 4 -q 16", "--family lrs -l 15 -d 17"),
    ("--block 64", "--family gabidulin -d 17"),
    ("", "--family sum-rank-bch -l 15 -d 6"),
];

#[test]
fn words_survive_the_channel_in_every_form() {
    for (shape, rest) in CODES {
        let code = format!("{shape} {rest}");
        let distance = json(&format!("info {code}"))["distance"].as_u64().unwrap();
        let (sent, radius) =
            (output(&format!("encode {code} --random 300"), ""), (distance - 1) / 2);
        let received = output(&format!("channel {shape} --weight {radius}"), &sent);
        let errors = output(&format!("decode {code} --output error"), &received);
        assert_eq!(
            output(&format!("weight {shape}"), errors),
            format!("{radius}\n").repeat(300),
            "{code}"
        );

        // Hinted words, plain ones in any spelling, and failures share a batch.
        let hinted =
            output(&format!("channel {shape} --weight 1 --erasures {}", distance - 3), &sent);
        let lines =
            hinted.lines().zip(received.lines()).enumerate().map(|(index, (hinted, plain))| {
                match index % 4 {
                    0 => format!("{hinted}\n"),
                    1 => format!("{}\r\n", plain.to_uppercase()),
                    2 => format!("{},\n", plain.replace(' ', ",")),
                    _ => format!("{plain}\n"),
                }
            });
        let decoded =
            run(&format!("decode {code} --threads 3"), String::from_iter(lines) + "failed\n");
        assert!(
            decoded.stderr.contains(&format!("greatest weight {radius}, radius {radius}")),
            "{code}"
        );
        assert!(output(&format!("encode {code}"), decoded.stdout) == sent + "failed\n", "{code}");
    }
}

#[test]
fn a_word_beyond_the_radius_fails_in_its_own_line() {
    let (code, shape) = ("--block 8 -l 32 -d 13", "--block 8");
    let sent = output(&format!("encode {code} --random 1"), "");
    let bad = output(&format!("channel {shape} --weight 7"), &sent);
    let decoded = run(
        &format!("decode {code} --output codeword"),
        format!("{bad}{sent}{bad}{bad}{sent}{bad}"),
    );
    assert_eq!(
        (decoded.status, decoded.stdout),
        (Some(1), format!("failed\n{sent}failed\nfailed\n{sent}failed\n"))
    );
}

#[test]
fn the_arguments_name_the_same_code_and_the_defaults_change_nothing() {
    for (shape, rest) in CODES {
        let info = json(&format!("info {shape} {rest}"));
        let arguments = info["arguments"].as_array().unwrap().iter().map(|it| it.as_str().unwrap());
        assert_eq!(json(&format!("info {}", Vec::from_iter(arguments).join(" "))), info);
    }
    for command in ["demo", "info -l 15 -d 7", "encode -l 15 -d 7 --random 3"] {
        assert_eq!(
            output(&format!("{command} --block 2x2 -q 2 --family sr"), ""),
            output(command, "")
        );
    }
}

#[test]
fn the_demo_fits_a_screen_and_shows_a_block_of_rank_two() {
    let sized = CODES.map(|(shape, rest)| format!("{shape} {rest}"));
    let chosen = [
        "",
        "--block 16",
        "--family gabidulin --block 8",
        "--family lrs --block 8 -q 256",
        "--family sum-rank-bch --block 3",
    ];
    for code in sized.iter().map(String::as_str).chain(chosen) {
        let text = output(&format!("demo {code}"), "");
        assert!(
            text.lines().all(|line| line.chars().count() <= 80) && text.lines().count() <= 40,
            "{text}"
        );
        assert!(text.contains("The message was recovered.\n\nTry next:"), "{text}");
        assert!(
            text.contains("rank 2") || code.contains("gabidulin") || code.contains("--block 1 "),
            "{text}"
        );
    }
    for code in ["", "--block 8", "--family plain"] {
        let text = output(&format!("demo {code}"), "");
        for suggestion in text.lines().filter_map(|line| line.strip_prefix("  sumrank ")) {
            output(suggestion.split('#').next().unwrap(), "");
        }
    }
}

#[test]
fn a_witness_is_a_codeword_of_the_distance() {
    let (code, shape) = ("--block 3 -l 20 -d 7", "--block 3");
    let witness = format!("{}\n", json(&format!("distance {code}"))["witness"].as_str().unwrap());
    assert_eq!(output(&format!("weight {shape}"), &witness), "7\n");
    assert_eq!(output(&format!("decode {code} --output codeword"), &witness), witness);
}

#[test]
fn export_writes_each_matrix_of_a_larger_code() {
    let rows = |part: &str| {
        let text = output(&format!("export --block 3 -l 2 -d 4 --format text --only {part}"), "");
        Vec::from_iter(
            text.lines()
                .filter(|line| !line.is_empty() && !line.starts_with('#'))
                .map(str::to_owned),
        )
    };
    assert_eq!(rows("c1"), ["0 0"]);
    assert!(matches!(&rows("c3")[..], [row] if row.starts_with("1 ")));
    assert_eq!((rows("g").len(), rows("h").len(), rows("h")[0].split(' ').count()), (6, 12, 18));
}

#[test]
fn bad_input_gets_one_line_that_says_what_would_work() {
    let word = output("encode --block 4 -l 15 -d 9 --random 1", "");
    for (arguments, input, cause) in [
        ("info --block 4x8 -l 5 -d 3", "", "its transpose, 8x4"),
        ("channel --weight 1 -q 6", "", "such as 5 or 7"),
        ("info --block 17 -l 5 -d 3", "", "may have 16 rows"),
        ("info --family gabidulin --block 65 -d 3", "", "64 rows would fit"),
        ("info --block 3 -l 7 --component bch:3", "", "takes 3 components"),
        ("info --block 3 -l 7", "", "--component SPEC 3 times"),
        ("info -l 7 --c1 full --c2 full --component full", "", "not both"),
        (
            "info --family lrs --block 4 -l 15 -d 3",
            "",
            "the least q that would do is 16; --family sr",
        ),
        (
            "weight --block 3",
            "123 481\n",
            "line 1: block 1 has the symbol 0x8, and the greatest in its field is 0x7",
        ),
        ("decode --block 8 -l 15 -d 9", &word, "is this a word of 8x8 blocks"),
        ("decode -l 15 -d 9", &word, "check --block and -q"),
        ("decode --block 4 -l 14 -d 9", &word, "expected 14 blocks, found 15"),
        ("decode --block 4 -l 16 -d 9", &word, "expected 16 blocks, found 15"),
        ("decode --block 4 -l 15 -d 9 --decoder reduction", &word, "auto decodes this code"),
        ("channel --block 4 --weight 61", &word, "between 0 and 60"),
        ("spectrum --block 8 -l 32 -d 13", "", "at most 25 bits"),
        ("export --block 8 -l 300 -d 9 --format text", "", "which 256 such blocks meet"),
        ("export --block 3 -l 7 -d 5 --format text --only c4", "", "has 3 components"),
    ] {
        run(arguments, input).assert_refused(cause);
    }
    assert!(
        run("channel --weight 1", &word).stderr.contains("warning: the digits come in groups of 4")
    );
}

#[test]
fn the_longest_lines_of_large_blocks_are_read() {
    let word = vec!["0".repeat(63) + "1"; 65_535].join(",");
    assert_eq!(output("weight --block 16", word), "65535\n");
}
