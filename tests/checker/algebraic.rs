//! The resultant witness, the order bound and reversion.

use crate::table::{accepts, prints, rejects};

#[test]
fn resultant_witness() {
    accepts(
        r#"
        A(x)^2 = 1 + x; a(0) = 1 | (2 + 2*x)*A'(x) = A(x) | Resultant(of: "a", u: "-2", v: "y", resultant: "2 + 2*x")
        A(x) = 1 + x*A(x)^2 | (x - 4*x^2)*A'(x) = 1 + (2*x - 1)*A(x)
            | Resultant(of: "a", u: "4*x^2", v: "x - 2*x^2*y", resultant: "x - 4*x^2")
        "#,
    );
    rejects(
        r#"
        A(x)^2 = 1 + x; a(0) = 1 | 0*A'(x) = 0 | Resultant(of: "a", u: "0", v: "0", resultant: "0") | other than 0
        A(x)^2 = 1 + x; a(0) = 1 | 1*A'(x) = 0 | Resultant(of: "a", u: "0", v: "0", resultant: "1")
            | u*P + v*P_y - resultant: expected the cited facts to reduce the combination to 0
        A(x)^2 = 1 + x; a(0) = 1 | 2*A'(x) = A(x) | Resultant(of: "a", u: "-2", v: "y", resultant: "2 + 2*x")
            | expected the left side (2 + 2*x)*A'(x), found 2*A'(x)
        A(x)^2 = 1 + x; a(0) = 1 | (2 + 2*x)*A'(x) = -A(x) | Resultant(of: "a", u: "-2", v: "y", resultant: "2 + 2*x")
            | right side + P_x*v: expected the cited facts to reduce
        A(x)^2 = 1 + x; a(0) = 1 | (2 + 2*x)*A'(x) = A(x) + 0*sqrt(x)
            | Resultant(of: "a", u: "-2", v: "y", resultant: "2 + 2*x") | is not a series in x
        A(x)^2 = 1 + x; a(0) = 1 | 2*A'(x) = 1/A(x) | Resultant(of: "a", u: "0", v: "1/y", resultant: "2")
            | expected a polynomial in y
        A(x)^2 = 1 + x; a(0) = 1 | 2*A'(x) = 0 | Resultant(of: "a", u: "1/x", v: "y", resultant: "2")
            | expected a polynomial in x
        A(x) = exp(x) | 1*A'(x) = 0 | Resultant(of: "a", u: "0", v: "1", resultant: "1") | expected a polynomial in x
        A(x) = x | 1*A'(x) = 0 | Closure(shows: "A(x) = A(x)") & Resultant(of: "step 1", u: "0", v: "1", resultant: "1")
            | expected a polynomial that involves A(x)
        "#,
    );
}

#[test]
fn order_bound() {
    accepts(
        r#"
        (A(x) - 1 - x)*(A(x) - 2) = 0; a(0) = 1 | A(x)^3 = (1 + x)^3 | OrderBound(using: ["a"], terms: 10)
        (B(x) - x^2)*(B(x) - 2) = 0; b(0) = 0; A(x) = B(x) | A(x) = x^2 | OrderBound(using: ["b", "a"], terms: 7)
        "#,
    );
    rejects(
        r#"
        A(x) = x^9 | A(x) = 0 | OrderBound(using: ["a"], terms: 9) | expected the order bound 9*1 + 0*1 + 1 = 10, found 9
        A(x) = x^9 | A(x) = 0 | OrderBound(using: ["a"], terms: 10) | at index 9 expected 0, found 1
        A(x) = 0 | A(x) = x^9 | OrderBound(using: ["a"], terms: 10) | at index 9 expected 1, found 0
        A(x) = 0 | A(x) = 0 | OrderBound(using: [], terms: 1) | expected one or two citations, found 0
        A(x) = 0 | A(x) = 0 | OrderBound(using: ["a", "a", "a"], terms: 1) | expected one or two citations, found 3
        A(x) = x^9; B(x) = 0 | A(x) = 0 | OrderBound(using: ["b"], terms: 1) | a polynomial in x, found A(x)
        A(x) = x^9; B(x) = 0 | A(x) = 0 | OrderBound(using: ["b", "a"], terms: 1) | expected a to show A(x) = B(x)
        A(x) = 0 | A(x) = exp(x) - 1 | OrderBound(using: ["a"], terms: 1) | expected a polynomial in x
        A(x) = 0 | 0 = 0 | OrderBound(using: ["a"], terms: 1) | expected an equation about a power series
        A(x) = x^9 | A(x) = 0 | Closure(shows: "0*A(x) = 0") & OrderBound(using: ["step 1"], terms: 1)
            | expected a polynomial that involves A(x)
        a(n) = 1 for n >= -1 | x*(1 - x)*A(x) = 1 | Series(using: ["a"]) & OrderBound(using: ["step 1"], terms: 5)
            | expected an equation about a power series
        "#,
    );
}

#[test]
fn assumed_degrees() {
    prints(
        r#"
        a(0) = 1; a(1) = 1; a(2) = 2; a(3) = 5; a(4) = 14; a(5) = 42 | A(x) = 1 + x*A(x)^2
            | AssumeAlgebraic(degree_x: 1, degree_y: 3, terms: 6)
            | if:    A(x) is a root of a nonzero polynomial of degree at most 1 in x and 3 in y
        "#,
    );
    rejects(
        r#"
        a(0) = 1; a(1) = 1 | (1 - x)*A(x) = 1 | AssumeAlgebraic(degree_x: 1, degree_y: 1, terms: 2) | = 3, found 2
        a(0) = 1; a(1) = 1 | (1 - x)*A(x) = 1 | AssumeAlgebraic(degree_x: 1, degree_y: 1, terms: 3)
            | the listed terms fix only those below x^2
        a(0) = 1; a(1) = 1 | (1 - x)*A(x) = 1 | AssumeAlgebraic(degree_x: 1, degree_y: 0, terms: 2) | at least 1
        a(0) = 1; a(1) = 1 | A(x) = 1 | AssumeAlgebraic(degree_x: 1, degree_y: 1, terms: 2) | at index 1
        a(0) = 1 | x = 0 | AssumeAlgebraic(degree_x: 0, degree_y: 1, terms: 2) | the claim names no series
        a(0) = 1 | A(x) = 1 mod 2 | AssumeAlgebraic(degree_x: 0, degree_y: 1, terms: 1) | a claim that is one equation
        "#,
    );
}

#[test]
fn reversion() {
    accepts(
        r#"
        A(x) = reversion(x - x^2) | reversion(x - x^2) - A(x)^2 = x | Closure(shows: "(x - x^2) + x^2 = x")
            & Reversion(of: "step 1", series: "a") & Closure(using: ["step 2"])
        "#,
    );
    rejects(
        r#"
        A(x) = x - x^2 | 1 = 1 | Reversion(of: "a", series: "a") | expected a to be defined by a reversion
        A(x) = sin(x) | 1 = 1 | Reversion(of: "a", series: "a") | expected a to be defined by a reversion
        A(x) = reversion(sin(x)); B(x) = x | 1 = 1 | Reversion(of: "b", series: "a") | expected a polynomial in x
        A(x) = reversion(2*x); b(n) = 1 | b(n) is integer | IntegerFormula(of: "b")
            & Reversion(of: "step 1", series: "a") | expected an equation in step 1
        A(x) = reversion(2*x) | A(x) = 2*x | Closure(shows: "2*x = x + x") & Reversion(of: "step 1", series: "a")
            & Closure(using: ["step 2"]) | step 3: expected the cited facts to reduce
        "#,
    );
}
