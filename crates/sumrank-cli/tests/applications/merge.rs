use crate::Sandbox;
use crate::simulate::{FIXTURE, RUN};

/// A directory with the fixture's run as the files 1, 2, … `count`.
fn with_shards(count: usize) -> Sandbox {
    let sandbox = Sandbox::new();
    for index in 1..=count {
        sandbox.succeeds(&format!("{RUN} --shard {index}/{count} -o {index}"));
    }
    sandbox
}

/// The fixture with every cell changed, and another delimiter.
fn resaved(delimiter: u8, change: impl Fn(&str) -> String) -> String {
    let mut writer = csv::WriterBuilder::new().delimiter(delimiter).from_writer(Vec::new());
    for record in
        csv::ReaderBuilder::new().has_headers(false).from_reader(FIXTURE.as_bytes()).records()
    {
        writer.write_record(record.unwrap().iter().map(&change)).unwrap();
    }
    String::from_utf8(writer.into_inner().unwrap()).unwrap()
}

#[test]
fn shards_merge_to_the_single_run_in_any_order_and_in_stages() {
    let sandbox = with_shards(7);
    assert_eq!(sandbox.succeeds("merge 7 2 1 4 3 6 5"), FIXTURE.as_bytes());

    sandbox.fails("merge 1 2 3 6 -o some", 1, "missing shards: 4-5+7 of 7");
    sandbox.write("joined", ["7", "4", "5"].map(|name| sandbox.read(name)).concat());
    assert_eq!(sandbox.succeeds("merge joined some --plot a.svg"), FIXTURE.as_bytes());
    assert!(sandbox.read_text("a.svg").contains("34 bits, distance 7"));
}

#[test]
fn shards_may_outnumber_the_words() {
    let (sandbox, run) =
        (Sandbox::new(), "simulate -l 3 -d 3 --channel weight --points 2 --words 1");
    sandbox.succeeds(&format!("{run} --shard 1/2 -o 1 --plot a.svg"));
    sandbox.succeeds(&format!("{run} --shard 2/2 -o 2"));
    assert_eq!(sandbox.succeeds("merge 1 2"), sandbox.succeeds(run));
}

#[test]
fn overlaps_and_other_runs_are_refused() {
    let sandbox = with_shards(2);
    sandbox.write("whole", FIXTURE);
    sandbox.write("twice", sandbox.read("1").repeat(2));
    sandbox.fails("merge 1 2 1", 2, "overlap: 1 of 2");
    sandbox.fails("merge whole 2", 2, "overlaps");
    sandbox.fails("merge twice 2", 2, "twice: line 6: the shards overlap");
    for (old, new, cause) in [
        ("-d 7", "-d 5", "its c1 is"),
        ("551615", "551614", "its seed is"),
        ("0.05", "0.06", "its loss is"),
        ("2000", "2001", "its run_words is"),
        (",0.1 ", " ", "its points differ"),
        ("2/2", "3/3", "a different split"),
    ] {
        sandbox.succeeds(&format!("{RUN} --shard 2/2 -o other").replace(old, new));
        sandbox.fails("merge 1 other", 2, cause);
    }
}

#[test]
fn files_are_read_as_spreadsheets_and_editors_save_them() {
    let sandbox = Sandbox::new();
    let utf16 = format!("\u{feff}{}", resaved(b'\t', str::to_owned))
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let german = resaved(b';', |cell| cell.replace("0.00001", "1.00E-05").replace('.', ","));
    let texts = [
        FIXTURE.to_owned(),
        format!("\u{feff}{}", FIXTURE.replace('\n', "\r\n")),
        FIXTURE.trim_end().replace('\n', "\r"),
        format!("{}\u{1a}", FIXTURE.replacen('\n', "\n\u{feff}", 1)),
        format!("sep=;\n{german};;;\n"),
        format!("My run, \"final\n\n{}", FIXTURE.replacen("point,words", " Point , WORDS", 1)),
        FIXTURE.replace(",2000,", ",2000.0,").replace('\n', ",note\n\n"),
    ];
    for bytes in texts.map(String::into_bytes).into_iter().chain([utf16]) {
        sandbox.write("saved", bytes);
        assert_eq!(sandbox.succeeds("merge saved"), FIXTURE.as_bytes());
    }
}

#[test]
fn rounded_or_edited_files_are_refused() {
    let sandbox = Sandbox::new();
    let (header, rows) = FIXTURE.split_once('\n').unwrap();
    for (text, cause) in [
        (
            FIXTURE.replace("s18446744073709551615", "1.84467E+19"),
            "line 2: seed is \"1.84467E+19\"",
        ),
        (FIXTURE.replace("s18446744073709551615", "18446744073709500000"), "may have been rounded"),
        (FIXTURE.replace("551615", "500000"), "rounded or edited"),
        (FIXTURE.replace("0.00001", "0.00"), "rounded or edited"),
        (FIXTURE.replace("\n0.1,2000", "\n\n\n0.1,2.000"), "line 6: words is \"2.000\""),
        (FIXTURE.replace("0.1,2000", "0.1,2E+03"), "plain digits"),
        (FIXTURE.replace("0.1,2000", "0.1,1999"), "a row says 1999"),
        (FIXTURE.replace("0.1,2000", "0.1,2"), "add up to more than words"),
        (FIXTURE.replace("1 of 1", "01-Jan"), "line 2: shards is"),
        (FIXTURE.replace("two-step", "=1+1"), "decoder is \"=1+1\""),
        (FIXTURE.replace(",1\n", ",5\n"), "the version is 5"),
        (FIXTURE.replace("wrong", "other"), "there is no column wrong"),
        (FIXTURE[..FIXTURE.len() - 30].to_owned(), "line 4: version is missing"),
        (format!("{header}\n{}", rows.split_once('\n').unwrap().1), "a row is missing"),
        (format!("{header}\n0\0.\0"), "line 2: this is not text"),
        (header.to_owned(), "no rows"),
        (String::new(), "not a simulation's CSV"),
    ] {
        sandbox.write("saved", text);
        sandbox.fails("merge saved", 2, cause);
    }
}
