//! Verdicts, ranges and citations.

use holocert::checker::Verdict;

use crate::table::{accepts, each_row, outcome, rejects};

#[test]
fn a_theorem_gives_what_was_checked() {
    let steps = r#"verdict: refuted, holds_from: Some(3) => Closure(shows: "a(n) = n for n >= 3", using: ["a"])
        & Counterexample(n: 1, left: "7", right: "1")"#;
    let theorem = outcome("a(n)=n for n>=3;a(1)=7;a(2)=0", "a(n)=(n)", steps).unwrap();
    let counterexample = theorem.counterexample().unwrap();
    assert_eq!(
        (theorem.verdict(), theorem.start(), theorem.holds_from()),
        (Verdict::Refuted, Some(1), Some(3))
    );
    assert_eq!(
        (
            counterexample.n,
            &*counterexample.left,
            &*counterexample.right
        ),
        (1, "7", "1")
    );
    assert_eq!(
        (&*theorem.claim(), theorem.hypothesis()),
        ("a(n) = n for n >= 1", None)
    );
    assert_eq!(
        theorem.to_string(),
        "  given: a(n) = n for n >= 3; a(1) = 7; a(2) = 0\n  claim: a(n) = n for n >= 1\n  \
         where: a starts at a(1), by a formula\n  \
         first fails at n = 1: left side 7, right side 1\n  holds for every n >= 3"
    );
    let theorem = outcome("", "x = x", "Closure()").unwrap();
    assert_eq!(
        (&*theorem.to_string(), theorem.start()),
        ("  claim: x = x", None)
    );
    let theorem = outcome(
        "a(0) = 1; a(1) = 0",
        "A(x) = 1",
        "AssumeAlgebraic(degree_x: 1, degree_y: 1, terms: 2)",
    );
    let hypothesis = "A(x) is a root of a nonzero polynomial of degree at most 1 in x and 1 in y";
    assert_eq!(theorem.unwrap().hypothesis(), Some(hypothesis));
    assert!(
        !outcome("", "1 = 2", "Identity")
            .unwrap_err()
            .is_past_limit()
    );
}

#[test]
fn a_claim_of_version_1_with_no_range_starts_where_its_sequences_have() {
    let table = r#"
        - | n = n | Closure() | n >= 0
        - | n = n for n >= -3 | Closure() | n >= -3
        a(n) = n for n >= -5 | a(n) = n | Closure(using: ["a"]) | n >= 0
        a(n) = n for n >= 4 | a(n + 2) = n + 2 | Closure(using: ["a"]) | n >= 4
        a(n) = n for n >= 4 | a(n - 2) = n - 2 | Closure(using: ["a"]) | n >= 6
        a(n) = n for n >= 1 | a(2*n - 5) = 2*n - 5 | Closure(using: ["a"]) | n >= 3
        b(n) = n for n >= 2; a(n) = b(n - 1) | a(n) = n - 1 | Closure(using: ["a", "b"]) | n >= 3
        a(n) = n | a(n) is integer | IntegerFormula(of: "a") | n >= 0
    "#;
    each_row(table, |[given, claim, steps, range]| {
        let theorem = outcome(given, claim, steps).unwrap();
        let is_stated =
            theorem.range().as_deref() == Some(range) && theorem.to_string().contains(range);
        (!is_stated).then(|| theorem.to_string())
    });
}

#[test]
fn a_fact_may_hold_on_a_wider_range_than_the_claim() {
    accepts(
        r#"
        - | n = n for n >= 5 | Closure(shows: "n = n for n >= 4")
        a(n) = n | a(n) is integer for n >= 5 | IntegerFormula(shows: "a(n) is integer for n >= 4", of: "a")
        "#,
    );
}

#[test]
fn some_fact_must_be_the_claim() {
    rejects(
        r#"
        - | 1 = 2 | - | expected a step that shows the claim
        - | 1 = 2 | Closure(shows: "1 = 1") | expected a step that shows the claim
        - | 1 = 2 | Closure(shows: "2 = 2") | expected a step that shows the claim
        - | 0^n = 0 | Closure(shows: "0^n = 0 for n >= 1") | expected a step that shows the claim
        - | n/2 is integer | Closure(shows: "n/2 = n/2") | expected a step that shows the claim
        a(n) = n | n/2 is integer | IntegerFormula(shows: "a(n) is integer", of: "a") | shows the claim
        a(n) = n for n >= 1; a(0) = 1/2 | a(n) is integer
            | IntegerFormula(shows: "a(n) is integer for n >= 1", of: "a") | expected a step that shows the claim
        - | 1 = 1; 1 = 2 | Closure(shows: "1 = 1") | expected a step that shows the claim
        - | 1 = 1; 1 = 2 | Closure() | step 1: expected one equation
        // No step can choose what the claim means.
        - | b(n) = n | Define(clauses: "b(n) = n") & Closure(using: ["b"]) | the statement: the sequence b is not defined
        a(n) = 1 | a(n) = 2 | Define(clauses: "a(n) = 2") & Closure(using: ["a"]) | defines no new sequence
        a(n) = 1 | a(0) = 2 | Define(clauses: "a(0) = 2") | step 1: a is already defined
        - | x = x for n >= 1 | Closure() | an equation between series takes no range
        "#,
    );
}

#[test]
fn a_verdict_cannot_be_relabelled() {
    rejects(
        r#"
        a(0) = 1 | a(n) = 1 | verdict: proved => Fits(through: 0) | step 1: this step can only end a proof
        a(0) = 1 | a(n) = 1 | verdict: conditional => Fits(through: 0) | can only end a proof
        a(0) = 1 | a(n) = 1 | verdict: refuted => Fits(through: 0) | can only end a proof
        a(0) = 1 | a(n) = 1 | Fits(through: 0) & Fits(through: 0) | step 1: this step can only end a proof
        a(0) = 1 | A(x) = 1 | verdict: proved => AssumeAlgebraic(degree_x: 0, degree_y: 1, terms: 1) | can only end
        - | 1 = 2 | verdict: proved => Counterexample(n: 0, left: "1", right: "2") | can only end a proof
        - | 1 = 1 | verdict: refuted => Identity | can only end a proof
        - | 1 = 1 | Identity & Identity | can only end a proof
        - | 1 = 1 | verdict: refuted => Closure() | expected a last step that gives the verdict refuted
        - | 1 = 1 | verdict: consistent => | expected a last step that gives the verdict consistent
        - | 1 = 1 | verdict: conditional => | expected a last step that gives the verdict conditional
        "#,
    );
}

#[test]
fn holds_from_is_the_least_index_and_is_proved() {
    rejects(
        r#"
        - | n = n | verdict: proved, holds_from: Some(0) => Closure() | only a refuted claim has holds_from
        - | 0^n = 0 | verdict: refuted, holds_from: Some(1) => Counterexample(n: 0, left: "1", right: "0")
            | expected a step that shows the claim
        - | 0^n = 0 | verdict: refuted, holds_from: Some(1) => Closure(shows: "0^n = 0 for n >= 2")
            & Counterexample(n: 0, left: "1", right: "0") | expected a step that shows the claim
        - | 0^n = 0 | verdict: refuted, holds_from: Some(2) => Closure(shows: "0^n = 0 for n >= 2")
            & Counterexample(n: 0, left: "1", right: "0") | to fail just before holds_from, at 1
        - | x = 0 | verdict: refuted, holds_from: Some(2) => Counterexample(n: 1, left: "1", right: "0")
            | expected a step that shows the claim
        "#,
    );
}

#[test]
fn a_step_cites_only_what_is_established() {
    rejects(
        r#"
        a(n) = 1 | a(n) = 2 | Closure(using: ["step 1"]) | expected an earlier step that shows a fact, found "step 1"
        a(n) = 1 | a(n) = 2 | Closure(using: ["step 2"]) & Closure(using: ["step 1"]) | step 1: expected an earlier
        a(n) = 1 | a(n) = 2 | Closure(using: ["step 0"]) | expected an earlier step
        a(n) = 1 | a(n) = 2 | Closure(using: ["step -1"]) | expected an earlier step
        a(n) = 1 | a(n) = 2 | Closure(using: ["b"]) | the sequence b is not defined
        a(n) = 1 | a(n) = 2 | Define(clauses: "b(n) = 2") & Closure(using: ["step 1"]) | step 2: expected an earlier
        - | n = n | Closure() & Closure(using: ["step 1"]) | the left side of step 1 names no sequence
        a(n) = 1 | a(n) is integer | IntegerFormula(of: "a") & Closure(shows: "1 = 1", using: ["step 1"])
            | expected an equation in step 1
        "#,
    );
}

#[test]
fn reasoning_needs_every_definition_to_be_complete() {
    rejects(
        r#"
        a(0) = 1 | n = n | Closure() | a definition is not complete: a is only a list of terms
        b(0) = 1 | b(0) = 1 | Closure(using: ["b"]) | step 1: b is only a list of terms
        // No value of b(40) fits.
        (2^n - 2^40)*b(n) = 1 | n = n | Closure() | no rule shows that the recurrence for b can always be solved
        - | x = x | Define(clauses: "(2^n - 2^40)*b(n) = 1; C(x) = B(x)") & Closure(using: ["c"])
            | step 2: no rule shows that the recurrence for b can always be solved
        - | x = x | Define(clauses: "(2^n - 2^40)*b(n) = 1") & Closure() | a definition is not complete
        // The list must be the given's.
        a(n) = n | 1 = 1 | Define(clauses: "b(0) = 1") & Fits(through: 0) | a definition is not complete
        "#,
    );
}
