//! Tables: their declarations, their completeness, their entries, and the rules that meet them.

use holocert::checker::{Limits, Rejection, Theorem, check};

use crate::table::{each_row, steps_of, unless_accepted, unless_ends_with, unless_rejected};

/// A `given` that has this name in a row. Each entry of row n is 2^n.
const DOUBLING: &str = r#"t(n, k) = t(n - 1, k) + t(n - 1, k + 1) for n >= 1, k >= 0;
    t(n, k) = 1 for n = 0, k >= 0 => t: Table(on: "n >= 0, k >= 0", by: "n")"#;

/// After `=>` come the declarations, between `;`. Each is `name: shape`, and starts at 0.
pub fn outcome(given: &str, claim: &str, steps: &str) -> Result<Theorem, Rejection> {
    let given = given.replace("DOUBLING", DOUBLING);
    let (given, declarations) = given.split_once("=>").unwrap_or((&given, ""));
    let group = |declaration: &str| {
        let (name, shape) = declaration.trim().split_once(':').unwrap();
        format!(r#"[(name: "{name}", shape: {shape}, start: 0)]"#)
    };
    let groups = Vec::from_iter(declarations.split_terminator(';').map(group)).join(", ");
    let steps = steps_of(steps);
    let text = format!(
        r#"(version: 2, given: "{given}", definitions: [{groups}], claim: "{claim}", {steps})"#
    );
    check(&text, Limits::default())
}

/// Rows of `given | claim | steps`.
pub fn accepts(table: &str) {
    each_row(table, |[given, claim, steps]| {
        unless_accepted(outcome(given, claim, steps))
    });
}

/// Rows of `given | claim | steps | part of the reason`.
pub fn rejects(table: &str) {
    each_row(table, |[given, claim, steps, reason]| {
        unless_rejected(outcome(given, claim, steps), reason)
    });
}

/// Rows of `given | part of the reason`, for a proof that needs only complete definitions.
fn rejects_given(table: &str) {
    each_row(table, |[given, reason]| {
        unless_rejected(outcome(given, "1 = 1", "Closure()"), reason)
    });
}

#[test]
fn the_clauses_share_out_the_declared_range() {
    rejects_given(
        r#"
        t(n, k) = 1 => t: Table(on: "", by: "0") | expected a range for t(n, k) = 1
        => t: Table(on: "", by: "0") | expected a clause for the table t, found none
        t(n, k) = 1 for n >= 0 | no definition is declared for t(n, k) = 1 for n >= 0
        t(n, n) = 1 for n >= 0 => t: Table(on: "n >= 0", by: "0") | expected two letters for the indices
        t(n + 1, k) = 1 for n >= 0 => t: Table(on: "n >= 0", by: "0") | expected two letters for the indices
        t(n, r) = 1 for n >= 0, all r => t: Table(on: "n >= 0", by: "0") | expected two letters for the indices
        t(n, x) = 1 for n >= 0 => t: Table(on: "n >= 0", by: "0") | x cannot be an index of a table
        t(n, pi) = cos(pi) for n >= 0 => t: Table(on: "n >= 0", by: "0") | pi cannot be an index of a table
        t(n, k) = 1 for n = 0; t(k, n) = 2 for n >= 1 => t: Table(on: "n >= 0", by: "0") | expected t(n, k) on the left of each clause
        t(n, k) = 1 for m >= 0 => t: Table(on: "", by: "0") | m is no variable of the range
        t(n, k) = 1 for n >= 0 => t: Table(on: "m >= 0", by: "0") | m is no variable of the range
        t(n, k) = 1 for n >= 0 => t: Table(on: "n >= 1", by: "0") | to lie within the table's range
        t(n, k) = 1 for n >= 0; t(n, k) = 2 for n = 7, k = 7 => t: Table(on: "n >= 0", by: "0") | expected clauses that do not overlap
        t(n, k) = 1 for n >= 1 => t: Table(on: "n >= 0", by: "0") | expected clauses that cover the range of t
        t(n, k) = 1 for n >= 0 => t: Table(on: "n >= 0", by: "n*k") | expected a linear form, found n*k
        t(n, k) = 1 for n >= 0 => t: Table(on: "n >= 0", by: "n/2") | expected an integer form in the indices of t
        t(n, k) = 1 for n >= 0 => t: Table(on: "n >= 0", by: "m") | expected an integer form in the indices of t
        t(n, k) = u(n, k) for n >= 0; u(n, k) = t(n, k) for n >= 0 => t: Table(on: "n >= 0", by: "0"); u: Table(on: "n >= 0", by: "0")
            | the sequence u is not defined before t
        t(n, k) = 1 for n >= 0; a(n) = k for n >= 0, all k => t: Table(on: "n >= 0", by: "0"); a: Formula(clause: 2)
            | k is both a variable and a parameter
        "#,
    );
    rejects(
        r#"
        - | 1 = 1 | Define(clauses: "t(n, k) = 1 for n >= 0", definitions: [[(name: "t", shape: Table(on: "n >= 0", by: "0"), start: 1)]])
            | expected the start 0 for a table, found 1
        - | 1 = 1 | Define(clauses: "t(n, k) = a(n) for n >= 0; a(n + 1) = t(n, 0)", definitions: [[(name: "t", shape: Table(on: "n >= 0", by: "0"), start: 0), (name: "a", shape: Recurrence(clause: 2), start: 0)]])
            | only recurrences can be coupled
        DOUBLING | 1 = 1 | Define(clauses: "t(n, k) = 1 for n <= -1", definitions: [[(name: "t", shape: Table(on: "n <= -1", by: "0"), start: 0)]])
            | t has more than one defining clause
        - | t(0, 0) = 1 | Define(clauses: "t(n, k) = 1 for n >= 0", definitions: [[(name: "t", shape: Table(on: "n >= 0", by: "0"), start: 0)]]) & Closure()
            | the sequence t is not defined
        "#,
    );
}

#[test]
fn each_entry_follows_from_entries_of_smaller_measure() {
    accepts(
        r#"
        DOUBLING | t(10, 3) = 1024 | Closure()
        t(i, j) = 1 + sum(m=0..j - 1, t(i, m)) for j >= 0 => t: Table(on: "j >= 0", by: "j") | t(-4, 5) = 32 | Closure()
        t(n, k) = t(floor(n/2), k) + 1 for n >= 1; t(n, k) = k for n = 0 => t: Table(on: "n >= 0", by: "n") | t(8, -1) = 3 | Closure()
        a(n) = n + 7; t(n, k) = a(n)*k for n >= 0 => a: Formula(clause: 1); t: Table(on: "n >= 0", by: "0") | t(2, 3) = 27 | Closure()
        // Entries whose indices differ only in sign or order are kept apart.
        t(n, k) = 10*n + k for 0 >= 0 => t: Table(on: "", by: "0") | t(0, -1) + 2*t(-1, -1) + 4*t(-1, 0) + 8*t(0, 1) = -55 | Closure()
        "#,
    );
    rejects_given(
        r#"
        t(n, k) = t(n - 1, k) + 1 for n <= 0 => t: Table(on: "n <= 0", by: "n") | no rule shows that n is bounded below on the table t
        t(n, k) = t(n, k) + 1 for n >= 0 => t: Table(on: "n >= 0", by: "n") | no rule shows that t(n, k) is defined
        t(n, k) = t(n, k + 1) for n >= 0 => t: Table(on: "n >= 0", by: "n") | no rule shows that t(n, k + 1) is defined
        t(n, k) = sum(j=0..n, t(j, k)) for n >= 0 => t: Table(on: "n >= 0", by: "n") | no rule shows that t(j, k) is defined
        t(n, k) = t(n - 1, k) for n >= 0 => t: Table(on: "n >= 0", by: "n") | no rule shows that t(n - 1, k) is defined
        t(n, k) = t(n - 1, k/2) for n >= 1; t(n, k) = 1 for n = 0 => t: Table(on: "n >= 0", by: "n") | no rule shows that t(n - 1, k/2) is defined
        t(n, k) = t(n - 1, r) for n >= 1, all r; t(n, k) = 1 for n = 0 => t: Table(on: "n >= 0", by: "n") | no rule shows that t(n - 1, r) is defined
        t(n, k) = 1/t(n - 1, k) for n >= 1; t(n, k) = k for n = 0 => t: Table(on: "n >= 0", by: "n") | no rule shows that 1/t(n - 1, k) is defined
        t(n, k) = floor(t(n - 1, k)) for n >= 1; t(n, k) = r for n = 0, all r => t: Table(on: "n >= 0", by: "n")
            | no rule shows that floor(t(n - 1, k)) is defined
        t(n, k) = 1/(k - 9) for n >= 0 => t: Table(on: "n >= 0", by: "0") | no rule shows that 1/(k - 9) is defined
        t(i, j) = n for i >= 0 => t: Table(on: "i >= 0", by: "0") | no rule shows that n is defined
        t(n, k) = sum(k=0..n - 1, t(n, k)) for k >= 0, k >= n => t: Table(on: "k >= 0, k >= n", by: "k") | a sum over k hides another k
        a(0) = 1; t(n, k) = a(0) for n >= 0 => a: List; t: Table(on: "n >= 0", by: "0") | a is only a list of terms
        "#,
    );
}

#[test]
fn no_recursion_is_as_deep_as_the_table() {
    accepts(
        r#"
        t(n, k) = t(n - 1, k) + 1 for n >= 1; t(n, k) = 0 for n = 0 => t: Table(on: "n >= 0", by: "n") | t(20000, 0) = 20000 | Closure()
        "#,
    );
}

#[test]
fn an_entry_exists_only_within_the_range() {
    rejects(
        r#"
        DOUBLING | t(-1, 0) = t(-1, 0) | Closure() | no rule shows that t(-1, 0) is defined
        DOUBLING | t(n, 9 - n) = t(n, 9 - n) | Closure() | no rule shows that t(n, 9 - n) is defined
        DOUBLING | t(n, m) = t(n, m) for n >= 0, m >= -1 | RegionInduction() | no rule shows that t(n, m) is defined
        DOUBLING | t(n, m/2) = t(n, m/2) for n >= 0, m >= 0 | RegionInduction() | no rule shows that t(n, m/2) is defined
        DOUBLING | t(n, n - 1) = 0 | Counterexample(n: 0, left: "1", right: "0") | no clause gives t(0, -1)
        DOUBLING | t(n, m) = t(m, n) for n >= 0, m >= 0 | RegionInduction() | found a remainder
        "#,
    );
}

#[test]
fn a_table_is_no_sequence() {
    rejects_given(
        r#"
        t(n, k) = 1 for n >= 0; t(0) = 2 => t: Table(on: "n >= 0", by: "0") | no definition is declared for the values of t
        t(n, k) = 1 for n >= 0; t(n) = 2 => t: Table(on: "n >= 0", by: "0"); t: Formula(clause: 2) | t has more than one defining clause
        t(n, 0) = a(n) for n >= 0 => a: Recurrence(clause: 1) | expected clause 1 to be a defining clause that is not yet used
        e(n, k) = 1 for n >= 0 => e: Table(on: "n >= 0", by: "0") | the name e is kept for a(n)/n!
        E(x) = 1; a(n, k) = 1 for n >= 0 => e: Series(clause: 1); a: Table(on: "n >= 0", by: "0") | the name e is kept for a(n)/n!
        a(n, k) = 1 for n >= 0 => a: Table(on: "n >= 0", by: "0"); e: Link | a is a table, and takes two indices
        "#,
    );
    rejects(
        r#"
        DOUBLING | t(n) = t(n) | Closure() | t is a table, and takes two indices
        DOUBLING | T(x) = T(x) | Closure() | t is a table, and takes two indices
        DOUBLING | T(x) = 0*x | Series() | t is a table, and takes two indices
        DOUBLING | t(n) = 1 | Counterexample(n: 0, left: "0", right: "1") | t is a table, and takes two indices
        DOUBLING | 1 = 1 | Closure(using: ["t"]) | expected an earlier step that shows a fact, found "t"
        DOUBLING | 1 = 1 | Closure(using: ["t 1"]) | expected an equation in t 1
        DOUBLING | t(n, k) is integer | IntegerFormula(of: "t 2") | expected an equation between sequences in t 2
        DOUBLING | 1 = 1 | SameRecurrence(sequence: "t", other: "t", of: "t 1") | expected t to be defined by a recurrence
        DOUBLING | 1 = 1 | Residues(sum: "t", period: 2) | expected t to be defined as a sum
        t(n, k) = 1 for n >= 0 | 1 = 1 | Identity | t(n, k) is not a name
        a(n) = n => a: Formula(clause: 1) | a(n, 0) = a(n, 0) | Closure() | a is a sequence, and takes one index
        t(n, k) = 1/2 for n >= 0; a(n) = t(n, 0) => t: Table(on: "n >= 0", by: "0"); a: Formula(clause: 2)
            | a(n) is integer | IntegerFormula(of: "a") | no rule shows that t(n, 0) is an integer
        "#,
    );
}

#[test]
fn a_clause_is_a_fact_on_its_own_region() {
    accepts(
        r#"
        DOUBLING | t(0, n) = 1 | Cases(cases: [(on: "", of: "t 2", with: [("n", "0"), ("k", "n")])])
        "#,
    );
    rejects(
        r#"
        DOUBLING | t(n, n) = 1 | Cases(cases: [(on: "", of: "t 2", with: [("k", "n")])]) | expected an instance within the range of t 2
        DOUBLING | 1 = 1 | Cases(cases: [(on: "", of: "t 3", with: [])]) | expected an earlier step that shows a fact, found "t 3"
        DOUBLING | 1 = 1 | Cases(cases: [(on: "", of: "t 0", with: [])]) | expected an earlier step that shows a fact, found "t 0"
        a(n) = n => a: Formula(clause: 1) | a(n) = n | Cases(cases: [(on: "", of: "a 1", with: [])]) | a is a sequence, and takes one index
        t(n, k) = t(n, k) + 1 for n >= 0 => t: Table(on: "n >= 0", by: "0") | 1 = 1
            | Cases(cases: [(on: "", of: "t 1", with: [])]) | step 1: case 1: no rule shows that t(n, k) is defined
        t(n, k) = r for n >= 0, all r => t: Table(on: "n >= 0", by: "0") | t(n, k) = 5 for n >= 0, k >= 0
            | Cases(cases: [(on: "", of: "t 1", with: [("r", "5")])]) | a parameter cannot be specialised beside t
        t(n, k) = r for n >= 0, all r; u(n, k) = t(n, k) for n >= 0 => t: Table(on: "n >= 0", by: "0"); u: Table(on: "n >= 0", by: "0")
            | u(0, 0) = 5 | Closure(shows: "u(0, 0) = r for all r") & Cases(cases: [(on: "", of: "step 1", with: [("r", "5")])])
            | a parameter cannot be specialised beside u
        "#,
    );
}

#[test]
fn a_theorem_says_which_entries_a_table_has() {
    let table = r#"
        DOUBLING | t(1, 1) = 2 | Closure() | where: t is a table, with an entry t(n, k) for all integers n and k with n >= 0, k >= 0
        t(n, k) = r*k for n >= 0, all r => t: Table(on: "n >= 0", by: "0") | t(n, m) = m for n >= 0, m >= 0
            | CounterexampleAt(n: 0, at: [("m", "1"), ("r", "3")], left: "3", right: "1") | fails at m = 1, n = 0, r = 3: left side 3, right side 1
        t(n, k) = 1/(k - 9) for n >= 0 => t: Table(on: "n >= 0", by: "0") | t(n, 10) = 0 | Counterexample(n: 0, left: "1", right: "0")
            | that the given defines every term of t, since no rule shows that 1/(k - 9) is defined for every n in the range. The verdict is about any sequences that do satisfy the given
    "#;
    each_row(table, |[given, claim, steps, end]| {
        unless_ends_with(outcome(given, claim, steps), end)
    });
}

#[test]
fn an_entry_that_is_not_forced_refutes_nothing() {
    rejects(
        r#"
        t(n, k) = t(k, n) for 0 >= 0 => t: Table(on: "", by: "0") | t(0, 1) = 1 | Counterexample(n: 0, left: "0", right: "1")
            | the definition of t uses t(0, 1) before it is known
        t(n, k) = t(n + 1, k) for n >= 0 => t: Table(on: "n >= 0", by: "0") | t(1999990, 0) = 1 | Counterexample(n: 0, left: "0", right: "1")
            | an index is past the limit
        "#,
    );
}
