//! Square roots and angles: their exact values, their rewriting, and where they are refused.

use crate::table::{accepts, each_row, outcome, rejects, unless_accepted, unless_rejected};

#[test]
fn values() {
    let table = "
        sqrt(2)*sqrt(8) + sqrt(-1)^2 + sqrt(-2)*sqrt(-8) | -1
        (1 + sqrt(2))*(1 - sqrt(2)) | -1
        sqrt(15)*sqrt(35) - 5*sqrt(3)*sqrt(7) + sqrt(143)/(sqrt(11)*sqrt(13)) | 1
        sqrt(3*25*49) + sqrt(11*121) - 11*sqrt(11) | 35*sqrt(3)
        (cos(pi/8) + sqrt(-1)*sin(pi/8))^4 - sqrt(-1) + 2 | 2
        (cos(pi/7) + sqrt(-1)*sin(pi/7))^7 + (cos(pi/9) - sqrt(-1)*sin(pi/9))^9 | -2
        sqrt(45/8) | 3*sqrt(2)*sqrt(5)/4
        sqrt(-4) + 4^(1/4) + 2^(-3/2) | (5*sqrt(2) + 8*sqrt(-1))/4
        sqrt(2^20001)/2^10000 + sqrt(3*(10^20 + 39)^2)/(10^20 + 39) | sqrt(2) + sqrt(3)
        1/(1 + sqrt(2) + sqrt(3)) | (2 + sqrt(2) - sqrt(2)*sqrt(3))/4
        ((1 + sqrt(5))/2)^(-10) | (123 - 55*sqrt(5))/2
        (-1)^(3/2) | -sqrt(-1)
        binomial(sqrt(2), 2) | (2 - sqrt(2))/2
        cospi(1/3) + sinpi(-1/2) + cospi(10^30 + 1) | -3/2
        sinpi(1/12) | (-sqrt(2) + sqrt(2)*sqrt(3))/4
        4*cospi(1/5) - sqrt(5) | 1
        2*cospi(1/8)^2 - sqrt(2)/2 | 1
        cospi(1/7)*cospi(2/7)*cospi(3/7) | 1/8
        8*sinpi(1/7)*sinpi(2/7)*sinpi(3/7)/sqrt(7) | 1
        8*sinpi(1/9)*sinpi(2/9)*sinpi(4/9)/sqrt(3) | 1
        sinpi(2/5) | cos(pi/10)
        3*cospi(4/5) | -3*cos(pi/5)
        cos(3*pi/8) + sin(pi/3 - pi/3) | cos(3*pi/8)
    ";
    each_row(table, |[expression, value]| {
        let step = format!(r#"Counterexample(n: 0, left: "{value}", right: "1/7")"#);
        unless_accepted(outcome("", &format!("{expression} = 1/7"), &step))
    });
}

#[test]
fn what_has_no_exact_value_is_refused() {
    let table = "
        1/(sqrt(2)*sqrt(8) - 4) | division by zero
        1/(4*cospi(1/5) - 1 - sqrt(5)) | division by zero
        (2*cospi(1/8)^2 - 1 - 1/sqrt(2))^(-1) | division by zero
        ((1 + sqrt(2))*(1 - sqrt(2)))! | the factorial of -1 is undefined
        hypergeom([], [(3 + sqrt(-1))*(sqrt(-1) - 3)], x) | a lower parameter of hypergeom is zero or a negative integer
        sqrt(1 + sqrt(2)) | the base of a root must be rational
        sqrt(sqrt(2) + x) | the base of a root must be rational
        (-8)^(1/6) | the root of degree 6 of -8 is not rational
        2^(1/4) | the root of degree 2 of 2 is not rational
        2^sqrt(2) | the exponent of a term must be rational
        floor(sqrt(2)) | a floor must be rational
        sqrt(2)! | a factorial must be rational
        binomial(3, sqrt(2)) | the lower argument of a binomial must be rational
        sum(k=0..sqrt(2), 1) | an index must be rational
        a(sqrt(-1)) | an index must be rational
        cospi(sqrt(2)) | an angle over pi must be rational
        cospi(x) | is not a known function of a series
        cospi(1, 2) | is not a rational number
        cos(1) | cos(1) is not a rational number
        cos(pi*pi) | is not a rational number
        cos(pi + 1) | is not a rational number
        cos(1/pi) | is not a rational number
        pi | pi has no value here
        cospi(1/1009) | a root of unity of order 1009, past the limit of 1000
        cospi(1/2^40) | a root of unity of order 1024, past the limit of 1000
        sqrt(1000003*1000033) | which has none up to 46340
    ";
    each_row(table, |[expression, reason]| {
        let step = r#"Counterexample(n: 0, left: "0", right: "1")"#;
        let claim = format!("0*({expression}) = 1");
        unless_rejected(outcome("a(n) = 1", &claim, step), reason)
    });
}

#[test]
fn pi_is_no_letter_beside_an_angle() {
    accepts("- | sum(pi=0..2, pi) = 3 | Closure()");
    rejects(
        "
        - | sum(pi=0..1, cos(pi)) = -2 | Closure() | pi cannot be the variable of a sum
        - | cos(pi) = -1 for all pi | Closure() | expected a parameter
        - | cos(pi) = -1 for pi >= 0 | Closure() | pi cannot be an integer variable
        ",
    );
}

#[test]
fn powers_and_angles_are_rewritten() {
    accepts(
        r#"
        - | (n + sqrt(2))*(n - sqrt(2)) = n^2 - 2 | Closure()
        - | (1 + sqrt(2))^(n + 2) = 2*(1 + sqrt(2))^(n + 1) + (1 + sqrt(2))^n | Closure()
        - | 2^((n + 3)/2) = 2*sqrt(2)*sqrt(2)^n | Closure()
        - | (-4)^(n/2) = (2*sqrt(-1))^n | Closure()
        - | cos(pi*n/7)^2 + sin(pi*n/7)^2 = 1 | Closure()
        - | cos(pi*(n + 1)/5) + cos(pi*(n - 1)/5) = (1 + sqrt(5))/2*cos(pi*n/5) | Closure()
        - | cos(pi*n) + sin(pi*n) = (-1)^n | Closure()
        - | sin(pi*n/2) = n - 2*floor(n/2) - 2*floor((n + 1)/4) + 2*floor(n/4) | Closure(period: 4)
        - | (1 + sqrt(2))^n*(1 - sqrt(2))^n = (-1)^n | Induction(recurrence: ["1", "1"])
        - | sqrt(2)^n*sqrt(3)^n = 6^(n/2) | Induction(recurrence: ["-sqrt(6)", "1"])
        - | sqrt(x - 1)^2 + sqrt(2 + x)^2 = 2*x + 1 | Closure()
        "#,
    );
    rejects(
        r#"
        - | sqrt(2)*sqrt(8)*n = -4*n | Closure() | remainder
        - | sqrt(-2)*sqrt(-3)*n = sqrt(6)*n | Closure() | remainder
        - | (1 + sqrt(2))^n = (1 - sqrt(2))^n | Closure() | remainder
        - | (-1)^(n/2) = (-sqrt(-1))^n | Closure() | remainder
        - | ((-1)^2)^(n/2) = (-1)^n | Closure() | remainder
        - | sin(pi*n/3) = sin(-pi*n/3) | Closure() | remainder
        - | cos(pi*n/5) = cos(3*pi*n/5) | Closure() | remainder
        - | sqrt(x - 1)^2 = 1 - x | Closure() | remainder
        // The conjugate obeys the recurrence too.
        - | (1 + sqrt(2))^n = (1 - sqrt(2))^n | Induction(recurrence: ["-1", "-2", "1"])
            | at index 1 expected 1 - sqrt(2), found 1 + sqrt(2)
        - | n = 0 | Induction(recurrence: ["4*cos(pi/5) - 1 - sqrt(5)"]) | whose last coefficient is not 0
        // The last coefficient is zero at 3, though it does not look it.
        a(n) = 0 for n >= 4; a(0) = 0; a(1) = 0; a(2) = 0; a(3) = 1 | a(n) = 0
            | Induction(recurrence: ["(1 + sqrt(2))*n - 3/(sqrt(2) - 1)"], using: ["a"]) | at index 3 expected 0, found 1
        "#,
    );
}

#[test]
fn a_formula_is_defined_only_where_that_is_shown() {
    let defined = |formula| {
        let steps = format!(r#"Define(clauses: "z(n) = {formula}") & Closure()"#);
        outcome("", "1 = 1", &steps)
    };
    let table = "
        1/(n - sqrt(2)) + (1 - sqrt(5))^(-n) + (-3)^((1 - n)/2) + sin(pi*floor(n/2)*n/(n + 7))
        sum(k=0..n, 1/(k^2 + sqrt(5)*k - 1))
        sum(j=1..6, n/sin(pi*j/7))
        product(k=2..n, 1/(1 - 1/k^2)) + sum(k=1..n, 1/(1 + n/k))
    ";
    each_row(table, |[formula]| {
        unless_accepted(defined(formula.to_string()))
    });
    let table = "
        1/(sqrt(2)*n - sqrt(18)) | z(3): division by zero
        1/((1 + sqrt(5))*n - 20*cos(pi/5)) | z(5): division by zero
        1/(1 - 9/(n + 1)^2) | z(2): division by zero
        sum(k=0..n, 1/(k^2 - 1 + sqrt(5)*(k - 1))) | no rule shows that
        sum(k=1..n, 1/(1 - 1/k^2)) | no rule shows that
        sum(j=1..7, n/sin(pi*j/7)) | no rule shows that 1/sin(7*pi/7)
        sum(j=1..6, 1/((n - j)*sin(pi*j/7))) | z(1): division by zero
        1/cos(pi*n/2) | no rule shows that
        0^((n - 1)/2) | no rule shows that
        2^(n/3) | no rule shows that
        (1 + sqrt(2))^(n/2) | no rule shows that
        cos(pi*sqrt(2)*n) | no rule shows that
        (2^(n/2))! | no rule shows that
        (-1)^((-1)^(n/2)) | no rule shows that
        binomial(n, cos(pi*n/3)) | no rule shows that
    ";
    each_row(table, |[formula, reason]| {
        unless_rejected(defined(formula.to_string()), reason)
    });
}

#[test]
fn a_counterexample_needs_sides_that_differ() {
    accepts(
        r#"
        - | (1 + sqrt(2))^n is integer | Counterexample(n: 1, left: "1 + sqrt(2)", right: "integer")
        "#,
    );
    rejects(
        r#"
        - | 4*cos(pi/5) = 1 + sqrt(5) | Counterexample(n: 0, left: "4*cos(pi/5)", right: "1 + sqrt(5)") | found that it does not
        - | (1 + sqrt(2))*(1 - sqrt(2)) is integer | Counterexample(n: 0, left: "-1", right: "integer") | found that it does not
        - | sqrt(2) = 0 mod 7 | Counterexample(n: 0, left: "sqrt(2)", right: "0") | cannot be refuted
        "#,
    );
}

#[test]
fn constants_stand_beside_parameters() {
    crate::version_2::rejects(
        r#"
        - | 4*r*cos(pi/5) = r*(1 + sqrt(5)) for all r
            | CounterexampleAt(n: 0, at: [("r", "1")], left: "4*cos(pi/5)", right: "1 + sqrt(5)") | found that it does not
        - | cos(pi*r*n) = cos(pi*r*n) for all r | Closure() | no rule shows that
        - | r^(n/2) = r^(n/2) for all r | Closure() | no rule shows that
        - | hypergeom([], [-40*(4*cos(pi/5)*r + 1)/((1 + sqrt(5))*r + 1)], x)*0 = 0 for all r | Closure()
            | a lower parameter of hypergeom is zero or a negative integer
        "#,
    );
}
