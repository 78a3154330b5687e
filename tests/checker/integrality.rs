//! Integrality of a simple root, and of a formula.

use crate::table::{accepts, rejects};

#[test]
fn simple_root() {
    accepts(
        r#"
        A(x) = 1 + x*A(x)^2 | a(n) is integer | Integrality(of: "a")
        A(x)^2 - A(x) = x; a(0) = 0 | a(n) is integer | Integrality(of: "a")
        b(n) = n!; A(x) = 1 + x*B(x)*A(x)^2 | a(n) is integer | IntegerFormula(shows: "b(n) is integer", of: "b")
            & Integrality(of: "a", using: ["step 1"])
        "#,
    );
    rejects(
        r#"
        A(x)^2 = 1 + x; a(0) = 1 | a(n) is integer | Integrality(of: "a") | expected P_y to start with 1 or -1, found 2
        2*x*A(x) = x^2 | a(n) is integer | Integrality(of: "a") | expected P_y to start with 1 or -1, found 0
        A(x) = x/2 | a(n) is integer | Closure(shows: "A(x)^0 = 1") & Integrality(of: "step 1")
            | expected an equation that mentions the series
        A(x) = x/2 | a(n) is integer | Integrality(of: "a") | expected integer coefficients
        A(x) = x*2^(-1) | a(n) is integer | Integrality(of: "a") | expected integer coefficients
        A(x) = exp(x)^2 | a(n) is integer | Integrality(of: "a") | expected integer coefficients
        b(n) = 1/2; A(x) = x*B(x) | a(n) is integer | Integrality(of: "a") | expected integer coefficients
        2*A(x)^2 = A(x); a(0) = 1/2 | a(n) is integer | Integrality(of: "a") | to start with an integer, found 1/2
        b(n) = 1 for n >= 1; b(0) = 1/2; A(x) = x*B(x) | a(n) is integer
            | IntegerFormula(shows: "b(n) is integer for n >= 1", of: "b") & Integrality(of: "a", using: ["step 1"])
            | expected b to be an integer power series
        b(n) = 1 for n >= -1; A(x) = x*B(x) | a(n) is integer
            | IntegerFormula(shows: "b(n) is integer for n >= -1", of: "b") & Integrality(of: "a", using: ["step 1"])
            | expected b to be an integer power series
        b(n) = 1/2; A(x) = x*B(x) | a(n) is integer | Integrality(of: "a", using: ["b"]) | that a sequence is integer
        b(n) = n/2; A(x) = x*B(x) | a(n) is integer | Closure(shows: "b(2*n) = n", using: ["b"])
            & IntegerFormula(shows: "b(2*n) is integer", of: "step 1") & Integrality(of: "a", using: ["step 2"])
            | expected step 2 to show that a sequence is integer
        a(n) = 1 for n >= -1 | x*(1 - x)*A(x) = 1 | Series(using: ["a"]) & Integrality(of: "step 1")
            | expected A(x) to be a power series
        "#,
    );
}

#[test]
fn formula() {
    accepts(
        r#"
        a(n) = sum(k=0..n, (-1)^(-k)*binomial(n, k)^2*k!) - floor(n/3) + n*(n + 1)/2 + 2^n | a(n) is integer
            | IntegerFormula(of: "a")
        a(n) = n*a(n-1)^2 + a(n-2); a(0) = 1; a(1) = 2 | a(n) is integer | IntegerFormula(of: "a")
        b(n) = n; a(n) = b(n) + b(2*n + 1) | a(n) is integer | IntegerFormula(shows: "b(n) is integer", of: "b")
            & IntegerFormula(of: "a", using: ["step 1"])
        "#,
    );
    rejects(
        r#"
        a(n) = n | a(n) = n | IntegerFormula(of: "a") | is integer", found a(n) = n
        a(n) = n/2 | a(n) is integer | IntegerFormula(of: "a") | no rule shows that n/2 is an integer
        a(n) = n*(n - 1)*(n - 2)/4 | a(n) is integer | IntegerFormula(of: "a") | no rule shows that
        a(n) = 2^(9 - n) | a(n) is integer | IntegerFormula(of: "a") | no rule shows that
        a(n) = (1/2)^n | a(n) is integer | IntegerFormula(of: "a") | no rule shows that
        a(n) = 2^(n - 9) | a(n) is integer for n >= 8 | IntegerFormula(of: "a") | at index 8 expected integer, found 1/2
        a(n) = 1 for n >= 2; a(0) = 1; a(1) = 1/2 | a(n) is integer | IntegerFormula(of: "a") | at index 1
        a(n) = 1/2; b(n) = 1 | a(n) is integer | IntegerFormula(of: "b") | expected a formula for a(n), found one for b(n)
        a(n) = 1 | a(n) = 1 | IntegerFormula(of: "a") | expected "... is integer"
        A(x) = 1 | a(n) is integer | IntegerFormula(of: "a") | expected an equation between sequences in a
        // Induction uses only earlier terms, and only those in the claim's range.
        a(n) = n/2 | a(n) is integer | Closure(shows: "a(n) = a(n)") & IntegerFormula(of: "step 1") | no rule shows that
        a(n) = 1/2 | a(n) is integer | Closure(shows: "a(n) = a(n + 1)", using: ["a"]) & IntegerFormula(of: "step 1")
            | no rule shows that
        a(n) = a(n-2); a(0) = 1/2; a(1) = 1 | a(n) is integer for n >= 1 | IntegerFormula(of: "a") | at index 2
        b(n) = 2^(n - 3); a(n) = b(n) | a(n) is integer for n >= 2
            | IntegerFormula(shows: "b(n) is integer for n >= 3", of: "b") & IntegerFormula(of: "a", using: ["step 1"])
            | step 2: at index 2
        "#,
    );
}
