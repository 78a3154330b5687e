//! In format version 2 the certificate declares each definition, and the checker only confirms it.

use crate::table::{each_row, unless_accepted, unless_ends_with, unless_rejected};
use crate::version_2::outcome;

/// Rows of `given | definitions | part of the reason`.
fn refuses(table: &str) {
    each_row(table, |[given, definitions, reason]| {
        unless_rejected(outcome(given, definitions, "1 = 1", "Closure()"), reason)
    });
}

#[test]
fn each_shape_is_confirmed() {
    let table = "
        a(n) = n^2 | a Formula 1 from 0 | a(3) = 9
        a(1) = 7; a(n) = n for n >= 2 | a Formula 2 from 1 | a(1) + a(2) = 9
        a(n) = n | a Recurrence 1 from 0 | a(3) = 3
        a(n) = 2*a(n - 1) for n >= 1; a(0) = 1 | a Recurrence 1 from 0 | a(3) = 8
        A(x) = 1/(1 - 2*x) | a Series 1 from 0 | a(3) = 8
        A(x) = 1/(1 - 2*x) | a Root 1 from 0 | a(3) = 8
        A'(x) = A(x); a(0) = 1 | a Ode 1 from 0 | a(3) = 1/6
        E'(x) = E(x); a(0) = 2 | e Ode 1 from 0; a Link from 0 | a(3) = 2
        a(n) = 1 for n >= -2 | a Formula 1 from -2; e Link from 0 | e(3) = 1/6
        a(n) = b(n) + 1; b(n) = n | b Formula 2 from 0; a Formula 1 from 0 | a(3) = 4
        b(n) = 2*a(n); a(n + 1) = b(n); a(0) = 1
            | a Recurrence 2 from 0 + b Recurrence 1 from 0 | b(3) = 16
    ";
    each_row(table, |[given, definitions, claim]| {
        unless_accepted(outcome(given, definitions, claim, "Closure()"))
    });
    refuses(
        "
        A(x) = x | a Formula 1 from 0 | expected an equation between terms
        2*a(n) = 1 | a Formula 1 from 0 | expected a(n) on the left, found 2*a(n)
        a(n) = a(n - 1) for n >= 1; a(0) = 1 | a Formula 1 from 0 | expected a right side without a
        a(n) = n | b Formula 1 from 0 | expected b(n) on the left
        A(x) = x | a Recurrence 1 from 0 | expected an equation between terms
        a(n) = n | b Recurrence 1 from 0 | it has no term like b(n + 1)
        a(n)^2 = 1 | a Recurrence 1 from 0 | linear in a(n)
        a(n) = n | a Series 1 from 0 | expected an equation between series
        A(x) = x for n >= 1 | a Series 1 from 0 | takes no range
        2*A(x) = x | a Series 1 from 0 | expected A(x) on the left
        A(x) = 1 + x*A(x) | a Series 1 from 0 | expected a right side without a
        a(n) = n | a Root 1 from 0 | expected an equation between series
        A(x) = 1 + x*a(0) | a Root 1 from 0 | but not a(0)
        A'(x) = A(x); a(0) = 1 | a Root 1 from 0 | expected a polynomial in A(x)
        a(n) = n | a Ode 1 from 0 | expected an equation between series
        A'(x) = A(2*x); a(0) = 1 | a Ode 1 from 0 | but not A(2*x)
        A'(x) = A(x)^2; a(0) = 1 | a Ode 1 from 0 | linear in A(x)
        x = x | a Ode 1 from 0 | expected a polynomial other than 0
        a(n) = n | a Iteration 1 from 0 | expected an equation between series
        2*A(x) = 1 + x*A(x^2) | a Iteration 1 from 0 | or one of its derivatives on the left
        A(x) = x | a Iteration 1 from 0 | no rule shows that the equation for A(x) has a solution
        - | a List from 0 | expected a value of a, found none
        b(n) = 1 | b Formula 1 from 0; c Link from 0 | expected a link between a and e
        - | e Link from 0 | the link of e: the sequence a is not defined
        - | a Link from 0 | the link of a: the sequence e is not defined
        ",
    );
}

#[test]
fn the_start_is_confirmed() {
    refuses(
        "
        a(n) = n | a Formula 1 from 1 | expected a to start by a(0), found the start 1
        a(n) = n for n >= 1 | a Formula 1 from 0 | leaves a(0) free
        a(n) = n for n >= 1; a(0) = 5 | a Formula 1 from 1 | a(0) is undefined, because a starts at 1
        n*a(n) = 1 | a Recurrence 1 from 1 | expected a to start by a(0)
        a(n + 1) = a(n); a(0) = 1 | a Recurrence 1 from -1 | leaves a(-1) free
        A(x) = x | a Series 1 from 1 | expected the series of a to start at 0, found 1
        A(x) = x | a Series 1 from -1 | expected the series of a to start at 0, found -1
        a(1) = 1 | a List from 2 | expected a to start by a(1)
        a(1) = 1 | a List from 0 | leaves a(0) free
        a(n) = 1 for n >= 2 | a Formula 1 from 2; e Link from 3 | expected e to start at 2, found 3
        E(x) = x | e Series 1 from 0; a Link from 1 | expected a to start at 0, found 1
        a(n) = n | a Formula 1 from -9223372036854775808 | an index is past the limit
        ",
    );
}

#[test]
fn a_clause_with_no_range_holds_from_zero() {
    refuses(
        "
        a(n) = a(n - 1); a(0) = 1 | a Recurrence 1 from 0 | a(-1) is undefined
        b(n) = 1; a(n) = b(n - 1) | b Formula 1 from 0; a Formula 2 from 0 | b(-1) is undefined
        b(n) = 1; a(n) = product(k=1..n, b(n - 1)); a(0) = 7
            | b Formula 1 from 0; a Formula 2 from 0 | a(0) is given as 7 but must be 1
        ",
    );
    let (given, definitions) = ("a(n) = n for n >= 1", "a Formula 1 from 1");
    let with_claim = |claim| outcome(given, definitions, claim, r#"Closure(using: ["a"])"#);
    assert_eq!(
        unless_rejected(with_claim("a(n) = n"), "a(0) is undefined"),
        None
    );
    assert_eq!(unless_accepted(with_claim("a(n) = n for n >= 1")), None);
}

#[test]
fn every_clause_serves_one_definition_in_the_declared_order() {
    refuses(
        "
        a(n) = n | - | no definition is declared for a(n) = n
        a(n) = n; a(n) = 1 | a Formula 1 from 0 | no definition is declared for a(n) = 1
        a(n) = n; b(0) = 1 | a Formula 1 from 0 | no definition is declared for the values of b
        a(n) = n | a Formula 2 from 0 | expected clause 2 to be a defining clause
        a(0) = 1 | a Formula 1 from 0 | expected clause 1 to be a defining clause
        a(n) = b(n) | a Recurrence 1 from 0 + b Recurrence 1 from 0 | that is not yet used
        a(n) = n; a(n) = 1 | a Formula 1 from 0; a Formula 2 from 0 | more than one defining clause
        a(n) = b(n); b(n) = n | a Formula 1 from 0; b Formula 2 from 0 | b is not defined before a
        a(n) = sum(k=1..0, b(k)) | a Formula 1 from 0 | the sequence b is not defined before a
        a(n) = b(n); b(n) = n | b Formula 2 from 0 + a Formula 1 from 0 | only recurrences can be
        b(n) = 2*a(n); a(n + 1) = b(n); a(0) = 1
            | b Recurrence 1 from 0 + a Recurrence 2 from 0 | no rule shows that a(n) is defined
        A(n) = 1 | A Formula 1 from 0 | A is not the name of a sequence
        exp(n) = 1 | exp Formula 1 from 0 | exp is not the name of a sequence
        ",
    );
    let identity = outcome("", "a List from 0", "1 = 1", "Identity");
    assert_eq!(
        unless_rejected(identity, "an identity defines no sequence"),
        None
    );
}

#[test]
fn e_is_always_a_over_a_factorial() {
    refuses(
        "
        e(n) = 1 | e Formula 1 from 0 | the name e is kept
        E(x) = x; e(1) = 1 | e Series 1 from 0 | the name e is kept
        a(n) = 1; E(x) = x | a Formula 1 from 0; e Series 2 from 0 | the name e is kept
        a(n) = 1; E(x) = x | e Series 2 from 0; a Formula 1 from 0 | the name e is kept
        a(n) = 1; e(0) = 2 | a Formula 1 from 0; e Link from 0 | declared for the values of e
        E(x) = x; a(1) = 2 | e Series 1 from 0 | e(1) is given as 2 but must be 1
        ",
    );
}

#[test]
fn the_theorem_says_all_that_was_declared() {
    let table = r#"
        a(n) = b(n); b(n) = n for n >= -1 | b Formula 2 from -1; a Formula 1 from 0
            | 1 = 1 | Closure()
            | where: b starts at b(-1), by a formula / where: a starts at a(0), by a formula
        E(x) = x | e Series 1 from 0; a Link from 0 | 1 = 1 | Closure()
            | by a formula for its series / where: a starts at a(0), by e(n) = a(n)/n!
        a(n + 1) = b(n); b(n + 1) = a(n); a(0) = 1; b(0) = 2
            | a Recurrence 1 from 0 + b Recurrence 2 from 0 | 1 = 1 | Closure()
            | where: b starts at b(0), by coupled recurrences
        a(2) = 1; a(3) = 1 | a List from 2 | a(n) = 1 for n >= 2 | Fits(through: 2)
            | where: a is listed from a(2) to a(3) / fits:  up to n = 3
        - | - | x^7 = x^7 mod 7 | Identity | as:    polynomials in x over the integers modulo 7
    "#;
    each_row(table, |[given, definitions, claim, steps, end]| {
        unless_ends_with(outcome(given, definitions, claim, steps), end)
    });
}

#[test]
fn a_refutation_says_that_its_given_may_define_nothing() {
    let refuted = |given, definitions| {
        let step = r#"Counterexample(n: 0, left: "1", right: "0")"#;
        outcome(given, definitions, "a(n) = 0", step).unwrap()
    };
    let theorem = refuted(
        "(2^n - 2)*a(n + 1) = a(n); a(0) = 1",
        "a Recurrence 1 from 0",
    );
    let open = "that the given defines every term of a, since no rule shows that the recurrence \
                for a can always be solved. The verdict is about any sequences that do satisfy \
                the given";
    assert_eq!(theorem.not_shown().as_deref(), Some(open));
    assert!(
        theorem
            .to_string()
            .ends_with(&format!("\n  not shown: {open}"))
    );

    let given = "(2^n - 2^40)*b(n) = 1 - 2^40; A(x) = B(x)";
    let inherited = refuted(given, "b Recurrence 1 from 0; a Series 2 from 0").not_shown();
    assert!(inherited.unwrap().contains("every term of b, a,"));
    assert_eq!(refuted("a(n) = 1", "a Formula 1 from 0").not_shown(), None);
    assert_eq!(refuted("a(0) = 1", "a List from 0").not_shown(), None);
}

#[test]
fn a_group_defines_something() {
    let text = r#"(version: 2, given: "", definitions: [[]], claim: "1 = 1", verdict: proved,
        proof: [Closure(shows: "the claim", using: [], period: 1)])"#;
    let rejection = holocert::checker::check(text, Default::default()).unwrap_err();
    assert!(
        rejection.to_string().contains("found an empty group"),
        "{rejection}"
    );
}
