//! Files, output forms, limits and mistakes.

use std::fs;
use std::path::Path;

use crate::{json, run};

fn printed(folder: &Path, line: &str) -> String {
    let output = run(folder, line);
    assert!(
        output.status.success(),
        "{line}: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn arguments_may_be_files() {
    let scratch = tempfile::tempdir().unwrap();
    for (name, text) in [
        (
            "fibonacci.txt",
            "\u{feff}# Terms of x/(1-x-x^2)\r\n1 1\r\n2 1\r\n3 2\r\n4 3\r\n",
        ),
        ("signs.txt", "1\n-2\n4\n"),
        ("square.txt", "# a square\nx^2\n+ 2*x\n+ 1\n"),
        ("rows.txt", "2 0\n-1 1/2\n"),
        (
            "right.mtx",
            "%%MatrixMarket matrix array real general\n2 1\n1.0\n0.5\n",
        ),
        ("ode.txt", "A'(x) = x^9*A(x)\na(0) = 10\n"),
    ] {
        fs::write(scratch.path().join(name), text).unwrap();
    }
    for (line, expected) in [
        ("pade fibonacci.txt --type 1,2", "x/(-x^2 - x + 1)\n"),
        ("pade signs.txt --type 1,1", "1/(2*x + 1)\n"),
        ("root square.txt", "h = x + 1\nr = 2\n"),
        ("solve rows.txt right.mtx", "1/2\n2\n"),
        ("series ode.txt --order 11", "10 + x^10\n"),
        (
            "gcd square.txt 'x**2-1' --syntax latex",
            "gcd = x + 1\nU = \\frac{1}{2}\nV = -\\frac{1}{2}\n",
        ),
    ] {
        assert_eq!(printed(scratch.path(), line), expected);
    }
}

#[test]
fn only_a_checked_answer_is_proved_and_its_bytes_are_fixed() {
    let scratch = tempfile::tempdir().unwrap();
    let line = "operator lclm '(x^5+3)*Dx^3-x*Dx+7' '(x^4-x)*Dx^3+11*Dx^2-x^3'";
    assert_eq!(
        json(&run(scratch.path(), &format!("{line} --json")))["verdict"],
        "consistent"
    );
    for threads in [1, 3] {
        assert!(
            printed(
                scratch.path(),
                &format!("{line} --threads {threads} -o {threads}.ron")
            )
            .contains("proved: P*L = U*A")
        );
    }
    assert_eq!(
        fs::read(scratch.path().join("1.ron")).unwrap(),
        fs::read(scratch.path().join("3.ron")).unwrap()
    );
}

#[test]
fn an_answer_longer_than_the_parser_takes_is_written_in_pieces() {
    let scratch = tempfile::tempdir().unwrap();
    let output = printed(
        scratch.path(),
        "series \"(1-x)*A'(x) = A(x); a(0) = 1\" --order 20002 -o long.ron",
    );
    assert!(output.contains("x^19999) + (x^20000 + x^20001)\nproved"));
}

#[test]
fn mistakes_are_named() {
    for (line, cause) in [
        ("pade 1,2 --type 1,1", "3 terms are needed, and there are 2"),
        ("pade 1/x --type 1,1", "pole at 0"),
        ("pade absent.txt --type 1,1", "cannot read absent.txt"),
        ("pade 1,1/7,1 --type 1,1 --mod 7", "7 divides a denominator"),
        ("gcd x x --mod 6", "6 is not a prime"),
        ("gcd x y", "one variable, and there are x and y"),
        ("gcd 'sin(x)' x", "sin(x) is not a polynomial"),
        ("gcd 'x+*2' x", "x+*2"),
        (
            "gcd x x -o absent/proof.ron",
            "cannot write absent/proof.ron",
        ),
        ("hermite-pade 1,2 3,4 --type 1", "2 series and 1 degrees"),
        (
            "interpolate --points 1,8 --values 1,2 --mod 7",
            "point 2 equals an earlier one",
        ),
        (
            "reconstruct x --modulus x^2 --type 1,1",
            "needs a modulus of degree above 1 + 1",
        ),
        ("resultant 'x+y+z' x", "at most two variables"),
        ("solve '[[1,2],[3]]' 1,2", "row 2 has 1 entries"),
        ("solve '[[1,2]]' 1", "must be square"),
        ("solve '[[1]]' 1,2", "the vector has 2 entries"),
        ("solve --hankel 1,2 1,2", "need 3 entries"),
        ("root 'x^(2^63+1)' --power 3", "above 2^63"),
        ("root x --power 0", "at least 1"),
        ("root '1/(x-x)'", "is zero"),
        (
            "series \"A'(x) = A(x)^2; a(0) = 1\" --order 3",
            "not linear",
        ),
        (
            "series \"x*A'(x) = A(x); a(0) = 0\" --order 3",
            "not an ordinary point",
        ),
        (
            "series \"A''(x) = A(x); a(0) = 1\" --order 3",
            "a(1) is missing",
        ),
        (
            "series \"A'(x) = A(x); a(0) = 1; a(5) = 2\" --order 3",
            "gives a(5) = 1/120",
        ),
        ("operator mul 'x*Dx' Sn", "in x and Dx, or in n and Sn"),
        ("operator lclm 0 Dx", "an operator is zero"),
    ] {
        let output = run(Path::new("."), line);
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(2) && message.contains(cause),
            "{line}: {message}"
        );
    }
}

#[test]
fn limits_leave_the_problem_undecided() {
    for (line, reason) in [
        ("gcd 'x^1000000000000+1' x", "past the limit"),
        ("pade 'exp(x)' --type 4000000000,1", "past the limit"),
        ("hermite-pade 1 x --type 4000000000,1", "past the limit"),
        ("composed-sum 'x^100000+1' 'x^100000+2'", "past the limit"),
        (
            "resultant 'y^1000+x^1000' 'y^999+x^999+1'",
            "past the limit",
        ),
        ("operator lclm 'Dx^1000+x' 'Dx^1000-1'", "past the limit"),
        (
            "decompose 'x^6+1' --degree 3 --mod 3",
            "the characteristic divides 3",
        ),
        (
            "composed-sum '(x+3)^150+x' '(x+7)^150+x' --timeout 0.05",
            "the time limit was reached",
        ),
    ] {
        let output = run(Path::new("."), &format!("{line} --json"));
        let record = json(&output);
        assert!(
            output.status.code() == Some(3) && record["verdict"] == "undecided",
            "{line}"
        );
        assert!(
            record["reason"].as_str().unwrap().contains(reason),
            "{line}: {record}"
        );
    }
}

#[test]
fn the_examples_in_the_manual_give_their_answers() {
    let manual = include_str!("../../docs/algebra.md")
        .lines()
        .filter_map(|line| line.strip_prefix("| `"));
    let rows = manual
        .filter_map(|row| row.split_once("` | `"))
        .map(|(line, rest)| (line, rest.split("` |").next().unwrap()));
    let mut count = 0;
    for (line, answer) in rows {
        let result = &json(&run(Path::new("."), &format!("{line} --json")))["result"];
        assert_eq!(
            *result,
            serde_json::json!(answer.split("`, `").collect::<Vec<_>>()),
            "{line}"
        );
        count += 1;
    }
    assert!(count > 20);
}
