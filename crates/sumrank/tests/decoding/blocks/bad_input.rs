//! Each is refused in one line that names the cause.

use sumrank::{BlockHint, BlockHints, Code, Error, Symbol};

use super::support::code;

fn says<T>(result: Result<T, Error>, cause: &str) {
    let message = result.err().unwrap_or_else(|| panic!("no error, for {cause}")).to_string();
    assert!(message.contains(cause) && !message.contains('\n'), "{message}");
}

#[test]
fn a_code_that_cannot_be_is_refused_with_what_would_work() {
    for (arguments, cause) in [
        ("--block 4x8 -l 5 -d 3", "its transpose, 8x4"),
        ("--block 0 -l 5 -d 3", "at least one row"),
        ("--block 8x -l 5 -d 3", "such as 8 or 8x4"),
        ("--block 4 -q 10 -l 5 -d 3", "a prime power from 2 to 256, such as 9 or 11"),
        ("--block 4 -q 512 -l 5 -d 3", "such as 256, and is 512"),
        ("--block 17 -l 5 -d 3", "may have 16 rows, and --family lrs"),
        ("--block 2x41 -q 3 -l 5 -d 3", "40 columns would fit"),
        ("--block 9 -q 256 -l 5 -d 3 --family lrs", "8 rows would fit"),
        ("--block 4 -l 5 -d 21", "between 1 and 20"),
        ("--block 4 -l 65536 -d 3", "the limit is 65535"),
        ("--block 4 -l 5", "a distance is needed"),
        ("--block 4 -d 5", "-l must give"),
        ("--block 3 -l 7 --component full", "takes 3 components, C1 first, and was given 1"),
        ("--block 3x1 -l 7 -d 3 --component full", "not both"),
        ("--block 3x1 -l 7 --component zero", "dimension 0"),
        ("--block 3x1 -l 7 --component qr", "over GF(8) there are bch"),
        ("--family plain --block 5 -l 5 -d 3", "at most 16 bits"),
        ("--family plain --block 3 -l 5 -d 6", "distances up to 5"),
        ("--family columns --block 8 -l 9000 -d 3", "the limit is 65535"),
        ("--family lrs -q 16 -l 16 -d 3", "the least q that would do is 17; --family sr"),
        ("--family lrs -q 16 -l 300 -d 3", "q = 512, which is past the limits"),
        ("--family lrs -q 16 -l 3 --component full", "no components"),
        ("--family gabidulin --block 8 -l 2 -d 3", "one block"),
        ("--family sum-rank-bch --block 3x2 -l 7 -d 3", "square"),
        ("--family sum-rank-bch --block 3 -l 9 -d 3", "coprime to M = 3"),
        ("--family sum-rank-bch --block 8 -l 1023 -d 3", "a field past 2^64"),
        ("--family sum-rank-bch -l 65535 -d 257", "a distance up to"),
        ("--family rs -l 7 -d 3", "they are sr, plain"),
        ("-l 7 -d", "-d needs a value"),
        ("-l 7 -x 3", "is not one of"),
    ] {
        says(arguments.parse::<Code>(), cause);
    }
}

#[test]
fn input_that_does_not_fit_changes_nothing() {
    for code in [
        "-l 15 -d 7",
        "--block 3 -l 15 -d 7",
        "--block 10x2 -l 15 -d 7",
        "--family lrs --block 5x2 -q 16 -l 15 -d 7",
    ]
    .map(code)
    {
        let (mut decoder, size) = (code.decoder().unwrap(), code.word_bytes());
        for bytes in [0, size - 1, size + code.shape().block_bytes()] {
            says(decoder.correct(&mut vec![0; bytes]), &format!("takes {size} bytes"));
            assert!(!code.contains(&vec![0; bytes]));
        }
        says(code.encode(&vec![0; code.message_bytes(1) + 1]), "a message has");
        says(
            decoder.correct_batch(&mut vec![0; 2 * size], &[BlockHints::new()], &mut [Ok(0); 2]),
            "hints for 1",
        );

        let mut words = vec![0; 2 * size];
        (words[0], words[2 * size - 1]) = (1, 0xff);
        says(decoder.correct_batch(&mut words, &[], &mut [Ok(0); 2]), "which is outside GF(");
        says(code.messages(&words), "which is outside GF(");
        says(code.shape().weight(&words), "which is outside GF(");
        for (hint, cause) in [
            ((15, BlockHint::Lost), "names block 15"),
            ((0, BlockHint::Row(0)), "v must be from 1"),
            ((0, BlockHint::Column(Symbol(1 << 20))), "u must be from 1"),
        ] {
            says(
                decoder.correct_with_hints(&mut words[..size], &BlockHints::from_iter([hint])),
                cause,
            );
        }
        assert_eq!(words[0], 1);
    }
}
