//! Closure, induction and uniqueness.

use crate::table::{accepts, rejects};

#[test]
fn induction() {
    accepts(
        r#"
        a(n+1) = 2*a(n); a(0) = 1 | a(n) = 2^n | Induction(recurrence: ["-2", "1"], using: ["a"])
        a(n) = n*a(n-1); a(0) = 1 | a(n) = n! | Induction(recurrence: ["-(n + 1)", "1"], using: ["a"])
        a(n+2) = a(n); a(0) = 1; a(1) = -1 | a(n) = (-1)^n | Induction(recurrence: ["-1", "0", "1"], using: ["a"])
        - | floor(n/2) + floor((n + 1)/2) = n | Closure(period: 2)
        a(n) = a(n-2) + 1; a(0) = 0; a(1) = 0 | a(n) = floor(n/2)
            | Induction(recurrence: ["-1", "0", "1"], using: ["a"], period: 2)
        "#,
    );
    rejects(
        r#"
        - | 0^n = 2^n | Induction(recurrence: []) | expected an operator whose last coefficient is not 0
        - | 0^n = 2^n | Induction(recurrence: ["0"]) | last coefficient is not 0
        - | 0^n = 2^n | Induction(recurrence: ["0", "n - n"]) | last coefficient is not 0
        - | 0^n = 2^n | Induction(recurrence: ["0^n"]) | n has no value here
        - | 0^n = 2^n | Induction(recurrence: ["1/n", "1"]) | expected a polynomial in n
        - | 0^n = 2^n | Closure(period: 0) | expected a period of at least 1
        - | 0^n = 2^n | Induction(recurrence: ["-1", "1"]) | found a remainder in class 0 modulo 1
        - | (-1)^n = 1 | Closure(period: 2) | found a remainder in class 1 modulo 2
        - | x = x | Induction(recurrence: ["1"]) | expected an equation between sequences
        - | x = x | Closure(period: 2) | expected an equation between sequences
        - | n is integer | Closure() | expected one equation
        A(x) = 1 | a(n) = a(n) | Closure(using: ["a"]) | expected a fact about sequences
        a(n) = 1 | a(2*n) = 1 | Closure(using: ["a"]) & Closure(using: ["step 1"]) | no term like a(n + 1) to solve for
        "#,
    );
}

#[test]
fn induction_evaluates_every_index_that_its_recurrence_misses() {
    rejects(
        r#"
        - | 1 = 2 | Induction(recurrence: ["-1", "1"]) | at index 0 expected 2, found 1
        - | n = 0 | Induction(recurrence: ["1", "-2", "1"]) | at index 1 expected 0, found 1
        - | n = 9 for n >= 9 | Induction(recurrence: ["1", "-2", "1"]) | at index 10 expected 9, found 10
        // A root of the leading coefficient.
        - | binomial(n, 9) = 0 | Induction(recurrence: ["-(n + 1)", "n - 8"]) | at index 9 expected 0, found 1
        // Where a rewriting does not yet apply.
        - | binomial(0, n - 9) = 0 | Closure() | at index 9 expected 0, found 1
        - | binomial(0, n - 9) = 0 | Closure(period: 4) | at index 9 expected 0, found 1
        - | binomial(0, n + 3) = 0 for n >= -5 | Closure() | at index -3 expected 0, found 1
        a(n) = 0 for n >= 2; a(0) = 0; a(1) = 1 | a(n - 7) = 0 | Closure(using: ["a"]) | at index 8 expected 0, found 1
        // Where the claim is undefined.
        - | (n - 9)/(n - 9) = 1 | Closure() | at n = 9: division by zero
        - | 0*(40 - n)! = 0 | Closure() | no rule shows that (40 - n)! is defined
        // Where a cited recurrence cannot be solved.
        (n - 3)*a(n+1) = 0; a(0) = 0; a(4) = 1 | a(n) = 0 | Closure(using: ["a"]) | at index 4 expected 0, found 1
        a(n) = 1 | a(n) = 0 | Closure(shows: "(n - n)*a(n) = 0") & Closure(using: ["step 1"])
            | the coefficient of a(n) is not shown to be nonzero
        "#,
    );
}

#[test]
fn uniqueness() {
    accepts(
        r#"
        - | exp(x)^2 = exp(2*x) | Uniqueness(ode: ["-2", "1"])
        - | sin(2*x) = 2*sin(x)*cos(x) | Uniqueness(ode: ["4", "0", "1"])
        A'(x) = A(x); a(0) = 3 | A(x)/x^2 = 3*exp(x)/x^2 | Uniqueness(ode: ["2 - x", "x"], using: ["a"])
        "#,
    );
    rejects(
        r#"
        - | x = 0 | Uniqueness(ode: []) | last coefficient is not 0
        - | x = 0 | Uniqueness(ode: ["0", "x - x"]) | last coefficient is not 0
        - | x = 0 | Uniqueness(ode: ["-1/x", "1"]) | expected a polynomial in x
        - | n = 0 | Uniqueness(ode: ["1"]) | expected an equation between series
        - | x = 0 | Uniqueness(ode: ["0", "1"]) | found a remainder
        - | x = 0 | Closure() | found a remainder
        - | x = 0 | Uniqueness(ode: ["0", "0", "1"]) | at index 1 expected 0, found 1
        - | x^30 = 0 | Uniqueness(ode: ["-30", "x"]) | at index 30 expected 0, found 1
        - | x^5 = 0 | Uniqueness(ode: ["-20*x", "0", "x^3"]) | at index 5 expected 0, found 1
        - | 1/x^3 = 0 | Uniqueness(ode: ["3", "x"]) | at index -3 expected 0, found 1
        - | 0*sqrt(x) = 0 | Closure() | the root of degree 2 of x^1 is not a series in x
        a(n) = 1 | A(x) = A(x) | Closure(using: ["a"]) | expected a fact about the series of a
        A(x) = 1 | A(x) = 1 + x | Closure(shows: "(x - x)*A(x) = 0") & Closure(using: ["step 1"])
            | the leading coefficient of (x - x)*A(x) = 0: expected a nonzero series
        A(x) = 1 | A(x)^2 = 1 + x | Closure(shows: "0*A(x)^2 + A(x) = 1", using: ["a"]) & Closure(using: ["step 1"])
            | the leading coefficient of 0*A(x)^2 + A(x) = 1: expected a nonzero series
        A(x) = 1 | A(x) = 1 + x | Closure(shows: "A(x)^0 = 1") & Closure(using: ["step 1"]) | does not determine a
        A(x) = x | A(x) = x | Closure(shows: "A'(x)^2 = 1", using: ["a"]) & Closure(using: ["step 1"]) | linear in A'(x)
        A(x) = x | A'(x) = 1 + x | Closure(shows: "(A(x) - x)^2 = 0", using: ["a"]) & Closure(using: ["step 1"])
            | A(x) must be a simple root of its equation
        "#,
    );
}
