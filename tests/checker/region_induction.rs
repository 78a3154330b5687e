//! Induction on one integer variable of several.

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
        - | 1 = 1 for m >= 0 | RegionInduction(moves: [[("m", 9223372036854775807)]]) | an index is past the limit
        - | 1 = 1 for m >= 0 | RegionInduction() & RegionInduction(solving: [(of: "step 1", with: [])])
            | expected a fact with a sum or an entry on its left
        - | 1 = 1 for m >= 0 | RegionInduction(shows: "sum(k=0..m, k)^2*0 = 0 for m >= 0") & RegionInduction(solving: [(of: "step 1", with: [])])
            | expected an expression that is linear in sum(k=0..m, k)
        - | sum(k=0..n, k) = 0 for m = 0, n >= 0 | RegionInduction(shows: "0*sum(k=0..n, k) = 0 for m = 0, n >= 0")
            & RegionInduction(solving: [(of: "step 1", with: [])]) | the coefficient of sum(k=0..n, k) is not shown to be nonzero
        "#,
    );
}
