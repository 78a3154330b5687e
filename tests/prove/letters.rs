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
            "sum(k=0..n, C(k,m)*C(n-k,j)) = C(n+1,m+j+1)",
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

#[test]
fn true_claims_are_proved_as_they_are_printed() {
    for (claim, read) in [
        (
            "Sum_{n>=0} LegendreP(n,x) t^n = 1/sqrt(1-2x*t+t^2)",
            "x and t exchanged",
        ),
        (
            "Sum_{n>=0} HermiteH(n,x) t^n/n! = exp(2x*t-t^2)",
            "x and t exchanged",
        ),
        ("Sum_{k>=0} C(x,k) t^k = (1+t)^x", "x and t exchanged"),
        (
            "Sum_{n>=0} ChebyshevU(n,z) t^n = 1/(1-2z*t+t^2)",
            "t renamed x",
        ),
        (
            "Sum_{k>=0} C(n+k,2k)*C(2k,k)*x^k = LegendreP(n,2x+1)",
            "x as free",
        ),
        ("sum(k=0..n, C(x+k,x)) = C(x+n+1,x+1)", "x renamed x1"),
        (
            "sum(k=0..n, x^k) = (x^(n+1)-1)/(x-1) for x >= 2",
            "x1 as an integer",
        ),
        ("p^2 = p for 0 <= p <= 1", "p as an integer"),
        (
            "sum(k=0..n, C(r,k)*C(gamma,n-k)) = C(r+gamma,n)",
            "gamma, r as free",
        ),
        ("(α+γ)^2 = α^2 + 2αγ + γ^2", "alpha, gamma as free"),
        ("Γ(x+1)/Γ(x) = x", "x as free"),
        ("Gamma(z+1)/Gamma(z) = z", "z as free"),
        (
            "Gamma(a+m)/Gamma(a+n) = pochhammer(a,m)/pochhammer(a,n)",
            "a as free",
        ),
        ("Gamma(a)/Gamma(a+m) = 1/pochhammer(a,m)", "a as free"),
        ("hypergeom([-n+m,-n],[1],1) = C(2n-m,n) for n,m >= 0", ""),
        ("d/dt exp(2t) = 2exp(2t)", ""),
        ("(n+1)!=(n+1)*n!", ""),
    ] {
        let (code, record) = json(&["prove", claim]);
        assert_eq!(code, 0, "{claim}: {record}");
        let reading = record["read"].as_str().unwrap_or_default();
        assert!(reading.contains(read), "{claim}: {reading}");
    }
}

#[test]
fn the_given_follows_an_exchange_of_letters() {
    let verdict = |claim| json(&["prove", "--given", "a(n) = x^n/n!", claim]).0;
    assert_eq!(verdict("Sum_{n>=0} a(n) t^n = exp(x*t)"), 0);
    assert_eq!(verdict("Sum_{n>=0} a(n) t^n = exp(t^2)"), 1);
}

#[test]
fn what_cannot_be_read_safely_is_an_error_that_says_why() {
    let undefined = "subfactorial(n-k) = k";
    for (claim, words) in [
        ("Sum_{n>=0} C(2n,n)*(3/16)^n = 2", "an infinite sum must be"),
        ("d/dt (x*t) = x", "can only be taken in x"),
        (
            "Sum_{k>=0} C(n+k,k) x^k = 1/(1-x)^(n+1)",
            "an integer variable, and this one has `n`",
        ),
        ("Sum_{k} C(n,k) = 2^n", "needs a range"),
        (
            "exp(x) = 1 + x for 0 <= x < 1",
            "a range of x does not apply",
        ),
        (
            "x^n*(x-1)/(x-1) = x^n for x != 1",
            "leave this condition out",
        ),
        (
            "x^n*(x-1)/(x-1) = x^n for n >= 0, x!=1",
            "leave this condition out",
        ),
        ("sum(k=0..n-1, a*r^k) = a(1-r^n)/(1-r)", "write `a*(...)`"),
        ("gamma(gamma+1) = gamma^2 + gamma", "may be a letter here"),
        ("tau^2 = tau + 1", "write `for all tau`"),
        ("Gamma(z+1) = z*Gamma(z)", "Gamma is only supported"),
        (undefined, "\n  the claim became: (n - k)!*sum("),
        (undefined, "\n  read: n, k as integers >= 0\n"),
    ] {
        let output = holocert(&["prove", claim]);
        let message = text(&output.stderr);
        assert_eq!(output.status.code(), Some(2), "{claim}");
        assert!(message.contains(words), "{claim}: {message}");
    }
}

#[test]
fn greek_letters_suit_each_syntax() {
    let claim = "(lambda + 1)^2 = lambda^2 + 2*lambda + 1";
    for (syntax, name) in [("latex", r"{\lambda}"), ("sage", "lambdalambda")] {
        let shown = printed(&["prove", claim, "--syntax", syntax]);
        assert!(shown.contains(name), "{shown}");
    }
}

#[test]
fn an_induction_of_order_zero_reads_as_rewriting() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("claim.ron");
    let path = path.to_str().unwrap();
    holocert(&["prove", "C(n+m,m) = C(n+m,n)", "-o", path]);
    let shown = printed(&["explain", path]);
    assert!(shown.contains("multiplies out to zero"), "{shown}");
    assert!(!shown.contains("the last coefficient"), "{shown}");
}
