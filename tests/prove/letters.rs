//! What the commands print for statements in several variables. The cases are model-labelled.

use super::{holocert, json, text};

const BINOMIAL_THEOREM: &str = "sum(k=0..n, C(n,k)*x^k*y^(n-k)) = (x+y)^n";

fn printed(arguments: &[&str]) -> String {
    text(&holocert(arguments).stdout)
}

#[test]
fn the_reading_is_printed_with_any_verdict() {
    let proved = printed(&["prove", BINOMIAL_THEOREM]);
    assert!(proved.starts_with("proved"), "{proved}");
    assert!(proved.contains("\n  read: n as an integer >= 0; x, y as free\n"));

    let (code, record) = json(&[
        "prove",
        "(m^2)! = m^2*(m^2 - 1 + binomial(0, m))!*r/r + 0^m",
    ]);
    assert_eq!(code, 3, "{record}");
    assert_eq!(record["read"], "m as an integer >= 0; r as free");
}

#[test]
fn a_counterexample_gives_every_letter_a_value() {
    let (code, record) = json(&["prove", "C(r+m, n) = C(r, n) + m!"]);
    assert_eq!(code, 1, "{record}");
    assert_eq!(record["range"], "n >= 0, m >= 0, all r");
    let at = record["counterexample"]["at"].as_object().unwrap();
    assert_eq!(Vec::from_iter(at.keys()), ["m", "n", "r"]);
    assert!(at.values().all(|value| value.is_string()));
}

#[test]
fn terms_may_have_parameters() {
    let output = holocert(&["terms", "--given", "a(n) = y^n", "--count", "3"]);
    assert_eq!(text(&output.stdout), "0 1\n1 y\n2 y^2\n");
    assert_eq!(text(&output.stderr), "read: y as free\n");
}

#[test]
fn other_syntaxes_keep_the_range() {
    let claim = "r*C(n,m) = r*C(n,n-m) for 0 <= m <= n";
    for (syntax, range) in [
        ("maple", "(* for m >= 0, m <= n, all r *)"),
        ("latex", r"\quad (m \ge 0,\ m \le n,\ \text{all } r)"),
    ] {
        let shown = printed(&["prove", claim, "--syntax", syntax]);
        assert!(shown.contains(range), "{shown}");
    }
}

#[test]
fn explain_has_words_for_regions_and_points() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("claim.ron");
    let path = path.to_str().unwrap();
    for (claim, words) in [
        (
            "sum(k=0..n, C(k,m)) = C(n+1,m+1)",
            "with the other letters fixed",
        ),
        ("C(r,n) = r^n", "Evaluate exactly at "),
    ] {
        holocert(&["prove", claim, "-o", path]);
        for format in ["text", "markdown", "latex"] {
            let shown = printed(&["explain", path, "--format", format]);
            assert!(shown.contains(words), "{shown}");
        }
    }
}

#[test]
fn the_reports_of_an_audit_name_the_point() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name).to_str().unwrap().to_string();
    let (claims, page, suite) = (path("a.claims"), path("a.html"), path("a.xml"));
    std::fs::write(&claims, "claim: x*C(n,m) = x*m for 0 <= m < n\n").unwrap();
    let summary = printed(&["audit", &claims, "--html", &page, "--junit", &suite]);
    let [page, suite] = [page, suite].map(|path| std::fs::read_to_string(path).unwrap());
    for report in [&summary, &page, &suite] {
        assert!(report.contains("m = 0, n = 1, x = "), "{report}");
    }
    assert!(page.contains("<mo>&le;</mo>") && page.contains("0 &lt;= m &lt; n"));
    assert!(summary.contains("x as free") && page.contains("x as free"));
}
