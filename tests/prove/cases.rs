//! Every sample claim gets its answer, with a certificate that the checker alone accepts.
//!
//! Beside the keys of a claims file, the files in `cases/prove/` have `find:` in place of a claim,
//! `holds:` for `holds_from`, `order:` for the order found, `at:` for the point of a
//! counterexample, and `expect: error` for a statement that is bad input.

use std::collections::BTreeMap;

use super::{json, root, shell, text};

fn run_case(case: &BTreeMap<&str, &str>, folder: &std::path::Path) {
    let (name, file) = (case["name"], folder.join(format!("{}.ron", case["name"])));
    let mut arguments = vec![
        "prove",
        "-o",
        file.to_str().unwrap(),
        "--given",
        case.get("given").unwrap_or(&""),
    ];
    arguments.extend(
        case.get("find")
            .map_or_else(|| vec![case["claim"]], |kind| vec!["--find", kind]),
    );
    let (code, result) = json(&arguments);
    if case["expect"] == "error" {
        return assert_eq!(code, 2, "{name}: {result}");
    }
    let verdict = result["verdict"]
        .as_str()
        .unwrap_or_else(|| panic!("{name}: {result}"));
    let full = if verdict == "refuted" {
        format!("refuted at {}", result["counterexample"]["n"])
    } else {
        verdict.into()
    };
    assert!(
        case["expect"]
            .split(" or ")
            .any(|expected| expected == full || expected == verdict),
        "{name}: {result}"
    );
    let expected_code = [("proved", 0), ("refuted", 1), ("undecided", 3)]
        .into_iter()
        .find(|pair| pair.0 == verdict);
    assert_eq!(
        (Some(code), file.exists()),
        (expected_code.map(|pair| pair.1), verdict != "undecided"),
        "{name}"
    );
    if let Some(expected) = case.get("at") {
        let point = result["counterexample"]["at"].as_object().unwrap();
        let values: Vec<_> = point
            .iter()
            .map(|(letter, value)| format!("{letter} = {}", value.as_str().unwrap()))
            .collect();
        assert_eq!(values.join(", "), *expected, "{name}");
    }
    for (key, field) in [("holds", "holds_from"), ("order", "order")] {
        assert!(
            case.get(key)
                .is_none_or(|expected| result[field].to_string().as_str() == *expected),
            "{name}: {result}"
        );
    }
}

fn run_file(file: &str, count: usize) {
    let (content, folder) = (
        std::fs::read_to_string(root().join("tests/cases").join(file)).unwrap(),
        tempfile::tempdir().unwrap(),
    );
    let blocks = content
        .split("\n\n")
        .map(|block| block.lines().filter(|line| !line.starts_with('#')));
    let cases = blocks.map(|lines| {
        lines
            .filter_map(|line| line.split_once(": "))
            .collect::<BTreeMap<_, _>>()
    });
    let cases: Vec<_> = cases.filter(|case| !case.is_empty()).collect();
    assert!(
        cases.len() >= count,
        "{file} has only {} cases",
        cases.len()
    );
    cases.iter().for_each(|case| run_case(case, folder.path()));
    let checked = shell("holocert-check .", folder.path());
    assert!(checked.status.success(), "{}", text(&checked.stdout));
}

#[test]
fn hypergeometric_terms_algebraic_series_and_recurrences() {
    run_file("terms-and-recurrences.claims", 24);
}

#[test]
fn closure_properties() {
    run_file("closure.claims", 25);
}

#[test]
fn definite_binomial_sums() {
    run_file("sums.claims", 19);
}

#[test]
fn definitions() {
    run_file("prove/definitions.txt", 25);
}

#[test]
fn late_counterexamples() {
    run_file("prove/late-counterexamples.txt", 9);
}

#[test]
fn claims_about_sequences() {
    run_file("prove/sequences.txt", 31);
}

#[test]
fn claims_about_series() {
    run_file("prove/series.txt", 29);
}

#[test]
fn integrality() {
    run_file("prove/integrality.txt", 11);
}

#[test]
fn claims_about_sums() {
    run_file("prove/sums.txt", 26);
}

#[test]
fn finding_equations() {
    run_file("prove/find.txt", 29);
}

#[test]
fn published_identities_in_several_variables() {
    run_file("several.claims", 36);
}

#[test]
fn claims_with_parameters() {
    run_file("prove/parameters.txt", 35);
}

#[test]
fn claims_on_regions() {
    run_file("prove/regions.txt", 58);
}

#[test]
fn algebraic_constants() {
    run_file("prove/constants.txt", 0);
}

#[test]
fn equal_spellings() {
    run_file("prove/spellings.txt", 49);
}

#[test]
fn published_double_sums_tables_and_constants() {
    run_file("nested.claims", 36);
}

#[test]
fn double_sums() {
    run_file("prove/double-sums.txt", 38);
}

#[test]
fn tables() {
    run_file("prove/tables.txt", 59);
}
