//! `--with`.

use super::{Folder, GAPS, entry};

const THREES: &str = "1,3,9,27,81,243,729,2187,6561,19683";

fn folder(formulas: &[&str]) -> Folder {
    let words = entry(
        900_003,
        0,
        THREES,
        "Number of words.",
        &["a(n) = 3^n, for n < 50."],
    );
    let table = entry(900_004, 0, THREES, "A triangle.", &[]) + "%K A900004 nonn,tabl\n";
    Folder::new()
        .with(
            "own.seq",
            entry(900_001, 0, GAPS, "a(n) = 3^n - 2^n.", formulas),
        )
        .with(
            "oeis/A900/A900002.seq",
            entry(900_002, 0, THREES, "a(n) = 3^n.", &["a(n) = 1."]),
        )
        .with("oeis/more.seq", words + &table)
}

#[test]
fn a_cited_entry_gives_its_definition_or_its_terms() {
    let run = folder(&[
        "a(n) = A900002(n) - 2^n.",
        "a(n) = A900003(n) - 2^n.",
        "a(n) = A900003(n) - 1.",
        "a(n) = A900004(n) - 1.",
        "a(n) = A900005(n).",
    ])
    .audit("own.seq --with oeis --json");
    let expected = [
        "proved",
        "consistent",
        "refuted at 1",
        "unreadable",
        "unreadable",
    ];
    assert_eq!(run.verdicts(), expected);
    let records = run.records();
    assert_eq!(
        records[0]["relies_on"][0],
        "A900002, defined by the name: a(n) = 3^n."
    );
    assert_eq!(records[2]["relies_on"][0], "A900003, its 10 listed terms");
    let classes = [1, 3, 4].map(|at| records[at]["class"].as_str().unwrap());
    assert_eq!(classes, ["cites", "unsure", "cites"]);
}

#[test]
fn listed_terms_define_nothing() {
    let lines = ["a(n) = A900003(n) - 2^n.", "Conjecture: a(n) = 3^n - 2^n."];
    let run = folder(&[])
        .with("own.seq", entry(900_001, 0, &GAPS[..25], "Gaps.", &lines))
        .audit("own.seq --with oeis/more.seq --json");
    assert_eq!(run.verdicts(), ["consistent", "consistent"]);
}

#[test]
fn what_is_cited_must_be_entries() {
    let folder = folder(&[]).with("a.claims", "claim: n = n\n");
    for (path, cause) in [
        ("nowhere", "no such file"),
        ("a.claims", "only OEIS entries"),
    ] {
        let run = folder.audit(&format!("own.seq --with {path}"));
        assert_eq!(run.code, 2);
        assert!(
            run.errors.contains("--with") && run.errors.contains(cause),
            "{}",
            run.errors
        );
    }
    assert_eq!(
        folder
            .audit("own.seq --with oeis/more.seq --html oeis/more.seq")
            .code,
        2
    );
}

#[test]
fn a_transform_in_words_is_a_formula() {
    let cases = [
        (
            1,
            "1,4,13,40,121,364,1093",
            "Partial sums of A900002.",
            "(3^n - 1)/2",
        ),
        (
            0,
            "2,6,18,54,162,486",
            "First differences of A900002.",
            "2*3^n",
        ),
        (
            0,
            "1,4,16,64,256,1024",
            "Binomial transform of A900002.",
            "4^n",
        ),
        (
            0,
            "1,2,4,8,16,32",
            "Inverse binomial transform of A900002.",
            "2^n",
        ),
        (
            0,
            "1,4,16,64,256,1024",
            "INVERT transform of A900002.",
            "4^n",
        ),
        (
            0,
            "1,6,27,108,405",
            "Convolution of A900002 with itself.",
            "(n + 1)*3^n",
        ),
        (
            0,
            "1,5,19,65,211",
            "Convolution of A900002 and A000079.",
            "3^(n+1) - 2^(n+1)",
        ),
    ];
    for (offset, terms, words, formula) in cases {
        let text = entry(
            900_001,
            offset,
            terms,
            &format!("a(n) = {formula}."),
            &[words],
        );
        let run = folder(&[])
            .with("own.seq", text)
            .audit("own.seq --with oeis --json");
        assert_eq!(run.verdicts(), ["proved"], "{}", run.out);
    }
    let run = folder(&["Partial sums of A900002."]).audit("own.seq --with oeis --json");
    assert_eq!(run.records()[0]["class"], "unsure");
}

#[test]
fn a_shift_in_a_cited_entry_is_a_wrong_index() {
    let run = folder(&["a(n) = A900002(n+1) - 2^n."]).audit("own.seq --with oeis --json");
    assert_eq!(run.records()[0]["error"], "index");
}

/// The line is true with the 1 that the powers of 3 have at n = 0.
#[test]
fn a_cited_series_has_no_terms_before_its_offset() {
    let run = folder(&["a(n) = Sum_{k=0..n-1} A900006(k)*2^(n-1-k)."])
        .with(
            "late.seq",
            entry(900_006, 1, &THREES[2..], "Expansion of 3*x/(1-3*x).", &[]),
        )
        .audit("own.seq --with late.seq --json");
    assert_eq!(run.records()[0]["class"], "unsure", "{}", run.out);
}
