//! A `given` defines exactly one sequence for each name.

use crate::table::{accepts, each_row, outcome, rejects, unless_accepted, unless_rejected};

/// Rows of `given | the first terms of a, each at its index`. The definitions must be complete.
fn defines(table: &str) {
    each_row(table, |[given, terms]| {
        let steps = terms
            .split(", ")
            .map(|term| format!(r#"Closure(shows: "{term}") & "#))
            .collect::<String>();
        unless_accepted(outcome(given, "1 = 1", &format!("{steps} Closure()")))
    });
}

/// Rows of `given | part of the reason`.
fn refuses(table: &str) {
    each_row(table, |[given, reason]| {
        unless_rejected(outcome(given, "1 = 1", "Closure()"), reason)
    });
}

#[test]
fn formulas_and_recurrences() {
    defines(
        "
        a(n) = n^2; a(3) = 9; a(3) = 18/2 | a(0) = 0, a(70) = 4900
        a(n) = 1/n for n >= 1; a(0) = 7; a(-1) = 8 | a(-1) = 8, a(0) = 7, a(2) = 1/2
        a(n) = b(n) + c1(n); c1(n) = 2*b(n); b(n) = n | a(5) = 15
        a(n) = a(n-1) + a(n-2); a(0) = 0; a(1) = 1 | a(10) = 55
        a(n+2) = a(n+1) + a(n); a(3) = 2; a(4) = 3 | a(10) = 55
        a(n) = 2*a(n-1); a(-2) = 1 | a(-1) = 2, a(1) = 8
        a(n+2) = 2*a(n+1); a(0) = 5; a(1) = 1 | a(0) = 5, a(3) = 4
        a(n) = 2*a(n-1) for n >= 3; a(0) = 9; a(1) = 8; a(2) = 1 | a(1) = 8, a(4) = 4
        n*a(n) = 1 for n >= 2 | a(2) = 1/2
        2*a(n-1) = n for n >= 4 | a(3) = 2
        -(a(n+1) - a(1+n)/2)*3 = a(n); a(0) = 9 | a(2) = 4
        (n - 3)*a(n) = (n - 3)*a(n-1); a(0) = 1; a(3) = 5 | a(2) = 1, a(4) = 5
        a(n+1) = sum(k=0..n, a(k)*a(n-k)); a(0) = 1 | a(5) = 42
        b(n+1) = 2*b(n); b(0) = 1; a(n+1) = a(n)/b(n); a(0) = 1 | a(3) = 1/8
        a(n) = 1 + a(floor(n/2)) for n >= 1; a(0) = 0 | a(8) = 4
        ",
    );
    refuses(
        "
        a(n) = 1/(n - 30) | a(30): division by zero
        a(n) = 1/(n + 3) for n >= -4 | a(-3): division by zero
        a(n) = n for n >= 2; a(0) = 0 | leaves a(1) free
        a(n) = n; a(90) = 91 | contradictory: a(90) is given as 91 but must be 90
        a(0) = 1; a(0) = 2 | a(0) has two values
        a(0) = 1; a(2) = 2 | the list of terms leaves a(1) free
        a(1/2) = 1 | an index must be an integer
        a(0) = n | n has no value here
        a(3) = 1 for n >= 0 | does not define a
        a(n) = n; a(n) = n + 1 | defines no new sequence
        1 = 2 | defines no new sequence
        a(n) = b(n); b(0) = 1 | more than one undefined sequence: a, b
        a(n) = a(n-1) + a(n-2); a(0) = 1 | leaves a(1) free
        a(n) = a(n-1) for n >= 0; a(0) = 1 | leaves a(-1) free
        a(n) = a(n) | the recurrence for a can always be solved
        a(n) = a(n) + 1 | the recurrence for a can always be solved
        a(n)*a(n+1) = 2*a(n); a(0) = 1 | the recurrence for a can always be solved
        a(n)^2 = 1 | expected an expression that is linear in a(n)
        a(n)*a(n) = 1 | expected an expression that is linear in a(n)
        a(2*n) = n | has no term like a(n + 1)
        a(n + 0*k) = n | has no term like a(n + 1)
        (n - 30)*a(n+1) = a(n); a(0) = 1 | contradictory: no value of a(31) fits
        (n - 30)*a(n+1) = (n - 30)*a(n); a(0) = 1 | leaves a(31) free
        a(n+1) = a(n)/(n - 30); a(0) = 1 | a(31): division by zero
        a(n+1)/(n - 30) = 1; a(0) = 1 | a(31): division by zero
        a(n) = 1 + a(2*n - 2) for n >= 1; a(0) = 0 | no rule shows that a(2*n - 2) is defined
        a(n) = 1 + a(2*n - 2) for n >= 1; a(0) = 0; a(2) = 5 | uses a(2) before it is known
        a(n) = sum(k=0..n, a(k)) for n >= 1; a(0) = 0 | no rule shows that a(k) is defined
        a(n) = 1 + a(9 - n) for n >= 1; a(0) = 0 | no rule shows that a(9 - n) is defined
        ",
    );
}

#[test]
fn series_and_differential_equations() {
    defines(
        "
        A(x) = (1/(1 - x) - 1)/x + x^2; a(2) = 2 | a(0) = 1, a(2) = 2, a(30) = 1
        E(x) = exp(2*x); a(3) = 8 | a(5) = 32, e(3) = 4/3
        E'(x) = (1 + x)*E(x); a(0) = 1 | a(5) = 26
        a(n) = n! | e(4) = 1
        A''(x) = -A(x); a(0) = 0; a(1) = 2 | a(3) = -1/3, a(5) = 1/60
        diff(A(x), x, 3) = A(x); a(0) = 1; a(1) = 0; a(2) = 0 | a(6) = 1/720
        A'(x) = A(x) + exp(x); a(0) = 0 | a(4) = 1/6
        A'(x)/2 = 1/(1 - x); a(0) = 3 | a(4) = 1/2
        x*A'(x) = 5*A(x); a(5) = 3 | a(4) = 0, a(5) = 3, a(6) = 0
        x^2*A'(x) + (x - 1)*A(x) + 1 = 0 | a(6) = 720
        x^20*A'(x) = x^20*A(x) + x^21; a(0) = 0 | a(3) = 1/6
        A'(x)/x^3 = A(x)/x^3/(1 - x^2); a(0) = 1 | a(2) = 1/2, a(5) = 3/8
        (1 + x)^2*A''(x) + (1 + x)*A'(x) = 0; a(0) = 0; a(1) = 1 | a(6) = -1/6
        ",
    );
    refuses(
        "
        A(x) = 1/x | A(x) is not a power series: it starts at x^-1
        A(x) = 1/(x - x) | expected a nonzero series
        A(x) = x; a(9) = 1 | contradictory: a(9) is given as 1 but must be 0
        A(x) = x; a(-1) = 1 | a(-1) is undefined, because a starts at 0
        A(x) = x for n >= 0 | an equation between series takes no range
        A(x) = n*x | n has no value here
        1 + x*A(x^2) = A(x) | may use A(x) and its derivatives, but not A(x^2)
        2*A(x) = a(0) + x | but not a(0)
        e(n) = 1 | the name e is kept
        E(x) = exp(x); e(0) = 1 | the name e is kept
        a(n) = 1; e(0) = 2 | the name e is kept
        a(n) = 1; E(x) = x | defines no new sequence
        E(x) = exp(x); a(2) = 2 | contradictory: e(2) is given as 1 but must be 1/2
        A'(x) = A(x) | leaves a(0) free
        x*A'(x) = 30*A(x) | leaves a(30) free
        x*A'(x) = 30*A(x) + x^30 | no value of a(30) fits
        x^2*A'(x) + x*A(x) = 1 | contradictory in the terms in x^0
        2*A'(x) = A(x)^2; a(0) = 1 | linear in A(x)
        A(x)*A'(x) = 1; a(0) = 1 | expected a linear equation, found a product with A'(x)
        diff(A'(x), x) = 1 | linear in A'(x)
        0*A'(x) = 0*A(x) | is not known
        ",
    );
}

#[test]
fn roots_of_polynomials() {
    defines(
        "
        A(x) = 1 + x*A(x)^2 | a(0) = 1, a(9) = 4862
        A(x)^2 = 1 + x; a(0) = -1 | a(1) = -1/2, a(4) = 5/128
        A(x)^2 = x^2*(1 + x); a(0) = 0; a(1) = -1 | a(2) = -1/2, a(5) = 5/128
        A(x)^3 = x^3*(1 + x); a(0) = 0; a(1) = 1; a(2) = 1/3 | a(3) = -1/9
        (A(x) - 1)*(A(x) - 1 - x^2/(1 - x)) = 0; a(0) = 1; a(1) = 0; a(2) = 1 | a(7) = 1
        (1/(1 - x^3) - 1)*A(x) = x^3/(1 - x) | a(2) = 1, a(9) = 0
        (1 - x)*A(x) = exp(x) | a(3) = 8/3
        x^20*A(x) = x^21 + x^20*x*A(x)^2 | a(3) = 1, a(5) = 2
        ",
    );
    refuses(
        "
        A(x)^2 = 1 + x | does not single out one simple root: give the value of a(0)
        A(x)^2 = A(x) + x | give the value of a(0)
        A(x)^2 = x^2; a(0) = 0 | give the value of a(1)
        (A(x) - 1)*(A(x) - 1 - x^2) = 0; a(0) = 1; a(1) = 0 | give the value of a(2)
        (A(x) - 1)^2 = 0; a(0) = 1 | give the value of a(1)
        A(x)^2 = 1 + x; a(0) = 2 | no power series root that starts with the given values
        A(x)^2 = x; a(0) = 0 | no power series root that starts with the given values
        x*A(x) = 1 | its equation has no power series root
        A(x)^2 = 1 + x; a(0) = 1; a(3) = 1 | a(3) is given as 1 but must be 1/16
        A(x)^0 = 1 | the equation does not determine a
        A(x) - A(x) = 0; a(0) = 1 | expected a nonzero series
        0*A(x) = 0*x^9; a(0) = 0 | has a derivative that is zero as far as it is known
        A(x) - A(x) = 0 | has a derivative that is zero as far as it is known
        exp(A(x)) = 1 + x | expected a polynomial in A(x)
        A(x)^(-1) = 1 | expected a polynomial, found the exponent -1
        A(x)^(1/2) = 1 | the exponent in a polynomial must be an integer
        ",
    );
}

#[test]
fn coupled_recurrences() {
    defines(
        "
        a(n) = a(n-1) + 2*b(n-1); b(n) = a(n-1) + b(n-1); a(0) = 1; b(0) = 0 | b(5) = 29, a(6) = 99, e(2) = 3/2
        c(n) = a(n) + b(n); a(n) = b(n-1); b(n) = a(n) + a(n-1); a(0) = 1; b(0) = 1 | c(5) = 21
        (n + 1)*b(n+1) = c(n); c(n+1) = d(n); d(n+1) = b(n); b(0) = 1; c(0) = 2; d(0) = 3 | b(4) = 1/2
        ",
    );
    refuses(
        "
        a(n) = b(n); b(n) = a(n) + 1 | no rule shows that b(n) is defined
        a(n) = b(n); b(n) = a(n) + 1; a(0) = 0 | uses a(0) before it is known
        a(n) = b(n-1); b(n) = a(n+1); a(0) = 0 | no rule shows that a(n + 1) is defined
        a(n) = b(n-1); b(n) = a(n-1); a(0) = 0 | leaves b(0) free
        a(n) = b(n-1); b(n) = a(n-1); a(0) = 0; b(0) = 1; b(8) = 0 | b(8) is given as 0 but must be 1
        a(n) = b(n-1); (n - 9)*b(n) = a(n-1); a(0) = 1; b(0) = 1 | no value of b(9) fits
        a(n) = b(n-1); a(n) = b(n-1) + 1; b(n) = a(n-1) | a has more than one defining clause
        a(n) = b(n-1) + c(n); b(n) = a(n-1); a(0) = 0; b(0) = 0 | the sequence c is not defined
        a(n) = a(n-2); a(0) = 1; a(1) = a(0) | a(1) = a(0): the sequence a cannot be used here
        e(n) = b(n-1); b(n) = e(n-1) | the name e is kept
        A(x) = x*B(x); B(x) = x*A(x) | more than one undefined sequence: a, b
        ",
    );
    // A doubt on one is a doubt on all.
    rejects(
        r#"
        b(n+1) = c(n); (2^n - 2^40)*c(n+1) = b(n); b(0) = 1; c(0) = 1 | 1 = 1 | Closure(using: ["b"])
            | step 1: no rule shows that the recurrence for c can always be solved
        "#,
    );
}

#[test]
fn an_equation_of_no_other_shape_may_still_force_its_terms() {
    accepts(
        r#"
        A'(x) = 1 + A(x)^2; a(0) = 0 | A(x) = x + x^3/3 | Counterexample(n: 5, left: "2/15", right: "0")
        A''(x) = A(x)^2; a(0) = 1; a(1) = 1; a(3) = 1/3 | a(4) = 0 | Counterexample(n: 0, left: "1/6", right: "0")
        A(x) = 1 + x*A(x^2) | a(n + 4) = 0 | Counterexample(n: 3, left: "1", right: "0")
        A(x) = 1/(1 - x*A(x)) | a(5) = 0 | Counterexample(n: 0, left: "42", right: "0")
        E(x) = exp(x*E(x)); a(0) = 1 | a(4) = 0 | Counterexample(n: 0, left: "125", right: "0")
        "#,
    );
    refuses(
        "
        A(x) = 1 + x*A(x^2) | no rule shows that the equation for A(x) has a solution
        A'(x) = 1 + A(x)^2 | leaves a(0) free
        A(x) = 1 + x*A(x^2); a(0) = 2 | a(0) is given as 2 but must be 1
        A'(x) = A(x)^2; a(0) = 1; a(1) = 2 | a(1) is given as 2 but must be 1
        A(x) = A(2*x) | loses too many terms
        A'(x) = 1/x + A(x)^2; a(0) = 1 | is not a power series: it starts at x^-1
        ",
    );
}

#[test]
fn the_same_recurrence_and_start_give_the_same_sequence() {
    accepts(
        r#"
        a(n+1) = a(n)^2; a(0) = 2; b(n+1) = b(n)^2; b(0) = 2 | a(n) = b(n)
            | SameRecurrence(sequence: "a", other: "b", of: "b")
        c(n) = n; a(n+1) = a(n) + c(n); a(0) = 2; b(n+1) = b(n) + c(n); b(0) = 2 | a(n) = b(n)
            | SameRecurrence(sequence: "a", other: "b", of: "b")
        a(n) = a(n-1) + 1 for n >= 3; a(2) = 2; b(n) = n | a(n) = b(n)
            | Closure(shows: "b(n) = b(n-1) + 1 for n >= 5", using: ["b"])
            & SameRecurrence(sequence: "a", other: "b", of: "step 1")
        "#,
    );
    rejects(
        r#"
        a(n+1) = a(n); a(0) = 1; b(n+1) = b(n); b(0) = 2 | a(n) = b(n)
            | SameRecurrence(sequence: "a", other: "b", of: "b") | at index 0 expected 2, found 1
        a(n+1) = a(n); a(0) = 1; b(n+1) = 2*b(n); b(0) = 1 | a(n) = b(n)
            | SameRecurrence(sequence: "a", other: "b", of: "b") | expected the recurrence of a with b in its place
        a(n+1) = a(n); a(0) = 1; b(n) = n + 1 | a(n) = b(n)
            | SameRecurrence(sequence: "a", other: "b", of: "a") | expected the recurrence of a with b in its place
        a(n) = 1; b(n) = 1 | a(n) = b(n) | SameRecurrence(sequence: "a", other: "b", of: "b") | defined by a recurrence
        // They part at a singular index, and where the fact does not yet hold.
        (n-3)*a(n+1) = (n-3)*a(n); a(0) = 1; a(4) = 1; (n-3)*b(n+1) = (n-3)*b(n); b(0) = 1; b(4) = 2 | a(n) = b(n)
            | SameRecurrence(sequence: "a", other: "b", of: "b") | at index 4 expected 2, found 1
        a(n+1) = a(n); a(0) = 1; b(n+1) = b(n) for n >= 2; b(0) = 1; b(1) = 1; b(2) = 2 | a(n) = b(n)
            | SameRecurrence(sequence: "a", other: "b", of: "b") | at index 2 expected 2, found 1
        2*a(n) = 2; 2*b(n) = 2 for n >= 1 | a(n) = b(n) for n >= 0
            | SameRecurrence(sequence: "a", other: "b", of: "b") | b(0) is undefined
        2*a(n) = 2 for n >= 3 | 1 = 1 | SameRecurrence(sequence: "a", other: "c", of: "a") | with c in its place
        "#,
    );
}
