//! Closed forms, from `guess` and from `prove --find closed`.

use std::process::Command;

use serde_json::Value;

use super::{Random, certified, guess, next, reason};

fn prove(arguments: &[&str]) -> (Option<i32>, Value) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_holocert"));
    let output = command
        .args(["prove", "--json"])
        .args(arguments)
        .output()
        .unwrap();
    let answer = serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{output:?}"));
    (output.status.code(), answer)
}

fn find(given: &str) -> Value {
    let (code, answer) = prove(&["--given", given, "--find", "closed"]);
    let expected = if answer["closed"].is_null() {
        (3, "undecided")
    } else {
        (0, "proved")
    };
    assert_eq!(
        (code, answer["verdict"].as_str()),
        (Some(expected.0), Some(expected.1)),
        "{answer}"
    );
    answer
}

/// Whether a closed form was found, and is proved equal to this one.
fn is_found_as(answer: &Value, formula: &str, first: i64) -> bool {
    let (Some(closed), Some(from)) = (answer["closed"].as_str(), answer["closed_from"].as_i64())
    else {
        return false;
    };
    let (_, equal) = prove(&[&format!(
        "{closed} = {formula} for n >= {}",
        from.max(first)
    )]);
    from <= first && equal["verdict"] == "proved"
}

#[test]
fn forms_read_as_a_person_would_write_them() {
    let lines = include_str!("../cases/closed.tsv").lines();
    for line in lines.filter(|line| !line.starts_with('#')) {
        let [given, closed, from] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let answer = find(given);
        assert_eq!(answer["closed"], closed, "{answer}");
        assert_eq!(answer["closed_from"].to_string(), from, "{answer}");
        assert!(
            answer["range"]
                .as_str()
                .unwrap()
                .starts_with(&format!("n >= {from}"))
        );
    }
}

#[test]
fn the_right_sides_of_the_sample_sums_are_found() {
    let files = [
        include_str!("../cases/sums.claims"),
        include_str!("../cases/nested.claims"),
        include_str!("../cases/several.claims"),
    ];
    let mut count = 0;
    for case in files.iter().flat_map(|file| file.split("\n\n")) {
        let field = |key| case.lines().find_map(|line| line.strip_prefix(key));
        let (Some(claim), None, Some("proved")) =
            (field("claim: "), field("given: "), field("expect: "))
        else {
            continue;
        };
        let (equation, range) = claim.split_once(" for ").unwrap_or((claim, "n >= 0"));
        let first = range
            .split(", all")
            .next()
            .and_then(|range| range.strip_prefix("n >= "));
        let (Some((left, right)), Some(Ok(first))) =
            (equation.split_once(" = "), first.map(str::parse))
        else {
            continue;
        };
        if left.starts_with("sum(") && !right.contains("sum(k=0..n, binomial") {
            let answer = find(&format!("a(n) = {left}"));
            assert!(is_found_as(&answer, right, first), "{claim}: {answer}");
            count += 1;
        }
    }
    assert!(count >= 29, "{count}");
}

/// A rational function times a power times a few factorials.
fn hypergeometric_term(random: &mut Random) -> String {
    let kernels = [
        "1",
        "n!",
        "1/n!",
        "binomial(2*n, n)",
        "(2*n + 1)!!",
        "binomial(3*n + 1, n)",
    ];
    let kernel = kernels[random.below(6) as usize];
    let above = ["1", "n", "(n + 3)", "(n^2 + 1)"][random.below(4) as usize];
    let below = ["1", "1", "(n + 1)", "(2*n + 3)"][random.below(4) as usize];
    let (scale, base) = (
        random.digit(),
        random.digit() % 4 + 4 * random.digit().signum(),
    );
    format!("({scale})*({base})^n*{kernel}*{above}/{below}")
}

#[test]
fn planted_sums_of_hypergeometric_terms_are_recovered() {
    let mut random = Random(10);
    for round in 0..30 {
        let terms = Vec::from_iter((0..=round % 3).map(|_| hypergeometric_term(&mut random)));
        let planted = terms.join(" + ");
        // Only the recurrence and its initial values are handed on.
        let given = format!("a(n) = {planted}");
        let (_, found) = prove(&[
            "--given",
            &given,
            "--find",
            "recurrence",
            "--syntax",
            "maple",
        ]);
        let clauses = found["rendered"]
            .as_str()
            .unwrap_or_else(|| panic!("{found}"));
        let answer = find(clauses);
        assert!(is_found_as(&answer, &planted, 0), "{planted}: {answer}");
        let closed = answer["closed"].as_str().unwrap();
        assert!(
            !closed.contains("sum(") && !closed.contains("product("),
            "{planted}: {closed}"
        );
    }
}

#[test]
fn a_miss_says_what_is_excluded_and_gives_the_recurrence() {
    let franel = find("a(n) = sum(k=0..n, binomial(n, k)^3)");
    assert!(reason(&franel).ends_with("and nested sums of such terms, like the harmonic numbers"));
    assert_eq!(
        franel["recurrence"],
        "-8*(n + 1)^2*a(n) - (7*n^2 + 21*n + 16)*a(n + 1) + (n + 2)^2*a(n + 2) = 0; \
         a(0) = 1; a(1) = 2"
    );
    // The factors of higher degree in this one's recurrence are apparent singularities.
    let sixth = find("a(n) = sum(k=0..n, binomial(n, k)^6)");
    assert!(reason(&sixth).ends_with("like the harmonic numbers"));
}

#[test]
fn what_was_not_tried_is_not_excluded() {
    // Both are sums of hypergeometric terms, over a larger field.
    let tribonacci = find("a(n) = a(n-1) + a(n-2) + a(n-3); a(0) = 0; a(1) = 0; a(2) = 1");
    assert!(reason(&tribonacci).contains("unless they have powers of a root of z^3 - z^2 - z - 1"));
    let real_part = find("a(n+1) = n*a(n) - b(n); b(n+1) = a(n) + n*b(n); a(0) = 1; b(0) = 0");
    assert!(
        reason(&real_part).ends_with("Other hypergeometric terms were tried, but are not excluded")
    );
    assert!(!reason(&real_part).contains("sums of hypergeometric terms"));
}

#[test]
fn a_guess_has_its_closed_form() {
    for (terms, flags, closed, from) in [
        ("1,4,9,16,25,36", "", "(n + 1)^2", 0),
        ("1,4,9,16,25,36", "--offset 1", "n^2", 1),
        ("2,3,5,9,17,33,65", "", "2^n + 1", 0),
        ("1,1,2,4,8,16,32,64", "", "2^(n - 1)", 1),
        ("1/2,2/3,3/4,4/5,5/6,6/7", "", "(n + 1)/(n + 2)", 0),
        (
            "1,1,2,5,14,42,132,429",
            "--kind algebraic",
            "binomial(2*n, n)/(n + 1)",
            0,
        ),
        (
            "1,0,1,2,9,44,265,1854,14833,133496",
            "--egf",
            "n!*sum(k=0..n, (-1)^k/k!)",
            0,
        ),
    ] {
        let answer = certified(terms, flags);
        assert_eq!(
            (&answer["closed"], &answer["closed_from"]),
            (&closed.into(), &from.into())
        );
    }
    assert!(guess("1,1,2,4,9,21,51,127,323,835,2188,5798", "")["closed"].is_null());
    assert!(guess("1,2,4,8,16,32", "--mod 1009")["closed"].is_null());
}

#[test]
fn an_inhomogeneous_recurrence_needs_fewer_terms() {
    let answer = certified("1,2,5,16,65,326,1957,13700", "");
    assert_eq!(answer["found_as"], "a(n + 1) = (n + 1)*a(n) + 1");
    assert_eq!(
        (answer["spare"].as_u64(), next(&answer).as_str()),
        (Some(3), "109601,986410,9864101")
    );
    assert_eq!(next(&guess("1,2,5,16,65,326,1957", "")), "none");
}

#[test]
fn an_ode_is_for_the_series_that_was_given() {
    let claim = |arguments: &[&str]| prove(arguments).1["claim"].as_str().unwrap().to_string();
    let given = ["--given", "E(x) = cosh(x) + cosh(2x)", "--find", "ode"];
    assert_eq!(claim(&given), "diff(E(x), x, 4) - 5*E''(x) + 4*E(x) = 0");
    assert!(claim(&[&given[..], &["--ogf"]].concat()).contains("A'(x)"));
    assert_eq!(
        claim(&["--given", "a(n) = n!", "--find", "rational", "--egf"]),
        "E(x) = 1/(1 - x)"
    );
}
