//! Free parameters, in the rules about n and x.

use crate::version_2::{accepts, prints, rejects};

#[test]
fn terms_are_rational_functions_of_the_parameters() {
    accepts(
        r#"
        - | (r^2 - n^2)/(r - n) = r + n for all r | Closure()
        - | (2*r/s)^(n - 3) = 2^(n - 3)*r^n*s^(3 - n)/r^3 for all r, s | Closure()
        - | (1 - r)^n*(1 - r)^n = (r - 1)^(2*n) for all r | Closure()
        - | n*binomial(r, n) = r*binomial(r - 1, n - 1) for all r | Closure()
        - | product(k=0..n - 1, r + k) = n!*binomial(r + n - 1, n) for all r | Closure()
        - | (x + 1)^2 = x^2 + 2*x + 1 for all x | Closure()
        - | sum(r=1..3, r) + r = 6 + r for all r | Closure()
        a(n+1) = (r + n)*a(n) for all r; a(0) = 1 => a Recurrence 1 from 0
            | a(n) = n!*binomial(r + n - 1, n) for all r | Induction(recurrence: ["-r - n", "1"], using: ["a"])
        s(n) = sum(k=0..n, binomial(n, k)*x^k) for all x => s Formula 1 from 0 | s(n) = (1 + x)^n for all x
            | Telescoping(combination: "s(n+1) - (1 + x)*s(n)", antidifference: "-x^k*binomial(n, k - 1)", ranges: [("0", "n")])
            & Induction(recurrence: ["-1 - x", "1"], using: ["step 1"])
        "#,
    );
    rejects(
        r#"
        - | r^n = s^n for all r, s | Closure() | found a remainder
        - | binomial(r, 60) = 0 for all r | Closure() | found a remainder
        - | r^n = 1 for all r | Induction(recurrence: ["-1", "1"]) | found a remainder
        - | r^(n + 1) = r^n for all r | Induction(recurrence: ["-r", "1"]) | at index 0 expected 1, found r
        // The leading coefficient is zero at n = 5 for every r.
        - | r*binomial(n, 6) = 0 for all r | Induction(recurrence: ["-r*(n + 1)", "r*n - 5*r"]) | at index 6 expected 0, found r
        - | r = r for all r | Induction(recurrence: ["1", "r/r - 1"]) | whose last coefficient is not 0
        "#,
    );
}

#[test]
fn a_parameter_is_no_integer() {
    rejects(
        r#"
        - | r! = r! for all r | Closure() | no rule shows that r! is defined
        - | 2^r = 2^r for all r | Closure() | no rule shows that 2^r is defined
        - | floor(r) = floor(r) for all r | Closure() | no rule shows that floor(r) is defined
        - | binomial(n, r) = 0*n for all r | Closure() | no rule shows that binomial(n, r) is defined
        - | sum(k=0..r, 0) = 0 for all r | Closure() | no rule shows that sum(k=0..r, 0) is defined
        - | sqrt(r^2) = r for all r | Closure() | no rule shows that sqrt(r^2) is defined
        - | 0/(r*n - 5*r) = 0 for all r | Closure() | at n = 5: division by zero
        a(n) = n => a Formula 1 from 0 | a(r) = r for all r | Closure(using: ["a"]) | no rule shows that a(r) is defined
        a(n) = r for all r => a Formula 1 from 0 | floor(a(n)) = floor(a(n)) | Closure()
            | no rule shows that floor(a(n)) is defined
        a(n) = r*n for all r => a Formula 1 from 0 | a(n) is integer | IntegerFormula(of: "a")
            | no rule shows that r*n is an integer
        a(n) = binomial(r, n) for all r => a Formula 1 from 0 | a(n) is integer | IntegerFormula(of: "a")
            | no rule shows that binomial(r, n) is an integer
        A(x) = 1 + r*x*A(x)^2 for all r => a Root 1 from 0 | a(n) is integer | Integrality(of: "a")
            | expected integer coefficients
        a(0) = r for all r => a List from 0 | a(n) = 0 mod 7 | Fits(through: 0) | must not depend on a parameter
        - | y = y for all y | Identity | has no meaning in an identity
        "#,
    );
}

#[test]
fn each_letter_has_one_part() {
    rejects(
        r#"
        - | r = r | Closure() | no rule shows that r is defined
        a(n) = r for all r => a Formula 1 from 0 | a(n) = r | Closure(using: ["a"]) | r is both a variable and a parameter
        a(n) = m for all m => a Formula 1 from 0 | a(0) = a(0) for m >= 0 | RegionInduction()
            | m is both a variable and a parameter
        a(n) = x for all x => a Formula 1 from 0 | A(x) = A(x) | Closure() | x is both a variable and a parameter
        - | r = r for all r | Closure(shows: "s = s for all s") | expected a step that shows the claim
        "#,
    );
}

#[test]
fn series_have_parameters_in_their_coefficients() {
    accepts(
        r#"
        - | hypergeom([r], [], x) = 1/(1 - x)^r for all r | Uniqueness(ode: ["-r", "1 - x"])
        - | (1 + x)^r*(1 + x)^s = (1 + x)^(r + s) for all r, s | Uniqueness(ode: ["-r - s", "1 + x"])
        - | hypergeom([a, b], [c], x) = (1 - x)^(c - a - b)*hypergeom([c - a, c - b], [c], x) for all a, b, c
            | Uniqueness(ode: ["-a*b", "c - (a + b + 1)*x", "x*(1 - x)"])
        A(x)^2 = 1 + r*x for all r; a(0) = 1 => a Root 1 from 0 | (2 + 2*r*x)*A'(x) = r*A(x) for all r
            | Resultant(of: "a", u: "-2", v: "y", resultant: "2 + 2*r*x")
        A(x) = 1 + r*x*A(x) for all r => a Root 1 from 0 | (1 - r*x)*A(x) = 1 for all r | OrderBound(using: ["a"], terms: 3)
        A'(x) = r*A(x) for all r; a(0) = 1 => a Ode 1 from 0 | (n + 1)*a(n + 1) = r*a(n) for all r | Coefficients(of: "a")
        a(n) = r^n for all r => a Formula 1 from 0 | (1 - r*x)*A(x) = 1 for all r | Series(using: ["a"])
        "#,
    );
    rejects(
        r#"
        - | (1 + x)^r = (1 + x)^s for all r, s | Uniqueness(ode: ["-r", "1 + x"]) | found a remainder
        - | (2 + x)^r = (2 + x)^r for all r | Closure() | the exponent only of a series that starts with 1
        - | x^r = x^r for all r | Closure() | the exponent only of a series that starts with 1
        - | sqrt(r^2 + x) = sqrt(r^2 + x) for all r | Closure() | the base of a root must not depend on a parameter
        - | exp(r + x) = exp(r + x) for all r | Closure() | an argument must vanish at x = 0
        - | hypergeom([], [(r^2 - 1)/(r - 1)/(r + 1) - 2], x) = 1 for all r | Closure() | zero or a negative integer
        // The indicial polynomial has the root 5 for every r.
        - | r*x^5 = 0 for all r | Uniqueness(ode: ["-5*r", "r*x"]) | at index 5 expected 0, found r
        "#,
    );
}

/// All but the first three are false at r = 0, where no divisor that is written is zero.
#[test]
fn the_theorem_says_which_values_it_covers() {
    prints(
        r#"
        - | r/r = 1 for n >= 1, all r | Closure()
            | for n >= 1, all r / about: all complex r at which the statement divides by no zero
        a(n) = r^n for all r => a Formula 1 from 0 | a(n + 1)*a(0) = a(n)*a(1) | Closure(using: ["a"])
            | range: n >= 0, all r / about: all complex r at which the statement divides by no zero / where: a starts at a(0), by a formula
        - | r*m = m*r for m >= 0, m <= n, all r | RegionInduction()
            | about: all integers m, n in that range, and all complex r at which the statement divides by no zero
        - | sqrt(((r - x)/(r + x))^2) = (r - x)/(r + x) for all r | Uniqueness(ode: ["2*r", "r^2 - x^2"])
            | no zero; to divide by a series, or revert it, is to divide by its first coefficient that is not identically zero
        A(x) = x/(r + x) for all r => a Series 1 from 0 | a(0) = 0 | Closure()
            | its first coefficient that is not identically zero / where: a starts at a(0), by a formula for its series
        r*a(n + 1) = 0 for all r; a(0) = 0 => a Recurrence 1 from 0 | a(1) = 0 | Closure()
            | no zero; to solve the given for a term is to divide by that term's coefficient / where: a starts at a(0), by a recurrence
        r*A(x) = 0 for all r => a Root 1 from 0 | a(1) = 0 | Closure()
            | that term's coefficient / where: a starts at a(0), by a polynomial equation for its series
        x*A'(x) = r*A(x) for all r => a Ode 1 from 0 | a(0) = 0 | Closure()
            | that term's coefficient / where: a starts at a(0), by a linear differential equation
        "#,
    );
}
