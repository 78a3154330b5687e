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

fn gaps(formulas: &[&str]) -> Folder {
    Folder::new().with(
        "a.seq",
        entry(900_001, 0, GAPS, "a(n) = 3^n - 2^n.", formulas),
    )
}

#[test]
fn each_open_line_has_a_class() {
    let cases = [
        (
            "Counts the words over three letters that have the last.",
            "prose",
        ),
        ("a(n) ~ 3^n.", "asymptotic"),
        ("a(n) <= 3^n.", "inequality"),
        ("a(n) = Sum_{d|n} mu(d)*b(n/d).", "number-theory"),
        (
            "G.f.: 1/Q(0), where Q(k) = 1 - x/Q(k+1).",
            "continued-fraction",
        ),
        ("a(n) = A900009(n).", "cites"),
        ("a(n) = T(n, 2).", "table"),
        ("a(n) = 1 (halved).", "unsure"),
        ("a(n) = 3^n -* 2^n).", "syntax"),
    ];
    let (lines, classes): (Vec<_>, Vec<_>) = cases.into_iter().unzip();
    let folder = gaps(&lines);
    let records = folder.audit("a.seq --json").records();
    assert_eq!(
        Vec::from_iter(records.iter().map(|record| &record["class"])),
        classes
    );
    let out = folder.audit("a.seq --html page.html").out;
    for report in [out, folder.read("page.html")] {
        assert!(
            report.contains("open: 1 unsure, 1 cites, 1 syntax, 1 table,"),
            "{report}"
        );
        assert_eq!(report.matches("asymptotic").count(), 3, "{report}");
    }
}

#[test]
fn errors_are_split_by_kind() {
    let folder = gaps(&[
        "a(n) = 3^(n+1) - 2^(n+1).",
        "a(n) = 3^n - 2^n + 0^n for n >= 0.",
        "a(n) = 3^n + 2^n.",
    ]);
    let records = folder.audit("a.seq --json").records();
    let kinds = Vec::from_iter(records.iter().map(|record| &record["error"]));
    assert_eq!(kinds, ["index", "range", "formula"]);
    assert_eq!(
        records[0]["replacement"],
        "a(n) = 5*a(n-1) - 6*a(n-2) for n >= 2"
    );
    let out = folder.audit("a.seq --failures").out;
    assert!(out.starts_with("refuted     A900001  a.seq:6\n"), "{out}");
    assert!(out.contains("errors: 1 wrong formula, 1 wrong index, 1 wrong range\n"));
    assert!(out.contains("a.seq:4") && out.contains("instead:  a(n) = 5*a(n-1) - "));
}

#[test]
fn a_replacement_has_its_coefficients_moved() {
    let terms = "1,2,6,20,70,252,924,3432";
    let text = entry(900_001, 0, terms, "a(n) = C(2n, n).", &["a(n) = 2^n."]);
    let run = Folder::new().with("a.seq", text).audit("a.seq --json");
    assert_eq!(
        run.records()[0]["replacement"],
        "n*a(n) = 2*(2*n-1)*a(n-1) for n >= 1"
    );
}

#[test]
fn a_restated_definition_says_so() {
    let folder = gaps(&["a(n) = -2^n + 3^n.", "a(n) = 3*a(n-1) + 2^(n-1)."]);
    let records = folder.audit("a.seq --json").records();
    assert_eq!(records[0]["restates"], true);
    assert!(records[1]["restates"].is_null());
}

#[test]
fn junit_cases_have_names_of_their_own() {
    let folder = folder();
    folder.audit(". c.seq --junit report.xml");
    let report = folder.read("report.xml");
    let cases = report.split("<testcase name=\"").skip(1);
    let names = std::collections::BTreeSet::from_iter(cases.map(|case| case.split('"').next()));
    assert_eq!(names.len(), 10);
    assert!(names.contains(&Some("A900001:4")) && names.contains(&Some("A900001:4.2")));
}

#[test]
fn no_clause_lands_in_a_sage_comment() {
    let claims = "given: a(n) = 2*a(n-1) for n >= 1; a(0) = 1\nclaim: a(n) = 2^n\n";
    let out = Folder::new()
        .with("a.claims", claims)
        .audit("a.claims --syntax sage")
        .out;
    assert!(
        out.contains("; a(0) == 1  # clause 1 for n >= 1\n"),
        "{out}"
    );
}
