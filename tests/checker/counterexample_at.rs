//! A counterexample that gives a value to every letter.

use crate::version_2::{prints, rejects};

#[test]
fn a_point_refutes_a_claim() {
    prints(
        r#"
        - | binomial(n, m) = binomial(n, n - m) for n >= -2, m >= 0
            | CounterexampleAt(n: -1, at: [("m", "0")], left: "1", right: "0") | fails at m = 0, n = -1: left side 1, right side 0
        a(n+1) = r*a(n) for all r; a(0) = 1 => a Recurrence 1 from 0 | a(n) = 1
            | CounterexampleAt(n: 2, at: [("r", "-2/4")], left: "1/4", right: "1") | fails at n = 2, r = -1/2: left side 1/4, right side 1
        - | (1 + x)^r = 1 + r*x for all r | CounterexampleAt(n: 2, at: [("r", "3")], left: "3", right: "0")
            | fails at x^2, r = 3: left side 3, right side 0
        - | r*binomial(0, n) = 0 for all r
            | verdict: refuted, holds_from: Some(1) => Closure(shows: "r*binomial(0, n) = 0 for n >= 1, all r")
            & CounterexampleAt(n: 0, at: [("r", "1")], left: "1", right: "0") | right side 0 / holds for every n >= 1
        "#,
    );
}

#[test]
fn the_point_is_whole_and_in_range() {
    rejects(
        r#"
        - | r is integer for all r | CounterexampleAt(n: 0, at: [("r", "1/2")], left: "1/2", right: "integer")
            | expected a claim that is one equation
        - | r = 0 for all r | Counterexample(n: 0, left: "r", right: "0") | a counterexample must give each parameter a value
        - | n = 0 | CounterexampleAt(n: 0, at: [("n", "1")], left: "1", right: "0") | the value of n belongs in the field n
        - | m = 0 for m >= 0 | CounterexampleAt(n: 1, at: [("m", "1")], left: "1", right: "0") | expected n = 0 for a claim without n
        - | m = r for m >= 0, all r | CounterexampleAt(n: 0, at: [("m", "1")], left: "1", right: "0")
            | expected a value for each variable and parameter, and no other
        - | m = 0 for m >= 0 | CounterexampleAt(n: 0, at: [("m", "1"), ("r", "1")], left: "1", right: "0")
            | expected a value for each variable and parameter, and no other
        // Neither would be the first failure.
        - | 1/(1 - x) = 1 | CounterexampleAt(n: 5, at: [], left: "1", right: "0") | expected a claim with an integer variable or a parameter
        - | 1 = 0 for n >= 5 | CounterexampleAt(n: 0, at: [], left: "1", right: "0") | expected a claim with an integer variable or a parameter
        - | floor(m) = m for m >= 0 | CounterexampleAt(n: 0, at: [("m", "1/2")], left: "0", right: "1/2") | an index must be an integer
        - | binomial(n, m) = 0 for n >= 0, m >= n + 1 | CounterexampleAt(n: 3, at: [("m", "3")], left: "1", right: "0")
            | expected a point within the range of the claim
        - | r*0^n = 0 for n >= 1, all r | CounterexampleAt(n: 0, at: [("r", "1")], left: "1", right: "0")
            | expected a point within the range of the claim
        "#,
    );
}

#[test]
fn the_sides_are_defined_and_differ() {
    rejects(
        r#"
        - | r/r = 1 for all r | CounterexampleAt(n: 0, at: [("r", "0")], left: "0", right: "1") | division by zero
        - | r = 1 for all r | CounterexampleAt(n: 0, at: [("r", "1")], left: "1", right: "1") | found that it does not
        - | r = 1 for all r | CounterexampleAt(n: 0, at: [("r", "2")], left: "3", right: "1") | expected a side to be 3, found 2
        - | r = 1 for all r | CounterexampleAt(n: 0, at: [("r", "2")], left: "2", right: "0") | expected a side to be 0, found 1
        r*a(n+1) = 0 for all r; a(0) = 0 => a Recurrence 1 from 0 | a(n) = 0
            | CounterexampleAt(n: 1, at: [("r", "0")], left: "1", right: "0") | leaves a(1) free
        // These are true as functions of r.
        - | sqrt(((r - x)/(r + x))^2) = (r - x)/(r + x) for all r | CounterexampleAt(n: 0, at: [("r", "0")], left: "1", right: "-1")
            | expected the sides to differ as functions of the parameters
        A(x) = x/(r + x) for all r => a Series 1 from 0 | a(0) = 0 | CounterexampleAt(n: 0, at: [("r", "0")], left: "1", right: "0")
            | expected the sides to differ as functions of the parameters
        - | m = 0 for m >= 0 | verdict: refuted, holds_from: Some(2) => CounterexampleAt(n: 0, at: [("m", "1")], left: "1", right: "0")
            | expected a step that shows the claim
        "#,
    );
}
