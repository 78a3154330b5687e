//! Files of format version 1 keep their verdicts, except where those were wrong.

use std::path::Path;

use holocert::checker::{Limits, check};

use crate::table::{accepts, each_row, prints, rejects, unless_rejected};

#[test]
fn what_release_1_wrongly_accepted_is_rejected() {
    let table = "
        coupled-contradictory | a(1) is given as 5 but must be 2
        coupled-refutes-its-clause | a(1) is given as 5 but must be 2
        derivative-of-order-0 | the order of a derivative must be positive
        divergent-integral | the integral from 0 of a series with a term in x^-2 diverges
        modulo-a-power-of-n | which is no congruence
        start-moves-contradictory | a(0) is given as 7 but must be 1
        start-moves-proved | at index 0 expected 0, found 1
        start-moves-refuted | expected the claim to fail at 0, found that it does not
    ";
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases/wrongly-accepted");
    each_row(table, |[name, reason]| {
        let text = std::fs::read_to_string(folder.join(format!("{name}.ron"))).unwrap();
        unless_rejected(check(&text, Limits::default()), reason)
    });
}

#[test]
fn a_term_in_an_empty_sum_does_not_move_a_start() {
    prints(
        r#"
        b(n) = 1; a(n) = product(k=1..n, b(n - 1)) | a(0) = 1 for n >= 0 | Closure()
            | where: a starts at a(0), by a formula
        b(n) = 1; a(n) = sum(k=2..n, b(n - 3)) | 1 = 1 | Closure() | a starts at a(3), by a formula
        b(n) = 1; a(n) = sum(k=1..n, b(n - 1))/n | 1 = 1 | Closure() | a starts at a(1), by a formula
        a(n) = 1 + sum(k=1..n, a(n - 1)) | a(2) = 5 | Closure() | a starts at a(0), by a recurrence
        "#,
    );
}

#[test]
fn a_claim_keeps_the_range_that_was_printed_for_it() {
    accepts(
        r#"
        b(n) = 1 | n*sum(k=1..1, b(n - 1))/n = 1 | Closure(using: ["b"])
        b(n) = 1; a(n) = n + 0*sum(k=1..n, b(n - 1)) | a(n)/n = 1 | Closure(using: ["a"])
        a(n) = n for n >= 2 | a(3) = 4 | Counterexample(n: 2, left: "3", right: "4")
        a(n) = 1 | a(n) = 1 | Closure(shows: "e(n)*n! = 1", using: ["a", "e"]) & Closure(using: ["a"])
        "#,
    );
}

#[test]
fn a_file_of_version_1_declares_nothing() {
    rejects(
        r#"
        - | 1 = 1 | definitions: [[]], verdict: proved => Closure() | version 1 has no definitions
        - | 1 = 1 | Define(clauses: "", definitions: [[]]) | version 1 has no definitions
        "#,
    );
}
