use serde_json::json;

use super::{Folder, GAPS, entry};

const FORMULAS: [&str; 2] = [
    "G.f.: x/(1-5*x+6*x^2). - _Ren\u{E9}e Writer_, Jan 02 2003",
    "a(n) = 2*a(n-1) + 1.",
];

fn clean() -> String {
    entry(900_001, 0, GAPS, "a(n) = 3^n - 2^n.", &FORMULAS)
}

#[test]
fn every_encoding_gives_the_same_records() {
    let records = |bytes: Vec<u8>| Folder::new().with("a.seq", bytes).audit("a.seq --json");
    let text = clean();
    let expected = records(text.clone().into());
    assert_eq!(expected.verdicts(), ["proved", "refuted at 2"]);
    let marked = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    for bytes in [
        marked.clone().into_bytes(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.chars().map(|c| c as u8).collect(),
        text.replace('\n', "\r").into_bytes(),
        text.replace("A900001 ", "A900001\t").into_bytes(),
    ] {
        assert_eq!(records(bytes).out, expected.out);
    }
    assert_eq!(
        records(text.replace('-', "\u{2212}").into()).verdicts(),
        expected.verdicts()
    );
}

#[test]
fn the_sites_json_is_read_in_each_of_its_shapes() {
    let link = "<a href=\"/index/Rec\">Index entries for linear recurrences</a>, signature (5,-6).";
    let one = json!({
        "number": 900_001,
        "data": GAPS,
        "name": "a(n) = 3^n - 2^n.",
        "offset": "0,3",
        "formula": FORMULAS,
        "link": [link],
    });
    for (text, entries) in [
        (one.to_string(), 1),
        (format!("{one}\n{one}\n"), 2),
        (format!("{:#}", json!([one, one])), 2),
        (
            format!(
                "{:#}",
                json!({"count": 1, "greeting": "{", "results": [one], "start": 0})
            ),
            1,
        ),
    ] {
        let run = Folder::new().with("a.json", &text).audit("a.json --json");
        assert_eq!(
            run.verdicts(),
            ["proved", "refuted at 2", "proved"].repeat(entries)
        );
        let line = run.records()[1]["line"].as_u64().unwrap() as usize;
        assert!(text.lines().nth(line - 1).unwrap().contains(FORMULAS[1]));
    }
}

#[test]
fn damaged_files_in_a_tree_do_not_stop_the_run() {
    let folder = Folder::new()
        .with("tree/1/binary.seq", [1, 0, 0, 0, 255])
        .with("tree/2/cut.json", "[{\"number\": 900002, \"data\": \"1,2")
        .with(
            "tree/3/terms.seq",
            entry(900_003, 0, "1,2,x", "a(n) = n.", &[]),
        )
        .with(
            "tree/4/deep.seq",
            entry(
                900_004,
                0,
                GAPS,
                "Words.",
                &[&format!("a(n) = {}", "(".repeat(50_000))],
            ),
        )
        .with("tree/5/good.seq", clean())
        .with("tree/README.md", "claim: not one")
        .with("tree/b900001.txt", "0 0\n1 1\n");
    let run = folder.audit("tree --json");
    assert_eq!(
        run.verdicts(),
        [
            "unreadable",
            "unreadable",
            "unreadable",
            "unreadable",
            "proved",
            "refuted at 2"
        ]
    );
    assert_eq!(run.code, 1);
}

#[test]
fn a_reply_with_entries_missing_says_so() {
    let audit = |reply: String| Folder::new().with("a.json", reply).audit("a.json --json");
    for (reply, cause) in [
        (json!({"count": 0, "results": null}), "matched no entry"),
        (json!(null), "matched no entry"),
        (json!({"count": 5000, "results": null}), "matched 5000"),
    ] {
        let run = audit(format!("{reply:#}"));
        assert!(
            run.code == 2 && run.errors.contains(cause),
            "{}",
            run.errors
        );
    }
    let one = json!({"number": 900_001, "data": GAPS, "name": "a(n) = 3^n - 2^n.", "offset": "0"});
    let run = audit(json!({"count": 12, "results": [one], "start": 10}).to_string());
    assert_eq!(run.verdicts(), ["consistent", "unreadable"]);
    assert!(
        run.out
            .contains("one page of several, with 1 of 12 entries")
    );
}
