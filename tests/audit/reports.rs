use super::{Folder, GAPS, entry};

const HOSTILE: &str = "name: ../</h2><script>alert(\"x\")</script>\u{1B}[2J\nclaim: n <b> n\n\n\
                       name: ../same\nclaim: sqrt(1 + x)^2 = 1 + x\n\n";

fn folder() -> Folder {
    let formulas = ["a(n) = 5a(n-1) - 6a(n-2) = 3a(n-1) + 2^(n-1).", "a(n) = n."];
    Folder::new()
        .with("a.claims", HOSTILE)
        .with("b.claims", HOSTILE)
        .with(
            "c.seq",
            entry(900_001, 0, GAPS, "a(n) = 3^n - 2^n.", &formulas),
        )
}

#[test]
fn each_decided_formula_has_its_own_certificate() {
    let folder = folder();
    let records = folder.audit(". --json --out out").records();
    let paths: Vec<_> = records
        .iter()
        .filter_map(|record| record["certificate"].as_str())
        .collect();
    let expected = [
        "___same.5",
        "___same+4.5",
        "A900001.4",
        "A900001.4.2",
        "A900001.5",
    ];
    assert_eq!(paths, expected.map(|name| format!("out/{name}.ron")));
    for record in records
        .iter()
        .filter(|record| record["certificate"].is_string())
    {
        assert!(
            folder
                .read(record["certificate"].as_str().unwrap())
                .contains(&format!("claim: {}", record["claim"]))
        );
    }
    assert_eq!(
        folder.run(env!("CARGO_BIN_EXE_holocert-check"), "out").code,
        0
    );
}

#[test]
fn the_summary_starts_with_what_is_refuted() {
    let out = folder().audit(".").out;
    assert!(out.starts_with("refuted     A900001  ./c.seq:5\n"), "{out}");
    assert!(out.contains("at n = 2 the left side is 5 and the right side 2"));
    assert!(out.ends_with("7 formulas: 1 refuted, 4 proved, 2 unreadable\n"));
    assert!(!out.contains('\u{1B}'));
}

#[test]
fn other_peoples_text_stays_text() {
    let folder = folder();
    folder.audit(". --html page.html --junit report.xml");
    let (page, junit) = (folder.read("page.html"), folder.read("report.xml"));
    for report in [&page, &junit] {
        assert!(
            report.contains("&lt;script&gt;alert(&quot;x&quot;)")
                && !report.contains("<script>alert")
                && !report.contains('\u{1B}')
        );
    }
    assert!(page.contains("<msqrt>") && !page.contains("src=") && !page.contains("href="));
    assert!(junit.contains("tests=\"7\" failures=\"1\" errors=\"0\" skipped=\"2\""));
}

#[test]
fn a_report_never_replaces_an_input() {
    let folder = folder();
    assert_eq!(folder.audit("a.claims --html a.claims").code, 2);
    assert_eq!(folder.read("a.claims"), HOSTILE);
}
