//! Problems with known answers. Each answer must come with a certificate that the checker accepts.

use std::path::Path;

use holocert::checker::{self, Limits, Verdict};
use malachite::base::num::arithmetic::traits::ModMul;

use crate::value::{PRIME, value};
use crate::{json, run};

fn agrees(found: &[&str], expected: &str) -> bool {
    let scalable = expected.strip_prefix('~');
    let expected: Vec<&str> = scalable.unwrap_or(expected).split(';').collect();
    let values = |texts: &[&str]| {
        texts
            .iter()
            .flat_map(|text| [value(text, 1_234_567), value(text, 98_765)])
            .collect::<Vec<_>>()
    };
    let (found, expected) = (values(found), values(&expected));
    let (a, b) = if scalable.is_some() {
        (expected[0], found[0])
    } else {
        (1, 1)
    };
    b != 0
        && found
            .iter()
            .map(|f| f.mod_mul(a, PRIME))
            .eq(expected.iter().map(|e| e.mod_mul(b, PRIME)))
}

fn check_table(name: &str) {
    let (cases, scratch) = (
        Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases"),
        tempfile::tempdir().unwrap(),
    );
    let table = std::fs::read_to_string(cases.join(name)).unwrap();
    let mut wrong = vec![];
    for row in table.lines().filter(|row| !row.starts_with('#')) {
        let [name, arguments, expected] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let path = scratch.path().join(format!("{name}.ron"));
        let output = run(
            &cases,
            &format!("{arguments} --json -o '{}'", path.display()),
        );
        let right = match output.status.code() {
            Some(3) => {
                expected == "none"
                    && json(&output)["reason"].is_string()
                    && json(&output)["result"].is_null()
                    && !path.exists()
            }
            Some(0) if expected != "none" => {
                let record = json(&output);
                let found: Vec<&str> = record["result"]
                    .as_array()
                    .unwrap()
                    .iter()
                    .map(|item| item.as_str().unwrap())
                    .collect();
                let theorem =
                    checker::check(&std::fs::read_to_string(&path).unwrap(), Limits::default())
                        .unwrap();
                let proved = theorem.verdict() == Verdict::Proved && record["verdict"] == "proved";
                proved && record["claim"] == theorem.claim() && agrees(&found, expected)
            }
            _ => false,
        };
        if !right {
            wrong.push(format!(
                "{name}: {}",
                String::from_utf8_lossy(&[output.stdout, output.stderr].concat())
            ));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.concat());
}

#[test]
fn the_sample_of_each_tool() {
    check_table("algebra.tsv");
}

#[test]
fn edge_cases() {
    check_table("algebra-edges.tsv");
}

#[test]
fn a_changed_answer_is_rejected() {
    let scratch = tempfile::tempdir().unwrap();
    for (arguments, right, wrong) in [
        (
            "root 'x^6+1' --power 3 --mod 3",
            "H = x^2 + 1",
            "H = x^2 + 2",
        ),
        (
            "root '(x^3+1)^2' --power 2 --mod 3",
            "F = x^6 + 2*x^3 + 1",
            "F = x^6 + 1",
        ),
        ("gcd 'x^2-1' 'x^2+x'", "G = x + 1", "G = x - 1"),
        (
            "operator symmetric-product 'Dx^2+1' 'Dx^2+1'",
            "L1 = 4",
            "L1 = 3",
        ),
        (
            "operator symmetric-product 'Sn-n-1' 'Sn^2-Sn-1'",
            "L1 = -n - 2",
            "L1 = -n - 1",
        ),
        (
            "minpoly '[[1,1],[1,0]]'",
            "P = x^2 - x - 1",
            "P = x^2 + x - 1",
        ),
    ] {
        assert!(
            run(scratch.path(), &format!("{arguments} -o proof.ron"))
                .status
                .success(),
            "{arguments}"
        );
        let text = std::fs::read_to_string(scratch.path().join("proof.ron")).unwrap();
        let rejection =
            checker::check(&text.replace(right, wrong), Limits::default()).expect_err(&text);
        assert!(rejection.to_string().contains("differ"), "{rejection}");
    }
}
