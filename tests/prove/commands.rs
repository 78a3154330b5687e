//! Exit codes, messages and files.

use std::fs;

use serde_json::json as value;

use super::{certificates_in, holocert, json, root, shell, text};

const FIBONACCI: &str = "a(n) = a(n-1) + a(n-2) for n >= 2; a(0) = 0; a(1) = 1";

fn error(arguments: &[&str]) -> String {
    let output = holocert(arguments);
    assert_eq!(
        (output.status.code(), text(&output.stdout)),
        (Some(2), String::new()),
        "{arguments:?}"
    );
    text(&output.stderr)
}

fn terms(given: &str, flags: &[&str]) -> String {
    let output = holocert(&[&["terms", "--given", given], flags].concat());
    assert!(output.status.success(), "{}", text(&output.stderr));
    text(&output.stdout)
}

#[test]
fn a_refutation_has_both_sides() {
    let (code, result) = json(&[
        "prove",
        "--given",
        "a(n) = 1 + C(n,2) + C(n,4) for n >= 1",
        "a(n) = 2^(n-1)",
    ]);
    assert_eq!(
        (code, &result["counterexample"]),
        (1, &value!({"n": 6, "left": "31", "right": "32"}))
    );
}

#[test]
fn a_bad_definition_names_the_index() {
    let cases = [
        ("a(n) = a(n-1) + a(n-2) for n >= 2; a(0) = 1", "a(1) free"),
        (
            "(n - 100)*a(n) = a(n-1) for n >= 1; a(0) = 1",
            "no value of a(100)",
        ),
        ("a(n) = 2^n; a(3) = 9", "a(3) is given as 9"),
        ("a(n) = 1/(n - 1000)", "a(1000): division by zero"),
        ("A(x)^2 = x^2 + x^3; a(0) = 0", "a(1)"),
    ];
    for (given, expected) in cases {
        let message = error(&["prove", "--given", given, "a(n) = 1"]);
        assert!(message.contains(expected), "{given}: {message}");
    }
}

#[test]
fn a_list_of_terms_proves_nothing() {
    for (claim, code, verdict) in [
        ("a(n) = 2^n", 3, "consistent"),
        ("a(1) = 2", 3, "consistent"),
        ("a(n) = n + 1", 1, "refuted"),
    ] {
        let (found, result) = json(&["prove", "--given", "a(0) = 1; a(1) = 2; a(2) = 4", claim]);
        assert_eq!(
            (found, &result["verdict"]),
            (code, &value!(verdict)),
            "{claim}: {result}"
        );
    }
}

#[test]
fn an_undecided_claim_names_the_part_and_the_evidence() {
    let (code, result) = json(&["prove", "tan(2*x) = 2*tan(x)/(1 - tan(x)^2)"]);
    let reason = result["reason"].as_str().unwrap();
    assert!(
        code == 3 && reason.starts_with("tan(2*x) is outside") && reason.ends_with("terms agree"),
        "{reason}"
    );
}

#[test]
fn a_timeout_is_undecided() {
    let (code, result) = json(&[
        "prove",
        "--given",
        "a(n) = sum(k=0..n, binomial(n, k)^14)",
        "--find",
        "recurrence",
        "--timeout",
        "0.001",
    ]);
    assert_eq!(
        (code, &result["reason"]),
        (3, &value!("the time limit was reached"))
    );
}

#[test]
fn statements_past_a_limit_are_refused() {
    let (brackets, long_sum) = (
        format!("{}n{}", "(".repeat(50_000), ")".repeat(50_000)),
        vec!["n"; 50_000].join("+"),
    );
    for side in [
        "9^9^9^9",
        "(10^12)!",
        "(n+1)^(10^9)",
        "a(n+10^15)",
        &brackets,
        &long_sum,
    ] {
        let message = error(&["prove", "--given", FIBONACCI, &format!("a(n) = {side}")]);
        assert!(
            message.contains("limit") && message.len() < 1000,
            "{message}"
        );
    }
}

#[test]
fn terms_are_a_b_file() {
    assert_eq!(
        terms("a(n) = 1/n for n >= 1", &["--count", "3"]),
        "1 1\n2 1/2\n3 1/3\n"
    );
    assert_eq!(
        terms(FIBONACCI, &["--count", "7", "--mod", "5"]),
        "0 0\n1 1\n2 1\n3 2\n4 3\n5 0\n6 3\n"
    );
    assert!(
        error(&[
            "terms",
            "--given",
            "a(n) = 1/(n + 1)",
            "--count",
            "9",
            "--mod",
            "5"
        ])
        .contains("term 4")
    );
}

#[test]
fn far_terms_agree_with_the_list() {
    let givens = [
        FIBONACCI,
        "A(x) = 1/sqrt(1 - 2*x - 3*x^2)",
        "E(x) = exp(x + x^2/2)",
        "a(n) = sum(k=0..n, binomial(n, k)^3)",
    ];
    for (given, modulus) in givens
        .into_iter()
        .flat_map(|given| [(given, &[][..]), (given, &["--mod", "7"])])
    {
        let listed = terms(given, &[&["--count", "3001"], modulus].concat());
        assert_eq!(
            listed.lines().last(),
            terms(given, &[&["--index", "3000"], modulus].concat())
                .lines()
                .next(),
            "{given}"
        );
    }
    // The Fibonacci numbers modulo 5 have period 20.
    assert_eq!(
        terms(FIBONACCI, &["--index", "1000000000000000006", "--mod", "5"]),
        "1000000000000000006 3\n"
    );
    // By Lucas' theorem, binomial(2n, n) is 2 modulo p at each power of p.
    assert_eq!(
        terms(
            "A(x) = 1/sqrt(1 - 4*x)",
            &["--index", "117649", "--mod", "7"]
        ),
        "117649 2\n"
    );
}

#[test]
fn both_checkers_have_the_same_exit_codes() {
    let folder = tempfile::tempdir().unwrap();
    let valid = fs::read_to_string(root().join("certificates/cassini.ron")).unwrap();
    let wide: Vec<u8> = format!("\u{feff}{}", valid.replace('\n', "\r\n"))
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    fs::create_dir_all(folder.path().join("empty")).unwrap();
    fs::create_dir_all(folder.path().join("deep/deeper")).unwrap();
    let files = [
        ("deep/deeper/valid.ron", valid.clone().into_bytes()),
        ("wide.ron", wide),
        ("cut.ron", valid[..200].into()),
        ("false.ron", valid.replace("(-1)^n", "1").into()),
    ];
    files
        .iter()
        .for_each(|(name, bytes)| fs::write(folder.path().join(name), bytes).unwrap());
    assert!(
        shell(
            "holocert guess 1,2,4,8,16,32,64,128,256,512 -o weak.ron",
            folder.path()
        )
        .status
        .success()
    );
    let cases = [
        ("deep wide.ron", 0),
        ("deep cut.ron", 1),
        ("false.ron weak.ron", 1),
        ("weak.ron deep", 3),
        ("weak.ron --accept consistent", 0),
        ("deep --accept=refuted", 3),
        ("deep --accept likely", 2),
        ("empty", 2),
        ("deep missing.ron", 2),
        ("", 2),
    ];
    for (program, (arguments, code)) in ["holocert verify", "holocert-check"]
        .into_iter()
        .flat_map(|program| cases.map(|case| (program, case)))
    {
        assert_eq!(
            shell(&format!("{program} {arguments}"), folder.path())
                .status
                .code(),
            Some(code),
            "{program} {arguments}"
        );
    }
    shell(
        "holocert verify deep false.ron --junit report.xml",
        folder.path(),
    );
    assert!(
        fs::read_to_string(folder.path().join("report.xml"))
            .unwrap()
            .contains(r#"tests="2" failures="1""#)
    );
}

#[test]
fn every_certificate_is_explained_in_every_format() {
    for path in certificates_in("tests/cases/version-1") {
        let steps = fs::read_to_string(&path)
            .unwrap()
            .matches("// Step")
            .count();
        for (format, last) in [
            ("text", format!("\n{steps}. ")),
            ("markdown", format!("\n{steps}. ")),
            ("latex", "\\end{document}".into()),
        ] {
            let output = holocert(&["explain", path.to_str().unwrap(), "--format", format]);
            assert!(
                output.status.success() && text(&output.stdout).contains(&last),
                "{} as {format}",
                path.display()
            );
        }
    }
    let explained = text(
        &holocert(&[
            "explain",
            "certificates/binomial-5n-n.ron",
            "--syntax",
            "mathematica",
        ])
        .stdout,
    );
    assert!(explained.contains("Binomial[5*n, n]"), "{explained}");
    assert_eq!(holocert(&["explain", "Cargo.toml"]).status.code(), Some(1));
}

#[test]
fn a_failed_write_leaves_no_panic_and_no_file() {
    let folder = tempfile::tempdir().unwrap();
    let closed = shell(
        "holocert terms --given 'a(n) = 2^n' --count 3000 | head -n 1",
        folder.path(),
    );
    assert_eq!(
        (text(&closed.stdout), text(&closed.stderr)),
        ("0 1\n".into(), String::new())
    );
    // A limit on the size of files stands for a full disk.
    let line = "echo old > p.ron; trap '' XFSZ; ulimit -f 1; holocert prove --given 'a(n) = \
        binomial(5*n, n)' --find algebraic -o p.ron";
    let full = shell(line, folder.path());
    assert!(
        full.status.code() == Some(2)
            && text(&full.stderr).starts_with("error: cannot write p.ron"),
        "{}",
        text(&full.stderr)
    );
    assert_eq!(
        text(&shell("ls -A; cat p.ron", folder.path()).stdout),
        "p.ron\nold\n"
    );
}

#[test]
fn every_help_has_an_example() {
    for command in [
        "",
        "guess",
        "prove",
        "verify",
        "audit",
        "explain",
        "terms",
        "algebra",
        "completions",
    ] {
        assert!(
            text(&shell(&format!("holocert {command} --help"), root()).stdout).contains("Example"),
            "{command}"
        );
    }
    assert!(text(&shell("holocert-check --help", root()).stdout).contains("Example"));
    assert!(text(&holocert(&["completions", "bash"]).stdout).contains("--given"));
}

/// The recurrence fits this Pisot sequence below a(11056). The binomial makes it fail sooner.
#[test]
fn larger_limits_look_further_for_a_counterexample() {
    let given = "a(n) = floor(a(n-1)^2/a(n-2) + 1); a(0) = 8; a(1) = 55";
    let claim = "a(n) = 6a(n-1) + 7a(n-2) - 5a(n-3) - 6a(n-4) + binomial(0, n - 4400)";
    let verdict = |scale| json(&["prove", "--given", given, claim, "--scale-limits", scale]).1;
    assert_eq!(verdict("1")["verdict"], "undecided");
    assert_eq!(verdict("100")["counterexample"]["n"], 4400);
}
