//! What is defined, nonzero and equal on a region of several integer variables.

use crate::table::unless_rejected;
use crate::version_2::{accepts, outcome, rejects};

#[test]
fn a_region_is_linear_and_names_every_variable() {
    rejects(
        r#"
        - | 1 = 1 for m*n >= 0 | RegionInduction() | expected a linear inequality in integers, found m*n >= 0
        - | 1 = 1 for floor(m/2) >= 0 | RegionInduction() | expected a linear inequality in integers
        - | n = n for m >= 0 | RegionInduction() | n is neither a variable of the range nor a parameter
        - | sum(m=0..1, m) = 1 for m >= 5 | RegionInduction() | a sum over m hides another m
        - | 1 = 1 for toolonger >= 0 | RegionInduction() | has more than 7 characters
        - | m = m for m >= 0 | RegionInduction(shows: "m = m for m >= 1") | expected a step that shows the claim
        - | m = m for m >= 0 | RegionInduction(shows: "1 = 1 for m >= 0") | expected a step that shows the claim
        // The steps about n alone.
        - | n = n for n >= 0, m >= 0 | Closure() | expected one equation
        - | n = n for n >= 0, m >= 0 | Closure(shows: "n = n") | expected a step that shows the claim
        - | n = n for n >= 0, m >= 0 | Identity | an identity has no range
        - | n = 1 for n >= 0, m >= 0 | Counterexample(n: 0, left: "0", right: "1") | expected a claim about n alone
        a(0) = 1 => a List from 0 | a(m) = 1 for m >= 0 | Fits(through: 0) | expected a claim about n alone
        a(n) = 0 => a Formula 1 from 0 | a(n) = 0
            | RegionInduction(shows: "a(n) = 0 for n >= 0, n <= 5", variable: "n", using: ["a"]) & Closure(using: ["step 1"])
            | expected an equation in step 1
        "#,
    );
}

#[test]
fn a_divisor_is_nonzero_by_a_rule() {
    accepts(
        r#"
        - | 0/(n - m + 1) = 0 for m >= 0, m <= n | RegionInduction()
        - | 0/(2*n - 4*m + 1) = 0 for m >= 0, n >= 0 | RegionInduction()
        - | 0/(m^2 - 9) = 0 for m >= 4 | RegionInduction()
        - | 0/(m*n - 5) = 0 for m >= 2, n >= 3 | RegionInduction()
        - | 0/(r + m - n) = 0 for m >= 0, n >= 0, all r | RegionInduction()
        - | 0/(r*(m - n) + n + 1) = 0 for m >= 0, n >= 0, all r | RegionInduction()
        - | 0/binomial(r, m) = 0 for m >= 0, all r | RegionInduction()
        - | 0*sum(k=m..n, 1/(k - m + 1)) = 0 for m >= 0, n >= 0 | RegionInduction()
        // There is no integer between 1/3 and 1.
        - | 0/m = 0 for 3*m >= 1 | RegionInduction()
        "#,
    );
    rejects(
        r#"
        - | 0/(n - m + 1) = 0 for m >= 0, n >= 0 | RegionInduction() | no rule shows that 1/(n - m + 1) is defined
        - | 0/(2*n - 4*m + 2) = 0 for m >= 0, n >= 0 | RegionInduction() | no rule shows that 1/(2*n
        - | 0/(n/2 - m + 1/2) = 0 for m >= 0, n >= 0 | RegionInduction() | no rule shows that 1/(n/2
        - | 0/(m^2 - 9) = 0 for m >= 3 | RegionInduction() | no rule shows that 1/(m^2 - 9) is defined
        - | 0/(n + 3) = 0 for m >= 0, n >= -3 | RegionInduction() | no rule shows that 1/(n + 3) is defined
        - | 0/(m*n - 6) = 0 for m >= 2, n >= 3 | RegionInduction() | no rule shows that 1/(m*n - 6) is defined
        - | 0/(m*n + 1) = 0 for m >= 0, n <= 3 | RegionInduction() | no rule shows that 1/(m*n + 1) is defined
        - | 0/(m*n + 1) = 0 for m >= 0, n >= -1 | RegionInduction() | no rule shows that 1/(m*n + 1) is defined
        - | 0/(r*(m - n) + n) = 0 for m >= 0, n >= 0, all r | RegionInduction() | no rule shows that 1/(r*
        - | 0/(r - r) = 0 for m >= 0, all r | RegionInduction() | no rule shows that 1/(r - r) is defined
        - | 0/binomial(r, m) = 0 for m >= -1, all r | RegionInduction() | no rule shows that 1/binomial(r, m)
        - | 0/binomial(n, m) = 0 for m >= 0, n >= 0 | RegionInduction() | no rule shows that 1/binomial(n, m)
        - | 0*sum(k=0..n, 1/(k - m)) = 0 for m >= 0, n >= 0 | RegionInduction() | no rule shows that 1/(k - m)
        - | 0*0^(n - m) = 0 for m >= 0, n >= 0 | RegionInduction() | no rule shows that 0^(n - m) is defined
        - | 0*(n - m)! = 0 for m >= 0, n >= 0 | RegionInduction() | no rule shows that (n - m)! is defined
        - | 0*(m/2)! = 0 for m >= 0 | RegionInduction() | no rule shows that (m/2)! is defined
        a(n) = 1 => a Formula 1 from 0 | 0*a(n - m) = 0 for m >= 0, n >= 0 | RegionInduction()
            | no rule shows that a(n - m) is defined
        "#,
    );
}

#[test]
fn a_binomial_needs_a_sign_only_for_its_top() {
    accepts(
        r#"
        - | binomial(n + 1, m) = binomial(n, m) + binomial(n, m - 1) for n >= 0, m >= -5 | RegionInduction()
        - | binomial(n, m) = binomial(n, n - m) for n >= 0, m >= -5 | RegionInduction()
        - | (m + 1)*binomial(n, m + 1) = (n - m)*binomial(n, m) for n >= 0, m >= -5 | RegionInduction()
        - | binomial(r + 1, m) = binomial(r, m) + binomial(r, m - 1) for m >= -5, all r | RegionInduction()
        - | binomial(-n - 1, m) = (-1)^m*binomial(n + m, m) for n >= 0, m >= 0 | RegionInduction()
        "#,
    );
    rejects(
        r#"
        - | binomial(n, m) = binomial(n, n - m) for n >= -1, m >= 0 | RegionInduction() | found a remainder
        - | binomial(m - 1, m - 1 - n) = binomial(m - 1, n) for n >= 0, m >= 0 | RegionInduction() | found a remainder
        - | binomial(m, m) = 1 for m >= -1 | RegionInduction() | found a remainder
        - | binomial(r, m) = binomial(r, 1 - m) for m >= 0, all r | RegionInduction() | found a remainder
        // A factor that cancels against a pole is still a divisor.
        - | binomial(n, m) = binomial(n, m + 1)*(m + 1)/(n - m) for n >= 0, m >= 0 | RegionInduction()
            | no rule shows that 1/(n - m) is defined
        - | binomial(n, m)*m!*(n - m)! = n! for n >= 0, m >= 0 | RegionInduction() | no rule shows that (n - m)! is defined
        - | binomial(0, m) = 0 for m >= 0 | RegionInduction(recurrence: ["0", "m"]) | the last coefficient m is not shown
        - | binomial(0, m - n) = 0 for n >= 0, m >= 0 | RegionInduction(recurrence: ["m - n"]) | the last coefficient m - n is not shown
        "#,
    );
}

#[test]
fn powers_terms_and_sums_keep_their_variables_apart() {
    accepts(
        r#"
        - | ((-1)^m + (-1)^n)^2 = 2 + 2*(-1)^(m - n) for n >= 0, m >= 0 | RegionInduction()
        - | sum(k=0..m, 1/(k + n + 1)) = sum(j=0..m, 1/(1 + n + j)) for n >= 0, m >= 0 | RegionInduction()
        a(n) = 1 + sum(k=0..n, n*k) => a Formula 1 from 0 | a(k) = 1 + sum(j=0..k, k*j) for k >= 0
            | RegionInduction(variable: "k", using: ["a"])
        "#,
    );
    rejects(
        r#"
        - | (-1)^m = (-1)^n for n >= 0, m >= 0 | RegionInduction() | found a remainder
        - | (-1)^(n*m) = (-1)^n for n >= 0, m >= 0 | RegionInduction() | found a remainder
        - | 0^m = 0 for m >= 0 | RegionInduction() | found a remainder
        - | sum(k=0..m, k*n) = sum(k=0..n, k*m) for n >= 0, m >= 0 | RegionInduction() | found a remainder
        - | sum(k=0..m, sum(j=0..m, k*j^2*2^k)) = sum(k=0..m, sum(j=0..m, k*j^2*2^j)) for m >= 0 | RegionInduction()
            | found a remainder
        // The k of the formula is not that of the region.
        a(n) = 1 + sum(k=0..n, n*k) => a Formula 1 from 0 | a(k) = 1 + sum(j=0..k, j*j) for k >= 0
            | RegionInduction(variable: "k", using: ["a"]) | found a remainder
        a(n) = 0 for n >= 1; a(0) = 1 => a Formula 1 from 0 | a(m) = 0 for m >= 0 | RegionInduction(using: ["a"])
            | found a remainder
        "#,
    );
}

#[test]
fn telescoping_on_a_region() {
    accepts(
        r#"
        - | sum(k=0..n, binomial(k, m)) = binomial(n + 1, m + 1) for n >= 0, m >= 0
            | Telescoping(combination: "sum(k=0..n, binomial(k, m))", antidifference: "binomial(k, m + 1)", ranges: [("0", "n")], on: "n >= 0, m >= 0")
            & RegionInduction(solving: [(of: "step 1", with: [])])
        - | (r - 1)*sum(j=m..n, r^j) = r^(n + 1) - r^m for m >= 0, m <= n, all r
            | Telescoping(combination: "(r - 1)*sum(k=m..n, r^k)", antidifference: "r^k", ranges: [("m + 1", "n")], on: "m >= 0, m <= n")
            & RegionInduction(solving: [(of: "step 1", with: [])])
        "#,
    );
    rejects(
        r#"
        - | 1 = 1 | Telescoping(combination: "sum(k=0..m, 1) + 1", antidifference: "k", ranges: [], on: "m >= 0")
            | expected a combination of sums
        - | 1 = 1 | Telescoping(combination: "sum(k=0..m, 1)*sum(k=0..m, 2)", antidifference: "k", ranges: [], on: "m >= 0")
            | expected a linear equation
        - | 1 = 1 | Telescoping(combination: "sum(k=0..m, 1/k)", antidifference: "0", ranges: [], on: "m >= 0")
            | no rule shows that 1/k is defined
        - | 1 = 1 | Telescoping(combination: "sum(k=0..m, 1)", antidifference: "k", ranges: [], on: "m >= 0, k >= 5")
            | a sum over k hides another k
        - | 1 = 1 | Telescoping(combination: "sum(k=0..m, 1)", antidifference: "k + 0*sum(m=0..1, k)", ranges: [("0", "m")], on: "m >= 0")
            | a sum over m hides another m
        - | 1 = 1 | Telescoping(combination: "sum(k=0..n, 1)", antidifference: "k", ranges: [], on: "m >= 0")
            | no rule shows that sum(k=0..n, 1) is defined
        - | 1 = 1 | Telescoping(combination: "sum(k=0..m, 1)", antidifference: "k + 0/(m + 1 - k)", ranges: [("0", "m")], on: "m >= 0")
            | the antidifference: no rule shows that 1/(m + 1 - k) is defined
        - | 1 = 1 | Telescoping(combination: "sum(k=m..n, 1)", antidifference: "k", ranges: [("m", "n")], on: "m >= 0, n >= 0")
            | the range m..n is not shown to be in order
        - | 1 = 1 | Telescoping(combination: "sum(k=0..n, 1)", antidifference: "k", ranges: [("0", "m")], on: "m >= 0, n >= 0")
            | expected ranges in order inside each sum, with m + 1 <= n + 1
        - | 1 = 1 | Telescoping(combination: "sum(k=0..m, m)", antidifference: "k", ranges: [("0", "m")], on: "m >= 0")
            | expected the summands to telescope on 0..m
        // The k of a weight is a parameter, and not the variable of the sum.
        - | 1 = 1 | Telescoping(combination: "k*sum(k=0..m, 1)", antidifference: "k*(k - 1)/2", ranges: [("0", "m")], on: "m >= 0")
            | expected the summands to telescope on 0..m
        "#,
    );
}

#[test]
fn the_letters_of_a_region_and_of_a_case_are_limited() {
    let list = |item: fn(usize) -> String| Vec::from_iter((0..25).map(item)).join(", ");
    let claim = format!("1 = 1 for {}", list(|i| format!("m{i} >= 0")));
    let found = outcome("", "", &claim, "Cases(cases: [])");
    let reason = "the number of integer variables is past the limit of 24";
    assert_eq!(unless_rejected(found, reason), None);

    let with = list(|i| format!(r#"("m{i}", "0")"#));
    let steps = format!(
        r#"Closure(shows: "1 = 1") & Cases(cases: [(on: "", of: "step 1", with: [{with}])])"#
    );
    let found = outcome("", "", "1 = 1 for m >= 0", &steps);
    let reason = "the number of values in a case is past the limit of 24";
    assert_eq!(unless_rejected(found, reason), None);
}
