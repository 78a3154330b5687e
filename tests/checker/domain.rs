//! The judgements that an expression is defined, nonzero or an integer for all n.

use crate::table::{each_row, outcome, unless_accepted, unless_rejected};

/// Rows of `given | formula | from`: the formula is shown to be defined from that index, and is
/// undefined just below.
fn defined_exactly_from(table: &str) {
    each_row(table, |[given, formula, from]| {
        let define = |from: i64| {
            outcome(
                given,
                "1 = 1",
                &format!(r#"Define(clauses: "z(n) = {formula} for n >= {from}") & Closure()"#),
            )
        };
        let from = from.parse().unwrap();
        let below =
            (from > 0).then(|| unless_rejected(define(from - 1), &format!("z({}): ", from - 1)));
        // From further below, the judgement has to find that index.
        let far_below = (from > 1).then(|| unless_rejected(define(0), "step 1: z("));
        unless_accepted(define(from))
            .or(below.flatten())
            .or(far_below.flatten())
    });
}

/// Rows of `given | formula`.
fn not_shown_defined(table: &str) {
    each_row(table, |[given, formula]| {
        let steps = format!(r#"Define(clauses: "z(n) = {formula}") & Closure()"#);
        unless_rejected(outcome(given, "1 = 1", &steps), "no rule shows that")
    });
}

#[test]
fn finds_the_last_index_at_which_an_operation_fails() {
    defined_exactly_from(
        "
        - | 1/(n - 7) | 8
        - | 1/(14 - 2*n) | 8
        - | 1/((n - 2)*(n - 9)) | 10
        - | 1/(n^2 - 11*n + 18) | 10
        - | 1/(-n^3 + 24*n^2 - 192*n + 512) | 9
        - | 1/(n^2 - 16*n) | 17
        - | 1/(n^2 - 2) + 1/(n^2 + n + 1) + 1/(1 + 2) + 1/(1/(n + 1)) | 0
        - | 1/(-(n - 4)^3) | 5
        - | (n - 5)^(-1) | 6
        - | 0^(n - 5) | 5
        - | (n - 5)^(2 - n) | 6
        - | 2^(-n) + sqrt(4) + 8^(1/3) + floor(n/2)! | 0
        - | (2*n - 9)! | 5
        - | (n - 6)!! | 5
        - | (floor((n + 1)/3) - 2)! | 5
        - | (n - floor(n/2) - 3)! | 5
        - | (n - 2*floor(n/2))! + (1 + 2*floor(n/2) - n)! + floor(7/2)! | 0
        - | (floor(n/2 + n/3) - 5)! | 6
        - | (-floor(-n/2)*3 - 9)! | 5
        - | 1/n! + 1/n!! + binomial(1/2, n*(n + 1)/2) + (-1)^((n^3 - n)/6) + (-1)^((-1)^n) + 2^(2^n) | 0
        - | 1/binomial(n, 4) | 4
        - | 1/binomial(2*n, n - 3) | 3
        - | 1/binomial(3 - n, n) | 4
        - | 1/binomial(1/2 - n, 2*n) + 1/binomial(1/2 + n, 2*n) | 0
        - | 1/floor(n/4) | 4
        - | 1/(2 - floor(n/4)) | 12
        - | 1/product(k=1..3, n - k) | 4
        - | sum(k=0..4, (n - k)!) | 4
        - | sum(k=n..2*n, 1/(k - 3)) | 4
        - | sum(k=0..n, 1/(k^2 + 1) + 1/(2*k - 2*n + 1) + 1/(k - n - 1) + 1/(4*k - 6*n + 1)) | 0
        - | sum(k=0..n, sum(j=0..k, (n - j)!*(k - j)!*j!)) | 0
        - | sum(k=0..floor(n/2), (n - 2*k)!) + sum(k=floor(n/2)..n, (2*k + 1 - n)!) | 0
        - | sum(k=(n - 3)!..0, 1) | 3
        - | sum(k=9..(n - 3)^(-0) + 0*(n - 3)!, 1) | 3
        - | 2^sum(k=0..n, k) + 2^binomial(n, 2) + 2^product(k=0..1, n) | 0
        - | sum(k=-1..n, k!!) + sum(k=0..n, 1/binomial(n, k)) + 2^sum(k=0..n, 2^k) + (6*floor((n + 1)/2) - 3*n)! | 0
        a(n) = n + 1; b(n+1) = (n + 1)*b(n); b(0) = 1 | sum(k=0..n, 1/a(k) + 1/b(k)) | 0
        a(n) = 1 for n >= 2 | a(n - 3) | 5
        a(n) = n - 4 | 1/a(n - 2) | 7
        a(n+1) = (n + 1)*a(n); a(0) = 1 | 1/a(n) | 0
        a(n) = 2*a(n-1) for n >= 3; a(0) = 1; a(1) = 0; a(2) = 1 | 1/a(n) | 2
        a(n+2) = 2*a(n+1) for n >= 1; a(0) = 1; a(1) = 0; a(2) = 1 | 1/a(n - 1) | 3
        ",
    );
}

#[test]
fn shows_nothing_about_what_is_undefined_somewhere() {
    not_shown_defined(
        "
        - | 1/(2^n - 2^40)
        - | 1/(n - n)
        - | 1/(n*0)
        - | 1/(2*floor(n/2) - n + 1)
        - | 0^(40 - n)
        - | 2^(n/3)
        - | 2^(n*(n - 1)*(n - 2)/12)
        - | 2^(2^(40 - n))
        - | 2^binomial(1/2, n)
        - | 2^sum(k=1..n, 1/k)
        - | sqrt(n + 1)
        - | (40 - n)!
        - | (n/2)!
        - | (40 - n)!!
        - | (n/2)!!
        - | (2*floor(n/2) - n)!
        - | (floor(n/2)*floor(2/(n + 1)) - 1)!
        - | ((n - 2*floor(n/2) - 1)*n)!
        - | ((n + 1)*(40 - n))!
        - | (40 + n - n!)!
        - | binomial(n, n/2)
        - | 1/binomial(40, n)
        - | 1/binomial(n, 40 - n)
        - | 1/binomial(1/2, 40 - n)
        - | 1/binomial(n/2 + 1/2, n)
        - | 1/binomial(n, n + 1)
        - | 1/binomial(0, n)
        - | 1/product(k=0..n, k - 40)
        - | sum(k=0..n, 1/(k - 40))
        - | sum(k=0..n, 1/(2*k - n))
        - | sum(k=0..n, 1/(4*k - 2*n + 2))
        - | sum(k=0..n, 1/(k/2 - n/3 + 1/6))
        - | sum(k=0..n, (n - k - 1)!)
        - | sum(k=0..n^2, (n - k)!)
        - | sum(k=0..n/2, 1)
        - | sum(k=n/2..n, 1)
        - | sum(k=0..n, 1) + k
        - | (n + k)!
        - | exp(n)
        - | [n]
        - | floor(n, 1)
        // These are defined, but their linear forms are too long to work with.
        - | (n + 2^300)!
        - | floor(n/2^200 + 1/3^120)!
        a(n) = 1 | a(40 - n)
        a(n) = 1 | a(n/2)
        a(n) = 1 | A(n)
        a(n) = 1/2 | 2^a(n)
        a(n) = 2^n - 2^40 | 1/a(n)
        a(n+1) = (n - 4)*a(n); a(0) = 1 | 1/a(n)
        a(n+1) = a(n) - 1; a(0) = 40 | 1/a(n)
        a(n+1) = (2^n - 2^40)*a(n); a(0) = 1 | 1/a(n)
        a(n+2) = a(n+1) - a(n); a(0) = 1; a(1) = 3 | 1/a(n)
        a(n+2) = a(n+1)*a(n); a(0) = 0; a(1) = 3 | 1/a(n)
        a(n+2) = a(n); a(0) = 0; a(1) = 3 | 1/a(n)
        A(x) = 1 | 1/a(n)
        ",
    );
}
