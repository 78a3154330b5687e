//! Exact values, and the operations that have none.

use crate::table::{each_row, outcome, unless_accepted, unless_rejected};

#[test]
fn values() {
    let table = "
        1 - 2 - 3*4/6/2 | -2
        -2^2 + 2^3^2 + 2^(-2) | 2033/4
        0^0 + 0^3 + (-1)^(10^6 + 1) + 1^(-10^7) | 1
        (-8/27)^(2/3) + (-32)^(-1/5) + sqrt(1/4) + 0^(1/2) | 4/9
        0! + 5! + 3!^2 | 157
        (-1)!! + 0!! + 7!! + 6!! | 155
        binomial(7, 3) + binomial(3, 7) + binomial(3, -1) + binomial(-1, -1) + binomial(0, 0) | 36
        binomial(-3, 3) | -10
        binomial(1/2, 4) + binomial(1/2, 0) + binomial(1/2, -1) | 123/128
        binomial(10^20, 2) | 4999999999999999999950000000000000000000
        floor(7/2) + 10*floor(-7/2) + 100*floor(-2) | -237
        sum(k=-1..3, k^3) + sum(k=3..1, 1/0) | 35
        product(k=2..4, k) + product(k=1..0, 1/0) | 25
        sum(k=1..3, product(j=1..k, j + k)) | 134
    ";
    each_row(table, |[expression, value]| {
        let step = format!(r#"Counterexample(n: 0, left: "{value}", right: "1/7")"#);
        unless_accepted(outcome("", &format!("{expression} = 1/7"), &step))
    });
}

#[test]
fn expansions() {
    // The series, a polynomial that it starts with, and the exponent and coefficient of its next
    // term.
    let table = "
        1/(1 - x - x^2) | 1 + x + 2*x^2 + 3*x^3 | 4 | 5
        (2*x^2 + x^3)^(-2) | 1/(4*x^4) - 1/(4*x^3) | -2 | 3/16
        (4*x^2 + x^3)^(3/2) | 8*x^3 + 3*x^4 | 5 | 3/16
        (-8 + x)^(1/3) | -2 + x/12 | 2 | 1/288
        (1 + x)^(-2/3) + (x - x)^0 + (x - x)^3 | 2 - 2*x/3 + 5*x^2/9 | 3 | -40/81
        (1 + x)^(7/2) | 1 + 7*x/2 + 35*x^2/8 + 35*x^3/16 + 35*x^4/128 | 5 | -7/256
        (1 + x)^7 | 1 + 7*x | 2 | 21
        1/(exp(x) - 1) | 1/x - 1/2 + x/12 | 3 | -1/720
        (exp(x^9) - 1)/x^9 | 1 | 9 | 1/2
        1/(1/(1 - x^40) - 1) | 1/x^40 | 0 | -1
        exp(x + x^2) | 1 + x + 3*x^2/2 + 7*x^3/6 + 25*x^4/24 | 5 | 27/40
        log(1 + 2*x) | 2*x - 2*x^2 | 3 | 8/3
        sin(x) + cos(x) | 1 + x - x^2/2 - x^3/6 + x^4/24 | 5 | 1/120
        sinh(x) + 2*cosh(x) | 2 + x + x^2 | 3 | 1/6
        tan(x) + 2*tanh(x) | 3*x - x^3/3 | 5 | 2/5
        arctan(x) + 2*arctanh(x) | 3*x + x^3/3 | 5 | 3/5
        arcsin(x) + 2*arcsinh(x) | 3*x - x^3/6 | 5 | 9/40
        besseli(0, 2*x) + besselj(2, 2*x) | 1 + 3*x^2/2 | 4 | 1/12
        hypergeom([1/2, -2], [3], x) | 1 - x/3 | 2 | 1/16
        hypergeom([1, 1], [], x^3) | 1 + x^3 + 2*x^6 | 9 | 6
        diff(1/x + x^3 + x^5, x, 2) | 2/x^3 + 6*x | 3 | 20
        integral((x^3 + x^5)/x^3, x) | x | 3 | 1/3
        reversion(2*x - x^2) | x/2 + x^2/8 + x^3/16 | 4 | 5/128
        sum(k=1..3, k*x^k) + product(k=1..2, 1 + k*x) + sum(k=1..0, x) + product(k=1..0, x) | 2 + 4*x | 2 | 4
        A(x) | 1/x^2 + 2/x + 3 | 1 | 4
        A(x^2 + x^3) | 1/x^4 - 2/x^3 + 5/x^2 - 6/x | 0 | 10
        B(x) + b(21)*x^20 | 0 | 20 | 2
        B(2*x^2)/x^40 | 2^20 | 2 | 2097152
        E(x) | 3 + 4*x | 2 | 5/2
    ";
    each_row(table, |[series, start, exponent, coefficient]| {
        let step = format!(r#"Counterexample(n: {exponent}, left: "{coefficient}", right: "0")"#);
        let given = "a(n) = n + 3 for n >= -2; b(n) = 1 for n >= 20";
        unless_accepted(outcome(given, &format!("{series} = {start}"), &step))
    });
}

#[test]
fn what_is_undefined_has_no_value_even_times_zero() {
    let table = "
        1/0 | division by zero
        0^(-1) | division by zero
        2^(1/3) | the root of degree 3 of 2 is not rational
        (-4)^(1/4) | the root of degree 4 of -4 is not rational
        (2^20001)^(1/5) | of a number of 20003 bits is not rational
        (-1)! | the factorial of -1 is undefined
        (-2)!! | the factorial of -2 is undefined
        (1/2)! | the argument of a factorial must be an integer, found 1/2
        binomial(1, 1/2) | the lower argument of a binomial must be an integer
        sum(k=0..1/2, 1) | an index must be an integer
        a(1/2) | an index must be an integer
        a(-1) | a(-1) is undefined, because a starts at 0
        k | k has no value here
        [1] | a list belongs only in hypergeom
        exp(0) | exp(0) is not a rational number
        A(0) | A(0) is not a rational number
        a(1, 2) | a is a sequence, and takes one index
        N(1) | N(1) is not a rational number
        X(x) | X(x) is not a known function of a series
        a(x) | a(x) is not a known function of a series
        x! | x! is not a known function of a series
        n*x | n has no value here
        2^x | x has no value here
        1/(x - x) | expected a nonzero series
        sqrt(x) | the root of degree 2 of x^1 is not a series in x
        (x - 1)^(1/4) | the root of degree 4 of -1 is not rational
        exp(1 + x) | an argument must vanish at x = 0
        exp(1/x) | an argument must vanish at x = 0
        log(2 + x) | an argument must vanish at x = 0
        A(1 + x) | an argument must vanish at x = 0
        A(x - x) | expected a nonzero series
        exp(x, x) | exp does not take 2 arguments
        besselj(x) | besselj does not take 1 arguments
        besselj(-1, x) | the factorial of -1 is undefined
        hypergeom([1], [0], x) | a lower parameter of hypergeom is zero or a negative integer
        hypergeom([1], [-30], x) | a lower parameter of hypergeom is zero or a negative integer
        hypergeom(1, [1], x) | is not a known function of a series
        integral(1/x, x) | the integral from 0 of a series with a term in x^-1 diverges
        integral(1/x^3 + 1, x) | the integral from 0 of a series with a term in x^-3 diverges
        integral(x, n) | is not a known function of a series
        reversion(x^2) | only if it starts with a multiple of x
        diff(x) | a derivative is written diff(f, x, order)
        diff(x, n) | a derivative is written diff(f, x, order)
        diff(x, n, 1) | a derivative is written diff(f, x, order)
        diff(x, x, 0) | the order of a derivative must be positive
    ";
    each_row(table, |[expression, reason]| {
        let step = r#"Counterexample(n: 0, left: "0", right: "1")"#;
        unless_rejected(
            outcome("a(n) = 1", &format!("0*({expression}) = 1"), step),
            reason,
        )
    });
}
