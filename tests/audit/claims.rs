use super::Folder;

fn code(text: &str) -> i32 {
    Folder::new().with("a.claims", text).audit("a.claims").code
}

#[test]
fn the_exit_code_follows_verdicts_and_expectations() {
    let wrong = "given: a(n) = n^2\nclaim: a(n) = n\n";
    assert_eq!(code("claim: (n+1)^2 = n^2 + 2n + 1"), 0);
    assert_eq!(code(wrong), 1);
    assert_eq!(code(&format!("{wrong}expect: refuted at 2")), 0);
    assert_eq!(code(&format!("{wrong}expect: undecided or refuted")), 0);
    assert_eq!(code(&format!("{wrong}expect: refuted at 3")), 1);
    assert_eq!(code("claim: n = n\nexpect: refuted"), 1);
    assert_eq!(code("claim: n = n\n\nclaim: n = ("), 3);
    assert_eq!(code("# nothing here"), 2);
    assert_eq!(Folder::new().audit("missing.claims").code, 2);
}

#[test]
fn a_bad_block_is_named_and_the_run_goes_on() {
    let text = "name: typo\ngivn: a(n) = n\nclaim: a(n) = n\n\nname: no-claim\ngiven: a(n) = \
        n\nname: contradictory\ngiven: a(n) = n; a(1) = 2\nclaim: a(n) = 5\n\nname: \
        odd-expectation\nclaim: n = n\nexpect: true\n\nname: fine\ngiven: a(0) = 1\ngiven: a(n) \
        = 2a(n-1)\nclaim: a(n) =\n   2^n  # wrapped\n";
    let run = Folder::new()
        .with("a.claims", text)
        .audit("a.claims --json");
    assert_eq!(
        run.verdicts(),
        [
            "unreadable",
            "unreadable",
            "unreadable",
            "unreadable",
            "proved"
        ]
    );
    let lines: Vec<_> = run
        .records()
        .iter()
        .map(|record| record["line"].as_u64().unwrap())
        .collect();
    assert_eq!(lines, [2, 5, 9, 13, 18]);
}

#[test]
fn shards_divide_the_run_and_threads_keep_its_order() {
    let block = |power| {
        format!("name: p{power}\ngiven: a(n) = n^{power}\nclaim: a(2n) = 2^{power} a(n)\n\n")
    };
    let folder = Folder::new().with("a.claims", String::from_iter((0..20).rev().map(block)));
    let whole = folder.audit("a.claims --json --threads 1").out;
    assert_eq!(whole.lines().count(), 20);
    assert_eq!(folder.audit("a.claims --json --threads 5").out, whole);
    for index in 1..=3 {
        let shard = folder
            .audit(&format!("a.claims --json --shard {index}/3"))
            .out;
        assert_eq!(
            Vec::from_iter(shard.lines()),
            Vec::from_iter(whole.lines().skip(index - 1).step_by(3))
        );
    }
    assert!(
        folder
            .audit("a.claims --shard 0/3")
            .errors
            .contains("from 1 to N")
    );
}
