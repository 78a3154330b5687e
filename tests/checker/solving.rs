//! Instances of facts that are solved for a sum or an entry, and the normal forms that they match.

use crate::table::unless_rejected;
use crate::tables::{accepts, outcome, rejects};

#[test]
fn a_fact_about_sums_is_solved_where_it_holds() {
    accepts(
        r#"
        - | sum(k=0..m + 1, 1) = m + 2 for m >= 0
            | Telescoping(combination: "sum(k=0..m, 1)", antidifference: "k", ranges: [("0", "m")], on: "m >= 1")
            & RegionInduction(solving: [(of: "step 1", with: [("m", "m + 1")])])
        "#,
    );
    rejects(
        r#"
        - | 1 = 1 for m >= 0 | Closure(shows: "x = x") & RegionInduction(solving: [(of: "step 1", with: [])])
            | expected an equation between terms in step 1
        - | sum(k=0..m, 1) = m + 1 for m >= -2
            | Telescoping(combination: "sum(k=0..m, 1)", antidifference: "k", ranges: [("0", "m")], on: "m >= -1")
            & RegionInduction(solving: [(of: "step 1", with: [])]) | expected a fact that holds wherever it is used
        - | sum(k=0..m - 1, 1) = m for m >= -1
            | Telescoping(combination: "sum(k=0..m, 1)", antidifference: "k", ranges: [("0", "m")], on: "m >= -1")
            & RegionInduction(solving: [(of: "step 1", with: [("m", "m - 1")])]) | expected a fact that holds wherever it is used
        - | 1 = 1 for m >= 0
            | Telescoping(combination: "sum(k=0..m, 1)", antidifference: "k", ranges: [("0", "m")], on: "m >= 0, 0*j >= 0")
            & RegionInduction(solving: [(of: "step 1", with: [])]) | j is no variable of the range
        - | 1 = 1 for m >= 0 | RegionInduction() & RegionInduction(solving: [(of: "step 1", with: [])])
            | expected a fact with a sum or an entry on its left
        - | 1 = 1 for m >= 0 | RegionInduction(shows: "sum(k=0..m, k)^2*0 = 0 for m >= 0") & RegionInduction(solving: [(of: "step 1", with: [])])
            | expected an expression that is linear in sum(k=0..m, k)
        - | sum(k=0..n, k) = 0 for m = 0, n >= 0 | RegionInduction(shows: "0*sum(k=0..n, k) = 0 for m = 0, n >= 0")
            & RegionInduction(solving: [(of: "step 1", with: [])]) | the coefficient of sum(k=0..n, k) is not shown to be nonzero
        "#,
    );
}

#[test]
fn an_instance_gives_integer_forms_to_variables() {
    accepts(
        r#"
        // All values are put in at once.
        t(n, k) = n - k for 0 >= 0 => t: Table(on: "", by: "0") | t(k, n) = k - n for n >= 0, k >= 0
            | RegionInduction(variable: "n", solving: [(of: "t 1", with: [("n", "k"), ("k", "n")])])
        // One solution is rewritten by another, in whatever order they are listed.
        DOUBLING | t(1, m) = 2 for m >= 0
            | RegionInduction(solving: [(of: "t 2", with: [("n", "0"), ("k", "m")]), (of: "t 1", with: [("n", "1"), ("k", "m")]), (of: "t 2", with: [("n", "0"), ("k", "m + 1")])])
        "#,
    );
    rejects(
        r#"
        DOUBLING | t(0, m) = 1 for m >= 0 | RegionInduction(solving: [(of: "t 2", with: [("n", "0"), ("k", "m/2")])]) | expected an integer form
        DOUBLING | t(0, m) = 1 for m >= 0 | RegionInduction(solving: [(of: "t 2", with: [("n", "0"), ("k", "j")])]) | j is no variable of the range
        DOUBLING | t(0, m) = 1 for m >= 0 | RegionInduction(solving: [(of: "t 2", with: [("n", "0")])]) | k is no variable of the range
        DOUBLING | t(n, m) = 1 for n >= 0, m >= 0 | RegionInduction(solving: [(of: "t 2", with: [("k", "m")])]) | expected a fact that holds wherever it is used
        t(n, k) = r for n >= 0, all r => t: Table(on: "n >= 0", by: "0") | t(n, k) = 5 for n >= 0, k >= 0
            | RegionInduction(variable: "n", solving: [(of: "t 1", with: [("r", "5")])]) | expected a value for a variable, found one for r
        - | sum(k=0..m, k) = 0 for m >= 0 | Cases(shows: "sum(k=0..m, k) = 0 for m >= 1, m <= 0", cases: []) & RegionInduction(solving: [(of: "step 1", with: [])])
            | expected a fact that holds wherever it is used
        "#,
    );
}

#[test]
fn a_solution_that_leads_back_to_itself_ends() {
    let steps = r#"RegionInduction(shows: "sum(k=0..m, k) = sum(j=0..m, j) for m >= 0")
        & RegionInduction(solving: [(of: "step 1", with: [])])"#;
    let outcome = outcome("", "sum(k=0..m, k) = 0 for m >= 0", steps);
    assert_eq!(unless_rejected(outcome, "found a remainder"), None);
}

#[test]
fn a_telescoping_step_solves_on_each_range() {
    accepts(
        r#"
        DOUBLING | sum(j=0..m, t(0, j)) = m + 1 for m >= 0
            | Telescoping(combination: "sum(j=0..m, t(0, j))", antidifference: "j", ranges: [("0", "m")], on: "m >= 0", solving: [[(of: "t 2", with: [("n", "0"), ("k", "j")])]])
            & RegionInduction(solving: [(of: "step 1", with: [])])
        // The inner sum of the fact has the name of the outer one.
        - | sum(k=0..m, sum(j=1..k, 2)) = m*(m + 1) for m >= 0
            | Telescoping(combination: "sum(k=1..m, 2)", antidifference: "2*k", ranges: [("1", "m")], on: "m >= 0")
            & Telescoping(combination: "sum(k=0..m, sum(j=1..k, 2))", antidifference: "k*(k - 1)", ranges: [("0", "m")], on: "m >= 0", solving: [[(of: "step 1", with: [("m", "k")])]])
            & RegionInduction(solving: [(of: "step 2", with: [])])
        "#,
    );
    rejects(
        r#"
        DOUBLING | 1 = 1 | Telescoping(combination: "sum(j=0..m, t(0, j))", antidifference: "j", ranges: [("0", "m")], on: "m >= 0", solving: [[], []])
            | expected one list of instances for each range
        DOUBLING | 1 = 1 | Telescoping(combination: "sum(j=0..m, t(j, 0))", antidifference: "j", ranges: [("0", "m")], on: "m >= 0", solving: [[(of: "t 2", with: [("n", "j"), ("k", "0")])]])
            | expected a fact that holds wherever it is used
        // What holds on one range is not used on the next.
        DOUBLING | 1 = 1 | Telescoping(combination: "sum(j=0..m, t(j, 0))", antidifference: "j", ranges: [("0", "0"), ("1", "m")], on: "m >= 0", solving: [[(of: "t 2", with: [("n", "j"), ("k", "0")])], []])
            | expected the summands to telescope on 1..m
        // With k put for m, sum(k=1..m, m) would be sum(k=1..k, k), if its variable could capture.
        - | 1 = 1 | Telescoping(combination: "sum(k=1..m, m)", antidifference: "m*k", ranges: [("1", "m")], on: "m >= 0")
            & Telescoping(combination: "sum(k=0..m, sum(j=1..k, j))", antidifference: "k*(k - 1)*(2*k - 1)/6", ranges: [("0", "m")], on: "m >= 0", solving: [[(of: "step 1", with: [("m", "k")])]])
            | expected the summands to telescope on 0..m
        "#,
    );
}

#[test]
fn in_n_alone_an_instance_is_used_from_where_it_holds() {
    let given = r#"t(n, k) = 1 for n >= 3; t(n, k) = 5 for n <= 2; a(n) = sum(k=0..n, t(n, k))
        => t: Table(on: "", by: "0"); a: Formula(clause: 3)"#;
    let steps = r#"Telescoping(combination: "a(n)", antidifference: "k", ranges: [("0", "n")], solving: [[(of: "t 1", with: [])]])
        & Closure(using: ["step 1"])"#;
    assert!(outcome(given, "a(n) = n + 1 for n >= 3", steps).is_ok());
    let too_early = outcome(given, "a(n) = n + 1 for n >= 2", steps);
    assert_eq!(
        unless_rejected(too_early, "at index 2 expected 3, found 15"),
        None
    );
}

#[test]
fn a_constant_leaves_an_exponent_only_if_the_rest_is_not_negative() {
    accepts("- | n^(m + 2) = n^2*n^m for n >= 0, m >= 0 | RegionInduction()");
    rejects(
        "
        // True, but n^m would have no value at n = 0 and m = -1.
        - | n^(m + 2) = n*n^(m + 1) for n >= 0, m >= -1 | RegionInduction() | found a remainder
        // False at n = 0 and m = 1, where a negative constant would divide by 0.
        - | n^(m - 1) = 0 for n = 0, m >= 1 | RegionInduction() | found a remainder
        ",
    );
}

#[test]
fn a_normal_form_takes_exact_floors_and_products_that_become_linear() {
    accepts(
        r#"
        - | sum(k=0..floor(m - 1/2), k!) = sum(k=0..m - 1, k!) for m >= 0 | RegionInduction()
        - | sum(i=2..2, sum(k=0..m, (i*k)!)) = sum(k=0..m, (2*k)!) for m >= 0 | RegionInduction()
        "#,
    );
    rejects(
        r#"
        - | sum(k=0..floor(m - 1/2), k!) = sum(k=0..m, k!) for m >= 0 | RegionInduction() | found a remainder
        - | sum(k=0..m, floor(k/2)) = sum(k=0..m, k/2) for m >= 0 | RegionInduction() | found a remainder
        - | sum(k=0..m, floor(floor(k/2) + 1/2)) = sum(k=0..m, k/2) for m >= 0 | RegionInduction() | found a remainder
        "#,
    );
}
