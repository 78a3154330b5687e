//! Induction on a region: in one variable, in several, and by several recurrences.

use crate::table::{each_row, unless_accepted, unless_rejected};
use crate::tables;
use crate::version_2::{accepts, rejects};

#[test]
fn induction_on_a_region() {
    accepts(
        r#"
        f(n+2) = f(n+1) + f(n); f(0) = 0; f(1) = 1 => f Recurrence 1 from 0
            | f(m + n + 1) = f(m + 1)*f(n + 1) + f(m)*f(n) for n >= 0, m >= 0
            | Closure(shows: "f(n + 1) = f(1)*f(n + 1) + f(0)*f(n)") & Closure(shows: "f(n + 2) = f(2)*f(n + 1) + f(1)*f(n)", using: ["f"])
            & RegionInduction(recurrence: ["-1", "-1", "1"], on: "", using: ["f"], cases: [(on: "m = 0", of: "step 1", with: []), (on: "m = 1", of: "step 2", with: [])])
        - | sum(k=0..m, binomial(m, k)*r^k) = (1 + r)^m for m >= 0, all r
            | Telescoping(combination: "-(1 + r)*sum(k=0..m, binomial(m, k)*r^k) + sum(k=0..m + 1, binomial(m + 1, k)*r^k)", antidifference: "-r^k*binomial(m, k - 1)", ranges: [("0", "m")], on: "m >= 0")
            & Closure(shows: "sum(k=0..0, binomial(0, k)*r^k) = (1 + r)^0 for all r")
            & RegionInduction(recurrence: ["-1 - r", "1"], on: "", solving: [(of: "step 1", with: [])], cases: [(on: "m = 0", of: "step 2", with: [("n", "0")])])
        "#,
    );
    rejects(
        r#"
        - | m = m for m >= 0 | RegionInduction(variable: "n") | n is no variable of the range
        - | m = m for m >= 0 | RegionInduction(on: "n >= 0") | n is no variable of the range
        - | m = m for m >= 0 | RegionInduction(recurrence: []) | expected an operator whose last coefficient is not 0
        - | 1 = 2 for m <= 0 | RegionInduction(recurrence: ["-1", "1"], on: "m <= -1") | expected a range that bounds the recurrence below
        - | 1 = 1 for m >= 0, m <= n | RegionInduction(recurrence: ["-1", "1"]) | expected a recurrence that stays within the range
        - | 0/(m - 5) = 0 for m >= 0 | RegionInduction() | no rule shows that 1/(m - 5) is defined
        - | 1 = 1 for m >= 0 | RegionInduction(recurrence: ["1/m", "1"]) | no rule shows that 1/m is defined
        - | 1 = 1 for m >= 0 | RegionInduction(recurrence: ["sum(m=0..1, 1)"]) | a sum over m hides another m
        - | 1 = 2 for m >= 0 | RegionInduction(recurrence: ["0"]) | the last coefficient 0 is not shown to be nonzero
        - | binomial(m, n) = 0 for m >= 0, n >= 1 | RegionInduction(recurrence: ["-m - 1", "m + 1 - n"])
            | the last coefficient m + 1 - n is not shown to be nonzero
        - | m = 0 for m >= 0 | RegionInduction(recurrence: ["-1", "1"]) | found a remainder
        // The first values, and the line on which the last coefficient is zero.
        - | 1 = 2 for m >= 0 | RegionInduction(recurrence: ["-1", "1"]) | found none for its points, -m >= 0
        - | m = 0 for m >= 0 | Closure(shows: "0 = 0")
            & RegionInduction(recurrence: ["1", "-2", "1"], on: "", cases: [(on: "m = 0", of: "step 1", with: [("n", "0")])])
            | expected cases that cover the range
        - | binomial(m, n) = 0 for m >= 0, n >= 1 | RegionInduction(shows: "binomial(m, n) = 0 for m >= 0, m <= n - 1")
            & RegionInduction(recurrence: ["-m - 1", "m + 1 - n"], on: "m >= n", cases: [(on: "m <= n - 1", of: "step 1", with: [])])
            | expected cases that cover the range
        "#,
    );
}

#[test]
fn a_recurrence_may_move_several_variables() {
    tables::accepts(
        r#"
        DOUBLING | t(n, m) = 2^n for n >= 0, m >= 0
            | RegionInduction(shows: "t(0, m) = 2^0 for m >= 0", solving: [(of: "t 2", with: [("n", "0"), ("k", "m")])])
            & RegionInduction(recurrence: ["-1", "-1", "1"], moves: [[], [("m", 1)], [("n", 1)]], on: "", solving: [(of: "t 1", with: [("n", "n + 1"), ("k", "m")])], cases: [(on: "n = 0", of: "step 1", with: [])])
        "#,
    );
    accepts(
        r#"
        // The steps of a variable add up, and a recurrence may run down from an upper bound.
        - | (-1)^(2*m) = 1 for m <= 0 | Closure(shows: "(-1)^0 = 1")
            & RegionInduction(recurrence: ["-1", "1"], moves: [[], [("m", 2), ("m", -3)]], on: "", cases: [(on: "m = 0", of: "step 1", with: [("n", "0")])])
        "#,
    );
    rejects(
        r#"
        - | 1 = 1 for m >= 0 | RegionInduction(moves: [[], []]) | expected one move for each coefficient
        - | 1 = 1 for m >= 0 | RegionInduction(moves: [[("n", 0)]]) | n is no variable of the range
        - | 1 = 1 for m >= 0 | RegionInduction(moves: [[("m", 9223372036854775807)]]) | an index is past the limit
        // Each would show 1 = 2 at a point from itself, or from a point that is shown from it.
        - | 1 = 2 for m >= 0 | RegionInduction(recurrence: ["-1", "1"], moves: [[], []]) | expected a range that bounds the recurrence below
        - | 1 = 2 for m >= 0 | RegionInduction(recurrence: ["-1", "1"], moves: [[], [("m", 1), ("m", -1)]]) | expected a range that bounds the recurrence below
        - | 1 = 2 for m >= 0 | RegionInduction(recurrence: ["-1", "1"], moves: [[("m", 1)], []]) | expected a range that bounds the recurrence below
        - | 1 = 2 for m >= 0, n >= 0 | RegionInduction(recurrence: ["-1", "-1", "2"], moves: [[("m", 2)], [("n", 2)], [("m", 1), ("n", 1)]])
            | expected a range that bounds the recurrence below
        // A neighbour outside the range is not known, though the leading one is inside.
        - | 1 = 2 for m >= 0 | RegionInduction(recurrence: ["-1", "1"], moves: [[("m", -1)], []]) | expected a recurrence that stays within the range
        "#,
    );
}

#[test]
fn an_edge_has_a_recurrence_of_its_own() {
    let given = r#"t(n, k) = t(n - 1, k - 1) for k >= 1, k <= n; t(n, k) = 2*t(n - 1, 0) for k = 0, n >= 1;
        t(n, k) = 1 for k = 0, n = 0 => t: Table(on: "k >= 0, k <= n", by: "n")"#;
    let outcome = |with: &str| {
        let steps = format!(
            r#"Closure(shows: "t(0, 0) = 2^0") & RegionInduction(
                recurrence: ["-1", "1"], moves: [[], [("n", 1), ("k", 1)]], on: "",
                solving: [(of: "t 1", with: [("n", "n + 1"), ("k", "k + 1")])],
                edges: [(
                    on: "k = 0", with: [{with}], recurrence: ["-2", "1"], moves: [[], [("n", 1)]],
                    solving: [(of: "t 2", with: [("n", "n + 1"), ("k", "0")])],
                )],
                cases: [(on: "n = 0", of: "step 1", with: [])],
            )"#
        );
        tables::outcome(given, "t(n, k) = 2^(n - k) for k >= 0, k <= n", &steps)
    };
    assert_eq!(unless_accepted(outcome(r#"("k", "0")"#)), None);
    assert_eq!(unless_rejected(outcome(""), "found a remainder"), None);
}

#[test]
fn an_edge_meets_the_hypotheses_of_a_recurrence() {
    // The main recurrence holds for each linear difference.
    let table = r#"
        m = 0 for m >= 0 | on: "", with: [("m", "0")], recurrence: ["1"], moves: [[]] | edge 1: expected m = 0 wherever the recurrence holds
        m = 5 for m >= 0 | on: "m <= 5", with: [("m", "5")], recurrence: ["1"], moves: [[]] | edge 1: expected m = 5 wherever the recurrence holds
        m = 0 for m >= 0 | on: "m = 0", with: [("m", "m/2")], recurrence: ["1"], moves: [[]] | edge 1: expected an integer form
        m = 0 for m >= 0 | on: "m = 0", with: [("j", "0")], recurrence: ["1"], moves: [[]] | edge 1: expected a value for a variable, found one for j
        m = 0 for m >= 0 | on: "j = 0", with: [], recurrence: ["1"], moves: [[]] | edge 1: j is no variable of the range
        m = 0 for m >= 0 | on: "m = 0", with: [], recurrence: ["1"], moves: [] | edge 1: expected one move for each coefficient
        m = 0 for m >= 0 | on: "m = 0", with: [], recurrence: [], moves: [] | edge 1: expected an operator whose last coefficient is not 0
        1 = 2 for m >= 0 | on: "m = 0", with: [("m", "0")], recurrence: ["m"], moves: [[]] | edge 1: the last coefficient m is not shown to be nonzero
        1 = 2 for m >= 0 | on: "m <= 1", with: [], recurrence: ["-1", "1"], moves: [[("m", -1)], []] | edge 1: expected a recurrence that stays within the range
        // A variable takes the value of its form before the move, and then its own step.
        m = n for m >= 0, n >= 0 | on: "m = n", with: [("m", "n")], recurrence: ["1"], moves: [[("n", 1)]] | edge 1: expected the cited facts to reduce
        m = 0 for m >= 0 | on: "m = 0", with: [("m", "0")], recurrence: ["1"], moves: [[]] | expected cases that cover the range
    "#;
    each_row(table, |[claim, edge, reason]| {
        let step = format!(
            r#"RegionInduction(recurrence: ["1", "-2", "1"], on: "", solving: [], edges: [({edge}, solving: [])])"#
        );
        unless_rejected(tables::outcome("", claim, &step), reason)
    });
}

#[test]
fn all_recurrences_descend_in_one_order() {
    // Each descends alone, and shows one of the two points from the other.
    rejects(
        r#"
        - | 1 = 2 for m >= 0, m <= 1
            | RegionInduction(recurrence: ["-1", "1"], on: "m = 0", solving: [], edges: [(on: "m = 1", with: [], recurrence: ["-1", "1"], moves: [[], [("m", -1)]], solving: [])])
            | expected a range that bounds the recurrence below
        "#,
    );
}

#[test]
fn an_equation_about_n_alone_has_a_ray_for_its_region() {
    accepts(
        r#"
        - | 2*n = n + n for n >= -3 | RegionInduction(variable: "n")
        // Any later step can cite it.
        a(n) = 2*n => a Formula 1 from 0 | a(n + 1) = 2*n + 2
            | RegionInduction(shows: "a(n) = n + n", variable: "n", using: ["a"]) & Closure(using: ["step 1"])
        - | n + 1 = 1 + n for n >= 2 | RegionInduction(shows: "m + 1 = 1 + m for m >= 0") & Cases(cases: [(on: "", of: "step 1", with: [("m", "n")])])
        "#,
    );
    rejects(
        r#"
        - | 1 = 2 | Cases(cases: []) | expected cases that cover the range
        - | x = x | Cases(cases: []) | expected an equation on a region, found the claim
        - | n is integer | RegionInduction(variable: "n") | expected an equation on a region, found the claim
        - | n + k = k + n | RegionInduction(variable: "n") | k is neither a variable of the range nor a parameter
        - | 0/n = 0 | RegionInduction(shows: "0/n = 0 for n >= 1", variable: "n") | expected a step that shows the claim on its range
        - | 0^n = 0 | RegionInduction(variable: "n", on: "n >= 1") | found none for its points, -n >= 0
        // A fact on a region with no point has no instance on another.
        - | 1 = 2 | Cases(shows: "1 = 2 for n >= 1, n <= 0", cases: []) | expected a step that shows the claim on its range
        - | 1 = 2 | Cases(shows: "1 = 2 for n >= 1, n <= 0", cases: []) & Cases(cases: [(on: "", of: "step 1", with: [])])
            | expected an instance within the range of step 1
        "#,
    );
}

#[test]
fn moves_are_refused_before_they_are_copied_or_applied() {
    let long_move = r#"("m", 0), "#.repeat(25);
    let (long_name, ones) = ("m".repeat(1 << 20), r#""1", "#.repeat(20_001));
    for (fields, reason) in [
        (
            format!("moves: [[{long_move}]]"),
            "the length of a move is past the limit of 24",
        ),
        (
            format!(r#"variable: "{long_name}", recurrence: [{ones}]"#),
            "is no variable of the range",
        ),
        (
            format!("recurrence: [{ones}]"),
            "the length of a sum is past the limit of 20000",
        ),
    ] {
        let step = format!("RegionInduction({fields})");
        let outcome = tables::outcome("", "1 = 1 for m >= 0", &step);
        assert_eq!(unless_rejected(outcome, reason), None);
    }
}
