//! Floors and parities of polynomials in integers, and the false identities that they would give
//! outside their conditions.

use crate::table::{each_row, outcome, unless_accepted, unless_rejected};

/// A claim about one sum, whose terms must be rewritten as zero.
fn vanishing_sum(range: &str, body: &str) -> (String, String) {
    let (low, high) = range.split_once("..").unwrap();
    let steps = format!(
        r#"Telescoping(combination: "a(n)", antidifference: "0", ranges: [("{low}", "{high}")])
           & Closure(using: ["step 1"])"#
    );
    (format!("a(n) = sum(k={range}, {body})"), steps)
}

#[test]
fn whole_multiples_of_integers_leave_a_floor() {
    let table = "
        floor(2^(n + 4)/5) = 3*2^n + floor(2^n/5)
        floor(-2^n/5) = floor(4*2^n/5) - 2^n
        floor((-2)^(n + 2)/3) = (-2)^n + floor((-2)^n/3)
        floor((4*n*2^n + 7*n + 5)/3) = n*2^n + 2*n + 1 + floor((n*2^n + n + 2)/3)
        floor(2^n*(n + 4)/3) = 2^n + floor((2^n + n*2^n)/3)
        floor(6^(n + 2)/4 + 3/4) = 9*6^n
        floor(3*floor(2^n/7)/2) = floor(2^n/7) + floor(floor(2^n/7)/2)
        floor((n + 2)/2) = floor(n/2) + 1
    ";
    each_row(table, |[claim]| {
        unless_accepted(outcome("", claim, "Closure()"))
    });
}

#[test]
fn nothing_else_leaves_a_floor() {
    // A denominator, a base or an atom that is no integer, and a rest that is not constant.
    let table = "
        - | floor(2^(-n)) = 2^(-n)
        - | floor(n/(n + 1)) = n/(n + 1)
        - | floor((3/2)^n) = (3/2)^n
        - | floor(2^(-n^2)) = 2^(-n^2)
        - | floor(binomial(1/2, n)) = binomial(1/2, n)
        a(n + 1) = a(n)/2; a(0) = 1 | floor(a(n)) = a(n)
        - | floor(3*2^n/2) = 2^n
        - | floor(2^(n + 1)/5) = floor(2^n/5)
    ";
    each_row(table, |[given, claim]| {
        unless_rejected(outcome(given, claim, "Closure()"), "remainder")
    });
}

#[test]
fn floors_and_signs_in_a_sum() {
    let table = "
        0..n | floor(2^k + 1/2) - 2^k
        -n..n | floor(k^2 + n*k + 1/3) - k^2 - n*k
        -n..n | (-1)^(k^2 + n^3 + 1) + (-1)^(n + k)
        -n..n | (-1)^(2*n*k + k^3) - (-1)^k
        -n..n | (-1)^(k*n^2 + k*n) - 1
    ";
    each_row(table, |[range, body]| {
        let (given, steps) = vanishing_sum(range, body);
        unless_accepted(outcome(&given, "a(n) = 0", &steps))
    });
}

#[test]
fn a_power_needs_a_sign_and_a_parity_needs_to_be_linear() {
    // A negative exponent, a product of variables, a coefficient that is no integer, and an atom
    // that is no variable.
    let table = "
        -n..n | floor(2^k + 1/2) - 2^k
        0..n | (-1)^(n*k) - (-1)^k
        0..n | (-1)^(n*k) - 1
        0..n | (-1)^(k*(k + 1)/2) - 1
        0..n | (-1)^(2^k) - 1
    ";
    each_row(table, |[range, body]| {
        let (given, steps) = vanishing_sum(range, body);
        unless_rejected(outcome(&given, "a(n) = 0", &steps), "telescope")
    });
}
