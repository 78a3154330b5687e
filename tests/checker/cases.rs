//! Instances of earlier facts, and the cases that cover a region.

use crate::version_2::{accepts, rejects};

#[test]
fn an_instance_is_the_fact_with_forms_for_its_letters() {
    accepts(
        r#"
        a(n) = 2^n => a Formula 1 from 0 | a(m - n) = 2^(m - n) for n >= 0, m >= n
            | Cases(cases: [(on: "", of: "a", with: [("n", "m - n")])])
        // The forms agree only on the piece.
        - | binomial(n, m) = 1 for n >= 0, m = n
            | Closure(shows: "binomial(n, n) = 1") & Cases(cases: [(on: "", of: "step 1", with: [])])
        // The values are put in all at once.
        - | 0^(m - n) = 0 for m >= n + 1 | RegionInduction(shows: "0^(n - m) = 0 for n >= m + 1")
            & Cases(cases: [(on: "", of: "step 1", with: [("n", "m"), ("m", "n")])])
        a(n) = sum(k=0..n, n*k) => a Formula 1 from 0 | a(k) = sum(j=0..k, k*j) for k >= 0
            | Cases(cases: [(on: "", of: "a", with: [("n", "k")])])
        "#,
    );
    rejects(
        r#"
        a(n) = 1 => a Formula 1 from 0 | a(m) = 1 for m >= 0 | Cases(cases: [(on: "j >= 0", of: "a", with: [("n", "m")])])
            | case 1: j is no variable of the range
        A(x) = x => a Series 1 from 0 | A(x) = x for x >= 0 | Cases(cases: [(on: "", of: "a", with: [("n", "0")])])
            | expected an equation between terms in a
        - | m = 0 for m >= 0 | Cases(cases: [(on: "", of: "step 1", with: [])]) | expected an earlier step
        - | (-1)^(2*(m/2)) = 1 for m >= 0 | Closure(shows: "(-1)^(2*n) = 1")
            & Cases(cases: [(on: "", of: "step 1", with: [("n", "m/2")])]) | expected an integer form
        a(n) = 1 => a Formula 1 from 0 | a(m) = 1 for m >= 0 | Cases(cases: [(on: "", of: "a", with: [("n", "j")])])
            | expected an integer form in the variables of the range, found j
        // The range of the fact.
        a(n) = 1 for n >= 1; a(0) = 5 => a Formula 1 from 0 | a(m) = 1 for m >= 0
            | Cases(cases: [(on: "", of: "a", with: [("n", "m")])]) | expected an instance within the range of a
        - | 1 = 2 for m >= 0 | Cases(shows: "1 = 2 for j >= 1, j <= 0", cases: [])
            & Cases(cases: [(on: "", of: "step 1", with: [])]) | expected an instance within the range of step 1
        - | binomial(n, m) = 1 for n >= -1, m = n
            | Closure(shows: "binomial(n, n) = 1") & Cases(cases: [(on: "", of: "step 1", with: [])])
            | expected an instance within the range of step 1
        // The sides.
        - | binomial(n, m) = 1 for n >= 0, m >= n
            | Closure(shows: "binomial(n, n) = 1") & Cases(cases: [(on: "", of: "step 1", with: [])]) | expected an instance of
        a(n) = 1 => a Formula 1 from 0 | a(m) = 2 for m >= 0 | Cases(cases: [(on: "", of: "a", with: [("n", "m")])])
            | expected an instance of
        a(n) = sum(k=0..n, n*k) => a Formula 1 from 0 | a(k) = sum(j=0..k, j*j) for k >= 0
            | Cases(cases: [(on: "", of: "a", with: [("n", "k")])]) | expected an instance of
        a(n) = sum(k=0..n, k) => a Formula 1 from 0 | a(m) = sum(j=0..m, m) for m >= 0
            | Cases(cases: [(on: "", of: "a", with: [("n", "m"), ("k", "m")])]) | expected an instance of
        a(n) = sum(k=0..n, k) => a Formula 1 from 0 | a(m) = product(k=0..m, k) for m >= 0
            | Cases(cases: [(on: "", of: "a", with: [("n", "m")])]) | expected an instance of
        "#,
    );
}

#[test]
fn a_parameter_is_specialised_where_the_statement_is_defined() {
    accepts(
        r#"
        - | n*binomial(m, n) = m*binomial(m - 1, n - 1) for n >= 0, m >= -9
            | Closure(shows: "n*binomial(r, n) = r*binomial(r - 1, n - 1) for all r")
            & Cases(cases: [(on: "", of: "step 1", with: [("r", "m")])])
        - | m^n*m = m^(n + 1) for n >= 0, m >= 0 | Closure(shows: "r^n*r = r^(n + 1) for all r")
            & Cases(cases: [(on: "", of: "step 1", with: [("r", "m")])])
        "#,
    );
    rejects(
        r#"
        - | m/m = 1 for n >= 0, m >= 0 | Closure(shows: "r/r = 1 for all r")
            & Cases(cases: [(on: "", of: "step 1", with: [("r", "m")])]) | no rule shows that 1/m is defined
        - | m^(n - 1)*m = m^n for n >= 0, m >= 0 | Closure(shows: "r^(n - 1)*r = r^n for all r")
            & Cases(cases: [(on: "", of: "step 1", with: [("r", "m")])]) | no rule shows that m^(n - 1) is defined
        - | binomial(m, n)/binomial(m, n) = 1 for n >= 0, m >= 0 | Closure(shows: "binomial(r, n)/binomial(r, n) = 1 for all r")
            & Cases(cases: [(on: "", of: "step 1", with: [("r", "m")])]) | no rule shows that 1/binomial(m, n) is defined
        a(n) = r for all r => a Formula 1 from 0 | a(n) = m for n >= 0, m >= 0
            | Cases(cases: [(on: "", of: "a", with: [("r", "m")])]) | cannot be specialised beside a, which has one
        // A sequence has the parameters of its values, of its sources and of its group.
        a(n+1) = a(n); a(0) = r for all r => a Recurrence 1 from 0 | a(0) = m for n >= 0, m >= 0
            | Closure(shows: "a(0) = r for all r") & Cases(cases: [(on: "", of: "step 1", with: [("r", "m")])])
            | cannot be specialised beside a
        b(n) = r for all r; a(n) = b(n) => b Formula 1 from 0; a Formula 2 from 0 | a(0) = m for n >= 0, m >= 0
            | Closure(shows: "a(0) = r for all r") & Cases(cases: [(on: "", of: "step 1", with: [("r", "m")])])
            | cannot be specialised beside a
        a(n+1) = b(n); b(n+1) = a(n); a(0) = 0; b(0) = r for all r => a Recurrence 1 from 0 + b Recurrence 2 from 0
            | a(1) = m for n >= 0, m >= 0
            | Closure(shows: "a(1) = r for all r") & Cases(cases: [(on: "", of: "step 1", with: [("r", "m")])])
            | cannot be specialised beside a
        a(n) = r for all r => a Formula 1 from 0; e Link from 0 | e(0) = m for n >= 0, m >= 0
            | Closure(shows: "e(0) = r for all r") & Cases(cases: [(on: "", of: "step 1", with: [("r", "m")])])
            | cannot be specialised beside e
        "#,
    );
}

#[test]
fn the_cases_cover_every_integer_point() {
    accepts(
        r#"
        - | 1 = 2 for 2*m = 2*n + 1 | Cases(cases: [])
        - | binomial(0, n - m)*(n - m) = 0 for n >= 0, m >= 0
            | RegionInduction(shows: "binomial(0, n - m)*(n - m) = 0 for n >= m + 1")
            & RegionInduction(shows: "binomial(0, n - m)*(n - m) = 0 for n <= m - 1")
            & Closure(shows: "binomial(0, 0)*0 = 0")
            & Cases(cases: [(on: "2*n >= 2*m + 1", of: "step 1", with: []), (on: "n + 1 <= m", of: "step 2", with: []), (on: "n = m", of: "step 3", with: [])])
        "#,
    );
    rejects(
        r#"
        - | 1 = 2 for m >= 0 | Cases(cases: []) | expected cases that cover the range
        - | binomial(0, n - 2*m - 50) = 0 for n >= 0, m >= 0
            | RegionInduction(shows: "binomial(0, n - 2*m - 50) = 0 for n >= 2*m + 51")
            & RegionInduction(shows: "binomial(0, n - 2*m - 50) = 0 for n <= 2*m + 49")
            & Cases(cases: [(on: "n >= 2*m + 51", of: "step 1", with: []), (on: "n <= 2*m + 49", of: "step 2", with: [])])
            | found none for its points, 2*m - n + 50 >= 0,
        // An inequality that is too large to eliminate shows nothing.
        - | 1 = 2 for 2^62*m >= 3^39*n, 3^39*n + 5^27*j >= 2^63*m, j <= 2^64 | Cases(cases: []) | expected cases that cover
        "#,
    );
}
