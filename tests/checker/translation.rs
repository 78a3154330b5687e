//! Between a linear equation for series and one for their coefficients.

use crate::table::{accepts, rejects};

#[test]
fn coefficients_of_an_equation() {
    accepts(
        r#"
        A'(x) = A(x); a(0) = 1 | (n + 1)*a(n+1) = a(n) | Coefficients(of: "a")
        (1 - x - x^2)*A(x) = x | a(n) = a(n-1) + a(n-2) | Coefficients(of: "a")
        (1 - x^3)*A''(x) = x*A(x); a(0) = 1; a(1) = 1 | (n + 3)*(n + 2)*a(n+3) = (n^2 - n + 1)*a(n)
            | Coefficients(of: "a")
        b(n) = n; A(x) = x^2*B'(x) | a(n+1) = n*b(n) | Coefficients(of: "a")
        "#,
    );
    rejects(
        r#"
        A'(x) = A(x); a(0) = 1 | a(n+1) = a(n) | Coefficients(of: "a") | found a remainder
        (1 - x)*A(x) = 1 + x^9 | a(n+1) = a(n) | Coefficients(of: "a") | at index 8 expected 1, found 2
        b(n) = 1 for n >= 3; A(x) = x^2*B'(x) | a(n) = n - 1 for n >= 3 | Coefficients(of: "a") | found a remainder
        a(n) = 1 | a(n) = 1 | Coefficients(of: "a") | expected an equation between series
        A(x) = 1 + x*A(x)^2 | a(n+1) = a(n) | Coefficients(of: "a") | linear in A(x)
        A(x) = exp(x) | a(n+1) = 0 | Coefficients(of: "a") | expected a polynomial in x
        exp(x)*A(x) = 1 | a(n+1) = 0 | Coefficients(of: "a") | expected a polynomial in x
        b(n) = 1; A(x) = B(2*x) | a(n) = b(n) | Coefficients(of: "a") | expected a polynomial in x
        "#,
    );
}

#[test]
fn series_from_their_coefficients() {
    accepts(
        r#"
        a(n) = 2^n | (1 - 2*x)*A(x) = 1 | Series(using: ["a"])
        a(n) = 1/n for n >= 3 | (1 - x)*A'(x) = x^2 | Series(using: ["a"])
        a(n) = 1 for n >= -2 | x^2*(1 - x)*A(x) = 1 | Series(using: ["a"])
        a(n) = n! | x^2*A'(x) + (x - 1)*A(x) + 1 = 0 | Series(using: ["a"])
        "#,
    );
    rejects(
        r#"
        a(n) = 2^n | (1 - x)*A(x) = 1 | Series(using: ["a"]) | found a remainder
        a(n) = 1 | (1 - x)*A(x) = 0 | Series(using: ["a"]) | at index 0 expected 0, found 1
        a(n) = 1 | (1 - x)*A(x) = 1 + x^9 | Series(using: ["a"]) | at index 9 expected 1, found 0
        a(n) = 1 for n >= 9 | (1 - x)*A(x) = 0 | Series(using: ["a"]) | at index 9 expected 0, found 1
        a(n) = 1/n for n >= 9 | (x^2 - x^3)*A'(x) = 0 | Series(using: ["a"]) | at index 10 expected 0, found 1
        a(n) = 1 for n >= -2 | (1 - x)*A(x) = 0 | Series(using: ["a"]) | at index -2 expected 0, found 1
        a(n) = 1 | a(n) = 1 | Series(using: ["a"]) | expected an equation between series
        "#,
    );
}
