//! Each limit, and certificates that once cost far more than they were charged.

use std::time::Instant;

use holocert::checker::{Limits, Rejection, Theorem, check};

use crate::table::{accepts, rejects};
use crate::table::{certificate, each_row, outcome, unless_accepted, unless_rejected};

const EVALUATE: &str = r#"Counterexample(n: 0, left: "0", right: "1")"#;
const WORK: &str = "the total work is past the limit of 3500000000; --scale-limits raises it";

fn unless_refused(outcome: Result<Theorem, Rejection>, reason: &str) -> Option<String> {
    let is_other = outcome
        .as_ref()
        .is_err_and(|rejection| !rejection.is_past_limit());
    unless_rejected(outcome, reason).or(is_other.then(|| "not for a limit".into()))
}

#[track_caller]
fn refused(given: &str, claim: &str, steps: &str, reason: &str) {
    assert_eq!(unless_refused(outcome(given, claim, steps), reason), None);
}

/// `pattern` round itself, with `core` for the innermost `@`.
fn nest(pattern: &str, depth: usize, core: &str) -> String {
    (0..depth).fold(core.to_string(), |inner, _| pattern.replace('@', &inner))
}

#[test]
fn sizes_are_refused_before_any_work() {
    let table = "
        9^9^9^9 | an exponent is past the limit of 10000000;
        2^(1/10^9) | an exponent is past the limit
        2^(10^30) | an exponent is past the limit
        (10^12)! | the argument of a factorial is past the limit of 2000000;
        binomial(1, 2000001) | the lower argument of a binomial is past the limit
        a(n + 10^15) | an index is past the limit of 2000000;
        sum(k=-10^9..0, k) | an index is past the limit
        (2^1000)^(10^6) | the size in bits of a number is past the limit of 1073741824;
        binomial(10^1000, 10^6) | the size in bits of a number is past the limit
        binomial(-10^100, 10^6) | the total work is past the limit
        (2^(10^7))^5/(2^(10^7))^5 | the total work is past the limit
        (2^(10^7) + x^1000)/x^1000 | the size in bits of a polynomial is past the limit of 2147483648;
        binomial(10^18, 10^6) | the total work is past the limit
        (8446000200764315*498)^9945516 | the total work is past the limit
        (x^10000)^10000 | an exponent is past the limit
        (x^10000)^(-10000) | an exponent is past the limit
        diff(x, x, 10001) | the order of a derivative is past the limit of 10000;
    ";
    each_row(table, |[value, reason]| {
        unless_refused(
            outcome("a(n) = n", &format!("{value} = 1"), EVALUATE),
            reason,
        )
    });
    let table = r#"
        - | (n + 1)^(10^9) = n | Closure() | an exponent is past the limit
        - | ((n + 1)^10000)^10000 = n | Closure() | an exponent is past the limit
        - | (2^(10^7) + n^1000)*(n^1000 + 1) = 1 | Closure() | the size in bits of a polynomial is past the limit
        - | n = n for n >= 2000001 | Closure() | an index is past the limit
        - | (n - 10^7)! = 1 | Closure() | an index is past the limit
        - | n = n | Induction(recurrence: ["n^2 - 10^14"]) | an index is past the limit
        - | n = n | Induction(recurrence: ["n - 10^19"]) | may have a root past the limit on indices
        - | n = n | Induction(recurrence: ["(n^2000)^2000"]) | a degree is past the limit of 1000000;
        - | x = x | Counterexample(n: 1000000, left: "0", right: "0") | the number of terms of a series is past the limit
        - | n = n | Counterexample(n: 9223372036854775807, left: "0", right: "0") | an index is past the limit
        a(0) = 1 | a(n) = 1 | Fits(through: 9223372036854775807) | an index is past the limit
        a(0) = 1 | A(x)^9 = x^9 | AssumeAlgebraic(degree_x: 4294967295, degree_y: 4294967295, terms: 1) | expected the order
        - | (1 + x)^(1/9999999) = 1 + 0*x | Closure() | the total work is past the limit
    "#;
    each_row(table, |[given, claim, steps, reason]| {
        unless_rejected(outcome(given, claim, steps), reason)
    });
}

#[test]
fn texts_are_refused_for_their_length() {
    let brackets = |depth| format!("{}1{} = 1", "(".repeat(depth), ")".repeat(depth));
    assert_eq!(
        unless_accepted(outcome("", &brackets(99), "Identity")),
        None
    );
    refused(
        "",
        &brackets(100),
        "Identity",
        "nesting is past the limit of 100 levels",
    );
    refused(
        "",
        &brackets(50_000),
        "Identity",
        "nesting is past the limit of 100 levels",
    );
    refused(
        "",
        &format!("{}n=1", "n+".repeat(20_000)),
        "Identity",
        "the length of a sum is past the limit of 20000;",
    );
    refused(
        "",
        &format!("{}n=1", "n*".repeat(20_000)),
        "Identity",
        "the length of a product is past the limit",
    );
    refused(
        "",
        &format!("a{} = 1", "0".repeat(64)),
        "Identity",
        "a name is past the limit of 64 characters",
    );
    let file = check(&" ".repeat((32 << 20) + 1), Limits::default());
    assert_eq!(
        unless_refused(
            file,
            "the size of a certificate in bytes is past the limit of 33554432;"
        ),
        None
    );
}

#[test]
fn constants_are_charged_for_their_factors_and_conjugates() {
    for claim in [
        "sum(k=1..10^6, 0*sqrt(46337*46327)) = 1",
        "1/(2 + cos(2*pi/997)) = 1",
    ] {
        refused("", claim, EVALUATE, WORK);
    }
}

#[test]
fn a_statement_is_refused_for_its_tokens() {
    let claim = format!("A{}(x) = 1", "'".repeat(2_000_000));
    refused(
        "",
        &claim,
        "Identity",
        "the length of a statement is past the limit of 2000000;",
    );
}

#[test]
fn a_substitution_is_charged_before_it_multiplies_two_lengths() {
    // The bound is short to read and to evaluate, but each copy of it holds a long number.
    let (bound, body) = (
        format!("n + binomial({}, 0)", "7".repeat(600_000)),
        ["k"; 6000].join("+"),
    );
    refused(
        "",
        &format!("product(k=1..{bound}, {body}) = 1"),
        "Closure()",
        WORK,
    );
}

#[test]
fn the_stack_holds_the_deepest_certificates() {
    // An optimised build needs half of this.
    std::thread::Builder::new()
        .stack_size(4 << 20)
        .spawn(deepest_certificates)
        .unwrap()
        .join()
        .unwrap();
}

fn deepest_certificates() {
    let endless = "evaluation is nested past the limit";
    let steps =
        r#"Closure(shows: "A(x)^2 = A(2*x)^2/4", using: ["a"]) & Closure(using: ["step 1"])"#;
    refused("A(x) = x", "A(x) = 0", steps, endless);
    refused(
        "",
        &format!("{} = 1", nest("tanh(@)", 98, "x")),
        EVALUATE,
        endless,
    );
    let deep = format!("{} = 1", nest("1 - 1/(@)^1", 98, "3"));
    assert_eq!(
        unless_rejected(outcome("", &deep, "Identity"), "differ"),
        None
    );
}

#[test]
fn limits_can_be_raised_and_a_deadline_set() {
    let text = certificate("", "n = n for n >= 3000000", "Closure()");
    assert_eq!(
        unless_refused(
            check(&text, Limits::default()),
            "an index is past the limit"
        ),
        None
    );
    assert_eq!(unless_accepted(check(&text, Limits::scaled(2))), None);
    let mut limits = Limits::default();
    limits.deadline = Some(Instant::now());
    let text = certificate("", "sum(k=0..10000, k) = 1", EVALUATE);
    assert_eq!(
        unless_refused(check(&text, limits), "the time limit was reached"),
        None
    );
}

#[test]
fn a_definition_that_is_cited_for_itself_ends() {
    accepts(
        r#"
        a(n) = sum(k=0..n, k) | a(n) = sum(k=0..n, k) | Closure(using: ["a"])
        A(x) = reversion(x - x^2) | A(x) = reversion(x - x^2) | Closure(using: ["a"])
        "#,
    );
    rejects(r#"a(n) = sum(k=0..n, k) | a(n) = 0 | Closure(using: ["a"]) | found a remainder"#);
}

#[test]
fn an_exponent_that_doubles_at_each_term_is_refused() {
    // a(n) is r^(2^n) + 1.
    refused(
        "a(n) = a(n - 1)^2 - 2*a(n - 1) + 2 for n >= 1; a(0) = r + 1 for all r",
        "a(70) = 1",
        r#"Closure(shows: "a(70) = 1", using: [], period: 1)"#,
        "an exponent in a polynomial is past the limit of 2^60",
    );
}
