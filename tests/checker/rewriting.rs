//! Each rewriting, and the false identities that it would give outside its conditions.

use crate::table::{each_row, outcome, unless_accepted, unless_rejected};

/// One closure step that cites every sequence among a, b and c that the `given` names.
fn closure(given: &str) -> String {
    let cited = ["a", "b", "c"].into_iter().filter(|name| {
        given
            .to_lowercase()
            .split(|c: char| !c.is_ascii_alphanumeric())
            .any(|word| word == *name)
    });
    format!("Closure(using: {:?})", cited.collect::<Vec<_>>())
}

/// Rows of `given | claim`.
fn rewrites(table: &str) {
    each_row(table, |[given, claim]| {
        unless_accepted(outcome(given, claim, &closure(given)))
    });
}

/// Rows of `given | false claim | part of the reason`.
fn does_not_rewrite(table: &str) {
    each_row(table, |[given, claim, reason]| {
        unless_rejected(outcome(given, claim, &closure(given)), reason)
    });
}

#[test]
fn fractions_and_powers() {
    rewrites(
        "
        - | (n + 1)^5 = n^5 + 5*n^4 + 10*n^3 + 10*n^2 + 5*n + 1
        - | 1/(2*n + 2) - 1/(3*n + 6) = (n + 4)/(6*n^2 + 18*n + 12)
        - | (6*n^3 - 4*n^2)/(2 - 3*n) = -2*n^2
        - | (2^n*n + 2^n)^2*(3^n - 2^n) = (2^n)^2*3^n*(n + 1)^2 - 2^(3*n)*(n^2 + 2*n + 1)
        - | (2^(2*n) + 2^(3*n))/2^(2*n) = 1 + 2^n
        - | (n - n)^0 + 0^0 + 0^(n + 1) + 1^n + sqrt(9/4) + 8^(2/3) = 17/2
        - | 2^(3 - 2*n)*2^n*2^n = 8
        - | (-1)^(2*n + 1) + (-1)^(n^2 + 1) + (-1)^(3*n^3 + n^2) + (-1)^(-n) = 0
        - | floor(n^2 + 3*n + 7/2) + floor(-1/2 - n) = n^2 + 2*n + 2
        - | n^n + 2^(n^2) + floor(n/2) = floor(n/2) + (n + 0)^(1*n) + 2^(n*n)
        ",
    );
    does_not_rewrite(
        "
        - | (-1)^n = 1 | remainder
        - | 2^n = 3^n | remainder
        - | 2^(n^2) = 2^n | remainder
        - | (-2)^(n^2) = (-2)^n | remainder
        - | (-1)^(n*(n + 1)/2) = (-1)^n | remainder
        - | 2^(n*2^n) = 2^n | remainder
        - | 2^(2^n) = 1 | remainder
        - | 0^(n - 9) = 0 for n >= 9 | at index 9
        - | 0^(2*n - 2*n) = 0 | remainder
        - | floor(n/2) = n/2 | remainder
        - | floor(1/(n + 1)) = 1/(n + 1) | remainder
        - | floor(1/2^n) = 1/2^n | remainder
        - | floor(n/2) = floor(n/3) | remainder
        - | n^n = binomial(n, n*n) | remainder
        ",
    );
}

#[test]
fn factorials_and_binomials() {
    rewrites(
        "
        - | (n + 3)! = (n + 3)*(n + 2)*(n + 1)*n!
        - | n!*(n + 1)*(n + 2) - (n + 2)! + 4! + 5!! = 39
        - | (2*n + 2)!! = 2^(n + 1)*(n + 1)!
        - | (2*n - 1)!! = (2*n)!/(2^n*n!)
        - | n!! + 0 = n!!
        - | binomial(n^2, 3) + binomial(n, 0) + binomial(n, -1) = n^2*(n^2 - 1)*(n^2 - 2)/6 + 1
        - | binomial(2*n, n - 1) = (2*n)!/((n - 1)!*(n + 1)!) for n >= 1
        - | binomial(n, -n - 1) + binomial(n, 2*n + 1) + binomial(n, n + 1) + binomial(n, n) = 1
        - | binomial(-n - 1, n) = (-1)^n*binomial(2*n, n)
        - | binomial(-1, n) + binomial(-3, n) = (-1)^n*(1 + (n + 1)*(n + 2)/2)
        - | binomial(1/2, n + 1)*(n + 1) = binomial(1/2, n)*(1/2 - n)
        - | binomial(n - 1/3, n)*(n + 2/3) = binomial(n + 2/3, n)*2/3
        ",
    );
    does_not_rewrite(
        "
        - | n! = (2*n)! | remainder
        - | (n + 1)! = n! | remainder
        - | (n + 2)!! = (n + 2)*(n + 1)!! | remainder
        - | binomial(-1, n) = 0 | remainder
        - | binomial(1/2, n) = 0 | remainder
        - | binomial(n, n) = 0 | remainder
        - | binomial(1/2, n) = binomial(1/3, n) | remainder
        - | binomial(n/2, n) = 0 | remainder
        - | binomial(n, n - 9) = n*(n - 1)*binomial(n - 2, 7)/72 + binomial(0, n - 3) | at index 3
        - | binomial(9 - n, n) = (-1)^n*binomial(2*n - 10, n) + binomial(0, n - 9) | at index 9
        ",
    );
}

#[test]
fn sums_and_products() {
    rewrites(
        "
        - | sum(k=n..n + 2, k^2) + sum(k=n..n - 3, 1/(k - k + 1)) = 3*n^2 + 6*n + 5
        - | product(k=1..3, n + k)*product(k=n + 1..n, 0) = (n + 3)!/n!
        - | sum(k=0..1, sum(j=k..k + 1, j*n + k)) = 4*n + 2
        - | sum(k=n..-1, k) + product(k=2*n + 1..n, 0) = 1
        - | product(k=1..n, 3) = 3^n
        - | product(k=2..n, k) = n!
        - | product(k=1..n, 2*k/(n + k)^2) = 2^n*n!^3/(2*n)!^2
        - | product(k=0..n + 1, 3*k + 1) = product(k=0..n, 3*k + 1)*(3*n + 4)
        - | product(k=1..n + 2, k^2 + 1) = product(k=1..n, k^2 + 1)*(n^2 + 2*n + 2)*(n^2 + 4*n + 5)
        - | product(k=1..n, k^2 + 1)*(n^2 + 2*n + 2) = product(k=1..n + 1, k^2 + 1)
        - | product(k=1..n + 1, 2^k) = product(k=1..n, 2^k)*2^(n + 1)
        - | sum(k=0..1, sum(j=0..n + k, j*k)) = sum(k=0..0, sum(j=0..n + k, j*k)) + sum(k=1..1, sum(j=0..n + k, j*k))
        ",
    );
    does_not_rewrite(
        "
        - | sum(k=0..n, k) = product(k=0..n, k) | remainder
        - | sum(k=0..n, k) = sum(k=0..n, k^2) | remainder
        - | sum(k=1..n, k) = n! | remainder
        - | sum(k=0..1, sum(j=0..n, k)) = 2*sum(k=0..0, sum(j=0..n, k)) | remainder
        - | sum(k=0..1, sum(j=0..n + k, j)) = 2*sum(k=0..0, sum(j=0..n + k, j)) | remainder
        - | product(k=9..n, 2) = 2^(n - 8) for n >= 7 | at index 7
        - | product(k=n..9, 2) = 2^(10 - n) | remainder
        - | sum(k=n..9, 1) = 0 for n >= 9 | at index 9
        - | product(k=1..n, k^2 + 1) = product(k=2..n, k^2 + 1) | remainder
        - | product(k=1..n, k^2 + 1) = product(k=1..n, k^2 + 2) | remainder
        - | product(k=1..n + 1, 2^k - 2^40) = product(k=1..n, 2^k - 2^40)*(2^(n + 1) - 2^40) | remainder
        - | product(k=1..n, k^n) = n! | remainder
        - | product(k=1..n, 2^k) = 2^(n*n) | remainder
        - | sum(j=0..1, product(k=1..n, k^2 + j)) = 2*sum(j=0..0, product(k=1..n, k^2 + j)) | remainder
        - | sum(j=1..2, product(k=j..n, k^2 + 1)) = 2*sum(j=1..1, product(k=j..n, k^2 + 1)) | remainder
        ",
    );
    // A sum is the term of the sequence that it defines, within that definition's range.
    let named = |given| outcome(given, "sum(k=0..n, k) = b(n)", "Closure()");
    assert_eq!(unless_accepted(named("b(n) = sum(k=0..n, k)")), None);
    assert_eq!(
        unless_rejected(
            named("b(n) = sum(k=0..n, k) for n >= 2; b(0) = 0; b(1) = 5"),
            "at index 1"
        ),
        None
    );
    assert_eq!(
        unless_rejected(named("b(n) = sum(k=0..n, 1)"), "remainder"),
        None
    );
    assert_eq!(
        unless_accepted(outcome(
            "A(x) = x; B(x) = reversion(2*x)",
            "reversion(2*x) = B(x)",
            "Closure()"
        )),
        None
    );
}

#[test]
fn cited_recurrences() {
    rewrites(
        "
        a(n) = a(n-1) + a(n-2); a(0) = 0; a(1) = 1 | a(n + 5) = 5*a(n + 1) + 3*a(n)
        a(n) = a(n-1) + a(n-2); a(0) = 0; a(1) = 1 | a(2*n - 3) = 2*a(2*n + 1) - 3*a(2*n)
        a(n+1) = (n + 1)*a(n); a(0) = 1 | a(n) = n*(n - 1)*a(n - 2) + 0*a(4)
        a(n+1) = a(n) + 1; a(0) = 1 | a(n + 40) - a(n) + a(2*n + 3) - a(2*n - 37) + a(3) = 84
        a(n+1) = a(n)^2; a(0) = 2 | a(n) = a(n - 1)^2
        a(n+1) = a(n); a(0) = 1 | a(2*n - 140) = a(2*n) for n >= 70
        a(n) = n | a(n + 50000) = n + 50000
        a(n) = b(n + 1)^2; b(n) = n | a(2*n) = (2*n + 1)^2
        a(n) = n | a(n*0 + floor(n/2)) = a(floor(n/2))
        ",
    );
    does_not_rewrite(
        "
        a(n+1) = a(n) + 1; a(0) = 1 | a(2*n) = a(n) | remainder
        a(n+1) = a(n) + 1; a(0) = 1; b(n+1) = b(n) + 1; b(0) = 2 | a(n) = b(n) | remainder
        a(n+1) = a(n) for n >= 2; a(0) = 0; a(1) = 0; a(2) = 1 | a(n + 1) = a(n) | at index 1
        a(n+1) = a(n) for n >= 2; a(0) = 0; a(1) = 0; a(2) = 1 | a(2*n - 1) = a(2*n) | at index 1
        ",
    );
}

#[test]
fn series_and_their_derivatives() {
    rewrites(
        "
        - | (1 - x^3)/(1 - x) = sum(k=0..2, x^k) + product(k=1..2, k*x) - 2*x^2
        - | diff((x^2 + 1)^3/(x - 2), x) = 6*x*(x^2 + 1)^2/(x - 2) - (x^2 + 1)^3/(x - 2)^2
        - | sum(k=0..1, sum(j=0..k, x^j)) = 2 + x
        - | diff(x^5, x, 3) = 60*x^2
        - | sqrt(1 + x)^2 + (1 + x)^(4/3)/(1 + x)^(1/3) = 2 + 2*x
        - | (sqrt(1 + x) + sqrt(1 - x))^2*(sqrt(1 + x) - sqrt(1 - x))^2 = 4*x^2
        - | (1 + x)^(5/3) + (1 + x)^(7/3) = (1 + x)*(1 + x)^(2/3) + (1 + x)^2*(1 + x)^(1/3)
        - | 1/(1 + sqrt(1 + x)) = (sqrt(1 + x) - 1)/x
        - | sqrt(1 + x*sqrt(1 + x))^4 = 1 + 2*x*sqrt(1 + x) + x^2 + x^3
        - | diff((1 + x^2)^(1/3), x) = 2*x/3*(1 + x^2)^(-2/3)
        - | diff(x*exp(x^2)^3 + exp(x^2) + 1, x) = (1 + 6*x^2)*exp(x^2)^3 + 2*x*exp(x^2)
        - | diff(log(1 + x^2), x) + diff(arctan(2*x), x) = 2*x/(1 + x^2) + 2/(1 + 4*x^2)
        - | diff(sin(x) + 2*cos(x) + tan(x), x) = cos(x) - 2*sin(x) + 1 + tan(x)^2
        - | diff(sinh(x) + tanh(x), x) = cosh(x) + 1 - tanh(x)^2
        - | diff(arcsin(x) + arcsinh(x) + arctanh(x), x) = 1/sqrt(1 - x^2) + 1/sqrt(1 + x^2) + 1/(1 - x^2)
        - | diff(integral(exp(x^2), x), x) = exp(x^2)
        - | diff(hypergeom([], [], 2*x), x) = 2*hypergeom([], [], 2*x)
        - | (1 - x^2)*diff(hypergeom([1/3], [], x^2), x) = 2/3*x*hypergeom([1/3], [], x^2)
        - | x^2*diff(besselj(1, x), x, 2) + x*diff(besselj(1, x), x) + (x^2 - 1)*besselj(1, x) = 0
        A(x) = hypergeom([1, 1], [], x) | x^2*A''(x) + (3*x - 1)*A'(x) + A(x) = 0
        A(x) = hypergeom([1/2, 1/3], [1/5], x) | x*(1 - x)*A''(x) + (1/5 - 11/6*x)*A'(x) = A(x)/6
        A(x) = 1 + x*A(x)^2 | x^2*A(x)^3 = (1 - x)*A(x) - 1
        A(x) = 1 + x*A(x)^2 | x*(1 - 4*x)*A'(x) + (1 - 2*x)*A(x) = 1
        A(x) = 1 + x*A(x)^2 | x*(1 - 4*x^2)*diff(A(x^2), x) + (2 - 4*x^2)*A(x^2) = 2
        A(x) = 1 + x*A(x)^3 | A'(x)*(1 - 3*x*A(x)^2) = A(x)^3
        A''(x) = x*A(x); a(0) = 1; a(1) = 0 | diff(A(x), x, 4) = 2*A'(x) + x^2*A(x)
        A'(x) = x*A(x); a(0) = 1; B(x) = A'(x) + integral(A(x), x) | diff(B(2*x), x) = (4 + 8*x^2)*A(2*x)
        ",
    );
    does_not_rewrite(
        "
        - | sqrt(x^2) = -x | remainder
        - | sqrt(1 + x) = (1 + x)^(1/3) | remainder
        - | sqrt(1 + x)^2 = 1 | remainder
        - | (sqrt(1 + x) + 1)*(sqrt(1 + x) - 1) = 0 | remainder
        - | exp(x) = exp(2*x) | remainder
        - | exp(x) = cos(x) | remainder
        - | hypergeom([1], [2], x) = hypergeom([2], [1], x) | remainder
        - | integral(diff(1 + x, x), x) = 1 + x | remainder
        - | reversion(x - x^2) = x | reversion(x - x^2) needs a name
        // The root of f at u is not always the root of f(u).
        A(x) = sqrt(x^2 + x^3) | A(-x) = sqrt(x^2 - x^3) | remainder
        A(x) = integral(1 + x, x) | A(2*x) = integral(1 + 2*x, x) | remainder
        A(x)^2 = 1 + x; a(0) = -1 | A(x) = sqrt(1 + x) | remainder
        A(x)^2 = 1 + x; a(0) = -1; B(x)^2 = 1 + x; b(0) = 1 | A(x) = B(x) | remainder
        ",
    );
}
